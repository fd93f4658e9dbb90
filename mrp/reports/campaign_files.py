"""The tables and plots of a campaign, as files."""

import os
from collections.abc import Sequence
from functools import partial
from operator import attrgetter
from pathlib import Path

from mrp.experiments.crosscheck import contradictions
from mrp.experiments.row import Row
from mrp.formats.atomic import write_atomically
from mrp.reports.run_tables import instance_table, method_table, runs_csv
from mrp.reports.tables import markdown_table, markdown_text

_CACTUS_PLOTS = {
    "cactus-first-plan.png": ("first_plan_seconds", "a plan"),
    "cactus-proof.png": ("proof_seconds", "a proof"),
}


def write_campaign_files(rows: Sequence[Row], folder: str | os.PathLike[str]) -> None:
    write_campaign_tables(rows, Path(folder))
    from mrp.reports.drawing.experiments import plot_cactus, save_plot  # matplotlib is slow to load

    for name, (seconds, event) in _CACTUS_PLOTS.items():
        save_plot(partial(plot_cactus, rows, attrgetter(seconds), event), Path(folder, name))


def write_campaign_tables(rows: Sequence[Row], folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    # The byte-order mark tells a spreadsheet that the names are UTF-8.
    write_atomically(folder / "results.csv", runs_csv(rows).encode("utf-8-sig", "backslashreplace"))
    write_atomically(folder / "results.md", _markdown(rows))


def failures(rows: Sequence[Row]) -> list[str]:
    return [
        f"{row.instance}: {row.label} (seed {row.seed}): {row.status}: {row.reason}"
        for row in rows
        if row.status in ("error", "unavailable")
    ]


def _markdown(rows: Sequence[Row]) -> str:
    machines = {
        f"{row.host}: {', '.join(map(' '.join, row.versions.items()))}" for row in rows if row.host
    }
    sections = {
        "Contradictions": _bullets(contradictions(rows)),
        "By method": markdown_table(*method_table(rows)),
        "By instance": markdown_table(*instance_table(rows)),
        "Runs that failed": _bullets(failures(rows)),
        "Hosts and versions": _bullets(sorted(machines)),
    }
    return "\n".join(f"## {title}\n\n{text}\n" for title, text in sections.items() if text)


def _bullets(lines: Sequence[str]) -> str:
    return "\n".join(f"- {markdown_text(line)}" for line in lines)
