import pytest

from mrp.ir import Model, first_broken, total, value_of


def test_expressions_follow_pythons_arithmetic():
    model = Model()
    x, flag = model.new_int(-5, 5), model.new_bool()
    expression = 7 - 2 * (x - 3) + total([~flag, x, 1]) * 4
    for values in [(-5, 0), (2, 1)]:
        assert (
            value_of(expression, values)
            == 7 - 2 * (values[0] - 3) + (2 - values[1] + values[0]) * 4
        )


@pytest.mark.parametrize(
    ("values", "fault"),
    [
        ((3, 1, 0), None),
        ((9, 0, 1), None),
        ((4, 1, 0), "linear constraint 0 of group 'cap'"),
        ((0, 0, 0), "clause 0"),
        ((0, 1, 1), "at-most-one 0"),
        ((10, 0, 1), "variable load is 10, not an integer in 0..9"),
        ((1.0, 0, 1), "variable load is 1.0, not an integer in 0..9"),
        ((0, 1), "2 values for 3 variables"),
    ],
)
def test_the_evaluator_names_what_is_broken(values, fault):
    model = Model()
    load, small, large = model.new_int(0, 9, "load"), model.new_bool(), model.new_bool()
    with model.group("cap"):
        model.add(load <= 3, when=[small])
    model.add_exactly_one([small, large])
    assert first_broken(model, values) == fault


def test_a_hint_on_a_negation_is_stored_for_the_variable():
    model = Model()
    model.hint(~model.new_bool(), 1)
    assert model.hints == {0: 0}


def test_a_copy_grows_apart_from_its_original():
    model = Model()
    model.new_bool()
    twin = model.copy()
    twin.add_clause([twin.new_bool()])
    assert (model.variable_count, model.constraint_count) == (1, 0)


def test_an_empty_range_is_refused():
    with pytest.raises(ValueError, match="empty range"):
        Model().new_int(1, 0)
