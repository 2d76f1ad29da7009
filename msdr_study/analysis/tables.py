"""The tables that compare algorithms, for the paper's study or any other."""

import math
from functools import partial

import pandas as pd

from msdr_study.analysis import captions, statistics
from msdr_study.analysis.captions import DOUBTED, EXCESS, SHORTFALL, runs_note
from msdr_study.analysis.formats import Table
from msdr_study.analysis.statistics import tally
from msdr_study.analysis.terms import (
    CELL,
    INSTANCE,
    METRICS,
    Labels,
    Metric,
    Rules,
    metric_of,
    on_complete_instance,
    title,
)

SIGNS = {"win": "+", "tie": "≈", "loss": "−"}
_TOO_SMALL_FOR_DECIMALS = 1e-3  # four decimals show only one digit of a smaller mean
_COLUMNS_OF_MARKS = {EXCESS: "unequal", SHORTFALL: "underspent"}  # in the CSV of `means`


def record(counts: pd.DataFrame) -> pd.Series:
    """`tally`'s counts as wins/ties/losses."""
    return counts.astype(str).agg("/".join, axis=1)


def with_interval(tests: pd.DataFrame, digits: int = 4) -> pd.Series:
    """Each row's gain and its interval, as text."""
    text = tests[["gain", "low", "high"]].map(lambda x: f"{x:z.{digits}f}".replace("-", "−"))
    interval = text["low"] + " to " + text["high"]
    interval = interval.mask(tests["low"].isna(), "one problem only")
    return text["gain"] + " (" + interval + ")"


def test_name(rules: Rules, other: bool = False) -> str:
    """The study's test in words. With `other`, a t-test has the other number of tails."""
    level = f"{rules['alpha'] * 100:g}%"
    if rules.get("test") == "rank-sum":
        return f"two-sided rank-sum test at {level}, with Holm's correction over the rivals"
    one_sided = rules["tails"] == 1
    if other:
        one_sided = not one_sided
    if one_sided:
        return f"one-sided t-test at {level} each way"
    return f"two-sided t-test at {level}"


def cell_text(mean: float, std: float, outcome: str | None, decimals: bool = True) -> str:
    """The text of one cell of Table 2. Without `decimals`, the mean has four significant digits.

    >>> cell_text(0.58134, 0.00033, "loss"), cell_text(0, 0, None), cell_text(0.5, math.nan, "tie")
    ('0.5813− (3.3e-4)', '0.0000 (0)', '0.5000≈')
    """
    text = f"{mean:.4f}" if decimals else f"{mean:#.4g}"
    text += SIGNS.get(str(outcome), "")
    if math.isnan(std):  # a single run has none
        return text
    spread = f"{std:.1e}".replace("e-0", "e-") if std else "0"
    return f"{text} ({spread})"


def means(runs: pd.DataFrame, labels: Labels, rules: Rules, first: str | None = None) -> Table:
    """Table 2: the indicator by instance and algorithm, with `first` tested against the others."""
    runs, marked_labels, note = captions.captioned(runs, labels, rules)
    metric = metric_of(rules)
    first = first or runs["algorithm"].iloc[0]
    tests = statistics.compare(runs, rules, first)[[*CELL, "outcome", "other_tails"]]
    cells = statistics.summarize(runs, metric.column).merge(tests, how="left", on=CELL)
    flags = _flags_of_cells(runs)

    texts = _cell_texts(cells, metric) + captions.as_marks(flags[[EXCESS, DOUBTED, SHORTFALL]])
    shown = statistics.wide(cells.assign(text=texts), "text")
    shown.loc[("+/≈/−", ""), :] = record(tally(tests))
    shown = shown.rename(index=partial(title, rules=rules), level="problem")
    shown = shown.rename(columns=marked_labels)
    shown = shown.reset_index(names=["", "M"], allow_duplicates=True)

    best = _best_means(cells, flags["never_bold"], metric)
    best = best.rename(columns=marked_labels).reset_index(drop=True)

    caption = (
        f"{_long_name(metric)}: mean (standard deviation), {runs_note(runs)}; "
        "the best mean is bold. "
        f"{labels[first]} is better (+), worse (−) or neither (≈) by a {test_name(rules)}.{note}"
    )

    cells.insert(len(CELL), "label", cells["algorithm"].map(labels))
    for mark, column in _COLUMNS_OF_MARKS.items():
        if flags[mark].any():
            cells[column] = flags[mark]
    return Table(shown, caption, bold=best, data=cells, keys=len(INSTANCE))


