"""Hypothesis strategies for problems small enough to search exhaustively, and for their plans."""

from dataclasses import replace
from fractions import Fraction
from itertools import product
from math import ceil

from hypothesis import assume
from hypothesis import strategies as st

from mrp.core.grid import Grid
from mrp.core.instance import Instance, Recharger, Worker
from mrp.core.motion import DIFF_DRIVE, GRID4, GRID8, HEADINGS, Motion, Primitive
from mrp.core.problem import Problem
from tests.exhaustive import any_plan, best_plan
from tests.exhaustive.runs import box

# It cannot wait after a launch, and braking takes one more cell.
GLIDER = Motion(
    ("stop",),
    tuple(
        primitive
        for name, move in HEADINGS.items()
        for primitive in (
            Primitive(f"creep-{name}", "stop", "stop", move, Fraction(2)),
            Primitive(f"launch-{name}", "stop", name, move, Fraction(1, 2)),
            Primitive("brake", name, "stop", move, Fraction(3, 10)),
        )
    ),
)
# It jumps over a cell, cuts a corner, swings wide, and has no way straight back.
HOPPER = Motion(
    ("rest",),
    (
        Primitive("hop", "rest", "rest", (2, 0), Fraction(1), ((0, 0), (2, 0))),
        Primitive("back", "rest", "rest", (-1, 0), Fraction(0)),
        Primitive("cut", "rest", "rest", (-1, 1), Fraction(5, 4), ((0, 0), (-1, 1))),
        Primitive("swing", "rest", "rest", (0, -1), Fraction(1), ((0, 0), (1, 0), (0, -1))),
    ),
)
MOTIONS = (GRID4, GRID4, GRID8, DIFF_DRIVE, GLIDER, HOPPER)
WEIGHTS = (None, None, (1, 1), (3, 1), (Fraction(1, 2), 2), (2, Fraction(1, 10)), (1, 0))
FLEETS = ((1, 1), (2, 1), (2, 1), (2, 1), (2, 2), (2, 2), (1, 2), (3, 1))
SIZES = ((3, 2), (4, 2), (3, 3), (4, 3), (5, 2))


@st.composite
def problems(draw, cycles=("home", "free"), objectives=("work", "wait"), feasible=False):
    """Problems with every option of the model; about one in five has no plan, unless `feasible`."""
    rng = draw(st.randoms(use_true_random=True))
    cycle, objective = draw(st.sampled_from(cycles)), draw(st.sampled_from(objectives))
    fleet = draw(st.sampled_from(FLEETS))
    for _ in range(20):
        problem = random_problem(rng, cycle, objective, fleet)
        if (not feasible and rng.random() < 0.15) or best_plan(problem) is not None:
            return problem
    assume(not feasible)
    return problem


@st.composite
def valid_plans(draw, cycles=("home", "free")):
    """Pairs of a problem and one of its valid plans, seldom a good one."""
    problem = draw(problems(cycles, objectives=("work",), feasible=True))
    return problem, any_plan(problem, draw(st.randoms(use_true_random=True)))


def random_problem(rng, cycle="home", objective="work", fleet=(2, 1)):
    """`fleet` is the number of workers and of rechargers."""
    instance = random_instance(rng, *fleet)
    shortest = 1 + max(lap_and_charge(worker, instance.charge_rate) for worker in instance.workers)
    longest = 11 - sum(fleet) - (cycle == "free") + 2 * (fleet == (1, 1)) + (fleet == (2, 1))
    horizon = min(shortest + rng.randint(0, 5), longest)
    weights = rng.choice(WEIGHTS) if objective == "wait" else None
    weights = weights and tuple(map(Fraction, weights))
    return Problem(replace(instance, horizon=horizon), horizon, cycle, objective, weights)


def lap_and_charge(worker, charge_rate):
    return len(worker.loop) + ceil(sum(worker.move_costs) / charge_rate)


def random_instance(rng, workers, rechargers):
    grid = random_grid(rng, *rng.choice(SIZES[workers + rechargers > 3 :]))
    unit = rng.choice((Fraction(1), Fraction(1), Fraction(1, 10), Fraction(3, 2)))
    cells = grid.free_cells()
    homes = rng.sample(cells, workers)
    anywhere = rechargers == 1 and rng.random() < 0.4
    return Instance(
        grid,
        tuple(random_worker(rng, f"w{i + 1}", grid, home, unit) for i, home in enumerate(homes)),
        tuple(
            Recharger(f"c{i + 1}", rng.choice(MOTIONS), rng.choice((1, 1, 1, 2, None)))
            for i in range(rechargers)
        ),
        charge_rate=unit * rng.choice((1, 2, Fraction(5, 2), 3, 4, 9)),
        starts=None if anywhere else tuple(rng.sample(cells, rng.randint(rechargers, 3))),
        collisions=rng.choice(("swept",) * 5 + ("ignore",)),
    )


def random_grid(rng, width, height):
    cells = list(product(range(width), range(height)))
    walls = rng.sample(cells, rng.randint(0, len(cells) // 5))
    rows = ("".join(".@"[(x, y) in walls] for x in range(width)) for y in range(height))
    return Grid(tuple(rows))


def random_worker(rng, name, grid, home, unit):
    sweep = rng.choice(("box", "box", "ends"))
    loop = random_loop(rng, grid, home, sweep)
    costs = [rng.choice((1, 1, 2))] * len(loop)
    if rng.random() < 0.4:
        costs = [rng.choice((0, 1, 1, 2, 3)) for _ in loop]
    usable = rng.randint(max(*costs, 1), 2 * sum(costs) + 1)
    reserve = rng.choice((0, 0, 0, 1, Fraction(1, 2)))
    move_costs = tuple(unit * cost for cost in costs)
    return Worker(name, loop, unit * (usable + reserve), move_costs, unit * reserve, sweep)


def random_loop(rng, grid, home, sweep):
    """A closed walk that may repeat a cell, cut a corner, and with `ends` jump."""

    def can_join(a, b):
        reach = max(abs(a[0] - b[0]), abs(a[1] - b[1]))
        return reach <= 2 if sweep == "ends" else reach <= 1 and all(map(grid.is_free, box(a, b)))

    length = rng.choice((1, 2, 2, 2, 2, 2, 3, 3, 3, 4))
    while True:
        loop = [home]
        while len(loop) < length:
            loop.append(rng.choice([c for c in grid.free_cells() if can_join(loop[-1], c)]))
        if can_join(loop[-1], home):
            return tuple(loop)
