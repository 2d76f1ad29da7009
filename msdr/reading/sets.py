"""Divide the points of one file among its runs.

A set's place in the file gives its seed. So a run that found no point must keep its place, and a
file is refused if it is in doubt where a set ends.
"""

import re
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from msdr._kernels.compiled import Floats
from msdr.reading.lines import HOW_TO_WRITE_NO_POINT, Kind, Line, Table, count_kind
from msdr.reading.points import refuse_count_line

_SEPARATORS = (Kind.BLANK, Kind.MARK, Kind.COMMENT)
# A line that gives a run's number, such as "Run 7" or "# seed = 7, 250 generations".
_LABEL = re.compile(r"(?P<words>.*\b(run|seed|set)\W*)(?P<number>\d+)", re.IGNORECASE)


class _Set(NamedTuple):
    """The lines of one run."""

    lines: list[Line]  # its header, descriptions and points
    gap: list[Line]  # the lines between it and the next set, or the end of the file

    @property
    def size(self) -> int:
        """The number of its points."""
        return count_kind(self.lines, Kind.POINT)


def divide_into_sets(table: Table, F: Floats) -> list[Floats | None]:
    """Divide `F` as the table's lines do. A last set that was cut short becomes None.

    `F` holds the table's points, but for a last one that was cut short.
    """
    sets = _find_sets(table.lines)
    _refuse_mixed_endings(sets)
    marks = _count_closing_marks(sets, table.lines)
    is_cut = len(F) < len(table.rows) or _last_is_unfinished(sets, marks)
    n_whole = len(sets) - 1 if is_cut else len(sets)
    one_mark_ends_a_set = _one_mark_ends_a_set(table.lines, marks[:n_whole])

    found: list[Floats | None] = []
    start = 0
    for one in sets[:n_whole]:
        points = F[start : start + one.size]
        start += one.size
        _refuse_count_line_of_set(one, points)
        found.append(points)
        if one_mark_ends_a_set and one is not sets[-1]:
            found += [F[:0]] * _count_empty_runs(one.gap)
    if is_cut:
        found.append(None)
    _refuse_missing_sets(table, len(found))
    return found


def _find_sets(lines: list[Line]) -> list[_Set]:
    """Group the lines into sets, each with the gap that follows it."""
    headers_stand_apart = _first_header_stands_apart(lines)
    sets = []
    start = _skip(lines, 0, *_SEPARATORS, Kind.TITLE)
    while start < len(lines):
        end = _end_of_set(lines, start, headers_stand_apart)
        next_start = _skip(lines, end, *_SEPARATORS, Kind.TITLE)
        sets.append(_Set(lines[start:end], gap=lines[end:next_start]))
        start = next_start
    return sets


def _first_header_stands_apart(lines: list[Line]) -> bool:
    """Tell whether the file begins with a header, then empty lines or comments, then points.

    In such a file, a header with points further down is no run of its own.
    """
    first = _skip(lines, 0, *_SEPARATORS, Kind.TITLE)
    if _kind_at(lines, first) is not Kind.HEADER:
        return False
    below = _skip(lines, first + 1, *_SEPARATORS)
    return below > first + 1 and _kind_at(lines, below) is Kind.POINT


def _end_of_set(lines: list[Line], start: int, headers_stand_apart: bool) -> int:
    """Find the index after the last line of the set that begins at `start`."""
    has_header = lines[start].kind is Kind.HEADER
    below_header = start + 1 if has_header else start

    # The usual set has its points below any header, titles and descriptions.
    place = below_header
    if headers_stand_apart:
        place = _skip(lines, place, *_SEPARATORS)
    place = _skip(lines, place, Kind.TITLE, Kind.DESCRIPTION)
    if _kind_at(lines, place) is Kind.POINT:
        return _skip(lines, place, Kind.POINT, Kind.DESCRIPTION)

    # A description opens a set that may have no point. Before its points, only a # can end it.
    if _kind_at(lines, below_header) is Kind.DESCRIPTION:
        place = _skip(lines, below_header, Kind.DESCRIPTION, Kind.BLANK, Kind.TITLE, Kind.HEADER)
        return _skip(lines, place, Kind.POINT, Kind.DESCRIPTION)

    # A header alone is a run that found no point.
    return below_header


