"""What every robot does in every step of a hypercycle."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Final, Literal

from mrp.core.grid import Cell

Cycle = Literal["home", "free"]
MOVE: Final = "move"
WAIT: Final = "wait"


@dataclass(frozen=True)
class Recharge:
    amount: Fraction
    by: str | None = None


WorkerAction = str | Recharge
"""`MOVE`, `WAIT` or a `Recharge`. Any other word breaks the rule `primitive`."""


@dataclass(frozen=True)
class WorkerPlan:
    """`path` and `energy`, one entry per state, are claims that the validator checks."""

    actions: tuple[WorkerAction, ...]
    start_index: int | None = None
    start_energy: Fraction | None = None
    path: tuple[Cell, ...] | None = None
    energy: tuple[Fraction, ...] | None = None


@dataclass(frozen=True)
class RechargerPlan:
    """Actions are `WAIT` or names of primitives. No `mode` means the first rest mode."""

    start: Cell
    actions: tuple[str, ...]
    mode: str | None = None
    path: tuple[Cell, ...] | None = None


@dataclass(frozen=True)
class Plan:
    """Robots by name. `figures` are claims, keyed like `Metrics`; `provenance` is not checked."""

    horizon: int
    workers: Mapping[str, WorkerPlan]
    rechargers: Mapping[str, RechargerPlan]
    cycle: Cycle = "home"
    figures: Mapping[str, Fraction] = field(default_factory=dict)
    provenance: Mapping[str, object] = field(default_factory=dict)
