"""DTLZ and WFG with fronts that a lattice of reference directions does not suit.

Inverted DTLZ1 is Jain and Deb's (2014), convex DTLZ2 Deb and Jain's (2014), and the negated
problems, F = −f, are after Ishibuchi et al. (2017). Inverted DTLZ2 is as in PlatEMO, and convex
DTLZ4 as in pymoo.
"""

from math import cos, pi
from typing import Any

import numpy as np

from msdr._kernels.compiled import Floats
from msdr.problems.benchmark import Benchmark
from msdr.problems.problem import Problem

RESHAPED = [
    *("inverted-dtlz1", "inverted-dtlz2", "convex-dtlz2", "convex-dtlz4"),
    *(f"minus-dtlz{i}" for i in range(1, 5)),
    *(f"minus-wfg{i}" for i in range(1, 10)),
]
_PEAK = 0.4502280960263046  # the |x − 0.5| at which a term of DTLZ1's and DTLZ3's g is greatest


class Reshaped(Problem):
    """A benchmark whose objectives are inverted, made convex or negated."""

    def __init__(self, form: str, base: Benchmark) -> None:
        self.form = form
        self.base = base
        self.k = base.k
        ideal, nadir = _negated_extent(base) if form == "minus" else (base.ideal, base.nadir)
        known: dict[str, Any] = {"ideal": ideal, "nadir": nadir, "name": f"{form}-{base.name}"}
        super().__init__(self._objectives, base.xl, base.xu, base.n_obj, **known)

    def _objectives(self, X: Floats) -> Floats:
        return self.reshape(self.base.assess(X)[0])

    def reshape(self, F: Floats) -> Floats:
        """This problem's objectives from the plain one's. Sums are in order, as on every CPU."""
        if self.form == "minus":
            return -F
        if self.form == "convex":  # f⁴, but f² for the last
            F = F * F
            F[:, :-1] *= F[:, :-1]
            return F
        plane = self.base.name == "dtlz1"
        reach = sum(F.T) if plane else np.sqrt(sum((F * F).T))  # (1 + g)/2, or 1 + g
        return np.asarray(reach)[:, None] - F


def _negated_extent(base: Benchmark) -> tuple[Floats, Floats]:
    """The ideal and nadir points. The front lies where the distance term is greatest."""
    ones = np.ones(base.n_obj)
    if base.k:  # WFG: f_i = 1 + 2i·h_i
        nadir = -ones
        if base.name == "wfg2" and base.n_obj == 2:  # only x₁ ≥ 0.9 is non-dominated
            nadir[0] -= 2 * (1 - cos(0.45 * pi))
        return -1 - 2 * np.cumsum(ones), nadir
    distance = base.n_var - base.n_obj + 1  # the number of distance variables
    rugged = 100 * (1 + _PEAK**2 - cos(20 * pi * _PEAK))
    g = distance * (rugged if base.number in (1, 3) else 0.25)
    return -(0.5 if base.number == 1 else 1) * (1 + g) * ones, 0 * ones
