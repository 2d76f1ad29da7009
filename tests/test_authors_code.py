"""Our port against what the authors' own files gave under Octave. No test needs Octave."""

import importlib.util

import numpy as np
import pandas as pd
import pytest

import msdr
from msdr.operators import adapt, min_max
from msdr.operators.normalization import intercepts
from msdr.run import Population
from msdr_study import Study

KEY = ["problem", "n_obj", "n_var", "pop_size", "n_gen", "seed"]
POPULATIONS = [
    f"{p}_{m}_{age}" for p in ("dtlz2", "wfg4", "wfg5") for m in (4, 6) for age in (5, 125)
]


@pytest.fixture(scope="module")
def harness(root):
    spec = importlib.util.spec_from_file_location("harness", root / "harness/run.py")
    spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
    return module


@pytest.fixture(params=POPULATIONS)
def theirs(root, request):
    with np.load(root / "data/authors-code/generations.npz") as stored:
        names = [name for name in stored if name.startswith(f"{request.param}/")]
        return {name.split("/")[1]: np.ascontiguousarray(stored[name]) for name in names}


def port_at(F, seed=0):
    """The port, about to make its first generation from these members."""
    port = msdr.get_algorithm("nsga3-star-released")
    run = msdr.Run(msdr.get_problem("dtlz2", F.shape[1]), len(F), 250, seed)
    run.population, run.ideal = Population(F, F, np.zeros(len(F))), F.min(axis=0)
    port.start(run)
    return port, run


def test_the_same_copy_is_ranked_and_the_same_pairs_have_the_same_winners(theirs):
    for seed in range(10):
        port, run = port_at(theirs["F"], seed)
        places, members = port.contest(theirs["F"], run)
        assert np.allclose(min_max(theirs["F"][members]), min_max(theirs["ranked"]), atol=1e-12)
        u = port_at(theirs["F"], seed)[1].rng.random((run.pop_size, 2))
        k = np.arange(5).repeat(port.pool_shares(run))
        pairs = np.sort((u * len(members)).astype(int), axis=1)
        for place, own, pair in zip(places, k, pairs, strict=True):
            ranks = [(theirs["front"][own, i], -theirs["crowding"][own, i], i) for i in pair]
            assert np.isnan(ranks).any() or place == min(ranks)[2]


def test_the_same_shares_and_probabilities(theirs):
    port, run = port_at(theirs["F"])
    odd = np.array(
        [0, 0, 0, 0, run.pop_size % 2]
    )  # their code drops the last parent, and we do not
    assert np.array_equal(port.pool_shares(run), theirs["shares"] + odd)
    credit = np.array([(theirs["born_with"] == k).sum() for k in port.pool])
    assert adapt(port.pool_probabilities, credit) == pytest.approx(theirs["probabilities"])


def test_the_same_survivors_but_for_chance(theirs, request):
    F, survived = np.vstack([theirs["F"], theirs["children"]]), 0
    for seed in range(50):
        port, run = port_at(theirs["F"], seed)
        run.ideal = F.min(axis=0)
        survived += np.isin(np.arange(len(F)), port.survive(F, run.pop_size, run)) / 50
    # Where extreme points coincide, Octave takes a least-norm plane, and we take the maxima.
    no_plane = np.isnan(intercepts(F, run.ideal, np.ones(F.shape[1]))).any()
    assert no_plane == (request.node.callspec.id == "wfg4_6_5")
    if no_plane:
        return
    certain = np.isin(survived.round(6), [0, 1])
    assert np.allclose(survived[certain], theirs["survived"][certain], atol=0.21)
    assert certain.mean() > 0.3 and np.abs(survived - theirs["survived"]).max() < 0.6


def test_their_whole_runs_are_at_the_studys_sizes_and_score_as_stored(root, harness):
    runs = pd.read_csv(root / "data/authors-code/runs.csv")
    assert runs.groupby(KEY[:-1]).size().to_dict() == harness.SEEDS and len(runs) >= 20
    ours = Study(root / "params.yaml").runs("port", "budget-full")[KEY[:-1]].drop_duplicates()
    assert len(runs.merge(ours)) == len(runs)
    with np.load(root / "data/authors-code/populations.npz") as stored:
        for row in runs.itertuples(index=False):
            F, X = np.split(stored["_".join(map(str, row[:6]))], [row.n_obj], axis=1)
            problem = msdr.get_problem(row.problem, row.n_obj, n_var=row.n_var)
            assert np.allclose(problem.evaluate(X), F, atol=1e-12) and len(F) == row.pop_size
            assert msdr.normalized_hypervolume(F, problem, seed=row.seed) == pytest.approx(row.hv)
            assert 0 <= row.n_eval - row.pop_size * row.n_gen < row.pop_size


def test_the_stand_ins_gave_what_platemo_gives(root):
    gaps = pd.read_csv(root / "data/authors-code/standins.csv")["largest_difference"]
    assert len(gaps) == 5 and gaps.max() < 1e-13


def test_the_harness_refuses_another_commit(harness, tmp_path):
    with pytest.raises(ValueError, match="has no ADD.m"):
        harness.check_copy(tmp_path)
    (tmp_path / "ADD.m").write_text("% edited")
    with pytest.raises(ValueError, match="ADD.m is not as in commit aa8ef4b"):
        harness.check_copy(tmp_path)
