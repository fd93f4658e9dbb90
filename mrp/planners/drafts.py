"""Good plans, soon, from restricted visit models. They prove nothing."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

from mrp.backends.solver import Solver
from mrp.core.plan import Plan
from mrp.deadline import Deadline, TimeUp
from mrp.encodings.size import ModelTooLarge
from mrp.encodings.visits import Layout, Visits, sketched_layout
from mrp.ir import Linear
from mrp.planners.goal import Goal
from mrp.planners.job import Job
from mrp.planners.modelling import building, count, solve_model
from mrp.planners.routing import Blocked, route_or_blame
from mrp.validators import validate_plan

SKETCHES = ((0, 1), (0, 3), (1, 2), (2, 4))
"""Spare visits per worker and stands per site, from the smallest model to the largest."""

_MOST_WIDENINGS = 6


def draft_plans(
    job: Job,
    solver: Solver,
    deadline: Deadline,
    *,
    open_ends: bool = False,
    on_plan: Callable[[Plan], object] | None = None,
    tie_break: Callable[[Visits], Linear] | None = None,
) -> Plan | None:
    """The best plan found by `deadline`, or by the time that all sketches are solved.

    With `open_ends` it is an open run: workers end at home with any energy, rechargers anywhere.
    `tie_break` is minimised among the best schedules. If the solver fails, `job.record` says so.
    """
    drafter = Drafter(job, solver, Goal(job.problem), on_plan, open_ends, tie_break)
    try:
        with suppress(TimeUp):
            for sketch in SKETCHES:
                drafter.draft(sketch, deadline)
    except ModelTooLarge as error:
        if drafter.plan is None:
            job.record.fail("error", str(error))
    return drafter.plan


class Drafter:
    """Looks for plans that beat `goal`, and passes each to `on_plan`."""

    def __init__(
        self,
        job: Job,
        solver: Solver,
        goal: Goal,
        on_plan: Callable[[Plan], object] | None = None,
        open_ends: bool = False,
        tie_break: Callable[[Visits], Linear] | None = None,
    ) -> None:
        self.job, self.solver, self.goal = job, solver, goal
        self.on_plan, self.open_ends, self.tie_break = on_plan, open_ends, tie_break
        self.plan: Plan | None = None
        self._blocked: Blocked | None = None

    def draft(self, sketch: tuple[int, int], deadline: Deadline) -> None:
        """Solve a sketch; while its best schedule is blocked, leave more room where it was."""
        if self.goal.is_travel or deadline.expired:
            return
        with building(self.job.record):
            layout = sketched_layout(self.job.problem, *sketch, deadline, self.open_ends)
        for _ in range(_MOST_WIDENINGS + 1):
            self._blocked = None
            self._solve(layout, deadline)
            if self._blocked is None or not self._blocked.sites or deadline.expired:
                return
            count(self.job.record, "refinements")
            layout = layout.with_margins(self._blocked.sites)

    def _solve(self, layout: Layout, deadline: Deadline) -> None:
        job = self.job
        with building(job.record):
            visits = Visits(job.problem, layout, deadline, self.open_ends)
            self.goal.impose(visits)
            if self.tie_break is not None:
                visits.model.minimize(self.tie_break(visits))
        solve_model(
            job.record, self.solver, visits.model, deadline, lambda v: self._route(visits, v)
        )

    def _route(self, visits: Visits, values: Sequence[int]) -> None:
        job, problem = self.job, self.job.problem
        schedule = visits.schedule(values)
        routed = route_or_blame(problem, schedule, job.deadline, job.seed, open_ends=self.open_ends)
        if isinstance(routed, Blocked):
            self._blocked = routed
            return
        self._blocked = None
        metrics = validate_plan(problem.instance, routed, open_run=self.open_ends).metrics
        best = self.goal.best
        # On a tie the later solution wins, since it is the better by the tie-break.
        if best is None or problem.rank(metrics)[0] <= problem.rank(best)[0]:
            self.plan, self.goal = routed, replace(self.goal, best=metrics)
            if self.on_plan is not None:
                self.on_plan(routed)
