"""Inputs that break optimisers of this kind, and the right value for each."""

import moocore
import numpy as np
import pytest

import msdr
from msdr.algorithms import ALGORITHMS
from msdr.operators.normalization import by_intercepts, by_safe_intercepts, intercepts

every_algorithm = pytest.mark.parametrize("name", ALGORITHMS)
DTLZ2 = msdr.get_problem("dtlz2", 3)


def variant(f, **options):
    return msdr.Problem(f, DTLZ2.xl, DTLZ2.xu, 3, **options)


def quality(problem, algorithm, undo=lambda F: F, seeds=4):
    runs = (msdr.minimize(problem, algorithm, n_gen=120, seed=seed) for seed in range(seeds))
    return np.mean([msdr.normalized_hypervolume(undo(result.F), DTLZ2) for result in runs])


@pytest.mark.parametrize("scale", [by_intercepts, by_safe_intercepts])
def test_extreme_points_that_span_no_plane(scale):
    F = np.array([[0, 0, 1], [0.5, 0.5, 0]])
    assert scale(F, np.zeros(3)).tolist() == [[0, 0, 1], [1, 1, 0]]


@every_algorithm
@pytest.mark.parametrize(
    "points", [[[0, 0, 1], [0.5, 0.5, 0]], [[1, 0, 0], [0, 1, 0], [0.6, 0.6, 1]], [[0, 0, 0]]]
)
def test_selection_goes_on_without_a_good_plane(name, points):
    problem = variant(lambda X: np.array(points)[(X[:, 0] * len(points) * 0.999).astype(int)])
    result = msdr.minimize(problem, name, n_gen=5, seed=1)
    assert result.n_gen == 5 and set(map(tuple, result.F)) <= set(map(tuple, points))


def test_the_safer_normalisation_rejects_a_negative_intercept():
    F, origin = np.array([[1, 0, 0], [0, 1, 0], [0.6, 0.6, 1]]), np.zeros(3)
    assert intercepts(F, origin, np.ones(3)) == pytest.approx([1, 1, -5])
    assert by_intercepts(F, origin)[2, 2] == pytest.approx(-0.2)  # as in PlatEMO
    assert np.array_equal(by_safe_intercepts(F, origin), F)


@every_algorithm
def test_a_constant_objective(name):
    def f(X):
        return np.column_stack([X[:, 0], 1 - X[:, 0] + X[:, 1], np.full(len(X), 7)])

    F = msdr.minimize(msdr.Problem(f, [0, 0], [1, 1], 3), name, n_gen=80, seed=1).front.F
    assert (F[:, 2] == 7).all()
    assert np.median(F[:, 0] + F[:, 1]) == pytest.approx(1, abs=0.01)
    assert np.ptp(F[:, 0]) > 0.5


@pytest.mark.parametrize("algorithm", [msdr.NSGA3Star(), msdr.NSGA3(normalization="safe")])
def test_units_do_not_matter(algorithm):
    units = np.array([1e-6, 1, 1e6])
    scaled = quality(variant(lambda X: DTLZ2.evaluate(X) * units), algorithm, lambda F: F / units)
    assert scaled == pytest.approx(quality(DTLZ2, algorithm), abs=0.002)


@every_algorithm
def test_negative_objectives(name):
    shifted = quality(variant(lambda X: DTLZ2.evaluate(X) - 100), name, lambda F: F + 100, seeds=2)
    noise = 0.1 if name == "nsga2-sdr" else 0.015  # SDR's runs differ this much among themselves
    assert shifted == pytest.approx(quality(DTLZ2, name, seeds=2), abs=noise)


@every_algorithm
@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf])
def test_failed_evaluations_lose_and_are_counted(name, bad):
    failures = []

    def f(X):
        F = DTLZ2.evaluate(X)
        F[X[:, 0] > 0.9, 1] = bad
        failures.append((X[:, 0] > 0.9).sum())
        return F

    result = msdr.minimize(variant(f), name, n_gen=15, seed=1)
    assert result.n_failed == sum(failures) > 0
    assert np.isfinite(result.F).all() and (result.X[:, 0] <= 0.9).all()
    with pytest.raises(ValueError, match="all 105 evaluations of the first population"):
        msdr.minimize(variant(lambda X: np.full((len(X), 3), bad)), name)


