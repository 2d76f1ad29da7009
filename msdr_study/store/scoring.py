"""What is done to stored runs when they are read: the scores on a front that is unknown, a user's
indicators, and the doubts that take several runs to see."""

import warnings
from collections import defaultdict
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from msdr._kernels.compiled import Floats
from msdr.problems import Problem
from msdr_study.keys import KEY, NO_POINT, Key
from msdr_study.labels import DOUBTS
from msdr_study.running.checks import doubt_about, seems_negated
from msdr_study.running.job import CURVES, Job
from msdr_study.running.machines import Machines
from msdr_study.running.scores import curve, may_be_rough, scores, unstacked
from msdr_study.settings.params import at
from msdr_study.store.formats import COLUMNS, keys_in
from msdr_study.store.lookup import Lookup
from msdr_study.store.scales import scale_and_doubt

RESOLUTION = 1e-5  # of its spread, to which a population in single precision must be exact
HARDLY = 0.05  # of the best HV on an instance; a run with less hardly scores


class _Scaled(NamedTuple):
    """A run with its final objectives, and its problem on the scale of all the runs on it."""

    job: Job
    F: Any
    problem: Problem
    doubt: str


def runs(found: Lookup) -> pd.DataFrame:
    """The stored rows, with their scores where the front is unknown, and with every doubt."""
    rows = found.rows.copy()
    _add_what_the_plan_shows(rows, found)
    _refine(rows, found)
    known = found.front_known()
    if not known.all():
        rows["front_known"] = known
        _score_unknown_fronts(rows, found)
    rows.loc[_repeats_a_seed(rows) & (rows["doubt"] == ""), "doubt"] = "identical"
    for doubt, own in rows[rows["doubt"].isin(list(DOUBTS))].groupby("doubt"):
        warnings.warn(f"{keys_in(own)[0]}, among {len(own)}: {DOUBTS[doubt]}", stacklevel=3)
    return rows[COLUMNS if known.all() else [*COLUMNS, "front_known"]]


def _add_what_the_plan_shows(rows: pd.DataFrame, found: Lookup) -> None:
    """Add the doubts and surpluses that need no run to be seen. Early releases stored none."""
    for place, (job, _) in enumerate(found.batches):
        if isinstance(job.algorithm, np.ndarray):
            surplus = max(len(job.algorithm) - job.key.pop_size, 0)
            doubt = doubt_about(job.algorithm, job.problem.problem(job.key.n_obj), True)
            rows.loc[rows["batch"] == place, ["surplus", "doubt"]] = [surplus, doubt]
        elif job.uneven:
            rows.loc[(rows["batch"] == place) & (rows["doubt"] == ""), "doubt"] = "units"


def _refine(rows: pd.DataFrame, found: Lookup) -> None:
    """Put the sound estimate of HV in the place of a rough one, where the study asks for that."""
    rough = rows[may_be_rough(rows["hv"], rows["n_obj"], found.batches[0].first.hv_samples)]
    for place, job in zip(rough.index, found.jobs(rough), strict=True):
        if job.refine:
            rows.loc[place, "hv"] = np.asarray(found.array(job.key, "refined")).item()


def _score_unknown_fronts(rows: pd.DataFrame, found: Lookup) -> None:
    """Score the runs on unknown fronts, and add the doubts about their scales and their signs."""
    unknown = rows.index[~rows["front_known"]]
    scaled = _on_their_scales(found, rows.loc[unknown])
    values = [scores(job.key, F, problem, job.hv_samples) for job, F, problem, _ in scaled]
    rows.loc[unknown, ["hv", "igd_plus"]] = values
    stored = rows.loc[unknown, "doubt"]
    rows.loc[unknown, "doubt"] = stored.where(stored != "", [run.doubt for run in scaled])
    rows.loc[_apart(rows.loc[unknown]), "doubt"] = "apart"
    rows.loc[unknown[[_negated(run, scaled) for run in scaled]], "doubt"] = "sign"


