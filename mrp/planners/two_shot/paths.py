"""The rechargers' paths through their calls, round workers whose actions are fixed."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from mrp.core.grid import Cell
from mrp.core.plan import RechargerPlan
from mrp.core.problem import Problem
from mrp.deadline import Deadline
from mrp.encodings.sweeps import charging_cells
from mrp.planners.routing.recharger_route import RechargerRoute
from mrp.planners.routing.traffic import Prices, Traffic
from mrp.planners.two_shot.handover import Handover
from mrp.planners.two_shot.stops import worker_sweeps
from mrp.planners.two_shot.tours import Call

_CLASH_PRICES = (0.3, 1.0, 3.0, *[10.0] * 7)
_WORKER_PRICE = 1e3
_PROHIBITIVE = 1e6


class Paths:
    """Rechargers take turns to find their cheapest path, while the price of a clash rises."""

    def __init__(
        self, problem: Problem, handover: Handover, tours: Sequence[list[Call]], deadline: Deadline
    ) -> None:
        self._problem, self._tours = problem, tours
        self._traffic = Traffic(problem.instance.grid, problem.steps)
        self._workers = _worker_prices(problem, handover)
        self._routes = [self._route(c, deadline) for c in range(len(tours))]

    @property
    def plans(self) -> list[RechargerPlan]:
        return [route.path for route in self._routes]

    def blocked_legs(self) -> list[tuple[Call, Call]] | None:
        """Search the paths. None if they are found; otherwise the legs that need more time."""
        ignore = self._problem.instance.collisions == "ignore"
        clashes: dict[int, list[int]] = {}
        for price in _CLASH_PRICES:
            for c, route in enumerate(self._routes):
                self._traffic.remove(c)
                swept = route.search(self._workers + self._traffic.prices(0 if ignore else price))
                if swept is None:
                    return list(pairwise(self._tours[c]))
                if (hits := swept[1][self._workers[swept] > 0]).size:
                    return self._legs_around(c, hits.tolist())
                self._traffic.add(c, swept)
            clashes = {c: self._traffic.clashes(c) for c in range(len(self._routes))}
            if ignore or not any(clashes.values()):
                if not ignore and len(self._routes) > 1:
                    self._straighten()
                return None
            self._traffic.remember_clashes(price / 2)
        return [leg for c, steps in clashes.items() for leg in self._legs_around(c, steps)]

    def _route(self, c: int, deadline: Deadline) -> RechargerRoute:
        """The model's cell for a top-up is one that may do; the path can take any other."""
        instance, tour = self._problem.instance, self._tours[c]
        stands: dict[int, set[Cell]] = {}
        for call in tour:
            cells = {call.place.cell}
            if call.stop.kind == "top-up" and call.stop.worker is not None:
                home = instance.workers[call.stop.worker].loop[0]
                cells = set(charging_cells(home, instance.collisions))
            for step in range(call.start, call.end):
                stands[step] = stands.get(step, cells) & cells
        own = replace(self._problem, instance=replace(instance, starts=(tour[0].place.cell,)))
        return RechargerRoute(own, instance.rechargers[c].motion, stands, False, deadline)

    def _straighten(self) -> None:
        self._traffic.forget_clashes()
        for c, route in enumerate(self._routes):
            self._traffic.remove(c)
            self._traffic.add(c, route.shorten(self._workers + self._traffic.prices(_PROHIBITIVE)))

    def _legs_around(self, c: int, steps: list[int]) -> list[tuple[Call, Call]]:
        """The legs in which, or at an end of which, the first of the steps lies."""
        legs = pairwise(self._tours[c])
        return [(a, b) for a, b in legs if steps and a.start <= min(steps) < b.end]


def _worker_prices(problem: Problem, handover: Handover) -> Prices:
    instance = problem.instance
    grid = instance.grid
    prices = np.zeros((grid.height, grid.width, problem.steps), np.float32)
    if instance.collisions != "ignore":
        for worker, sweeps in zip(instance.workers, worker_sweeps(problem, handover), strict=True):
            x, y = worker.loop[0]
            prices[y, x, len(sweeps) :] = _WORKER_PRICE
            for step, cells in enumerate(sweeps):
                for x, y in cells:
                    prices[y, x, step] = _WORKER_PRICE
    return prices.reshape(-1, problem.steps)
