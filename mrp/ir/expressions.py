"""Linear expressions over integer variables, written with Python's operators."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple


class Linear:
    """A sum of variables times integers, plus a constant."""

    __slots__ = ("constant", "terms")

    def __init__(self, terms: dict[int, int], constant: int = 0) -> None:
        self.terms = terms
        self.constant = constant

    def __add__(self, other: Linear | int) -> Linear:
        return total((self, other))

    __radd__ = __add__

    def __mul__(self, factor: int) -> Linear:
        return Linear({v: c * factor for v, c in self.terms.items()}, self.constant * factor)

    __rmul__ = __mul__

    def __neg__(self) -> Linear:
        return self * -1

    def __sub__(self, other: Linear | int) -> Linear:
        return total((self, -other))

    def __rsub__(self, other: int) -> Linear:
        return total((-self, other))

    def __le__(self, other: Linear | int) -> Comparison:
        return Comparison(self - other, None, 0)

    def __ge__(self, other: Linear | int) -> Comparison:
        return Comparison(self - other, 0, None)

    def equals(self, other: Linear | int) -> Comparison:
        return Comparison(self - other, 0, 0)


class IntVar(Linear):
    __slots__ = ("index",)

    def __init__(self, index: int) -> None:
        super().__init__({index: 1})
        self.index = index


class BoolVar(Linear):
    """A Boolean or its negation (`~b`); in a sum it counts 1 when it holds."""

    __slots__ = ("literal",)

    def __init__(self, literal: int) -> None:
        if literal >= 0:
            super().__init__({literal: 1})
        else:
            super().__init__({~literal: -1}, 1)
        self.literal = literal

    def __invert__(self) -> BoolVar:
        return BoolVar(~self.literal)


class Comparison(NamedTuple):
    expression: Linear
    lower: int | None
    upper: int | None


def total(parts: Iterable[Linear | int]) -> Linear:
    """The sum of many parts, in linear time."""
    terms: dict[int, int] = {}
    constant = 0
    for part in parts:
        if isinstance(part, Linear):
            constant += part.constant
            for variable, coefficient in part.terms.items():
                terms[variable] = terms.get(variable, 0) + coefficient
        else:
            constant += part
    return Linear(terms, constant)
