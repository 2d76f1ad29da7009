"""The folder of stored runs. docs/data.md describes its format."""

import io
import json
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import Any

import filelock
import numpy as np
import pandas as pd
from numpy.typing import NDArray

from msdr_study.engine.running.jobs import ALL_KINDS, Arrays, Outcome, code
from msdr_study.results.files import write_whole
from msdr_study.results.keys import KEY, Key, Score
from msdr_study.results.rows import (
    MAX_BYTES,
    as_rows,
    check_size,
    file_of,
    keys_in,
    read_arrays,
    read_rows,
    remedy,
    rows_as_text,
)

FORMAT = 1


class Store:
    """Rows and arrays by key. Files are read on first use and replaced whole; no row is dropped.

    Attributes:
        settings: what each `Key.settings` of its runs stands for.
        aliases: the built-in problem that each other name stood for.
        checked: the cells that are known to be free of an earlier release's faults.
        texts: as in `Plan`.
        standing: how each cell, by a hash of its name, stands to today's code: see `freshness`.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.reload()

    def reload(self) -> None:
        """Forget what was read: another process may have written since."""
        self._rows: dict[str, pd.DataFrame] = {}
        self._cells: dict[str, set[str]] = {}
        self._arrays: dict[tuple[str, str], Arrays] = {}
        self._new_rows: dict[str, dict[Key, Score]] = {}
        self._new_arrays: set[tuple[str, str]] = set()
        self.settings: dict[str, Any] = {}
        self.aliases: dict[str, str] = {}
        self.checked: set[str] = set()
        self.texts: dict[str, str] = {}
        self.standing: dict[str, str] = {}
        with suppress(OSError, ValueError, LookupError, TypeError, AttributeError):  # then check
            cells = json.loads((self.folder / "code.json").read_bytes())[code()]
            self.standing = {cell: state for state in cells for cell in cells[state].split()}
        path = self.folder / "store.json"
        if not path.exists():
            return
        check_size(path, path.stat().st_size)
        try:
            index = json.loads(path.read_bytes())
            found = index["format"]
            self.settings = {**index.get("settings", {})}
            self.aliases = {**index.get("aliases", {})}
            self.texts = {**index.get("texts", {})}
            self.checked = set(index.get("checked", []))
        except (ValueError, KeyError, TypeError, RecursionError):
            raise ValueError(f"{path} is damaged: {remedy('it')}") from None
        if found != FORMAT:
            raise ValueError(f"{path} has format {found}; this msdr reads format {FORMAT}")

    def path(self, algorithm: str, ending: str = "csv") -> Path:
        """The file of an algorithm's rows, or with another ending of its arrays."""
        return file_of(self.folder, algorithm, ending)

    def rows(self, algorithm: str) -> pd.DataFrame:
        """All the stored runs of an algorithm."""
        if algorithm not in self._rows:
            path = self.path(algorithm)
            self._rows[algorithm] = read_rows(path, algorithm) if path.exists() else as_rows({})
        return self._rows[algorithm]

    def holds(self, key: Key) -> bool:
        """Whether it has any run of this one's cell."""
        if key.algorithm not in self._cells:
            cells = self.rows(key.algorithm).drop_duplicates(KEY[:-1])
            self._cells[key.algorithm] = {one.cell for one in keys_in(cells)}
        return key.cell in self._cells[key.algorithm]

    def array(self, key: Key, kind: str) -> NDArray[Any] | None:
        """A run's array of this kind, if it is stored."""
        return self._arrays_of(key.algorithm, kind).get(key.array)

    @contextmanager
    def writing(self) -> Iterator[None]:
        """Be the only writer. The lock ends with the process, however that ends."""
        self.folder.mkdir(parents=True, exist_ok=True)
        try:
            held = filelock.FileLock(self.folder / ".lock").acquire(timeout=0)
        except filelock.Timeout:
            raise ValueError(
                f"another study is writing to {self.folder}; let it finish, or use another store"
            ) from None
        with held:
            try:
                self.reload()
                yield
            finally:
                self.save()

    def set_aside(self, algorithms: set[str]) -> Path | None:
        """Copy these algorithms' files to a new store inside this one, if it has any."""
        endings = ["csv", *(f"{kind}.npz" for kind in ALL_KINDS)]
        paths = [self.path(name, ending) for name in algorithms for ending in endings]
        paths = [path for path in paths if path.exists()]
        if not paths:
            return None
        folders = (self.folder / "replaced" / str(number) for number in count(1))
        (folder := next(one for one in folders if not one.exists())).mkdir(parents=True)
        for path in [*paths, *self.folder.glob("store.json")]:
            shutil.copy(path, folder)
        return folder

    def add(self, outcome: Outcome, settings: dict[str, dict[str, Any]]) -> None:
        """Take a finished run, to be written by the next `save`. `settings` are its plan's."""
        key = outcome.key
        assert outcome.score is not None
        for kind, array in outcome.arrays.items():  # never write a file that could not be read
            sizes = [one.nbytes + 200 for one in self._arrays_of(key.algorithm, kind).values()]
            if sum(sizes) + array.nbytes + 200 > MAX_BYTES:  # 200 is for an array's header
                raise ValueError(
                    f"the {kind} of {key.algorithm} would hold over {MAX_BYTES // 10**6} MB. The "
                    "runs so far are stored: use several stores, or keep less"
                )
        self.settings[key.settings] = settings[key.settings]
        self._new_rows.setdefault(key.algorithm, {})[key] = outcome.score
        for kind, array in outcome.arrays.items():
            self._arrays_of(key.algorithm, kind)[key.array] = array
            self._new_arrays.add((key.algorithm, kind))

    def save(self) -> None:
        """Write what was added. Arrays go first, so that no row stands beside older ones."""
        optional = {"aliases": self.aliases, "checked": sorted(self.checked), "texts": self.texts}
        if self.settings or self.checked or self.texts:
            index = {name: one for name, one in optional.items() if one}
            self._write("store.json", index | {"format": FORMAT, "settings": self.settings})
        if self.standing:
            states = pd.Series(self.standing).sort_index()
            cells = {state: " ".join(own.index) for state, own in states.groupby(states)}
            self._write("code.json", {code(): cells})
        for algorithm, kind in self._new_arrays:
            data = io.BytesIO()
            arrays: dict[str, Any] = dict(sorted(self._arrays[algorithm, kind].items()))
            np.savez_compressed(data, **arrays)
            write_whole(self.path(algorithm, f"{kind}.npz"), data.getvalue())
        for algorithm, scores in self._new_rows.items():
            rows = pd.concat([self.rows(algorithm), as_rows(scores)], ignore_index=True)
            self._rows[algorithm] = rows.drop_duplicates(KEY, keep="last")
            write_whole(self.path(algorithm), rows_as_text(self._rows[algorithm]))
        self._new_arrays, self._new_rows, self._cells = set(), {}, {}

    def _write(self, name: str, content: dict[str, Any]) -> None:
        write_whole(self.folder / name, json.dumps(content, indent=1, sort_keys=True) + "\n")

    def _arrays_of(self, algorithm: str, kind: str) -> Arrays:
        if (algorithm, kind) not in self._arrays:
            path = self.path(algorithm, f"{kind}.npz")
            self._arrays[algorithm, kind] = read_arrays(path) if path.exists() else {}
        return self._arrays[algorithm, kind]


def first_text(stores: list[Store], code: str, text: str) -> str:
    """The hash of the text under which these stores have the runs of an extension's code."""
    for store in stores:
        if code in store.texts or text in str(store.settings):
            return store.texts.get(code, text)
    return text
