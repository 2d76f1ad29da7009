"""Claims 4, 5, 9 and 11: how the pool adapts, and which of the algorithm's parts matter."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy import stats

from msdr_study.analysis import statistics
from msdr_study.analysis.statistics import Rules, problem_gains, t_tests, tally
from msdr_study.claims import Parts
from msdr_study.paper import measures
from msdr_study.paper.published import RULES, STAR
from msdr_study.study import Study

ALPHA = RULES["alpha"]


def stages(study: Study, any_two: bool = False) -> Parts:
    """Claim 4."""
    found = measures.stages(study, any_two)
    shifts = (found["largest change"].abs() > 0.05).sum()
    patterns = found["leading k"].nunique()
    yield shifts >= 3, f"a probability shifts on {shifts} of {len(found)} instances"
    yield patterns > 1, f"{patterns} different sequences of leading k"


def _stages_differ(trace: np.ndarray) -> bool:
    shares = measures.fifths(trace)
    p = [stats.friedmanchisquare(*shares[:, :, i]).pvalue for i in range(shares.shape[2])]
    return bool(statistics.holm(p).min() < ALPHA)


def _course_p(one: np.ndarray, other: np.ndarray) -> float:
    """The chance that the mean shares by fifth lie as far apart if seeds are dealt at random."""
    both = np.hstack([measures.fifths(one), measures.fifths(other)]).swapaxes(0, 1)
    both, rng = both.reshape(len(both), -1), np.random.default_rng(0)
    weights = np.repeat([1 / len(one), -1 / len(other)], [len(one), len(other)])
    dealt = rng.permuted(np.tile(weights, (9999, 1)), axis=1)
    as_far = np.linalg.norm(dealt @ both, axis=1) >= np.linalg.norm(weights @ both)
    return float((1 + as_far.sum()) / 10_000)


def stages_against_noise(study: Study, sizes: int) -> Parts:
    """Claim 4, against a pool whose members cannot differ. The problems must differ at so many
    `sizes` of the two; if one is enough, each is tested at half the level."""
    stages, courses = [], []
    for experiment in ("probabilities", "probabilities-control"):
        traces = measures.traces(study, experiment)
        stages.append(sum(map(_stages_differ, traces.values())))
        p = np.array([_course_p(traces["dtlz3", m], traces["wfg1", m]) for m in (4, 8)])
        courses.append((p < ALPHA * sizes / 2).sum())
    text = "they differ on {} of 4 instances; with five equal k, on {}".format(*stages)
    yield stages[0] >= 3 > stages[1], text
    text = "DTLZ3 and WFG1 differ at {} of 2 sizes; with five equal k, at {}".format(*courses)
    yield courses[0] >= sizes > courses[1], text


def against_itself(study: Study, test: Rules = RULES) -> pd.Series:
    """Pool 2*'s wins, ties and losses against itself on fresh seeds."""
    runs = pd.concat([study.runs("table1"), study.runs("fresh-seeds").assign(algorithm="fresh")])
    return tally(t_tests(runs, test, STAR)).loc["fresh"]


def pools(study: Study, test: Rules = RULES) -> Parts:
    """Claim 5."""
    counts = statistics.round_robin(study.runs("table1"), test)
    control = against_itself(study, test)
    ties = counts["tie"].sum() / counts.to_numpy().sum()
    net = (counts["win"] - counts["loss"]).groupby("algorithm").mean()
    noise = abs(control["win"] - control["loss"])
    yield ties > 0.8, f"{ties:.0%} ties"
    own, other = net[STAR], net.drop(STAR).max()
    text = f"wins minus losses per opponent: {own:.2f} for 2*, {other:.2f} for the best other"
    yield own > max(other, noise), f"{text}, {noise} between 2* and itself"


def pools_with_a_control(study: Study, test: Rules = RULES) -> Parts:
    """Claim 5. The pools must be shown to be alike, by a test that tells them from no MSDR."""
    gains = problem_gains(t_tests(study.runs("table1"), test, STAR))
    control = problem_gains(t_tests(study.runs("ablate-everywhere"), test, STAR))
    reach = gains[["low", "high"]].abs().max(axis=None)
    control_reach = control.loc["uniform-mating", ["low", "high"]].abs().max()
    text = f"pools differ by at most {reach:.4f} in HV, and uniform mating by {control_reach:.4f}"
    yield reach <= RULES["level_margin"] < control_reach, text
    _, best = pools(study, test)
    yield best


def gains_in(study: Study, experiment: str, average: Callable[..., pd.DataFrame]) -> Parts:
    """Claims 9 and 11: NSGA-III* gains over each of an experiment's other algorithms."""
    for _, gain in average(t_tests(study.runs(experiment), RULES, STAR)).iterrows():
        yield gain["low"] > 0, f"a gain in HV of {gain['low']:.4f} to {gain['high']:.4f}"


def survival_at_two_objectives(study: Study, test: Rules = RULES) -> Parts:
    """Claim 11, where the paper's case for Pareto fronts lies."""
    for _, count in tally(t_tests(study.runs("survival-two-objectives"), test, STAR)).iterrows():
        yield count["win"] == count.sum(), f"it wins on {count.win} of 3, and loses on {count.loss}"
