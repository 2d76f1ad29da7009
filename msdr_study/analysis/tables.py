"""The tables that compare algorithms, for the paper's study or any other."""

import math
from functools import partial

import numpy as np
import pandas as pd

from msdr_study.analysis import statistics
from msdr_study.analysis.formats import Table
from msdr_study.analysis.statistics import CELL, INSTANCE, Labels, Rules, runs_note, tally

SIGNS = {"win": "+", "tie": "≈", "loss": "−"}


def record(counts: pd.DataFrame) -> pd.Series:
    """`tally`'s counts as wins/ties/losses."""
    return counts.astype(str).agg("/".join, axis=1)


def with_interval(tests: pd.DataFrame, digits: int = 4) -> pd.Series:
    """Each row's gain and its interval, as text."""
    text = tests[["gain", "low", "high"]].map(lambda x: f"{x:z.{digits}f}".replace("-", "−"))
    interval = (text["low"] + " to " + text["high"]).mask(tests["low"].isna(), "one problem only")
    return text["gain"] + " (" + interval + ")"


def test_name(rules: Rules, other: bool = False) -> str:
    """The study's test in words, or the t-test with the other number of tails."""
    level = f"test at {rules['alpha'] * 100:g}%"
    if rules.get("test") == "rank-sum":
        return f"two-sided rank-sum {level}, with Holm's correction over the rivals"
    one_sided = (rules["tails"] == 1) != other
    return f"one-sided t-{level} each way" if one_sided else f"two-sided t-{level}"


def cell_text(mean: float, std: float, outcome: str | None, decimals: bool = True) -> str:
    """One cell of Table 2. Without `decimals`, the mean has four significant digits.

    >>> cell_text(0.58134, 0.00033, "loss"), cell_text(0, 0, None), cell_text(0.5, math.nan, "tie")
    ('0.5813− (3.3e-4)', '0.0000 (0)', '0.5000≈')
    """
    text = (f"{mean:.4f}" if decimals else f"{mean:#.4g}") + SIGNS.get(str(outcome), "")
    if math.isnan(std):
        return text
    spread = f"{std:.1e}".replace("e-0", "e-") if std else "0"
    return f"{text} ({spread})"


def means(runs: pd.DataFrame, labels: Labels, rules: Rules, first: str | None = None) -> Table:
    """Table 2: the indicator by instance and algorithm, with `first` tested against the others."""
    runs, heads, note = statistics.captioned(runs, labels, rules)
    metric, name, better = statistics.metric_of(rules)
    first = first or runs["algorithm"].iloc[0]
    tests = statistics.compare(runs, rules, first)[[*CELL, "outcome", "other_tails"]]
    cells = statistics.summarize(runs, metric).merge(tests, "left", CELL)
    marks = runs.assign(marks=statistics.marks(runs)).groupby(CELL, sort=False)["marks"].sum()
    unequal, doubted = (marks.str.contains(mark).to_numpy() for mark in "†§")

    leading = (better * cells["mean"]).groupby([cells[c] for c in INSTANCE]).transform("max").abs()
    decimals = (metric in statistics.METRICS) & ~leading.between(1e-300, 1e-3)
    texts = list(map(cell_text, cells["mean"], cells["std"], cells["outcome"], decimals))
    texts = pd.Series(texts) + np.where(unequal, "†", "") + np.where(doubted, "§", "")
    shown = statistics.wide(cells.assign(text=texts), "text")
    shown.loc[("+/≈/−", ""), :] = record(tally(tests))
    shown = shown.rename(index=partial(statistics.title, rules=rules), level="problem")
    shown = shown.rename(columns=heads).reset_index(names=["", "M"], allow_duplicates=True)

    fair = statistics.wide(cells.assign(mean=better * cells["mean"].mask(unequal | doubted)))
    best = fair.eq(fair.max(axis=1), axis=0)
    if metric == "hv":
        best &= fair > 0
    best = best.rename(columns=heads).reset_index(drop=True)
    way = "more" if better > 0 else "less"
    title = "Hypervolume" if metric == "hv" else f"{name}, where {way} is better"
    caption = f"{title}: mean (standard deviation), {runs_note(runs)}; the best mean is bold. "
    caption += f"{labels[first]} is better (+), worse (−) or neither (≈) by a {test_name(rules)}."
    cells.insert(3, "label", cells["algorithm"].map(labels))
    data = cells.assign(unequal=unequal) if unequal.any() else cells
    return Table(shown, caption + note, best, data, keys=2)


