"""The paper's claims, and every rule by which we have judged a part of one."""

from typing import NamedTuple

import pandas as pd

from msdr_study.analysis.statistics import Rules, round_robin, t_tests, tally
from msdr_study.claims import csdr, pool, rivals
from msdr_study.claims.finding import Finding
from msdr_study.paper import measures
from msdr_study.paper.published import RULES, STAR, rivals_and
from msdr_study.study import Study

CLAIMS = {  # These are our words. A letter in brackets marks each part.
    1: "An exponent k (a) above 1 favours the centre of a front, and (b) below 1 its corners.",
    2: "Lowering k moves that preference (a) outwards on a convex front, and (b) inwards on a "
    "concave one.",
    3: "(a) No schedule of k lets CSDR cover a front evenly, (b) because k favours one region.",
    4: "(a) Different k are effective at different stages of a run, and (b) no one pattern suits "
    "all problems.",
    5: "(a) The choice of pool hardly matters, and (b) pool 2* is slightly the best.",
    6: "On two-objective DTLZ1–3, (a) SDR is worse than three other rivals, and (b) NSGA-III* "
    "matches the best of the four.",
    7: "On WFG4–9 above four objectives, (a) SDR beats CSDR, and (b) NSGA-III* matches the better "
    "one.",
    8: "Against each rival, NSGA-III* wins or ties on the published number of instances.",
    9: "The gain is due to (a) MSDR mating, with (b) a pool of k that (c) adapts.",
    10: "NSGA-III* is consistently better than its rivals.",
    11: "Survival gains from (a) reference directions and (b) Pareto fronts with many objectives, "
    "and from (c) directions and (d) Pareto fronts with two.",
    12: "An earlier view of k is wrong: (a) a large k does not aid convergence, or (b) a small k "
    "does not aid diversity.",
}


class Rule(NamedTuple):
    """One rule for one part of a claim, with what it finds.

    Attributes:
        claim: the claim's number.
        part: the part's letter, or "" if the claim has only one.
        round: when the rule was written. Only round 1 came before the study's runs.
        finding: what the rule finds in our runs.
        decides: False if the rule is kept only to disclose what it gave.
    """

    claim: int
    part: str
    round: int
    finding: Finding
    decides: bool = True


def rules(study: Study, runs: pd.DataFrame, paper: pd.DataFrame) -> list[Rule]:
    """Apply every rule. `runs` and `paper` are from `published.our_runs` and `published.table2`."""
    return [
        *_on_the_exponent(study),
        *_on_the_shares(study),
        *_on_the_algorithms_parts(study),
        *on_table2(study, runs, paper),
    ]


def _on_the_exponent(study: Study) -> list[Rule]:
    fronts = measures.coverage(study, "fronts")
    falling_k = csdr.with_last_k(study, fronts)
    fixed_k = csdr.with_last_k(study, measures.coverage(study, "fronts-fixed-k"))
    large_and_small = measures.coverage(study, "k-in-csdr")
    convergence = csdr.large_k_converges(large_and_small)
    diversity = csdr.small_k_spreads(large_and_small)
    return [
        Rule(1, "a", 1, csdr.centre_above_1()),
        Rule(1, "b", 1, csdr.corner_below_1()),
        Rule(2, "a", 1, csdr.preference_moves("convex", on_true_front=False), decides=False),
        Rule(2, "b", 1, csdr.preference_moves("concave", on_true_front=False), decides=False),
        Rule(2, "a", 2, csdr.preference_moves("convex", on_true_front=True)),
        Rule(2, "b", 2, csdr.preference_moves("concave", on_true_front=True)),
        Rule(3, "a", 1, csdr.uneven_fronts(fronts)),
        Rule(3, "b", 2, csdr.bias_by_k(falling_k, fixed_k)),
        Rule(12, "a", 3, csdr.no_help_if_reversed(convergence), decides=False),
        Rule(12, "b", 3, csdr.no_help_if_reversed(diversity), decides=False),
        Rule(12, "a", 4, csdr.no_help_if_any_differs(convergence), decides=False),
        Rule(12, "b", 4, csdr.no_help_if_any_differs(diversity), decides=False),
        Rule(12, "a", 5, csdr.no_help(convergence)),
        Rule(12, "b", 5, csdr.no_help(diversity)),
    ]


def _on_the_shares(study: Study) -> list[Rule]:
    traces = measures.traces(study, "probabilities")
    control = measures.traces(study, "probabilities-control")
    stages = measures.stages(traces, measures.pool(study))
    p = pool.course_tests(traces)
    control_p = pool.course_tests(control)
    return [
        Rule(4, "a", 1, pool.shares_shift(stages)),
        Rule(4, "a", 2, pool.shares_vary(traces, control), decides=False),
        Rule(4, "b", 1, pool.leaders_differ(stages), decides=False),
        Rule(4, "b", 2, pool.courses_differ(p, control_p, at_both=True), decides=False),
        Rule(4, "b", 4, pool.courses_differ(p, control_p, at_both=False)),
    ]


def _on_the_algorithms_parts(study: Study) -> list[Rule]:
    table1 = study.runs("table1")
    records = round_robin(table1, RULES)
    pools = t_tests(table1, RULES, STAR)
    matings = t_tests(study.runs("ablate-everywhere"), RULES, STAR)
    with_many = t_tests(study.runs("survival-cause"), RULES, STAR)
    with_two = t_tests(study.runs("survival-two-objectives"), RULES, STAR)
    no_directions = "crowding-survival", "survival by crowding distance"
    no_pareto = "msdr-survival", "survival by MSDR's fronts"
    return [
        Rule(5, "a", 1, pool.mostly_ties(records), decides=False),
        Rule(5, "a", 3, pool.pools_alike(pools, matings)),
        Rule(5, "b", 1, pool.best_pool(table1, records, pool.against_itself(study))),
        Rule(9, "a", 3, pool.gain_over_problems(matings, "uniform-mating", "uniform mating")),
        Rule(9, "b", 3, pool.gain_over_problems(matings, "k1", "k = 1 alone")),
        Rule(9, "c", 3, pool.gain_over_problems(matings, "fixed-pool", "a pool with fixed shares")),
        Rule(11, "a", 2, pool.gain_over_seeds(with_many, *no_directions)),
        Rule(11, "b", 2, pool.gain_over_seeds(with_many, *no_pareto)),
        Rule(11, "c", 3, pool.wins_everywhere(with_two, *no_directions)),
        Rule(11, "d", 3, pool.wins_everywhere(with_two, *no_pareto)),
    ]


def on_table2(
    study: Study, runs: pd.DataFrame, paper: pd.DataFrame, test: Rules = RULES
) -> list[Rule]:
    """Apply the rules for the claims that rest on Table 2. `test` decides each win, tie or loss."""
    runs = rivals_and(runs, STAR)
    records = tally(t_tests(runs, test, STAR))
    return [
        Rule(6, "a", 1, rivals.sdr_is_worse(runs, test)),
        Rule(6, "b", 1, rivals.level_with_the_best(runs), decides=False),
        Rule(6, "b", 2, rivals.ties_with_the_best(runs, test)),
        Rule(7, "a", 1, rivals.sdr_beats_csdr(runs, study.runs("every-delta-k"), test)),
        Rule(7, "b", 1, rivals.matches_the_better(runs)),
        Rule(8, "", 1, rivals.published_counts(records, paper, study.labels)),
        Rule(10, "", 2, rivals.more_wins_than_losses(records, study.labels)),
    ]
