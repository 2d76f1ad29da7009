"""The paper's Figs 1–5, with its numbering and panels."""

from itertools import cycle
from math import ceil
from string import ascii_lowercase
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from msdr.plot import plot_front
from msdr_study.analysis.statistics import runs_note
from msdr_study.analysis.style import SERIES, WIDTH, colour, described, literal, styled
from msdr_study.paper import measures
from msdr_study.study import Study

_POINT_COLOURS = SERIES[-2::-1]
_DASHES = ["-", "--", "-.", ":", (0, (4, 4))]


@styled
def convergence(*fronts: str, points: dict[str, Any] | None = None) -> Figure:
    """Draw Fig. 1 or 2: Con against k, with a panel for each set of `measures.POINTS` named.

    `points` stand in for the paper's. If the paper says that its points lie on true fronts, a
    second row shows them beside those fronts.
    """
    with_fronts = all(front in measures.TRUE_FRONTS for front in fronts)
    rows = 2 if with_fronts else 1
    width = WIDTH if len(fronts) > 1 else 0.55 * WIDTH
    size = (width, 2.6 * rows)
    figure, axes = plt.subplots(rows, len(fronts), figsize=size, sharey="row", squeeze=False)
    axes[0, 0].set_ylabel("convergence degree, Con")
    if with_fronts:
        axes[1, 0].set_ylabel("$f_2$")

    alt = "Curves of the convergence degree Con against k, one for each point."
    for column, front in enumerate(fronts):
        shown = points or measures.POINTS[front]
        colours = dict(zip(shown, cycle(_POINT_COLOURS), strict=False))
        _con_curves(axes[0, column], front, shown, colours)
        if len(fronts) > 1:
            axes[0, column].set_title(f"({ascii_lowercase[column]}) {front}")
        if with_fronts:
            letter = ascii_lowercase[len(fronts) + column]
            _beside_true_front(axes[1, column], front, shown, colours, letter)
        ranges = measures.preferred(front, shown).to_numpy()
        least = "; ".join(f"{name} from k = {low:g} to {high:g}" for name, low, high in ranges)
        alt += f" Least on the {front} set: {least}."
    return described(figure, alt)


def _con_curves(ax: Axes, front: str, points: dict[str, Any], colours: dict[str, str]) -> None:
    curves = measures.con(front, points)
    for name, dashes in zip(points, cycle(_DASHES), strict=False):
        label = literal(f"{name} {tuple(points[name])}")
        ax.plot(curves[name], color=colours[name], linestyle=dashes, label=label)
    ax.axvline(1, color="0.8", linewidth=0.8, zorder=0)
    ax.set(xlabel="$k$", xlim=(0, 2), ylim=(0, 1.05 * curves.max(axis=None)))
    ax.legend(fontsize=7.5)


def _beside_true_front(
    ax: Axes, front: str, points: dict[str, Any], colours: dict[str, str], letter: str
) -> None:
    problem, f2 = measures.TRUE_FRONTS[front]
    f1 = np.linspace(0, 1, 201)
    ax.plot(f1, f2(f1), color="0.4")
    ax.set(title=f"({letter}) the points, and {problem}'s true front", xlabel="$f_1$")
    look: dict[str, Any] = {"textcoords": "offset points", "ha": "center", "va": "center"}
    for name, point in points.items():
        ax.plot(*point, "o", color=colours[name], markersize=5)
        away_from_the_front = (8, 8) if point[1] >= f2(point[0]) else (-8, -8)
        ax.annotate(literal(name), point, away_from_the_front, **look)


