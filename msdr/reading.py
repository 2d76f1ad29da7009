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
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from msdr._kernels.compiled import Floats
from msdr.checks import MAX_POINTS

MAX_BYTES = 50 * 10**6
MAX_LINES = 1_000_000  # in a file of several sets
# A number, given its decimal mark and the other one, which may stand between its thousands.
_NUMBER = r"(?i)[-+]?((\d+|[1-9]\d?\d?([{1}\s'’]\d\d\d)+)([{0}]\d+|\.)?|[{0}]\d+)(e[-+]?\d+)?"
_NUMBERS = {marks[0]: re.compile(_NUMBER.format(*marks)) for marks in (".,", ",.")}
# What may stand in a number's place: an error, a word, or the date that a spreadsheet made of it.
_MONTH = "(jan|feb|mar|apr|ma[iy]|ju[nl]|aug|sep|o[ck]t|nov|de[cz])"
_FAILED = r"#N/?[AVD]|#[^\s#]+[!?]|#{3,}|n/?a|none|null|err(or)?|missing|[-+]?(inf(inity)?|nan)"
_MISSING = re.compile(rf"(?i){_FAILED}|{_MONTH}[- ]\d\d|\d\d?[-. ]+{_MONTH}")
_FACTOR = re.compile(r"(?i)\W*(x|.*scale( factor)?( is)?)?\W*1(0+|0[\^²³]\S*|[.0]*e\S+)")
_DATE = r"\d{1,4}([-./])\d\d?\1\d{1,4}|\d\d?:\d\d(:\d\d(\.\d+)?)?"
_OF_A_TITLE = re.compile(rf"{_DATE}|[=:]\s*[-+]?\d[-+\d.eE]*")  # a date, a time or a setting
_NO_POINT = "For a run that found no feasible point, write the header {} alone"
Names = list[str] | None  # of the objectives
Rows = dict[str, list[str]]  # each point's cells, by the words that say where it stands


def read_objectives(path: Path, n_obj: int, most: int = MAX_POINTS, names: Names = None) -> Floats:
    """One run's points: one a line, with one objective a column.

    Commas, semicolons, tabs, bars or spaces may separate the columns. Separate blocks of more than
    `most` points in all are refused, as those are several runs. A header must have the objectives'
    `names` in order.
    """
    _, kinds, F = _read(path, n_obj, names, "run")
    if (blocks := len(re.findall("p[pd]*", kinds))) > 1 and len(F) > most:
        fault = f"holds {blocks} separate blocks, with {len(F)} points for a population of {most}"
        remedy = "If each block is a run, say `sets: true`; if all are one, join them"
        raise ValueError(f"{path} {fault}. {remedy}")
    return F


def read_front(path: Path, n_obj: int, names: Names = None) -> Floats:
    """A reference front. Many begin at 0,1, so that is a point if it fits among the others."""
    return _read(path, n_obj, names, "front")[2]


def read_sets(path: Path, n_obj: int, names: Names = None) -> list[Floats | None]:
    """Several runs' points. An empty line or a # ends a set. A last set cut short is None."""
    lines, kinds, F = _read(path, n_obj, names, "sets")
    parted = re.match("[^hpd]*h[bmc]+p", kinds)  # so a header alone is no run if points follow it
    head = "h[bmc]*" if parted else "h"
    runs = list(re.finditer(f"(?:{head})?[dt]*p[pd]*|h?d[dbth]*(?:p[pd]*)?|h", kinds))
    ends = [run.start() for run in runs[1:]] + [len(kinds)]
    gaps = [kinds[run.end() : end] for run, end in zip(runs, ends, strict=False)]
    marks = [0 if "c" in gap and "d" not in kinds else gap.count("m") for gap in gaps]
    sizes = [run[0].count("p") for run in runs]
    cut = len(F) < sum(sizes)
    if len(runs) > 1 and all(marks[:-1]) and not marks[-1]:  # it alone lacks its #
        cut |= "d" in runs[-1][0] or sizes[-1] < max(sizes[:-1])
    if cut:
        sizes, marks = sizes[:-1], marks[:-1]

    framed = kinds.lstrip("b").startswith("m")  # with a # above each set too
    one_mark_each = not framed and min(marks, default=0) == 1
    found: list[Floats | None] = []
    for place, points in enumerate(np.split(F, np.cumsum(sizes, dtype=int))[:-1]):
        found.append(points)
        if one_mark_each and place < len(runs) - 1 and "c" not in gaps[place]:
            found += [F[:0]] * (marks[place] - 1)  # a further # ends a run with no point
    labels = set(re.findall(r"(?im)^(.*\b(?:run|seed|set)[^\w\n]*)(\d+)", "\n".join(lines)))
    named = max(Counter(re.sub(r"\d+", "", words) for words, _ in labels).values(), default=0)
    if named > len(found) + cut:
        fault = f"names {named} runs, and has {len(found)} sets"
        raise ValueError(f"{path} {fault}. {_NO_POINT.format('f1,f2,…')}")
    return [*found, None] if cut else found


