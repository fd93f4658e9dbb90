"""`mrp simulate`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from mrp.cli import options
from mrp.cli.output import say, say_json, tell
from mrp.cli.refusal import PlanPath, graph_or_refusal

_MOST_CYCLES = 1_000_000


def command(
    instance: options.InstancePath,
    plan: PlanPath,
    delay: Annotated[
        float, Option(metavar="P", help="Chance that a robot at rest is held up in a tick.")
    ] = 0.1,
    cycles: Annotated[
        int, Option(metavar="N", min=1, max=_MOST_CYCLES, help="Hypercycles to run.")
    ] = 10,
    protocol: Annotated[
        str,
        Option(metavar="NAME", help="sync or no-sync; or, unsafe, for comparison: paper or none."),
    ] = "sync",
    seed: options.Seed = 0,
    trace: Annotated[
        Path | None, Option(metavar="FILE.csv", help="Write a row per robot and tick.")
    ] = None,
    as_json: options.AsJson = False,
) -> None:
    """Run a plan on robots that are held up at random."""
    from mrp.api import options as checks
    from mrp.execution.graph import RULES
    from mrp.execution.simulation import random_holds, simulate
    from mrp.formats.atomic import check_writable
    from mrp.formats.sources import source_files
    from mrp.formats.trace_file import save_trace
    from mrp.formats.trace_reader import MAX_TRACE_LINES
    from mrp.reports.simulation_summary import simulation_summary

    if trace is not None:
        check_writable(trace, inputs=source_files(instance, plan))
    graph = graph_or_refusal(instance, plan, checks.choice("protocol", protocol, RULES), as_json)
    holds = random_holds(graph.steps, delay, checks.seed(seed))
    run = simulate(graph, cycles, holds, record=trace is not None)
    if trace is not None and run.trace is not None:
        save_trace(run.trace, trace)
        if len(graph.steps) * (run.ticks + 1) >= MAX_TRACE_LINES:
            tell(f"warning: {trace}: longer than the {MAX_TRACE_LINES:,} lines that mrp validates")
    if as_json:
        say_json({"delay": delay, "seed": seed, **run.to_json()})
        return
    say(simulation_summary(run))
    if trace is not None:
        flags = "--open --cycle free" if graph.plan.cycle == "free" else "--open"
        say(f"\ntrace written to {trace}; check it with mrp validate {flags}")
