from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

MOST_WORKERS: int
MOST_RECHARGERS: int

class TooLarge(Exception): ...

class Worker:
    def __init__(self, capacity: int, rate: int, costs: list[int], spots: list[int], /) -> None: ...

class Kind:
    def __init__(
        self,
        first_post: list[int],
        gaps: NDArray[np.int16],
        enter: NDArray[np.int16],
        leave: NDArray[np.int16],
        origin_is_first_charge: bool,
        /,
    ) -> None: ...

class Charge:
    worker: int
    recharger: int
    progress: int
    step: int

class Schedule:
    moves: list[int]
    charges: list[Charge]

class Outcome:
    schedules: list[Schedule]
    exhaustive: bool
    bound: int

class Space:
    def __init__(
        self,
        steps: int,
        workers: list[Worker],
        kinds: list[Kind],
        recharger_kinds: list[int],
        paces_differ: bool,
        /,
    ) -> None: ...
    def search(
        self,
        target: int,
        width: int,
        most_bytes: int,
        wanted: int,
        seed: int,
        should_stop: Callable[[], bool],
    ) -> Outcome: ...
