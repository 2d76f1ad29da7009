"""Claims 6, 7, 8 and 10: how NSGA-III* fares against its rivals."""

import pandas as pd

from msdr_study.analysis import statistics
from msdr_study.analysis.statistics import INSTANCE, Rules, t_tests, tally, wide
from msdr_study.claims import Parts
from msdr_study.paper.published import CSDR, MANY_WFG, RULES, SDR, STAR
from msdr_study.study import Study


def two_objectives(study: Study, runs: pd.DataFrame, test: Rules = RULES) -> Parts:
    """Claim 6."""
    runs = runs.query("n_obj == 2 and problem in ['dtlz1', 'dtlz2', 'dtlz3']")
    sdr = tally(t_tests(runs, test, SDR)).loc[["nsga2", "nsga3", CSDR]].sum()
    yield sdr["loss"] == sdr.sum(), f"SDR loses {sdr['loss']} of {sdr.sum()} comparisons"
    means = wide(statistics.summarize(runs))
    behind = (means.max(axis=1) - means[STAR]).max()
    yield behind <= RULES["level_margin"], f"NSGA-III* is at most {behind:.4f} behind"


def comparable(study: Study, runs: pd.DataFrame, test: Rules = RULES) -> Parts:
    """Claim 6, with "comparable" as a tie in the paper's t-test."""
    yield next(two_objectives(study, runs, test))
    runs = runs.query("n_obj == 2 and problem in ['dtlz1', 'dtlz2', 'dtlz3']")
    tests = t_tests(runs[runs["algorithm"].isin([STAR, "nsga2", "nsga3", SDR, CSDR])], test, STAR)
    best = tests.loc[tests.groupby(INSTANCE)["difference"].idxmin()]
    lost = (best["outcome"] == "loss").sum()
    yield not lost, f"NSGA-III* loses to the best of the four on {lost} of {len(best)}"


def level_with_both(study: Study, cells: pd.DataFrame) -> pd.Series:
    """Where NSGA-III* is level with SDR and CSDR or ahead, on WFG4–9 above four objectives."""
    means = wide(cells.query(MANY_WFG))
    return (means[[SDR, CSDR]].max(axis=1) - means[STAR]).round(12) <= RULES["level_margin"]


def many_objectives(study: Study, runs: pd.DataFrame, test: Rules = RULES) -> Parts:
    """Claim 7."""
    both = pd.concat([runs[runs["algorithm"].isin([SDR, CSDR])], study.runs("every-delta-k")])
    wins = tally(t_tests(both.query(MANY_WFG), test, SDR))["win"]  # against CSDR with each Δk
    level = level_with_both(study, statistics.summarize(runs))
    text = f"SDR wins on {wins.min()} of {len(level)} against the best of CSDR's Δk"
    yield wins.min() >= 0.8 * len(level), text
    yield level.mean() >= 0.8, f"NSGA-III* is level or ahead on {level.sum()} of {len(level)}"


def record(study: Study, runs: pd.DataFrame, paper: pd.DataFrame, test: Rules = RULES) -> Parts:
    """Claim 8."""
    ours = tally(t_tests(runs, test, STAR)).eval("win + tie")
    theirs = tally(paper.dropna(subset="outcome")).eval("win + tie")
    for rival, count in theirs.items():
        yield ours[rival] >= count - 4, f"{study.labels[rival]} {ours[rival]}, published {count}"


def consistently(study: Study, runs: pd.DataFrame, test: Rules = RULES) -> Parts:
    """Claim 10."""
    for rival, count in tally(t_tests(runs, test, STAR)).iterrows():
        yield count["win"] > count["loss"], f"{study.labels[rival]} {count.win} to {count.loss}"
