"""From what each robot does in each step to a plan, with exact charge amounts."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from mrp.core.instance import Worker
from mrp.core.plan import MOVE, WAIT, Plan, Recharge, RechargerPlan, WorkerAction, WorkerPlan
from mrp.core.problem import Problem
from mrp.encodings.battery import Battery, scaled_battery


@dataclass(frozen=True)
class Timeline:
    """A worker's steps: whether it moves, and which recharger, if any, stands ready to serve it."""

    start_index: int
    moves: Sequence[bool]
    chargers: Sequence[int | None]


def assemble_plan(
    problem: Problem,
    timelines: Sequence[Timeline],
    paths: Sequence[RechargerPlan],
    open_ends: bool = False,
) -> Plan | None:
    """None if a worker runs flat whatever the amounts."""
    instance = problem.instance
    workers = {}
    for worker, timeline in zip(instance.workers, timelines, strict=True):
        charged = charge_worker(problem, worker, timeline, open_ends)
        if charged is None:
            return None
        workers[worker.name] = charged
    rechargers = {r.name: path for r, path in zip(instance.rechargers, paths, strict=True)}
    return Plan(problem.horizon, workers, rechargers, problem.cycle)


def charge_worker(
    problem: Problem, worker: Worker, timeline: Timeline, open_ends: bool = False
) -> WorkerPlan | None:
    """Charge as early as possible; a step with nothing to charge becomes a wait.

    Under the objective `wait`, as many steps as possible get some charge instead.
    """
    # Any split finer than the horizon is exact; a power of ten keeps the amounts decimal.
    battery = scaled_battery(worker, problem.instance.charge_rate, 10 ** len(str(problem.horizon)))
    ring = _EnergyRing(battery, timeline, problem.cycle == "home", open_ends)
    energies = ring.highest()
    if energies is None:
        return None
    if problem.objective == "wait":
        energies = ring.spread() or energies
    actions: list[WorkerAction] = []
    for step, charger in enumerate(timeline.chargers):
        gain = energies[step + 1] - energies[step]
        if charger is not None and gain > 0:
            actions.append(Recharge(gain * battery.unit, problem.instance.rechargers[charger].name))
        else:
            actions.append(MOVE if timeline.moves[step] else WAIT)
    if problem.cycle == "home":
        return WorkerPlan(tuple(actions))
    start_energy: Fraction = worker.reserve + energies[0] * battery.unit
    return WorkerPlan(tuple(actions), timeline.start_index, start_energy)


class _EnergyRing:
    """Difference constraints: in step t the energy changes by `least[t]` to `most[t]`."""

    def __init__(self, battery: Battery, timeline: Timeline, starts_full: bool, open_ends: bool):
        self.capacity = battery.capacity
        self.starts_full = starts_full
        self.open_ends = open_ends
        self.least: list[int] = []
        self.most: list[int] = []
        progress = timeline.start_index
        for moves, charger in zip(timeline.moves, timeline.chargers, strict=True):
            cost = battery.spent(progress + moves) - battery.spent(progress)
            progress += moves
            self.least.append(-cost)
            self.most.append(-cost if charger is None else battery.rate)

    def highest(self) -> list[int] | None:
        """The greatest solution. A shortest path goes round one way, so two rounds settle it."""
        energies = [self.capacity] * (len(self.most) + 1)
        for _ in range(3):
            before = energies.copy()
            self._lower(energies)
            if min(energies) < 0 or (self.starts_full and energies[0] < self.capacity):
                return None
            if energies == before:
                return energies
        return None

    def spread(self) -> list[int] | None:
        """Give every step that can take one a positive amount.

        Solutions can be averaged, so steps that can charge alone can all charge together.
        """
        for step, most in enumerate(self.most):
            if most > 0:
                self.least[step] = 1
                if self.highest() is None:
                    self.least[step] = 0
        return self.highest()

    def _lower(self, energies: list[int]) -> None:
        for step, most in enumerate(self.most):
            energies[step + 1] = min(energies[step + 1], energies[step] + most)
        self._close(energies)
        for step in reversed(range(len(self.least))):
            energies[step] = min(energies[step], energies[step + 1] - self.least[step])
        self._close(energies)

    def _close(self, energies: list[int]) -> None:
        if not self.open_ends:
            energies[0] = energies[-1] = min(energies[0], energies[-1])
