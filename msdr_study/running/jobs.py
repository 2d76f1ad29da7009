"""How one run of a study is made and scored."""

import math
import time
import traceback
import warnings
from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

import moocore
import numpy as np
from numba.core.event import install_timer
from numpy.typing import NDArray

from msdr import indicators
from msdr._kernels.compiled import Floats
from msdr.algorithms import Algorithm
from msdr.checks import SELECTION
from msdr.optimize import UnitsWarning, search
from msdr.problems import Problem
from msdr.problems.fronts import in_the_papers_table
from msdr.result import Result
from msdr_study.keys import CODE, Key, Score, digest, short_hash, stream
from msdr_study.running.checks import Counted, doubt_about
from msdr_study.settings.plan import CURVES, Job, Unusable
from msdr_study.settings.recipes import Recipe, hint
from msdr_study.settings.watch import Unlisted, watched

CHECKPOINTS = 20  # of a curve, after the first generation; each gets a tenth of the samples
ARCHIVE = 5  # populations; with many objectives, an unbounded one would hold most of the points
Arrays = dict[str, NDArray[Any]]
Passed = list[tuple[int, Floats]]  # the evaluations so far, and the objectives of a set of points
_WARM: set[Any] = set()  # the algorithms and problems that this process has run
_UNLISTED: dict[Any, str] = {}  # those that read an unlisted file, and would fail after every run


class Outcome(NamedTuple):
    """A run's score, the arrays that it was asked to keep and its warnings; or why it failed."""

    key: Key
    score: Score | None
    arrays: Arrays
    error: str = ""
    warnings: tuple[str, ...] = ()


class _Found(NamedTuple):
    F: Floats  # the feasible final objectives
    n_eval: int
    size: int  # of the final population
    arrays: Arrays
    doubt: str = ""


@cache
def arithmetic(numpy: bool = False) -> str:
    """A fingerprint of this platform's maths library. Where it differs, seeded runs may too.

    A user's code may rely on NumPy's own routines, which differ by CPU, so `numpy` adds those.
    """
    x = [(i + 0.5) / 20_000 for i in range(20_000)]
    rows = [
        (v ** (1 / 21), math.exp(-v), math.log(v), math.sin(2 * v), math.cos(60 * v)) for v in x
    ]
    values = [np.ravel(rows)]
    if numpy:
        v = np.array(x)
        square = v[:400].reshape(20, 20)
        values += [v ** (1 / 21), np.exp(-v), np.log(v), np.argsort(v.round(1))]
        values += [(square @ square).ravel()]
    return short_hash(np.concatenate(values).tobytes(), 4)


def execute(job: Job, planned_by: str = "") -> Outcome:
    """Make and score a run, if this msdr has the `CODE` of the one that planned it. A failure is
    returned, not raised, so that other runs go on."""
    if planned_by and planned_by != CODE:
        error = "its worker has another msdr: install the same one everywhere, and restart them all"
        return Outcome(job.key, None, {}, error)
    if isinstance(job.algorithm, Unusable):
        return Outcome(job.key, None, {}, str(job.algorithm))
    code = (job.key[:2], *job.sources)
    if job.sources and "seconds" in job.keep and code not in _WARM:
        _WARM.add(code)  # it may load libraries when it first runs, which is not the search's time
        execute(replace(job, key=job.key._replace(n_gen=2), keep=frozenset()))
    if code in _UNLISTED:
        return Outcome(job.key, None, {}, _UNLISTED[code])
    try:
        problem = job.problem.problem(job.key.n_obj)
        if not job.sources:
            return _outcome(job, problem, _search(job, problem), [])
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", UnitsWarning)
            found = _search(job, problem)
        said = [str(one.message) for one in caught if one.category is not UnitsWarning]
        if len(said) < len(caught):
            found = found._replace(doubt=found.doubt or "units")
        return _outcome(job, problem, found, said)
    except (Exception, SystemExit) as fault:
        error = traceback.format_exc(limit=-3).rstrip() + hint(fault)
        if isinstance(fault, Unlisted):
            _UNLISTED[code] = error
        return Outcome(job.key, None, {}, error)


