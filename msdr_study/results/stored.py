"""A study's results as the `runs` stage left them, read with pandas."""

import json
from pathlib import Path
from pprint import pformat
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from msdr_study.results import folders
from msdr_study.results.hashes import code_hash, short_hash
from msdr_study.results.keys import KEY, Key
from msdr_study.results.reader import read_yaml
from msdr_study.results.rows import COLUMNS, file_of, keys_in, read_arrays, read_rows

SUMMARY = "study.json"  # among the tidy results
PUBLISHED = "published.json"  # beside the params file: the summary's settings and runs, as adopted


def fingerprint(own: dict[str, Any]) -> dict[str, str]:
    """A hash of each setting of a params file, and of each entry of its sections."""
    flat: dict[str, Any] = {}
    for key, value in own.items():
        entries = value if isinstance(value, dict) else {}
        flat |= {f"{key}.{name}": one for name, one in entries.items()} or {key: value}
    return {name: short_hash(pformat(value)) for name, value in flat.items()}


def unlike_published(root: Path, summary: dict[str, Any]) -> list[str]:
    """The settings in which a study's summary differs from the one that a project has published;
    or else its runs, if those differ."""
    if not (root / PUBLISHED).is_file():
        return []
    published = json.loads((root / PUBLISHED).read_bytes())
    ours, theirs = summary["settings"], published["settings"]
    differing = [name for name in ours | theirs if ours.get(name) != theirs.get(name)]
    return differing or ["its runs"] * (summary.get("runs", published["runs"]) != published["runs"])


class Results:
    """What a notebook that only draws needs of a study. `Study` has all of it too.

    Attributes:
        params: the params file's content.
        labels: what tables and figures call each algorithm.
        rules: the file's `statistics`.
        chosen: the experiments that a method takes if it is given none; if this is empty, all.
    """

    chosen: tuple[str, ...] = ()

    def __init__(self, path: Path, params: dict[str, Any], summary: dict[str, Any]) -> None:
        self.params, self._summary, self._root = params, summary, path.parent
        self.labels: dict[str, str] = summary["labels"]
        self.rules: dict[str, Any] = summary["rules"]
        self._owner = folders.Owner(path)
        self._rows: dict[str, pd.DataFrame] = {}  # what has been read, by algorithm
        self._runs: dict[tuple[str, ...], pd.DataFrame] = {}  # by experiments
        self._arrays: dict[Path, dict[str, NDArray[Any]]] = {}  # by file
        text = dict.fromkeys(["experiment", "algorithm", "problem", "settings"], str)
        index = self._root / params["results"] / "index.csv"
        self._index = pd.read_csv(index, dtype=text, keep_default_na=False).drop(columns="label")

    @staticmethod
    def if_current(path: Path, *experiments: str) -> "Results | None":
        """The results of a params file, if they have these experiments, if neither it nor an
        extension has changed since they were written, and if the rows need nothing done to them."""
        try:
            params = read_yaml(path)
            summary = json.loads((path.parent / params["results"] / SUMMARY).read_bytes())
            files = {name: (path.parent / name).read_bytes() for name in summary["files"]}
            unchanged = {name: code_hash(name, files[name]) for name in files} == summary["files"]
            if unchanged and summary["plain"] and summary["settings"] == fingerprint(params):
                found = Results(path, params, summary)
                return found if set(experiments) <= set(found._index["experiment"]) else None
        except Exception:  # the engine then reads the study, and names any fault
            pass
        return None

    @property
    def store(self) -> Path:
        """The folder that runs are written to."""
        return Path(self._root, self.params["store"])

    @property
    def figures(self) -> Path:
        """The folder that figures and tables are written to. Another study's is refused."""
        return folders.check(self._root / self.params["figures"], "figures", self._owner, "figures")

    def folder(self, name: str = "") -> Path:
        """The folder of figures, or a notebook's folder in it, marked as this study's."""
        purpose = "notebook's figures" if name else "figures"
        return folders.claim(self.figures / name, purpose, self._owner, "figures")

    def experiment(self, name: str | None = None) -> str:
        """An experiment's name. By default table2."""
        names = self._index["experiment"].unique()
        if (name := name or "table2") not in names:
            raise ValueError(f"unknown experiment {name!r}; choose from: {', '.join(names)}")
        return name

    def unlike_published(self) -> list[str]:
        """In which settings, or whether in its runs, it differs from the published study."""
        return unlike_published(self._root, self._summary)

    def compute(self, *experiments: str) -> int:
        """Make the runs that are missing, and return how many. Current results lack none."""
        return 0

    def runs(self, *experiments: str) -> pd.DataFrame:
        """One row for each run of the experiments."""
        experiments = experiments or self.chosen or self._index["experiment"].unique()
        names = tuple(map(self.experiment, experiments))
        if names not in self._runs:
            self._runs[names] = self._select(self._index.set_index("experiment").loc[list(names)])
        return self._runs[names].copy()

    def _select(self, cells: pd.DataFrame) -> pd.DataFrame:
        """The stored runs of some rows of the index."""
        cells, algorithms = cells.reset_index(drop=True), cells["algorithm"].unique()
        for name in set(algorithms) - set(self._rows):
            self._rows[name] = read_rows(file_of(self.store, name), name)
        stored = pd.concat(self._rows[name] for name in algorithms)
        runs = cells.reset_index().merge(stored).query("first_seed <= seed <= last_seed")
        if len(runs) < (cells["last_seed"] - cells["first_seed"] + 1).sum():
            raise ValueError(f"{self.store} lacks runs. Make them with: python -m msdr_study run")
        return runs.sort_values(["index", "seed"])[COLUMNS].drop_duplicates(KEY, ignore_index=True)

    def arrays(self, experiment: str, kind: str) -> dict[Key, NDArray[Any]]:
        """Each run's array of a kind that the experiment keeps."""
        runs = self.runs(experiment)
        paths = {name: file_of(self.store, name, f"{kind}.npz") for name in set(runs["algorithm"])}
        for path in set(paths.values()) - set(self._arrays):
            self._arrays[path] = read_arrays(path)
        kept = {name: self._arrays[path] for name, path in paths.items()}
        return {key: kept[key.algorithm][key.array].astype(float) for key in keys_in(runs)}

    def extent(self, problem: str, n_obj: int, experiment: str) -> NDArray[np.float64]:
        """The ideal and the nadir point of a problem in an experiment that keeps populations."""
        return np.array(self._summary["extents"][f"{experiment}/{problem}/{n_obj}"])
