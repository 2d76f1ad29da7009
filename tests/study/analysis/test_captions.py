"""The marks on runs that may not be comparable, and the notes that explain them."""

import numpy as np
import pandas as pd
import pytest

from msdr import lattice
from msdr_study import Study
from msdr_study.analysis import captions, plots, tables, views

LABELS = {"mine": "Mine", "rival": "Rival"}
RULES = {"alpha": 0.05, "tails": 2}
SHORTFALL_NOTE = "¶ Some runs made fewer than 50% of the evaluations that the budget allows"


def contest(**mine):
    """Five runs each on one instance, with a budget of 840. `mine` replaces that one's columns."""
    common = {"problem": "dtlz2", "n_obj": 2, "pop_size": 21, "n_gen": 40, "seed": range(5)}
    common |= {"n_eval": 840, "doubt": "", "igd_plus": np.nan}
    own = common | {"algorithm": "mine", "hv": np.linspace(0.3, 0.4, 5)} | mine
    rival = common | {"algorithm": "rival", "hv": np.linspace(0.01, 0.089, 5)}
    return pd.concat([pd.DataFrame(own), pd.DataFrame(rival)], ignore_index=True)


def first_row(table):
    """The cells of Mine and Rival in a table of means."""
    return [text.strip() for text in table.markdown().splitlines()[4].split("|")[3:5]]


@pytest.mark.parametrize(
    "n_eval, mark",
    [(0, "‡"), (1, "¶"), (57, "¶"), (419, "¶"), (420, ""), (819, ""), (840, ""), (841, "†")],
)
def test_a_run_is_marked_by_what_it_spent(n_eval, mark):
    assert captions.marks(contest(n_eval=n_eval)).tolist() == [mark] * 5 + [""] * 5


@pytest.mark.parametrize("n_obj", range(2, 11))
def test_a_population_of_one_member_for_each_direction_is_not_marked(n_obj):
    runs = contest(pop_size=100, n_eval=40 * len(lattice(n_obj, 100)))
    assert set(captions.marks(runs)) == {""}


def test_runs_without_a_count_or_a_budget_are_not_marked():
    for column in ("n_eval", "pop_size", "n_gen"):
        assert set(captions.marks(contest(n_eval=57).drop(columns=column))) == {""}


def test_one_run_that_spent_little_marks_every_comparison():
    comparison = contest(n_eval=[840, 840, 57, 840, 840]), LABELS, RULES
    for make in (tables.means, tables.other_tests, tables.gains, tables.round_robin):
        table = make(*comparison)
        assert "Mine¶" in table.markdown() and "Rival¶" not in table.markdown()
        assert SHORTFALL_NOTE in table.caption
        assert r"Mine\P{}" in table.latex()
    figures = [draw(*comparison) for draw in (plots.wins, plots.ranks, views.boxes)]
    for figure in [*figures, plots.gains(comparison[0], LABELS, "rival")]:
        assert SHORTFALL_NOTE in figure.texts[-1].get_text().replace("\n", " ")


def test_only_the_cell_that_spent_little_is_marked_and_it_may_be_the_best():
    runs = pd.concat([contest(n_eval=57), contest().assign(n_obj=3)], ignore_index=True)
    table = tables.means(runs, LABELS, RULES)
    assert first_row(table) == ["**0.3500 (4.0e-2)¶**", "0.0495+ (3.1e-2)"]
    assert table.data["underspent"].tolist() == [True, False, False, False]
    assert "underspent" not in tables.means(contest(), LABELS, RULES).data


def test_marks_add_up():
    runs = contest(n_eval=[57, 0, 900, 840, 840], doubt="sign")
    labels, note = captions.marked(runs, LABELS)
    assert labels == {"mine": "Mine†‡§¶", "rival": "Rival"}
    assert all(f" {mark} " in note for mark in "†‡§¶")


def test_a_deterministic_method_wins_is_marked_and_may_be_the_best():
    table = tables.means(contest(hv=0.324, doubt="identical", digest="same"), LABELS, RULES)
    assert first_row(table) == ["**0.3240 (0)§**", "0.0495+ (3.1e-2)"]
    assert "Tests count every seed" in table.caption


@pytest.mark.usefixtures("here")
def test_a_function_that_stops_early_is_marked_when_its_runs_are_read(mine):
    code = """def run(problem, pop_size, n_gen, seed):
    return problem.evaluate(np.random.default_rng(seed).random((pop_size, problem.n_var)))"""
    study = Study(mine(code))
    study.compute(workers=1)
    labels, note = captions.marked(study.runs(), study.labels)
    assert (labels["mine"], labels["nsga2"]) == ("Mine¶", "NSGA-II")
    assert SHORTFALL_NOTE in note


@pytest.mark.parametrize("name", ["table1", "table2"])
def test_no_run_of_the_papers_tables_is_marked(root, name):
    assert set(captions.marks(Study(root / "params.yaml").runs(name))) == {""}
