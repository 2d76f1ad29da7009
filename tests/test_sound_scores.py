"""A score is right, or says that it is doubtful."""

import math
import warnings

import moocore
import numpy as np
import pandas as pd
import pytest

import msdr
from msdr_study import Study
from msdr_study.analysis import statistics, tables
from msdr_study.analysis.formats import Table
from msdr_study.store.scales import on_one_scale, scale_and_doubt

pytestmark = pytest.mark.usefixtures("here")
RULES = {"alpha": 0.05, "tails": 1}


def without_nadir(problem, **options):
    return msdr.Problem(problem.evaluate, problem.xl, problem.xu, problem.n_obj, **options)


def final(problem, algorithm, seed, n_gen=250):
    return msdr.minimize(problem, algorithm, n_gen=n_gen, seed=seed, progress=False).F


def sphere(n, n_obj, seed):
    points = np.abs(np.random.default_rng(seed).normal(size=(n, n_obj)))
    return points / np.linalg.norm(points, axis=1, keepdims=True)


@pytest.mark.filterwarnings("ignore:.*far points")
def test_stray_points_on_dtlz3_do_not_set_the_scale():
    known = msdr.get_problem("dtlz3", 6)
    runs = [final(known, name, seed, 1000) for name in ("nsga2", "nsga3") for seed in (1, 2, 3)]
    assert np.vstack(runs).max() > 500
    scaled = on_one_scale(without_nadir(known), runs)
    found, true = (
        [msdr.normalized_hypervolume(F, one, n_samples=10**5) for F in runs]
        for one in (scaled, known)
    )
    assert true[:3] == found[:3] == [0, 0, 0] and found == pytest.approx(true, abs=0.02)


@pytest.mark.parametrize("n_obj", [2, 3, 6, 10])
@pytest.mark.parametrize("far, in_runs", [(1e6, 1), (900, 5), (30, 1)])
@pytest.mark.parametrize("unit", [1, -1e-4])
def test_strays_in_one_objective_change_no_other_runs_score(n_obj, far, in_runs, unit):
    units = np.append(np.ones(n_obj - 1), unit)
    problem = msdr.Problem(np.sin, [0], [1], n_obj, maximize=units < 0)
    runs = [np.vstack([sphere(80, n_obj, seed), np.eye(n_obj) + 1e-6]) for seed in range(5)]
    strays = [np.vstack([F, far * (1 + i) * np.eye(n_obj)[-1]]) for i, F in enumerate(runs)]
    clean, doubt = scale_and_doubt(problem, [F * units for F in runs])
    mixed = [F * units for F in strays[:in_runs] + runs[in_runs:]]
    assert np.allclose(on_one_scale(problem, mixed).nadir, clean.nadir) and not doubt


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["dtlz1", "dtlz7", "wfg1", "wfg3", "convex-dtlz2", "minus-wfg4"])
@pytest.mark.parametrize("n_obj", [2, 5])
def test_a_sound_scale_is_the_whole_fronts_and_raises_no_doubt(name, n_obj):
    known = msdr.get_problem(name, n_obj)
    runs = [final(known, "theta-dea", seed, 400) for seed in range(4)]
    front = moocore.filter_dominated(np.vstack(runs))
    assert np.array_equal(on_one_scale(without_nadir(known), runs).nadir, front.max(axis=0))


def test_a_scale_that_one_run_sets_is_doubtful():
    runs = [sphere(30, 2, seed) for seed in range(5)] + [np.array([[-50, 50.0]])]
    with pytest.warns(match="A few far points set the scale"):
        on_one_scale(msdr.Problem(np.sin, [0], [1], 2), runs)


@pytest.mark.parametrize("value, noise", [(1, 2e-16), (-1e6, 2e-10), (0.3, 6e-17), (0, 2**-53)])
def test_an_objective_that_is_constant_but_for_rounding_counts_as_constant(value, noise):
    problem, found = msdr.Problem(np.sin, [0], [1], 3), []
    for size in (0, noise):
        last = value + size * np.random.default_rng(0).integers(-1, 2, (3, 30))
        runs = [np.c_[sphere(30, 2, seed), last[seed]] for seed in range(3)]
        found.append(msdr.normalized_hypervolume(runs[0], on_one_scale(problem, runs)))
    assert found[1] == pytest.approx(found[0]) and found[0] > 0.3


