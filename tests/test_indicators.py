"""The scores against pymoo and moocore, and the inputs that they refuse."""

import moocore
import numpy as np
import pytest
from numpy.testing import assert_allclose
from point_sets import final, sphere, without_nadir
from pymoo.indicators.igd_plus import IGDPlus

import msdr
from msdr._kernels.volume import dominated_share
from msdr.indicators import igd_plus, reference_set


@pytest.mark.parametrize("n_obj", [2, 3, 4, 6])
def test_hypervolume_matches_exact_values(n_obj):
    problem = msdr.get_problem("wfg4", n_obj)
    F = msdr.minimize(problem, n_gen=20, pop_size=130, seed=1).F
    exact = moocore.hypervolume(F / (1.1 * problem.nadir), ref=np.ones(n_obj))
    error = 1e-12 if n_obj < 4 else 4 * 0.5 / 1000  # four standard errors at most
    assert msdr.normalized_hypervolume(F, problem) == pytest.approx(exact, abs=error)


@pytest.mark.parametrize("n", [1, 64, 200])
def test_the_sample_count_is_exactly_the_plain_one(n):
    points = np.random.default_rng(n).dirichlet(np.ones(4), n)
    samples = np.random.SFC64(1).random_raw(20_000).view(np.uint32).reshape(-1, 4) / 2**32
    plain = (points[None] <= samples[:, None]).all(axis=2).any(axis=1).mean()
    assert dominated_share(points, 10_000, np.random.Generator(np.random.SFC64(1))) == plain


@pytest.mark.parametrize("name", ["dtlz1", "wfg4"])
def test_igd_plus_matches_pymoo(name):
    problem = msdr.get_problem(name, 4)
    F, reference = msdr.minimize(problem, n_gen=20, seed=1).F, reference_set(problem)
    assert_allclose((reference ** (1 if name == "dtlz1" else 2)).sum(axis=1), 1)
    assert igd_plus(F, problem) == pytest.approx(IGDPlus(reference)(F / problem.nadir))


@pytest.mark.parametrize("F, message", [([[-0.6, -0.8]], "sign.*ideal="), ([[np.nan, 0]], "NaN")])
def test_an_impossible_score_is_refused(F, message):
    with pytest.raises(ValueError, match=message):
        msdr.normalized_hypervolume(F, msdr.get_problem("dtlz2", 2))


def test_igd_plus_takes_a_front_as_an_array_or_a_file_in_the_problems_signs(tmp_path):
    (path := tmp_path / "front.csv").write_text("cost;gain\n0;0\n2;10\n")
    extent = {"maximize": [1], "ideal": [0, 10], "nadir": [2, 0]}
    for front in (path, str(path), [[0, 0], [2, 10]]):
        problem = msdr.Problem(np.sin, [0], [1], 2, **extent, reference_front=front)
        assert igd_plus([[0, 0], [2, 5]], problem) == 0.25
    with pytest.raises(ValueError, match="reference_front must have 3 columns"):
        msdr.Problem(np.sin, [0], [1], 3, reference_front=[[0, 1]])


@pytest.mark.parametrize("name, order, size", [("dtlz2", 2, 1), ("dtlz1", 1, 0.5)])
@pytest.mark.parametrize("n_obj, n", [(11, 132), (15, 135), (20, 230)])
def test_above_ten_objectives_a_lattice_beats_random_points(name, order, size, n_obj, n):
    problem = msdr.get_problem(name, n_obj)
    rng = np.random.default_rng(0)
    even = np.abs(rng.normal(size=(n, n_obj))) if order == 2 else rng.exponential(size=(n, n_obj))
    on_the_front = [
        size * points / np.linalg.norm(points, order, axis=1, keepdims=True)
        for points in (msdr.lattice(n_obj, n), even)
    ]
    lattice, random = (msdr.igd_plus(F, problem) for F in on_the_front)
    assert lattice < 0.8 * random


def test_a_masked_point_adds_nothing_to_an_indicator():
    problem = msdr.get_problem("dtlz2", 2)
    F = np.ma.array([[1, 0], [0.6, 0.8], [0, 1]], mask=[[0, 0], [0, 1], [0, 0]])
    for indicator in (msdr.normalized_hypervolume, msdr.igd_plus):
        assert indicator(F, problem) == indicator(list(F), problem)
        assert indicator(F, problem) == indicator(F.data[::2], problem)
        assert indicator(F, problem) != indicator(F.data, problem)


@pytest.mark.parametrize("sign", [1, -1])
def test_dominated_points_of_a_reference_front_are_dropped(sign):
    front, F = np.array([[0, 1], [1, 0], [1, 1.0]]), np.array([[0.5, 1], [1, 0.5]])
    known = {"maximize": sign < 0, "nadir": [sign, sign], "reference_front": sign * front}
    found = msdr.igd_plus(sign * F, msdr.Problem(np.sin, [0], [1], 2, ideal=[0, 0], **known))
    assert found == moocore.igd_plus(F, ref=front[:2]) == 0.5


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
