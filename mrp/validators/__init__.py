"""Replay of a plan against the rules. Shares nothing with the planners but the data types."""

from mrp.core.instance import Instance
from mrp.core.plan import Cycle, Plan
from mrp.core.trace import Trace
from mrp.core.validation import Validation
from mrp.validators.plan import validate_plan
from mrp.validators.traces.trace import validate_trace

__all__ = ["validate", "validate_plan", "validate_trace"]


def validate(
    instance: Instance, plan: Plan | Trace, *, open: bool = False, cycle: Cycle | None = None
) -> Validation:
    """Check a plan or a trace. `cycle` is for a trace, which cannot state its own."""
    if isinstance(plan, Trace):
        return validate_trace(instance, plan, open_run=open, cycle=cycle or "home")
    return validate_plan(instance, plan, open_run=open)
