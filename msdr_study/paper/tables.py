"""The records of each version of NSGA-III* against the rivals, beside the published ones."""

import pandas as pd

from msdr_study.analysis.statistics import t_tests, tally
from msdr_study.paper.published import NAMES, RELEASED, RULES, STAR, in_place_of, rivals_and
from msdr_study.study import Study


def records(
    study: Study, runs: pd.DataFrame, paper: pd.DataFrame, *, longer: bool = False
) -> dict[str, pd.DataFrame]:
    """Count NSGA-III*'s wins, ties and losses as published, as described and by our port.

    `longer` adds our port with the budget at which it fits the published values. The rivals always
    have their stated budgets.
    """
    versions = {NAMES[name]: rivals_and(runs, name) for name in (STAR, RELEASED)}
    if longer:
        long_runs = study.runs("budget-full").query("algorithm == @RELEASED")
        title = f"our port, given {long_runs['n_gen'].max():,} generations"
        versions[title] = in_place_of(runs, STAR, long_runs)
    found = {"published": tally(paper.dropna(subset="outcome"))}
    for title, with_rivals in versions.items():
        found[title] = tally(t_tests(with_rivals, RULES))
    return found
