"""From rows of runs to means, tests, ranks and intervals."""

import re
from collections.abc import Iterable, Mapping
from itertools import combinations
from math import comb
from typing import Any

import numpy as np
import pandas as pd
import scipy  # which loads scipy.stats only when it is used

from msdr._kernels.compiled import Floats
from msdr_study.keys import NO_POINT
from msdr_study.labels import DOUBTS

INSTANCE = ["problem", "n_obj"]
CELL = [*INSTANCE, "algorithm"]
OUTCOMES = ["win", "tie", "loss"]
METRICS = {"hv": ("HV", 1), "igd_plus": ("IGD+", -1)}  # each one's name, and which way is better
Labels = Mapping[str, str]
Rules = Mapping[str, Any]  # the `statistics` section of params.yaml
_MOST_DEALS = 50_000  # up to which a rank-sum test with ties is exact: nine runs against nine
_MARKS = {
    "†": "Some runs made more evaluations than the budget, or returned more than N points.",
    "‡": "The budget is unchecked: the evaluations could not be counted.",
}
_ACRONYM = re.compile(r"((inverted|convex|minus)-)?(dtlz|wfg|zdt|re)\d+(-\w+)?")


def metric_of(rules: Rules) -> tuple[str, str, int]:
    """The rules' indicator: its column, its name, and 1 if more is better or else −1."""
    column = rules.get("metric", "hv")
    name, better = (METRICS | {"seconds": ("Seconds", -1)} | rules.get("indicators", {}))[column]
    return column, name, better


def title(problem: str, rules: Rules | None = None) -> str:
    """What tables and figures call a problem: its label, or its name, in capitals for a benchmark.

    >>> title("wfg4"), title("pH-buffer"), title("p", {"problems": {"p": "My pump"}})
    ('WFG4', 'pH-buffer', 'My pump')
    """
    usual = problem.upper() if _ACRONYM.fullmatch(problem) else problem
    return str((rules or {}).get("problems", {}).get(problem, usual))


def distinct(runs: pd.DataFrame) -> pd.DataFrame:
    """The runs, without those that only repeat another seed's final points."""
    if "digest" not in runs:
        return runs
    return runs[~runs.duplicated([*CELL, "digest"]) | (runs["digest"] == NO_POINT)]


def scored(runs: pd.DataFrame, rules: Rules) -> tuple[pd.DataFrame, str]:
    """The runs on the instances where every run has the rules' indicator, and a note of the limits.

    A run without a feasible point has no IGD+, and to drop it alone would flatter its algorithm.
    """
    column, name, _ = metric_of(rules)
    lacking = runs[column].isna().groupby([runs["problem"], runs["n_obj"]]).transform("any")
    if lacking.all():
        needs = "a reference_front, and " if column == "igd_plus" else ""
        remedy = f"that takes {needs}a feasible point in every run"
        raise ValueError(f"no instance has {name} for all its runs: {remedy}")
    note = f" Left out, as runs lack {name}: {listed(runs[lacking], rules)}."
    return runs[~lacking], (note if lacking.any() else "") + powerless(runs[~lacking], rules)


def powerless(runs: pd.DataFrame, rules: Rules) -> str:
    """A sentence, if there are too few runs for the rules' test to reach its level."""
    n, test = min(int(runs.groupby(CELL).size().max()), 100), rules.get("test", "t")
    least_p = 2 * (runs["algorithm"].nunique() - 1) / comb(2 * n, n)
    if test == "rank-sum" and least_p >= rules["alpha"]:
        return " With so few runs, the rank-sum test cannot reach its level, so it finds only ties."
    if test == "t" and n < 2:
        return " With one run each, the t-test cannot find a difference."
    return ""


def listed(cells: pd.DataFrame, rules: Rules | None = None) -> str:
    """The cells' instances in words."""
    sizes = cells.groupby("problem", sort=False)["n_obj"].unique()
    return "; ".join(f"{title(p, rules)} at M = {', '.join(map(str, m))}" for p, m in sizes.items())


def marks(runs: pd.DataFrame) -> pd.Series:
    """For each run, † if it had more than its share, ‡ if its evaluations were not counted, and §
    if something about it is in doubt."""
    full = runs.reindex(columns=["n_eval", "pop_size", "n_gen", "surplus", "doubt"])
    applies = {
        "†": (full["n_eval"] > full["pop_size"] * full["n_gen"]) | (full["surplus"] > 0),
        "‡": full["n_eval"] == 0,
        "§": full["doubt"].isin(list(DOUBTS)),
    }
    found = pd.Series("", runs.index)
    for mark, where in applies.items():
        found = found.mask(where, found + mark)
    return found


