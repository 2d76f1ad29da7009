"""Read objective vectors that another tool saved as text.

A line is skipped only if it cannot be data. Any other line is a point, or else an error that names
it. Each line gets one letter for its kind, and a file's sets are a pattern in those letters:

    p a point     h a header, such as f1,f2     t a title     b a blank line
    m a bare #    c a comment after a #         d a description after //, as in MOEA Framework
"""

import csv
import json
import re
import unicodedata
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

import numpy as np

from msdr._kernels.compiled import Floats
from msdr.checks import MAX_POINTS

MAX_BYTES = 50 * 10**6
MAX_LINES = 1_000_000  # in a file of several sets
_PLAIN = re.compile(r"[-+]?((\d+([.,]\d*)?|[.,]\d+)(e[-+]?\d+)?|inf(inity)?|nan)", re.IGNORECASE)
_GROUPED = {  # a number with separators between its thousands, by its decimal mark
    ".": re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?"),
    ",": re.compile(r"[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?"),
}
_SPACED = re.compile(r"[-+]?[1-9]\d{0,2}([\s'’]\d{3})+([.,]\d*)?")  # 2 400,5
_MISSING = re.compile(r"(?i)#N/?[AVD]|#[^\s#]+[!?]|#{3,}|n/?a|none|null|err(or)?|missing")
_DATE = re.compile(r"\d{1,4}([-./])\d\d?\1\d{1,4}|\d\d?:\d\d(:\d\d(\.\d+)?)?")
Names = list[str] | None  # of the objectives


class _File(NamedTuple):
    path: Path
    kinds: str  # a letter for each line
    rows: dict[int, list[str]]  # each point's cells, by its place in `kinds`
    delimiter: str
    cut: bool  # whether it stops in the middle of its last point


def read_objectives(path: Path, n_obj: int, most: int = MAX_POINTS, names: Names = None) -> Floats:
    """One run's points: one a line, with one objective a column.

    Commas, semicolons, tabs, bars or spaces may separate the columns. Separate blocks of more than
    `most` points in all are refused, as those are several runs. A header must have the objectives'
    `names` in order.
    """
    file = _read(path, n_obj, names, several=False)
    _refuse_counting(file, n_obj)
    F, blocks = _whole(file, n_obj), len(re.findall("p[pd]*", file.kinds))
    if blocks > 1 and len(F) > most:
        fault = f"holds {blocks} separate blocks, with {len(F)} points for a population of {most}"
        remedy = "If each block is a run, say `sets: true`; if all are one, join them"
        raise ValueError(f"{path} {fault}. {remedy}")
    return F


def read_front(path: Path, n_obj: int, names: Names = None) -> Floats:
    """A reference front. Many begin at 0,1, so that is a point if it fits among the others."""
    file = _read(path, n_obj, names, several=False)
    F = _whole(file, n_obj)
    gaps = np.linalg.norm(F[1:] - F[:1], axis=1)
    near = len(gaps) and gaps.min() <= max(0.2, 1.2 / len(gaps)) * gaps.max()
    if not near or (F[:1] < F[1:]).all(axis=1).any():
        _refuse_counting(file, n_obj)
    return F


def read_sets(path: Path, n_obj: int, names: Names = None) -> list[Floats | None]:
    """Several runs' points. An empty line or a # ends a set. A last set cut short is None."""
    file = _read(path, n_obj, names, several=True)
    _refuse_counting(file, n_obj)
    kinds = file.kinds
    parted = re.match("[^hpd]*h[bmc]+p", kinds)  # so a header alone is no run if points follow it
    head = "h[bmc]*" if parted else "h"
    runs = list(re.finditer(f"(?:{head})?[dt]*p[pd]*|h?d[dbth]*(?:p[pd]*)?|h", kinds))
    ends = [run.start() for run in runs[1:]] + [len(kinds)]
    gaps = [kinds[run.end() : end] for run, end in zip(runs, ends, strict=False)]
    marks = [0 if "c" in gap and "d" not in kinds else gap.count("m") for gap in gaps]
    sizes = [run[0].count("p") for run in runs]
    cut = file.cut
    if len(runs) > 1 and all(marks[:-1]) and not marks[-1]:  # it alone lacks its #
        cut |= "d" in runs[-1][0] or sizes[-1] < max(sizes[:-1])
    if cut:
        rows = {place: row for place, row in file.rows.items() if place < runs[-1].start()}
        file, sizes, marks = file._replace(rows=rows), sizes[:-1], marks[:-1]

    framed = kinds.lstrip("b").startswith("m")  # with a # above each set too
    one_mark_each = not framed and min(marks, default=0) == 1
    found: list[Floats | None] = []
    for place, F in enumerate(np.split(_points(file, n_obj), np.cumsum(sizes, dtype=int))[:-1]):
        found.append(F)
        if one_mark_each and place < len(runs) - 1 and "c" not in gaps[place]:
            found += [F[:0]] * (marks[place] - 1)  # a further # ends a run with no point
    return [*found, None] if cut else found


