"""The same instance, and the same plan, with another number of rechargers."""

from dataclasses import replace
from itertools import count, islice

from mrp.core.instance import Instance
from mrp.core.plan import WAIT, Plan, RechargerPlan
from mrp.execution.steps import list_steps, start_cells


def with_rechargers(instance: Instance, number: int) -> Instance:
    """The instance's first rechargers; past its last, copies of that one."""
    own = instance.rechargers[:number]
    taken = {robot.name for robot in instance.workers} | {robot.name for robot in own}
    names = (name for i in count(len(own) + 1) if (name := f"c{i}") not in taken)
    copies = (replace(own[-1], name=name) for name in islice(names, number - len(own)))
    return replace(instance, rechargers=(*own, *copies))


def with_parked_rechargers(instance: Instance, plan: Plan) -> Plan | None:
    """A plan of fewer rechargers, with the others parked out of the way if there is room."""
    extra = [r.name for r in instance.rechargers if r.name not in plan.rechargers]
    cells = list(dict.fromkeys(instance.starts or instance.grid.free_cells()))
    if instance.collisions == "ignore":
        cells = cells[:1] * len(extra)
    else:
        fewer = with_rechargers(instance, len(plan.rechargers))
        steps = list_steps(fewer, plan, waits=False).values()
        used = {cell for own in steps for step in own for cell in step.swept}
        used.update(start_cells(fewer, plan).values())
        cells = [cell for cell in cells if cell not in used]
    if len(cells) < len(extra):
        return None
    waits = (WAIT,) * (plan.horizon - 1)
    parked = {name: RechargerPlan(cell, waits) for name, cell in zip(extra, cells, strict=False)}
    return replace(plan, rechargers={**plan.rechargers, **parked})
