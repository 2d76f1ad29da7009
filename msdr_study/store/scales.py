"""The scale on which runs are scored where the true front is unknown."""

import copy
import warnings
from collections.abc import Iterable

import moocore
import numpy as np
from numpy.typing import NDArray

from msdr._kernels.compiled import Floats, Ints
from msdr.indicators import REFERENCE_POINTS
from msdr.problems import Problem
from msdr_study.labels import DOUBTS

ROUNDING = 1e-13  # a value this near an objective's best, in proportion, is that value
FILE_DIGITS = 1e-5  # the same for an objective that is constant, which a file may have rounded
TRADE = 1000  # a stray point is this many times as far behind another as it is ahead
STRETCH = 3  # stray points are left out if they make an objective's range this many times as long
ENOUGH_POINTS = 20  # to judge a front's shape by
GIVEN = 0  # stands for the problem's own reference front among the sources of the points


def on_one_scale(problem: Problem, populations: Iterable[Floats]) -> Problem:
    """A problem that the indicators can score these populations on.

    One with a `nadir` is that already. Otherwise it is a copy whose `ideal`, `nadir` and
    `reference_front` come from the non-dominated points of all the populations, together with its
    own `reference_front` if it has one. So the objectives' units and signs change no score. Stray
    points that would stretch the scale are left out, and it warns if the scale is doubtful.

    >>> problem = Problem(lambda X: X, [0, 0], [9, 9], n_obj=2, maximize=[1])
    >>> scaled = on_one_scale(problem, [np.array([[1, 2], [5, 1]]), np.array([[3, 8]])])
    >>> scaled.ideal, scaled.nadir
    (array([1., 8.]), array([3., 2.]))
    """
    scaled, doubt = scale_and_doubt(problem, populations)
    if doubt:
        warnings.warn(f"{problem.name}: {DOUBTS[doubt]}", stacklevel=2)
    return scaled


def scale_and_doubt(problem: Problem, populations: Iterable[Floats]) -> tuple[Problem, str]:
    """`on_one_scale`, with the key of its doubt, if it has one."""
    if problem.nadir is not None:
        return problem, ""
    none = np.empty((0, problem.n_obj))
    given = none if problem.reference_front is None else problem.reference_front
    sets = [F[np.isfinite(F).all(axis=1)] * problem.signs for F in (given, *populations)]
    points, source = _distinct_points(sets)
    scaled = copy.copy(problem)
    scaled.ideal_given = True
    if not len(points):  # no run is feasible, and any scale gives them all 0
        scaled.nadir = scaled.ideal + problem.signs
        return scaled, ""

    on_front = moocore.is_nondominated(points, keep_weakly=True)
    best = points[on_front].min(axis=0)
    front, source = _without_strays(points[on_front], source[on_front], best)
    scaled.ideal = best * problem.signs
    scaled.nadir = _worst(front, points, best) * problem.signs
    scaled.reference_front = _thinned(front) * problem.signs

    if len(given) and _misfits(sets[GIVEN], np.vstack([none, *sets[1:]])):
        return scaled, "front"
    one_beats_all = len(front) == 1 and len(points) >= ENOUGH_POINTS
    return scaled, "extent" if one_beats_all or _rests_on_few(front - best, source) else ""


def _distinct_points(sets: list[Floats]) -> tuple[Floats, Ints]:
    """The points of all the sets, each once but for rounding, and the place of each one's set."""
    points = np.vstack(sets)
    # What is left of a difference that should be 0 has few binary digits, unlike a small unit.
    has_few_digits = np.frexp(points)[0] * 2**10 % 1 == 0
    points[(np.abs(points) < ROUNDING) & has_few_digits] = 0
    least = points.min(axis=0, initial=np.inf)
    spread = np.max([np.ptp(F, axis=0) for F in sets if len(F)] or [0], axis=0)
    is_constant = spread <= 100 * ROUNDING * np.abs(least)
    slack = np.where(is_constant, FILE_DIGITS, ROUNDING) * np.abs(least)
    points = np.where(points - least <= slack, least, points)
    points, first = np.unique(points, axis=0, return_index=True)
    source = np.repeat(range(len(sets)), [len(F) for F in sets])
    return points, source[first]


def _without_strays(front: Floats, source: Ints, best: Floats) -> tuple[Floats, Ints]:
    """The front without the runs' stray points, if those would stretch a range."""
    stray = _strays(front - best) & (source != GIVEN)
    range_without = front[~stray].max(axis=0) - best
    if (np.ptp(front, axis=0) > STRETCH * range_without).any():
        return front[~stray], source[~stray]
    return front, source


def _worst(front: Floats, points: Floats, best: Floats) -> Floats:
    """The nadir. Where the front has no extent, it is that of all the points; if they have none,
    any will do."""
    worst = np.where(front.max(axis=0) > best, front.max(axis=0), points.max(axis=0))
    return np.where(worst > best, worst, best + 1 + np.abs(best))


def _thinned(front: Floats) -> Floats:
    """At most as many points as the benchmarks' reference sets have."""
    if len(front) <= REFERENCE_POINTS:
        return front
    return front[np.linspace(0, len(front) - 1, REFERENCE_POINTS).astype(int)]


def _bulk(front: Floats) -> Floats:
    """How far most points reach. With M objectives, only about one in M is far along each."""
    return np.quantile(front, max(0.75, 1 - 1 / front.shape[1]), axis=0)


def _strays(front: Floats) -> NDArray[np.bool_]:
    """The points beyond the bulk that another beats if trades past TRADE to one count as losses:
    the α-dominance of Ikeda, Kita and Kobayashi (2001), with the bulk as the unit."""
    bulk = _bulk(front)
    if not bulk.all() or (front.max(axis=0) <= STRETCH * bulk).all():
        return np.zeros(len(front), bool)
    scaled = front / bulk
    sound = moocore.is_nondominated(scaled + scaled.sum(axis=1, keepdims=True) / TRADE)
    return np.asarray(~sound & (scaled > 1).any(axis=1))


def _rests_on_few(front: Floats, source: Ints) -> bool:
    """Whether one run sets most of an objective's range, or most points fill a hundredth of it."""
    if len(front) < ENOUGH_POINTS or GIVEN in source:  # a given front is the user's own word
        return False
    span = np.ptp(front, axis=0)
    if (span > 100 * _bulk(front)).any():
        return True
    if len(np.unique(source)) <= 3:  # then each run may well hold its own part of the front
        return False
    at_the_ends = np.unique(source[np.append(front.argmin(axis=0), front.argmax(axis=0))])
    return any((span > STRETCH * np.ptp(front[source != run], axis=0)).any() for run in at_the_ends)


def _misfits(given: Floats, found: Floats) -> bool:
    """Whether a given front seems negated, or the runs are clearly better than most of it."""
    if not len(found):
        return False

    def overlaps(F: Floats) -> NDArray[np.bool_]:
        reaches_down = F.min(axis=0) <= found.max(axis=0)
        reaches_up = F.max(axis=0) >= found.min(axis=0)
        return np.asarray(reaches_down & reaches_up)

    if (overlaps(-given) & ~overlaps(given)).any():
        return True
    clearly = 0.05 * np.ptp(given, axis=0)
    about_fifty = given[:: len(given) // 50 + 1]
    beaten = [(found + clearly < point).all(axis=1).any() for point in about_fifty]
    return bool(np.mean(beaten) > 0.5)
