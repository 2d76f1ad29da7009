"""Views of an experiment's single runs: their spread, their course and their fronts."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from msdr._kernels.compiled import Floats
from msdr.plot import plot_front
from msdr_study.analysis.captions import captioned, marked, runs_note, scored, without_test
from msdr_study.analysis.curves import curves_of
from msdr_study.analysis.panels import (
    MOST_ACROSS,
    Looks,
    Panel,
    add_legend,
    grid,
    heading,
    line_looks,
    page_size,
)
from msdr_study.analysis.style import WIDTH, colours, described, footnote, literal, styled
from msdr_study.analysis.terms import CELL, INSTANCE, METRICS, Labels, Rules, metric_of
from msdr_study.reader import Reader

PANELS_A_PAGE = 15
_MOST_ENLARGED = 5  # instances that fit on a page if each has a row of two panels
_TALLEST_FIGURE = 8.5  # inches: a journal page's text
_LONGEST_FRONT_TITLE = 36  # characters that fit into one line above a front
# Where the greatest value is over so many times the least, a linear axis would crowd the others.
_LOG_RATIO_OF_OPTIONS = 30
_LOG_RATIO_OF_SCORES = 10
_POINTS = {"history": "the population", "archive": "an archive of the latest non-dominated points"}
_WHY_NO_CURVE = {
    "history": "a function has a curve only with archives",
    "archive": "their evaluations were not seen",
}


@styled
def boxes(runs: pd.DataFrame, labels: Labels, rules: Rules) -> Figure:
    """Box plots of the indicator, with a panel for each instance."""
    runs, labels, note = captioned(runs, labels, without_test(rules))
    metric = metric_of(rules)
    palette = colours(runs["algorithm"].unique())

    figure, panels = grid(runs, rules)
    look = {"palette": palette, "fill": False, "linewidth": 1, "fliersize": 2.5, "width": 0.6}
    for ax, rows in panels:
        sns.boxplot(
            rows, x="algorithm", y=metric.column, hue="algorithm", ax=ax, legend=False, **look
        )
        ax.set(xticks=[], xlabel="", ylabel="")
    keys = {name: {"color": colour, "linewidth": 4} for name, colour in palette.items()}
    add_legend(figure, keys, labels)
    title = f"{metric.name} at the end, {runs_note(runs)}; boxes in the legend's order"
    figure.suptitle(literal(title))
    figure.supylabel(literal(metric.name))

    order = ", ".join(labels[name] for name in palette)
    alt = f"Box plots of the final {metric.name} of {order}, with a panel for each instance."
    return footnote(described(figure, alt, runs[[*CELL, "seed", metric.column]]), note)


@styled
def sweep(runs: pd.DataFrame, variants: list[Any], labels: Labels, rules: Rules) -> Figure:
    """The indicator against the option that an experiment sweeps: the median and the quartiles.

    Each of the `variants` is an algorithm with one value of that option, and has runs of its own.
    """
    runs, _, note = captioned(runs, labels, without_test(rules))
    metric = metric_of(rules)
    option = variants[0].option
    values = {variant.text: variant.value for variant in variants}
    numeric = all(type(value) in (int, float) for value in values.values())
    places = values if numeric else {text: place for place, text in enumerate(values)}

    rows = runs[[*CELL, "seed", metric.column]].assign(
        algorithm=runs["algorithm"].map({variant.name: variant.algorithm for variant in variants}),
        value=runs["algorithm"].map({variant.name: variant.text for variant in variants}),
    )
    looks = line_looks(rows["algorithm"].unique())
    figure, panels = grid(rows.assign(place=rows["value"].map(places)), rules)
    for panel in panels:
        _draw_quartiles(panel, "place", metric.column, looks)
        panel.ax.set_xlabel(literal(option))
        if not numeric:
            texts = [literal(text) for text in values]
            panel.ax.set_xticks(range(len(texts)), texts, rotation=30, ha="right", size=7)
        elif _spans(pd.Series(values), _LOG_RATIO_OF_OPTIONS):
            panel.ax.set_xscale("log")
    add_legend(figure, looks, labels)
    figure.suptitle(literal(f"{metric.name} by {option}: median and quartiles, {runs_note(runs)}"))
    figure.supylabel(literal(metric.name))

    alt = f"The final {metric.name} against {option}, with a panel for each instance."
    return footnote(described(figure, alt, rows), note)


def _spans(values: pd.Series, ratio: float) -> bool:
    """Whether the values are positive, and the greatest is over `ratio` times the least."""
    return bool(values.min() > 0 and values.max() > ratio * values.min())


@styled
def convergence(
    study: Reader,
    experiment: str | None = None,
    rules: Rules | None = None,
    runs: pd.DataFrame | None = None,
    *,
    curves: tuple[str, pd.DataFrame] | None = None,
) -> Figure:
    """The indicator against the evaluations so far: the median and the quartiles over seeds. With
    up to five instances, each has a second panel for the run's last half.

    To save reading them again, give the experiment's `runs`, or some of them, and as `curves` the
    result of `curves_of`.
    """
    experiment = study.experiment(experiment)
    rules = rules or study.rules
    metric = metric_of(rules)
    if metric.column not in METRICS:
        fault = f"{experiment} has no history of {metric.name}"
        raise ValueError(f"{fault}: curves have HV and IGD+ only")
    kind, checkpoints = curves or curves_of(study, experiment)
    if runs is None:
        runs = study.runs(experiment, metric=metric.column)
    runs, labels, note = captioned(runs, study.labels, without_test(rules))

    counted = runs[runs["n_eval"] > 0]
    rows = counted[[*CELL, "seed"]].merge(checkpoints)
    with_curves = set(rows["algorithm"])
    all_looks = line_looks(runs["algorithm"].unique())
    looks = {name: look for name, look in all_looks.items() if name in with_curves}
    left_out = [labels[name] for name in all_looks if name not in with_curves]
    note += _left_out(left_out, _WHY_NO_CURVE[kind])

    figure = _draw_curves(rows, rules, looks)
    if looks:
        add_legend(figure, looks, labels)
    figure.suptitle(f"{metric.name} of {_POINTS[kind]}: median and quartiles, {runs_note(runs)}")
    figure.supylabel(metric.name)

    drawn = ", ".join(labels[name] for name in looks)
    alt = f"Curves of {metric.name} over the evaluations, for {drawn}."
    return footnote(described(figure, alt, _quartiles(rows, metric.column)), note)


def _left_out(labels: list[str], reason: str) -> str:
    """A note that names the algorithms which a figure lacks, if there are any."""
    return f" Left out, as {reason}: {', '.join(labels)}." if labels else ""


def _draw_curves(rows: pd.DataFrame, rules: Rules, looks: Looks) -> Figure:
    """The panels of `convergence`, from a row for each run and checkpoint."""
    column = metric_of(rules).column
    rows = rows.assign(thousands=rows["evaluations"] / 1000)
    if rows.groupby(INSTANCE).ngroups > _MOST_ENLARGED:
        figure, panels = grid(rows, rules)
        across = MOST_ACROSS
    else:
        figure, panels = _whole_and_last_half(rows, rules)
        across = 2
    for panel in panels:
        _draw_quartiles(panel, "thousands", column, looks, mark_every=max(len(looks), 2))
        if column == "igd_plus" and _spans(panel.rows[column], _LOG_RATIO_OF_SCORES):
            panel.ax.set_yscale("log")
    for ax in figure.axes[-across:]:  # the lowest panel of each column
        ax.set_xlabel("thousands of evaluations")
    return figure


def _whole_and_last_half(rows: pd.DataFrame, rules: Rules) -> tuple[Figure, list[Panel]]:
    """A figure with two panels for each instance: one for the whole run, one for its last half."""
    instances = rows.groupby(INSTANCE, sort=False)
    n_rows = max(len(instances), 1)  # without any curve, the figure still carries its note
    figure, axes = plt.subplots(n_rows, 2, figsize=page_size(len(instances)), squeeze=False)
    panels = []
    for place, ((problem, n_obj), whole) in enumerate(instances):
        left, right = axes[place]
        left.set_title(heading(problem, n_obj, rules))
        right.set_title("its last half, enlarged")
        last_half = whole[whole["evaluations"] >= whole["evaluations"].max() / 2]
        panels += [Panel(left, whole), Panel(right, last_half)]
    return figure, panels


def _quartiles(rows: pd.DataFrame, column: str) -> pd.DataFrame:
    """The three quartiles over the seeds, for each cell and checkpoint."""
    scores = rows.groupby([*CELL, "evaluations"], sort=False)[column]
    quartiles = {
        "low": scores.quantile(0.25),
        "median": scores.median(),
        "high": scores.quantile(0.75),
    }
    return pd.DataFrame(quartiles).reset_index()


class _Front(NamedTuple):
    """The objectives of a final population, and the title of its panel."""

    title: str
    F: Floats


def fronts(
    study: Reader,
    experiment: str | None = None,
    rules: Rules | None = None,
    runs: pd.DataFrame | None = None,
    *,
    rerun: bool = True,
) -> Iterator[tuple[str, Figure]]:
    """For each instance, yield its name and a figure of the final population of each algorithm's
    median run.

    Populations that were not kept are made again, one run for each cell, unless `rerun` is False.
    To save reading them again, give the experiment's `runs`, or some of them.
    """
    experiment = study.experiment(experiment)
    rules = rules or study.rules
    metric = metric_of(rules)
    if runs is None:
        runs = study.runs(experiment, metric=metric.column)
    runs, _ = scored(runs, rules)
    labels, note = marked(runs, study.labels)
    palette = colours(runs["algorithm"].unique())

    medians = _median_runs(runs, metric.column)
    populations = study.populations(experiment, medians, rerun=rerun)
    why_lost = "its run could not be made again" if rerun else "its population is not kept"
    jobs = [batch.first for batch in study.plan([experiment]).batches]
    recipes = {(job.key.problem, job.key.n_obj): job.problem for job in jobs}

    for (problem, n_obj), own_runs in medians.groupby(INSTANCE, sort=False):
        found = {}
        lost = []
        for place, run in own_runs.iterrows():
            label = labels[run.algorithm]
            if populations[place] is None:
                lost.append(label)
            else:
                panel_title = f"{label}: {metric.name} {run[metric.column]:#.3g}"
                found[run.algorithm] = _Front(panel_title, populations[place])
        if not found:
            continue
        instance = heading(problem, n_obj, rules, width=50)
        title = f"{instance}: the run of median {literal(metric.name)}"
        names = recipes[problem, n_obj].problem(n_obj).objective_names
        figure = _draw_fronts(found, title, names, note + _left_out(lost, why_lost), palette)
        yield f"{problem}-{n_obj}", figure


def _median_runs(runs: pd.DataFrame, column: str) -> pd.DataFrame:
    """Each cell's run of median score, numbered from 0. Of two in the middle, it is the lower."""
    chosen = []
    for _, cell in runs.groupby(CELL, sort=False):
        ascending = cell.sort_values([column, "seed"])
        chosen.append(ascending.index[(len(cell) - 1) // 2])
    return runs.loc[chosen].reset_index(drop=True)


@styled
def _draw_fronts(
    found: dict[str, _Front],
    title: str,
    objective_names: list[str] | None,
    note: str,
    palette: dict[str, str],
) -> Figure:
    """A figure with a panel for each algorithm's front, all on one scale."""
    points = np.vstack([front.F for front in found.values()])
    points = points[np.isfinite(points).all(axis=1)]
    in_3d = points.shape[1] == 3
    across = 2 if len(found) <= 6 else MOST_ACROSS
    down = math.ceil(len(found) / across)
    row_height = 2.8 if in_3d else 2.1
    figure = plt.figure(figsize=(WIDTH, min(0.3 + row_height * down, _TALLEST_FIGURE)))

    for place, (algorithm, front) in enumerate(found.items(), start=1):
        ax = figure.add_subplot(down, across, place, projection="3d" if in_3d else None)
        if len(points):
            limits = np.array([points.min(axis=0), points.max(axis=0)])
            plot_front(front.F, ax, palette[algorithm], objective_names, limits)
        _set_front_title(ax, front, narrow=across > 2)
        if in_3d:
            _tighten_3d(ax)
    figure.suptitle(title)

    panel_titles = "; ".join(front.title for front in found.values())
    alt = f"Final populations on {title.replace('$', '')}. {panel_titles}."
    return footnote(described(figure, alt, _points_table(found)), note)


def _set_front_title(ax: Axes, front: _Front, narrow: bool) -> None:
    text = front.title
    if not len(front.F):
        text += "; no feasible point"
    if len(text) > _LONGEST_FRONT_TITLE:
        text = text.replace(": ", ":\n")
    ax.set_title(literal(text), size=7 if narrow or "\n" in text else 9.5)


def _tighten_3d(ax: Any) -> None:
    """Make three-dimensional axes fit into a small panel."""
    ax.locator_params(nbins=3)
    ax.tick_params(labelsize=7.5, pad=-2)
    for axis in (ax.xaxis, ax.yaxis, ax.zaxis):
        axis.labelpad = -4
    ax.set_box_aspect(None, zoom=0.78)  # the layout leaves no room for the third label


def _points_table(found: dict[str, _Front]) -> pd.DataFrame:
    """A row for each point of each front, with its objectives as f1, f2 and so on."""
    tables = {}
    for algorithm, front in found.items():
        columns = [f"f{m + 1}" for m in range(front.F.shape[1])]
        tables[algorithm] = pd.DataFrame(front.F, columns=columns)
    return pd.concat(tables, names=["algorithm", "member"]).reset_index()


def _draw_quartiles(panel: Panel, x: str, y: str, looks: Looks, mark_every: int = 1) -> None:
    """Draw each algorithm's median as a line, in a band between its quartiles.

    With `mark_every` above 1 the algorithms take turns to have a marker, so that curves which
    coincide can still be told apart.
    """
    for turn, (name, look) in enumerate(looks.items()):
        sns.lineplot(
            panel.rows[panel.rows["algorithm"] == name],
            x=x,
            y=y,
            ax=panel.ax,
            estimator="median",
            errorbar=("pi", 50),  # the middle 50% of the runs
            err_kws={"alpha": 0.15, "linewidth": 0},
            markevery=(turn % mark_every, mark_every),
            legend=False,
            **look,
        )
    panel.ax.set(xlabel="", ylabel="")
