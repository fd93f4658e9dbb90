"""All robots of one greedy run, and the timetable that they share."""

from collections.abc import Sequence

from mrp.core.grid import Cell
from mrp.core.instance import Instance
from mrp.core.plan import Cycle, Plan
from mrp.deadline import Deadline
from mrp.planners.greedy.crossings import crossing_groups, loop_users
from mrp.planners.greedy.floor import Floor
from mrp.planners.greedy.group import Group
from mrp.planners.greedy.recharger_run import RechargerRun
from mrp.planners.greedy.timetable import Timetable
from mrp.planners.greedy.worker_run import WorkerRun


class Robots:
    """`loops` counts, for each cell, the workers that a recharger on it could hold up."""

    def __init__(
        self, instance: Instance, floors: Sequence[Floor], starts: Sequence[int], lap_steps: int
    ) -> None:
        collide = instance.collisions != "ignore"
        self.lap_steps = lap_steps
        self.timetable = Timetable(instance.collisions)
        self.loops = {
            cell: len(users) for cell, users in loop_users(instance.workers).items() if collide
        }
        self.rechargers = [
            RechargerRun(recharger.name, floor, start, self.timetable)
            for recharger, floor, start in zip(instance.rechargers, floors, starts, strict=True)
        ]
        self.workers = [
            WorkerRun(worker, instance.charge_rate, lap_steps, self.timetable)
            for worker in instance.workers
        ]
        regions = {(run.floor, run.floor.regions[run.start]) for run in self.rechargers}
        for run in self.workers:
            run.can_charge_at = [
                any(region in floor.regions_beside(cell) for floor, region in regions)
                for cell in run.worker.loop
            ]
        alone = [[w] for w in range(len(self.workers))]
        members = crossing_groups(instance.workers) if collide else alone
        self._groups = [Group(self.workers[w] for w in group) for group in members]
        self._group_of = {run: group for group in self._groups for run in group.runs}
        self._moving = dict.fromkeys(self.workers)

    @property
    def time(self) -> int:
        """The end of the last booking."""
        return max(run.time for runs in (self.workers, self.rechargers) for run in runs)

    def set_off(self) -> bool:
        return all(group.set_off() for group in self._groups)

    def drive_workers(self, now: int, deadline: Deadline) -> bool:
        """Book what the workers can do before their next charge, and say if that was anything."""
        any_moved, moved = False, True
        while moved:
            moved = False
            for run in sorted(self._moving, key=lambda run: run.time):
                deadline.check()
                moved |= self._group_of[run].drive(run, now)
                if not self.range(run, now):
                    del self._moving[run]
            any_moved |= moved
        return any_moved

    def range(self, run: WorkerRun, now: int) -> int:
        return run.range(self._group_of[run].left(run), now)

    def way_ahead(self, run: WorkerRun, now: int) -> set[Cell]:
        """The cells that a worker who is held up has to pass before its next charge."""
        moves = min(self.range(run, now), run.length) if run in self._moving else 0
        return {cell for ahead in range(moves) for cell in run.sweep(ahead)}

    def awaits_charge(self, run: WorkerRun, now: int) -> bool:
        """It is flat or done at the end of its bookings, or already stands held up at home."""
        idle_at_home = run.time <= now and not self._group_of[run].left(run)
        return not run.is_full and (run not in self._moving or idle_at_home)

    def charge(self, worker: WorkerRun, recharger: RechargerRun) -> None:
        worker.charge_to_full(max(worker.time, recharger.time), recharger.name)
        recharger.wait_until(worker.time)
        self._moving[worker] = None

    def workers_are_done(self) -> bool:
        return all(run.is_full and not self._group_of[run].left(run) for run in self.workers)

    def are_back(self) -> bool:
        return self.workers_are_done() and all(run.state == run.start for run in self.rechargers)

    def plan(self, least_horizon: int, cycle: Cycle) -> Plan:
        steps = max(self.time, least_horizon - 1)
        workers = {run.worker.name: run.plan(steps, cycle) for run in self.workers}
        return Plan(
            steps + 1, workers, {run.name: run.plan(steps) for run in self.rechargers}, cycle
        )
