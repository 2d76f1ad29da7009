"""How one run of a study is made."""

import math
import platform
import time
import traceback
import warnings
from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, NamedTuple

import moocore
import numba
import numpy as np
from numba.core.event import install_timer
from numpy.typing import NDArray

import msdr
from msdr._kernels.compiled import Floats
from msdr.algorithms import Algorithm
from msdr.checks import SELECTION
from msdr.indicators import impossible
from msdr.optimize import UnitsWarning, search
from msdr.problems import Problem
from msdr.result import Result
from msdr_study.code_hashes import CODE
from msdr_study.keys import Key, Score, digest, short_hash, stream
from msdr_study.running import scores
from msdr_study.running.checks import Counted, doubt_about
from msdr_study.running.job import CURVES, Job, Unusable
from msdr_study.running.recipes import Recipe
from msdr_study.user_code import loading, usage
from msdr_study.user_code.inputs import Inputs

Arrays = dict[str, NDArray[Any]]
_WARM: set[Any] = set()  # the algorithms and problems that this process has run


class Outcome(NamedTuple):
    """What came of a job.

    Attributes:
        score: None if the run failed, and then `error` says why.
        arrays: those that it was asked to keep, by kind.
        warnings: those of a user's code.
        inputs: the files and libraries that a user's code has used.
        shared: a file or folder in which another run could have met this one, if there is any.
        versions: those of Python and of the libraries that every run rests on.
    """

    key: Key
    score: Score | None
    arrays: Arrays
    error: str = ""
    warnings: tuple[str, ...] = ()
    inputs: Inputs = {}
    shared: str = ""
    versions: str = ""


def failed(key: Key, error: str) -> Outcome:
    """The outcome of a run that gave no score."""
    return Outcome(key, None, {}, error)


@dataclass
class _Found:
    """What a search has found."""

    F: Floats  # the feasible final objectives
    n_eval: int = 0
    size: int = 0  # of the final population, with its infeasible members
    arrays: Arrays = field(default_factory=dict)
    history: scores.Passed = field(default_factory=list)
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


def versions() -> str:
    """The versions of Python and of the libraries that every run rests on, in words."""
    libraries = {"msdr": msdr, "NumPy": np, "Numba": numba, "moocore": moocore}
    named = [f"{name} {module.__version__}" for name, module in libraries.items()]
    return ", ".join([f"Python {platform.python_version()}", *named])


def execute(job: Job, planned_by: str = "") -> Outcome:
    """Make and score a run. A failure is returned and not raised, so that other runs go on.

    Args:
        planned_by: the `CODE` of the process that planned it, which this one must share.
    """
    if planned_by and planned_by != CODE:
        remedy = "install the same one everywhere, and restart them all"
        return failed(job.key, f"its worker has another msdr: {remedy}")
    if isinstance(job.algorithm, Unusable):
        return failed(job.key, str(job.algorithm))
    if not job.sources:
        return _attempt(job)
    with loading.ALONE:
        loading.prepare_run(job.sources)
        usage.SHARED.clear()
        _warm_up(job)
        outcome = _attempt(job)
        return outcome._replace(shared=min(usage.SHARED, default=""))


def _warm_up(job: Job) -> None:
    """A user's code may load libraries when it first runs, which is not the search's time."""
    code = (job.key.algorithm, job.key.problem, *job.sources)
    if "seconds" in job.keep and code not in _WARM:
        _WARM.add(code)
        _attempt(replace(job.keeping(), key=job.key._replace(n_gen=2)))


def _attempt(job: Job) -> Outcome:
    try:
        problem = job.problem.problem(job.key.n_obj)
        if job.sources:
            return _run_of_users_code(job, problem)
        return _scored(job, problem, _search(job, problem))
    except (Exception, SystemExit):
        return failed(job.key, traceback.format_exc(limit=-3).rstrip())


def _run_of_users_code(job: Job, problem: Problem) -> Outcome:
    """The outcome, with the warnings that the code gave and the inputs that it used."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UnitsWarning)
        found = _search(job, problem)
    said = [str(one.message) for one in caught if one.category is not UnitsWarning]
    if len(said) < len(caught):
        found.doubt = found.doubt or "units"
    inputs: Inputs = {}
    for sources in job.sources:
        inputs |= loading.inputs_of(sources)
    outcome = _scored(job, problem, found)
    return outcome._replace(warnings=tuple(dict.fromkeys(said)), inputs=inputs)


def scene_of(job: Job) -> AbstractContextManager[None]:
    """The scene in which a job's search runs. Built-in code needs none."""
    return loading.running(job.sources, _short_seed(job)) if job.sources else nullcontext()


def _short_seed(job: Job) -> int:
    """The search's seed in 32 bits, which is all that many libraries take."""
    return stream(job.key, "search") % 2**32


