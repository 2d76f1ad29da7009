"""Problems whose front is unknown, and a user's indicators: both are scored when they are read."""

import moocore
import numpy as np
import pandas as pd
import pytest

import msdr
from msdr_study import Study
from msdr_study.__main__ import main
from msdr_study.analysis import tables
from msdr_study.running import local
from msdr_study.store.scales import on_one_scale

pytestmark = pytest.mark.usefixtures("here")
CODE = """
def problem(n_obj, scale=(1, 1), shift=0, bound=0.2):
    def f(X):
        F = np.column_stack([X[:, 0], 1 - X[:, 0] ** 0.5 + X[:, 1]])
        return F * scale + shift, bound - X[:, 0]
    return msdr.Problem(f, [0, 0], [1, 1], 2, constraints=True, maximize=np.array(scale) < 0)
def run(problem, pop_size, n_gen, seed):
    return problem.evaluate(np.random.default_rng(seed).random((pop_size, 2)))
def perfect(problem, pop_size, n_gen, seed):
    return problem.evaluate(np.linspace([0.2, 0], [1, 0], pop_size))
def largest(F, problem, column=0):
    return F[:, column].max()
def broken(F, problem):
    return F
"""
LARGEST = "indicators: {big: {use: 'mine.py:largest', better: more, label: Big, column: 1}}"


def unknown(options=""):
    return ("dtlz2: {}", f"dtlz2: {{use: 'mine.py:problem'{options}}}")


def computed(params):
    (study := Study(params)).compute(workers=1)
    return study


def test_the_scale_is_that_of_all_the_runs_non_dominated_points(mine):
    study = computed(mine(CODE, unknown()))
    kept = list(study.arrays("table2", "objectives").values())
    front = moocore.filter_dominated(np.vstack(kept))
    low, span = front.min(axis=0), np.ptp(front, axis=0)
    runs = study.runs()
    assert runs["hv"].tolist() == pytest.approx(
        [moocore.hypervolume((F - low) / span / 1.1, ref=[1, 1]) for F in kept]
    )
    assert runs["igd_plus"].tolist() == pytest.approx(
        [moocore.igd_plus((F - low) / span, ref=(front - low) / span) for F in kept], rel=1e-4
    )
    assert min(F[:, 0].min() for F in kept) >= 0.2  # feasible points only
    assert (
        "front is unknown for DTLZ2 at M = 2"
        in tables.means(runs, study.labels, study.rules).caption
    )
    key, X = next(iter(study.arrays("table2", "variables").items()))
    assert np.array_equal(
        study.problem("dtlz2", 2).evaluate(X), study.arrays("table2", "objectives")[key]
    )
    assert study.verify().startswith("2 of 2")


@pytest.mark.parametrize("options", [", scale: [1, -1]", ", scale: [-1024, 0.125], shift: -5"])
def test_units_and_signs_change_no_score(mine, options):
    plain, other = (computed(mine(CODE, unknown(own))).runs() for own in ("", options))
    assert np.allclose(plain[["hv", "igd_plus"]], other[["hv", "igd_plus"]], rtol=1e-4)


def test_an_added_algorithm_rescores_the_others_and_reruns_none(mine):
    before = computed(mine(CODE, unknown())).runs()
    added = ("  nsga2:", "  best: {use: 'mine.py:perfect'}\n  nsga2:"), ("nsga2]", "nsga2, best]")
    study = Study(mine(CODE, unknown(), *added, ("1000", "2000")))
    assert study.compute(workers=1) == 2
    after = study.runs()
    assert after["digest"][:4].equals(before["digest"]) and not np.allclose(
        after["hv"][:4], before["hv"]
    )
    assert after["algorithm"][after["hv"].idxmax()] == "best"


def test_a_results_section_has_histories_too(mine):
    study = computed(
        mine(CODE, unknown(", scale: [1, -1]"), ("seeds: 2", "seeds: 2, keep: history"))
    )
    runs, histories = study.runs().query("algorithm == 'nsga2'"), study.arrays("table2", "history")
    assert [history[-1, 1] for history in histories.values()] == pytest.approx(runs["hv"].tolist())
    assert [history[:, 0].tolist() for history in histories.values()] == [[12, 24, 36, 48]] * 2
    assert {"convergence.csv", "front-dtlz2-2.pdf"} <= {
        path.name for path in study.draw().iterdir()
    }


def test_with_no_feasible_point_every_run_scores_zero(mine):
    assert computed(mine(CODE, unknown(", bound: 2"))).runs()["hv"].tolist() == [0] * 4


@pytest.mark.parametrize("best", [[[1, 5]], [[1, 5], [1, 5]]])
def test_a_front_of_one_point_still_ranks_the_runs(best):
    problem = msdr.Problem(np.sin, [0], [1], 2)
    for unit in (1, 1e-9):
        runs = [np.array(F) * unit for F in (best, [[2, 6]], [[3, 5]])]
        scaled = on_one_scale(problem, runs)
        hv = [msdr.normalized_hypervolume(F, scaled) for F in runs]
        assert hv == pytest.approx([1, 6 / 121, 1 / 11])


