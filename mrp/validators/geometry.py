"""Swept cells and neighbourhoods, worked out here so that no planner's mistake can hide."""

from mrp.core.grid import Cell
from mrp.core.instance import Worker
from mrp.core.motion import Primitive

Sweep = tuple[Cell, ...]

_AROUND = tuple((dx, dy) for dy in (-1, 0, 1) for dx in (-1, 0, 1))


def shifted(cell: Cell, offset: Cell) -> Cell:
    return cell[0] + offset[0], cell[1] + offset[1]


def offset_between(a: Cell, b: Cell) -> Cell:
    return b[0] - a[0], b[1] - a[1]


def box(a: Cell, b: Cell) -> Sweep:
    xs = range(min(a[0], b[0]), max(a[0], b[0]) + 1)
    ys = range(min(a[1], b[1]), max(a[1], b[1]) + 1)
    return tuple((x, y) for y in ys for x in xs)


def within_reach(a: Cell, b: Cell) -> bool:
    return abs(a[0] - b[0]) <= 1 and abs(a[1] - b[1]) <= 1


def cells_within_reach(cell: Cell) -> list[Cell]:
    x, y = cell
    return [(x + dx, y + dy) for dx, dy in _AROUND]


def move_sweep(worker: Worker, index: int) -> Sweep:
    a, b = worker.loop[index], worker.loop[(index + 1) % len(worker.loop)]
    if worker.sweep == "ends":
        return (a,) if a == b else (a, b)
    return box(a, b)


def primitive_sweep(primitive: Primitive, cell: Cell) -> Sweep:
    if primitive.sweep is None:
        return box(cell, shifted(cell, primitive.move))
    offsets = dict.fromkeys(((0, 0), *primitive.sweep, primitive.move))
    return tuple(shifted(cell, offset) for offset in offsets)
