"""`mrp missions`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from mrp.cli import options
from mrp.cli.output import say, say_json, tell
from mrp.cli.refusal import PlanPath, graph_or_refusal


def command(
    instance: options.InstancePath,
    plan: PlanPath,
    output: Annotated[
        Path | None,
        Option("--output", "-o", metavar="FILE.json", help="Default: standard output."),
    ] = None,
    protocol: Annotated[
        str, Option(metavar="sync|no-sync", help="Whether robots sync between hypercycles.")
    ] = "sync",
) -> None:
    """Export each robot's steps with their dependencies, as Nav2 waypoints on a ROS map."""
    from mrp.api.options import choice
    from mrp.execution.graph import SAFE_PROTOCOLS
    from mrp.execution.missions import missions_to_json
    from mrp.formats.atomic import check_writable, write_atomically
    from mrp.formats.layout import json_text
    from mrp.formats.sources import source_files

    if output is not None:
        check_writable(output, inputs=source_files(instance, plan))
    chosen = choice("protocol", protocol, SAFE_PROTOCOLS)
    graph = graph_or_refusal(instance, plan, chosen, as_json=False)
    missions = missions_to_json(graph)
    if graph.instance.grid.frame is None:
        tell("note: the map is not a ROS map, so the missions have cells but no poses")
    if output is None:
        say_json(missions)
    else:
        write_atomically(output, json_text(missions))
        say(f"missions for {len(graph.steps)} robots written to {output}")
