"""Users' text on a terminal."""

import unicodedata

_REORDERING = frozenset("\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069")


def printable(text: str, keep: str = "") -> str:
    """Spell out the characters that would steer a terminal, except those in `keep`."""
    return "".join(
        ascii(char)[1:-1] if char not in keep and _steers(char) else char for char in text
    )


def _steers(char: str) -> bool:
    return char in _REORDERING or unicodedata.category(char) in ("Cc", "Cs", "Zl", "Zp")
