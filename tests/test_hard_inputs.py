"""Inputs to the optimiser that once gave a wrong number in silence."""

import warnings

import moocore
import numpy as np
import pandas as pd
import pytest

import msdr
from msdr.algorithms import ALGORITHMS, depends_on_units
from msdr.indicators import impossible
from msdr.problems import PROBLEMS, RESHAPED

SHORT = {"n_gen": 5, "pop_size": 12, "seed": 1, "progress": False}


def line(X):
    return np.column_stack([X[:, 0], 1 - X[:, 0] + X[:, 1]])


class AddsOne(msdr.Problem):
    def evaluate(self, X):
        return super().evaluate(X) + 1


class GoesThroughAssess(msdr.Problem):
    def evaluate(self, X):
        return self.assess(X)[0] * self.signs + 1


def with_assigned_evaluate():
    problem = msdr.get_problem("dtlz2", 2)
    plain = problem.evaluate
    problem.evaluate = lambda X: plain(X) + 1
    return problem


@pytest.mark.parametrize("algorithm", ["nsga3-star", "moead"])
@pytest.mark.parametrize(
    "problem",
    [
        AddsOne(line, [0, 0], [1, 1], 2),
        AddsOne(line, [0, 0], [1, 1], 2, maximize=[1], constraints=lambda X: 0.2 - X[:, 0]),
        with_assigned_evaluate(),
    ],
)
def test_a_problems_own_evaluate_is_what_is_optimised(problem, algorithm):
    result = msdr.minimize(problem, algorithm, **SHORT)
    assert np.array_equal(result.F, problem.evaluate(result.X)) and result.F.min() >= 1


def test_a_change_made_in_both_evaluate_and_assess_is_made_once():
    class Both(msdr.Problem):
        def evaluate(self, X):
            return super().evaluate(X) + 1

        def assess(self, X):
            F, violation = super().assess(X)
            return F + 1, violation

    problem, X = Both(lambda X: X, [0, 0], [1, 1], 2), np.array([[0.25, 0.75]])
    assert problem.assess(X)[0].tolist() == problem.evaluate(X).tolist() == [[1.25, 1.75]]


def test_a_renamed_benchmark_keeps_its_front():
    problem, F = msdr.get_problem("dtlz2", 3), np.full((1, 3), 3**-0.5)
    before = msdr.igd_plus(F, problem)
    problem.name = "DTLZ2"
    assert not impossible(F, problem) and impossible(F / 2, problem)
    assert msdr.igd_plus(F, problem) == before


def test_an_own_evaluate_may_call_assess():
    result = msdr.minimize(GoesThroughAssess(line, [0, 0], [1, 1], 2), **SHORT)
    assert np.array_equal(result.F, line(result.X) + 1)


@pytest.mark.parametrize("vectorized", [True, False])
def test_a_function_that_gives_constraints_too_is_called_once_a_point(vectorized):
    points = []

    def both(X):
        points.append(len(np.atleast_2d(X)))
        F = line(np.atleast_2d(X))
        return (F, 0.5 - X[:, 0]) if vectorized else (F[0], 0.5 - X[0])

    together = msdr.Problem(both, [0, 0], [1, 1], 2, constraints=True, vectorized=vectorized)
    apart = msdr.Problem(line, [0, 0], [1, 1], 2, constraints=lambda X: 0.5 - X[:, 0])
    a, b = (msdr.minimize(problem, **SHORT) for problem in (together, apart))
    assert np.array_equal(a.F, b.F) and sum(points) == a.n_eval
    assert np.array_equal(together.evaluate(a.X), a.F)


@pytest.mark.parametrize(
    "f, constraints, message",
    [
        (lambda X: (line(X), X[:, 0]), None, "say constraints=True"),
        (line, True, r"must return \(objectives, constraints\)"),
        (lambda X: (line(X), X[:, 0] > 0), True, "not True or False"),
    ],
)
def test_a_slip_with_constraints_is_named(f, constraints, message):
    with pytest.raises(ValueError, match=message):
        msdr.minimize(msdr.Problem(f, [0, 0], [1, 1], 2, constraints=constraints), **SHORT)


def test_a_failed_point_is_infeasible_to_whoever_assesses_it():
    problem = msdr.Problem(lambda X: np.where(X > 0.5, np.nan, X), [0, 0], [1, 1], 2)
    assert problem.assess([[0.1, 0.1], [0.1, 0.9]])[1].tolist() == [0, np.inf]


@pytest.mark.parametrize("name", ALGORITHMS)
def test_an_algorithm_that_depends_on_units_warns_and_no_other(name):
    plain = msdr.get_problem("dtlz2", 3)

    def run(scales):
        problem = msdr.Problem(lambda X: plain.evaluate(X) * scales, plain.xl, plain.xu, 3)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            result = msdr.minimize(problem, name, n_gen=12, pop_size=28, seed=1, progress=False)
        return result.X, [str(one.message) for one in caught]

    (X, silent), (other, said) = run(np.ones(3)), run(2.0 ** np.array([20, 0, -10]))  # exact
    depends = depends_on_units(msdr.get_algorithm(name))
    assert not silent and ["ranges differ" in text for text in said] == [True] * depends
    assert depends == (not np.array_equal(X, other))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["dtlz4", "wfg3"])
