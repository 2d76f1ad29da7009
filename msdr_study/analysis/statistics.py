"""From rows of runs to means, tests, ranks and intervals.

Every seed is one observation, also where several seeds give the same result: a deterministic
method has as many runs as its rival, and no spread.
"""

from collections.abc import Iterable, Mapping
from functools import cache
from itertools import combinations
from math import comb
from typing import Any

import numpy as np
import pandas as pd
import scipy  # which loads scipy.stats only when it is used

from msdr._kernels.compiled import Floats
from msdr_study.analysis.captions import captioned, marked, marks, runs_note, scored
from msdr_study.analysis.terms import (
    CELL,
    INSTANCE,
    METRICS,
    Labels,
    Rules,
    listed,
    metric_of,
    title,
)

# A notebook finds the terms and the captions here too, beside the tests that they describe.
__all__ = [
    "CELL", "INSTANCE", "METRICS", "Labels", "Rules", "listed", "metric_of", "title",
    "captioned", "marked", "marks", "runs_note", "scored",
    "OUTCOMES", "compare", "critical_difference", "detectable", "family", "friedman",
    "half_interval", "holm", "mean_a12", "mean_gains", "outcome", "problem_gains", "rank_sum",
    "rank_sum_tests", "round_robin", "summarize", "t_tests", "tally", "welch", "wide",
]  # fmt: skip

OUTCOMES = ["win", "tie", "loss"]
_UPPER_QUANTILE = 0.975  # where a two-sided 95% interval ends
_POWER = 0.8  # the customary chance of finding an effect, at which it counts as detectable
_ROUNDING = 1e-12  # scores this close, in proportion to their size, differ only by rounding
# An exact rank-sum test soon becomes slow, so beyond these sizes p is the normal approximation.
_MOST_EXACT_RUNS = 100  # of both samples together, if no two are tied
_MOST_EXACT_SPLITS = 50_000  # of the runs into two samples, if some are tied: nine against nine


def summarize(runs: pd.DataFrame, metric: str = "hv") -> pd.DataFrame:
    """The mean, standard deviation and number of runs of each algorithm on each instance."""
    if runs.duplicated([*CELL, "seed"]).any():
        raise ValueError("these runs mix several budgets or sizes of one instance; choose one")
    grouped = runs.dropna(subset=metric).groupby(CELL, sort=False)[metric]
    return grouped.agg(mean="mean", std="std", n="size").reset_index()


def wide(cells: pd.DataFrame, column: str = "mean") -> pd.DataFrame:
    """A column of the cells as a table, with a row for each instance and a column for each
    algorithm, both in the order given."""
    table = cells.set_index(CELL)[column].unstack()
    rows = pd.MultiIndex.from_frame(cells[INSTANCE].drop_duplicates())
    return table.reindex(index=rows, columns=cells["algorithm"].unique())


def outcome(direction: Floats, significant: Any) -> Any:
    """A win or a loss, by the direction's sign, where it is significant; elsewhere a tie."""
    won = significant & (direction > 0)
    lost = significant & (direction < 0)
    return np.select([won, lost], ["win", "loss"], "tie")


def half_interval(error: pd.Series, df: pd.Series) -> pd.Series:
    """Half the width of a 95% t-interval, from the standard error and the degrees of freedom."""
    return _t_quantile(_UPPER_QUANTILE, df) * error


def _t_quantile(probability: float, df: Any) -> Any:
    return scipy.special.stdtrit(df, probability)


def _two_sided_p(t: Any, df: Any) -> Any:
    return 2 * scipy.special.stdtr(df, -abs(t))


def _equal_but_for_rounding(a: Any, b: Any) -> Any:
    return np.isclose(a, b, rtol=_ROUNDING, atol=0)


