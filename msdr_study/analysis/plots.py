"""The figures that compare algorithms, for the paper's study or any other."""

from collections.abc import Mapping

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from msdr_study.analysis import statistics, style
from msdr_study.analysis.captions import captioned, marked, runs_note, without_test
from msdr_study.analysis.style import WIDTH, colour, described, footnote, literal, styled
from msdr_study.analysis.tables import record
from msdr_study.analysis.terms import Labels, Rules, metric_of
from msdr_study.labels import wrapped

_TITLE_CHARACTERS = 56  # in a line of a panel's title
# A bar has no room for its number below this share of the axis, for each further panel in its row.
_NARROWEST_NUMBERED_BAR = 0.025
_PANEL_MARGINS = 0.45  # inches, for a panel's title and axis
_HEADING_AND_LEGEND = 0.75  # inches


@styled
def records(
    tallies: Mapping[str, pd.DataFrame], labels: Labels, heading: str = "", note: str = ""
) -> Figure:
    """Fig. 6: stacked bars of the wins, ties and losses against each rival.

    Args:
        tallies: for each panel's title, a table with a row for each rival and the columns win, tie
            and loss, as `statistics.tally` gives it.
    """
    rivals = next(iter(tallies.values())).index
    tallies = {title: counts.loc[rivals] for title, counts in tallies.items()}
    n_rows = 2 if len(tallies) in (4, 6) else 1
    n_columns = len(tallies) // n_rows
    inches_a_bar = 0.28 - 0.04 * n_rows  # thinner bars with two rows, so that a page holds them
    panel_height = _PANEL_MARGINS + inches_a_bar * len(rivals)
    height = _HEADING_AND_LEGEND + n_rows * panel_height
    figure, axes = plt.subplots(
        n_rows, n_columns, figsize=(WIDTH, height), sharey=True, squeeze=False
    )

    for ax, (title, counts) in zip(axes.flat, tallies.items(), strict=True):
        _stacked_bars(ax, counts, narrowest_numbered=_NARROWEST_NUMBERED_BAR * (n_columns - 1))
        ax.set_title(literal(wrapped(title, _TITLE_CHARACTERS)))
    axes[0, 0].set_yticks(range(len(rivals)), [literal(labels[name]) for name in rivals])
    plt.setp(axes[:, 0], ylim=(len(rivals) - 0.5, -0.5), ylabel="rival")
    figure.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    if heading:
        figure.suptitle(literal(heading))

    labelled = {title: counts.rename(index=labels) for title, counts in tallies.items()}
    numbers = pd.concat(labelled, names=["panel", "rival"]).reset_index()
    return footnote(described(figure, _records_in_words(labelled), numbers), note)


def _stacked_bars(ax: Axes, counts: pd.DataFrame, narrowest_numbered: float) -> None:
    total = counts.sum(axis=1).max()
    starts = counts.cumsum(axis=1) - counts
    for outcome in statistics.OUTCOMES:
        bars = ax.barh(range(len(counts)), counts[outcome], left=starts[outcome], label=outcome)
        plt.setp(bars, facecolor=style.OUTCOME_COLOURS[outcome], linewidth=0.5)
        texts = [str(n) if n > narrowest_numbered * total else "" for n in counts[outcome]]
        text_colour = "white" if outcome == "win" else "black"
        ax.bar_label(bars, texts, label_type="center", color=text_colour, fontsize=7.5)
    ax.set(xlabel="instances", xlim=(0, total))
    ax.locator_params("x", integer=True, nbins=4)
    ax.label_outer()


def _records_in_words(tallies: Mapping[str, pd.DataFrame]) -> str:
    text = "Stacked bars of wins, ties and losses against each rival."
    for title, counts in tallies.items():
        phrases = [f"{rival} {result}" for rival, result in record(counts).items()]
        text += f" {title}: {', '.join(phrases)}."
    return text


def wins(runs: pd.DataFrame, labels: Labels, rules: Rules) -> Figure:
    """Stacked bars of the first algorithm's wins, ties and losses against each rival."""
    runs, labels, note = captioned(runs, labels, rules)
    first = runs["algorithm"].iloc[0]
    title = f"{labels[first]} against each rival by {metric_of(rules).name}, {runs_note(runs)}"
    counts = statistics.tally(statistics.compare(runs, rules))
    return records({title: counts}, labels, note=note)


@styled
def ranks(runs: pd.DataFrame, labels: Labels, rules: Rules) -> Figure:
    """A critical-difference diagram: bars join algorithms that Nemenyi's test does not separate."""
    runs, labels, note = captioned(runs, labels, without_test(rules))
    metric = metric_of(rules)
    alpha = rules["alpha"]
    cells = statistics.summarize(runs, metric.column)
    instance_ranks = statistics.wide(cells).rank(axis=1, ascending=metric.better < 0)  # 1 is best
    mean_ranks = instance_ranks.mean().sort_values(kind="stable")
    n_instances, n_algorithms = instance_ranks.shape
    critical = statistics.critical_difference(n_algorithms, n_instances, alpha)
    p = statistics.friedman(cells)

    colours = style.colours(runs["algorithm"].unique())
    figure = _rank_diagram(mean_ranks, _unseparated(mean_ranks, critical), labels, colours)
    instances = f"{n_instances} instances" if n_instances > 1 else "1 instance"
    figure.suptitle(literal(f"Mean rank by {metric.name} on {instances}, {runs_note(runs)}"))

    tests = (
        f"Friedman's test: p = {p:.2g}. Black bars join algorithms that Nemenyi's test at "
        f"{alpha * 100:g}% does not separate; the critical difference is {critical:.2f}."
    )
    if critical > n_algorithms - 1:  # no two mean ranks can lie further apart
        tests += " With so few instances, that test cannot separate any."
    numbers = mean_ranks.rename(index=labels).rename_axis("algorithm").reset_index(name="mean_rank")
    numbers = numbers.assign(critical_difference=critical, alpha=alpha, friedman_p=p)
    order = ", ".join(f"{labels[name]} {rank:.2f}" for name, rank in mean_ranks.items())
    alt = f"A critical-difference diagram of mean ranks by {metric.name}, best first: {order}."
    return footnote(described(figure, alt, numbers), tests + note)


