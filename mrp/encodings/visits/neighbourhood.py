"""A visit model in which a few workers are planned anew, and the others only retimed."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace
from itertools import combinations, pairwise

from mrp.core.plan import Plan
from mrp.core.problem import Problem
from mrp.deadline import Deadline
from mrp.encodings.schedule import Schedule, Site, Visit, schedule_of
from mrp.encodings.visits.encoding import Visits
from mrp.encodings.visits.itinerary import Itinerary, Stop
from mrp.encodings.visits.layout import Area, Layout


def neighbourhood(
    problem: Problem,
    sketch: Layout,
    plan: Plan,
    freed: Collection[int],
    deadline: Deadline,
    open_ends: bool = False,
) -> Visits:
    """`plan` must have its paths, as the validator's replay does."""
    schedule = schedule_of(problem, plan)
    own = [[v for v in schedule.visits if v.worker == w] for w in range(len(schedule.moves))]
    counts = tuple(
        max(len(visits), sketch.visits[w] if w in freed else 1) for w, visits in enumerate(own)
    )
    stands = _stands(problem, plan, schedule)
    areas = {
        site: tuple(dict.fromkeys((*offered, *stands[site])))
        if site.worker in freed or site.loop_index == 0 or stands[site]
        else ()
        for site, offered in sketch.areas.items()
    }
    model = Visits(problem, replace(sketch, visits=counts, areas=areas), deadline, open_ends)
    kept: dict[Visit, Stop] = {}
    for w, itinerary in enumerate(model.itineraries):
        if w not in freed:
            _keep_visits(itinerary, schedule, w, own[w])
            kept.update(zip(own[w], itinerary.stops, strict=False))
    _keep_order(model, kept)
    return model


def _stands(problem: Problem, plan: Plan, schedule: Schedule) -> dict[Site, list[Area]]:
    """Where the plan's rechargers stand to serve each site."""
    stands: dict[Site, list[Area]] = defaultdict(list)
    for visit in schedule.visits:
        path = plan.rechargers[problem.instance.rechargers[visit.recharger].name].path
        assert path is not None
        stands[schedule.site(problem, visit)].append((path[visit.start],))
    return stands


def _keep_visits(itinerary: Itinerary, schedule: Schedule, w: int, visits: list[Visit]) -> None:
    model, stops = itinerary.model, list(zip(visits, itinerary.stops, strict=False))
    model.add(itinerary.moves.equals(schedule.moves[w]))
    for visit, stop in stops:
        site = schedule.site(itinerary.problem, visit)
        model.add_clause([stop.used])
        model.add_clause(at for at, s in zip(stop.at, itinerary.sites, strict=True) if s == site)
    for (visit, stop), (later, later_stop) in pairwise(stops):
        moves = later_stop.leaving.progress - stop.leaving.progress
        model.add(moves.equals(later.progress - visit.progress))


def _keep_order(model: Visits, kept: dict[Visit, Stop]) -> None:
    """Visits of one recharger stay with one recharger, in their order."""
    crews = {c: tours for tours in model.tours for c in tours.crew}
    for a, b in combinations(sorted(kept, key=lambda visit: visit.start), 2):
        if a.recharger == b.recharger and a.steps.stop <= b.start:
            model.model.add_clause([crews[a.recharger].before[kept[a], kept[b]]])
