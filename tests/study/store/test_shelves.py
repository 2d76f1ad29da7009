"""A run is shown only under the code that made it, and no edit to the code loses a run."""

import shlex

import pytest

import msdr
from msdr.algorithms import nsga2
from msdr_study import Study
from msdr_study.__main__ import main
from msdr_study.running import execution, local

pytestmark = pytest.mark.usefixtures("here")
OWN = "extends: params.yaml\nstore: own\nfigures: f\nexperiments: {table2: {}}"
STOP = "(?s)24 of these runs were made by other code.*--remake.*verify --adopt"
OTHER_MATING = nsga2.NSGA2, "mate", msdr.Algorithm.mate


@pytest.mark.parametrize(
    "command", ["run", "verify", "draw", "export", "run --results out", "report"]
)
def test_after_an_edit_every_command_stops(small, edit, made, command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Study(small()).compute()
    edit()
    with pytest.raises(SystemExit, match=STOP):
        main([*command.split(), "--params", "params.yaml"])
    assert len(made) == 24


def test_after_an_edit_a_dry_run_says_why_runs_are_missing(small, edit, capsys):
    main(command := ["run", "--dry-run", "--params", str(small())])
    assert "Other code" not in capsys.readouterr().out
    Study(small()).compute()
    edit()
    main(command)
    assert "Other code than today's has made 24 of them" in capsys.readouterr().out


def test_after_an_edit_no_method_shows_a_run(small, edit):
    Study(params := small(("seeds: 3", "seeds: 3, keep: history"))).compute()
    edit()
    for read in (
        Study.runs,
        Study.write_results,
        lambda study: study.vary({}).runs(),
        lambda study: study.arrays("table2", "history"),
        lambda study: study.replay("nsga2", "dtlz2", 2),
    ):
        with pytest.raises(ValueError, match="made by other code"):
            read(Study(params))


def test_a_remake_makes_what_was_asked_for_beside_the_old_runs(
    small, tmp_path, edit, editor, capsys
):
    Study(small()).compute()
    before = Study(small()).runs()
    edit(*OTHER_MATING)
    with pytest.raises(ValueError, match="16 of these runs") as stop:
        Study(fewer := small(("seeds: 3", "seeds: 2"))).compute()
    main(shlex.split(str(stop.value).splitlines()[1].split("msdr_study ")[1]))
    assert "Made 16 runs" in capsys.readouterr().out and Study(fewer).compute() == 0
    (fresh := Study(fewer, store=tmp_path / "fresh")).compute()
    old = Study(fewer).of_other_code()
    assert Study(fewer).runs().equals(fresh.runs()) and not fresh.runs().equals(old)
    assert old.equals(before.query("seed < 3").reset_index(drop=True))
    editor.undo()
    assert Study(small()).compute() == 0 and Study(small()).runs().equals(before)


def test_undoing_an_edit_after_a_stopped_remake_finds_the_old_runs(small, edit, editor):
    Study(small()).compute()
    before = Study(small()).runs()
    edit(*OTHER_MATING)
    failed = lambda job: execution.Outcome(job.key, None, {}, "stopped")  # noqa: E731
    editor.setattr(local.Worker, "run", lambda _, j: (execution.execute, failed)[j.key.seed > 1](j))
    with pytest.raises(ValueError, match="16 of 24 runs failed"):
        Study(small()).compute(remake=True)
    with pytest.raises(ValueError, match="16 of these runs were made by other code"):
        Study(small()).runs()
    editor.undo()
    assert Study(small()).compute() == 0 and Study(small()).runs().equals(before)


def test_a_users_study_is_stopped_for_the_runs_that_it_borrows(small, tmp_path, edit, editor):
    Study(small()).compute()
    (own := tmp_path / "own.yaml").write_text(OWN)
    assert Study(own).compute() == 0 and not (tmp_path / "own").exists()
    edit(*OTHER_MATING)
    with pytest.raises(ValueError, match="--remake --params .*own.yaml"):
        Study(own).compute()
    assert Study(own).compute(remake=True) == 24
    editor.undo()
    assert Study(own).compute() == 0 and Study(own).runs().equals(Study(small()).runs())


def test_the_published_stores_are_of_todays_code(root, made):
    """If this fails, see "After an edit to the code" in docs/study.md."""
    for name in ("params.yaml", "example.yaml", "registered.yaml"):
        assert Study(root / name).compute() == 0 and not made
