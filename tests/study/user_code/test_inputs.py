"""A run answers for the files and libraries that it used, and reading is never refused."""

import json
import os
import re
import shutil
import sqlite3
import subprocess
import sys
import sysconfig
from contextlib import closing
from pathlib import Path

import pytest

from msdr_study import Study
from msdr_study.running import execution, local

RUN = """import ctypes, os, sqlite3, subprocess, sys
from pathlib import Path
TOP = Path(__file__).parents[1]
def run(problem, pop_size, n_gen, seed, **options):
    return [[float({}), 0.9 + seed / 2**60]]
"""
ONLY_MINE = "[mine, nsga2]", "mine"
needs_a_shell = pytest.mark.skipif(os.name != "posix", reason="it starts awk or a script")
needs_a_compiler = pytest.mark.skipif(not shutil.which("cc"), reason="it compiles C")


def value_in(study):
    """The first objective that `RUN` gave, from its hypervolume."""
    return round(1.1 * (1 - study.runs()["hv"][0] / (1 - 0.9 / 1.1)), 3)


def as_text(form="{}"):
    return lambda path, value: path.write_text(form.format(value))


def as_database(path, value):
    path.unlink(missing_ok=True)
    with closing(sqlite3.connect(path)) as database, database:
        database.execute(f"create table t as select {value}")


def as_program(path, value):
    path.write_text(f"#!/bin/sh\necho {value}\n")
    path.chmod(0o755)


def compiled(source):
    def write(path, value):
        path.unlink(missing_ok=True)
        headers = f"-I{sysconfig.get_path('include')}"
        command = ["cc", "-shared", "-fPIC", headers, "-x", "c", "-", "-o", path]
        subprocess.run(command, input=source.replace("VALUE", str(value)), text=True, check=True)

    return write


LIBRARY = "int percent(void) { return VALUE * 100 + 0.5; }"
MODULE = """#include <Python.h>
static PyModuleDef definition = {PyModuleDef_HEAD_INIT, "fast"};
PyMODINIT_FUNC PyInit_fast(void) {
    PyObject *module = PyModule_Create(&definition);
    PyModule_AddObject(module, "value", PyFloat_FromDouble(VALUE));
    return module;
}"""
has_headers = Path(sysconfig.get_path("include"), "Python.h").exists()
CASES = {
    "a computed name": ("(TOP / f'w{problem.n_obj}').read_text()", "w2", as_text()),
    "a quoted name": ("(TOP / 'extensions' / 'w').read_text()", "extensions/w", as_text()),
    "a glob": ("next(TOP.glob('data/*.csv')).read_text()", "data/a.csv", as_text()),
    "a database": (
        "sqlite3.connect(TOP / 'w.db').execute('select * from t').fetchone()[0]",
        "w.db",
        as_database,
    ),
    "a database by its URI": (
        "sqlite3.connect(f'file:{TOP}/w.db?mode=ro', uri=True)"
        ".execute('select * from t').fetchone()[0]",
        "w.db",
        as_database,
    ),
    "a script of Python's": (
        "subprocess.check_output([sys.executable, '-S', 'sim/model.py'], cwd=TOP)",
        "sim/model.py",
        as_text("print({})"),
    ),
}
CASES = [pytest.param(*case, id=name) for name, case in CASES.items()] + [
    pytest.param(
        "subprocess.check_output(f'cd {TOP}; awk -f {TOP}/sim/model.awk', shell=True)",
        "sim/model.awk",
        as_text("BEGIN {{ print {} }}"),
        id="a script in a shell's line",
        marks=needs_a_shell,
    ),
    pytest.param(
        "subprocess.check_output(['./simulate'], cwd=TOP)",
        "simulate",
        as_program,
        id="a program",
        marks=needs_a_shell,
    ),
]


