"""A map file of either kind, told apart by its content."""

from fractions import Fraction
from pathlib import Path

from mrp.core.grid import Grid
from mrp.errors import InputError
from mrp.formats.document import parse_document
from mrp.formats.movingai import is_movingai, parse_movingai
from mrp.formats.text import FilePath, read_text

_IMAGE_ENDINGS = (".pgm", ".png", ".bmp", ".jpg", ".jpeg", ".ppm", ".pbm", ".tif", ".tiff")


class InstanceAsMapError(InputError):
    """The file is an instance, which some callers can use too."""


def load_map(path: FilePath, cell_size: Fraction | None = None) -> Grid:
    """A MovingAI map, or a ROS map's YAML with cells of `cell_size` metres (default: a pixel)."""
    ending = Path(path).suffix.lower()
    if ending in _IMAGE_ENDINGS:
        raise InputError("is an image; name the ROS map's YAML file, which gives its scale", path)
    text = read_text(path)
    if ending == ".map" or is_movingai(text):
        if cell_size is not None:
            raise InputError("a cell size is for ROS maps; a MovingAI map has its own cells", path)
        return parse_movingai(text, path)
    document = parse_document(text, path)
    if isinstance(document.data, dict) and {"format", "map"} <= document.data.keys():
        raise InstanceAsMapError("is an instance, not a MovingAI or ROS map", path)
    from mrp.formats.ros_map import read_ros_map

    return read_ros_map(document, cell_size)
