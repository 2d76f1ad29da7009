"""A folder of stored runs. docs/data.md describes its format."""

import io
import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypedDict

import filelock
import numpy as np
import pandas as pd
from numpy.typing import NDArray

from msdr_study.code_hashes import CODE
from msdr_study.files import portable, write_whole
from msdr_study.keys import KEY, Key, Score
from msdr_study.running.execution import Arrays, Outcome, failed
from msdr_study.store import formats
from msdr_study.store.formats import COLUMNS, NO_ROWS, TYPES, keys_in
from msdr_study.user_code.inputs import OUTPUT, Inputs, changed, in_words

FORMAT = 1
BEFORE_1_3 = "before 1.3"  # those releases noted no hash
# The code of the releases, which all give the same runs; but see `migration`.
RELEASED = {BEFORE_1_3, "a5dee9d31e9e", "9aa6256e9240", "75aeae72392f", "54490261c90f"}
_ARRAY_HEADER = 200  # bytes, at most, that an array takes in its file beside its values


def is_todays(code: str) -> bool:
    """Whether this is the hash of today's code, or of a release that gives the same runs."""
    return code == CODE or {code, CODE} <= RELEASED


class Adoption(TypedDict):
    """Some cells that other `code` was found to give too, with these `inputs` by settings."""

    code: str
    cells: list[str]
    inputs: dict[str, Inputs]


