import os
import shutil
import subprocess
import sys
import sysconfig
from urllib.parse import unquote

import pytest

from tests.docs.pages import PAGES, anchors, relative_links
from tests.docs.reader import runnable
from tests.support import ROOT

_LEFTOVERS = shutil.ignore_patterns("__pycache__", "build", "*.egg-info")


def follow(page, folder):
    environment = os.environ | {
        "PATH": os.pathsep.join((sysconfig.get_path("scripts"), os.environ["PATH"])),
        "PYTHONPATH": str(ROOT),
        "MPLBACKEND": "agg",
    }
    return subprocess.run(
        [sys.executable, "-m", "tests.docs.reader", page],
        cwd=folder,
        env=environment,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=300,
        check=False,
    )


def broken_links(page):
    for link in relative_links(page.read_text(encoding="utf-8")):
        name, _, anchor = unquote(link).partition("#")
        target = page.parent / name if name else page
        if not target.exists() or (
            anchor and target.suffix == ".md" and anchor not in anchors(target.read_text("utf-8"))
        ):
            yield link


@pytest.mark.parametrize("page", list(filter(runnable, PAGES)), ids=lambda page: page.name)
def test_the_commands_and_code_run(page, tmp_path):
    for folder in ("examples", "benchmarks", "docs"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=_LEFTOVERS)
    done = follow(page, tmp_path)
    assert done.returncode == 0, f"{done.stdout[-2000:]}\n{done.stderr[-4000:]}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_relative_links_resolve(page):
    assert list(broken_links(page)) == []


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("```console\nfalse\n```\n  ```sh\n  false\n  true\n  ```\n", "line 4: this block failed"),
        ("```python\nx = 0\n```\n```python\n1 / x\n```\n", "ZeroDivisionError"),
    ],
)
def test_a_failing_block_is_noticed(tmp_path, text, complaint):
    (tmp_path / "page.md").write_text(text)
    done = follow(tmp_path / "page.md", tmp_path)
    assert done.returncode == 1
    assert complaint in done.stderr


def test_a_broken_link_is_noticed(tmp_path):
    page = tmp_path / "page.md"
    page.write_text(
        "# The `top`\n[a](#the-top) [b](page.md#end) ![c](c.png) [d](https://d.example)"
    )
    assert list(broken_links(page)) == ["page.md#end", "c.png"]