def _read(path: Path, n_obj: int, names: Names, holds: str) -> tuple[list[str], str, Floats]:
    """The lines, their letters and the points of a file that `holds` a "run", a "front" or "sets".
    Only sets may stop in the middle of their last point, which is then left out."""
    several = holds == "sets"
    lines = _lines(path, MAX_LINES if several else 2 * MAX_POINTS)
    delimiter = _delimiter(lines, n_obj)
    letters, rows, size, headed = [], Rows(), 0, False
    for number, line in enumerate(lines, start=1):
        text, where = line.strip(' \t,;|"\x1a\xa0'), f"{path}, line {number}"
        cells = _cells(line, delimiter) if text else []
        failed = len(cells) > 1 and _MISSING.fullmatch(cells[0])  # a spreadsheet's #N/A
        if names and not size:  # a line of just the names gives their order, in whatever form
            listed = re.split(r"\s*[,;|\t]\s*| (?!.*[,;|\t])", text.split(":")[-1].strip("#/% "))
            if sorted(map(str.casefold, listed)) == sorted(map(str.casefold, names)):
                check_order(listed, names, where)
        if text.startswith("//"):
            kind = "d"
        elif not text or (text.startswith("#") and not failed):
            kind, size = {"": "b", "#": "m"}.get(text, "c"), 0 if several else size
            if not size:
                headed |= _is_header(_cells(text.lstrip("#"), delimiter), n_obj, names, where)
        elif not size and _is_header(cells, n_obj, names, where):
            kind, headed = "h", True
        elif not size and not _could_be_data(cells, n_obj, spaced=delimiter == " "):
            kind = "t"
        else:
            kind, rows[where], size = "p", cells, size + 1
        if size > MAX_POINTS:
            raise ValueError(f"{where}: a set may have at most {MAX_POINTS:,} points")
        letters.append(kind)
    kinds = "".join(letters)
    if not rows and (unread := re.search("[hc].*?t", kinds)) and headed:
        raise ValueError(f"{path}, line {unread.end()}: {lines[unread.end() - 1]!r} is no point")
    if not rows and not headed and not (several and "d" in kinds):
        example = ",".join(f"f{m + 1}" for m in range(n_obj))
        raise ValueError(f"{path} has no line of {n_obj} numbers. {_NO_POINT.format(example)}")
    if kinds.endswith("p") and _is_cut(list(rows.values()), n_obj):
        if not several:
            raise ValueError(f"{path} stops in the middle of a number. If not, end its last line")
        rows.popitem()
    F = _points(rows, delimiter, n_obj)
    if rows and "h" not in kinds.partition("p")[0]:
        _refuse_counting(rows, F, holds == "front")
    return lines, kinds, F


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
    """The cells that are not empty."""
    line = line.replace("\t", " ") if delimiter == " " else line
    cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    return list(filter(None, map(str.strip, cells)))


def _readings(cell: str) -> dict[str, float]:
    """A cell's value under each decimal mark with which it is a number.

    >>> _readings("2 400,5"), _readings("12,345"), _readings("f1")
    ({',': 2400.5}, {'.': 12345.0, ',': 12.345}, {})
    """
    marks = [mark for mark, number in _NUMBERS.items() if number.fullmatch(cell)]
    return {m: float(re.sub(rf"[^-+\deE{m}]", "", cell).replace(",", ".")) for m in marks}


def _delimiter(lines: list[str], n_obj: int) -> str:
    """The one that gives the most whole points; then the most numbers, or names of objectives."""
    sample = [line for line in lines if line.strip()[:1] not in ("", "#", "/")][:200]

    def fit(delimiter: str) -> tuple[int, int, int]:
        rows = [_cells(line, delimiter) for line in sample]
        counts = [sum(bool(_readings(cell)) for cell in row) for row in rows]
        whole = sum(n == len(row) == n_obj for n, row in zip(counts, rows, strict=True))
        return whole, sum(counts), sum(len(row) == n_obj for row in rows)

    return max(";\t |,", key=fit)


def _could_be_data(cells: list[str], n_obj: int, spaced: bool) -> bool:
    """Whether a line above the points could be one that is damaged or adorned, or their factor.
    Where only spaces separate the columns, any title has several cells.

    >>> [_could_be_data(line.split(), 2, True) for line in ("Run 1 seed 2", "5kg 6min", "1e+03 *")]
    [False, True, True]
    """
    numbers = [bool(_readings(cell) or _MISSING.fullmatch(cell)) for cell in cells]
    if all(numbers) or _FACTOR.fullmatch(" ".join(cells)):
        return True
    line = _OF_A_TITLE.sub("", "\t".join(cells))
    figures = [cell for cell in line.split("\t") if re.search(r"(?<![\w.])\.?\d", cell)]
    alike = len({re.sub(r"[-+\d.,\s]", "", cell) for cell in cells}) == 1  # as in EUR 24;EUR 31
    if len(cells) == n_obj and not spaced and (_readings(cells[0]) or (alike and figures)):
        return True
    letters = re.findall(r"[^\W\d_]+", re.sub(r"(?i)(?<=[\d.])[ed](?=[-+]?\d)", "", line))
    if not figures or not letters:
        return bool(figures)
    only_counts = not re.search(r"\d[.,]\d|\de", "\t".join(figures))
    worded = only_counts and (max(map(len, letters)) > 3 or line[0].isalpha())
    if len(figures) >= n_obj:
        return not worded or all(numbers[1:])
    return len(cells) == n_obj and any(numbers) and not worded


