"""Find the stored runs that a fault of an earlier release made wrong. They keep their keys.

Up to 1.1, failed points reached pymoo as NaN, a subclass's own `evaluate` was ignored, and
`MSDRSelection` had the wrong shares and schedule in some settings. A row does not show whether any
of that happened. So in each cell where it could have, one run is made again, and if it comes out
differently the cell is outdated. A fault that spared that one run goes unseen.

Up to 1.2, a hypervolume could rest on a handful of samples. Only a small one can, so those runs are
made again. The store notes each cell that it has settled, so that this happens once.
"""

import warnings

from msdr.indicators import fewest_hits
from msdr_study.engine.running.compute import Machines
from msdr_study.engine.running.jobs import Job
from msdr_study.engine.settings.plan import Batch
from msdr_study.engine.settings.recipes import Recipe
from msdr_study.engine.store import freshness
from msdr_study.engine.store.lookup import noted, whole_cells
from msdr_study.engine.store.store import Store
from msdr_study.engine.store.verify import compare, made_here
from msdr_study.results.keys import Key

_ROUGH = "hv:"  # before a cell's name, in the note that its hypervolumes are settled


def pending(batches: list[Batch], stores: list[Store]) -> list[Job]:
    """Stored runs that may be wrong: one of each exposed cell, and each that may be rough."""
    return [batch.first for batch in _unchecked(batches, stores)] + rough(batches, stores)


def rough(batches: list[Batch], stores: list[Store]) -> list[Job]:
    """The runs whose HV may be rough. With few objectives, 0 means that no point is in the box."""
    refined = [batch for batch in batches if _is_refined(batch.first)]
    unsettled = [batch for batch in refined if not _has_note(stores, batch.first.key, _ROUGH)]
    runs = [run for cell in whole_cells(unsettled, stores) for run in cell] if unsettled else []
    return [
        job
        for job, score in runs
        if score.hv * job.hv_samples < fewest_hits(job.hv_samples)
        and (score.hv > 0 or job.key.n_obj >= 8)
    ]


def settle_rough(batches: list[Batch], store: Store) -> None:
    """Note that the `rough` runs have been made again."""
    store.checked |= {_ROUGH + job.key.cell for job, _ in batches if _is_refined(job)}


def find_wrong(batches: list[Batch], stores: list[Store], machines: Machines) -> None:
    """Make a run of each exposed cell again, and note the cell as outdated or as checked."""
    runs = [cell[-1] for cell in whole_cells(_unchecked(batches, stores), stores)]
    wrong, foreign, noisy = compare(runs, machines)
    # 1.0's fingerprint left out NumPy's routines, so its runs may well be from this machine.
    own = {job.key for job, score in runs if made_here(score.arithmetic)}
    wrong |= {key: "" for key in foreign if key in own}
    foreign = [key for key in foreign if key not in own]
    for key in [*foreign, *noisy]:
        why = "does not repeat with its seed" if key in noisy else "is from another maths library"
        warnings.warn(
            f"{key} was stored by an earlier msdr and {why}, so it is kept unchecked. If the "
            "problem has failed points or its own `evaluate`, or the algorithm uses MSDRSelection "
            "with a pool or a tolerance, delete that cell's rows",
            stacklevel=2,
        )
    for key in wrong:
        freshness.note(stores[0], key, freshness.OUTDATED)
    stores[0].checked |= {
        job.key.cell for job, _ in runs if job.key not in [*wrong, *foreign, *noisy]
    }


def settle_wrong(batches: list[Batch], stores: list[Store], remade: list[Job]) -> None:
    """Note as checked the exposed cells that were `remade`, and those that are new."""
    open_ = {batch.first.key.cell for batch in _unchecked(batches, stores)}
    open_ -= {job.key.cell for job in remade}
    stores[0].checked |= {job.key.cell for job, _ in batches if _exposed(job)} - open_


def _unchecked(batches: list[Batch], stores: list[Store]) -> list[Batch]:
    theirs = [batch for batch in batches if batch.first.theirs]
    return [one for one in theirs if not _has_note(stores, one.first.key) and _exposed(one.first)]


def _has_note(stores: list[Store], key: Key, prefix: str = "") -> bool:
    return noted(stores, key, lambda store: prefix + key.cell in store.checked)


def _is_refined(job: Job) -> bool:
    """Whether it stores a hypervolume that today's code would refine."""
    return job.refined and job.front_known


def _exposed(job: Job) -> bool:
    if not isinstance(job.algorithm, Recipe) or not job.front_known:
        return False
    files = job.algorithm.sources.files if job.algorithm.sources else ()
    code = b"".join(content for name, content in files if name.endswith(".py"))
    if b"MSDRSelection" in code:
        return True
    if job.problem.sources is None:
        return False
    return b"Wrapped" in code or job.problem.problem(job.key.n_obj).has_own_evaluate
