"""`mrp report`."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from mrp.cli import options
from mrp.cli.output import Exit, say


def command(
    instance: options.InstancePath,
    plan: Annotated[Path, Argument(metavar="PLAN", help="Anything that `mrp validate` takes.")],
    output: Annotated[
        Path, Option("--output", "-o", metavar="FILE", help="A .html, .png, .svg or .gif file.")
    ],
    open_run: Annotated[
        bool, Option("--open", help="A finite run, which need not end as it began.")
    ] = False,
    cycle: Annotated[
        str | None, Option(metavar="home|free", help="For traces, as in `mrp validate`.")
    ] = None,
) -> None:
    """Show a plan, valid or not, as a web page, a picture or an animation."""
    from mrp import load_instance, validate
    from mrp.formats.atomic import check_writable
    from mrp.formats.sources import source_files
    from mrp.reports.captions import verdict
    from mrp.reports.report_file import check_ending, write_report
    from mrp.reports.scene import build_scene

    check_ending(output)
    check_writable(output, inputs=source_files(instance, plan))
    fleet = load_instance(instance)
    validation = validate(fleet, plan, open=open_run, cycle=cycle)
    write_report(build_scene(fleet, validation, instance.stem, open_run=open_run), output)
    say(f"report written to {output}; the plan is {verdict(validation)}")
    raise typer.Exit(Exit.OK if validation.valid else Exit.NO)
