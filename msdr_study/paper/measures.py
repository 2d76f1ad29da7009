"""The quantities behind Figs 1–5."""

from collections.abc import Callable
from functools import cache
from itertools import combinations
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
from msdr_study.study import Study

_CONVEX = [(0.1, 0.9), (0.3, 0.5), (0.4, 0.6), (0.7, 0.2), (0.9, 0.1)]
_CONCAVE = [(0.1, 0.9), (0.3, 0.9), (0.5, 0.7), (0.7, 0.4), (0.9, 0.1)]
POINTS = {  # as in the paper's Figs 1 and 2
    "centre and corner": {"A": (0.5, 0.5), "B": (0.1, 0.9), "C": (0.6, 0.6)},
    "convex": dict(zip(["A1", "B1", "C1", "D1", "E1"], _CONVEX, strict=True)),
    "concave": dict(zip(["A2", "B2", "C2", "D2", "E2"], _CONCAVE, strict=True)),
}
TRUE_FRONTS: dict[str, tuple[str, Callable[[Any], Any]]] = {  # that Fig. 2's are said to lie on
    "convex": ("ZDT1", lambda f1: 1 - np.sqrt(f1)),
    "concave": ("ZDT2", lambda f1: 1 - f1**2),
}


def con(front: str, points: dict[str, Any] | None = None) -> pd.DataFrame:
    """Con of the points, by default `POINTS[front]`, (columns) for k from 0 to 2 (rows)."""
    points, ks = points or POINTS[front], np.arange(201) / 100
    values = convergence(np.array(list(points.values()), float), ks).T
    return pd.DataFrame(values, pd.Index(ks, name="k"), list(points))


def preferred(front: str, points: dict[str, Any] | None = None) -> pd.DataFrame:
    """The ranges of k > 0 over which each point has the least Con."""
    values = con(front, points).iloc[1:].round(12)
    is_least = values.eq(values.min(axis=1), axis=0)
    least = pd.Series([", ".join(values.columns[row]) for row in is_least.to_numpy()], values.index)
    span = least.ne(least.shift()).cumsum().to_numpy()  # it counts the changes
    spans = least.rename("point").reset_index().groupby(span)
    columns = {"least Con": ("point", "first"), "from k": ("k", "min"), "to": ("k", "max")}
    return spans.agg(**columns)


def coverage(study: Study, experiment: str = "fronts") -> pd.DataFrame:
    """An experiment's runs, with three measures of the final population, scaled by the true front.

    `coverage` is the share of the N directions that are nearest to some member. `angle` is the
    members' mean angle from the centre, in degrees. `distance` is how far they lie outside the true
    front on average, if that is DTLZ1's plane or a sphere.
    """
    rows, extent = [], cache(study.extent)
    for key, F in study.arrays(experiment, "population").items():
        ideal, nadir = extent(key.problem, key.n_obj, experiment)
        F, directions = (F - ideal) / (nadir - ideal), lattice(key.n_obj, key.pop_size)
        nearest = (F @ directions.T / np.linalg.norm(directions, axis=1)).argmax(axis=1)
        total, length = F.sum(axis=1), np.linalg.norm(F, axis=1)
        angle = np.degrees(np.arccos((total / length / np.sqrt(key.n_obj)).clip(max=1)))
        reach = total if key.problem == "dtlz1" else length
        rows.append((len(set(nearest)) / len(directions), angle.mean(), reach.mean() - 1))
    found = pd.DataFrame(rows, columns=["coverage", "angle", "distance"])
    return study.runs(experiment).join(found)


def traces(study: Study, experiment: str = "probabilities") -> dict[tuple[str, int], np.ndarray]:
    """For each instance of Fig. 5, the probabilities by seed, generation and k."""
    found: dict[tuple[str, int], list[np.ndarray]] = {}
    for key, trace in study.arrays(experiment, "probabilities").items():
        found.setdefault((key.problem, key.n_obj), []).append(trace)
    order = sorted(found, key=lambda instance: instance[::-1])
    return {instance: np.array(found[instance]) for instance in order}


def pool(study: Study) -> list[float]:
    """The values of k of Table 2's NSGA-III*."""
    values = study.params["algorithms"]["nsga3-star"].get("pool", NSGA3Star.pool)
    return list(positive_numbers("pool", values))


def fifths(trace: np.ndarray) -> np.ndarray:
    """The mean probabilities by fifth of a run, seed and k."""
    return np.array([part.mean(axis=1) for part in np.array_split(trace, 5, axis=1)])


def stages(study: Study, any_two: bool = False) -> pd.DataFrame:
    """The leading k in each fifth of a run, and the largest significant change in a probability
    from the first fifth to the last, or between any two (signed-rank tests over seeds, with Holm's
    correction over all the changes on an instance)."""
    rows, ks = [], pool(study)
    pairs = list(combinations(range(5), 2)) if any_two else [(0, 4)]
    for (problem, n_obj), trace in traces(study).items():
        parts = fifths(trace)
        change = np.hstack([parts[later] - parts[earlier] for earlier, later in pairs])
        real = holm(scipy.stats.wilcoxon(change).pvalue) < RULES["alpha"]
        shift = np.where(real, change.mean(axis=0), 0)
        leaders = ", ".join(f"{ks[i]:g}" for i in parts.mean(axis=1).argmax(axis=1))
        most = np.abs(shift).argmax()
        largest = (shift[most], f"{ks[most % len(ks)]:g}") if real.any() else (np.nan, None)
        rows.append((problem.upper(), n_obj, leaders, *largest))
    return pd.DataFrame(rows, columns=["problem", "M", "leading k", "largest change", "of k"])
