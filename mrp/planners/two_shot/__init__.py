"""The paper's two-shot planner: laps with loose ends first, then a longer cycle that closes."""

from contextlib import suppress
from fractions import Fraction

from mrp.backends.solver import Solver
from mrp.core.plan import Plan
from mrp.core.problem import Problem
from mrp.deadline import Deadline, TimeUp
from mrp.encodings.battery import model_battery, most_laps
from mrp.encodings.size import ModelTooLarge
from mrp.planners import greedy
from mrp.planners.drafts import Drafter
from mrp.planners.goal import Goal
from mrp.planners.job import Job
from mrp.planners.modelling import SolverFailed
from mrp.planners.two_shot.details import phase_details, phase_note
from mrp.planners.two_shot.handover import hand_over
from mrp.planners.two_shot.second_phase import close_cycle
from mrp.validators import validate_plan

_FIRST_PHASE = 0.35  # of the time limit
_SECOND_PHASE = 0.6  # of the time left; the rest is for recovery
_MOST_HANDOVERS = 4


def plan(job: Job) -> None:
    """Workers drive laps within the horizon given; the plan is longer."""
    problem, record = job.problem, job.record
    record.details["original_horizon"] = problem.horizon
    for worker, laps in zip(problem.instance.workers, _most_laps(problem), strict=True):
        if laps == 0:
            record.reason = (
                f"the first phase has no solution: {worker.name} cannot finish a lap within "
                f"horizon {problem.horizon}"
            )
            return
    with Solver(job.backend, job.threads, job.seed) as solver, suppress(SolverFailed):
        search = _TwoShot(job, solver)
        search.run()
        if record.plan is None:
            _recover(job, search.failure)


def _most_laps(problem: Problem) -> list[int]:
    workers = problem.instance.workers
    return [most_laps(problem, model_battery(problem, w), open_ends=True) for w in workers]


def _first_phase_bound(problem: Problem) -> int:
    """No first phase can do better, so its search may end here."""
    if problem.objective == "wait":
        return 0
    workers = problem.instance.workers
    return sum(n * len(w.loop) for n, w in zip(_most_laps(problem), workers, strict=True))


def _recover(job: Job, failure: str) -> None:
    job.record.reason = failure
    greedy.plan(job)
    if job.record.plan is None:
        job.record.reason = failure
    else:
        job.record.reason = None
        job.record.details["recovered_by"] = "greedy"
        job.record.notes.append(f"{failure}, so this is the plan of the planner greedy")


class _TwoShot:
    """The first good run is closed at once, so that there is a plan while a better is sought."""

    def __init__(self, job: Job, solver: Solver) -> None:
        self._job, self._solver = job, solver
        self._runs: list[Plan] = []
        self._best: tuple[int | Fraction, int] | None = None
        self.failure = "the first phase found no solution"

    def run(self) -> None:
        job = self._job
        drafter = Drafter(job, self._solver, self._runs.append, open_ends=True)
        drafter.goal = Goal(job.problem, bound=_first_phase_bound(job.problem))
        first_phase = job.deadline.within(_FIRST_PHASE * job.deadline.remaining)
        try:
            drafter.begin(first_phase)
        except ModelTooLarge:
            self.failure = "the first phase is too large for a solver"
            return
        self._close_best_run()
        if not drafter.goal.is_travel:
            drafter.improve(first_phase)
            self._close_best_run()

    def _close_best_run(self) -> None:
        """If the best run cannot be closed, fall back on those found before it."""
        runs = self._runs[-_MOST_HANDOVERS:]
        self._runs.clear()
        deadline = self._job.deadline.within(_SECOND_PHASE * self._job.deadline.remaining)
        for run in reversed(runs):
            self.failure = "the second phase found no way to close the cycle"
            if self._close(run, deadline):
                return

    def _close(self, run: Plan, deadline: Deadline) -> bool:
        problem, record = self._job.problem, self._job.record
        handover = hand_over(problem, run)
        try:
            closed = close_cycle(self._job, self._solver, handover, deadline)
        except TimeUp:
            return False
        if closed is None:
            return False
        metrics = validate_plan(problem.instance, run, open_run=True).metrics
        rank = problem.rank(metrics)[0], closed.horizon
        if self._best is None or rank < self._best:
            self._best = rank
            with record.lock:
                record.change_horizon(closed.horizon)
                record.offer(closed)
                record.details.update(phase_details(problem.instance, handover, closed.horizon))
                record.notes[:] = [
                    phase_note(problem.instance, handover, problem.horizon, closed.horizon)
                ]
        return True
