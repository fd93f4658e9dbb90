"""What to generate."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from random import Random

from mrp.core.grid import FREE, Grid
from mrp.core.instance import Instance, Recharger
from mrp.core.motion import BUILT_IN_MOTIONS
from mrp.errors import InputError
from mrp.experiments.generate.fleet import ample_horizon, like_workers, unlike_workers
from mrp.experiments.generate.floors import FLOORS, Floor, Size
from mrp.experiments.generate.loops import Loop, lay_loops
from mrp.formats.fault import suggestion
from mrp.formats.limits import MAX_CELLS, MAX_HORIZON, MAX_LOOP_CELLS, MAX_MAP_SIDE, MAX_ROBOTS

_LOOP_STYLES = ("regular", "scattered", "crossing")
_WORKERS_PER_RECHARGER = 4
_CHARGE_RATE = Fraction(5)
_LONGEST_LAP = 400
_WIDEST_AISLE = 20


@dataclass(frozen=True)
class Recipe:
    """`floor` is a kind of floor or a map. `lap` is about the number of cells in a loop."""

    floor: str | Grid = "warehouse"
    size: Size | None = None
    workers: int = 4
    rechargers: int | None = None
    loops: str = "regular"
    lap: int = 16
    aisle: int = 2
    unlike: bool = False
    motion: str = "grid4"
    horizon: int | None = None
    seed: int = 0

    @property
    def recharger_count(self) -> int:
        usual = math.ceil(self.workers / _WORKERS_PER_RECHARGER)
        return usual if self.rechargers is None else self.rechargers


def generate(recipe: Recipe) -> Instance:
    """The same recipe gives the same instance."""
    _check(recipe)
    rng = Random(recipe.seed)
    grid, loops = _floor_with_loops(recipe, rng)
    workers = unlike_workers(loops, rng) if recipe.unlike else like_workers(loops)
    rechargers = tuple(
        Recharger(f"c{number + 1}", BUILT_IN_MOTIONS[recipe.motion])
        for number in range(recipe.recharger_count)
    )
    kind = recipe.floor if isinstance(recipe.floor, str) else "map"
    name = f"{kind}-{len(workers)}w{len(rechargers)}r-seed{recipe.seed}"
    instance = Instance(grid, workers, rechargers, _CHARGE_RATE, name=name)
    return replace(instance, horizon=recipe.horizon or min(ample_horizon(instance), MAX_HORIZON))


def _floor_with_loops(recipe: Recipe, rng: Random) -> tuple[Grid, list[Loop]]:
    """A floor whose size was left open grows until the fleet fits."""
    places = recipe.workers if recipe.loops == "regular" else 2 * recipe.workers
    while True:
        if isinstance(recipe.floor, Grid):
            floor = Floor(recipe.floor)
        else:
            floor = FLOORS[recipe.floor](recipe.size, places, recipe.lap, recipe.aisle, rng)
        loops = lay_loops(floor, recipe.workers, recipe.loops, recipe.lap, rng)
        lack = _lack_of_room(floor.grid, loops, recipe)
        if lack is None:
            return floor.grid, loops
        is_fixed = recipe.size is not None or isinstance(recipe.floor, Grid)
        if is_fixed or 2 * floor.grid.width * floor.grid.height > MAX_CELLS:
            raise InputError(lack)
        places = math.ceil(1.5 * places)


def _lack_of_room(grid: Grid, loops: list[Loop], recipe: Recipe) -> str | None:
    floor = f"the floor of {grid.width} x {grid.height}"
    if len(loops) < recipe.workers:
        return (
            f"only {len(loops)} of {recipe.workers} loops were fitted on {floor}; "
            "ask for fewer workers, a shorter lap, crossing loops or a larger floor"
        )
    spare = sum(row.count(FREE) for row in grid.rows) - len(set().union(*loops))
    if spare < recipe.recharger_count:
        return f"{floor} has {spare} cells off the loops, for {recipe.recharger_count} rechargers"
    return None


def _check(recipe: Recipe) -> None:
    if isinstance(recipe.floor, str):
        _check_choice("floor", recipe.floor, tuple(FLOORS))
    elif recipe.size is not None:
        raise InputError("a map has its own size", place="size")
    _check_choice("loops", recipe.loops, _LOOP_STYLES)
    _check_choice("motion", recipe.motion, tuple(BUILT_IN_MOTIONS))
    _check_range("lap", recipe.lap, 4, _LONGEST_LAP)
    _check_range("aisle", recipe.aisle, 1, _WIDEST_AISLE)
    most_workers = min(MAX_ROBOTS // 2, MAX_LOOP_CELLS // (2 * recipe.lap))
    _check_range("workers", recipe.workers, 1, most_workers)
    _check_range("rechargers", recipe.recharger_count, 1, MAX_ROBOTS // 2)
    if recipe.horizon is not None:
        _check_range("horizon", recipe.horizon, 2, MAX_HORIZON)
    for side in recipe.size or ():
        _check_range("size", side, 1, MAX_MAP_SIDE)
    if math.prod(recipe.size or ()) > MAX_CELLS:
        raise InputError(f"is past the limit of {MAX_CELLS:,} cells", place="size")


def _check_choice(option: str, word: str, choices: tuple[str, ...]) -> None:
    if word not in choices:
        raise InputError(f"{word!r} is not known; {suggestion(word, choices)}", place=option)


def _check_range(option: str, value: int, least: int, most: int) -> None:
    if not least <= value <= most:
        raise InputError(f"must lie between {least} and {most:,}, not {value}", place=option)
