"""How many visits a visit model has, and how finely it tells places apart."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from mrp.core.grid import Cell
from mrp.core.problem import Problem
from mrp.encodings.battery import Battery, model_battery, most_laps
from mrp.encodings.schedule import Site
from mrp.encodings.sweeps import charging_cells

Area = tuple[Cell, ...]
"""A recharger that stands in an area is on one of its cells; the model does not say which."""

_MOST_START_AREAS = 32


@dataclass(frozen=True)
class Layout:
    """`visits[w]` is how many worker w may have; `areas[site]` is where a recharger may stand.

    A `sketch` is a restricted model, which proves nothing. Only a sketch has `margins`: steps
    added to every way to and from a site.
    """

    visits: tuple[int, ...]
    areas: Mapping[Site, tuple[Area, ...]]
    starts: tuple[Area, ...]
    sketch: bool = False
    margins: Mapping[Site, int] = field(default_factory=dict)

    def with_cells(self, sites: Iterable[Site]) -> Layout:
        """Tell apart the cells round `sites`, and the start cells if they are few."""
        areas = {**self.areas, **{site: _split(self.areas[site]) for site in sites}}
        few_starts = sum(map(len, self.starts)) <= _MOST_START_AREAS
        return replace(self, areas=areas, starts=_split(self.starts) if few_starts else self.starts)

    def with_margins(self, sites: Iterable[Site]) -> Layout:
        """Leave one more step for the ways to and from `sites`."""
        wider = {site: self.margins.get(site, 0) + 1 for site in sites}
        return replace(self, sketch=True, margins={**self.margins, **wider})


def _split(areas: tuple[Area, ...]) -> tuple[Area, ...]:
    return tuple((cell,) for area in areas for cell in area) or areas


def relaxed_layout(problem: Problem, least_work: int = 0, open_ends: bool = False) -> Layout:
    """Admits a schedule as good as any plan that does at least `least_work`."""
    instance = problem.instance
    areas = {
        Site(w, index): (
            tuple(filter(instance.grid.is_free, charging_cells(cell, instance.collisions))),
        )
        for w, worker in enumerate(instance.workers)
        for index, cell in enumerate(worker.loop)
    }
    starts = instance.grid.free_cells() if instance.starts is None else instance.starts
    return Layout(_enough_visits(problem, least_work, open_ends), areas, (tuple(starts),))


def _enough_visits(problem: Problem, least_work: int, open_ends: bool) -> tuple[int, ...]:
    batteries = [model_battery(problem, worker) for worker in problem.instance.workers]
    laps = [most_laps(problem, battery, open_ends) for battery in batteries]
    slack = sum(n * len(b.costs) for n, b in zip(laps, batteries, strict=True)) - least_work
    counts = []
    for most, battery in zip(laps, batteries, strict=True):
        fewest = max(1, most - slack // len(battery.costs))
        needs = (_most_visits(problem, battery, n) for n in range(fewest, most + 1))
        counts.append(max(1, max(needs, default=1)))
    return tuple(counts)


def _most_visits(problem: Problem, battery: Battery, laps: int) -> int:
    """How many visits a worker that drives `laps` can need.

    Each takes a step in which the worker does not move, and a lone recharger's visits are a step
    apart. For `work`, take a plan in which no charging step can be dropped, at the full rate. Two
    successive ones give more than the rate together, or the later could do the job of both; and
    all together give no more than the laps take.
    """
    most = problem.steps - laps * len(battery.costs)
    if len(problem.instance.rechargers) == 1:
        most = min(most, (problem.steps + 1) // 2)
    if problem.objective == "work":
        most = min(most, 2 * (laps * battery.lap_cost // (battery.rate + 1)) + 1)
    return most