@every_algorithm
def test_a_fixed_variable(name):
    xl, xu = DTLZ2.xl.copy(), DTLZ2.xu.copy()
    xl[2] = xu[2] = 0.5
    result = msdr.minimize(msdr.Problem(DTLZ2.evaluate, xl, xu, 3), name, n_gen=10, seed=1)
    assert (result.X[:, 2] == 0.5).all()


@pytest.mark.parametrize(
    "xl, xu",
    [((0, 1), (1, 0)), ((0, 0), (1, np.inf)), ((0, np.nan), (1, 1)), ((0,), (1, 1))],
)
def test_bad_bounds_name_the_variable(xl, xu):
    with pytest.raises(ValueError, match="variable 1"):
        msdr.Problem(np.sin, xl, xu, 2)


@pytest.mark.parametrize(
    "wrong, got",
    [(np.transpose, r"\(3, 105\)"), (lambda F: F[0], r"\(3,\)"), (lambda F: F[:1], r"\(1, 3\)")],
)
def test_the_wrong_shape(wrong, got):
    with pytest.raises(ValueError, match=rf"shape \(105, 3\), but returned {got}"):
        msdr.minimize(variant(lambda X: wrong(DTLZ2.evaluate(X))))


@every_algorithm
def test_few_distinct_points(name):
    kind = type(msdr.get_algorithm(name))

    class Watched(kind):
        def mate(self, F, run):
            return super().mate(F, run)

        def survive(self, F, n, run):
            survivors = super().survive(F, n, run)
            assert len(set(survivors)) == len(survivors)
            return survivors

    problem = variant(lambda X: DTLZ2.evaluate(X).round(1))
    algorithm = kind() if name.startswith("moead") else Watched()
    result = msdr.minimize(problem, algorithm, n_gen=60, seed=1)
    assert len(result.X) == 105 or name.endswith("sdr")


@every_algorithm
@pytest.mark.parametrize("size", [50, 7])
def test_a_population_that_is_no_lattice(name, size):
    problem = msdr.get_problem("dtlz2", 5)
    if name.startswith("moead") and size == 7:  # 50 is a lattice of two layers, 35 + 15
        with pytest.raises(ValueError, match="sizes that work: 5 and 10"):
            msdr.minimize(problem, name, pop_size=size)
    else:
        result = msdr.minimize(problem, name, pop_size=size, n_gen=10, seed=1)
        assert (len(result.X), result.n_eval) == (size, 10 * size)


@every_algorithm
def test_nothing_feasible(name):
    problem = variant(DTLZ2.evaluate, constraints=lambda X: 1 + X[:, 0])
    result = msdr.minimize(problem, name, n_gen=40, seed=1)
    assert not result.feasible.any() and len(result.front.F) == 0
    assert np.median(result.violation) == pytest.approx(1, abs=0.01)
    assert "least violation: 1" in repr(result)


@every_algorithm
def test_maximising(name):
    signs = np.array([1, -1, 1])
    flipped = variant(lambda X: DTLZ2.evaluate(X) * signs, maximize=[1])
    plain = msdr.minimize(variant(DTLZ2.evaluate), name, n_gen=5, seed=1)
    result = msdr.minimize(flipped, name, n_gen=5, seed=1)
    assert np.array_equal(result.F, plain.F * signs)
    assert np.array_equal(result.front.F, plain.front.F * signs)


def test_wfg_sizes():
    with pytest.raises(ValueError, match="multiple of n_obj − 1 = 3"):
        msdr.get_problem("wfg4", 4, k=4)
    for name in ("wfg2", "wfg3"):
        with pytest.raises(ValueError, match="even number of distance variables"):
            msdr.get_problem(name, 3, n_var=13)


@pytest.mark.parametrize("n_obj", [2, 6])
def test_a_hypervolume_of_zero(n_obj):
    assert msdr.normalized_hypervolume([[1.2] * n_obj], msdr.get_problem("dtlz2", n_obj)) == 0.0


def test_the_conventions_for_hypervolume(root):
    x = np.linspace(0, 0.5, 100_001)
    front = np.column_stack([x, 0.5 - x])
    values = [
        msdr.normalized_hypervolume(front, msdr.get_problem("dtlz1", 2)),
        moocore.hypervolume(front, ref=[1, 1]),
        moocore.hypervolume(front / 0.5, ref=[1, 1]),
    ]
    assert values == pytest.approx([0.587, 0.875, 0.5], abs=5e-4)
    assert all(
        f"| {value:.3f} |" in (root / "docs/usage.md").read_text("utf-8") for value in values
    )
