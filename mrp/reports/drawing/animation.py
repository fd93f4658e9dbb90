"""The floor as an animated GIF, of bounded size however long the plan."""

import io
import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_rgba_array
from matplotlib.figure import Figure
from PIL import Image

from mrp.reports import captions
from mrp.reports.drawing import style
from mrp.reports.drawing.floor import draw_ground, draw_robots, draw_routes, draw_violations
from mrp.reports.scene import Scene

MOST_FRAMES = 150
_LONGEST_MILLISECONDS = 20_000
_STEP_MILLISECONDS = 300


def animation(scene: Scene) -> bytes:
    """A long plan shows every n-th step."""
    count = max(scene.horizon - 1, 1)
    steps = range(0, count, math.ceil(count / MOST_FRAMES))
    with style.own_style(raster=True):
        first, *others = _frames(scene, steps)
    duration = min(_STEP_MILLISECONDS, _LONGEST_MILLISECONDS // len(steps))
    buffer = io.BytesIO()
    first.save(buffer, "GIF", save_all=True, append_images=others, duration=duration, loop=0)
    return buffer.getvalue()


def _frames(scene: Scene, steps: range) -> Iterator[Image.Image]:
    figure = Figure(_size(scene), dpi=100, layout="constrained")
    canvas: Any = FigureCanvasAgg(figure)  # its methods for blitting have no types
    title = captions.headline(scene)
    figure.suptitle(title, x=0.015, ha="left", size=11, weight="bold", **style.literal(title))
    ax = figure.subplots()
    draw_ground(ax, scene.grid, (robot.worker for robot in scene.robots if robot.worker))
    draw_routes(ax, scene)
    canvas.draw()
    background = canvas.copy_from_bbox(figure.bbox)
    palette = _palette()
    for step in steps:
        canvas.restore_region(background)
        clock = figure.text(0.985, 0.98, f"step {step} / {scene.horizon - 1}", ha="right", va="top")
        # The last frame also takes the faults of the last state, which has no step.
        end = scene.horizon if step == steps[-1] else step + steps.step
        faults = draw_violations(ax, scene, range(step, end))
        for artist in (*draw_robots(ax, scene, step), faults, clock):
            figure.draw_artist(artist)
            artist.remove()
        frame = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
        yield frame.quantize(palette=palette, dither=Image.Dither.NONE)


def _size(scene: Scene) -> tuple[float, float]:
    width = 10 if scene.grid.width > 60 else 6.4
    return width, min(max(width * scene.grid.height / scene.grid.width, 1.5), width - 0.8) + 0.8


def _palette() -> Image.Image:
    """One palette for all frames keeps them from flickering: each colour, fading to white."""
    colours = [style.INK, style.QUIET, style.LINE, style.GROUND, style.WALL, style.LOOP]
    solid = to_rgba_array([*colours, style.FAULT, *style.COLOURS.values()])[:, :3]
    shades = np.concatenate([1 - share * (1 - solid) for share in np.linspace(1, 0.2, 5)])
    palette = Image.new("P", (1, 1))
    palette.putpalette(b"\xff\xff\xff" + np.rint(255 * shades).astype(np.uint8).tobytes())
    return palette
