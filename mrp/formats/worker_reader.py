"""Workers from their sections of an instance file: loops that fit the map, a cost for each move."""

from fractions import Fraction
from functools import cached_property
from itertools import pairwise

from mrp.core.grid import BLOCKED, Cell, Grid
from mrp.core.instance import Worker
from mrp.formats.fault import Fault, under
from mrp.formats.instance_schema import WorkerSection
from mrp.formats.limits import MAX_LOOP_CELLS, MAX_SWEPT_CELLS
from mrp.formats.numbers import format_number
from mrp.formats.places import SWAP_HINT, Places
from mrp.formats.waypoints import PathFinder


class WorkerReader:
    """Keeps the totals over all workers that the limits apply to."""

    def __init__(self, places: Places) -> None:
        self._places = places
        self._loop_cells = 0
        self._swept_cells = 0

    def read(self, section: WorkerSection) -> Worker:
        if section.reserve > section.capacity:
            reserve, capacity = format_number(section.reserve), format_number(section.capacity)
            raise Fault(f"the reserve {reserve} is above the capacity {capacity}", "reserve")
        loop = self._loop(section)
        self._loop_cells += len(loop)
        if self._loop_cells > MAX_LOOP_CELLS:
            raise Fault(f"the loops together are past the limit of {MAX_LOOP_CELLS:,} cells")
        costs = _costs(section.move_cost, len(loop))
        return Worker(section.name, loop, section.capacity, costs, section.reserve, section.sweep)

    @cached_property
    def _finder(self) -> PathFinder:
        return PathFinder(self._places.grid)

    def _loop(self, section: WorkerSection) -> tuple[Cell, ...]:
        if section.loop is not None and section.waypoints is not None:
            raise Fault("give either 'loop' or 'waypoints', not both", "waypoints")
        if section.waypoints is not None:
            with under("waypoints"):
                return self._finder.loop_through(self._places.free_cells(section.waypoints))
        if section.loop is None:
            raise Fault("the key 'loop' or 'waypoints' is missing")
        with under("loop"):
            loop = self._places.free_cells(section.loop)
            if section.sweep == "box":
                self._check_boxes(loop)
        return loop

    def _check_boxes(self, loop: tuple[Cell, ...]) -> None:
        moves = list(pairwise((*loop, loop[0])))
        self._swept_cells += sum(box_area(start, end) for start, end in moves)
        if self._swept_cells > MAX_SWEPT_CELLS:
            raise Fault(
                f"the moves together sweep more than the limit of {MAX_SWEPT_CELLS:,} cells; "
                "use 'waypoints' or 'sweep: ends' for long moves"
            )
        for index, (start, end) in enumerate(moves):
            if wall := _wall_in_box(self._places.grid, start, end):
                raise Fault(
                    f"the move from cell {[*start]} to cell {[*end]} sweeps the blocked cell "
                    f"{[*wall]}; use 'waypoints' to drive round it, or 'sweep: ends' to jump"
                    + (SWAP_HINT if self._fit_swapped(moves) else ""),
                    index,
                )

    def _fit_swapped(self, moves: list[tuple[Cell, Cell]]) -> bool:
        grid = self._places.grid
        swapped = [((a[1], a[0]), (b[1], b[0])) for a, b in moves]
        if self._places.in_metres or not all(grid.is_free(start) for start, _ in swapped):
            return False
        return not any(_wall_in_box(grid, start, end) for start, end in swapped)


def is_closed_twice(loop: tuple[Cell, ...]) -> bool:
    return len(loop) > 1 and loop[0] == loop[-1]


def closed_twice_warning(loop: tuple[Cell, ...]) -> str:
    return (
        f"the loop repeats its first cell {[*loop[0]]} at the end. A loop closes by itself, so "
        "this is one more working step on the spot; remove the last cell unless that is meant"
    )


def box_area(start: Cell, end: Cell) -> int:
    return (abs(end[0] - start[0]) + 1) * (abs(end[1] - start[1]) + 1)


def _wall_in_box(grid: Grid, start: Cell, end: Cell) -> Cell | None:
    (left, right), (top, bottom) = sorted((start[0], end[0])), sorted((start[1], end[1]))
    for y in range(top, bottom + 1):
        if (x := grid.rows[y].find(BLOCKED, left, right + 1)) >= 0:
            return x, y
    return None


def _costs(stated: Fraction | tuple[Fraction, ...], moves: int) -> tuple[Fraction, ...]:
    if isinstance(stated, Fraction):
        return (stated,) * moves
    if len(stated) != moves:
        raise Fault(
            f"has {len(stated)} costs, but the loop has {moves} moves, with the one that closes it",
            "move_cost",
        )
    return stated
