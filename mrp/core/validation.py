"""The validator's verdict."""

from dataclasses import dataclass, field

from mrp.core.grid import Cell
from mrp.core.metrics import Metrics
from mrp.core.plan import Plan


@dataclass(frozen=True)
class Violation:
    rule: str
    step: int | None
    robots: tuple[str, ...]
    cell: Cell | None
    message: str


@dataclass(frozen=True)
class Validation:
    """`replayed` is the plan with the paths, energies, `by` and figures that the replay found."""

    violations: tuple[Violation, ...]
    metrics: Metrics
    replayed: Plan = field(repr=False)
    notes: tuple[str, ...] = ()

    @property
    def valid(self) -> bool:
        return not self.violations


class UndecidedError(ValueError):
    """Neither valid nor invalid can be shown. The message says what would settle it."""
