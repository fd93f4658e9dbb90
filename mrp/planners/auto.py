"""The planner `auto`: a plan at once, then better plans and tighter bounds until they meet.

| part     | gives            | for                                      |
| -------- | ---------------- | ---------------------------------------- |
| fleet    | plans            | any instance                             |
| proof    | plans and bounds | small fleets, most work in a home cycle  |
| one-shot | plans and bounds | small models, any objective, and travel  |
"""

from contextlib import suppress
from dataclasses import replace

from mrp.backends.availability import why_unavailable
from mrp.deadline import TimeUp, Until
from mrp.encodings.stepwise import stepwise_terms
from mrp.planners import fleet, greedy, one_shot, proof
from mrp.planners.background import alongside
from mrp.planners.job import Job

_TINY_TERMS = 100_000
_TRAVEL_SHARE = 0.05
"""Of the time, for travel on models too large for its proof to be likely."""


def plan(job: Job) -> None:
    reason = why_unavailable(job.backend)
    if reason is not None:
        job.record.fail("unavailable", reason)
        return
    if not fleet.AVAILABLE:
        job.record.notes.append("mrp was installed without a C++ compiler, so auto is much weaker")
    travel_seconds = _TRAVEL_SHARE * job.deadline.remaining
    with suppress(TimeUp):
        _first_objective(replace(job, deadline=Until(lambda: _settled(job), job.deadline)))
    if not job.deadline.expired:
        seconds = job.deadline.remaining if _is_tiny(job) else travel_seconds
        _search_and_solve(replace(job, deadline=job.deadline.within(seconds)))


def _settled(job: Job) -> bool:
    return job.record.status in ("optimal", "infeasible")


def _is_tiny(job: Job) -> bool:
    return stepwise_terms(job.problem) <= _TINY_TERMS


def _first_objective(job: Job) -> None:
    if proof.applies(job.problem):
        from mrp.planners.proof.rounds import search_exactly

        search_exactly(job, _search)
    job.deadline.check()
    _search_and_solve(job)


def _search_and_solve(job: Job) -> None:
    """The heuristic search and, where the model is small enough, the solver."""
    if fleet.AVAILABLE and not one_shot.fits(job.problem):
        _search(job)
    elif job.threads > 1:
        half = job.threads // 2
        heuristic = replace(job, threads=half, deadline=job.deadline.within())
        with alongside(lambda: _search(heuristic), heuristic.deadline):
            one_shot.plan(replace(job, threads=job.threads - half))
    else:
        # Nothing that depends on the clock runs before the solver on a tiny model, so it repeats.
        if _is_tiny(job):
            _greedy(job)
        else:
            _search(replace(job, deadline=job.deadline.within(job.deadline.remaining / 3)))
        one_shot.plan(job)


def _search(job: Job) -> None:
    if fleet.AVAILABLE:
        fleet.improve(job)
    else:
        _greedy(job)


def _greedy(job: Job) -> None:
    if job.record.plan is None:
        found = greedy.plan_within(job.problem, job.deadline, job.seed)
        if found is not None:
            job.record.offer(found)
