"""CSV and TSV as spreadsheets save and open them."""

import csv
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import islice

from mrp.errors import InputError
from mrp.formats.text import FilePath

MAX_LINE_LENGTH = 100_000
_LINES_ABOVE_A_HEADER = 200
_DELIMITERS = ",;\t| "
_FORMULA = re.compile(
    r"'*[\s=+\-@\N{FULLWIDTH EQUALS SIGN}\N{FULLWIDTH PLUS SIGN}"
    r"\N{FULLWIDTH HYPHEN-MINUS}\N{FULLWIDTH COMMERCIAL AT}]"
)
_LINE = re.compile(r".*\n|.+")


def text_cell(text: str) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe in front."""
    return f"'{text}" if _FORMULA.match(text) else text


def cell_text(cell: str) -> str:
    """The inverse of `text_cell`, without the spaces that typing adds."""
    cell = cell.strip()
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def quoted(cell: str) -> str:
    """Quoted if it holds anything that some spreadsheet takes for a separator."""
    return '"' + cell.replace('"', '""') + '"' if re.search(r'[,;\t"\r\n]', cell) else cell


@dataclass(frozen=True)
class Header:
    """Column names in lower case, and where the rows begin in the text."""

    names: tuple[str, ...]
    delimiter: str
    line: int
    end: int

    def repeats_in(self, row: list[str]) -> bool:
        return tuple(map(_column_name, row)) == self.names


def find_header(text: str, wanted: Collection[str]) -> Header | None:
    """The first line that has the most of the wanted names, if any has two."""
    best, most = None, 1
    for number, line in enumerate(islice(_LINE.finditer(text), _LINES_ABOVE_A_HEADER), 1):
        for delimiter in _DELIMITERS if line.end() - line.start() <= MAX_LINE_LENGTH else "":
            cells = next(csv.reader([line[0]], delimiter=delimiter, skipinitialspace=True), [])
            names = tuple(map(_column_name, cells))
            found = len(set(names).intersection(wanted))
            # Split at spaces, a title may well have the wanted words among many others.
            if found > most and (delimiter != " " or len(names) <= 2 * found):
                best, most = Header(names, delimiter, number, line.end()), found
        if most == len(wanted):
            break
    return best


def _column_name(cell: str) -> str:
    return cell.strip().strip("#'\"\ufeff\u200b").strip().casefold()


def rows_below(text: str, header: Header, path: FilePath) -> Iterator[tuple[int, list[str]]]:
    """Each row with its line, as wide as the header."""
    width = len(header.names)
    lines = _short_lines(text, header, path)
    reader = csv.reader(lines, delimiter=header.delimiter, skipinitialspace=True)
    try:
        for row in reader:
            if len(row) != width:
                if "".join(row[width:]).strip() and not is_comment(row):
                    raise csv.Error(_too_wide(len(row), header))
                row = row[:width] + [""] * (width - len(row))
            yield header.line + reader.line_num, row
    except csv.Error as error:
        raise InputError(str(error), path, f"line {header.line + reader.line_num}") from None


def is_comment(row: list[str]) -> bool:
    return bool(row) and row[0].lstrip().startswith("#")


def _too_wide(width: int, header: Header) -> str:
    cause = f"the row has {width} cells and the header {len(header.names)}"
    return cause + "; a value with a comma needs quotes" * (header.delimiter == ",")


def _short_lines(text: str, header: Header, path: FilePath) -> Iterator[str]:
    for number, line in enumerate(_LINE.finditer(text, header.end), header.line + 1):
        if len(line[0]) > MAX_LINE_LENGTH:
            cause = f"the line is past the limit of {MAX_LINE_LENGTH:,} characters"
            raise InputError(cause, path, f"line {number}")
        yield line[0]
