"""HiGHS, as OR-Tools ships it. (`highspy` cannot be loaded beside OR-Tools.)"""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice

from ortools.math_opt.python import mathopt

from mrp.backends import Outcome, Search
from mrp.backends.adapters.math_opt import TOLERANCE, MathOpt, Run
from mrp.ir import Model


class Highs(MathOpt):
    def minimize(self, model: Model, search: Search) -> Outcome:
        run = Run(model, search)
        options = run.parameters.highs
        options.int_options["threads"] = search.threads
        options.double_options["mip_feasibility_tolerance"] = TOLERANCE
        with _solution_pipe(model.variable_count, search) as path:
            options.bool_options["mip_improving_solution_save"] = True
            options.string_options["mip_improving_solution_file"] = path
            return run.solve(mathopt.SolverType.HIGHS)


@contextmanager
def _solution_pipe(count: int, search: Search) -> Iterator[str]:
    """MathOpt has no callbacks for HiGHS, but HiGHS can write each better solution to a file."""
    source, sink = os.pipe()

    def read() -> None:
        with os.fdopen(source) as lines:
            for line in lines:
                if line == "end\n":
                    return
                if line.split() == ["#", "Columns", str(count)]:
                    search.found([float(row.split()[-1]) for row in islice(lines, count)])

    reader = threading.Thread(target=read, daemon=True)
    reader.start()
    try:
        yield f"/dev/fd/{sink}"
    finally:
        os.write(sink, b"\nend\n")
        os.close(sink)
        reader.join()
