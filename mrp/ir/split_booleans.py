"""The rewrite for solvers whose Booleans are not numbers."""

from mrp.ir.constraints import AtMostOne, Clause, LinearConstraint
from mrp.ir.model import Model


def split_booleans(model: Model) -> Model:
    """A Boolean that occurs in a sum becomes an integer, tied to a new Boolean for the logic.

    SMT solvers reason far better about such integers than about if-then-else terms. Sums stay as
    they are, and the new variables follow the model's own.
    """
    split = model.copy()
    sums = [row.terms for row in model.linears] + [goal.terms for goal in model.objectives]
    summed = sorted({v for terms in sums for v, _ in terms if model.is_bool[v]})
    twins = {variable: split.new_bool().literal for variable in summed}
    twins |= {~variable: ~twin for variable, twin in twins.items()}

    def renamed(literals: tuple[int, ...]) -> tuple[int, ...]:
        return tuple(twins.get(literal, literal) for literal in literals)

    split.linears = [row._replace(when=renamed(row.when)) for row in model.linears]
    split.clauses = [Clause(renamed(row.literals), row.group) for row in model.clauses]
    split.at_most_ones = [AtMostOne(renamed(row.literals), row.group) for row in model.at_most_ones]
    for variable in summed:
        split.is_bool[variable] = False
        split.linears.append(LinearConstraint(((variable, 1),), 1, None, (twins[variable],)))
        split.linears.append(LinearConstraint(((variable, 1),), None, 0, (twins[~variable],)))
    split.linears += _choices_as_sums(model, set(summed))
    return split


def _choices_as_sums(model: Model, integers: set[int]) -> list[LinearConstraint]:
    """Redundant, but they let the arithmetic see that only one of the integers counts."""
    required = {clause.literals for clause in model.clauses}
    return [
        LinearConstraint(tuple((v, 1) for v in literals), int(literals in required), 1)
        for literals, _ in model.at_most_ones
        if integers.issuperset(literals)
    ]
