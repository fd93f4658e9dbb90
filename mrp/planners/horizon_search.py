"""The horizon with the best work share in a range, by short trials and then fewer, longer ones."""

import math
from dataclasses import replace
from fractions import Fraction

from mrp.core.instance import Worker
from mrp.core.problem import Problem
from mrp.encodings.battery import scaled_battery
from mrp.planners.record import Record
from mrp.planners.solo import shortest_cycle, solo_bound, steps_to_charge
from mrp.planners.supervisor import LENGTHENING, Supervisor

_BATTERY_CYCLES = 4
_ROUND_SHARES = (0.3, 0.15, 0.15)
"""Of the time limit; the rest goes to the winner."""
_KEPT = 1 / 4
_MOST_CANDIDATES = 400
_TRIAL_SECONDS_PER_ROBOT_STEP = 5e-5
_SHORTEST_TRIAL = 0.1


def usual_horizons(problem: Problem, longest: int) -> range:
    """One to four battery cycles of the slowest worker, and at least a lap with its charge."""
    steps = max(_battery_cycle(problem, worker) for worker in problem.instance.workers)
    return range(min(steps + 1, longest), min(_BATTERY_CYCLES * steps + 1, longest) + 1)


def best_over_horizons(supervisor: Supervisor, problem: Problem, horizons: range) -> Record:
    total = supervisor.deadline.remaining
    trials = _Trials(supervisor, problem)
    candidates = _first_candidates(problem, horizons, _ROUND_SHARES[0] * total)
    if supervisor.warm_start is not None:
        trials.run(min(h for h in horizons if h >= supervisor.warm_start.horizon), 0)
    for number, share in enumerate(_ROUND_SHARES):
        if number:
            candidates = trials.leaders(math.ceil(len(candidates) * _KEPT))
        if number and trials.best.plan is not None and supervisor.planner not in LENGTHENING:
            candidates += trials.untried_neighbours(horizons, len(candidates))
        trials.run_round(candidates, share * total)
    winner = trials.best_horizon if trials.best.plan is not None else horizons[-1]
    if not supervisor.deadline.expired:
        trials.run(winner, supervisor.deadline.remaining, last=True)
    return trials.records.get(winner, trials.best)


class _Trials:
    def __init__(self, supervisor: Supervisor, problem: Problem) -> None:
        self._supervisor = supervisor
        self._problem = problem
        self.records: dict[int, Record] = {}

    @property
    def best_horizon(self) -> int:
        return max(self.records, key=lambda horizon: (_share(self.records[horizon]), -horizon))

    @property
    def best(self) -> Record:
        return self.records[self.best_horizon]

    def run(self, horizon: int, seconds: float, *, last: bool = False) -> None:
        earlier = self.records.get(horizon)
        problem = replace(self._problem, horizon=horizon)
        record = self._supervisor.run(problem, seconds, earlier, prove_travel=last)
        if earlier is None or _share(record) >= _share(earlier):
            self.records[horizon] = record

    def run_round(self, horizons: list[int], seconds: float) -> None:
        clock = self._supervisor.deadline.within(seconds)
        for done, horizon in enumerate(horizons):
            if self.records and clock.expired:
                return
            if self._may_win(horizon):
                self.run(horizon, clock.remaining / (len(horizons) - done))

    def leaders(self, count: int) -> list[int]:
        """Without a plan yet, the longest horizons are the likeliest to have one."""
        ranked = sorted(self.records, key=lambda h: (_share(self.records[h]), h), reverse=True)
        return [horizon for horizon in ranked if self._may_win(horizon)][:count]

    def untried_neighbours(self, horizons: range, count: int) -> list[int]:
        """The same laps often fit a slightly shorter cycle, so look below the leader first."""
        leader = self.best_horizon
        untried = sorted(
            (horizon for horizon in horizons if horizon not in self.records),
            key=lambda horizon: leader - horizon if horizon < leader else 2 * (horizon - leader),
        )
        return [horizon for horizon in untried[: 4 * count + 4] if self._may_win(horizon)][:count]

    def _may_win(self, horizon: int) -> bool:
        record = self.records.get(horizon)
        if record is not None and (record.status in ("optimal", "infeasible") or record.failure):
            return False
        if not self.records or self._problem.objective != "work":
            return True
        if self._supervisor.planner in LENGTHENING:
            return True
        if record is not None and record.bound is not None:
            bound = int(record.bound)
        else:
            bound = solo_bound(replace(self._problem, horizon=horizon))
        return Fraction(bound, horizon - 1) > _share(self.best)


def _share(record: Record) -> Fraction:
    """Work per step, which orders plans as their work share does."""
    return Fraction(record.metrics.work if record.metrics else 0, record.problem.steps)


def _first_candidates(problem: Problem, horizons: range, seconds: float) -> list[int]:
    """As many as there is time for, spread over the range: in each stretch, the best for solo."""
    instance = problem.instance
    robot_steps = (len(instance.workers) + len(instance.rechargers)) * horizons[-1]
    trial = max(_SHORTEST_TRIAL, robot_steps * _TRIAL_SECONDS_PER_ROBOT_STEP)
    count = max(1, min(int(seconds / trial), _MOST_CANDIDATES))
    width = math.ceil(len(horizons) / count)

    def solo_share(horizon: int) -> float:
        return solo_bound(replace(problem, horizon=horizon, objective="work")) / (horizon - 1)

    stretches = (horizons[start : start + width] for start in range(0, len(horizons), width))
    picks = [max(stretch[:: math.ceil(width / 32)], key=solo_share) for stretch in stretches]
    return sorted(picks, key=solo_share, reverse=True)


def _battery_cycle(problem: Problem, worker: Worker) -> int:
    """The steps in which a worker runs its battery flat and has it filled again."""
    battery = scaled_battery(worker, problem.instance.charge_rate)
    if battery.lap_cost == 0 or max(battery.costs) > battery.capacity:
        return len(worker.loop)
    moves = battery.capacity * len(worker.loop) // battery.lap_cost
    return max(moves + steps_to_charge(battery, battery.capacity), shortest_cycle(battery, "home"))
