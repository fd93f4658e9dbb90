"""`mrp.validate`."""

from os import PathLike
from typing import get_args

from mrp import validators
from mrp.core.instance import Instance
from mrp.core.plan import Cycle, Plan
from mrp.core.trace import Trace
from mrp.core.validation import UndecidedError, Validation
from mrp.errors import InputError
from mrp.formats.any_plan import load_any_plan
from mrp.formats.instance_file import load_instance
from mrp.formats.text import shown

InstanceSource = Instance | str | PathLike[str]
PlanSource = Plan | Trace | str | PathLike[str]


def as_instance(source: InstanceSource) -> Instance:
    return source if isinstance(source, Instance) else load_instance(source)


def as_cycle(name: str | None) -> Cycle | None:
    cycles: tuple[Cycle, ...] = get_args(Cycle)
    if name is not None and name not in cycles:
        raise InputError(f"the cycle is {' or '.join(cycles)}, not {shown(name)}")
    return next((cycle for cycle in cycles if cycle == name), None)


def validate(
    instance: InstanceSource, plan: PlanSource, *, open: bool = False, cycle: str | None = None
) -> Validation:
    """Replay a plan or a trace against every rule, as `mrp validate` does.

    `open` checks a finite run, which need not end where it began. `cycle` is for a trace; a plan
    states its own. Where a trace leaves the verdict open, an `InputError` asks for a column.
    """
    floor, trace_cycle = as_instance(instance), as_cycle(cycle)
    loaded, file = (plan, None) if isinstance(plan, Plan | Trace) else (load_any_plan(plan), plan)
    try:
        return validators.validate(floor, loaded, open=open, cycle=trace_cycle)
    except UndecidedError as error:
        raise InputError(str(error), file) from None
