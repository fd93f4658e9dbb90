"""Who charges whom, when and where: a plan without its paths."""

from dataclasses import dataclass

from mrp.core.grid import Cell


@dataclass(frozen=True)
class Visit:
    """Steps `start` to `start + duration - 1`, in which a worker is charged after `progress` moves.

    Robots are indices into the instance. `cell` is where the recharger stands, if that is chosen.
    """

    worker: int
    recharger: int
    progress: int
    start: int
    duration: int
    cell: Cell | None = None


@dataclass(frozen=True)
class Schedule:
    """`moves[w]` is worker w's work. In a `free` cycle it starts at `start_indices[w]`."""

    visits: tuple[Visit, ...]
    moves: tuple[int, ...]
    start_indices: tuple[int, ...] | None = None
