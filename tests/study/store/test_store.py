"""A store loses nothing when it is written to, whoever else writes and whatever goes wrong."""

import errno
import os
import subprocess
import sys

import pytest
from small_studies import files, with_third

from msdr_study import Study
from msdr_study.__main__ import main
from msdr_study.running import execution


@pytest.mark.usefixtures("here")
def test_a_run_that_differs_when_it_is_made_for_an_array_replaces_nothing(
    small, tmp_path, monkeypatch
):
    Study(small()).compute()
    before = (tmp_path / "runs/nsga2.csv").read_bytes()
    monkeypatch.setattr(execution, "stream", lambda key, purpose: key.seed)
    with pytest.raises(ValueError, match="made again for an array, it is not the stored run"):
        Study(small(("seeds: 3", "seeds: 3, keep: history"))).compute()
    assert (tmp_path / "runs/nsga2.csv").read_bytes() == before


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


def test_two_studies_on_one_store(small):
    first, second = Study(small()), Study(small(("seeds: 3", "seeds: 4")))
    command = [sys.executable, "-m", "msdr_study", "run", "--params", small()]
    with first.stores.all[0].writing():
        refused = subprocess.run(command, capture_output=True, text=True)
    assert refused.returncode == 1 and refused.stderr.startswith("error: another study is writing")
    assert (first.compute(workers=1), second.compute(workers=1)) == (24, 8)


@pytest.mark.parametrize("name", ["con", "AUX", "com1.v2"])
def test_a_new_store_has_no_file_that_windows_reserves_and_an_old_one_opens(small, tmp_path, name):
    params = small(*with_third("{use: moead}", name), ("seeds: 3", "seeds: 1, keep: population"))
    (study := Study(params)).compute(workers=1)
    paths = list(tmp_path.glob("runs/+*"))
    assert {f"+{name}.csv", f"+{name}.population.npz"} <= {path.name for path in paths}
    for path in paths if os.name == "posix" else []:
        path.rename(path.with_name(path.name[1:]))
    assert Study(params).compute() == 0 and Study(params).runs().equals(study.runs())


def test_a_full_disk_names_the_file_and_leaves_none(small, tmp_path, monkeypatch):
    def full(file):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="No space left on device.*store.json"):
        Study(small()).compute(workers=1)
    assert files(tmp_path / "runs") == {}
