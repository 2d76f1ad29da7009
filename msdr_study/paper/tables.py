"""The records of each version of NSGA-III* against the rivals, beside the published ones."""

import pandas as pd

from msdr_study.analysis import statistics
from msdr_study.analysis.statistics import tally
from msdr_study.paper.published import NAMES, RELEASED, RULES, STAR, in_place_of, rivals_and
from msdr_study.study import Study


def records(
    study: Study, runs: pd.DataFrame, paper: pd.DataFrame, *, longer: bool = False
) -> dict[str, pd.DataFrame]:
    """NSGA-III*'s wins, ties and losses as published, as described and by our port. `longer` adds
    our port at the budget that fits, against the rivals at their stated budgets."""
    versions = {NAMES[name]: rivals_and(runs, name) for name in (STAR, RELEASED)}
    if longer:
        long = study.runs("budget-full").query("algorithm == @RELEASED")
        title = f"our port, {long['n_gen'].max():,} generations (a fit)"
        versions[title] = in_place_of(runs, STAR, long)
    found = {title: tally(statistics.t_tests(own, RULES)) for title, own in versions.items()}
    return {"published": tally(paper.dropna(subset="outcome"))} | found
