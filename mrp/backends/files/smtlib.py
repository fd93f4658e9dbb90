"""A model as an SMT-LIB 2 script."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from mrp.backends.files.names import comments, symbols
from mrp.backends.files.smt_terms import SmtTerms
from mrp.ir import Model
from mrp.ir.clausify import clausify
from mrp.ir.split_booleans import split_booleans

_OBJECTIVES_NOTE = (
    "The objectives, in order of priority: an extension that Z3 and OptiMathSAT read.",
    "For a solver that only decides, delete these lines or assert a limit in their place.",
)


def smtlib_lines(model: Model, header: Sequence[str]) -> Iterator[str]:
    plain = clausify(split_booleans(model))
    helpers = [f"helper{index}" for index in range(model.variable_count, plain.variable_count)]
    terms = SmtTerms(plain, [*symbols(model), *helpers])
    yield from comments(";", header)
    yield "(set-option :produce-models true)"
    yield "(set-logic QF_LIA)"
    yield from terms.declarations()
    for group, requirements in groupby(terms.requirements(), key=lambda pair: pair[1]):
        yield from comments(";", [group] if group else [])
        yield from (f"(assert {formula})" for formula, _ in requirements)
    yield from comments(";", _OBJECTIVES_NOTE if model.objectives else [])
    for objective in model.objectives:
        sense = "maximize" if objective.maximize else "minimize"
        yield f"({sense} {terms.sum(objective.terms, objective.constant)})"
    yield "(check-sat)"
    yield "(get-model)"