def _repeats_a_seed(rows: pd.DataFrame) -> pd.Series:
    """Whether each run has the final points of another seed's. One seed under two settings can
    give the same run, and rightly."""
    same_points = [name for name in KEY if name not in ("settings", "seed")] + ["digest"]
    twins = rows.duplicated(same_points, keep=False) & (rows["digest"] != NO_POINT)
    if twins.any():
        twins &= rows.groupby(same_points)["seed"].transform("nunique") > 1
    return twins


def populations(found: Lookup, rows: pd.DataFrame, rerun: bool) -> list[Floats | None]:
    """The final objectives of some rows: as kept, or else made again if `rerun` allows. A run
    that fails or comes out differently gives None."""
    jobs = found.jobs(rows)
    final = {job.key: _kept(found, job) for job in jobs}
    if rerun:
        digests = dict(zip(keys_in(rows), rows["digest"], strict=True))
        lacking = [job.keeping("objectives") for job in jobs if final[job.key] is None]
        for outcome in Machines().remake(lacking):
            if outcome.score and outcome.score.digest == digests[outcome.key]:
                final[outcome.key] = outcome.arrays["objectives"]
    return [final[job.key] for job in jobs]


def _kept(found: Lookup, job: Job) -> Floats | None:
    """A run's final objectives, if a file or the store has them precisely enough."""
    if isinstance(job.algorithm, np.ndarray):
        return job.algorithm
    exact = found.array(job.key, "objectives")
    if exact is not None:
        return np.asarray(exact, float)
    single = found.array(job.key, "population")
    if single is None or not _is_precise(single):
        return None
    return np.asarray(single, float)


def _is_precise(F: NDArray[Any]) -> bool:
    if not len(F):
        return True
    if not np.isfinite(F).all():
        return False
    step = np.spacing(np.abs(F).max(axis=0))
    return bool((step <= RESOLUTION * np.ptp(F, axis=0)).all())


def indicator(found: Lookup, function: Callable[..., float], rerun: bool) -> list[float]:
    """The value of a user's indicator for each run. One with no feasible point has none."""
    values = []
    for job, F, problem, _ in _on_their_scales(found, found.rows, rerun):
        F = F[np.isfinite(F).all(axis=1)]
        with at(f"for {job.key}"):
            values.append(function(F, problem) if len(F) else np.nan)
    return values


def curves_of(found: Lookup, kind: str) -> dict[Key, NDArray[Any]]:
    """The "history" or "archive" curve of each run that has one."""
    unknown = _on_their_scales(found, found.rows[~found.front_known()])
    problems = {run.job.key: run.problem for run in unknown}
    curves = {}
    for job in found.jobs(found.rows):
        if kind in job.keep:
            curves[job.key] = found.array(job.key, kind)
        elif CURVES[kind] in job.keep:
            points = np.asarray(found.array(job.key, CURVES[kind]))
            curves[job.key] = _scored_curve(job, points, problems[job.key])
    return {key: np.array(values, float) for key, values in curves.items()}


def _scored_curve(job: Job, points: Floats, problem: Problem) -> NDArray[np.float32]:
    """A curve from a run's stacked points. An early one may lie past the ideal, which comes from
    the final populations; it counts as lying on it."""
    passed = []
    for n_eval, F in unstacked(points):
        past = (F - problem.ideal) * problem.signs < 0
        passed.append((n_eval, np.where(past, problem.ideal, F)))
    return curve(job.key, passed, problem, job.hv_samples)


def _on_their_scales(found: Lookup, rows: pd.DataFrame, rerun: bool = False) -> list[_Scaled]:
    """Each of these runs, with its problem on the scale of all of them on that instance."""
    jobs = found.jobs(rows)
    final = populations(found, rows, rerun)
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
        together = [np.asarray(final[place]) for place in places]
        scale = scale_and_doubt(job.problem.problem(job.key.n_obj), together)
        scales |= dict.fromkeys(places, scale)
    return [_Scaled(job, final[place], *scales[place]) for place, job in enumerate(jobs)]


def _apart(rows: pd.DataFrame) -> list[int]:
    """The runs on the instances where only unchecked runs score, and an algorithm hardly does."""
    places = []
    for _, own in rows[rows["digest"] != NO_POINT].groupby(["problem", "n_obj"]):
        scoring = own[own["hv"] > HARDLY * own["hv"].max()]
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
