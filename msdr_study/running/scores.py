"""A run's scores: those of its final population, and its curves on the way there."""

from typing import Any

import moocore
import numpy as np
from numpy.typing import NDArray

from msdr import indicators
from msdr._kernels.compiled import Floats
from msdr.problems import Problem
from msdr.problems.fronts import in_the_papers_table
from msdr_study.keys import Key, stream

CHECKPOINTS = 20  # of a curve, after the first generation
CURVE_SAMPLING = 10  # a checkpoint's HV has one in so many of the samples
ARCHIVE = 5  # populations; with many objectives, an unbounded archive would hold most of the points
Passed = list[tuple[int, Floats]]  # the evaluations so far, and the objectives of a set of points


def scores(key: Key, F: Floats, problem: Problem, samples: int) -> tuple[float, float]:
    """HV and IGD+, to the digits that the store keeps."""
    hv, igd = _scores(key, F, problem, samples)
    return float(f"{hv:.8g}"), float(f"{igd:.5g}")


def _scores(key: Key, F: Floats, problem: Problem, samples: int) -> tuple[float, float]:
    points = indicators.scaled(F, problem)
    refine = not in_the_papers_table(problem)
    hv = indicators.hypervolume(points, samples, stream(key, "score"), refine)
    return hv, indicators.distance_to(indicators.reference_set(problem), points)


def may_be_rough(hv: Any, n_obj: Any, samples: Any) -> Any:
    """Whether a plain estimate of HV may rest on few samples. It takes numbers or arrays.

    Below four objectives the HV is exact. Below eight, 0 means that no point is in the box.
    """
    few = hv * samples < indicators.fewest_hits(samples)
    return (n_obj >= 4) & few & ((hv > 0) | (n_obj >= 8))


def refined(key: Key, F: Floats, problem: Problem, samples: int) -> Floats:
    """A sound estimate of HV, as the array that stands beside a rough one in the store."""
    points = indicators.scaled(F, problem)
    hv = indicators.hypervolume(points, samples, stream(key, "score"), refine=True)
    return np.array([[float(f"{hv:.8g}")]])


def checkpoints(key: Key) -> list[int]:
    """The generations after which a curve has a point."""
    steps = range(CHECKPOINTS + 1)
    return sorted({max(round(key.n_gen * step / CHECKPOINTS), 1) for step in steps})


def archives(key: Key, F: Floats, problem: Problem) -> Passed:
    """The archive at each checkpoint: the latest of the non-dominated points evaluated so far.

    Args:
        F: the objectives of all the evaluated points, in order. One that does not count is NaN.
    """
    passed = []
    archive = F[:0]
    start = 0
    for generation in checkpoints(key):
        end = generation * key.pop_size
        points = np.vstack([archive, F[start:end]])
        points = points[np.isfinite(points).all(axis=1)]
        if len(points):
            points = points[moocore.is_nondominated(points * problem.signs)]
        archive = points[-ARCHIVE * key.pop_size :]
        passed.append((end, archive))
        start = end
    return passed


def curve(key: Key, passed: Passed, problem: Problem, samples: int) -> NDArray[np.float32]:
    """A row for each set that a run passed, with the evaluations so far, its HV and its IGD+."""
    fewer = max(samples // CURVE_SAMPLING, 1)
    rows = [(n_eval, *_scores(key, F, problem, fewer)) for n_eval, F in passed]
    return np.array(rows, np.float32)


def stacked(passed: Passed) -> Floats:
    """The sets as one array, behind a column of the evaluations. A row of NaN starts each set."""
    marked = [(n_eval, np.insert(F, 0, np.nan, axis=0)) for n_eval, F in passed]
    return np.vstack([np.insert(F, 0, n_eval, axis=1) for n_eval, F in marked])


def unstacked(array: Floats) -> Passed:
    """The sets that `stacked` made this array of."""
    starts = np.flatnonzero(np.isnan(array[:, 1]))
    return [(int(part[0, 0]), part[1:, 1:]) for part in np.split(array, starts[1:])]
