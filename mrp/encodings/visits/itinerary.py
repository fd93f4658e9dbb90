"""One worker's visits, and the time and energy that it needs between them."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from mrp.core.problem import Problem
from mrp.encodings.battery import least_amount, model_battery, most_laps
from mrp.encodings.schedule import Site
from mrp.encodings.sweeps import move_sweep
from mrp.encodings.visits.layout import Layout
from mrp.ir import BoolVar, IntVar, Linear, Model, total


class Moment(NamedTuple):
    """A worker's time, the moves and their energy counted from index 0, and what is left."""

    time: Linear
    progress: Linear
    spent: Linear
    energy: Linear


@dataclass(frozen=True, eq=False)
class Stop:
    """A visit, if `used`, with a variable `at` each place and `by` each recharger."""

    worker: int
    used: BoolVar
    by: list[BoolVar]
    at: list[BoolVar]
    lap: IntVar
    start: IntVar
    duration: IntVar
    leaving: Moment

    @property
    def end(self) -> Linear:
        return self.leaving.time

    def looked_up(self, row: Sequence[int]) -> Linear:
        """The entry for the stop's place. The least is a constant, which solvers see at once."""
        least = min(row)
        extras = ((x - least) * there for x, there in zip(row, self.at, strict=True) if x > least)
        return total(extras) + least


