"""A solution that a solver wrote for an exported file, read back and checked."""

import math
import re
from collections.abc import Iterator
from os import PathLike

from mrp.backends.files.names import SYMBOL, symbols
from mrp.backends.files.smt_model import smt_assignments
from mrp.errors import InputError
from mrp.ir import Model, first_broken

_WHOLE_WITHIN = 1e-4
_SAYS_NONE = re.compile(
    r"^(?:unsat|(?:solution status: *|integer )?infeasible|no solution available)\b"
    r"|no integer solution",
    re.IGNORECASE | re.MULTILINE,
)
_OTHER_MODEL = "was it solved from an export with the same instance and options?"


def read_solution(
    model: Model, text: str, file: str | PathLike[str] | None = None
) -> tuple[int, ...]:
    """Read an SMT-LIB model, or the solution file of CBC, Gurobi, HiGHS or SCIP.

    Raises `InputError` unless the values satisfy `model`. Solvers leave out the variables that
    are zero, or whose value does not matter.
    """
    if says_none := _SAYS_NONE.search(text):
        raise InputError(f"holds no solution: the solver reports {says_none[0]!r}", file)
    indexes = {symbol: index for index, symbol in enumerate(symbols(model))}
    given: dict[int, int] = {}
    for line, symbol, value in list(smt_assignments(text)) or _listed_assignments(text):
        if symbol in indexes:
            given[indexes[symbol]] = _whole(symbol, value, file, line)
        elif SYMBOL.fullmatch(symbol):
            cause = f"the model has no variable {symbol}; {_OTHER_MODEL}"
            raise InputError(cause, file, f"line {line}")
    if not given and "objective value" not in text.lower():
        raise InputError(
            "holds no values for the model; expected an SMT-LIB model, "
            "or a solution file of CBC, Gurobi, HiGHS or SCIP",
            file,
        )
    values = tuple(given.get(index, 0) for index in range(model.variable_count))
    if broken := first_broken(model, values):
        raise InputError(f"is not a solution: it breaks {broken}; {_OTHER_MODEL}", file)
    return values


def _listed_assignments(text: str) -> Iterator[tuple[int, str, str]]:
    """Lines of `name value ...`; CBC puts a count before the name."""
    for number, line in enumerate(text.splitlines(), start=1):
        if line.startswith("# Dual"):  # HiGHS lists every name again below this
            return
        words = line.lstrip("* \t").split()
        words = words[1:] if words and words[0].isdigit() else words
        if words and SYMBOL.fullmatch(words[0]):
            yield number, words[0], "".join(words[1:2])


def _whole(symbol: str, text: str, file: str | PathLike[str] | None, line: int) -> int:
    try:
        if text.lstrip("-").isdigit():
            return int(text)
        number = float(text.replace(",", "."))
    except ValueError:
        number = math.nan
    if not math.isfinite(number) or abs(number - round(number)) > _WHOLE_WITHIN:
        raise InputError(f"{symbol} is {text[:40]!r}, not a whole number", file, f"line {line}")
    return round(number)
