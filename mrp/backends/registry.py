"""The names of the backends, built in and plugged in. Only `load` imports a solver."""

import difflib
import pkgutil
from typing import TYPE_CHECKING

from mrp.backends.backend import Backend, Unavailable
from mrp.errors import InputError

if TYPE_CHECKING:
    from importlib.metadata import EntryPoint

ENTRY_POINT_GROUP = "mrp.backends"
EXECUTABLE_PREFIX = "smtlib:"

BUILT_IN = {
    "cpsat": "cpsat:CpSat",
    "z3": "z3:Z3",
    "pysmt-cvc5": "pysmt:Cvc5",
    "pysmt-z3": "pysmt:Z3",
    "pysmt-mathsat": "pysmt:MathSat",
    "gurobi": "gurobi:Gurobi",
    "highs": "highs:Highs",
    "scip": "scip:Scip",
}


def names() -> list[str]:
    """Every backend that has a name here, whether or not it can run."""
    return [*BUILT_IN, *sorted(_plug_ins())]


def check_name(name: str) -> None:
    """Raise `InputError` unless `name` names a backend."""
    if name.startswith(EXECUTABLE_PREFIX):
        if not name.removeprefix(EXECUTABLE_PREFIX).strip():
            raise InputError(f"backend {name!r} names no program; try {EXECUTABLE_PREFIX}z3")
    elif name not in BUILT_IN and name not in _plug_ins():
        known = names()
        nearest = difflib.get_close_matches(name.lower(), known, n=1, cutoff=0.5)
        advice = f"did you mean {nearest[0]!r}? " if nearest else ""
        raise InputError(
            f"unknown backend {name!r}; {advice}the backends are {', '.join(known)}, "
            f"and {EXECUTABLE_PREFIX}PROGRAM for any SMT-LIB 2 program"
        )


def load(name: str) -> Backend:
    """Import the backend into this process, or raise `Unavailable`."""
    if name.startswith(EXECUTABLE_PREFIX):
        from mrp.backends.adapters.executable import Executable

        return Executable(name.removeprefix(EXECUTABLE_PREFIX))
    target = f"mrp.backends.adapters.{BUILT_IN[name]}" if name in BUILT_IN else None
    target = target or _plug_ins()[name].value
    try:
        backend = pkgutil.resolve_name(target)()
    except Unavailable:
        raise
    except (Exception, SystemExit) as error:
        raise Unavailable(f"cannot load {target}: {type(error).__name__}: {error}") from error
    if not isinstance(backend, Backend):
        raise Unavailable(f"{target} is not a subclass of mrp.backends.Backend")
    return backend


def _plug_ins() -> "dict[str, EntryPoint]":
    from importlib.metadata import entry_points  # slow, and most runs name a built-in backend

    return {e.name: e for e in entry_points(group=ENTRY_POINT_GROUP) if e.name not in BUILT_IN}
