"""What the benchmarks' definitions rule out: no run can give a point beyond the true front."""

import numpy as np
from numpy.typing import NDArray

from msdr._kernels.compiled import Floats
from msdr.problems.benchmark import Benchmark
from msdr.problems.problem import Problem
from msdr.problems.reshaped import Reshaped

SPHERES = ["dtlz2", "dtlz3", "dtlz4"] + [f"wfg{i}" for i in range(4, 10)]


def plain_benchmark(problem: Problem) -> Benchmark | None:
    """The benchmark that a problem is, or reshapes; None for a user's own."""
    plain = problem.base if isinstance(problem, Reshaped) else problem
    return plain if isinstance(plain, Benchmark) and not problem.has_own_evaluate else None


def in_the_papers_table(problem: Problem) -> bool:
    """Whether it is one of the instances whose hypervolume the paper estimates by sampling."""
    return plain_benchmark(problem) is problem and problem.n_obj in (4, 6, 8, 10)


def built_in_name(plain: Benchmark) -> str:
    """Which benchmark it is, even if a user has given it another `name`."""
    return f"{'wfg' if plain.k else 'dtlz'}{plain.number}"


def out_of_reach(problem: Problem, F: Floats, slack: float) -> NDArray[np.bool_]:
    """Which rows of F a benchmark cannot give, even if they are off by `slack` of its range."""
    plain = plain_benchmark(problem)
    if plain is None or problem.nadir is None:
        return np.zeros(len(F), bool)
    name = built_in_name(plain)
    span = problem.nadir - problem.ideal
    scaled = (F - problem.ideal) / span
    if isinstance(problem, Reshaped):
        return _beyond_reshaped(problem.form, name, (scaled + slack).clip(min=0))
    worse = (F + slack * span).clip(min=0)
    if name == "dtlz1":
        return np.asarray(worse.sum(axis=1) < 0.5)
    if name == "dtlz7":
        x = np.linspace(0, 1, 10_001)
        most_gained = np.maximum.accumulate(x * (1 + np.sin(3 * np.pi * x)))
        least_last = 2 * problem.n_obj - np.interp(worse[:, :-1], x, most_gained).sum(axis=1)
        return np.asarray(worse[:, -1] < least_last)
    if name.startswith("dtlz"):
        return np.asarray(np.linalg.norm(worse, axis=1) < 1)
    scales = 2 * np.arange(1, problem.n_obj + 1)  # WFG: f_i = distance + 2i·h_i, both up to 1
    too_large = (F - slack * span > scales + 1).any(axis=1)
    return np.asarray(too_large | _beyond_wfg(name, worse / scales))


def _beyond_reshaped(form: str, name: str, scaled: Floats) -> NDArray[np.bool_]:
    """Which points lie beyond a reshaped front, on the scale from its ideal to its nadir."""
    if form == "convex":
        squares = np.sqrt(scaled[:, :-1]).sum(axis=1) + scaled[:, -1]
        return np.asarray(squares < 1)
    if name not in ["dtlz1", *SPHERES]:
        return np.zeros(len(scaled), bool)
    mirrored = (1 - scaled).clip(min=0)
    return np.asarray(np.linalg.norm(mirrored, 1 if name == "dtlz1" else 2, axis=1) > 1)


def _beyond_wfg(name: str, h: Floats) -> NDArray[np.bool_]:
    """Which points lie beyond a WFG front. Objective i of `h` has been divided by 2i."""
    if name == "wfg3":
        return np.asarray(h.sum(axis=1) < 1)
    if name in SPHERES:
        return np.asarray(np.linalg.norm(h, axis=1) < 1)
    # On a convex shape the roots add up to 1 or more. That bounds x1, which sets the last h.
    x = np.linspace(0, 1, 10_001)
    if name == "wfg1":
        last = 1 - x + np.sin(10 * np.pi * x) / (10 * np.pi)
    else:
        last = 1 - x * np.cos(5 * np.pi * x) ** 2
    others = np.sqrt(h[:, :-1]).sum(axis=1) ** 2
    least_last = np.interp(others, 1 - np.cos(x * np.pi / 2), np.minimum.accumulate(last))
    return np.asarray(h[:, -1] < least_last)
