"""Plans, traces and the authors' runs, told apart by their content."""

import re
from pathlib import Path

from mrp.core.plan import Plan
from mrp.core.trace import Trace
from mrp.errors import InputError
from mrp.formats.authors_run import is_authors_run, read_authors_run
from mrp.formats.document import parse_document
from mrp.formats.plan_file import read_plan, save_plan
from mrp.formats.table import find_header
from mrp.formats.text import FilePath, read_text
from mrp.formats.trace_file import save_trace, trace_of
from mrp.formats.trace_reader import REQUIRED, read_trace

_TRACE_ENDINGS = (".csv", ".tsv")
_DOCUMENT = re.compile(r'\A\s*+(?:\[|\Z)|^[ {]*+"?(?:format|horizon|workers)"? *+:', re.MULTILINE)
_NO_MODEL = re.compile(r"^(?:unsat|unknown|timeout)$", re.MULTILINE)


def load_any_plan(path: FilePath) -> Plan | Trace:
    """Read an `mrp-plan/1` file, a CSV or TSV trace, or saved output of the authors' tool."""
    text = read_text(path)
    if text.lstrip().startswith("{"):
        return read_plan(parse_document(text, path))
    header = find_header(text, REQUIRED)
    if header is None or not set(REQUIRED) <= set(header.names):
        if is_authors_run(text):
            return read_authors_run(text, path)
        if _DOCUMENT.search(text):
            return read_plan(parse_document(text, path))
    if header is not None:
        return read_trace(text, header, path)
    if verdict := _NO_MODEL.search(text):
        raise InputError(f"holds no plan: the solver answered {verdict[0]}", path)
    raise InputError(
        "is not a plan in JSON, a trace with a header that names the columns t, robot, x and y, "
        "or saved output of the authors' tool",
        path,
    )


def save_any_plan(plan: Plan, path: FilePath) -> None:
    """Write a replayed plan: as a trace if the name ends in .csv or .tsv, else as JSON."""
    if Path(path).suffix.lower() in _TRACE_ENDINGS:
        save_trace(trace_of(plan), path)
    else:
        save_plan(plan, path)
