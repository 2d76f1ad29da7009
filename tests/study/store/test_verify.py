"""`verify` makes stored runs again, and says what differs and what it could not check."""

import pytest

import msdr
from msdr.algorithms import nsga2
from msdr_study import Study
from msdr_study.running import execution, scores

SEEDED = """def run(problem, n, n_gen, seed):
    return problem.evaluate(np.random.default_rng(seed).random((n, 11)))"""


@pytest.mark.usefixtures("here")
def test_a_users_run_that_differs_may_be_pythons_doing(mine, monkeypatch):
    Study(params := mine(SEEDED)).compute()
    monkeypatch.setattr(execution, "stream", lambda key, purpose: key.seed)
    with pytest.raises(ValueError, match=r"another Python.*sum\(\) rounds"):
        Study(params).verify()


def test_verify_sees_changed_behaviour_and_a_revision_outdates_the_rows(small, monkeypatch):
    Study(small()).compute(workers=1)
    assert Study(small()).verify(workers=1) == "4 of 4 sampled runs match bit for bit."
    monkeypatch.setattr(nsga2.NSGA2, "mate", msdr.Algorithm.mate)
    with pytest.raises(ValueError, match="are not what the code now gives:\n  nsga2 on"):
        Study(small()).verify(workers=1)
    monkeypatch.setattr(nsga2.NSGA2, "revision", 2)
    assert Study(small()).compute(workers=1) == 12


def test_under_other_arithmetic_verify_compares_distributions(small, monkeypatch):
    params = small(("seeds: 3", "seeds: 30"), ("[2, 4]", "2"))
    Study(params).compute(workers=1)
    monkeypatch.setattr(execution, "arithmetic", lambda numpy: "else")
    monkeypatch.setattr(execution, "stream", lambda key, purpose: key.seed)
    assert "only their distributions were compared" in Study(params).verify(workers=1)
    monkeypatch.setattr(scores.indicators, "hypervolume", lambda *_: 0.99)
    with pytest.raises(ValueError, match="distributed differently"):
        Study(params).verify(workers=1)


def test_with_few_seeds_verify_says_that_it_could_not_check(small, monkeypatch):
    Study(small()).compute(workers=1)
    monkeypatch.setattr(execution, "arithmetic", lambda numpy: "else")
    monkeypatch.setattr(execution, "stream", lambda key, purpose: key.seed)
    report = Study(small()).verify(workers=1)
    assert "0 of 4" in report and "could not check 4" in report and "no difference" not in report
