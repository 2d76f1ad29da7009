"""The paper's published values, and how ours compare with them."""

from pathlib import Path

import numpy as np
import pandas as pd

from msdr_study.analysis import statistics
from msdr_study.analysis.statistics import CELL, INSTANCE
from msdr_study.analysis.statistics import listed as listed
from msdr_study.labels import VERSIONS
from msdr_study.study import Study

STAR, RELEASED, REPAIRED = "nsga3-star", "nsga3-star-released", "nsga3-star-repaired"
SDR, CSDR = "nsga2-sdr", "nsga2-csdr"
MANY_WFG = "problem in ['wfg4', 'wfg5', 'wfg6', 'wfg7', 'wfg8', 'wfg9'] and n_obj > 4"
RUNS = 30  # behind each published cell
RULES = {"alpha": 0.05, "tails": 1, "level_margin": 0.005}  # the verdicts', whatever a study sets
NAMES = VERSIONS


def _half_digit(paper: pd.Series) -> pd.Series:
    """How far a value published as 5.83e-1 may have been rounded."""
    exponent = paper.str.extract(r"e([-+]?\d+)", expand=False).astype(float)
    return (0.005 * 10**exponent).where(paper.astype(float) != 0, 0)


def table2(folder: Path) -> pd.DataFrame:
    """The published Table 2 in the form of `statistics.summarize`, with outcomes and roundings."""
    text = pd.read_csv(folder / "table2.csv", dtype={"mean": str, "std": str})
    outcome = text["sign"].map({"+": "win", "=": "tie", "-": "loss"})
    roundings = {"rounding": _half_digit(text["mean"]), "std_rounding": _half_digit(text["std"])}
    return text.astype({"mean": float, "std": float}).assign(n=RUNS, outcome=outcome, **roundings)


def table1(folder: Path) -> pd.DataFrame:
    """The published Table 1: wins, losses and ties by pool and opponent."""
    return pd.read_csv(folder / "table1.csv", index_col=["pool", "against"])


def our_runs(study: Study, paper: pd.DataFrame) -> pd.DataFrame:
    """Our runs of the published cells and of our port: what was added is left out."""
    runs = study.runs("table2", "port").merge(paper[INSTANCE].drop_duplicates())
    runs = runs[runs["algorithm"].isin([*paper["algorithm"], RELEASED])]
    if len(paper[CELL].merge(runs[CELL].drop_duplicates())) < len(paper):
        remedy = "to run fewer, write a study of your own (docs/extending.md)"
        raise ValueError(f"the replication needs every cell of the paper's Table 2; {remedy}")
    return runs


def rivals_and(runs: pd.DataFrame, first: str) -> pd.DataFrame:
    """One reading of NSGA-III*, followed by the rivals."""
    rivals = runs[~runs["algorithm"].isin([STAR, RELEASED])]
    return pd.concat([runs[runs["algorithm"] == first], rivals])


def in_place_of(runs: pd.DataFrame, column: str, other: pd.DataFrame) -> pd.DataFrame:
    """NSGA-III* and its rivals, with `other` runs standing in for one column."""
    runs = pd.concat([runs[runs["algorithm"] != column], other.assign(algorithm=column)])
    return rivals_and(runs, STAR)


def agreement(runs: pd.DataFrame, paper: pd.DataFrame, column: str | None = None) -> pd.DataFrame:
    """Our cells beside the published ones, or all beside the published `column`.

    A cell agrees if the means differ by at most three standard errors plus the rounding.
    """
    theirs = paper[[*CELL, "mean", "std", "rounding"]]
    if column:
        theirs = theirs[theirs["algorithm"] == column].drop(columns="algorithm")
    keys = INSTANCE if column else CELL
    cells = statistics.summarize(runs).merge(theirs, on=keys, suffixes=("", "_published"))
    error = np.sqrt(cells["std"] ** 2 / cells["n"] + cells["std_published"] ** 2 / RUNS)
    gap, allowed = cells["mean"] - cells["mean_published"], 3 * error + cells.pop("rounding")
    return cells.assign(gap=gap, allowed=allowed, agrees=gap.abs() <= allowed)
