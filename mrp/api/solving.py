"""`mrp.solve`."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import get_args

import mrp
from mrp.api import options
from mrp.api.validating import InstanceSource, PlanSource, as_instance
from mrp.api.warm_start import checked_warm_start
from mrp.backends import registry
from mrp.core.metrics import plain_number
from mrp.core.plan import Cycle, Plan
from mrp.core.problem import Objective, Problem
from mrp.deadline import Deadline
from mrp.encodings.names import ENCODINGS
from mrp.errors import InputError
from mrp.formats import limits
from mrp.planners.horizon_search import best_over_horizons, usual_horizons
from mrp.planners.record import Progress, Record
from mrp.planners.supervisor import LENGTHENING, PLANNERS, Supervisor
from mrp.result import Result


def solve(
    instance: InstanceSource,
    *,
    horizon: options.HorizonOption | None = None,
    cycle: str | None = None,
    objective: str = "work",
    weights: options.WeightsOption | None = None,
    planner: str = "auto",
    backend: str = "cpsat",
    encoding: str | None = None,
    time_limit: float | None = 60,
    threads: int | None = None,
    seed: int = 0,
    warm_start: PlanSource | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> Result:
    """Plan for `instance` as `mrp solve` does.

    Ctrl-C ends the search and returns the best plan so far, with `interrupted` set.
    `on_progress` is called, from another thread, with each better plan or bound.
    """
    deadline = Deadline(options.time_limit(time_limit))
    history: list[Progress] = []

    def report(progress: Progress) -> None:
        history.append(replace(progress, seconds=deadline.elapsed))
        if on_progress is not None:
            on_progress(history[-1])

    registry.check_name(backend)
    supervisor = Supervisor(
        options.choice("planner", planner, PLANNERS),
        backend,
        None if encoding is None else options.choice("encoding", encoding, ENCODINGS),
        options.threads(threads),
        options.seed(seed),
        deadline,
        report,
    )
    problem, horizons = _question(
        supervisor, instance, horizon, cycle, objective, weights, warm_start
    )
    if len(horizons) == 1:
        record = supervisor.run(problem, deadline.remaining)
    else:
        record = best_over_horizons(supervisor, problem, horizons)
        record.details["horizon_range"] = [horizons[0], horizons[-1]]
        record.notes.append(
            f"the horizon was chosen from {horizons[0]} to {horizons[-1]}; "
            "status and bound are about this horizon only"
        )
    return _result(supervisor, record, history)


def _question(
    supervisor: Supervisor,
    source: InstanceSource,
    horizon: options.HorizonOption | None,
    cycle: str | None,
    objective: str,
    weights: options.WeightsOption | None,
    warm_start: PlanSource | None,
) -> tuple[Problem, range]:
    """The problem and the horizons to try. An option beats the warm start, and that the file."""
    chosen_cycle: Cycle | None = None
    if cycle is not None:
        chosen_cycle = options.choice("cycle", cycle, get_args(Cycle))
    goal: Objective = options.choice("objective", objective, get_args(Objective))
    horizons = None if horizon is None else options.horizons(horizon)
    instance = as_instance(source)
    given = instance.horizon
    if warm_start is not None:
        supervisor.warm_start = checked_warm_start(instance, warm_start, chosen_cycle, horizons)
        chosen_cycle, given = supervisor.warm_start.cycle, supervisor.warm_start.horizon
    if chosen_cycle == "free" and supervisor.planner in LENGTHENING:
        cause = f"{supervisor.planner} plans home cycles only; use auto or one-shot"
        raise InputError(cause, place="cycle")
    problem = Problem(instance, 2, chosen_cycle or "home", goal, options.weights(weights, goal))
    if horizon is None and given is not None:
        horizons = options.horizons(given)
    if horizons is None:
        horizons = usual_horizons(problem, limits.MAX_HORIZON)
        if supervisor.warm_start is not None:
            warm = supervisor.warm_start.horizon
            horizons = range(min(horizons[0], warm), max(horizons[-1], warm) + 1)
    return replace(problem, horizon=horizons[0]), horizons


def _result(supervisor: Supervisor, record: Record, history: list[Progress]) -> Result:
    status = record.status
    if status != "optimal" and record.failure is not None:
        status = record.failure
    result = Result(
        problem=record.problem,
        status=status,
        plan=record.plan,
        metrics=record.metrics,
        bound=None if status == "infeasible" else record.bound,
        travel_optimal=record.travel_optimal,
        planner=supervisor.planner,
        backend=None if supervisor.planner == "greedy" else supervisor.backend,
        seconds=supervisor.deadline.elapsed,
        reason=None if status == "optimal" else record.reason,
        interrupted=supervisor.interrupted,
        history=history,
        details=dict(record.details),
        notes=tuple(record.notes),
    )
    if record.plan is None:
        return result
    return replace(result, plan=_signed(record.plan, result, record.status, supervisor.seed))


def _signed(plan: Plan, result: Result, status: str, seed: int) -> Plan:
    bound: int | Fraction | None = result.bound
    provenance = {
        "version": mrp.__version__,
        "planner": result.planner,
        "backend": result.backend,
        "seed": seed,
        "objective": result.problem.objective,
        "status": status,
        "bound": None if bound is None else plain_number(bound),
    }
    if result.problem.weights is not None:
        provenance["weights"] = ",".join(map(str, result.problem.weights))
    return replace(plan, provenance=provenance)
