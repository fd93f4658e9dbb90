"""Work share against the number of rechargers, as text."""

from collections.abc import Iterator
from fractions import Fraction

from mrp.experiments.size_curve import SizeCurve
from mrp.reports.tables import fixed, text_table

_HEADER = ("rechargers", "status", "horizon", "work", "bound", "work share", "at most", "seconds")
_LISTED = 8


def size_summary(curve: SizeCurve) -> str:
    lines = [
        (
            *(point.rechargers, point.status, point.horizon, point.work, point.bound),
            *(_percent(point.work_share), _percent(point.bound_share), fixed(point.seconds, 1)),
        )
        for point in curve.points
    ]
    return "\n".join((text_table(_HEADER, lines), "", *_findings(curve)))


def _findings(curve: SizeCurve) -> Iterator[str]:
    for point in curve.points:
        if point.reason and point.plan is None:
            yield f"With {point.rechargers}: {point.reason}"
    if curve.ceiling is None:
        yield "Each line chose its horizon, and its bound is about that one only."
    else:
        yield f"No number of rechargers gives more than {_percent(curve.ceiling)} at this horizon."
    if curve.target is not None:
        yield _verdict(curve, f"a work share of {float(curve.target * 100):g}%")


def _verdict(curve: SizeCurve, target: str) -> str:
    if curve.out_of_reach:
        return f"So {target} is out of reach: proved."
    if curve.fewest is None:
        return f"No plan was found with {target}. That is not proved for every number."
    if curve.fewest == 1:
        return f"1 recharger reaches {target}."
    found = f"{curve.fewest} rechargers reach {target}."
    if not curve.undecided:
        return f"{found} Fewer cannot: proved."
    listed = ", ".join(map(str, curve.undecided[-_LISTED:]))
    some = f"..., {listed}" if len(curve.undecided) > _LISTED else listed
    return f"{found} No such plan was found for fewer, but none is ruled out for {some}."


def _percent(share: Fraction | None) -> str | None:
    return None if share is None else f"{float(share):.1%}"
