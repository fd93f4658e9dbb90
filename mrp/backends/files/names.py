"""Names and comments that every file format reads as plain text, whatever a user called things."""

import re
from collections.abc import Iterable

from mrp.ir import Model

SYMBOL = re.compile(r"x\d+(?:_\w*)?", re.ASCII)
_LONGEST_LABEL = 48
_LONGEST_COMMENT = 200


def symbols(model: Model) -> list[str]:
    """The index makes each one unique; the rest is there for a reader."""
    return [labelled(f"x{index}", name) for index, name in enumerate(model.names)]


def labelled(stem: str, label: str) -> str:
    return "_".join([stem, *re.findall(r"[A-Za-z0-9]+", label[:_LONGEST_LABEL])])


def comments(marker: str, lines: Iterable[str]) -> list[str]:
    """One ASCII line each, and short: some readers take the rest of a long line for data."""
    escaped = (line.encode("unicode_escape").decode() for line in lines)
    return [f"{marker} {line[:_LONGEST_COMMENT]}" for line in escaped]
