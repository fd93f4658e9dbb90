"""The points that an instance names, as free cells of its map."""

from collections.abc import Sequence
from dataclasses import dataclass

from mrp.core.grid import Cell, Grid
from mrp.formats.fault import Fault
from mrp.formats.fields import Point
from mrp.formats.frames import cell_at
from mrp.formats.numbers import format_number

SWAP_HINT = "; swapping x and y would fit (write [x, y], not [row, column])"


@dataclass(frozen=True)
class Places:
    grid: Grid
    in_metres: bool = False

    def free_cells(self, points: Sequence[Point]) -> tuple[Cell, ...]:
        """Faults are keyed by the point's index."""
        if not points:
            raise Fault("must not be empty")
        cells = tuple(self._cell(point, index) for index, point in enumerate(points))
        for index, cell in enumerate(cells):
            if not self.grid.is_free(cell):
                raise Fault(
                    self._why_not_free(points[index], cell) + self._hint(points, index), index
                )
        return cells

    def _hint(self, points: Sequence[Point], index: int) -> str:
        """The usual slips, if one of them would explain the fault."""
        swapped = [self.grid.is_free(self._cell((y, x), index)) for x, y in points]
        if all(swapped) or (swapped[index] and not self._is_on_map(self._cell(points[index], 0))):
            return SWAP_HINT
        if self.grid.frame and not self.in_metres and self._fit_as_metres(points):
            return "; as points in metres they would fit (add 'units: metres')"
        return ""

    def _is_on_map(self, cell: Cell) -> bool:
        return 0 <= cell[0] < self.grid.width and 0 <= cell[1] < self.grid.height

    def _fit_as_metres(self, points: Sequence[Point]) -> bool:
        return all(self.grid.is_free(cell_at(self.grid, point)) for point in points)

    def _cell(self, point: Point, index: int) -> Cell:
        if self.in_metres:
            return cell_at(self.grid, point)
        x, y = point
        if x.denominator != 1 or y.denominator != 1:
            advice = "; for points in metres add 'units: metres'" if self.grid.frame else ""
            raise Fault(f"a cell has whole coordinates, found {_written(point)}{advice}", index)
        return x.numerator, y.numerator

    def _why_not_free(self, point: Point, cell: Cell) -> str:
        width, height = self.grid.width, self.grid.height
        place = f"point {_written(point)} m, in cell {[*cell]}," if self.in_metres else ""
        place = place or f"cell {[*cell]}"
        if self._is_on_map(cell):
            return f"{place} is blocked"
        return f"{place} is off the map, which has x 0 to {width - 1} and y 0 to {height - 1}"


def _written(point: Point) -> str:
    return f"[{format_number(point[0])}, {format_number(point[1])}]"
