"""Validation of a plan: its actions are replayed, and nothing else in it is trusted."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from mrp.core.instance import Instance
from mrp.core.plan import Plan
from mrp.core.validation import Validation, Violation
from mrp.validators.claims import stated_figures_agree, stated_states_agree
from mrp.validators.rechargers import replay_recharger
from mrp.validators.roster import absent_recharger, absent_worker, robots_match
from mrp.validators.runs import Run, Setting
from mrp.validators.verdict import in_order, judge
from mrp.validators.wording import count
from mrp.validators.workers import replay_worker

_SPOIL_THE_REPLAY = ("robots", "length", "start", "primitive", "charge-amount")


def validate_plan(instance: Instance, plan: Plan, *, open_run: bool = False) -> Validation:
    """Check every rule. An open run is finite: `closure` and `first-move` are not required."""
    lengths = _lengths(instance, plan)
    steps = _steps_to_replay(plan, lengths)
    setting = Setting(instance, steps, plan.cycle, open_run)
    workers = [
        replay_worker(worker, plan.workers[worker.name], setting)
        if worker.name in plan.workers
        else absent_worker(worker, steps)
        for worker in instance.workers
    ]
    rechargers = [
        replay_recharger(recharger, plan.rechargers[recharger.name], setting)
        if recharger.name in plan.rechargers
        else absent_recharger(recharger, steps)
        for recharger in instance.rechargers
    ]
    _doubt_missing_steps([*workers, *rechargers], lengths, steps)
    verdict = judge(setting, workers, rechargers)
    violations = [
        *robots_match("worker", [worker.name for worker in instance.workers], plan.workers),
        *robots_match("recharger", [r.name for r in instance.rechargers], plan.rechargers),
        *_one_action_per_step(plan, lengths, steps),
        *verdict.violations,
    ]
    violations += _claims_hold(plan, verdict, violations)
    replayed = replace(verdict.replayed, provenance=plan.provenance)
    notes = () if violations else verdict.notes
    return Validation(in_order(violations), verdict.metrics, replayed, notes)


def _lengths(instance: Instance, plan: Plan) -> dict[str, int]:
    workers = (w.name for w in instance.workers if w.name in plan.workers)
    rechargers = (r.name for r in instance.rechargers if r.name in plan.rechargers)
    return {name: len(plan.workers[name].actions) for name in workers} | {
        name: len(plan.rechargers[name].actions) for name in rechargers
    }


def _steps_to_replay(plan: Plan, lengths: Mapping[str, int]) -> int:
    """If no robot agrees with the horizon, the slip is taken to be in the horizon."""
    if plan.horizon - 1 in lengths.values():
        return plan.horizon - 1
    return max(lengths.values(), default=0)


def _one_action_per_step(plan: Plan, lengths: Mapping[str, int], steps: int) -> Iterator[Violation]:
    needs = f"a horizon of {plan.horizon} needs {plan.horizon - 1}"
    if set(lengths.values()) == {steps} and steps != plan.horizon - 1:
        message = f"every robot has {count(steps, 'action')}, but {needs}; make it {steps + 1}"
        yield Violation("length", None, tuple(lengths), None, message)
        return
    for name, length in lengths.items():
        if length != plan.horizon - 1:
            message = f"{name} has {count(length, 'action')}, but {needs}, one per step"
            yield Violation("length", None, (name,), None, message)


def _doubt_missing_steps(runs: Sequence[Run], lengths: Mapping[str, int], steps: int) -> None:
    """Where a list is too short or too long, its end says nothing about the last state."""
    for run in runs:
        if lengths.get(run.name, steps) != steps and steps:
            run.doubt(range(min(lengths[run.name], steps - 1), steps))


def _claims_hold(plan: Plan, verdict: Validation, others: list[Violation]) -> list[Violation]:
    """A replay that rests on guesses contradicts nobody."""
    spoilt = {name for v in others if v.rule in _SPOIL_THE_REPLAY for name in v.robots}
    claims = list(stated_states_agree(plan, verdict.replayed, skip=spoilt))
    if not any(v.rule in ("robots", "length", "primitive") for v in others):
        claims += stated_figures_agree(plan.figures, verdict.metrics)
    return claims
