"""Figures that set our results beside the published values."""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.figure import Figure

from msdr_study.analysis.statistics import CELL, Labels, wide
from msdr_study.analysis.style import WIDTH, colour, described, literal, styled

_STEPS = ["#A50026", "#F67E4B", "#FEDA8B", "#F4F4F4", "#C2E4EF", "#6EA6CD", "#364B9A"]
_STEP_NAMES = ["lower\nby more", "by up\nto 0.02", "by up\nto 0.005", "agrees"]


@styled
def agreement(cells: pd.DataFrame, labels: Labels) -> Figure:
    """Every cell of Table 2, by how far our mean lies from the published one."""
    step = np.sign(cells["gap"]) * np.digitize(cells["gap"].abs(), [0, 0.005, 0.02])
    cells = cells.assign(step=step.where(~cells["agrees"], 0))
    figure, axes = plt.subplots(2, figsize=(WIDTH, 5.2))
    norm, suite = BoundaryNorm(np.arange(8) - 3.5, 7), cells["problem"].str.startswith("wfg")
    for ax, (_, part) in zip(axes, cells.groupby(suite), strict=True):
        grid = wide(part, "step").T.rename(index=lambda name: literal(labels[name]))
        sizes = grid.columns.get_level_values("n_obj")
        look = {"cmap": ListedColormap(_STEPS), "norm": norm, "cbar": False, "linewidths": 0.3}
        sns.heatmap(grid, ax=ax, xticklabels=list(sizes), yticklabels=True, **look)
        ax.set(xlabel="objectives", ylabel="")
        x, y = np.nonzero(wide(part, "used").to_numpy())
        ax.plot(x + 0.5, y + 0.5, ".", color="black", markersize=2)
        problems = part["problem"].unique()
        width = grid.shape[1] / len(problems)
        for place, problem in enumerate(problems):
            ax.text((place + 0.5) * width, -0.2, problem.upper(), ha="center", fontsize=8)
            ax.axvline(place * width, color="white", linewidth=2.5)
        ax.tick_params(labelsize=7.5, length=0, rotation=0)
        ax.tick_params("x", labelsize=6)
    bar = figure.colorbar(axes[0].collections[0], ax=axes, location="bottom", aspect=45, pad=0.01)
    names = [*_STEP_NAMES, *_STEP_NAMES[2:0:-1], "higher\nby more"]
    bar.set_ticks(range(-3, 4), labels=names, fontsize=7.5)
    bar.ax.tick_params(which="both", length=0)
    runs = cells["n"].min()
    figure.suptitle(f"Our mean HV ({runs} runs) against the published; dots: used in building ours")
    counts = cells.groupby("algorithm", sort=False)["agrees"].sum().rename(index=labels)
    agreeing = ", ".join(f"{name} {count}" for name, count in counts.items())
    return described(figure, f"A map of Table 2's cells. Means that agree: {agreeing}.")


@styled
def runs_beside(runs: pd.DataFrame, cells: pd.DataFrame) -> Figure:
    """One problem's tidy runs, each as its gap to the published mean in `agreement`'s cells."""
    labels, sizes = dict(zip(runs["algorithm"], runs["label"], strict=True)), runs["n_obj"].unique()
    size = (1.5 * WIDTH, 3.3)
    figure, axes = plt.subplots(1, len(sizes), figsize=size, sharey=True, squeeze=False)
    for ax, n_obj in zip(axes[0], sizes, strict=True):
        own = cells.merge(runs[runs["n_obj"] == n_obj][[*CELL, "hv"]])
        for y, (name, cell) in enumerate(own.groupby("algorithm", sort=False)):
            gap, allowed, agrees = cell[["gap", "allowed", "agrees"]].iloc[0]
            ax.barh(y, 2 * allowed, left=-allowed, color="0.85")
            ax.plot(cell.eval("hv - mean_published"), [y] * len(cell), ".", c=colour(name), ms=4)
            ax.plot(gap, y, "|k" if agrees else "xk", ms=9)
        ax.set_xscale("symlog", linthresh=0.001)
        ax.set_xticks([-0.1, -0.001, 0.001, 0.1], ["−0.1", "−0.001", "0.001", "0.1"], size=7)
        ax.set(title=f"$M$ = {n_obj}", xlim=(-1, 1), ylim=(len(labels) - 0.5, -0.5))
    axes[0, 0].set_yticks(range(len(labels)), map(literal, labels.values()))
    figure.supxlabel("HV minus the published mean (linear within ±0.001, logarithmic beyond)")
    figure.suptitle("Dots: our runs. Grey: the gap allowed. Our mean agrees (|) or does not (×).")
    problem = runs["problem"].iloc[0].upper()
    alt = f"Each run's gap to the published mean on {problem}, by algorithm and M."
    return described(figure, alt)