@pytest.mark.parametrize("offset, factor", [(0, 1), (0, 0.001), (-150, 1), (10, 1)])
def test_a_file_in_other_units_is_never_bold(mine, offset, factor):
    code = """def own(n_obj):
    return msdr.Problem(lambda X: 50 + 100 * np.c_[X[:, 0], 1 - X[:, 0]], [0], [1], 2)"""
    edits = ("dtlz2: {}", "dtlz2: {use: 'mine.py:own'}"), ("use: 'mine.py:run'", "files: '{seed}'")
    points = {seed: offset + factor * sphere(9, 2, int(seed)) for seed in "12"}
    files = {seed: "\n".join(f"{a},{b}" for a, b in F) for seed, F in points.items()}
    (study := Study(mine(code, *edits, **files))).compute()
    with pytest.warns(match="as if they were in other units"):
        table = tables.means(study.runs(), study.labels, study.rules).markdown()
    assert "§" in table and "**" not in table.split("\n\n")[1]


@pytest.mark.parametrize("digits", [6, 7])
def test_the_digits_of_a_file_do_not_set_the_scale_of_a_constant_objective(digits):
    problem = msdr.Problem(np.sin, [0], [1], 3)
    ours, theirs = (np.c_[sphere(30, 2, seed), np.full(30, 1 / 3)] for seed in range(2))
    exact, saved = (on_one_scale(problem, [ours, F]) for F in (theirs, theirs.round(digits)))
    found = msdr.normalized_hypervolume(ours, saved)
    assert found == pytest.approx(msdr.normalized_hypervolume(ours, exact), rel=1e-4)


@pytest.mark.parametrize(
    "shift, more",
    [([0, 0], []), ([1, 1], []), ([100, 0], []), ([5, 5], []), ([100, 100], [[130, 130]])],
    ids=str,
)
def test_a_nadir_without_an_ideal_scores_nothing(shift, more):
    problem = msdr.Problem(np.sin, [0], [1], 2, nadir=np.add(shift, 1))
    with pytest.raises(ValueError, match="Give it ideal="):
        msdr.normalized_hypervolume([*(shift + sphere(50, 2, 0)), *more], problem)
    unit = msdr.Problem(np.sin, [0], [1], 2, ideal=[0, 0], nadir=[1, 1])
    assert msdr.normalized_hypervolume([[0.95, 1.05], [1.02, 0.93]], unit) > 0


@pytest.mark.parametrize("shift, sign", [(100, 1), (3, 1), (0.5, 1), (-100, 1), (100, -1)])
@pytest.mark.parametrize("with_front", [True, False])
def test_a_front_far_from_zero_needs_its_ideal_point(shift, sign, with_front):
    front = sign * (shift + sphere(50, 2, 0))
    given = {"nadir": [sign * (shift + 1)] * 2, "maximize": sign < 0}
    given |= {"reference_front": front} if with_front else {}
    line = msdr.Problem(np.sin, [0], [1], 2, ideal=[sign * shift] * 2, **given)
    assert msdr.normalized_hypervolume(front, line) == pytest.approx(0.33, abs=0.02)
    with pytest.raises(ValueError, match="ideal"):
        msdr.normalized_hypervolume(front, msdr.Problem(np.sin, [0], [1], 2, **given))


@pytest.mark.parametrize("factor, maximize", [(-1, False), (-1, True), (100, False)])
def test_a_reference_front_that_does_not_fit_the_runs_is_doubtful(factor, maximize):
    runs = [1 + sphere(30, 2, seed) for seed in range(3)]

    def problem(front):
        return msdr.Problem(np.sin, [0], [1], 2, maximize=maximize, reference_front=front)

    assert scale_and_doubt(problem(runs[0]), runs)[1] == ""
    assert scale_and_doubt(problem(factor * runs[0]), runs)[1] == "front"


def test_one_point_that_beats_all_others_sets_no_scale_unmarked():
    runs, problem = (
        [50 + sphere(30, 2, seed) for seed in range(3)],
        msdr.Problem(np.sin, [0], [1], 2),
    )
    assert scale_and_doubt(problem, runs)[1] == ""
    assert scale_and_doubt(problem, [*runs, np.zeros((1, 2))])[1] == "extent"


def test_a_reference_front_beyond_the_nadir_is_refused():
    known = msdr.get_problem("minus-dtlz2", 3)
    extent = {"ideal": known.ideal, "nadir": known.nadir}
    problem = without_nadir(known, reference_front=sphere(50, 3, 0), **extent)
    with pytest.raises(ValueError, match="reference_front lies beyond the nadir"):
        msdr.igd_plus(-sphere(9, 3, 1), problem)


