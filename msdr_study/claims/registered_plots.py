"""The figures of the registered experiment, which notebook 07 shows."""

from collections.abc import Mapping
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from msdr_study.analysis import panels
from msdr_study.analysis.style import WIDTH, described, styled
from msdr_study.analysis.terms import CELL, INSTANCE, Rules, title
from msdr_study.claims.registered import MARGIN, QUESTIONS

_GROUP_LOOKS: list[dict[str, Any]] = [  # of the two groups, and of the earlier estimates
    {"marker": "o", "color": "#0072B2"},
    {"marker": "s", "color": "#D55E00"},
    {"marker": "D", "color": "0.45", "mfc": "white"},
]
_STEP = 0.17  # between two groups' intervals, where two questions are 1 apart
_RACERS = {
    "uniform-intercepts": "NSGA-III, uniform",
    "k1-intercepts": "NSGA-III, MSDR",
    "isde-intercepts": "NSGA-III, ISDE+'s tournament",
    "theta-dea": "TDEA, uniform",
    "theta-msdr": "TDEA, MSDR",
}
_SHARES = np.linspace(0.1, 1, 19)  # of the budget; the shortest race has no point before 0.1


@styled
def six_effects(answers: pd.DataFrame) -> Figure:
    """Each effect with its interval. `answers` is indexed by the group and then by the question."""
    figure, (finals, races) = plt.subplots(1, 2, figsize=(WIDTH, 2.9))
    _intervals(finals, answers, [n for n, one in QUESTIONS.items() if not one.pacer], null=0)
    _intervals(races, answers, [n for n, one in QUESTIONS.items() if one.pacer], null=1)
    beside_question_3 = 1 - _STEP / 2, 1 + 2.5 * _STEP
    finals.vlines(MARGIN, *beside_question_3, color="0.3", linestyle=":", label="the margin")
    finals.set_xlabel("gain in final HV")
    races.set_xlabel("times as fast, in evaluations")
    figure.legend(*finals.get_legend_handles_labels(), loc="outside lower center", ncols=4)
    return described(figure, "The six effects with 95% intervals, in each group of problems.")


def _intervals(ax: Axes, answers: pd.DataFrame, numbers: list[int], null: float) -> None:
    """Draw these questions one below the other, each with its name and a line for each group."""
    groups = answers.index.unique("group")
    for place, (group, look) in enumerate(zip(groups, _GROUP_LOOKS, strict=True)):
        own = answers.loc[group].loc[numbers]
        heights = np.arange(len(numbers)) + _STEP * place
        ax.hlines(heights, own["low"], own["high"], color=look["color"], linewidth=1.2)
        ax.plot(own["gain"], heights, linestyle="", ms=4, label=group, **look)
    backing = {"facecolor": "white", "edgecolor": "none", "pad": 1}
    for row, number in enumerate(numbers):
        name = f"{number}. {QUESTIONS[number].text}"
        ax.text(0.02, row - _STEP, name, transform=ax.get_yaxis_transform(), bbox=backing)
    ax.axvline(null, color="0.3", linewidth=0.6, zorder=0)
    ax.set(ylim=(len(numbers) - 0.45, -0.45), yticks=[])


@styled
def mean_curves(races: Mapping[str, pd.DataFrame]) -> Figure:
    """Each algorithm's mean `progress`. `races` has the curves by the title of their panel."""
    figure, axes = plt.subplots(1, len(races), figsize=(WIDTH, 2.5), sharey=True)
    looks = panels.line_looks(_RACERS)
    for ax, (heading, steps) in zip(axes, races.items(), strict=True):
        curves = progress(steps)
        for turn, (name, look) in enumerate(looks.items()):
            instances = curves[curves["algorithm"] == name].groupby(INSTANCE)
            heights = [np.interp(_SHARES, own["spent"], own["progress"]) for _, own in instances]
            ax.plot(_SHARES, np.mean(heights, axis=0), markevery=(turn, len(looks)), **look)
        ax.set(title=heading, xlabel="share of the budget", xlim=(0, 1.03), ylim=(0, 1.03))
    axes[0].set_ylabel("progress in HV")
    panels.add_legend(figure, looks, _RACERS)
    return described(figure, "The mean progress in HV of five algorithms over their budget.")


def progress(steps: pd.DataFrame) -> pd.DataFrame:
    """Each instance's median curves, from 0 at the first population to 1 at the highest point of
    any of them, against the share of the budget that is `spent`."""
    medians = steps.groupby([*CELL, "evaluations"])["hv"].median().reset_index()
    instance = [medians[column] for column in INSTANCE]
    evaluations = medians["evaluations"].groupby(instance)
    at_first = medians["hv"].where(medians["evaluations"] == evaluations.transform("min"))
    rise = medians["hv"] - at_first.groupby(instance).transform("mean")
    medians["progress"] = rise / rise.groupby(instance).transform("max")
    medians["spent"] = medians["evaluations"] / evaluations.transform("max")
    return medians.dropna()


@styled
def by_instance(effects: Mapping[str, pd.Series], label: str, rules: Rules) -> Figure:
    """One question's effect on each instance, with a panel for each of the two groups."""
    widths = [own.index.unique("problem").size + 1 for own in effects.values()]
    figure, axes = plt.subplots(1, 2, figsize=(WIDTH, 2.5), sharey=True, width_ratios=widths)
    for ax, (group, own), look in zip(axes, effects.items(), _GROUP_LOOKS, strict=False):
        order = own.groupby("problem").mean().sort_values().index
        places = order.get_indexer(own.index.get_level_values("problem"))
        many = own.index.get_level_values("n_obj") > 4
        ax.plot(places[~many], own[~many], "o", color=look["color"], ms=4)
        ax.plot(places[many], own[many], "o", color=look["color"], mfc="white", ms=4)
        ax.axhline(0, color="0.3", linewidth=0.6, zorder=0)
        ax.set_xticks(range(len(order)), [title(name, rules) for name in order], rotation=90)
        ax.set_title(group)
    axes[0].set_ylabel(label)
    keys = [Line2D([], [], ls="", marker="o", color="0.3", mfc=fill) for fill in ("0.3", "white")]
    axes[1].legend(keys, ["up to four objectives", "more than four"], loc="lower right")
    return described(figure, f"For each instance, the {' '.join(label.split())}.")
