"""A grid as an array. Apart from `grid`, so that validating a plan does not load numpy."""

import numpy as np
from numpy.typing import NDArray

from mrp.core.grid import FREE, Grid


def free_mask(grid: Grid) -> NDArray[np.bool_]:
    """Indexed by y, then x."""
    marks = np.frombuffer("".join(grid.rows).encode(), np.uint8).reshape(grid.height, grid.width)
    return np.asarray(marks == ord(FREE))