def welch(cells: pd.DataFrame, first: str) -> pd.DataFrame:
    """Welch's test of `first` against each other algorithm on each instance.

    `cells` is `summarize`'s table. Each row of the result has the mean of `first` minus the
    rival's, that difference's standard error and 95% interval, and the two-sided p. If neither
    algorithm has any spread, p is 0 where they differ. With a single run, p is 1.
    """
    is_first = cells["algorithm"] == first
    pairs = cells[~is_first].merge(cells[is_first], on=INSTANCE, suffixes=("", "_first"))
    difference = pairs["mean_first"] - pairs["mean"]

    own_variance = pairs["std_first"] ** 2 / pairs["n_first"]  # these two are of the means
    rival_variance = pairs["std"] ** 2 / pairs["n"]
    variance = own_variance + rival_variance
    error = np.sqrt(variance)

    # Welch–Satterthwaite. Without any spread it gives 0/0, and then any df gives the same p.
    weight = own_variance**2 / (pairs["n_first"] - 1) + rival_variance**2 / (pairs["n"] - 1)
    df = (variance**2 / weight).fillna(1)

    equal = _equal_but_for_rounding(pairs["mean_first"], pairs["mean"])
    t = (difference / error).mask(equal | error.isna(), 0)
    half = half_interval(error, df)
    return pairs[CELL].assign(
        difference=difference,
        error=error,
        low=difference - half,
        high=difference + half,
        df=df,
        p=_two_sided_p(t, df),
    )


def holm(p: Iterable[float]) -> Floats:
    """Holm's (1979) adjusted p-values.

    >>> holm([0.01, 0.04, 0.03]).round(2).tolist()
    [0.03, 0.06, 0.06]
    """
    values = np.array(list(p))
    order = np.argsort(values, kind="stable")
    tests_left = np.arange(len(values), 0, -1)
    adjusted = np.empty(len(values))
    adjusted[order] = np.maximum.accumulate(values[order] * tests_left)
    return np.minimum(adjusted, 1)


def t_tests(runs: pd.DataFrame, rules: Rules, first: str | None = None) -> pd.DataFrame:
    """Welch's t-tests of `first` (by default the first algorithm) against each other algorithm on
    each instance, by the rules' indicator.

    To the columns of `welch` it adds the `outcome` for `first` with the rules' number of tails,
    and as `other_tails` that with the other number. The one-sided test is made in the direction of
    the observed difference.
    """
    metric = metric_of(rules)
    first = first or runs["algorithm"].iloc[0]
    pairs = welch(summarize(runs, metric.column), first)
    advantage = metric.better * pairs["difference"]
    one_sided = outcome(advantage, pairs["p"] / 2 < rules["alpha"])
    two_sided = outcome(advantage, pairs["p"] < rules["alpha"])
    if rules["tails"] == 1:
        return pairs.assign(outcome=one_sided, other_tails=two_sided)
    return pairs.assign(outcome=two_sided, other_tails=one_sided)


def rank_sum(x: Floats, y: Floats) -> tuple[float, float]:
    """The chance that a value of x exceeds one of y, and the p of Wilcoxon's two-sided rank-sum
    test. A tie counts as half.

    The p is exact without ties for up to 50 runs each, and with ties for up to nine.

    >>> rank_sum(np.full(3, 0.5), np.zeros(3))
    (1.0, 0.1)
    """
    levels = _levels(np.concatenate([x, y]))
    tied = len(set(levels)) < len(levels)
    if not tied and len(levels) <= _MOST_EXACT_RUNS and np.isfinite(levels).all():
        pairs_won = int(levels[: len(x)].sum()) - comb(len(x), 2)
        return pairs_won / len(x) / len(y), _exact_p(pairs_won, len(x), len(y))
    u, p = scipy.stats.mannwhitneyu(levels[: len(x)], levels[len(x) :])
    if tied and comb(len(levels), len(x)) <= _MOST_EXACT_SPLITS:
        p = _exact_p_with_ties(levels, len(x))
    if np.isnan(p):  # all the values are equal
        p = 1
    return float(u / len(x) / len(y)), float(p)


@cache
def _exact_p(pairs_won: int, n_first: int, n_other: int) -> float:
    """The exact p of samples without ties. It depends only on these three counts, and many tests
    have the same. So SciPy is asked once, with made-up samples that have them."""
    beaten = np.clip(pairs_won - n_other * np.arange(n_first), 0, n_other)  # by each of the first
    first = beaten - 0.5 + np.arange(n_first) / (4 * n_first)
    return float(scipy.stats.mannwhitneyu(first, np.arange(n_other), method="exact").pvalue)


