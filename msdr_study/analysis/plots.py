"""The figures that compare algorithms, for the paper's study or any other."""

from collections.abc import Mapping

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from msdr_study.analysis import statistics, style
from msdr_study.analysis.statistics import Labels, Rules, captioned, marked, metric_of, runs_note
from msdr_study.analysis.style import WIDTH, colour, described, footnote, literal, styled
from msdr_study.analysis.tables import record
from msdr_study.labels import wrapped


@styled
def records(
    tallies: Mapping[str, pd.DataFrame], labels: Labels, heading: str = "", note: str = ""
) -> Figure:
    """Fig. 6: wins, ties and losses against each rival; one panel for each titled `tally`."""
    rivals = next(iter(tallies.values())).index
    rows = 2 if len(tallies) in (4, 6) else 1
    columns = len(tallies) // rows
    size = (WIDTH, 0.75 + rows * (0.45 + (0.28 - 0.04 * rows) * len(rivals)))
    figure, axes = plt.subplots(rows, columns, figsize=size, sharey=True, squeeze=False)
    for ax, (title, counts) in zip(axes.flat, tallies.items(), strict=True):
        _stacked_bars(ax, counts.loc[rivals], least_labelled=0.025 * (columns - 1))
        ax.set_title(literal(wrapped(title, 56)))
    axes[0, 0].set_yticks(range(len(rivals)), [literal(labels[name]) for name in rivals])
    plt.setp(axes[:, 0], ylim=(len(rivals) - 0.5, -0.5), ylabel="rival")
    figure.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    if heading:
        figure.suptitle(literal(heading))

    named = {title: counts.loc[rivals].rename(index=labels) for title, counts in tallies.items()}
    alt = "Stacked bars of wins, ties and losses against each rival."
    for title, counts in named.items():
        alt += f" {title}: {', '.join(f'{k} {v}' for k, v in record(counts).items())}."
    numbers = pd.concat(named, names=["panel", "rival"]).reset_index()
    return footnote(described(figure, alt, numbers), note)


def _stacked_bars(ax: Axes, counts: pd.DataFrame, least_labelled: float) -> None:
    total = counts.sum(axis=1).max()
    starts = counts.cumsum(axis=1) - counts
    for name in statistics.OUTCOMES:
        bars = ax.barh(range(len(counts)), counts[name], left=starts[name], label=name)
        plt.setp(bars, facecolor=style.OUTCOME_COLOURS[name], linewidth=0.5)
        texts = [str(n) if n > least_labelled * total else "" for n in counts[name]]
        ink = "white" if name == "win" else "black"
        ax.bar_label(bars, texts, label_type="center", color=ink, fontsize=7.5)
    ax.set(xlabel="instances", xlim=(0, total))
    ax.locator_params("x", integer=True, nbins=4)
    ax.label_outer()


def wins(runs: pd.DataFrame, labels: Labels, rules: Rules) -> Figure:
    """`records` for the first algorithm."""
    runs, labels, note = captioned(runs, labels, rules)
    first, name = labels[runs["algorithm"].iloc[0]], metric_of(rules)[1]
    title = f"{first} against each rival by {name}, {runs_note(runs)}"
    tallies = {title: statistics.tally(statistics.compare(runs, rules))}
    return records(tallies, labels, note=note)


