"""A group of workers whose loops meet; most often, one worker alone."""

from collections.abc import Iterable

from mrp.planners.greedy.crossings import Crossings
from mrp.planners.greedy.worker_run import WorkerRun


class Group:
    """Lets each worker drive as far as leaves all of them a way home."""

    def __init__(self, runs: Iterable[WorkerRun]) -> None:
        self.runs = list(runs)
        self._number = {run: w for w, run in enumerate(self.runs)}
        self._crossings = Crossings([run.worker for run in self.runs])

    def left(self, run: WorkerRun) -> int:
        """The moves to which it is committed, until it is home."""
        return self._crossings.left[self._number[run]]

    def set_off(self) -> bool:
        first_laps = {w: run.length - 1 for w, run in enumerate(self.runs)}
        return all(run.set_off() for run in self.runs) and self._crossings.adopt(
            first_laps, longer=first_laps
        )

    def drive(self, run: WorkerRun, now: int) -> bool:
        return run.drive(self.left(run), now, lambda moves: self._adopt(run, moves, now))

    def _adopt(self, run: WorkerRun, moves: int, now: int) -> bool:
        w, left = self._number[run], self.left(run) - moves
        if left >= 0:
            return self._crossings.adopt({w: left}, longer=())
        changes = {w: left % run.length}
        if self._crossings.adopt(changes, longer=changes):
            return True
        for other in self._crossings.convoy(w):
            follower = self.runs[other]
            rest = self.left(follower)
            if rest < follower.length and follower.has_time_for_lap(
                max(now, follower.time) + rest, rest
            ):
                changes[other] = rest + follower.length
        return len(changes) > 1 and self._crossings.adopt(changes, longer=changes)
