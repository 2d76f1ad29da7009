"""A problem of jMetalPy gives the values that jMetalPy's own `evaluate` does."""

import pickle

import numpy as np
import pytest
from jmetal.problem import ZDT1, Srinivas
from jmetal.problem.multiobjective import re, rwa, zcat
from jmetal.problem.multiobjective.constrained import Osyczka2
from jmetal.problem.singleobjective.unconstrained import OneMax

import msdr

PROBLEMS = [ZDT1(), Srinivas(), Osyczka2(), re.RE35(), rwa.Ahmad2017(), rwa.Subasi2016()]
PROBLEMS += [zcat.ZCAT(number, number_of_objectives=4) for number in (1, 14, 20)]


def their_solutions(problem, X):
    solutions = [problem.create_solution() for _ in X]
    for solution, x in zip(solutions, X.tolist(), strict=True):
        solution.variables = x
        problem.evaluate(solution)
    return solutions


@pytest.mark.parametrize("theirs", PROBLEMS, ids=lambda problem: type(problem).__name__)
def test_algorithms_see_what_those_of_jmetalpy_see(theirs):
    ours = msdr.as_problem(theirs)
    X = np.random.default_rng(0).uniform(ours.xl, ours.xu, (200, ours.n_var))
    solutions = their_solutions(theirs, X)
    minimised, violation = ours.assess(X)
    assert minimised.tolist() == [list(one.objectives) for one in solutions]
    shortfalls = [-sum(min(c, 0) for c in one.constraints) for one in solutions]
    assert violation == pytest.approx(shortfalls)
    assert violation.any() == ours.constrained == (theirs.number_of_constraints() > 0)


def test_an_objective_to_maximise_has_its_own_sign():
    """Two percentages are maximised, which jMetalPy negates, and a ratio is minimised."""
    result = msdr.minimize(rwa.Ganesan2013(), n_gen=30, seed=1)
    assert result.problem.signs.tolist() == [-1, -1, 1]
    assert result.front.F[:, 1].max() == pytest.approx(47.41, rel=0.01)
    assert np.array_equal(pickle.loads(pickle.dumps(result)).problem.evaluate(result.X), result.F)


@pytest.mark.parametrize(
    "problem, message",
    [(OneMax(), "real variables"), (ZDT1, r"call it: ZDT1\(\)"), (re.RE91(), "finite bounds")],
)
def test_one_that_cannot_be_run_is_refused(problem, message):
    with pytest.raises(ValueError, match=message):
        msdr.minimize(problem)
