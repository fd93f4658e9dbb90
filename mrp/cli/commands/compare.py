"""`mrp compare`."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Option

from mrp.cli import options
from mrp.cli.output import Exit, say, say_json
from mrp.cli.plot_option import PlotPath, check_plot_path
from mrp.cli.row_log import RowLog, name_contradictions

if TYPE_CHECKING:
    from mrp.experiments.row import Row


def command(
    instance: options.InstancePath,
    backends: Annotated[
        str | None, Option(metavar="A,B,...", help="Default: all of `mrp backends`.")
    ] = None,
    encodings: Annotated[
        str | None,
        Option("--encodings", "--encoding", metavar="A,B", help="Of visits (default), stepwise."),
    ] = None,
    horizon: options.Horizon = None,
    cycle: options.CycleName = None,
    objective: options.ObjectiveName = "work",
    weights: options.Weights = None,
    time_limit: Annotated[
        float, Option(metavar="SECONDS", help="Wall-clock limit for each run.")
    ] = 60,
    threads: Annotated[int, Option(metavar="N", help="Threads for each solver.")] = 1,
    seed: options.Seed = 0,
    plot: PlotPath = None,
    as_json: options.AsJson = False,
) -> None:
    """Solve one model on several backends, one after the other, and cross-check the answers."""
    from mrp.experiments.comparison import comparison_runs
    from mrp.experiments.runner import run_all

    check_plot_path(plot, instance)
    shared = {"horizon": horizon, "cycle": cycle, "objective": objective, "weights": weights}
    shared_options = {**shared, "time_limit": time_limit, "threads": threads, "seed": seed}
    runs = comparison_runs(instance, _listed(backends), _listed(encodings), shared_options)
    log = RowLog(len(runs))
    try:
        rows = run_all(runs, on_row=log.add)
    except KeyboardInterrupt:
        _print(log.rows, as_json)
        raise
    _print(rows, as_json)
    contradicted = name_contradictions(rows)
    if plot is not None:
        _plot(rows, plot)
    raise typer.Exit(Exit.NO if contradicted else _exit_code(rows))


def _listed(names: str | None) -> list[str] | None:
    if names is None:
        return None
    return list(dict.fromkeys(name.strip() for name in names.strip(", ").split(",")))


def _print(rows: "list[Row]", as_json: bool) -> None:
    from mrp.reports.run_tables import comparison_table
    from mrp.reports.tables import text_table

    if as_json:
        say_json([row.to_json() for row in rows])
        return
    say(text_table(*comparison_table(rows)))
    if reasons := [_signed_reason(row) for row in rows if row.reason]:
        say("\n".join(["", *reasons]))


def _signed_reason(row: "Row") -> str:
    """A solver's own reasons already start with its name."""
    reason = (row.reason or "").removeprefix(f"{row.result['backend']}: ")
    return f"{row.label}: {reason}"


def _plot(rows: "list[Row]", path: Path) -> None:
    from mrp.reports.drawing.experiments import plot_progress, save_plot

    save_plot(partial(plot_progress, rows), path)


def _exit_code(rows: "list[Row]") -> Exit:
    if any(row.work is not None for row in rows):
        return Exit.OK
    return Exit.SOLVER if all(row.status in ("unavailable", "error") for row in rows) else Exit.NO
