"""What a solve returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from fractions import Fraction

from mrp.backends.answer import Status
from mrp.core.metrics import Metrics, plain_number
from mrp.core.plan import Plan
from mrp.core.problem import Problem
from mrp.planners.record import Progress


@dataclass(frozen=True, repr=False)
class Result:
    """`status` and `bound` are about the full model at `horizon`, the horizon of `plan`."""

    problem: Problem
    status: Status
    plan: Plan | None
    metrics: Metrics | None
    bound: int | Fraction | None
    travel_optimal: bool
    planner: str
    backend: str | None
    seconds: float
    reason: str | None = None
    interrupted: bool = False
    history: list[Progress] = field(default_factory=list)
    details: Mapping[str, object] = field(default_factory=dict)
    notes: tuple[str, ...] = ()

    @property
    def horizon(self) -> int:
        return self.problem.horizon

    @property
    def placement(self) -> dict[str, dict[str, object]] | None:
        """How each robot must stand when the plan starts."""
        if self.plan is None:
            return None
        places: dict[str, dict[str, object]] = {}
        for worker in self.problem.instance.workers:
            own = self.plan.workers[worker.name]
            index = own.start_index or 0
            energy = worker.capacity if own.start_energy is None else own.start_energy
            cell = list(worker.loop[index])
            places[worker.name] = {"cell": cell, "index": index, "energy": plain_number(energy)}
        for name, recharger in self.plan.rechargers.items():
            places[name] = {"cell": list(recharger.start), "mode": recharger.mode}
        return places

    def to_json(self) -> dict[str, object]:
        """The object that `mrp solve --json` prints."""
        metrics = self.metrics
        figures = metrics.to_json() if metrics else dict.fromkeys(f.name for f in fields(Metrics))
        return {
            "status": self.status,
            "horizon": self.horizon,
            "cycle": self.problem.cycle,
            "objective": self.problem.objective,
            "value": plain_number(self.problem.value(metrics)) if metrics else None,
            "bound": None if self.bound is None else plain_number(self.bound),
            **figures,
            "travel_optimal": self.travel_optimal if metrics else None,
            "planner": self.planner,
            "backend": self.backend,
            "seconds": round(self.seconds, 3),
            "reason": self.reason,
            "interrupted": self.interrupted,
            "notes": list(self.notes),
            **({"placement": self.placement} if self.problem.cycle == "free" else {}),
            **self.details,
        }

    def __repr__(self) -> str:
        from mrp.reports.summary import summary

        return summary(self)

    def _repr_html_(self) -> str:
        from mrp.reports.notebook import result_html

        return result_html(self.problem.instance, self.plan, repr(self))
