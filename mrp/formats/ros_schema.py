"""The shape of a ROS map's YAML."""

from fractions import Fraction
from typing import Annotated

from pydantic import ConfigDict, PlainValidator

from mrp.formats import fields
from mrp.formats.numbers import parse_number
from mrp.formats.section import Section
from mrp.formats.text import shown

_FLAGS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


def _read_flag(value: object) -> bool:
    if (word := str(value).strip().lower()) in _FLAGS:
        return _FLAGS[word]
    if (number := parse_number(value)) not in (0, 1):
        raise ValueError(f"expected 0 or 1, found {shown(value)}")
    return bool(number)


def _read_threshold(value: object) -> Fraction:
    if not 0 <= (threshold := parse_number(value)) <= 1:
        raise ValueError(f"must lie between 0 and 1, found {shown(value)}")
    return threshold


def _read_origin(value: object) -> tuple[Fraction, Fraction, Fraction | None]:
    """The yaw is None where it is NaN, as some map savers write it."""
    if not isinstance(value, list) or len(value) != 3:
        raise ValueError(f"expected [x, y, yaw], found {shown(value)}")
    is_nan = str(value[2]).lower().lstrip("+-.").startswith("nan")
    x, y, yaw = fields.read_each(parse_number, [*value[:2], 0 if is_nan else value[2]])
    return x, y, None if is_nan else yaw


Threshold = Annotated[Fraction, PlainValidator(_read_threshold)]


class RosMapFile(Section):
    model_config = ConfigDict(extra="ignore")

    image: fields.Name
    resolution: fields.Positive
    origin: Annotated[tuple[Fraction, Fraction, Fraction | None], PlainValidator(_read_origin)]
    negate: Annotated[bool, PlainValidator(_read_flag)] = False
    mode: Annotated[str, fields.one_of("trinary", "scale", "raw")] = "trinary"
    free_thresh: Threshold | None = None
    occupied_thresh: Threshold | None = None
