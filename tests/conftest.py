import gc
import os
import shutil
import subprocess
import sys
from pathlib import Path

import matplotlib
import matplotlib.pyplot as plt
import numpy as np
import pytest

from msdr_study.running import execution, local
from msdr_study.store import adoption, shelves, store

matplotlib.use("Agg")
gc.set_threshold(100_000)  # or much of the time goes into searching the libraries for garbage
os.environ["TQDM_DISABLE"] = "1"
collect_ignore = [f"released/{version}" for version in ("1.0", "1.1", "1.2", "1.3", "2.0")]


@pytest.fixture(autouse=True)
def no_figure_outlives_its_test():
    """Past 20 open figures matplotlib warns, which would fail whichever test came next."""
    yield
    plt.close("all")


@pytest.fixture(scope="session")
def root():
    return Path(__file__).parents[1]


SMALL = """\
store: runs
figures: figures
n_gen: 4
pop_size: {2: 12, 4: 20}
hv_samples: 1000
statistics: {alpha: 0.05, tails: 1, level_margin: 0.005}
problems: {dtlz2: {}, wfg4: {}}
algorithms:
  nsga3-star: {label: NSGA-III*}
  nsga2: {label: NSGA-II}
experiments:
  table2: {algorithms: [nsga3-star, nsga2], problems: [dtlz2, wfg4], n_obj: [2, 4], seeds: 3}
"""


@pytest.fixture
def small(tmp_path, root):
    """Write a study of 24 tiny runs, with (old, new) replacements in its text; give its path."""
    shutil.copytree(root / "extensions", tmp_path / "extensions")

    def write(*edits):
        text = SMALL
        for old, new in edits:
            assert old in text
            text = text.replace(old, new)
        (tmp_path / "params.yaml").write_text(text, encoding="utf-8")
        return tmp_path / "params.yaml"

    return write


SHAPES = [(1, 2), (2, 3), (31, 2), (64, 4), (65, 5), (150, 10), (130, 3)]


@pytest.fixture(params=SHAPES, ids=str)
def F(request):
    return np.random.default_rng(request.param).random(request.param)


@pytest.fixture(params=[16, 1, 0], ids=["distinct", "ties", "duplicates"])
def tied(F, request):
    return F.round(request.param)


@pytest.fixture
def mine(small, tmp_path):
    """A study of two runs each of NSGA-II and of `run` from this code, with further edits."""

    def write(code, *edits, entry="", **files):
        for name, text in {"mine.py": f"import msdr, numpy as np\n{code}", **files}.items():
            (path := tmp_path / "extensions" / name).parent.mkdir(exist_ok=True)
            path.write_text(text, encoding="utf-8")
        return small(
            ("  nsga2:", f"  mine: {{use: 'mine.py:run', label: Mine{entry}}}\n  nsga2:"),
            ("[nsga3-star, nsga2]", "[mine, nsga2]"),
            ("[dtlz2, wfg4], n_obj: [2, 4], seeds: 3", "[dtlz2], n_obj: [2], seeds: 2"),
            *edits,
        )

    return write


@pytest.fixture
def here(monkeypatch):
    """Run extensions in this process, where a test is not about the workers: that is quicker."""
    monkeypatch.setattr(local.Worker, "run", lambda worker, job: execution.execute(job))


@pytest.fixture(autouse=True)
def built_in_runs_here(monkeypatch, request):
    """Make built-in runs in this process, which is quicker, unless a test is marked `workers`."""
    in_a_worker = local.Worker.run

    def run(worker, job):
        return in_a_worker(worker, job) if job.sources or worker.timeout else execution.execute(job)

    if not request.node.get_closest_marker("workers"):
        monkeypatch.setattr(local.Worker, "run", run)


@pytest.fixture
def copy(root, tmp_path):
    """The project as a source archive has it."""
    anywhere = shutil.ignore_patterns(".git", ".venv", ".*_cache", "__pycache__", "tmp")
    at_the_top = {"recomputed", "report", "export", "scratch"}

    def ignored(folder, names):
        return anywhere(folder, names) | (at_the_top if Path(folder) == root else set())

    return shutil.copytree(root, tmp_path / "project", ignore=ignored)


@pytest.fixture
def python():
    """Run Python in a folder, with this environment's commands and the installed msdr."""

    def run(folder, *arguments, fails=False, **environment):
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        done = subprocess.run(
            [sys.executable, *arguments], cwd=folder, capture_output=True, text=True,
            env=os.environ | {"PATH": path, "PYTHONSAFEPATH": "1"} | environment,
        )  # fmt: skip
        assert bool(done.returncode) == fails, done.stdout[-5000:] + done.stderr[-5000:]
        return done.stdout + done.stderr

    return run


@pytest.fixture
def made(monkeypatch):
    """The keys of the runs that are made from here on."""
    found = []
    monkeypatch.setattr(
        local.Worker, "run", lambda _, j: found.append(j.key) or execution.execute(j)
    )
    return found


@pytest.fixture
def editor():
    with pytest.MonkeyPatch.context() as patch:
        yield patch


@pytest.fixture
def edit(editor):
    """Stand in for an edit to the package: its hash changes, and perhaps what it does."""

    def apply(*change):
        for module in (store, shelves, adoption):
            editor.setattr(module, "CODE", "edited")
        if change:
            editor.setattr(*change)

    return apply
