import numpy as np


def line(X):
    return np.hstack([X, 1 - X])
