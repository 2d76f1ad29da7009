"""Made-up runs, on which the rules for the claims can be put to either side of their boundaries."""

from itertools import product

import numpy as np
import pandas as pd
import pytest

from msdr_study.claims import verdicts

NOISE = np.linspace(-1e-4, 1e-4, 30)
FOUR = list(product(["dtlz3", "wfg1"], [4, 8]))

both_sides = pytest.mark.parametrize("holds", [True, False])
each_verdict = pytest.mark.parametrize(
    "a, b, verdict",  # whether the data bear out the first and the second part, or case
    [(1, 1, "replicated"), (1, 0, "partly"), (0, 1, "partly"), (0, 0, "not replicated")],
)


def runs_of(means, instances=FOUR):
    """Make 30 runs of each algorithm on each instance, with these means."""
    rows = [
        (*instance, name, seed, mean + noise)
        for instance, (name, mean) in product(instances, means.items())
        for seed, noise in enumerate(NOISE)
    ]
    return pd.DataFrame(rows, columns=["problem", "n_obj", "algorithm", "seed", "hv"])


def mixed(*groups):
    """Make runs from pairs of the algorithms' means and the number of problems that have them."""
    by_problem = [means for means, count in groups for _ in range(count)]
    parts = [runs_of(means, [(f"p{i}", 2)]) for i, means in enumerate(by_problem)]
    return pd.concat(parts, ignore_index=True)


def held(finding):
    return {"yes": True, "no": False}[finding.holds]


def verdict_of(*findings, claim=1):
    return verdicts.verdict(claim, [finding.holds for finding in findings])
