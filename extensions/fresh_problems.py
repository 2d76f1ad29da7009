"""The problems of the registered experiment, as jMetalPy has them. See docs/registration.md."""

import numpy as np
from jmetal.problem.multiobjective import re, rwa
from jmetal.problem.multiobjective.zcat import ZCAT

import msdr


def zcat(n_obj: int, *, number: int) -> msdr.Problem:
    """ZCAT1 to ZCAT20, with jMetalPy's defaults. On the front, objective i is between 0 and i²."""
    problem = msdr.as_problem(ZCAT(number, number_of_objectives=n_obj))
    return msdr.Problem(
        problem.evaluate,
        problem.xl,
        problem.xu,
        n_obj,
        ideal=[0] * n_obj,
        nadir=[i**2 for i in range(1, n_obj + 1)],
        name=f"ZCAT{number}",
    )


def engineering(*, name: str, best: list[float], worst: list[float]) -> msdr.Problem:
    """A problem of the RE or the RWA suite, with each objective scaled to 0 at `best` and 1 at
    `worst`. Both are given for the minimised objectives, as jMetalPy's reference fronts are."""
    suite = re if name.startswith("RE") else rwa
    problem = msdr.as_problem(getattr(suite, name)())
    ranges = np.subtract(worst, best)

    def scaled(X: np.ndarray) -> np.ndarray:
        minimised = problem.evaluate(X) * problem.signs
        return (minimised - best) / ranges

    return msdr.Problem(
        scaled,
        problem.xl,
        problem.xu,
        problem.n_obj,
        ideal=[0] * problem.n_obj,
        nadir=[1] * problem.n_obj,
        name=name,
    )
