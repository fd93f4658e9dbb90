"""A valid plan stays valid when it is repeated, or every robot waits at its end."""

from dataclasses import replace

from mrp.core.plan import WAIT, Plan


def padded(plan: Plan, horizon: int) -> Plan:
    waits = (WAIT,) * (horizon - plan.horizon)
    workers = {
        name: replace(worker, actions=worker.actions + waits, path=None, energy=None)
        for name, worker in plan.workers.items()
    }
    rechargers = {
        name: replace(recharger, actions=recharger.actions + waits, path=None)
        for name, recharger in plan.rechargers.items()
    }
    return Plan(horizon, workers, rechargers, plan.cycle)


def repeated(plan: Plan, repeats: int, horizon: int) -> Plan:
    workers = {name: replace(w, actions=w.actions * repeats) for name, w in plan.workers.items()}
    rechargers = {n: replace(r, actions=r.actions * repeats) for n, r in plan.rechargers.items()}
    whole = Plan((plan.horizon - 1) * repeats + 1, workers, rechargers, plan.cycle)
    return padded(whole, horizon)
