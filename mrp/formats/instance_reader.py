"""An instance from a parsed file: the checks that span more than one value."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from pathlib import Path
from typing import TypeVar

from mrp.core.grid import Grid, MapFrame
from mrp.core.instance import Instance
from mrp.formats.document import Document
from mrp.formats.fault import Fault, under
from mrp.formats.instance_schema import FORMAT, InstanceFile, MapSection
from mrp.formats.limits import MAX_ROBOTS
from mrp.formats.map_file import load_map
from mrp.formats.numbers import check_common_denominator
from mrp.formats.places import Places
from mrp.formats.recharger_reader import RechargerReader, stray_mode
from mrp.formats.rows import plain_rows
from mrp.formats.section import check_format
from mrp.formats.text import find_file, shown
from mrp.formats.worker_reader import WorkerReader, closed_twice_warning, is_closed_twice

Stated = TypeVar("Stated")
Robot = TypeVar("Robot")


def read_instance(document: Document) -> Instance:
    with document.reading():
        check_format(document.data, FORMAT)
        file = InstanceFile.read(document.data)
        _check_names(file)
        instance = _instance(file, document.folder)
        check_amounts(instance)
    _warn_of_closed_loops(file, instance, document)
    _warn_of_stray_modes(instance, document)
    return instance


def _instance(file: InstanceFile, folder: Path) -> Instance:
    with under("map"):
        grid = _grid(file.map, folder)
    if file.units == "metres" and grid.frame is None:
        raise Fault("metres need a ROS map, or 'rows' with a 'cell_size'", "units")
    places = Places(grid, in_metres=file.units == "metres")
    workers = _robots("workers", file.workers, WorkerReader(places).read)
    rechargers = _robots("rechargers", file.rechargers, RechargerReader().read)
    with under("starts"):
        starts = None if file.starts is None else (*dict.fromkeys(places.free_cells(file.starts)),)
    return Instance(
        grid,
        workers,
        rechargers,
        file.charge_rate,
        starts,
        file.collisions,
        file.horizon,
        file.name,
    )


def _robots(
    key: str, sections: Sequence[Stated], read: Callable[[Stated], Robot]
) -> tuple[Robot, ...]:
    robots = []
    for index, section in enumerate(sections):
        with under(key, index):
            robots.append(read(section))
    return tuple(robots)


def _grid(section: MapSection, folder: Path) -> Grid:
    if section.rows is not None and section.file is not None:
        raise Fault("give either 'rows' or 'file', not both", "file")
    if section.rows is not None:
        with under("rows"):
            rows = plain_rows(section.rows)
        return Grid(rows, _frame(section))
    if section.file is None:
        raise Fault("the key 'rows' or 'file' is missing")
    if section.origin is not None:
        raise Fault("goes with 'rows'; a map file has its own origin", "origin")
    path = find_file(folder, section.file)
    if path is None:
        raise Fault(f"there is no file {folder / section.file}", "file")
    return load_map(path, section.cell_size)


def _frame(section: MapSection) -> MapFrame | None:
    if section.cell_size is None:
        if section.origin is not None:
            raise Fault("an origin needs a 'cell_size'", "origin")
        return None
    origin = (Fraction(0),) * 3 if section.origin is None else section.origin
    if len(origin) != 3:
        raise Fault(f"expected [x, y, yaw], found {shown(origin)}", "origin")
    return MapFrame(section.cell_size, origin[0], origin[1], float(origin[2]))


def _check_names(file: InstanceFile) -> None:
    if len(file.workers) + len(file.rechargers) > MAX_ROBOTS:
        raise Fault(f"there are more than the limit of {MAX_ROBOTS:,} robots", "rechargers")
    first_use: dict[str, str] = {}
    for key, names in (
        ("workers", [worker.name for worker in file.workers]),
        ("rechargers", [recharger.name for recharger in file.rechargers]),
    ):
        for index, name in enumerate(names):
            if name in first_use:
                cause = f"duplicate name {shown(name)}: {first_use[name]} has it too"
                raise Fault(cause, key, index, "name")
            first_use[name] = f"{key}[{index}]"


def check_amounts(instance: Instance) -> None:
    amounts = [instance.charge_rate]
    for worker in instance.workers:
        amounts += (worker.capacity, worker.reserve, *worker.move_costs)
    for recharger in instance.rechargers:
        amounts += (primitive.cost for primitive in recharger.motion.primitives)
    check_common_denominator(amounts)


def _warn_of_closed_loops(file: InstanceFile, instance: Instance, document: Document) -> None:
    closed = [
        index
        for index, (section, worker) in enumerate(zip(file.workers, instance.workers, strict=True))
        if section.loop and is_closed_twice(worker.loop)
    ]
    if closed:
        others = f" (likewise in {len(closed) - 1} more)" if closed[1:] else ""
        cause = closed_twice_warning(instance.workers[closed[0]].loop) + others
        document.warn(cause, "workers", closed[0], "loop")


def _warn_of_stray_modes(instance: Instance, document: Document) -> None:
    """A misspelt mode would quietly take a primitive away."""
    for c, recharger in enumerate(instance.rechargers):
        if stray := stray_mode(recharger.motion):
            index, key, cause = stray
            document.warn(cause, "rechargers", c, "motion", "primitives", index, key)
            return
