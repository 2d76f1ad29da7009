"""The terms that the analysis shares: the columns of a table of runs, and what things are called.

An instance is a problem with a number of objectives. A cell is an algorithm's runs on an instance.
"""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

import pandas as pd

INSTANCE = ["problem", "n_obj"]
CELL = [*INSTANCE, "algorithm"]
METRICS = {"hv": ("HV", 1), "igd_plus": ("IGD+", -1)}  # each one's name, and which way is better
Labels = Mapping[str, str]  # what tables and figures call each algorithm
Rules = Mapping[str, Any]  # the `statistics` section of params.yaml
_BENCHMARK = re.compile(r"((inverted|convex|minus)-)?(dtlz|wfg|zdt|re)\d+(-\w+)?")


class Metric(NamedTuple):
    """An indicator, with its column in a table of runs and its name in captions."""

    column: str
    name: str
    better: int  # 1 if more is better, and −1 if less is


def metric_of(rules: Rules) -> Metric:
    """The indicator that the rules name, which is HV if they name none."""
    known = METRICS | {"seconds": ("Seconds", -1)} | rules.get("indicators", {})
    column = rules.get("metric", "hv")
    name, better = known[column]
    return Metric(column, name, better)


def title(problem: str, rules: Rules | None = None) -> str:
    """What tables and figures call a problem: its label, or its name, in capitals for a benchmark.

    >>> title("wfg4"), title("pH-buffer"), title("p", {"problems": {"p": "My pump"}})
    ('WFG4', 'pH-buffer', 'My pump')
    """
    labels = (rules or {}).get("problems", {})
    if problem in labels:
        return str(labels[problem])
    return problem.upper() if _BENCHMARK.fullmatch(problem) else problem


def listed(cells: pd.DataFrame, rules: Rules | None = None) -> str:
    """The instances of some cells or runs in words, such as "DTLZ2 at M = 2, 4; WFG4 at M = 8"."""
    phrases = []
    for problem, sizes in cells.groupby("problem", sort=False)["n_obj"].unique().items():
        phrases.append(f"{title(problem, rules)} at M = {', '.join(map(str, sizes))}")
    return "; ".join(phrases)


def on_complete_instance(runs: pd.DataFrame, column: str) -> pd.Series:
    """For each run, whether all the runs on its instance have a value in this column."""
    has_value = runs[column].notna()
    return has_value.groupby([runs["problem"], runs["n_obj"]]).transform("all")
