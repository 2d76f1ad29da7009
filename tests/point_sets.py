"""Sets of points, and problems whose front is unknown, for the tests of scores and scales."""

import numpy as np

import msdr


def without_nadir(problem, **options):
    return msdr.Problem(problem.evaluate, problem.xl, problem.xu, problem.n_obj, **options)


def final(problem, algorithm, seed, n_gen=250):
    return msdr.minimize(problem, algorithm, n_gen=n_gen, seed=seed, progress=False).F


def sphere(n, n_obj, seed):
    points = np.abs(np.random.default_rng(seed).normal(size=(n, n_obj)))
    return points / np.linalg.norm(points, axis=1, keepdims=True)