def _unseparated(mean_ranks: pd.Series, critical: float) -> list[tuple[int, int]]:
    """The first and last place of each longest stretch of the sorted mean ranks that spans less
    than the critical difference.

    >>> _unseparated(pd.Series([1.0, 1.5, 1.9, 2.6, 4.0]), critical=1)
    [(0, 2), (2, 3)]
    """
    groups = []
    covered = 0  # the last place that an earlier stretch reaches
    for first, rank in enumerate(mean_ranks):
        last = int(np.searchsorted(mean_ranks, rank + critical)) - 1
        if last > first and last > covered:
            groups.append((first, last))
            covered = last
    return groups


def _rank_diagram(
    mean_ranks: pd.Series, groups: list[tuple[int, int]], labels: Labels, colours: Mapping[str, str]
) -> Figure:
    """An axis of ranks with a bar below it for each group. From each algorithm's rank a line leads
    down and out to its label, on the left for the better half and on the right for the others."""
    n = len(mean_ranks)
    figure, ax = plt.subplots(figsize=(WIDTH, 1.2 + 0.1 * (n + len(groups))))
    bar_spacing = 0.5  # in lines of text, which are the unit of depth
    for place, (name, rank) in enumerate(mean_ranks.items()):
        on_the_left = place < n / 2
        edge = 1 if on_the_left else n
        line = place if on_the_left else n - 1 - place
        depth = bar_spacing * len(groups) + 1 + line
        ax.plot([rank, rank, edge], [0, depth, depth], color=colours[name])
        text = f" {literal(labels[name])} ({rank:.2f}) "
        ax.text(edge, depth, text, ha="right" if on_the_left else "left", va="center", fontsize=8.5)
    for level, (first, last) in enumerate(groups, start=1):
        ends = [mean_ranks.iloc[first] - 0.03, mean_ranks.iloc[last] + 0.03]
        depth = bar_spacing * level
        ax.plot(ends, [depth, depth], color="black", linewidth=2.5)

    deepest = ax.get_ylim()[1]
    ax.set(xlim=(1, n), xticks=range(1, n + 1), yticks=[], ylim=(deepest, 0))
    ax.xaxis.tick_top()
    ax.spines[["bottom", "left"]].set_visible(False)
    ax.spines["top"].set_visible(True)
    return figure


@styled
def gains(runs: pd.DataFrame, labels: Labels, baseline: str) -> Figure:
    """Each algorithm's HV minus the baseline's, by suite, with 95% intervals over seeds."""
    pairs = statistics.welch(statistics.summarize(runs), baseline)  # the baseline's minus theirs
    labels, note = marked(runs, labels)
    suite_names = pairs["problem"].str.rstrip("0123456789").str.upper()
    suites = pairs.groupby(suite_names, sort=False)

    size = (WIDTH, 1.1 + 0.22 * pairs["algorithm"].nunique())
    figure, axes = plt.subplots(1, len(suites), figsize=size, sharey=True, squeeze=False)
    for ax, (suite, suite_pairs) in zip(axes[0], suites, strict=True):
        suite_gains = -statistics.mean_gains(suite_pairs)
        _intervals(ax, suite_gains, labels)
        ax.axvline(0, color=colour(baseline), linewidth=0.8, zorder=0)
        n_instances = len(suite_pairs) // len(suite_gains)
        ax.set(title=f"{n_instances} {suite} instances", xlabel="difference in HV")
    title = f"Mean HV minus that of {labels[baseline]}; 95% intervals over seeds, {runs_note(runs)}"
    figure.suptitle(literal(title))

    overall = -statistics.mean_gains(pairs)["gain"]
    values = ", ".join(f"{labels[name]} {gain:+.4f}" for name, gain in overall.items())
    return footnote(described(figure, f"{title}. Over all instances: {values}."), note)


def _intervals(ax: Axes, gains: pd.DataFrame, labels: Labels) -> None:
    """Draw each algorithm's gain as a dot on its interval, from the top down."""
    for place, (name, row) in enumerate(gains.iterrows()):
        ax.plot([row["low"], row["high"]], [place, place], color=colour(name))
        ax.plot(row["gain"], place, "o", color=colour(name), markersize=4)
    ax.set_yticks(range(len(gains)), [literal(labels[name]) for name in gains.index])
    ax.set_ylim(len(gains) - 0.5, -0.5)
    ax.locator_params("x", nbins=4)
