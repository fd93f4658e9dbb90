"""Runs a page's blocks as a reader would: in order, the Python ones in one interpreter.

Usage: python -m tests.docs.reader PAGE, in the folder where the blocks are to run.
"""

import subprocess
import sys
from pathlib import Path

from tests.docs.pages import blocks


def runnable(page):
    return [
        block
        for block in blocks(page.read_text(encoding="utf-8"))
        if block.language in ("sh", "python")
        and not (page.name == "README.md" and "pip install" in block.code)
    ]


def run(page):
    names = {"__name__": "__main__"}
    for line, language, code in runnable(page):
        if language == "python":
            # The empty lines make a traceback point into the page.
            exec(compile("\n" * line + code, str(page), "exec"), names)
        elif subprocess.run(["bash", "-e", "-c", code], check=False).returncode:
            sys.exit(f"{page.name}, line {line}: this block failed:\n{code}")


if __name__ == "__main__":
    run(Path(sys.argv[1]))