def _levels(values: Floats) -> Floats:
    """Whole numbers in the order of the values. Values that differ only by rounding share one, or
    else the last bit would decide between two deterministic methods with the same result.

    >>> _levels(np.array([0.7, 0.1 + 0.2, 0.3])).tolist()
    [1.0, 0.0, 0.0]
    """
    order = np.argsort(values)
    ascending = values[order]
    rises = ~_equal_but_for_rounding(ascending[:-1], ascending[1:])
    levels = np.zeros(len(values))
    levels[order[1:]] = np.cumsum(rises)
    return np.where(np.isnan(values), np.nan, levels)


def _exact_p_with_ties(values: Floats, n_first: int) -> float:
    """The share of all the splits into two samples whose rank sum is at least as extreme as that
    of the first `n_first` values."""
    centred_ranks = scipy.stats.rankdata(values) - (len(values) + 1) / 2
    observed = abs(centred_ranks[:n_first].sum())
    n_smaller = min(n_first, len(values) - n_first)  # the two samples' sums differ only in sign
    sums = [sum(sample) for sample in combinations(centred_ranks.tolist(), n_smaller)]
    return float(np.mean(np.abs(sums) >= observed))


def rank_sum_tests(
    runs: pd.DataFrame, rules: Rules, metric: str = "hv", first: str | None = None
) -> pd.DataFrame:
    """Two-sided rank-sum tests of `first` (by default the first algorithm) against each other
    algorithm on each instance, with Holm's correction over the rivals on one instance.

    `a12` is the chance that a run of `first` is the better of a pair (Vargha and Delaney 2000).
    """
    first = first or runs["algorithm"].iloc[0]
    better = metric_of({**rules, "metric": metric}).better
    rows = []
    for (problem, n_obj), group in runs.dropna(subset=metric).groupby(INSTANCE, sort=False):
        by_algorithm = group.groupby("algorithm", sort=False)[metric]
        samples = {name: better * scores.to_numpy() for name, scores in by_algorithm}
        if first not in samples:
            continue
        own_sample = samples.pop(first)
        for rival, rival_sample in samples.items():
            a12, p = rank_sum(own_sample, rival_sample)
            rows.append((problem, n_obj, rival, a12, p))
    tests = pd.DataFrame(rows, columns=[*CELL, "a12", "p"])
    tests["p_holm"] = tests.groupby(INSTANCE)["p"].transform(holm)
    tests["outcome"] = outcome(tests["a12"] - 0.5, tests["p_holm"] < rules["alpha"])
    return tests


def compare(runs: pd.DataFrame, rules: Rules, first: str | None = None) -> pd.DataFrame:
    """The table of `t_tests`, with the `outcome` by the test that the rules name."""
    pairs = t_tests(runs, rules, first)
    if rules.get("test") == "rank-sum":
        by_ranks = rank_sum_tests(runs, rules, metric_of(rules).column, first)
        pairs["outcome"] = pairs[CELL].merge(by_ranks)["outcome"].to_numpy()
    return pairs


def tally(tests: pd.DataFrame, column: str = "outcome") -> pd.DataFrame:
    """The numbers of wins, ties and losses against each rival."""
    counts = tests.groupby(["algorithm", column]).size().unstack(fill_value=0)
    counts = counts.reindex(index=tests["algorithm"].unique(), columns=OUTCOMES, fill_value=0)
    return counts.rename_axis(columns=None)


def round_robin(runs: pd.DataFrame, rules: Rules) -> pd.DataFrame:
    """The `tally` of each algorithm against each other."""
    tallies = {first: tally(compare(runs, rules, first)) for first in runs["algorithm"].unique()}
    return pd.concat(tallies, names=["algorithm", "against"])


def friedman(cells: pd.DataFrame) -> float:
    """The p of Friedman's test that all the algorithms rank alike, by their means."""
    ranks = wide(cells).rank(axis=1).to_numpy()
    centred = ranks - ranks.mean()
    if not centred.any():  # all the algorithms tie on every instance
        return 1.0
    df = ranks.shape[1] - 1
    rank_sums = centred.sum(axis=0)
    statistic = df * (rank_sums**2).sum() / (centred**2).sum()  # this form allows for ties
    return float(scipy.stats.chi2.sf(statistic, df))


def critical_difference(n_algorithms: int, n_instances: int, alpha: float) -> float:
    """How far mean ranks must lie apart to differ by Nemenyi's test (Demšar 2006)."""
    q = scipy.stats.studentized_range.ppf(1 - alpha, n_algorithms, np.inf) / np.sqrt(2)
    return float(q * np.sqrt(n_algorithms * (n_algorithms + 1) / (6 * n_instances)))


