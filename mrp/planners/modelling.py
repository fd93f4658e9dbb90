"""Building models and solving them on a job's backend, with the figures that `compare` shows."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from mrp.backends.answer import Answer
from mrp.backends.solver import Solver
from mrp.deadline import Deadline
from mrp.ir import Model
from mrp.planners.record import Record


class SolverFailed(Exception):
    """The solver is unavailable or has failed. The record says why, and the planner ends."""


def count(record: Record, key: str, amount: float = 1) -> None:
    """Add to a figure in the record's details."""
    with record.lock:
        so_far = record.details.get(key, 0)
        assert isinstance(so_far, int | float)
        record.details[key] = so_far + amount


@contextmanager
def building(record: Record) -> Iterator[None]:
    started = time.monotonic()
    try:
        yield
    finally:
        count(record, "build_seconds", time.monotonic() - started)


def solve_model(
    record: Record,
    solver: Solver,
    model: Model,
    deadline: Deadline,
    on_solution: Callable[[Sequence[int]], object],
    on_answer: Callable[[Answer], None] = lambda _: None,
) -> Answer:
    """Pass on each new solution, and then each answer, the last one included."""
    seen: Sequence[int] | None = None

    def note_size() -> None:
        record.details.update(
            variables=solver.tally.variables, constraints=solver.tally.constraints
        )

    def receive(answer: Answer) -> None:
        nonlocal seen
        note_size()
        if answer.values is not None and answer.values != seen:
            seen = answer.values
            on_solution(seen)
        on_answer(answer)

    answer = solver.solve(model, deadline, receive)
    receive(answer)
    if answer.status in ("unavailable", "error"):
        record.fail(answer.status, answer.reason)
        raise SolverFailed
    return answer
