"""The heuristic search of `auto`: good plans for fleets of any size, and no proofs."""

from importlib.util import find_spec

from mrp.planners.job import Job

__all__ = ["AVAILABLE", "improve"]

AVAILABLE = find_spec("_mrp_fleet") is not None
"""False where the package was installed without a C++ compiler."""


def improve(job: Job) -> None:
    """Offer ever better plans to `job.record` until the deadline. Needs `AVAILABLE`."""
    from mrp.planners.fleet.driver import drive

    drive(job)
