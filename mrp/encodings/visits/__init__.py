"""The visit model: who charges whom, when and where. Paths are routed afterwards."""

from mrp.encodings.visits.encoding import Visits, visits_terms
from mrp.encodings.visits.layout import Layout, relaxed_layout
from mrp.encodings.visits.neighbourhood import neighbourhood
from mrp.encodings.visits.sketch import Sketch, sketched_layout

__all__ = [
    "Layout",
    "Sketch",
    "Visits",
    "neighbourhood",
    "relaxed_layout",
    "sketched_layout",
    "visits_terms",
]
