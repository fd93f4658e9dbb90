"""The column `energy` of one worker, in whole units, and how far it may have been rounded."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

from mrp.core.instance import Worker
from mrp.validators.battery import Units
from mrp.validators.wording import decimal_places, number

_FLOAT_DIGITS = range(15, 19)
_FLOAT_NOISE = Fraction(1, 10**6)  # of the capacity: covers single precision printed in full


class Meter:
    """One unit is so small that a charge of one unit in every step adds up to nothing that counts.

    So "more than 0" can be read as "at least one unit" without losing a valid reading.
    """

    def __init__(self, worker: Worker, rate: Fraction, energy: Sequence[Fraction | None]) -> None:
        values = {id(value): value for value in energy if value is not None}
        distinct = set(values.values())
        fixed = (worker.capacity, worker.reserve, rate, *worker.move_costs)
        tolerance = _tolerance(distinct, worker, rate)
        self.units = Units((*fixed, *distinct, tolerance), finer=10 ** len(str(len(energy))))
        self.capacity, self.reserve, self.rate, *self.costs = map(self.units.whole, fixed)
        self.tolerance = self.units.whole(tolerance)
        whole = {key: self.units.whole(value) for key, value in values.items()}
        self.levels = [whole.get(id(value)) for value in energy]
        self.changes = [None if a is None or b is None else b - a for a, b in pairwise(self.levels)]
        self.is_exact = not tolerance and None not in self.levels

    def allows(self, step: int, least: int, most: int | None) -> bool:
        """Whether the logged change in a step can be one between these two."""
        change, slack = self.changes[step], 2 * self.tolerance
        return change is None or (
            least - slack <= change and (most is None or change <= most + slack)
        )

    def window(self, state: int) -> tuple[int, int]:
        """The energies that fit both the battery and the log."""
        level = self.levels[state]
        if level is None:
            return self.reserve, self.capacity
        return max(self.reserve, level - self.tolerance), min(self.capacity, level + self.tolerance)

    def show(self, units: int) -> str:
        return number(self.units.exact(units))


def _tolerance(logged: set[Fraction], worker: Worker, rate: Fraction) -> Fraction:
    """Zero, unless the log has too few digits for the instance's numbers, or is one of floats.

    Rounding to enough digits keeps every difference and every limit, so such a log is read exactly.
    """
    places = {value: digits for value in logged if (digits := decimal_places(value)) is not None}
    if not logged or len(places) < len(logged):
        return Fraction(0)
    if any(digits and _looks_like_a_float(value, digits) for value, digits in places.items()):
        return worker.capacity * _FLOAT_NOISE
    scale = 10 ** max(places.values())
    amounts = [worker.capacity, *worker.move_costs]
    if scale > 1:  # whole numbers are taken at their word unless moving alone would break them
        amounts += [worker.reserve, rate]
    if any((amount * scale).denominator > 1 for amount in amounts):
        return Fraction(1, 2 * scale)
    return Fraction(0)


def _looks_like_a_float(value: Fraction, places: int) -> bool:
    digits = len(str(abs(value * 10**places)))
    return digits in _FLOAT_DIGITS and Fraction(repr(float(value))) == value
