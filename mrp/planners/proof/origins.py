"""How closely the search follows the rule that a recharger ends where it started.

Each way is a relaxation: any valid round of a recharger fits one of its origins. The finer ways
cost more states, and are used only when a coarser one gives schedules that cannot be routed.
"""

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
    """Per origin and post, the fewest steps from the origin, and those on to it.

    An origin is a set of start states, or else the place of the cycle's last charge.
    """

    steps_from: NDArray[np.int16]
    steps_to: NDArray[np.int16]
    at_last_charge: bool = False


def origins_of(instance: Instance, posts: Posts, horizon: int, fineness: int) -> Origins:
    """0: any start. Then each start if they are few; else the last charge's spot, then its post."""
    if instance.starts is None:
        anywhere = np.zeros((1, len(posts.states)), np.int16)
        loosest = Origins(anywhere, anywhere)
    else:
        starts = posts.graph.rest_states(instance.starts)
        if fineness and len(instance.starts) <= _FEW_STARTS:
            cells = [posts.graph.rest_states([cell]) for cell in instance.starts]
            return _at_starts(posts, cells if fineness == 1 else [[s] for s in starts], horizon)
        loosest = _at_starts(posts, [starts], horizon)
    if not fineness:
        return loosest
    edges = posts.first if fineness == 1 else range(len(posts.states) + 1)
    groups = [slice(first, end) for first, end in pairwise(edges) if first < end]
    steps_to = np.full((len(groups), len(posts.states)), horizon, np.int16)
    for row, group in zip(steps_to, groups, strict=True):
        row[group] = loosest.steps_to[0, group]
    steps_from = np.array([posts.gaps[group].min(axis=0) for group in groups]).clip(min=0)
    return Origins(steps_from, steps_to, at_last_charge=True)


def _at_starts(posts: Posts, groups: list[list[int]], horizon: int) -> Origins:
    graph, states = posts.graph, posts.states
    return Origins(
        clipped(np.array([graph.steps_from(group, horizon)[states] for group in groups]), horizon),
        clipped(np.array([graph.steps_to(group, horizon)[states] for group in groups]), horizon),
    )
