"""An example of a wrapped algorithm: pymoo's RVEA (Cheng et al. 2016)."""

from numpy import ndarray
from pymoo.algorithms.moo.rvea import RVEA

import msdr
from msdr.pymoo import Wrapped


def rvea(problem: msdr.Problem, pop_size: int, n_gen: int, seed: int) -> ndarray:
    algorithm = RVEA(msdr.lattice(problem.n_obj, pop_size), pop_size=pop_size)
    # Stop on evaluations: a generation of another algorithm may make far fewer than `pop_size`.
    algorithm.setup(Wrapped(problem), termination=("n_eval", pop_size * n_gen), seed=seed)
    algorithm.termination.n_max_gen = n_gen  # RVEA alone turns that into generations, one too few
    final = algorithm.run().pop
    return final.get("F") * problem.signs  # the study leaves out the infeasible points
