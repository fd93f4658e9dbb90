"""`mrp backends`: which solvers can run here, and whether one of them behaves."""

from typing import Annotated

import typer

from mrp.backends.availability import survey, why_unavailable
from mrp.backends.conformance import check_backend
from mrp.cli.options import AsJson
from mrp.cli.output import Exit, say, say_json, tell

Check = Annotated[
    str | None, typer.Option(metavar="NAME", help="Run the conformance checks on this backend.")
]


def command(check: Check = None, as_json: AsJson = False) -> None:
    """List the solver backends, or check one."""
    if check is None:
        _list(as_json)
    else:
        raise typer.Exit(_check(check, as_json))


def _list(as_json: bool) -> None:
    backends = survey()
    if as_json:
        say_json([backend._asdict() for backend in backends])
        return
    width = max(len(backend.name) for backend in backends)
    for name, available, version, reason in backends:
        state = f"available    {version}" if available else f"unavailable  {reason}"
        say(f"{name:{width}}  {state}")


def _check(name: str, as_json: bool) -> Exit:
    if reason := why_unavailable(name):
        tell(f"error: {reason}")
        if as_json:
            say_json([{"check": "availability", "passed": False, "fault": reason}])
        return Exit.SOLVER
    findings = []
    for check, fault in check_backend(name):
        findings.append({"check": check, "passed": not fault, "fault": fault})
        if not as_json:
            say(f"FAILED  {check}: {fault}" if fault else f"passed  {check}")
    if as_json:
        say_json(findings)
    return Exit.OK if all(finding["passed"] for finding in findings) else Exit.NO
