"""Exact, an integer programming solver that learns cutting planes, as a backend of mrp."""

from importlib import metadata

import exact

from mrp.backends import Backend, Outcome, Search
from mrp.ir import Model


class Exact(Backend):
    linear_only = True
    largest_number = None  # it computes with integers of any size

    def version(self) -> str:
        return metadata.version("exact")

    def minimize(self, model: Model, search: Search) -> Outcome:
        solver = exact.Exact([("verbosity", "0"), ("seed", str(search.seed + 1))])
        names = [f"x{index}" for index in range(model.variable_count)]
        for name, (lower, upper) in zip(names, model.bounds, strict=True):
            solver.addVariable(name, lower, upper)
        for row in model.linears:
            terms = [(coefficient, names[variable]) for variable, coefficient in row.terms]
            solver.addConstraint(
                terms, row.lower is not None, row.lower or 0, row.upper is not None, row.upper or 0
            )
        solver.setObjective(
            [(coefficient, names[variable]) for variable, coefficient in search.cost]
        )

        while not search.deadline.expired:
            state = solver.runOnce(search.seconds)
            if state == "SAT":
                search.found(solver.getLastSolutionFor(names))
                solver.boundObjByLastSol()  # from now on, only better solutions count
            elif state == "UNSAT":
                return "optimal" if solver.hasSolution() else "infeasible"
        return "stopped"
