"""A recharger's way across the floor, and the rules on it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction

from mrp.core.grid import Cell
from mrp.core.instance import Instance, Recharger
from mrp.core.motion import Motion, Primitive
from mrp.core.plan import WAIT, RechargerPlan
from mrp.core.validation import Violation
from mrp.validators.geometry import limited, primitive_sweep, shifted
from mrp.validators.runs import RechargerRun, Setting
from mrp.validators.wording import listing, place

Repertoire = dict[tuple[str, str], Primitive]
"""What a recharger can do, by mode and name."""

_MOST_GUESSES = 3


def waiting(mode: str) -> Primitive:
    return Primitive(WAIT, mode, mode, (0, 0), Fraction(0))


def repertoire(motion: Motion) -> Repertoire:
    return {(p.from_mode, p.name): p for p in (*map(waiting, motion.rest), *motion.primitives)}


def follow(
    recharger: Recharger, cells: Sequence[Cell], mode: str, taken: Sequence[Primitive]
) -> RechargerRun:
    moving = [primitive for primitive in taken if primitive.name != WAIT]
    costs = Counter(primitive.cost.as_integer_ratio() for primitive in moving)
    return RechargerRun(
        name=recharger.name,
        recharger=recharger,
        actions=[primitive.name for primitive in taken],
        modes=[mode, *(primitive.to_mode for primitive in taken)],
        travel=sum((Fraction(*cost) * times for cost, times in costs.items()), Fraction(0)),
        cells=list(cells),
        sweeps=limited(recharger.name, map(primitive_sweep, taken, cells)),
    )


def replay_recharger(recharger: Recharger, plan: RechargerPlan, setting: Setting) -> RechargerRun:
    able = repertoire(recharger.motion)
    names = plan.actions[: setting.steps]
    first_mode = recharger.motion.rest[0] if plan.mode is None else plan.mode
    taken, impossible = _look_up(able, first_mode, names, setting.open_run)
    taken += [waiting(taken[-1].to_mode if taken else first_mode)] * (setting.steps - len(taken))
    cells = [plan.start]
    for primitive in taken:
        cells.append(shifted(cells[-1], primitive.move))
    run = follow(recharger, cells, first_mode, taken)
    if first_mode in recharger.motion.rest:
        run.faults.extend(_actions_are_possible(run, able, names, impossible))
    if impossible:
        mended = not setting.open_run and (cells[-1], run.modes[-1]) == (plan.start, first_mode)
        for step in impossible:
            run.doubt(range(step, step + 1))
        if not mended:
            run.doubt(range(impossible[0], setting.steps))
    return run


def _look_up(
    able: Repertoire, first_mode: str, names: Sequence[str], open_run: bool
) -> tuple[list[Primitive], list[int]]:
    """The primitives named, with a guess in each step that names none; and those steps."""
    taken: list[Primitive] = []
    impossible: list[int] = []
    mode = first_mode
    for step, name in enumerate(names):
        primitive = able.get((mode, name))
        if primitive is None:
            impossible.append(step)
            if not open_run and len(impossible) <= _MOST_GUESSES:
                primitive = _closing_guess(able, first_mode, taken, names[step + 1 :])
        taken.append(primitive or waiting(mode))
        mode = taken[-1].to_mode
    return taken, impossible


def _closing_guess(
    able: Repertoire, first_mode: str, before: list[Primitive], after: Sequence[str]
) -> Primitive | None:
    """The primitive that would close the cycle: with it, the later steps can still be checked."""
    mode = before[-1].to_mode if before else first_mode
    for guess in (p for p in able.values() if p.from_mode == mode):
        way = [*before, guess]
        for name in after:
            if (way[-1].to_mode, name) not in able:
                break
            way.append(able[way[-1].to_mode, name])
        else:
            drift = sum(p.move[0] for p in way), sum(p.move[1] for p in way)
            if drift == (0, 0) and way[-1].to_mode == first_mode:
                return guess
    return None


def _actions_are_possible(
    run: RechargerRun, able: Repertoire, names: Sequence[str], impossible: list[int]
) -> Iterator[Violation]:
    """After the first fault the mode is a guess, so only words that no mode knows are faults."""
    excused = {name for _, name in able}
    for step in impossible:
        name, mode = names[step], run.modes[step]
        if step == impossible[0] or name not in excused:
            choices = listing((p.name for p in able.values() if p.from_mode == mode), "or")
            message = f"{run.name} cannot take {name!r} in mode {mode}; it can take "
            yield run.violation("primitive", step, message + (choices or "nothing"))
        excused.add(name)


def starts_where_it_may(run: RechargerRun, instance: Instance) -> Iterator[Violation]:
    (x, y), grid, rest = run.cells[0], instance.grid, run.recharger.motion.rest
    begins = f"{run.name} starts on {place((x, y))}"
    if not (0 <= x < grid.width and 0 <= y < grid.height):
        message = f"{begins}, off the map of {grid.width} by {grid.height}; start it on a free cell"
        yield run.violation("start", 0, message)
    elif not grid.is_free((x, y)):
        yield run.violation("start", 0, f"{begins}, which is blocked; start it on a free cell")
    elif instance.starts is not None and (x, y) not in instance.starts:
        allowed = listing(map(place, instance.starts), "or")
        yield run.violation("start", 0, f"{begins}; it may start on {allowed}")
    if run.modes[0] not in rest:
        message = f"{run.name} starts in mode {run.modes[0]}; it must start at rest, in "
        yield run.violation("start", 0, message + listing(rest, "or"))


def returns_to_its_start(run: RechargerRun) -> Iterator[Violation]:
    if not run.end_is_known:
        return
    if run.cells[-1] != run.cells[0]:
        ends = f"on {place(run.cells[-1])}; it must return to {place(run.cells[0])}"
    elif run.modes[-1] != run.modes[0] and run.modes[0] in run.recharger.motion.rest:
        ends = f"in mode {run.modes[-1]}; it must return to mode {run.modes[0]}"
    else:
        return
    message = f"{run.name} ends {ends}, where it began"
    yield run.violation("closure", run.last_step, message, run.cells[-1])
