"""Runs a planner so that the time limit and Ctrl-C hold whatever the planner is doing."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from importlib import import_module

from mrp.core.plan import Plan
from mrp.core.problem import Problem
from mrp.deadline import Deadline
from mrp.planners.background import Background
from mrp.planners.job import Job
from mrp.planners.padding import padded
from mrp.planners.record import Progress, Record
from mrp.planners.simple_causes import cause_at_any_horizon, cause_at_this_horizon
from mrp.planners.supply import quick_bound

PLANNERS = {"auto": "auto", "one-shot": "one_shot", "two-shot": "two_shot", "greedy": "greedy"}
LENGTHENING = ("two-shot", "greedy")
"""These take the horizon as the time for laps, and return a longer plan."""

_GRACE_SECONDS = 1.0
_TRAVEL_SHARE = 0.2
"""With the time to stop, under a quarter of the limit."""


@dataclass
class Supervisor:
    """The settings of one solve, which may try several horizons."""

    planner: str
    backend: str
    encoding: str | None
    threads: int
    seed: int
    deadline: Deadline
    on_progress: Callable[[Progress], None]
    warm_start: Plan | None = None
    interrupted: bool = False

    def run(
        self,
        problem: Problem,
        seconds: float,
        earlier: Record | None = None,
        *,
        prove_travel: bool = True,
    ) -> Record:
        """Plan for up to `seconds`, going on from an `earlier` record of the same problem."""
        deadline = self.deadline.within(seconds)
        travel_seconds = _TRAVEL_SHARE * deadline.remaining if prove_travel else 0
        record = Record(problem, deadline, self.on_progress, travel_seconds)
        job = Job(problem, record, deadline, self.backend, self.encoding, self.threads, self.seed)
        work = Background(lambda: self._plan(job, earlier))
        try:
            work.wait(deadline)
        except KeyboardInterrupt:
            self.interrupted = True
            self.deadline.stop()
        with suppress(KeyboardInterrupt):
            work.wait(Deadline(_GRACE_SECONDS))
        final = record.snapshot()
        self._settle(final)
        return final

    def _plan(self, job: Job, earlier: Record | None) -> None:
        problem, record = job.problem, job.record
        cause = cause_at_any_horizon(problem)
        if self.planner not in LENGTHENING:
            cause = cause or cause_at_this_horizon(problem)
        if cause is not None:
            record.prove_infeasible(cause)
            return
        if self.planner not in LENGTHENING:
            record.prove_bound(quick_bound(problem))
            if earlier is not None:
                record.absorb(earlier)
            self._offer_warm_start(record)
        import_module(f"mrp.planners.{PLANNERS[self.planner]}").plan(job)

    def _settle(self, record: Record) -> None:
        """Whatever the planner did, the warm start and the quick bound hold for the result."""
        warm = self.warm_start
        if self.planner not in LENGTHENING:
            if record.plan is None:
                self._offer_warm_start(record)
        elif warm is not None and _work_share(record) < warm.figures["work_share"]:
            record.change_horizon(warm.horizon)
            record.details.clear()
            record.notes[:] = [f"the warm start is better than the plan of {self.planner}"]
            record.offer(warm)
        if record.plan is not None:
            record.prove_bound(quick_bound(record.problem))

    def _offer_warm_start(self, record: Record) -> None:
        if self.warm_start is not None and self.warm_start.horizon <= record.problem.horizon:
            record.offer(padded(self.warm_start, record.problem.horizon))


def _work_share(record: Record) -> float:
    return 0 if record.metrics is None else record.metrics.work_share
