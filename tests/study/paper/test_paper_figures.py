"""The paper's figures show what their titles say."""

import numpy as np
import pandas as pd

from msdr_study import Study
from msdr_study.paper import figures, measures, plots, published


def test_fig_5_has_the_first_run_beside_the_mean_of_all(root):
    study = Study(root / "params.yaml")
    trace = measures.traces(study)["wfg1", 4]
    single, mean = figures.probabilities(study).axes[2:4]
    assert single.get_ylabel() == "(b) WFG1\n$M$ = 4"
    for ax, shares in ((single, trace[0]), (mean, trace.mean(axis=0))):
        assert np.array_equal([line.get_ydata() for line in ax.lines[:5]], shares.T)


def test_a_picture_of_the_runs_has_them_about_a_line_at_the_published_mean(root):
    runs = pd.read_csv(root / "data/results/table2.csv").query("problem == 'wfg4'")
    cells = published.agreement(runs, published.table2(root / "data/published"))
    line, dots, mean, *_ = plots.runs_beside(runs, cells).axes[0].lines
    first_cell = runs.query("algorithm == 'nsga3-star' and n_obj == 2")
    assert list(line.get_xdata()) == [0, 0]
    assert np.allclose(dots.get_xdata(), first_cell["hv"] - 0.347)
    assert mean.get_marker() == "x"
