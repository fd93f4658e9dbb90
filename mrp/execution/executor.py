"""Says which actions may start, and is told which have finished."""

from typing import NamedTuple

from mrp.core.instance import Instance
from mrp.core.plan import Plan
from mrp.errors import InputError
from mrp.execution.graph import Graph, build_graph
from mrp.execution.rules import Dependency
from mrp.execution.steps import Step


class Action(NamedTuple):
    """A step of the plan in one hypercycle, counted from 0."""

    step: Step
    cycle: int


class GraphExecutor:
    """Follows any graph, including those of the protocols that are simulated for comparison."""

    def __init__(self, graph: Graph, cycles: int | None) -> None:
        if cycles is not None and cycles < 1:
            raise InputError(f"must be at least 1, not {cycles}", place="cycles")
        self._graph = graph
        self._cycles = cycles
        self._finished = dict.fromkeys(graph.steps, 0)
        self._ready: dict[str, Action] = {}
        self._blocked: dict[str, tuple[Action, Dependency]] = {}
        self._sleepers: dict[Action, list[str]] = {}
        for robot, steps in graph.steps.items():
            if steps:
                self._consider(robot)

    @property
    def done(self) -> bool:
        return not self._ready and not self._blocked

    def ready(self) -> list[Action]:
        """The actions that may start or be under way. Each stays here until it is finished."""
        return list(self._ready.values())

    def blocked(self) -> list[tuple[Action, Dependency]]:
        """Each action that is next for its robot but may not start, with a step it waits for."""
        return list(self._blocked.values())

    def finish(self, action: Action) -> list[Action]:
        """Report `action` as complete. Returns the actions that may start because of that."""
        robot = action.step.robot
        if self._ready.get(robot) != action:
            raise InputError(
                f"{robot}'s step {action.step.time} of hypercycle {action.cycle} is not under "
                "way: it has finished already, or has not been allowed to start"
            )
        del self._ready[robot]
        self._finished[robot] += 1
        woken = (robot, *self._sleepers.pop(action, ()))
        return [self._ready[name] for name in woken if self._consider(name)]

    def _consider(self, robot: str) -> bool:
        """Allow the robot's next action, or let it sleep until the first that it lacks is over."""
        steps = self._graph.steps[robot]
        cycle, index = divmod(self._finished[robot], len(steps))
        if cycle == self._cycles:
            return False
        action = Action(steps[index], cycle)
        for need in self._graph.needs.get(action.step, ()):
            awaited = Action(need.step, cycle - need.lag)
            if not self._has_finished(awaited):
                self._blocked[robot] = action, need
                self._sleepers.setdefault(awaited, []).append(robot)
                return False
        self._blocked.pop(robot, None)
        self._ready[robot] = action
        return True

    def _has_finished(self, action: Action) -> bool:
        """True as well for the hypercycle before the first."""
        robot = action.step.robot
        position = action.cycle * len(self._graph.steps[robot]) + action.step.index
        return self._finished[robot] > position


class Executor(GraphExecutor):
    """Keeps a fleet safe however late its robots are. It has no clock, thread or network.

    Without `sync`, a robot waits only for the robots that it depends on. `cycles` None runs for
    ever, in constant memory. A plan that cannot be run safely raises `PlanRefused`.
    """

    def __init__(
        self, instance: Instance, plan: Plan, *, sync: bool = True, cycles: int | None = None
    ) -> None:
        super().__init__(build_graph(instance, plan, "sync" if sync else "no-sync"), cycles)
