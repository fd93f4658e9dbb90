"""A plan as text: a row per robot, a character per step."""

import math
from collections import Counter

from rich.cells import cell_len, set_cell_size

from mrp.core.plan import Plan
from mrp.reports.activity import NAMES, recharger_activity, worker_activity
from mrp.reports.labels import shortened

_COLUMNS = 80
_MOST_OF_A_KIND = 24
_MOST_WRAPPED_LINES = 48
_TICK = 10

_Row = tuple[str, str]


def timeline(plan: Plan) -> str:
    """Long plans wrap. If that would overfill a screen, a character stands for several steps."""
    kinds = {"worker": worker_activity(plan), "recharger": recharger_activity(plan)}
    rows = [
        (shortened(name), marks)
        for robots in kinds.values()
        for name, marks in list(robots.items())[:_MOST_OF_A_KIND]
    ]
    steps = max([1, *(len(marks) for _, marks in rows)])
    stride, span = _layout(steps, len(rows))
    lines = []
    for first in range(0, steps, span):
        lines += [*_block(rows, range(first, min(first + span, steps), stride)), ""]
    lines.append("   ".join(f"{mark} {name}" for mark, name in NAMES.items()))
    if stride > 1:
        lines.append(f"Each character is the commonest action of {stride} steps.")
    return "\n".join(lines + _left_out(kinds))


def _layout(steps: int, robots: int) -> tuple[int, int]:
    """The steps in a character, and in a line."""
    blocks = math.ceil(steps / _COLUMNS)
    if blocks * (robots + 2) > _MOST_WRAPPED_LINES:
        return blocks, steps
    return 1, _TICK * math.ceil(steps / blocks / _TICK)


def _block(rows: list[_Row], steps: range) -> list[str]:
    ruler = "".join(str(step).ljust(_TICK) for step in steps[::_TICK])
    table = [("step", ruler), *((name, _condense(marks, steps)) for name, marks in rows)]
    width = max(cell_len(name) for name, _ in table)
    return [f"{set_cell_size(name, width)}  {text}".rstrip() for name, text in table]


def _condense(marks: str, steps: range) -> str:
    groups = (marks[step : step + steps.step] for step in steps)
    return "".join(Counter(group).most_common(1)[0][0] for group in groups if group)


def _left_out(kinds: dict[str, dict[str, str]]) -> list[str]:
    counts = [
        f"{len(robots) - _MOST_OF_A_KIND} of {len(robots)} {kind}s"
        for kind, robots in kinds.items()
        if len(robots) > _MOST_OF_A_KIND
    ]
    return [f"Not shown: {' and '.join(counts)}. `mrp report` shows them all."] if counts else []
