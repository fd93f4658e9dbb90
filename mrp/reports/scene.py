"""A replayed plan, laid out for drawing. The plan may be broken in any way."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from mrp.core.grid import Cell, Grid
from mrp.core.instance import Instance, Worker
from mrp.core.plan import Plan, Recharge, WorkerPlan
from mrp.core.validation import Validation
from mrp.reports.activity import IDLE, recharger_activity, worker_activity
from mrp.reports.labels import shortened
from mrp.reports.text import printable


@dataclass(frozen=True)
class Robot:
    """A cell and an energy per state, an activity per step; none if the plan omits the robot.

    `worker` is None for a recharger. `chargers` names, by step, who charges a worker.
    """

    name: str
    cells: tuple[Cell, ...]
    activity: str
    worker: Worker | None = None
    energy: tuple[Fraction, ...] = ()
    chargers: Mapping[int, str] = field(default_factory=dict)

    @property
    def label(self) -> str:
        return shortened(self.name)

    def cell_at(self, state: int) -> Cell:
        return self.cells[min(state, len(self.cells) - 1)]

    def activity_at(self, step: int) -> str:
        return self.activity[step : step + 1] or IDLE


@dataclass(frozen=True)
class Scene:
    """Every robot of the instance, workers first."""

    title: str
    grid: Grid
    robots: tuple[Robot, ...]
    validation: Validation
    open_run: bool

    @property
    def horizon(self) -> int:
        return self.validation.replayed.horizon

    @property
    def workers(self) -> list[Robot]:
        return [robot for robot in self.robots if robot.worker]


def build_scene(
    instance: Instance, validation: Validation, title: str = "Plan", *, open_run: bool = False
) -> Scene:
    """`title` stands in where the instance has no name."""
    plan = validation.replayed
    robots = (*_workers(instance, plan), *_rechargers(instance, plan))
    return Scene(printable(instance.name or title), instance.grid, robots, validation, open_run)


def _workers(instance: Instance, plan: Plan) -> list[Robot]:
    activity = worker_activity(plan)
    return [
        _worker(
            worker, plan.workers.get(worker.name, WorkerPlan(())), activity.get(worker.name, "")
        )
        for worker in instance.workers
    ]


def _worker(worker: Worker, plan: WorkerPlan, activity: str) -> Robot:
    chargers = {
        step: action.by
        for step, action in enumerate(plan.actions)
        if isinstance(action, Recharge) and action.by is not None
    }
    return Robot(worker.name, plan.path or (), activity, worker, plan.energy or (), chargers)


def _rechargers(instance: Instance, plan: Plan) -> list[Robot]:
    activity = recharger_activity(plan)
    paths = {name: robot.path or () for name, robot in plan.rechargers.items()}
    return [
        Robot(robot.name, paths.get(robot.name, ()), activity.get(robot.name, ""))
        for robot in instance.rechargers
    ]
