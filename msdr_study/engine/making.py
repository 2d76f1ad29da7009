"""Bring a store up to a plan: check what it has against today's code, and make what it lacks."""

import warnings
from collections.abc import Callable
from functools import partial

from msdr_study._compat import upgrade
from msdr_study.engine.running.compute import Machines, make
from msdr_study.engine.running.jobs import Job, Outcome
from msdr_study.engine.running.progress import say
from msdr_study.engine.settings.plan import Plan
from msdr_study.engine.store import freshness
from msdr_study.engine.store.lookup import Lookup, stored_rows, with_its_arrays
from msdr_study.engine.store.store import Store
from msdr_study.results.rows import keys_in

Add = Callable[[Outcome], None]


def is_complete(plan: Plan, stores: list[Store]) -> bool:
    """Whether there is nothing to make, to check or to note, so that no store need be opened."""
    found, store = Lookup(plan.batches, stores), stores[0]
    own = found.rows[found.rows["store"] == 0]
    return (
        found.absent.empty
        and set(own["settings"].unique()) <= set(store.settings)
        and set(own["problem"].unique()) & set(plan.aliases) <= set(store.aliases)
        and all(any(code in one.texts for one in stores) for code in plan.texts)
        and not upgrade.pending(plan.batches, stores)
        and not freshness.unknown(plan.batches, stores)
    )


def complete(
    plan: Plan, stores: list[Store], machines: Machines, remake: bool, command: str
) -> list[Job]:
    """Make the missing runs into the first store, and give the jobs that were run.

    If the code now gives other runs than the stored ones, it raises with the `command` that would
    `remake` those. Runs that an earlier release got wrong are made again unasked.
    """
    store, batches = stores[0], plan.batches
    add = partial(store.add, settings=plan.settings)
    with store.writing():
        found = Lookup(batches, stores)
        store.aliases |= plan.aliases
        store.texts |= plan.texts
        for name in found.rows["settings"][found.rows["store"] == 0].unique():
            store.settings[name] = plan.settings[name]  # this repairs an index that was lost

        upgrade.find_wrong(batches, stores, machines)
        rough = upgrade.rough(batches, stores)
        _replace(rough, stores, add, machines)
        upgrade.settle_rough(batches, store)
        if remake:
            freshness.find_outdated(batches, stores, machines)
        else:
            freshness.check(batches, stores, machines, command)
        remade = [run.job for run in freshness.outdated(batches, stores)]
        _replace(remade, stores, add, machines)
        upgrade.settle_wrong(batches, stores, remade)

        missing = Lookup(batches, stores).missing_jobs()
        for job in remade + missing:
            if freshness.standing(store, job.key) != freshness.unchecked():
                freshness.note(store, job.key, freshness.SAME)
        _make_missing(missing, stores, add, machines)
    return rough + remade + missing


def _replace(jobs: list[Job], stores: list[Store], add: Add, machines: Machines) -> None:
    """Make stored runs again, once their files have been copied."""
    if folder := stores[0].set_aside({job.key.algorithm for job in jobs}):
        say(f"Making {len(jobs):,} runs again. Those that they replace are in {folder}.")
    make([with_its_arrays(job, stores) for job in jobs], add, stores[0].save, machines)
    stores[0].save()


def _make_missing(jobs: list[Job], stores: list[Store], add: Add, machines: Machines) -> None:
    """A stored run that only lacks an array may now come out differently, as on another machine.
    Then all its arrays are replaced with it, and a copy is kept."""
    rows = stored_rows(stores, list({job.key.algorithm for job in jobs}))
    rows = rows[rows["seed"].isin({job.key.seed for job in jobs})]
    digests, copied = dict(zip(keys_in(rows), rows["digest"], strict=True)), set()

    def add_with_a_copy(outcome: Outcome) -> None:
        key, score = outcome.key, outcome.score
        if score and digests.get(key, score.digest) != score.digest and key.algorithm not in copied:
            copied.add(key.algorithm)
            folder = stores[0].set_aside({key.algorithm}) or "the store that it came from"
            text = f"{key} came out differently when it was made again for an array"
            warnings.warn(f"{text}. The earlier runs are in {folder}", stacklevel=2)
        add(outcome)

    jobs = [with_its_arrays(job, stores) if job.key in digests else job for job in jobs]
    make(jobs, add_with_a_copy, stores[0].save, machines)
