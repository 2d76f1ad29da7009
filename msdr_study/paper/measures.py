"""The quantities behind Figs 1–5."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
import scipy

from msdr.algorithms import NSGA3Star
from msdr.checks import positive_numbers
from msdr.operators.directions import lattice
from msdr.operators.dominance import convergence
from msdr_study.analysis.statistics import holm
from msdr_study.paper.published import RULES
from msdr_study.store.formats import keys_in
from msdr_study.study import Study

# For each problem and number of objectives, the pool's probabilities by seed, generation and k.
Traces = dict[tuple[str, int], np.ndarray]

_CONVEX = [(0.1, 0.9), (0.3, 0.5), (0.4, 0.6), (0.7, 0.2), (0.9, 0.1)]
_CONCAVE = [(0.1, 0.9), (0.3, 0.9), (0.5, 0.7), (0.7, 0.4), (0.9, 0.1)]
POINTS = {  # The captions of the paper's Figs 1 and 2 give these.
    "centre and corner": {"A": (0.5, 0.5), "B": (0.1, 0.9), "C": (0.6, 0.6)},
    "convex": dict(zip(["A1", "B1", "C1", "D1", "E1"], _CONVEX, strict=True)),
    "concave": dict(zip(["A2", "B2", "C2", "D2", "E2"], _CONCAVE, strict=True)),
}
# The paper says that the points of Fig. 2 lie on these fronts. Each is f2 as a function of f1.
TRUE_FRONTS: dict[str, tuple[str, Callable[[Any], Any]]] = {
    "convex": ("ZDT1", lambda f1: 1 - np.sqrt(f1)),
    "concave": ("ZDT2", lambda f1: 1 - f1**2),
}
_KS = np.arange(201) / 100  # Figs 1 and 2 show k from 0 to 2.


def con(front: str, points: dict[str, Any] | None = None) -> pd.DataFrame:
    """Give Con with a row for each k and a column for each point, by default of `POINTS[front]`."""
    points = points or POINTS[front]
    F = np.array(list(points.values()), float)
    return pd.DataFrame(convergence(F, _KS).T, pd.Index(_KS, name="k"), list(points))


def preferred(front: str, points: dict[str, Any] | None = None) -> pd.DataFrame:
    """Give the ranges of k > 0 over which each point has the least Con."""
    values = con(front, points).query("k > 0").round(12)  # Equal values must tie.
    is_least = values.eq(values.min(axis=1), axis=0)
    names = [", ".join(values.columns[row]) for row in is_least.to_numpy()]
    least = pd.DataFrame({"k": values.index, "point": names})
    starts_a_range = least["point"] != least["point"].shift()
    ranges = least.groupby(starts_a_range.cumsum().to_numpy())
    columns = {"least Con": ("point", "first"), "from k": ("k", "min"), "to": ("k", "max")}
    return ranges.agg(**columns)


def coverage(study: Study, experiment: str = "fronts", problem: str | None = None) -> pd.DataFrame:
    """Give an experiment's runs, or those on one problem, with three measures of each population.

    The objectives are first scaled by the true front. `coverage` is the share of the N reference
    directions that are nearest to some member. `angle` is the members' mean angle from the centre,
    in degrees. `distance` is how far they lie outside the true front on average, which is right
    only if that front is DTLZ1's plane or a sphere.
    """
    extent = cache(study.extent)
    runs = study.runs(experiment)
    if problem is not None:
        runs = runs[runs["problem"] == problem]
    populations = study.arrays(experiment, "population")
    rows = []
    for key in keys_in(runs):
        F = populations[key]
        ideal, nadir = extent(key.problem, key.n_obj, experiment)
        scaled = (F - ideal) / (nadir - ideal)
        covered = _share_covered(scaled, lattice(key.n_obj, key.pop_size))
        distance = _distance_to_the_front(scaled, flat=key.problem == "dtlz1")
        rows.append((covered, _angle_from_the_centre(scaled), distance))
    measured = pd.DataFrame(rows, runs.index, ["coverage", "angle", "distance"])
    return runs.join(measured)


def _share_covered(F: np.ndarray, directions: np.ndarray) -> float:
    projections = F @ directions.T / np.linalg.norm(directions, axis=1)
    nearest = projections.argmax(axis=1)
    return len(set(nearest)) / len(directions)


def _angle_from_the_centre(F: np.ndarray) -> float:
    cosines = F.sum(axis=1) / np.linalg.norm(F, axis=1) / np.sqrt(F.shape[1])
    return float(np.degrees(np.arccos(cosines.clip(max=1))).mean())


def _distance_to_the_front(F: np.ndarray, flat: bool) -> float:
    """On a flat front the objectives add up to 1, and on a sphere their length is 1."""
    sizes = F.sum(axis=1) if flat else np.linalg.norm(F, axis=1)
    return float(sizes.mean() - 1)


def traces(study: Study, experiment: str = "probabilities") -> Traces:
    """Give the pool's probabilities on each instance, in the order of the panels of Fig. 5."""
    found: dict[tuple[str, int], list[np.ndarray]] = {}
    for key, trace in study.arrays(experiment, "probabilities").items():
        found.setdefault((key.problem, key.n_obj), []).append(trace)
    by_objectives = sorted(found, key=lambda instance: (instance[1], instance[0]))
    return {instance: np.array(found[instance]) for instance in by_objectives}


def pool(study: Study) -> list[float]:
    """Give the values of k that the study's NSGA-III* has."""
    values = study.params["algorithms"]["nsga3-star"].get("pool", NSGA3Star.pool)
    return list(positive_numbers("pool", values))


def fifths(trace: np.ndarray) -> np.ndarray:
    """Average one instance's probabilities over each fifth of a run, by fifth, seed and k."""
    return np.array([part.mean(axis=1) for part in np.array_split(trace, 5, axis=1)])


def stages(by_instance: Traces, ks: list[float]) -> pd.DataFrame:
    """Give each instance's leading k in each fifth of a run, and its largest change of a share.

    A change is from the first fifth to the last. It counts only if it is significant, by a
    signed-rank test over the seeds with Holm's correction over the values of k.
    """
    rows = []
    for (problem, n_obj), trace in by_instance.items():
        shares = fifths(trace)
        leaders = shares.mean(axis=1).argmax(axis=1)
        row = {"problem": problem.upper(), "M": n_obj}
        row["leading k"] = ", ".join(f"{ks[place]:g}" for place in leaders)

        changes = shares[-1] - shares[0]
        significant = holm(scipy.stats.wilcoxon(changes).pvalue) < RULES["alpha"]
        if significant.any():
            mean_changes = np.where(significant, changes.mean(axis=0), 0)
            largest = np.abs(mean_changes).argmax()
            row["largest change"] = mean_changes[largest]
            row["of k"] = f"{ks[largest]:g}"
        rows.append(row)
    return pd.DataFrame(rows, columns=["problem", "M", "leading k", "largest change", "of k"])
