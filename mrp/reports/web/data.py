"""What the page's scripts read. Robots refer to each other by their place in the list."""

import json

from mrp.core.metrics import plain_number
from mrp.core.validation import Violation
from mrp.reports.activity import BAR_HEIGHTS, NAMES
from mrp.reports.scene import Robot, Scene
from mrp.reports.text import printable


def scene_json(scene: Scene) -> str:
    places = {robot.name: place for place, robot in enumerate(scene.robots)}
    data = {
        "horizon": scene.horizon,
        "rows": scene.grid.rows,
        "activities": NAMES,
        "barHeights": {NAMES[mark]: height for mark, height in BAR_HEIGHTS.items()},
        "robots": [_robot(robot, places) for robot in scene.robots],
        "violations": [_violation(fault, places) for fault in scene.validation.violations],
    }
    # Without a `<`, no name can end the script element that holds this.
    return json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")


def _robot(robot: Robot, places: dict[str, int]) -> dict[str, object]:
    data: dict[str, object] = {
        "name": printable(robot.name),
        "label": robot.label,
        "cells": robot.cells,
        "activity": robot.activity,
        "chargers": {step: places[name] for step, name in robot.chargers.items() if name in places},
    }
    if robot.worker:
        data["loop"] = robot.worker.loop
        data["battery"] = {
            "capacity": plain_number(robot.worker.capacity),
            "reserve": plain_number(robot.worker.reserve),
            "energy": [plain_number(level) for level in robot.energy],
        }
    return data


def _violation(violation: Violation, places: dict[str, int]) -> dict[str, object]:
    robots = [places[name] for name in violation.robots if name in places]
    return {"step": violation.step, "cell": violation.cell, "robots": robots}
