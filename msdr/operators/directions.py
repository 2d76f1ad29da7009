"""Reference directions: the lattices of Das and Dennis (1998), as in the paper's Section 3.1."""

import math
from functools import lru_cache
from itertools import combinations

import numpy as np

from msdr._kernels.compiled import Floats
from msdr.checks import MAX_OBJECTIVES, MAX_POPULATION, whole_number

_USUAL_SIZES = {2: 100, 3: 105, 4: 165, 5: 210, 6: 182, 7: 240, 8: 240}


def _layer_size(n_obj: int, divisions: int) -> int:
    return math.comb(divisions + n_obj - 1, n_obj - 1)


def _layers(n_obj: int, at_most: int) -> list[int]:
    """Divisions of the finest layer that fits and, if that has no inner point, of a second."""
    layers: list[int] = []
    while at_most >= n_obj and (not layers or (len(layers) == 1 and layers[0] < n_obj)):
        divisions = 1
        while _layer_size(n_obj, divisions + 1) <= at_most:
            divisions += 1
        layers.append(divisions)
        at_most -= _layer_size(n_obj, divisions)
    return layers


def lattice_size(n_obj: int, at_most: int) -> int:
    """How many directions `lattice` gives.

    >>> lattice_size(3, 100)
    91
    """
    return sum(_layer_size(n_obj, divisions) for divisions in _layers(n_obj, at_most))


def default_pop_size(n_obj: int) -> int:
    """The paper's N where it has one, else a lattice of about that size.

    >>> default_pop_size(4)
    165
    """
    return lattice_size(n_obj, _USUAL_SIZES.get(n_obj, 275))


def lattice(n_obj: int, at_most: int) -> Floats:
    """The largest lattice of at most that many directions, floored at 1e-6.

    An inner layer is shrunk halfway to the centre.

    >>> lattice(2, 3).round(2).tolist()
    [[0.0, 1.0], [0.5, 0.5], [1.0, 0.0]]
    """
    n_obj = whole_number("n_obj", n_obj, 2, MAX_OBJECTIVES)
    if whole_number("the lattice's size", at_most, 1, MAX_POPULATION) < n_obj:
        raise ValueError(f"pop_size={at_most} is too small: {n_obj} objectives need {n_obj}")
    return _lattice(n_obj, int(at_most)).copy()


@lru_cache(maxsize=64)
def _lattice(n_obj: int, at_most: int) -> Floats:
    layers: list[Floats] = []
    for divisions in _layers(n_obj, at_most):
        slots = divisions + n_obj - 1
        bars = np.array(list(combinations(range(slots), n_obj - 1)))
        layer = (np.diff(bars, prepend=-1, append=slots) - 1) / divisions
        layers.append(layer / 2 + 1 / (2 * n_obj) if layers else layer)
    return np.maximum(np.vstack(layers), 1e-6)
