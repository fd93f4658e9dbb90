"""The figures of a plan."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields
from fractions import Fraction


@dataclass(frozen=True)
class Metrics(Mapping[str, float | Fraction]):
    """Read as attributes or by key. `travel` is exact; the two shares are for display."""

    work: int
    waits: int
    recharges: int
    travel: Fraction
    work_share: float
    efficiency: float

    def __iter__(self) -> Iterator[str]:
        return (field.name for field in fields(self))

    def __len__(self) -> int:
        return len(fields(self))

    def __getitem__(self, key: str) -> float | Fraction:
        value: float | Fraction = vars(self)[key]
        return value

    def to_json(self) -> dict[str, float]:
        return {key: plain_number(value) for key, value in self.items()}


def plain_number(value: float | Fraction) -> float:
    """A figure for JSON or a table: whole numbers stay whole."""
    if isinstance(value, Fraction):
        return value.numerator if value.denominator == 1 else float(value)
    return value
