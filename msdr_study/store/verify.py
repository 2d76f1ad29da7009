"""Make stored runs again, and compare."""

from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np
import scipy  # which loads scipy.stats only when it is used

from msdr_study.keys import Key, Score, short_hash
from msdr_study.running import execution
from msdr_study.running.execution import Outcome
from msdr_study.running.machines import Machines
from msdr_study.store.lookup import Lookup, Stored
from msdr_study.user_code.inputs import Inputs

FEW = 8  # runs recomputed to compare a distribution: the fewest that can be UNLIKELY
UNLIKELY = 1.6e-4
MOST_NAMED = 12  # runs that differ
_CLOSE: dict[str, Any] = {"rtol": 2e-4, "atol": 1e-7, "equal_nan": True}  # for a kept array
_WHY = "The code has changed them, or they draw on something other than their seed"
_WHY_ELSE = (
    "A user's code may also give other runs under another Python or another version of a library: "
    "from Python 3.12 on, sum() rounds differently"
)


class Verified(NamedTuple):
    """What was checked, in words, and what the runs of a user's code used, by their settings."""

    report: str
    inputs: dict[str, Inputs]


def verify(found: Lookup, machines: Machines, thorough: bool = False) -> Verified:
    """Recompute a sample of the runs, and raise if it is not what was stored.

    The sample has every algorithm and every instance. If it is `thorough` it has each pair of them
    at its longest budget, and a run that cannot be checked is an error too.

    Runs must match bit for bit, unless they were made with another maths library. Then a few are
    recomputed, and must not differ in HV from all the stored seeds by a rank-sum test.
    """
    runs = found.runs()
    sample = _thorough_sample(runs) if thorough else _quick_sample(runs)
    differences, inputs = _remake(sample, found, machines)
    foreign_cells = [
        job.key.cell
        for job, score in sample
        if job.key in differences and not made_here(score.arithmetic)
    ]
    comparable = _comparable(runs, foreign_cells)
    excused = comparable if thorough else foreign_cells
    faults = {key: how for key, how in differences.items() if key.cell not in excused}
    faults = faults or _differently_distributed(list(comparable.values()), machines)
    if faults:
        raise ValueError(_refusal(faults, sample))
    return Verified(_report(len(sample), len(foreign_cells), len(comparable)), inputs)


def made_here(fingerprint: str) -> bool:
    """Whether a row's fingerprint is either of those of this machine's maths."""
    return fingerprint in (execution.arithmetic(False), execution.arithmetic(True))


def is_same(run: Stored, new: Score) -> bool:
    """Whether a new run has a stored one's population, and its scores but for their last digit."""
    old = run.score
    scores = np.allclose(old[:2], new[:2], rtol=[2e-7, 2e-4], atol=[0, 1e-7], equal_nan=True)
    count = old.n_eval == new.n_eval
    if run.job.sources:  # msdr 1.0 missed some evaluations, and never called their number unknown
        count = old.n_eval <= new.n_eval or new.n_eval == 0
    return scores and count and old.digest == new.digest


def _quick_sample(runs: list[Stored]) -> list[Stored]:
    """Runs that cover every algorithm and every instance. Short ones with arrays come first."""
    ranked = sorted(runs, key=lambda run: (-len(run.job.keep), run.job.key.n_gen, _lot(run)))
    keys = [run.job.key for run in ranked]
    return _covering(ranked, [{key.algorithm, (key.problem, key.n_obj)} for key in keys])


def _thorough_sample(runs: list[Stored]) -> list[Stored]:
    """For each algorithm, a run of the longest budget on every instance, and one with each kind of
    array. An edit that acts only late in a run shows in no shorter one."""
    ranked = sorted(runs, key=lambda run: (-run.job.key.n_gen, -len(run.job.keep), _lot(run)))
    traits = []
    for job, _ in ranked:
        pair = job.key._replace(n_gen=0, seed=0)
        traits.append({pair, *((job.key.algorithm, kind) for kind in job.keep)})
    return _covering(ranked, traits)


