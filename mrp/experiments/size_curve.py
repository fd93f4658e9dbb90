"""Work share against the number of rechargers, and what that proves about a target."""

from dataclasses import dataclass, field
from fractions import Fraction

from mrp.backends.answer import Status
from mrp.core.plan import Plan


@dataclass(frozen=True)
class Point:
    """`most_work` is the work of a fleet that never stops, of which the shares are parts."""

    rechargers: int
    status: Status
    horizon: int
    most_work: int
    work: int | None
    bound: int | None
    seconds: float
    reason: str | None = None
    plan: Plan | None = field(default=None, repr=False)

    @property
    def work_share(self) -> Fraction | None:
        return None if self.work is None else Fraction(self.work, self.most_work)

    @property
    def bound_share(self) -> Fraction | None:
        return None if self.bound is None else Fraction(self.bound, self.most_work)

    def reaches(self, share: Fraction) -> bool:
        return self.work_share is not None and self.work_share >= share

    def cannot_reach(self, share: Fraction) -> bool:
        if self.bound_share is None:
            return self.status == "infeasible"
        return self.bound_share < share

    def to_json(self) -> dict[str, object]:
        return {
            "rechargers": self.rechargers,
            "status": self.status,
            "horizon": self.horizon,
            "work": self.work,
            "bound": self.bound,
            "work_share": _share(self.work_share),
            "bound_share": _share(self.bound_share),
            "seconds": round(self.seconds, 3),
            "reason": self.reason,
        }


@dataclass(frozen=True)
class SizeCurve:
    """`ceiling` bounds the work share of any number of rechargers.

    It is None when each point chose its own horizon. A point's bound is then about that horizon
    only, and proves nothing about the target.
    """

    points: list[Point]
    target: Fraction | None
    ceiling: Fraction | None
    interrupted: bool = False

    @property
    def fewest(self) -> int | None:
        """The fewest rechargers with which a plan was found that reaches the target."""
        target = self.target
        enough = (p.rechargers for p in self.points if target is not None and p.reaches(target))
        return min(enough, default=None)

    @property
    def undecided(self) -> list[int]:
        """The numbers under `fewest` that might be enough too.

        Each needs its own proof: one more recharger can be in the way, so a bound for m says
        nothing of m - 1.
        """
        if self.target is None or self.fewest is None:
            return []
        points = [] if self.ceiling is None else self.points
        refuted = {p.rechargers for p in points if p.cannot_reach(self.target)}
        return [number for number in range(1, self.fewest) if number not in refuted]

    @property
    def out_of_reach(self) -> bool:
        return self.target is not None and self.ceiling is not None and self.ceiling < self.target

    def to_json(self) -> dict[str, object]:
        return {
            "target": _share(self.target),
            "fewest": self.fewest,
            "fewest_proved": None if self.fewest is None else not self.undecided,
            "out_of_reach": self.out_of_reach,
            "ceiling": _share(self.ceiling),
            "interrupted": self.interrupted,
            "rows": [point.to_json() for point in self.points],
        }


def _share(share: Fraction | None) -> float | None:
    return None if share is None else float(share)
