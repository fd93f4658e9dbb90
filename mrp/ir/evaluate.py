"""Exact evaluation in Python's integers: no solver's answer is taken on trust."""

from collections.abc import Sequence

from mrp.ir.constraints import Objective
from mrp.ir.expressions import Linear
from mrp.ir.model import Model


def value_of(expression: Linear | Objective, values: Sequence[int]) -> int:
    terms = expression.terms.items() if isinstance(expression, Linear) else expression.terms
    return expression.constant + sum(values[v] * c for v, c in terms)


def first_broken(model: Model, values: Sequence[int]) -> str | None:
    """Describe the first requirement that `values` break, or None if they are a solution."""
    if len(values) != model.variable_count:
        return f"{len(values)} values for {model.variable_count} variables"
    for index, (value, (lower, upper)) in enumerate(zip(values, model.bounds, strict=True)):
        if not isinstance(value, int) or not lower <= value <= upper:
            name = model.names[index] or index
            return f"variable {name} is {value!r}, not an integer in {lower}..{upper}"

    def holds(literal: int) -> bool:
        return values[literal] == 1 if literal >= 0 else values[~literal] == 0

    for index, linear in enumerate(model.linears):
        if all(map(holds, linear.when)):
            value = sum(values[v] * c for v, c in linear.terms)
            too_low = linear.lower is not None and value < linear.lower
            if too_low or (linear.upper is not None and value > linear.upper):
                return _describe("linear constraint", index, linear.group)
    for index, clause in enumerate(model.clauses):
        if not any(map(holds, clause.literals)):
            return _describe("clause", index, clause.group)
    for index, at_most_one in enumerate(model.at_most_ones):
        if sum(map(holds, at_most_one.literals)) > 1:
            return _describe("at-most-one", index, at_most_one.group)
    return None


def _describe(kind: str, index: int, group: str) -> str:
    return f"{kind} {index}" + (f" of group {group!r}" if group else "")
