import pytest

from mrp.backends.solver import Solver


@pytest.fixture(scope="package")
def solver():
    with Solver("cpsat") as running:
        yield running
