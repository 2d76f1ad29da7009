"""Problems that read files as they are set up: one by its name, and one by a computed name."""

from pathlib import Path

import numpy as np
from shapes import line

import msdr

SHIFT = float((Path(__file__).parents[1] / ("shi" + "ft.txt")).read_text())


def weighted():
    weight = float(Path(__file__).with_name("weight.txt").read_text())
    if weight < 0:
        raise ValueError("the weight must be positive")
    return msdr.Problem(lambda X: weight * line(X) + SHIFT, [0], [1], 2, ideal=[0, 0], nadir=[1, 1])


def without_ideal():
    return msdr.Problem(line, [0], [1], 2, nadir=np.ones(2))
