"""The second phase as a constraint model: who tops up whom, where and when.

It minimises the horizon and then the travel, by distances on an empty floor. Paths come afterwards.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from itertools import combinations, pairwise, product
from typing import NamedTuple

from mrp.encodings.objectives import travel_unit
from mrp.ir import BoolVar, Linear, Model, total, value_of
from mrp.planners.two_shot.stops import Place, Stop, Stops

Leg = tuple[Stop, Stop]


class Call(NamedTuple):
    """A stop with its place and time decided."""

    stop: Stop
    place: Place
    start: int

    @property
    def end(self) -> int:
        return self.start + self.stop.duration


class Tours:
    """`least_steps` holds the legs that turned out to take longer than on an empty floor."""

    def __init__(self, stops: Stops, least_steps: Mapping[Leg, int]) -> None:
        self.model = model = Model()
        self._stops, self._least_steps = stops, least_steps
        self._instance = stops.problem.instance
        self.steps = model.new_int(stops.problem.horizon, stops.latest, "steps")
        fixed = [stop for own in stops.fixed for stop in own]
        self._all = [*fixed, *stops.top_ups]
        self._start = {stop: self._new_start(stop) for stop in self._all}
        self._at = {stop: [model.new_bool() for _ in stop.places] for stop in self._all}
        self._by = {(s, c): model.new_bool() for s in self._all for c in _rechargers(s)}
        dearest = max(
            (p.cost for r in self._instance.rechargers for p in r.motion.primitives), default=0
        )
        most_travel = int(dearest / travel_unit(stops.problem)) * stops.latest
        self._odometer = {stop: model.new_int(0, most_travel) for stop in self._all}
        self._shares: dict[Stop, list[BoolVar]] = defaultdict(list)
        for stop in self._all:
            self._has_one_place(stop)
        for own in stops.fixed:
            for earlier, later in pairwise(own):
                overlap = later.kind != "end" and later.places[0].state == earlier.places[0].state
                self._follows(earlier, later, [], timed=not overlap)
        for a, b in (*combinations(stops.top_ups, 2), *product(fixed, stops.top_ups)):
            self._come_in_turn(a, b)
        for a, b in combinations(self._all, 2):
            self._keep_off_each_other(a, b)
        self._serve_within_ports()
        model.minimize(self.steps, "horizon")
        model.minimize(total(self._odometer[own[-1]] for own in stops.fixed), "travel")

    def calls(self, values: Sequence[int]) -> list[list[Call]]:
        """Each recharger's, in order of time."""
        tours: list[list[Call]] = [[] for _ in self._stops.fixed]
        for stop in self._all:
            chosen = [value_of(there, values) for there in self._at[stop]]
            place = stop.places[chosen.index(1)]
            tours[place.recharger].append(Call(stop, place, value_of(self._start[stop], values)))
        return [sorted(tour, key=lambda call: call.start) for tour in tours]

    def _new_start(self, stop: Stop) -> Linear:
        if stop.kind == "top-up":
            return self.model.new_int(0, self._stops.latest, f"w{stop.worker}_top_up")
        return self.steps if stop.kind == "end" else total([stop.places[0].earliest])

    def _end(self, stop: Stop) -> Linear:
        return self._start[stop] + stop.duration

    def _has_one_place(self, stop: Stop) -> None:
        self.model.add_exactly_one(self._at[stop])
        for c in _rechargers(stop):
            self.model.add(self._by[stop, c].equals(self._sum(stop, c, lambda _: 1)))
        earliest = (self._sum(stop, c, lambda place: place.earliest) for c in _rechargers(stop))
        self.model.add(self._start[stop] >= total(earliest))

    def _come_in_turn(self, a: Stop, top_up: Stop) -> None:
        """A recharger makes two stops one after the other, or with spare ports both at once."""
        common = sorted(_rechargers(a) & _rechargers(top_up))
        orders = {"start": [(a, top_up)], "end": [(top_up, a)]}.get(
            a.kind, [(a, top_up), (top_up, a)]
        )
        if not common:
            return
        options = [self.model.new_bool() for _ in orders]
        for (earlier, later), chosen in zip(orders, options, strict=True):
            self._follows(earlier, later, [chosen])
        for c in common:
            shared = self._share_a_place(a, top_up, c) if a.worker is not None else []
            self.model.add_clause([~self._by[a, c], ~self._by[top_up, c], *options, *shared])

    def _follows(self, a: Stop, b: Stop, when: list[BoolVar], timed: bool = True) -> None:
        gap, driven = self._start[b] - self._end(a), self._odometer[b] - self._odometer[a]
        if (a, b) in self._least_steps:
            self.model.add(gap >= self._least_steps[a, b], when)
        for here, there in zip(a.places, self._at[a], strict=True):
            if here.recharger in _rechargers(b):
                steps, travel = self._way(here, b)
                condition = [*when, there, self._by[b, here.recharger]]
                self.model.add(driven >= travel, condition)
                if timed:
                    self.model.add(gap >= steps, condition)

    def _way(self, here: Place, stop: Stop) -> tuple[Linear, Linear]:
        """The steps and the travel to the stop, if the same recharger makes it."""
        ways = self._stops.ways[here.recharger]

        def steps(place: Place) -> int:
            known = ways.steps(here.state, place.state)
            return self._stops.latest + 1 if known is None else known

        travel = self._sum(stop, here.recharger, lambda to: ways.travel(here.state, to.state))
        return self._sum(stop, here.recharger, steps), travel

    def _share_a_place(self, a: Stop, b: Stop, c: int) -> list[BoolVar]:
        if self._instance.rechargers[c].ports == 1:
            return []
        options = []
        for here, there in self._pairs(a, b, lambda p, q: p[:2] == q[:2] and p.recharger == c):
            options.append(self.model.new_bool())
            self.model.add(here + there >= 2, [options[-1]])
            self.model.add(self._odometer[a].equals(self._odometer[b]), [options[-1]])
        self._shares[a] += options
        self._shares[b] += options
        return options

    def _serve_within_ports(self) -> None:
        for stop, c in product(self._stops.top_ups, range(len(self._stops.fixed))):
            ports = self._instance.rechargers[c].ports
            if ports is not None and self._shares[stop] and c in _rechargers(stop):
                self.model.add(total(self._shares[stop]) <= ports - 1, [self._by[stop, c]])

    def _keep_off_each_other(self, a: Stop, b: Stop) -> None:
        """Two rechargers cannot use one cell within two steps: one leaves, then the other comes."""
        if self._instance.collisions == "ignore" or b.kind != "top-up":
            return
        meetings = self._pairs(a, b, lambda p, q: p.cell == q.cell and p.recharger != q.recharger)
        for meeting in meetings:
            first = self.model.new_bool()
            self.model.add(self._start[b] >= self._end(a) + 2, [*meeting, first])
            self.model.add(self._start[a] >= self._end(b) + 2, [*meeting, ~first])

    def _pairs(
        self, a: Stop, b: Stop, match: Callable[[Place, Place], bool]
    ) -> list[tuple[BoolVar, BoolVar]]:
        return [
            (here, there)
            for p, here in zip(a.places, self._at[a], strict=True)
            for q, there in zip(b.places, self._at[b], strict=True)
            if match(p, q)
        ]

    def _sum(self, stop: Stop, c: int, figure: Callable[[Place], int]) -> Linear:
        """The figure of the stop's place if recharger c makes it, and otherwise 0."""
        places = zip(stop.places, self._at[stop], strict=True)
        return total(figure(place) * there for place, there in places if place.recharger == c)


def _rechargers(stop: Stop) -> set[int]:
    return {place.recharger for place in stop.places}