def test_no_benchmark_warns_of_units(name):
    msdr.minimize(msdr.get_problem(name, 10), "moead", n_gen=2, seed=1, progress=False)


@pytest.mark.parametrize("n_obj", [2, 3, 6])
@pytest.mark.parametrize("name", PROBLEMS + RESHAPED)
def test_no_point_of_a_benchmark_is_ruled_out(name, n_obj):
    problem, rng = msdr.get_problem(name, n_obj), np.random.default_rng(0)
    X = rng.random((900, problem.n_var))
    X[300:, n_obj - 1 :] = 0.35 if "wfg" in name else 0.5  # on the front, or near it
    X[600:] = X[600:].round()
    found = msdr.minimize(problem, n_gen=60, pop_size=40, seed=1, progress=False).F
    assert not impossible(np.vstack([problem.evaluate(X * problem.xu), found]).round(4), problem)


@pytest.mark.parametrize("name", ["dtlz7", *(f"wfg{i}" for i in range(1, 10))])
def test_objectives_divided_by_the_nadir_are_ruled_out(name):
    problem = msdr.get_problem(name, 3)
    F = msdr.minimize(problem, n_gen=150, pop_size=28, seed=1, progress=False).F
    with pytest.raises(ValueError, match="beyond the true front"):
        msdr.normalized_hypervolume(F / problem.nadir, problem)


@pytest.mark.parametrize(
    "name, point",
    [
        ("dtlz1", [0.15, 0.15, 0.15]),
        ("dtlz2", [0.5, 0.5, 0.5]),
        ("dtlz5", [0.5, 0.5, 0.5]),
        ("convex-dtlz2", [0.04, 0.04, 0.2]),
        ("inverted-dtlz1", [0.3, 0.3, 0.3]),
        ("minus-dtlz2", [-3, -3, -3]),
        ("wfg4", [6, 0, 0]),  # in reverse order
    ],
)
def test_a_point_that_a_benchmark_cannot_give(name, point):
    assert "cannot give the point" in impossible([point], msdr.get_problem(name, 3))


@pytest.mark.parametrize("sign", [1, -1])
def test_dominated_points_of_a_reference_front_are_dropped(sign):
    front, F = np.array([[0, 1], [1, 0], [1, 1.0]]), np.array([[0.5, 1], [1, 0.5]])
    known = {"maximize": sign < 0, "nadir": [sign, sign], "reference_front": sign * front}
    found = msdr.igd_plus(sign * F, msdr.Problem(np.sin, [0], [1], 2, ideal=[0, 0], **known))
    assert found == moocore.igd_plus(F, ref=front[:2]) == 0.5


@pytest.mark.parametrize("repeated", [slice(40), slice(7), [3] * 50])
@pytest.mark.parametrize("rounding", [0, 3e-16])
def test_repeated_rows_change_no_front(repeated, rounding):
    F = np.random.default_rng(0).random((40, 3))
    fronts = msdr.sort_by_msdr(F)
    assert fronts.any()
    both = np.vstack([F, F[repeated] + rounding])
    assert msdr.sort_by_msdr(both).tolist() == [*fronts, *fronts[repeated]]


@pytest.mark.parametrize("values", [[1, 2, 3, 1e13], 1e13 + np.arange(4)])
def test_a_penalty_or_an_offset_makes_no_rows_equal(values):
    assert msdr.sort_by_msdr(np.c_[values, values]).tolist() == [0, 1, 2, 3]


@pytest.mark.parametrize(
    "g, vectorized",
    [
        (lambda x: [x[0] - 0.9, x[1] >= 0.5], False),
        (lambda x: (x[0] - 0.9, bool(x[1] >= 0.5)), False),
        (lambda x: pd.Series({"a": x[0] - 0.9, "b": x[1] >= 0.5}), False),
        (lambda X: [[x[0] - 0.9, x[1] >= 0.5] for x in X], True),
        (lambda X: pd.DataFrame({"a": X[:, 0] - 0.9, "b": X[:, 1] >= 0.5}), True),
    ],
)
def test_a_true_or_false_among_other_constraints_is_refused(g, vectorized):
    problem = msdr.Problem(lambda X: X, [0, 0], [1, 1], 2, constraints=g, vectorized=vectorized)
    with pytest.raises(ValueError, match="not True or False"):
        msdr.minimize(problem, n_gen=1)


def test_a_flat_vector_of_a_batch_is_told_to_be_reshaped():
    with pytest.raises(ValueError, match=r"reshape\(-1, 2\)"):
        msdr.minimize(msdr.Problem(lambda X: X.ravel(), [0, 0], [1, 1], 2), n_gen=1)


def test_the_limits_of_fifteen_objectives_do_not_overprint():
    problem = msdr.Problem(lambda X: -1.234e-5 * X, [0.1] * 15, [1] * 15, 15)
    ax = msdr.minimize(problem, n_gen=1, seed=1).plot()
    ax.figure.draw_without_rendering()
    boxes = [text.get_window_extent() for text in ax.texts]
    assert len(boxes) == 30 and all(box.count_overlaps(boxes) == 1 for box in boxes)
