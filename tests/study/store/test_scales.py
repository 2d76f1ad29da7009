"""Where the true front is unknown, the scale is right or says that it is doubtful."""

import moocore
import numpy as np
import pytest
from point_sets import final, sphere, without_nadir

import msdr
from msdr_study import Study
from msdr_study.analysis import tables
from msdr_study.store.scales import on_one_scale, scale_and_doubt

pytestmark = pytest.mark.usefixtures("here")


@pytest.mark.parametrize("best", [[[1, 5]], [[1, 5], [1, 5]]])
def test_a_front_of_one_point_still_ranks_the_runs(best):
    problem = msdr.Problem(np.sin, [0], [1], 2)
    for unit in (1, 1e-9):
        runs = [np.array(F) * unit for F in (best, [[2, 6]], [[3, 5]])]
        scaled = on_one_scale(problem, runs)
        hv = [msdr.normalized_hypervolume(F, scaled) for F in runs]
        assert hv == pytest.approx([1, 6 / 121, 1 / 11])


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