def marked(runs: pd.DataFrame, labels: Labels) -> tuple[dict[str, str], str]:
    """The labels with the `marks` of each algorithm's runs, and a note that explains those marks
    and any scale that was taken from the runs."""
    used = pd.Series([labels.get(name, name) for name in runs["algorithm"].unique()])
    if used.duplicated().any():
        label = used[used.duplicated()].iloc[0]
        raise ValueError(f"two algorithms have the label {label!r}: choose two that differ")
    own = marks(runs).groupby(runs["algorithm"].to_numpy()).agg(lambda texts: "".join(set(texts)))
    suffixes = {name: "".join(mark for mark in "†‡§" if mark in text) for name, text in own.items()}
    notes = [f"{mark} {text}" for mark, text in _MARKS.items() if mark in "".join(own)]
    notes += [f"§ {text}" for doubt, text in DOUBTS.items() if doubt in set(runs.get("doubt", []))]
    if "front_known" in runs and not runs["front_known"].all():
        notes.append(
            f"The true front is unknown for {listed(runs[~runs['front_known']])}. Those scores are "
            "scaled by the non-dominated points of all these runs, and compare only among them."
        )
    heads = {name: label + suffixes.get(name, "") for name, label in labels.items()}
    return heads, "".join(f" {note}" for note in notes)


def captioned(runs: pd.DataFrame, labels: Labels, rules: Rules) -> tuple[pd.DataFrame, Labels, str]:
    """The `scored` runs, their `marked` labels, and the notes on both."""
    runs, left_out = scored(runs, rules)
    labels, note = marked(runs, labels)
    return runs, labels, note + left_out


def summarize(runs: pd.DataFrame, metric: str = "hv") -> pd.DataFrame:
    """The mean, standard deviation and number of runs of each algorithm on each instance."""
    if runs.duplicated([*CELL, "seed"]).any():
        raise ValueError("these runs mix several budgets or sizes of one instance; choose one")
    grouped = runs.dropna(subset=metric).groupby(CELL, sort=False)[metric]
    return grouped.agg(mean="mean", std="std", n="size").reset_index()


def wide(cells: pd.DataFrame, column: str = "mean") -> pd.DataFrame:
    """One row an instance and one column an algorithm, both in the order given."""
    table = cells.set_index(CELL)[column].unstack()
    rows = pd.MultiIndex.from_frame(cells[INSTANCE].drop_duplicates())
    return table.reindex(index=rows, columns=cells["algorithm"].unique())


def outcome(direction: Floats, significant: Any) -> Any:
    """A win or a loss, by the direction's sign, where it is significant; elsewhere a tie."""
    won, lost = significant & (direction > 0), significant & (direction < 0)
    return np.select([won, lost], ["win", "loss"], "tie")


def half_interval(error: pd.Series, df: pd.Series) -> pd.Series:
    """Half the width of a 95% t-interval."""
    return scipy.special.stdtrit(df, 0.975) * error


def welch(cells: pd.DataFrame, first: str) -> pd.DataFrame:
    """`first` minus each other algorithm on each instance, from `summarize`'s table: the difference
    of means, its standard error, its 95% interval, and Welch's two-sided p."""
    own = cells["algorithm"] == first
    pairs = cells[~own].merge(cells[own], on=INSTANCE, suffixes=("", "_first"))
    a = pairs["std_first"] ** 2 / pairs["n_first"]  # the variance of each mean
    b = pairs["std"] ** 2 / pairs["n"]
    difference = pairs["mean_first"] - pairs["mean"]
    error = np.sqrt(a + b)
    df = ((a + b) ** 2 / (a**2 / (pairs["n_first"] - 1) + b**2 / (pairs["n"] - 1))).fillna(1)
    half = half_interval(error, df)
    rounding = 1e-12 * np.maximum(pairs["mean_first"].abs(), pairs["mean"].abs())
    t = (difference.mask(difference.abs() <= rounding, 0) / error).fillna(0)  # single runs tie
    interval = {"low": difference - half, "high": difference + half}
    p = 2 * scipy.special.stdtr(df, -t.abs())
    return pairs[CELL].assign(difference=difference, error=error, **interval, df=df, p=p)


