"""Checks of how a backend stops, on a model that it cannot finish."""

from mrp.backends.answer import Answer
from mrp.backends.conformance.samples import endless_model
from mrp.backends.solver import Solver
from mrp.deadline import Deadline

_LIMIT_SECONDS = 1.0
_OVERRUN_SECONDS = 2.0
_FIRST_SOLUTION_SECONDS = 20.0


def time_limit(solver: Solver) -> str | None:
    deadline = Deadline(_LIMIT_SECONDS)
    answer = solver.solve(endless_model(), deadline)
    if answer.status not in ("feasible", "unknown"):
        return _not_stopped(answer)
    if not _LIMIT_SECONDS / 2 <= deadline.elapsed <= _LIMIT_SECONDS + _OVERRUN_SECONDS:
        return f"it stopped after {deadline.elapsed:.1f} s, under a limit of {_LIMIT_SECONDS} s"
    return None


def interrupt(solver: Solver) -> str | None:
    """Interrupt, as Ctrl-C does, when the first solution arrives."""
    deadline = Deadline(_FIRST_SOLUTION_SECONDS)
    interrupted_at: list[float] = []

    def on_progress(answer: Answer) -> None:
        if answer.values is not None and not deadline.expired:
            interrupted_at.append(deadline.elapsed)
            deadline.stop()

    answer = solver.solve(endless_model(), deadline, on_progress)
    if answer.status not in ("feasible", "unknown"):
        return _not_stopped(answer)
    if not interrupted_at or answer.values is None:
        return "it reported no solution while it ran; if it cannot, set reports_progress = False"
    if (delay := deadline.elapsed - interrupted_at[0]) > _OVERRUN_SECONDS:
        return f"it stopped {delay:.1f} s after the interrupt"
    return None


def _not_stopped(answer: Answer) -> str:
    return answer.reason or f"it answered {answer.status!r} where no proof is within reach"
