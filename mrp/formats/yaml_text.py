"""YAML in which every scalar but null stays text, so that `no`, `N`, `007` and `0.1` are kept.

The data is built from the parser's events, which lets the limits stop it early.
"""

import re
from collections.abc import Iterator
from typing import Any

import yaml

from mrp.errors import InputError
from mrp.formats.fault import Keys
from mrp.formats.json_text import TOO_DEEP
from mrp.formats.limits import MAX_NESTING, MAX_YAML_VALUES
from mrp.formats.text import FilePath, shown

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_NULLS = ("", "~", "null", "Null", "NULL")
_PLAIN_TAGS = {
    f"tag:yaml.org,2002:{kind}" for kind in ("str", "int", "float", "bool", "null", "seq", "map")
} | {None, "!"}
_LAYOUT = re.compile(r"^[ \xa0-]*+(?:\w++:[ \xa0]*+)?", re.MULTILINE)
_MERGE = "<<"
_CHARACTERS_PER_VALUE = 64


def parse_yaml(text: str, file: FilePath) -> Any:
    try:
        return _Builder(yaml.parse(_with_plain_spaces(text), _LOADER), file).document()
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(error, text, file) from None
    except yaml.reader.ReaderError as error:
        line = text.count("\n", 0, text.find(chr(max(error.character, 0)))) + 1
        cause = f"not valid YAML: character U+{error.character:04X} is not allowed"
        raise InputError(cause, file, f"line {line}") from None


def yaml_line(text: str, keys: Keys) -> int:
    """The line of the value at `keys`, or of the nearest value around it."""
    try:
        node = start = next(yaml.compose_all(_with_plain_spaces(text), _LOADER))
    except (yaml.YAMLError, StopIteration):
        return 1
    for key in keys:
        if isinstance(node, yaml.MappingNode):
            entries = {name.value: (name, value) for name, value in node.value}
            start, node = entries.get(key, (start, None))
        elif isinstance(node, yaml.SequenceNode) and key in range(len(node.value)):
            start = node = node.value[key]
    return int(start.start_mark.line) + 1


def _with_plain_spaces(text: str) -> str:
    """Text pasted from a web page often has no-break spaces in its indents and after its keys."""
    if "\xa0" not in text:
        return text
    return _LAYOUT.sub(lambda layout: layout[0].replace("\xa0", " "), text)


def _syntax_error(error: yaml.MarkedYAMLError, text: str, file: FilePath) -> InputError:
    mark = error.problem_mark
    cause = f"not valid YAML: {error.problem}"
    if mark is None:
        return InputError(cause, file)
    line = "".join(text.split("\n", mark.line + 1)[mark.line : mark.line + 1])
    if line.lstrip(" ").startswith("\t"):
        cause = "not valid YAML: indent with spaces, not tabs"
    elif line[mark.column : mark.column + 1] == "@":
        cause = "not valid YAML: text that starts with @ needs quotes"
    elif "nesting" in cause:  # the parser looks ahead, and may meet its own limit first
        cause = TOO_DEEP
    elif error.context and error.context_mark and error.context_mark.line != mark.line:
        cause += f" ({error.context} from line {error.context_mark.line + 1})"
    return InputError(cause, file, f"line {mark.line + 1}, column {mark.column + 1}")


class _Builder:
    def __init__(self, events: Iterator[Any], file: FilePath) -> None:
        self._events = events
        self._file = file
        self._values = 0
        self._anchors: dict[str, tuple[Any, int]] = {}

    def document(self) -> Any:
        data = None
        for event in self._events:
            if isinstance(event, yaml.DocumentStartEvent):
                value = self._value(next(self._events), 0)
                if data is not None and value is not None:
                    raise self._error("a second YAML document starts here; keep one", event)
                data = value if data is None else data
        return data

    def _value(self, event: Any, depth: int) -> Any:
        if isinstance(event, yaml.AliasEvent):
            return self._alias(event)
        if event.tag not in _PLAIN_TAGS:
            raise self._error(f"the YAML tag {shown(event.tag)} is not supported", event)
        before = self._values
        self._count(1, event)
        value: Any
        if isinstance(event, yaml.ScalarEvent):
            self._count(len(event.value) // _CHARACTERS_PER_VALUE, event)
            value = None if event.implicit[0] and event.value in _NULLS else event.value
        elif depth >= MAX_NESTING:
            raise self._error(TOO_DEEP, event)
        elif isinstance(event, yaml.SequenceStartEvent):
            value = [self._value(item, depth + 1) for item in self._children()]
        else:
            value = self._mapping(depth + 1)
        if event.anchor:
            self._anchors[event.anchor] = value, self._values - before
        return value

    def _mapping(self, depth: int) -> dict[str, Any]:
        mapping: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        for event in self._children():
            if not isinstance(event, yaml.ScalarEvent):
                raise self._error("a key must be plain text", event)
            if (key := event.value) in mapping:
                raise self._error(f"duplicate key {shown(key)}", event)
            value = self._value(next(self._events), depth)
            if key == _MERGE and event.implicit[0]:
                merged = self._merge(value, event) | merged
            else:
                mapping[key] = value
        return merged | mapping

    def _merge(self, value: Any, event: Any) -> dict[str, Any]:
        sources = value if isinstance(value, list) else [value]
        if not all(isinstance(source, dict) for source in sources):
            raise self._error(f"{_MERGE} merges mappings only", event)
        return {key: item for source in reversed(sources) for key, item in source.items()}

    def _alias(self, event: Any) -> Any:
        if event.anchor not in self._anchors:
            raise self._error(f"the alias {shown(event.anchor)} has no finished anchor", event)
        value, size = self._anchors[event.anchor]
        self._count(size, event)
        return value

    def _children(self) -> Iterator[Any]:
        while not isinstance(event := next(self._events), yaml.CollectionEndEvent):
            yield event

    def _count(self, values: int, event: Any) -> None:
        self._values += values
        if self._values > MAX_YAML_VALUES:
            cause = f"more than the limit of {MAX_YAML_VALUES:,} values, with aliases expanded"
            raise self._error(cause, event)

    def _error(self, cause: str, event: Any) -> InputError:
        return InputError(cause, self._file, f"line {event.start_mark.line + 1}")
