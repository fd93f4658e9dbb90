"""A model in the LP format of CPLEX."""

from collections.abc import Iterator, Sequence

from mrp.backends.files.matrix import Matrix
from mrp.backends.files.names import comments
from mrp.ir import Model
from mrp.ir.constraints import Terms

_TERMS_PER_LINE = 3  # some readers stop at 255 characters


def lp_lines(model: Model, header: Sequence[str]) -> Iterator[str]:
    matrix = Matrix(model)
    yield from comments("\\", [*header, *matrix.notes])
    yield "Maximize" if matrix.maximize else "Minimize"
    yield f" objective:\n{_sum(matrix.objective, matrix.columns)}"
    yield "Subject To"
    for row in matrix.rows:
        yield f" {row.name}:\n{_sum(row.terms, matrix.columns)} {row.sense} {row.side}"
    yield "Bounds"
    for column, (lower, upper) in zip(matrix.columns, matrix.bounds, strict=True):
        yield f" {lower} <= {column} <= {upper}"
    yield "Generals"
    yield from (f" {column}" for column in matrix.columns)
    yield "End"


def _sum(terms: Terms, columns: list[str]) -> str:
    parts = [f"{'-' if c < 0 else '+'} {abs(c)} {columns[v]}" for v, c in terms]
    starts = range(0, len(parts), _TERMS_PER_LINE)
    return "\n".join("   " + " ".join(parts[at : at + _TERMS_PER_LINE]) for at in starts)
