"""Which backends can run here. Each is tried in its own process, so none can harm another."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from typing import NamedTuple

from mrp.backends import registry
from mrp.backends.process.child import Child
from mrp.backends.process.messages import Greeting

_START_SECONDS = 30


class Availability(NamedTuple):
    name: str
    available: bool
    version: str | None
    reason: str | None


def availability(name: str) -> Availability:
    registry.check_name(name)
    with closing(Child(name)) as child:
        match child.receive(_START_SECONDS):
            case Greeting(version, reason):
                return Availability(name, reason is None, version, reason)
            case None:
                return Availability(name, False, None, f"did not start in {_START_SECONDS} s")
            case _:
                return Availability(name, False, None, child.cause_of_death())


def survey() -> list[Availability]:
    """Every backend, built in or plugged in."""
    with ThreadPoolExecutor() as pool:
        return list(pool.map(availability, registry.names()))
