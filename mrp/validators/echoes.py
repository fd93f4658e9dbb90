"""A fault that lasts for several steps is one fault."""

from collections.abc import Iterable


def stretches(steps: Iterable[int]) -> list[range]:
    """Rising steps, grouped into runs of consecutive ones."""
    found: list[range] = []
    for step in steps:
        if found and found[-1].stop >= step:
            found[-1] = range(found[-1].start, step + 1)
        else:
            found.append(range(step, step + 1))
    return found
