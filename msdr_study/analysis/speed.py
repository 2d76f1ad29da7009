"""How much sooner one algorithm reaches a given score than another, counted in evaluations.

One algorithm sets the target, which is its median score at half of its budget. A run's cost is the
number of evaluations at which it first reaches the target. The factor of one algorithm over another
is the other's median cost divided by its own, so a factor of 2 saves half of the evaluations.
"""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from msdr._kernels.compiled import Floats
from msdr_study.analysis import captions
from msdr_study.analysis.formats import Table
from msdr_study.analysis.statistics import family
from msdr_study.analysis.terms import CELL, INSTANCE, METRICS, Labels, Rules, metric_of, title

TARGET_AT = 0.5  # the share of the budget; it leaves a slower algorithm time to get there
NEVER = 2  # a run that never reaches the target is charged this many budgets


class Curves(NamedTuple):
    """An algorithm's runs on one instance.

    Attributes:
        spent: the evaluations made at each checkpoint.
        scores: a row for each run and a column for each checkpoint. More is better.
    """

    spent: Floats
    scores: Floats

    @property
    def median(self) -> Floats:
        """The median score at each checkpoint."""
        return np.asarray(np.median(self.scores, axis=0))


def cost(spent: Floats, scores: Floats, target: float, budget: float) -> float:
    """The evaluations at which a run first reaches the target, interpolated between checkpoints.

    >>> cost(np.array([100, 200, 300]), np.array([0, 0.2, 0.6]), target=0.4, budget=300)
    250.0
    """
    reached = np.flatnonzero(scores >= target)
    if len(reached) == 0:
        return NEVER * budget
    step = reached[0]
    if step == 0 or not np.isfinite(scores[step - 1]):
        return float(spent[step])
    around = [step - 1, step]
    return float(np.interp(target, scores[around], spent[around]))


def factor(own: Curves, other: Curves, pacer: Curves, target_at: float = TARGET_AT) -> float:
    """How many times as fast `own` is as `other`, to the target that `pacer` sets.

    It is NaN where the target is no better than the pacer's first population.
    """
    target = float(np.interp(target_at * pacer.spent[-1], pacer.spent, pacer.median))
    if not target > pacer.median[0]:
        return np.nan
    budget = max(own.spent[-1], other.spent[-1])

    def median_cost(curves: Curves) -> float:
        costs = [cost(curves.spent, scores, target, budget) for scores in curves.scores]
        return float(np.median(costs))

    return median_cost(other) / median_cost(own)


def curves(steps: pd.DataFrame, algorithm: str, metric: str = "hv") -> dict[Any, Curves]:
    """An algorithm's curves on each instance, from the rows of `curves_of`. A checkpoint that
    has no score, for want of a feasible point, counts as worse than any other."""
    rows = steps[steps["algorithm"] == algorithm]
    _, better = METRICS[metric]
    scores = (better * rows[metric]).fillna(-np.inf).to_numpy(float)
    spent = rows["evaluations"].to_numpy(float)
    seeds = rows["seed"].to_numpy()
    places = rows.groupby(INSTANCE).indices
    found = {}
    for instance in rows[INSTANCE].drop_duplicates().itertuples(index=False, name=None):
        own = places[instance]
        by_run = own.reshape(len(np.unique(seeds[own])), -1)
        found[instance] = Curves(spent[by_run[0]], scores[by_run])
    return found


def factors(
    steps: pd.DataFrame,
    first: str,
    other: str,
    *,
    pacer: str | None = None,
    metric: str = "hv",
    target_at: float = TARGET_AT,
) -> pd.Series:
    """The `factor` of `first` over `other` on each instance. By default `other` sets the target.

    Args:
        steps: a row for each run and checkpoint, as `curves_of` gives them.
    """
    own = curves(steps, first, metric)
    others = curves(steps, other, metric)
    pacers = curves(steps, pacer, metric) if pacer else others
    found = {one: factor(own[one], others[one], pacers[one], target_at) for one in own}
    return pd.Series(found, dtype=float).rename_axis(INSTANCE)


def mean_factor(by_instance: pd.Series) -> pd.Series:
    """The geometric mean of `factors`, as `gain`, and its 95% interval from `low` to `high`.

    The problem is the unit, so each one gives the mean of its instances.
    """
    logs = by_instance.dropna().map(np.log)
    mean = family({"": logs}).loc["", ["gain", "low", "high"]]
    return pd.Series(np.exp(mean.to_numpy(float)), ["gain", "low", "high"])


def sooner(runs: pd.DataFrame, steps: pd.DataFrame, labels: Labels, rules: Rules) -> Table | None:
    """A table of the first algorithm's factor over each other, on each instance and over all.

    There is none unless the first algorithm and another have curves.
    """
    metric = metric_of(rules)
    runs, labels, note = captions.captioned(runs, labels, captions.without_test(rules))
    first, *others = runs["algorithm"].unique()
    steps = runs.loc[runs["n_eval"] > 0, [*CELL, "seed"]].merge(steps)
    by_rival = {}
    for other in others:
        both = _where_both_have_curves(steps, first, other)
        if len(both):
            by_rival[other] = factors(both, first, other, metric=metric.column)
    if not by_rival:
        return None

    each = pd.DataFrame(by_rival)
    means = pd.DataFrame({other: mean_factor(own) for other, own in by_rival.items()}).T
    cells = each.map(_printed).reset_index(drop=True)
    cells.loc[len(cells)] = [_with_interval(mean) for _, mean in means.iterrows()]
    names = [f"{title(problem, rules)}, M = {n_obj}" for problem, n_obj in each.index]
    cells.insert(0, "", [*names, "geometric mean"])
    caption = (
        f"How many times as fast {labels[first]} is as each other algorithm, in evaluations, to "
        f"reach the median {metric.name} that the other has at half of its budget. A run that "
        f"never does is charged {NEVER} budgets. A dash means that the other had not improved by "
        "then, or has no curve. The 95% interval is over the problems, so it needs two of them."
    )
    headings = {other: labels[other] for other in by_rival}
    return Table(cells, caption + note, data=_numbers(each, means), keys=1, headings=headings)


def _where_both_have_curves(steps: pd.DataFrame, first: str, other: str) -> pd.DataFrame:
    pair = steps[steps["algorithm"].isin([first, other])]
    return pair[pair.groupby(INSTANCE)["algorithm"].transform("nunique") == 2]


def _printed(value: float) -> str:
    return "–" if np.isnan(value) else f"{value:.2f}"


def _with_interval(mean: pd.Series) -> str:
    if np.isnan(mean["low"]):
        return _printed(mean["gain"])
    return f"{mean['gain']:.2f} ({mean['low']:.2f} to {mean['high']:.2f})"


def _numbers(each: pd.DataFrame, means: pd.DataFrame) -> pd.DataFrame:
    """A row for each instance and rival, and then one for each rival, which names no problem."""
    rows = each.rename_axis(columns="algorithm").stack(future_stack=True).reset_index(name="factor")
    overall = means.rename(columns={"gain": "factor"}).reset_index(names="algorithm")
    return pd.concat([rows, overall]).astype({"n_obj": "Int64"})