def _read(path: Path, n_obj: int, names: Names, several: bool) -> _File:
    lines = _lines(path, MAX_LINES if several else 2 * MAX_POINTS)
    delimiter = _delimiter(lines, n_obj)
    kinds, rows, size, headed = [], {}, 0, False
    for place, line in enumerate(lines):
        text, where = line.strip(' \t,;|"\x1a\xa0'), f"{path}, line {place + 1}"
        cells = _cells(line, delimiter) if text else []
        failed = len(cells) > 1 and _MISSING.fullmatch(cells[0])  # a spreadsheet's #N/A
        numbered = delimiter != " " and len(cells) == n_obj and _is_number(cells[0])
        if text.startswith("//"):
            kind = "d"
        elif not text or (text.startswith("#") and not failed):
            kind, size = {"": "b", "#": "m"}.get(text, "c"), 0 if several else size
            if not size:
                headed |= _is_header(_cells(text.lstrip("#"), delimiter), n_obj, names, where)
        elif not size and _is_header(cells, n_obj, names, where):
            kind, headed = "h", True
        elif not size and not (numbered or _could_be_data(cells, n_obj)):
            kind = "t"
        else:
            kind, rows[place], size = "p", cells, size + 1
        if size > MAX_POINTS:
            raise ValueError(f"{where}: a set may have at most {MAX_POINTS:,} points")
        kinds.append(kind)
    letters = "".join(kinds)
    if not rows and (unread := re.search("[hc].*?t", letters)) and headed:
        raise ValueError(f"{path}, line {unread.end()}: {lines[unread.end() - 1]!r} is no point")
    if not rows and not headed and not (several and "d" in letters):
        example = ",".join(f"f{m + 1}" for m in range(n_obj))
        remedy = f"For a run that found no feasible point, write the header {example} alone"
        raise ValueError(f"{path} has no line of {n_obj} numbers. {remedy}")
    cut = letters.endswith("p") and _is_cut(list(rows.values()), n_obj)
    return _File(path, letters, rows, delimiter, cut)


def _lines(path: Path, most: int) -> list[str]:
    if not path.is_file():
        raise ValueError(f"there is no file {path}")
    if path.stat().st_size > MAX_BYTES:
        raise ValueError(f"{path} is over {MAX_BYTES // 10**6} MB: save only the final objectives")
    data = path.read_bytes()
    text = data.decode(json.detect_encoding(data), "replace")
    if "\0" in text:
        raise ValueError(f"{path} is not a text file; save it as CSV")
    lines = re.split(r"\r*\n|\r", text.replace("−", "-"), maxsplit=most + 1)
    if len(lines) > most + 1:
        raise ValueError(f"{path} has over {most:,} lines: save only the final objectives")
    if max(map(len, lines)) > 10_000:
        raise ValueError(f"{path} has a line of over 10,000 characters: write one point a line")
    return lines


def _cells(line: str, delimiter: str) -> list[str]:
    """The cells that are not empty, without any spaces between a number's thousands."""
    line = line.replace("\t", " ") if delimiter == " " else line
    cells = map(str.strip, next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)))
    return [re.sub(r"[\s'’]", "", c) if _SPACED.fullmatch(c) else c for c in cells if c]


def _is_number(cell: str) -> bool:
    return any(pattern.fullmatch(cell) for pattern in (_PLAIN, *_GROUPED.values()))


def _delimiter(lines: list[str], n_obj: int) -> str:
    """The one that gives the most whole points; then the most numbers, or names of objectives."""
    sample = [line for line in lines if line.strip()[:1] not in ("", "#", "/")][:200]

    def fit(delimiter: str) -> tuple[int, int, int]:
        rows = [_cells(line, delimiter) for line in sample]
        counts = [sum(map(_is_number, row)) for row in rows]
        whole = sum(n == len(row) == n_obj for n, row in zip(counts, rows, strict=True))
        return whole, sum(counts), sum(len(row) == n_obj for row in rows)

    return max(";\t |,", key=fit)


def _could_be_data(cells: list[str], n_obj: int) -> bool:
    """Whether a line above the points could be one that is damaged or adorned, or their factor.

    >>> [_could_be_data(line.split(), 2) for line in ("Run 1 seed 2", "5kg 6min", "1.0e+03 *")]
    [False, True, True]
    """
    if any(_MISSING.fullmatch(one) or "10^" in one for one in cells) or all(map(_is_number, cells)):
        return True
    figures = [cell for cell in cells if re.search(r"(?<![\w.])\.?\d", _DATE.sub("", cell))]
    without_exponents = re.sub(r"(?i)(?<=[\d.])[ed](?=[-+]?\d)", "", " ".join(cells))
    letters = re.findall(r"[^\W\d_]+", without_exponents)
    only_counts = not any(re.search(r"\d[.,]\d|\de", _DATE.sub("", cell)) for cell in figures)
    if not figures or not letters:
        return bool(figures)
    if len(figures) >= n_obj:
        return not (only_counts and cells[0][0].isalpha()) or all(map(_is_number, cells[1:]))
    worded = "=" in cells or (only_counts and max(map(len, letters)) > 2)
    return len(cells) == n_obj and any(map(_is_number, cells)) and not worded


