"""Drives the compiled search: narrow beams for plans, and full searches for bounds."""

from itertools import groupby
from random import Random

import _mrp_proof as native

from mrp.deadline import Deadline
from mrp.planners.job import Job
from mrp.planners.proof.mirror import Mirror
from mrp.planners.proof.origins import FINEST
from mrp.planners.routing import route

EVERY_STATE = 0
"""The width of a search that is no beam."""
WIDEST = 16_384
MOST_BYTES = 1_100_000_000
_BEAM_BYTES = 200_000_000
_SCHEDULES_PER_WORK = 200
_ROUTES_PER_WORK = 8
_ROUTE_SECONDS = 2
_DEAR_SECONDS = 1
_COST_PER_DROP = 3.5
_MOST_DROPS_AT_ONCE = 3


class Prover:
    """For one thread. Several may share a job and its mirror."""

    def __init__(self, job: Job, mirror: Mirror) -> None:
        self._job, self._record, self._mirror = job, job.record, mirror
        self._random = Random(job.seed)
        self._spaces: dict[int, native.Space] = {}
        self._fineness = 0
        self._last_seconds, self._last_drop = 0.0, 1
        self.exhausted = False
        """No further search will lower the bound."""

    def find(self, width: int, deadline: Deadline) -> None:
        """Look for a better plan among the `width` most promising states of each layer."""
        target = self._bound
        for fineness in range(FINEST + 1):
            outcome = self._search(fineness, target, width, _BEAM_BYTES, deadline)
            if not fineness and not outcome.schedules and target > self._best + 1:
                outcome = self._search(fineness, self._best + 1, width, _BEAM_BYTES, deadline)
            if not outcome.schedules or self._route(outcome.schedules, deadline):
                return
            target = self._best + 1

    def tighten(self, most_bytes: int, deadline: Deadline) -> None:
        """Lower the bound while a search fits in `most_bytes`."""
        while not self.exhausted and not deadline.expired and self._best < self._bound:
            if self._last_seconds > _DEAR_SECONDS and self._is_reached_by_a_beam(deadline):
                continue
            bound, target, clock = self._bound, self._next_target(deadline), Deadline()
            outcome = self._search(self._fineness, target, EVERY_STATE, most_bytes, deadline)
            self._last_seconds, self._last_drop = clock.elapsed, max(1, bound - self._bound)
            if outcome.schedules:
                if not self._route(outcome.schedules, deadline):
                    self.exhausted = self._fineness == FINEST
                    self._fineness += 1
            elif not outcome.exhaustive and self._bound == bound:
                self.exhausted = most_bytes >= MOST_BYTES and not deadline.expired
                return

    def _is_reached_by_a_beam(self, deadline: Deadline) -> bool:
        """Then a full search of this fineness cannot lower the bound, and a finer one is due."""
        if self._fineness == FINEST:
            return False
        found = self._search(self._fineness, self._bound, WIDEST, _BEAM_BYTES, deadline).schedules
        if found and not self._route(found, deadline):
            self._fineness += 1
        return bool(found)

    def _next_target(self, deadline: Deadline) -> int:
        """The bound, for a steady fall; or the whole gap, once that is small and seems to fit."""
        drops = (self._bound - self._best) / self._last_drop
        if self._last_seconds < _DEAR_SECONDS or drops > _MOST_DROPS_AT_ONCE:
            return self._bound
        fits = self._last_seconds * _COST_PER_DROP**drops < deadline.remaining
        return self._best + 1 if fits else self._bound

    @property
    def _best(self) -> int:
        return int(self._record.best or 0)

    @property
    def _bound(self) -> int:
        if self._record.status == "infeasible":
            return 0
        bound = self._record.bound
        problem = self._job.problem
        return problem.steps * len(problem.instance.workers) if bound is None else int(bound)

    def _search(
        self, fineness: int, target: int, width: int, most_bytes: int, deadline: Deadline
    ) -> native.Outcome:
        deadline.check()
        if fineness not in self._spaces:
            self._spaces[fineness] = self._mirror.space(fineness)
        outcome = self._spaces[fineness].search(
            target,
            width,
            most_bytes,
            _SCHEDULES_PER_WORK,
            self._random.getrandbits(30),
            lambda: deadline.expired or self._bound < target or self._best >= self._bound,
        )
        if outcome.exhaustive and outcome.bound:
            self._record.prove_bound(outcome.bound)
        elif outcome.exhaustive:
            self._record.prove_infeasible(
                "the rechargers cannot give every worker a lap and its charge within the horizon"
            )
        return outcome

    def _route(self, schedules: list[native.Schedule], deadline: Deadline) -> bool:
        """Offer the best that can be routed, and say whether it has the most work of them all."""
        for work, alike in groupby(reversed(schedules), lambda found: sum(found.moves)):
            choices = list(alike)
            for found in self._random.sample(choices, min(len(choices), _ROUTES_PER_WORK)):
                if self._best >= work or deadline.expired:
                    break
                schedule = self._mirror.schedule(found)
                seed = self._random.getrandbits(30)
                plan = route(self._job.problem, schedule, deadline.within(_ROUTE_SECONDS), seed)
                if plan is not None:
                    self._record.offer(plan)
        return self._best >= sum(schedules[-1].moves)
