"""A plan's figures, and the note on charges that only pad them."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from mrp.core.metrics import Metrics
from mrp.validators.battery import Battery
from mrp.validators.runs import RechargerRun, Setting
from mrp.validators.wording import count, listing


def measure(
    setting: Setting, batteries: Sequence[Battery], rechargers: Sequence[RechargerRun]
) -> Metrics:
    workers = len(batteries)
    recharges = sum(len(battery.charges) for battery in batteries)
    work = sum(battery.run.work for battery in batteries)
    waits = workers * setting.steps - work - recharges
    states = workers * (setting.steps + 1)
    return Metrics(
        work=work,
        waits=waits,
        recharges=recharges,
        travel=sum((run.travel for run in rechargers), Fraction(0)),
        work_share=work / max(workers * setting.steps, 1),
        efficiency=(states - waits) / max(states, 1),
    )


def padding_notes(
    setting: Setting, batteries: Sequence[Battery], metrics: Metrics
) -> Iterator[str]:
    spare = {battery.run.name: n for battery in batteries if (n := _spare_charges(battery))}
    if spare:
        total = sum(spare.values())
        honest = metrics.efficiency - total / (len(batteries) * (setting.steps + 1))
        yield (
            f"efficiency is padded: {total} of {count(metrics.recharges, 'charge')} "
            f"({listing(spare)}) could have been waits had the others been larger; "
            f"it would then be {honest:.2%}, not {metrics.efficiency:.2%}"
        )


def _spare_charges(battery: Battery) -> int:
    """How many charges the same moves can do without, to end with the same energy.

    Every stretch of steps needs some number of full charges within it. Charging only when the
    later charges could no longer make up for it meets all those needs with the fewest.
    """
    charges, changes = battery.charges, battery.changes
    if sum(charges.values()) > battery.rate * (len(charges) - 1):
        return 0
    steps = [step for step, change in enumerate(changes) if change]
    need, needed_after = battery.levels[-1], {}
    for step in reversed(steps):
        needed_after[step] = need
        need = max(need - (battery.rate if step in charges else changes[step]), battery.reserve)
    level, spare = battery.start, 0
    for step in steps:
        if step not in charges:
            level += changes[step]
        elif level >= needed_after[step]:
            spare += 1
        else:
            level = min(level + battery.rate, battery.capacity)
    return spare
