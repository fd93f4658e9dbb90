"""The timeline and the battery curves."""

import math
import re
from itertools import cycle

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.lines import Line2D

from mrp.reports.activity import BAR_HEIGHTS, NAMES, WORK
from mrp.reports.drawing import style
from mrp.reports.scene import Robot, Scene

_MOST_ROW_NAMES = 26
_MOST_NAMED_CURVES = 8
_MOST_VECTOR_STEPS = 20_000  # over all robots; past it an SVG holds the chart as an image
_DASHES = (
    "-",
    "--",
    "-.",
    ":",
    (0, (8, 2)),
    (0, (5, 1, 1, 1, 1, 1)),
    (0, (2, 3)),
    (0, (8, 2, 3, 2)),
)


def draw_timeline(ax: Axes, scene: Scene) -> None:
    entries: list[tuple[Artist, str]] = []
    for mark, name in NAMES.items():
        colour = style.COLOURS[mark]
        bars = PolyCollection(_bars(scene, mark), fc=colour, lw=0, rasterized=_is_dense(scene))
        bars.set_snap(False)  # snapped to pixels, the thin bars of a large fleet would look alike
        ax.add_collection(bars)
        swatch = Line2D([], [], color=colour, lw=10 * BAR_HEIGHTS[mark], solid_capstyle="butt")
        entries.append((swatch, name))
    _mark_violations(ax, scene)
    style.quiet_axes(ax)
    style.step_axis(ax, scene.horizon)
    style.legend_above(ax, entries)
    rows = range(0, len(scene.robots), math.ceil(len(scene.robots) / _MOST_ROW_NAMES))
    labels = [scene.robots[row].label for row in rows]
    ax.set_yticks(rows, labels, color=style.INK, **style.literal("".join(labels)))
    ax.set_ylim(len(scene.robots) - 0.5, -0.5)


def draw_batteries(ax: Axes, scene: Scene) -> None:
    workers = [robot for robot in scene.workers if robot.energy]
    draw = _named_curves if len(workers) <= _MOST_NAMED_CURVES else _fleet_curves
    entries = draw(ax, workers)
    reserves = {
        float(100 * w.reserve / w.capacity) for r in workers if (w := r.worker) and w.reserve
    }
    lines = [ax.axhline(level, color=style.FAULT, lw=0.7, ls=":") for level in sorted(reserves)]
    entries += [(line, "reserve") for line in lines[:1]]
    for collection in ax.collections:
        collection.set_rasterized(_is_dense(scene))
    ax.update_datalim([(0, 0), (0, 100)])
    ax.autoscale_view()
    ax.set_ylabel("energy, % of capacity", color=style.QUIET, fontsize=8)
    ax.grid(axis="y", color=style.LINE, lw=0.6)
    ax.set_axisbelow(True)
    style.quiet_axes(ax)
    style.step_axis(ax, scene.horizon)
    style.legend_above(ax, entries)


def _is_dense(scene: Scene) -> bool:
    return len(scene.robots) * scene.horizon > _MOST_VECTOR_STEPS


def _bars(scene: Scene, mark: str) -> list[list[tuple[float, float]]]:
    half = BAR_HEIGHTS[mark] / 2
    return [
        [(start, row - half), (end, row - half), (end, row + half), (start, row + half)]
        for row, robot in enumerate(scene.robots)
        for start, end in (run.span() for run in re.finditer(f"[{mark}]+", robot.activity))
    ]


def _mark_violations(ax: Axes, scene: Scene) -> None:
    rows = {robot.name: row for row, robot in enumerate(scene.robots)}
    places = [
        (min(violation.step + 0.5, scene.horizon - 1), rows[name])
        for violation in scene.validation.violations
        for name in violation.robots
        if violation.step is not None and name in rows
    ]
    if places:
        steps, heights = zip(*places, strict=True)
        ax.plot(steps, heights, "X", ms=8, mfc=style.FAULT, mec="white", mew=0.6, clip_on=False)


def _percentages(robot: Robot) -> list[float]:
    scale = 100 / float(robot.worker.capacity or 1) if robot.worker else 0
    return [scale * float(level) for level in robot.energy]


def _named_curves(ax: Axes, workers: list[Robot]) -> list[tuple[Artist, str]]:
    return [
        (ax.plot(_percentages(robot), linestyle=dashes, lw=1.5)[0], robot.label)
        for robot, dashes in zip(workers, cycle(_DASHES))
    ]


def _fleet_curves(ax: Axes, workers: list[Robot]) -> list[tuple[Artist, str]]:
    levels = np.full((len(workers), max(len(robot.energy) for robot in workers)), np.nan)
    for row, robot in zip(levels, workers, strict=True):
        row[: len(robot.energy)] = _percentages(robot)
    curves = [np.column_stack((np.arange(len(row)), row)) for row in levels]
    ax.add_collection(LineCollection(curves, colors=style.LOOP, lw=0.5, alpha=0.5))
    (mean,) = ax.plot(np.nanmean(levels, axis=0), color=style.COLOURS[WORK], lw=2)
    (lowest,) = ax.plot(np.nanmin(levels, axis=0), color=style.INK, lw=0.8, ls="--")
    return [(Line2D([], [], color=style.LOOP), "each worker"), (mean, "mean"), (lowest, "lowest")]
