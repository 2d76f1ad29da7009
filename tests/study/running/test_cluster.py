"""A cluster gives the rows that one process gives, or says what is wrong with it."""

import os
import socket
import threading

import pytest
from distributed import Client, LocalCluster
from small_studies import files, wait_for, with_third

from msdr_study import Study
from msdr_study.running import cluster

pytestmark = [pytest.mark.slow, pytest.mark.workers]
LOCAL = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}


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
