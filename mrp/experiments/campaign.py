"""A campaign file: instances x planners x backends x encodings x seeds."""

import glob
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from math import prod
from pathlib import Path
from typing import Annotated, Any

from pydantic import PlainValidator

from mrp.api import options as checks
from mrp.errors import InputError
from mrp.experiments.option_checks import CHECKS
from mrp.experiments.run import Run
from mrp.formats.document import read_document
from mrp.formats.fault import Fault
from mrp.formats.fields import Integer, Name, Positive, read_each, read_name
from mrp.formats.numbers import parse_integer
from mrp.formats.section import Section, check_format
from mrp.formats.text import FilePath, shown
from mrp.planners.supervisor import LENGTHENING

FORMAT = "mrp-campaign/1"
MAX_RUNS = 1_000_000


def _one_or_more(read: Any) -> PlainValidator:
    def read_all(value: object) -> tuple[Any, ...]:
        items = read_each(read, value if isinstance(value, list) else [value])
        if not items:
            raise ValueError("must not be empty")
        return items

    return PlainValidator(read_all)


def _read_weights(value: object) -> str:
    return ",".join(map(str, value)) if isinstance(value, list) else read_name(value)


Words = Annotated[tuple[str, ...], _one_or_more(read_name)]


class CampaignFile(Section):
    format: Name
    instances: Words
    planners: Words = ("auto",)
    backends: Words = ("cpsat",)
    encodings: Words | None = None
    seeds: Annotated[tuple[int, ...], _one_or_more(parse_integer)] = (0,)
    time_limit: Positive = Fraction(60)
    memory_limit: Positive = Fraction(4096)
    threads: Integer = 1
    horizon: Name | None = None
    cycle: Name = "home"
    objective: Name = "work"
    weights: Annotated[str, PlainValidator(_read_weights)] | None = None


@dataclass(frozen=True)
class Campaign:
    runs: list[Run]
    memory_limit: float


def load_campaign(path: FilePath) -> Campaign:
    document = read_document(path)
    with document.reading():
        check_format(document.data, FORMAT)
        file = CampaignFile.read(document.data)
        _check(file)
        instances = _named(_find_instances(file.instances, document.folder))
        lists = instances, file.planners, file.backends, file.encodings or [None], file.seeds
        if prod(map(len, lists)) > MAX_RUNS:
            raise Fault(f"the campaign has more than the limit of {MAX_RUNS:,} runs")
    shared = {key: getattr(file, key) for key in ("threads", "horizon", "cycle", "objective")}
    shared |= {"weights": file.weights, "time_limit": float(file.time_limit)}
    runs = [
        Run(instance, label, {**shared, **method, "seed": seed}, name)
        for seed, (name, instance), (label, method) in product(
            dict.fromkeys(file.seeds), instances.items(), _methods(file).items()
        )
    ]
    return Campaign(runs, float(file.memory_limit))


def _check(file: CampaignFile) -> None:
    for option in ("planner", "backend", "encoding", "seed"):
        for position, value in enumerate(getattr(file, f"{option}s") or ()):
            with _at(f"{option}s", position):
                CHECKS[option](value)
    for option in ("threads", "horizon", "cycle", "objective"):
        if (value := getattr(file, option)) is not None:
            with _at(option):
                CHECKS[option](value)
    with _at("weights"):
        checks.weights(file.weights, file.objective)
    for planner in file.planners:
        if file.cycle == "free" and planner in LENGTHENING:
            raise Fault(f"the planner {planner} plans home cycles only", "cycle")


@contextmanager
def _at(*keys: str | int) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise Fault(error.cause, *keys) from None


def _find_instances(patterns: tuple[str, ...], folder: Path) -> list[Path]:
    found: dict[Path, Path] = {}
    for position, pattern in enumerate(patterns):
        names = glob.glob(glob.escape(pattern), root_dir=folder)  # noqa: PTH207
        names = names or glob.glob(pattern, root_dir=folder, recursive=True)  # noqa: PTH207
        if not names:
            cause = f"no file matches {shown(pattern)}, looking from {folder.absolute()}"
            raise Fault(cause, "instances", position)
        for name in sorted(names):
            found.setdefault((folder / name).resolve(), folder / name)
    return list(found.values())


def _named(paths: list[Path]) -> dict[str, Path]:
    """By stem, or by path if two stems are alike."""
    by_stem = {path.stem: path for path in paths}
    return by_stem if len(by_stem) == len(paths) else {str(path): path for path in paths}


def _methods(file: CampaignFile) -> dict[str, dict[str, str | None]]:
    """By label, which leaves out what all have in common. Greedy uses no solver, so runs once."""
    methods: dict[str, dict[str, str | None]] = {}
    encodings = file.encodings or (None,)
    for planner, backend, encoding in product(file.planners, file.backends, encodings):
        if planner == "greedy":
            methods[planner] = {"planner": planner}
            continue
        parts = planner, len(file.backends) > 1 and backend, len(encodings) > 1 and encoding
        label = " ".join(part for part in parts if part)
        methods[label] = {"planner": planner, "backend": backend, "encoding": encoding}
    return methods
