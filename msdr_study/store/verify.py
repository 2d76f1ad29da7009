"""Make stored runs again, and compare."""

from collections import defaultdict
from typing import Any

import numpy as np
import scipy  # which loads scipy.stats only when it is used

from msdr_study.keys import Key, Score, short_hash
from msdr_study.running import jobs
from msdr_study.running.compute import Machines
from msdr_study.store.lookup import Lookup, Stored, find_array
from msdr_study.store.store import Store

FEW = 8  # runs recomputed to compare a distribution: the fewest that can be UNLIKELY
UNLIKELY = 1.6e-4
_CLOSE: dict[str, Any] = {"rtol": 2e-4, "atol": 1e-7, "equal_nan": True}  # for a kept array


def _sample(runs: list[Stored], thorough: bool) -> list[Stored]:
    """Runs that cover what `verify` promises. Short ones with arrays come first."""
    rank = {job.key: (-len(job.keep), job.key.n_gen, short_hash(repr(job.key))) for job, _ in runs}
    sample, seen = [], set[Any]()
    for run in sorted(runs, key=lambda run: rank[run.job.key]):
        key = run.job.key
        if not (traits := {key[:3]} if thorough else {key[0], key[1:3]}) <= seen:
            sample.append(run)
            seen |= traits
    return sample


def differing(
    runs: list[Stored], machines: Machines, stores: list[Store] | None = None
) -> dict[Key, str]:
    """Make these runs again, and say of each that differs how it does. Given `stores`, the arrays
    that they keep are compared too."""
    stored, found = {run.job.key: run for run in runs}, {}
    for key, new, arrays, error, _ in machines.remake([run.job for run in runs]):
        if new is None:
            found[key] = error
        elif not _same(stored[key], new):
            found[key] = f"stored {_told(stored[key].score)}; now {_told(new)}"
        for kind in set(arrays) - {"seconds"} if stores and key not in found else []:
            old, now = find_array(stores or [], key, kind), arrays[kind]
            if old is not None and not (old.shape == now.shape and np.allclose(old, now, **_CLOSE)):
                found[key] = f"its {kind} differs"
    return found


def _told(score: Score) -> str:
    return f"HV {score.hv:.8g}, {score.n_eval} evaluations, population {score.digest}"


def made_here(fingerprint: str) -> bool:
    """Whether a row's fingerprint is either of those of this machine's maths."""
    return fingerprint in (jobs.arithmetic(False), jobs.arithmetic(True))


def verify(found: Lookup, machines: Machines, thorough: bool = False) -> str:
    """Recompute a sample; raise if it is not what was stored, and otherwise say what was checked.

    The sample has every algorithm and every instance. If it is `thorough` it has each pair of them,
    and a run that cannot be checked is an error too. Runs must match bit for bit, unless they were
    made with another maths library. Then a few are recomputed, and must not differ in HV from all
    the stored seeds by a rank-sum test.
    """
    scores = map(Score._make, found.rows[list(Score._fields)].itertuples(index=False))
    runs = list(map(Stored, found.jobs(found.rows), scores))
    sample = _sample(runs, thorough)
    wrong = differing(sample, machines, found.stores)
    foreign = [job.key for job, row in sample if job.key in wrong and not made_here(row.arithmetic)]
    cells: dict[Any, list[Stored]] = {key[:-1]: [] for key in foreign}
    for run in runs:
        cells.get(run.job.key[:-1], []).append(run)
    comparable = [cell for cell in cells.values() if len(cell) >= FEW and cell[0].job.front_known]
    excused = {cell[0].job.key[:-1] for cell in comparable} if thorough else cells
    wrong = {key: how for key, how in wrong.items() if key[:-1] not in excused}
    if wrong := wrong or _differently_distributed(comparable, machines):
        lines = [f"{key}: {how}" for key, how in sorted(wrong.items())]
        head = f"{len(wrong)} of {len(sample)} sampled runs are not what the code now gives:"
        why = "The code has changed them, or they draw on something other than their seed"
        raise ValueError("\n  ".join([head, *lines[:12], *["…"] * (len(lines) > 12)]) + f"\n{why}")

    report = f"{len(sample) - len(foreign)} of {len(sample)} sampled runs match bit for bit."
    if comparable:
        report += f" {len(comparable)} were stored under another maths library, so only their"
        report += " distributions were compared: a weaker check, which finds no difference."
    if unchecked := len(cells) - len(comparable):
        report += f" It could not check {unchecked}: they were stored under another maths library,"
        report += f" and comparing distributions takes {FEW} seeds and a nadir."
    return report


def _differently_distributed(cells: list[list[Stored]], machines: Machines) -> dict[Key, str]:
    fresh = defaultdict(list)
    for outcome in machines.remake([run.job for cell in cells for run in cell[:FEW]]):
        fresh[outcome.key.cell].append(outcome.score.hv if outcome.score else -1)
    wrong = {}
    for cell in cells:
        key, before = cell[0].job.key, [run.score.hv for run in cell]
        if scipy.stats.mannwhitneyu(fresh[key.cell], before, method="exact").pvalue < UNLIKELY:
            wrong[key] = "over this and later seeds, HV is now distributed differently"
    return wrong


def _same(run: Stored, new: Score) -> bool:
    """The same population, and the same scores but for their last stored digit."""
    old = run.score
    scores = np.allclose(old[:2], new[:2], rtol=[2e-7, 2e-4], atol=[0, 1e-7], equal_nan=True)
    count = old.n_eval == new.n_eval
    if run.job.sources:  # msdr 1.0 missed some evaluations, and never called their number unknown
        count = old.n_eval <= new.n_eval or new.n_eval == 0
    return scores and count and old.digest == new.digest
