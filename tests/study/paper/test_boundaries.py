"""Each rule holds on one side of its boundary, and fails on the other."""

import numpy as np
import pandas as pd
import pytest
from test_claims import FOUR, PAIR, TWO, runs_of, study_of, traces_of

from msdr_study.analysis.statistics import mean_gains, problem_gains
from msdr_study.claims import csdr, pool, rivals, table
from msdr_study.paper import measures
from msdr_study.paper.published import CSDR, SDR, STAR

both_sides = pytest.mark.parametrize("holds", [True, False])


def parts(rule):
    return [bool(holds) for holds, _ in rule]


def instances(n):
    return [(f"p{i}", 2) for i in range(n)]


def mixed(*groups):
    """Runs from pairs of the algorithms' means and the number of instances that have them."""
    names = iter(instances(sum(n for _, n in groups)))
    return pd.concat([runs_of(means, [next(names) for _ in range(n)]) for means, n in groups])


@pytest.mark.parametrize("seeds, claim", [(29, 5), (30, 5), (29, 9)])
def test_a_rule_that_counts_ties_needs_thirty_runs(seeds, claim):
    rule = table.Rule(claim, 1, lambda: iter([(True, "")]))
    found = table.judge([rule], pd.DataFrame({"seed": range(seeds)}))["verdict"].item()
    assert found == ("too few runs" if (seeds, claim) == (29, 5) else "replicated")


@pytest.mark.parametrize(
    "claim, verdicts, verdict",
    [
        (6, ["replicated", "not replicated"], "not replicated"),
        (3, ["replicated", "not replicated"], "partly"),
        (11, ["not replicated", "not replicated"], "not replicated"),
        (3, ["replicated", "too few runs"], "too few runs"),
    ],
)
def test_the_latest_rule_decides_unless_they_test_different_things(claim, verdicts, verdict):
    found = pd.DataFrame({"": claim, "round": [1, 2], "verdict": verdicts})
    assert table.summary(found)["verdict"].item() == verdict


@both_sides
def test_claim_3_at_ninety_percent(holds, monkeypatch):
    runs = runs_of({"csdr1": 0.449 if holds else 0.451, "nsga3": 0.5}, PAIR).eval("coverage = hv")
    monkeypatch.setattr(measures, "coverage", lambda _: runs)
    assert parts(csdr.uneven_fronts(None)) == [holds] * 2


@pytest.mark.parametrize("shift, on, holds", [(0.51, 3, True), (0.49, 4, False), (1, 2, False)])
def test_claim_4_at_a_shift_of_five_points_on_three_instances(shift, on, holds, monkeypatch):
    traces = traces_of(0, 0) | dict(list(traces_of(shift, 0).items())[:on])
    monkeypatch.setattr(measures, "traces", lambda *_: traces)
    monkeypatch.setattr(measures, "pool", lambda _: [2, 1])
    assert parts(pool.stages(None))[0] == holds


@pytest.mark.parametrize("real, control, holds", [(3, 2, True), (2, 0, False), (4, 3, False)])
def test_claim_4_and_its_control_at_three_instances(real, control, holds, monkeypatch):
    def traces(_, name):
        moving = FOUR[: control if "control" in name else real]
        return traces_of(0, 0) | {one: traces_of(1, 0)[one] for one in moving}

    monkeypatch.setattr(measures, "traces", traces)
    assert parts(pool.stages_against_noise(None, 2))[0] == holds


@pytest.mark.parametrize("wins, noise, holds", [(3, 2, [1, 1]), (3, 3, [1, 0]), (4, 1, [0, 1])])
def test_claim_5_at_eighty_percent_and_at_the_lead_that_noise_gives(wins, noise, holds):
    table1 = mixed(({STAR: 0.5, "x": 0.4}, wins), ({STAR: 0.5, "x": 0.5}, 20 - wins))
    fresh = mixed(({STAR: 0.6}, noise), ({STAR: 0.5}, 20 - noise))
    assert parts(pool.pools(study_of(table1=table1, fresh_seeds=fresh))) == holds


@pytest.mark.parametrize(
    "pools, uniform, holds", [(0.0049, 0.0051, True), (0.0051, 0.1, False), (0, 0.0049, False)]
)
def test_claim_5_and_its_control_at_the_margin(pools, uniform, holds):
    study = study_of(
        table1=mixed(({STAR: 0.5, "x": 0.5 + pools}, 4)),
        fresh_seeds=mixed(({STAR: 0.5}, 4)),
        ablate_everywhere=mixed(({STAR: 0.5, "uniform-mating": 0.5 - uniform}, 4)),
    )
    assert parts(pool.pools_with_a_control(study))[0] == holds


