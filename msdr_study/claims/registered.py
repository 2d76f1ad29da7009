"""The analysis of the registered experiment. docs/registration.md gives its rules in words."""

from typing import NamedTuple

import numpy as np
import pandas as pd
import scipy

from msdr_study.analysis import speed
from msdr_study.analysis.statistics import CELL, family, holm, outcome

ALPHA = 0.05  # for the six tests of one group of problems together
MARGIN = 0.005  # a gain in HV that is too small to matter, as elsewhere in the project
POWER = 0.8


class Question(NamedTuple):
    """A comparison of two algorithms.

    Attributes:
        first, other: the algorithms. A positive effect favours the first.
        pacer: the algorithm that sets the target of a race. If it is empty, there is no race, and
            the effect is the difference in final HV.
        null: the effect that the test is made against.
        earlier: the experiment of params.yaml that made this comparison on the paper's problems.
    """

    text: str
    first: str
    other: str
    earlier: str
    pacer: str = ""
    null: float = 0


QUESTIONS = {
    1: Question("NSGA-III* over NSGA-III", "nsga3-star", "nsga3", "table2"),
    2: Question(
        "MSDR over uniform mating",
        "k1-intercepts",
        "uniform-intercepts",
        "speed-up",
        pacer="uniform-intercepts",
    ),
    3: Question("the pool over k = 1", "nsga3-star", "k1", "ablate-everywhere", null=MARGIN),
    4: Question("MSDR over Con alone", "k1", "con-mating", "beyond-mating"),
    5: Question(
        "ISDE+'s tournament over MSDR",
        "isde-intercepts",
        "k1-intercepts",
        "speed-up",
        pacer="uniform-intercepts",
    ),
    6: Question(
        "MSDR over uniform mating, in TDEA",
        "theta-msdr",
        "theta-dea",
        "speed-up",
        pacer="theta-dea",
    ),
}


def effects(question: Question, runs: pd.DataFrame, steps: pd.DataFrame) -> pd.Series:
    """The question's effect on each instance: a gain in HV, or the logarithm of a factor.

    Args:
        runs: a row for each run, with its final HV.
        steps: a row for each run and checkpoint of the races.
    """
    if question.pacer:
        factors = speed.factors(steps, question.first, question.other, pacer=question.pacer)
        return factors.dropna().map(np.log)
    means = runs.groupby(CELL)["hv"].mean().unstack()
    return means[question.first] - means[question.other]


def answers(by_question: dict[int, pd.Series]) -> pd.DataFrame:
    """The six tests of one group of problems, from each question's `effects`.

    Each row has the mean effect as `gain`, its 95% interval, the corrected p, and the `outcome`:
    a win if the effect is shown to lie above the question's null, and a loss if below. The effect
    of a race is turned back into a factor.
    """
    rows = {}
    for number, own in by_question.items():
        question = QUESTIONS[number]
        estimate = family({"": own}).loc["", ["gain", "low", "high"]].astype(float)
        test = family({"": own - question.null}).loc[""]
        if question.pacer:
            estimate = np.exp(estimate)
        n_problems = own.index.unique("problem").size
        rows[number] = {**estimate, "problems": n_problems, "excess": test["gain"], "p": test["p"]}
    table = pd.DataFrame.from_dict(rows, "index")
    table["p_holm"] = holm(table["p"])
    table["outcome"] = outcome(table.pop("excess"), table["p_holm"] < ALPHA)
    return table


def detectable(own: pd.Series, n_problems: int) -> float:
    """The distance from the null that a test on so many problems would find four times in five.

    It assumes the spread between problems that these `effects` have, and the strictest level of
    Holm's correction.
    """
    error = own.groupby("problem").mean().std() / np.sqrt(n_problems)
    df = n_problems - 1
    critical = scipy.special.stdtrit(df, 1 - ALPHA / len(QUESTIONS) / 2)
    return float(error * (critical + scipy.special.stdtrit(df, POWER)))