def holm(p: Iterable[float]) -> Floats:
    """Holm's (1979) adjusted p-values.

    >>> holm([0.01, 0.04, 0.03]).round(2).tolist()
    [0.03, 0.06, 0.06]
    """
    values = np.array(list(p))
    order, adjusted = np.argsort(values, kind="stable"), np.empty(len(values))
    adjusted[order] = np.maximum.accumulate(values[order] * np.arange(len(values), 0, -1))
    return np.minimum(adjusted, 1)


def t_tests(runs: pd.DataFrame, rules: Rules, first: str | None = None) -> pd.DataFrame:
    """`welch` on the rules' indicator, with the `outcome` for `first` (by default the first
    algorithm) by the study's t-test, and by the test with the other number of tails.

    The one-sided test is made in the direction of the observed difference.
    """
    metric, _, better = metric_of(rules)
    pairs = welch(summarize(distinct(runs), metric), first or runs["algorithm"].iloc[0])
    for column, tails in (("outcome", rules["tails"]), ("other_tails", 3 - rules["tails"])):
        significant = pairs["p"] * tails / 2 < rules["alpha"]
        pairs[column] = outcome(better * pairs["difference"], significant)
    return pairs


def rank_sum(x: Floats, y: Floats) -> tuple[float, float]:
    """The chance that a value of x exceeds one of y, and the two-sided rank-sum test's p.

    It is exact without ties for up to 50 runs each, and with ties for up to nine.

    >>> rank_sum(np.full(3, 0.5), np.zeros(3))
    (1.0, 0.1)
    """
    both = np.concatenate([x, y])
    tied = len(set(both)) < len(both)
    u, p = scipy.stats.mannwhitneyu(x, y, method="auto" if tied or len(both) > 100 else "exact")
    if tied and comb(len(both), len(x)) <= _MOST_DEALS:
        ranks = scipy.stats.rankdata(both) - (len(both) + 1) / 2
        sums = [sum(deal) for deal in combinations(ranks.tolist(), min(len(x), len(y)))]
        p = np.mean(np.abs(sums) >= abs(ranks[: len(x)].sum()))
    return float(u / len(x) / len(y)), float(np.nan_to_num(p, nan=1))


def rank_sum_tests(
    runs: pd.DataFrame, rules: Rules, metric: str = "hv", first: str | None = None
) -> pd.DataFrame:
    """The first algorithm against each other by two-sided rank-sum tests, with Holm's correction
    over the rivals on one instance. `a12` is the chance that its run is the better of a pair
    (Vargha and Delaney 2000)."""
    first = first or runs["algorithm"].iloc[0]
    better = metric_of({**rules, "metric": metric})[2]
    rows = []
    for instance, group in distinct(runs).dropna(subset=metric).groupby(INSTANCE, sort=False):
        values = group.groupby("algorithm", sort=False)[metric]
        samples = {name: better * own.to_numpy() for name, own in values}
        if first in samples:
            own = samples.pop(first)
            rows += [(*instance, rival, *rank_sum(own, other)) for rival, other in samples.items()]
    tests = pd.DataFrame(rows, columns=[*CELL, "a12", "p"])
    tests["p_holm"] = tests.groupby(INSTANCE)["p"].transform(holm)
    return tests.assign(outcome=outcome(tests["a12"] - 0.5, tests["p_holm"] < rules["alpha"]))


def compare(runs: pd.DataFrame, rules: Rules, first: str | None = None) -> pd.DataFrame:
    """`t_tests`, with the `outcome` by the test that the rules name."""
    pairs = t_tests(runs, rules, first)
    if rules.get("test") == "rank-sum":
        ranks = rank_sum_tests(runs, rules, metric_of(rules)[0], first)
        pairs["outcome"] = pairs[CELL].merge(ranks)["outcome"].to_numpy()
    return pairs


def tally(tests: pd.DataFrame, column: str = "outcome") -> pd.DataFrame:
    """Wins, ties and losses against each rival."""
    counts = tests.groupby(["algorithm", column]).size().unstack(fill_value=0)
    counts = counts.reindex(index=tests["algorithm"].unique(), columns=OUTCOMES, fill_value=0)
    return counts.rename_axis(columns=None)