def _refuse_mixed_endings(sets: list[_Set]) -> None:
    """Refuse a file in which a # parts some sets and not others, as a stray line may split one."""
    if not any(count_kind(one.gap, Kind.MARK) for one in sets[:-1]):
        return
    for one, following in pairwise(sets):
        may_go_on = following.lines[0].kind is Kind.POINT  # a header would show that a set begins
        if may_go_on and not count_kind(one.gap, Kind.MARK):
            fault = "may end a set or stand inside one, since other sets end with a # alone"
            remedy = (
                "End every set in the same way, and delete empty lines and comments inside sets"
            )
            raise ValueError(f"{one.gap[0].where} {fault}. {remedy}")


def _refuse_count_line_of_set(one: _Set, points: Floats) -> None:
    """Refuse a set whose first row may be its size."""
    rows = [line for line in one.lines if line.kind is Kind.POINT]
    if rows:
        refuse_count_line(rows[0], points)


def _count_closing_marks(sets: list[_Set], lines: list[Line]) -> list[int]:
    """Count the lines of a # alone that follow each set.

    Beside a comment they only frame it, and count as none. MOEA Framework's files, which have
    descriptions, are the exception: there a # always closes a set.
    """
    has_descriptions = count_kind(lines, Kind.DESCRIPTION) > 0
    marks = []
    for one in sets:
        only_frame_a_comment = count_kind(one.gap, Kind.COMMENT) and not has_descriptions
        marks.append(0 if only_frame_a_comment else count_kind(one.gap, Kind.MARK))
    return marks


def _last_is_unfinished(sets: list[_Set], marks: list[int]) -> bool:
    """Tell whether the last set alone lacks its #, and there is a further sign that it was cut."""
    if len(sets) < 2 or marks[-1] or not all(marks[:-1]):
        return False
    *earlier, last = sets
    if count_kind(last.lines, Kind.DESCRIPTION):  # MOEA Framework closes every set that it finishes
        return True
    return last.size < max(one.size for one in earlier)  # other tools write a # only between sets


def _one_mark_ends_a_set(lines: list[Line], marks: list[int]) -> bool:
    """Tell whether the file's habit is one # after each set, and none above it."""
    first = _skip(lines, 0, Kind.BLANK)
    has_marks_above = _kind_at(lines, first) is Kind.MARK
    return not has_marks_above and min(marks, default=0) == 1


def _count_empty_runs(gap: list[Line]) -> int:
    """Count the runs without a point in a gap. After the first #, each further one ends a run."""
    if count_kind(gap, Kind.COMMENT):
        return 0
    return count_kind(gap, Kind.MARK) - 1


def _refuse_missing_sets(table: Table, n_sets: int) -> None:
    """Refuse a file that has more labels, such as "Run 1" and "Run 2", than it has sets."""
    matches = filter(None, (_LABEL.match(line.text) for line in table.lines))
    labels = {(match["words"], match["number"]) for match in matches}
    labels_by_wording = Counter(re.sub(r"\d+", "", words) for words, _ in labels)
    n_named = max(labels_by_wording.values(), default=0)
    if n_named > n_sets:
        fault = f"names {n_named} runs, and has {n_sets} sets"
        raise ValueError(f"{table.path} {fault}. {HOW_TO_WRITE_NO_POINT.format('f1,f2,…')}")


def _skip(lines: list[Line], start: int, *kinds: Kind) -> int:
    """Find the first index from `start` on whose line is of none of these kinds."""
    place = start
    while _kind_at(lines, place) in kinds:
        place += 1
    return place


def _kind_at(lines: list[Line], place: int) -> Kind | None:
    """Give the kind of the line at an index, or None past the end of the file."""
    return lines[place].kind if place < len(lines) else None
