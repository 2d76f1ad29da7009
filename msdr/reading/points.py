"""Turn the lines that are points into an array, and refuse those that could be read in two ways."""

import math
import re
from itertools import chain, takewhile
from typing import NamedTuple

import numpy as np

from msdr._kernels.compiled import Floats
from msdr.reading.lines import Kind, Line, Table
from msdr.reading.numerals import is_nan_or_inf, readings, stands_for_a_number

# A file has a fixed number of decimals if this many cells agree on at least this many decimals.
# Fewer cells, or rounder numbers, agree by chance.
_CELLS_THAT_SHOW_A_FORMAT = 5
_DECIMALS_THAT_SHOW_A_FORMAT = 4
# A point lies near others if the nearest is within this share of the distance to the farthest.
# That allows for the gaps in a front, and keeps out a point that lies far off.
_NEAR = 0.25

Readings = dict[str, dict[str, float]]  # each cell's value under each decimal mark that it allows


class _DecimalMark(NamedTuple):
    """How a file's cells with two readings, such as 12,345, are to be read."""

    mark: str
    is_certain: bool  # whether other cells, such as 0,5, allow this mark alone
    doubtful_columns: set[int]  # those in which the mark may well stand between thousands


def read_points(table: Table, rows: list[Line], is_front: bool = False) -> Floats:
    """Read these rows of a table as an array with one point a row."""
    if not rows:
        return np.empty((0, table.n_obj))
    cells = set(chain.from_iterable(row.cells for row in rows))
    values = {cell: readings(cell) for cell in cells}
    decimal = _find_decimal_mark(rows, values, table.delimiter)
    F = np.array([_read_point(row, table.n_obj, values, decimal) for row in rows])
    above_points = takewhile(lambda line: line.kind is not Kind.POINT, table.lines)
    if not any(line.kind is Kind.HEADER for line in above_points):
        _refuse_column_numbers(rows[0], F, is_front)
    refuse_count_line(rows[0], F)
    return F


def _find_decimal_mark(rows: list[Line], values: Readings, delimiter: str) -> _DecimalMark:
    """Find the decimal mark from the cells that allow only one, or else from the delimiter."""
    shown: set[str] = set()
    for by_mark in values.values():
        if len(by_mark) == 1:
            shown.update(by_mark)
    if len(shown) == 1:
        return _DecimalMark(shown.pop(), is_certain=True, doubtful_columns=set())

    # A spreadsheet, which separates by semicolons or tabs, may write 950 and 1.200 in one column.
    doubtful = _columns_with_whole_numbers(rows) if delimiter in ";\t" else set()
    has_a_point = any("." in cell for cell in values)
    # Semicolons are the delimiter where the comma is the decimal mark.
    has_decimal_commas = delimiter == ";" and (doubtful or not has_a_point)
    mark = "," if has_decimal_commas else "."
    return _DecimalMark(mark, is_certain=False, doubtful_columns=doubtful)


def _columns_with_whole_numbers(rows: list[Line]) -> set[int]:
    """Find the columns in which some cell is only digits."""
    columns: set[int] = set()
    for row in rows:
        columns.update(m for m, cell in enumerate(row.cells) if cell.strip("-").isdigit())
    return columns


def _read_point(row: Line, n_obj: int, values: Readings, decimal: _DecimalMark) -> list[float]:
    """Read one row, which must have a number for each objective."""
    if len(row.cells) == n_obj + 1 and all(map(stands_for_a_number, row.cells[1:])):
        fault = f"expected {n_obj} objectives, found {n_obj + 1} columns"
        remedy = (
            "If the first holds row names, save with row.names=FALSE (R) or index=False (pandas)"
        )
        raise ValueError(f"{row.where}: {fault}. {remedy}")
    point = [_read_cell(row, m, values, decimal) for m in range(len(row.cells))]
    if len(point) != n_obj:
        raise ValueError(f"{row.where}: expected {n_obj} objectives, found {len(point)} numbers")
    return point