def round_robin(runs: pd.DataFrame, rules: Rules) -> pd.DataFrame:
    """`tally` for each algorithm against each other."""
    tallies = {first: tally(compare(runs, rules, first)) for first in runs["algorithm"].unique()}
    return pd.concat(tallies, names=["algorithm", "against"])


def friedman(cells: pd.DataFrame) -> float:
    """The p of Friedman's test that all the algorithms rank alike, by their means."""
    ranks = wide(cells).rank(axis=1).to_numpy()
    centred = ranks - ranks.mean()
    if not centred.any():
        return 1.0
    df = ranks.shape[1] - 1
    statistic = df * (centred.sum(axis=0) ** 2).sum() / (centred**2).sum()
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
    groups = terms.groupby("algorithm", sort=False)
    gain, variance = groups["difference"].mean(), groups["variance"].sum()
    df = (variance**2 / groups["weight"].sum()).fillna(1)  # Welch–Satterthwaite
    half = half_interval(np.sqrt(variance) / groups.size(), df)
    return pd.DataFrame({"gain": gain, "low": gain - half, "high": gain + half})


def problem_gains(pairs: pd.DataFrame) -> pd.DataFrame:
    """`welch`'s differences averaged, with a 95% t-interval that takes the problem as its unit.

    The sizes of one problem are not independent, so each problem gives one mean. The interval is
    for other problems like these.
    """
    gains = pairs.set_index("problem").groupby("algorithm", sort=False)["difference"]
    return family(dict(list(gains)))[["gain", "low", "high"]].rename_axis("algorithm")


def family(gains: Mapping[str, pd.Series], alpha: float = 0.05) -> pd.DataFrame:
    """A family of tests. Each takes one gain an instance, indexed by problem and n_obj.

    As in `problem_gains`, the problem is the unit. The interval is uncorrected; `p_holm` corrects
    the two-sided p for the family, and decides the `outcome`.
    """
    rows = {}
    for name, own in gains.items():
        means = own.groupby("problem").mean()
        gain, error, df = means.mean(), means.sem(), len(means) - 1
        half = half_interval(error, df)
        if error > 0:
            p = 2 * scipy.special.stdtr(df, -abs(gain) / error)
        else:  # equal gains leave no doubt, unless they are 0 or there is only one
            p = 0.0 if df and gain else 1.0
        rows[name] = {"gain": gain, "low": gain - half, "high": gain + half, "p": p}
    tests = pd.DataFrame.from_dict(rows, "index")
    tests["p_holm"] = holm(tests["p"])
    return tests.assign(outcome=outcome(tests["gain"], tests["p_holm"] < alpha))


def detectable(tests: pd.DataFrame, n: int | pd.Series, alpha: float = 0.05) -> pd.Series:
    """For `family`'s tests on n problems, the mean gain that each would find four times in five,
    at the strictest level of Holm's correction and with the spread that it saw."""
    error = (tests["high"] - tests["gain"]) / scipy.special.stdtrit(n - 1, 0.975)
    needed = scipy.special.stdtrit(n - 1, 1 - alpha / 2 / len(tests))
    return error * (needed + scipy.special.stdtrit(n - 1, 0.8))


def mean_a12(runs: pd.DataFrame, first: str, other: str, metric: str = "hv") -> pd.Series:
    """The chance that a run of `first` beats one of `other`, averaged over the instances, with a
    95% interval over the problems. No problem can move it by more than its share."""
    both = runs[runs["algorithm"].isin([first, other])].dropna(subset=metric)
    score = both[metric] * metric_of({"metric": metric})[2]
    ranks = score.groupby([both[column] for column in INSTANCE]).rank()
    cells = both.assign(rank=ranks).groupby(CELL)["rank"].agg(["mean", "size"]).unstack()
    a12 = (cells["mean", first] - (cells["size", first] + 1) / 2) / cells["size", other]
    return family({"": a12}).iloc[0][["gain", "low", "high"]].rename({"gain": "a12"})


def runs_note(runs: pd.DataFrame) -> str:
    """How many runs stand behind each number, for a caption."""
    counts = runs.groupby(CELL)["seed"].nunique()
    least, most = int(counts.min()), int(counts.max())
    count = f"{least}–{most}" if least < most else most
    return "1 run each" if most == 1 else f"{count} runs each"
