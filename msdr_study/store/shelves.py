"""All the folders of runs that a study reads, and which of their runs count today.

A run counts if today's code made it, and none of its inputs has changed since; or if it has been
adopted. All others are runs of other code. They are never shown as today's and never replaced: the
runs that take their place go into a folder code-HASH inside the store.
"""

from itertools import count
from pathlib import Path
from typing import Any

import pandas as pd
from numpy.typing import NDArray

from msdr_study.code_hashes import CODE
from msdr_study.keys import Key
from msdr_study.store.formats import NO_ROWS, keys_in
from msdr_study.store.store import Store, is_todays


class Shelf:
    """Those of a folder's runs that count today, or else those that do not.

    It looks at each input once, so take a new one for each question.

    Attributes:
        root: the folder of the params file, from which the paths of inputs start.
    """

    def __init__(self, store: Store, root: Path, todays: bool) -> None:
        self.store = store
        self.root = root
        self._todays = todays
        self._current = store.current
        self._changed: dict[tuple[tuple[str, str], ...], list[str]] = {}
        self._adopted: dict[str, list[set[str]]] = {}
        ours = [one for one in store.adopted if is_todays(one["code"])]
        self._adoptions = [(set(one["cells"]), one["inputs"]) for one in ours]

    def rows(self, algorithm: str) -> pd.DataFrame:
        """An algorithm's runs on this shelf."""
        if not self.store.inputs and not self._adoptions:  # then all count, or none does
            return self.store.rows(algorithm) if self._current == self._todays else NO_ROWS
        rows = self.store.rows(algorithm)
        if self._current and not any(map(self.changed, rows["settings"].unique())):
            return rows if self._todays else NO_ROWS
        return rows.loc[[self._holds(key) for key in keys_in(rows)]]

    def array(self, key: Key, kind: str) -> NDArray[Any] | None:
        """A run's array of this kind, if it is on this shelf."""
        return self.store.array(key, kind) if self._holds(key) else None

    def has_array(self, key: Key, kind: str) -> bool:
        """Whether a run's array of this kind is on this shelf. The array is not read."""
        return self.store.has_array(key, kind) and self._holds(key)

    def changed(self, settings: str) -> list[str]:
        """The inputs that have changed since the folder's runs with these settings were made."""
        noted = tuple(self.store.inputs.get(settings, {}).items())  # many settings share theirs
        if noted not in self._changed:
            self._changed[noted] = sorted(self.store.changed_inputs(settings, self.root))
        return self._changed[noted]

    def _holds(self, key: Key) -> bool:
        made_today = self._current and not self.changed(key.settings)
        return (made_today or self._is_adopted(key)) == self._todays

    def _is_adopted(self, key: Key) -> bool:
        if key.settings not in self._adopted:
            self._adopted[key.settings] = [
                cells
                for cells, inputs in self._adoptions
                if not self.store.changed_inputs(key.settings, self.root, inputs.get(key.settings))
            ]
        return any(key.cell in cells for cells in self._adopted[key.settings])


class Stores:
    """The folders of a study's own store, and then of the stores of those that it builds on.

    Args:
        homes: each store, with the folder of its params file.
    """

    def __init__(self, homes: list[tuple[Path, Path]]) -> None:
        self.home, self.root = homes[0]
        self._folders = [
            (Store(folder), root)
            for home, root in homes
            for folder in (home, *sorted(home.glob("code-*/")))
        ]

    @property
    def all(self) -> list[Store]:
        """Every folder."""
        return [store for store, _ in self._folders]

    def counting(self) -> list[Shelf]:
        """For each folder, the runs that count under today's code and inputs."""
        return [Shelf(store, root, todays=True) for store, root in self._folders]

    def others(self) -> list[Shelf]:
        """For each folder, the runs of other code."""
        return [Shelf(store, root, todays=False) for store, root in self._folders]

    def writable(self, settings: set[str]) -> Store:
        """The folder for new runs with these settings: the first of the study's own whose runs
        today's code made from today's inputs. If there is none, a new one is added."""
        own = [store for store in self.all if self.home in (store.folder, store.folder.parent)]
        for store in own:
            if store.current and not any(store.changed_inputs(one, self.root) for one in settings):
                return store
        names = (f"code-{CODE}" if n == 1 else f"code-{CODE}-{n}" for n in count(1))
        store = Store(next(self.home / name for name in names if not (self.home / name).exists()))
        self._folders.insert(len(own), (store, self.root))
        return store

    def first_text(self, code: str, text: str) -> str:
        """The hash of the text under which an extension's code was first stored, or else `text`."""
        for store in sorted(self.all, key=lambda store: not store.current):
            if code in store.texts:
                return store.texts[code]
            if store.before_2_0 and _has_in_its_settings(store, text):
                return text
        return text

    def has_settings(self, hashed: str) -> bool:
        """Whether any run was stored under these settings."""
        return any(hashed in store.settings for store in self.all)


def _has_in_its_settings(store: Store, text: str) -> bool:
    """Before 1.3 no store noted its `texts`, so there a file's hash stands only in the settings."""
    parts = [one[part] for one in store.settings.values() for part in ("algorithm", "problem")]
    return any(text == part.get("file") or text in part.get("uses", {}).values() for part in parts)
