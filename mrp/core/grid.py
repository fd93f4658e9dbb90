"""The floor."""

from dataclasses import dataclass
from fractions import Fraction

Cell = tuple[int, int]
"""(x, y): x runs right, y runs down, (0, 0) is top left."""

FREE = "."
BLOCKED = "@"


@dataclass(frozen=True)
class MapFrame:
    """Where a grid lies in the world: the pose of its lower-left corner, in metres and radians."""

    cell_size: Fraction
    origin_x: Fraction
    origin_y: Fraction
    yaw: float = 0.0


@dataclass(frozen=True)
class Grid:
    """Rows of `.` and `@`, top row first. Outside the map is blocked."""

    rows: tuple[str, ...]
    frame: MapFrame | None = None

    @property
    def width(self) -> int:
        return len(self.rows[0])

    @property
    def height(self) -> int:
        return len(self.rows)

    def is_free(self, cell: Cell) -> bool:
        x, y = cell
        return 0 <= y < len(self.rows) and 0 <= x < len(self.rows[y]) and self.rows[y][x] == FREE

    def free_cells(self) -> list[Cell]:
        return [
            (x, y) for y, row in enumerate(self.rows) for x, mark in enumerate(row) if mark == FREE
        ]
