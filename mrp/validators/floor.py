"""The rules on swept cells."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain

from mrp.core.grid import Cell, Grid
from mrp.core.validation import Violation
from mrp.validators.echoes import stretches
from mrp.validators.geometry import Sweep
from mrp.validators.runs import Run, WorkerRun
from mrp.validators.wording import place, span


def swept_cells_are_free(run: Run, grid: Grid) -> Iterator[Violation]:
    blocked = {cell for cell in set(chain.from_iterable(run.sweeps)) if not grid.is_free(cell)}
    if not blocked:
        return
    on_a_loop = isinstance(run, WorkerRun)
    hits = (step for step, sweep in enumerate(run.sweeps) if not blocked.isdisjoint(sweep))
    for steps in stretches(hits):
        if steps[0] == 0 and run.cells[0] in blocked and not on_a_loop:
            continue  # the rule `start` has it
        x, y = cell = next(cell for cell in run.sweeps[steps[0]] if cell in blocked)
        what = "blocked" if 0 <= x < grid.width and 0 <= y < grid.height else "off the map"
        message = (
            f"{run.name} sweeps {place(cell)}, which is {what}, and is not on free cells in "
            f"{span(steps)}; lead {'its loop' if on_a_loop else 'it'} another way"
        )
        yield run.violation("obstacle", steps[0], message, cell)
        if on_a_loop:
            return  # every lap would repeat it


def swept_cells_are_disjoint(runs: Sequence[Run]) -> Iterator[Violation]:
    meetings: dict[tuple[int, int], dict[int, Cell]] = defaultdict(dict)
    for step, sweeps in enumerate(zip(*(run.sweeps for run in runs), strict=True)):
        if len(set().union(*sweeps)) < sum(map(len, sweeps)):
            for pair, cell in _overlaps(sweeps):
                meetings[pair].setdefault(step, cell)
    for (i, j), cells in meetings.items():
        for steps in stretches(cells):
            yield _collision(runs[i], runs[j], steps, cells[steps[0]])


def _overlaps(sweeps: Sequence[Sweep]) -> Iterator[tuple[tuple[int, int], Cell]]:
    """Each robot is paired with the first on the cell, so a pile of n makes n - 1 pairs."""
    first_on: dict[Cell, int] = {}
    for robot, sweep in enumerate(sweeps):
        for cell in sweep:
            if first_on.setdefault(cell, robot) != robot:
                yield (first_on[cell], robot), cell


def _collision(a: Run, b: Run, steps: range, cell: Cell) -> Violation:
    step = steps[0]
    lasting = f", and overlap until step {steps[-1]}" if len(steps) > 1 else ""
    message = (
        f"{a.name} ({_doing(a, step)}) and {b.name} ({_doing(b, step)}) both sweep {place(cell)} "
        f"in step {step}{lasting}; delay one of them or lead it another way"
    )
    return Violation("collision", step, (a.name, b.name), cell, message)


def _doing(run: Run, step: int) -> str:
    before, after = run.cells[step : step + 2]
    return f"on {place(before)}" if before == after else f"{place(before)} to {place(after)}"
