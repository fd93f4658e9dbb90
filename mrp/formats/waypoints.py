"""Joining waypoints by shortest 4-connected paths."""

from collections.abc import Sequence

from mrp.core.grid import BLOCKED, FREE, Cell, Grid
from mrp.formats.fault import Fault
from mrp.formats.limits import MAX_LOOP_CELLS, MAX_SEARCHED_CELLS


class PathFinder:
    """A* over cells numbered row by row, inside a blocked border. All searches share one budget."""

    def __init__(self, grid: Grid, budget: int = MAX_SEARCHED_CELLS) -> None:
        self._stride = grid.width + 1
        border = BLOCKED * self._stride
        self._marks = BLOCKED.join((border[1:], *grid.rows, border))
        self._budget = budget

    def loop_through(self, waypoints: Sequence[Cell]) -> tuple[Cell, ...]:
        """From the first waypoint through the others and back. Faults are keyed by waypoint."""
        loop: list[Cell] = []
        for index, start in enumerate(waypoints):
            goal = waypoints[(index + 1) % len(waypoints)]
            path = self.path(start, goal)
            if path is None:
                raise Fault(f"no free path leads from cell {[*start]} to cell {[*goal]}", index)
            loop += path[:-1]
            if len(loop) > MAX_LOOP_CELLS:
                raise Fault(f"the loop is longer than the limit of {MAX_LOOP_CELLS:,} cells")
        return tuple(loop or waypoints[:1])

    def path(self, start: Cell, goal: Cell) -> list[Cell] | None:
        """Both ends included. Of equally short paths, it prefers x before y."""
        came_from = self._search(self._number(start), self._number(goal))
        if came_from is None:
            return None
        path, at = [goal], self._number(goal)
        while path[-1] != start:
            at = came_from[at]
            path.append((at % self._stride, at // self._stride - 1))
        return path[::-1]

    def _number(self, cell: Cell) -> int:
        return (cell[1] + 1) * self._stride + cell[0]

    def _search(self, start: int, goal: int) -> dict[int, int] | None:
        # A step towards the goal keeps A*'s estimate and any other adds 2: two stacks are its heap.
        stride, marks = self._stride, self._marks
        goal_y, goal_x = divmod(goal, stride)
        came_from: dict[int, int] = {}
        direct: list[tuple[int, int]] = [(start, start)]
        detours: list[tuple[int, int]] = []
        while direct or detours:
            if not direct:
                direct, detours = detours, []
            at, previous = direct.pop()
            if at in came_from:
                continue
            came_from[at] = previous
            if at == goal:
                return came_from
            self._spend()
            y, x = divmod(at, stride)
            for ahead, is_nearer in (
                (at - stride, y > goal_y),
                (at + stride, y < goal_y),
                (at - 1, x > goal_x),
                (at + 1, x < goal_x),
            ):
                if marks[ahead] == FREE and ahead not in came_from:
                    (direct if is_nearer else detours).append((ahead, at))
        return None

    def _spend(self) -> None:
        self._budget -= 1
        if self._budget < 0:
            raise Fault(
                f"joining the waypoints searches more than the limit of {MAX_SEARCHED_CELLS:,} "
                "cells; use a larger cell_size, or waypoints that lie closer together"
            )
