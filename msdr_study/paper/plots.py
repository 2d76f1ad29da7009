"""Figures that set our results beside the published values."""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.figure import Figure

from msdr_study.analysis.statistics import CELL, Labels, wide
from msdr_study.analysis.style import WIDTH, colour, described, literal, styled

# The map of cells has seven steps. A cell that agrees is at step 0. Any other is one to three steps
# below or above, by how many of these sizes its gap reaches.
_GAP_SIZES = [0, 0.005, 0.02]
_STEPS = {
    -3: ("lower\nby more", "#A50026"),
    -2: ("by up\nto 0.02", "#F67E4B"),
    -1: ("by up\nto 0.005", "#FEDA8B"),
    0: ("agrees", "#F4F4F4"),
    1: ("by up\nto 0.005", "#C2E4EF"),
    2: ("by up\nto 0.02", "#6EA6CD"),
    3: ("higher\nby more", "#364B9A"),
}


@styled
def agreement(cells: pd.DataFrame, labels: Labels) -> Figure:
    """Draw every cell of Table 2, coloured by how far our mean lies from the published one.

    `cells` are those of `published.agreement`, with a column `used` that says which get a dot.
    """
    steps = np.sign(cells["gap"]) * np.digitize(cells["gap"].abs(), _GAP_SIZES)
    cells = cells.assign(step=steps.where(~cells["agrees"], 0))
    figure, axes = plt.subplots(2, figsize=(WIDTH, 4.3))
    is_wfg = cells["problem"].str.startswith("wfg")
    _map_of_a_suite(axes[0], cells[~is_wfg], labels)
    _map_of_a_suite(axes[1], cells[is_wfg], labels)
    axes[1].set_xlabel("objectives")

    bar = figure.colorbar(axes[0].collections[0], ax=axes, location="bottom", aspect=45, pad=0.01)
    bar.set_ticks(list(_STEPS), labels=[name for name, _ in _STEPS.values()], fontsize=7.5)
    bar.ax.tick_params(which="both", length=0)
    title = f"Our mean HV ({cells['n'].min()} runs) against the published one"
    figure.suptitle(f"{title}; dotted cells guided our work")

    counts = cells.groupby("algorithm", sort=False)["agrees"].sum().rename(index=labels)
    agreeing = ", ".join(f"{name} {count}" for name, count in counts.items())
    return described(figure, f"A map of Table 2's cells. Means that agree: {agreeing}.")


def _map_of_a_suite(ax: Axes, cells: pd.DataFrame, labels: Labels) -> None:
    """Draw a row of squares for each algorithm, and a column for each instance."""
    grid = wide(cells, "step").T
    colours = ListedColormap([ink for _, ink in _STEPS.values()])
    norm = BoundaryNorm(np.arange(min(_STEPS) - 0.5, max(_STEPS) + 1), len(_STEPS))
    ax.pcolormesh(grid, cmap=colours, norm=norm, edgecolors="white", linewidths=0.3)
    column, row = np.nonzero(wide(cells, "used").to_numpy())
    ax.plot(column + 0.5, row + 0.5, ".", color="black", markersize=2)

    problems = cells["problem"].unique()
    columns_of_a_problem = len(grid.columns) / len(problems)
    for place, problem in enumerate(problems):
        left = place * columns_of_a_problem
        ax.text(left + columns_of_a_problem / 2, -0.2, problem.upper(), ha="center", fontsize=8)
        ax.axvline(left, color="white", linewidth=2.5)
    objectives = [str(n_obj) for _, n_obj in grid.columns]
    algorithms = [literal(labels[name]) for name in grid.index]
    ax.set_xticks(np.arange(len(objectives)) + 0.5, objectives, fontsize=6)
    ax.set_yticks(np.arange(len(algorithms)) + 0.5, algorithms, fontsize=7.5)
    ax.tick_params(length=0)
    ax.invert_yaxis()
    ax.spines[:].set_visible(False)


@styled
def runs_beside(runs: pd.DataFrame, cells: pd.DataFrame) -> Figure:
    """Draw one problem's runs, each as its gap to the published mean.

    `runs` are rows of data/results/table2.csv, and `cells` are those of `published.agreement`.
    """
    labels = dict(zip(runs["algorithm"], runs["label"], strict=True))
    by_size = cells.merge(runs[[*CELL, "hv"]]).groupby("n_obj")
    size = (1.5 * WIDTH, 3.5)
    figure, axes = plt.subplots(1, len(by_size), figsize=size, sharey=True, squeeze=False)
    for ax, (n_obj, instance) in zip(axes[0], by_size, strict=True):
        _gaps_on_an_instance(ax, instance)
        ax.set(title=f"$M$ = {n_obj}", ylim=(len(labels) - 0.5, -0.5))
    axes[0, 0].set_yticks(range(len(labels)), map(literal, labels.values()))
    figure.supxlabel("HV minus the published mean (linear within ±0.001, logarithmic beyond)")
    figure.suptitle(
        "The vertical line is the published mean, and each dot is one of our runs.\n"
        "Our mean agrees (|) if it lies in the grey band, and otherwise does not (×)."
    )
    problem = runs["problem"].iloc[0].upper()
    alt = f"Each run's gap to the published mean on {problem}, by algorithm and M."
    return described(figure, alt)


def _gaps_on_an_instance(ax: Axes, runs: pd.DataFrame) -> None:
    """Draw a row for each algorithm. Each run also has the columns of its cell."""
    ax.axvline(0, color="0.35", linewidth=0.7)
    for row, (name, its_runs) in enumerate(runs.groupby("algorithm", sort=False)):
        cell = its_runs.iloc[0]
        gaps = its_runs["hv"] - cell["mean_published"]
        ax.barh(row, 2 * cell["allowed"], left=-cell["allowed"], color="0.85")
        ax.plot(gaps, np.full(len(gaps), row), ".", color=colour(name), markersize=4)
        marker = "|" if cell["agrees"] else "x"
        ax.plot(cell["gap"], row, marker, color="black", markersize=9, markeredgewidth=1.5)
    ax.set_xscale("symlog", linthresh=0.001)
    ax.set_xticks([-0.1, -0.001, 0.001, 0.1], ["−0.1", "−0.001", "0.001", "0.1"], size=7)
    ax.set_xlim(-1, 1)
