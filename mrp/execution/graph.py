"""A plan as steps that wait for each other, in place of a clock."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import Literal

from mrp.core.instance import Instance
from mrp.core.plan import Plan
from mrp.core.trace import Trace
from mrp.core.validation import Violation
from mrp.errors import InputError
from mrp.execution.rules import (
    Dependency,
    Edges,
    keep_cell_order,
    keep_ports,
    keep_rendezvous,
    keep_sync,
)
from mrp.execution.steps import Step, Steps, list_steps
from mrp.validators import validate, validate_plan

Protocol = Literal["sync", "no-sync", "paper", "none"]
Needs = dict[Step, list[Dependency]]

RULES: Mapping[Protocol, tuple[Callable[[Instance, Steps], Edges], ...]] = {
    "sync": (keep_sync, keep_rendezvous, keep_ports, keep_cell_order),
    "no-sync": (keep_rendezvous, keep_ports, keep_cell_order),
    "paper": (keep_sync, keep_rendezvous),
    "none": (),
}
SAFE_PROTOCOLS: tuple[Protocol, ...] = ("sync", "no-sync")


class PlanRefused(InputError):
    """The plan is invalid, or cannot be run safely by robots that may be late."""


@dataclass(frozen=True)
class Graph:
    """`needs` holds what a step waits for, besides its robot's previous step."""

    instance: Instance
    plan: Plan
    protocol: Protocol
    steps: Steps
    needs: Needs


def build_graph(instance: Instance, plan: Plan | Trace, protocol: Protocol) -> Graph:
    """The unsafe protocols keep the planned waits, which are all that holds their robots apart."""
    safe = protocol in SAFE_PROTOCOLS
    plan = _replay(instance, plan)
    if safe:
        _refuse_collisions(instance, plan)
    steps = list_steps(instance, plan, waits=not safe)
    needs: Needs = defaultdict(list)
    for rule in RULES[protocol]:
        for step, dependency in rule(instance, steps):
            if dependency.step.robot != step.robot:
                needs[_start_of_run(step, steps)].append(dependency)
    needs = _without_implied(needs, steps)
    _refuse_deadlock(needs, steps)
    return Graph(instance, plan, protocol, steps, needs)


def _replay(instance: Instance, plan: Plan | Trace) -> Plan:
    validation = validate(instance, plan)
    if not validation.valid:
        first = _describe(validation.violations[0])
        raise PlanRefused(f"the plan is invalid: {first}. `mrp validate` lists every violation")
    return validation.replayed


def _refuse_collisions(instance: Instance, plan: Plan) -> None:
    if instance.collisions == "ignore":
        validation = validate_plan(replace(instance, collisions="swept"), plan)
        if not validation.valid:
            raise PlanRefused(
                "the plan is valid only under `collisions: ignore`, so it gives no safe order of "
                f"visits: {_describe(validation.violations[0])}. Plan with `collisions: swept`"
            )


def _describe(violation: Violation) -> str:
    when = "" if violation.step is None else f" in step {violation.step}"
    return f"{violation.rule}{when}: {violation.message.rstrip('.')}"


def _start_of_run(step: Step, steps: Steps) -> Step:
    """A recharger in motion cannot wait, so it waits for the whole run before it sets off."""
    while not step.from_rest:
        step = steps[step.robot][step.index - 1]
    return step


def _without_implied(needs: Needs, steps: Steps) -> Needs:
    """A robot that has waited for one step of another need not wait for its earlier ones."""
    kept: Needs = {}
    for own in steps.values():
        awaited: dict[str, tuple[int, int]] = {}
        for step in own:
            latest: dict[str, Dependency] = {}
            for need in needs.get(step, ()):
                other, progress = need.step.robot, (-need.lag, need.step.index)
                if other not in awaited or progress > awaited[other]:
                    awaited[other], latest[other] = progress, need
            if latest:
                kept[step] = list(latest.values())
    return kept


def _refuse_deadlock(needs: Needs, steps: Steps) -> None:
    """Only a run's start can wait for a later step of the plan, and so close a circle."""
    if all(step.from_rest for own in steps.values() for step in own):
        return
    order: TopologicalSorter[Step] = TopologicalSorter()
    for own in steps.values():
        for earlier, later in pairwise(own):
            order.add(later, earlier)
    for step, dependencies in needs.items():
        order.add(step, *(need.step for need in dependencies if need.lag == 0))
    try:
        order.prepare()
    except CycleError as error:
        raise PlanRefused(_explain_circle(error.args[1])) from None


def _explain_circle(circle: list[Step]) -> str:
    """Each step of `circle` must finish before the next one starts."""
    links = [(late, early) for early, late in pairwise(circle) if early.robot != late.robot][::-1]
    first = next(i for i, (late, early) in enumerate(links) if early.time >= late.time)
    links = links[first:] + links[:first]
    run = links[0][0]
    waits = ", and ".join(
        f"{late.robot}'s step {late.time} must wait for {early.robot}'s step {early.time}"
        for late, early in links
    )
    return (
        f"{run.robot} cannot stop in the run of primitives that it starts in step {run.time}, and "
        f"the run is never clear from end to end: {waits}. Let it come to rest on the way, or "
        "keep the other robots out of its path for the whole run"
    )
