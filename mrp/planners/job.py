"""What a planner is given."""

from dataclasses import dataclass

from mrp.core.problem import Problem
from mrp.deadline import Deadline
from mrp.planners.record import Record


@dataclass(frozen=True)
class Job:
    """A planner is a function of a job: it writes to `record` until `deadline` expires.

    It may end by raising `TimeUp`. `encoding` None leaves the choice to the planner.
    """

    problem: Problem
    record: Record
    deadline: Deadline
    backend: str = "cpsat"
    encoding: str | None = None
    threads: int = 1
    seed: int = 0
