"""The folder of stored runs. docs/data.md describes its format.

A folder holds the runs of the code whose hashes it lists. Any other code reads and writes a folder
inside it, code-HASH, so a run is never shown under other code, and never replaced by its runs.
"""

import io
import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import Any

import filelock
import numpy as np
import pandas as pd
from numpy.typing import NDArray

from msdr_study.files import portable, write_whole
from msdr_study.keys import CODE, KEY, Key, Score
from msdr_study.running.jobs import Arrays, Outcome

FORMAT = 1
BEFORE_1_3 = "before 1.3"  # those releases noted no hash
# These give the same runs, but see `migration`.
RELEASED = {BEFORE_1_3, "a5dee9d31e9e", "9aa6256e9240", "75aeae72392f"}
MAX_BYTES = 300 * 10**6  # of one file, unpacked
COLUMNS = [*KEY, *Score._fields]
TYPES = Key.__annotations__ | Score.__annotations__
NO_ROWS = pd.DataFrame(columns=COLUMNS).astype(TYPES)
_OPTIONAL = Score._field_defaults  # a file has these columns only as far as its rows need them
_HASHES = {"settings": 8, "digest": 8, "arithmetic": 4}  # and their numbers of digits
_HEADER = re.compile(r'^ *"?algorithm"?([,;\t])', re.MULTILINE)


class Store:
    """Rows and arrays by key. Files are read on first use and replaced whole; no row is dropped.

    Attributes:
        settings: what each `Key.settings` of its runs stands for.
        aliases: the built-in problem that each other name stood for.
        checked: the cells that are known to be free of an earlier release's faults.
        texts: as in `Plan`.
        code: the hash of the code that made its runs, and those declared equal to it.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.reload()

    def reload(self) -> None:
        """Forget what was read: another process may have written since."""
        self._rows: dict[str, pd.DataFrame] = {}
        self._arrays: dict[tuple[str, str], Arrays] = {}
        self._new_rows: dict[str, dict[Key, Score]] = {}
        self._new_arrays: set[tuple[str, str]] = set()
        path = self.folder / "store.json"
        if indexed := path.exists():
            check_size(path, path.stat().st_size)
        try:
            index: Any = json.loads(path.read_bytes()) if indexed else {"format": FORMAT}
            found = index["format"]
            self.settings: dict[str, Any] = {**index.get("settings", {})}
            self.aliases: dict[str, str] = {**index.get("aliases", {})}
            self.texts: dict[str, str] = {**index.get("texts", {})}
            self.checked: set[str] = set(index.get("checked", []))
            if indexed:
                self.code = set(index.get("code") or self._code_of_a_release())
            else:  # then only the folder's name can say which code made any rows
                has_rows = any(self.folder.glob("*.csv"))
                self.code = {self.folder.name.removeprefix("code-")} if has_rows else set()
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
            raise ValueError(f"{path} is damaged: restore it from git or a backup") from None
        if found != FORMAT:
            raise ValueError(f"{path} has format {found}; this msdr reads format {FORMAT}")

    def _code_of_a_release(self) -> list[str]:
        """msdr 1.3 noted its hash in code.json, and the cells that it had not finished remaking."""
        if not (path := self.folder / "code.json").exists():
            return [BEFORE_1_3]
        noted = json.loads(path.read_bytes()).items()
        return [code + ", in part" * ("outdated" in states) for code, states in noted]

    @property
    def current(self) -> bool:
        """Whether its runs, if it has any, are those of today's code."""
        return not self.code or bool(self.code & (RELEASED if CODE in RELEASED else {CODE}))

    def path(self, algorithm: str, ending: str = "csv") -> Path:
        """The file of an algorithm's rows, or with another ending of its arrays."""
        plain = self.folder / f"{algorithm}.{ending}"  # an older store may have any name
        return plain if plain.is_file() else self.folder / portable(plain.name)

    def rows(self, algorithm: str) -> pd.DataFrame:
        """All the stored runs of an algorithm."""
        if algorithm not in self._rows:
            path = self.path(algorithm)
            found = self.code and path.exists()  # rows that came since may be of other code
            self._rows[algorithm] = read_rows(path, algorithm) if found else NO_ROWS
        return self._rows[algorithm]

    def array(self, key: Key, kind: str) -> NDArray[Any] | None:
        """A run's array of this kind, if it is stored."""
        return self._arrays_of(key.algorithm, kind).get(key.array)

    @contextmanager
    def writing(self, adopt: bool = False) -> Iterator[None]:
        """Be the only writer. The lock ends with the process, however that ends. To `adopt` is to
        declare that today's code gives the runs that are here."""
        self.folder.mkdir(parents=True, exist_ok=True)
        try:
            held = filelock.FileLock(self.folder / ".lock").acquire(timeout=0)
        except filelock.Timeout:
            advice = "let it finish, or use another store"
            raise ValueError(f"another study is writing to {self.folder}; {advice}") from None
        with held:
            self.reload()
            if not self.current and not adopt:
                raise ValueError(f"other code has just written to {self.folder}; start again")
            self.code.add(CODE)
            try:
                yield
            finally:
                self.save()

    def add(self, outcome: Outcome, settings: dict[str, Any], repair: bool = False) -> Outcome:
        """Take a finished run, to be written by the next `save`. `settings` are its plan's. Only a
        `repair` may replace a run by another: otherwise that comes back as failed."""
        key, rows = outcome.key, self.rows(outcome.key.algorithm)
        assert outcome.score is not None
        earlier = rows[(rows["seed"] == key.seed) & (rows["digest"] != outcome.score.digest)]
        if not repair and key in keys_in(earlier):
            fault = "made again for an array, it is not the stored run. Use another store"
            return Outcome(key, None, {}, fault)
        for kind, array in outcome.arrays.items():  # never write a file that could not be read
            sizes = [one.nbytes + 200 for one in self._arrays_of(key.algorithm, kind).values()]
            if sum(sizes) + array.nbytes + 200 > MAX_BYTES:  # 200 is for an array's header
                fault = f"the {kind} of {key.algorithm} would hold over {MAX_BYTES // 10**6} MB"
                advice = "The runs so far are stored: use several stores, or keep less"
                raise ValueError(f"{fault}. {advice}")
        self.settings[key.settings] = settings[key.settings]
        self._new_rows.setdefault(key.algorithm, {})[key] = outcome.score
        for kind, array in outcome.arrays.items():
            self._arrays_of(key.algorithm, kind)[key.array] = array
            self._new_arrays.add((key.algorithm, kind))
        return outcome

    def save(self) -> None:
        """Write what was added. Arrays go first, so that no row stands beside older ones."""
        optional = {"aliases": self.aliases, "checked": sorted(self.checked), "texts": self.texts}
        index: dict[str, Any] = {name: one for name, one in optional.items() if one}
        index |= {"format": FORMAT, "code": sorted(self.code), "settings": self.settings}
        write_whole(self.folder / "store.json", json.dumps(index, indent=1, sort_keys=True) + "\n")
        for algorithm, kind in self._new_arrays:
            data = io.BytesIO()
            arrays: dict[str, Any] = dict(sorted(self._arrays[algorithm, kind].items()))
            np.savez_compressed(data, **arrays)
            write_whole(self.path(algorithm, f"{kind}.npz"), data.getvalue())
        for algorithm, scores in self._new_rows.items():
            new = pd.DataFrame([(*key, *score) for key, score in scores.items()], columns=COLUMNS)
            rows = pd.concat([self.rows(algorithm), new.astype(TYPES)], ignore_index=True)
            self._rows[algorithm] = rows.drop_duplicates(KEY, keep="last")
            write_whole(self.path(algorithm), rows_as_text(self._rows[algorithm]))
        self._new_arrays, self._new_rows = set(), {}

    def _arrays_of(self, algorithm: str, kind: str) -> Arrays:
        if (algorithm, kind) not in self._arrays:
            path = self.path(algorithm, f"{kind}.npz")
            self._arrays[algorithm, kind] = read_arrays(path) if path.exists() else {}
        return self._arrays[algorithm, kind]


