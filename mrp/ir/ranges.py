"""What the variables' bounds alone say about a sum."""

from collections.abc import Sequence

from mrp.ir.constraints import LinearConstraint, Terms
from mrp.ir.model import Model


def range_of(terms: Terms, bounds: Sequence[tuple[int, int]]) -> tuple[int, int]:
    """The least and the greatest value of the sum."""
    least = greatest = 0
    for variable, coefficient in terms:
        lower, upper = bounds[variable]
        least += coefficient * (lower if coefficient > 0 else upper)
        greatest += coefficient * (upper if coefficient > 0 else lower)
    return least, greatest


def bound_rows(model: Model) -> list[LinearConstraint]:
    """The integers' bounds as constraints, for solvers whose integers have none of their own."""
    return [
        LinearConstraint(((index, 1),), lower, upper)
        for index, (lower, upper) in enumerate(model.bounds)
        if not model.is_bool[index] or (lower, upper) != (0, 1)
    ]


def magnitude(model: Model) -> int:
    """The largest number that a solver meets: a bound, a limit, or a term at its extreme."""
    reach = [max(1, -lower, upper) for lower, upper in model.bounds]
    sums = [row.terms for row in model.linears] + [goal.terms for goal in model.objectives]
    terms = (abs(c) * reach[v] for terms in sums for v, c in terms)
    limits = (abs(side) for row in model.linears for side in (row.lower, row.upper) if side)
    return max(max(numbers, default=0) for numbers in (reach, terms, limits))
