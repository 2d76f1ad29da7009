"""An experiment's curves as one table, from which they are drawn and their races are judged."""

from typing import Any

import numpy as np
import pandas as pd

from msdr._kernels.compiled import Floats
from msdr_study.analysis.terms import CELL, METRICS
from msdr_study.reader import Reader


def curves_of(study: Reader, experiment: str) -> tuple[str, pd.DataFrame]:
    """The kind of the experiment's curves, and a row for each run and checkpoint.

    The kind is "archive" if that is kept, since an algorithm that is a function has no "history".
    """
    for kind in ("archive", "history"):
        curves = study.arrays(experiment, kind)
        if curves:
            return kind, _checkpoint_rows(curves)
    raise ValueError(f"{experiment} has no history: that takes `keep: archive` or `keep: history`")


def _checkpoint_rows(curves: dict[Any, Floats]) -> pd.DataFrame:
    """The curves, which are given by their runs' keys, as a row for each run and checkpoint."""
    keys = pd.DataFrame(list(curves))[[*CELL, "seed"]]
    lengths = [len(curve) for curve in curves.values()]
    rows = keys.loc[keys.index.repeat(lengths)]
    rows[["evaluations", *METRICS]] = np.vstack(list(curves.values()))

    # The seeds may reach a checkpoint after different numbers of evaluations. They all get the
    # median number, so that their scores can be summarised at one place.
    checkpoint = np.concatenate([np.arange(length) for length in lengths])
    evaluations = rows.groupby([*CELL, checkpoint])["evaluations"].transform("median")
    return rows.assign(evaluations=evaluations)
