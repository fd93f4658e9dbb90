"""Traces out to CSV or TSV."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import zip_longest
from pathlib import Path

from mrp.core.plan import Plan
from mrp.core.trace import Trace, Track
from mrp.errors import InputError
from mrp.formats.atomic import write_atomically
from mrp.formats.numbers import format_number
from mrp.formats.table import quoted, text_cell
from mrp.formats.text import FilePath

_COLUMNS = ("t", "robot", "x", "y", "energy", "action")


def trace_of(plan: Plan) -> Trace:
    """Of a replayed plan, such as `Validation.replayed`: it has the paths and energies."""
    tracks = {}
    for name, worker in plan.workers.items():
        words = tuple(a if isinstance(a, str) else "recharge" for a in worker.actions)
        tracks[name] = Track(worker.path or (), worker.energy, words)
    for name, recharger in plan.rechargers.items():
        tracks[name] = Track(recharger.path or (), None, recharger.actions)
    if not all(track.cells for track in tracks.values()):
        raise InputError("the plan has no paths; pass mrp.validate(instance, plan).replayed")
    return Trace(tracks)


def save_trace(trace: Trace, path: FilePath) -> None:
    """State by state. A row's action is the one that leads on from it, and energies are exact."""
    delimiter = "\t" if Path(path).suffix.lower() == ".tsv" else ","
    robots = [_rows(name, track, delimiter) for name, track in trace.tracks.items()]
    states = map("".join, zip_longest(*robots, fillvalue=""))
    text = "".join([delimiter.join(_COLUMNS) + "\n", *states])
    # Without the mark, Excel takes UTF-8 for a legacy code page.
    write_atomically(path, text if text.isascii() else "\ufeff" + text)


def _rows(name: str, track: Track, delimiter: str) -> Iterator[str]:
    word = cache(lambda text: quoted(text_cell(text or "")))
    number = cache(lambda ratio: format_number(Fraction(*ratio)))
    states = zip_longest(track.cells, track.energy or (), track.actions or ())
    for t, ((x, y), energy, action) in enumerate(states):
        level = "" if energy is None else number(energy.as_integer_ratio())
        yield delimiter.join((str(t), word(name), str(x), str(y), level, word(action))) + "\n"
