"""Views of an experiment's single runs: their spread, their course and their fronts."""

from collections.abc import Iterator
from itertools import cycle
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from msdr.plot import plot_front
from msdr_study.analysis import statistics
from msdr_study.analysis.statistics import CELL, INSTANCE, Labels, Rules, metric_of, runs_note
from msdr_study.analysis.style import WIDTH, colours, described, footnote, literal, styled
from msdr_study.labels import wrapped

PANELS_A_PAGE = 15
_DASHES = ["-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1))]
_MARKERS = "os^DvPX*<>hp"
_QUARTILES: dict[str, Any] = {"estimator": "median", "errorbar": ("pi", 50), "legend": False}
_POINTS = {"history": "the population", "archive": "an archive of the latest non-dominated points"}
Looks = dict[str, dict[str, Any]]  # how each algorithm's line is drawn
Study = Any  # a `msdr_study.Study`, which stands above this module


def _heading(problem: str, n_obj: int, rules: Rules, width: int = 22) -> str:
    """An instance's title, in lines of about so many characters."""
    name = statistics.title(problem, rules)
    gap = " " if len(name) <= width - 6 else "\n"
    return f"{literal(wrapped(name, width))},{gap}$M$ = {n_obj}"


def _panels(rows: pd.DataFrame, rules: Rules) -> tuple[Figure, list[tuple[Axes, pd.DataFrame]]]:
    """A figure as wide as a page, with a titled panel for each instance's rows."""
    instances = rows.groupby(INSTANCE, sort=False)
    across = 2 if len(instances) == 4 else min(len(instances), 3)
    down = -(-len(instances) // across)
    figure, panels = plt.figure(figsize=(WIDTH, 1 + 1.5 * down)), []
    for place, ((problem, n_obj), own) in enumerate(instances, start=1):
        ax = figure.add_subplot(down, across, place, title=_heading(problem, n_obj, rules))
        panels.append((ax, own))
    return figure, panels


def _looks(algorithms: Any) -> Looks:
    styles = zip(colours(algorithms).items(), cycle(_DASHES), cycle(_MARKERS), strict=False)
    return {
        name: {"color": ink, "ls": dashes, "marker": marker, "ms": 4, "mfc": "white", "mec": ink}
        for (name, ink), dashes, marker in styles
    }


def _bands(ax: Axes, rows: pd.DataFrame, x: str, y: str, looks: Looks, every: int = 1) -> None:
    """Each algorithm's median and quartiles. Markers take turns, so that curves which coincide can
    still be told apart."""
    for turn, (name, look) in enumerate(looks.items()):
        own, band = rows[rows["algorithm"] == name], {"alpha": 0.15, "linewidth": 0}
        marks = (turn % every, every)
        sns.lineplot(own, x=x, y=y, ax=ax, markevery=marks, err_kws=band, **_QUARTILES, **look)
    ax.set(xlabel="", ylabel="")


def _legend(figure: Figure, looks: Looks, labels: Labels) -> None:
    keys = [Line2D([], [], **look) for look in looks.values()]
    names = [literal(labels[name]) for name in looks]
    columns = min(len(names), 4, max(72 // (8 + max(map(len, names))), 1))
    figure.legend(keys, names, loc="outside lower center", ncols=columns, handlelength=3.5)
    further_rows = (len(names) - 1) // columns
    figure.set_figheight(figure.get_figheight() + 0.19 * further_rows)


@styled
def boxes(runs: pd.DataFrame, labels: Labels, rules: Rules) -> Figure:
    """Box plots of the indicator, one panel an instance."""
    runs, labels, note = statistics.captioned(runs, labels, {**rules, "test": "none"})
    metric, name, _ = metric_of(rules)
    inks = colours(runs["algorithm"].unique())
    figure, panels = _panels(runs, rules)
    look = {"palette": inks, "fill": False, "linewidth": 1, "fliersize": 2.5, "width": 0.6}
    for ax, own in panels:
        sns.boxplot(own, x="algorithm", y=metric, hue="algorithm", ax=ax, legend=False, **look)
        ax.set(xticks=[], xlabel="", ylabel="")
    _legend(figure, {name: {"color": ink, "linewidth": 4} for name, ink in inks.items()}, labels)
    figure.suptitle(literal(f"{name} at the end, {runs_note(runs)}; boxes in the legend's order"))
    figure.supylabel(literal(name))
    order = ", ".join(labels[algorithm] for algorithm in inks)
    alt = f"Box plots of the final {name} of {order}, with a panel for each instance."
    return footnote(described(figure, alt, runs[[*CELL, "seed", metric]]), note)


@styled
def sweep(runs: pd.DataFrame, variants: list[Any], labels: Labels, rules: Rules) -> Figure:
    """The indicator against the option that an experiment sweeps: the median and the quartiles."""
    runs, _, note = statistics.captioned(runs, labels, {**rules, "test": "none"})
    metric, name, _ = metric_of(rules)
    option, texts = variants[0].option, list(dict.fromkeys(one.text for one in variants))
    values = {one.text: one.value for one in variants}
    numeric = all(type(value) in (int, float) for value in values.values())
    places = values if numeric else {text: place for place, text in enumerate(texts)}
    swept = runs["algorithm"].map({one.name: one for one in variants})
    rows = runs[[*CELL, "seed", metric]].assign(
        algorithm=[one.algorithm for one in swept], value=[one.text for one in swept]
    )
    figure, panels = _panels(rows.assign(place=rows["value"].map(places)), rules)
    looks = _looks(rows["algorithm"].unique())
    for ax, own in panels:
        _bands(ax, own, "place", metric, looks)
        ax.set_xlabel(literal(option))
        if not numeric:
            ax.set_xticks(range(len(texts)), map(literal, texts), rotation=30, ha="right", size=7)
        elif min(values.values()) > 0 and max(values.values()) > 30 * min(values.values()):
            ax.set_xscale("log")
    _legend(figure, looks, labels)
    figure.suptitle(literal(f"{name} by {option}: median and quartiles, {runs_note(runs)}"))
    figure.supylabel(literal(name))
    alt = f"The final {name} against {option}, with a panel for each instance."
    return footnote(described(figure, alt, rows), note)


def curves_of(study: Study, experiment: str) -> tuple[str, pd.DataFrame]:
    """The kind of the experiment's curves, and a row for each run and checkpoint. That kind is the
    archive if it is kept, since an algorithm that is a function has no other."""
    for kind in ("archive", "history"):
        if curves := study.arrays(experiment, kind):
            keys = pd.DataFrame(list(curves))[[*CELL, "seed"]]
            rows = keys.loc[keys.index.repeat([len(one) for one in curves.values()])]
            rows[["evaluations", *statistics.METRICS]] = np.vstack(list(curves.values()))
            steps = rows.groupby([*CELL, rows.groupby(level=0).cumcount().to_numpy()])
            return kind, rows.assign(evaluations=steps["evaluations"].transform("median"))
    raise ValueError(f"{experiment} has no history: that takes `keep: archive` or `keep: history`")


@styled
def convergence(
    study: Study,
    experiment: str | None = None,
    rules: Rules | None = None,
    runs: pd.DataFrame | None = None,
    *,
    curves: tuple[str, pd.DataFrame] | None = None,
) -> Figure:
    """The indicator against the evaluations so far: the median and the quartiles over seeds. With
    up to five instances, each has a second panel for the run's last half.

    `runs` are the experiment's, or some of them, and `curves` its `curves_of`, if they are at hand.
    """
    experiment, rules = study.experiment(experiment), rules or study.rules
    metric, name, _ = metric_of(rules)
    if metric not in statistics.METRICS:
        raise ValueError(f"{experiment} has no history of {name}: curves have HV and IGD+ only")
    kind, rows = curves or curves_of(study, experiment)
    runs = study.runs(experiment, metric=metric) if runs is None else runs
    runs, labels, note = statistics.captioned(runs, study.labels, {**rules, "test": "none"})
    rows = runs[runs["n_eval"] > 0][[*CELL, "seed"]].merge(rows)
    rows["thousands"] = rows["evaluations"] / 1000
    looks = _looks(runs["algorithm"].unique())
    without = [labels[one] for one in looks if one not in set(rows["algorithm"])]
    looks = {one: look for one, look in looks.items() if one in set(rows["algorithm"])}

    instances = rows.groupby(INSTANCE, sort=False)
    if len(instances) > 5:
        figure, panels = _panels(rows, rules)
    else:
        size = (WIDTH, 1 + 1.5 * len(instances))
        figure, axes = plt.subplots(max(len(instances), 1), 2, figsize=size, squeeze=False)
        panels = []
        for (whole, enlarged), ((problem, n_obj), own) in zip(axes, instances, strict=False):
            whole.set_title(_heading(problem, n_obj, rules))
            enlarged.set_title("its last half, enlarged")
            late = own[own["evaluations"] >= own["evaluations"].max() / 2]
            panels += [(whole, own), (enlarged, late)]
    for ax, own in panels:
        _bands(ax, own, "thousands", metric, looks, every=max(len(looks), 2))
        if metric != "hv" and 0 < 10 * own[metric].min() < own[metric].max():
            ax.set_yscale("log")
    for ax in figure.axes[-3 if len(instances) > 5 else -2 :]:
        ax.set_xlabel("thousands of evaluations")
    if looks:
        _legend(figure, looks, labels)
    figure.suptitle(f"{name} of {_POINTS[kind]}: median and quartiles, {runs_note(runs)}")
    figure.supylabel(name)
    if without:
        unseen = "their evaluations were not seen"
        why = "a function has a curve only with archives" if kind == "history" else unseen
        note += f" Left out, as {why}: {', '.join(without)}."
    steps = rows.groupby([*CELL, "evaluations"], sort=False)[metric]
    quartiles = dict(low=steps.quantile(0.25), median=steps.median(), high=steps.quantile(0.75))
    alt = f"Curves of {name} over the evaluations, for {', '.join(labels[a] for a in looks)}."
    return footnote(described(figure, alt, pd.DataFrame(quartiles).reset_index()), note)


def fronts(
    study: Study,
    experiment: str | None = None,
    rules: Rules | None = None,
    runs: pd.DataFrame | None = None,
    *,
    rerun: bool = True,
) -> Iterator[tuple[str, Figure]]:
    """For each instance, its name and the final population of each algorithm's median run.

    Populations that were not kept are made again, one run for each cell, unless `rerun` is False.
    `runs` are the experiment's, if they have been read already.
    """
    experiment, rules = study.experiment(experiment), rules or study.rules
    metric, name, _ = metric_of(rules)
    runs = study.runs(experiment, metric=metric) if runs is None else runs
    runs, _ = statistics.scored(runs, rules)
    labels, note = statistics.marked(runs, study.labels)
    inks = colours(runs["algorithm"].unique())
    cells = [cell.sort_values([metric, "seed"]) for _, cell in runs.groupby(CELL, sort=False)]
    medians = runs.loc[[cell.index[(len(cell) - 1) // 2] for cell in cells]]
    populations = study.populations(experiment, medians, rerun=rerun)
    populations_of = dict(zip(medians.index, populations, strict=True))
    jobs = [batch.first for batch in study.plan([experiment]).batches]
    recipes = {(job.key.problem, job.key.n_obj): job.problem for job in jobs}
    for (problem, n_obj), group in medians.groupby(INSTANCE, sort=False):
        panels, lost = {}, []
        for place, run in group.iterrows():
            if populations_of[place] is None:
                lost.append(labels[run.algorithm])
            else:
                heading = f"{labels[run.algorithm]}: {name} {run[metric]:#.3g}"
                panels[run.algorithm] = heading, populations_of[place]
        why = "its run could not be made again" if rerun else "its population is not kept"
        left_out = f" Left out, as {why}: {', '.join(lost)}." if lost else ""
        if panels:
            top = f"{_heading(problem, n_obj, rules, 50)}: the run of median {literal(name)}"
            names = recipes[problem, n_obj].problem(n_obj).objective_names
            yield f"{problem}-{n_obj}", _fronts(panels, top, names, note + left_out, inks)


@styled
def _fronts(
    panels: dict[str, Any], top: str, names: list[str] | None, note: str, inks: dict[str, str]
) -> Figure:
    everything = np.vstack([F for _, F in panels.values()])
    everything = everything[np.isfinite(everything).all(axis=1)]
    n_obj, across = everything.shape[1], 2 if len(panels) <= 6 else 3
    rows = -(-len(panels) // across)
    projection = "3d" if n_obj == 3 else None
    figure = plt.figure(figsize=(WIDTH, min(0.3 + (2.8 if projection else 2.1) * rows, 8.5)))
    for place, (algorithm, (heading, F)) in enumerate(panels.items(), start=1):
        ax: Any = figure.add_subplot(rows, across, place, projection=projection)
        if len(everything):
            limits = np.array([everything.min(axis=0), everything.max(axis=0)])
            plot_front(F, ax, inks[algorithm], names, limits)
        heading += "" if len(F) else "; no feasible point"
        if len(heading) > 36:
            heading = heading.replace(": ", ":\n")
        ax.set_title(literal(heading), size=9.5 if across == 2 and "\n" not in heading else 7)
        if projection:
            ax.locator_params(nbins=3)
            ax.tick_params(labelsize=7.5, pad=-2)
            ax.xaxis.labelpad = ax.yaxis.labelpad = ax.zaxis.labelpad = -4
            ax.set_box_aspect(None, zoom=0.78)  # the layout leaves no room for the third label
    figure.suptitle(top)
    columns = [f"f{m + 1}" for m in range(n_obj)]
    tables = {algorithm: pd.DataFrame(F, columns=columns) for algorithm, (_, F) in panels.items()}
    numbers = pd.concat(tables, names=["algorithm", "member"]).reset_index()
    headings = "; ".join(heading for heading, _ in panels.values())
    alt = f"Final populations on {top.replace('$', '')}. {headings}."
    return footnote(described(figure, alt, numbers), note)
