"""Bring a store from before 2.0 up to date. Its runs keep their keys.

Those releases had faults that could reach a run of a user's code, and could rest a small
hypervolume on a handful of samples. A row does not show whether that happened. So every such run is
made again once, and replaced if it differs. The store notes each cell that has been settled.
"""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace

from msdr_study.files import write_whole
from msdr_study.keys import KEY, Key, Score
from msdr_study.running.compute import make
from msdr_study.running.execution import Outcome
from msdr_study.running.job import Batch, Job
from msdr_study.running.machines import Machines
from msdr_study.running.recipes import Recipe
from msdr_study.running.scores import may_be_rough
from msdr_study.store.formats import COLUMNS
from msdr_study.store.lookup import Stored, stored_rows, with_its_arrays
from msdr_study.store.shelves import Shelf
from msdr_study.store.store import Store
from msdr_study.store.verify import is_same

_SETTLED = "upgraded:"  # stands before a cell's name among those that a store has `checked`


def pending(batches: list[Batch], shelves: list[Shelf]) -> list[Stored]:
    """The stored runs that may be wrong: those of every seed, in the cells that are not settled."""
    old = [shelf for shelf in shelves if shelf.store.before_2_0]
    if not old:
        return []
    settled = set().union(*(shelf.store.checked for shelf in shelves))
    jobs = {job.key.cell: job for job, _ in batches if _SETTLED + job.key.cell not in settled}
    jobs = {cell: job for cell, job in jobs.items() if _exposed(job)}
    rows = stored_rows(old, list({job.key.algorithm for job in jobs.values()}))
    runs = []
    for row in rows[COLUMNS].to_numpy().tolist():
        key = Key(*row[: len(KEY)])
        score = Score(*row[len(KEY) :])
        job = jobs.get(key.cell)
        if job and (_runs_users_code(job) or may_be_rough(score.hv, key.n_obj, job.hv_samples)):
            runs.append(Stored(replace(job.keeping(), key=key), score))
    return runs


def repair(
    batches: list[Batch],
    shelves: list[Shelf],
    store: Store,
    machines: Machines,
    replace_run: Callable[[Outcome], Outcome],
) -> int:
    """Make the `pending` runs again, replace those that differ, and say how many they were."""
    runs = {run.job.key: run for run in pending(batches, shelves)}
    left = Counter(key.cell for key in runs)
    replaced = []

    def settle(outcome: Outcome) -> Outcome:
        assert outcome.score is not None
        if not is_same(runs[outcome.key], outcome.score):
            _keep_a_copy(store, outcome.key.algorithm)
            outcome = replace_run(outcome)
            replaced.append(outcome.key)
        if outcome.score:
            left[outcome.key.cell] -= 1
        if not left[outcome.key.cell]:
            store.checked.add(_SETTLED + outcome.key.cell)
        return outcome

    make([with_its_arrays(run.job, shelves) for run in runs.values()], settle, store.save, machines)
    if store.before_2_0:  # the runs that are added from now on are sound
        store.checked |= {_SETTLED + job.key.cell for job, _ in batches if _exposed(job)}
    return len(replaced)


def _keep_a_copy(store: Store, algorithm: str) -> None:
    """Copy an algorithm's files to before-repair/, unless they are there already."""
    for path in store.folder.glob(f"{store.path(algorithm).stem}.*"):
        copy = store.folder / "before-repair" / path.name
        if not copy.exists():
            write_whole(copy, path.read_bytes())


def _exposed(job: Job) -> bool:
    """Whether a fault could have reached the runs of this job's cell."""
    sampled = job.front_known and job.key.n_obj >= 4 and not job.counted
    return sampled or _runs_users_code(job)


def _runs_users_code(job: Job) -> bool:
    return isinstance(job.algorithm, Recipe) and bool(job.sources)