def under_watch(job: Job) -> AbstractContextManager[None]:
    """The setting for a job's search, which is `watched` if it runs any code of a user's."""
    hashes = {path: one for sources in job.sources for path, one in sources.hashes.items()}
    return watched(hashes, stream(job.key, "search") % 2**32) if hashes else nullcontext()


def generations(job: Job, algorithm: Algorithm, problem: Problem) -> Iterator[Result]:
    """The job's search."""
    seed = stream(job.key, "search")
    return search(problem, algorithm, n_gen=job.key.n_gen, pop_size=job.key.pop_size, seed=seed)


def scores(key: Key, F: Floats, problem: Problem, samples: int) -> tuple[float, float]:
    """HV and IGD+, to the digits that the store keeps."""
    hv, igd = _scores(key, F, problem, samples)
    return float(f"{hv:.8g}"), float(f"{igd:.5g}")


def _scores(key: Key, F: Floats, problem: Problem, samples: int) -> tuple[float, float]:
    points, refine = indicators.scaled(F, problem), not in_the_papers_table(problem)
    hv = indicators.hypervolume(points, samples, stream(key, "score"), refine)
    return hv, indicators.distance_to(indicators.reference_set(problem), points)


def may_be_rough(hv: Any, n_obj: Any, samples: Any) -> Any:
    """Whether a plain estimate of HV may rest on few samples. With few objectives, 0 means that no
    point is in the box."""
    few = hv * samples < indicators.fewest_hits(samples)
    return (n_obj >= 4) & few & ((hv > 0) | (n_obj >= 8))


def _outcome(job: Job, problem: Problem, found: _Found, said: list[str]) -> Outcome:
    F = found.F
    if fault := indicators.impossible(F, problem):
        return Outcome(job.key, None, {}, fault)
    hv, igd = scores(job.key, F, problem, job.hv_samples) if job.front_known else (np.nan, np.nan)
    if hv > 1:
        return Outcome(job.key, None, {}, f"HV is {hv:.4f}: give the problem its true ideal=")
    arrays: Arrays = {**found.arrays, "population": F.astype(np.float32), "objectives": F}
    if lacking := job.keep - {*arrays, "refined"}:
        return Outcome(job.key, None, {}, f"it has no {' or '.join(sorted(lacking))} to keep")
    doubt = found.doubt or doubt_about(F, problem, from_file=not isinstance(job.algorithm, Recipe))
    surplus = max(found.size - job.key.pop_size, 0)
    score = Score(hv, igd, found.n_eval, digest(F), arithmetic(bool(job.sources)), surplus, doubt)
    kept = {kind: arrays[kind] for kind in job.keep & set(arrays)}
    if job.refine and may_be_rough(hv, job.key.n_obj, job.hv_samples) or "refined" in job.keep:
        points, seed = indicators.scaled(F, problem), stream(job.key, "score")
        better = indicators.hypervolume(points, job.hv_samples, seed, True)
        kept["refined"] = np.array([[float(f"{better:.8g}")]])
    return Outcome(job.key, score, kept, warnings=tuple(dict.fromkeys(said)))


