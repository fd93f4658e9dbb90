"""Robots take turns to find their cheapest way, while the price of a clash rises.

At first a clash is nearly free, so rechargers take their shortest paths and workers wait around
them. Cells that stay contested grow dearer until one of the robots gives way.
"""

import random
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from mrp.core.grid import Cell
from mrp.core.plan import Plan, Recharge
from mrp.core.problem import Problem
from mrp.deadline import Deadline, TimeUp
from mrp.encodings.schedule import Schedule, Site, Visit
from mrp.encodings.sweeps import charging_cells
from mrp.encodings.timeline import assemble_plan, charge_worker
from mrp.planners.routing.recharger_route import RechargerRoute
from mrp.planners.routing.traffic import Traffic
from mrp.planners.routing.worker_route import WorkerRoute

_CLASH_PRICES = (0.01, 0.1, 0.3, 0.6, 1.0, 2.0, 4.0, *[8.0] * 13)
_PROHIBITIVE = 1e6


@dataclass(frozen=True)
class Blocked:
    """No plan was found, which proves nothing. `sites` are of the visits around the trouble."""

    sites: frozenset[Site]


def route(
    problem: Problem,
    schedule: Schedule,
    deadline: Deadline,
    seed: int = 0,
    *,
    open_ends: bool = False,
) -> Plan | None:
    """A plan that keeps the schedule, or None if none is found in time.

    With `open_ends`, workers may end with any energy and rechargers anywhere.
    """
    try:
        routed = route_or_blame(problem, schedule, deadline, seed, open_ends=open_ends)
    except TimeUp:
        return None
    return routed if isinstance(routed, Plan) else None


def route_or_blame(
    problem: Problem,
    schedule: Schedule,
    deadline: Deadline,
    seed: int = 0,
    *,
    open_ends: bool = False,
) -> Plan | Blocked:
    """Like `route`, but says where it failed, and raises `TimeUp`."""
    return _Negotiation(problem, schedule, deadline, seed, open_ends).run()


class _Negotiation:
    """Robots are numbered with the workers first."""

    def __init__(
        self, problem: Problem, schedule: Schedule, deadline: Deadline, seed: int, open_ends: bool
    ) -> None:
        self.problem, self.instance, self.schedule = problem, problem.instance, schedule
        self.deadline, self.open_ends = deadline, open_ends
        self.random = random.Random(seed)
        self.traffic = Traffic(self.instance.grid, problem.steps)
        self.workers: list[WorkerRoute] = []
        self.rechargers: list[RechargerRoute] = []

    def run(self) -> Plan | Blocked:
        charges = []
        for w in range(len(self.instance.workers)):
            needed = self._needed_charges(w)
            if needed is None:
                return self._blame(self._visits_of(w))
            charges += needed
            self.workers.append(self._worker_route(w, needed))
        for c, recharger in enumerate(self.instance.rechargers):
            appointments = self._appointments(
                [v for v in charges if v.recharger == c], recharger.ports
            )
            self.rechargers.append(
                RechargerRoute(
                    self.problem, recharger.motion, appointments, self.open_ends, self.deadline
                )
            )
        blocked = self._negotiate()
        if blocked is not None:
            return blocked
        timelines, paths = [w.timeline for w in self.workers], [r.path for r in self.rechargers]
        plan = assemble_plan(self.problem, timelines, paths, self.open_ends)
        return plan or self._blame(self.schedule.visits)

    def _worker_route(self, w: int, visits: Sequence[Visit]) -> WorkerRoute:
        worker, moves = self.instance.workers[w], self.schedule.moves[w]
        return WorkerRoute(self.problem, worker, self.schedule.start_index(w), moves, visits)

    def _needed_charges(self, w: int) -> list[Visit] | None:
        """The worker's visits as single steps, less those with nothing to charge."""
        visits = self._visits_of(w)
        alone = self._worker_route(w, visits)
        if alone.search(self.traffic.prices(0)) is None:
            return None
        own = charge_worker(self.problem, self.instance.workers[w], alone.timeline, self.open_ends)
        if own is None:
            return None
        steps = {t: replace(visit, start=t, duration=1) for visit in visits for t in visit.steps}
        return [visit for t, visit in steps.items() if isinstance(own.actions[t], Recharge)]

    def _appointments(self, charges: Iterable[Visit], ports: int | None) -> dict[int, set[Cell]]:
        """For each step, the cells that serve all its charges: none if there are too few ports."""
        wanted = defaultdict(list)
        for charge in charges:
            loop = self.instance.workers[charge.worker].loop
            cell = loop[self.schedule.site(self.problem, charge).loop_index]
            around = set(charging_cells(cell, self.instance.collisions))
            wanted[charge.start].append(around if charge.cell is None else around & {charge.cell})
        return {
            t: set.intersection(*cells) if ports is None or len(cells) <= ports else set()
            for t, cells in wanted.items()
        }

    def _negotiate(self) -> Blocked | None:
        everyone = range(len(self.workers) + len(self.rechargers))
        may_clash = self.instance.collisions == "ignore"
        for robot in everyone:
            if not self._reroute(robot, 0 if may_clash else _CLASH_PRICES[0]):
                return self._blame(self._visits_of(robot))
        if may_clash or not self._clashing(everyone):
            return None
        for price in _CLASH_PRICES:
            order = self._clashing(everyone)
            if price > _CLASH_PRICES[1]:
                self.random.shuffle(order)
            for robot in order:
                if self.traffic.clashes(robot):
                    self._reroute(robot, price)
            if not self._clashing(everyone):
                self._straighten()
                return None
            self.traffic.remember_clashes(price / 2)
        return self._blame(
            v for robot in self._clashing(everyone) for v in self._around_clash(robot)
        )

    def _clashing(self, robots: Iterable[int]) -> list[int]:
        return [robot for robot in robots if self.traffic.clashes(robot)]

    def _reroute(self, robot: int, clash_price: float) -> bool:
        self.deadline.check()
        self.traffic.remove(robot)
        routes: list[WorkerRoute | RechargerRoute] = [*self.workers, *self.rechargers]
        swept = routes[robot].search(self.traffic.prices(clash_price))
        if swept is not None:
            self.traffic.add(robot, swept)
        return swept is not None

    def _straighten(self) -> None:
        """Drop the detours round clashes that are gone."""
        self.traffic.forget_clashes()
        for c, recharger in enumerate(self.rechargers):
            robot = len(self.workers) + c
            self.traffic.remove(robot)
            self.traffic.add(robot, recharger.shorten(self.traffic.prices(_PROHIBITIVE)))

    def _blame(self, visits: Iterable[Visit]) -> Blocked:
        return Blocked(frozenset(self.schedule.site(self.problem, visit) for visit in visits))

    def _visits_of(self, robot: int) -> list[Visit]:
        c = robot - len(self.instance.workers)
        own = (v for v in self.schedule.visits if v.worker == robot or v.recharger == c)
        return sorted(own, key=lambda visit: visit.start)

    def _around_clash(self, robot: int) -> list[Visit]:
        """The robot's visits before and after its first clash, round the cycle."""
        visits, step = self._visits_of(robot), self.traffic.clashes(robot)[0]
        after = sum(visit.start <= step for visit in visits)
        return [visits[after - 1], visits[after % len(visits)]] if visits else []
