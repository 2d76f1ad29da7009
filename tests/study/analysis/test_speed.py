"""The measure of speed, on made-up curves whose answer is known."""

import numpy as np
import pandas as pd
import pytest

from msdr_study.analysis import speed

SPENT = np.linspace(100, 2100, 21)


def steps(problem="p", **curves):
    """Rows as `views.curves_of` gives them. Each algorithm has a list of curves, one a seed."""
    frames = [
        pd.DataFrame({"evaluations": SPENT, "hv": hv, "igd_plus": 1 - hv}).assign(
            problem=problem, n_obj=2, algorithm=name, seed=seed
        )
        for name, runs in curves.items()
        for seed, hv in enumerate(runs)
    ]
    return pd.concat(frames)


def rising(pace):
    return 1 - np.exp(-pace * SPENT / 2000)


@pytest.mark.parametrize("metric", ["hv", "igd_plus"])
@pytest.mark.parametrize("pace", [0.7, 1, 2])
def test_a_curve_that_is_squeezed_in_time_gives_that_factor(pace, metric):
    rows = steps(a=[rising(pace)], b=[rising(1)])
    assert speed.factors(rows, "a", "b", metric=metric).item() == pytest.approx(pace, rel=0.005)


def test_a_run_that_never_gets_there_is_charged_two_budgets():
    rows = steps(a=[0 * SPENT], b=[rising(1)])
    assert speed.factors(rows, "a", "b").item() == pytest.approx(0.25, rel=0.005)


def test_the_median_run_counts_and_not_an_outlier():
    rows = steps(a=[rising(2), rising(2), 0 * SPENT], b=[rising(1)])
    assert speed.factors(rows, "a", "b").item() == pytest.approx(2, rel=0.005)


def test_a_third_algorithm_may_set_the_target():
    stalled = np.minimum(rising(3), 0.5)
    rows = steps(a=[stalled], b=[rising(2)], slow=[rising(1)])
    assert speed.factors(rows, "a", "b", pacer="slow").item() == pytest.approx(1.5, rel=0.01)
    assert speed.factors(rows, "a", "b").item() < 0.5


@pytest.mark.parametrize("pacer", [0 * SPENT, 1 - rising(1)], ids=["flat", "falling"])
def test_a_target_no_better_than_the_first_population_gives_no_factor(pacer):
    assert np.isnan(speed.factors(steps(a=[rising(1)], b=[pacer]), "a", "b").item())


def test_checkpoints_without_a_feasible_point_are_not_yet_there():
    late = np.where(SPENT < 800, np.nan, 1)
    rows = steps(a=[late], b=[rising(1)])
    assert speed.factors(rows, "a", "b", metric="igd_plus").item() == pytest.approx(
        1050 / 800, rel=0.005
    )


def test_the_mean_is_geometric_with_the_problem_as_its_unit():
    index = pd.MultiIndex.from_tuples([("p", 2), ("p", 4), ("q", 2)], names=["problem", "n_obj"])
    mean = speed.mean_factor(pd.Series([2, 8, 1], index))
    assert mean["gain"] == pytest.approx(2)
    assert mean["high"] == pytest.approx(2 * 2**12.7062, rel=1e-4)  # t's quantile, for one df
