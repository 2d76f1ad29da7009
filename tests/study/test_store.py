"""The cache computes only what is missing, cannot lie, and loses nothing."""

import errno
import json
import os
import re
import shlex
import shutil
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from damage import damaged

import msdr
from msdr.algorithms import nsga2
from msdr_study import Study
from msdr_study.__main__ import main
from msdr_study.running import execution, scores


def files(folder):
    return {path.name: path.read_bytes() for path in folder.glob("[!.]*")}


def with_third(entry, name="third"):
    return ("  nsga2:", f"  {name}: {entry}\n  nsga2:"), ("nsga2]", f"nsga2, {name}]")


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


def test_the_command_named_for_missing_runs_makes_them(small, tmp_path):
    params, store = small(), tmp_path / "other runs"
    with pytest.raises(ValueError, match="run table2 --params") as missing:
        Study(params, store=store).runs("table2")
    main([*shlex.split(str(missing.value).split("msdr_study ")[1]), "--workers", "1"])
    assert len(Study(params, store=store).runs("table2")) == 24


def test_verify_sees_changed_behaviour_and_a_revision_outdates_the_rows(small, monkeypatch):
    Study(small()).compute(workers=1)
    assert Study(small()).verify(workers=1) == "4 of 4 sampled runs match bit for bit."
    monkeypatch.setattr(nsga2.NSGA2, "mate", msdr.Algorithm.mate)
    with pytest.raises(ValueError, match="are not what the code now gives:\n  nsga2 on"):
        Study(small()).verify(workers=1)
    monkeypatch.setattr(nsga2.NSGA2, "revision", 2)
    assert Study(small()).compute(workers=1) == 12


def test_under_other_arithmetic_verify_compares_distributions(small, monkeypatch):
    params = small(("seeds: 3", "seeds: 30"), ("[2, 4]", "2"))
    Study(params).compute(workers=1)
    monkeypatch.setattr(execution, "arithmetic", lambda numpy: "else")
    monkeypatch.setattr(execution, "stream", lambda key, purpose: key.seed)
    assert "only their distributions were compared" in Study(params).verify(workers=1)
    monkeypatch.setattr(scores.indicators, "hypervolume", lambda *_: 0.99)
    with pytest.raises(ValueError, match="distributed differently"):
        Study(params).verify(workers=1)


def test_the_files_do_not_depend_on_the_workers(small, tmp_path):
    params = small(("seeds: 3", "seeds: 3, keep: population"))
    for workers in "12":
        main(
            [
                "run",
                "--params",
                str(params),
                "--workers",
                workers,
                "--store",
                str(tmp_path / workers),
            ]
        )
    assert files(tmp_path / "1") == files(tmp_path / "2") != {}
    assert not (tmp_path / "runs").exists()


DIES = """
import os, sys
from msdr_study import Study
from msdr_study.running import compute
compute.SAVE_EVERY, left = -1, iter(range(15))
def fsync(file):
    if next(left, None) is None:
        os.ftruncate(file, 100)
        os._exit(9)
os.fsync = fsync
Study(sys.argv[1]).compute(workers=1)
"""


def test_a_study_that_dies_while_writing_resumes(small, tmp_path):
    assert subprocess.run([sys.executable, "-c", DIES, small()]).returncode == 9
    assert list(tmp_path.glob("runs/*.partial"))
    assert 0 < Study(small()).compute(workers=1) < 24
    Study(small(), store=tmp_path / "whole").compute(workers=1)
    assert files(tmp_path / "runs") == files(tmp_path / "whole")


