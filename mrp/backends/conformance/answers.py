"""Checks of what a backend answers. Each returns the first fault that it finds, or None."""

from collections.abc import Iterable, Iterator
from itertools import count, islice
from random import Random

from mrp.backends.answer import Answer
from mrp.backends.conformance.samples import brute_force, edge_cases, random_model
from mrp.backends.solver import Solver
from mrp.deadline import Deadline
from mrp.ir import Model

_SECONDS_PER_MODEL = 30


def optima(solver: Solver) -> str | None:
    return _first_fault(solver, _samples(25, objectives=1))


def infeasible_models(solver: Solver) -> str | None:
    return _first_fault(solver, _samples(10, objectives=1, feasible=False))


def lexicographic_objectives(solver: Solver) -> str | None:
    return _first_fault(solver, _samples(8, objectives=3))


def unusual_models(solver: Solver) -> str | None:
    return _first_fault(solver, [*edge_cases(), *_samples(2, objectives=0)])


def large_numbers(solver: Solver) -> str | None:
    """Exact, or refused. The sizes rise, so the first refusal ends the check."""
    scales = (10**3, 10**4, 10**7, 10**10, 10**17, 10**30)
    models = (model for scale in scales for model in _samples(2, objectives=1, scale=scale))
    return _first_fault(solver, models, may_refuse=True)


def repeatability(solver: Solver) -> str | None:
    for number, model in enumerate(_samples(3, objectives=2), start=1):
        first, second = (solver.solve(model, Deadline(_SECONDS_PER_MODEL)) for _ in range(2))
        if first != second:
            return f"model {number} gave {first.values}, and then {second.values}"
    return None


def _samples(size: int, objectives: int, feasible: bool = True, scale: int = 1) -> Iterator[Model]:
    models = (random_model(Random(seed), objectives, scale) for seed in count(1000 * objectives))
    return islice((m for m in models if (brute_force(m) is not None) == feasible), size)


def _first_fault(solver: Solver, models: Iterable[Model], may_refuse: bool = False) -> str | None:
    for number, model in enumerate(models, start=1):
        answer = solver.solve(model, Deadline(_SECONDS_PER_MODEL))
        if may_refuse and answer.status == "unavailable":
            return None
        best = brute_force(model)
        truth = Answer("infeasible") if best is None else Answer("optimal", objectives=best)
        if _claim(answer) != _claim(truth):
            return f"model {number} is {_claim(truth)}, but the answer is {_claim(answer)}"
    return None


def _claim(answer: Answer) -> str:
    if answer.reason:
        return f"{answer.status} ({answer.reason})"
    return f"{answer.status} at {list(answer.objectives)}" if answer.objectives else answer.status
