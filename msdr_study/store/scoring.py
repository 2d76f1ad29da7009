"""What is done to stored runs when they are read: the doubts that take several runs to see, the
scale and the scores on a front that is unknown, and a user's indicators."""

import copy
import warnings
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any, NamedTuple

import moocore
import numpy as np
import pandas as pd
from numpy.typing import NDArray

from msdr._kernels.compiled import Floats
from msdr.problems import Problem
from msdr_study.keys import KEY, NO_POINT, Key
from msdr_study.labels import DOUBTS
from msdr_study.running.checks import doubt_about, seems_negated
from msdr_study.running.compute import Machines
from msdr_study.running.jobs import curve, may_be_rough, scores, unstacked
from msdr_study.settings.params import at
from msdr_study.settings.plan import CURVES, Job
from msdr_study.store.lookup import Lookup, find_array
from msdr_study.store.store import COLUMNS, keys_in

MOST_REFERENCE_POINTS = 2000  # for IGD+, as for the benchmarks
ROUNDING = 1e-13  # a value this near an objective's best, in proportion, is that value
TRADE = 1000  # a stray point is this many times as far behind another as it is ahead
STRETCH = 3  # stray points are left out if they make an objective's range this many times as long


class _Scaled(NamedTuple):
    """A run with its final objectives, and its problem on the scale of all the runs on it."""

    job: Job
    F: Any
    problem: Problem
    doubt: str


def runs(found: Lookup) -> pd.DataFrame:
    """The stored rows, with their scores where the front is unknown, and with every doubt."""
    rows, known = found.rows.copy(), found.front_known()
    for place, (job, _) in enumerate(found.batches):  # earlier releases did not store these
        if isinstance(job.algorithm, np.ndarray):
            surplus = max(len(job.algorithm) - job.key.pop_size, 0)
            doubt = doubt_about(job.algorithm, job.problem.problem(job.key.n_obj), True)
            rows.loc[rows["batch"] == place, ["surplus", "doubt"]] = [surplus, doubt]
        elif job.uneven:
            rows.loc[(rows["batch"] == place) & (rows["doubt"] == ""), "doubt"] = "units"
    rough = rows[may_be_rough(rows["hv"], rows["n_obj"], found.batches[0].first.hv_samples)]
    for place, job in zip(rough.index, found.jobs(rough), strict=True):
        if job.refine:
            rows.loc[place, "hv"] = np.asarray(find_array(found.stores, job.key, "refined")).item()
    if not known.all():
        rows["front_known"], scaled = known, _on_their_scales(found, rows[~known])
        values = [scores(job.key, F, problem, job.hv_samples) for job, F, problem, _ in scaled]
        rows.loc[~known, ["hv", "igd_plus"]] = values
        own = rows["doubt"][~known]
        rows.loc[~known, "doubt"] = own.where(own != "", [run.doubt for run in scaled])
        rows.loc[_apart(rows[~known]), "doubt"] = "apart"
        rows.loc[rows.index[~known][[_negated(run, scaled) for run in scaled]], "doubt"] = "sign"
    twins = rows.duplicated([*KEY[:-2], "digest"], keep=False) & (rows["digest"] != NO_POINT)
    if twins.any():  # one seed under two settings can give the same run, and rightly
        twins &= rows.groupby([*KEY[:-2], "digest"])["seed"].transform("nunique") > 1
    rows.loc[twins & (rows["doubt"] == ""), "doubt"] = "identical"
    for doubt, own in rows[rows["doubt"].isin(list(DOUBTS))].groupby("doubt"):
        warnings.warn(f"{keys_in(own)[0]}, among {len(own)}: {DOUBTS[doubt]}", stacklevel=3)
    return rows[COLUMNS if known.all() else [*COLUMNS, "front_known"]]


def populations(found: Lookup, rows: pd.DataFrame, rerun: bool) -> list[Floats | None]:
    """The final objectives of some rows: as kept, or else made again if `rerun` allows. A run
    that fails or comes out differently gives None."""
    jobs = found.jobs(rows)
    final = {job.key: _kept(found, job) for job in jobs}
    lacking = [job for job in jobs if final[job.key] is None] if rerun else []
    digests = dict(zip(keys_in(rows), rows["digest"], strict=True))
    again = [replace(job, keep=frozenset(["objectives"])) for job in lacking]
    for key, score, arrays, *_ in Machines().remake(again):
        if score and score.digest == digests[key]:
            final[key] = arrays["objectives"]
    return [final[job.key] for job in jobs]


