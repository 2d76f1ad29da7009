"""pymoo's own NSGA-III with its default settings, and with MSDR mating if `k` is given.

Two of our stored experiments ran this. It makes `pop_size` evaluations in each generation, so it
can stop on generations. To wrap another algorithm, copy pymoo_rvea.py, which stops on evaluations.
"""

from numpy import ndarray
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.optimize import minimize

import msdr
from msdr.pymoo import MSDRSelection, Wrapped


def nsga3(problem: msdr.Problem, pop_size: int, n_gen: int, seed: int, k: float = 0) -> ndarray:
    mating = {"selection": MSDRSelection(k)} if k else {}
    algorithm = NSGA3(msdr.lattice(problem.n_obj, pop_size), pop_size, **mating)
    final = minimize(Wrapped(problem), algorithm, ("n_gen", n_gen), seed=seed).pop
    return final.get("F") * problem.signs
