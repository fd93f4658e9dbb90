"""The constraint model: variables, constraints, objectives, an evaluator and shared rewrites."""

from mrp.ir.constraints import AtMostOne, Clause, LinearConstraint, Objective
from mrp.ir.evaluate import first_broken, value_of
from mrp.ir.expressions import BoolVar, IntVar, Linear, total
from mrp.ir.model import Model

__all__ = [
    "AtMostOne",
    "BoolVar",
    "Clause",
    "IntVar",
    "Linear",
    "LinearConstraint",
    "Model",
    "Objective",
    "first_broken",
    "total",
    "value_of",
]
