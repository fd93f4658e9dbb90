import inspect

import pytest

from tests.backends import faulty
from tests.support import ROOT


@pytest.fixture
def plug_ins(tmp_path, monkeypatch):
    """Install every class of `faulty` under its own name, as a third party's package would."""
    classes = [name for name, _ in inspect.getmembers(faulty, inspect.isclass)]
    entries = [f"{name} = {faulty.__name__}:{name}" for name in classes]
    install(tmp_path, monkeypatch, entries)


def install(folder, monkeypatch, entries):
    info = folder / "faulty-1.0.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: faulty\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text("\n".join(["[mrp.backends]", *entries]))
    monkeypatch.syspath_prepend(folder)
    monkeypatch.setenv("PYTHONPATH", f"{folder}:{ROOT}")
