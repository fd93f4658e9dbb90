"""The shape of an instance file."""

import re
from fractions import Fraction
from typing import Annotated, Any, Literal

from pydantic import ConfigDict, Field, PlainValidator, WithJsonSchema

from mrp.core.motion import BUILT_IN_MOTIONS
from mrp.formats import fields
from mrp.formats.fields import Name, NotNegative, Point, Points, Positive, one_of
from mrp.formats.limits import MAX_MAP_SIDE, MAX_PRIMITIVES, MAX_ROBOTS
from mrp.formats.numbers import parse_integer
from mrp.formats.section import Section
from mrp.formats.text import shown

FORMAT = "mrp-instance/1"
_TWO_COSTS = re.compile(r"[1-9]\d{0,9},[1-9]\d{0,9}")


def _either(first: str, second: str) -> ConfigDict:
    return ConfigDict(json_schema_extra={"oneOf": [{"required": [first]}, {"required": [second]}]})


def _read_row(value: object) -> str:
    if not isinstance(value, str):
        raise ValueError(f"expected a row of '.' and '@' in quotes, found {shown(value)}")
    return value.strip()


def _read_rows(value: object) -> tuple[str, ...]:
    rows = value.split(maxsplit=MAX_MAP_SIDE) if isinstance(value, str) else value
    return fields.read_each(_read_row, rows)


def _read_costs(value: object) -> Fraction | tuple[Fraction, ...]:
    if isinstance(value, list | tuple):
        return fields.read_each(fields.read_not_negative, value)
    if isinstance(value, str) and _TWO_COSTS.fullmatch(value):
        raise ValueError(
            f"{shown(value)} is ambiguous: write {value.replace(',', '.')} or [{value}]"
        )
    return fields.read_not_negative(value)


def _read_ports(value: object) -> int | None:
    if isinstance(value, str) and value.strip().lower() == "unlimited":
        return None
    try:
        if (ports := parse_integer(value)) >= 1:
            return ports
    except ValueError:
        pass
    raise ValueError(f"expected a whole number from 1 up, or 'unlimited'; found {shown(value)}")


def _read_motion(value: object) -> "str | MotionSection":
    if isinstance(value, dict):
        return MotionSection.read(value)
    return fields.read_word(value, tuple(BUILT_IN_MOTIONS))


def _read_starts(value: object) -> tuple[Point, ...] | None:
    if isinstance(value, str):
        if value.strip().lower() != "all":
            raise ValueError(f"expected 'all' or a list of cells, found {shown(value)}")
        return None
    return fields.read_each(fields.read_point, value)


def _read_units(value: Any) -> str:
    american = isinstance(value, str) and value.strip().lower() == "meters"
    return "metres" if american else fields.read_word(value, ("cells", "metres"))


_COST = fields.number_schema(minimum=0)
Rows = Annotated[
    tuple[str, ...],
    PlainValidator(_read_rows),
    WithJsonSchema(fields.list_schema({"type": "string", "pattern": "^[.@]+$"}, minItems=1)),
]
Costs = Annotated[
    Fraction | tuple[Fraction, ...],
    PlainValidator(_read_costs),
    WithJsonSchema({"anyOf": [_COST, fields.list_schema(_COST, minItems=1)]}),
]
Ports = Annotated[
    int | None,
    PlainValidator(_read_ports),
    WithJsonSchema({"anyOf": [{"type": "integer", "minimum": 1}, {"const": "unlimited"}]}),
]
Starts = Annotated[
    tuple[Point, ...] | None,
    PlainValidator(_read_starts),
    WithJsonSchema({"anyOf": [{"const": "all"}, fields.POINTS_SCHEMA]}),
]
Units = Annotated[str, PlainValidator(_read_units), WithJsonSchema({"enum": ["cells", "metres"]})]


class MapSection(Section):
    """The floor: rows of '.' (free) and '@' (blocked), or a MovingAI or ROS map file."""

    model_config = _either("rows", "file")

    rows: Rows | None = None
    file: Name | None = Field(None, description="Relative to the instance file.")
    cell_size: Positive | None = Field(None, description="The side of a cell in metres.")
    origin: fields.Numbers | None = Field(
        None, description="With rows and cell_size: x, y and yaw of the lower-left corner."
    )


class WorkerSection(Section):
    """A robot that drives a fixed loop, given cell by cell or by waypoints."""

    model_config = _either("loop", "waypoints")

    name: Name
    loop: Points | None = Field(None, description="Closes by itself.")
    waypoints: Points | None = Field(None, description="Joined by shortest 4-connected paths.")
    capacity: Positive
    move_cost: Costs = Field(description="One cost for all moves, or one for each.")
    reserve: NotNegative = Field(default_factory=Fraction, description="0 if left out.")
    sweep: Annotated[Literal["box", "ends"], one_of("box", "ends")] = "box"


class PrimitiveSection(Section):
    """One step of a recharger, from one mode to another."""

    name: Name
    from_mode: Name = Field(alias="from")
    to_mode: Name = Field(alias="to")
    move: fields.OneCell
    cost: NotNegative
    sweep: fields.Cells | None = Field(None, description="Offsets; the bounding box if left out.")


class MotionSection(Section):
    """A recharger's primitives, and the modes in which it may wait."""

    rest: fields.Names
    primitives: list[PrimitiveSection] = Field(max_length=MAX_PRIMITIVES, fail_fast=True)


class RechargerSection(Section):
    """A robot that charges the workers beside it."""

    name: Name
    ports: Ports = Field(1, description="How many workers it can serve in one step.")
    motion: Annotated[
        str | MotionSection,
        PlainValidator(
            _read_motion,
            json_schema_input_type=Literal["grid4", "grid8", "diff-drive"] | MotionSection,
        ),
    ] = "grid4"


class InstanceFile(Section):
    """A floor with its workers and rechargers."""

    model_config = ConfigDict(title=FORMAT)

    format: Annotated[str, one_of(FORMAT)]
    name: Name | None = None
    map: MapSection
    units: Units = Field("cells", description="Of loops, waypoints and starts.")
    workers: list[WorkerSection] = Field(min_length=1, max_length=MAX_ROBOTS, fail_fast=True)
    rechargers: list[RechargerSection] = Field(max_length=MAX_ROBOTS, fail_fast=True)
    starts: Starts = Field(default_factory=lambda: None, description="'all' if left out.")
    collisions: Annotated[Literal["swept", "ignore"], one_of("swept", "ignore")] = "swept"
    charge_rate: Positive = Field(description="The most energy that a worker gains in one step.")
    horizon: fields.Horizon | None = Field(None, description="The states of a hypercycle.")
