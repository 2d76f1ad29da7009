"""On made-up data, each claim's rule can give each verdict."""

from itertools import product
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from msdr_study.analysis.statistics import mean_gains, problem_gains
from msdr_study.claims import csdr, pool, rivals, table
from msdr_study.paper import measures
from msdr_study.paper.published import CSDR, SDR, STAR

pytestmark = pytest.mark.parametrize(
    "a, b, verdict",  # whether the data bear out the rule's first and second part
    [(1, 1, "replicated"), (1, 0, "partly"), (0, 1, "partly"), (0, 0, "not replicated")],
)
NOISE = np.linspace(-1e-4, 1e-4, 30)
PAIR = [("dtlz1", 3), ("dtlz3", 3)]
TWO = [(f"dtlz{i}", 2) for i in (1, 2, 3)]
FOUR = list(product(["dtlz3", "wfg1"], [4, 8]))


def runs_of(means, instances=FOUR):
    rows = [
        (*instance, name, seed, mean + noise)
        for instance, (name, mean) in product(instances, means.items())
        for seed, noise in enumerate(NOISE)
    ]
    return pd.DataFrame(rows, columns=["problem", "n_obj", "algorithm", "seed", "hv"])


def study_of(**experiments):
    labels = {name: name for name in ("x", "y", "uniform-mating")}
    return SimpleNamespace(runs=lambda name: experiments[name.replace("-", "_")], labels=labels)


def judge(parts):
    rule = table.Rule(1, 1, lambda: parts)
    return table.judge([rule], pd.DataFrame({"seed": range(30)}))["verdict"].item()


def test_claim_1(a, b, verdict, monkeypatch):
    con = pd.DataFrame({"A": [b, 1 - a], "B": 0.5}, pd.Index([0.5, 2], name="k"))
    monkeypatch.setattr(measures, "con", lambda front: con)
    assert judge(csdr.centre_or_corner()) == verdict


@pytest.mark.parametrize("true_fronts", [False, True])
def test_claim_2(a, b, verdict, true_fronts, monkeypatch):
    names, least = ["end", "middle", "other end"], [[1, 0, 1], [0, 1, 1]]
    outwards, inwards = (pd.DataFrame(c, [2, 0.1], names) for c in (least, least[::-1]))
    con = {"convex": outwards if a else inwards, "concave": inwards if b else outwards}
    monkeypatch.setattr(measures, "con", lambda front, *_: con[front])
    assert judge(csdr.convex_or_concave(true_fronts)) == verdict


def test_claim_3(a, b, verdict, monkeypatch):
    parts = [
        runs_of({"csdr1": 0.5, "csdr2": 0.95 - 0.1 * gaps, "nsga3": 1}, [one])
        for one, gaps in zip(PAIR, (a, b), strict=True)
    ]
    monkeypatch.setattr(measures, "coverage", lambda _: pd.concat(parts).eval("coverage = hv"))
    assert judge(csdr.uneven_fronts(None)) == verdict


@pytest.mark.parametrize("blind", [False, True], ids=["no trend", "the control fails"])
def test_claim_3_later(a, b, verdict, blind):
    parts = []
    for one, holds in zip(PAIR, (a, b), strict=True):
        angles = {1.0: 30 + (holds or blind), 1.4: 30, 0.5: 30 + (holds or not blind), 2.0: 30}
        parts.append(
            runs_of(angles, [one]).eval("angle = hv\nk = algorithm\nfixed = k in [0.5, 2]")
        )
    assert judge(csdr.bias_by_k(pd.concat(parts))) == verdict


def traces_of(shifting, differing):
    trace, rng = np.zeros((30, 10, 2)), np.random.default_rng(0)
    trace += [0.8, 0.2] + 0.01 * rng.permuted(np.tile(NOISE, (10, 1)), axis=1).T[:, :, None]
    trace[:, 8:] += np.array([-0.1, 0.1]) * shifting
    return {one: trace[:, :, ::-1] if differing and one[0] == "wfg1" else trace for one in FOUR}


def test_claim_4(a, b, verdict, monkeypatch):
    monkeypatch.setattr(measures, "traces", lambda *_: traces_of(a, b))
    monkeypatch.setattr(measures, "pool", lambda _: [2, 1])
    assert judge(pool.stages(None)) == verdict