def _kept(found: Lookup, job: Job) -> Floats | None:
    """A population in single precision serves only if that resolves its spread to five digits."""
    if isinstance(job.algorithm, np.ndarray):
        return job.algorithm
    F = find_array(found.stores, job.key, "objectives")
    if F is None and (F := find_array(found.stores, job.key, "population")) is not None and len(F):
        size = np.abs(F).max(axis=0)
        if not np.isfinite(F).all() or (np.spacing(size) > 1e-5 * np.ptp(F, axis=0)).any():
            return None
    return None if F is None else np.asarray(F, float)


def indicator(found: Lookup, function: Callable[..., float], rerun: bool) -> list[float]:
    """Its value for each run. One with no feasible point has none."""
    values = []
    for job, F, problem, _ in _on_their_scales(found, found.rows, rerun):
        F = F[np.isfinite(F).all(axis=1)]
        with at(f"for {job.key}"):
            values.append(function(F, problem) if len(F) else np.nan)
    return values


def curves_of(found: Lookup, kind: str) -> dict[Key, NDArray[Any]]:
    """The "history" or "archive" curve of each run that has one."""
    found_curves, unscored = {}, CURVES[kind]
    unknown = _on_their_scales(found, found.rows[~found.front_known()])
    problems = {run.job.key: run.problem for run in unknown}
    for job in found.jobs(found.rows):
        if kind in job.keep:
            found_curves[job.key] = find_array(found.stores, job.key, kind)
        elif unscored in job.keep:
            problem, array = problems[job.key], find_array(found.stores, job.key, unscored)
            ideal, signs = problem.ideal, problem.signs  # an early point may lie past the final one
            steps = unstacked(np.asarray(array))
            passed = [(n_eval, np.where((F - ideal) * signs < 0, ideal, F)) for n_eval, F in steps]
            found_curves[job.key] = curve(job.key, passed, problem, job.hv_samples)
    return {key: np.array(values, float) for key, values in found_curves.items()}


def _on_their_scales(found: Lookup, rows: pd.DataFrame, rerun: bool = False) -> list[_Scaled]:
    jobs, final = found.jobs(rows), populations(found, rows, rerun)
    instances = defaultdict(list)
    for place, job in enumerate(jobs):
        if final[place] is None:
            why = "does not come out as stored" if rerun else "would have to be made again"
            raise ValueError(f"{job.key} {why}: use `keep: objectives`")
        options = repr(sorted(job.problem.options.items()))
        instances[job.key.problem, job.key.n_obj, job.key.n_var, options].append(place)
    scales: dict[int, tuple[Problem, str]] = {}
    for places in instances.values():
        job = jobs[places[0]]
        together = [F for place in places if (F := final[place]) is not None]
        scale = scale_and_doubt(job.problem.problem(job.key.n_obj), together)
        scales |= dict.fromkeys(places, scale)
    return [_Scaled(job, final[place], *scales[place]) for place, job in enumerate(jobs)]


def _apart(rows: pd.DataFrame) -> list[int]:
    """The runs on the instances where only unchecked runs score, and an algorithm hardly does."""
    places = []
    for _, own in rows[rows["digest"] != NO_POINT].groupby(["problem", "n_obj"]):
        scoring = own[own["hv"] > 0.05 * own["hv"].max()]
        if not scoring["n_eval"].any() and set(scoring["algorithm"]) < set(own["algorithm"]):
            places += list(own.index)
    return places