class Itinerary:
    """Stops in order of time. A place is a site with one of its areas."""

    def __init__(self, model: Model, problem: Problem, layout: Layout, w: int, open_ends: bool):
        self.model, self.problem, self.open_ends = model, problem, open_ends
        self.battery = battery = model_battery(problem, problem.instance.workers[w])
        self.length = len(battery.costs)
        sites = [Site(w, index) for index in range(self.length)]
        self.sites = [site for site in sites for _ in layout.areas[site]]
        self.areas = [area for site in sites for area in layout.areas[site]]
        self._most_laps = max(1, most_laps(problem, battery, open_ends))
        self.laps = model.new_int(1, self._most_laps, f"w{w}_laps")
        self.moves = self.length * self.laps
        self.stops = [self._new_stop(w, f"w{w}_v{k}") for k in range(layout.visits[w])]
        self.charging = total(stop.duration for stop in self.stops)
        departures = [self._setting_out(), *(stop.leaving for stop in self.stops)]
        for departure, stop in zip(departures, self.stops, strict=False):
            with model.group("motion"):
                self._has_time_to_drive(departure, stop.start, stop.leaving.progress)
            with model.group("energy"):
                self._charges_within_the_rate(
                    stop, self._energy_on_arrival(departure, stop.leaving.spent)
                )
        if problem.instance.collisions == "swept":
            with model.group("collision"):
                self._waits_for_a_recharger_in_its_way(w, layout)
        with model.group("closure"):
            self._cycle_closes()
        with model.group("symmetry"):
            for stop, later in pairwise(self.stops):
                self._unused_stops_come_first(stop, later)
                self._visits_are_whole(stop, later)

    def _new_stop(self, w: int, name: str) -> Stop:
        model, battery, steps = self.model, self.battery, self.problem.steps
        used = model.new_bool(f"{name}_used")
        count = len(self.problem.instance.rechargers)
        by = [used] if count == 1 else [model.new_bool(f"{name}_by{c}") for c in range(count)]
        at = [model.new_bool(f"{name}_at{place}") for place in range(len(self.sites))]
        lap = model.new_int(0, self._most_laps, f"{name}_lap")
        start = model.new_int(0, steps, f"{name}_start")
        # For `work`, no step is of use after those that fill an empty battery.
        longest = (
            -(-battery.capacity // battery.rate) if self.problem.objective == "work" else steps
        )
        duration = model.new_int(0, min(longest, steps), f"{name}_duration")
        progress = model.new_int(0, (self._most_laps + 1) * self.length, f"{name}_progress")
        spent = model.new_int(0, (self._most_laps + 1) * battery.lap_cost, f"{name}_spent")
        energy = model.new_int(0, battery.capacity, f"{name}_energy")
        indices = [(site.loop_index, there) for site, there in zip(self.sites, at, strict=True)]
        with model.group("visit"):
            model.add_exactly_one(at)
            if count != 1:
                model.add_exactly_one([~used, *by])
            model.add(duration >= used)
            model.add(duration <= min(longest, steps) * used)
            model.add(progress.equals(self.length * lap + total(i * there for i, there in indices)))
            in_lap = total(battery.spent(i) * there for i, there in indices)
            model.add(spent.equals(battery.lap_cost * lap + in_lap))
        leaving = Moment(start + duration, progress, spent, energy)
        return Stop(w, used, by, at, lap, start, duration, leaving)

    def _setting_out(self) -> Moment:
        """Full at home; or, in a `free` cycle, leaving the last stop of the cycle before."""
        if self.problem.cycle == "home":
            return Moment(total(()), total(()), total(()), total([self.battery.capacity]))
        time, progress, spent, energy = self.stops[-1].leaving
        all_spent = self.battery.lap_cost * self.laps
        return Moment(time - self.problem.steps, progress - self.moves, spent - all_spent, energy)

    def _has_time_to_drive(self, departure: Moment, time: Linear, progress: Linear) -> None:
        self.model.add(progress >= departure.progress)
        self.model.add(time - departure.time >= progress - departure.progress)

    def _energy_on_arrival(self, departure: Moment, spent: Linear) -> Linear:
        energy = departure.energy - (spent - departure.spent)
        self.model.add(energy >= 0)
        return energy

    def _waits_for_a_recharger_in_its_way(self, w: int, layout: Layout) -> None:
        """A recharger sweeps its cell in the steps before and after a visit too.

        If that cell lies in the move that ends or begins there, the worker loses a step.
        """
        worker = self.problem.instance.workers[w]

        def pauses(offset: int) -> list[int]:
            return [
                (set(area) <= set(move_sweep(worker, (site.loop_index + offset) % self.length)))
                + layout.margins.get(site, 0) // 2
                for site, area in zip(self.sites, self.areas, strict=True)
            ]

        before, after = pauses(-1), pauses(0)
        if not any(before + after):
            return
        coming = [stop.looked_up(before) for stop in self.stops]
        going = [stop.looked_up(after) for stop in self.stops]
        idle = [going[k - 1] + coming[k] for k in range(len(self.stops))]
        departures = [self._setting_out(), *(stop.leaving for stop in self.stops)]
        arrivals: list[tuple[Linear, Linear]] = [
            (stop.start, stop.leaving.progress) for stop in self.stops
        ]
        if self.problem.cycle == "home":
            idle = [coming[0], *idle[1:], going[-1]]
            arrivals.append((total([self.problem.steps]), self.moves))
        for departure, (time, progress), steps in zip(departures, arrivals, idle, strict=False):
            moves, drives = progress - departure.progress, self.model.new_bool()
            self.model.add(moves <= 0, [~drives])
            self.model.add(time - departure.time >= moves + steps, [drives, self.stops[-1].used])

    def _charges_within_the_rate(self, stop: Stop, arriving: Linear) -> None:
        amount, rate = stop.leaving.energy - arriving, self.battery.rate
        self.model.add(amount <= rate * stop.duration)
        self.model.add(amount >= least_amount(self.problem) * stop.duration)
        if self.problem.objective == "work":  # a step that the others could make up for is a wait
            self.model.add(amount >= rate * (stop.duration - 1) + 1)

    def _cycle_closes(self) -> None:
        model, first, last = self.model, self.stops[0], self.stops[-1]
        if self.problem.cycle == "free":
            model.add(first.lap.equals(0))
            model.add(last.end <= self.problem.steps)
            return
        model.add(first.leaving.progress >= 1)  # the first action is a move
        self._has_time_to_drive(last.leaving, total([self.problem.steps]), self.moves)
        energy = self._energy_on_arrival(last.leaving, self.battery.lap_cost * self.laps)
        if not self.open_ends:
            model.add(energy.equals(self.battery.capacity))
        if not self.open_ends and self.battery.costs[-1]:  # so the last visit is at home
            model.add_clause([last.used])
            model.add(last.leaving.progress.equals(self.moves))

    def _unused_stops_come_first(self, stop: Stop, later: Stop) -> None:
        """They take no time, and lie where the first visit does."""
        self.model.add_clause([~stop.used, later.used])
        self.model.add(stop.start >= later.start, when=[~stop.used])
        if len(self.sites) > len(set(self.sites)):
            for here, there in zip(stop.at, later.at, strict=True):
                self.model.add_clause([stop.used, ~there, here])

    def _visits_are_whole(self, stop: Stop, later: Stop) -> None:
        """Two visits by one recharger with no step between them would be one."""
        for by, later_by in zip(stop.by, later.by, strict=True):
            self.model.add(later.start >= stop.end + 1, when=[by, later_by])
