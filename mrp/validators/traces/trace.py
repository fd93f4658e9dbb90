"""Validation of a trace: it is invalid only if no reading of it is valid."""

from collections.abc import Iterator, Sequence

from mrp.core.instance import Instance
from mrp.core.plan import Cycle
from mrp.core.trace import Trace
from mrp.core.validation import UndecidedError, Validation, Violation
from mrp.validators.roster import absent_recharger, absent_worker
from mrp.validators.runs import Setting, WorkerRun
from mrp.validators.traces.reader import Reader
from mrp.validators.traces.recharger_log import RechargerLog
from mrp.validators.traces.supply import steer_clear
from mrp.validators.traces.tracks import filled, one_row_per_state, pair_tracks, usual_steps
from mrp.validators.traces.worker_faults import track_faults
from mrp.validators.traces.worker_log import WorkerLog
from mrp.validators.verdict import in_order, judge
from mrp.validators.wording import listing

_DEPEND_ON_CHARGES = ("energy", "charge-amount", "no-recharger", "ports", "closure")


def validate_trace(
    instance: Instance, trace: Trace, *, open_run: bool = False, cycle: Cycle = "home"
) -> Validation:
    """Infer the actions and check them. Raises `UndecidedError` if that needs another column."""
    tracks, strangers = pair_tracks(instance, trace)
    steps = usual_steps(tracks)
    setting = Setting(instance, steps, cycle, open_run)
    workers = {
        worker.name: WorkerLog(worker, filled(tracks[worker.name], steps), setting)
        for worker in instance.workers
        if worker.name in tracks
    }
    rechargers = {
        recharger.name: RechargerLog(recharger, filled(tracks[recharger.name], steps), setting)
        for recharger in instance.rechargers
        if recharger.name in tracks
    }
    open_sweeps = steer_clear(instance, list(rechargers.values()), list(workers.values()))
    reader = Reader(setting, list(workers.values()), list(rechargers.values()))
    verdict = judge(
        setting,
        [
            _worker_run(workers[w.name], reader) if w.name in workers else absent_worker(w, steps)
            for w in instance.workers
        ],
        [
            rechargers[r.name].run() if r.name in rechargers else absent_recharger(r, steps)
            for r in instance.rechargers
        ],
    )
    found = [*strangers, *one_row_per_state(tracks, steps), *reader.faults, *verdict.violations]
    certain = [v for v in found if not _rests_on_a_guess(v, open_sweeps, reader.unproved)]
    if not certain and (found or reader.unsettled):
        raise UndecidedError(_what_is_missing(found, reader.unsettled, workers))
    notes = [*_assumptions(list(workers.values()))]
    if not certain and all(log.meter.is_exact for log in workers.values()):
        notes += verdict.notes
    return Validation(in_order(certain), verdict.metrics, verdict.replayed, tuple(notes))


def _worker_run(log: WorkerLog, reader: Reader) -> WorkerRun:
    run = log.run(reader.readings[log.name])
    run.faults.extend(track_faults(log, run))
    return run


def _rests_on_a_guess(
    violation: Violation, open_sweeps: set[tuple[str, int]], unproved: set[str]
) -> bool:
    if violation.rule == "collision":
        return any((name, violation.step) in open_sweeps for name in violation.robots)
    return violation.rule in _DEPEND_ON_CHARGES and not unproved.isdisjoint(violation.robots)


def _what_is_missing(
    guessed: list[Violation], unsettled: list[str], workers: dict[str, WorkerLog]
) -> str:
    if not unsettled:
        return (
            f"cannot tell which cells {listing(guessed[0].robots)} sweep in step "
            f"{guessed[0].step}; add the column action"
        )
    has_energy = all(None not in workers[name].meter.levels for name in unsettled)
    return (
        f"cannot tell whether {listing(dict.fromkeys(unsettled))} can get enough charge; "
        f"add the column {'action' if has_energy else 'energy'}, with a value in every row"
    )


def _assumptions(workers: Sequence[WorkerLog]) -> Iterator[str]:
    if unmetered := [log.name for log in workers if None in log.meter.levels]:
        yield (
            f"energy is not given for {listing(unmetered)}, or not in every state: a standing "
            "worker is assumed to charge at the full rate whenever it can"
        )
    if rounded := [log.name for log in workers if log.meter.tolerance]:
        yield f"the energies of {listing(rounded)} are read as rounded"
    if misstated := [log.name for log in workers if log.misstated]:
        yield (
            f"the log of {listing(misstated)} contradicts itself: energy is checked at the true "
            "costs, with each charge as large as it can be"
        )