@styled
def fronts(study: Study, problem: str, seed: int | None = None) -> Figure:
    """Draw Fig. 3 or 4: each algorithm's final population, from `seed` or its run of median HV."""
    runs = measures.coverage(study, problem=problem)
    if seed is None:
        which = f"the run of median HV, from {runs_note(runs)}"
    else:
        runs = runs[runs["seed"] == seed]
        which = f"seed {seed}"
    kept = study.arrays("fronts", "population")
    populations = {(key.problem, key.algorithm, key.seed): F for key, F in kept.items()}

    figure = plt.figure(figsize=(WIDTH, 4.9))
    figure.set_layout_engine("constrained", rect=(0.025, 0, 0.975, 1))  # The first f3 needs room.
    figure.suptitle(f"{problem.upper()}: {which}")
    by_algorithm = runs.groupby("algorithm", sort=False)
    covered = []
    for place, (name, its_runs) in enumerate(by_algorithm):
        run = _of_median_hv(its_runs)
        ax = figure.add_subplot(2, ceil(len(by_algorithm) / 2), place + 1, projection="3d")
        title = f"({ascii_lowercase[place]}) {literal(study.labels[name])}"
        scores = f"HV {run['hv']:.3f}, coverage {run['coverage']:.0%}"
        _population(ax, populations[problem, name, run["seed"]], colour(name), f"{title}\n{scores}")
        covered.append(f"{study.labels[name]} {run['coverage']:.0%}")
    alt = f"Final populations on three-objective {problem.upper()}, as points in three dimensions."
    return described(figure, f"{alt} Directions covered: {', '.join(covered)}.")


def _of_median_hv(runs: pd.DataFrame) -> pd.Series:
    """Pick the middle run by HV; of two in the middle, the lower."""
    return runs.sort_values(["hv", "seed"]).iloc[(len(runs) - 1) // 2]


def _population(ax: Any, F: np.ndarray, ink: str, title: str) -> None:
    plot_front(F, ax, ink)
    ax.set_title(title, size=8.5, y=0.95)
    ax.tick_params(labelsize=6.5, pad=-3)
    ax.locator_params(nbins=3)
    for axis in (ax.xaxis, ax.yaxis, ax.zaxis):
        axis.labelpad = -5


@styled
def probabilities(study: Study) -> Figure:
    """Draw Fig. 5: each k's probability over the generations, with a row for each instance.

    The left panel has a single run, that of the first seed. The right has the mean over the seeds.
    """
    traces = measures.traces(study)
    pool = measures.pool(study)
    figure = plt.figure(figsize=(WIDTH, 0.9 + 0.95 * len(traces)))
    rows = figure.subplots(len(traces), 2, sharey="col", squeeze=False)
    for place, ((problem, n_obj), trace) in enumerate(traces.items()):
        single, mean = rows[place]
        _shares(single, trace[0], pool, linewidth=0.45)
        _shares(mean, trace.mean(axis=0), pool, linewidth=0.7)
        letter = f"({ascii_lowercase[place]}) " if len(traces) <= len(ascii_lowercase) else ""
        single.set_ylabel(f"{letter}{problem.upper()}\n$M$ = {n_obj}")
    rows[0, 0].set(title="probability in a single run", ylim=(0, None))
    rows[0, 1].set(title=f"mean probability over {len(trace)} runs", ylim=(0, None))
    plt.setp(rows[-1], xlabel="generation")
    lines, names = rows[0, 0].get_legend_handles_labels()
    legend = figure.legend(lines, names, loc="outside lower center", ncols=6, columnspacing=1.2)
    plt.setp(legend.get_lines(), linewidth=1.5)

    instances = "; ".join(f"{problem.upper()} with {n_obj} objectives" for problem, n_obj in traces)
    alt = "Each k's probability over the generations, in one run and as the mean of all runs."
    return described(figure, f"{alt} The rows are {instances}.")


def _shares(ax: Axes, shares: np.ndarray, pool: list[float], linewidth: float) -> None:
    """Draw a line for each k, from probabilities by generation and k."""
    generations = np.arange(1, len(shares) + 1)
    for k, share, ink in zip(pool, shares.T, cycle(SERIES), strict=False):
        ax.plot(generations, share, color=ink, linewidth=linewidth, label=f"$k$ = {k:g}")
    ax.axhline(1 / len(pool), color="black", linewidth=0.7, linestyle=":", label="equal shares")
    ax.set_xlim(0, len(shares))
    ax.tick_params(labelsize=7.5)
