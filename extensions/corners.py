"""An example of a problem with named objectives and a reference front: be near every corner."""

import numpy as np

import msdr


def corners(n_obj: int) -> msdr.Problem:
    def f(X: np.ndarray) -> np.ndarray:  # the squared distance to each corner of a simplex
        return ((X[:, None] - np.eye(n_obj)) ** 2).sum(axis=2)

    front = f(msdr.lattice(n_obj, 1000))  # the best points lie between the corners
    names = [f"to corner {m + 1}" for m in range(n_obj)]
    return msdr.Problem(
        f,
        xl=[-2] * n_obj,
        xu=[2] * n_obj,
        n_obj=n_obj,
        ideal=[0] * n_obj,
        nadir=[2] * n_obj,
        reference_front=front,
        objective_names=names,
    )
