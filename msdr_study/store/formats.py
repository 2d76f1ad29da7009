"""The files of a store: rows as CSV, and arrays as NPZ. docs/data.md describes them."""

import io
import re
from functools import lru_cache
from pathlib import Path
from typing import Any
from zipfile import ZipFile

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from msdr_study.keys import KEY, Key, Score

MAX_BYTES = 300 * 10**6  # of one file, unpacked
COLUMNS = [*KEY, *Score._fields]
TYPES = Key.__annotations__ | Score.__annotations__
NO_ROWS = pd.DataFrame(columns=COLUMNS).astype(TYPES)
_OPTIONAL = Score._field_defaults  # a file has these columns only as far as its rows need them
_HASHES = {"settings": 8, "digest": 8, "arithmetic": 4}  # and their numbers of digits
_SCORES = ["hv", "igd_plus"]
_BEFORE_HEADER = 10  # bytes of an NPY file: its mark, its version and its header's length
_HEADER = re.compile(r'^ *"?algorithm"?([,;\t])', re.MULTILINE)


def remedy(what: str) -> str:
    """Advice on a damaged file. `what` is the part of it that may be deleted."""
    return f"restore it from git or a backup, or delete {what} to have its runs made again"


def keys_in(rows: pd.DataFrame) -> list[Key]:
    """The key of each row of a table."""
    return list(map(Key, *(rows[column].tolist() for column in KEY)))


def rows_as_text(rows: pd.DataFrame) -> str:
    """The rows as CSV, sorted by key."""
    columns = list(COLUMNS)
    while columns[-1] in _OPTIONAL and (rows[columns[-1]] == _OPTIONAL[columns[-1]]).all():
        columns.pop()
    rows = rows.sort_values(KEY)[columns]
    return str(rows.to_csv(index=False, na_rep="nan", lineterminator="\n"))


def read_rows(path: Path, algorithm: str) -> pd.DataFrame:
    """An algorithm's runs. Empty lines, comments, a title, quotes and semicolons do no harm."""
    check_size(path, path.stat().st_size)
    return _parsed(path, path.read_text(encoding="utf-8-sig", errors="replace"), algorithm)


@lru_cache(maxsize=100)  # a study reads its stores anew before it makes runs
def _parsed(path: Path, text: str, algorithm: str) -> pd.DataFrame:
    header = _HEADER.search(text)
    if not header or algorithm + header[1] in text[: header.start()]:
        raise ValueError(f"{path} lacks its header: {remedy('the file')}")
    try:
        rows = _as_table(text[header.start() :], separator=header[1])
    except (ValueError, OverflowError) as error:
        raise ValueError(f"{path} is cut short or damaged ({error}): {remedy('it')}") from None
    whole = _is_whole(rows, algorithm)
    if not whole.all():
        key = keys_in(rows[~whole])[0]
        raise ValueError(f"{path} is cut short or damaged at {key}: {remedy('that line')}")
    return _each_once(rows, path)


def _as_table(text: str, separator: str) -> pd.DataFrame:
    """The header and the rows below it, with every column in its type."""
    lines = [line.strip(" \t") for line in text.split("\n")]
    lines = [line for line in lines if line.lstrip(" \t,;")[:1] not in ("", "#")]
    rows = pd.read_csv(
        io.StringIO("\n".join(lines)),
        sep=separator,
        dtype=TYPES | dict.fromkeys(_SCORES, object),  # not every pandas reads a float exactly
        na_filter=False,
    )
    for column in _SCORES:
        if column in rows:
            rows[column] = [float(cell or "nan") for cell in rows[column].tolist()]
    rows = rows.assign(**{name: one for name, one in _OPTIONAL.items() if name not in rows})
    if list(rows) != COLUMNS or (rows.dtypes == "uint64").any():
        raise ValueError("a column is missing, or a number is too large")
    return rows if len(rows) else NO_ROWS


def _is_whole(rows: pd.DataFrame, algorithm: str) -> pd.Series:
    """Whether each row is of this algorithm, and has its hashes in full."""
    whole = rows["algorithm"] == algorithm
    for column, digits in _HASHES.items():
        is_hash = re.compile(f"[0-9a-f]{{{digits}}}").fullmatch
        broken = [value for value in set(rows[column].tolist()) if not is_hash(str(value))]
        if broken:
            whole &= ~rows[column].isin(broken)
    return whole


def _each_once(rows: pd.DataFrame, path: Path) -> pd.DataFrame:
    """The rows without repeats. Two rows that give one run different scores are refused."""
    if not rows.duplicated(KEY).any():
        return rows
    rows = rows.drop_duplicates([*KEY, "hv", "igd_plus", "n_eval", "digest"], ignore_index=True)
    twice = keys_in(rows[rows.duplicated(KEY)])
    if twice:
        fault = f"two lines give {twice[0]} different scores, as after a merge"
        raise ValueError(f"{path} is damaged: {fault}; {remedy('both lines')}")
    return rows


def read_names(path: Path) -> set[str]:
    """The names of a file's arrays."""
    try:
        with ZipFile(path) as archive:
            return {name.removesuffix(".npy") for name in archive.namelist()}
    except Exception:  # zipfile has many kinds of error
        raise ValueError(f"{path} is damaged: {remedy('it')}") from None


def read_arrays(path: Path) -> dict[str, NDArray[Any]]:
    """A file's arrays, by `Key.array`."""
    try:
        with ZipFile(path) as archive:
            size = sum(entry.file_size for entry in archive.infolist())
            names = archive.namelist() if size <= MAX_BYTES else []
            arrays = {name.removesuffix(".npy"): _array(archive.read(name)) for name in names}
        if any(array.ndim != 2 or array.dtype.kind != "f" for array in arrays.values()):
            raise ValueError
    except Exception:  # zipfile, zlib and NumPy each have errors of their own
        raise ValueError(f"{path} is damaged: {remedy('it')}") from None
    check_size(path, size)
    return arrays


def _array(content: bytes) -> NDArray[Any]:
    """The array in the content of an NPY file, whose header ends with its first line."""
    start = content.index(b"\n", _BEFORE_HEADER) + 1
    shape, by_columns, dtype = _header(content[:start])
    order: Any = "F" if by_columns else "C"
    return np.frombuffer(content, dtype, offset=start).reshape(shape, order=order).copy()


@lru_cache(maxsize=1000)  # thousands of arrays share a header, which is slow to parse
def _header(header: bytes) -> tuple[Any, Any, Any]:
    file = io.BytesIO(header)
    np.lib.format.read_magic(file)
    return np.lib.format.read_array_header_1_0(file)


def check_size(path: Path, size: int) -> None:
    """Refuse a file that would fill the memory."""
    if size > MAX_BYTES:
        raise ValueError(f"{path} holds over {MAX_BYTES // 10**6} MB: use several stores")
