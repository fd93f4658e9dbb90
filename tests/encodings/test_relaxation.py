"""The visit model may admit too much, but never too little."""

from fractions import Fraction

from hypothesis import given, settings
from hypothesis import strategies as st

from mrp.core.grid import Grid
from mrp.core.instance import Instance, Recharger, Worker
from mrp.core.problem import Problem
from mrp.deadline import Deadline
from mrp.encodings.visits import Visits, relaxed_layout
from mrp.validators import validate_plan
from tests.exhaustive import best_plan
from tests.strategies import problems


@settings(max_examples=3 * settings().max_examples)
@given(problems(feasible=True), st.booleans())
def test_it_admits_the_best_plan_with_its_travel(solver, problem, by_cell):
    best = best_plan(problem)
    work = validate_plan(problem.instance, best.plan).metrics.work
    layout = relaxed_layout(problem, least_work=work)
    visits = Visits(problem, layout.with_cells(layout.areas) if by_cell else layout, Deadline())
    first, travel = visits.first, visits.travel
    visits.model.add(first.expression.equals(int(best.value / first.unit)))
    visits.model.add(travel.expression <= int(best.travel / travel.unit))
    assert solver.solve(visits.model, Deadline()).values is not None


def most_work(solver, problem):
    visits = Visits(problem, relaxed_layout(problem), Deadline())
    visits.model.maximize(visits.first.expression)
    return solver.solve(visits.model, Deadline()).objectives[0]


def spinner(name, cell, capacity=1):
    return Worker(name, (cell,), Fraction(capacity), (Fraction(1),))


def test_it_has_room_for_many_small_charges(solver):
    instance = Instance(Grid(("..",)), (spinner("w", (0, 0)),), (Recharger("c"),), Fraction(9))
    assert most_work(solver, Problem(instance, 41)) == 20


def test_it_counts_the_ports(solver):
    workers = tuple(spinner(f"w{x}", (x, 0), capacity=9) for x in range(3))
    found = []
    for ports in (1, 2, None):
        instance = Instance(
            Grid(("...", "...")), workers, (Recharger("c", ports=ports),), Fraction(1)
        )
        found.append(most_work(solver, Problem(instance, 7)))
    assert found == [5, 8, 9]
