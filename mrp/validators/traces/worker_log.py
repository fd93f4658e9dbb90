"""The ways in which a worker can have gone round its loop, given its track."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from mrp.core.grid import Cell
from mrp.core.instance import Worker
from mrp.core.plan import MOVE, WAIT, Recharge, WorkerAction
from mrp.validators.geometry import Sweep, worker_sweeps
from mrp.validators.runs import Setting, WorkerRun
from mrp.validators.traces.lattice import Edge, Path, build_lattice
from mrp.validators.traces.meter import Meter
from mrp.validators.traces.tracks import FullTrack
from mrp.validators.traces.words import RECHARGE, WORKER_WORDS, understood


class Spot(NamedTuple):
    """Where a worker is on its loop, and what the rule `closure` needs to know of its past."""

    first: int
    at: int
    has_moved: bool


class WorkerReading(NamedTuple):
    """Amounts are in the meter's units, by step."""

    path: Path[Spot, str]
    start: int
    amounts: Mapping[int, int]
    assumed: frozenset[int] = frozenset()


class WorkerLog:
    """In the lattice a worker moves or stands (`WAIT`); whether it charges there is left open."""

    def __init__(self, worker: Worker, track: FullTrack, setting: Setting) -> None:
        self.worker, self.name, self.track, self.setting = worker, worker.name, track, setting
        self.meter = Meter(worker, setting.instance.charge_rate, track.energy)
        self.words = understood(track.actions, WORKER_WORDS)
        self._indices_of: dict[Cell, list[int]] = defaultdict(list)
        for index, cell in enumerate(worker.loop):
            self._indices_of[cell].append(index)
        self.starts_home = setting.cycle == "home" and track.cells[0] == worker.loop[0]
        first = [0] if self.starts_home else self._indices_of.get(track.cells[0], [0])
        starts = [Spot(index, index, has_moved=False) for index in first]
        lattice = build_lattice(starts, track.shifts(), self._edges, self._resume)
        self.lattice = lattice.narrowed(self._agrees).narrowed(self._fits_the_cycle)
        self.path = self.lattice.any_path()
        spots, labels = self.path
        self.lost = [step for step, label in enumerate(labels) if label is None]
        self.misstated = [
            step for step, label in enumerate(labels) if not self._agrees(step, spots[step], label)
        ]
        self.closes = not setting.open_run and spots[-1].at == spots[0].at
        self.must_charge = {
            step for step, label in enumerate(labels) if label == WAIT and self._charges(step)
        }

    def _edges(self, spot: Spot, shift: tuple[Cell, Cell] | None) -> list[Edge[str, Spot]]:
        loop = self.worker.loop
        if shift is None or shift[0] != loop[spot.at]:
            return []
        onward = Spot(spot.first, (spot.at + 1) % len(loop), has_moved=True)
        return [
            (word, to) for word, to in ((WAIT, spot), (MOVE, onward)) if loop[to.at] == shift[1]
        ]

    def _resume(self, spot: Spot, shift: tuple[Cell, Cell] | None) -> list[Spot]:
        indices = self._indices_of.get(shift[1]) if shift else None
        return [Spot(spot.first, index, has_moved=True) for index in indices or [spot.at]]

    def _agrees(self, step: int, spot: Spot, label: str | None, _to: Spot | None = None) -> bool:
        """With the columns `action` and `energy`."""
        word = self.words[step]
        if label == MOVE:
            cost = self.meter.costs[spot.at]
            return word in (None, MOVE) and self.meter.allows(step, -cost, -cost)
        most = 0 if word == WAIT else None
        return label is None or (word != MOVE and self.meter.allows(step, 0, most))

    def _fits_the_cycle(self, step: int, _spot: Spot, label: str | None, to: Spot) -> bool:
        if self.setting.open_run:
            return True
        if step == 0 and self.starts_home and label != MOVE:
            return False
        return step < self.setting.steps - 1 or (to.at == to.first and to.has_moved)

    def _charges(self, step: int) -> bool:
        word = self.words[step]
        return word == RECHARGE or (
            word != WAIT and not self.meter.allows(step, -self.meter.capacity, 0)
        )

    def may_charge(self, step: int) -> bool:
        """Whether the columns leave it open that the worker charges in this step."""
        unsaid = self.words[step] is None and step not in self.must_charge
        unmetered = self.meter.changes[step] is None or self.meter.tolerance > 0
        return unsaid and unmetered and any(word == WAIT for word, _ in self.lattice.edges(step))

    def start_window(self) -> tuple[int, int]:
        meter = self.meter
        if meter.levels[0] is None and self.starts_home:
            return meter.capacity, meter.capacity
        low, high = meter.window(0)
        return (high, high) if self.starts_home and high == meter.capacity else (low, high)

    def as_logged(self) -> WorkerReading:
        """For a log with every energy, exact and free of contradictions."""
        amounts = {step: self.meter.changes[step] or 0 for step in self.must_charge}
        return WorkerReading(self.path, self.meter.levels[0] or 0, amounts)

    def sweeps(self) -> list[Sweep]:
        """They follow from the cells, so every reading has the same."""
        spots, labels = self.path
        moves = (label == MOVE for label in labels)
        sweeps = worker_sweeps(self.worker, (spot.at for spot in spots), moves)
        return [sweep if label else () for sweep, label in zip(sweeps, labels, strict=True)]

    def run(self, reading: WorkerReading) -> WorkerRun:
        (spots, labels), exact = reading.path, self.meter.units.exact
        actions: list[WorkerAction] = [label or WAIT for label in labels]
        charges = {amount: Recharge(exact(amount)) for amount in set(reading.amounts.values())}
        for step, amount in reading.amounts.items():
            actions[step] = charges[amount]
        changes = {step: self.meter.changes[step] for step in self.lost if self.meter.is_exact}
        return WorkerRun(
            name=self.name,
            worker=self.worker,
            actions=actions,
            indices=[spot.at for spot in spots],
            start_energy=exact(reading.start),
            work=labels.count(MOVE),
            cells=self.track.cells,
            sweeps=self.sweeps(),
            doubtful=set(self.lost),
            assumed=set(reading.assumed),
            logged={} if self.misstated else {t: exact(d or 0) for t, d in changes.items()},
        )
