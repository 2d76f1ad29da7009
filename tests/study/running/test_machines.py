"""The number of workers changes no score, here or on a cluster."""

import os
import pickle
import shutil

import pytest
from distributed import LocalCluster

from msdr_study import Study
from msdr_study.running import local, machines, remote
from msdr_study.user_code import copies

pytestmark = [pytest.mark.slow, pytest.mark.workers]
SIMULATOR = """import os, subprocess, sys, tempfile, time
from pathlib import Path
TOP = Path(__file__).parents[1]
def through_files(x, folder):
    (folder / "in.txt").write_text(str(x))
    time.sleep(0.3)
    (folder / "out.txt").write_text((folder / "in.txt").read_text())
    return float((folder / "out.txt").read_text())
def through_a_program(x, folder):
    line = "read x; echo $x > hidden; sleep 0.3; cat hidden"
    given = f"{{x}}\\n".encode()
    return float(subprocess.check_output(["sh", "-c", line], input=given, cwd=folder))
def in_its_own_folder(x, _):
    with tempfile.TemporaryDirectory() as folder:
        return through_files(x, Path(folder))
def run(problem, pop_size, n_gen, seed):
    return [[1, {}(seed / 2**32, TOP)]]
"""
SIX = ("[mine, nsga2]", "mine"), ("seeds: 2", "seeds: 6")


@pytest.fixture
def said(monkeypatch):
    lines = []
    monkeypatch.setattr(machines, "say", lines.append)
    return lines


@pytest.fixture(scope="module")
def address():
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **options) as workers:
        yield workers.scheduler_address


def as_without_files(mine, tmp_path):
    """What the simulator should give."""
    plain = mine(SIMULATOR.format("(lambda x, _: x)"), *SIX)
    study = Study(plain, store=tmp_path / "plain")
    study.compute(workers=1)
    return study.runs()["hv"].tolist()


@pytest.mark.parametrize(
    "way, takes_turns",
    [
        ("through_files", True),
        pytest.param(
            "through_a_program", True, marks=pytest.mark.skipif(os.name != "posix", reason="sh")
        ),
        ("in_its_own_folder", False),
    ],
)
def test_runs_that_could_meet_in_a_file_take_turns(mine, tmp_path, said, way, takes_turns):
    right = as_without_files(mine, tmp_path)
    study = Study(mine(SIMULATOR.format(way), *SIX))
    assert study.compute(workers=2) == 6
    assert study.runs()["hv"].tolist() == right
    assert ["one at a time" in line for line in said] == [True] * takes_turns


def test_they_take_turns_on_a_cluster_too(mine, tmp_path, address):
    right = as_without_files(mine, tmp_path)
    study = Study(mine(SIMULATOR.format("through_files"), *SIX))
    assert study.compute(scheduler=address) == 6
    assert study.runs()["hv"].tolist() == right


READS = """from pathlib import Path
import helper
shift = float((Path(__file__).parents[1] / ("shi" + "ft")).read_text())
def run(problem, pop_size, n_gen, seed):
    return [[shift + helper.total(), 0.9 + seed / 2**60]]
"""
HELPER = """from pathlib import Path
def total():
    return sum(float(path.read_text()) for path in Path(__file__).parent.glob("cases/*"))
"""


@pytest.fixture
def reading(mine, tmp_path):
    (tmp_path / "shift").write_text("0.1")
    return mine(READS, ("[mine, nsga2]", "mine"), **{"helper.py": HELPER, "cases/a": "0.4"})


def test_a_clusters_worker_reads_a_file_again_once_it_has_changed(reading, tmp_path, address):
    assert Study(reading).compute(scheduler=address) == 2
    (tmp_path / "extensions/cases/a").write_text("0.7")
    with pytest.raises(ValueError, match="the file extensions/cases/a has changed"):
        Study(reading).compute(scheduler=address)
    assert Study(reading).compute(scheduler=address, remake=True) == 2
    assert Study(reading).runs()["hv"][0] == pytest.approx((1 - 0.8 / 1.1) * (1 - 0.9 / 1.1))


def test_a_worker_that_sees_none_of_the_users_files_runs_a_copy(reading, tmp_path):
    job = Study(reading).plan().batches[0].first
    packed = remote.pack([job])
    noted = str(tmp_path.resolve() / "extensions/cases/a")
    shutil.rmtree(tmp_path / "extensions")
    (tmp_path / "shift").unlink()
    outcome = remote.execute_there(pickle.loads(pickle.dumps(job)), "", packed)
    assert outcome.score.hv == pytest.approx((1 - 0.5 / 1.1) * (1 - 0.9 / 1.1))
    assert set(outcome.inputs) == {noted, noted.removesuffix("a") + "*"}


def test_extensions_that_are_too_large_to_send_need_a_shared_disk(reading, tmp_path, monkeypatch):
    monkeypatch.setattr(copies, "MAX_BYTES", 100)
    job = Study(reading).plan().batches[0].first
    packed = remote.pack([job])
    assert remote.execute_there(job, "", packed).score
    shutil.rmtree(tmp_path / "extensions")
    with pytest.raises(ValueError, match="too large to send: give it a shared disk"):
        remote.execute_there(job, "", packed)


def test_an_extension_that_starts_processes_on_a_cluster_is_told_the_setting(mine, address):
    code = "import multiprocessing\ndef run(*_):\n    multiprocessing.Pool(1)"
    with pytest.raises(ValueError, match="DASK_DISTRIBUTED__WORKER__DAEMON=False"):
        Study(mine(code, ("[mine, nsga2]", "mine"))).compute(scheduler=address)


def test_a_patch_in_this_process_reaches_no_stored_run(small, tmp_path, monkeypatch):
    params = small(("[dtlz2, wfg4], n_obj: [2, 4], seeds: 3", "dtlz2, n_obj: 2, seeds: 1"))
    with monkeypatch.context() as patch:
        patch.setattr("msdr.algorithms.NSGA2.mate", lambda self, F, run: [0] * run.pop_size)
        Study(params).compute(workers=1)
    monkeypatch.setattr(local.Worker, "run", lambda _, job: local.execute(job))
    assert Study(params).verify().startswith("2 of 2")
