"""The statistics, against SciPy's plain forms and published values."""

import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from msdr_study.analysis import plots, statistics
from msdr_study.paper import published

RULES = {"alpha": 0.05, "tails": 1}


def runs_of(*instances):
    rows = [
        (f"p{i}", 2, name, seed, value, -value)
        for i, samples in enumerate(instances)
        for name, values in samples.items()
        for seed, value in enumerate(values)
    ]
    return pd.DataFrame(rows, columns=[*statistics.CELL, "seed", "hv", "igd_plus"])


def test_t_tests_and_intervals_are_scipys():
    rng = np.random.default_rng(1)
    pairs = [{"a": rng.normal(0, 1, 12), "b": rng.normal(d, 2, 9)} for d in np.linspace(-3, 3, 60)]
    found = statistics.t_tests(runs_of(*pairs), RULES)
    assert set(found["outcome"]) == {"win", "tie", "loss"}
    assert (found["outcome"] != found["other_tails"]).any()
    for pair, row in zip(pairs, found.itertuples(), strict=True):
        both, up, down = (
            stats.ttest_ind(*pair.values(), equal_var=False, alternative=side)
            for side in ("two-sided", "greater", "less")
        )
        assert (row.p, row.low, row.high) == pytest.approx(
            (both.pvalue, *both.confidence_interval())
        )
        assert row.outcome == (
            "win" if up.pvalue < 0.05 else "loss" if down.pvalue < 0.05 else "tie"
        )
        assert (row.other_tails == "tie") == (both.pvalue >= 0.05)


@pytest.mark.parametrize("test", [statistics.t_tests, statistics.rank_sum_tests])
def test_constants_and_single_runs(test):
    runs = runs_of({"a": [0.1] * 9, "same": [0.1] * 7, "less": [0] * 9}, {"a": [1], "same": [0]})
    assert test(runs, RULES)["outcome"].tolist() == ["tie", "win", "tie"]


@pytest.mark.parametrize("metric", ["hv", "igd_plus"])
def test_holms_family_is_the_rivals_on_one_instance(metric):
    a, low = [5, 6, 7, 8], [1, 2, 3, 4]  # p = 2/70
    runs = runs_of({"a": a, "b": low}, {"a": a, "b": low, "c": [1, 2, 6.5, 9]})
    found = statistics.rank_sum_tests(runs, RULES, metric)
    assert found["p_holm"][:2].tolist() == pytest.approx([2 / 70, 4 / 70])
    assert found["outcome"].tolist() == ["win", "tie", "tie"]
    assert found["a12"].tolist() == [1, 1, 10 / 16]


def test_ranks_share_ties_and_the_critical_difference_is_demsars():
    runs = runs_of({"a": [3], "b": [2], "c": [1]}, {"a": [0], "b": [0], "c": [1]})
    texts = plots.ranks(runs, {name: name for name in "abc"}, RULES).axes[0].texts
    assert {"a (1.75)", "c (2.00)", "b (2.25)"} <= {text.get_text().strip() for text in texts}
    assert statistics.critical_difference(4, 14, 0.05) == pytest.approx(1.25, abs=0.005)


def test_the_interval_of_a_mean_gain_covers_the_truth_95_times_in_100():
    rng, names = np.random.default_rng(2), [f"rival{i}" for i in range(2000)]
    instances = [
        {"a": [0] * 5} | {name: rng.normal(-gain, spread, 5) for name in names}
        for gain, spread in ((1, 1), (2, 0.1), (6, 2))
    ]
    gains = statistics.mean_gains(statistics.t_tests(runs_of(*instances), RULES))
    assert ((gains["low"] < 3) & (gains["high"] > 3)).mean() == pytest.approx(0.95, abs=0.015)


def test_a_cell_agrees_within_three_errors_and_the_rounding(root):
    printed = published.table2(root / "data/published")  # its first cell is 5.83e-1 (5.40e-5)
    for mean, agrees in ((0.58355, True), (0.58365, False), (0.58245, True), (0.5823, False)):
        runs = runs_of({"nsga3-star": [mean - 3e-5, mean + 3e-5]}).assign(problem="dtlz1")
        assert published.agreement(runs, printed)["agrees"].tolist() == [agrees]


def test_the_printed_signs_add_up_to_the_printed_record(root):
    counts = statistics.tally(published.table2(root / "data/published").dropna(subset="outcome"))
    assert (counts["win"] + counts["tie"]).tolist() == [71, 66, 72, 70, 67, 74, 69, 56]


def test_an_interval_over_problems_counts_each_problem_once():
    gains, rows = [0.1, 0.3, 0.8], []
    for i, gain in enumerate(gains):
        rows += [(f"p{i}", m, "b", gain + noise) for m, noise in ((2, -0.05), (4, 0.05))]
    found = statistics.problem_gains(pd.DataFrame(rows, columns=[*statistics.CELL, "difference"]))
    expected = stats.ttest_1samp(gains, 0).confidence_interval()
    assert found.loc["b"].tolist() == pytest.approx([0.4, *expected])


