"""A worker's energy, and the rules on it."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import accumulate
from math import lcm

from mrp.core.plan import MOVE, Recharge
from mrp.core.validation import UndecidedError, Violation
from mrp.validators.echoes import stretches
from mrp.validators.runs import WorkerRun
from mrp.validators.wording import count, number, span

_FINEST_UNIT = 10**2000


class Units:
    """A unit of energy so small that all the given amounts are whole: exact, and quick."""

    def __init__(self, amounts: Iterable[Fraction], finer: int = 1) -> None:
        self.per_one = 1
        for denominator in {amount.denominator for amount in amounts}:
            self.per_one = lcm(self.per_one, denominator)
            if self.per_one > _FINEST_UNIT:
                raise UndecidedError(
                    "the amounts of energy have a common denominator of over 2,000 digits; "
                    "write them as decimals"
                )
        self.per_one *= finer

    def whole(self, amount: Fraction) -> int:
        return amount.numerator * (self.per_one // amount.denominator)

    def exact(self, units: int) -> Fraction:
        return Fraction(units, self.per_one)


class Battery:
    """The change of energy in each step of a run, in whole units."""

    def __init__(self, run: WorkerRun, charge_rate: Fraction) -> None:
        worker = run.worker
        amounts = {t: a.amount for t, a in enumerate(run.actions) if isinstance(a, Recharge)}
        fixed = worker.capacity, worker.reserve, charge_rate, run.start_energy
        self.run = run
        self.units = Units((*fixed, *worker.move_costs, *amounts.values(), *run.logged.values()))
        self.capacity, self.reserve, self.rate, self.start = map(self.units.whole, fixed)
        self.costs = [self.units.whole(cost) for cost in worker.move_costs]
        self.charges = {step: self.units.whole(amount) for step, amount in amounts.items()}
        self.changes = [
            -self.costs[index] if isinstance(action, str) and action == MOVE else 0
            for action, index in zip(run.actions, run.indices, strict=False)
        ]
        for step, amount in self.charges.items():
            self.changes[step] = amount
        for step, change in run.logged.items():
            self.changes[step] = self.units.whole(change)
        self.levels = list(accumulate(self.changes, initial=self.start))
        self.bad_charges = [
            step
            for step, amount in self.charges.items()
            if not 0 < amount <= self.rate and step not in run.assumed
        ]

    def energies(self) -> tuple[Fraction, ...]:
        exact = {level: self.units.exact(level) for level in set(self.levels)}
        return tuple(map(exact.__getitem__, self.levels))

    def show(self, units: int) -> str:
        return number(self.units.exact(units))


def charges_are_within_the_rate(battery: Battery) -> Iterator[Violation]:
    run = battery.run
    for steps in stretches(battery.bad_charges):
        amount = battery.charges[steps[0]]
        limit = f"at most {battery.show(battery.rate)} a step; spread it over more steps"
        message = (
            f"{run.name} takes a charge of {battery.show(amount)} in {span(steps)}; "
            f"a charge is {limit if amount > 0 else 'more than 0; make it a wait'}"
        )
        yield run.violation("charge-amount", steps[0], message)


def energy_stays_in_range(battery: Battery, must_close: bool) -> Iterator[Violation]:
    """A later fault counts only if it remains whether or not the earlier ones are mended.

    So `low` and `high` bound the energy that the plan can have meant.
    """
    levels = battery.levels
    in_range = battery.reserve <= min(levels) and max(levels) <= battery.capacity
    if in_range and (levels[-1] == battery.start or not must_close):
        return
    low = high = min(max(battery.start, battery.reserve), battery.capacity)
    if low != battery.start:
        yield _starts_out_of_range(battery)
        low, high, must_close = battery.reserve, battery.capacity, False
    for steps, least, most in _legs(battery):
        low, high = low + least, high + most
        if high < battery.reserve:
            yield _runs_flat(battery, steps, high - most)
            high, must_close = battery.reserve, False
        elif low > battery.capacity:
            yield _overflows(battery, steps, low - least)
            low, must_close = battery.capacity, False
        high = min(high, battery.capacity)
        if least < 0 < most:
            low = battery.reserve
    if must_close and not low <= battery.start <= high:
        yield _does_not_close(battery, min(max(battery.start, low), high))


def _legs(battery: Battery) -> Iterator[tuple[list[int], int, int]]:
    """Steps in which the energy only falls or only rises, with its least and greatest change."""
    unknown = battery.run.doubtful.difference(battery.run.logged)
    unsure = unknown.union(battery.bad_charges)
    leg: list[int] = []
    for step, change in enumerate([*battery.changes, None]):
        if leg and (change is None or step in unsure or change * battery.changes[leg[0]] < 0):
            total = sum(battery.changes[t] for t in leg)
            yield leg, total, total
            leg = []
        if step in unknown:
            yield [step], -battery.capacity, battery.capacity
        elif step in unsure:
            yield [step], 0, max(battery.rate, battery.changes[step])
        elif change:
            leg.append(step)


def _first_out_of_range(battery: Battery, steps: list[int], level: int) -> tuple[int, int, int]:
    """The step that leaves the range, the energy before it, and the energy after the leg."""
    levels = list(accumulate((battery.changes[step] for step in steps), initial=level))
    falls = levels[-1] < level
    beyond = [e < battery.reserve if falls else e > battery.capacity for e in levels[1:]]
    i = beyond.index(True)
    return steps[i], levels[i], levels[-1]


def _starts_out_of_range(battery: Battery) -> Violation:
    message = (
        f"{battery.run.name} starts with {battery.show(battery.start)}; its energy must lie "
        f"between {battery.show(battery.reserve)} and {battery.show(battery.capacity)}"
    )
    return battery.run.violation("energy", 0, message)


def _runs_flat(battery: Battery, steps: list[int], level: int) -> Violation:
    step, before, lowest = _first_out_of_range(battery, steps, level)
    cost = -battery.changes[step]
    lacking = battery.units.exact(battery.reserve + cost - before)
    message = (
        f"{battery.run.name} needs {count(lacking, 'more unit')} before step {step}: "
        f"it has {battery.show(before)} and the move costs {battery.show(cost)}"
    )
    if battery.reserve:
        message += f", with a reserve of {battery.show(battery.reserve)}"
    if step != steps[-1]:
        message += f"; {battery.show(battery.reserve - lowest)} more would last to step {steps[-1]}"
    return battery.run.violation("energy", step, message)


def _overflows(battery: Battery, steps: list[int], level: int) -> Violation:
    step, before, highest = _first_out_of_range(battery, steps, level)
    message = (
        f"{battery.run.name} has {battery.show(before)} and takes "
        f"{battery.show(battery.changes[step])} in step {step}, over its capacity of "
        f"{battery.show(battery.capacity)}; charge {battery.show(highest - battery.capacity)} less"
    )
    return battery.run.violation("energy", step, message)


def _does_not_close(battery: Battery, end: int) -> Violation:
    run, gap = battery.run, battery.units.exact(abs(battery.start - end))
    mend = (
        f"it needs {count(gap, 'more unit')}"
        if end < battery.start
        else f"charge {number(gap)} less"
    )
    message = (
        f"{run.name} ends with {battery.show(end)} but began with "
        f"{battery.show(battery.start)}; {mend}"
    )
    return run.violation("closure", run.last_step, message, run.cells[-1])
