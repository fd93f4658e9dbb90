"""The documentation's pages, their fenced blocks and their links."""

import re
from textwrap import dedent
from typing import NamedTuple

from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]

_FENCED = re.compile(r"^ *(`{3,})(\w*)[^\n]*\n(.*?)^ *\1 *$", re.MULTILINE | re.DOTALL)


class Block(NamedTuple):
    line: int
    language: str
    code: str


def blocks(text):
    return [
        Block(text.count("\n", 0, match.start()) + 1, match[2], dedent(match[3]))
        for match in _FENCED.finditer(text)
    ]


def relative_links(text):
    prose = re.sub(r"`[^`\n]*`", "", _FENCED.sub("", text))
    targets = re.findall(r"\]\(([^)\s]+)[^)]*\)", prose) + re.findall(r'src="([^"]+)"', prose)
    return [target for target in targets if not re.match(r"[a-z]+:", target)]


def anchors(text):
    """The names that GitHub gives to the headings."""
    headings = re.findall(r"^#+ +(.*)$", _FENCED.sub("", text), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}
