"""Angles between objective vectors and reference directions, in loops that can be vectorised.

An angle is found from the chord between two unit vectors, so equal vectors are at exactly 0. It
has the resolution of the sources' arccos: below 1e-8 it is 0, as most are early on DTLZ4. A zero
vector has no angle: its chords are NaN.
"""

import math

import numpy as np

from msdr._kernels.compiled import Floats, Ints, kernel
from msdr._kernels.lanes import as_columns, blank_rows, padded

# Chebyshev fit of 2·asin(c/2)/c as a polynomial in c² on [0, 2], highest power first.
_ARC_OVER_CHORD = np.array([
    4.097889497209511e-12, -6.459328421721786e-11, 4.845778183922469e-10, -2.2513930216782314e-09,
    7.234667776669383e-09, -1.689714119889943e-08, 2.982622550322346e-08, -3.958485306828863e-08,
    4.314362098958647e-08, -2.5097202827776743e-08, 5.757062922890993e-08, 1.6676863197192948e-07,
    8.556623559612829e-07, 4.2356714665913565e-06, 2.184796208250567e-05, 0.0001186794526627867,
    0.0006975446441437162, 0.004687499999951002, 0.04166666666666741, 1.0,
])  # fmt: skip


@kernel
def chords_to_angles(values: Floats) -> None:
    """Replace squared chords by their angles, up to a right angle, to within rounding."""
    c = _ARC_OVER_CHORD
    for j in range(len(values)):
        z = 2 - (2 - values[j])  # 2 − 2·cos θ, with the cosine rounded
        z2, ratio = z * z, 0.0
        for i in range(0, 20, 4):  # Horner's rule, four terms at a time
            ratio = ratio * (z2 * z2) + ((c[i] * z + c[i + 1]) * z2 + (c[i + 2] * z + c[i + 3]))
        values[j] = ratio * math.sqrt(z)


@kernel
def unit_rows(F: Floats) -> Floats:
    """The rows of F at length 1."""
    units = np.empty(F.shape)
    for i in range(len(F)):
        total = 0.0
        for m in range(F.shape[1]):
            total += F[i, m] * F[i, m]
        length = math.sqrt(total)
        for m in range(F.shape[1]):
            units[i, m] = F[i, m] / length if length > 0 else np.nan
    return units


@kernel
def squared_distances(columns: Floats, i: int, n: int, out: Floats) -> None:
    """Write the squared distances from column i to the first n columns into `out`."""
    n_obj = len(columns)
    a, b = columns[0, i], columns[1, i]
    for j in range(n):
        out[j] = (columns[0, j] - a) ** 2 + (columns[1, j] - b) ** 2
    for m in range(2, n_obj - 1, 2):  # two objectives a pass halve the traffic to `out`
        a, b = columns[m, i], columns[m + 1, i]
        for j in range(n):
            out[j] = out[j] + (columns[m, j] - a) ** 2 + (columns[m + 1, j] - b) ** 2
    if n_obj % 2:
        a = columns[n_obj - 1, i]
        for j in range(n):
            out[j] += (columns[n_obj - 1, j] - a) ** 2


@kernel
def dot_products(columns: Floats, rows: Floats, i: int, n: int, out: Floats) -> None:
    """Write the dot products of row i with the first n columns into `out`."""
    n_obj = len(columns)
    a, b = rows[i, 0], rows[i, 1]
    for j in range(n):
        out[j] = columns[0, j] * a + columns[1, j] * b
    for m in range(2, n_obj - 1, 2):
        a, b = rows[i, m], rows[i, m + 1]
        for j in range(n):
            out[j] = out[j] + columns[m, j] * a + columns[m + 1, j] * b
    if n_obj % 2:
        a = rows[i, n_obj - 1]
        for j in range(n):
            out[j] += columns[n_obj - 1, j] * a


@kernel
def nearest_angles(F: Floats, by_cosine: bool) -> Floats:
    """Each row's smallest angle to another row; a right angle if it has none. F ≥ 0.

    `by_cosine` keeps the rounding errors of a cosine, as NSGA-II/SDR's source does. Parallel
    vectors are then at 0, 1.5e-8, 2.1e-8, … and count as that many distinct angles.
    """
    n, units = len(F), unit_rows(F)
    columns, chords, nearest = as_columns(units), blank_rows(1, n)[0], blank_rows(1, n)[0]
    nearest[:] = 2.0
    # As integers, such numbers keep their order, NaN comes last, and a minimum vectorises.
    new, least = chords.view(np.uint64), nearest.view(np.uint64)
    for i in range(n):
        if by_cosine:
            dot_products(columns, units, i, padded(i), chords)
            for j in range(padded(i)):
                chords[j] = 0.0 if chords[j] > 1 else 2 - 2 * chords[j]
        else:
            squared_distances(columns, i, padded(i), chords)
        own = least[i]
        for j in range(padded(i)):
            chord = new[j] if j < i else ~np.uint64(0)
            least[j], own = min(least[j], chord), min(own, chord)
        least[i] = own
    chords_to_angles(nearest)
    return nearest[:n]


