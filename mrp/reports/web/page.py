"""One HTML file that needs nothing else."""

import base64
import hashlib
import html
from collections.abc import Iterable
from importlib import resources
from string import Template

from mrp.core.validation import Violation
from mrp.reports import captions
from mrp.reports.activity import NAMES
from mrp.reports.scene import Robot, Scene
from mrp.reports.text import printable
from mrp.reports.web.data import scene_json

# In order: each script uses only those before it while it loads.
_SCRIPTS = (
    "state",
    "canvas",
    "markers",
    "camera",
    "floor",
    "lanes",
    "charts",
    "actions",
    "input",
    "status",
    "main",
)


def page(scene: Scene) -> str:
    validation = scene.validation
    script = "\n".join(_source(f"{name}.js") for name in _SCRIPTS)
    return Template(_source("page.html")).substitute(
        style=_source("page.css"),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        scene=scene_json(scene),
        title=_text(scene.title),
        subtitle=_text(captions.subtitle(scene)),
        verdict=captions.verdict(validation),
        verdict_class="valid" if validation.valid else "invalid",
        figures=_definitions(captions.figures(validation)),
        statement=_definitions(captions.statement(validation)),
        hide_violations="hidden" if validation.valid else "",
        violations="\n".join(map(_violation, validation.violations)),
        notes=_elements("li", validation.notes),
        table_head=_elements("th", ("robot", *NAMES.values(), "lowest energy")),
        table_body="\n".join(map(_table_row, scene.robots)),
    )


def _source(name: str) -> str:
    return (resources.files("mrp.reports.web") / name).read_text(encoding="utf-8")


def _text(text: str) -> str:
    return html.escape(printable(text))


def _elements(tag: str, texts: Iterable[str]) -> str:
    return "".join(f"<{tag}>{_text(text)}</{tag}>" for text in texts)


def _definitions(figures: captions.Figures) -> str:
    return "".join(
        f"<div><dt>{_text(name)}</dt><dd>{_text(value)}</dd></div>" for name, value in figures
    )


def _violation(violation: Violation) -> str:
    place = "" if violation.step is None else f"step {violation.step}, "
    return f"<li><button><b>{place}{violation.rule}:</b> {_text(violation.message)}</button></li>"


def _table_row(robot: Robot) -> str:
    counts = (str(robot.activity.count(mark)) for mark in NAMES)
    lowest = captions.number(min(robot.energy)) if robot.energy else ""
    return f'<tr><th scope="row">{_text(robot.name)}</th>{_elements("td", (*counts, lowest))}</tr>'
