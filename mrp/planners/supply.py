"""A bound from the rechargers' time: each port gives at most one step of charge in each step."""

from collections import Counter
from fractions import Fraction

from mrp.core.problem import Problem
from mrp.encodings.battery import scaled_battery
from mrp.planners.solo import fewest_charges, solo_bound

_MOST_PRICES = 16


def quick_bound(problem: Problem) -> int:
    """A bound on the first objective, for fleets of any size; at least as tight as solo.

    Put any price on a step of charge. No plan uses more steps than the supply, so its work is at
    most the supply's value plus what each worker could gain alone after paying for its charges.
    """
    if problem.objective != "work":
        return solo_bound(problem)
    rate = problem.instance.charge_rate
    alike = Counter(scaled_battery(worker, rate) for worker in problem.instance.workers)
    options = [
        (number, len(battery.costs), charges)
        for battery, number in alike.items()
        if (charges := fewest_charges(battery, problem.steps, problem.cycle))
    ]
    supply, bound = charging_steps(problem), solo_bound(problem)
    if sum(number * charges[-1] for number, _, charges in options) <= supply:
        return bound
    prices = sorted({Fraction(length * len(c), c[-1]) for _, length, c in options if c[-1]})
    for price in prices[:: 1 + len(prices) // _MOST_PRICES]:
        per_move, per_charge = price.denominator, price.numerator
        gains = (
            number * max(per_move * length * laps - per_charge * c for laps, c in enumerate(cs, 1))
            for number, length, cs in options
        )
        bound = min(bound, (per_charge * supply + sum(gains)) // per_move)
    return max(bound, 0)


def charging_steps(problem: Problem) -> int:
    """The most that the rechargers can give. In a `home` cycle nobody charges in step 0."""
    workers = len(problem.instance.workers)
    ports = sum(min(r.ports or workers, workers) for r in problem.instance.rechargers)
    return ports * (problem.steps - (problem.cycle == "home"))