def _is_header(cells: list[str], n_obj: int, names: Names, where: str) -> bool:
    """Whether this is a header such as f1, f2 (kg), or one of the objectives' own names."""
    if len(cells) == n_obj and "\ufffd" in "".join(cells) and not "".join(names or []).isascii():
        raise ValueError(f"{where} may name the objectives, but cannot be read: save it as UTF-8")
    if len(cells) == n_obj and check_order(cells, names, where) == n_obj:
        return not any(map(_readings, cells))
    found = [re.fullmatch(r"([^\W\d][^\d.=]*)(\d\d?)[)\]]?([\s_(\[:]\D*)?", one) for one in cells]
    order, stems = [int(one[2]) for one in found if one], {one[1] for one in found if one}
    counts = len(order) == n_obj and min(order) < 10
    if counts and order != sorted(order) and len(stems) == 1:
        raise ValueError(f"{where}: the objectives must stand in order, not as {cells}")
    return counts and len(cells) == n_obj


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


def _refuse_counting(rows: Rows, F: Floats, front: bool) -> None:
    """A first line that counts the columns may be a header. In a run, one from 0 could be a perfect
    point. Any other is a point if it fits among the rest, or if they are whole numbers too."""
    (where, first), start = next(iter(rows.items())), F[0, 0]
    if start not in (0, 1) or first != [f"{start + m:.0f}" for m in range(len(first))]:
        return
    gaps = np.linalg.norm((F[1:] - F[0]) / np.ptp(F, axis=0).clip(min=1e-300), axis=1)
    near = len(gaps) and gaps.min() <= max(0.25, len(gaps) ** -0.5) * gaps.max()
    fits = near and not (F[0] < F[1:]).all(axis=1).any()
    is_point = (fits or (F % 1 == 0).all()) if start == 1 else (fits and front)
    if not is_point:
        remedy = f"If it is a point, write its {first[0]} as {start}; if it is a header, delete it"
        raise ValueError(f"{where} may be a point, or the columns' numbers. {remedy}")


def _is_cut(rows: list[list[str]], n_obj: int) -> bool:
    """Whether a last line that has no ending lacks cells, or decimals that all others have."""
    *others, last = (cell for row in rows for cell in row)
    decimals = {len(re.split("[eE]", cell)[0].partition(".")[2]) for cell in others}
    fixed = len(others) >= 5 and len(decimals) == 1 and min(decimals) >= 4
    short = fixed and len(last.partition(".")[2]) < min(decimals)
    at_the_point = last.endswith(".") and not any(cell.endswith(".") for cell in others)
    return len(rows) > 1 and (len(rows[-1]) < n_obj == len(rows[0]) or short or at_the_point)


def _points(rows: Rows, delimiter: str, n_obj: int) -> Floats:
    """A cell such as 12,345 has two readings, and the file's other cells decide. If none does, its
    mark is a decimal one, unless a spreadsheet could have saved whole numbers in this way."""
    cells = [cell for row in rows.values() for cell in row]
    readings = {cell: _readings(cell) for cell in cells}
    shown = {mark for one in readings.values() if len(one) == 1 for mark in one}
    whole = {m for row in rows.values() for m, cell in enumerate(row) if cell.strip("-").isdigit()}
    usual = "," if delimiter == ";" and (whole or "." not in "".join(cells)) else "."
    mark = min(shown) if len(shown) == 1 else usual
    mixed = whole if delimiter in ";\t" else set()
    points = []
    for where, row in rows.items():
        for m, cell in enumerate(row):
            values = sorted({*readings[cell].values()} - {np.inf, -np.inf}, reverse=True)
            if not values:
                raise ValueError(f"{where}: {cell!r} is not a number. A remark starts with #")
            if len(values) > 1 and len(shown) != 1 and (mark not in cell or m in mixed):
                remedy = "Save the numbers with a decimal point and no other mark, and 950 as 950.0"
                fault = f"{cell!r} is ambiguous: it may be {values[0]:g} or {values[1]:g}"
                raise ValueError(f"{where}: {fault}. {remedy}")
            points.append(readings[cell].get(mark, values[0]))
        if len(row) != n_obj:
            raise ValueError(f"{where}: expected {n_obj} objectives, found {len(row)} numbers")
    return np.array(points, float).reshape(-1, n_obj)
