"""Whether a trace of bare cells has a valid reading, by trying them all as plans."""

from fractions import Fraction
from itertools import product
from math import gcd, lcm, prod

from mrp.core.plan import Plan, Recharge, RechargerPlan, WorkerPlan
from mrp.validators import validate_plan


def has_valid_reading(instance, trace, cycle, open_run, most=3000):
    """None if there are more than `most` readings."""
    cells = {name: track.cells for name, track in trace.tracks.items()}
    menus = [
        list(worker_readings(w, cells[w.name], instance.charge_rate, cycle, open_run))
        for w in instance.workers
    ] + [list(recharger_readings(r, cells[r.name])) for r in instance.rechargers]
    if prod(map(len, menus)) > most:
        return None
    names, n = (
        [robot.name for robot in instance.workers + instance.rechargers],
        len(instance.workers),
    )

    def as_plan(robots):
        named = list(zip(names, robots, strict=True))
        return Plan(len(cells[names[0]]), dict(named[:n]), dict(named[n:]), cycle)

    plans = map(as_plan, product(*menus))
    return any(validate_plan(instance, plan, open_run=open_run).valid for plan in plans)


def worker_readings(worker, cells, rate, cycle, open_run):
    """For each way round the loop, one reading per least set of steps that it must charge in."""
    for first in range(len(worker.loop)) if cycle == "free" else [0]:
        for way in ways_round(worker.loop, cells, first) if worker.loop[first] == cells[0] else ():
            stands = [step for step, index in enumerate(way) if index is None]
            enough = []
            for picks in sorted(product((0, 1), repeat=len(stands)), key=sum):
                steps = {step for step, pick in zip(stands, picks, strict=True) if pick}
                if any(fewer <= steps for fewer in enough):
                    continue
                for energy in (
                    first_energies(worker, rate) if cycle == "free" else [worker.capacity]
                ):
                    if (actions := charged(worker, way, steps, energy, rate, open_run)) is not None:
                        enough.append(steps)
                        yield WorkerPlan(actions, first, energy)
                        break


def ways_round(loop, cells, index):
    """Per step, the index that it moves from, or None."""
    if len(cells) == 1:
        yield ()
        return
    for entry, onward in ((None, index), (index, (index + 1) % len(loop))):
        if loop[onward] == cells[1]:
            yield from ((entry, *rest) for rest in ways_round(loop, cells[1:], onward))


def first_energies(worker, rate):
    amounts = [worker.capacity, worker.reserve, rate, *worker.move_costs]
    unit = Fraction(gcd(*(a.numerator for a in amounts)), lcm(*(a.denominator for a in amounts)))
    return [
        worker.capacity - k * unit for k in range((worker.capacity - worker.reserve) // unit + 1)
    ]


def charged(worker, way, steps, first, rate, open_run):
    energy, actions = first, []
    for step, index in enumerate(way):
        amount = min(rate, worker.capacity - energy) if step in steps else 0
        energy += amount if index is None else -worker.move_costs[index]
        actions.append("move" if index is not None else Recharge(amount) if amount else "wait")
        if energy < worker.reserve:
            return None
    for step in reversed(range(len(way))) if not open_run else ():
        if isinstance(actions[step], Recharge) and energy > first:
            kept = max(actions[step].amount - (energy - first), 0)
            energy -= actions[step].amount - kept
            actions[step] = Recharge(kept) if kept else "wait"
    return tuple(actions) if open_run or energy == first else None


def recharger_readings(recharger, cells):
    def ways(mode, rest):
        if len(rest) == 1:
            yield ()
            return
        move = rest[1][0] - rest[0][0], rest[1][1] - rest[0][1]
        steps = [
            (p.name, p.to_mode) for p in motion.primitives if (p.from_mode, p.move) == (mode, move)
        ]
        for name, to in steps + [("wait", mode)] * (move == (0, 0) and mode in motion.rest):
            yield from ((name, *later) for later in ways(to, rest[1:]))

    motion = recharger.motion
    for mode in motion.rest:
        yield from (RechargerPlan(cells[0], actions, mode) for actions in ways(mode, cells))
