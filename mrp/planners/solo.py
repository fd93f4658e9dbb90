"""What each worker could do with a recharger of its own always beside it.

Other robots only take options away, so these figures bound every valid plan.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import islice, takewhile

from mrp.core.plan import Cycle
from mrp.core.problem import Problem
from mrp.encodings.battery import Battery, scaled_battery

_REPEATS = 8


def solo_bound(problem: Problem) -> int:
    """A bound on the first objective. Waits and travel are never negative."""
    if problem.objective != "work":
        return 0
    rate = problem.instance.charge_rate
    return sum(
        len(worker.loop)
        * len(fewest_charges(scaled_battery(worker, rate), problem.steps, problem.cycle))
        for worker in problem.instance.workers
    )


@lru_cache(maxsize=4096)
def fewest_charges(battery: Battery, steps: int, cycle: Cycle) -> tuple[int, ...]:
    """At least this many charging steps go with 1, 2, ... laps, for all laps that fit `steps`."""
    if max(battery.costs) > battery.capacity:
        return ()
    length = len(battery.costs)
    charges = _from_home(battery) if cycle == "home" else _in_any_cycle(battery, steps // length)
    fitting = takewhile(lambda lap: lap[0] * length + lap[1] <= steps, enumerate(charges, 1))
    return tuple(count for _, count in fitting)


def shortest_cycle(battery: Battery, cycle: Cycle) -> int:
    """The fewest steps that hold one lap and its charge."""
    charges = _from_home(battery) if cycle == "home" else _in_any_cycle(battery, 1)
    return len(battery.costs) + next(charges)


def steps_to_charge(battery: Battery, amount: int) -> int:
    return max(0, -(-amount // battery.rate))


def _lazy_laps(battery: Battery) -> Iterator[tuple[int, int]]:
    """The charging steps so far and the energy after each lap, starting full at index 0.

    It charges only when the next move needs it. No other rule takes fewer steps: a step adds
    min(rate, room in the battery), and putting it off only makes more room.
    """
    charges, energy = 0, battery.capacity
    while True:
        for cost in battery.costs:
            needed = steps_to_charge(battery, cost - energy)
            charges += needed
            energy = min(battery.capacity, energy + needed * battery.rate) - cost
        yield charges, energy


def _from_home(battery: Battery) -> Iterator[int]:
    for charges, energy in _lazy_laps(battery):
        yield charges + steps_to_charge(battery, battery.capacity - energy)


def _in_any_cycle(battery: Battery, most_laps: int) -> Iterator[int]:
    """A cycle gives back all that it spends, at most `rate` a step.

    It also repeats for ever, so its charges per lap are no fewer than those of a long lazy run.
    """
    run = _REPEATS * max(1, most_laps)
    never_overflows = battery.rate + max(battery.costs) <= battery.capacity + 1
    in_run = 0 if never_overflows else next(islice(_lazy_laps(battery), run - 1, None))[0]
    for laps in range(1, most_laps + 1):
        yield max(steps_to_charge(battery, laps * battery.lap_cost), -(-laps * in_run // run))