def check_that_it_counts(params, path, write, named):
    path.parent.mkdir(parents=True, exist_ok=True)
    write(path, 0.5)
    original = path.read_bytes()
    assert Study(params).compute(workers=1) == 2
    assert Study(params).compute() == 0

    write(path, 0.8)
    for ask in (Study.compute, Study.runs):
        ways_on = f"(?s)the file {re.escape(named)} has changed.*--remake.*--adopt"
        with pytest.raises(ValueError, match=ways_on):
            ask(Study(params))
    assert Study(params).compute(workers=1, remake=True) == 2
    assert value_in(Study(params)) == 0.8

    path.write_bytes(original)
    assert Study(params).compute() == 0
    assert value_in(Study(params)) == 0.5


@pytest.mark.parametrize("value, file, write", CASES)
def test_a_file_that_a_run_uses_counts(mine, here, tmp_path, value, file, write):
    check_that_it_counts(mine(RUN.format(value), ONLY_MINE), tmp_path / file, write, file)


@pytest.mark.slow
@needs_a_compiler
@pytest.mark.parametrize(
    "value, file, source",
    [
        ("ctypes.CDLL(str(TOP / 'model.so')).percent() / 100", "model.so", LIBRARY),
        pytest.param(
            "__import__('fast').value",
            "extensions/fast.so",
            MODULE,
            marks=pytest.mark.skipif(not has_headers, reason="it needs Python's headers"),
        ),
    ],
    ids=["ctypes", "module"],
)
def test_compiled_code_counts(mine, tmp_path, value, file, source):
    params = mine(RUN.format(value), ONLY_MINE)
    check_that_it_counts(params, tmp_path / file, compiled(source), file)


def test_a_file_among_the_users_caches_counts(mine, here, tmp_path_factory, monkeypatch):
    path = tmp_path_factory.mktemp("home") / ".cache/data/c.txt"
    monkeypatch.setattr("msdr_study.running.recipes._SETTINGS", str(path.parents[1]))
    code = RUN.format("value") + f"value = open({str(path)!r}).read()"
    check_that_it_counts(mine(code, ONLY_MINE), path, as_text(), str(path))


def test_a_helper_finds_the_files_beside_it(mine, here, tmp_path):
    helper = "from pathlib import Path\ndef total():\n"
    helper += "    return sum(float(p.read_text()) for p in Path(__file__).parent.glob('*.csv'))"
    params = mine(
        "import helper\n" + RUN.format("helper.total()"), ONLY_MINE, **{"helper.py": helper}
    )
    check_that_it_counts(params, tmp_path / "extensions/a.csv", as_text(), "extensions/a.csv")


def test_a_problems_file_does_not_count_for_runs_on_another_problem(mine, here, tmp_path):
    line = f"""import msdr, numpy as np
def line():
    f = lambda X: np.c_[X, 1 - X] * np.loadtxt({str(tmp_path / "w")!r})
    return msdr.Problem(f, [0], [1], 2, ideal=[0, 0], nadir=[1, 1])"""
    edits = ("wfg4: {}", "wfg4: {use: 'line.py:line'}"), ("[dtlz2]", "[wfg4, dtlz2]"), ONLY_MINE
    params = mine("class run(msdr.NSGA3): pass", *edits, **{"line.py": line})
    (tmp_path / "w").write_text("1")
    Study(params).compute(workers=1)
    (tmp_path / "w").write_text("0.9")
    assert set(Study(params).missing()["problem"]) == {"wfg4"}


def test_a_change_to_a_file_that_changes_no_run_can_be_adopted(mine, here, tmp_path):
    params = mine(RUN.format("(TOP / f'w{2}').read_text()"), ONLY_MINE)
    (tmp_path / "w2").write_text("0.5")
    Study(params).compute()
    (tmp_path / "w2").write_text("0.50")
    assert "is adopted" in Study(params).verify(adopt=True)
    assert value_in(Study(params)) == 0.5
    (tmp_path / "w2").write_text("0.8")
    with pytest.raises(ValueError, match="not adopted"):
        Study(params).verify(adopt=True)
    assert len(Study(params).missing()) == 2


