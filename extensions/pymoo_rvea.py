"""An example of a wrapped algorithm: pymoo's RVEA (Cheng et al. 2016)."""

from numpy import ndarray
from pymoo.algorithms.moo.rvea import RVEA
from pymoo.optimize import minimize

import msdr
from msdr.pymoo import Wrapped


def rvea(problem: msdr.Problem, pop_size: int, n_gen: int, seed: int) -> ndarray:
    algorithm = RVEA(msdr.lattice(problem.n_obj, pop_size), pop_size=pop_size)
    budget = ("n_eval", pop_size * n_gen)  # a generation of another algorithm may spend far less
    final = minimize(Wrapped(problem), algorithm, budget, seed=seed).pop
    return final.get("F") * problem.signs  # the study leaves out the infeasible points