@pytest.mark.parametrize("seed", range(8))
def test_with_ties_and_few_runs_the_rank_sum_test_is_exact(seed):
    x, y = np.split(np.random.default_rng(seed).integers(3, size=9).astype(float), [3 + seed % 3])

    def away(a, b):
        return abs(stats.mannwhitneyu(a, b).statistic - len(a) * len(b) / 2)

    exact = stats.permutation_test((x, y), away, alternative="greater").pvalue
    assert statistics.rank_sum(x, y)[1] == pytest.approx(exact)


def test_friedmans_test_is_scipys():
    means = np.random.default_rng(0).integers(5, size=(12, 4))
    runs = runs_of(
        *({name: [mean] for name, mean in zip("abcd", row, strict=True)} for row in means)
    )
    expected = stats.friedmanchisquare(*means.T).pvalue
    assert statistics.friedman(statistics.summarize(runs)) == pytest.approx(expected)


def test_a_family_takes_the_problem_as_its_unit_and_is_corrected():
    index = pd.MultiIndex.from_product([list("pqrs"), [2, 4]], names=statistics.INSTANCE)
    means = {"a": [1, 2, 3, 4], "b": [-9, -8, -9, -8], "c": [0, 0, 0, 0]}
    found = statistics.family(
        {name: pd.Series(np.repeat(m, 2), index) for name, m in means.items()}
    )
    p = [stats.ttest_1samp(means[name], 0).pvalue for name in "ab"]
    assert found["p_holm"].tolist() == pytest.approx([2 * p[0], 3 * p[1], 1])
    assert p[0] < 0.05 and found["outcome"].tolist() == ["tie", "loss", "tie"]


def test_a_difference_counts_whatever_its_units():
    runs = runs_of({"a": np.array([5, 6, 7]) * 1e-15, "b": np.array([1, 2, 3]) * 1e-15})
    assert statistics.t_tests(runs, RULES)["outcome"].tolist() == ["win"]


def with_digests(runs):
    """As a study gives them: runs with the same result have the same digest."""
    return runs.assign(digest=runs["hv"].astype(str))


SPREAD = np.linspace(0.01, 0.089, 30)


@pytest.mark.parametrize("test", ["t", "rank-sum"])
@pytest.mark.parametrize("metric", ["hv", "igd_plus"])
@pytest.mark.parametrize(
    "own, rival, expected",
    [
        ([0.324] * 30, SPREAD, "win"),
        ([0.324] * 5, SPREAD[::6], "win"),
        ([0.005] * 30, SPREAD, "loss"),
        ([0.05] * 30, SPREAD, "tie"),
        ([0.324] * 30, [0.089] * 30, "win"),
        ([0.324] * 30, [0.324] * 30, "tie"),
        ([0.1 + 0.2] * 30, [0.3] * 30, "tie"),
        ([0.324] * 29 + [0.001], SPREAD, "win"),
        ([0.324] * 15 + [0.1] * 15, SPREAD, "win"),
    ],
    ids=[
        "above every run",
        "five seeds",
        "below every run",
        "amid the runs",
        "both constant",
        "the same constant",
        "the same but for rounding",
        "all seeds but one",
        "two results",
    ],
)
def test_every_seed_counts_though_its_result_repeats(own, rival, expected, metric, test):
    runs = with_digests(runs_of({"own": own, "rival": rival}))
    rules = RULES | {"test": test, "metric": metric}
    opposite = {"win": "loss", "tie": "tie", "loss": "win"}[expected]
    assert statistics.compare(runs, rules, "own")["outcome"].tolist() == [expected]
    assert statistics.compare(runs, rules, "rival")["outcome"].tolist() == [opposite]


def test_against_a_constant_welchs_test_is_the_one_sample_test():
    runs = with_digests(runs_of({"constant": [0.06] * 30, "rival": SPREAD}))
    [found] = statistics.t_tests(runs, RULES).itertuples()
    expected = stats.ttest_1samp(0.06 - SPREAD, 0)
    assert found.p == pytest.approx(expected.pvalue)
    assert (found.low, found.high) == pytest.approx(tuple(expected.confidence_interval()))


@pytest.mark.parametrize("n", [9, 30])
def test_the_rank_sum_test_is_exact_without_ties_too(n):
    p = statistics.rank_sum(np.arange(n) + n, np.arange(n))[1]
    assert p == pytest.approx(2 / math.comb(2 * n, n), rel=1e-9, abs=0)


@pytest.mark.parametrize("gain", [0.25, -0.25, 0])
def test_equal_gains_on_every_problem_are_significant_unless_they_are_zero(gain):
    gains = pd.Series(
        gain, pd.MultiIndex.from_product([list("abcd"), [2]], names=statistics.INSTANCE)
    )
    assert statistics.family({"x": gains})["p"].item() == (0 if gain else 1)


@pytest.mark.parametrize("sizes", [(1, 1), (3, 7), (9, 2), (30, 30)])
@pytest.mark.parametrize("shift", [-9, 0, 0.5, 9])
def test_a_rank_sum_test_without_ties_is_scipys_on_the_samples_themselves(sizes, shift):
    rng = np.random.default_rng(sizes)
    x, y = shift + rng.normal(size=sizes[0]), rng.normal(size=sizes[1])
    u, p = stats.mannwhitneyu(x, y, method="exact")
    assert statistics.rank_sum(x, y) == (u / len(x) / len(y), p)
