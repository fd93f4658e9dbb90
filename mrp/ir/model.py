"""The constraint model that every encoding writes and every backend reads."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from mrp.ir.constraints import AtMostOne, Clause, LinearConstraint, Objective, Terms
from mrp.ir.expressions import BoolVar, Comparison, IntVar, Linear


class Model:
    """Bounded integers (a Boolean is one in 0..1), constraints and lexicographic objectives."""

    def __init__(self) -> None:
        self.bounds: list[tuple[int, int]] = []
        self.names: list[str] = []
        self.is_bool: list[bool] = []
        self.linears: list[LinearConstraint] = []
        self.clauses: list[Clause] = []
        self.at_most_ones: list[AtMostOne] = []
        self.objectives: list[Objective] = []
        self.hints: dict[int, int] = {}
        self._group = ""

    @property
    def variable_count(self) -> int:
        return len(self.bounds)

    @property
    def constraint_count(self) -> int:
        return len(self.linears) + len(self.clauses) + len(self.at_most_ones)

    def new_bool(self, name: str = "") -> BoolVar:
        return BoolVar(self._declare(0, 1, name, is_bool=True))

    def new_int(self, lower: int, upper: int, name: str = "") -> IntVar:
        if lower > upper:
            raise ValueError(f"variable {name!r} has the empty range {lower}..{upper}")
        return IntVar(self._declare(lower, upper, name, is_bool=False))

    def add(self, comparison: Comparison, when: Iterable[BoolVar] = ()) -> None:
        """Require `comparison` whenever all of `when` hold."""
        expression, lower, upper = comparison
        self.linears.append(
            LinearConstraint(
                _terms(expression),
                None if lower is None else lower - expression.constant,
                None if upper is None else upper - expression.constant,
                _literals(when),
                self._group,
            )
        )

    def add_clause(self, options: Iterable[BoolVar]) -> None:
        self.clauses.append(Clause(_literals(options), self._group))

    def add_at_most_one(self, options: Iterable[BoolVar]) -> None:
        literals = _literals(options)
        if len(literals) > 1:
            self.at_most_ones.append(AtMostOne(literals, self._group))

    def add_exactly_one(self, options: Iterable[BoolVar]) -> None:
        listed = list(options)
        self.add_clause(listed)
        self.add_at_most_one(listed)

    def maximize(self, expression: Linear, name: str = "") -> None:
        """Append an objective; earlier ones take priority."""
        self.objectives.append(Objective(_terms(expression), expression.constant, True, name))

    def minimize(self, expression: Linear, name: str = "") -> None:
        """Append an objective; earlier ones take priority."""
        self.objectives.append(Objective(_terms(expression), expression.constant, False, name))

    def hint(self, variable: IntVar | BoolVar, value: int) -> None:
        ((index, coefficient),) = variable.terms.items()
        self.hints[index] = (value - variable.constant) * coefficient

    @contextmanager
    def group(self, name: str) -> Iterator[None]:
        """Name the constraints added inside, for messages and exported files."""
        outer, self._group = self._group, name
        try:
            yield
        finally:
            self._group = outer

    def copy(self) -> Model:
        twin = Model()
        vars(twin).update({key: copy.copy(value) for key, value in vars(self).items()})
        return twin

    def _declare(self, lower: int, upper: int, name: str, *, is_bool: bool) -> int:
        self.bounds.append((lower, upper))
        self.names.append(name)
        self.is_bool.append(is_bool)
        return len(self.bounds) - 1


def _terms(expression: Linear) -> Terms:
    return tuple(term for term in expression.terms.items() if term[1])


def _literals(booleans: Iterable[BoolVar]) -> tuple[int, ...]:
    return tuple(boolean.literal for boolean in booleans)
