"""CP-SAT, from OR-Tools."""

from typing import Any

import ortools

# The layer under `cp_model`, which would import pandas and take six times as long to load.
from ortools.sat.python import cp_model_helper as sat

from mrp.backends import Backend, Outcome, Search
from mrp.ir import Model
from mrp.ir.constraints import Terms

_OPEN = 2**62


class CpSat(Backend):
    largest_number = 10**12  # leaves room for long sums; bounds come back as floats

    def version(self) -> str:
        return str(ortools.__version__)

    def minimize(self, model: Model, search: Search) -> Outcome:
        proto = _translate(model, search.cost)
        listener = _Listener(search)
        solver = sat.SolveWrapper()
        solver.set_parameters(_parameters(search))
        solver.add_solution_callback(listener)
        solver.add_best_bound_callback(search.bounded)
        response = solver.solve(proto)
        if response.status == sat.CpSolverStatus.MODEL_INVALID:
            raise RuntimeError(response.solution_info)
        if response.status == sat.CpSolverStatus.INFEASIBLE:
            return "infeasible"
        if response.status != sat.CpSolverStatus.UNKNOWN:
            search.found(response.solution)
            search.bounded(response.inner_objective_lower_bound)
        return "optimal" if response.status == sat.CpSolverStatus.OPTIMAL else "stopped"


class _Listener(sat.SolutionCallback):  # type: ignore[misc]
    def __init__(self, search: Search) -> None:
        super().__init__()
        self._search = search

    def OnSolutionCallback(self) -> None:
        self._search.found(self.Response().solution)


def _parameters(search: Search) -> Any:
    parameters = sat.SatParameters()
    parameters.max_time_in_seconds = search.seconds
    parameters.num_workers = search.threads
    parameters.random_seed = search.seed
    parameters.catch_sigint_signal = False
    return parameters


def _translate(model: Model, cost: Terms) -> Any:
    """CP-SAT writes a negated literal as the model does, so literals pass unchanged."""
    proto = sat.CpModelProto()
    for bounds in model.bounds:
        proto.variables.add().domain.extend(bounds)
    for terms, lower, upper, when, _ in model.linears:
        constraint = proto.constraints.add()
        constraint.enforcement_literal.extend(when)
        _write_sum(constraint.linear, terms)
        constraint.linear.domain.extend(
            [-_OPEN if lower is None else lower, _OPEN if upper is None else upper]
        )
    for clause in model.clauses:
        proto.constraints.add().bool_or.literals.extend(clause.literals)
    for at_most_one in model.at_most_ones:
        proto.constraints.add().at_most_one.literals.extend(at_most_one.literals)
    if cost:
        _write_sum(proto.objective, cost)
    proto.solution_hint.vars.extend(list(model.hints))
    proto.solution_hint.values.extend(list(model.hints.values()))
    return proto


def _write_sum(target: Any, terms: Terms) -> None:
    target.vars.extend([variable for variable, _ in terms])
    target.coeffs.extend([coefficient for _, coefficient in terms])
