"""The rewrite for solvers and files that have no at-most-one constraint."""

from itertools import combinations

from mrp.ir.constraints import AtMostOne, Clause
from mrp.ir.model import Model

_PAIRWISE_UP_TO = 6


def clausify(model: Model) -> Model:
    """Replace each at-most-one by clauses. Helper variables follow the model's own."""
    plain = model.copy()
    plain.at_most_ones = []
    for at_most_one in model.at_most_ones:
        _add_as_clauses(plain, at_most_one)
    return plain


def _add_as_clauses(model: Model, at_most_one: AtMostOne) -> None:
    """A long list is cut into short ones, chained by "one of the earlier ones holds"."""
    pending = list(at_most_one.literals)
    short_lists = []
    while len(pending) > _PAIRWISE_UP_TO:
        taken = model.new_bool().literal
        short_lists.append([pending.pop(), pending.pop(), pending.pop(), ~taken])
        pending.append(taken)
    for literals in [*short_lists, pending]:
        model.clauses += [Clause((~a, ~b), at_most_one.group) for a, b in combinations(literals, 2)]