def generations(job: Job, algorithm: Algorithm, problem: Problem) -> Iterator[Result]:
    """The job's search, a generation at a time."""
    seed = stream(job.key, "search")
    return search(problem, algorithm, n_gen=job.key.n_gen, pop_size=job.key.pop_size, seed=seed)


def _search(job: Job, problem: Problem) -> _Found:
    """Run the job's algorithm, check what it returns, and add the curves that are asked for."""
    if not isinstance(job.algorithm, Recipe):  # another tool's result
        F = np.asarray(job.algorithm)
        return _Found(F, size=len(F))
    counted = Counted(problem)
    SELECTION.set("")
    found = _timed_search(job, job.algorithm, counted)
    if SELECTION.get() == "made" and counted.n_eval > job.key.pop_size:
        who = "pymoo's MOEAD, NSDE and GDE3 ignore it, as does an algorithm given `mating=`"
        raise ValueError(f"it has an MSDRSelection that was never called: {who}")
    if job.algorithm.sources:
        budget = job.key.pop_size * job.key.n_gen
        found.F, found.n_eval, found.doubt = counted.settle(found.F, budget)
        found.size = found.size or len(found.F)
    _add_curve(job, found, "history", found.history, problem)
    if _keeps_curve(job, "archive"):
        archives = scores.archives(job.key, counted.evaluated(), problem)
        _add_curve(job, found, "archive", archives, problem)
    return found


def _timed_search(job: Job, recipe: Recipe, counted: Counted) -> _Found:
    """The search itself. Its time, less that of compiling, is among its arrays."""
    algorithm = recipe.algorithm()
    # Our algorithms count their evaluations truly, and some are faster on the plain problem.
    must_count = recipe.sources or _keeps_curve(job, "archive")
    compiling = [0.0]
    with scene_of(job), install_timer("numba:compiler_lock", compiling.append):
        began = time.perf_counter()
        if isinstance(algorithm, Algorithm):
            found = _follow(job, algorithm, counted if must_count else counted.plain)
        else:
            sizes = job.key.pop_size, job.key.n_gen
            found = _Found(algorithm(counted, *sizes, _short_seed(job), **recipe.options))
        ended = time.perf_counter()
    found.arrays["seconds"] = np.array([[ended - began - sum(compiling)]])
    return found


def _follow(job: Job, algorithm: Algorithm, problem: Problem) -> _Found:
    """An Algorithm's run, with its population at each checkpoint if a history is asked for."""
    checkpoints = scores.checkpoints(job.key) if _keeps_curve(job, "history") else []
    history = []
    for result in generations(job, algorithm, problem):
        if result.n_gen in checkpoints:
            n_eval = problem.n_eval if isinstance(problem, Counted) else result.n_eval
            history.append((n_eval, result.F[result.feasible]))
    arrays: Arrays = {"variables": result.X[result.feasible]}
    if "probabilities" in job.keep and result.probabilities is not None:
        arrays["probabilities"] = result.probabilities.astype(np.float16)
    return _Found(result.F[result.feasible], result.n_eval, len(result.F), arrays, history)


def _keeps_curve(job: Job, kind: str) -> bool:
    return kind in job.keep or CURVES[kind] in job.keep


def _add_curve(job: Job, found: _Found, kind: str, passed: scores.Passed, problem: Problem) -> None:
    """Add a curve that is asked for: as scores, or as points that are scored when they are read."""
    if kind in job.keep:
        found.arrays[kind] = scores.curve(job.key, passed, problem, job.hv_samples)
    if CURVES[kind] in job.keep:
        found.arrays[CURVES[kind]] = scores.stacked(passed)


def _scored(job: Job, problem: Problem, found: _Found) -> Outcome:
    """The outcome of a finished search. It fails if its points are impossible."""
    F = found.F
    fault = impossible(F, problem)
    if fault:
        return failed(job.key, fault)
    hv = igd = math.nan
    if job.front_known:
        hv, igd = scores.scores(job.key, F, problem, job.hv_samples)
    if hv > 1:
        return failed(job.key, f"HV is {hv:.4f}: give the problem its true ideal=")

    arrays: Arrays = {**found.arrays, "population": F.astype(np.float32), "objectives": F}
    keep = set(job.keep)
    if job.refine and scores.may_be_rough(hv, job.key.n_obj, job.hv_samples):
        keep.add("refined")
    if "refined" in keep:
        arrays["refined"] = scores.refined(job.key, F, problem, job.hv_samples)
    if keep - set(arrays):
        return failed(job.key, f"it has no {' or '.join(sorted(keep - set(arrays)))} to keep")

    from_file = not isinstance(job.algorithm, Recipe)
    doubt = found.doubt or doubt_about(F, problem, from_file)
    surplus = max(found.size - job.key.pop_size, 0)
    score = Score(hv, igd, found.n_eval, digest(F), arithmetic(bool(job.sources)), surplus, doubt)
    return Outcome(job.key, score, {kind: arrays[kind] for kind in keep}, versions=versions())
