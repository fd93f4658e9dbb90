"""A model in the free MPS format."""

from collections.abc import Iterator, Sequence

from mrp.backends.files.matrix import Matrix
from mrp.backends.files.names import comments
from mrp.ir import Model

_ROW_TYPES = {"<=": "L", ">=": "G", "=": "E"}


def mps_lines(model: Model, header: Sequence[str]) -> Iterator[str]:
    matrix = Matrix(model)
    yield from comments("*", [*header, *matrix.notes])
    yield "NAME mrp FREE"
    if matrix.maximize:
        yield "* Tell a solver that ignores OBJSENSE to maximise (cbc FILE -max)."
        yield "OBJSENSE\n    MAX"
    yield "ROWS\n N objective"
    yield from (f" {_ROW_TYPES[row.sense]} {row.name}" for row in matrix.rows)
    yield "COLUMNS\n    MARKER 'MARKER' 'INTORG'"
    yield from _entries(matrix)
    yield "    MARKER 'MARKER' 'INTEND'\nRHS"
    yield from (f"    RHS {row.name} {row.side}" for row in matrix.rows if row.side)
    yield "BOUNDS"
    for column, (lower, upper) in zip(matrix.columns, matrix.bounds, strict=True):
        yield f" LO BOUND {column} {lower}\n UP BOUND {column} {upper}"
    yield "ENDATA"


def _entries(matrix: Matrix) -> Iterator[str]:
    """Column by column. Each has an entry in the objective, so that none goes undeclared."""
    costs = dict(matrix.objective)
    entries = [[("objective", costs.get(index, 0))] for index in range(len(matrix.columns))]
    for row in matrix.rows:
        for variable, coefficient in row.terms:
            entries[variable].append((row.name, coefficient))
    for column, pairs in zip(matrix.columns, entries, strict=True):
        yield from (f"    {column} {name} {coefficient}" for name, coefficient in pairs)
