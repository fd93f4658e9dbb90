"""The words and figures that go with a drawn plan."""

from fractions import Fraction

from mrp.core.validation import Validation
from mrp.reports.labels import shortened
from mrp.reports.scene import Scene

Figures = list[tuple[str, str]]


def number(value: float | Fraction) -> str:
    return f"{float(value):.10g}"


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def verdict(validation: Validation) -> str:
    if validation.valid:
        return "valid"
    return f"invalid: {counted(len(validation.violations), 'violation')}"


def headline(scene: Scene) -> str:
    return f"{shortened(scene.title, 40)} ({verdict(scene.validation)})"


def subtitle(scene: Scene) -> str:
    plan, workers = scene.validation.replayed, len(scene.workers)
    parts = (
        counted(workers, "worker"),
        counted(len(scene.robots) - workers, "recharger"),
        f"horizon {plan.horizon}",
        "open run" if scene.open_run else f"cycle {plan.cycle}",
    )
    return " · ".join(parts)


def figures(validation: Validation) -> Figures:
    metrics = validation.metrics
    return [
        ("work share", f"{metrics.work_share:.1%}"),
        ("work", number(metrics.work)),
        ("waits", number(metrics.waits)),
        ("recharges", number(metrics.recharges)),
        ("travel", number(metrics.travel)),
        ("efficiency", f"{metrics.efficiency:.1%}"),
    ]


def statement(validation: Validation) -> Figures:
    """What the plan says of its own quality, which no replay can check."""
    stated = {
        key: _stated(validation.replayed.provenance.get(key))
        for key in ("status", "bound", "objective", "weights", "planner", "backend")
    }
    if not stated["bound"]:
        stated["bound"] = "not given"
    elif stated["objective"] in ("work", "wait"):
        stated["bound"] = f"{'≤' if stated['objective'] == 'work' else '≥'} {stated['bound']}"
    return [(key, text) for key, text in stated.items() if text]


def _stated(value: object) -> str:
    if value is None:
        return ""
    return number(value) if isinstance(value, Fraction | float) else shortened(str(value))
