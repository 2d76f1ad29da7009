"""The dominance relations of the paper's Sections 2 and 3 (Eqs 2–6), and sorting into fronts.

A *relation* says who beats whom. Two are joined by `|`, `fronts` sorts by one, and `as_matrix`
shows it. F holds one point a row; from `convergence` on, it must be scaled so that F ≥ 0.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from msdr._kernels import bits
from msdr._kernels.angles import nearest_angles
from msdr._kernels.compiled import Bits, Floats, Ints, inlined, kernel
from msdr._kernels.ordering import stable_order
from msdr.checks import objectives, positive, real_array
from msdr.operators.normalization import min_max

Measure = Callable[[Floats, float], ArrayLike]  # (F, k) to one value a point, in Con's place


def pareto(F: Floats, order: Ints | None = None) -> Bits:
    """Eq. 2: x dominates y if it is no worse in any objective, and better in one.

    `order`, each objective's stable order, saves time if it is known.

    >>> F = np.array([[0.0, 1], [1, 1], [1, 0]])
    >>> eq_2 = (F[:, None] <= F).all(axis=2) & (F[:, None] < F).any(axis=2)
    >>> np.array_equal(as_matrix(pareto(F)), eq_2)
    True
    """
    return bits.pareto_wins(F, stable_order(F.T) if order is None else order)


@kernel
def convergence(F: Floats, ks: Floats) -> Floats:
    """Con(x) = Σ f_i(x)^k of Eq. 3, for each point (rows) and each k (columns). Less is better.

    >>> convergence(np.array([[0.5, 0.5], [0.1, 0.9]]), np.array([2.0, 0.5])).round(2).tolist()
    [[0.5, 1.41], [0.82, 1.26]]
    """
    con = np.zeros((len(F), len(ks)))
    for x in range(len(F)):
        for i in range(F.shape[1]):
            if F[x, i] > 0:
                log = math.log(F[x, i])  # one logarithm serves every k
                for p in range(len(ks)):
                    con[x, p] += F[x, i] if ks[p] == 1 else math.exp(ks[p] * log)
    return con


def niche_size(F: Floats, a: float) -> float:
    """Eq. 4: θ̄ is the ⌊a·N/100⌋-th smallest of the members' angles to their nearest neighbours.

    >>> round(math.degrees(niche_size(np.array([[1.0, 0], [1, 1], [0, 1]]), a=50)))
    45
    """
    return float(np.sort(nearest_angles(F, False))[max(int(a * len(F) / 100), 1) - 1])


def distinct_niche_size(F: Floats, a: float) -> float:
    """Eq. 4 as NSGA-II/SDR's source has it: the ⌈a·N/100⌉-th of the *distinct* nearest angles.

    Rounding makes a few more distinct, which lowers the result. That is kept: with exact angles
    the population collapses much more often on DTLZ2 and DTLZ3 at four objectives.

    >>> round(math.degrees(distinct_niche_size(np.array([[1.0, 0], [2, 0], [0, 1]]), a=50)))
    90
    """
    angles = np.unique(nearest_angles(F, by_cosine=True))
    return float(angles[min(math.ceil(a * len(F) / 100), len(angles)) - 1])


def falling(start: float, delta: float, t: float, t_max: float) -> float:
    """Eqs 5 and 6: k and a fall from `start` by `delta` over the run.

    >>> falling(60, 20, t=125, t_max=250)
    50.0
    """
    return start - delta * t / t_max


@inlined
def _beats(con_x: float, con_y: float, angle_in_niches: float) -> bool:
    """Eq. 3 (ii). The angle is θ_xy / θ̄; where that is undefined (NaN), it counts as within."""
    return con_x * (angle_in_niches if angle_in_niches > 1 else 1.0) < con_y


@kernel
def strengthened(F: Floats, con: Floats, niche: float) -> Bits:
    """Eq. 3 (ii), one relation for each column of `con`: x beats y if Con(x)·max(1, θ_xy/θ̄) <
    Con(y). A zero vector has no angle, and beats everyone.

    >>> F = np.array([[0.5, 0.5], [0.4, 0.7]])  # neither dominates the other by Eq. 2
    >>> as_matrix(strengthened(F, F.sum(axis=1, keepdims=True), niche=0.3)[0]).tolist()
    [[False, True], [False, False]]
    """
    return bits.all_pairs(_beats, F, con, niche)


def msdr(F: Floats, pool: Sequence[float], niche: float, con: Measure | None = None) -> Bits:
    """MSDR (Section 3), one relation for each k of the pool. SDR is k = 1 with θ̄ at a = 50, and
    CSDR (Eq. 3) is MSDR or `pareto`. `con(F, k)`, if given, takes Con's place.

    >>> F = np.array([[0.5, 0.5], [0.1, 0.9]])
    >>> [fronts(relation).tolist() for relation in msdr(F, [2, 0.5], niche=1.0)]
    [[0, 1], [1, 0]]
    """
    if con is None:
        return strengthened(F, convergence(F, np.array(pool, float)), niche)
    values = [real_array("what con returns", con(F, k)) for k in pool]
    if not all(v.shape == (len(F),) and np.isfinite(v).all() and v.min() >= 0 for v in values):
        raise ValueError(f"con must return one finite number ≥ 0 for each of the {len(F)} rows")
    return strengthened(F, np.column_stack(values), niche)


def fronts(relation: Bits) -> Ints:
    """Each point's front, from 0: the points that nobody beats, then those that only they beat, …

    >>> fronts(pareto(np.array([[0.0, 1], [1, 1], [1, 0]])))
    array([0, 1, 0])
    """
    return bits.peel(relation, relation.shape[1])


def as_matrix(relation: Bits) -> NDArray[np.bool_]:
    """A relation as booleans, whose [x, y] says that x beats y.

    >>> as_matrix(pareto(np.array([[0.0, 0], [1, 1]]))).tolist()
    [[False, True], [False, False]]
    """
    return np.unpackbits(relation.T.copy().view(np.uint8), 1, len(relation.T), "little").T == 1


def sort_by_msdr(F: ArrayLike, k: float = 1, a: float = 50, *, con: Measure | None = None) -> Ints:
    """Each row's front under MSDR, counted from 0, after the scaling that NSGA-III* applies.

    Rows that are equal but for rounding count once, and share their front. Their angles of 0 would
    otherwise shrink the niche size (Eq. 4), until only parallel rows compare.

    Args:
        F: objectives to be minimised, one point a row.
        k: Con's exponent. Above 1 it favours the centre of a linear front, below 1 its corners.
        a: the percentile of the nearest angles that gives the niche size: above 0, up to 100.
        con: `con(F, k)` takes Con's place. It gets the scaled F, and gives one number ≥ 0 a row.

    >>> sort_by_msdr([[0, 10], [4, 5], [5, 4.5], [10, 0]])
    array([0, 0, 1, 0])
    """
    if positive("a", a) > 100:
        raise ValueError(f"a is a percentile, so it must be at most 100, not {a}")
    F = objectives(F)
    digits = np.hstack([min_max(F), *np.frexp(F)]).round(12)  # of the range, and of each value
    _, first, twin = np.unique(digits, axis=0, return_index=True, return_inverse=True)
    distinct = np.sort(first)  # in the order given
    scaled = min_max(F[distinct])
    front = fronts(msdr(scaled, [positive("k", k)], niche_size(scaled, a), con)[0])
    return front[np.searchsorted(distinct, first[twin.ravel()])]
