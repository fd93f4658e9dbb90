"""One instance on several backends and encodings."""

from collections.abc import Mapping, Sequence
from itertools import product
from pathlib import Path
from typing import Any

from mrp.backends import registry
from mrp.encodings.names import ENCODINGS
from mrp.experiments.run import Run


def comparison_runs(
    instance: Path,
    backends: Sequence[str] | None,
    encodings: Sequence[str] | None,
    options: Mapping[str, Any],
) -> list[Run]:
    """`one-shot` leaves the whole problem to the backend, so the backend is what is measured."""
    encodings = encodings or ENCODINGS[:1]
    return [
        Run(
            instance,
            f"{backend} {encoding}" if len(encodings) > 1 else backend,
            {**options, "planner": "one-shot", "backend": backend, "encoding": encoding},
        )
        for encoding, backend in product(encodings, backends or registry.names())
    ]
