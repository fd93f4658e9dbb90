import pytest

from mrp.backends import registry
from mrp.backends.availability import why_unavailable
from mrp.backends.conformance import assert_conforms, check_backend


@pytest.mark.parametrize("name", [*registry.BUILT_IN, "smtlib:z3"])
def test_every_built_in_backend_conforms(name):
    if name in ("gurobi", "pysmt-mathsat") and (reason := why_unavailable(name)):
        pytest.skip(reason)
    assert_conforms(name)


def test_a_backend_that_reports_only_at_the_end_conforms(plug_ins):
    assert_conforms("Silent")


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("DropsConstraint", "its solution breaks the model: clause 0"),
        ("FalseOptimum", "but the answer is optimal at"),
        ("FalseInfeasible", "but the answer is infeasible"),
        ("FalseBound", "its bound excludes a valid solution"),
        ("EmptyYes", "it said yes, but gave no such solution"),
    ],
)
def test_a_wrong_answer_is_caught(plug_ins, name, words):
    assert words in next(fault for _, fault in check_backend(name) if fault)


def test_rounded_numbers_are_caught(plug_ins):
    assert [check for check, fault in check_backend("RoundsNumbers") if fault] == ["large numbers"]


def test_a_backend_that_stops_early_fails_under_pytest(plug_ins):
    with pytest.raises(AssertionError, match=r"(?s)time limit: it stopped after.*interrupt: it"):
        assert_conforms("GivesUp")
