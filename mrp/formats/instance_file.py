"""Instances in and out of `mrp-instance/1` files."""

from pathlib import Path
from typing import Any

from mrp.core.grid import Grid
from mrp.core.instance import Instance, Recharger, Worker
from mrp.core.motion import BUILT_IN_MOTIONS, Motion, Primitive
from mrp.formats.atomic import write_atomically
from mrp.formats.document import Document, read_document
from mrp.formats.instance_reader import read_instance
from mrp.formats.instance_schema import FORMAT
from mrp.formats.layout import json_text, yaml_text
from mrp.formats.numbers import number_to_json
from mrp.formats.text import FilePath, is_folder


def load_instance(path: FilePath) -> Instance:
    """Read a YAML or JSON instance, or an input folder of the paper's authors' tool."""
    if is_folder(path):
        from mrp.formats.authors_folder import load_authors_folder

        return load_authors_folder(path)
    return read_instance(read_document(path))


def save_instance(instance: Instance, path: FilePath) -> None:
    """Write JSON if the name ends in `.json`, else YAML. The map is written into the file."""
    write = json_text if Path(path).suffix.lower() == ".json" else yaml_text
    write_atomically(path, write(instance_to_json(instance)))


def instance_from_json(data: object) -> Instance:
    return read_instance(Document(data))


def instance_to_json(instance: Instance) -> dict[str, Any]:
    return _stated(
        format=FORMAT,
        name=instance.name,
        map=_map(instance.grid),
        workers=[_worker(worker) for worker in instance.workers],
        rechargers=[_recharger(recharger) for recharger in instance.rechargers],
        starts=None if instance.starts is None else [list(cell) for cell in instance.starts],
        collisions=None if instance.collisions == "swept" else instance.collisions,
        charge_rate=number_to_json(instance.charge_rate),
        horizon=instance.horizon,
    )


def _stated(**entries: object) -> dict[str, Any]:
    return {key: value for key, value in entries.items() if value is not None}


def _map(grid: Grid) -> dict[str, Any]:
    if (frame := grid.frame) is None:
        return {"rows": list(grid.rows)}
    return {
        "cell_size": number_to_json(frame.cell_size),
        "origin": [number_to_json(frame.origin_x), number_to_json(frame.origin_y), frame.yaw],
        "rows": list(grid.rows),
    }


def _worker(worker: Worker) -> dict[str, Any]:
    costs = [number_to_json(cost) for cost in worker.move_costs]
    return _stated(
        name=worker.name,
        loop=[list(cell) for cell in worker.loop],
        capacity=number_to_json(worker.capacity),
        move_cost=costs[0] if len(set(costs)) == 1 else costs,
        reserve=number_to_json(worker.reserve) or None,
        sweep=None if worker.sweep == "box" else worker.sweep,
    )


def _recharger(recharger: Recharger) -> dict[str, Any]:
    ports = "unlimited" if recharger.ports is None else recharger.ports
    return {"name": recharger.name, "ports": ports, "motion": _motion(recharger.motion)}


def _motion(motion: Motion) -> str | dict[str, Any]:
    if motion.name is not None and BUILT_IN_MOTIONS.get(motion.name) == motion:
        return motion.name
    return {"rest": list(motion.rest), "primitives": [_primitive(p) for p in motion.primitives]}


def _primitive(primitive: Primitive) -> dict[str, Any]:
    return _stated(
        name=primitive.name,
        **{"from": primitive.from_mode, "to": primitive.to_mode},
        move=list(primitive.move),
        cost=number_to_json(primitive.cost),
        sweep=None if primitive.sweep is None else [list(cell) for cell in primitive.sweep],
    )
