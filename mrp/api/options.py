"""Checks of a solve's options, made once, before any planner runs."""

import math
import os
import re
from collections.abc import Collection, Sequence
from difflib import get_close_matches
from fractions import Fraction
from typing import TypeVar

from mrp.errors import InputError
from mrp.formats import limits

Word = TypeVar("Word", bound=str)
HorizonOption = int | str | range | tuple[int, int]
WeightsOption = str | Sequence[float | Fraction | str]

_DEFAULT_THREADS = 8
_MOST_THREADS = 256
_MOST_SEED = 2**31 - 1
_LONGEST_TIME = 1e8
_WEIGHT = re.compile(
    r"\+?(\d{1,30}(\.\d{0,30})?|\.\d{1,30})([eE][-+]?\d{1,2})?|\d{1,30}/[1-9]\d{0,29}"
)


def choice(option: str, value: str, choices: Collection[Word]) -> Word:
    for word in choices:
        if word == value:
            return word
    near = get_close_matches(str(value), list(choices), n=1)
    advice = f"did you mean {near[0]!r}? It" if near else "it"
    raise InputError(
        f"{value!r} is unknown; {advice} must be one of {', '.join(choices)}", place=option
    )


def whole_range(text: str, digits: int) -> range | None:
    """`30` or `30..60`, with both ends; None if it is neither."""
    number = rf"(\d{{1,{digits}}})"
    match = re.fullmatch(rf"{number}(?:\s*(?:\.\.|-|:)\s*{number})?", text.strip())
    return range(int(match[1]), int(match[2] or match[1]) + 1) if match else None


def horizons(value: HorizonOption) -> range | None:
    """The horizons asked for, or None for `auto`."""
    if value == "auto":
        return None
    if isinstance(value, range):
        chosen = value
    elif isinstance(value, tuple | list) and len(value) == 2:
        return horizons(f"{value[0]}..{value[1]}")
    elif (written := whole_range(str(value), digits=12)) is not None:
        chosen = written
    else:
        raise InputError(f"{value!r} is no whole number, range (30..60) or auto", place="horizon")
    if not chosen or chosen.step < 0:
        raise InputError(f"the range {value!r} must run from low to high", place="horizon")
    if chosen[0] < 2 or chosen[-1] > limits.MAX_HORIZON:
        raise InputError(
            f"must lie between 2 and {limits.MAX_HORIZON}, not {value}", place="horizon"
        )
    return chosen


def weights(value: WeightsOption | None, objective: str) -> tuple[Fraction, Fraction] | None:
    if value is None:
        return None
    if objective != "wait":
        raise InputError("they go with the objective wait only", place="weights")
    parts = [str(part).strip() for part in (value.split(",") if isinstance(value, str) else value)]
    if len(parts) != 2 or not all(map(_WEIGHT.fullmatch, parts)):
        raise InputError(f"{value!r} is not two numbers of 0 or more, as in 10,1", place="weights")
    if not any(map(Fraction, parts)):
        raise InputError("at least one must be above 0", place="weights")
    return Fraction(parts[0]), Fraction(parts[1])


def time_limit(value: float | None) -> float:
    if value is None:
        return _LONGEST_TIME
    if not isinstance(value, int | float) or math.isnan(value) or value <= 0:
        raise InputError(f"must be above 0 seconds, not {value!r}", place="time limit")
    return min(value, _LONGEST_TIME)


def threads(value: int | None) -> int:
    if value is None:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        return min(cores or 1, _DEFAULT_THREADS)
    return _whole("threads", value, 1, _MOST_THREADS)


def seed(value: int) -> int:
    return _whole("seed", value, 0, _MOST_SEED)


def _whole(option: str, value: int, least: int, most: int) -> int:
    if not isinstance(value, int) or not least <= value <= most:
        raise InputError(
            f"must be a whole number from {least} to {most}, not {value}", place=option
        )
    return value
