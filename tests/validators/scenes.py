"""A small floor, and a short way to write plans and traces on it."""

from dataclasses import replace
from fractions import Fraction

from mrp.core.grid import Grid
from mrp.core.instance import Instance, Recharger, Worker
from mrp.core.plan import Plan, Recharge, RechargerPlan, WorkerPlan
from mrp.core.trace import Trace, Track


def worker(name, loop, capacity=4, cost=1, **more):
    costs = cost if isinstance(cost, list) else [cost] * len(loop)
    return Worker(name, tuple(loop), Fraction(capacity), tuple(map(Fraction, costs)), **more)


# . a . b .    a and b shuttle to the top row from their homes A and B; c stands between those.
# . A c B .
# . . . . @
SHUTTLES = Instance(
    Grid((".....", ".....", "....@")),
    (worker("a", [(1, 1), (1, 0)]), worker("b", [(3, 1), (3, 0)])),
    (Recharger("c"),),
    charge_rate=Fraction(2),
)


def shuttles(**changes):
    return replace(SHUTTLES, **changes)


def does(text, **more):
    """`m` moves, `.` waits, `2` charges 2, `2@c` charges it from c."""

    def action(word):
        amount, _, by = word.partition("@")
        if amount.lstrip("-")[:1].isdigit():
            return Recharge(Fraction(amount), by or None)
        return {"m": "move", ".": "wait"}.get(word, word)

    return WorkerPlan(tuple(map(action, text.split())), **more)


def drives(text, start=(2, 1), **more):
    return RechargerPlan(start, tuple("wait" if w == "." else w for w in text.split()), **more)


def plan(a="m m 2 . . .", b="m m . 2 . .", c=". . . . . .", horizon=None, **more):
    workers = {n: does(w) if isinstance(w, str) else w for n, w in (("a", a), ("b", b)) if w}
    rechargers = {"c": drives(c) if isinstance(c, str) else c} if c else {}
    longest = max(len(robot.actions) for robot in workers.values())
    return Plan(horizon or longest + 1, workers, rechargers | more.pop("others", {}), **more)


def track(cells, energy=None, actions=None):
    """Cells as `xy` words; `?` is an unknown energy or action."""
    return Track(
        tuple((int(word[0]), int(word[1])) for word in cells.split()),
        energy and tuple(None if word == "?" else Fraction(word) for word in energy.split()),
        actions and tuple(None if word == "?" else word for word in actions.split()),
    )


def trace(**tracks):
    return Trace({name: track(t) if isinstance(t, str) else t for name, t in tracks.items()})


def without(full, *columns):
    blank = dict.fromkeys(columns)
    return Trace({name: replace(track, **blank) for name, track in full.tracks.items()})


def found(validation):
    return [(violation.rule, violation.step) for violation in validation.violations]