@pytest.mark.parametrize("name", ["nsga2.csv", "store.json", "nsga2.population.npz"])
@pytest.mark.parametrize("length", [0, 30, -3, -20])
def test_a_truncated_file_is_named_and_left_as_it_is(small, tmp_path, name, length):
    params, path = small(("seeds: 3", "seeds: 1, keep: population")), tmp_path / "runs" / name
    Study(params).compute(workers=1)
    whole = files(path.parent)
    path.write_bytes(cut := path.read_bytes()[:length])
    with pytest.raises(ValueError, match=f"{name}.*restore it"):
        Study(params).compute(workers=1)
    assert path.read_bytes() == cut
    path.unlink()
    if name == "store.json":  # which said what code had made the runs
        Study(params).verify(workers=1, adopt=True)
        whole[name] = path.read_bytes()
    Study(params).compute(workers=1)
    assert files(path.parent) == whole


def test_a_later_format_is_refused(small, tmp_path):
    (tmp_path / "runs").mkdir()
    (tmp_path / "runs/store.json").write_text('{"format": 2}')
    with pytest.raises(ValueError, match="has format 2"):
        Study(small())


def test_a_failing_run_leaves_the_good_ones_stored(small, tmp_path, here):
    (tmp_path / "extensions/shaky.py").write_text(
        "def run(problem, pop_size, n_gen, seed):\n"
        "    return problem.evaluate(problem.xl + 0 / (problem.n_obj - 4))\n"
    )
    study = Study(small(*with_third("{use: 'shaky.py:run'}")))
    with pytest.raises(ValueError, match="(?s)6 of 36 runs failed.*third on .*M=4.*ZeroDivision"):
        study.compute(workers=1)
    assert len(Study(small()).runs()) == 24 and len(pd.read_csv(tmp_path / "runs/third.csv")) == 6


def test_two_studies_on_one_store(small):
    first, second = Study(small()), Study(small(("seeds: 3", "seeds: 4")))
    command = [sys.executable, "-m", "msdr_study", "run", "--params", small()]
    with first.stores.all[0].writing():
        refused = subprocess.run(command, capture_output=True, text=True)
    assert refused.returncode == 1 and refused.stderr.startswith("error: another study is writing")
    assert (first.compute(workers=1), second.compute(workers=1)) == (24, 8)


def test_with_few_seeds_verify_says_that_it_could_not_check(small, monkeypatch):
    Study(small()).compute(workers=1)
    monkeypatch.setattr(execution, "arithmetic", lambda numpy: "else")
    monkeypatch.setattr(execution, "stream", lambda key, purpose: key.seed)
    report = Study(small()).verify(workers=1)
    assert "0 of 4" in report and "could not check 4" in report and "no difference" not in report


@pytest.fixture
def stored(small, tmp_path):
    (study := Study(small(("seeds: 3", "seeds: 1, keep: population")))).compute(workers=1)
    return study.protocol.path, tmp_path / "runs/nsga2.csv", study.runs()


@pytest.mark.parametrize(
    "hv, again, message",
    [("0.5", True, "two lines give nsga2 on .* different scores"), ("7.4", False, "impossible"),
     ("nan", False, "impossible"), ("-0.1", False, "impossible"), ("", False, "impossible")],
)  # fmt: skip
def test_a_damaged_row_is_reported_and_left(stored, hv, again, message):
    params, path, _ = stored
    *lines, last = path.read_text().splitlines()
    cells = last.split(",")
    text = "\n".join([*lines, *[last] * again, ",".join([*cells[:8], hv, *cells[9:]]), ""])
    path.write_text(text)
    for action in (Study.runs, Study.compute):
        with pytest.raises(ValueError, match=f"nsga2.csv.*{message}"):
            action(Study(params))
    assert path.read_text() == text


def test_harmless_changes_to_the_rows_give_the_clean_result(stored):
    params, path, clean = stored
    original, rng = path.read_text().splitlines(), np.random.default_rng(0)
    for _ in range(30):
        gap = rng.choice([",", ";", "\t"])
        header, *lines = [line.replace(",", gap) for line in original]
        for extra in rng.choice(["", " ", "# checked", lines[0]], 3):
            lines.insert(rng.integers(len(lines) + 1), extra)
        lines = ["My runs, March"] * rng.integers(2) + [header, *lines]
        text = rng.choice(["\n", "\r\n"]).join(lines)
        path.write_bytes(text.encode(rng.choice(["utf-8", "utf-8-sig"])))
        pd.testing.assert_frame_equal(Study(params).runs(), clean)


