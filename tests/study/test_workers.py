"""Every run ends as stored or reported by name, whatever happens to a process."""

import os
import signal
import socket
import subprocess
import sys
import threading
import time

import psutil
import pytest
from distributed import Client, LocalCluster

from msdr_study import Study
from msdr_study.running import cluster, execution

pytestmark = [pytest.mark.slow, pytest.mark.workers]
LOCAL = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
ONCE = """
import os, time
def run(problem, pop_size, n_gen, seed):
    if seed == {seed}:
        {fault}
    return [[1, 0]]
"""
MORE = ("seeds: 2", "seeds: 5")


def faulty(mine, fault):
    """Ten runs, of which `mine` with seed 1 has this fault."""
    seed = execution.stream(execution.Key("mine", "dtlz2", 2, 11, 12, 4, "", 1), "search") % 2**32
    return mine(ONCE.format(seed=seed, fault=fault), MORE)


def files(folder):
    return {path.name: path.read_bytes() for path in folder.glob("[!.]*")}


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.2)


def ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.skipif(os.name != "posix", reason="Windows has no such signals")
@pytest.mark.parametrize("how", ["SIGTERM", "SIGKILL"])
def test_a_hung_run_loses_no_other_and_leaves_no_orphan(mine, how):
    params = faulty(mine, "time.sleep(600)")
    command = [sys.executable, "-m", "msdr_study", "run", "--params", params, "--workers", "2"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as study:
        try:
            wait_for(lambda: len(Study(params).missing()) == 1)
            workers = psutil.Process(study.pid).children(recursive=True)
        finally:
            study.send_signal(getattr(signal, how))
        wait_for(lambda: all(map(ended, workers)))
        log = study.stderr.read()
    assert study.returncode != 0 and len(workers) >= 2
    assert how == "SIGKILL" or "Still running: mine on dtlz2, M=2, seed 1" in log


@pytest.mark.parametrize(
    "fault, options, message",
    [("os._exit(0)", {"workers": 1}, "died"), ("os.abort()", {"workers": 2}, "died")],
)
def test_a_run_that_takes_its_process_down_is_named(mine, fault, options, message):
    study = Study(faulty(mine, fault))
    with pytest.raises(ValueError, match=f"(?s)1 of 10 runs failed.*mine on.*seed 1.*{message}"):
        study.compute(**options)
    assert len(study.missing()) == 1


def test_a_timeout_fails_the_run(mine):
    study = Study(mine("import time\ndef run(*_): time.sleep(600)", ("[mine, nsga2]", "mine")))
    with pytest.raises(ValueError, match="(?s)2 of 2 runs failed.*limit of 0.1 s"):
        study.compute(workers=2, timeout=0.1)


def with_third(entry, name="third"):
    return ("  nsga2:", f"  {name}: {entry}\n  nsga2:"), ("nsga2]", f"nsga2, {name}]")


def test_a_cluster_that_loses_a_worker_gives_the_serial_rows(small, tmp_path):
    marker = tmp_path / "lost"
    (tmp_path / "extensions/fatal.py").write_text(
        "import os, pathlib, msdr\n"
        "class Fatal(msdr.NSGA3):\n"
        "    def start(self, run):\n"
        f"        marker = pathlib.Path({str(marker)!r})\n"
        "        if run.problem.n_obj == 4 and not marker.exists():\n"
        "            marker.write_text(str(os.getpid()))\n"
        "            os._exit(1)\n"
    )
    params = small(*with_third("{use: 'fatal.py:Fatal'}"))
    with LocalCluster(n_workers=2, **LOCAL) as local, Client(local) as client:
        pids = set(client.run(os.getpid).values())
        assert Study(params).compute(scheduler=local.scheduler_address) == 36
    assert int(marker.read_text()) in pids
    Study(params, store=tmp_path / "serial").compute(workers=1)
    assert files(tmp_path / "runs") == files(tmp_path / "serial")


def test_a_worker_with_another_msdr_is_refused(small, tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "CODE", "another")
    local = LocalCluster(n_workers=1, processes=False, protocol="tcp", **LOCAL)
    with local, pytest.raises(ValueError, match="(?s)24 of 24 runs failed.*another msdr"):
        Study(small()).compute(scheduler=local.scheduler_address)
    assert not list(tmp_path.glob("runs/*.csv"))


def test_a_cluster_that_is_not_there_gets_a_line(small, monkeypatch):
    said = []
    monkeypatch.setattr(cluster, "PATIENCE", 2)
    monkeypatch.setattr(cluster, "say", said.append)
    with socket.socket() as ours:  # holds a port on which nothing listens
        ours.bind(("127.0.0.1", 0))
        with pytest.raises(ValueError, match="no Dask scheduler answers"):
            Study(small()).compute(scheduler=f"tcp://127.0.0.1:{ours.getsockname()[1]}")
    with LocalCluster(n_workers=0, **LOCAL) as local:
        threading.Thread(target=lambda: (wait_for(lambda: said), local.close())).start()
        with pytest.raises(ValueError, match="is gone"):
            Study(small()).compute(scheduler=local.scheduler_address)
    assert "has no workers" in said[0]


@pytest.mark.parametrize(
    "mapped",
    [
        "multiprocessing.Pool(2).map(one, X)",
        "multiprocessing.get_context('spawn').Pool(2).map(one, X)",
        "list(ProcessPoolExecutor(2).map(one, X))",
        "joblib.Parallel(2)(map(joblib.delayed(one), X))",
    ],
)
def test_an_extension_may_evaluate_in_processes_of_its_own(mine, mapped):
    code = f"""import joblib, multiprocessing
from concurrent.futures import ProcessPoolExecutor
def one(x):
    return [x[0], 1 - x[0]]
def line(n_obj):
    return msdr.Problem(lambda X: np.array({mapped}), [0], [1], 2, ideal=[0, 0], nadir=[1, 1])"""
    edits = ("dtlz2: {}", "dtlz2: {use: 'mine.py:line'}"), ("[mine, nsga2]", "nsga2")
    study = Study(mine(code, *edits, ("n_gen: 4", "n_gen: 1"), ("seeds: 2", "seeds: 1")))
    assert study.compute(timeout=90) == 1 and study.runs()["hv"].item() > 0.4
