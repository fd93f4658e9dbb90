"""The values in an SMT solver's reply to `get-model` or `get-value`."""

import re
from collections.abc import Iterator

_SYMBOL = r"\|?(?P<symbol>[^\s()|]++)\|?"
_VALUE = r"(?P<value>true|false|-?\d++|\(\s*+-\s++\d++\s*+\))"
_ASSIGNMENT = re.compile(
    rf"\(\s*+(?:define-fun\s++|=\s++)?{_SYMBOL}\s++(?:\(\s*+\)\s*+(?:Int|Bool)\s++)?{_VALUE}\s*+\)"
)


def smt_assignments(reply: str) -> Iterator[tuple[int, str, str]]:
    """Each line number, symbol and value; the value as the digits of an integer."""
    reply = re.sub(r";.*", "", reply)
    line, counted = 1, 0
    for match in _ASSIGNMENT.finditer(reply):
        line += reply.count("\n", counted, match.start())
        counted = match.start()
        value = re.sub(r"[\s()]", "", match["value"])
        yield line, match["symbol"], {"true": "1", "false": "0"}.get(value, value)
