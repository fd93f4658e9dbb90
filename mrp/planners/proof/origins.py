"""How closely the search follows the rule that a recharger ends where it started.

Each way is a relaxation: any valid round of a recharger fits one of its origins. The finer ways
cost more states, and are used only when a coarser one gives schedules that cannot be routed.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from mrp.core.instance import Instance
from mrp.planners.proof.posts import Posts, clipped

FINEST = 2
_FEW_STARTS = 24


@dataclass(frozen=True)
class Origins:
    """Per origin and gate, the fewest steps from the origin, and those on to it.

    An origin is a set of start states, or else the place of the cycle's last charge.
    """

    steps_from: NDArray[np.int16]
    steps_to: NDArray[np.int16]
    at_last_charge: bool = False


def origins_of(instance: Instance, posts: Posts, horizon: int, fineness: int) -> Origins:
    """0: any start. Then each start if they are few; else the last charge's spot, then its post."""
    if instance.starts is None:
        anywhere = np.zeros((1, len(posts.states)))
        loosest = _at_gates(posts, anywhere, anywhere, horizon)
    else:
        starts = posts.graph.rest_states(instance.starts)
        if fineness and len(instance.starts) <= _FEW_STARTS:
            cells = [posts.graph.rest_states([cell]) for cell in instance.starts]
            return _at_starts(posts, cells if fineness == 1 else [[s] for s in starts], horizon)
        loosest = _at_starts(posts, [starts], horizon)
    if not fineness:
        return loosest
    groups = list(_gate_groups(posts, fineness))
    steps_to = np.full((len(groups), len(posts.gaps)), horizon, np.int16)
    steps_from = steps_to.copy()
    for origin, group in enumerate(groups):
        steps_to[origin, group] = loosest.steps_to[0, group]
        steps_from[origin] = posts.gaps[group].min(axis=0).clip(min=0)
    return Origins(steps_from, steps_to, at_last_charge=True)


def _gate_groups(posts: Posts, fineness: int) -> Iterator[list[int]]:
    """Those of a standing and of a moving worker form one group if they lead on alike."""
    count = len(posts.states)
    for first, end in pairwise(posts.first if fineness == 1 else range(count + 1)):
        standing = list(range(first, end))
        moving = [count + post for post in standing if posts.can_leave[count + post]]
        if moving and np.array_equal(*(posts.gaps[g].min(axis=0) for g in (standing, moving))):
            yield standing + moving
        else:
            yield from filter(None, (standing, moving))


def _at_starts(posts: Posts, groups: list[list[int]], horizon: int) -> Origins:
    graph, states = posts.graph, posts.states
    steps_from = np.array([graph.steps_from(group, horizon)[states] for group in groups])
    steps_to = np.array([graph.steps_to(group, horizon)[states] for group in groups])
    return _at_gates(posts, steps_from, steps_to, horizon)


def _at_gates(
    posts: Posts, steps_from: NDArray[np.float64], steps_to: NDArray[np.float64], horizon: int
) -> Origins:
    return Origins(
        clipped(np.where(posts.can_enter, np.tile(steps_from, 2), np.inf), horizon),
        clipped(np.where(posts.can_leave, np.tile(steps_to, 2), np.inf), horizon),
    )
