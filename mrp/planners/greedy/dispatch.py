"""The greedy rule, played step by step: a free recharger goes where it can charge soonest."""

import math
import random
from collections.abc import Iterator

from mrp.core.grid import Cell
from mrp.deadline import Deadline
from mrp.planners.greedy.floor import FAR, Distances, Floor
from mrp.planners.greedy.paths import Goal
from mrp.planners.greedy.recharger_run import RechargerRun
from mrp.planners.greedy.robots import Robots
from mrp.planners.greedy.timetable import for_good_from
from mrp.planners.greedy.worker_run import WorkerRun

_ON_A_LOOP = 2  # steps that a stand off the loops is worth, since it holds nobody up
_RETRY_AFTER = 4
_EFFORT = 20_000


class Dispatcher:
    def __init__(self, robots: Robots, rng: random.Random, deadline: Deadline) -> None:
        self._robots, self._rng, self._deadline = robots, rng, deadline
        self._now = 0
        self._tables: dict[tuple[WorkerRun, Floor], tuple[Cell, Distances]] = {}
        self._retry_at: dict[tuple[RechargerRun, WorkerRun | None], int] = {}
        self._detours = 0

    def close_cycle(self) -> bool:
        """Play until every robot is back, or until making way has stopped helping."""
        robots = self._robots
        while self._detours < 20 + 4 * len(robots.rechargers):
            self._deadline.check()
            while self._act(_EFFORT):
                pass
            if robots.are_back():
                return True
            if robots.time <= self._now:
                self._break_standstill()
            self._now += 1
        return False

    def _act(self, effort: float) -> bool:
        robots = self._robots
        if robots.drive_workers(self._now, self._deadline):
            self._detours = 0
        free = [run for run in robots.rechargers if run.time <= self._now]
        for *_, recharger, worker in sorted(self._pairs(free), key=lambda pair: pair[:2]):
            if self._try(recharger, worker, effort):
                return True
        away = (run for run in free if run.state != run.start)
        return robots.workers_are_done() and any(self._try(run, None, effort) for run in away)

    def _pairs(
        self, free: list[RechargerRun]
    ) -> Iterator[tuple[int, int, RechargerRun, WorkerRun]]:
        """λ, the time until a charge could start, with the travel time to break ties."""
        for worker in self._robots.workers if free else ():
            until_stop = max(0, worker.time - self._now)
            if self._robots.awaits_charge(worker, self._now):
                for recharger in free:
                    travel = self._distances(worker, recharger.floor).item(recharger.state)
                    if travel < FAR:
                        yield max(travel, until_stop), travel, recharger, worker
            elif way := self._robots.way_ahead(worker, self._now):
                until_flat = until_stop + self._robots.range(worker, self._now)
                yield from ((until_flat, 0, run, worker) for run in free if run.cell in way)

    def _try(self, recharger: RechargerRun, worker: WorkerRun | None, effort: float) -> bool:
        """Serve the worker or make way for it; with None, return to the start."""
        if self._retry_at.get((recharger, worker), 0) > self._now:
            return False
        if worker is None:
            done = self._return(recharger, effort)
        elif self._robots.awaits_charge(worker, self._now):
            done = self._serve(recharger, worker, effort)
        else:
            done = self._make_way(recharger, worker.sweep())
        if not done:
            self._retry_at[recharger, worker] = self._now + _RETRY_AFTER
        return done

    def _serve(self, recharger: RechargerRun, worker: WorkerRun, effort: float) -> bool:
        penalties, starts = {}, []
        for state in recharger.stands(worker.cell):
            cell = recharger.floor.graph.cell(state)
            free = -1 if cell == recharger.cell else self._robots.timetable.free([cell])
            if free < 0:
                penalties[state] = _ON_A_LOOP * (cell in self._robots.loops)
                starts.append(for_good_from(free) + penalties[state])
        if not starts:
            return False
        distances = self._distances(worker, recharger.floor)
        goal = Goal(penalties.get, distances, due=max(worker.time, min(starts)))
        if not recharger.drive(goal, self._now, self._deadline, effort):
            return False
        self._robots.charge(worker, recharger)
        self._detours = 0
        return True

    def _return(self, recharger: RechargerRun, effort: float) -> bool:
        goal = Goal({recharger.start: 0}.get, recharger.floor.steps_to([recharger.start]))
        return recharger.drive(goal, self._now, self._deadline, effort)

    def _make_way(self, recharger: RechargerRun, needed: tuple[Cell, ...] = ()) -> bool:
        """Move off the loops if that is near; the less that helps, the more at random."""
        here = recharger.cell

        def penalty(state: int) -> int | None:
            cell = recharger.floor.graph.cell(state)
            if cell == here or cell in needed or not recharger.can_return_from(state):
                return None
            return 3 * _ON_A_LOOP * (cell in self._robots.loops) + self._rng.randint(0, spread)

        spread = 2 * self._detours
        self._detours += 1
        return recharger.drive(Goal(penalty), self._now, self._deadline, _EFFORT)

    def _break_standstill(self) -> None:
        self._retry_at.clear()
        if not self._act(math.inf):
            self._detours += not self._robots.rechargers
            for recharger in self._rng.sample(
                self._robots.rechargers, len(self._robots.rechargers)
            ):
                if self._make_way(recharger) and self._rng.random() < 0.5:
                    break

    def _distances(self, worker: WorkerRun, floor: Floor) -> Distances:
        known = self._tables.get((worker, floor))
        if known is None or known[0] != worker.cell:
            self._deadline.check()
            known = worker.cell, floor.steps_to(floor.stands(worker.cell))
            self._tables[worker, floor] = known
        return known[1]
