"""The planner `one-shot`: the whole problem on one backend, to a proof if time allows."""

from collections.abc import Callable, Sequence
from contextlib import suppress

from mrp.backends.answer import Answer
from mrp.backends.solver import Solver
from mrp.core.problem import Problem
from mrp.deadline import Deadline, TimeUp, Until
from mrp.encodings.names import ENCODINGS
from mrp.encodings.objectives import Encoded
from mrp.encodings.schedule import Schedule, Site
from mrp.encodings.size import ModelTooLarge
from mrp.encodings.stepwise import Stepwise, stepwise_terms
from mrp.encodings.visits import Visits, relaxed_layout, visits_terms
from mrp.planners.drafts import Drafter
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
    with Solver(job.backend, job.threads, job.seed) as solver, suppress(SolverFailed):
        search = _OneShot(job, solver)
        try:
            if encoding == "visits":
                search.by_visits()
            else:
                search.by_steps()
        except ModelTooLarge as error:
            if job.record.plan is None:
                job.record.fail("error", str(error))
            else:
                job.record.notes.append(f"the search ended early: {error}")


class _OneShot:
    def __init__(self, job: Job, solver: Solver) -> None:
        self.job, self.problem, self.record, self.solver = job, job.problem, job.record, solver
        self._drafter = Drafter(job, solver, self.record.offer)
        self._exact_sites: set[Site] = set()
        self._refinable = True

    def by_steps(self) -> None:
        """The exact model settles the first objective, and then travel."""
        while not self._is_over():
            goal = Goal.of(self.record)
            self._solve_exactly(goal)
            if not self._has_met(goal):
                return

    def by_visits(self) -> None:
        """Sketches give plans, the relaxation gives bounds, and the exact model does the rest."""
        sketch_solved = self._draft(self._drafter.begin, 2 / 3)
        if stepwise_terms(self.problem) <= _SMALL_STEPWISE_TERMS:
            self._refine(1 / 10, once=True)
        else:
            if sketch_solved:  # otherwise the larger model has little hope, and plans come first
                self._refine(1 / 3)
            self._draft(self._drafter.improve, 2 / 3 if fits(self.problem) else 1)
            self._refine(1)
        if not self._is_over():
            count(self.record, "refinements")
            self.by_steps()

    def _is_over(self) -> bool:
        record = self.record
        return self.job.deadline.expired or record.travel_optimal or record.status == "infeasible"

    def _has_met(self, goal: Goal) -> bool:
        """Whether it is settled, be it by another thread."""
        return self._is_over() or (not goal.is_travel and self.record.status == "optimal")

    def _share(self, fraction: float) -> Deadline:
        return self.job.deadline.within(self.job.deadline.remaining * fraction)

    def _draft(self, stage: Callable[[Deadline], bool | None], share: float) -> bool:
        with self.record.lock:
            goal = self._drafter.goal = Goal.of(self.record)
            self._drafter.plan = self.record.plan
        return goal.is_travel or bool(stage(Until(lambda: self._has_met(goal), self._share(share))))

    def _refine(self, share: float, once: bool = False) -> None:
        """Solve the relaxation; if no plan meets its bound, tell more cells apart and repeat."""
        deadline = self._share(share)
        with suppress(TimeUp, ModelTooLarge):
            while self._refinable and not self._is_over():
                goal = Goal.of(self.record)
                suspects = self._solve_relaxed(goal, deadline)
                if self._has_met(goal):
                    deadline = self._share(share)
                elif suspects is None:
                    return
                elif suspects and not once:
                    count(self.record, "refinements")
                    self._exact_sites |= suspects
                else:
                    self._refinable = False

    def _solve_relaxed(self, goal: Goal, deadline: Deadline) -> set[Site] | None:
        """The sites to look at more closely; None if the relaxation was not solved in time."""
        with building(self.record):
            layout = relaxed_layout(self.problem, goal.least_work)
            layout = layout.with_cells(self._exact_sites) if self._exact_sites else layout
            visits = Visits(self.problem, layout, deadline)
        suspects = []
        answer = self._solve(
            goal, visits, deadline, lambda v: suspects.append(self._route(visits.schedule(v)))
        )
        return suspects[-1] if answer.status == "optimal" else None

    def _route(self, schedule: Schedule) -> set[Site]:
        """Offer the schedule's plan. If it falls short, the sites returned may be to blame."""
        routed = route_or_blame(self.problem, schedule, self.job.deadline, self.job.seed)
        if not isinstance(routed, Blocked):
            self.record.offer(routed)
        elif blamed := set(routed.sites) - self._exact_sites:
            return blamed
        return {schedule.site(self.problem, visit) for visit in schedule.visits} - self._exact_sites

    def _solve_exactly(self, goal: Goal) -> None:
        with building(self.record):
            exact = Stepwise(self.problem, self.job.deadline)
        self._solve(goal, exact, self.job.deadline, lambda v: self.record.offer(exact.plan(v)))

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
            Until(lambda: self._has_met(goal), deadline),
            on_solution,
            lambda answer: goal.prove(self.record, encoded, answer),
        )