@kernel
def associate(F: Floats, units: Floats) -> tuple[Ints, Floats, Floats]:
    """Each point's nearest direction, and its distances along and from that direction.

    `units` holds the directions at length 1. Ties go to the first direction.
    """
    n, n_obj = F.shape
    columns, dots, best = as_columns(F), blank_rows(1, n)[0], blank_rows(1, n)[0]
    nearest, width = blank_rows(1, n)[0].view(np.int64), len(dots)
    for r in range(len(units)):
        dot_products(columns, units, r, width, dots)
        for i in range(width):
            closer = abs(dots[i]) > best[i]
            nearest[i] = r if closer else nearest[i]
            best[i] = abs(dots[i]) if closer else best[i]
    away = np.empty(n)
    for i in range(n):
        dot = total = 0.0
        for m in range(n_obj):
            dot += F[i, m] * units[nearest[i], m]
        for m in range(n_obj):
            total += (F[i, m] - dot * units[nearest[i], m]) ** 2
        away[i] = math.sqrt(total)
    return nearest[:n], best[:n], away


@kernel
def fill_niches(niche: Ints, away: Floats, front: Ints, u: Floats) -> Ints:
    """Keep all fronts but the last, then fill up from it to `len(u)` points; indices in order.

    A random least-filled direction takes its nearest candidate if it is empty, else a random one.
    """
    n_niches, last = niche.max() + 1, front.max()
    keep = front < last
    if not np.count_nonzero(keep) < len(u) <= len(front) == len(niche):
        raise ValueError("niching needs just the first fronts that hold n points")
    filled, waiting = np.zeros(n_niches, np.int64), np.zeros(n_niches, np.int64)
    head, behind = np.empty(n_niches, np.int64), np.empty(len(niche), np.int64)
    n_kept = 0
    for i in range(len(niche) - 1, -1, -1):  # each direction's candidates, as a linked list
        if keep[i]:
            filled[niche[i]] += 1
            n_kept += 1
        else:
            behind[i], head[niche[i]] = head[niche[i]], i
            waiting[niche[i]] += 1
    least, n_least, level = np.empty(n_niches, np.int64), 0, -1
    for t in range(n_kept, len(u)):
        while n_least == 0:
            level += 1
            for r in range(n_niches):
                least[n_least] = r
                n_least += (filled[r] == level) & (waiting[r] > 0)
        drawn = int(u[t, 0] * n_least)
        r, least[drawn] = least[drawn], least[n_least - 1]
        n_least -= 1
        chosen, i, skip = -1, head[r], int(u[t, 1] * waiting[r])
        for place in range(waiting[r]):
            while keep[i]:
                i = behind[i]
            if (chosen < 0 or away[i] < away[chosen]) if level == 0 else place == skip:
                chosen = i
            i = behind[i]
        keep[chosen] = True
        filled[r] += 1
        waiting[r] -= 1
    return np.nonzero(keep)[0]


@kernel
def one_each(F: Floats, units: Floats, niche: Ints, away: Floats, front: Ints, n: int) -> Ints:
    """The n survivors, in order. If they outnumber the directions, all draw again in turn."""
    winner, keep = np.full(len(units), -1), np.zeros(len(F), np.bool_)
    for i, r in enumerate(niche):
        if winner[r] < 0 or away[i] < away[winner[r]]:
            winner[r] = i
    keep[winner[winner >= 0]] = True
    turns = np.concatenate((np.nonzero(winner < 0)[0], np.arange(n) % len(units)))
    last = front == front.max()
    left = (last & ~keep).sum()
    for turn, r in enumerate(turns[: n - keep.sum()]):
        best, least = -1, np.inf
        for i in range(len(F)):
            if not keep[i] and (last[i] or turn >= left):
                along = square = 0.0
                for m in range(F.shape[1]):
                    along, square = along + F[i, m] * units[r, m], square + F[i, m] ** 2
                if best < 0 or square - along**2 < least:
                    best, least = i, square - along**2
        keep[best] = True
    return np.nonzero(keep)[0]
