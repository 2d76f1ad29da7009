"""Repair the stored runs that a fault of an earlier release made wrong. They keep their keys.

Up to 1.1, failed points reached pymoo as NaN, a subclass's own `evaluate` was ignored, and
`MSDRSelection` had the wrong shares and schedule in some settings. Up to 1.3, one that pymoo never
called went unnoticed. A row does not show whether any of that happened. So in each cell where it
could have, one run is made again, and all of them if that differs. Under another maths library any
run may differ, so there the cell must also have what the fault needs. Up to 1.2, a hypervolume
could rest on a handful of samples, so the runs with a small one are made again. Up to 1.3,
`sort_by_msdr` counted repeated rows, which any run may have, so all that use it are made again.

The store notes each cell that it has settled, so that this happens once.
"""

import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from msdr_study.files import write_whole
from msdr_study.keys import KEY, Key, Score
from msdr_study.running.compute import Machines, make
from msdr_study.running.jobs import Outcome, arithmetic, may_be_rough
from msdr_study.settings.plan import Batch, Job
from msdr_study.settings.recipes import Recipe
from msdr_study.store.lookup import Stored, stored_rows, with_its_arrays
from msdr_study.store.store import COLUMNS, Store
from msdr_study.store.verify import differing

_SEARCH, _UNCALLED, _ROUGH, _SORTED = "", "selection:", "hv:", "sorted:"  # before a cell's name


def pending(batches: list[Batch], stores: list[Store]) -> list[Stored]:
    """The stored runs that may be wrong: those of every seed, in the cells that are not settled."""
    exposed = {job.key.cell: (job, _faults(job)) for job, _ in batches}
    runs = []
    for store in stores:
        settled = stores[0].checked | store.checked
        open_ = {
            cell: {fault for fault in faults if fault + cell not in settled}
            for cell, (_, faults) in exposed.items()
        }
        names = list({exposed[cell][0].key.algorithm for cell in open_ if open_[cell]})
        for row in stored_rows([store], names).sort_values("seed")[COLUMNS].to_numpy().tolist():
            key, score = Key(*row[: len(KEY)]), Score(*row[len(KEY) :])
            if faults := open_.get(key.cell):
                job = replace(exposed[key.cell][0], key=key, keep=frozenset())
                if faults != {_ROUGH} or may_be_rough(score.hv, key.n_obj, job.hv_samples):
                    runs.append(Stored(job, score))
    return runs


def repair(
    batches: list[Batch], stores: list[Store], machines: Machines, add: Callable[[Outcome], Outcome]
) -> int:
    """Make the wrong runs again, `add` them to the first store, and say how many they were."""
    runs, store, here = pending(batches, stores), stores[0], arithmetic(True)
    faults = {job.key.cell: _faults(job) for job, _ in batches}
    tried = {r.job.key.cell: r for r in runs if faults[r.job.key.cell] & {_SEARCH, _UNCALLED}}
    trials = [run for run in tried.values() if run.score.arithmetic == here or _meets_one(run.job)]
    wrong = differing(trials, machines)
    cells = {key.cell for key in wrong}
    jobs = {}
    for job, score in runs:
        cell, rough = job.key.cell, may_be_rough(score.hv, job.key.n_obj, job.hv_samples)
        if cell in cells or _SORTED in faults[cell] or (_ROUGH in faults[cell] and rough):
            jobs[job.key] = with_its_arrays(job, stores)
    for algorithm in {key.algorithm for key in jobs}:
        for path in store.folder.glob(f"{store.path(algorithm).stem}.*"):
            if not (copy := store.folder / "before-repair" / path.name).exists():
                write_whole(copy, path.read_bytes())
    for last in (False, True):  # the tried ones, so that a repair which stops is taken up again
        make([jobs[key] for key in jobs if (key in wrong) == last], add, store.save, machines)
    store.checked |= {fault + cell for cell in faults for fault in faults[cell]}
    store.save()
    return len(jobs)


def _meets_one(job: Job) -> bool:
    """Whether a run has what a fault needs: our selection, its own `evaluate` or failed points."""
    problem = job.problem.problem(job.key.n_obj)
    X = np.random.default_rng(0).uniform(problem.xl, problem.xu, (1000, problem.n_var))
    selects = b"MSDRSelection" in _code(job)
    return selects or problem.has_own_evaluate or not np.isfinite(problem.assess(X)[0]).all()


def _code(job: Job) -> bytes:
    files = getattr(getattr(job.algorithm, "sources", None), "files", ())
    return b"".join(content for name, content in files if name.endswith(".py"))


def _faults(job: Job) -> set[str]:
    """Those that may have reached a run."""
    found = {_ROUGH} if job.front_known and job.key.n_obj >= 4 and not job.counted else set()
    if not job.sources or not isinstance(job.algorithm, Recipe):
        return found
    code = _code(job)
    found |= {_SORTED} if b"sort_by_msdr" in code else set()
    if b"MSDRSelection" in code and re.search(rb"MOEAD|NSDE|GDE3|[(,]\s*mating *=", code):
        found.add(_UNCALLED)
    on_their_problem = job.problem.sources and (
        b"Wrapped" in code or job.problem.problem(job.key.n_obj).has_own_evaluate
    )
    if job.front_known and (b"MSDRSelection" in code or on_their_problem):
        found.add(_SEARCH)
    return found
