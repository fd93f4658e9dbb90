"""A problem as a file for another solver, and that solver's solution as a plan."""

from os import PathLike
from typing import get_args

import mrp
from mrp.api import options
from mrp.api.validating import InstanceSource, as_instance
from mrp.backends.files.model_file import check_ending, model_text
from mrp.backends.files.solution import read_solution
from mrp.core.plan import Cycle
from mrp.core.problem import Objective, Problem
from mrp.core.validation import Validation
from mrp.deadline import Deadline
from mrp.encodings.names import ENCODINGS
from mrp.encodings.size import ModelTooLarge
from mrp.encodings.stepwise import Stepwise
from mrp.encodings.visits import Visits, relaxed_layout
from mrp.errors import InputError
from mrp.formats.atomic import write_atomically
from mrp.formats.text import read_text
from mrp.planners.record import PlannerFault
from mrp.planners.routing import route
from mrp.validators import validate_plan


def posed_problem(
    source: InstanceSource,
    horizon: str | None,
    cycle: str | None,
    objective: str,
    weights: str | None,
) -> Problem:
    chosen_cycle: Cycle = options.choice("cycle", cycle or "home", get_args(Cycle))
    goal: Objective = options.choice("objective", objective, get_args(Objective))
    instance = as_instance(source)
    horizons = options.horizons(horizon or instance.horizon or "auto")
    if horizons is None or len(horizons) > 1:
        raise InputError("a model has one horizon; give it as in --horizon 30", place="horizon")
    return Problem(instance, horizons[0], chosen_cycle, goal, options.weights(weights, goal))


class Export:
    """The same problem and encoding always give the same model, so a solution can be read back."""

    def __init__(self, problem: Problem, encoding: str | None) -> None:
        self.problem = problem
        self.encoding = options.choice("encoding", encoding or ENCODINGS[0], ENCODINGS)
        try:
            self._encoded = (
                Stepwise(problem, Deadline())
                if self.encoding == "stepwise"
                else Visits(problem, relaxed_layout(problem), Deadline())
            )
        except ModelTooLarge as error:
            raise InputError(str(error)) from error
        self.model = self._encoded.model
        name: str = "cost" if problem.weights else problem.objective
        self._units = {name: self._encoded.first.unit}
        optimize = self.model.maximize if problem.objective == "work" else self.model.minimize
        optimize(self._encoded.first.expression, name)
        if isinstance(self._encoded, Stepwise):  # a visit model leaves travel to routing
            self.model.minimize(self._encoded.travel.expression, "travel")
            self._units["travel"] = self._encoded.travel.unit

    def write(self, path: str | PathLike[str]) -> None:
        check_ending(path)
        problem = self.problem
        weights = "" if problem.weights is None else " --weights {},{}".format(*problem.weights)
        header = [
            f"mrp {mrp.__version__}; to read a solution back, give mrp export --solution FILE and",
            f"--encoding {self.encoding} --horizon {problem.horizon} --cycle {problem.cycle} "
            f"--objective {problem.objective}{weights}",
            *(
                f"{name} is counted in units of {unit}"
                for name, unit in self._units.items()
                if unit != 1
            ),
        ]
        write_atomically(path, model_text(self.model, path, header))

    def read_back(self, path: str | PathLike[str]) -> Validation | None:
        """The solution's plan, replayed by the validator. None if its schedule is not routable."""
        values = read_solution(self.model, read_text(path), path)
        plan = (
            self._encoded.plan(values)
            if isinstance(self._encoded, Stepwise)
            else route(self.problem, self._encoded.schedule(values), Deadline())
        )
        if plan is None:
            return None
        validation = validate_plan(self.problem.instance, plan)
        if not validation.valid:
            raise PlannerFault(f"a solution gave an invalid plan: {validation.violations[0]}")
        return validation
