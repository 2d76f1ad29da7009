"""Every rule, by claim, with the round in which it was written; and the verdicts that they give."""

import re
from collections.abc import Callable
from typing import NamedTuple

import pandas as pd

from msdr_study.analysis.statistics import Rules, mean_gains, problem_gains
from msdr_study.claims import Parts, csdr, pool, rivals
from msdr_study.paper.measures import coverage
from msdr_study.paper.published import RULES, RUNS, STAR, rivals_and
from msdr_study.study import Study

ROUNDS = {1: "rule fixed beforehand", 2: "rule added later", 3: "third rule", 4: "fourth rule"}
ALL_COUNT = [3, 11]  # their rules test different things; for other claims the latest rule decides
WITHOUT_TIES = [1, 2, 9]  # the others need the paper's 30 runs, as tests on fewer tie too easily
CLAIMS = {  # in our words: one statement for each part, or for each rule of claim 3
    1: ["An exponent k above 1 favours a central point.", "One below 1 favours a corner."],
    2: [
        "Lowering k moves the preference outwards on a convex front.",
        "It moves it inwards on a concave front.",
    ],
    3: ["No schedule of k lets CSDR cover a front evenly.", "The cause is a bias by k."],
    4: ["Different k work best at different stages.", "No one course of k suits all problems."],
    5: ["The choice of pool hardly matters.", "Pool 2* is slightly the best."],
    6: ["On two-objective DTLZ1–3, SDR is worse than three rivals.", "NSGA-III* matches the best."],
    7: ["On WFG4–9 above four objectives, SDR beats CSDR.", "NSGA-III* matches the better one."],
    8: ["NSGA-III* wins or ties against a rival on the published number of instances."],
    9: ["MSDR mating brings a gain.", "So does a pool of k.", "So does the pool's adaptation."],
    10: ["NSGA-III* wins more often than it loses against each of these rivals."],
    11: [
        "With four and eight objectives, survival gains from the reference directions.",
        "With four and eight objectives, it gains from Pareto fronts.",
        "With two objectives, it gains from the reference directions.",
        "With two objectives, it gains from Pareto fronts.",
    ],
    12: ["In CSDR, a large k is no help to convergence.", "A small k is no help to diversity."],
}


class Rule(NamedTuple):
    """One test of a claim. Its round is 1 if it was fixed before the study's runs. `statements` are
    the places in `CLAIMS` of what its parts test, if they are not all in order."""

    claim: int
    round: int
    parts: Callable[[], Parts]
    statements: tuple[int, ...] = ()


def rules(study: Study, runs: pd.DataFrame, paper: pd.DataFrame, test: Rules = RULES) -> list[Rule]:
    """From `published.our_runs` and `published.table2`. `test` decides each win, tie or loss."""
    runs = rivals_and(runs, STAR)
    return [
        Rule(1, 1, csdr.centre_or_corner),
        Rule(2, 1, lambda: csdr.convex_or_concave(true_fronts=False)),
        Rule(2, 2, lambda: csdr.convex_or_concave(true_fronts=True)),
        Rule(3, 1, lambda: csdr.uneven_fronts(study), (0,)),
        Rule(3, 2, lambda: csdr.bias_by_k(csdr.angles_by_k(study)), (1,)),
        Rule(4, 1, lambda: pool.stages(study)),
        Rule(4, 2, lambda: pool.stages_against_noise(study, sizes=2)),
        Rule(4, 4, lambda: pool.stages_against_noise(study, sizes=1)),
        Rule(5, 1, lambda: pool.pools(study, test)),
        Rule(5, 3, lambda: pool.pools_with_a_control(study, test)),
        Rule(6, 1, lambda: rivals.two_objectives(study, runs, test)),
        Rule(6, 2, lambda: rivals.comparable(study, runs, test)),
        Rule(7, 1, lambda: rivals.many_objectives(study, runs, test)),
        Rule(8, 1, lambda: rivals.record(study, runs, paper, test)),
        Rule(9, 3, lambda: pool.gains_in(study, "ablate-everywhere", problem_gains)),
        Rule(10, 2, lambda: rivals.consistently(study, runs, test)),
        Rule(11, 2, lambda: pool.gains_in(study, "survival-cause", mean_gains), (0, 1)),
        Rule(11, 3, lambda: pool.survival_at_two_objectives(study, test), (2, 3)),
        Rule(12, 3, lambda: csdr.k_in_csdr(coverage(study, "k-in-csdr"), reversed_somewhere=True)),
        Rule(12, 4, lambda: csdr.k_in_csdr(coverage(study, "k-in-csdr"), reversed_somewhere=False)),
    ]


def judge(chosen: list[Rule], runs: pd.DataFrame) -> pd.DataFrame:
    """A row for each rule, with its verdict and its `parts`. `runs` are those of Table 2."""
    rows = []
    for claim, round_, measure, places in chosen:
        statements = [CLAIMS[claim][place] for place in places] or CLAIMS[claim]
        parts = [
            (statements[place % len(statements)], holds, re.sub(r"(?<!e)-(?=\d)", "−", text))
            for place, (holds, text) in enumerate(measure())
        ]
        held = [holds for _, holds, _ in parts]
        verdict = "replicated" if all(held) else "partly" if any(held) else "not replicated"
        if claim not in WITHOUT_TIES and runs["seed"].nunique() < RUNS:
            verdict = "too few runs"
        measured = [f"{text} ({'holds' if holds else 'fails'})" for _, holds, text in parts]
        rows.append((claim, " ".join(statements), verdict, "; ".join(measured), round_, parts))
    return pd.DataFrame(rows, columns=["", "claim", "verdict", "measured", "round", "parts"])


def summary(found: pd.DataFrame) -> pd.DataFrame:
    """From `judge`'s rows, each claim's verdict by the rule of each round, and its one verdict."""
    each = found.pivot(index="", columns="round", values="verdict").rename(columns=ROUNDS)
    verdict = each.ffill(axis=1).iloc[:, -1].copy()
    for claim in each.index.intersection(ALL_COUNT):
        verdicts = set(each.loc[claim].dropna())
        if len(verdicts) > 1 and "too few runs" not in verdicts:
            verdict[claim] = "partly"
    claims = pd.Series(CLAIMS).str.join(" ").to_frame("claim")
    return claims.join(each, how="inner").assign(verdict=verdict).reset_index(names="")
