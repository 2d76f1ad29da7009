"""Nothing but a study writes over its own files, by whatever route."""

import os
import shutil

import pytest

from msdr_study import Study
from msdr_study.__main__ import main

OWN = "extends: params.yaml\nstore: {}\nfigures: {}\nexperiments: {{table2: {{seeds: {}}}}}"
REFUSED = "is for the (store|.* of (params|example).yaml)"


@pytest.fixture
def published(small, root, tmp_path, here, monkeypatch):
    """A small study in folders that are marked as the project's are. It must stay as it is."""
    params = small(
        ("store: runs", "store: data/runs\nresults: data/results"),
        ("[dtlz2, wfg4], n_obj: [2, 4], seeds: 3}", "dtlz2, n_obj: 2, seeds: 3}\n  help: *t"),
        ("table2: {", "table2: &t {"),
    )
    for marker in [*root.glob("data/**/.msdr-folder"), *root.glob("figures/**/.msdr-folder")]:
        (copy := tmp_path / marker.relative_to(root)).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(marker, copy)
    (tmp_path / "example.yaml").touch()
    monkeypatch.chdir(tmp_path)
    Study(params).compute(workers=1)

    def files():
        paths = [*tmp_path.glob("figures/*.*"), *tmp_path.glob("data/runs/*")]
        return {path: path.read_bytes() for path in paths}

    before = files()
    yield params
    assert files() == before


@pytest.mark.parametrize(
    "text, command",
    [
        (OWN.format("mine", "figures", 3), "draw --params own.yaml"),
        (OWN.format("mine", "./extensions/../figures/replication", 3), "draw --params own.yaml"),
        (OWN.format("mine", "figures/example", 3), "draw --params own.yaml"),
        (OWN.format("mine", "mine", 3), "draw --params own.yaml --figures figures"),
        (OWN.format("data/runs", "mine", 4), "run --params own.yaml"),
        (OWN.format("mine", "mine", 4), "run --params own.yaml --store data/runs"),
        (OWN.format("mine", "mine", 3), "run --params own.yaml --results data/results"),
        ("", "draw --store recomputed"),
        ("", "draw help"),
        ("", "draw help --figures figures"),
        ("", "export --to data/runs"),
        ("", "run --results figures"),
        ("", "draw --figures data/results"),
    ],
)
def test_every_route_is_refused(published, text, command):
    published.with_name("own.yaml").write_text(text)
    with pytest.raises(SystemExit, match=REFUSED):
        main(command.split())


@pytest.mark.parametrize(
    "command", ["run --results data/published", "export --to data/authors-code"]
)
def test_no_study_writes_to_the_pipelines_sources(published, command):
    with pytest.raises(SystemExit, match="is for the (paper's values|runs of the authors)"):
        main(command.split())


def test_the_owner_is_never_refused(published, tmp_path):
    (tmp_path / "example.yaml").write_text(OWN.format("data/example", "figures/example", 3))
    example = Study("example.yaml").protocol
    assert example.permit(example.figures / "more", "figures", "figures of more").name == "more"

    (tmp_path / "own.yaml").write_text(OWN.format("mine", "figures/mine", 4))
    assert Study("own.yaml").compute(workers=1) == 2

    if os.name == "posix":
        published.symlink_to(published.rename("linked.yaml"))
        assert Study(published).figures.name == "figures"


def test_a_copy_reads_but_does_not_write(published):
    copy = Study(shutil.copy(published, published.with_name("copy.yaml")))
    assert copy.compute() == 0 and len(copy.runs()) == 6
    with pytest.raises(ValueError, match=REFUSED):
        _ = copy.figures  # as a notebook asks for it
    with pytest.raises(ValueError, match="a variation does not write to|" + REFUSED):
        copy.vary({}, figures="figures/help")


def test_the_study_itself_and_folders_of_ones_own_are_allowed(published):
    published.write_text(published.read_text().replace("0.05", "0.01"))
    assert Study(published).figures.name == "figures"
    published.with_name("own.yaml").write_text(OWN.format("data/mine", "figures/mine", 4))
    assert Study("own.yaml").compute(workers=1) == 2 and Study("own.yaml").figures.name == "mine"


def test_without_marks_a_study_keeps_out_of_the_figures_that_it_extends(small):
    (own := small().with_name("own.yaml")).write_text(OWN.format("mine", "figures", 3))
    with pytest.raises(ValueError, match=REFUSED):
        Study(own).draw()


@pytest.fixture
def two(small, here, tmp_path, monkeypatch):
    """Two params files in one folder, which is no project's. They share a store."""
    monkeypatch.chdir(tmp_path)
    text = small(("[dtlz2, wfg4], n_obj: [2, 4]", "dtlz2, n_obj: 2")).read_text()
    (tmp_path / "params.yaml").unlink()
    for name, seeds in (("a", 3), ("b", 2)):
        (tmp_path / f"{name}.yaml").write_text(text.replace("seeds: 3", f"seeds: {seeds}"))
        main(["run", "--params", f"{name}.yaml"])


@pytest.mark.parametrize(
    "first, second",
    [
        ("export --params a.yaml", "export --params b.yaml"),
        ("draw --params a.yaml", "draw --params b.yaml"),
        ("run --params a.yaml --results out", "run --params b.yaml --results out"),
        ("run --params a.yaml --results out", "draw --params a.yaml --figures out"),
        ("draw --params a.yaml --figures out", "run --params a.yaml --results out"),
        ("export --params a.yaml --to out", "run --params a.yaml --store out"),
        ("run --params a.yaml", "run --params a.yaml --results runs"),
        ("run --params a.yaml --store other", "export --params a.yaml --to other"),
    ],
)
@pytest.mark.slow
def test_nothing_replaces_the_work_of_another_study_or_purpose(two, tmp_path, first, second):
    main(first.split())
    before = {path: path.read_bytes() for path in tmp_path.rglob("*.csv")}
    with pytest.raises(SystemExit, match="is for the .*Name another folder"):
        main(second.split())
    main(first.split())
    assert before == {path: path.read_bytes() for path in tmp_path.rglob("*.csv")}


def test_a_renamed_params_file_keeps_its_folder(two, tmp_path):
    main(["export", "--params", "a.yaml"])
    (tmp_path / "a.yaml").rename("c.yaml")
    assert Study("c.yaml").export().name == "table2"


def test_results_that_are_no_longer_written_are_set_aside(two, tmp_path):
    Study("a.yaml").write_results("out")
    (tmp_path / "a.yaml").write_text((tmp_path / "a.yaml").read_text().replace("table2", "main"))
    Study("a.yaml").write_results("out")
    assert [path.parent.name for path in tmp_path.rglob("table2.csv")] == ["outdated"]


@pytest.mark.slow
def test_after_a_draw_its_folder_holds_nothing_of_earlier_runs(small, here, tmp_path):
    few = ("n_obj: [2, 4]", "n_obj: 2")
    for edits in ([few, ("seeds: 3", "seeds: 3, keep: history")], [few, ("2, wfg4]", "2]")]):
        (study := Study(small(*edits))).compute()
        (study.draw() / "notes.txt").write_text("mine")
    Study(shutil.copy(small(*edits), tmp_path / "b.yaml")).draw(folder=tmp_path / "b")
    names = [{path.name for path in (tmp_path / name).glob("*.*")} for name in ("figures", "b")]
    assert names[0] == names[1] | {"notes.txt"}
    assert (tmp_path / "figures/outdated/convergence.png").exists()
