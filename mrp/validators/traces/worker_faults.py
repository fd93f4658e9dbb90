"""The rules that a worker's track can break by itself: `start`, `off-loop` and `claim`."""

from collections.abc import Iterator
from itertools import groupby

from mrp.core.plan import MOVE, WAIT
from mrp.core.validation import Violation
from mrp.validators.echoes import stretches
from mrp.validators.runs import WorkerRun
from mrp.validators.traces.words import RECHARGE, words_are_known
from mrp.validators.traces.worker_log import WorkerLog
from mrp.validators.wording import place, span


def track_faults(log: WorkerLog, run: WorkerRun) -> Iterator[Violation]:
    yield from _starts_as_the_cycle_says(log, run)
    yield from _stays_on_its_loop(log, run)
    yield from words_are_known(run, log.track.actions, log.words, (MOVE, WAIT, RECHARGE))
    yield from _columns_agree(log, run)


def _starts_as_the_cycle_says(log: WorkerLog, run: WorkerRun) -> Iterator[Violation]:
    home, cell, meter = log.worker.loop[0], run.cells[0], log.meter
    level = meter.levels[0]
    if cell not in log.worker.loop:
        message = f"{run.name} starts on {place(cell)}, off its loop; its home is {place(home)}"
        yield run.violation("start" if log.setting.cycle == "home" else "off-loop", 0, message)
    elif log.setting.cycle == "free":
        return
    elif cell != home:
        message = f"{run.name} starts on {place(cell)}, not at its home {place(home)}"
        yield run.violation("start", 0, f"{message}; if that is meant, pass --cycle free")
    elif level is not None and level < meter.capacity - meter.tolerance:
        message = f"{run.name} starts with {meter.show(level)} of {meter.show(meter.capacity)}"
        yield run.violation("start", 0, f"{message}; if that is meant, pass --cycle free")


def _stays_on_its_loop(log: WorkerLog, run: WorkerRun) -> Iterator[Violation]:
    loop = log.worker.loop
    for steps in stretches(step for step in log.lost if step < log.track.known_steps):
        before, after = run.cells[steps[0] : steps[0] + 2]
        if before not in loop:
            continue  # it began off its loop, which is reported
        onward = loop[(run.indices[steps[0]] + 1) % len(loop)]
        mend = f"its loop goes on to {place(onward)}"
        if onward == before:
            mend = "it must first take the working step on the spot that its loop has here"
        lasting = f", and strays until step {steps[-1]}" if len(steps) > 1 else ""
        message = (
            f"{run.name} goes from {place(before)} to {place(after)} in step {steps[0]}{lasting}; "
            f"{mend}"
        )
        yield run.violation("off-loop", steps[0], message, after)


def _columns_agree(log: WorkerLog, run: WorkerRun) -> Iterator[Violation]:
    for stretch in stretches(log.misstated):
        for contradiction, group in groupby(stretch, lambda step: _contradiction(log, step)):
            steps = list(group)
            message = contradiction.format(steps=span(steps))
            yield run.violation("claim", steps[0], run.name + message)


def _contradiction(log: WorkerLog, step: int) -> str:
    spots, labels = log.path
    word, show, change = log.words[step], log.meter.show, log.meter.changes[step] or 0
    moves = labels[step] == MOVE
    if word is not None and moves != (word == MOVE):
        does = "moves" if moves else "stands still"
        return f" {does} in {{steps}}, but its action is given as {word}; correct one of them"
    if moves:
        cost = show(log.meter.costs[spots[step].at])
        return f"'s move in {{steps}} costs {cost} and is booked at {show(-change)}; book {cost}"
    if change < 0:
        return f" stands still in {{steps}}, which is free, but loses {show(-change)}; book 0"
    return f" gains {show(change)} in {{steps}}, but its action is given as wait; write recharge"
