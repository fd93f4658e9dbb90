"""The rule `robots`, and stand-ins for the missing so that their absence has no echoes."""

from collections.abc import Collection, Iterator
from typing import TypeVar

from mrp.core.instance import Recharger, Worker
from mrp.core.plan import WAIT
from mrp.core.validation import Violation
from mrp.validators.rechargers import follow, waiting
from mrp.validators.runs import RechargerRun, Run, WorkerRun
from mrp.validators.wording import listing
from mrp.validators.workers import drive

_Run = TypeVar("_Run", bound=Run)


def robots_match(kind: str, expected: list[str], given: Collection[str]) -> Iterator[Violation]:
    known = set(expected)
    missing = [name for name in expected if name not in given]
    unknown = [name for name in given if name not in known]
    faults = []
    if missing:
        faults.append(
            f"nothing is given for the {kind}{'s' * (len(missing) > 1)} {listing(missing)}"
        )
    if unknown:
        faults.append(f"the instance has no {kind} {listing(map(repr, unknown), 'or')}")
    if faults:
        message = f"{', and '.join(faults)}; name exactly the instance's {kind}s"
        yield Violation("robots", None, (*missing, *unknown), None, message)


def absent_worker(worker: Worker, steps: int) -> WorkerRun:
    return _absent(drive(worker, [WAIT] * steps, 0, worker.capacity))


def absent_recharger(recharger: Recharger, steps: int) -> RechargerRun:
    mode = recharger.motion.rest[0]
    return _absent(follow(recharger, [(0, 0)] * (steps + 1), mode, [waiting(mode)] * steps))


def _absent(run: _Run) -> _Run:
    run.absent = True
    run.doubt(range(len(run.sweeps)))
    return run
