"""The rule `claim`: whatever a plan states beside its actions agrees with their replay."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import TypeVar

from mrp.core.metrics import Metrics
from mrp.core.plan import Plan
from mrp.core.validation import Violation
from mrp.validators.wording import decimal_places, number, place

_Value = TypeVar("_Value")

_FLOAT_ERROR = Fraction(1, 10**15)
_FEWEST_PLACES = 2  # a share written as 1 or 0.9 stands for 1.00 or 0.90


def stated_states_agree(plan: Plan, replayed: Plan, skip: set[str]) -> Iterator[Violation]:
    for name, worker in replayed.workers.items():
        if name not in skip:
            yield from _agree(name, "path", plan.workers[name].path, worker.path, place)
            yield from _agree(name, "energy", plan.workers[name].energy, worker.energy, number)
    for name, recharger in replayed.rechargers.items():
        if name not in skip:
            yield from _agree(name, "path", plan.rechargers[name].path, recharger.path, place)


def _agree(
    name: str,
    what: str,
    stated: Sequence[_Value] | None,
    found: Sequence[_Value] | None,
    show: Callable[[_Value], str],
) -> Iterator[Violation]:
    if stated is None or found is None or tuple(stated) == found:
        return
    if len(stated) != len(found):
        message = f"{name}'s {what} has {len(stated)} entries; it needs one per state, {len(found)}"
        yield Violation("claim", None, (name,), None, message)
        return
    wrong = (t for t in range(len(found)) if not _same(stated[t], found[t]))
    if (state := next(wrong, None)) is not None:
        message = (
            f"{name}'s {what} is stated as {show(stated[state])} in state {state}, "
            f"but its actions give {show(found[state])}; correct it or leave it out"
        )
        yield Violation("claim", max(state - 1, 0), (name,), None, message)


def _same(stated: object, found: object) -> bool:
    """A number that no decimal can write may be stated as the nearest float."""
    if stated == found:
        return True
    if isinstance(stated, Fraction) and isinstance(found, Fraction):
        return decimal_places(found) is None and abs(stated - found) <= abs(found) * _FLOAT_ERROR
    return False


def stated_figures_agree(figures: Mapping[str, Fraction], metrics: Metrics) -> Iterator[Violation]:
    wrong = [
        f"{key} is stated as {number(figures[key])}, but the actions give {_show(found)}"
        for key in figures
        if (found := metrics.get(key.removeprefix("metrics."))) is not None
        and not _figure_agrees(Fraction(figures[key]), found)
    ]
    if wrong:
        yield Violation("claim", None, (), None, "; ".join(wrong))


def _figure_agrees(stated: Fraction, found: float | Fraction) -> bool:
    if not isinstance(found, float):
        return _same(stated, Fraction(found))
    places = decimal_places(stated)
    rounding = 0 if places is None else Fraction(1, 2 * 10 ** max(places, _FEWEST_PLACES))
    return abs(stated - Fraction(found)) <= rounding + _FLOAT_ERROR


def _show(figure: float | Fraction) -> str:
    return f"{figure:.6g}" if isinstance(figure, float) else number(figure)