def test_an_indicator_of_ones_own_needs_no_run_where_populations_are_kept(mine, monkeypatch):
    params = mine(CODE, unknown(), ("experiments:", f"{LARGEST}\nexperiments:"))
    study = computed(params)
    monkeypatch.setattr(local.Worker, "run", lambda *_: pytest.fail("a run was made"))
    expected = [F[:, 1].max() for F in study.arrays("table2", "objectives").values()]
    assert study.runs(metric="big")["big"].tolist() == expected
    main(["draw", "--params", str(params), "--metric", "big"])
    caption, _, _, _, row, _ = (study.figures / "table2-big.md").read_text("utf-8").splitlines()
    assert caption.startswith("Big, where more is better")
    assert ("**" in row.split("|")[3]) == (sum(expected[:2]) > sum(expected[2:]))


def test_an_indicator_makes_again_what_is_not_kept_unless_told_not_to(mine):
    edits = ("experiments:", f"{LARGEST}\nexperiments:"), ("[mine, nsga2]", "[nsga3-star, nsga2]")
    study = computed(mine(CODE, *edits))
    assert (
        study.runs(metric="big")["big"][0] == study.replay("nsga3-star", "dtlz2", 2).F[:, 1].max()
    )
    with pytest.raises(ValueError, match="big: .* would have to be made again"):
        study.draw(metric="big", rerun=False)


@pytest.mark.parametrize(
    "entry, message",
    [
        ("big: {use: 'mine.py:largest'}", "say which way is better"),
        ("big: {use: 'mine.py:largest', better: up}", "choose from: more, less"),
        ("big: {better: more}", "say which function"),
        (
            "big: {use: 'mine.py:broken', better: more}",
            "for mine on.*must return one finite number",
        ),
        ("big: {use: 'mine.py:largest', better: more, column: 9}", "mine.py, line .*IndexError"),
        ("hv: {use: 'mine.py:largest', better: more}", "a column has that name"),
        ("small: {use: 'mine.py:largest', better: more}", "choose from: hv, igd_plus, small"),
    ],
)
def test_a_slip_in_an_indicator_gets_its_cause(mine, entry, message):
    params = mine(CODE, unknown(), ("experiments:", f"indicators: {{{entry}}}\nexperiments:"))
    with pytest.raises(ValueError, match=message):
        computed(params).runs(metric="big")


def test_problems_with_other_options_have_scales_of_their_own(mine):
    big = "{algorithms: nsga2, problems: dtlz2, n_obj: 2, seeds: 2, sizes: {shift: 9}}"
    study = computed(mine(CODE, unknown(), ("seeds: 2}", f"seeds: 2}}\n  big: {big}")))
    apart = [*study.runs("table2")["hv"], *study.runs("big")["hv"]]
    assert study.runs()["hv"].tolist() == apart


def test_the_tidy_results_have_the_scores_that_the_store_lacks(mine, tmp_path):
    study = computed(mine(CODE, unknown(), ("table2:", "main:")))
    written = pd.read_csv(study.write_results(tmp_path / "out") / "main.csv")
    assert written["hv"].tolist() == pytest.approx(study.runs()["hv"].tolist())


@pytest.mark.parametrize("sign, doubt", [(1, ""), (-1, "sign")])
def test_a_file_with_a_maximised_objective_negated_is_marked(mine, sign, doubt, recwarn):
    files = {f"{seed}.csv": f"5.3,{sign * 4.4}\n5.6{seed},{sign * 4.5}\n" for seed in (1, 2)}
    theirs = ("use: 'mine.py:run'", "files: '{seed}.csv'")
    runs = computed(mine(CODE, unknown(", scale: [1, -1], shift: 5"), theirs, **files)).runs()
    assert runs["doubt"].tolist() == [doubt, doubt, "", ""]
    assert any("Check the sign" in str(one.message) for one in recwarn) == bool(doubt)


def test_a_file_stored_before_doubts_were_kept_is_marked_when_read(mine, monkeypatch):
    code = """
def problem(n_obj):
    front = [[0, 10], [5, 5], [10, 0]]
    return msdr.Problem(lambda X: X + 5, [0, 0], [1, 1], 2,
        ideal=[0, 0], nadir=[10, 10], reference_front=front)
"""
    theirs = ("use: 'mine.py:run'", "files: '{seed}.csv'")
    params = mine(code, unknown(), theirs, **{"1.csv": "0.5,0.5\n", "2.csv": "5,5\n"})
    with monkeypatch.context() as earlier:
        earlier.setattr("msdr_study.running.execution.doubt_about", lambda *_, **__: "")
        computed(params)
    assert Study(params).runs()["doubt"].tolist() == ["scale", "", "", ""]
