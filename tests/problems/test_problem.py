"""A problem made of a user's functions: what is evaluated, how often, and which slips are named."""

import numpy as np
import pandas as pd
import pytest

import msdr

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
