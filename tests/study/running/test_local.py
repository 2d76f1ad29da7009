"""On this machine, every run ends as stored or reported by name, whatever befalls a process."""

import os
import signal
import subprocess
import sys

import psutil
import pytest
from small_studies import wait_for

from msdr_study import Study
from msdr_study.running import execution

pytestmark = [pytest.mark.slow, pytest.mark.workers]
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