def _lot(run: Stored) -> str:
    """A fixed order that favours no seed."""
    return short_hash(repr(run.job.key))


def _covering(runs: list[Stored], traits: list[set[Any]]) -> list[Stored]:
    """Each run that has a trait which none before it has."""
    sample = []
    covered: set[Any] = set()
    for run, own in zip(runs, traits, strict=True):
        if not own <= covered:
            sample.append(run)
            covered |= own
    return sample


def _remake(
    sample: list[Stored], found: Lookup, machines: Machines
) -> tuple[dict[Key, str], dict[str, Inputs]]:
    """Make the sample's runs again.

    Returns a description of each run that differs from the stored one. It also returns the files
    and libraries that a user's code used in the new runs, by the runs' settings.
    """
    stored = {run.job.key: run for run in sample}
    differences = {}
    inputs: dict[str, Inputs] = defaultdict(dict)
    for outcome in machines.remake([run.job for run in sample]):
        how = _difference(stored[outcome.key], outcome, found)
        if how:
            differences[outcome.key] = how
        inputs[outcome.key.settings] |= outcome.inputs
    return differences, inputs


def _difference(run: Stored, outcome: Outcome, found: Lookup) -> str:
    """How a new run differs from the stored one, in words. It is empty if it does not."""
    if outcome.score is None:
        return outcome.error
    if not is_same(run, outcome.score):
        return f"stored {_told(run.score)}; now {_told(outcome.score)}"
    for kind, new in outcome.arrays.items():
        old = found.array(outcome.key, kind)
        if old is None or kind == "seconds":
            continue
        if old.shape != new.shape or not np.allclose(old, new, **_CLOSE):
            return f"its {kind} differs"
    return ""


def _told(score: Score) -> str:
    return f"HV {score.hv:.8g}, {score.n_eval} evaluations, population {score.digest}"


def _comparable(runs: list[Stored], cells: list[str]) -> dict[str, list[Stored]]:
    """The runs of those of these cells whose distribution of HV can be compared."""
    by_cell: dict[str, list[Stored]] = {cell: [] for cell in cells}
    if cells:
        for run in runs:
            if run.job.front_known and run.job.key.cell in by_cell:
                by_cell[run.job.key.cell].append(run)
    return {cell: own for cell, own in by_cell.items() if len(own) >= FEW}


def _differently_distributed(cells: list[list[Stored]], machines: Machines) -> dict[Key, str]:
    fresh = defaultdict(list)
    for outcome in machines.remake([run.job for cell in cells for run in cell[:FEW]]):
        fresh[outcome.key.cell].append(outcome.score.hv if outcome.score else -1)
    faults = {}
    for cell in cells:
        key = cell[0].job.key
        stored = [run.score.hv for run in cell]
        if scipy.stats.mannwhitneyu(fresh[key.cell], stored, method="exact").pvalue < UNLIKELY:
            faults[key] = "over this and later seeds, HV is now distributed differently"
    return faults


def _refusal(faults: dict[Key, str], sample: list[Stored]) -> str:
    lines = [f"{len(faults)} of {len(sample)} sampled runs are not what the code now gives:"]
    lines += [f"  {key}: {how}" for key, how in sorted(faults.items())[:MOST_NAMED]]
    if len(faults) > MOST_NAMED:
        lines.append("  …")
    by_a_user = any(job.sources for job, _ in sample if job.key in faults)
    lines.append(f"{_WHY}. {_WHY_ELSE}" if by_a_user else _WHY)
    return "\n".join(lines)


def _report(sampled: int, foreign: int, compared: int) -> str:
    report = f"{sampled - foreign} of {sampled} sampled runs match bit for bit."
    if compared:
        report += f" {compared} were stored under another maths library, so only their"
        report += " distributions were compared: a weaker check, which finds no difference."
    if foreign > compared:
        report += f" It could not check {foreign - compared}: they were stored under another maths"
        report += f" library, and comparing distributions takes {FEW} seeds and a nadir."
    return report
