"""The paper's published values, and how ours compare with them."""

from pathlib import Path

import numpy as np
import pandas as pd

from msdr_study.analysis import statistics
from msdr_study.analysis.statistics import CELL, INSTANCE
from msdr_study.labels import VERSIONS
from msdr_study.study import Study

STAR = "nsga3-star"
RELEASED = "nsga3-star-released"
REPAIRED = "nsga3-star-repaired"
SDR = "nsga2-sdr"
CSDR = "nsga2-csdr"
NAMES = VERSIONS
RUNS = 30  # Each published cell is the mean of so many runs.
STANDARD_ERRORS = 3  # By chance, about 2 of 640 equal means would lie further apart than this.
# The verdicts use the paper's t-test, whatever a study sets. Two means are "level" within the
# margin, which is ten times the rounding of the published means.
RULES = {"alpha": 0.05, "tails": 1, "level_margin": 0.005}


def _rounding(published: pd.Series) -> pd.Series:
    """Say how far each value may have been rounded, from its text: 0.0005 for 5.83e-1."""
    exponent = published.str.extract(r"e([-+]?\d+)", expand=False).astype(float)
    half_of_the_last_digit = 0.005 * 10**exponent
    return half_of_the_last_digit.where(published.astype(float) != 0, 0)


def table2(folder: Path) -> pd.DataFrame:
    """Read the published Table 2, in the form that `statistics.summarize` gives.

    Each cell also has NSGA-III*'s `outcome` against it, and the rounding of its two numbers.
    """
    text = pd.read_csv(folder / "table2.csv", dtype={"mean": str, "std": str})
    return text.astype({"mean": float, "std": float}).assign(
        n=RUNS,
        outcome=text["sign"].map({"+": "win", "=": "tie", "-": "loss"}),
        rounding=_rounding(text["mean"]),
        std_rounding=_rounding(text["std"]),
    )


def table1(folder: Path) -> pd.DataFrame:
    """Read the published Table 1: each pool's wins, losses and ties against each other pool."""
    return pd.read_csv(folder / "table1.csv", index_col=["pool", "against"])


def our_runs(study: Study, paper: pd.DataFrame) -> pd.DataFrame:
    """Give our runs of the published cells, and those of our port on the same instances.

    Algorithms and problems that a user has added to the study are left out.
    """
    instances = paper[INSTANCE].drop_duplicates()
    runs = study.runs("table2", "port").merge(instances)
    runs = runs[runs["algorithm"].isin([*paper["algorithm"], RELEASED])]
    covered = paper[CELL].merge(runs[CELL].drop_duplicates())
    if len(covered) < len(paper):
        remedy = "to run fewer, write a study of your own (docs/extending.md)"
        raise ValueError(f"the replication needs every cell of the paper's Table 2; {remedy}")
    return runs


def rivals_and(runs: pd.DataFrame, first: str) -> pd.DataFrame:
    """Give the runs of one version of NSGA-III*, followed by those of the rivals."""
    rivals = runs[~runs["algorithm"].isin([STAR, RELEASED])]
    return pd.concat([runs[runs["algorithm"] == first], rivals])


def in_place_of(runs: pd.DataFrame, column: str, other: pd.DataFrame) -> pd.DataFrame:
    """Give the runs of NSGA-III* and its rivals, with `other` runs as one column of Table 2."""
    kept = runs[runs["algorithm"] != column]
    return rivals_and(pd.concat([kept, other.assign(algorithm=column)]), STAR)


def agreement(runs: pd.DataFrame, paper: pd.DataFrame, column: str | None = None) -> pd.DataFrame:
    """Set each of our cells beside its published one, or beside that of the published `column`.

    A cell agrees if the means differ by at most three standard errors plus the rounding.
    """
    theirs = paper[[*CELL, "mean", "std", "rounding"]]
    keys = CELL
    if column:
        theirs = theirs[theirs["algorithm"] == column].drop(columns="algorithm")
        keys = INSTANCE
    cells = statistics.summarize(runs).merge(theirs, on=keys, suffixes=("", "_published"))
    gap = cells["mean"] - cells["mean_published"]
    error = np.sqrt(cells["std"] ** 2 / cells["n"] + cells["std_published"] ** 2 / RUNS)
    allowed = STANDARD_ERRORS * error + cells["rounding"]
    cells = cells.drop(columns="rounding")
    return cells.assign(gap=gap, allowed=allowed, agrees=gap.abs() <= allowed)
