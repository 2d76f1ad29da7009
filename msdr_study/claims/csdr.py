"""Claims 1, 2, 3 and 12: what the exponent k does, in Con and in CSDR."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

from msdr_study.analysis import statistics
from msdr_study.claims.finding import Finding, answer, signed
from msdr_study.paper import measures
from msdr_study.paper.published import RULES
from msdr_study.study import Study

ALPHA = RULES["alpha"]
EVEN_COVERAGE = 0.9  # NSGA-III covers a front evenly. Below this share of its coverage is uneven.
LARGE_K = "csdr-at-1.5"  # These two are the ends of the paper's pool.
SMALL_K = "csdr-at-0.3"


def centre_above_1() -> Finding:
    """Claim 1a: for every k above 1, the central point A has a lower Con than the corner B."""
    con = measures.con("centre and corner").query("k > 1")
    lower = con["A"] < con["B"]
    measured = (
        f"The central point has the lower convergence degree at {lower.sum()} of {len(lower)} "
        "values of k above 1."
    )
    return Finding(answer(lower.all()), measured)


def corner_below_1() -> Finding:
    """Claim 1b: for every k below 1, the corner B has a lower Con than the central point A."""
    con = measures.con("centre and corner").query("0 < k < 1")
    lower = con["B"] < con["A"]
    measured = (
        f"The corner has the lower convergence degree at {lower.sum()} of {len(lower)} "
        "values of k below 1."
    )
    return Finding(answer(lower.all()), measured)


def preference_moves(front: str, on_true_front: bool) -> Finding:
    """Claim 2: as k falls, the least Con moves to an end of a convex front, or from an end of a
    concave one. The points are five of the true front, or else the paper's own."""
    points = None
    if on_true_front:
        _, f2 = measures.TRUE_FRONTS[front]
        points = {f"f1 = {f1:g}": (f1, f2(f1)) for f1 in np.linspace(0, 1, 5)}
    con = measures.con(front, points)
    ends = con.columns[[0, -1]]
    least = [con.loc[k].idxmin() for k in (2, 0.1)]
    places = ["an end point" if point in ends else "an inner point" for point in least]

    outwards = ["an inner point", "an end point"]
    claimed = outwards if front == "convex" else outwards[::-1]
    measured = f"On the {front} front, k = 2 prefers {places[0]} and k = 0.1 {places[1]}."
    detail = f"Those points have {least[0]} and {least[1]}." if on_true_front else ""
    return Finding(answer(places == claimed), measured, detail)


def uneven_fronts(runs: pd.DataFrame) -> Finding:
    """Claim 3a: on each problem, every schedule of k covers clearly fewer directions than NSGA-III.

    `runs` are those of Figs 3 and 4, from `measures.coverage`.
    """
    medians = runs.pivot_table("coverage", "problem", "algorithm", "median")
    best = medians.filter(like="csdr").max(axis=1)
    uneven = best < EVEN_COVERAGE * medians["nsga3"]
    shares = " and ".join(f"{share:.0%} on {name.upper()}" for name, share in best.items())
    measured = f"The best schedule's median coverage of the reference directions is {shares}."
    controls = " and ".join(f"{share:.0%}" for share in medians["nsga3"])
    return Finding(answer(*uneven), measured, f"NSGA-III covers {controls}.")


def with_last_k(study: Study, runs: pd.DataFrame) -> pd.DataFrame:
    """Keep the runs of CSDR, and give each the `k` on which its schedule ends."""
    runs = runs[runs["algorithm"].str.startswith("csdr")]
    entries = [study.params["algorithms"][name] for name in runs["algorithm"]]
    return runs.assign(k=[entry["k_max"] - entry["delta_k"] for entry in entries])


