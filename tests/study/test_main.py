"""The command line's dry run says what is missing."""

from msdr_study.__main__ import main


def test_a_dry_run_says_what_is_missing_and_writes_nothing(small, tmp_path, capsys):
    main(["run", "--dry-run", "--params", str(small())])
    assert (
        "24 runs are missing.\n  nsga3-star: 12 on dtlz2, wfg4; M = 2, 4" in capsys.readouterr().out
    )
    assert not (tmp_path / "runs").exists()
