"""Choosing parents: tournaments, Alg. 2, and the adaptation of its shares (Alg. 4)."""

from collections.abc import Callable, Sequence

import numpy as np

from msdr._kernels.bits import neighbour_gaps, peel
from msdr._kernels.compiled import Bits, Floats, Ints, kernel
from msdr._kernels.ordering import stable_order
from msdr.operators.dominance import Measure, fronts, msdr, niche_size
from msdr.operators.normalization import min_max

Tournament = Callable[[Floats, Ints, int], Ints]  # (scaled F, fronts, n) to n parents


def msdr_parents(
    F: Floats, pool: Sequence[float], shares: Sequence[int] | Ints, a: float,
    rng: np.random.Generator, *, size: int = 0, con: Measure | None = None,
    tournament: Tournament | None = None,
) -> Ints:  # fmt: skip
    """Alg. 2: each k of the pool sorts the population by MSDR, and picks its share of the parents.

    Args:
        a: the percentile that gives the niche size (Eq. 4).
        size: the population's size, if infeasible members follow the rows of F.
        con: `con(F, k)` takes Con's place.
        tournament: `tournament(F, front, n)` picks n parents, in place of `crowded_tournaments`.

    >>> F = np.array([[0.0, 1], [1, 1], [1, 0]])
    >>> msdr_parents(F, [2, 0.5], [2, 2], 50, np.random.default_rng(3))
    array([0, 2, 0, 0])
    """
    F = min_max(F)  # Eq. 7
    relations = msdr(F, pool, niche_size(F, a), con)  # line 2
    if tournament is None:
        return crowded_tournaments(F, relations, np.asarray(shares), max(size, len(F)), rng)
    picked = [tournament(F, fronts(r), n) for r, n in zip(relations, shares, strict=True)]
    return np.concatenate(picked)  # lines 3 and 5


def crowded_tournaments(
    F: Floats, relations: Bits, shares: Ints, size: int, rng: np.random.Generator
) -> Ints:
    """Alg. 2, lines 2–5: under each relation, its share of tournaments on front, then crowding.

    >>> F = np.array([[0.0, 0], [1, 1]])
    >>> crowded_tournaments(F, msdr(F, [1], 1.0), np.array([4]), 2, np.random.default_rng(0))
    array([0, 0, 1, 1])
    """
    if len(shares) != len(relations):
        raise ValueError(f"got {len(shares)} shares for a pool of {len(relations)}")
    u = rng.random((sum(shares.tolist()), 2))
    return _by_share(F, stable_order(F.T), relations, shares, size, u)


@kernel
def _by_share(F: Floats, order: Ints, relations: Bits, shares: Ints, size: int, u: Floats) -> Ints:
    parents, start = np.empty(len(u), np.int64), 0
    for p, share in enumerate(shares):
        front = peel(relations[p], len(F))
        crowding = neighbour_gaps(F, order, front)
        for winner in binary_tournament(front, crowding, size, u[start : start + share], False):
            parents[start] = winner
            start += 1
    return parents


@kernel
def binary_tournament(front: Ints, merit: Floats, size: int, u: Floats, coin: bool) -> Ints:
    """One winner for each row of u, of two members drawn with replacement from `size`.

    The lower front wins, then the higher merit, then the lower index or, with `coin`, either.
    Members past the end of `front` are infeasible, in order of violation: the lower index wins.

    >>> binary_tournament(np.array([1, 0]), np.zeros(2), 2, np.array([[0.1, 0.9]]), False)
    array([1])
    """
    winners = np.empty(len(u), np.int64)
    for t in range(len(u)):
        a, b = int(u[t, 0] * size), int(u[t, 1] * size)
        winners[t] = min(a, b)
        if max(a, b) < len(front):
            if front[a] != front[b]:
                winners[t] = a if front[a] < front[b] else b
            elif merit[a] != merit[b]:
                winners[t] = a if merit[a] > merit[b] else b
            elif coin:
                winners[t] = a
    return winners


@kernel
def split(probabilities: Floats, n: int) -> Ints:
    """The shares pr_i·N, rounded by largest remainder so that they add up to N.

    >>> split(np.array([0.46, 0.27, 0.27]), 10)
    array([4, 3, 3])
    """
    shares = (probabilities * n).astype(np.int64)
    for _ in range(n - shares.sum()):
        shares[np.argmax(probabilities * n - shares)] += 1
    return shares


@kernel
def count_children(survivors: Ints, n_parents: int, shares: Ints) -> Ints:
    """Alg. 4, line 1: how many children of each share survived. They follow the parents.

    >>> count_children(np.array([0, 4, 5, 7]), 4, np.array([2, 2]))
    array([2, 1])
    """
    entered, start = np.zeros(len(shares), np.int64), n_parents
    for p in range(len(shares)):
        for i in survivors:
            entered[p] += start <= i < start + shares[p]
        start += shares[p]
    return entered


@kernel
def adapt(probabilities: Floats, entered: Ints) -> Floats:
    """Alg. 4, lines 2–5: move towards each k's share of the children that entered, if any did.

    >>> adapt(np.array([0.5, 0.5]), np.array([3, 1])).round(3)
    array([0.575, 0.425])
    """
    if entered.sum() == 0:
        return probabilities
    moved = np.maximum(0.05, 0.7 * probabilities + 0.3 * entered / entered.sum())
    return moved / moved.sum()
