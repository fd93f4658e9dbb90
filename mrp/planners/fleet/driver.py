"""Runs the compiled search on its threads, and hands its plans to the record."""

import time
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager

import _mrp_fleet

from mrp.deadline import Deadline
from mrp.planners.fleet.native_fleet import native_fleet
from mrp.planners.fleet.periods import period_of, repeat_counts
from mrp.planners.fleet.routes import plan_of, routes_of
from mrp.planners.job import Job
from mrp.planners.padding import repeated

_POLL_SECONDS = 0.005
_PAUSE_PER_OFFER = 8
"""After an offer the search is left alone for so many times as long as the offer took."""


def drive(job: Job) -> None:
    counts = repeat_counts(job.problem)
    for repeats in counts:
        share = 1 if repeats == counts[-1] else 0.3
        if _Run(job, repeats).search(job.deadline.within(share * job.deadline.remaining)):
            return


class _Run:
    def __init__(self, job: Job, repeats: int) -> None:
        self._job = job
        self._repeats = repeats
        self._period = period_of(job.problem, repeats)
        self._search = _mrp_fleet.Search(native_fleet(self._period), job.seed % 2**64)
        self._offered: tuple[int, int] | None = None
        self._offer_seconds = 0.0
        self._pause = Deadline(0)
        known = job.record.plan
        if known is not None and repeats == 1:
            self._search.start_from(routes_of(job.problem.instance, known))

    def search(self, patience: Deadline) -> bool:
        """Search until the job's deadline; False if no plan came within `patience`."""
        with self._threads() as threads:
            while not self._should_end(patience):
                if wait(threads, _POLL_SECONDS, FIRST_COMPLETED).done:
                    break
                if self._pause.expired:
                    self._offer_news()
        self._offer_news()
        return self._offered is not None

    def _should_end(self, patience: Deadline) -> bool:
        if self._offered is None:
            return patience.expired
        return self._job.deadline.remaining <= 1.5 * self._offer_seconds  # time for the last offer

    @contextmanager
    def _threads(self) -> Iterator[list[Future[None]]]:
        with ThreadPoolExecutor(self._job.threads) as pool:
            try:
                threads = [pool.submit(self._search.run, k) for k in range(self._job.threads)]
                yield threads
            finally:
                self._search.stop()
        for thread in threads:
            thread.result()

    def _offer_news(self) -> None:
        figures = self._search.best_figures()
        if figures == self._offered:
            return
        began = time.monotonic()
        plan = plan_of(self._period, self._search.best_routes())
        self._job.record.offer(repeated(plan, self._repeats, self._job.problem.horizon))
        self._offered = figures
        self._offer_seconds = time.monotonic() - began
        self._pause = Deadline(_PAUSE_PER_OFFER * self._offer_seconds)
