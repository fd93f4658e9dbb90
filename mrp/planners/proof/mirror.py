"""To and from the compiled search, in which time runs backwards."""

from dataclasses import replace

import _mrp_proof as native

from mrp.core.problem import Problem
from mrp.deadline import Deadline
from mrp.encodings.battery import scaled_battery
from mrp.encodings.schedule import Schedule, Visit
from mrp.planners.proof.origins import origins_of
from mrp.planners.proof.posts import posts_of, spot_at, spots_of


class Mirror:
    def __init__(self, problem: Problem, deadline: Deadline) -> None:
        self._problem = problem
        instance = problem.instance
        # Two ports count as unlimited, which only relaxes the problem.
        kinds = [
            replace(r, name="", ports=1 if r.ports == 1 else None) for r in instance.rechargers
        ]
        distinct = list(dict.fromkeys(kinds))
        self._kind_of = [distinct.index(kind) for kind in kinds]
        self._posts = [posts_of(instance, kind, problem.horizon, deadline) for kind in distinct]

    def space(self, fineness: int) -> native.Space:
        problem, kinds = self._problem, []
        for posts in self._posts:
            origins = origins_of(problem.instance, posts, problem.horizon, fineness)
            enter, leave = origins.steps_to, origins.steps_from
            kinds.append(
                native.Kind(posts.first, posts.gaps.T, enter, leave, origins.at_last_charge)
            )
        paces_differ = problem.instance.collisions == "swept"
        return native.Space(problem.steps, self._workers(), kinds, self._kind_of, paces_differ)

    def schedule(self, found: native.Schedule) -> Schedule:
        """A charge at or past the end of the mirrored laps would come before the first move."""
        moves, visits = found.moves, list[Visit]()
        for charge in sorted(found.charges, key=lambda charge: (charge.worker, -charge.step)):
            progress = moves[charge.worker] - charge.progress
            if progress <= 0:
                continue
            start = self._problem.steps - 1 - charge.step
            visit = Visit(charge.worker, charge.recharger, progress, start, 1)
            if visits and _continues(visits[-1], visit):
                visits[-1] = replace(visits[-1], duration=visits[-1].duration + 1)
            else:
                visits.append(visit)
        return Schedule(tuple(visits), tuple(moves))

    def _workers(self) -> list[native.Worker]:
        instance = self._problem.instance
        numbers = {spot: number for number, spot in enumerate(spots_of(instance))}
        workers = []
        for w, worker in enumerate(instance.workers):
            battery = scaled_battery(worker, instance.charge_rate)
            spots = [numbers[spot_at(w, worker, -index)] for index in range(len(worker.loop))]
            costs = list(reversed(battery.costs))
            workers.append(native.Worker(battery.capacity, battery.rate, costs, spots))
        return workers


def _continues(earlier: Visit, visit: Visit) -> bool:
    return visit == replace(earlier, start=earlier.start + earlier.duration, duration=1)
