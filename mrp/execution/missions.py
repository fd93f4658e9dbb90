"""Each robot's part of a plan, as legs that wait for legs of other robots."""

from typing import Any

from mrp.core.grid import Grid
from mrp.execution.graph import Graph
from mrp.execution.poses import Poses
from mrp.execution.steps import Step, start_cells, start_energy, start_mode
from mrp.formats.numbers import number_to_json

FORMAT = "mrp-missions/1"

Leg = list[Step]
Json = dict[str, Any]


def missions_to_json(graph: Graph) -> Json:
    legs = _cut_into_legs(graph)
    number_of = {step: n for own in legs.values() for n, leg in enumerate(own) for step in leg}
    grid, cells = graph.instance.grid, start_cells(graph.instance, graph.plan)
    robots = {}
    for robot, (role, state) in _start_states(graph).items():
        poses = Poses(grid, cells[robot], state.get("mode"), graph.steps[robot])
        pose = {"pose": poses.at_start()} if grid.frame else {}
        robots[robot] = {
            "role": role,
            "start": {"cell": list(cells[robot]), **state, **pose},
            "legs": [
                {"leg": n, "after": _after(leg, graph, number_of), **_content(leg, grid, poses)}
                for n, leg in enumerate(legs[robot])
            ],
        }
    return {
        "format": FORMAT,
        "horizon": graph.plan.horizon,
        "cycle": graph.plan.cycle,
        "sync": graph.protocol == "sync",
        "robots": robots,
    }


def _cut_into_legs(graph: Graph) -> dict[str, list[Leg]]:
    """A leg waits only before its first step, so joining steps into legs closes no new circle.

    It ends as soon as another robot waits for it, or at the next state of rest after that.
    """
    awaited = {need.step for needs in graph.needs.values() for need in needs}
    legs: dict[str, list[Leg]] = {robot: [] for robot in graph.steps}
    for robot, steps in graph.steps.items():
        own, is_awaited = legs[robot], False
        for step in steps:
            joins = own and own[-1][-1].recharger == step.recharger and step not in graph.needs
            if step.from_rest and (is_awaited or not joins):
                own.append([])
                is_awaited = False
            own[-1].append(step)
            is_awaited |= step in awaited
    return legs


def _start_states(graph: Graph) -> dict[str, tuple[str, Json]]:
    states: dict[str, tuple[str, Json]] = {}
    for worker in graph.instance.workers:
        own = graph.plan.workers[worker.name]
        energy = number_to_json(start_energy(worker, own))
        states[worker.name] = "worker", {"index": own.start_index or 0, "energy": energy}
    for recharger in graph.instance.rechargers:
        mode = start_mode(recharger, graph.plan.rechargers[recharger.name])
        states[recharger.name] = "recharger", {"mode": mode}
    return states


def _after(leg: Leg, graph: Graph, number_of: dict[Step, int]) -> list[Json]:
    return [
        {"robot": step.robot, "leg": number_of[step], "lag": lag, "reason": reason}
        for step, lag, reason in graph.needs.get(leg[0], ())
    ]


def _content(leg: Leg, grid: Grid, poses: Poses) -> Json:
    steps = [step.time for step in leg]
    if leg[0].kind == "charge":
        amount = number_to_json(sum(step.energy for step in leg))
        charge = {"by": leg[0].recharger, "amount": amount, "cell": list(leg[0].cell)}
        return {"kind": "charge", "steps": steps, **charge}
    goal = {"goal": {"poses": [poses.after(step) for step in leg]}} if grid.frame else {}
    return {
        "kind": "drive",
        "steps": steps,
        "actions": [step.name for step in leg],
        "cells": [list(step.cell) for step in leg],
        "may_stop": all(step.from_rest for step in leg),
        **goal,
    }
