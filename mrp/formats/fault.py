"""What is wrong with one value of a JSON or YAML document."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

Keys = tuple[str | int, ...]
"""The way from a document's root, or from some value in it, down to a value."""


class Fault(ValueError):
    """A cause and the keys that lead to it. `Document.reading` adds the file and the line."""

    def __init__(self, cause: str, *keys: str | int) -> None:
        super().__init__(cause)
        self.keys: Keys = keys


def below(error: ValueError, *keys: str | int) -> Fault:
    """The same error, seen from further up."""
    return Fault(str(error), *keys, *(error.keys if isinstance(error, Fault) else ()))


@contextmanager
def under(*keys: str | int) -> Iterator[None]:
    """Place the faults of the block under these keys."""
    try:
        yield
    except Fault as fault:
        raise below(fault, *keys) from None


def nearest(word: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    matches = difflib.get_close_matches(word[:100].strip().lower(), list(known), 1, cutoff)
    return matches[0] if matches else None


def suggestion(word: str, known: Iterable[str]) -> str:
    choices = list(known)
    match = nearest(word, choices)
    return f"did you mean {match!r}?" if match else f"expected one of {', '.join(choices)}"
