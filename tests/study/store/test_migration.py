"""Runs that a release before 2.0 got wrong are replaced, and no others."""

import json

import pytest

from msdr.pymoo import Wrapped
from msdr_study import Study
from msdr_study.running import execution, local, scores

pytestmark = pytest.mark.usefixtures("here")
CODE = """
from pymoo_rvea import rvea as run
plain = msdr.get_problem("dtlz2", 2)
def sound(n_obj):
    return msdr.Problem(plain.evaluate, plain.xl, plain.xu, 2, ideal=[0, 0], nadir=[1, 1])
def failing(n_obj):
    f = lambda X: np.where(X[:, 5:6] > 0.7, np.nan, plain.evaluate(X))
    return msdr.Problem(f, plain.xl, plain.xu, 2, ideal=[0, 0], nadir=[1, 1])
class Own(msdr.Problem):
    def evaluate(self, X):
        return super().evaluate(X) * 1.01
def own(n_obj):
    return Own(plain.evaluate, plain.xl, plain.xu, 2, ideal=[0, 0], nadir=[1, 1])
"""


def as_in_1_1(self, X, out, *_, **__):
    out["F"] = self.problem.assess(X)[0]


@pytest.mark.filterwarnings("ignore::RuntimeWarning", "ignore:.*warned")
@pytest.mark.parametrize("problem, wrong", [("sound", 0), ("failing", 2), ("own", 4)])
def test_only_the_wrong_runs_are_replaced(mine, tmp_path, monkeypatch, problem, wrong):
    params = mine(
        CODE, ("dtlz2: {}", f"dtlz2: {{use: 'mine.py:{problem}'}}"), ("n_gen: 4", "n_gen: 20")
    )
    with monkeypatch.context() as old:
        old.setattr(Wrapped, "_evaluate", as_in_1_1)
        old.setattr("msdr.Problem.has_own_evaluate", False)
        Study(params).compute(workers=1)
    forget_the_checks(tmp_path / "runs")
    with pytest.raises(ValueError, match="on dtlz2.* by an earlier msdr.*msdr_study run"):
        Study(params).runs()

    assert [Study(params).compute(workers=1), Study(params).compute(workers=1)] == [wrong, 0]
    (fresh := Study(params, store=tmp_path / "fresh")).compute(workers=1)
    assert Study(params).runs().equals(fresh.runs()) and (fresh.runs()["n_eval"] == 240).all()


def test_a_repair_that_fails_is_taken_up_again(mine, tmp_path, monkeypatch):
    params = mine(CODE, ("dtlz2: {}", "dtlz2: {use: 'mine.py:own'}"), ("[mine, nsga2]", "[nsga2]"))
    with monkeypatch.context() as old:
        old.setattr("msdr.Problem.has_own_evaluate", False)
        Study(params).compute(workers=1)
    forget_the_checks(tmp_path / "runs")

    def fail_first(_, job):
        return execution.failed(job.key, "no luck") if job.key.seed == 1 else execution.execute(job)

    with monkeypatch.context() as patch, pytest.raises(ValueError, match="no luck"):
        patch.setattr(local.Worker, "run", fail_first)
        Study(params).compute(workers=1)
    assert Study(params).compute(workers=1) == 1
    (fresh := Study(params, store=tmp_path / "fresh")).compute(workers=1)
    assert Study(params).runs().equals(fresh.runs())


def forget_the_checks(store):
    index = json.loads((path := store / "store.json").read_text())
    path.write_text(json.dumps({key: index[key] for key in ("format", "settings")}))


def test_a_row_of_1_0_has_the_other_fingerprint_and_is_repaired(mine, tmp_path, monkeypatch):
    params = mine(CODE, ("dtlz2: {}", "dtlz2: {use: 'mine.py:own'}"), ("[mine, nsga2]", "[nsga2]"))
    with monkeypatch.context() as old:
        old.setattr("msdr.Problem.has_own_evaluate", False)
        plain = execution.arithmetic(False)
        old.setattr(execution, "arithmetic", lambda numpy: plain)
        Study(params).compute()
    forget_the_checks(tmp_path / "runs")
    assert Study(params).compute() == 2
    (fresh := Study(params, store=tmp_path / "fresh")).compute()
    assert Study(params).runs().equals(fresh.runs())


def test_under_another_maths_library_the_runs_of_this_one_take_their_place(
    mine, tmp_path, monkeypatch
):
    params = mine(CODE, ("dtlz2: {}", "dtlz2: {use: 'mine.py:sound'}"), (", nsga2]", "]"))
    with monkeypatch.context() as old:
        old.setattr(execution, "arithmetic", lambda numpy: "0000")
        old.setattr(execution, "stream", lambda key, purpose: key.seed)
        Study(params).compute()
    forget_the_checks(tmp_path / "runs")
    assert [Study(params).compute(), len(Study(params).runs())] == [2, 2]
    assert ",0000" in (tmp_path / "runs/before-repair/mine.csv").read_text()


def test_a_cell_that_cannot_be_shown_right_is_made_again_and_its_rows_are_kept(mine, tmp_path):
    noisy = CODE.replace("* 1.01", "* (1 + np.random.default_rng().random())")
    params = mine(noisy, ("dtlz2: {}", "dtlz2: {use: 'mine.py:own'}"), ("[mine, nsga2]", "[nsga2]"))
    Study(params).compute()
    forget_the_checks(tmp_path / "runs")
    before = (tmp_path / "runs/nsga2.csv").read_bytes()
    assert [Study(params).compute(), Study(params).compute()] == [2, 0]
    assert (tmp_path / "runs/before-repair/nsga2.csv").read_bytes() == before


def test_small_hypervolumes_are_scored_again_once_and_only_the_rough_one_changes(
    small, tmp_path, monkeypatch
):
    params = small(
        ("wfg4: {}", "wfg4: {use: inverted-dtlz2}"),
        ("n_obj: [2, 4], seeds: 3", "n_obj: [4, 8], seeds: 1"),
        ("4: 20", "4: 20, 8: 36"),
        ("1000", "10000\nhv_estimate: paper"),
        ("n_gen: 4", "n_gen: 100"),
    )
    with monkeypatch.context() as old:
        old.setattr(scores, "in_the_papers_table", lambda problem: True)
        Study(params).compute()
    before = Study(params).runs()
    forget_the_checks(tmp_path / "runs")
    with pytest.raises(ValueError, match="on wfg4.* was stored by an earlier msdr"):
        Study(params).runs()
    assert [Study(params).compute(), Study(params).compute()] == [1, 0]
    after = Study(params).runs()
    assert (after["hv"] != before["hv"]).tolist() == [False] * 7 + [True]
    assert before["hv"][7] == 0 < after["hv"][7]
    assert after.drop(columns="hv").equals(before.drop(columns="hv"))


def test_every_run_of_a_users_code_is_made_again_once_and_no_other(mine, tmp_path, monkeypatch):
    code = """class run(msdr.NSGA3):
    def survive(self, F, n, run):
        return msdr.sort_by_msdr(F).argsort(kind="stable")[:n]"""
    Study(params := mine(code)).compute()
    forget_the_checks(tmp_path / "runs")
    made = []

    def run(_, job):
        made.append((job.key.algorithm, job.key.seed))
        return execution.execute(job)

    monkeypatch.setattr(local.Worker, "run", run)
    assert [Study(params).compute(), Study(params).compute()] == [0, 0]
    assert sorted(made) == [("mine", 1), ("mine", 2)]
