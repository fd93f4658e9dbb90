"""`mrp validate`."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from mrp.cli import options
from mrp.cli.output import Exit, say, say_json, tell
from mrp.errors import InputError
from mrp.reports.text import printable


def command(
    instance: options.InstancePath,
    plans: Annotated[
        list[str],
        Argument(metavar="PLAN...", help="Plans, CSV or TSV traces, or runs of the authors' tool."),
    ],
    open_run: Annotated[
        bool, Option("--open", help="A finite run: it need not end where it began.")
    ] = False,
    cycle: Annotated[
        str | None,
        Option(metavar="home|free", help="For traces. free: workers start where the trace says."),
    ] = None,
    output: Annotated[
        Path | None,
        Option("--output", "-o", metavar="FILE", help="Write the plan; .csv or .tsv: as a trace."),
    ] = None,
    as_json: options.AsJson = False,
) -> None:
    """Check plans against every rule."""
    from mrp.api.validating import as_cycle, as_instance, validate
    from mrp.formats.any_plan import save_any_plan
    from mrp.reports.verdict import unread_json, verdict_json, verdict_text

    trace_cycle = as_cycle(cycle)
    if output is not None:
        _check_output(output, instance, plans)
    floor, code = as_instance(instance), Exit.OK
    for plan in plans:
        try:
            validation = validate(floor, plan, open=open_run, cycle=trace_cycle)
        except InputError as error:
            tell(f"error: {printable(str(error))}")
            if as_json and len(plans) > 1:
                say_json(unread_json(plan, str(error)))
            code = Exit.BAD_INPUT
            continue
        if as_json:
            say_json(verdict_json(plan, validation))
        else:
            say(verdict_text(plan, validation))
        if not validation.valid:
            code = max(code, Exit.NO)
        elif output is not None:
            save_any_plan(validation.replayed, output)
    if output is not None:
        tell(f"{output} is not written" if code else f"written to {output}")
    raise typer.Exit(code)


def _check_output(output: Path, instance: Path, plans: list[str]) -> None:
    from mrp.formats.atomic import check_writable
    from mrp.formats.sources import source_files

    if len(plans) > 1:
        raise InputError(f"-o writes one plan, but {len(plans)} are given")
    check_writable(output, inputs=source_files(instance, Path(plans[0])))
