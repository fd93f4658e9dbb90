"""The planner `one-shot`: the whole problem on one backend, to a proof if time allows."""

from collections.abc import Callable, Sequence

from mrp.backends.answer import Answer
from mrp.backends.solver import Solver
from mrp.core.problem import Problem
from mrp.deadline import Deadline, TimeUp
from mrp.encodings.names import ENCODINGS
from mrp.encodings.objectives import Encoded
from mrp.encodings.schedule import Site
from mrp.encodings.size import ModelTooLarge
from mrp.encodings.stepwise import Stepwise, stepwise_terms
from mrp.encodings.visits import Visits, relaxed_layout, visits_terms
from mrp.planners.drafts import SKETCHES, Drafter
from mrp.planners.goal import Goal
from mrp.planners.job import Job
from mrp.planners.modelling import SolverFailed, building, count, solve_model
from mrp.planners.routing import Blocked, route_or_blame

_SMALL_STEPWISE_TERMS = 30_000
_PROMISING_TERMS = 300_000


def fits(problem: Problem) -> bool:
    """Whether the models are small enough that a proof is worth trying for."""
    return visits_terms(problem, relaxed_layout(problem)) <= _PROMISING_TERMS


def plan(job: Job) -> None:
    """A plan or a bound that the record holds already serves as hint and cut-off."""
    encoding = job.encoding or ENCODINGS[0]
    job.record.details.update(encoding=encoding, refinements=0)
    with Solver(job.backend, job.threads, job.seed) as solver:
        search = _OneShot(job, solver)
        try:
            if encoding == "visits":
                search.by_visits()
            else:
                search.by_steps()
        except SolverFailed:
            return
        except ModelTooLarge as error:
            if job.record.plan is None:
                job.record.fail("error", str(error))
            else:
                job.record.notes.append(f"the search ended early: {error}")


class _WhileOpen(Deadline):
    """Also expires once `goal` is settled, be it by another thread."""

    def __init__(self, job: Job, goal: Goal, parent: Deadline) -> None:
        super().__init__(parent=parent)
        self._record, self._is_travel = job.record, goal.is_travel

    @property
    def remaining(self) -> float:
        moved_on = not self._is_travel and self._record.status == "optimal"
        return 0 if moved_on else super().remaining


class _OneShot:
    def __init__(self, job: Job, solver: Solver) -> None:
        self.job, self.problem, self.record, self.solver = job, job.problem, job.record, solver
        self._exact_sites: set[Site] = set()
        self._refinable = True

    @property
    def _over(self) -> bool:
        record = self.record
        return self.job.deadline.expired or record.travel_optimal or record.status == "infeasible"

    def _share(self, fraction: float) -> Deadline:
        return self.job.deadline.within(self.job.deadline.remaining * fraction)

    def by_steps(self) -> None:
        """The exact model settles the first objective, and then travel."""
        while not self._over:
            goal = Goal.of(self.record)
            with building(self.record):
                exact = Stepwise(self.problem, self.job.deadline)
            self._solve(
                goal, exact, self.job.deadline, lambda v, e=exact: self.record.offer(e.plan(v))
            )
            if goal.is_travel == Goal.of(self.record).is_travel:
                return

    def by_visits(self) -> None:
        """Sketches for plans and the relaxation for bounds; what they leave goes step by step."""
        small = stepwise_terms(self.problem) <= _SMALL_STEPWISE_TERMS
        self._draft(SKETCHES[:1], self._share(1 / 2))
        self._refine(self._share(1 / 4 if small else 1 / 2), once=small)
        if not small:
            self._draft(SKETCHES[1:], self._share(2 / 3))
            self._refine(self.job.deadline)
        if not self._over:
            count(self.record, "refinements")
            self.by_steps()

    def _draft(self, sketches: Sequence[tuple[int, int]], deadline: Deadline) -> None:
        drafter = Drafter(self.job, self.solver, Goal.of(self.record), self.record.offer)
        try:
            for sketch in sketches:
                drafter.draft(sketch, _WhileOpen(self.job, drafter.goal, deadline))
        except SolverFailed:
            raise
        except TimeUp:
            return

    def _refine(self, deadline: Deadline, once: bool = False) -> None:
        """Solve the relaxation; if no plan meets its bound, tell more cells apart and repeat."""
        while self._refinable and not self._over and not deadline.expired:
            goal = Goal.of(self.record)
            try:
                suspects = self._relax(goal, deadline)
            except SolverFailed:
                raise
            except TimeUp:
                return
            if self._over or goal.is_travel != Goal.of(self.record).is_travel:
                continue
            if suspects is None:
                return
            self._refinable = bool(suspects) and not once
            self._exact_sites |= suspects
            count(self.record, "refinements", self._refinable)

    def _relax(self, goal: Goal, deadline: Deadline) -> set[Site] | None:
        """The sites to look at more closely; None if the relaxation was not solved in time."""
        with building(self.record):
            layout = relaxed_layout(self.problem, goal.least_work)
            if self._exact_sites:
                layout = layout.with_cells(self._exact_sites)
            visits = Visits(self.problem, layout, deadline)
        suspects: set[Site] = set()

        def route(values: Sequence[int]) -> None:
            nonlocal suspects
            schedule = visits.schedule(values)
            routed = route_or_blame(self.problem, schedule, self.job.deadline, self.job.seed)
            suspects = (
                set(routed.sites) - self._exact_sites if isinstance(routed, Blocked) else set()
            )
            suspects = (
                suspects
                or {schedule.site(self.problem, v) for v in schedule.visits} - self._exact_sites
            )
            if not isinstance(routed, Blocked):
                self.record.offer(routed)

        return suspects if self._solve(goal, visits, deadline, route).status == "optimal" else None

    def _solve(
        self,
        goal: Goal,
        encoded: Encoded,
        deadline: Deadline,
        on_solution: Callable[[Sequence[int]], object],
    ) -> Answer:
        with building(self.record):
            goal.impose(encoded)
            if self.record.plan is not None:
                encoded.hint(self.record.plan)
        return solve_model(
            self.record,
            self.solver,
            encoded.model,
            _WhileOpen(self.job, goal, deadline),
            on_solution,
            lambda answer: goal.prove(self.record, encoded, answer),
        )
