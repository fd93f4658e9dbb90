"""SCIP, as OR-Tools ships it. It searches on one thread."""

from typing import Any

from ortools.math_opt.python import mathopt

from mrp.backends import Outcome, Search
from mrp.backends.adapters.math_opt import TOLERANCE, MathOpt, Run
from mrp.ir import Model


class Scip(MathOpt):
    def minimize(self, model: Model, search: Search) -> Outcome:
        run = Run(model, search)
        run.parameters.gscip.real_params["numerics/feastol"] = TOLERANCE

        def listen(event: Any) -> Any:
            run.found(event.solution)
            if event.mip_stats.explored_nodes > 0:  # before that, the bound is not filled in
                search.bounded(event.mip_stats.dual_bound)
            return mathopt.CallbackResult()

        events = mathopt.CallbackRegistration(events={mathopt.Event.MIP_SOLUTION})
        return run.solve(mathopt.SolverType.GSCIP, callback_reg=events, cb=listen)
