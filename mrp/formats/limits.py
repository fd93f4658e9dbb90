"""The largest input that is read. Each limit is far above real use, and checked before the work."""

MAX_FILE_BYTES = 128 * 2**20
MAX_NESTING = 64
MAX_JSON_VALUES = 10_000_000
MAX_YAML_VALUES = 1_000_000
"""With every alias expanded, and a long text counted once for every 64 characters."""

MAX_AUTHORS_LINES = 1_000_000
"""In each file of the authors' input folder."""

MAX_DIGITS = 100
MAX_EXPONENT = 100
MAX_DENOMINATOR_DIGITS = 1000
"""Of the common denominator of a file's amounts, with which all sums of them grow."""

MAX_PIXELS = 64_000_000
MAX_CELLS = 16_000_000
MAX_MAP_SIDE = 100_000
MAX_ROBOTS = 10_000
MAX_HORIZON = 100_000
MAX_NAME_LENGTH = 1000
MAX_PRIMITIVES = 10_000
MAX_COORDINATE = 10**9
MAX_LOOP_CELLS = 500_000
"""In all loops together, with waypoints joined."""

MAX_SWEPT_CELLS = 2_000_000
"""By all moves of all loops together; and again by the primitives of all motions."""

MAX_SEARCHED_CELLS = 3_000_000
"""While joining all waypoints of an instance."""
