"""Relations as matrices of bits, and the fronts that they give. Bit `i % 64` of `wins[i // 64, j]`
says that i beats j. Each relation costs O(M·n²) time at most, and n²/8 bytes.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from msdr._kernels.angles import chords_to_angles, squared_distances, unit_rows
from msdr._kernels.compiled import Bits, Floats, Ints, inlined, kernel
from msdr._kernels.lanes import as_columns, blank_rows, padded

UNRANKED = 2**31  # the front of a point that sorting did not need to reach


@inlined
def all_pairs(
    beats: Callable[[float, float, float], bool], F: Floats, scores: Floats, unit: float
) -> Bits:
    """One relation for each column of `scores`: `beats(x's score, y's score, θ_xy / unit)`."""
    n, n_relations = scores.shape
    columns, per_unit = as_columns(unit_rows(F)), 1 / unit
    score, ratio, words = as_columns(scores), blank_rows(1, n)[0], (n + 63) // 64
    score[:, n:] = np.inf  # the padding beats nobody
    wins = np.zeros((n_relations, words, 64 * words), np.uint64)
    losses = np.zeros((n_relations, 64 * words), np.uint64)
    for x in range(n):  # each angle is found once, and tested both ways
        width, word, bit = padded(x), x // 64, np.uint64(1) << np.uint64(x % 64)
        squared_distances(columns, x, width, ratio)
        chords_to_angles(ratio[:width])
        for y in range(width):
            ratio[y] *= per_unit
        for p in range(n_relations):
            own = score[p, x]
            for y in range(width):
                other, apart = score[p, y], ratio[y]
                wins[p, word, y] |= bit if beats(own, other, apart) else np.uint64(0)
                losses[p, y] |= bit if beats(other, own, apart) else np.uint64(0)
            if x % 64 == 63 or x == n - 1:
                for block in range(word + 1):
                    _move_transposed(losses[p, 64 * block :], wins[p, block, 64 * word :])
    return wins[:, :, :n].copy()


@kernel
def _move_transposed(source: Bits, target: Bits) -> None:
    """Transpose 64 × 64 bits by swapping ever smaller blocks; add them to `target`, and clear."""
    size, mask = 32, np.uint64(2**32 - 1)
    while size:
        shift = np.uint64(size)
        for start in range(0, 64, 2 * size):
            for i in range(start, start + size):
                swap = ((source[i] >> shift) ^ source[i + size]) & mask
                source[i] ^= swap << shift
                source[i + size] ^= swap
        size //= 2
        mask ^= mask << np.uint64(size)
    for i in range(64):
        target[i] |= source[i]
        source[i] = 0


@kernel
def pareto_wins(F: Floats, order: Ints) -> Bits:
    """Pareto dominance, given each objective's order, `F.T.argsort()`, with ties in any order.

    The points that are no worse than j in one objective are a prefix of that objective's order.
    Those in all of j's prefixes dominate j, unless they equal it.
    """
    n, n_obj = F.shape
    wins = np.full(((n + 63) // 64, n), ~np.uint64(0))
    prefix, ends, total = np.empty(n, np.uint64), np.empty(n, np.uint32), np.zeros(n, np.int64)
    for m in range(n_obj):
        end, value = n - 1, F[order[m, n - 1], m]
        for place in range(n - 1, -1, -1):
            j: Any = np.uint32(order[m, place])
            end, value = end if F[j, m] == value else place, F[j, m]
            ends[j] = end
            total[j] += end
        for word in range(len(wins)):
            seen = np.uint64(0)
            for place in range(n):
                i = order[m, place]
                seen |= np.uint64(i >> 6 == word) << np.uint64(i & 63)
                prefix[place] = seen
            for j in range(n):
                wins[word, j] &= prefix[ends[j]]
    for place in range(n):  # no worse anywhere, with the same sum of ranks, means equal
        j = order[n_obj - 1, place]
        for tie in range(place, ends[j] + 1):
            i = order[n_obj - 1, tie]
            if total[i] == total[j]:
                wins[i // 64, j] &= ~(np.uint64(1) << np.uint64(i % 64))
                wins[j // 64, i] &= ~(np.uint64(1) << np.uint64(j % 64))
    return wins


@kernel
def peel(wins: Bits, needed: int) -> Ints:
    """Each point's front, from 0, until `needed` points have one; the rest are UNRANKED.

    The strengthened relations are not transitive, so each front is the points that no remaining
    point beats: the shortcuts of the usual non-dominated sorts would be wrong.
    """
    words, n = wins.shape
    front, beaten = np.full(n, UNRANKED), np.empty(n, np.uint64)
    remaining = np.full(words, ~np.uint64(0))
    level = ranked = 0
    while ranked < min(needed, n):
        for j in range(n):
            beaten[j] = front[j] != UNRANKED
        for word in range(words):
            rivals = remaining[word]
            for j in range(n):
                beaten[j] |= wins[word, j] & rivals
        before = ranked
        for j in range(n):
            if not beaten[j]:
                front[j] = level
                remaining[j // 64] ^= np.uint64(1) << np.uint64(j % 64)
                ranked += 1
        if ranked == before:  # a cycle, which only rounding can make: the rest share a front
            for j in range(n):
                front[j] = min(front[j], level)
            break
        level += 1
    return front


@kernel
def neighbour_gaps(F: Floats, order: Ints, front: Ints) -> Floats:
    """Within each front, the sum of neighbour gaps over the front's range; its ends are infinite.

    `order` is `stable_order(F.T)`. An objective that is constant on a front adds nothing.
    """
    n, n_obj = F.shape
    start, n_fronts = np.zeros(n + 1, np.int64), 0
    for i in range(n):
        if front[i] != UNRANKED:
            start[front[i] + 1] += 1
            n_fronts = max(n_fronts, front[i] + 1)
    for level in range(n_fronts):
        start[level + 1] += start[level]
    distance, line, free = np.zeros(n), np.empty(n, np.uint64), np.empty(n, np.int64)
    for m in range(n_obj):
        for level in range(n_fronts):
            free[level] = start[level]
        for place in range(n):  # line the fronts up, each in this objective's order
            i = order[m, place]
            if front[i] != UNRANKED:
                line[free[front[i]]] = i
                free[front[i]] += 1
        for level in range(n_fronts):
            first, last = start[level], start[level + 1] - 1
            span = F[line[last], m] - F[line[first], m]
            distance[line[first]] = distance[line[last]] = np.inf
            if span > 0:
                for place in range(first + 1, last):
                    distance[line[place]] += (F[line[place + 1], m] - F[line[place - 1], m]) / span
    return distance


@kernel
def cut_last_front(front: Ints, order: Ints, n: int) -> Ints:
    """Whole fronts, then the last one's members in `order`: n indices, ascending."""
    last, keep = 0, np.empty(len(front), np.bool_)
    for level in front:
        last = max(last, 0 if level == UNRANKED else level)
    for i, level in enumerate(front):
        keep[i] = level < last
        n -= keep[i]
    for i in order:
        if front[i] == last and n > 0:
            keep[i], n = True, n - 1
    return np.nonzero(keep)[0]