def _is_header(cells: list[str], n_obj: int, names: Names, where: str) -> bool:
    """Whether this is a header such as f1, f2, f3, or one of the objectives' own names."""
    if len(cells) == n_obj and "\ufffd" in "".join(cells) and not "".join(names or []).isascii():
        raise ValueError(f"{where} may name the objectives, but cannot be read: save it as UTF-8")
    if len(cells) == n_obj and check_order(cells, names, where) == n_obj:
        return not any(map(_is_number, cells))
    found = [re.fullmatch(r"([^\W\d][^\d.=]*)(\d{1,2})[)\]]?", cell) for cell in cells]
    order, stems = [int(one[2]) for one in found if one], {one[1] for one in found if one}
    if len(order) == n_obj and order != sorted(order) and len(stems) == 1:
        raise ValueError(f"{where}: the objectives must stand in order, not as {cells}")
    return len(order) == len(cells) == n_obj


def check_order(columns: Iterable[object], names: Names, where: str) -> int:
    """How many columns are headed by their objective's name. One with another's is an error.

    >>> check_order(["values_waste", "Delai (s)"], ["waste", "délai"], "a file")
    2
    """

    def words(text: object) -> str:
        plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", str(text).casefold()))
        return " " + " ".join(re.findall(r"[^\W_]+", plain)) + " "

    columns, count = list(columns), 0
    for own, column in zip(names or [], columns, strict=False):
        within = [name for name in names or [] if words(name) in words(column)]
        if within and len(words(own)) * (own in within) < max(len(words(one)) for one in within):
            raise ValueError(f"{where}: the objectives must stand as {names}, not as {columns}")
        count += bool(within)
    return count


def _refuse_counting(file: _File, n_obj: int) -> None:
    place = file.kinds.find("p")
    if file.rows.get(place) == list(map(str, range(n_obj))) and "h" not in file.kinds[:place]:
        doubt = "may be a point, or the columns' numbers as pandas writes them"
        remedy = "If it is a point, write its 0 as 0.0; if it is a header, delete it"
        raise ValueError(f"{file.path}, line {place + 1} {doubt}. {remedy}")


def _is_cut(rows: list[list[str]], n_obj: int) -> bool:
    """Whether a last line that has no ending lacks cells, or decimals that all others have."""
    *others, last = (cell for row in rows for cell in row)
    decimals = {len(re.split("[eE]", cell)[0].partition(".")[2]) for cell in others}
    fixed = len(others) >= 5 and len(decimals) == 1 and min(decimals) >= 4
    short = fixed and len(last.partition(".")[2]) < min(decimals)
    at_the_point = last.endswith(".") and not any(cell.endswith(".") for cell in others)
    return len(rows) > 1 and (len(rows[-1]) < n_obj == len(rows[0]) or short or at_the_point)


def _whole(file: _File, n_obj: int) -> Floats:
    F = _points(file, n_obj)
    if file.cut:
        raise ValueError(f"{file.path} stops in the middle of a number. If not, end its last line")
    return F


def _points(file: _File, n_obj: int) -> Floats:
    rows = {f"{file.path}, line {place + 1}": cells for place, cells in file.rows.items()}
    mark = _decimal_mark(rows, file.delimiter)
    points = [_point(where, cells, mark, n_obj) for where, cells in rows.items()]
    return np.array(points, float).reshape(-1, n_obj)


def _decimal_mark(rows: dict[str, list[str]], delimiter: str) -> str:
    """A cell such as 12,345 can be read in two ways. The file's other cells decide."""
    marks: set[str] = set()
    doubtful: dict[str, tuple[str, str]] = {}
    for where, cells in rows.items():
        for cell in cells:
            grouped = [mark for mark, pattern in _GROUPED.items() if pattern.fullmatch(cell)]
            if not _PLAIN.fullmatch(cell):
                marks.update(grouped)
            elif grouped:
                doubtful.setdefault("," if "," in cell else ".", (where, cell))
            else:
                marks.update(set(cell) & {".", ","})
    if len(marks) == 1:
        return marks.pop()
    if "," in doubtful and (marks or "." in doubtful or delimiter != ";"):
        where, cell = doubtful[","]
        either = f"it may be {cell.replace(',', '')} or {cell.replace(',', '.')}"
        remedy = "Save the numbers with a decimal point and no other mark"
        raise ValueError(f"{where}: {cell!r} is ambiguous: {either}. {remedy}")
    return "," if "," in doubtful else "."


def _point(where: str, cells: list[str], mark: str, n_obj: int) -> list[float]:
    point = []
    for cell in cells:
        if _GROUPED[mark].fullmatch(cell):
            cell = cell.replace("," if mark == "." else ".", "")
        if not _PLAIN.fullmatch(cell):
            raise ValueError(f"{where}: {cell!r} is not a number. A remark starts with #")
        point.append(float(cell.replace(",", ".")))
    if len(point) != n_obj:
        raise ValueError(f"{where}: expected {n_obj} objectives, found {len(point)} numbers")
    if not all(abs(value) < np.inf for value in point):
        raise ValueError(f"{where}: objectives must be finite, not {', '.join(cells)}")
    return point
