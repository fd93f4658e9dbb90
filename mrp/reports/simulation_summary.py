"""A simulated run in a few lines of text."""

from dataclasses import asdict
from statistics import fmean

from mrp.execution.simulation import Simulation
from mrp.reports.tables import text_table

_LONGEST_WAITS = 10
_PROTOCOLS = {
    "sync": "rendezvous, ports, order of visits to cells, and sync between hypercycles",
    "no-sync": "rendezvous, ports and order of visits to cells",
    "paper": "rendezvous and sync only; not safe",
    "none": "no coordination; not safe",
}


def simulation_summary(run: Simulation) -> str:
    times, protocol = run.cycle_times, run.graph.protocol
    faults = (f"{name.replace('_', ' ')} {n}" for name, n in asdict(run.faults).items())
    lines = {
        "protocol": f"{protocol}: {_PROTOCOLS[protocol]}",
        "run": f"hypercycles {len(times)}, laps {sum(run.laps.values())}, ticks {run.ticks}",
        "work share": f"{run.work_share:.1%} (planned {run.planned_work_share:.1%})",
        "cycle time": f"mean {fmean(times):.1f}, from {min(times)} to {max(times)} "
        f"(planned {run.graph.plan.horizon - 1})",
        "faults": ", ".join(faults),
    }
    text = "\n".join(f"{label:<11} {value}" for label, value in lines.items())
    return f"{text}\n\n{_waits(run)}" if run.waits else text


def _waits(run: Simulation) -> str:
    longest = [(*wait, ticks) for wait, ticks in run.waits.most_common(_LONGEST_WAITS)]
    table = text_table(("robot", "waited for", "reason", "ticks"), longest)
    more = len(run.waits) - len(longest)
    return f"{table}\nand {more} more; --json lists them all" if more else table
