"""The planner one-shot on each backend. Gurobi's licence forbids publishing its results."""

from harness import Bench, parser_for, run_script
from paper_data import Floors, add_data_options

from mrp.reports.tables import fixed

BACKENDS = ("cpsat", "z3", "pysmt-z3", "pysmt-cvc5", "highs", "scip")
FLEETS = ((2, 1, 30), (4, 2, 32))
HEADER = ("instance", "backend", "work", "bound", "first plan s", "proof s", "peak MiB")


def main() -> None:
    parser = parser_for(__doc__, time_limit=30)
    add_data_options(parser)
    parser.set_defaults(threads=1)
    arguments = parser.parse_args()
    bench, floors, lines = Bench("backends", arguments), Floors(arguments), []
    for fleet in FLEETS[: arguments.rows]:
        for backend in BACKENDS:
            case = floors.case("warehouse", *fleet)
            for row in bench.run(*case, arguments.seeds, planner="one-shot", backend=backend):
                seconds = fixed(row.first_plan_seconds, 1), fixed(row.proof_seconds, 1)
                memory = fixed(row.peak_mib, 0)
                lines.append([row.instance, backend, row.work, row.bound, *seconds, memory])
    bench.table("Backends", HEADER, lines)


if __name__ == "__main__":
    run_script(main)
