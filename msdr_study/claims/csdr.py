"""Claims 1, 2, 3 and 12: what the exponent k does, in Con and in CSDR."""

import numpy as np
import pandas as pd
from scipy import stats

from msdr_study.analysis import statistics
from msdr_study.analysis.statistics import tally
from msdr_study.claims import Parts
from msdr_study.paper import measures
from msdr_study.paper.published import RULES
from msdr_study.study import Study

ALPHA = RULES["alpha"]
LARGE_K, SMALL_K = "csdr-at-1.5", "csdr-at-0.3"


def centre_or_corner() -> Parts:
    """Claim 1."""
    con = measures.con("centre and corner")
    above, below = con.query("k > 1").eval("A < B"), con.query("0 < k < 1").eval("B < A")
    yield above.all(), f"at {above.mean():.0%} of the k up to 2"
    yield below.all(), f"at {below.mean():.0%} of the k above 0"


def convex_or_concave(true_fronts: bool) -> Parts:
    """Claim 2, on five points of each true front, or else on the paper's own points."""
    for front, expected in (("convex", [False, True]), ("concave", [True, False])):
        f2 = measures.TRUE_FRONTS[front][1]
        points = {f"f1 = {x:g}": (x, f2(x)) for x in np.linspace(0, 1, 5)}
        con = measures.con(front, points if true_fronts else None)
        high, low = con.loc[[2, 0.1]].idxmin(axis=1)
        at_end = [point in con.columns[[0, -1]] for point in (high, low)]
        yield at_end == expected, f"at k = 2 the least Con has {high}, and at k = 0.1, {low}"


def uneven_fronts(study: Study) -> Parts:
    """Claim 3."""
    medians = measures.coverage(study).pivot_table("coverage", "problem", "algorithm", "median")
    for problem, row in medians.iterrows():
        best, control = row.filter(like="csdr").max(), row["nsga3"]
        text = f"on {problem.upper()} they cover at most {best:.0%}, and NSGA-III {control:.0%}"
        yield best < 0.9 * control, text


def angles_by_k(study: Study) -> pd.DataFrame:
    """The runs of CSDR1–4 and of the two fixed k, each with its last k and its mean angle."""
    runs = pd.concat([measures.coverage(study, name) for name in ("fronts", "fronts-fixed-k")])
    runs = runs[runs["algorithm"].str.startswith("csdr")]
    entries = [study.params["algorithms"][name] for name in runs["algorithm"]]
    last = [entry["k_max"] - entry["delta_k"] for entry in entries]
    fixed = [not entry["delta_k"] for entry in entries]
    return runs.assign(k=last, fixed=fixed)


def bias_by_k(runs: pd.DataFrame) -> Parts:
    """The cause that the paper gives for claim 3."""
    for problem, group in runs.groupby("problem", sort=False):
        falling, fixed = group[~group["fixed"]], group[group["fixed"]]
        rho, p = stats.spearmanr(falling["k"], falling["angle"], alternative="less")
        small, large = (angles for _, angles in fixed.groupby("k")["angle"])
        sees = stats.ttest_ind(small, large, equal_var=False).pvalue < ALPHA
        trend = f"{problem.upper()}: rank correlation {rho:.2f}, p = {p:.2g}"
        control = f"with fixed k {small.mean():.1f}° against {large.mean():.1f}°"
        yield bool(sees and p < ALPHA), f"{trend}, {control}"


def large_against_small_k(runs: pd.DataFrame, better: pd.Series) -> pd.DataFrame:
    """On each instance, whether CSDR with the large k wins or loses by `better`."""
    tests = statistics.welch(statistics.summarize(runs.assign(hv=better)), LARGE_K)
    significant = statistics.holm(tests["p"]) < RULES["alpha"]
    return tests.assign(outcome=statistics.outcome(tests["difference"], significant))


def k_in_csdr(runs: pd.DataFrame, reversed_somewhere: bool) -> Parts:
    """Claim 12. A part needs the other k to be ahead somewhere, or at least some difference, so it
    fails when nothing differs."""
    nearer = tally(large_against_small_k(runs, -runs["distance"])).loc[SMALL_K]
    wider = tally(large_against_small_k(runs, runs["coverage"])).loc[SMALL_K]
    for ahead, behind, says in (
        (nearer["win"], nearer["loss"], "k = 1.5 ends nearer the front on {} of {}, k = 0.3 on {}"),
        (wider["loss"], wider["win"], "k = 0.3 covers more directions on {} of {}, k = 1.5 on {}"),
    ):
        seen = behind if reversed_somewhere else ahead + behind
        yield seen > 0 and ahead <= nearer.sum() / 2, says.format(ahead, nearer.sum(), behind)
