"""What each robot did, step by step: all that the rules look at."""

from dataclasses import dataclass, field
from fractions import Fraction

from mrp.core.grid import Cell
from mrp.core.instance import Instance, Recharger, Worker
from mrp.core.plan import Cycle, WorkerAction
from mrp.core.validation import UndecidedError, Violation
from mrp.validators.geometry import Sweep

_MOST_ACTIONS = 10_000_000


@dataclass(frozen=True)
class Setting:
    """An open run is finite: it need not end where it began."""

    instance: Instance
    steps: int
    cycle: Cycle
    open_run: bool

    def __post_init__(self) -> None:
        robots = len(self.instance.workers) + len(self.instance.rechargers)
        if robots * self.steps > _MOST_ACTIONS:
            raise UndecidedError(
                f"{self.steps:,} steps of {robots:,} robots are past the limit of "
                f"{_MOST_ACTIONS:,} actions; check the run in parts"
            )


@dataclass(kw_only=True)
class Run:
    """A cell per state and a sweep per step.

    `faults` are those met in reading the robot's actions. `doubtful` are the steps that such a
    fault leaves unknown: they sweep nothing, and no rule blames them again.
    """

    name: str
    cells: list[Cell]
    sweeps: list[Sweep]
    faults: list[Violation] = field(default_factory=list)
    doubtful: set[int] = field(default_factory=set)
    absent: bool = False

    def doubt(self, steps: range) -> None:
        self.doubtful.update(steps)
        for step in steps:
            self.sweeps[step] = ()

    def violation(self, rule: str, step: int, message: str, cell: Cell | None = None) -> Violation:
        return Violation(rule, step, (self.name,), cell or self.cells[step], message)

    def fault(self, rule: str, step: int, message: str) -> None:
        self.faults.append(self.violation(rule, step, message))

    @property
    def end_is_known(self) -> bool:
        return len(self.sweeps) - 1 not in self.doubtful

    @property
    def last_step(self) -> int:
        return max(len(self.sweeps) - 1, 0)


@dataclass(kw_only=True)
class WorkerRun(Run):
    """`assumed` are the charges granted in the worker's favour where a trace has no valid reading.

    `logged` has the change of energy in those doubtful steps for which a trace states it.
    """

    worker: Worker
    actions: list[WorkerAction]
    indices: list[int]
    start_energy: Fraction
    work: int
    assumed: set[int] = field(default_factory=set)
    logged: dict[int, Fraction] = field(default_factory=dict)


@dataclass(kw_only=True)
class RechargerRun(Run):
    recharger: Recharger
    actions: list[str]
    modes: list[str]
    travel: Fraction
