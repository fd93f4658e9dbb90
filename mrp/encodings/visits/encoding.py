"""The visit model as a whole, and the schedule in one of its solutions."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

from mrp.core.plan import Plan
from mrp.core.problem import Problem
from mrp.deadline import Deadline
from mrp.encodings.objectives import Measure, first_objective, travel_unit
from mrp.encodings.schedule import Schedule, Visit, schedule_of
from mrp.encodings.size import check_size
from mrp.encodings.visits.itinerary import Itinerary
from mrp.encodings.visits.layout import Layout
from mrp.encodings.visits.tours import Tours
from mrp.encodings.visits.travel import Odometers
from mrp.ir import Model, total, value_of

_TERMS_PER_PAIR = 30


def visits_terms(problem: Problem, layout: Layout) -> int:
    """About how large the model is, without building it."""
    rechargers = problem.instance.rechargers
    places = sum(layout.visits[site.worker] * len(areas) for site, areas in layout.areas.items())
    pairs = sum(layout.visits) ** 2 // 2
    return len(_crews(problem)) * places**2 + pairs * len(rechargers) * _TERMS_PER_PAIR


def _crews(problem: Problem) -> list[list[int]]:
    crews = defaultdict(list)
    for c, recharger in enumerate(problem.instance.rechargers):
        crews[recharger.motion, recharger.ports].append(c)
    return list(crews.values())


class Visits:
    """A relaxation unless `layout` is a sketch: it leaves out collisions and the paths themselves.

    With `open_ends`, for a `home` cycle, workers end with any energy and rechargers anywhere.
    """

    def __init__(
        self, problem: Problem, layout: Layout, deadline: Deadline, open_ends: bool = False
    ):
        if open_ends and problem.cycle != "home":
            raise ValueError("only a home cycle can have open ends")
        check_size("visits", visits_terms(problem, layout))
        self.problem = problem
        self.model = model = Model()
        self.itineraries = [
            Itinerary(model, problem, layout, w, open_ends) for w in range(len(layout.visits))
        ]
        self.tours = [
            Tours(model, problem, layout, self.itineraries, crew, open_ends, deadline)
            for crew in _crews(problem)
        ]
        with model.group("symmetry"):
            self._a_free_cycle_begins_with_a_visit()
        work = total(itinerary.moves for itinerary in self.itineraries)
        charging = total(itinerary.charging for itinerary in self.itineraries)
        travel = Measure(total(())) if problem.weights is None else self.travel
        waits = len(problem.instance.workers) * problem.steps - work - charging
        self.first = first_objective(problem, work, waits, travel)

    @cached_property
    def travel(self) -> Measure:
        """Its rules double the model, so they are added when it is first asked for."""
        with self.model.group("travel"):
            return Measure(
                total(Odometers(tours).total for tours in self.tours), travel_unit(self.problem)
            )

    def _a_free_cycle_begins_with_a_visit(self) -> None:
        """If rechargers may start in any state, a plan may begin at any of its steps."""
        instance = self.problem.instance
        always_at_rest = all(r.motion.modes == r.motion.rest for r in instance.rechargers)
        if self.problem.cycle == "free" and instance.starts is None and always_at_rest:
            for itinerary in self.itineraries[:1]:
                self.model.add(itinerary.stops[0].start.equals(0))

    def schedule(self, values: Sequence[int]) -> Schedule:
        """The cells are left open, so that routing may choose among all of them."""
        visits, moves, start_indices = [], [], []
        for itinerary in self.itineraries:
            origin = self._origin(itinerary, values)
            moves.append(value_of(itinerary.moves, values))
            start_indices.append(origin % itinerary.length)
            for stop in itinerary.stops:
                progress = value_of(stop.leaving.progress, values) - origin
                times = value_of(stop.start, values), value_of(stop.duration, values)
                chargers = (c for c, by in enumerate(stop.by) if value_of(by, values))
                visits += [Visit(stop.worker, c, progress, *times) for c in chargers]
        is_free = self.problem.cycle == "free"
        return Schedule(tuple(visits), tuple(moves), tuple(start_indices) if is_free else None)

    def _origin(self, itinerary: Itinerary, values: Sequence[int]) -> int:
        """The progress in state 0. In a `free` cycle the worker drives on after its last visit."""
        if self.problem.cycle == "home":
            return 0
        first, last = itinerary.stops[0], itinerary.stops[-1]
        left_off = value_of(last.leaving.progress - itinerary.moves, values)
        time_left = self.problem.steps - value_of(last.end, values)
        return min(left_off + time_left, value_of(first.leaving.progress, values))

    def hint(self, plan: Plan) -> None:
        """Suggest the visits of `plan` to the solver, as far as there are stops for them."""
        schedule = schedule_of(self.problem, plan)
        for w, itinerary in enumerate(self.itineraries):
            self.model.hint(itinerary.laps, schedule.moves[w] // itinerary.length)
            visits = [visit for visit in schedule.visits if visit.worker == w]
            for stop, visit in zip(itinerary.stops[::-1], visits[::-1], strict=False):
                self.model.hint(stop.start, visit.start)
                self.model.hint(stop.by[visit.recharger], 1)
