"""Make the runs that a plan lacks, and add them to a study's store."""

from msdr_study.running.compute import make
from msdr_study.running.execution import Outcome
from msdr_study.running.machines import Machines
from msdr_study.settings.plan import Plan
from msdr_study.store import migration
from msdr_study.store.lookup import Lookup
from msdr_study.store.shelves import Stores


def has_work(plan: Plan, found: Lookup, stores: Stores) -> bool:
    """Whether a run is missing or may be wrong, or the stores have yet to note a file or a name."""
    noted = {name for store in stores.all for name in [*store.texts, *store.aliases]}
    unnoted = {*plan.texts, *plan.aliases} - noted
    return bool(len(found.absent) or unnoted or migration.pending(plan.batches, found.shelves))


def fill(plan: Plan, found: Lookup, stores: Stores, machines: Machines) -> int:
    """Repair what an earlier release got wrong, and make what is absent. Returns how many runs."""
    # New runs must not join runs of the same settings that were made from other inputs.
    store = stores.writable(set(found.absent["settings"]))

    def add(outcome: Outcome) -> Outcome:
        return store.add(outcome, plan.settings[outcome.key.settings], stores.root)

    def replace_run(outcome: Outcome) -> Outcome:
        return store.add(outcome, plan.settings[outcome.key.settings], stores.root, repair=True)

    with store.writing():
        # Note what the plan's names and files stand for, so that later plans give the same keys.
        store.aliases |= plan.aliases
        store.texts |= plan.texts
        repaired = migration.repair(plan.batches, stores.counting(), store, machines, replace_run)
        jobs = Lookup(plan.batches, stores.counting()).missing_jobs()  # anew, under the lock
        make(jobs, add, store.save, machines)
    return repaired + len(jobs)
