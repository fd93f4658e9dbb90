"""The rules of the model, step by step."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np

from mrp.core.plan import MOVE, WAIT, Plan, Recharge, RechargerPlan
from mrp.core.problem import Problem
from mrp.deadline import Deadline
from mrp.encodings.battery import least_amount, model_battery, most_laps
from mrp.encodings.motion_graph import motion_graph
from mrp.encodings.objectives import Measure, first_objective, travel_unit
from mrp.encodings.size import check_size
from mrp.encodings.stepwise.robots import recharger_walk, recharger_windows, worker_walk
from mrp.encodings.stepwise.walk import Walk
from mrp.encodings.sweeps import charging_cells
from mrp.encodings.timeline import Timeline, assemble_plan
from mrp.ir import BoolVar, Linear, Model, total, value_of

_TERMS_PER_ACTION = 10


def stepwise_terms(problem: Problem, open_ends: bool = False) -> int:
    """About how large the model is, without building it."""
    instance = problem.instance
    per_index = 2 + len(instance.rechargers)
    actions = problem.steps * per_index * sum(len(worker.loop) for worker in instance.workers)
    for recharger in {r.motion: r for r in instance.rechargers}.values():
        first, last = recharger_windows(problem, recharger, open_ends)
        choices = 1 + (motion_graph(instance.grid, recharger.motion).successors >= 0).sum(axis=1)
        alike = sum(other.motion == recharger.motion for other in instance.rechargers)
        actions += alike * int(np.maximum(last - first + 1, 0) @ choices)
    return _TERMS_PER_ACTION * actions


class Stepwise:
    """With `open_ends`, workers end at index 0 with any energy, and rechargers end anywhere."""

    def __init__(self, problem: Problem, deadline: Deadline, open_ends: bool = False) -> None:
        check_size("stepwise", stepwise_terms(problem, open_ends))
        self.problem, self.instance, self.open_ends = problem, problem.instance, open_ends
        self.model = model = Model()
        self._graphs = [
            motion_graph(self.instance.grid, r.motion) for r in self.instance.rechargers
        ]
        with model.group("motion"):
            self._workers = [
                worker_walk(model, f"w{w}", problem, worker, deadline)
                for w, worker in enumerate(self.instance.workers)
            ]
            self._rechargers = [
                recharger_walk(model, f"c{c}", problem, recharger, open_ends, deadline)
                for c, recharger in enumerate(self.instance.rechargers)
            ]
        # _charges[t][w][c]: one variable for each loop index at which c can serve w in step t.
        self._charges: list[list[list[list[BoolVar]]]] = []
        for t in range(problem.steps):
            deadline.check()
            with model.group("charging"):
                self._charges.append(self._charge_beside_a_waiting_recharger(t))
            with model.group("ports"):
                self._serve_within_ports(t)
            with model.group("collision"):
                self._sweeps_are_disjoint(t)
        for w in range(len(self._workers)):
            deadline.check()
            with model.group("energy"):
                self._energy_follows_actions(w)
        with model.group("closure"):
            self._cycle_closes()
            work = total(self._whole_laps(w) for w in range(len(self._workers)))
        with model.group("first-move"):
            self._first_action_is_a_move()
        self.travel = Measure(self._travel(), travel_unit(problem))
        waits = total(self._idle_steps() if problem.objective == "wait" else ())
        self.first = first_objective(problem, work, waits, self.travel)

    def _charge_beside_a_waiting_recharger(self, t: int) -> list[list[list[BoolVar]]]:
        waiting = [_waits(walk, t) for walk in self._rechargers]
        charges: list[list[list[BoolVar]]] = [[[] for _ in waiting] for _ in self._workers]
        for w, walk in enumerate(self._workers):
            for index, stands in _waits(walk, t).items():
                cells = charging_cells(
                    self.instance.workers[w].loop[index], self.instance.collisions
                )
                sources = []
                for c, graph in enumerate(self._graphs):
                    beside = [waiting[c][s] for s in graph.rest_states(cells) if s in waiting[c]]
                    if beside:
                        charge = self.model.new_bool(f"w{w}_t{t}_at{index}_by{c}")
                        self.model.add_clause([~charge, *beside])
                        sources.append(charge)
                        charges[w][c].append(charge)
                self.model.add_at_most_one([~stands, *sources])
        return charges

    def _serve_within_ports(self, t: int) -> None:
        for c, recharger in enumerate(self.instance.rechargers):
            served = [charge for by in self._charges[t] for charge in by[c]]
            if recharger.ports == 1:
                self.model.add_at_most_one(served)
            elif recharger.ports is not None and recharger.ports < len(self._workers):
                self.model.add(total(served) <= recharger.ports)

    def _sweeps_are_disjoint(self, t: int) -> None:
        if self.instance.collisions == "ignore":
            return
        covering, robots = defaultdict(list), defaultdict(set)
        for robot, walk in enumerate(self._workers + self._rechargers):
            for action, taken in walk.does[t].items():
                for cell in action.sweep:
                    covering[cell].append(taken)
                    robots[cell].add(robot)
        for cell, actions in covering.items():
            if len(robots[cell]) > 1:
                self.model.add_at_most_one(actions)

    def _energy_follows_actions(self, w: int) -> None:
        model, battery = self.model, model_battery(self.problem, self.instance.workers[w])
        energy = [
            model.new_int(0, battery.capacity, f"w{w}_t{t}_energy")
            for t in range(self.problem.horizon)
        ]
        for t, actions in enumerate(self._workers[w].does):
            amount = (
                energy[t + 1] - energy[t] + total(a.cost * taken for a, taken in actions.items())
            )
            charging = self._charging(t, w)
            model.add(amount <= battery.rate * charging)
            model.add(amount >= least_amount(self.problem) * charging)
        if self.problem.cycle == "home":
            model.add(energy[0].equals(battery.capacity))
        if not self.open_ends:
            model.add(energy[-1].equals(energy[0]))

    def _cycle_closes(self) -> None:
        for walk in self._workers + ([] if self.open_ends else self._rechargers):
            walk.ends_where_it_starts()

    def _whole_laps(self, w: int) -> Linear:
        """The worker's moves, which make one lap or more."""
        worker = self.instance.workers[w]
        most = most_laps(self.problem, model_battery(self.problem, worker), self.open_ends)
        moves = len(worker.loop) * self.model.new_int(1, max(most, 1), f"w{w}_laps")
        steps = self._workers[w].does
        taken = total(
            does for step in steps for action, does in step.items() if action.name == MOVE
        )
        self.model.add(moves.equals(taken))
        return moves

    def _first_action_is_a_move(self) -> None:
        if self.problem.cycle == "home":
            for walk in self._workers:
                self.model.add_clause(does for a, does in walk.does[0].items() if a.name == MOVE)

    def _idle_steps(self) -> Iterator[BoolVar]:
        """Each step without a move or a charge counts as idle.

        Solvers prove little from a difference of sums, and presolve makes one of an equation.
        """
        for t, by_worker in enumerate(self._charges):
            for w, by_recharger in enumerate(by_worker):
                idle = self.model.new_bool(f"w{w}_t{t}_idle")
                moves = (does for a, does in self._workers[w].does[t].items() if a.name == MOVE)
                self.model.add_clause([idle, *moves, *chain(*by_recharger)])
                yield idle

    def _charging(self, t: int, w: int) -> Linear:
        return total(charge for charges in self._charges[t][w] for charge in charges)

    def _travel(self) -> Linear:
        steps = (step for walk in self._rechargers for step in walk.does)
        return total(a.cost * taken for step in steps for a, taken in step.items() if a.cost)

    def plan(self, values: Sequence[int]) -> Plan:
        """The plan that a solution stands for."""
        timelines = [self._timeline(w, values) for w in range(len(self._workers))]
        paths = []
        for graph, walk in zip(self._graphs, self._rechargers, strict=True):
            actions = walk.taken(values)
            start, names = actions[0].before, tuple(action.name for action in actions)
            paths.append(RechargerPlan(graph.cell(start), names, graph.mode(start)))
        plan = assemble_plan(self.problem, timelines, paths, self.open_ends)
        assert plan is not None, "the model keeps every worker's energy in range"
        return plan

    def _timeline(self, w: int, values: Sequence[int]) -> Timeline:
        actions = self._workers[w].taken(values)
        chargers = [
            next((c for c, charges in enumerate(step[w]) if value_of(total(charges), values)), None)
            for step in self._charges
        ]
        return Timeline(actions[0].before, [action.name == MOVE for action in actions], chargers)

    def hint(self, plan: Plan) -> None:
        """Suggest the motions of `plan` to the solver."""
        for worker, walk in zip(self.instance.workers, self._workers, strict=True):
            own = plan.workers[worker.name]
            names = (WAIT if isinstance(action, Recharge) else action for action in own.actions)
            walk.hint(own.start_index or 0, names)
        for c, recharger in enumerate(self.instance.rechargers):
            path, graph = plan.rechargers[recharger.name], self._graphs[c]
            mode = 0 if path.mode is None else graph.modes.index(path.mode)
            self._rechargers[c].hint(graph.state(path.start, mode), path.actions)


def _waits(walk: Walk, t: int) -> dict[int, BoolVar]:
    """For each state, whether the robot stands still there in step t."""
    return {action.before: taken for action, taken in walk.does[t].items() if action.name == WAIT}
