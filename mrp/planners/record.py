"""The best plan and the proofs of one solve. Every plan passes the validator on its way in."""

import copy
import math
import threading
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction

from mrp.backends.answer import Status
from mrp.core.metrics import Metrics
from mrp.core.plan import Plan
from mrp.core.problem import Problem
from mrp.deadline import Deadline
from mrp.validators import validate_plan


class PlannerFault(RuntimeError):
    """A planner gave an invalid plan, or a plan that contradicts a proof."""


@dataclass(frozen=True)
class Progress:
    """The best value of the first objective, and its bound, after `seconds`."""

    seconds: float
    horizon: int
    best: int | Fraction | None
    bound: int | Fraction | None


class Record:
    """Shared by the threads of a planner. Stops `deadline` once everything is proved.

    Once the first objective is proved, `travel_seconds` are left for the second.
    """

    def __init__(
        self,
        problem: Problem,
        deadline: Deadline,
        on_progress: Callable[[Progress], None] | None = None,
        travel_seconds: float = math.inf,
    ) -> None:
        self.problem = problem
        self.plan: Plan | None = None
        self.metrics: Metrics | None = None
        self.bound: int | Fraction | None = None
        self.reason: str | None = None
        self.details: dict[str, object] = {}
        self.notes: list[str] = []
        self._deadline = deadline
        self._travel_seconds = travel_seconds
        self._on_progress = on_progress
        self._verdict: Status | None = None
        self._travel_bounds: dict[int | Fraction, Fraction] = {}
        self.lock = threading.RLock()

    @property
    def best(self) -> int | Fraction | None:
        return None if self.metrics is None else self.problem.value(self.metrics)

    @property
    def status(self) -> Status:
        if self.plan is None:
            return self._verdict or "unknown"
        if self.best == self.bound:
            return "optimal"
        return "feasible"

    @property
    def failure(self) -> Status | None:
        return self._verdict if self._verdict in ("unavailable", "error") else None

    @property
    def travel_optimal(self) -> bool:
        if self.metrics is None or self.status != "optimal":
            return False
        return self.metrics.travel <= self._travel_bounds.get(self.problem.value(self.metrics), 0)

    def offer(self, plan: Plan) -> bool:
        """Keep `plan` if it is the best so far, and say so. It must be valid."""
        problem = self.problem
        validation = validate_plan(problem.instance, plan)
        if not validation.valid:
            raise PlannerFault(f"a planner gave an invalid plan: {validation.violations[0]}")
        if (plan.horizon, plan.cycle) != (problem.horizon, problem.cycle):
            raise PlannerFault("a planner gave a plan of another horizon or cycle")
        with self.lock:
            rank = problem.rank(validation.metrics)
            if self.metrics is not None and rank >= problem.rank(self.metrics):
                return False
            self.plan, self.metrics = validation.replayed, validation.metrics
            self._changed()
            return True

    def prove_bound(self, bound: int | Fraction) -> None:
        """No valid plan is better than `bound` on the first objective."""
        sign = self.problem.sign
        with self.lock:
            if self.bound is None or sign * bound > sign * self.bound:
                self.bound = bound
                self._changed()

    def prove_travel(self, value: int | Fraction, least_travel: Fraction) -> None:
        """No valid plan whose first objective is `value` travels less."""
        with self.lock:
            known = self._travel_bounds.get(value, least_travel)
            self._travel_bounds[value] = max(known, least_travel)
            self._stop_if_proved()

    def prove_infeasible(self, reason: str | None = None) -> None:
        with self.lock:
            self._verdict, self.reason = "infeasible", reason
            self._changed()

    def fail(self, status: Status, reason: str | None) -> None:
        """The solver was `unavailable` or ended in an `error`."""
        with self.lock:
            if self._verdict is None:
                self._verdict, self.reason = status, reason

    def change_horizon(self, horizon: int) -> None:
        """For planners whose plan is longer than asked: forget all that was about the old one."""
        with self.lock:
            self.problem = replace(self.problem, horizon=horizon)
            self.plan = self.metrics = self.bound = None
            self._travel_bounds.clear()

    def absorb(self, earlier: "Record") -> None:
        """Take over the plan and the bound of an earlier record of the same problem."""
        if earlier.plan is not None:
            self.offer(earlier.plan)
        if earlier.bound is not None:
            self.prove_bound(earlier.bound)

    def snapshot(self) -> "Record":
        """A copy that a planner still running after its deadline cannot change."""
        with self.lock:
            twin = copy.copy(self)
            twin.details, twin.notes = dict(self.details), list(self.notes)
            twin._travel_bounds = dict(self._travel_bounds)
            self._on_progress = None
            return twin

    def _changed(self) -> None:
        best, sign = self.best, self.problem.sign
        if best is not None and self._verdict == "infeasible":
            raise PlannerFault("a valid plan contradicts a proof that there is none")
        if best is not None and self.bound is not None and sign * best < sign * self.bound:
            raise PlannerFault(f"a valid plan reaches {best}, past the proved bound {self.bound}")
        if self._on_progress is not None:
            seconds = self._deadline.elapsed
            self._on_progress(Progress(seconds, self.problem.horizon, best, self.bound))
        self._stop_if_proved()

    def _stop_if_proved(self) -> None:
        if self.travel_optimal or self.status == "infeasible":
            self._deadline.stop()
        elif self.status == "optimal":
            self._deadline.shorten(self._travel_seconds)