def _negated(run: _Scaled, scaled: list[_Scaled]) -> bool:
    """Whether an imported run's signs look wrong. With no front to go by, it is held against the
    runs that were made here, or else against the other algorithms' files."""
    if not isinstance(run.job.algorithm, np.ndarray) or run.problem.signs.min() > 0:
        return False
    there = [other for other in scaled if other.problem is run.problem]
    made = [other for other in there if not isinstance(other.job.algorithm, np.ndarray)]
    others = [F for job, F, *_ in made or there if job.key.algorithm != run.job.key.algorithm]
    return bool(others) and seems_negated(run.F, np.vstack(others), run.problem)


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
    points = np.vstack(sets)
    # What is left of a difference that should be 0 has few binary digits, unlike a small unit.
    points[(np.abs(points) < ROUNDING) & (np.frexp(points)[0] * 2**10 % 1 == 0)] = 0
    least = points.min(axis=0, initial=np.inf)
    spread = np.max([np.ptp(F, axis=0) for F in sets if len(F)] or [0], axis=0)
    slack = np.where(spread <= 100 * ROUNDING * np.abs(least), 1e-5, ROUNDING)  # a file's digits
    points = np.where(points - least <= slack * np.abs(least), least, points)
    points, first = np.unique(points, axis=0, return_index=True)
    source = np.repeat(range(len(sets)), [len(F) for F in sets])[first]  # 0 is the given front
    scaled = copy.copy(problem)
    scaled.ideal_given = True
    if not len(points):  # no run is feasible, and any scale gives them all 0
        scaled.nadir = scaled.ideal + problem.signs
        return scaled, ""
    on_front = moocore.is_nondominated(points, keep_weakly=True)
    front, source = points[on_front], source[on_front]
    best = front.min(axis=0)
    stray = _strays(front - best) & (source > 0)
    if (np.ptp(front, axis=0) > STRETCH * (front[~stray].max(axis=0) - best)).any():
        front, source = front[~stray], source[~stray]
    few = _rests_on_few(front - best, source) or (len(front) == 1 and len(points) >= 20)
    misfit = len(given) and _misfits(sets[0], np.vstack([none, *sets[1:]]))
    doubt = "front" if misfit else "extent" if few else ""

    # Where the front has no extent, take that of all the points; if they have none, any will do.
    worst = np.where(front.max(axis=0) > best, front.max(axis=0), points.max(axis=0))
    worst = np.where(worst > best, worst, best + 1 + np.abs(best))
    if len(front) > MOST_REFERENCE_POINTS:
        front = front[np.linspace(0, len(front) - 1, MOST_REFERENCE_POINTS).astype(int)]
    scaled.ideal, scaled.nadir = best * problem.signs, worst * problem.signs
    scaled.reference_front = front * problem.signs
    return scaled, doubt


def _bulk(front: Floats) -> Floats:
    """How far most points reach. With M objectives, only about one in M is far along each."""
    return np.quantile(front, max(0.75, 1 - 1 / front.shape[1]), axis=0)


def _strays(front: Floats) -> Floats:
    """The points beyond the bulk that another beats if trades past TRADE to one count as losses:
    the α-dominance of Ikeda, Kita and Kobayashi (2001), with the bulk as the unit."""
    bulk = _bulk(front)
    if not bulk.all() or (front.max(axis=0) <= STRETCH * bulk).all():
        return np.zeros(len(front), bool)
    scaled = front / bulk
    sound = moocore.is_nondominated(scaled + scaled.sum(axis=1, keepdims=True) / TRADE)
    return np.asarray(~sound & (scaled > 1).any(axis=1))


def _rests_on_few(front: Floats, source: Floats) -> bool:
    """Whether one run sets most of an objective's range, or most points fill a hundredth of it."""
    span, runs = np.ptp(front, axis=0), np.unique(source)
    if len(front) < 20 or runs[0] == 0:  # a given front is the user's own word
        return False
    ends = np.unique(source[np.append(front.argmin(axis=0), front.argmax(axis=0))])
    without = [np.ptp(front[source != run], axis=0) for run in ends if len(runs) > 3]
    by_one_run = any((span > STRETCH * rest).any() for rest in without)
    return bool(by_one_run or (span > 100 * _bulk(front)).any())


def _misfits(given: Floats, found: Floats) -> bool:
    """Whether a given front seems negated, or the runs are clearly better than most of it."""
    if not len(found):
        return False
    low, high = found.min(axis=0), found.max(axis=0)
    meets, negated_meets = ((F.min(0) <= high) & (F.max(0) >= low) for F in (given, -given))
    margin, sample = 0.05 * np.ptp(given, axis=0), given[:: len(given) // 50 + 1]
    beaten = [(found + margin < point).all(axis=1).any() for point in sample]
    return bool((negated_meets & ~meets).any() or np.mean(beaten) > 0.5)
