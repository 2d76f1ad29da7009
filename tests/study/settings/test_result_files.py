"""The files that an entry names: results that another tool saved, and reference fronts."""

import numpy as np
import pandas as pd
import pytest

from msdr_study import Study


def test_results_from_elsewhere_are_scored_like_ours(small, tmp_path):
    params = small(
        (
            "  nsga2:",
            "  theirs: {files: '{PROBLEM}_M{n_obj}_{seed}.csv', label: '=A_1 & 5%'}\n  nsga2:",
        ),
        ("nsga2], problems: [dtlz2, wfg4], n_obj: [2, 4]", "theirs], problems: dtlz2, n_obj: 2"),
    )
    assert len(Study(params).missing()) == 6
    with pytest.raises(ValueError, match="(?s)3 of 6 runs failed.*no file .*DTLZ2_M2_1.csv"):
        Study(params).compute(workers=1)
    for seed in (1, 2, 3):
        dominated = f"0,9{seed};0,9\n"  # which makes the runs differ, and leaves HV as it is
        (tmp_path / f"extensions/DTLZ2_M2_{seed}.csv").write_text(f"f1;f2\n0,6;0,8\n{dominated}")
    Study(params).compute(workers=1)
    folder, hv = Study(params).draw(), (1 - 0.6 / 1.1) * (1 - 0.8 / 1.1)
    row = pd.read_csv(folder / "table2.csv").iloc[-1]
    assert (row["label"], row["mean"]) == ("'=A_1 & 5%", pytest.approx(hv, abs=1e-6))
    assert r"=A\_1 \& 5%" in (folder / "table2.md").read_text("utf-8")
    assert r"=A\_\allowbreak{}1 \& 5\%" in (folder / "table2.tex").read_text("utf-8")
    (tmp_path / "extensions/DTLZ2_M2_2.csv").write_text("0.8,0.7\n")
    assert Study(params).compute(workers=1) == 1


@pytest.fixture
def theirs(small, tmp_path):
    def write(entry, files, instances="dtlz2, n_obj: 2"):
        for name, text in files.items():
            (tmp_path / "extensions" / name).write_text(text)
        return Study(small(
            ("  nsga2:", f"  theirs: {{{entry}}}\n  nsga2:"),
            ("[nsga3-star, nsga2]", "[theirs, nsga2]"),
            ("[dtlz2, wfg4], n_obj: [2, 4], seeds: 3", f"{instances}, seeds: 2"),
        ))  # fmt: skip

    return write


@pytest.mark.parametrize(
    "pattern, instances, message",
    [
        ("{seed}.csv", "[dtlz2, wfg4], n_obj: 2", "1.csv would stand for different runs"),
        ("{seed}.csv", "dtlz2, n_obj: 2, n_gen: [4, 8]", "would stand for different runs"),
        ("1.csv", "dtlz2, n_obj: 2", r"needs \{seed\}"),
        ("{run}.csv", "dtlz2, n_obj: 2", "unknown key 'run'"),
        ("{seed.real}.csv", "dtlz2, n_obj: 2", "braces must hold one of"),
    ],
)
def test_one_file_stands_for_one_run(theirs, pattern, instances, message):
    with pytest.raises(ValueError, match=message):
        theirs(f"files: '{pattern}'", {"1.csv": "1.0,0", "2.csv": "0.0,1"}, instances).compute(
            workers=1
        )


def test_several_runs_in_one_file(theirs):
    files = {"all.txt": "0.6 0.8\n" * 12 + "\n" + "1 0\n" * 12}
    with pytest.raises(ValueError, match="2 separate blocks.*sets: true"):
        theirs("files: all.txt", files).compute(workers=1)
    (study := theirs("files: all.txt, sets: true", files)).compute(workers=1)
    expected = [(1 - 0.6 / 1.1) * (1 - 0.8 / 1.1), 1 - 1 / 1.1]
    assert study.runs()["hv"][:2].tolist() == pytest.approx(expected)
    with pytest.raises(ValueError, match="sets 1 to 1, none for seed 2"):
        theirs("files: all.txt, sets: true", {"all.txt": "1 0"}).compute(workers=1)
    with pytest.warns(match="has 3 sets, and the last seed is 2"):
        theirs("files: all.txt, sets: true", {"all.txt": "1 0\n\n" * 3}).missing()


def test_a_file_that_looks_negated_or_unreadable_does_not_score_zero(theirs, tmp_path):
    theirs("files: '{seed}.csv'", {"1.csv": "-2 -2", "2.csv": "2 2"})
    params = tmp_path / "params.yaml"
    params.write_text(params.read_text().replace("dtlz2", "minus-dtlz2"))
    Study(params).compute(workers=1)
    with pytest.warns(match="seed 2.*Check the sign"):
        Study(params).runs()
    with pytest.raises(ValueError, match=r"line 2: 'np.float64\(0.1\)' is not a number"):
        theirs("files: '{seed}.csv'", {"1.csv": "f1,f2\nnp.float64(0.1),np.float64(0.9)"}).missing()


