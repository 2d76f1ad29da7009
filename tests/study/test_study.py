"""A user's own study is run, read and drawn, and leaves the one that it extends untouched."""

import pytest

from msdr_study import Study


@pytest.mark.slow
def test_a_study_of_ones_own_leaves_the_first_untouched(small, tmp_path, here):
    Study(small()).compute(workers=1)
    before = {path: path.read_bytes() for path in tmp_path.glob("runs/*")}
    (own := tmp_path / "own.yaml").write_text(
        "extends: params.yaml\nstore: own/runs\nfigures: own\n"
        "algorithms:\n"
        "  mine: {use: 'sum_mating.py:SumMating', label: Mine}\n"
        "  rvea: {use: 'pymoo_rvea.py:rvea'}\n"
        "problems: {convex: {use: 'convex_dtlz2.py:convex_dtlz2'}}\n"
        "experiments: {table2: {algorithms: [mine, rvea, nsga2], problems: [dtlz2, convex]}}\n"
    )
    assert Study(own).compute(workers=1) == 36 - 6
    runs = Study(own).runs()
    assert (runs["n_eval"] == runs["pop_size"] * 4).all()
    table = (Study(own).draw() / "table2.md").read_text("utf-8")
    assert "| Mine | rvea | NSGA-II |" in table and "| convex | 4 |" in table

    for name, outdated in (("sum_mating.py", 12), ("convex_dtlz2.py", 18)):
        with (tmp_path / "extensions" / name).open("a") as file:
            file.write("EDITED = True\n")
        assert Study(own).compute(workers=1) == outdated
    assert before == {path: path.read_bytes() for path in tmp_path.glob("runs/*")}
    assert not (tmp_path / "figures").exists()