def bias_by_k(falling: pd.DataFrame, fixed: pd.DataFrame) -> Finding:
    """Claim 3b: on each problem, a lower last k leaves the population further from the centre.

    `falling` has the runs of the four schedules, from `with_last_k`. As a control, the angle from
    the centre must tell apart the runs in `fixed`, which keep a small or a large k throughout.
    """
    met = []
    correlations = []
    control_angles = []
    for problem, runs in falling.groupby("problem", sort=False):
        trend = stats.spearmanr(runs["k"], runs["angle"], alternative="less")
        controls = fixed[fixed["problem"] == problem].groupby("k")["angle"]
        small, large = (angles for _, angles in controls)
        control = stats.ttest_ind(small, large, equal_var=False)
        met.append(trend.pvalue < ALPHA and control.pvalue < ALPHA)
        name = problem.upper()
        correlations.append(f"{signed(trend.statistic, 2)} on {name} (p = {trend.pvalue:.2g})")
        control_angles.append(f"{small.mean():.1f}° against {large.mean():.1f}° on {name}")
    measured = (
        "If a large k favoured the centre, a schedule that ends at a larger k would leave the "
        "population at a smaller angle from it. "
        f"The rank correlation of that k and that angle is {' and '.join(correlations)}."
    )
    detail = f"With k fixed low or high, the angle is {', and '.join(control_angles)}."
    return Finding(answer(*met), measured, detail)


class Contest(NamedTuple):
    """How the k that is said to be better by some measure fares against the other k.

    Attributes:
        ahead: the number of instances on which it is significantly better.
        behind: the number on which the other k is.
        instances: the number of instances.
        measured: those numbers as a sentence.
    """

    ahead: int
    behind: int
    instances: int
    measured: str


def _record(runs: pd.DataFrame, score: pd.Series, first: str) -> pd.Series:
    """Count the instances on which `first` has the higher score, an equal one, and the lower one,
    by two-sided t-tests with Holm's correction over the instances."""
    cells = statistics.summarize(runs.assign(score=score), "score")
    tests = statistics.welch(cells, first)
    significant = statistics.holm(tests["p"]) < ALPHA
    tests["outcome"] = statistics.outcome(tests["difference"], significant)
    return statistics.tally(tests).iloc[0]


def large_k_converges(runs: pd.DataFrame) -> Contest:
    """For claim 12a, test whether CSDR ends nearer the front with the large k than the small."""
    wins, ties, losses = _record(runs, -runs["distance"], LARGE_K)
    instances = wins + ties + losses
    measured = (
        f"CSDR ends nearer the front with k = 1.5 on {wins} of {instances} instances, "
        f"and with k = 0.3 on {losses}."
    )
    return Contest(wins, losses, instances, measured)


def small_k_spreads(runs: pd.DataFrame) -> Contest:
    """For claim 12b, test whether CSDR covers more directions with the small k than the large."""
    wins, ties, losses = _record(runs, runs["coverage"], SMALL_K)
    instances = wins + ties + losses
    measured = (
        f"CSDR covers more directions with k = 0.3 on {wins} of {instances} instances, "
        f"and with k = 1.5 on {losses}."
    )
    return Contest(wins, losses, instances, measured)


def no_help(contest: Contest) -> Finding:
    """Claim 12: a k helps if it is ahead on most instances. If it is not, it is shown to be no help
    only where the other k is ahead somewhere, since a weak test would find no difference at all."""
    if contest.ahead > contest.instances / 2:
        return Finding("no", contest.measured)
    return Finding("yes" if contest.behind else "inconclusive", contest.measured)


def no_help_if_reversed(contest: Contest) -> Finding:
    """Claim 12 by its planned rule, which counted an inconclusive result against the paper."""
    return Finding(answer(no_help(contest).holds == "yes"), contest.measured)


def no_help_if_any_differs(contest: Contest) -> Finding:
    """Claim 12 by the rule of round 4, which a difference in either direction could satisfy."""
    differs = contest.ahead + contest.behind > 0
    return Finding(answer(differs and contest.ahead <= contest.instances / 2), contest.measured)
