"""A replay gives the stored run."""

import pytest

import msdr
from msdr_study import Study
from msdr_study.keys import digest


def test_a_class_that_draws_from_the_global_generator_can_be_replayed(mine, here):
    code = """class run(msdr.algorithms.NSGA2):
    def mate(self, F, run):
        return np.random.randint(len(F), size=run.pop_size)"""
    (study := Study(mine(code))).compute(workers=1)
    replayed = study.replay("mine", "dtlz2", 2, seed=2)
    assert digest(replayed.F) == study.runs()["digest"][1]


def test_a_replay_is_the_stored_run_and_a_history_changes_no_score(small, tmp_path):
    longer = ("n_gen: 4", "n_gen: 40")
    (study := Study(small(longer))).compute(workers=1)
    result, row = study.replay("NSGA-II", "wfg4", 2, seed=2), "problem == 'wfg4' and n_obj == 2"
    hv = study.runs().query(f"{row} and algorithm == 'nsga2' and seed == 2")["hv"].item()
    assert msdr.normalized_hypervolume(
        result.problem.evaluate(result.X), result.problem
    ) == pytest.approx(hv)
    kept = Study(small(longer, ("seeds: 3", "seeds: 3, keep: history")), store=tmp_path / "other")
    kept.compute(workers=1)
    assert kept.runs().equals(study.runs())
    assert {history.shape for history in kept.arrays("table2", "history").values()} == {(21, 3)}