class Store:
    """Rows and arrays by key. Files are read on first use and replaced whole; no row is dropped.

    Attributes:
        code: the hashes of the code that made its runs.
        settings: what each `Key.settings` of its runs stands for.
        inputs: for each `Key.settings`, what a user's code has used beyond its key.
        outputs: the files that were once noted as inputs, until that code was seen to write them.
        adopted: what `verify --adopt` has declared.
        versions: for each set of versions, the settings of the runs that were made with it.
        aliases: the built-in problem that each other name stood for.
        texts: as in `Plan`.
        before_2_0: whether a release before 2.0 began it.
        checked: the cells that are known to be free of those releases' faults.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.reload()

    def reload(self) -> None:
        """Forget what was read: another process may have written since."""
        self._rows: dict[str, pd.DataFrame] = {}
        self._arrays: dict[tuple[str, str], Arrays] = {}
        self._names: dict[tuple[str, str], set[str]] = {}
        self._new_rows: dict[str, dict[Key, Score]] = {}
        self._new_arrays: set[tuple[str, str]] = set()
        path = self.folder / "store.json"
        if path.exists():
            formats.check_size(path, path.stat().st_size)
        try:
            index = json.loads(path.read_bytes()) if path.exists() else self._without_index()
            found = index["format"]
            self._take(index)
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
            raise ValueError(f"{path} is damaged: restore it from git or a backup") from None
        if found != FORMAT:
            raise ValueError(f"{path} has format {found}; this msdr reads format {FORMAT}")

    def _without_index(self) -> dict[str, Any]:
        """Without store.json, only the folder's name can say which code made any rows."""
        has_rows = any(self.folder.glob("*.csv"))
        code = [self.folder.name.removeprefix("code-")] if has_rows else []
        return {"format": FORMAT, "code": code}

    def _take(self, index: dict[str, Any]) -> None:
        self.code: set[str] = set(index["code"] if "code" in index else self._code_before_2_0())
        self.settings: dict[str, Any] = {**index.get("settings", {})}
        self.inputs: dict[str, Inputs] = {**index.get("inputs", {})}
        self.outputs: set[str] = set(index.get("outputs", []))
        self.adopted: list[Adoption] = list(index.get("adopted", []))
        self.versions: dict[str, set[str]] = {
            text: set(settings) for text, settings in index.get("versions", {}).items()
        }
        self.aliases: dict[str, str] = {**index.get("aliases", {})}
        self.texts: dict[str, str] = {**index.get("texts", {})}
        self.before_2_0: bool = index.get("before_2_0", "code" not in index)
        self.checked: set[str] = set(index.get("checked", []))

    def _code_before_2_0(self) -> list[str]:
        """msdr 1.3 noted its hash in code.json, and the cells that it had not finished remaking."""
        path = self.folder / "code.json"
        if not path.exists():
            return [BEFORE_1_3]
        noted = json.loads(path.read_bytes()).items()
        return [f"{code}, in part" if "outdated" in states else code for code, states in noted]

    @property
    def current(self) -> bool:
        """Whether today's code made its runs, if it has any. Only then may it add to them."""
        return not self.code or any(map(is_todays, self.code))

    def path(self, algorithm: str, ending: str = "csv") -> Path:
        """The file of an algorithm's rows, or with another ending of its arrays."""
        plain = self.folder / f"{algorithm}.{ending}"  # an older store may have any name
        return plain if plain.is_file() else self.folder / portable(plain.name)

    def rows(self, algorithm: str) -> pd.DataFrame:
        """All the stored runs of an algorithm."""
        if algorithm not in self._rows:
            path = self.path(algorithm)
            found = self.code and path.exists()  # rows that came since may be of other code
            self._rows[algorithm] = formats.read_rows(path, algorithm) if found else NO_ROWS
        return self._rows[algorithm]

    def array(self, key: Key, kind: str) -> NDArray[Any] | None:
        """A run's array of this kind, if it is stored."""
        return self._arrays_of(key.algorithm, kind).get(key.array)

    def has_array(self, key: Key, kind: str) -> bool:
        """Whether a run's array of this kind is stored. That takes only a file's list of names."""
        which = key.algorithm, kind
        if which in self._arrays:
            return key.array in self._arrays[which]
        if which not in self._names:
            path = self.path(key.algorithm, f"{kind}.npz")
            self._names[which] = formats.read_names(path) if path.exists() else set()
        return key.array in self._names[which]

    def changed_inputs(self, settings: str, root: Path, also: Inputs | None = None) -> Inputs:
        """Today's state of the inputs that have changed since runs with these settings were made.

        Args:
            root: the folder from which their paths start.
            also: states that stand in place of the noted ones.
        """
        noted = self.inputs.get(settings, {}) | (also or {})
        return changed({name: noted[name] for name in noted.keys() - self.outputs}, root)

    @contextmanager
    def writing(self, adopt: bool = False) -> Iterator[None]:
        """Be the only writer. The lock ends with the process, however that ends.

        To `adopt` is to add no run, so that may be done to the folder of other code.
        """
        self.folder.mkdir(parents=True, exist_ok=True)
        try:
            held = filelock.FileLock(self.folder / ".lock").acquire(timeout=0)
        except filelock.Timeout:
            advice = "let it finish, or use another store"
            raise ValueError(f"another study is writing to {self.folder}; {advice}") from None
        with held:
            self.reload()
            if not adopt:
                if not self.current:
                    raise ValueError(f"other code has just written to {self.folder}; start again")
                self.code.add(CODE)
            try:
                yield
            finally:
                self.save()

    def add(self, outcome: Outcome, settings: Any, root: Path, repair: bool = False) -> Outcome:
        """Take a finished run, to be written by the next `save`, or give it back as failed.

        Args:
            settings: what its `Key.settings` stands for.
            root: the folder from which the paths of its inputs are noted.
            repair: whether it may replace a stored run that it differs from.
        """
        key = outcome.key
        assert outcome.score is not None
        if not repair and self._has_another(key, outcome.score):
            fault = "made again for an array, it is not the stored run. Use another store"
            return failed(key, fault)
        self._check_room(key.algorithm, outcome.arrays)
        fault = self._note_inputs(key.settings, relative_to(root, outcome.inputs), root)
        if fault:
            return failed(key, fault)
        self.settings[key.settings] = settings
        self.versions.setdefault(outcome.versions, set()).add(key.settings)
        self._new_rows.setdefault(key.algorithm, {})[key] = outcome.score
        for kind, array in outcome.arrays.items():
            self._arrays_of(key.algorithm, kind)[key.array] = array
            self._new_arrays.add((key.algorithm, kind))
        return outcome

    def _has_another(self, key: Key, score: Score) -> bool:
        rows = self.rows(key.algorithm)
        return key in keys_in(rows[(rows["seed"] == key.seed) & (rows["digest"] != score.digest)])

    def _check_room(self, algorithm: str, arrays: Arrays) -> None:
        """Never write a file that would be too large to read."""
        for kind, array in arrays.items():
            held = [array, *self._arrays_of(algorithm, kind).values()]
            if sum(one.nbytes + _ARRAY_HEADER for one in held) > formats.MAX_BYTES:
                fault = f"the {kind} of {algorithm} would hold over {formats.MAX_BYTES // 10**6} MB"
                advice = "The runs so far are stored: use several stores, or keep less"
                raise ValueError(f"{fault}. {advice}")

    def _note_inputs(self, settings: str, used: Inputs, root: Path) -> str:
        """Add a run's inputs to those of its settings, or say which of them contradicts those."""
        written = {name for name, state in used.items() if state == OUTPUT}
        for noted in self.inputs.values():
            self.outputs |= written & noted.keys()
        read = {name: used[name] for name in used.keys() - written - self.outputs}
        noted = self.inputs.get(settings, {})
        contradicted = [name for name in read if noted.get(name, read[name]) != read[name]]
        for name in sorted([*contradicted, *changed(read, root)]):
            return f"{in_words(name)} changed during the runs, or its worker has another"
        if read:
            self.inputs[settings] = noted | read
        return ""

    def save(self) -> None:
        """Write what was added. Arrays go before rows, so that no row stands beside older ones."""
        index = json.dumps(self._index(), indent=1, sort_keys=True, default=sorted)
        write_whole(self.folder / "store.json", index + "\n")
        for algorithm, kind in self._new_arrays:
            data = io.BytesIO()
            arrays: dict[str, Any] = dict(sorted(self._arrays[algorithm, kind].items()))
            np.savez_compressed(data, **arrays)
            write_whole(self.path(algorithm, f"{kind}.npz"), data.getvalue())
        for algorithm, scores in self._new_rows.items():
            new = pd.DataFrame([(*key, *score) for key, score in scores.items()], columns=COLUMNS)
            rows = pd.concat([self.rows(algorithm), new.astype(TYPES)], ignore_index=True)
            self._rows[algorithm] = rows.drop_duplicates(KEY, keep="last")
            write_whole(self.path(algorithm), formats.rows_as_text(self._rows[algorithm]))
        self._new_arrays.clear()
        self._new_rows.clear()

    def _index(self) -> dict[str, Any]:
        """The content of store.json. An optional key stands only if it holds something."""
        optional = [
            *("inputs", "outputs", "adopted", "versions"),
            *("aliases", "texts", "before_2_0", "checked"),
        ]
        index = {name: getattr(self, name) for name in optional if getattr(self, name)}
        return index | {"format": FORMAT, "code": self.code, "settings": self.settings}

    def _arrays_of(self, algorithm: str, kind: str) -> Arrays:
        if (algorithm, kind) not in self._arrays:
            path = self.path(algorithm, f"{kind}.npz")
            self._arrays[algorithm, kind] = formats.read_arrays(path) if path.exists() else {}
        return self._arrays[algorithm, kind]


def relative_to(root: Path, inputs: Inputs) -> Inputs:
    """The inputs, with each full path that lies in the folder `root` made relative to it."""
    found = {}
    for name, state in inputs.items():
        if Path(name).is_relative_to(root):
            name = Path(name).relative_to(root).as_posix()
        found[name] = state
    return found
