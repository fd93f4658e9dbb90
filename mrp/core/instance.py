"""A floor with its robots."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from mrp.core.grid import Cell, Grid
from mrp.core.motion import GRID4, Motion


@dataclass(frozen=True)
class Worker:
    """Move k leads from `loop[k]` to the next cell, round the loop, and costs `move_costs[k]`."""

    name: str
    loop: tuple[Cell, ...]
    capacity: Fraction
    move_costs: tuple[Fraction, ...]
    reserve: Fraction = Fraction(0)
    sweep: Literal["box", "ends"] = "box"


@dataclass(frozen=True)
class Recharger:
    """`ports` is how many workers it can serve in one step; None is unlimited."""

    name: str
    motion: Motion = GRID4
    ports: int | None = 1


@dataclass(frozen=True)
class Instance:
    """`starts` lists the cells on which a recharger may start; None is every free cell."""

    grid: Grid
    workers: tuple[Worker, ...]
    rechargers: tuple[Recharger, ...]
    charge_rate: Fraction
    starts: tuple[Cell, ...] | None = None
    collisions: Literal["swept", "ignore"] = "swept"
    horizon: int | None = None
    name: str | None = None
