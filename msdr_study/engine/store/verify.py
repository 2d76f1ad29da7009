"""Make stored runs again, and compare."""

from collections import defaultdict

import numpy as np
import scipy  # which loads scipy.stats only when it is used

from msdr_study.engine.running import jobs
from msdr_study.engine.running.compute import Machines
from msdr_study.engine.store.lookup import Stored
from msdr_study.results.hashes import short_hash
from msdr_study.results.keys import Key, Score

FEW = 9  # runs recomputed to compare a distribution: the fewest that can be UNLIKELY
UNLIKELY = 1e-4
NOISY = (
    "made twice with one seed, it came out differently each time. Its code draws on something "
    "else, such as the global generator of NumPy or Python: use the run's `rng` or `seed`"
)


def covering_sample(runs: list[Stored]) -> list[Stored]:
    """Runs that between them hold every algorithm, and every problem at every size."""
    sample: list[Stored] = []
    seen: set[object] = set()
    for run in sorted(runs, key=lambda run: short_hash(repr(run.job.key))):
        key = run.job.key
        traits = {key.algorithm, (key.problem, key.n_obj)}
        if not traits <= seen:
            sample.append(run)
            seen |= traits
    return sample


def compare(
    runs: list[Stored], machines: Machines, exact: bool = False
) -> tuple[dict[Key, str], list[Key], list[Key]]:
    """Make these runs again, and give those that differ: the wrong ones, each with how; the foreign
    ones, which were stored under another maths library; and the noisy ones, which do not repeat.

    A foreign run needs only the same scores, unless it must be `exact`.
    """
    stored = {run.job.key: run for run in runs}
    outcomes = {one.key: one for one in machines.remake([run.job for run in runs])}
    differing = [key for key in sorted(stored) if not _same(stored[key], outcomes[key].score)]
    again = [stored[key].job for key in differing if stored[key].job.theirs]  # as a control
    second = {one.key: one.score for one in machines.remake(again)}
    wrong, foreign, noisy = {}, [], []
    for key in differing:
        old, new = stored[key].score, outcomes[key].score
        if new is None:
            wrong[key] = outcomes[key].error
        elif (other := second.get(key)) and other.digest != new.digest:
            noisy.append(key)
        elif new.digest != old.digest and new.arithmetic != old.arithmetic:
            if exact or not (new.hv > 0 and _same(stored[key], new._replace(digest=old.digest))):
                foreign.append(key)
        else:
            wrong[key] = f"stored {_told(old)}; now {_told(new)}"
    return wrong, foreign, noisy


def _told(score: Score) -> str:
    return f"HV {score.hv:.8g}, {score.n_eval} evaluations, population {score.digest}"


def made_here(fingerprint: str) -> bool:
    """Whether a row's fingerprint is either of those of this machine's maths."""
    return fingerprint in (jobs.arithmetic(False), jobs.arithmetic(True))


def refusal(wrong: dict[Key, str], command: str) -> str:
    """A message that names the runs that differ, and how to make them again."""
    algorithms = ", ".join(sorted({key.algorithm for key in wrong}))
    lines = [f"{key}: {how}" for key, how in sorted(wrong.items())]
    return (
        f"Sampled runs, of {algorithms}, are not what the code now gives:\n  "
        + "\n  ".join(lines[:12] + ["…"] * (len(lines) > 12))
        + f"\nUndo the change, or make again all the runs that it alters with: {command}"
    )


def verify(runs: list[Stored], machines: Machines, command: str) -> str:
    """Recompute a covering sample; raise if it is not what was stored, else say what was checked.

    Runs must match bit for bit, unless they were made with another maths library. Then a few are
    recomputed, and must not differ in HV from all the stored seeds by a rank-sum test.
    """
    sample = covering_sample(runs)
    wrong, foreign, noisy = compare(sample, machines, exact=True)
    if noisy:
        raise ValueError(f"{noisy[0]} cannot be checked: {NOISY}")
    cells = [[run for run in runs if run.job.key[:-1] == key[:-1]] for key in foreign]
    comparable = [cell for cell in cells if len(cell) >= FEW and cell[0].job.front_known]
    unchecked = [cell for cell in cells if len(cell) < FEW or not cell[0].job.front_known]
    if wrong := wrong | _differently_distributed(comparable, machines):
        raise ValueError(refusal(wrong, command))

    report = f"{len(sample) - len(foreign)} of {len(sample)} sampled runs match bit for bit."
    if comparable:
        report += (
            f" {len(comparable)} were stored under another maths library, so only their"
            " distributions were compared: a weaker check, which finds no difference."
        )
    if unchecked:
        report += (
            f" It could not check {len(unchecked)}, such as {unchecked[0][0].job.key}: they were"
            f" stored under another maths library, and comparing distributions takes {FEW} seeds"
            " and a nadir."
        )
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


def _same(run: Stored, new: Score | None) -> bool:
    """The same population, and the same scores but for their last stored digit."""
    if new is None:
        return False
    old = run.score
    scores = np.allclose(old[:2], new[:2], rtol=[2e-7, 2e-4], atol=[0, 1e-7], equal_nan=True)
    count = old.n_eval == new.n_eval
    if run.job.theirs:  # msdr 1.0 missed some evaluations, and never called their number unknown
        count = old.n_eval <= new.n_eval or new.n_eval == 0
    return scores and count and old.digest == new.digest
