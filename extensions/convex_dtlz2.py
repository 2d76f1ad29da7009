"""An example of an added problem: convex DTLZ2 (Deb and Jain 2014)."""

from numpy import ndarray

import msdr


def convex_dtlz2(n_obj: int) -> msdr.Problem:
    dtlz2 = msdr.get_problem("dtlz2", n_obj)

    def f(X: ndarray) -> ndarray:
        F = dtlz2.evaluate(X) ** 2  # the last objective is squared,
        F[:, :-1] **= 2  # and the others are raised to the fourth power
        return F

    return msdr.Problem(f, dtlz2.xl, dtlz2.xu, n_obj, ideal=[0] * n_obj, nadir=[1] * n_obj)
