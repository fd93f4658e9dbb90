"""The inside of a solver's process: load one backend, and answer requests until killed."""

import contextlib
import time
from collections.abc import Callable
from multiprocessing.connection import Connection
from pathlib import Path

from mrp.backends import registry
from mrp.backends.answer import Answer
from mrp.backends.backend import Backend, Unavailable
from mrp.backends.process.lifeline import die_with_parent
from mrp.backends.process.messages import Final, Greeting, Request
from mrp.backends.search import WrongAnswer
from mrp.backends.stages import Stages
from mrp.deadline import Deadline


def serve(name: str, channel: int, lifeline: int) -> None:
    die_with_parent(lifeline)
    _volunteer_for_memory_kill()
    connection = Connection(channel)
    try:
        backend = registry.load(name)
        connection.send(Greeting(str(backend.version())))
    except Exception as error:
        connection.send(Greeting(None, _describe(error)))
        return
    while True:
        connection.send(Final(_answer(backend, connection.recv(), connection.send)))


def _answer(backend: Backend, request: Request, report: Callable[[Answer], None]) -> Answer:
    deadline = Deadline(request.end - time.monotonic())
    try:
        return Stages(backend, request.model, request.settings, report).run(deadline)
    except Unavailable as error:
        return Answer("unavailable", reason=str(error))
    except Exception as error:
        return Answer("error", reason=_describe(error))


def _describe(error: Exception) -> str:
    if isinstance(error, Unavailable):
        return str(error)
    if isinstance(error, WrongAnswer):
        return f"gave a wrong answer: {error}"
    if isinstance(error, MemoryError):
        return "ran out of memory"
    return f"failed with {type(error).__name__}: {error}"


def _volunteer_for_memory_kill() -> None:
    """When memory runs out, Linux should take the solver and spare the process with the plan."""
    with contextlib.suppress(OSError):
        Path("/proc/self/oom_score_adj").write_text("1000")