def _search(job: Job, problem: Problem) -> _Found:
    if not isinstance(job.algorithm, Recipe):
        F = np.asarray(job.algorithm)
        return _Found(F, 0, len(F), {})
    key, algorithm, counted = job.key, job.algorithm.algorithm(), Counted(problem)
    ours, archived = job.algorithm.sources is None, job.keep & {"archive", "archives"}
    passed: dict[str, Passed] = {"history": []}
    seed, compiling = stream(key, "search") % 2**32, [0.0]
    SELECTION.set("")
    with under_watch(job), install_timer("numba:compiler_lock", compiling.append):
        began = time.perf_counter()
        if isinstance(algorithm, Algorithm):
            # Ours count truly, and some are faster on the plain problem.
            given = problem if ours and not archived else counted
            found = _follow(job, algorithm, given, passed["history"])
        else:
            returned = algorithm(counted, key.pop_size, key.n_gen, seed, **job.algorithm.options)
            found = _Found(returned, 0, 0, {})
        ended = time.perf_counter()
    found.arrays["seconds"] = np.array([[ended - began - sum(compiling)]])
    if SELECTION.get() == "made" and counted.n_eval > key.pop_size:
        who = "pymoo's MOEAD, NSDE and GDE3 ignore it, as does an algorithm given `mating=`"
        raise ValueError(f"it has an MSDRSelection that was never called: {who}")
    if not ours:
        F, n_eval, doubt = counted.settle(found.F, key.pop_size * key.n_gen)
        found = _Found(F, n_eval, found.size or len(F), found.arrays, doubt)
    if archived:
        passed["archive"] = archives(key, counted.evaluated(), problem)
    for kind, unscored in CURVES.items():
        if kind in job.keep:
            found.arrays[kind] = curve(key, passed[kind], problem, job.hv_samples)
        if unscored in job.keep:
            found.arrays[unscored] = stacked(passed[kind])
    return found


def _follow(job: Job, algorithm: Algorithm, problem: Problem, passed: Passed) -> _Found:
    """An Algorithm's run. Its population at each checkpoint is added to `passed`."""
    shown = checkpoints(job.key) if job.keep & {"history", "generations"} else []
    for result in generations(job, algorithm, problem):
        if result.n_gen in shown:
            n_eval = problem.n_eval if isinstance(problem, Counted) else result.n_eval
            passed.append((n_eval, result.F[result.feasible]))
    arrays: Arrays = {"variables": result.X[result.feasible]}
    if "probabilities" in job.keep and result.probabilities is not None:
        arrays["probabilities"] = result.probabilities.astype(np.float16)
    return _Found(result.F[result.feasible], result.n_eval, len(result.F), arrays)


def checkpoints(key: Key) -> list[int]:
    """The generations after which a curve has a point."""
    steps = range(CHECKPOINTS + 1)
    return sorted({max(round(key.n_gen * step / CHECKPOINTS), 1) for step in steps})


def archives(key: Key, F: Floats, problem: Problem) -> Passed:
    """At each checkpoint, the latest non-dominated ones of the points F that were evaluated until
    then. A point that does not count is a row of NaN."""
    passed, start, best = [], 0, F[:0]
    for end in (generation * key.pop_size for generation in checkpoints(key)):
        points = np.vstack([best, F[start:end]])
        points = points[np.isfinite(points).all(axis=1)]
        points = points[moocore.is_nondominated(points * problem.signs)] if len(points) else points
        start, best = end, points[-ARCHIVE * key.pop_size :]
        passed.append((end, best))
    return passed


def curve(key: Key, passed: Passed, problem: Problem, samples: int) -> NDArray[np.float32]:
    """The evaluations so far, HV and IGD+ of the sets that a run passed."""
    rows = [(n_eval, *_scores(key, F, problem, max(samples // 10, 1))) for n_eval, F in passed]
    return np.array(rows, np.float32)


def stacked(passed: Passed) -> Floats:
    """The sets as one array, behind a column of the evaluations. A row of NaN starts each."""
    marked = [(n_eval, np.insert(F, 0, np.nan, axis=0)) for n_eval, F in passed]
    return np.vstack([np.insert(F, 0, n_eval, axis=1) for n_eval, F in marked])


def unstacked(array: Floats) -> Passed:
    """The reverse of `stacked`."""
    starts = np.flatnonzero(np.isnan(array[:, 1]))
    return [(int(part[0, 0]), part[1:, 1:]) for part in np.split(array, starts[1:])]
