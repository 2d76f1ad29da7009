"""Split a file into lines, and a line into cells."""

import csv
import json
import re
from pathlib import Path

from msdr.checks import MAX_POINTS
from msdr.reading.numerals import is_number

# Final objectives stay far below these limits, which keep a wrong file from filling the memory.
MAX_BYTES = 50 * 10**6
MAX_LINES = 1_000_000  # in a file of several sets
MAX_LINES_OF_ONE_SET = 2 * MAX_POINTS  # which leaves room for an empty line after each point
MAX_LINE_LENGTH = 10_000

# Where several fit equally well, the first is taken. A comma is last, as it may be a decimal mark.
_DELIMITERS = ";\t |,"
_SAMPLE_LINES = 200  # enough to reach past any titles, and few enough to try every delimiter on


def read_lines(path: Path, most: int) -> list[str]:
    """Read a text file of at most `most` lines. If its last line has an ending, "" follows it."""
    if not path.is_file():
        raise ValueError(f"there is no file {path}")
    if path.stat().st_size > MAX_BYTES:
        raise ValueError(f"{path} is over {MAX_BYTES // 10**6} MB: save only the final objectives")
    data = path.read_bytes()
    text = data.decode(json.detect_encoding(data), "replace")
    if "\0" in text:
        raise ValueError(f"{path} is not a text file; save it as CSV")
    text = text.replace("\N{MINUS SIGN}", "-")
    lines = re.split(r"\r*\n|\r", text, maxsplit=most + 1)  # Python's csv on Windows writes \r\r\n
    if len(lines) > most + 1:
        raise ValueError(f"{path} has over {most:,} lines: save only the final objectives")
    if max(map(len, lines)) > MAX_LINE_LENGTH:
        fault = f"has a line of over {MAX_LINE_LENGTH:,} characters"
        raise ValueError(f"{path} {fault}: write one point a line")
    return lines


def split_cells(line: str, delimiter: str) -> list[str]:
    """Split a line into its cells, and leave out the empty ones.

    >>> split_cells('"0,5", 2,,', ",")
    ['0,5', '2']
    """
    if delimiter == " ":
        line = line.replace("\t", " ")
    cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    return [cell.strip() for cell in cells if cell.strip()]


def find_delimiter(lines: list[str], n_obj: int) -> str:
    """Find the character that separates the columns, by trying each on the first lines.

    >>> find_delimiter(["0,5;1,5"], 2), find_delimiter(["0.5, 1.5"], 2)
    (';', ',')
    """
    starts_of_comments = ("#", "%", "/")
    filled = [line for line in lines if line.strip()]
    sample = [line for line in filled if not line.lstrip().startswith(starts_of_comments)]
    sample = sample[:_SAMPLE_LINES]
    return max(_DELIMITERS, key=lambda delimiter: _fit(delimiter, sample, n_obj))


def _fit(delimiter: str, lines: list[str], n_obj: int) -> tuple[int, int, int]:
    """Count the whole points that a delimiter gives and, to break ties, the numbers and the lines
    of `n_obj` cells. The last count decides in a file that has only a header."""
    points = numbers = full_lines = 0
    for line in lines:
        cells = split_cells(line, delimiter)
        numbers_in_line = sum(map(is_number, cells))
        numbers += numbers_in_line
        if len(cells) == n_obj:
            full_lines += 1
            if numbers_in_line == n_obj:
                points += 1
    return points, numbers, full_lines
