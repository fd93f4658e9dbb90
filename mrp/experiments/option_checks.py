"""The checks of `mrp.solve`, made before any run starts."""

import inspect
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, get_args

from mrp.api import options as checks
from mrp.api.solving import solve
from mrp.backends import registry
from mrp.core.plan import Cycle
from mrp.core.problem import Objective
from mrp.encodings.names import ENCODINGS
from mrp.planners.supervisor import PLANNERS

CHECKS: Mapping[str, Callable[[Any], object]] = {
    "horizon": checks.horizons,
    "cycle": partial(checks.choice, "cycle", choices=get_args(Cycle)),
    "objective": partial(checks.choice, "objective", choices=get_args(Objective)),
    "planner": partial(checks.choice, "planner", choices=PLANNERS),
    "backend": registry.check_name,
    "encoding": partial(checks.choice, "encoding", choices=ENCODINGS),
    "time_limit": checks.time_limit,
    "threads": checks.threads,
    "seed": checks.seed,
}
_DEFAULTS = {name: given.default for name, given in inspect.signature(solve).parameters.items()}


def check_options(options: Mapping[str, Any]) -> None:
    for name, value in options.items():
        checks.choice("option", name, _DEFAULTS.keys() - {"instance", "on_progress"})
        if name in CHECKS and value is not None:
            CHECKS[name](value)
    checks.weights(options.get("weights"), options.get("objective", _DEFAULTS["objective"]))


def time_limit_of(options: Mapping[str, Any]) -> float:
    return checks.time_limit(options.get("time_limit", _DEFAULTS["time_limit"]))
