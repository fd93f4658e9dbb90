"""A live line of best plan, bound and time, shown only on a terminal."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from mrp.core.metrics import plain_number
from mrp.planners.record import Progress


@contextmanager
def live_progress(label: str, time_limit: float) -> Iterator[Callable[[Progress], None] | None]:
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.live import Live

    started = time.monotonic()
    latest: Progress | None = None

    def remember(progress: Progress) -> None:
        nonlocal latest
        latest = progress

    def line() -> str:
        clock = f"{time.monotonic() - started:.1f} of {time_limit:g} s"
        if latest is None:
            return f"planning  {clock}"
        best, bound = ("-" if v is None else plain_number(v) for v in (latest.best, latest.bound))
        return f"horizon {latest.horizon}  best {label} {best}  bound {bound}  {clock}"

    with Live(console=Console(stderr=True), get_renderable=line, transient=True):
        yield remember
