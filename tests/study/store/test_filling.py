"""Only the runs that a store lacks are made, and those that succeed are kept."""

import shutil

import pandas as pd
import pytest
from small_studies import files, with_third

from msdr_study import Study


def test_only_what_is_missing_is_computed(small, tmp_path):
    assert Study(small()).compute(workers=1) == 24
    before = files(tmp_path / "runs")
    assert Study(small(("NSGA-II}", "renamed}"))).compute(workers=1) == 0
    assert files(tmp_path / "runs") == before
    assert Study(small(("seeds: 3", "seeds: 4"))).compute(workers=1) == 8
    assert Study(small(("[2, 4]", "[2, 3, 4]"))).compute(workers=1) == 12
    assert Study(small(*with_third("{use: MOEA/D}"))).compute(workers=1) == 12


@pytest.mark.parametrize(
    "edit, outdated",
    [
        (("n_gen: 4", "n_gen: 5"), 24),
        (("2: 12", "2: 14"), 12),
        (("1000", "2000"), 24),
        (("wfg4: {}", "wfg4: {n_var: 20}"), 12),
        (("NSGA-III*}", "NSGA-III*, pool: [1, 2]}"), 12),
    ],
)
def test_old_rows_are_not_shown_for_new_settings_nor_lost(small, edit, outdated):
    Study(small()).compute(workers=1)
    with pytest.raises(ValueError, match=f"{outdated} runs are not stored"):
        Study(small(edit)).runs()
    assert Study(small(edit)).compute(workers=1) == outdated
    assert len(Study(small()).runs()) == 24


def test_a_failing_run_leaves_the_good_ones_stored(small, tmp_path, here):
    (tmp_path / "extensions/shaky.py").write_text(
        "def run(problem, pop_size, n_gen, seed):\n"
        "    return problem.evaluate(problem.xl + 0 / (problem.n_obj - 4))\n"
    )
    study = Study(small(*with_third("{use: 'shaky.py:run'}")))
    with pytest.raises(ValueError, match="(?s)6 of 36 runs failed.*third on .*M=4.*ZeroDivision"):
        study.compute(workers=1)
    assert len(Study(small()).runs()) == 24 and len(pd.read_csv(tmp_path / "runs/third.csv")) == 6


def test_a_store_that_is_deleted_meanwhile_is_made_again(small):
    study = Study(small())
    assert study.compute(workers=1) == len(study.runs()) == 24
    shutil.rmtree(study.store)
    assert study.compute(workers=1) == 24