@pytest.mark.parametrize("n_obj, n_samples", [(6, 10**3), (8, 10**6), (10, 10**6), (15, 10**5)])
def test_the_hypervolume_of_an_inverted_front_is_within_a_few_percent(n_obj, n_samples):
    F = 1 - np.random.default_rng(n_obj).dirichlet(np.ones(n_obj), 20)
    problem = msdr.Problem(np.sin, [0], [1], n_obj, ideal=np.zeros(n_obj), nadir=np.ones(n_obj))
    exact = moocore.hypervolume(F / 1.1, ref=np.ones(n_obj))
    for seed in range(3):
        found = msdr.normalized_hypervolume(F, problem, n_samples=n_samples, seed=seed)
        assert found == pytest.approx(exact, rel=0.05, abs=0)


def test_isde_plus_on_inverted_dtlz1_with_ten_objectives():
    problem = msdr.get_problem("inverted-dtlz1", 10)
    F = final(problem, "isde-plus", 1)
    oracle = moocore.hv_approx(F / 0.55, ref=np.ones(10))
    assert msdr.normalized_hypervolume(F, problem) == pytest.approx(oracle, rel=0.05, abs=0)
    assert oracle == pytest.approx(5.8e-7, rel=0.05, abs=0)


@pytest.mark.parametrize("name, n_obj", [("dtlz2", 10), ("dtlz2", 9), ("dtlz4", 8), ("wfg4", 10)])
def test_a_set_far_from_the_front_has_its_hypervolume_on_the_papers_instances_too(name, n_obj):
    problem, points = msdr.get_problem(name, n_obj), 1.0 - 0.9 * np.eye(n_obj)
    exact = moocore.hypervolume(points / 1.1, ref=np.ones(n_obj))
    for seed in range(5):
        found = msdr.normalized_hypervolume(points * problem.nadir, problem, seed=seed)
        assert found == pytest.approx(exact, rel=0.05, abs=0)


def test_a_study_gets_the_papers_rough_estimate_only_if_its_own_file_asks(small):
    edits = ("[dtlz2, wfg4], n_obj: [2, 4]", "dtlz2, n_obj: 10"), ("4: 20", "10: 55")
    base = small(*edits, ("n_gen: 4", "n_gen: 4\nhv_estimate: paper"))
    own = base.with_name("own.yaml")
    own.write_text("extends: params.yaml\nstore: own\nfigures: f\nexperiments: {table2: {}}")
    Study(base).compute(), Study(own).compute()
    plain, refined = Study(base).runs(), Study(own).runs()
    exact = [
        moocore.hypervolume(F / 1.1, ref=np.ones(10))
        for F in Study(own).populations("table2", refined)
    ]
    assert refined["hv"].tolist() == pytest.approx(exact, rel=0.1, abs=0)
    assert plain["hv"].tolist() != pytest.approx(exact, rel=0.1, abs=0)
    assert (Study(base).rules["tails"], Study(own).rules["tails"]) == (1, 2)


def test_small_numbers_keep_their_digits():
    table = Table(pd.DataFrame({"small": [5.12e-5, -2e-6], "usual": [0.5, 1e-9]}), "")
    assert table.markdown().endswith("| 5.12e−05 | 0.500 |\n| −2e−06 | 0.000 |\n")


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


@pytest.mark.slow
def test_draw_goes_on_where_no_run_is_feasible(mine):
    code = """def none(n_obj):
    return msdr.Problem(abs, [0, 0], [1, 1], 2, constraints=lambda X: X + 1,
        ideal=[0, 0], nadir=[1, 1])"""
    edits = ("dtlz2: {}", "dtlz2: {use: 'mine.py:none'}"), ("[mine, nsga2]", "[nsga3-star, nsga2]")
    (study := Study(mine(code, *edits, ("seeds: 2", "seeds: 2, keep: history")))).compute()
    with warnings.catch_warnings(action="error", category=UserWarning):
        names = {path.stem for path in study.draw().glob("*.png")}
    assert names == {"fig6", "ranks", "boxes", "convergence", "front-dtlz2-2"}


@pytest.mark.parametrize("n", [9, 30])
def test_the_rank_sum_test_is_exact_without_ties_too(n):
    p = statistics.rank_sum(np.arange(n) + n, np.arange(n))[1]
    assert p == pytest.approx(2 / math.comb(2 * n, n), rel=1e-9, abs=0)


def test_a_label_stays_text_in_every_csv(small):
    (study := Study(small(("NSGA-II}", "+MSDR}"), ("[dtlz2, wfg4]", "dtlz2")))).compute()
    paths = [*study.write_results().glob("*.csv"), study.export() / "runs.csv"]
    assert len(paths) == 3
    for path in paths:
        assert set(pd.read_csv(path)["label"]) == {"NSGA-III*", "'+MSDR"}
