"""A model's parts as formulas of PySMT."""

from collections.abc import Iterator
from typing import Any

from pysmt.typing import BOOL, INT

from mrp.ir import LinearConstraint, Model
from mrp.ir.clausify import clausify
from mrp.ir.ranges import bound_rows
from mrp.ir.split_booleans import split_booleans


class Formulas:
    def __init__(self, model: Model, formula_manager: Any) -> None:
        self._model = clausify(split_booleans(model))
        self._make = formula_manager
        self._symbols = [
            formula_manager.Symbol(f"x{index}", BOOL if is_bool else INT)
            for index, is_bool in enumerate(self._model.is_bool)
        ]
        self.variables = self._symbols[: model.variable_count]

    def requirements(self) -> Iterator[Any]:
        yield from map(self.linear, [*bound_rows(self._model), *self._model.linears])
        for clause in self._model.clauses:
            yield self._make.Or(map(self._literal, clause.literals))

    def linear(self, row: LinearConstraint) -> Any:
        make = self._make
        total = make.Plus([self._product(v, c) for v, c in row.terms] or [make.Int(0)])
        sides = ((make.GE, row.lower), (make.LE, row.upper))
        limits = [within(total, make.Int(side)) for within, side in sides if side is not None]
        return make.Or([*(self._literal(~literal) for literal in row.when), make.And(limits)])

    def _product(self, variable: int, coefficient: int) -> Any:
        return self._make.Times(self._make.Int(coefficient), self._symbols[variable])

    def _literal(self, literal: int) -> Any:
        return self._symbols[literal] if literal >= 0 else self._make.Not(self._symbols[~literal])
