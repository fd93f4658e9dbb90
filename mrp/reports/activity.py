"""What each robot is doing in each step, one character per step."""

from collections import defaultdict
from typing import Final

from mrp.core.plan import WAIT, Plan, Recharge, WorkerAction

WORK: Final = "#"
CHARGE: Final = "+"
IDLE: Final = "."
DRIVE: Final = ">"
NAMES: Final = {WORK: "work", CHARGE: "charge", IDLE: "wait", DRIVE: "drive"}
BAR_HEIGHTS: Final = {WORK: 0.5, CHARGE: 0.9, IDLE: 0.06, DRIVE: 0.26}
"""In a drawn timeline the height of a bar, as a share of its row, names its activity too."""


def worker_activity(plan: Plan) -> dict[str, str]:
    return {name: "".join(map(_of_worker, robot.actions)) for name, robot in plan.workers.items()}


def recharger_activity(plan: Plan) -> dict[str, str]:
    """A waiting recharger counts as charging in the steps in which a worker names it."""
    serving = _serving_steps(plan)
    return {
        name: "".join(
            DRIVE if action != WAIT else CHARGE if step in serving[name] else IDLE
            for step, action in enumerate(robot.actions)
        )
        for name, robot in plan.rechargers.items()
    }


def _of_worker(action: WorkerAction) -> str:
    if isinstance(action, Recharge):
        return CHARGE
    return IDLE if action == WAIT else WORK


def _serving_steps(plan: Plan) -> defaultdict[str | None, set[int]]:
    steps: defaultdict[str | None, set[int]] = defaultdict(set)
    for worker in plan.workers.values():
        for step, action in enumerate(worker.actions):
            if isinstance(action, Recharge):
                steps[action.by].add(step)
    return steps
