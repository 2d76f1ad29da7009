"""Made-up scores for the tests of tables and figures."""

import numpy as np
import pandas as pd

from msdr_study.analysis import statistics


def made_up(**igd):
    rows = [("p", 2, a, i, x, x) for a, values in igd.items() for i, x in enumerate(values)]
    rows += [("q", 2, a, i, 0.5, np.nan) for a in igd for i in range(4)]
    return pd.DataFrame(rows, columns=[*statistics.CELL, "seed", "hv", "igd_plus"])
