"""The paper's hypervolume, and IGD+."""

from functools import cache

import moocore
import numpy as np
from numpy.typing import ArrayLike

from msdr._kernels.compiled import Floats
from msdr._kernels.volume import dominated_share
from msdr.checks import MAX_SAMPLES, as_points, whole_number
from msdr.problems.fronts import SPHERES, built_in_name, out_of_reach, plain_benchmark
from msdr.problems.problem import Problem
from msdr.problems.reshaped import Reshaped

_BOX = 1.1  # the reference point, in units of the front's range
_SLACK = 0.01  # of the front's range: rounding, or an ideal point that is only the best known
_EXACT_UP_TO = 3  # objectives; with more, PlatEMO and the paper estimate the hypervolume
REFERENCE_POINTS = 2000  # in a reference set for IGD+
# With more objectives than this, points drawn evenly from a front all lie near its middle, and a
# set that lacks the front's edges would outscore one that covers them.
EDGELESS_UP_TO = 10


def _normalize(F: ArrayLike, problem: Problem) -> Floats:
    """0 at the ideal point and 1 at the nadir, whichever way an objective goes."""
    nadir = getattr(problem, "nadir", None)
    if nadir is None:
        remedy = "pass an msdr.Problem with ideal= and nadir="
        raise ValueError(f"scoring needs the front's extent: {remedy}")
    if not problem.ideal_given:
        remedy = f"Give it ideal=, each objective's best value, such as {[0] * problem.n_obj}"
        raise ValueError(f"{problem.name} has a nadir and no ideal, and scores need both. {remedy}")
    points = as_points("F", F, problem.n_obj)
    with np.errstate(over="ignore"):
        return np.asarray((points - problem.ideal) / (nadir - problem.ideal))


def impossible(F: ArrayLike, problem: Problem) -> str:
    """Why these cannot be the objectives of a run on this problem; empty if they can."""
    given = as_points("F", F, problem.n_obj)
    finite = given[np.isfinite(given).all(axis=1)]
    if len(given) and not len(finite):
        return f"all {len(given)} points have NaN or ±inf objectives"
    if problem.nadir is None:
        return ""
    better = np.argwhere(_normalize(finite, problem) < -_SLACK)
    if len(better):
        row, m = better[0]
        fault = f"objective {m + 1} reaches {finite[row, m]:g}, which is better than the ideal"
        remedy = "Check the sign, which must be the problem's own, or give it its true ideal="
        return f"{fault} {problem.ideal[m]:g} of {problem.name}. {remedy}"
    beyond = finite[out_of_reach(problem, finite, _SLACK)]
    if len(beyond):
        why = "it lies beyond the true front, or outside the objectives' range"
        remedy = "Give its own objectives, unscaled and in order"
        return f"{problem.name} cannot give the point {beyond[0]}: {why}. {remedy}"
    return ""


def in_box(F: ArrayLike, problem: Problem) -> bool:
    """Whether some point would add to the hypervolume."""
    return bool((_normalize(F, problem) < _BOX).all(axis=1).any())


def _scorable(F: ArrayLike, problem: Problem) -> Floats:
    """F `scaled`, if the problem can have given it."""
    points = scaled(F, problem)
    why = impossible(F, problem)
    if why:
        raise ValueError(why)
    return points


def scaled(F: ArrayLike, problem: Problem) -> Floats:
    """The finite rows of F, from 0 at the ideal point to 1 at the nadir."""
    points = _normalize(F, problem)
    return points[np.isfinite(points).all(axis=1)]


def fewest_hits(n_samples: int) -> float:
    """How many of the samples a front must dominate, for their share to be a sound estimate."""
    return max(100, n_samples / 1000)


def normalized_hypervolume(
    F: ArrayLike,
    problem: Problem,
    *,
    n_samples: int = 1_000_000,
    seed: int = 0,
    refine: bool = True,
) -> float:
    """The hypervolume of Table 2, by PlatEMO's convention.

    Objectives are divided by 1.1 times the true front's extent, and the reference point is
    (1, …, 1). Points outside that box add nothing, so the value is 0.0 if none is inside.
    It is exact below four objectives, and otherwise estimated from `n_samples` random points.
    Where few of those are dominated, as on an inverted front, the dominated region itself is
    sampled; `refine=False` keeps the plain count, as the paper does. Points that the problem
    cannot have given are refused.

    >>> import msdr
    >>> round(normalized_hypervolume([[0.25, 0.25]], msdr.get_problem("dtlz1", 2)), 4)
    0.2975
    """
    n_samples = whole_number("n_samples", n_samples, 1, MAX_SAMPLES)
    return hypervolume(_scorable(F, problem), n_samples, seed, refine)


