"""Numbers, cells and steps as the messages show them."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from mrp.core.grid import Cell

_LONGEST_LIST = 8


def decimal_places(value: Fraction) -> int | None:
    """How many decimals write the value exactly; None if no number of them does."""
    rest = value.denominator
    powers = {2: 0, 5: 0}
    for prime in powers:
        while rest % prime == 0:
            rest //= prime
            powers[prime] += 1
    return max(powers.values()) if rest == 1 else None


def number(value: Fraction | int) -> str:
    places = decimal_places(Fraction(value))
    if not places:
        return str(value)
    digits = str(abs(value * 10**places)).rjust(places + 1, "0")
    return f"{'-' if value < 0 else ''}{digits[:-places]}.{digits[-places:]}"


def count(value: Fraction | int, noun: str) -> str:
    return f"{number(value)} {noun}{'' if value == 1 else 's'}"


def place(cell: Cell) -> str:
    return f"[{cell[0]}, {cell[1]}]"


def span(steps: Sequence[int]) -> str:
    return f"step {steps[0]}" if len(steps) == 1 else f"steps {steps[0]} to {steps[-1]}"


def listing(names: Iterable[str], joint: str = "and") -> str:
    words = list(names)
    if len(words) > _LONGEST_LIST:
        words[_LONGEST_LIST - 1 :] = [f"{len(words) - _LONGEST_LIST + 1} more"]
    return f" {joint} ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))
