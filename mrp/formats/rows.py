"""A grid from rows of marks."""

from collections.abc import Sequence

from mrp.core.grid import BLOCKED, FREE
from mrp.formats.fault import Fault
from mrp.formats.limits import MAX_CELLS, MAX_MAP_SIDE


def check_map_size(width: int, height: int, advice: str = "") -> None:
    if width * height > MAX_CELLS or max(width, height) > MAX_MAP_SIDE:
        raise Fault(
            f"a map of {width} x {height} is past the limit of {MAX_CELLS:,} cells, "
            f"and {MAX_MAP_SIDE:,} a side{advice}"
        )


def plain_rows(
    rows: Sequence[str], free: str = FREE, blocked: str = BLOCKED, width: int | None = None
) -> tuple[str, ...]:
    """The same rows in `.` and `@`. Faults are keyed by row."""
    if not rows or not (width or rows[0]):
        raise Fault("the map has no cells")
    width = width or len(rows[0])
    check_map_size(width, len(rows))
    for y, row in enumerate(rows):
        if rest := row.lstrip(free + blocked):
            raise Fault(
                f"unknown mark {rest[0]!r} at x = {len(row) - len(rest)}; "
                f"free is {' '.join(free)} and blocked is {' '.join(blocked)}",
                y,
            )
        if len(row) != width:
            raise Fault(f"the map is ragged: row {y} has {len(row)} cells, not {width}", y)
    marks = str.maketrans(free + blocked, FREE * len(free) + BLOCKED * len(blocked))
    return tuple(row.translate(marks) for row in rows)