def _flags_of_cells(runs: pd.DataFrame) -> pd.DataFrame:
    """Whether each mark applies to any run of a cell, and whether the cell is `never_bold`. The
    rows are in the order of `summarize`'s.

    A mean is never bold if it may flatter its algorithm. It may still be bold if the runs spent
    little of their budget, or if their only doubt is that several seeds gave the same result.
    """
    flags = captions.flags(runs)
    score_in_doubt = flags[DOUBTED] & (runs.get("doubt") != "identical")
    flags["never_bold"] = flags[EXCESS] | score_in_doubt
    by_cell = flags.groupby([runs[column] for column in CELL], sort=False)
    return by_cell.any().reset_index(drop=True)


def _cell_texts(cells: pd.DataFrame, metric: Metric) -> pd.Series:
    """Each cell's text. HV and IGD+ have four decimals, unless the instance's best mean is too
    small for that. An indicator of another scale has four significant digits."""
    scores = cells.assign(score=metric.better * cells["mean"])
    best = scores.groupby(INSTANCE)["score"].transform("max").abs()
    too_small = (best > 0) & (best <= _TOO_SMALL_FOR_DECIMALS)
    decimals = (metric.column in METRICS) & ~too_small
    return pd.Series(list(map(cell_text, cells["mean"], cells["std"], cells["outcome"], decimals)))


def _best_means(cells: pd.DataFrame, excluded: pd.Series, metric: Metric) -> pd.DataFrame:
    """For each instance and algorithm, whether its mean is the best of those not `excluded`."""
    candidates = cells.assign(score=metric.better * cells["mean"].mask(excluded))
    scores = statistics.wide(candidates, "score")
    best = scores.eq(scores.max(axis=1), axis=0)
    if metric.column == "hv":
        best &= scores > 0  # where all have an HV of 0, none is best
    return best


def _long_name(metric: Metric) -> str:
    if metric.column == "hv":
        return "Hypervolume"
    direction = "more" if metric.better > 0 else "less"
    return f"{metric.name}, where {direction} is better"


def round_robin(runs: pd.DataFrame, labels: Labels, rules: Rules) -> Table:
    """Table 1: each algorithm's wins, losses and ties against each other, in the paper's order."""
    runs, labels, note = captions.captioned(runs, labels, rules)
    algorithms = runs["algorithm"].unique()
    counts = statistics.round_robin(runs, rules)
    net_wins = (counts["win"] - counts["loss"]).groupby("algorithm").sum()

    texts = counts[["win", "loss", "tie"]].astype(str).agg("–".join, axis=1)
    shown = texts.unstack().reindex(index=algorithms, columns=algorithms)
    shown["wins minus losses"] = net_wins
    shown = shown.rename(index=labels, columns=labels).reset_index(names="")
    best = shown[["wins minus losses"]] == net_wins.max()

    caption = (
        f"Wins–losses–ties of the row against the column by a {test_name(rules)}, "
        f"{runs_note(runs)}; the best total is bold.{note}"
    )
    return Table(shown, caption, bold=best, data=counts.rename(index=labels).reset_index())


