"""Plans in and out of `mrp-plan/1` files."""

import math
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from mrp.core.plan import Plan, Recharge, RechargerPlan, WorkerAction, WorkerPlan
from mrp.formats.atomic import write_atomically
from mrp.formats.document import Document, read_document
from mrp.formats.fault import Fault
from mrp.formats.json_text import Numeral
from mrp.formats.layout import json_text
from mrp.formats.limits import MAX_JSON_VALUES, MAX_NESTING, MAX_ROBOTS
from mrp.formats.numbers import check_common_denominator, number_to_json
from mrp.formats.plan_schema import FORMAT, Figures, PlanFile
from mrp.formats.section import check_format
from mrp.formats.text import FilePath

_SHARES = ("work_share", "efficiency")
_VALUES_PER_STEP = 8  # at most: an action with `by`, a cell and an energy


def load_plan(path: FilePath) -> Plan:
    return read_plan(read_document(path))


def save_plan(plan: Plan, path: FilePath) -> None:
    write_atomically(path, json_text(plan_to_json(plan)))


def plan_from_json(data: object) -> Plan:
    return read_plan(Document(data))


def read_plan(document: Document) -> Plan:
    with document.reading():
        check_format(document.data, FORMAT)
        _check_robot_count(document.data)
        file = PlanFile.read(document.data)
        check_common_denominator(
            action.amount
            for worker in file.workers.values()
            for action in worker.actions
            if isinstance(action, Recharge)
        )
    document.warn_of_misspelt_keys(("cycle", "rechargers"))
    provenance = _plain(file.provenance)
    return Plan(
        file.horizon,
        {name: WorkerPlan(**dict(worker)) for name, worker in file.workers.items()},
        {name: RechargerPlan(**dict(recharger)) for name, recharger in file.rechargers.items()},
        file.cycle,
        _claims(file),
        provenance if isinstance(provenance, dict) else {},
    )


def plan_to_json(plan: Plan) -> dict[str, Any]:
    """Paths and energies are left out of a plan that they would make too large to read back."""
    steps = plan.horizon * (len(plan.workers) + len(plan.rechargers))
    states = steps * _VALUES_PER_STEP <= MAX_JSON_VALUES
    data: dict[str, Any] = {"format": FORMAT, "horizon": plan.horizon, "cycle": plan.cycle}
    if plan.figures:
        data["metrics"] = {
            key: float(value) if key in _SHARES else number_to_json(value)
            for key, value in plan.figures.items()
        }
    if plan.provenance:
        data["provenance"] = _plain(plan.provenance)
    data["workers"] = {name: _worker(robot, states) for name, robot in plan.workers.items()}
    data["rechargers"] = {
        name: _recharger(robot, states) for name, robot in plan.rechargers.items()
    }
    return data


def _check_robot_count(data: dict[str, Any]) -> None:
    groups = (data.get("workers"), data.get("rechargers"))
    if sum(len(group) for group in groups if isinstance(group, dict)) > MAX_ROBOTS:
        raise Fault(f"there are more than the limit of {MAX_ROBOTS:,} robots", "workers")


def _claims(file: PlanFile) -> dict[str, Fraction]:
    """A figure that is stated twice, and differently, is kept twice: `work` and `metrics.work`."""
    claims: dict[str, Fraction] = {}
    for section in (file, file.metrics):
        for key in Figures.known_keys():
            value = getattr(section, key, None)
            if value is not None and claims.setdefault(key, value) != value:
                claims[f"metrics.{key}"] = value
    return claims


def _plain(value: Any, depth: int = 1) -> Any:
    """Provenance as ordinary JSON data, whatever it held."""
    if depth >= MAX_NESTING:
        return None
    if isinstance(value, Mapping):
        return {str(key): _plain(item, depth + 1) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item, depth + 1) for item in value]
    if isinstance(value, Fraction):
        return number_to_json(value)
    if isinstance(value, Numeral | float):
        return float(value) if math.isfinite(float(value)) else None
    return value if value is None or isinstance(value, int) else str(value)


def _action(action: WorkerAction) -> str | dict[str, Any]:
    if isinstance(action, str):
        return action
    charge = {"recharge": number_to_json(action.amount)}
    return charge if action.by is None else {**charge, "by": action.by}


def _worker(worker: WorkerPlan, with_states: bool) -> dict[str, Any]:
    data: dict[str, Any] = {}
    if worker.start_index is not None:
        data["start_index"] = worker.start_index
    if worker.start_energy is not None:
        data["start_energy"] = number_to_json(worker.start_energy)
    data["actions"] = [_action(action) for action in worker.actions]
    if with_states and worker.path is not None:
        data["path"] = [list(cell) for cell in worker.path]
    if with_states and worker.energy is not None:
        data["energy"] = [number_to_json(energy) for energy in worker.energy]
    return data


def _recharger(recharger: RechargerPlan, with_states: bool) -> dict[str, Any]:
    data: dict[str, Any] = {"start": list(recharger.start)}
    if recharger.mode is not None:
        data["mode"] = recharger.mode
    data["actions"] = list(recharger.actions)
    if with_states and recharger.path is not None:
        data["path"] = [list(cell) for cell in recharger.path]
    return data
