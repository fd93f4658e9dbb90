"""Where every robot is in every state: a robot's log, or the replay of a plan."""

import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from mrp.core.grid import Cell


@dataclass(frozen=True)
class Track:
    """One robot: a cell and an energy per state, an action's name per step. None is unknown."""

    cells: tuple[Cell, ...]
    energy: tuple[Fraction | None, ...] | None = None
    actions: tuple[str | None, ...] | None = None


@dataclass(frozen=True)
class Trace:
    """Tracks by robot name.

    With `worker_count` the names mean nothing: that many workers come first, then the rechargers,
    and they pair with the instance's in order.
    """

    tracks: Mapping[str, Track]
    worker_count: int | None = None


def plain_word(word: str) -> str:
    """Spellings of a name or an action in a trace mean the same if this makes them equal."""
    return " ".join(unicodedata.normalize("NFKC", word).casefold().split())
