"""A point that a benchmark cannot give is ruled out, and no point that it can give."""

import numpy as np
import pytest

import msdr
from msdr.indicators import impossible
from msdr.problems import PROBLEMS, RESHAPED


def test_a_renamed_benchmark_keeps_its_front():
    problem, F = msdr.get_problem("dtlz2", 3), np.full((1, 3), 3**-0.5)
    before = msdr.igd_plus(F, problem)
    problem.name = "DTLZ2"
    assert not impossible(F, problem) and impossible(F / 2, problem)
    assert msdr.igd_plus(F, problem) == before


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
