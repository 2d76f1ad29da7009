"""Results that anyone can read with no msdr: tidy tables of runs, and their final populations."""

import warnings
from pathlib import Path

import numpy as np
import pandas as pd

from msdr._kernels.compiled import Floats
from msdr_study.files import portable, set_aside, write_whole
from msdr_study.keys import KEY, Key, Score, digest
from msdr_study.labels import VERSIONS, inert
from msdr_study.reader import Reader
from msdr_study.running.compute import failures
from msdr_study.running.execution import Outcome
from msdr_study.running.job import Job
from msdr_study.running.machines import Machines
from msdr_study.store.lookup import Lookup
from msdr_study.store.verify import made_here

MATCHES = "matches"  # the two values of an export's `check`
FOREIGN = "another maths library"
IN_FULL = ["table1", "table2"]  # these experiments always get a file of their own
_HASHES = ["settings", "digest", "arithmetic"]


def tidy_runs(study: Reader, experiment: str) -> pd.DataFrame:
    """An experiment's runs and no others, with their labels and without the store's hashes."""
    runs = study.runs(experiment).drop(columns=_HASHES)
    runs.insert(1, "label", runs["algorithm"].map(study.labels).map(inert))
    entries = study.params["algorithms"].items()
    versions = {name: VERSIONS.get(one["use"]) for name, one in entries if "differences" not in one}
    runs.insert(2, "version", runs["algorithm"].map(versions))
    unused = [column for column in ("surplus", "doubt") if not runs[column].astype(bool).any()]
    return runs.drop(columns=unused)


def as_csv(table: pd.DataFrame) -> str:
    """A table in full precision."""
    return str(table.to_csv(index=False, lineterminator="\n"))


def write_results(study: Reader, folder: Path) -> Path:
    """Write an index of all the cells to the folder, with the runs of Tables 1 and 2, and of any
    experiment whose scores are not in the store because a front is unknown."""
    plan = study.plan(study.params["experiments"])
    files = {}
    cells = []
    for name, batches in plan.by_experiment.items():
        for job, seeds in batches:
            label = inert(study.labels[job.key.algorithm])
            cells.append((inert(name), *job.key[:-1], seeds[0], seeds[-1], label))
        if name in IN_FULL or not all(job.front_known for job, _ in batches):
            file = "index-runs.csv" if name.lower() == "index" else portable(f"{name}.csv")
            files[file] = as_csv(tidy_runs(study, name))
    columns = ["experiment", *KEY[:-1], "first_seed", "last_seed", "label"]
    files["index.csv"] = as_csv(pd.DataFrame(cells, columns=columns).drop_duplicates())
    study.stored(plan.batches, [])  # which raises if any run is missing
    ours = (folder / "index.csv").exists()
    study.protocol.claim(folder, "results")
    for name, text in files.items():
        write_whole(folder / name, text)
    set_aside([path for path in folder.glob("*.csv") if ours and path.name not in files])
    return folder


def write_populations(study: Reader, experiment: str, folder: Path, machines: Machines) -> Path:
    """See `Study.export`."""
    found = study.stored(study.plan([experiment]).batches, [experiment])
    study.protocol.claim(folder, "to", f"populations of {experiment}")
    export = _Export(folder, {job.key: score for job, score in found.runs()})
    export.remove_files_of_other_settings()

    again = []
    for job in found.jobs(found.rows):
        if not export.has(job.key) and not export.write(job.key, *_kept(found, job)):
            kinds = ["objectives", "variables"] if job.stepwise else ["objectives"]
            again.append(job.keeping(*kinds))
    failed: list[Outcome] = []
    for outcome in machines.remake(again):
        arrays = outcome.arrays
        if not export.write(outcome.key, arrays.get("objectives"), arrays.get("variables")):
            fault = "made again, it is not the stored run. Does it draw on anything but its seed?"
            failed.append(outcome._replace(error=outcome.error or fault))

    export.write_index(tidy_runs(study, experiment))
    if failed:
        raise ValueError(failures(failed, len(found.rows), "the others are exported"))
    return folder


class _Export:
    """A folder of populations, and how each of its files stands to the stored run."""

    def __init__(self, folder: Path, stored: dict[Key, Score]) -> None:
        self.folder = folder
        self.stored = stored
        self.checks = dict.fromkeys(stored, "")

    def remove_files_of_other_settings(self) -> None:
        wanted = {self.folder / file_of(key) for key in self.stored}
        for path in set(self.folder.glob("*/*_M*_D*_G*_*_*.csv")) - wanted:
            path.unlink()

    def has(self, key: Key) -> bool:
        """Whether an earlier export has left this run's file."""
        return self._check(key, _read(self.folder / file_of(key), key.n_obj))

    def write(self, key: Key, F: Floats | None, X: Floats | None) -> bool:
        """Write a run's file, if these are its objectives, and say whether they are."""
        if F is None or not self._check(key, F):
            return False
        _write(self.folder / file_of(key), F, X)
        return True

    def write_index(self, runs: pd.DataFrame) -> None:
        """Write runs.csv, with the rows of those of the tidy runs that have a file."""
        checks = list(self.checks.values())
        index = runs.assign(file=[file_of(key) for key in self.checks], check=checks)
        write_whole(self.folder / "runs.csv", as_csv(index[index["check"] != ""]))
        if FOREIGN in checks:
            text = f"{checks.count(FOREIGN):,} runs were stored under another maths library"
            remark = "runs.csv marks them: its scores are those of the stored runs"
            warnings.warn(f"{text}, and came out differently here. {remark}", stacklevel=4)

    def _check(self, key: Key, F: Floats | None) -> bool:
        """Note how these objectives stand to the stored run, and say whether they may be it."""
        if F is None:
            return False
        if digest(F) == self.stored[key].digest:
            self.checks[key] = MATCHES
        elif not made_here(self.stored[key].arithmetic):
            self.checks[key] = FOREIGN
        return bool(self.checks[key])


def file_of(key: Key) -> str:
    """Where a run goes in the export's folder."""
    run = f"{key.problem}_M{key.n_obj}_D{key.n_var}_G{key.n_gen}_{key.settings}_{key.seed}.csv"
    return f"{portable(key.algorithm)}/{portable(run)}"


def _kept(found: Lookup, job: Job) -> tuple[Floats | None, Floats | None]:
    """The objectives and variables, if the store has all that making the run again would give."""
    if isinstance(job.algorithm, np.ndarray):
        return job.algorithm, None
    X = found.array(job.key, "variables")
    if X is None and job.stepwise:
        return None, None
    return found.array(job.key, "objectives"), X


def _write(path: Path, F: Floats, X: Floats | None) -> None:
    names = [f"f{m + 1}" for m in range(F.shape[1])]
    if X is not None:
        names += [f"x{d + 1}" for d in range(X.shape[1])]
    rows = (F if X is None else np.hstack([F, X])).tolist()
    lines = [",".join(names), *(",".join(map(repr, row)) for row in rows), ""]
    write_whole(path, "\n".join(lines).replace("nan", "NaN").replace("inf", "Inf"))


def _read(path: Path, n_obj: int) -> Floats | None:
    try:
        table = pd.read_csv(path, dtype=str, usecols=range(n_obj))
        return np.ascontiguousarray(table.astype(float))
    except (OSError, ValueError):
        return None
