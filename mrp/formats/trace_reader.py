"""A trace from the rows of a table."""

import re
import warnings
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import cache
from operator import itemgetter
from typing import NamedTuple, TypeVar

from mrp.core.grid import Cell
from mrp.core.trace import Trace, Track, plain_word
from mrp.errors import InputError, InputWarning
from mrp.formats.fault import nearest
from mrp.formats.limits import MAX_COORDINATE, MAX_NAME_LENGTH, MAX_ROBOTS
from mrp.formats.numbers import parse_integer, parse_number
from mrp.formats.table import Header, cell_text, is_comment, rows_below
from mrp.formats.text import FilePath, shown

REQUIRED = ("t", "robot", "x", "y")
OPTIONAL = ("energy", "action")
MAX_TRACE_LINES = 4_000_000

_GAPS = frozenset(("", "-", "na", "n/a", "#n/a", "null", "none", "nan"))
_SURE_DECIMAL_COMMA = re.compile(r"[+-]?(?:\d+,(?:\d{1,2}|\d{4,})|(?:0|\d{4,}),\d+)")
_POINT_OR_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}\.\d{3}")

_Value = TypeVar("_Value")


class _State(NamedTuple):
    """One row. Equal rows share one, so `line` is that of the first."""

    cell: Cell
    energy: str
    action: str | None
    line: int


def read_trace(text: str, header: Header, path: FilePath) -> Trace:
    if text.count("\n") > MAX_TRACE_LINES:
        raise InputError(f"has more than the limit of {MAX_TRACE_LINES:,} lines", path)
    _check_header(header, path)
    robots, states = _read_rows(text, header, path)
    if not robots:
        raise InputError("there are no rows below the header", path, f"line {header.line}")
    _merge_spellings(robots)
    first = min(min(rows) for rows in robots.values())
    if first > 1:
        raise InputError(f"t begins at {first}; it must count from 0 or from 1", path)
    energies = _read_energies(states, path)
    runs = {name: _in_order(name, robots, first, path) for name in robots}
    # Some logs give each state the action that led to it, and so none to the first.
    late = all(run[0].action is None for run in runs.values())
    late = late and any(run[-1].action for run in runs.values())
    return Trace({name: _track(run, energies, late, path) for name, run in runs.items()})


def _check_header(header: Header, path: FilePath) -> None:
    place = f"line {header.line}"
    if missing := [name for name in REQUIRED if name not in header.names]:
        cause = (
            f"a trace needs the columns t, robot, x and y; the header lacks {', '.join(missing)}"
        )
        raise InputError(cause, path, place)
    for name in (*REQUIRED, *OPTIONAL):
        if header.names.count(name) > 1:
            raise InputError(f"the column {name} is there twice", path, place)
    absent = [name for name in OPTIONAL if name not in header.names]
    for name in header.names:
        if meant := next((a for a in absent if a in name), None) or nearest(name, absent, 0.75):
            absent.remove(meant)
            cause = f"the column {shown(name)} is ignored; did you mean {meant!r}?"
            warnings.warn(str(InputError(cause, path, place)), InputWarning, stacklevel=2)


def _read_rows(
    text: str, header: Header, path: FilePath
) -> tuple[dict[str, dict[int, _State]], Iterable[_State]]:
    t_at, robot_at = header.names.index("t"), header.names.index("robot")
    columns = [name for name in ("x", "y", *OPTIONAL) if name in header.names]
    state_cells = itemgetter(*map(header.names.index, columns))
    read_time, read_name = cache(_time), cache(_name)
    states: dict[tuple[str, ...], _State] = {}
    robots: dict[str, dict[int, _State]] = {}
    for line, row in rows_below(text, header, path):
        try:
            t, name, cells = read_time(row[t_at]), read_name(row[robot_at]), state_cells(row)
            if cells not in states:
                states[cells] = _state(dict(zip(columns, cells, strict=True)), line)
        except ValueError as error:
            if not "".join(row).strip() or is_comment(row) or header.repeats_in(row):
                continue
            raise InputError(str(error), path, f"line {line}") from None
        rows = robots.setdefault(name, {})
        if t in rows:
            raise InputError(f"{shown(name)} has a second row for t = {t}", path, f"line {line}")
        if len(robots) > MAX_ROBOTS:
            cause = f"there are more than the limit of {MAX_ROBOTS:,} robots"
            raise InputError(cause, path, f"line {line}")
        rows[t] = states[cells]
    return robots, states.values()


