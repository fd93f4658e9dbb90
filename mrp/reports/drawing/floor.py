"""The floor, its loops, and the robots in one step."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import ListedColormap
from matplotlib.lines import Line2D

from mrp.core.grid import Cell, Grid
from mrp.core.instance import Worker
from mrp.core.mask import free_mask
from mrp.reports.activity import CHARGE, DRIVE, IDLE, WORK
from mrp.reports.drawing import style
from mrp.reports.scene import Robot, Scene

_BOLT = [(20, 75), (-45, -12), (-5, -12), (-20, -75), (45, 12), (5, 12)]
_MOST_NAMES = 16
_MOST_RULED_CELLS = 60


def draw_ground(ax: Axes, grid: Grid, workers: Iterable[Worker]) -> None:
    walls = ~free_mask(grid)
    ruled = max(walls.shape) <= _MOST_RULED_CELLS
    shades = ListedColormap([style.GROUND, style.WALL])
    smoothing = "none" if max(walls.shape) <= 500 else "antialiased"
    ax.imshow(walls, cmap=shades, vmin=0, vmax=1, interpolation=smoothing)
    right, bottom = grid.width - 0.5, grid.height - 0.5
    if ruled:
        ax.vlines(np.arange(-0.5, grid.width), -0.5, bottom, style.LINE, lw=0.6, zorder=1)
        ax.hlines(np.arange(-0.5, grid.height), -0.5, right, style.LINE, lw=0.6, zorder=1)
    loops = [(*worker.loop, worker.loop[0]) for worker in workers]
    ax.add_collection(LineCollection(loops, colors=style.LOOP, lw=2.5 if ruled else 1))
    homes = _points([loop[0] for loop in loops])
    homes.set(marker="o", ms=7 if ruled else 2, color=style.LOOP, zorder=2)
    ax.add_line(homes)
    ax.set(xlim=(-0.5, right), ylim=(bottom, -0.5))
    ax.grid(visible=False)
    style.quiet_axes(ax)
    ax.yaxis.set_major_locator(style.whole_numbers())


def draw_routes(ax: Axes, scene: Scene) -> None:
    """The rechargers' paths, and a legend for all that the floor can show."""
    # Each leg once: dashes drawn over each other would close up.
    legs = {(min(leg), max(leg)) for r in scene.robots if not r.worker for leg in pairwise(r.cells)}
    width = 1.2 if len(scene.robots) <= _MOST_NAMES else 0.6
    dashed = LineCollection(sorted(legs), colors=style.COLOURS[DRIVE], lw=width, linestyles="--")
    ax.add_collection(dashed, autolim=False)
    entries: list[tuple[Artist, str]] = [
        (_dots([], "o", WORK, 8), "worker"),
        (_dots([], "s", DRIVE, 8), "recharger"),
        (_dots([], "o", IDLE, 8), "waits"),
        (Line2D([], [], ls="", marker=_BOLT, ms=10, color=style.COLOURS[CHARGE]), "charges"),
    ]
    if not scene.validation.valid:
        entries.append((_crosses([], 10), "violation"))
    style.legend_above(ax, entries)


def draw_robots(ax: Axes, scene: Scene, step: int) -> list[Artist]:
    """Returns what it drew, bottom first, so that an animation can take it away again."""
    size = _marker_size(ax, scene.grid)
    robots = [robot for robot in scene.robots if robot.cells]
    artists: list[Artist] = [ax.add_collection(_cables(robots, step, size), autolim=False)]
    artists += [ax.add_line(line) for line in _markers(robots, step, size)]
    if len(robots) <= _MOST_NAMES:
        artists += [_name(ax, r, step, _side(r, robots, step) * (size / 2 + 6)) for r in robots]
    return artists


def draw_violations(ax: Axes, scene: Scene, steps: range) -> Artist:
    violations = scene.validation.violations
    cells = [fault.cell for fault in violations if fault.cell and (fault.step or 0) in steps]
    return ax.add_line(_crosses(cells, max(_marker_size(ax, scene.grid), 8)))


def _marker_size(ax: Axes, grid: Grid) -> float:
    """Most of a cell, in points, but never too small to see."""
    points = 72 / ax.figure.dpi * min(ax.bbox.width / grid.width, ax.bbox.height / grid.height)
    return min(max(0.75 * points, 4.5), 22)


def _cables(robots: list[Robot], step: int, size: float) -> LineCollection:
    cells = {robot.name: robot.cell_at(step) for robot in robots}
    cables = [
        (cells[robot.name], cells[charger])
        for robot in robots
        if (charger := robot.chargers.get(step)) and charger in cells
    ]
    return LineCollection(cables, colors=style.COLOURS[CHARGE], lw=size / 4, zorder=3)


def _markers(robots: list[Robot], step: int, size: float) -> list[Line2D]:
    groups: dict[tuple[str, str], list[Cell]] = {}
    for robot in robots:
        look = ("o" if robot.worker else "s", robot.activity_at(step))
        groups.setdefault(look, []).append(robot.cell_at(step))
    charging = [robot.cell_at(step) for robot in robots if robot.activity_at(step) == CHARGE]
    bolts = _points(charging)
    bolts.set(marker=_BOLT, ms=0.75 * size, mfc=style.INK, mew=0)
    return [*(_dots(cells, *look, size) for look, cells in groups.items()), bolts]


def _points(cells: list[Cell]) -> Line2D:
    return Line2D([x for x, _ in cells], [y for _, y in cells], linestyle="", zorder=4)


def _dots(cells: list[Cell], shape: str, activity: str, size: float) -> Line2D:
    colour = style.COLOURS[activity]
    face, edge = ("white", colour) if activity == IDLE else (colour, "white")
    dots = _points(cells)
    dots.set(
        marker=shape, ms=size if shape == "o" else 0.9 * size, mfc=face, mec=edge, mew=size / 12
    )
    return dots


def _crosses(cells: list[Cell], size: float) -> Line2D:
    crosses = _points(cells)
    crosses.set(marker="X", ms=0.8 * size, mfc=style.FAULT, mec="white", mew=0.6)
    return crosses


def _side(robot: Robot, robots: list[Robot], step: int) -> int:
    """A worker's name goes above it (1) and a recharger's below (-1), unless a robot is there."""
    side, (x, y) = 1 if robot.worker else -1, robot.cell_at(step)
    covered = {(x + dx, y - side) for dx in (-1, 0, 1)}
    return -side if any(other.cell_at(step) in covered for other in robots) else side


def _name(ax: Axes, robot: Robot, step: int, rise: float) -> Artist:
    return ax.annotate(
        robot.label,
        robot.cell_at(step),
        xytext=(0, rise),
        textcoords="offset points",
        ha="center",
        va="center",
        fontsize=8,
        in_layout=False,
        zorder=5,
        bbox={"boxstyle": "round,pad=0.1", "fc": style.GROUND, "lw": 0, "alpha": 0.8},
        **style.literal(robot.label),
    )
