"""Choosing survivors: by reference directions (Alg. 3), or by crowding."""

import numpy as np

from msdr._kernels.angles import associate, fill_niches, one_each
from msdr._kernels.bits import UNRANKED, cut_last_front, neighbour_gaps, peel
from msdr._kernels.compiled import Bits, Floats, Ints
from msdr._kernels.ordering import stable_order
from msdr.operators.dominance import pareto
from msdr.operators.normalization import by_intercepts, by_safe_intercepts, min_max

NORMALIZATIONS = ["intercepts", "safe", "min-max"]


def first_fronts(F: Floats, n: int) -> tuple[Ints, Ints]:
    """Alg. 3, line 1: the members of the first Pareto fronts that hold n, and their fronts.

    >>> first_fronts(np.array([[0.0, 1], [1, 1], [1, 0]]), 2)
    (array([0, 2]), array([0, 0]))
    """
    front = peel(pareto(F), n)
    kept = np.flatnonzero(front != UNRANKED)
    return kept, front[kept]


def normalize(F: Floats, kept: Ints, how: str, ideal: Floats) -> Floats:
    """Alg. 1, line 7: the kept rows on one scale. "min-max" is Eq. 7, over all the rows.

    >>> normalize(np.array([[0.0, 2], [4, 4], [1, 0]]), np.array([0]), "min-max", np.zeros(2))
    array([[0. , 0.5]])
    """
    if how == "min-max":
        return min_max(F).take(kept, 0)
    return (by_safe_intercepts if how == "safe" else by_intercepts)(F.take(kept, 0), ideal)


def niching(F: Floats, front: Ints, n: int, units: Floats, rng: np.random.Generator) -> Ints:
    """Alg. 3, lines 2–11, as NSGA-III does it: all fronts but the last survive. Then a
    least-filled direction takes its nearest member of the last, or any if it has one already.

    F is scaled, and holds no more fronts than n needs. `units` are the directions at length 1.

    >>> F = np.array([[0, 1], [0.1, 0.9], [1, 0]])
    >>> niching(F, np.zeros(3, int), 2, np.eye(2), np.random.default_rng(0))
    array([0, 2])
    """
    direction, _, distance = associate(F, units)  # line 5
    return fill_niches(direction, distance, front, rng.random((n, 2)))  # lines 6–10


def one_for_each_direction(F: Floats, front: Ints, n: int, units: Floats) -> Ints:
    """Alg. 3, lines 5–10, more literally: the nearest member wins its direction, and each empty
    direction draws the nearest point left, from the last front while that lasts.

    Line 5 leaves the last front out of the first association. It takes part here, since with many
    objectives it is usually the only front.

    >>> F = np.array([[0, 1], [0.1, 0.9], [0.2, 0.8]])
    >>> one_for_each_direction(F, np.zeros(3, int), 2, np.eye(2))
    array([0, 2])
    """
    direction, _, distance = associate(F, units)
    return one_each(F, units, direction, distance, front, n)


def crowding(F: Floats, front: Ints) -> Floats:
    """Within each front, the sum of the gaps between a point's neighbours, over the front's range
    (Deb et al. 2002). A front's ends are infinite.

    >>> crowding(np.array([[0, 1], [0.3, 0.7], [1, 0]]), np.zeros(3, int))
    array([inf,  2., inf])
    """
    if len(front) != len(F) or set(front.tolist()) != set(range(front.max() + 1)):
        raise ValueError("front must give each row's front, counted from 0 without gaps")
    return neighbour_gaps(F, stable_order(F.T), front)


def least_crowded(
    F: Floats, relation: Bits, n: int, order: Ints | None = None
) -> tuple[Ints, Ints, Floats]:
    """NSGA-II's survival: whole fronts, then the least crowded of the last. Gives the n survivors,
    their fronts and their crowding distances. `order` is as in `pareto`.

    >>> F = np.array([[0, 1], [0.3, 0.7], [1, 0]])
    >>> least_crowded(F, pareto(F), 2)[0]
    array([0, 2])
    """
    front = peel(relation, n)
    distance = neighbour_gaps(F, stable_order(F.T) if order is None else order, front)
    survivors = cut_last_front(front, stable_order(-distance), n)
    return survivors, front[survivors], distance[survivors]
