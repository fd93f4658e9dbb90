"""The files behind an instance or a map, so that no output overwrites one of them."""

from pathlib import Path, PureWindowsPath
from typing import Any

from mrp.errors import InputError
from mrp.formats.document import read_document
from mrp.formats.text import find_file, is_folder


def source_files(path: Path) -> list[Path]:
    """`path`, its map file and that map's image; or the text files of an input folder."""
    if is_folder(path):
        return list(path.glob("*.txt"))
    maps = _named(path, "map", "file")
    return [path, *maps, *(image for file in (path, *maps) for image in _named(file, "image"))]


def _named(path: Path, *keys: str) -> list[Path]:
    try:
        value: Any = read_document(path).data if find_file(Path(), str(path)) else None
    except InputError:
        return []
    for key in keys:
        value = value.get(key) if isinstance(value, dict) else None
    names = (value, PureWindowsPath(value).name) if isinstance(value, str) else ()
    return [file for name in names if (file := find_file(path.parent, name))]