def mean_gains(pairs: pd.DataFrame) -> pd.DataFrame:
    """`welch`'s differences averaged over the instances, with a 95% interval for each rival.

    The interval is for these instances, over seeds: it says nothing of other problems.
    """
    terms = pairs.assign(variance=pairs["error"] ** 2, weight=pairs["error"] ** 4 / pairs["df"])
    by_rival = terms.groupby("algorithm", sort=False)
    gain = by_rival["difference"].mean()
    variance_of_sum = by_rival["variance"].sum()
    error = np.sqrt(variance_of_sum) / by_rival.size()
    df = (variance_of_sum**2 / by_rival["weight"].sum()).fillna(1)  # Welch–Satterthwaite
    half = half_interval(error, df)
    return pd.DataFrame({"gain": gain, "low": gain - half, "high": gain + half})


def problem_gains(pairs: pd.DataFrame) -> pd.DataFrame:
    """`welch`'s differences averaged, with a 95% t-interval that takes the problem as its unit.

    The sizes of one problem are not independent, so each problem gives one mean. The interval is
    for other problems like these.
    """
    by_rival = pairs.set_index("problem").groupby("algorithm", sort=False)["difference"]
    tests = family({rival: gains for rival, gains in by_rival})
    return tests[["gain", "low", "high"]].rename_axis("algorithm")


def family(gains: Mapping[str, pd.Series], alpha: float = 0.05) -> pd.DataFrame:
    """A family of t-tests, each of whether a mean gain differs from 0.

    Each test is given by its name and its gains, one for each instance, indexed by problem and
    n_obj. As in `problem_gains`, the problem is the unit. The interval is uncorrected; `p_holm`
    corrects the two-sided p for the family, and decides the `outcome`.
    """
    rows = {name: _test_over_problems(own_gains) for name, own_gains in gains.items()}
    tests = pd.DataFrame.from_dict(rows, orient="index")
    tests["p_holm"] = holm(tests["p"])
    tests["outcome"] = outcome(tests["gain"], tests["p_holm"] < alpha)
    return tests


def _test_over_problems(gains: pd.Series) -> dict[str, float]:
    """The mean of the problems' mean gains, with its 95% interval and its two-sided p."""
    means = gains.groupby("problem").mean()
    gain = means.mean()
    error = means.sem()
    df = len(means) - 1
    if error > 0:
        p = _two_sided_p(gain / error, df)
    elif df > 0 and gain != 0:  # the same gain on every problem leaves no doubt
        p = 0.0
    else:
        p = 1.0
    half = half_interval(error, df)
    return {"gain": gain, "low": gain - half, "high": gain + half, "p": p}


def detectable(tests: pd.DataFrame, n: int | pd.Series, alpha: float = 0.05) -> pd.Series:
    """For `family`'s tests on n problems, the mean gain that each would find four times in five,
    at the strictest level of Holm's correction and with the spread that it saw."""
    df = n - 1
    error = (tests["high"] - tests["gain"]) / _t_quantile(_UPPER_QUANTILE, df)
    critical_t = _t_quantile(1 - alpha / 2 / len(tests), df)
    return error * (critical_t + _t_quantile(_POWER, df))


def mean_a12(runs: pd.DataFrame, first: str, other: str, metric: str = "hv") -> pd.Series:
    """The chance that a run of `first` beats one of `other`, averaged over the instances, with a
    95% interval over the problems. No problem can move it by more than its share."""
    both = runs[runs["algorithm"].isin([first, other])].dropna(subset=metric)
    both = both.assign(score=both[metric] * metric_of({"metric": metric}).better)
    both["rank"] = both.groupby(INSTANCE)["score"].rank()
    ranks = both.groupby(CELL)["rank"]
    mean_rank = ranks.mean().unstack()
    n_runs = ranks.size().unstack()
    # Vargha and Delaney's (2000) A12 on each instance, from the mean rank of `first`
    a12 = (mean_rank[first] - (n_runs[first] + 1) / 2) / n_runs[other]
    test = _test_over_problems(a12)
    return pd.Series({"a12": test["gain"], "low": test["low"], "high": test["high"]}, name="")
