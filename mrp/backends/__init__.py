"""Solvers behind one interface. A plug-in needs only the names exported here."""

from mrp.backends.backend import Backend, Outcome, Unavailable
from mrp.backends.decider import Decider
from mrp.backends.search import Search

__all__ = ["Backend", "Decider", "Outcome", "Search", "Unavailable"]
