"""The solvers that PySMT drives. They differ only in their name and their time limit."""

import math
from importlib import import_module, metadata
from typing import Any, ClassVar

from pysmt import typing as sorts
from pysmt.environment import reset_env
from pysmt.exceptions import SolverReturnedUnknownResultError

from mrp.backends import Decider, Search, Unavailable
from mrp.ir import LinearConstraint, Model
from mrp.ir.clausify import clausify
from mrp.ir.ranges import bound_rows


class PySmt(Decider):
    solver_name: ClassVar[str]

    def limit_time(self, milliseconds: int) -> None:
        """PySMT has no portable limit. Without one, the solver's process is ended on time."""

    def load(self, model: Model, search: Search) -> None:
        plain = clausify(model)
        environment = reset_env()  # a used one would keep every earlier model's symbols
        self._make = environment.formula_manager
        self._symbols = [
            self._make.Symbol(f"x{index}", sorts.BOOL if is_bool else sorts.INT)
            for index, is_bool in enumerate(plain.is_bool)
        ]
        self._wanted = self._symbols[: model.variable_count]
        self.solver = environment.factory.Solver(
            self.solver_name, logic="QF_LIA", random_seed=search.seed
        )
        for row in [*bound_rows(plain), *plain.linears]:
            self.solver.add_assertion(self._linear(row))
        for clause in plain.clauses:
            self.solver.add_assertion(self._make.Or(map(self._literal, clause.literals)))

    def decide(self, limit: LinearConstraint, search: Search) -> bool | None:
        self.solver.push()
        self.solver.add_assertion(self._linear(limit))
        self.limit_time(math.ceil(1000 * search.seconds))
        try:
            satisfiable = bool(self.solver.solve())
        except SolverReturnedUnknownResultError:
            return None
        if satisfiable:
            solution = self.solver.get_model()
            search.found(int(solution.get_py_value(symbol)) for symbol in self._wanted)
        self.solver.pop()
        return satisfiable

    def _linear(self, row: LinearConstraint) -> Any:
        make = self._make
        total = make.Plus([self._product(v, c) for v, c in row.terms] or [make.Int(0)])
        sides = ((make.GE, row.lower), (make.LE, row.upper))
        holds = make.And(
            within(total, make.Int(side)) for within, side in sides if side is not None
        )
        return make.Or([*(self._literal(~literal) for literal in row.when), holds])

    def _product(self, variable: int, coefficient: int) -> Any:
        make, symbol = self._make, self._symbols[variable]
        if symbol.symbol_type().is_bool_type():
            return make.Ite(symbol, make.Int(coefficient), make.Int(0))
        return make.Times(make.Int(coefficient), symbol)

    def _literal(self, literal: int) -> Any:
        return self._symbols[literal] if literal >= 0 else self._make.Not(self._symbols[~literal])


class Cvc5(PySmt):
    solver_name = "cvc5"

    def version(self) -> str:
        import_module("cvc5")
        return metadata.version("cvc5")

    def limit_time(self, milliseconds: int) -> None:
        self.solver.set_option("tlimit-per", str(milliseconds))


class Z3(PySmt):
    solver_name = "z3"

    def version(self) -> str:
        return str(import_module("z3").get_version_string())

    def limit_time(self, milliseconds: int) -> None:
        self.solver.z3.set(timeout=milliseconds)


class MathSat(PySmt):
    solver_name = "msat"

    def version(self) -> str:
        try:
            return str(import_module("mathsat").msat_get_version())
        except ImportError as error:
            raise Unavailable(
                "MathSAT is not installed. It is not on PyPI, and its licence is for research and "
                "evaluation: read it at https://mathsat.fbk.eu, then run `pysmt-install --msat`"
            ) from error
