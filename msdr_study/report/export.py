"""Results that anyone can read with no msdr: tidy tables of runs, and their final populations."""

import warnings
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from msdr._kernels.compiled import Floats
from msdr_study.files import portable, set_aside, write_whole
from msdr_study.keys import KEY, Key, digest
from msdr_study.labels import VERSIONS, inert
from msdr_study.running.compute import Machines, failures
from msdr_study.running.jobs import Outcome
from msdr_study.settings.plan import Job
from msdr_study.store.lookup import find_array
from msdr_study.store.verify import made_here

if TYPE_CHECKING:
    from msdr_study.study import Study

MATCHES, FOREIGN = "matches", "another maths library"  # the values of an export's `check`
IN_FULL = ["table1", "table2"]  # these experiments always get a file of their own
_HASHES = ["settings", "digest", "arithmetic"]


def tidy_runs(study: "Study", experiment: str) -> pd.DataFrame:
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


def write_results(study: "Study", folder: Path) -> Path:
    """Write the index to the folder, with the runs of Tables 1 and 2, and of any
    experiment whose scores are not in the store because a front is unknown."""
    plan = study.plan(study.params["experiments"])
    files, cells = {}, []  # the index has each cell's key, and its range of seeds
    for name, batches in plan.by_experiment.items():
        for job, seeds in batches:
            label = inert(study.labels[job.key.algorithm])
            cells.append((inert(name), *job.key[:-1], seeds[0], seeds[-1], label))
        if name in IN_FULL or not all(job.front_known for job, _ in batches):
            file = "index-runs.csv" if name.lower() == "index" else portable(f"{name}.csv")
            files[file] = as_csv(tidy_runs(study, name))
    columns = ["experiment", *KEY[:-1], "first_seed", "last_seed", "label"]
    files["index.csv"] = as_csv(pd.DataFrame(cells, columns=columns).drop_duplicates())
    study.stored(plan.batches, [])
    ours = (folder / "index.csv").exists()
    study.protocol.claim(folder, "results")
    for name, text in files.items():
        write_whole(folder / name, text)
    set_aside([path for path in folder.glob("*.csv") if ours and path.name not in files])
    return folder


def write_populations(study: "Study", experiment: str, folder: Path, machines: Machines) -> Path:
    """See `Study.export`."""
    found = study.stored(study.plan([experiment]).batches, [experiment])
    study.protocol.claim(folder, "to", f"populations of {experiment}")
    jobs = {job.key: job for job in found.jobs(found.rows)}
    for path in set(folder.glob("*/*_M*_D*_G*_*_*.csv")) - {folder / file_of(k) for k in jobs}:
        path.unlink()  # of earlier settings
    stored = dict(zip(jobs, found.rows[["digest", "arithmetic"]].to_numpy(), strict=True))

    def check(key: Key, F: Floats | None) -> str:
        """How these objectives stand to the stored run; empty if they are not it."""
        if F is None:
            return ""
        if digest(F) == stored[key][0]:
            return MATCHES
        return "" if made_here(stored[key][1]) else FOREIGN

    def write(key: Key, F: Floats | None, X: Floats | None) -> bool:
        checks[key] = check(key, F)
        if F is not None and checks[key]:
            _write(folder / file_of(key), F, X)
        return bool(checks[key])

    checks = {key: check(key, _read(folder / file_of(key), key.n_obj)) for key in jobs}  # earlier
    again = []
    for key, job in jobs.items():
        if not checks[key] and not write(key, *_kept(study, job)):
            kinds = ["objectives", "variables"] if job.stepwise else ["objectives"]
            again.append(replace(job, keep=frozenset(kinds)))

    failed: list[Outcome] = []
    for outcome in machines.remake(again):
        if not write(outcome.key, *map(outcome.arrays.get, ["objectives", "variables"])):
            fault = "made again, it is not the stored run. Does it draw on anything but its seed?"
            failed.append(outcome._replace(error=outcome.error or fault))

    index = tidy_runs(study, experiment)
    index = index.assign(file=[file_of(key) for key in jobs], check=list(checks.values()))
    write_whole(folder / "runs.csv", as_csv(index[index["check"] != ""]))
    if foreign := (index["check"] == FOREIGN).sum():
        text = f"{foreign:,} runs were stored under another maths library, and came out differently"
        remark = "runs.csv marks them: its scores are those of the stored runs"
        warnings.warn(f"{text} here. {remark}", stacklevel=3)
    if failed:
        raise ValueError(failures(failed, len(jobs), "the others are exported"))
    return folder


def file_of(key: Key) -> str:
    """Where a run goes in the export's folder."""
    run = f"{key.problem}_M{key.n_obj}_D{key.n_var}_G{key.n_gen}_{key.settings}_{key.seed}.csv"
    return f"{portable(key.algorithm)}/{portable(run)}"


def _kept(study: "Study", job: Job) -> tuple[Floats | None, Floats | None]:
    """The objectives and variables, if the store has all that making the run again would give."""
    if isinstance(job.algorithm, np.ndarray):
        return job.algorithm, None
    X = find_array(study.stores, job.key, "variables")
    if X is None and job.stepwise:
        return None, None
    return find_array(study.stores, job.key, "objectives"), X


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