def round_robin(runs: pd.DataFrame, labels: Labels, rules: Rules) -> Table:
    """Table 1: each algorithm's record against each other, in the paper's order of counts."""
    runs, labels, note = statistics.captioned(runs, labels, rules)
    counts, names = statistics.round_robin(runs, rules), runs["algorithm"].unique()
    text = counts[["win", "loss", "tie"]].astype(str).agg("–".join, axis=1)
    shown = text.unstack().reindex(index=names, columns=names)
    net = (counts["win"] - counts["loss"]).groupby("algorithm").sum()
    shown["wins minus losses"] = net
    shown = shown.rename(index=labels, columns=labels).reset_index(names="")
    caption = f"Wins–losses–ties of the row against the column by a {test_name(rules)}, "
    caption += f"{runs_note(runs)}; the best total is bold.{note}"
    best = shown[["wins minus losses"]] == net.max()
    return Table(shown, caption, best, counts.rename(index=labels).reset_index())


def other_tests(runs: pd.DataFrame, labels: Labels, rules: Rules) -> Table:
    """The first algorithm's record under each test, with effect sizes. The CSV has every cell."""
    rules = {**rules, "test": "t", "metric": "hv"}
    labels, note = statistics.marked(runs, labels)
    for test in ("t", "rank-sum"):
        note += statistics.powerless(runs, {**rules, "test": test})
    t = statistics.t_tests(runs, rules)
    ranks = statistics.rank_sum_tests(runs, rules)
    known = runs["igd_plus"].notna().groupby([runs["problem"], runs["n_obj"]]).transform("all")
    with_igd = runs.assign(igd_plus=runs["igd_plus"].where(known))
    igd = statistics.rank_sum_tests(with_igd, rules, "igd_plus")
    columns = {
        test_name(rules): record(tally(t)),
        test_name(rules, other=True): record(tally(t, "other_tails")),
        "rank-sum, Holm": record(tally(ranks)),
        "median A12": ranks.groupby("algorithm")["a12"].median(),
        "median gain in HV": t.groupby("algorithm")["difference"].median(),
    }
    shown = pd.DataFrame(columns, index=t["algorithm"].unique())
    if len(igd):
        shown["rank-sum where IGD+ is known: HV"] = record(tally(ranks.merge(igd[CELL])))
        shown["the same: IGD+"] = record(tally(igd))
    data = t.drop(columns=["error", "df"])
    for name, tests in (("rank_sum", ranks), ("igd_plus", igd)):
        data = data.join(tests.set_index(CELL).add_prefix(f"{name}_"), on=CELL)
    caption = f"Wins/ties/losses of {labels[runs['algorithm'].iloc[0]]}, {runs_note(runs)}. "
    caption += f"A12 is the chance that its run beats the rival's.{note}"
    return Table(shown.rename(index=labels).reset_index(names="rival"), caption, data=data)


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
    runs, labels, note = statistics.captioned(runs, labels, rules)
    first = first or runs["algorithm"].iloc[0]
    _, name, better = statistics.metric_of(rules)
    tests = statistics.compare(runs, rules, first)
    tests["difference"] *= better
    order = [labels[first], "the other"][::better]
    average = statistics.problem_gains if by_problem else statistics.mean_gains
    shown = average(tests).set_axis(["mean gain", "95% from", "to"], axis=1)
    shown["median gain"] = tests.groupby("algorithm")["difference"].median()
    shown["wins/ties/losses"] = record(tally(tests))
    count, unit = len(tests) // len(shown), "problems" if by_problem else "seeds"
    caption = f"{name} of {order[0]} minus {order[1]}'s, over {count} instances, "
    caption += f"{runs_note(runs)}. The interval is over {unit}.{note}"
    return Table(shown.rename(index=labels).reset_index(names="against"), caption, digits=4)


def family(tests: pd.DataFrame, caption: str, **columns: pd.Series) -> Table:
    """`statistics.family`'s tests, followed by further columns."""
    names = {"gain": "mean gain", "low": "95% from", "high": "to", "p_holm": "corrected p"}
    shown = tests[list(names)].rename(columns=names).assign(**columns)
    caption += " Intervals are over problems, and p has Holm's correction over the rows."
    return Table(shown.reset_index(names=""), caption, digits=4)
