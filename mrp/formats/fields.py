"""The kinds of value that the file schemas share: how each is read, and its JSON Schema."""

from collections.abc import Callable
from fractions import Fraction
from typing import Annotated, Any, TypeVar
from unicodedata import normalize

from pydantic import PlainValidator, WithJsonSchema

from mrp.core.grid import Cell
from mrp.formats.fault import below, suggestion
from mrp.formats.limits import MAX_COORDINATE, MAX_HORIZON, MAX_NAME_LENGTH
from mrp.formats.numbers import parse_integer, parse_number
from mrp.formats.text import shown

T = TypeVar("T")
Point = tuple[Fraction, Fraction]
Schema = dict[str, Any]


def read_name(value: object) -> str:
    name = str(value) if isinstance(value, str) or type(value) is int else ""
    if not name.strip():
        raise ValueError(f"expected a name, found {shown(value)}")
    if len(name) > MAX_NAME_LENGTH:
        raise ValueError(f"the name is longer than the limit of {MAX_NAME_LENGTH} characters")
    if not name.isascii() and any("\ud800" <= char <= "\udfff" for char in name):
        raise ValueError(f"the name {shown(name)} holds half of a Unicode surrogate pair")
    return name


def read_not_negative(value: object) -> Fraction:
    if (number := parse_number(value)) < 0:
        raise ValueError(f"must not be negative, found {shown(value)}")
    return number


def read_positive(value: object) -> Fraction:
    if (number := parse_number(value)) <= 0:
        raise ValueError(f"must be positive, found {shown(value)}")
    return number


def read_horizon(value: object) -> int:
    horizon = parse_integer(value)
    if horizon < 2:
        raise ValueError(f"a horizon has at least 2 states, found {shown(value)}")
    if horizon > MAX_HORIZON:
        raise ValueError(f"the horizon {shown(value)} is past the limit of {MAX_HORIZON:,}")
    return horizon


def read_cell(value: object) -> Cell:
    x, y = _pair(value)
    if type(x) is not int or type(y) is not int:
        x, y = parse_integer(x), parse_integer(y)
    if abs(x) > MAX_COORDINATE or abs(y) > MAX_COORDINATE:
        raise ValueError(f"a coordinate is past the limit of {MAX_COORDINATE:,}")
    return x, y


def read_point(value: object) -> Point:
    x, y = _pair(value)
    return parse_number(x), parse_number(y)


def read_each(read: Callable[[Any], T], value: object) -> tuple[T, ...]:
    """A list, read item by item. It stops at the first fault, however many follow."""
    if not isinstance(value, list | tuple):
        raise ValueError(f"expected a list, found {shown(value)}")
    items: list[T] = []
    try:
        for item in value:
            items.append(read(item))
    except ValueError as error:
        raise below(error, len(items)) from None
    return tuple(items)


def read_word(value: object, words: tuple[str, ...]) -> str:
    """One of `words`, in any letter case or width."""
    word = normalize("NFKC", value.strip()[:100]).lower() if isinstance(value, str) else ""
    if word not in words:
        raise ValueError(f"{shown(value)} is not known here; {suggestion(word, words)}")
    return word


def one_of(*words: str) -> PlainValidator:
    choices = Annotated[str, WithJsonSchema({"enum": list(words)})]
    return PlainValidator(lambda value: read_word(value, words), json_schema_input_type=choices)


def each(read: Callable[[Any], object]) -> PlainValidator:
    return PlainValidator(lambda value: read_each(read, value))


def number_schema(**bounds: int) -> Schema:
    sign = "" if bounds else "-?"
    return {"type": ["number", "string"], "pattern": f"^{sign}[0-9]+/[0-9]+$", **bounds}


def list_schema(items: Schema, **sizes: int) -> Schema:
    return {"type": "array", "items": items, **sizes}


def _pair(value: object) -> Any:
    if isinstance(value, (list, tuple)) and len(value) == 2:
        return value
    raise ValueError(f"expected [x, y], found {shown(value)}")


NAME_SCHEMA = {"type": "string", "minLength": 1, "maxLength": MAX_NAME_LENGTH}
_CELL_SCHEMA = list_schema({"type": "integer"}, minItems=2, maxItems=2)
_POINT_SCHEMA = list_schema(number_schema(), minItems=2, maxItems=2)

Name = Annotated[str, PlainValidator(read_name), WithJsonSchema(NAME_SCHEMA)]
Names = Annotated[tuple[str, ...], each(read_name), WithJsonSchema(list_schema(NAME_SCHEMA))]
Integer = Annotated[int, PlainValidator(parse_integer), WithJsonSchema({"type": "integer"})]
Number = Annotated[Fraction, PlainValidator(parse_number), WithJsonSchema(number_schema())]
Numbers = Annotated[
    tuple[Fraction, ...], each(parse_number), WithJsonSchema(list_schema(number_schema()))
]
NotNegative = Annotated[
    Fraction, PlainValidator(read_not_negative), WithJsonSchema(number_schema(minimum=0))
]
Positive = Annotated[
    Fraction, PlainValidator(read_positive), WithJsonSchema(number_schema(exclusiveMinimum=0))
]
Horizon = Annotated[
    int,
    PlainValidator(read_horizon),
    WithJsonSchema({"type": "integer", "minimum": 2, "maximum": MAX_HORIZON}),
]
OneCell = Annotated[Cell, PlainValidator(read_cell), WithJsonSchema(_CELL_SCHEMA)]
Cells = Annotated[tuple[Cell, ...], each(read_cell), WithJsonSchema(list_schema(_CELL_SCHEMA))]
POINTS_SCHEMA = list_schema(_POINT_SCHEMA, minItems=1)
Points = Annotated[tuple[Point, ...], each(read_point), WithJsonSchema(POINTS_SCHEMA)]