@styled
def ranks(runs: pd.DataFrame, labels: Labels, rules: Rules) -> Figure:
    """A critical-difference diagram: bars join algorithms that Nemenyi's test does not separate."""
    runs, labels, note = captioned(runs, labels, {**rules, "test": "none"})
    metric, title, better = metric_of(rules)
    cells = statistics.summarize(runs, metric)
    mean = statistics.wide(cells).rank(axis=1, ascending=better < 0).mean()  # 1 is best
    mean = mean.sort_values(kind="stable")
    k, n = len(mean), runs.groupby(statistics.INSTANCE).ngroups
    critical = statistics.critical_difference(k, n, rules["alpha"])
    reach = [int(np.searchsorted(mean, rank + critical)) - 1 for rank in mean]
    groups = [(i, j) for i, j in enumerate(reach) if j > i and j not in reach[:i]]

    figure, ax = plt.subplots(figsize=(WIDTH, 1.2 + 0.1 * (k + len(groups))))
    inks = style.colours(runs["algorithm"].unique())
    for place, (name, rank) in enumerate(mean.items()):
        end, side = (1, "right") if place < k / 2 else (k, "left")
        depth = 0.5 * len(groups) + 1 + min(place, k - 1 - place)
        ax.plot([rank, rank, end], [0, depth, depth], color=inks[name])
        text = f" {literal(labels[name])} ({rank:.2f}) "
        ax.text(end, depth, text, ha=side, va="center", fontsize=8.5)
    for level, (i, j) in enumerate(groups, start=1):
        ax.plot(mean.iloc[[i, j]] + [-0.03, 0.03], [0.5 * level] * 2, color="black", linewidth=2.5)
    ax.set(xlim=(1, k), xticks=range(1, k + 1), yticks=[], ylim=(ax.get_ylim()[1], 0))
    ax.xaxis.tick_top()
    ax.spines[["bottom", "left"]].set_visible(False)
    ax.spines["top"].set_visible(True)
    instances = f"{n} instances" if n > 1 else "1 instance"
    figure.suptitle(literal(f"Mean rank by {title} on {instances}, {runs_note(runs)}"))

    p = statistics.friedman(cells)
    test = f"Friedman's test: p = {p:.2g}. Black bars join algorithms that Nemenyi's test at "
    test += f"{rules['alpha'] * 100:g}% does not separate; "
    test += f"the critical difference is {critical:.2f}."
    if critical > k - 1:
        test += " With so few instances, that test cannot separate any."
    numbers = mean.rename(index=labels).rename_axis("algorithm").reset_index(name="mean_rank")
    numbers = numbers.assign(critical_difference=critical, alpha=rules["alpha"], friedman_p=p)
    order = ", ".join(f"{labels[name]} {rank:.2f}" for name, rank in mean.items())
    alt = f"A critical-difference diagram of mean ranks by {title}, best first: {order}."
    return footnote(described(figure, alt, numbers), test + note)


@styled
def gains(runs: pd.DataFrame, labels: Labels, baseline: str) -> Figure:
    """Each algorithm's HV minus the baseline's, by suite, with 95% intervals over seeds."""
    pairs = statistics.welch(statistics.summarize(runs), baseline)
    labels, note = marked(runs, labels)
    suites = pairs.groupby(pairs["problem"].str.rstrip("0123456789").str.upper(), sort=False)
    size = (WIDTH, 1.1 + 0.22 * pairs["algorithm"].nunique())
    figure, axes = plt.subplots(1, len(suites), figsize=size, sharey=True, squeeze=False)
    for ax, (suite, group) in zip(axes[0], suites, strict=True):
        found = -statistics.mean_gains(group)
        for place, (name, row) in enumerate(found.iterrows()):
            ax.plot([row["low"], row["high"]], [place, place], color=colour(name))
            ax.plot(row["gain"], place, "o", color=colour(name), markersize=4)
        ax.axvline(0, color=colour(baseline), linewidth=0.8, zorder=0)
        ax.set_yticks(range(len(found)), [literal(labels[name]) for name in found.index])
        ax.set(title=f"{len(group) // len(found)} {suite} instances", ylim=(len(found) - 0.5, -0.5))
        ax.locator_params("x", nbins=4)
    title = f"Mean HV minus that of {labels[baseline]}; 95% intervals over seeds, {runs_note(runs)}"
    figure.suptitle(literal(title))
    plt.setp(axes, xlabel="difference in HV")
    overall = -statistics.mean_gains(pairs)["gain"]
    values = ", ".join(f"{labels[name]} {gain:+.4f}" for name, gain in overall.items())
    return footnote(described(figure, f"{title}. Over all instances: {values}."), note)
