"""Optimisation by bound tightening, shared by the solvers that only say yes or no."""

from abc import abstractmethod
from typing import ClassVar

from mrp.backends.backend import Backend, Outcome
from mrp.backends.search import Search, WrongAnswer
from mrp.ir import LinearConstraint, Model


class Decider(Backend):
    """A backend for a solver without an optimiser: write `load` and `decide`."""

    largest_number: ClassVar[int | None] = None

    @abstractmethod
    def load(self, model: Model, search: Search) -> None:
        """Forget any earlier model, and take this one."""

    @abstractmethod
    def decide(self, limit: LinearConstraint, search: Search) -> bool | None:
        """Has the model a solution within `limit`, which holds for this call only?

        Before True, give that solution to `search.found`. None means that time ran out.
        """

    def minimize(self, model: Model, search: Search) -> Outcome:
        """Ask for ever larger gains while they come, but never for more than half the gap."""
        self.load(model, search)
        gain = 1
        while search.best_cost is None or search.best_cost > search.bound:
            target = None
            if search.best_cost is not None:
                target = max(search.best_cost - gain, (search.bound + search.best_cost - 1) // 2)
            satisfiable = self.decide(LinearConstraint(search.cost, None, target), search)
            if satisfiable is None:
                return "stopped"
            if satisfiable:
                _require_solution(search, target)
                gain *= 2
            elif target is None:
                return "infeasible"
            else:
                search.bounded(target + 1)
                gain = 1
        return "optimal"


def _require_solution(search: Search, target: int | None) -> None:
    if search.best_cost is None or (target is not None and search.best_cost > target):
        raise WrongAnswer(search.fault or "it said yes, but gave no such solution")
