"""Read objective vectors that another tool saved as text.

A line is skipped only if it cannot be data. Any other line is a point, or else an error that names
it. A file that could be read in two ways is refused. Reading takes four steps:

1. `text` splits the file into lines, and finds what separates its columns.
2. `lines` tells the points from the other lines, with the help of `headers` and `titles`.
3. `points` turns the points' cells into an array, with the help of `numerals`.
4. `sets` divides the points among the runs, if the file holds several.
"""

from pathlib import Path

import numpy as np

from msdr._kernels.compiled import Floats
from msdr.checks import MAX_POINTS
from msdr.reading.headers import Names, check_order
from msdr.reading.lines import count_blocks, read_table
from msdr.reading.points import ends_inside_a_point, read_points
from msdr.reading.sets import divide_into_sets
from msdr.reading.text import MAX_BYTES, MAX_LINES

__all__ = ["MAX_BYTES", "MAX_LINES", "check_order", "read_front", "read_objectives", "read_sets"]

_CUT_SHORT = "{} stops in the middle of a number. If not, end its last line"


def read_objectives(path: Path, n_obj: int, most: int = MAX_POINTS, names: Names = None) -> Floats:
    """Read one run's points, from a file with one point a line and one objective a column.

    Commas, semicolons, tabs, bars or spaces may separate the columns. Separate blocks of more than
    `most` points in all are refused, as those are several runs. A header must have the objectives'
    `names` in order. A point that has failed keeps its NaN or ±inf.
    """
    table = read_table(path, n_obj, names, several_sets=False)
    if ends_inside_a_point(table):
        raise ValueError(_CUT_SHORT.format(path))
    F = read_points(table, table.rows)
    blocks = count_blocks(table.lines)
    if blocks > 1 and len(F) > most:
        fault = f"holds {blocks} separate blocks, with {len(F)} points for a population of {most}"
        remedy = "If each block is a run, say `sets: true`; if all are one, join them"
        raise ValueError(f"{path} {fault}. {remedy}")
    return F


def read_front(path: Path, n_obj: int, names: Names = None) -> Floats:
    """Read a reference front. A point that has failed is no part of a front, and is left out."""
    table = read_table(path, n_obj, names, several_sets=False)
    if ends_inside_a_point(table):
        raise ValueError(_CUT_SHORT.format(path))
    F = read_points(table, table.rows, is_front=True)
    return F[np.isfinite(F).all(axis=1)]


def read_sets(path: Path, n_obj: int, names: Names = None) -> list[Floats | None]:
    """Read several runs' points from one file, in which an empty line or a comment ends a set.

    If the last set was cut short, as when its run was stopped, None stands in its place.
    """
    table = read_table(path, n_obj, names, several_sets=True)
    whole_rows = table.rows[:-1] if ends_inside_a_point(table) else table.rows
    return divide_into_sets(table, read_points(table, whole_rows))
