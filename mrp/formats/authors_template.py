"""The rechargers' primitives in the authors' `2d_template.txt`."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any

from mrp.core.grid import Cell
from mrp.core.motion import Motion, Primitive
from mrp.errors import InputError
from mrp.formats.authors_lines import Lines, read_pair
from mrp.formats.fault import suggestion
from mrp.formats.fields import read_name, read_not_negative
from mrp.formats.limits import MAX_PRIMITIVES, MAX_SWEPT_CELLS
from mrp.formats.numbers import format_number, parse_integer, parse_number
from mrp.formats.text import shown


def read_template(lines: Lines) -> Motion:
    """A primitive that changes neither cell nor mode is `wait`, and makes its mode a rest mode."""
    rest: list[str] = []
    primitives: list[Primitive] = []
    for primitive in _primitives(lines):
        if primitive.move == (0, 0) and primitive.from_mode == primitive.to_mode:
            rest.append(primitive.from_mode)
        else:
            primitives.append(primitive)
    if not rest:
        raise InputError("no primitive stands still, so a recharger could never wait", lines.path)
    return Motion(tuple(dict.fromkeys(rest)), tuple(primitives))


def _read_mode(text: str) -> str:
    parts = text.strip("[] ").split(",", 100)
    return read_name(",".join(format_number(parse_number(part)) for part in parts))


def _read_swath(text: str) -> tuple[Cell, ...]:
    if text.count(";") > MAX_SWEPT_CELLS:
        raise ValueError(f"has more than the limit of {MAX_SWEPT_CELLS:,} cells")
    return tuple(read_pair(part) for part in text.split(";") if part.strip())


_READERS: dict[str, Callable[[str], Any]] = {
    "id": parse_integer,
    "q_i": _read_mode,
    "q_f": _read_mode,
    "pos_f": read_pair,
    "cost": read_not_negative,
    "duration": str,
    "swath": _read_swath,
}


def _primitives(lines: Lines) -> Iterator[Primitive]:
    for block, line in _blocks(lines):
        for key in _READERS:
            if key not in block and key != "duration":
                raise InputError(f"the primitive has no {key!r}", lines.path, f"line {line}")
        sweep = tuple(dict.fromkeys((*block["swath"], (0, 0), block["pos_f"])))
        cost: Fraction = block["cost"]
        yield Primitive(f"p{block['id']}", block["q_i"], block["q_f"], block["pos_f"], cost, sweep)


def _blocks(lines: Lines) -> list[tuple[dict[str, Any], int]]:
    """The values of each primitive, and the line of its ID."""
    blocks: dict[int, tuple[dict[str, Any], int]] = {}
    block: dict[str, Any] | None = None
    for text in lines:
        written, _, rest = text.partition(":")
        key = written.strip().lower()
        if key not in _READERS:
            raise lines.error(f"unknown key {shown(written)}; {suggestion(key, _READERS)}")
        value = lines.parse(rest.strip(), key, _READERS[key])
        if key == "id":
            if value in blocks:
                raise lines.error(f"duplicate ID {value}")
            if len(blocks) == MAX_PRIMITIVES:
                raise lines.error(f"there are more than the limit of {MAX_PRIMITIVES:,} primitives")
            block = {}
            blocks[value] = block, lines.number
        if block is None:
            raise lines.error("a primitive starts with its ID")
        if key in block:
            raise lines.error(f"duplicate key {key!r}")
        block[key] = value
    return list(blocks.values())