def _read_cell(row: Line, column: int, values: Readings, decimal: _DecimalMark) -> float:
    """Read one cell. If it has two readings and the file does not decide between them, refuse."""
    cell = row.cells[column]
    if is_nan_or_inf(cell):
        return float(cell)
    possible = sorted(set(filter(math.isfinite, values[cell].values())), reverse=True)
    if not possible:
        remedy = "A remark needs a line of its own, which starts with #"
        raise ValueError(f"{row.where}: {cell!r} is not a number. {remedy}")
    if len(possible) == 1:
        return possible[0]
    is_a_plain_decimal = decimal.mark in cell and column not in decimal.doubtful_columns
    if decimal.is_certain or is_a_plain_decimal:
        return values[cell][decimal.mark]
    fault = f"{cell!r} is ambiguous: it may be {possible[0]:g} or {possible[1]:g}"
    remedy = "Save the numbers with a decimal point and no other mark, and 950 as 950.0"
    raise ValueError(f"{row.where}: {fault}. {remedy}")


def _refuse_column_numbers(first: Line, F: Floats, is_front: bool) -> None:
    """Refuse a first row such as 0,1 or 1,2,3 that may be a header, as pandas writes one."""
    n_obj = F.shape[1]
    if first.cells == [str(m) for m in range(n_obj)]:
        # Many reference fronts begin at 0,1. In a run it would be a perfect point, and raise HV.
        is_a_point = is_front and _first_fits_among_the_rest(F)
    elif first.cells == [str(m + 1) for m in range(n_obj)]:
        is_a_point = _are_whole_numbers(F) or _first_fits_among_the_rest(F)
    else:
        return
    if not is_a_point:
        raise _point_or_not(first, "the columns' numbers")


def refuse_count_line(first: Line, F: Floats) -> None:
    """Refuse a first row that may be the size of the rest, as "3 2" is above three points."""
    points_below = len(F) - 1
    if points_below < 2:  # "0 2" and "1 2" are common points, and hardly a set's size
        return
    size = [str(points_below), str(F.shape[1])]
    if sorted(first.cells) != sorted(size):  # some tools give the columns first
        return
    is_a_point = _are_whole_numbers(F) and _first_fits_among_the_rest(F)
    if not is_a_point:
        raise _point_or_not(first, "a count of the rows and columns")


def _point_or_not(row: Line, other_meaning: str) -> ValueError:
    """Word the error for a row of whole numbers that may have another meaning."""
    cell = row.cells[0]
    remedy = f"If it is a point, write its {cell} as {cell}.0; if it is not, delete it"
    return ValueError(f"{row.where} may be a point, or {other_meaning}. {remedy}")


def _are_whole_numbers(F: Floats) -> bool:
    """Tell whether all the finite objectives are whole numbers."""
    return bool((F[np.isfinite(F)] % 1 == 0).all())


def _first_fits_among_the_rest(F: Floats) -> bool:
    """Tell whether the first point lies near the rest, and beats none in every objective."""
    F = F[np.isfinite(F).all(axis=1)]
    first, rest = F[0], F[1:]
    if len(rest) == 0 or (first < rest).all(axis=1).any():
        return False
    ranges = np.ptp(F, axis=0)
    ranges[ranges == 0] = 1  # a constant objective adds no distance
    distances = np.linalg.norm((rest - first) / ranges, axis=1)
    spacing = 1 / math.sqrt(len(rest))  # of so many points on a surface: few points lie far apart
    return bool(distances.min() <= max(_NEAR, spacing) * distances.max())


def ends_inside_a_point(table: Table) -> bool:
    """Tell whether the last line has no ending, and lacks cells or decimals that others have."""
    rows = table.rows
    if table.lines[-1].kind is not Kind.POINT or len(rows) < 2:
        return False
    if len(rows[-1].cells) < table.n_obj:
        return len(rows[0].cells) == table.n_obj
    *earlier, last = chain.from_iterable(row.cells for row in rows)
    if is_nan_or_inf(last):
        return False
    return _lacks_decimals(last, [cell for cell in earlier if not is_nan_or_inf(cell)])


def _lacks_decimals(last: str, earlier: list[str]) -> bool:
    """Tell whether the last cell stops sooner than the format of the earlier ones allows."""
    if last.endswith(".") and not any(cell.endswith(".") for cell in earlier):
        return True
    counts = set(map(_count_decimals, earlier))
    if len(earlier) < _CELLS_THAT_SHOW_A_FORMAT or len(counts) > 1:
        return False
    decimals = counts.pop()
    after_the_point = last.partition(".")[2]
    return decimals >= _DECIMALS_THAT_SHOW_A_FORMAT and len(after_the_point) < decimals


def _count_decimals(cell: str) -> int:
    """Count the digits between a cell's decimal point and its exponent."""
    mantissa = re.split("[eEdD]", cell)[0]
    return len(mantissa.partition(".")[2])
