"""The exact search of `auto`: bounds and optimal plans for small fleets in a `home` cycle.

It solves a relaxation: charges at the full rate (which loses no work), true travel times, and no
collisions except with the worker being charged. So what it cannot reach, no valid plan reaches.
What it does reach is routed, and counts only then.
"""

from importlib.util import find_spec

from mrp.core.problem import Problem
from mrp.encodings.battery import scaled_battery
from mrp.planners.proof.posts import spots_of

_MOST_STEPS = 2000
_MOST_POSTS = 4000
_MOST_DISTANCES = 1e8
_MOST_ENERGY = 2**48


def applies(problem: Problem) -> bool:
    """Whether the search is installed, and its tables fit in memory and a few seconds."""
    instance = problem.instance
    if find_spec("_mrp_proof") is None or (problem.cycle, problem.objective) != ("home", "work"):
        return False
    from _mrp_proof import MOST_RECHARGERS, MOST_WORKERS

    if len(instance.workers) > MOST_WORKERS or problem.steps > _MOST_STEPS:
        return False
    if not 0 < len(instance.rechargers) <= MOST_RECHARGERS:
        return False
    motions = {recharger.motion for recharger in instance.rechargers}
    posts = 8 * len(spots_of(instance)) * max(len(motion.rest) for motion in motions)
    states = instance.grid.width * instance.grid.height * sum(len(m.modes) for m in motions)
    batteries = [scaled_battery(worker, instance.charge_rate) for worker in instance.workers]
    return (
        posts <= _MOST_POSTS
        and posts * states <= _MOST_DISTANCES
        and all(battery.capacity <= _MOST_ENERGY for battery in batteries)
    )
