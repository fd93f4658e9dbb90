"""Shares the time and the threads between beams, full searches and the heuristic search."""

import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import count

import _mrp_proof as native

from mrp.deadline import TimeUp
from mrp.planners.background import alongside
from mrp.planners.job import Job
from mrp.planners.proof.mirror import Mirror
from mrp.planners.proof.prover import MOST_BYTES, WIDEST, Prover

_GROWTH = 4
_FIRST_WIDTH = 16
_FIRST_BYTES = 250_000
_FIRST_ROUND_SECONDS = (1, 3)
_QUICK_ROUNDS = 2
_FIRST_PLAN_SECONDS = 0.1

Heuristic = Callable[[Job], None]


def search_exactly(job: Job, heuristic: Heuristic) -> None:
    """Returns at the deadline, or when the exact search has nothing more to give."""
    with suppress(native.TooLarge, TimeUp):
        if job.threads == 1:
            _in_turns(job, _first_round(job)[1], heuristic)
        else:
            _in_parallel(job, heuristic)


def _first_round(job: Job) -> tuple[Mirror, Prover]:
    """Raises `TimeUp` if even the narrowest search is slow: the time is then better spent."""
    least, most = _FIRST_ROUND_SECONDS
    patience = job.deadline.within(min(max(job.deadline.remaining / 4, least), most))
    mirror = Mirror(job.problem, patience)
    prover = Prover(job, mirror)
    prover.tighten(_FIRST_BYTES, patience)
    prover.find(_FIRST_WIDTH, patience)
    patience.check()
    return mirror, prover


def _in_parallel(job: Job, heuristic: Heuristic) -> None:
    """One thread lowers the bound; the others look for plans."""
    side = replace(job, threads=job.threads - 1, deadline=job.deadline.within())
    with alongside(lambda: heuristic(side), side.deadline):
        mirror, prover = _first_round(job)
    side = replace(side, deadline=job.deadline.within())
    with alongside(lambda: _find_plans(side, Prover(side, mirror), heuristic), side.deadline):
        prover.tighten(MOST_BYTES, job.deadline)


def _find_plans(job: Job, prover: Prover, heuristic: Heuristic) -> None:
    for number in _rounds(job):
        started = time.monotonic()
        with suppress(native.TooLarge):
            prover.find(_width(number), job.deadline)
        _take_turn(job, heuristic, (time.monotonic() - started) / 2)


def _in_turns(job: Job, prover: Prover, heuristic: Heuristic) -> None:
    """The first rounds do not depend on the clock, so a quick solve repeats under its seed."""
    for number in _rounds(job):
        if job.record.plan is None:
            _take_turn(job, heuristic, 0)
        started = time.monotonic()
        prover.tighten(min(_FIRST_BYTES * _GROWTH**number, MOST_BYTES), job.deadline)
        prover.find(_width(number), job.deadline)
        if prover.exhausted:
            return
        if number >= _QUICK_ROUNDS:
            _take_turn(job, heuristic, (time.monotonic() - started) / 2)


def _rounds(job: Job) -> Iterator[int]:
    for number in count(1):
        job.deadline.check()
        yield number


def _width(round_number: int) -> int:
    return int(min(_FIRST_WIDTH * _GROWTH**round_number, WIDEST))


def _take_turn(job: Job, heuristic: Heuristic, seconds: float) -> None:
    job.deadline.check()
    heuristic(replace(job, deadline=job.deadline.within(max(seconds, _FIRST_PLAN_SECONDS))))