def folders_in(home: Path) -> list[Store]:
    """A store's own folder, and those inside it. At least one is `current`."""
    found = [Store(folder) for folder in (home, *sorted(home.glob("code-*/")))]
    return found if any(one.current for one in found) else [*found, Store(home / f"code-{CODE}")]


def first_text(stores: list[Store], code: str, text: str) -> str:
    """The hash of the text under which these stores have the runs of an extension's code. Before
    1.3 no store noted its `texts`, so there the hash stands only in the settings."""
    for store in stores:
        parts = [one[part] for one in store.settings.values() for part in ("algorithm", "problem")]
        used = (text == one.get("file") or text in one.get("uses", {}).values() for one in parts)
        if code in store.texts or any(used):
            return store.texts.get(code, text)
    return text


def remedy(what: str) -> str:
    """What to do about damage."""
    return f"restore it from git or a backup, or delete {what} to have its runs made again"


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
    return _parsed(path, path.read_text(encoding="utf-8-sig", errors="replace"), algorithm)


@lru_cache(maxsize=100)  # a study reads its stores anew before it makes runs
def _parsed(path: Path, text: str, algorithm: str) -> pd.DataFrame:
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
        values = pd.Series(rows[column].unique(), dtype=str)
        whole &= rows[column].isin(values[values.str.fullmatch(f"[0-9a-f]{{{digits}}}")])
    if not whole.all():
        key = keys_in(rows[~whole])[0]
        raise ValueError(f"{path} is cut short or damaged at {key}: {remedy('that line')}")
    if not rows.duplicated(KEY).any():
        return rows
    rows = rows.drop_duplicates([*KEY, "hv", "igd_plus", "n_eval", "digest"], ignore_index=True)
    if twice := keys_in(rows[rows.duplicated(KEY)]):
        fault = f"two lines give {twice[0]} different scores, as after a merge"
        raise ValueError(f"{path} is damaged: {fault}; {remedy('both lines')}")
    return rows


def read_arrays(path: Path) -> dict[str, NDArray[Any]]:
    """A file's arrays, by `Key.array`."""
    try:
        with path.open("rb") as file, np.load(file) as archive:
            size = sum(entry.file_size for entry in archive.zip.infolist())
            arrays = dict(archive) if size <= MAX_BYTES else {}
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
