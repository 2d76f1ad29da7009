"""The registered analysis, on made-up runs whose answers are known."""

import numpy as np
import pandas as pd
import pytest

from msdr_study.claims.registered import QUESTIONS, answers, detectable, effects

SPENT = np.linspace(100, 2100, 21)
FINAL = ["nsga3-star", "nsga3", "k1", "con-mating"]
RACING = ["k1-intercepts", "uniform-intercepts", "isde-intercepts", "theta-msdr", "theta-dea"]


def made_up(ends, paces, noise=0.002):
    """Answers for twenty problems, where algorithms end so much higher or rise so much faster."""
    rng = np.random.default_rng(0)
    runs, steps = [], []
    for problem in range(20):
        for seed in range(3):
            for name in FINAL:
                hv = problem / 30 + ends.get(name, 0) + rng.normal(0, noise)
                runs.append((problem, 4, name, seed, hv))
            for name in RACING:
                pace = paces.get(name, 1) * rng.lognormal(0, 0.05)
                curve = 1 - np.exp(-pace * SPENT / 2000)
                points = zip(SPENT, curve, strict=True)
                steps += [(problem, 4, name, seed, *point) for point in points]
    cell = ["problem", "n_obj", "algorithm", "seed"]
    runs = pd.DataFrame(runs, columns=[*cell, "hv"])
    steps = pd.DataFrame(steps, columns=[*cell, "evaluations", "hv"])
    return answers({n: effects(question, runs, steps) for n, question in QUESTIONS.items()})


def test_where_nothing_differs_only_the_pool_gets_an_answer_and_that_is_no():
    assert made_up({}, {})["outcome"].tolist() == ["tie", "tie", "loss", "tie", "tie", "tie"]


def test_noisy_runs_leave_the_pool_undecided():
    assert made_up({}, {}, noise=0.05).loc[3, "outcome"] == "tie"


@pytest.mark.parametrize("sign, verdict", [(1, "win"), (-1, "loss")])
def test_planted_effects_are_found_in_size_and_direction(sign, verdict):
    ends = {"nsga3-star": 0.04, "k1": 0.03, "con-mating": 0.01}
    paces = {"k1-intercepts": 1.2, "isde-intercepts": 1.2 * 1.3, "theta-msdr": 1.1}
    ends = {name: sign * gain for name, gain in ends.items()}
    found = made_up(ends, {name: pace**sign for name, pace in paces.items()})
    assert set(found["outcome"]) == {verdict}
    assert found.loc[[1, 3, 4], "gain"].tolist() == pytest.approx(
        sign * np.array([0.04, 0.01, 0.02]), abs=0.001
    )
    assert found.loc[[2, 5, 6], "gain"].tolist() == pytest.approx(
        np.array([1.2, 1.3, 1.1]) ** sign, rel=0.03
    )


def test_a_detectable_effect_is_found_about_four_times_in_five():
    from scipy import stats

    rng = np.random.default_rng(0)
    spread = pd.Series(rng.normal(size=5000)).rename_axis("problem")
    trials = detectable(spread, 20) + rng.normal(size=(4000, 20))
    found = stats.ttest_1samp(trials, 0, axis=1).pvalue < 0.05 / 6
    assert found.mean() == pytest.approx(0.8, abs=0.03)
