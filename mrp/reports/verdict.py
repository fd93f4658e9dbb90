"""The validator's verdict, for people and for programs."""

from dataclasses import asdict

from mrp.core.metrics import Metrics, plain_number
from mrp.core.validation import Validation
from mrp.reports.text import printable

_MOST_LINES = 100


def verdict_json(name: str, validation: Validation) -> dict[str, object]:
    return {
        "plan": name,
        "valid": validation.valid,
        "violations": [asdict(violation) for violation in validation.violations],
        "metrics": validation.metrics.to_json(),
        "notes": list(validation.notes),
    }


def unread_json(name: str, reason: str) -> dict[str, object]:
    """The same keys for a plan that got no verdict."""
    return {
        "plan": name,
        "valid": None,
        "violations": [],
        "metrics": None,
        "notes": [],
        "error": reason,
    }


def verdict_text(name: str, validation: Validation) -> str:
    found = validation.violations
    if found:
        lines = [f"{name}: invalid, {len(found)} violation{'s' * (len(found) > 1)}"]
    else:
        lines = [f"{name}: valid", f"  {_figures(validation.metrics)}"]
    for violation in found[:_MOST_LINES]:
        when = "" if violation.step is None else f"step {violation.step}"
        lines.append(f"  {when:<9} {violation.rule:<13}  {violation.message}")
    if len(found) > _MOST_LINES:
        lines.append(f"  and {len(found) - _MOST_LINES} more; --json lists them all")
    lines += [f"  note: {note}" for note in validation.notes]
    return "\n".join(map(printable, lines))


def _figures(metrics: Metrics) -> str:
    return (
        f"work {metrics.work} ({metrics.work_share:.1%}), waits {metrics.waits}, "
        f"recharges {metrics.recharges}, travel {plain_number(metrics.travel)}, "
        f"efficiency {metrics.efficiency:.1%}"
    )
