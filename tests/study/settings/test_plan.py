"""An experiment's names and sizes are resolved into the runs that were meant."""

import pytest
from small_studies import computed

from msdr_study import Study
from msdr_study.report import results

RE = ("wfg4: {}", "wfg4: {}, re37: {use: 'engineering.py:re37', label: My injector}")


def test_the_params_may_spell_names_as_the_paper_does(small):
    Study(small()).compute(workers=1)
    edit = ("[nsga3-star, nsga2], problems: [dtlz2", "[NSGA-III*, NSGA-II], problems: [DTLZ2")
    assert Study(small(edit)).compute(workers=1) == 0


def test_a_name_is_not_taken_for_one_with_other_digits(small):
    edits = ("  nsga2:", "  k12: {use: nsga2}\n  nsga2:"), ("nsga2]", "k1.2]")
    with pytest.raises(ValueError, match="unknown algorithm 'k1.2'"):
        Study(small(*edits)).missing()


@pytest.mark.usefixtures("here")
def test_a_problem_of_a_fixed_size_needs_no_n_obj_and_shares_a_table(small):
    alone = computed(small(RE, ("[dtlz2, wfg4], n_obj: [2, 4]", "re37")))
    assert set(alone.runs()["n_obj"]) == {3}
    study = Study(small(RE, ("[dtlz2, wfg4]", "[dtlz2, re37]")))
    assert study.compute() == 12
    pieces = dict(results.section(study, "table2", instances="re37"))
    assert pieces["table2"].cells.iloc[:3, :2].to_numpy().tolist() == [
        ["DTLZ2", 2], ["DTLZ2", 4], ["My injector", 3],
    ]  # fmt: skip
    assert "on 3 instances" in pieces["ranks"].get_suptitle()
    assert [name for name in pieces if name.startswith("front")] == ["front-re37-3"]
    with pytest.raises(ValueError, match="lacks n_obj, which dtlz2 needs"):
        Study(small(RE, ("[dtlz2, wfg4], n_obj: [2, 4]", "[re37, dtlz2]"))).missing()