@pytest.mark.parametrize("noisy", [False, True], ids=["no effect", "the control passes too"])
@pytest.mark.parametrize("sizes", [1, 2])
def test_claim_4_later(a, b, verdict, noisy, sizes, monkeypatch):
    real, control = (
        (traces_of(1, 1), traces_of(1 - a, 1 - b)) if noisy else (traces_of(a, b), traces_of(0, 0))
    )
    monkeypatch.setattr(measures, "traces", lambda _, name: control if "control" in name else real)
    assert judge(pool.stages_against_noise(None, sizes)) == verdict


def test_claim_5(a, b, verdict):
    instances = [(f"p{i}", 2) for i in range(10)]
    differing = runs_of({STAR: 0.6 if b else 0.4, "x": 0.5}, instances[: 1 if a else 3])
    table1 = pd.concat([differing, runs_of({STAR: 0.5, "x": 0.5}, instances[1 if a else 3 :])])
    study = study_of(table1=table1, fresh_seeds=table1.query("algorithm == @STAR"))
    assert judge(pool.pools(study)) == verdict


@pytest.mark.parametrize(
    "rule, behind", [(rivals.two_objectives, 0.006), (rivals.comparable, 0.001)]
)
def test_claim_6(a, b, verdict, rule, behind):
    means = {
        STAR: 0.5 - behind * (1 - b),
        SDR: 0.5 - 0.1 * a,
        "nsga2": 0.5,
        "nsga3": 0.5,
        CSDR: 0.5,
    }
    assert judge(rule(None, runs_of(means, TWO))) == verdict


def test_claim_7(a, b, verdict):
    instances = [("wfg4", 6), ("wfg9", 10)]
    runs = runs_of({STAR: 0.496 if b else 0.494, SDR: 0.5, CSDR: 0.4}, instances)
    study = study_of(every_delta_k=runs_of({"csdr1": 0.4 if a else 0.5}, instances))
    assert judge(rivals.many_objectives(study, runs)) == verdict


def test_claims_8_and_10(a, b, verdict):
    instances = [(f"p{i}", 2) for i in range(5)]
    runs = runs_of({STAR: 0.5, "x": 0.6 - 0.2 * a, "y": 0.6 - 0.2 * b}, instances)
    printed = pd.DataFrame({"algorithm": ["x", "y"] * 5, "outcome": "win"})
    assert judge(rivals.record(study_of(), runs, printed)) == verdict
    assert judge(rivals.consistently(study_of(), runs)) == verdict


def test_claim_5_needs_its_control(a, b, verdict):
    instances = [(f"p{i}", 2) for i in range(4)]
    table1 = runs_of({STAR: 0.501 if b else 0.499, "x": 0.5}, instances)
    everywhere = runs_of({STAR: 0.5, "uniform-mating": 0.5 - 0.1 * a}, instances)
    fresh = table1.query("algorithm == @STAR")
    study = study_of(table1=table1, fresh_seeds=fresh, ablate_everywhere=everywhere)
    assert judge(pool.pools_with_a_control(study)) == verdict


def test_claims_9_and_11(a, b, verdict):
    runs = runs_of({STAR: 0.5, "x": 0.5 - 0.1 * a, "y": 0.5 - 0.1 * b})
    study = study_of(ablate=runs, survival_two_objectives=runs)
    for average in (mean_gains, problem_gains):
        assert judge(pool.gains_in(study, "ablate", average)) == verdict
    assert judge(pool.survival_at_two_objectives(study)) == verdict


@pytest.mark.parametrize("otherwise", [0, -0.1], ids=["nothing differs", "the observation holds"])
@pytest.mark.parametrize("reversed_somewhere", [False, True])
def test_claim_12(a, b, verdict, otherwise, reversed_somewhere):
    def values(counterexample):
        return runs_of(
            {csdr.LARGE_K: 0.6 if counterexample else 0.5 + otherwise, csdr.SMALL_K: 0.5}
        )

    runs = values(a).assign(distance=values(a)["hv"], coverage=values(b)["hv"])
    assert judge(csdr.k_in_csdr(runs, reversed_somewhere)) == verdict
