"""The rules for claims 6, 7, 8 and 10 give each verdict, and turn at their boundaries."""

import pandas as pd
import pytest
from made_up_runs import both_sides, each_verdict, held, mixed, runs_of, verdict_of

from msdr_study.analysis.statistics import t_tests, tally
from msdr_study.claims import rivals
from msdr_study.paper.published import CSDR, RULES, SDR, STAR

TWO = [(f"dtlz{i}", 2) for i in (1, 2, 3)]
CLAIM_6 = {STAR: 0.5, SDR: 0.4, "nsga2": 0.5, "nsga3": 0.5, CSDR: 0.5}
LABELS = {"x": "X", "y": "Y"}


def records_of(runs):
    return tally(t_tests(runs, RULES, STAR))


def on_two_objectives(usual, last):
    return pd.concat([runs_of(usual, TWO[:2]), runs_of(usual | last, TWO[2:])])


@each_verdict
@pytest.mark.parametrize(
    "rule, behind", [(rivals.level_with_the_best, 0.006), (rivals.ties_with_the_best, 0.001)]
)
def test_claim_6(a, b, verdict, rule, behind):
    runs = runs_of(CLAIM_6 | {STAR: 0.5 - behind * (1 - b), SDR: 0.5 - 0.1 * a}, TWO)
    assert verdict_of(rivals.sdr_is_worse(runs), rule(runs)) == verdict


@both_sides
def test_claim_6_as_planned_at_one_tie_and_at_the_margin(holds):
    usual = CLAIM_6 | {STAR: 0.4951 if holds else 0.4949}
    runs = on_two_objectives(usual, {CSDR: 0.45 if holds else 0.4})
    assert held(rivals.sdr_is_worse(runs)) == held(rivals.level_with_the_best(runs)) == holds


@both_sides
def test_claim_6b_at_one_loss(holds):
    runs = on_two_objectives(CLAIM_6, {"nsga2": 0.50001 if holds else 0.50005})
    assert held(rivals.ties_with_the_best(runs)) == holds


@each_verdict
def test_claim_7(a, b, verdict):
    instances = [("wfg4", 6), ("wfg9", 10)]
    runs = runs_of({STAR: 0.496 if b else 0.494, SDR: 0.5, CSDR: 0.4}, instances)
    schedules = runs_of({"csdr1": 0.4 if a else 0.5}, instances)
    findings = rivals.sdr_beats_csdr(runs, schedules), rivals.matches_the_better(runs)
    assert verdict_of(*findings) == verdict


@both_sides
def test_claim_7_at_eighty_percent(holds):
    many = [(f"wfg{i}", m) for i in range(4, 9) for m in (6, 8)]
    good = runs_of({STAR: 0.5, SDR: 0.5, CSDR: 0.4}, many[: 7 + holds])
    bad = runs_of({STAR: 0.4, SDR: 0.5, CSDR: 0.5}, many[7 + holds :])
    runs = pd.concat([good, bad])
    assert held(rivals.sdr_beats_csdr(runs, runs_of({"csdr1": 0.4}, many))) == holds
    assert held(rivals.matches_the_better(runs)) == holds


@each_verdict
def test_claims_8_and_10(a, b, verdict):
    records = records_of(mixed(({STAR: 0.5, "x": 0.6 - 0.2 * a, "y": 0.6 - 0.2 * b}, 5)))
    paper = pd.DataFrame({"algorithm": ["x", "y"] * 5, "outcome": "win"})
    assert verdict_of(rivals.published_counts(records, paper, LABELS)) == verdict
    assert verdict_of(rivals.more_wins_than_losses(records, LABELS)) == verdict


@both_sides
def test_claim_8_at_four_instances_fewer(holds):
    runs = mixed(({STAR: 0.5, "x": 0.6}, 5 - holds), ({STAR: 0.5, "x": 0.5}, 5 + holds))
    paper = pd.DataFrame({"algorithm": "x", "outcome": ["win", "tie"] * 5})
    assert held(rivals.published_counts(records_of(runs), paper, LABELS)) == holds


@both_sides
def test_claim_10_at_as_many_wins_as_losses(holds):
    runs = mixed(({STAR: 0.5, "x": 0.4}, 2 + holds), ({STAR: 0.5, "x": 0.6}, 2))
    assert held(rivals.more_wins_than_losses(records_of(runs), LABELS)) == holds