@both_sides
def test_claim_6_at_one_tie_and_at_the_margin(holds):
    means = {STAR: 0.4951 if holds else 0.4949, SDR: 0.4, "nsga2": 0.5, "nsga3": 0.5, CSDR: 0.5}
    runs = pd.concat([runs_of(means, TWO[:2]), runs_of(means | {CSDR: 0.4 + holds / 20}, TWO[2:])])
    assert parts(rivals.two_objectives(None, runs)) == [holds] * 2


@both_sides
def test_claim_6_by_the_t_test_at_one_loss(holds):
    means = {STAR: 0.5, SDR: 0.4, "nsga2": 0.5, "nsga3": 0.5, CSDR: 0.5}
    ahead = means | {"nsga2": 0.50001 if holds else 0.50005}
    runs = pd.concat([runs_of(means, TWO[:2]), runs_of(ahead, TWO[2:])])
    assert parts(rivals.comparable(None, runs))[1] == holds


@both_sides
def test_claim_7_at_eighty_percent(holds):
    many = [(f"wfg{i}", m) for i in range(4, 9) for m in (6, 8)]
    good, bad = {STAR: 0.5, SDR: 0.5, CSDR: 0.4}, {STAR: 0.4, SDR: 0.5, CSDR: 0.5}
    runs = pd.concat([runs_of(good, many[: 7 + holds]), runs_of(bad, many[7 + holds :])])
    study = study_of(every_delta_k=runs_of({"csdr1": 0.4}, many))
    assert parts(rivals.many_objectives(study, runs)) == [holds] * 2


@both_sides
def test_claim_8_at_four_instances_fewer(holds):
    runs = mixed(({STAR: 0.5, "x": 0.6}, 5 - holds), ({STAR: 0.5, "x": 0.5}, 5 + holds))
    printed = pd.DataFrame({"algorithm": "x", "outcome": ["win", "tie"] * 5})
    assert parts(rivals.record(study_of(), runs, printed)) == [holds]


@both_sides
def test_claim_10_at_as_many_wins_as_losses(holds):
    runs = mixed(({STAR: 0.5, "x": 0.4}, 2 + holds), ({STAR: 0.5, "x": 0.6}, 2))
    assert parts(rivals.consistently(study_of(), runs)) == [holds]


@both_sides
def test_claims_9_and_11_where_the_interval_meets_zero(holds):
    """Over seeds the half-width is 1.6e-5 here, and over the problems 0.013."""
    small = 0.5 - (2e-5 if holds else 1e-5)
    gains = (0.014 if holds else 0.012) + np.array([-0.01, 0, 0, 0.01])
    study = study_of(
        survival_cause=runs_of({STAR: 0.5, "x": small}),
        ablate_everywhere=mixed(*(({STAR: 0.5, "x": 0.5 - gain}, 1) for gain in gains)),
    )
    assert parts(pool.gains_in(study, "survival-cause", mean_gains)) == [holds]
    assert parts(pool.gains_in(study, "ablate-everywhere", problem_gains)) == [holds]


@both_sides
def test_claim_11_at_one_tie(holds):
    runs = mixed(({STAR: 0.5, "x": 0.4}, 2), ({STAR: 0.5, "x": 0.4 if holds else 0.5}, 1))
    assert parts(pool.survival_at_two_objectives(study_of(survival_two_objectives=runs))) == [holds]


@both_sides
def test_claim_12_at_half_of_the_instances(holds):
    def runs(large, small):
        found = mixed(({large: 0.4, small: 0.5}, 5 - holds), ({large: 0.6, small: 0.5}, 3 + holds))
        return found.assign(distance=found["hv"], coverage=found["hv"]).reset_index(drop=True)

    for either in (True, False):
        assert parts(csdr.k_in_csdr(runs(csdr.LARGE_K, csdr.SMALL_K), either)) == [holds] * 2


@both_sides
def test_only_claim_12s_earlier_rule_needs_the_other_k_to_be_ahead_somewhere(holds):
    large, small = csdr.LARGE_K, csdr.SMALL_K
    runs = mixed(({large: 0.4, small: 0.5}, 2), ({large: 0.5, small: 0.5}, 6))
    runs = runs.assign(distance=runs["hv"], coverage=runs["hv"]).reset_index(drop=True)
    assert parts(csdr.k_in_csdr(runs, reversed_somewhere=not holds)) == [holds] * 2


@pytest.mark.parametrize("sizes", [1, 2])
def test_claim_4_where_the_problems_differ_at_one_size(sizes, monkeypatch):
    real = traces_of(0, 0) | {("wfg1", 4): traces_of(0, 1)["wfg1", 4]}
    monkeypatch.setattr(
        measures, "traces", lambda _, n: traces_of(0, 0) if "control" in n else real
    )
    assert parts(pool.stages_against_noise(None, sizes))[1] == (sizes == 1)
