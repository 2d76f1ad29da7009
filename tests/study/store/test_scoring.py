"""What is scored or marked when runs are read: unknown fronts, a user's indicators, and doubts."""

import moocore
import numpy as np
import pandas as pd
import pytest
from small_studies import computed

from msdr_study import Study
from msdr_study.__main__ import main
from msdr_study.analysis import statistics, tables
from msdr_study.running import local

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


@pytest.mark.filterwarnings("ignore:.*are identical")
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


@pytest.mark.filterwarnings("ignore:.*on another scale")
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


@pytest.mark.parametrize(
    "code, edit, files",
    [
        ("def run(problem, *_):\n    return problem.evaluate([0.5] * 11)", ("", ""), {}),
        ("", ("use: 'mine.py:run'", "files: '{seed}.csv'"), {f"{s}.csv": "0.6,0.8" for s in "123"}),
    ],
    ids=["a fixed seed", "a copied file"],
)
@pytest.mark.parametrize("test", ["t", "rank-sum"])
def test_identical_runs_are_named_and_every_seed_counts(mine, code, edit, files, test):
    (study := Study(mine(code, edit, ("seeds: 2", "seeds: 3"), **files))).compute()
    with pytest.warns(match="mine on.*among 3.*identical"):
        runs = study.runs()
    rules = study.rules | {"test": test, "alpha": 0.2}
    table = tables.means(runs, study.labels, rules)
    assert "are identical" in table.caption and set(table.data["outcome"].dropna()) == {"win"}
    unseen = statistics.compare(runs.drop(columns="digest"), rules)
    assert set(unseen["outcome"]) == {"win"}


def test_an_indicator_never_gets_a_population_that_single_precision_has_blurred(mine):
    code = """def far(n_obj):
    f = lambda X: msdr.get_problem("dtlz2", 2).evaluate(X) + 1e6
    return msdr.Problem(f, [0] * 11, [1] * 11, 2, ideal=[1e6] * 2, nadir=[1e6 + 1] * 2)
def least(F, problem):
    return F.min() - 1e6"""
    indicator = "indicators: {least: {use: 'mine.py:least', better: less}}\nexperiments:"
    edits = ("dtlz2: {}", "dtlz2: {use: 'mine.py:far'}"), ("[mine, nsga2]", "[nsga2]")
    kept = ("seeds: 2", "seeds: 2, keep: population"), ("experiments:", indicator)
    (study := Study(mine(code, *edits, *kept))).compute()
    exact = study.replay("nsga2", "dtlz2", 2).F.min() - 1e6
    assert study.runs(metric="least")["least"][0] == exact


def test_an_indicator_that_returns_nan_names_the_run(mine):
    code = (
        "def blank(F, problem, seen=[]):\n    seen.append(1)\n    return np.nan if seen[1:] else 1"
    )
    indicator = "indicators: {blank: {use: 'mine.py:blank', better: less}}\nexperiments:"
    edits = ("[mine, nsga2]", "[nsga2]"), ("experiments:", indicator)
    (study := Study(mine(code, *edits))).compute()
    with pytest.raises(ValueError, match="nsga2 on dtlz2, M=2, seed 2.*one finite number, not nan"):
        study.runs(metric="blank")


@pytest.mark.parametrize(
    "draw, repeats",
    [
        ("np.random.random((n, 11))", True),
        ("[[__import__('random').random()] * 11]", True),
        ("np.random.default_rng().random((n, 11))", False),
    ],
)
def test_an_indicator_scores_the_stored_run_or_none(mine, draw, repeats):
    code = f"""def run(problem, n, n_gen, seed):
    return problem.evaluate({draw})
def hv(F, problem):
    return msdr.normalized_hypervolume(F, problem)"""
    own = "experiments:", "indicators: {again: {use: 'mine.py:hv', better: more}}\nexperiments:"
    (study := Study(mine(code, own))).compute()
    if repeats:
        runs = study.runs(metric="again")
        assert runs["again"].tolist() == pytest.approx(runs["hv"].tolist())
    else:
        with pytest.raises(ValueError, match="does not come out as stored"):
            study.runs(metric="again")
