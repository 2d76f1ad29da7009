"""A variation reads its study's runs, and writes to folders of its own."""

import pytest

from msdr_study import Study


@pytest.mark.parametrize("folder", ["figures", "figures/inner", "runs", "own/figures"])
def test_a_variation_keeps_out_of_its_studys_folders_and_its_bases(small, tmp_path, folder):
    own = small().with_name("own.yaml")
    own.write_text("extends: params.yaml\nstore: own/runs\nfigures: own/figures")
    with pytest.raises(ValueError, match="a variation does not write to"):
        Study(own).vary({}, figures=tmp_path / folder)


def test_a_variation_reads_the_published_runs_and_writes_elsewhere(small, tmp_path):
    (study := Study(small())).compute(workers=1)
    before = {path: path.read_bytes() for path in tmp_path.glob("runs/*")}
    more = {"experiments": {"table2": {"seeds": 4}}}
    assert len(study.vary(more, reuse=False).missing()) == 32
    assert study.vary(more).compute(workers=1) == 8
    assert (tmp_path / "scratch/runs/nsga2.csv").exists()
    assert before == {path: path.read_bytes() for path in tmp_path.glob("runs/*")}
    with pytest.raises(ValueError, match="figures: a variation does not write to"):
        study.vary(more, figures=study.figures)
