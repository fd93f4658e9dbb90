"""Runs tasks on Dask workers. Instances and plans travel with the tasks: no file is shared."""

import pickle
import warnings
from collections.abc import Generator, Sequence
from concurrent.futures import CancelledError
from typing import Any

from mrp.errors import InputError, InputWarning
from mrp.experiments.measure import Measurement, measure
from mrp.experiments.run import Task

_CONNECT_SECONDS = 10


class ClusterError(RuntimeError):
    """The cluster failed, not a run: nothing is recorded, and a resumed campaign tries again."""


def measure_on_cluster(
    tasks: Sequence[Task], address: str
) -> Generator[tuple[Task, Measurement], None, None]:
    """Dask gives the task of a worker that dies to another. Closing the generator ends them all."""
    with _connect(address) as client:
        from distributed import as_completed

        if not client.nthreads():
            message = f"{address} has no workers yet; the runs wait for them"
            warnings.warn(message, InputWarning, stacklevel=1)
        # As bytes, or Dask would search each instance for tasks of its own.
        running = {
            client.submit(_measure_here, pickle.dumps(task), pure=False): task for task in tasks
        }
        for future in as_completed(running, loop=client.loop):
            yield running.pop(future), _collect(future, address)
            future.release()


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        advice = "in mrp's folder, run: pip install '.[dask]'"
        raise ClusterError(f"a scheduler needs Dask distributed; {advice}") from None
    if not address.strip():  # Dask would start a cluster of its own
        raise InputError("is empty; give one such as tcp://127.0.0.1:8786", place="scheduler")
    try:
        return Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (ValueError, TypeError) as error:
        raise InputError(f"{address!r} is not an address: {error}", place="scheduler") from None
    except OSError as error:
        raise ClusterError(f"no Dask scheduler answers at {address}: {error}") from None


def _collect(future: Any, address: str) -> Measurement:
    from distributed import KilledWorker

    try:
        measurement: Measurement = pickle.loads(future.result())
    except KilledWorker:
        return Measurement("every Dask worker that took this run died")
    except (Exception, CancelledError) as error:
        cause = " ".join(f"{type(error).__name__}: {error}".split())
        advice = "It must stay up, and every machine needs the same version of mrp"
        raise ClusterError(f"the cluster at {address} failed ({cause}). {advice}") from error
    return measurement


def _measure_here(task: bytes) -> bytes:
    """On a worker. Dask cannot stop a task that has begun, so the task looks for itself."""
    from distributed import Reschedule, get_worker

    worker = get_worker()
    state = worker.state.tasks[worker.get_current_task()]

    def unwanted() -> bool:
        return bool(state.state == "cancelled" or worker.status.name in ("closing", "closed"))

    try:
        return pickle.dumps(measure(pickle.loads(task), unwanted))
    except CancelledError:
        raise Reschedule from None