def test_the_notes_move_with_the_study_and_need_no_file(mine, here, tmp_path, tmp_path_factory):
    params = mine(RUN.format("(TOP / f'w{2}').read_text()"), ONLY_MINE)
    (tmp_path / "w2").write_text("0.5")
    Study(params).compute()
    assert tmp_path.name not in (tmp_path / "runs/store.json").read_text()
    moved = shutil.copytree(tmp_path, tmp_path_factory.mktemp("other") / "it")
    (moved / "w2").write_text("0.8")
    assert len(Study(moved / "params.yaml").missing()) == 2
    (moved / "w2").unlink()
    assert value_in(Study(moved / "params.yaml")) == 0.5


def test_a_file_that_is_edited_between_two_runs_fails_the_second(mine, tmp_path, monkeypatch):
    def run(_, job):
        (tmp_path / "w2").write_text(f"0.5{job.key.seed}")
        os.utime(tmp_path / "w2", (0, job.key.seed))
        return execution.execute(job)

    monkeypatch.setattr(local.Worker, "run", run)
    params = mine(RUN.format("(TOP / f'w{2}').read_text()"), ONLY_MINE)
    with pytest.raises(ValueError, match="the file w2 changed during the runs"):
        Study(params).compute(workers=1)


def test_a_file_that_joins_those_of_a_pattern_counts(mine, here, tmp_path):
    params = mine(RUN.format("0.5 * len(list(TOP.glob('data/*.csv')))"), ONLY_MINE)
    (tmp_path / "data").mkdir()
    (tmp_path / "data/a.csv").touch()
    Study(params).compute()
    (tmp_path / "data/notes.txt").touch()
    assert Study(params).compute() == 0
    (tmp_path / "data/b.csv").touch()
    with pytest.raises(ValueError, match=r"the file data/\*.csv has changed"):
        Study(params).compute()


def test_a_file_that_is_saved_during_one_run_still_counts(mine, here, tmp_path):
    code = RUN.format("saved_once() or (TOP / 'extensions' / 'w').read_text()")
    code += "def saved_once():\n    if not (TOP / 'saved').exists():\n"
    code += "        os.mkdir(TOP / 'saved'); os.utime(TOP / 'extensions' / 'w')"
    Study(params := mine(code, ONLY_MINE, w="0.5")).compute(workers=1)
    (tmp_path / "extensions/w").write_text("0.8")
    assert len(Study(params).missing()) == 2


def test_what_one_extension_does_to_a_helper_reaches_no_other(mine):
    other = "import extensions.shared\nextensions.shared.value = 0.8\n"
    files = {"shared.py": "value = 0.5", "other.py": other + RUN.format("extensions.shared.value")}
    code = "import extensions.shared\n" + RUN.format("extensions.shared.value")
    edits = ("nsga2: {label: NSGA-II}", "nsga2: {use: 'other.py:run'}"), ("seeds: 2", "seeds: 4")
    (study := Study(mine(code, *edits, **files))).compute(workers=1)
    hv = study.runs()["hv"] / (1 - 0.9 / 1.1)
    assert hv.tolist() == pytest.approx([1 - 0.5 / 1.1] * 4 + [1 - 0.8 / 1.1] * 4)


def test_a_helper_beside_the_extension_comes_before_a_namesake(mine, here, tmp_path, monkeypatch):
    (tmp_path / "tools.py").write_text("value = 0.8")
    monkeypatch.syspath_prepend(tmp_path)
    code = "import tools\n" + RUN.format("tools.value")
    (study := Study(mine(code, ONLY_MINE, **{"tools.py": "value = 0.5"}))).compute()
    assert value_in(study) == 0.5


def test_numba_compiles_a_late_helper_again_when_its_own_helper_changes(mine, here):
    kernel = (
        "import numba\nfrom constants import V\n@numba.njit(cache=True)\ndef f():\n    return V"
    )
    for value in (0.5, 0.8):
        files = {"kernel.py": kernel, "constants.py": f"V = {value}"}
        study = Study(mine(RUN.format("__import__('kernel').f()"), ONLY_MINE, **files))
        study.compute()
        assert value_in(study) == value


