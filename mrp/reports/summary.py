"""A result in a few lines of text."""

from collections.abc import Iterator

from mrp.core.metrics import Metrics, plain_number
from mrp.core.problem import Problem
from mrp.reports.text import printable
from mrp.result import Result

_MOST_PLACES = 30
_MEANINGS = {
    "optimal": "no plan of this horizon and cycle is better",
    "feasible": "a valid plan, not proved to be the best",
    "infeasible": "no plan of this horizon and cycle exists",
    "unknown": "no plan found, and no proof that there is none",
    "unavailable": "the solver could not run",
    "error": "the solver failed",
}


def summary(result: Result) -> str:
    return "\n".join(f"{label:<11} {printable(text)}" for label, text in _rows(result))


def objective_name(problem: Problem) -> str:
    if problem.objective == "work":
        return "work"
    return "waits" if problem.weights is None else "cost"


def _rows(result: Result) -> Iterator[tuple[str, str]]:
    yield "status", f"{result.status}: {_MEANINGS[result.status]}"
    if result.reason:
        yield "reason", result.reason
    yield "horizon", f"{result.horizon}, cycle {result.problem.cycle}"
    if result.metrics is not None:
        yield from _figures(result, result.metrics)
    elif result.bound is not None:
        yield "bound", f"{objective_name(result.problem)} {plain_number(result.bound)}"
    solver = f" with {result.backend}" if result.backend else ""
    stopped = ", interrupted" if result.interrupted else ""
    yield "planner", f"{result.planner}{solver}, {result.seconds:.1f} s{stopped}"
    for note in result.notes:
        yield "note", note
    if result.problem.cycle == "free":
        yield from (("place", line) for line in _placement(result))


def _placement(result: Result) -> Iterator[str]:
    places = list((result.placement or {}).items())
    for name, place in places[:_MOST_PLACES]:
        state = ", ".join(f"{key} {value}" for key, value in place.items() if key != "cell")
        yield f"{name} on {place['cell']}: {state}"
    if len(places) > _MOST_PLACES:
        yield f"{len(places) - _MOST_PLACES} more robots: see --json, or the plan"


def _figures(result: Result, metrics: Metrics) -> Iterator[tuple[str, str]]:
    problem = result.problem
    bound = "" if result.bound is None else f" (bound {plain_number(result.bound)})"
    yield objective_name(problem), f"{plain_number(problem.value(metrics))}{bound}"
    yield (
        "work share",
        f"{metrics.work_share:.1%}: {metrics.work} moves, {metrics.recharges} charges, "
        f"{metrics.waits} waits; efficiency {metrics.efficiency:.1%}",
    )
    yield "travel", f"{plain_number(metrics.travel)}{' (least)' if result.travel_optimal else ''}"
