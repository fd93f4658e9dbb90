"""The rules on who charges whom."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from mrp.core.grid import Cell
from mrp.core.plan import WAIT, Recharge
from mrp.core.validation import Violation
from mrp.validators.echoes import stretches
from mrp.validators.geometry import cells_within_reach, within_reach
from mrp.validators.ports import Ports
from mrp.validators.runs import RechargerRun, WorkerRun
from mrp.validators.wording import count, listing, place, span


class Fleet:
    """The rechargers' runs, looked up by step and cell."""

    def __init__(self, runs: Sequence[RechargerRun]) -> None:
        self.runs = {run.name: run for run in runs}
        self.ports = {run.name: run.recharger.ports for run in runs}
        self._unsure = [run for run in runs if run.doubtful]

    def waiting(self, step: int) -> dict[Cell, list[str]]:
        found: dict[Cell, list[str]] = {}
        for run in self.runs.values():
            if run.actions[step] == WAIT and step not in run.doubtful:
                found.setdefault(run.cells[step], []).append(run.name)
        return found

    def unknown(self, step: int) -> list[str]:
        """Those that an earlier fault leaves free to be anywhere."""
        return [run.name for run in self._unsure if step in run.doubtful]


def beside(waiting: dict[Cell, list[str]], cell: Cell) -> list[str]:
    return [name for near in cells_within_reach(cell) if near in waiting for name in waiting[near]]


class Service:
    """Assigns a recharger to every charge; the rules read what could not be assigned."""

    def __init__(self, workers: Sequence[WorkerRun], fleet: Fleet) -> None:
        self.fleet = fleet
        self.workers = {run.name: run for run in workers}
        self.charger: dict[tuple[str, int], str] = {}
        self.alone: dict[tuple[str, str | None], list[int]] = defaultdict(list)
        self.crowded: dict[tuple[str, ...], dict[int, list[str]]] = defaultdict(dict)
        requests: dict[int, list[tuple[WorkerRun, str | None]]] = defaultdict(list)
        for run in workers:
            excused = run.doubtful | run.assumed
            for step, action in enumerate(run.actions):
                if isinstance(action, Recharge) and step not in excused:
                    requests[step].append((run, action.by))
        for step in sorted(requests):
            self._serve(step, requests[step])

    def _serve(self, step: int, requests: list[tuple[WorkerRun, str | None]]) -> None:
        waiting, unknown = self.fleet.waiting(step), self.fleet.unknown(step)
        ports = Ports(self.fleet.ports)
        for run, by in requests:
            if by in unknown or (unknown and by is None):
                continue
            choices = [name for name in beside(waiting, run.cells[step]) if by in (None, name)]
            if not choices:
                self.alone[run.name, by].append(step)
            elif not ports.seat(run.name, choices):
                rivals = self.crowded[tuple(sorted(ports.full))]
                rivals.setdefault(step, ports.served_by(ports.full)).append(run.name)
        for worker, charger in ports.charger_of.items():
            self.charger[worker, step] = charger


def a_recharger_waits_beside(service: Service) -> Iterator[Violation]:
    for (name, by), all_steps in service.alone.items():
        run = service.workers[name]
        if by is not None and by not in service.fleet.runs:
            known = listing(service.fleet.runs, "or") or "nobody"
            message = f"{name} is charged by {by!r}, which the instance lacks; name {known}"
            yield run.violation("robots", all_steps[0], message)
            continue
        for steps in stretches(all_steps):
            cell = run.cells[steps[0]]
            why = _why_unserved(service.fleet, steps[0], cell, by)
            message = f"{name} charges on {place(cell)} in {span(steps)}, but {why}"
            robots = (name,) if by is None else (name, by)
            yield Violation("no-recharger", steps[0], robots, cell, message)


def _why_unserved(fleet: Fleet, step: int, cell: Cell, by: str | None) -> str:
    def distance(run: RechargerRun) -> int:
        return max(abs(run.cells[step][0] - cell[0]), abs(run.cells[step][1] - cell[1]))

    if not fleet.runs:
        return "there is no recharger"
    run = min(fleet.runs.values(), key=distance) if by is None else fleet.runs[by]
    who = f"the nearest recharger, {run.name}," if by is None else run.name
    others = beside(fleet.waiting(step), cell)
    mend = f"{others[0]} could serve it" if others else "a recharger must wait within 1 cell of it"
    if within_reach(run.cells[step], cell):
        return f"{who} takes {run.actions[step]!r} in step {step}; {mend}"
    return f"{who} is {count(distance(run), 'cell')} away on {place(run.cells[step])}; {mend}"


def ports_suffice(service: Service) -> Iterator[Violation]:
    for chargers, rivals in service.crowded.items():
        ports = sum(service.fleet.ports[name] or 0 for name in chargers)
        for steps in stretches(rivals):
            workers = rivals[steps[0]]
            message = (
                f"{listing(workers)} charge at once in {span(steps)}, from {listing(chargers)} "
                f"with {count(ports, 'port')}; {len(workers) - ports} of them must wait"
            )
            cell = service.fleet.runs[chargers[0]].cells[steps[0]]
            yield Violation("ports", steps[0], (*workers, *chargers), cell, message)