def other_tests(runs: pd.DataFrame, labels: Labels, rules: Rules) -> Table:
    """The first algorithm's record under each test, with effect sizes. The CSV has every cell."""
    rules = {**rules, "test": "t", "metric": "hv"}
    labels, note = captions.marked(runs, labels)
    note += captions.powerless(runs, rules)
    note += captions.powerless(runs, {**rules, "test": "rank-sum"})

    t_tests = statistics.t_tests(runs, rules)
    hv_ranks = statistics.rank_sum_tests(runs, rules)
    igd_plus = runs["igd_plus"].where(on_complete_instance(runs, "igd_plus"))
    igd_ranks = statistics.rank_sum_tests(runs.assign(igd_plus=igd_plus), rules, "igd_plus")

    shown = pd.DataFrame(index=t_tests["algorithm"].unique())
    shown[test_name(rules)] = record(tally(t_tests))
    shown[test_name(rules, other=True)] = record(tally(t_tests, "other_tails"))
    shown["rank-sum, Holm"] = record(tally(hv_ranks))
    shown["median A12"] = hv_ranks.groupby("algorithm")["a12"].median()
    shown["median gain in HV"] = t_tests.groupby("algorithm")["difference"].median()
    if len(igd_ranks):
        hv_ranks_there = hv_ranks.merge(igd_ranks[CELL])
        shown["rank-sum where IGD+ is known: HV"] = record(tally(hv_ranks_there))
        shown["the same: IGD+"] = record(tally(igd_ranks))
    shown = shown.rename(index=labels).reset_index(names="rival")

    data = t_tests.drop(columns=["error", "df"])
    data = data.join(hv_ranks.set_index(CELL).add_prefix("rank_sum_"), on=CELL)
    data = data.join(igd_ranks.set_index(CELL).add_prefix("igd_plus_"), on=CELL)

    first = runs["algorithm"].iloc[0]
    caption = (
        f"Wins/ties/losses of {labels[first]}, {runs_note(runs)}. "
        f"A12 is the chance that its run beats the rival's.{note}"
    )
    return Table(shown, caption, data=data)


def gains(
    runs: pd.DataFrame,
    labels: Labels,
    rules: Rules,
    first: str | None = None,
    *,
    by_problem: bool = False,
) -> Table:
    """What `first` gains over each other algorithm, averaged over the instances. The interval is
    over seeds for these instances, or with `by_problem` over the problems."""
    runs, labels, note = captions.captioned(runs, labels, rules)
    first = first or runs["algorithm"].iloc[0]
    metric = metric_of(rules)
    tests = statistics.compare(runs, rules, first)
    tests["difference"] *= metric.better  # so that a positive gain is always in favour of `first`

    average = statistics.problem_gains if by_problem else statistics.mean_gains
    shown = average(tests).rename(columns={"gain": "mean gain", "low": "95% from", "high": "to"})
    shown["median gain"] = tests.groupby("algorithm")["difference"].median()
    shown["wins/ties/losses"] = record(tally(tests))
    shown = shown.rename(index=labels).reset_index(names="against")

    if metric.better > 0:
        difference = f"{metric.name} of {labels[first]} minus the other's"
    else:
        difference = f"{metric.name} of the other minus {labels[first]}'s"
    n_instances = len(tests) // len(shown)
    unit = "problems" if by_problem else "seeds"
    caption = (
        f"{difference}, over {n_instances} instances, {runs_note(runs)}. "
        f"The interval is over {unit}.{note}"
    )
    return Table(shown, caption, digits=4)


def family(tests: pd.DataFrame, caption: str, **columns: pd.Series) -> Table:
    """A table of `statistics.family`'s tests, followed by any further columns."""
    names = {"gain": "mean gain", "low": "95% from", "high": "to", "p_holm": "corrected p"}
    shown = tests[list(names)].rename(columns=names).assign(**columns)
    caption += " Intervals are over problems, and p has Holm's correction over the rows."
    return Table(shown.reset_index(names=""), caption, digits=4)
