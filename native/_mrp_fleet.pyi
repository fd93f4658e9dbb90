"""The compiled search of mrp.planners.fleet. Time runs backwards in all of it.

Cell (x, y) has the number y * width + x; a sweep lists numbers relative to the cell that is left.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

STEP_COST: int
"""About what the dearest primitive should cost."""

MAX_STEPS: int

class Fleet:
    def __init__(
        self,
        width: int,
        height: int,
        steps: int,
        free_cycle: bool,
        collisions: bool,
        start_cells: NDArray[np.intp],
        starts_anywhere: bool,
        /,
    ) -> None: ...
    def add_worker(
        self,
        cells: Sequence[int],
        sweeps: Sequence[Sequence[int]],
        costs: Sequence[int],
        capacity: int,
        rate: int,
        /,
    ) -> None: ...
    def add_motion(
        self,
        modes: int,
        rests: NDArray[np.bool_],
        arcs: NDArray[np.intp],
        sweeps: Sequence[Sequence[int]],
        costs: Sequence[int],
        /,
    ) -> None:
        """`rests` has an entry for each state; `arcs` has rows (from, to, primitive)."""

    def add_recharger(self, motion: int, ports: int, /) -> None: ...

class Search:
    def __init__(self, fleet: Fleet, seed: int, /) -> None: ...
    def start_from(self, routes: Sequence[tuple[int, list[int], list[int]]], /) -> None:
        """Begin with a valid plan, laid out as by `best_routes`. Call it before `run`."""

    def run(self, thread: int, /) -> None:
        """Search, without the GIL, until stopped. Several threads may call it."""

    def stop(self) -> None: ...
    def best_figures(self) -> tuple[int, int] | None:
        """The work and the travel of the best plan so far."""

    def best_routes(self) -> list[tuple[int, list[int], list[int]]]:
        """For each robot, workers first: first state, actions, and who charges it in each step.

        An action is a loop index or a primitive's number; -1 is a wait, and no recharger.
        """
