"""How a recharger moves."""

from dataclasses import dataclass
from fractions import Fraction

from mrp.core.grid import Cell


@dataclass(frozen=True)
class Primitive:
    """One step of a recharger. `sweep` holds offsets with both ends; None is the bounding box."""

    name: str
    from_mode: str
    to_mode: str
    move: Cell
    cost: Fraction
    sweep: tuple[Cell, ...] | None = None


@dataclass(frozen=True)
class Motion:
    """Primitives, and the modes in which a recharger may wait. `name` marks a built-in one."""

    rest: tuple[str, ...]
    primitives: tuple[Primitive, ...]
    name: str | None = None

    @property
    def modes(self) -> tuple[str, ...]:
        """Every mode, the rest modes first."""
        named = (mode for p in self.primitives for mode in (p.from_mode, p.to_mode))
        return tuple(dict.fromkeys((*self.rest, *named)))


HEADINGS: dict[str, Cell] = {"N": (0, -1), "E": (1, 0), "S": (0, 1), "W": (-1, 0)}
_DIAGONALS: dict[str, Cell] = {"NE": (1, -1), "SE": (1, 1), "SW": (-1, 1), "NW": (-1, -1)}


def _shifts(moves: dict[str, Cell], cost: Fraction) -> tuple[Primitive, ...]:
    return tuple(Primitive(name, "rest", "rest", move, cost) for name, move in moves.items())


def _drive_and_turn() -> tuple[Primitive, ...]:
    clockwise = list(HEADINGS)
    return tuple(
        primitive
        for i, heading in enumerate(clockwise)
        for primitive in (
            Primitive("forward", heading, heading, HEADINGS[heading], Fraction(1)),
            Primitive("left", heading, clockwise[i - 1], (0, 0), Fraction(1)),
            Primitive("right", heading, clockwise[(i + 1) % 4], (0, 0), Fraction(1)),
        )
    )


GRID4 = Motion(("rest",), _shifts(HEADINGS, Fraction(1)), "grid4")
GRID8 = Motion(("rest",), GRID4.primitives + _shifts(_DIAGONALS, Fraction(3, 2)), "grid8")
DIFF_DRIVE = Motion(tuple(HEADINGS), _drive_and_turn(), "diff-drive")
BUILT_IN_MOTIONS = {"grid4": GRID4, "grid8": GRID8, "diff-drive": DIFF_DRIVE}
