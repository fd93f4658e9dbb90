"""Good plans, soon, from restricted visit models. They prove nothing."""

import random
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

from mrp.backends.solver import Solver
from mrp.core.plan import Plan
from mrp.deadline import Deadline, TimeUp, Until
from mrp.encodings.size import ModelTooLarge
from mrp.encodings.visits import Layout, Sketch, Visits, neighbourhood, sketched_layout
from mrp.planners.goal import Goal
from mrp.planners.job import Job
from mrp.planners.modelling import building, count, solve_model
from mrp.planners.record import PlannerFault
from mrp.planners.routing import Blocked, route_or_blame
from mrp.validators import validate_plan

_COARSE = Sketch(spare_visits=0, sites=6, stands=1)
_MEDIUM = Sketch(spare_visits=1, sites=12, stands=2)
_FINE = Sketch(spare_visits=2, sites=48, stands=4)
_MOST_WIDENINGS = 6
_SECONDS_PER_NEIGHBOURHOOD = 1.5


class Drafter:
    """Looks for plans that beat `goal`, and passes each to `on_plan`.

    With `open_ends` they are open runs: workers end at home with any energy, rechargers anywhere.
    """

    def __init__(
        self,
        job: Job,
        solver: Solver,
        on_plan: Callable[[Plan], object] | None = None,
        open_ends: bool = False,
    ) -> None:
        self.job, self.problem, self.solver = job, job.problem, solver
        self.on_plan, self.open_ends = on_plan, open_ends
        self.goal = Goal(job.problem)
        self.plan: Plan | None = None
        self._blocked: Blocked | None = None
        self._random = random.Random(job.seed)

    def begin(self, deadline: Deadline) -> bool:
        """Solve the coarsest sketch, and say if that was done. With a plan it gives up early."""
        patience = deadline.within(deadline.remaining / 3)
        with suppress(TimeUp):
            return self._draft(
                _COARSE, Until(lambda: patience.expired and self.plan is not None, deadline)
            )
        return False

    def improve(self, deadline: Deadline) -> None:
        """Plan a few workers anew at a time, then more, and at last all in finer sketches."""
        with suppress(TimeUp, ModelTooLarge):
            if self.plan is not None:
                self._search_neighbourhoods(deadline)
            for sketch in (_MEDIUM, _FINE):
                self._draft(sketch, deadline)

    def _layout(self, sketch: Sketch, deadline: Deadline) -> Layout:
        deadline.check()
        with building(self.job.record):
            return sketched_layout(self.problem, sketch, deadline, self.open_ends)

    def _draft(self, sketch: Sketch, deadline: Deadline) -> bool:
        """While the sketch's best schedule is blocked, leave more room where it was."""
        layout = self._layout(sketch, deadline)
        for _ in range(_MOST_WIDENINGS + 1):
            if self.goal.is_travel:
                break
            with building(self.job.record):
                visits = Visits(self.problem, layout, deadline, self.open_ends)
            if not self._solve(visits, deadline):
                return False
            if self._blocked is None or not self._blocked.sites:
                break
            count(self.job.record, "refinements")
            layout = layout.with_margins(self._blocked.sites)
        return True

    def _search_neighbourhoods(self, deadline: Deadline) -> None:
        """They grow while they are solved to no gain, and shrink when they take too long."""
        layout, workers = self._layout(_MEDIUM, deadline), range(len(self.problem.instance.workers))
        size, seconds = 1.0, _SECONDS_PER_NEIGHBOURHOOD
        while size < len(workers) and self.plan is not None and not self.goal.is_travel:
            plan, freed = self.plan, self._random.sample(workers, int(size))
            with building(self.job.record):
                visits = neighbourhood(self.problem, layout, plan, freed, deadline, self.open_ends)
            solved = self._solve(visits, deadline.within(seconds))
            if self.plan is plan and solved:
                size += 1 / len(workers)
            elif self.plan is plan:
                size, seconds = max(1, size - 1 / len(workers)), seconds * 1.1
            deadline.check()

    def _solve(self, visits: Visits, deadline: Deadline) -> bool:
        self._blocked = None
        self.goal.impose(visits)
        answer = solve_model(
            self.job.record, self.solver, visits.model, deadline, lambda v: self._route(visits, v)
        )
        return answer.status in ("optimal", "infeasible")

    def _route(self, visits: Visits, values: Sequence[int]) -> None:
        job, problem = self.job, self.problem
        schedule = visits.schedule(values)
        routed = route_or_blame(problem, schedule, job.deadline, job.seed, open_ends=self.open_ends)
        if isinstance(routed, Blocked):
            self._blocked = routed
            return
        self._blocked = None
        checked = validate_plan(problem.instance, routed, open_run=self.open_ends)
        best = self.goal.best
        if not checked.valid:
            raise PlannerFault(f"routing gave an invalid plan: {checked.violations[0]}")
        if best is None or problem.rank(checked.metrics)[0] <= problem.rank(best)[0]:
            self.plan, self.goal = checked.replayed, replace(self.goal, best=checked.metrics)
            if self.on_plan is not None:
                self.on_plan(self.plan)