@pytest.mark.parametrize("name", ["nsga2.csv", "store.json", "nsga2.population.npz"])
@pytest.mark.slow
def test_random_damage_gives_a_message_or_possible_scores(stored, name):
    params, path, refused = stored[0], stored[1].with_name(name), 0
    for data in damaged(path.read_bytes(), 150):
        path.write_bytes(data)
        try:
            assert Study(params).runs()["hv"].between(0, 1).all()
        except ValueError as error:
            refused += 1
            assert name in str(error) or re.search("are not stored|other code", str(error))
    assert refused > 50


def test_a_dry_run_says_what_is_missing_and_writes_nothing(small, tmp_path, capsys):
    main(["run", "--dry-run", "--params", str(small())])
    assert (
        "24 runs are missing.\n  nsga3-star: 12 on dtlz2, wfg4; M = 2, 4" in capsys.readouterr().out
    )
    assert not (tmp_path / "runs").exists()


@pytest.mark.parametrize("name", ["con", "AUX", "com1.v2"])
def test_a_new_store_has_no_file_that_windows_reserves_and_an_old_one_opens(small, tmp_path, name):
    params = small(*with_third("{use: moead}", name), ("seeds: 3", "seeds: 1, keep: population"))
    (study := Study(params)).compute(workers=1)
    paths = list(tmp_path.glob("runs/+*"))
    assert {f"+{name}.csv", f"+{name}.population.npz"} <= {path.name for path in paths}
    for path in paths if os.name == "posix" else []:
        path.rename(path.with_name(path.name[1:]))
    assert Study(params).compute() == 0 and Study(params).runs().equals(study.runs())


def test_a_store_that_is_deleted_meanwhile_is_made_again(small):
    study = Study(small())
    assert study.compute(workers=1) == len(study.runs()) == 24
    shutil.rmtree(study.store)
    assert study.compute(workers=1) == 24


def test_an_older_store_learns_what_its_names_stand_for(small):
    def with_mine(use):
        return Study(small(("wfg4: {}", f"mine: {{use: {use}}}"), ("wfg4]", "mine]")))

    (study := with_mine("dtlz2")).compute(workers=1)
    index = json.loads((path := study.store / "store.json").read_text())
    path.write_text(json.dumps({key: index[key] for key in ("format", "settings")}))
    assert study.compute(workers=1) == 0
    with pytest.raises(ValueError, match="give it another name"):
        with_mine("dtlz4").runs()


def test_no_file_is_written_that_could_not_be_read(small, monkeypatch):
    monkeypatch.setattr("msdr_study.store.formats.MAX_BYTES", 4000)
    study = Study(small(("seeds: 3", "seeds: 3, keep: variables")))
    with pytest.raises(ValueError, match="would hold over"):
        study.compute(workers=1)
    assert 0 < len(Study(small(("seeds: 3", "seeds: 3, keep: variables"))).missing()) < 24


def test_populations_of_another_experiments_runs_are_refused(small):
    late = "seeds: 3}\n  late: {algorithms: nsga2, problems: dtlz2, n_obj: 2, seeds: 2}"
    (study := Study(small(("seeds: 3}", late)))).compute(workers=1)
    with pytest.raises(KeyError, match="the experiment late has no run"):
        study.populations("late", study.runs("table2"))


def test_a_full_disk_names_the_file_and_leaves_none(small, tmp_path, monkeypatch):
    def full(file):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="No space left on device.*store.json"):
        Study(small()).compute(workers=1)
    assert files(tmp_path / "runs") == {}


def test_an_array_that_is_not_kept_names_the_setting(small):
    Study(small()).compute(workers=1)
    with pytest.raises(ValueError, match="lacks `keep: population`"):
        Study(small()).arrays("table2", "population")
