import numpy as np

import msdr


class Mine(msdr.NSGA3):
    def mate(self, F, run):
        return run.tournament(run.pop_size, merit=-F[:, 0])


def unknown():
    def f(X):
        return np.column_stack([X[:, 0], X[:, 0] - X[:, 1]])

    return msdr.Problem(f, [0, 0], [1, 1], 2, maximize=[1])
