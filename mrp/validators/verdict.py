"""Applies every rule to the robots' runs."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

from mrp.core.metrics import Metrics
from mrp.core.plan import Plan, Recharge, RechargerPlan, WorkerPlan
from mrp.core.validation import Validation, Violation
from mrp.validators.battery import Battery, charges_are_within_the_rate, energy_stays_in_range
from mrp.validators.charging import Fleet, Service, a_recharger_waits_beside, ports_suffice
from mrp.validators.figures import measure, padding_notes
from mrp.validators.floor import swept_cells_are_disjoint, swept_cells_are_free
from mrp.validators.rechargers import returns_to_its_start, starts_where_it_may
from mrp.validators.runs import RechargerRun, Run, Setting, WorkerRun
from mrp.validators.workers import first_action_is_a_move, loop_closes

RULES = (
    *("robots", "length", "start", "first-move", "primitive", "off-loop", "obstacle"),
    *("collision", "energy", "charge-amount", "no-recharger", "ports", "closure", "claim"),
)


def judge(
    setting: Setting, workers: Sequence[WorkerRun], rechargers: Sequence[RechargerRun]
) -> Validation:
    batteries = [Battery(run, setting.instance.charge_rate) for run in workers]
    service = Service(workers, Fleet(rechargers))
    violations = in_order(
        [
            *(fault for battery in batteries for fault in _worker_rules(setting, battery)),
            *(fault for run in rechargers for fault in _recharger_rules(setting, run)),
            *_floor_rules(setting, [*workers, *rechargers]),
            *a_recharger_waits_beside(service),
            *ports_suffice(service),
        ]
    )
    metrics = measure(setting, batteries, rechargers)
    notes = () if violations else tuple(padding_notes(setting, batteries, metrics))
    replayed = _as_plan(setting, batteries, rechargers, service, metrics)
    return Validation(violations, metrics, replayed, notes)


def in_order(violations: Iterable[Violation]) -> tuple[Violation, ...]:
    """Earliest first. Of those without a step, a false figure comes last and the others first."""

    def key(violation: Violation) -> tuple[float, int]:
        timeless = float("inf") if violation.rule == "claim" else -1
        return timeless if violation.step is None else violation.step, RULES.index(violation.rule)

    return tuple(sorted(violations, key=key))


def _worker_rules(setting: Setting, battery: Battery) -> Iterator[Violation]:
    run = battery.run
    yield from run.faults
    yield from charges_are_within_the_rate(battery)
    unclosed = [] if setting.open_run else list(loop_closes(run, setting))
    yield from energy_stays_in_range(battery, must_close=not (setting.open_run or unclosed))
    yield from unclosed
    if not setting.open_run:
        yield from first_action_is_a_move(run, setting)


def _recharger_rules(setting: Setting, run: RechargerRun) -> Iterator[Violation]:
    yield from run.faults
    if not run.absent:
        yield from starts_where_it_may(run, setting.instance)
    if not setting.open_run:
        yield from returns_to_its_start(run)


def _floor_rules(setting: Setting, runs: Sequence[Run]) -> Iterator[Violation]:
    for run in runs:
        yield from swept_cells_are_free(run, setting.instance.grid)
    if setting.instance.collisions == "swept":
        yield from swept_cells_are_disjoint(runs)


def _as_plan(
    setting: Setting,
    batteries: Sequence[Battery],
    rechargers: Sequence[RechargerRun],
    service: Service,
    metrics: Metrics,
) -> Plan:
    return Plan(
        horizon=setting.steps + 1,
        cycle=setting.cycle,
        workers={
            battery.run.name: _worker_plan(setting, battery, service)
            for battery in batteries
            if not battery.run.absent
        },
        rechargers={
            run.name: RechargerPlan(run.cells[0], tuple(run.actions), run.modes[0], (*run.cells,))
            for run in rechargers
            if not run.absent
        },
        figures={key: Fraction(str(value)) for key, value in metrics.items()},
    )


def _worker_plan(setting: Setting, battery: Battery, service: Service) -> WorkerPlan:
    run = battery.run
    actions = list(run.actions)
    for step in battery.charges:
        action = actions[step]
        if isinstance(action, Recharge) and action.by is None:
            actions[step] = Recharge(action.amount, service.charger.get((run.name, step)))
    free = setting.cycle == "free"
    return WorkerPlan(
        tuple(actions),
        start_index=run.indices[0] if free else None,
        start_energy=run.start_energy if free else None,
        path=tuple(run.cells),
        energy=battery.energies(),
    )
