"""A store's files: an algorithm's rows as CSV, and its arrays. Damage is named, never repaired."""

import io
import re
import zipfile
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from msdr_study.results.files import portable
from msdr_study.results.keys import KEY, Key, Score

MAX_BYTES = 300 * 10**6  # of one file, unpacked
COLUMNS = [*KEY, *Score._fields]
TYPES = Key.__annotations__ | Score.__annotations__
_OPTIONAL = Score._field_defaults  # a file has these columns only as far as its rows need them
_HASHES = {"settings": 8, "digest": 8, "arithmetic": 4}  # and their numbers of digits
_HEADER = re.compile(r'^ *"?algorithm"?([,;\t])', re.MULTILINE)


def remedy(what: str) -> str:
    """What to do about damage."""
    return f"restore it from git or a backup, or delete {what} to have its runs made again"


def file_of(store: Path, algorithm: str, ending: str = "csv") -> Path:
    """The file of an algorithm's rows, or with another ending of its arrays."""
    plain = store / f"{algorithm}.{ending}"
    return plain if plain.is_file() else store / portable(plain.name)  # an older store's name


def as_rows(scores: dict[Key, Score]) -> pd.DataFrame:
    """Runs as a table."""
    rows = [(*key, *score) for key, score in scores.items()]
    return pd.DataFrame(rows, columns=COLUMNS).astype(TYPES)


def keys_in(rows: pd.DataFrame) -> list[Key]:
    """The key of each row of a table."""
    return list(map(Key, *(rows[column].tolist() for column in KEY)))


def rows_as_text(rows: pd.DataFrame) -> str:
    """The CSV, sorted by key."""
    columns = list(COLUMNS)
    while columns[-1] in _OPTIONAL and (rows[columns[-1]] == _OPTIONAL[columns[-1]]).all():
        columns.pop()
    rows = rows.sort_values(KEY)[columns]
    return str(rows.to_csv(index=False, na_rep="nan", lineterminator="\n"))


def read_rows(path: Path, algorithm: str) -> pd.DataFrame:
    """Empty lines, comments, a title, quotes and another separator do no harm."""
    check_size(path, path.stat().st_size)
    text = path.read_text(encoding="utf-8-sig", errors="replace")
    header = _HEADER.search(text)
    if not header or algorithm + header[1] in text[: header.start()]:
        raise ValueError(f"{path} lacks its header: {remedy('the file')}")
    lines = [line.strip(" \t") for line in text[header.start() :].split("\n")]
    lines = [line for line in lines if line.lstrip(" \t,;")[:1] not in ("", "#")]
    try:
        rows = pd.read_csv(
            io.StringIO("\n".join(lines)),
            sep=header[1],
            dtype={column: kind for column, kind in TYPES.items() if kind is not float},
            converters=dict.fromkeys(["hv", "igd_plus"], lambda cell: float(cell or "nan")),
            na_filter=False,
        )
        rows = rows.assign(**{name: one for name, one in _OPTIONAL.items() if name not in rows})
        if list(rows) != COLUMNS or (rows.dtypes == "uint64").any():
            raise ValueError("a column is missing, or a number is too large")
        rows = rows.astype(TYPES)  # if there are none
    except (ValueError, OverflowError) as error:
        raise ValueError(f"{path} is cut short or damaged ({error}): {remedy('it')}") from None
    whole = rows["algorithm"] == algorithm
    for column, digits in _HASHES.items():
        form = re.compile(f"[0-9a-f]{{{digits}}}")
        whole &= ~rows[column].isin(
            [one for one in rows[column].unique() if not form.fullmatch(one)]
        )
    for key in keys_in(rows[~whole]):
        raise ValueError(f"{path} is cut short or damaged at {key}: {remedy('that line')}")
    if not rows.duplicated(KEY).any():
        return rows
    rows = rows.drop_duplicates([*KEY, "hv", "igd_plus", "n_eval"], ignore_index=True)
    for key in keys_in(rows[rows.duplicated(KEY)]):
        fault = f"two lines give {key} different scores, as after a merge"
        raise ValueError(f"{path} is damaged: {fault}; {remedy('both lines')}")
    return rows


def read_arrays(path: Path) -> dict[str, NDArray[Any]]:
    """A file's arrays, by `Key.array`."""
    try:
        with zipfile.ZipFile(path) as archive:
            size = sum(entry.file_size for entry in archive.infolist())
        if size <= MAX_BYTES:
            with np.load(path) as archive_of_arrays:
                arrays = dict(archive_of_arrays)
            if any(array.ndim != 2 or array.dtype.kind != "f" for array in arrays.values()):
                raise ValueError
    except Exception:  # zipfile, zlib and NumPy each have errors of their own
        raise ValueError(f"{path} is damaged: {remedy('it')}") from None
    check_size(path, size)
    return arrays


def check_size(path: Path, size: int) -> None:
    """Refuse a file that would fill the memory."""
    if size > MAX_BYTES:
        raise ValueError(f"{path} holds over {MAX_BYTES // 10**6} MB: use several stores")
