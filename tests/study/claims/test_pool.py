"""The rules for claims 4, 5, 9 and 11 give each verdict, and turn at their boundaries."""

from types import SimpleNamespace

import numpy as np
import pytest
from made_up_runs import FOUR, NOISE, both_sides, each_verdict, held, mixed, runs_of, verdict_of

from msdr_study.analysis.statistics import round_robin, t_tests
from msdr_study.claims import pool
from msdr_study.paper import measures
from msdr_study.paper.published import RULES, STAR


def traces_of(shifting, differing):
    """Make shares of two k that shift by a tenth of `shifting` at the end, and may differ."""
    noise = np.random.default_rng(0).permuted(np.tile(NOISE, (10, 1)), axis=1)
    trace = [0.8, 0.2] + 0.01 * noise.T[:, :, None]
    trace[:, 8:] += np.array([-0.1, 0.1]) * shifting
    return {one: trace[:, :, ::-1] if differing and one[0] == "wfg1" else trace for one in FOUR}


def shifting_on(count, shift=1):
    return traces_of(0, 0) | {one: traces_of(shift, 0)[one] for one in FOUR[:count]}


def against_star(runs):
    return t_tests(runs, RULES, STAR)


@each_verdict
def test_claim_4_as_planned(a, b, verdict):
    stages = measures.stages(traces_of(a, b), [2, 1])
    assert verdict_of(pool.shares_shift(stages), pool.leaders_differ(stages)) == verdict


@pytest.mark.parametrize("shift, on, holds", [(0.51, 3, True), (0.49, 4, False), (1, 2, False)])
def test_claim_4a_at_a_shift_of_five_points_on_three_instances(shift, on, holds):
    assert held(pool.shares_shift(measures.stages(shifting_on(on, shift), [2, 1]))) == holds


@each_verdict
@pytest.mark.parametrize("noisy", [False, True], ids=["no effect", "the control passes too"])
@pytest.mark.parametrize("at_both", [False, True])
def test_claim_4_by_its_later_rules(a, b, verdict, noisy, at_both):
    real = traces_of(1, 1) if noisy else traces_of(a, b)
    control = traces_of(1 - a, 1 - b) if noisy else traces_of(0, 0)
    courses = pool.courses_differ(pool.course_tests(real), pool.course_tests(control), at_both)
    assert verdict_of(pool.shares_vary(real, control), courses) == verdict


@pytest.mark.parametrize("real, control, holds", [(3, 2, True), (2, 0, False), (4, 3, False)])
def test_the_later_rule_for_4a_and_its_control_at_three_instances(real, control, holds):
    assert held(pool.shares_vary(shifting_on(real), shifting_on(control))) == holds


@pytest.mark.parametrize("at_both", [False, True])
def test_claim_4b_where_the_problems_differ_at_one_number_of_objectives(at_both):
    real = traces_of(0, 0) | {("wfg1", 4): traces_of(0, 1)["wfg1", 4]}
    p, control_p = pool.course_tests(real), pool.course_tests(traces_of(0, 0))
    assert held(pool.courses_differ(p, control_p, at_both)) != at_both


@both_sides
def test_claim_4b_halves_the_level_where_one_difference_is_enough(holds):
    p = np.array([0.024 if holds else 0.026, 1])
    assert held(pool.courses_differ(p, np.ones(2), at_both=False)) == holds


def best_pool(table1, fresh):
    study = SimpleNamespace(runs={"table1": table1, "fresh-seeds": fresh}.get)
    return pool.best_pool(table1, round_robin(table1, RULES), pool.against_itself(study))


@each_verdict
def test_claim_5_as_planned(a, b, verdict):
    differing = 1 if a else 3
    table1 = mixed(
        ({STAR: 0.6 if b else 0.4, "x": 0.5}, differing), ({STAR: 0.5, "x": 0.5}, 10 - differing)
    )
    best = best_pool(table1, table1.query("algorithm == @STAR"))
    assert verdict_of(pool.mostly_ties(round_robin(table1, RULES)), best) == verdict


@pytest.mark.parametrize("wins, noise, holds", [(3, 2, [1, 1]), (3, 3, [1, 0]), (4, 1, [0, 1])])
def test_claim_5_at_eighty_percent_and_at_the_lead_that_noise_gives(wins, noise, holds):
    table1 = mixed(({STAR: 0.5, "x": 0.4}, wins), ({STAR: 0.5, "x": 0.5}, 20 - wins))
    fresh = mixed(({STAR: 0.6}, noise), ({STAR: 0.5}, 20 - noise))
    findings = pool.mostly_ties(round_robin(table1, RULES)), best_pool(table1, fresh)
    assert list(map(held, findings)) == holds


def test_claim_5b_gives_the_place_by_wins_and_by_mean():
    table1 = mixed(({STAR: 0.9, "x": 0.5}, 1), ({STAR: 0.49, "x": 0.5}, 3))
    measured = best_pool(table1, table1.query("algorithm == @STAR")).measured
    assert "place 2 by wins minus losses, and place 1 by mean HV" in measured


@each_verdict
def test_claim_5_needs_its_control(a, b, verdict):
    table1 = mixed(({STAR: 0.501 if b else 0.499, "x": 0.5}, 4))
    ablation = mixed(({STAR: 0.5, "uniform-mating": 0.5 - 0.1 * a}, 4))
    best = best_pool(table1, table1.query("algorithm == @STAR"))
    assert (
        verdict_of(pool.pools_alike(against_star(table1), against_star(ablation)), best) == verdict
    )


@pytest.mark.parametrize(
    "pools, uniform, holds", [(0.0049, 0.0051, True), (0.0051, 0.1, False), (0, 0.0049, False)]
)
def test_claim_5a_and_its_control_at_the_margin(pools, uniform, holds):
    table1 = mixed(({STAR: 0.5, "x": 0.5 + pools}, 4))
    ablation = mixed(({STAR: 0.5, "uniform-mating": 0.5 - uniform}, 4))
    assert held(pool.pools_alike(against_star(table1), against_star(ablation))) == holds


@each_verdict
@pytest.mark.parametrize(
    "rule", [pool.gain_over_problems, pool.gain_over_seeds, pool.wins_everywhere]
)
def test_claims_9_and_11(a, b, verdict, rule):
    tests = against_star(runs_of({STAR: 0.5, "x": 0.5 - 0.1 * a, "y": 0.5 - 0.1 * b}))
    assert verdict_of(rule(tests, "x", "x"), rule(tests, "y", "y")) == verdict


@both_sides
def test_claims_9_and_11_where_the_interval_meets_zero(holds):
    """Over seeds the half-width is 1.6e-5 here, and over the problems 0.013."""
    slight = runs_of({STAR: 0.5, "x": 0.5 - (2e-5 if holds else 1e-5)})
    gains = (0.014 if holds else 0.012) + np.array([-0.01, 0, 0, 0.01])
    uneven = mixed(*(({STAR: 0.5, "x": 0.5 - gain}, 1) for gain in gains))
    assert held(pool.gain_over_seeds(against_star(slight), "x", "x")) == holds
    assert held(pool.gain_over_problems(against_star(uneven), "x", "x")) == holds


@both_sides
def test_claim_11_at_one_tie(holds):
    runs = mixed(({STAR: 0.5, "x": 0.4}, 2), ({STAR: 0.5, "x": 0.4 if holds else 0.5}, 1))
    assert held(pool.wins_everywhere(against_star(runs), "x", "x")) == holds