def install(site, version, value):
    """Put a library of one module, whose name is not the library's, into a site-packages."""
    shutil.rmtree(site, ignore_errors=True)
    (info := site / f"my_solver-{version}.dist-info").mkdir(parents=True)
    (info / "METADATA").write_text(f"Metadata-Version: 2.1\nName: my-solver\nVersion: {version}\n")
    (info / "top_level.txt").write_text("solver\n")
    (site / "solver.py").write_text(f"value = {value}")


@pytest.mark.slow
def test_an_upgrade_of_a_library_is_named_and_starts_no_work(mine, tmp_path, python):
    site = tmp_path / "lib/site-packages"
    mine("import solver\n" + RUN.format("solver.value"), ONLY_MINE)

    def run(*words, **options):
        command = ["-m", "msdr_study", "run", "--workers", "1", *words]
        return python(tmp_path, *command, PYTHONPATH=str(site), **options)

    install(site, "1.0", 0.5)
    assert "Made 2 runs" in run()
    notes = json.loads((tmp_path / "runs/store.json").read_text())["inputs"]
    assert list(notes.values()) == [{"library:my-solver": "1.0"}]
    install(site, "2.0", 0.85)
    assert "the library my-solver has changed" in run(fails=True)
    install(site, "1.0", 0.5)
    assert "Made 0 runs" in run()


@pytest.mark.parametrize(
    "code",
    [
        "import joblib\nvalue = joblib.Memory(TOP / 'cache', verbose=0).cache(lambda: 0.5)",
        "import joblib\ndef outer():\n    def inner():\n        return 0.5\n"
        "    return joblib.Memory(TOP / 'cache', verbose=0).cache(inner)()\n"
        "first = outer()\nvalue = lambda: first",
        "log = sqlite3.connect(TOP / 'log.db', check_same_thread=False, isolation_level=None)\n"
        "log.execute('create table if not exists t (a)')\n"
        "value = lambda: log.execute('insert into t values (1)') and 0.5",
        "import logging\nlog = logging.Logger('mine')\n"
        "log.addHandler(logging.FileHandler(Path(__file__).with_name('notes.txt')))\n"
        "value = lambda: log.error('once more') or 0.5",
        "def value():\n    Path(__file__).with_name('notes.txt').write_text(str(os.times()))\n"
        "    return 0.5",
        "def value():\n    with sqlite3.connect(TOP / 'log.db') as log:\n"
        "        log.execute('create table if not exists t (a)')\n"
        "        log.execute('insert into t values (1)')\n    return 0.5",
    ],
    ids=[
        "a cache",
        "a cache of the set-up",
        "an open database",
        "a log",
        "a file that is written anew",
        "a database that is written",
    ],
)
@pytest.mark.filterwarnings("ignore:.*warned")
def test_what_a_run_writes_is_kept_and_is_no_input(mine, here, tmp_path, code):
    params = mine(RUN.format("value()") + code, ONLY_MINE, **{"notes.txt": "from a trial"})
    assert [Study(params).compute(workers=1), Study(params).compute()] == [2, 0]
    more = mine(RUN.format("value()") + code, ONLY_MINE, ("seeds: 2", "seeds: 3"))
    assert Study(more).compute() == 1
    assert value_in(Study(more)) == 0.5
    if "notes.txt" in code:
        assert (tmp_path / "extensions/notes.txt").read_text() != "from a trial"


def test_a_package_on_the_path_may_import_its_parts_late(mine, here, tmp_path_factory, monkeypatch):
    (package := tmp_path_factory.mktemp("far") / "kit").mkdir()
    late = "import importlib\nvalue = lambda: importlib.import_module(__name__ + '.late').value"
    (package / "__init__.py").write_text(late)
    monkeypatch.syspath_prepend(package.parent)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    params = mine("import kit\n" + RUN.format("kit.value()"), ONLY_MINE)
    path = package / "late.py"
    check_that_it_counts(params, path, as_text("value = {}"), str(path))
