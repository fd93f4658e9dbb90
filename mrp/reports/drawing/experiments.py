"""Plots of campaigns, comparisons and fleet sizes. Lines differ in marker as well as in colour."""

import io
from collections.abc import Callable, Iterator, Sequence
from itertools import cycle
from pathlib import Path
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter, LogLocator, NullFormatter, PercentFormatter

from mrp.experiments.row import Row
from mrp.experiments.size_curve import SizeCurve
from mrp.formats.atomic import write_atomically
from mrp.reports.drawing import style
from mrp.reports.labels import shortened
from mrp.reports.run_tables import grouped, value_name

_SHORTEST_SECONDS = 0.05  # where the logarithmic axis starts


def save_plot(draw: Callable[[Axes], None], path: Path) -> None:
    """As PNG or SVG, by the file's ending."""
    kind, content = path.suffix[1:].lower(), io.BytesIO()
    with style.own_style(raster=kind == "png"):
        figure = Figure(figsize=(7.5, 4.5), dpi=130, layout="constrained")
        draw(figure.subplots())
        figure.savefig(content, format=kind)
    write_atomically(path, content.getvalue())


def plot_cactus(
    rows: Sequence[Row], seconds: Callable[[Row], float | None], event: str, ax: Axes
) -> None:
    """How many runs of each label have got to `event` after each time."""
    entries = []
    groups = grouped(rows, lambda row: row.label)
    for (label, runs), look in zip(groups.items(), _looks(), strict=False):
        times = sorted(max(t, _SHORTEST_SECONDS) for t in map(seconds, runs) if t is not None)
        (line,) = ax.step(times, range(1, len(times) + 1), where="post", **look)
        entries.append((line, f"{shortened(label, 32)} ({len(times)} of {len(runs)})"))
    ax.set_ylim(0, 1.05 * max(map(len, groups.values()), default=1))
    ax.yaxis.set_major_locator(style.whole_numbers())
    _time_axis(ax)
    _finish(ax, "seconds", f"runs with {event}", entries)


def plot_progress(rows: Sequence[Row], ax: Axes) -> None:
    """The best plan, solid, and the bound, dashed, of each run over time."""
    entries = []
    for row, look in zip(rows, _looks(), strict=False):
        best = [(p.seconds, float(p.best)) for p in row.progress if p.best is not None]
        bound = [(p.seconds, float(p.bound)) for p in row.progress if p.bound is not None]
        line = _staircase(ax, best, row.seconds, look)
        _staircase(ax, bound, row.seconds, {**look, "linestyle": "--", "marker": ""})
        entries.append((line, f"{shortened(row.label, 32)} ({row.status})"))
    ax.yaxis.set_major_locator(style.whole_numbers())
    _time_axis(ax)
    _finish(ax, "seconds", f"{value_name(rows)}: best plan (solid) and bound (dashed)", entries)


def plot_sizes(curve: SizeCurve, ax: Axes) -> None:
    numbers = [point.rechargers for point in curve.points]
    shares = [float(point.work_share or "nan") for point in curve.points]
    bounds = [float(point.bound_share or "nan") for point in curve.points]
    (found,) = ax.plot(numbers, shares, marker="o", color="C0", zorder=3)
    (proved,) = ax.plot(numbers, bounds, marker="v", linestyle="--", color=style.QUIET)
    entries: list[tuple[Artist, str]] = [(found, "best plan"), (proved, "bound")]
    if curve.target is not None:
        entries.append((ax.axhline(float(curve.target), linestyle=":", color="C3"), "target"))
    if curve.fewest is not None:
        at = curve.fewest, shares[numbers.index(curve.fewest)]
        (ring,) = ax.plot(*at, "o", markersize=14, fillstyle="none", color="C3")
        entries.append((ring, f"fewest found: {curve.fewest}"))
    ax.set_ylim(0, 1.02)
    ax.xaxis.set_major_locator(style.whole_numbers())
    ax.yaxis.set_major_formatter(PercentFormatter(1))
    _finish(ax, "rechargers", "work share", entries)


def _looks() -> Iterator[dict[str, Any]]:
    for colour, marker in zip(cycle(range(10)), cycle("os^vDPX<>")):
        yield {"color": f"C{colour}", "marker": marker, "markersize": 4, "linewidth": 1.3}


def _staircase(
    ax: Axes, points: list[tuple[float, float]], end: float | None, look: dict[str, Any]
) -> Artist:
    """The last value holds until the run's end."""
    points = points + [(max(end or 0, time), value) for time, value in points[-1:]]
    times = [max(time, _SHORTEST_SECONDS) for time, _ in points]
    return ax.step(times, [value for _, value in points], where="post", **look)[0]


def _time_axis(ax: Axes) -> None:
    if not any(line.get_xydata().size for line in ax.lines):  # type: ignore[union-attr]
        ax.set_xlim(0.1, 100)
    ax.set_xscale("log")
    ax.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    ax.xaxis.set_major_formatter(FormatStrFormatter("%g"))
    ax.xaxis.set_minor_formatter(NullFormatter())


def _finish(ax: Axes, x: str, y: str, entries: Sequence[tuple[Artist, str]]) -> None:
    ax.set(xlabel=x, ylabel=y)
    ax.spines[["top", "right"]].set_visible(False)
    ax.grid(color=style.LINE)
    if entries:
        short = all(len(label) < 20 for _, label in entries)
        style.legend_above(ax, entries, columns=4 if short else 2)
