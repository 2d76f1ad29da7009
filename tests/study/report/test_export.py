"""Runs that anyone can take: tidy results, and final populations."""

import numpy as np
import pandas as pd
import pytest

from msdr_study import Study
from msdr_study.__main__ import main
from msdr_study.running import execution, local

pytestmark = pytest.mark.usefixtures("here")
FUNCTION = "def run(problem, n, n_gen, seed):\n    return problem.evaluate({}.random((n, 11)))"
SEEDED = FUNCTION.format("np.random.default_rng(seed)")


@pytest.mark.filterwarnings("ignore:.*objectives' units")
def test_the_index_and_one_merge_select_every_experiments_runs(root):
    study, hashes = Study(root / "params.yaml"), {"settings": str}
    index = pd.read_csv(root / "data/results/index.csv", dtype=hashes)
    stored = pd.concat(pd.read_csv(path, dtype=hashes) for path in root.glob("data/runs/*.csv"))
    selected = index.merge(stored).query("first_seed <= seed <= last_seed")
    assert list(index["experiment"].unique()) == list(study.params["experiments"])
    for name, own in selected.groupby("experiment"):
        assert sorted(own["hv"]) == pytest.approx(sorted(study.runs(name)["hv"]), abs=1e-12), name
    for name, means in (("table1", "table1-means"), ("table2", "table2")):
        runs = pd.read_csv(root / f"data/results/{name}.csv")
        found = runs.groupby(["problem", "n_obj", "algorithm"], sort=False)["hv"].agg(
            ["mean", "size"]
        )
        assert np.allclose(
            found, pd.read_csv(root / f"figures/{means}.csv")[["mean", "n"]], atol=1e-6
        )


def test_an_export_is_the_stored_runs_and_resumes(mine, tmp_path, monkeypatch):
    (study := Study(params := mine(SEEDED))).compute(workers=1)
    main(["export", "--params", str(params), "--workers", "1"])
    folder = tmp_path / "export/table2"
    index = pd.read_csv(folder / "runs.csv")
    assert index["check"].tolist() == ["matches"] * 4 and np.allclose(
        index["hv"], study.runs()["hv"]
    )
    function, ours = (
        np.genfromtxt(folder / index["file"][i], delimiter=",", names=True) for i in (0, 2)
    )
    result = study.replay("nsga2", "dtlz2", 2)
    assert np.array_equal(ours.tolist(), np.hstack([result.F, result.X]))
    assert function.dtype.names == ("f1", "f2") and ours.dtype.names[1:3] == ("f2", "x1")

    before, made = {path: path.read_bytes() for path in folder.rglob("*.csv")}, []
    (folder / index["file"][2]).unlink()
    (folder / index["file"][3]).write_text("f1,f2\n0.5,")
    monkeypatch.setattr(
        local.Worker, "run", lambda _, job: made.append(job) or execution.execute(job)
    )
    study.export(workers=1)
    assert len(made) == 2 and before == {path: path.read_bytes() for path in folder.rglob("*.csv")}


def test_what_is_kept_is_not_made_again(mine, monkeypatch):
    study = Study(mine(SEEDED, ("seeds: 2", "seeds: 2, keep: [objectives, variables]")))
    study.compute(workers=1)
    monkeypatch.setattr(local.Worker, "run", lambda *_: pytest.fail("a run was made"))
    assert len(list(study.export().glob("*/*.csv"))) == 4


def test_a_run_that_differs_fails_by_name_or_under_other_maths_is_marked(mine, monkeypatch):
    (study := Study(mine(FUNCTION.format("np.random.default_rng()")))).compute(workers=1)
    with pytest.raises(ValueError, match="(?s)2 of 4 runs failed.*mine on.*not the stored run"):
        study.export(workers=1)
    monkeypatch.setattr(execution, "arithmetic", lambda numpy: "else")
    with pytest.warns(match="2 runs were stored under another maths library"):
        index = pd.read_csv(study.export(workers=1) / "runs.csv")
    assert index["check"].tolist() == ["another maths library"] * 2 + ["matches"] * 2


@pytest.mark.parametrize("edit", [("2: 12", "2: 14"), ("n_gen: 4", "n_gen: 5"), ("[mine, ", "[")])
def test_an_export_holds_only_the_studys_runs(mine, edit):
    for edits in ([], [edit, ("seeds: 2", "seeds: 1")]):
        (study := Study(mine(SEEDED, *edits))).compute()
        folder = study.export()
    files = {path.relative_to(folder).as_posix() for path in folder.glob("*/*.csv")}
    assert files == set(pd.read_csv(folder / "runs.csv")["file"])
    assert len(files) == len(study.runs())


def test_the_tidy_results_say_which_nsga3_star_a_row_is(root):
    runs = pd.read_csv(root / "data/results/table2.csv").dropna(subset="version")
    assert runs.groupby("algorithm")["version"].agg(set)["nsga3-star"] == {"as described"}
    assert "nsga3" not in set(runs["algorithm"])
