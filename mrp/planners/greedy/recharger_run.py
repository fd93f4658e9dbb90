"""What one recharger has booked so far."""

import math
from functools import cached_property

from mrp.core.grid import Cell
from mrp.core.plan import WAIT, RechargerPlan
from mrp.deadline import Deadline
from mrp.planners.greedy.floor import Distances, Floor
from mrp.planners.greedy.paths import Goal, PathSearch
from mrp.planners.greedy.timetable import Timetable


class RechargerRun:
    def __init__(self, name: str, floor: Floor, start: int, timetable: Timetable) -> None:
        self.name = name
        self.floor = floor
        self.start = self.state = start
        self.start_cell = self.cell
        self._timetable = timetable
        self._actions: list[str] = []
        timetable.park(self.cell, 0)

    @property
    def time(self) -> int:
        return len(self._actions)

    @property
    def cell(self) -> Cell:
        return self.floor.graph.cell(self.state)

    @cached_property
    def way_back(self) -> Distances:
        return self.floor.steps_to([self.start])

    def back_by(self, now: int) -> int:
        """When it would be at its start, if it went straight there."""
        return max(now, self.time) + self.way_back.item(self.state)

    def can_return_from(self, state: int) -> bool:
        return self.floor.regions[state] == self.floor.regions[self.start]

    def stands(self, cell: Cell) -> list[int]:
        return list(filter(self.can_return_from, self.floor.stands(cell)))

    def wait_until(self, time: int) -> None:
        self._actions += [WAIT] * (time - self.time)

    def drive(self, goal: Goal, now: int, deadline: Deadline, effort: float = math.inf) -> bool:
        """Book the quickest way to `goal`, if one is found."""
        self._timetable.unpark(self.cell, now)
        path = PathSearch(self.floor, self._timetable, goal).run(self.state, now, deadline, effort)
        if path is not None:
            self.wait_until(now)
            steps, self.state = path
            primitives = self.floor.graph.motion.primitives
            for state, primitive in steps:
                self._timetable.book(self.floor.swept(state, primitive), 1 << self.time)
                self._actions.append(WAIT if primitive is None else primitives[primitive].name)
        self._timetable.park(self.cell, max(now, self.time))
        return path is not None

    def plan(self, steps: int) -> RechargerPlan:
        self.wait_until(steps)
        return RechargerPlan(
            self.start_cell, tuple(self._actions), self.floor.graph.mode(self.start)
        )
