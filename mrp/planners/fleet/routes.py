"""Between the compiled search's routes, which run backwards in time, and plans."""

from collections.abc import Sequence

from mrp.core.instance import Instance, Recharger
from mrp.core.plan import MOVE, WAIT, Plan, Recharge, RechargerPlan
from mrp.core.problem import Problem
from mrp.encodings.motion_graph import motion_graph
from mrp.planners.fleet.charges import Shift, worker_plan
from mrp.planners.fleet.spare_ports import use_spare_ports

Route = tuple[int, list[int], list[int]]
"""A robot's first state, its actions, and the recharger that serves it in each step."""

_NONE = -1


def plan_of(problem: Problem, routes: Sequence[Route]) -> Plan:
    instance = problem.instance
    names = [recharger.name for recharger in instance.rechargers]
    shifts = [
        Shift(
            worker,
            -progress % len(worker.loop),
            [action != _NONE for action in reversed(actions)],
            [None if server == _NONE else names[server] for server in reversed(servers)],
        )
        for worker, (progress, actions, servers) in zip(instance.workers, routes, strict=False)
    ]
    rechargers = {
        recharger.name: _recharger_plan(instance, recharger, route)
        for recharger, route in zip(instance.rechargers, routes[len(shifts) :], strict=True)
    }
    if problem.objective == "wait":
        use_spare_ports(instance, shifts, rechargers)
    workers = {shift.worker.name: worker_plan(problem, shift) for shift in shifts}
    return Plan(problem.horizon, workers, rechargers, problem.cycle)


def _recharger_plan(instance: Instance, recharger: Recharger, route: Route) -> RechargerPlan:
    state, actions, _ = route
    graph, primitives = motion_graph(instance.grid, recharger.motion), recharger.motion.primitives
    names = tuple(WAIT if p == _NONE else primitives[p].name for p in reversed(actions))
    return RechargerPlan(graph.cell(state), names, graph.mode(state))


def routes_of(instance: Instance, plan: Plan) -> list[Route]:
    """The inverse of `plan_of`, for a valid plan that names the recharger of each charge."""
    numbers = {recharger.name: r for r, recharger in enumerate(instance.rechargers)}
    routes = []
    for worker in instance.workers:
        own = plan.workers[worker.name]
        backwards = own.actions[::-1]
        servers = [numbers[a.by] if isinstance(a, Recharge) and a.by else _NONE for a in backwards]
        moves = [0 if action == MOVE else _NONE for action in backwards]
        routes.append((-(own.start_index or 0) % len(worker.loop), moves, servers))
    for recharger in instance.rechargers:
        routes.append(_recharger_route(instance, recharger, plan.rechargers[recharger.name]))
    return routes


def _recharger_route(instance: Instance, recharger: Recharger, own: RechargerPlan) -> Route:
    motion = recharger.motion
    numbers = {(p.name, p.from_mode): number for number, p in enumerate(motion.primitives)}
    mode = motion.rest[0] if own.mode is None else own.mode
    state = motion_graph(instance.grid, motion).state(own.start, motion.modes.index(mode))
    actions = []
    for name in own.actions:
        actions.append(_NONE if name == WAIT else numbers[name, mode])
        mode = mode if name == WAIT else motion.primitives[actions[-1]].to_mode
    return state, actions[::-1], []
