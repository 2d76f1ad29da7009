"""The rules for claims 1, 2, 3 and 12 give each verdict, and turn at their boundaries."""

import pandas as pd
import pytest
from made_up_runs import both_sides, each_verdict, held, mixed, runs_of, verdict_of

from msdr_study.claims import csdr
from msdr_study.claims.csdr import LARGE_K, SMALL_K
from msdr_study.paper import measures

PAIR = [("dtlz1", 3), ("dtlz3", 3)]


@each_verdict
def test_claim_1(a, b, verdict, monkeypatch):
    con = pd.DataFrame({"A": [b, 1 - a], "B": 0.5}, pd.Index([0.5, 2], name="k"))
    monkeypatch.setattr(measures, "con", lambda front: con)
    assert verdict_of(csdr.centre_above_1(), csdr.corner_below_1()) == verdict


@each_verdict
@pytest.mark.parametrize("on_true_front", [False, True])
def test_claim_2(a, b, verdict, on_true_front, monkeypatch):
    names = ["end", "middle", "other end"]
    outwards = pd.DataFrame([[1, 0, 1], [0, 1, 1]], [2, 0.1], names)
    inwards = pd.DataFrame([[0, 1, 1], [1, 0, 1]], [2, 0.1], names)
    con = {"convex": outwards if a else inwards, "concave": inwards if b else outwards}
    monkeypatch.setattr(measures, "con", lambda front, _: con[front])
    assert verdict_of(*(csdr.preference_moves(front, on_true_front) for front in con)) == verdict


@each_verdict
def test_claim_3a(a, b, verdict):
    parts = [
        runs_of({"csdr1": 0.5, "csdr2": 0.95 - 0.1 * uneven, "nsga3": 1}, [instance])
        for instance, uneven in zip(PAIR, (a, b), strict=True)
    ]
    assert verdict_of(csdr.uneven_fronts(pd.concat(parts).eval("coverage = hv"))) == verdict


@both_sides
def test_claim_3a_at_ninety_percent(holds):
    runs = runs_of({"csdr1": 0.449 if holds else 0.451, "nsga3": 0.5}, PAIR)
    assert held(csdr.uneven_fronts(runs.eval("coverage = hv"))) == holds


@each_verdict
@pytest.mark.parametrize("blind", [False, True], ids=["no trend", "the control fails"])
def test_claim_3b(a, b, verdict, blind):
    falling, fixed = [], []
    for instance, holds in zip(PAIR, (a, b), strict=True):
        falling.append(runs_of({1.0: 30 + (holds or blind), 1.4: 30}, [instance]))
        fixed.append(runs_of({0.5: 30 + (holds or not blind), 2.0: 30}, [instance]))
    names = {"hv": "angle", "algorithm": "k"}
    falling, fixed = (pd.concat(runs).rename(columns=names) for runs in (falling, fixed))
    assert verdict_of(csdr.bias_by_k(falling, fixed)) == verdict


def contests(ahead, behind):
    """On eight instances, each k that is said to be better is so often ahead, and behind."""
    runs = mixed(
        ({LARGE_K: 0.4, SMALL_K: 0.5}, ahead),
        ({LARGE_K: 0.6, SMALL_K: 0.5}, behind),
        ({LARGE_K: 0.5, SMALL_K: 0.5}, 8 - ahead - behind),
    )
    runs = runs.assign(distance=runs["hv"], coverage=runs["hv"])
    return csdr.large_k_converges(runs), csdr.small_k_spreads(runs)


@pytest.mark.parametrize(
    "ahead, behind, planned, round_4, today",
    [
        (8, 0, "no", "no", "no"),
        (5, 3, "no", "no", "no"),
        (4, 4, "yes", "yes", "yes"),
        (0, 1, "yes", "yes", "yes"),
        (4, 0, "no", "yes", "inconclusive"),
        (1, 0, "no", "yes", "inconclusive"),
        (0, 0, "no", "no", "inconclusive"),
    ],
)
def test_a_part_of_claim_12_by_each_of_its_rules(ahead, behind, planned, round_4, today):
    for contest in contests(ahead, behind):
        assert contest[:3] == (ahead, behind, 8)
        assert csdr.no_help_if_reversed(contest).holds == planned
        assert csdr.no_help_if_any_differs(contest).holds == round_4
        assert csdr.no_help(contest).holds == today


@pytest.mark.parametrize(
    "convergence, diversity, verdict",
    [
        ((0, 1), (0, 1), "replicated"),
        ((5, 0), (0, 1), "replicated"),
        ((0, 1), (5, 0), "replicated"),
        ((5, 0), (1, 0), "inconclusive"),
        ((0, 0), (0, 0), "inconclusive"),
        ((5, 0), (5, 0), "not replicated"),
    ],
)
def test_claim_12_needs_only_one_of_its_parts(convergence, diversity, verdict):
    parts = contests(*convergence)[0], contests(*diversity)[1]
    assert verdict_of(*map(csdr.no_help, parts), claim=12) == verdict