def test_files_pass_the_checks_of_size_and_sign(theirs):
    pattern = "files: 'NSGAIII_{PROBLEM}_M{n_obj}_D{n_var}_{seed}.csv'"  # PlatEMO's names
    one, two = (f"NSGAIII_DTLZ2_M2_D11_{seed}.csv" for seed in (1, 2))
    with pytest.raises(ValueError, match="(?s)1 of 4 runs failed.*seed 2.*Check the sign"):
        theirs(pattern, {one: "f1,f2\n", two: "-0.6,-0.8\n"}).compute(workers=1)
    (study := theirs(pattern, {two: "0.6,0.8\n" * 13})).compute(workers=1)
    assert study.runs()["hv"][0] == 0
    table = (study.draw() / "table2.md").read_text("utf-8")
    assert "theirs†‡" in table and "‡ The budget is unchecked" in table


def test_a_file_on_another_scale_is_refused_even_if_it_was_scored_before(theirs, monkeypatch):
    files = {"1.csv": "1.2,3.2\n", "2.csv": "0.6,0.8\n"}  # the second is divided by WFG4's nadir
    with monkeypatch.context() as earlier:
        earlier.setattr("msdr.indicators.out_of_reach", lambda _, F, slack: F[:, 0] < 0)
        theirs("files: '{seed}.csv'", files, "wfg4, n_obj: 2").compute(workers=1)
    study = theirs("files: '{seed}.csv'", files, "wfg4, n_obj: 2")
    with pytest.raises(ValueError, match="1 runs are not stored"):
        study.runs()
    with pytest.raises(ValueError, match="(?s)1 of 1 runs failed.*2.csv.*beyond the true front"):
        study.compute(workers=1)


def test_an_incomplete_last_set_is_named_and_the_others_are_scored(theirs):
    study = theirs("files: all.txt, sets: true", {"all.txt": "0.6 0.8\n#\n1.0 0.0\n0.070737 0."})
    with pytest.raises(ValueError, match="(?s)1 of 4 runs failed.*seed 2.*cut short"):
        study.compute(workers=1)
    assert study.missing()["seed"].tolist() == [2]


@pytest.mark.parametrize("gap", ["\n", "# the knee\n"])
def test_a_run_that_is_split_does_not_move_the_later_seeds(theirs, gap):
    text = "0.6 0.8\n" * 4 + gap + "1 0\n" * 8 + "\n" + "0.8 0.6\n" * 12
    with pytest.raises(ValueError, match=r"sizes are \[4, 8, 12\]. Delete any empty line or #"):
        theirs("files: all.txt, sets: true", {"all.txt": text}).missing()


def test_an_entry_has_files_or_code_but_not_both(theirs):
    with pytest.raises(ValueError, match="unknown key 'use' in theirs; valid keys: files"):
        theirs("files: '{seed}.csv', use: nsga3", {}).missing()


def test_failed_points_do_not_count_and_a_run_of_them_alone_is_named(theirs):
    files = {"1.csv": "% 1 of 3 is sound\nnan nan\n6.0D-01 8.0D-01\n-inf 0.1\n", "2.csv": "nan nan"}
    with pytest.raises(ValueError, match="(?s)1 of 4 runs failed.*2.csv, all 1 points have NaN"):
        theirs("files: '{seed}.csv'", files).compute(workers=1)
    study = theirs("files: '{seed}.csv'", {"2.csv": "1.0 0.0\n"})
    study.compute(workers=1)
    expected = [(1 - 0.6 / 1.1) * (1 - 0.8 / 1.1), 1 - 1 / 1.1]
    assert study.runs()["hv"][:2].tolist() == pytest.approx(expected)


def test_an_empty_line_in_a_set_that_ends_with_a_mark_does_not_move_the_later_seeds(theirs):
    text = "0.6 0.8\n\n" + "0.6 0.8\n" * 11 + "#\n" + "0.8 0.6\n" * 9 + "#\n"
    with pytest.raises(ValueError, match="all.txt, line 2 may end a set or stand inside one"):
        theirs("files: all.txt, sets: true", {"all.txt": text}).missing()


def test_a_reference_front_from_a_file_is_part_of_the_key(small, tmp_path):
    params = small(
        ("dtlz2: {}", "dtlz2: {use: dtlz7, reference_front: 'M{n_obj}.txt'}"), ("[2, 4]", "2")
    )
    for text, made in (("0 4\n", 12), ("0 3.99\n", 6), ("0 3.99\n1 5\n", 0)):
        (tmp_path / "extensions/M2.txt").write_text(text)
        assert (study := Study(params)).compute(workers=1) == made
    F = study.replay("nsga2", "dtlz2", 2).F
    igd = np.linalg.norm(np.maximum(F - [0, 3.99], 0) / [0.859401, 4], axis=1).min()
    assert study.runs()["igd_plus"][3] == pytest.approx(igd, rel=1e-4)


def test_a_front_for_some_sizes_only(small, tmp_path):
    (tmp_path / "extensions/M2.txt").write_text("0 1\n1 0\n")
    with pytest.raises(ValueError, match="reference_front.*`4: null`.*no file M4.txt"):
        Study(small(("dtlz2: {}", "dtlz2: {reference_front: 'M{n_obj}.txt'}"))).missing()
    params = small(("dtlz2: {}", "dtlz2: {reference_front: {2: M2.txt, 4: null}}"))
    assert len(Study(params).missing()) == 24
