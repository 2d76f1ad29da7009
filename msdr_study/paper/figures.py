"""The paper's Figs 1–5, with its numbering and panels."""

from itertools import cycle
from string import ascii_lowercase
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from msdr.plot import plot_front
from msdr_study.analysis.statistics import runs_note
from msdr_study.analysis.style import SERIES, WIDTH, colour, described, literal, styled
from msdr_study.paper import measures
from msdr_study.study import Study


@styled
def convergence(*fronts: str, points: dict[str, Any] | None = None) -> Figure:
    """Figs 1 and 2: Con against k, one panel for each of `measures.POINTS` named, or for `points`.
    Points that are said to lie on a true front are drawn beside it, below."""
    with_fronts = all(front in measures.TRUE_FRONTS for front in fronts)
    rows = 2 if with_fronts else 1
    size = (WIDTH if len(fronts) > 1 else 0.55 * WIDTH, 2.6 * rows)
    figure, axes = plt.subplots(rows, len(fronts), figsize=size, sharey="row", squeeze=False)
    alt = "Curves of the convergence degree Con against k, one for each point."
    for column, front in enumerate(fronts):
        own = points or measures.POINTS[front]
        inks = dict(zip(own, cycle(SERIES[-2::-1]), strict=False))
        _con_curves(axes[0, column], front, own, inks)
        if len(fronts) > 1:
            axes[0, column].set_title(f"({ascii_lowercase[column]}) {front}")
        if with_fronts:
            letter = ascii_lowercase[len(fronts) + column]
            _beside_true_front(axes[1, column], front, own, inks, letter)
        spans = measures.preferred(front, own).to_numpy()
        least = "; ".join(f"{name} from k = {low:g} to {high:g}" for name, low, high in spans)
        alt += f" Least on the {front} set: {least}."
    for ax, label in zip(axes[:, 0], ["convergence degree, Con", "$f_2$"], strict=False):
        ax.set_ylabel(label)
    return described(figure, alt)


def _con_curves(ax: Axes, front: str, points: dict[str, Any], inks: dict[str, str]) -> None:
    curves = measures.con(front, points)
    for name, dashes in zip(points, cycle(["-", "--", "-.", ":", (0, (4, 4))]), strict=False):
        label = literal(f"{name} {tuple(points[name])}")
        ax.plot(curves[name], color=inks[name], linestyle=dashes, label=label)
    ax.axvline(1, color="0.8", linewidth=0.8, zorder=0)
    ax.set(xlabel="$k$", xlim=(0, 2), ylim=(0, 1.05 * curves.max(axis=None)))
    ax.legend(fontsize=7.5)


def _beside_true_front(
    ax: Axes, front: str, points: dict[str, Any], inks: dict[str, str], letter: str
) -> None:
    problem, f2 = measures.TRUE_FRONTS[front]
    f1 = np.linspace(0, 1, 201)
    ax.plot(f1, f2(f1), color="0.4")
    ax.set(title=f"({letter}) the points, and {problem}'s true front", xlabel="$f_1$")
    for name, point in points.items():
        ax.plot(*point, "o", color=inks[name], markersize=5)
        away = 8 if point[1] >= f2(point[0]) else -8
        look: dict[str, Any] = {"textcoords": "offset points", "ha": "center", "va": "center"}
        ax.annotate(literal(name), point, (away, away), **look)


@styled
def fronts(study: Study, problem: str, seed: int | None = None) -> Figure:
    """Figs 3 and 4: each algorithm's final population, with that seed or else of median HV."""
    runs = measures.coverage(study).query("problem == @problem")
    runs = runs if seed is None else runs[runs["seed"] == seed]
    kept = study.arrays("fronts", "population")
    populations = {(k.algorithm, k.seed): F for k, F in kept.items() if k.problem == problem}
    figure = plt.figure(figsize=(WIDTH, 4.9))
    figure.set_layout_engine("constrained", rect=(0.025, 0, 0.975, 1))  # room for the first f3
    groups = runs.groupby("algorithm", sort=False)
    covered = []
    for place, (name, group) in enumerate(groups):
        run = group.sort_values(["hv", "seed"]).iloc[(len(group) - 1) // 2]
        ax = figure.add_subplot(2, -(-len(groups) // 2), place + 1, projection="3d")
        plot_front(populations[name, run["seed"]], ax, colour(name))
        title = f"({ascii_lowercase[place]}) {literal(study.labels[name])}"
        scores = f"HV {run['hv']:.3f}, coverage {run['coverage']:.0%}"
        ax.set_title(f"{title}\n{scores}", size=8.5, y=0.95)
        covered.append(f"{study.labels[name]} {run['coverage']:.0%}")
        ax.tick_params(labelsize=6.5, pad=-3)
        ax.locator_params(nbins=3)
        for axis in (ax.xaxis, ax.yaxis, ax.zaxis):
            axis.labelpad = -5
    which = f"seed {seed}" if seed else f"the run of median HV, from {runs_note(runs)}"
    figure.suptitle(f"{problem.upper()}: {which}")
    alt = f"Final populations on three-objective {problem.upper()}, as points in three dimensions."
    return described(figure, f"{alt} Directions covered: {', '.join(covered)}.")


@styled
def probabilities(study: Study) -> Figure:
    """Fig. 5: each k's probability, as the median and quartiles over seeds. A row is one of the
    paper's panels, with its k side by side so that their bands do not overlap."""
    traces, pool = measures.traces(study), measures.pool(study)
    figure = plt.figure(figsize=(WIDTH, 0.5 + 1.3 * len(traces)))
    rows = figure.subplots(len(traces), len(pool), sharey=True, sharex="row", squeeze=False)
    for place, ((problem, n_obj), trace) in enumerate(traces.items()):
        low, median, high = np.percentile(trace, [25, 50, 75], axis=0)
        t = np.arange(1, len(median) + 1)
        for i, ax in enumerate(rows[place]):
            ink = SERIES[i % len(SERIES)]
            ax.fill_between(t, low[:, i], high[:, i], color=ink, alpha=0.3, linewidth=0)
            ax.plot(t, median[:, i], color=ink, linewidth=0.8)
            ax.axhline(1 / len(pool), color="0.3", linewidth=0.6, linestyle=":")
            ax.set(xticks=[0, len(t) // 2, len(t)], xlim=(0, len(t)))
            if place == 0:
                ax.set_title(f"$k$ = {pool[i]:g}")
            ax.tick_params(labelsize=7.5)
        letter = f"({ascii_lowercase[place]}) " if len(traces) <= 26 else ""
        rows[place, 0].set_ylabel(f"{letter}{problem.upper()}\n$M$ = {n_obj}")
    rows[0, 0].set_ylim(bottom=0)
    figure.supxlabel("generation")
    figure.supylabel("probability")
    figure.suptitle(f"Median and quartiles over {len(trace)} runs; dotted: an equal share")
    instances = "; ".join(f"{problem.upper()} with {n_obj} objectives" for problem, n_obj in traces)
    alt = "Each k's probability over the generations, in a column of its own. The rows are"
    return described(figure, f"{alt} {instances}.")
