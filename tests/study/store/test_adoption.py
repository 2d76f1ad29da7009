"""Edited code adopts the stored runs only as far as a sample shows that it gives them."""

import pytest

import msdr
from msdr.algorithms import nsga2
from msdr_study import Study
from msdr_study.running import execution, scores

pytestmark = pytest.mark.usefixtures("here")
OWN = "extends: params.yaml\nstore: own\nfigures: f\nexperiments: {table2: {}}"
STOP = "(?s)24 of these runs were made by other code.*--remake.*verify --adopt"
OTHER_MATING = nsga2.NSGA2, "mate", msdr.Algorithm.mate
ONLY_STAR = "[nsga3-star, nsga2]", "[nsga3-star]"


def test_a_harmless_edit_is_adopted_after_one_run_of_each_cell(small, edit, editor, made):
    Study(small()).compute()
    before = Study(small()).runs()
    edit()
    assert "8 of 8 sampled runs match" in Study(small()).verify(adopt=True)
    assert len({key.cell for key in made[24:]}) == 8
    assert Study(small()).compute() == 0 and Study(small()).runs().equals(before)
    editor.undo()
    assert Study(small()).runs().equals(before)


@pytest.mark.parametrize(
    "change",
    [OTHER_MATING, (scores.indicators, "distance_to", lambda *_: 0.5), (scores, "CHECKPOINTS", 2)],
    ids=["an algorithm", "a score", "a curve"],
)
def test_an_edit_that_changes_a_run_is_not_adopted(small, edit, change):
    Study(params := small(("seeds: 3", "seeds: 3, keep: history"))).compute()
    edit(*change)
    with pytest.raises(ValueError, match="(?s)not adopted.*not what the code now gives.*nsga2 on"):
        Study(params).verify(adopt=True)
    with pytest.raises(ValueError, match=STOP):
        Study(params).runs()


def test_nothing_is_adopted_that_another_maths_library_keeps_from_being_checked(
    small, edit, monkeypatch
):
    Study(small()).compute()
    monkeypatch.setattr(execution, "arithmetic", lambda numpy: "0000")
    edit(execution, "stream", lambda key, purpose: key.seed)
    with pytest.raises(ValueError, match="not adopted"):
        Study(small()).verify(adopt=True)


def test_adopting_a_users_study_adopts_the_runs_that_it_borrows(small, tmp_path, edit):
    Study(small()).compute()
    (own := tmp_path / "own.yaml").write_text(OWN)
    edit()
    assert "runs is adopted" in Study(own).verify(adopt=True) and len(Study(own).runs()) == 24


def test_adopting_checks_the_longest_budget(small, edit):
    Study(params := small(("seeds: 3", "seeds: 3, n_gen: [5, 40]"))).compute()
    usual = nsga2.NSGA2.mate

    def late(self, F, run):
        return (msdr.Algorithm.mate if run.t > 10 else usual)(self, F, run)

    edit(nsga2.NSGA2, "mate", late)
    with pytest.raises(ValueError, match="(?s)not adopted.*nsga2 on"):
        Study(params).verify(adopt=True)


def test_adopting_vouches_for_no_run_that_it_did_not_sample_from(small, edit):
    Study(small()).compute()
    edit(*OTHER_MATING)
    assert "4 of 4 sampled" in Study(small(ONLY_STAR)).verify(adopt=True)
    assert len(Study(small(ONLY_STAR)).runs()) == 12
    with pytest.raises(ValueError, match="12 of these runs were made by other code"):
        Study(small()).runs()


def test_the_old_code_never_shows_runs_that_adopted_code_made(small, tmp_path, edit, editor):
    Study(small(ONLY_STAR)).compute()
    edit(*OTHER_MATING)
    Study(small(ONLY_STAR)).verify(adopt=True)
    assert Study(small()).compute() == 12
    edited = Study(small()).runs()
    editor.undo()
    with pytest.raises(ValueError, match="12 of these runs were made by other code"):
        Study(small()).runs()
    assert Study(small()).compute(remake=True) == 12
    (fresh := Study(small(), store=tmp_path / "fresh")).compute()
    assert Study(small()).runs().equals(fresh.runs()) and not fresh.runs().equals(edited)
