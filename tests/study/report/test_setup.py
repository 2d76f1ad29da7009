"""`draw` says how an experiment was set up, and how much sooner its first algorithm is."""

import platform
from importlib.metadata import version

import pandas as pd
import pytest

from msdr_study import Study
from msdr_study.analysis import speed, views
from msdr_study.report.results import section

pytestmark = pytest.mark.usefixtures("here")
STEADY = """from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.optimize import minimize
from msdr.pymoo import Wrapped
def run(problem, pop_size, n_gen, seed):
    steady = NSGA2(pop_size, n_offsprings=1)
    return minimize(Wrapped(problem), steady, ("n_eval", pop_size * n_gen), seed=seed).pop.get("F")
"""


def tables_of(study, *wanted):
    pieces = dict(section(study, "table2", rerun=False))
    return [pieces.get(name) for name in wanted]


def test_the_set_up_is_that_of_the_runs(mine):
    edits = ("nsga2: {label: NSGA-II}", "nsga2: {use: moead-de}"), ("tails: 1", "test: rank-sum")
    (study := Study(mine(STEADY, *edits))).compute()
    setup, instances, sooner = tables_of(study, "setup", "setup-instances", "sooner")
    said = dict(setup.cells.to_numpy().tolist())
    assert "are its own" in said["Mine"] and "differential evolution" in said["nsga2"]
    assert "seeds 1 to 2" in said["Runs"] and "rank-sum" in said["Test"]
    assert "1,000 random points" in said["HV"]
    assert f"Python {platform.python_version()}" in said["Versions"]
    assert f"pymoo {version('pymoo')}: Mine." in said["Versions"]
    assert instances.cells.to_numpy().tolist() == [
        ["DTLZ2", 2, 11, 12, 4, 48, "true front", "built in"]
    ]
    assert set(study.runs()["n_eval"]) == {48} and sooner is None


def test_how_much_sooner_is_the_librarys_factor_with_its_interval(small):
    edits = (
        ("n_gen: 4", "n_gen: 40"),
        ("n_obj: [2, 4], seeds: 3", "n_obj: 2, seeds: 3, keep: history"),
    )
    (study := Study(small(*edits))).compute()
    [sooner] = tables_of(study, "sooner")
    each = speed.factors(views.curves_of(study, "table2")[1], "nsga3-star", "nsga2")
    mean = speed.mean_factor(each)
    assert sooner.data["factor"].tolist() == pytest.approx([*each, mean["gain"]])
    assert f"{mean['gain']:.2f} ({mean['low']:.2f} to {mean['high']:.2f})" in sooner.markdown()
    assert pd.notna(mean).all() and "NSGA-II " in sooner.markdown()
