"""For the objective `wait`: a standing worker takes any free port that is beside it."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from mrp.core.grid import Cell
from mrp.core.instance import Instance, Recharger
from mrp.core.plan import WAIT, RechargerPlan
from mrp.encodings.motion_graph import motion_graph
from mrp.encodings.sweeps import charging_cells
from mrp.planners.fleet.charges import Shift


def use_spare_ports(
    instance: Instance, shifts: Sequence[Shift], plans: Mapping[str, RechargerPlan]
) -> None:
    """Fill in `servers` wherever a recharger could serve and does not."""
    waiting = _waiting_rechargers(instance, plans)
    used = Counter(pair for shift in shifts for pair in enumerate(shift.servers))
    for shift in shifts:
        loop, index = shift.worker.loop, shift.start_index
        for step, moves in enumerate(shift.moves):
            index = (index + moves) % len(loop)
            if moves or shift.servers[step] is not None:
                continue
            for recharger in waiting.get((step, loop[index]), ()):
                if recharger.ports is None or used[step, recharger.name] < recharger.ports:
                    used[step, recharger.name] += 1
                    shift.servers[step] = recharger.name
                    break


def _waiting_rechargers(
    instance: Instance, plans: Mapping[str, RechargerPlan]
) -> dict[tuple[int, Cell], list[Recharger]]:
    """By step and by the cell that they could serve."""
    waiting = defaultdict(list)
    for recharger in instance.rechargers:
        plan, graph = plans[recharger.name], motion_graph(instance.grid, recharger.motion)
        states = graph.states_along(plan)
        for step, action in enumerate(plan.actions):
            if action == WAIT:
                for cell in charging_cells(graph.cell(states[step]), instance.collisions):
                    waiting[step, cell].append(recharger)
    return waiting
