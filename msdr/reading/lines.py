"""Decide what each line of a file is: a point, a header, a comment and so on."""

from dataclasses import dataclass, field
from enum import Enum, auto
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from msdr.checks import MAX_POINTS
from msdr.reading.headers import Names, check_listed_names, is_header
from msdr.reading.numerals import is_lost_number
from msdr.reading.text import (
    MAX_LINES,
    MAX_LINES_OF_ONE_SET,
    find_delimiter,
    read_lines,
    split_cells,
)
from msdr.reading.titles import could_be_data

HOW_TO_WRITE_NO_POINT = "For a run that found no feasible point, write the header {} alone"
_PADDING = ' \t,;|"\xa0\x1a'  # what an empty row may hold; the last is DOS's end of a file


class Kind(Enum):
    """What a line is."""

    POINT = auto()  # a line that must be read as a point, or else refused
    HEADER = auto()  # the columns' names, such as f1,f2
    TITLE = auto()  # text above the points that cannot be data, or a comment after a % at any place
    BLANK = auto()
    MARK = auto()  # a # alone, with which many tools end a set
    COMMENT = auto()  # text after a #
    DESCRIPTION = auto()  # text after //, which MOEA Framework writes above each set


class Line(NamedTuple):
    """One line of a file."""

    where: str  # the file and the line's number, for messages
    text: str
    cells: list[str]
    kind: Kind


@dataclass
class Table:
    """A file's lines, with what is needed to read them."""

    path: Path
    n_obj: int
    names: Names
    delimiter: str
    lines: list[Line] = field(default_factory=list)

    @property
    def rows(self) -> list[Line]:
        """The lines that are points."""
        return [line for line in self.lines if line.kind is Kind.POINT]


def read_table(path: Path, n_obj: int, names: Names, several_sets: bool) -> Table:
    """Read a file's lines, and give each its kind.

    Headers and titles may stand only above the points: those of the file, or those of each set.
    """
    texts = read_lines(path, MAX_LINES if several_sets else MAX_LINES_OF_ONE_SET)
    table = Table(path, n_obj, names, find_delimiter(texts, n_obj))
    headers = []
    points_in_set = 0
    for number, text in enumerate(texts, start=1):
        line = _read_line(table, text, f"{path}, line {number}", above_points=points_in_set == 0)
        table.lines.append(line)
        if line.kind is Kind.POINT:
            points_in_set += 1
        elif several_sets and line.kind is not Kind.DESCRIPTION:
            points_in_set = 0
        if points_in_set > MAX_POINTS:
            raise ValueError(f"{line.where}: a set may have at most {MAX_POINTS:,} points")
        if points_in_set == 0 and _names_the_columns(table, line):
            headers.append(line)
    if not table.rows:
        _check_file_without_points(table, headers, several_sets)
    return table


def _read_line(table: Table, text: str, where: str, above_points: bool) -> Line:
    """Split a line into cells, and decide its kind."""
    content = text.strip(_PADDING)
    if not content:
        return Line(where, text, [], Kind.BLANK)
    if content.startswith("# ndims:"):  # the next line holds its size, which looks like a point
        fault = "Octave saved a struct or another array that is no plain matrix"
        raise ValueError(f"{where}: {fault}. Save only the matrix of objectives, with csvwrite")
    if above_points and table.names:
        check_listed_names(content, table.names, where)
    cells = split_cells(text, table.delimiter)
    if content.startswith("//"):
        kind = Kind.DESCRIPTION
    elif content == "#":
        kind = Kind.MARK
    elif _is_a_comment(content, cells):
        kind = Kind.COMMENT
    else:
        kind = _header_title_or_point(table, cells, where, above_points)
    return Line(where, text, cells, kind)


def _is_a_comment(content: str, cells: list[str]) -> bool:
    """Tell whether a line begins with a #, and is no row that begins with an error such as #N/A."""
    begins_with_an_error = len(cells) > 1 and is_lost_number(cells[0])
    return content.startswith("#") and not begins_with_an_error


def _header_title_or_point(table: Table, cells: list[str], where: str, above_points: bool) -> Kind:
    """Decide the kind of a line that is neither empty nor begins with # or //."""
    if above_points and is_header(cells, table.n_obj, table.names, where):
        return Kind.HEADER
    if cells and cells[0].startswith("%"):
        return Kind.TITLE
    if above_points and not could_be_data(cells, table.n_obj, table.delimiter):
        return Kind.TITLE
    return Kind.POINT


def _names_the_columns(table: Table, line: Line) -> bool:
    """Tell whether a line is a header, or one in a comment: NumPy writes "# f1 f2".

    In a comment too, columns that are out of order are an error.
    """
    if line.kind is Kind.HEADER:
        return True
    content = line.text.strip(_PADDING)
    if not content.startswith(("#", "%")):
        return False
    cells = split_cells(content.lstrip("#%"), table.delimiter)
    names = table.names if content.startswith("#") else None  # "% minimise cost" is only a title
    return is_header(cells, table.n_obj, names, line.where)


def _check_file_without_points(table: Table, headers: list[Line], several_sets: bool) -> None:
    """Accept a file without points only if a header or a description shows that a run had none."""
    if headers:
        below_the_header = table.lines[table.lines.index(headers[0]) + 1 :]
        for line in below_the_header:
            if line.kind is Kind.TITLE:  # it stands where points should, and may be one
                raise ValueError(f"{line.where}: {line.text!r} is no point")
        return
    if several_sets and count_kind(table.lines, Kind.DESCRIPTION):
        return
    header = ",".join(f"f{m + 1}" for m in range(table.n_obj))
    fault = f"has no line of {table.n_obj} numbers"
    raise ValueError(f"{table.path} {fault}. {HOW_TO_WRITE_NO_POINT.format(header)}")


def count_kind(lines: list[Line], kind: Kind) -> int:
    """Count the lines of one kind."""
    return sum(line.kind is kind for line in lines)


def count_blocks(lines: list[Line]) -> int:
    """Count the blocks of consecutive points. A description does not interrupt a block."""
    kinds = [line.kind for line in lines if line.kind is not Kind.DESCRIPTION]
    return sum(kind is Kind.POINT for kind, _ in groupby(kinds))