def hypervolume(points: Floats, n_samples: int, seed: int, refine: bool) -> float:
    """`normalized_hypervolume` of points that are `scaled` already."""
    points = points / _BOX
    points = points[(points < 1).all(axis=1)]
    if not len(points):
        return 0.0
    if points.shape[1] <= _EXACT_UP_TO:
        return float(moocore.hypervolume(points, ref=np.ones(points.shape[1])))
    low = points.min(axis=0)
    rng = np.random.Generator(np.random.SFC64(seed))
    share = dominated_share((points - low) / (1 - low), n_samples, rng)
    if refine and round(share * n_samples) < min(fewest_hits(n_samples), n_samples):
        return _union_of_boxes(1 - points, max(n_samples // 20, 2000), rng)
    return float(np.prod(1 - low) * share)


def _union_of_boxes(corners: Floats, n_samples: int, rng: np.random.Generator) -> float:
    """The volume of the boxes between 0 and each corner, after Karp and Luby (1983).

    Each sample lies in a box, drawn by its volume, and counts as one over the number of boxes that
    hold it. So the relative error does not grow as the volume shrinks.
    """
    volumes = corners.prod(axis=1)
    at_once = 1000  # samples, to bound the memory
    total = 0.0
    for done in range(0, n_samples, at_once):
        boxes = rng.choice(corners, min(at_once, n_samples - done), p=volumes / volumes.sum())
        samples = boxes * rng.random(boxes.shape)
        inside = np.ones((len(boxes), len(corners)), bool)
        for m in range(corners.shape[1]):
            inside &= samples[:, m, None] <= corners[:, m]
        total += (1 / inside.sum(axis=1)).sum()
    return float(volumes.sum() * total / n_samples)


@cache
def _reference_set(plane: bool, n_obj: int) -> Floats:
    """Fixed random points of the unit simplex, or else of the unit sphere."""
    rng = np.random.Generator(np.random.SFC64(n_obj))
    if plane:
        cuts = np.sort(rng.random((REFERENCE_POINTS, n_obj - 1)))
        points = np.diff(cuts, prepend=0, append=1)
    else:
        points = np.abs(rng.standard_normal((REFERENCE_POINTS, n_obj)))
    if n_obj > EDGELESS_UP_TO:
        # A point keeps its first d objectives, and is then shuffled, so it lies on a random face.
        # The chance of d falls as 1/d, so that each doubling of the dimension has a like share.
        dimensions = np.arange(1, n_obj + 1)
        chances = 1 / dimensions
        kept = rng.choice(dimensions, (REFERENCE_POINTS, 1), p=chances / chances.sum())
        points = rng.permuted(points * (np.arange(n_obj) < kept), axis=1)
        points /= points.sum(axis=1, keepdims=True)
    if plane:
        return points
    return np.asarray(points / np.sqrt((points * points).sum(axis=1, keepdims=True)))


def non_dominated(F: Floats, problem: Problem) -> Floats:
    """The rows of F that no other dominates, in their order."""
    return np.asarray(F[moocore.is_nondominated(F * problem.signs, keep_weakly=True)])


def reference_set(problem: Problem) -> Floats | None:
    """The non-dominated points of the `reference_front`, scaled by the ideal and nadir points.

    Fronts that are a plane or a sphere (DTLZ1–4 and WFG4–9), reshaped or not, need none: they get
    2000 fixed random points, since a lattice would favour the algorithms that steer by it. Up to
    ten objectives they are drawn evenly, and above that from the front's faces of every dimension.
    """
    if problem.reference_front is not None:
        why = impossible(problem.reference_front, problem)
        if why:
            raise ValueError(f"in the reference_front, {why}")
        front = _normalize(non_dominated(problem.reference_front, problem), problem)
        if (front >= 1).all() or (front > _BOX).all(axis=0).any():
            fault = f"the reference_front lies beyond the nadir {problem.nadir} of {problem.name}"
            remedy = "Give the problem's own objectives, unscaled and in its own signs"
            raise ValueError(f"{fault}. {remedy}")
        return front
    plain = plain_benchmark(problem)
    if plain is None or built_in_name(plain) not in ["dtlz1", *SPHERES]:
        return None
    points = _reference_set(built_in_name(plain) == "dtlz1", problem.n_obj)
    if isinstance(problem, Reshaped):
        return problem.reshape(points) if problem.form == "convex" else 1 - points
    return points


def igd_plus(F: ArrayLike, problem: Problem) -> float:
    """IGD+ (Ishibuchi et al. 2015) on objectives scaled by the front's extent. Lower is better.

    It is NaN without a point, or without a reference front: give `Problem` a `reference_front`.
    DTLZ1–4 and WFG4–9 have one built in.

    >>> import msdr
    >>> front, extent = [[0, 1], [1, 0]], {"ideal": [0, 0], "nadir": [1, 1]}
    >>> line = msdr.Problem(np.sin, [0], [1], 2, reference_front=front, **extent)
    >>> igd_plus([[0, 1], [1, 0.5]], line)
    0.25
    """
    return distance_to(reference_set(problem), _scorable(F, problem))


def distance_to(reference: Floats | None, points: Floats) -> float:
    """`igd_plus` of points that are `scaled` already, from a `reference_set`."""
    if reference is None or not len(points):
        return np.nan
    return float(moocore.igd_plus(points, ref=reference))
