"""What a model stores: plain tuples of integers, cheap to build, copy and send to a process.

A variable is its index. A literal is a Boolean's index, or `~index` for its negation.
"""

from typing import NamedTuple

Terms = tuple[tuple[int, int], ...]
"""Pairs of a variable and its coefficient."""


class LinearConstraint(NamedTuple):
    """`lower <= sum <= upper` (None is open), required if every literal of `when` holds."""

    terms: Terms
    lower: int | None
    upper: int | None
    when: tuple[int, ...] = ()
    group: str = ""


class Clause(NamedTuple):
    literals: tuple[int, ...]
    group: str = ""


class AtMostOne(NamedTuple):
    literals: tuple[int, ...]
    group: str = ""


class Objective(NamedTuple):
    terms: Terms
    constant: int
    maximize: bool
    name: str = ""