def _merge_spellings(robots: dict[str, dict[int, _State]]) -> None:
    """`W1` in a few rows is `w1`, unless both have a row for the same t."""
    usual: dict[str, str] = {}
    for name in sorted(robots, key=lambda name: -len(robots[name])):
        rows = robots[usual.setdefault(plain_word(name), name)]
        if rows.keys().isdisjoint(robots[name]):
            rows.update(robots.pop(name))


def _value(column: str, cell: str, parse: Callable[[str], _Value]) -> _Value:
    if not cell.strip():
        raise ValueError(f"{column} is empty")
    try:
        return parse(cell.strip().removeprefix("'"))
    except ValueError as error:
        raise ValueError(f"{column}: {error}") from None


def _time(cell: str) -> int:
    if (t := _value("t", cell, parse_integer)) < 0:
        raise ValueError(f"t is {t}; it must count from 0 or from 1")
    return t


def _name(cell: str) -> str:
    if not (name := cell_text(cell)):
        raise ValueError("robot is empty")
    if len(name) > MAX_NAME_LENGTH:
        raise ValueError(f"the name is past the limit of {MAX_NAME_LENGTH:,} characters")
    return name


def _state(cells: Mapping[str, str], line: int) -> _State:
    x, y = (_value(axis, cells[axis], parse_integer) for axis in "xy")
    if max(abs(x), abs(y)) > MAX_COORDINATE:
        raise ValueError(f"a coordinate is past the limit of {MAX_COORDINATE:,}")
    action = cell_text(cells.get("action", ""))
    if "\n" in action:
        raise ValueError("the action runs over several lines; close its quotes")
    energy = cells.get("energy", "").strip()
    return _State((x, y), energy, None if action.casefold() in _GAPS else action, line)


def _read_energies(states: Iterable[_State], path: FilePath) -> dict[str, Fraction]:
    """The column as a whole tells whether a comma or point marks decimals or thousands."""
    lines: dict[str, int] = {}
    for state in states:
        if state.energy.casefold() not in _GAPS:
            lines.setdefault(state.energy, state.line)
    decimal_comma = any(map(_SURE_DECIMAL_COMMA.fullmatch, lines))

    def parse(text: str) -> Fraction:
        if decimal_comma and _POINT_OR_THOUSANDS.fullmatch(text):
            raise ValueError(f"{shown(text)} is ambiguous among decimal commas; drop the point")
        return parse_number(text.replace(",", ".") if decimal_comma else text)

    energies = {}
    for text, line in lines.items():
        try:
            energies[text] = _value("energy", text, parse)
        except ValueError as error:
            raise InputError(str(error), path, f"line {line}") from None
    return energies


def _in_order(
    name: str, robots: dict[str, dict[int, _State]], first: int, path: FilePath
) -> list[_State]:
    rows = robots[name]
    try:
        return [rows[t] for t in range(first, first + len(rows))]
    except KeyError as gap:
        cause = f"{shown(name)} has no row for t = {gap}; a trace has one per robot and state"
        if len(robots[rarest := min(robots, key=lambda n: len(robots[n]))]) < len(rows):
            cause += f"; is {shown(rarest)} a slip?"
        raise InputError(cause, path) from None


def _track(run: list[_State], energies: dict[str, Fraction], late: bool, path: FilePath) -> Track:
    written = {state.energy for state in run}
    metered = not written.isdisjoint(energies)
    if metered and any(text.casefold() == "nan" for text in written):
        line = next(state.line for state in run if state.energy.casefold() == "nan")
        cause = "energy: expected a finite number, found NaN; leave an unknown energy empty"
        raise InputError(cause, path, f"line {line}")
    actions = tuple(state.action for state in (run[1:] if late else run[:-1]))
    return Track(
        tuple(state.cell for state in run),
        tuple(energies.get(state.energy) for state in run) if metered else None,
        actions if any(actions) else None,
    )
