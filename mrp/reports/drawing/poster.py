"""One still picture of a plan: figures, floor, timeline and batteries."""

import io
from collections import Counter

from matplotlib.figure import Figure

from mrp.reports import captions
from mrp.reports.drawing import style
from mrp.reports.drawing.charts import draw_batteries, draw_timeline
from mrp.reports.drawing.floor import draw_ground, draw_robots, draw_routes, draw_violations
from mrp.reports.scene import Scene

_HEADER_INCHES = 0.75
_LARGE_FLEET = 24


def poster(scene: Scene, file_format: str) -> bytes:
    buffer = io.BytesIO()
    with style.own_style(raster=file_format != "svg"):
        _figure(scene).savefig(buffer, format=file_format, dpi=120, metadata={"Date": None})
    return buffer.getvalue()


def _figure(scene: Scene) -> Figure:
    large = len(scene.robots) > _LARGE_FLEET
    size = (14, 13) if large else (11, 4.6 + 0.12 * len(scene.robots))
    figure = Figure(size)
    figure.set_layout_engine("constrained", rect=(0, 0, 1, 1 - _HEADER_INCHES / size[1]))
    mosaic = ["FF", "TB"] if large else ["FT", "FB"]
    heights = (1, 0.8 if large or len(scene.robots) > 8 else 1)
    axes = figure.subplot_mosaic("\n".join(mosaic), height_ratios=heights)
    draw_ground(axes["F"], scene.grid, (robot.worker for robot in scene.robots if robot.worker))
    draw_routes(axes["F"], scene)
    draw_timeline(axes["T"], scene)
    draw_batteries(axes["B"], scene)
    step = _telling_step(scene)
    axes["F"].set_xlabel(f"robots in step {step}", color=style.QUIET, fontsize=8, loc="right")
    figure.draw_without_rendering()  # markers take their size from the finished layout
    draw_robots(axes["F"], scene, step)
    draw_violations(axes["F"], scene, range(scene.horizon))
    axes["T"].axvline(step, color=style.INK, lw=0.8)
    _write_header(figure, scene)
    return figure


def _telling_step(scene: Scene) -> int:
    """The first violation's step, or else the first in which the most workers charge."""
    faulty = [fault.step for fault in scene.validation.violations if fault.step is not None]
    charging = Counter(sorted(step for robot in scene.robots for step in robot.chargers))
    busiest = max(charging, key=charging.__getitem__, default=0)
    return min(faulty[0] if faulty else busiest, scene.horizon - 1)


def _write_header(figure: Figure, scene: Scene) -> None:
    validation = scene.validation
    found = " · ".join(f"{name} {value}" for name, value in captions.figures(validation))
    stated = " · ".join(f"{name} {value}" for name, value in captions.statement(validation)[:3])
    heading = {
        "size": 13,
        "weight": "bold",
        "color": style.INK if validation.valid else style.FAULT,
    }
    quiet = {"size": 9, "color": style.QUIET, "ha": "right"}
    for x, inches, text, look in (
        (0.012, 0.3, captions.headline(scene), heading),
        (0.988, 0.3, captions.subtitle(scene), quiet),
        (0.012, 0.55, found, {"size": 9}),
        (0.988, 0.55, f"stated, not checked: {stated}", quiet),
    ):
        figure.text(x, 1 - inches / figure.get_figheight(), text, **look | style.literal(text))
