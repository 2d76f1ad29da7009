"""An extension's runs are made again when a file that it uses changes, and only then."""

import random
import re
import shutil
from operator import attrgetter
from pathlib import Path

import numpy as np
import pytest

import msdr
from msdr_study import Study
from msdr_study.keys import digest

RUN = "\nfrom pathlib import Path\ndef run(problem, pop_size, n_gen, seed, **options):\n    {}"
USES = "return [[value, 0]]"


@pytest.mark.parametrize(
    "code, file, text, entry",
    [
        ("from helper import value" + RUN.format(USES), "helper.py", "value = {}", ""),
        ("from .helper import value" + RUN.format(USES), "helper.py", "value = {}", ""),
        ("from extensions.helper import value" + RUN.format(USES), "helper.py", "value = {}", ""),
        (RUN.format("from middle import value; " + USES), "lib/deep.py", "value = {}", ""),
        ("import importlib" + RUN.format("return [[importlib.import_module('helper').value, 0]]"),
         "helper.py", "value = {}", ""),
        ("from pathlib import Path\nvalue = np.loadtxt(Path(__file__).with_name('w.txt'))"
         + RUN.format(USES), "w.txt", "{}", ""),
        (RUN.format("return [[np.loadtxt(Path(__file__).with_name(f'w{problem.n_obj}')), 0]]"),
         "w2", "{}", ", data_files: [w2]"),
        (RUN.format("return [[np.loadtxt(Path(__file__).parents[1] / 'w.txt'), 0]]"),
         "../w.txt", "{}", ", data_files: [../w.txt]"),
        ("import sys, os; sys.path.insert(0, os.path.dirname(__file__) + '/lib')\n"
         "from deep import value" + RUN.format(USES), "lib/deep.py", "value = {}", ""),
    ],
    ids=["import", "relative", "dotted", "indirect", "dynamic", "quoted", "listed",
         "beside", "sys.path"],
)  # fmt: skip
def test_an_edit_to_another_file_is_seen(mine, here, code, file, text, entry):
    for value, made in ((1.0, 4), (1.05, 2), (1.0, 0)):
        files = {file: text.format(value), "middle.py": "from lib.deep import value"}
        study = Study(mine(code, entry=entry, **files))
        assert study.compute(workers=1) == made
        assert study.runs()["hv"][0] == pytest.approx(1 - value / 1.1)


def test_a_worker_imports_a_helper_where_it_lies(mine, tmp_path):
    body = f"open({str(tmp_path / 'where')!r}, 'w').write(helper.__file__); {USES}"
    code = "import helper; value = helper.value" + RUN.format(body)
    study = Study(mine(code, **{"helper.py": "value = 1"}))
    assert study.compute(workers=1) == 4
    assert Path((tmp_path / "where").read_text()) == tmp_path / "extensions/helper.py"


def test_an_extension_that_writes_what_it_lists_is_told_so(mine, here, tmp_path):
    body = f"open({str(tmp_path / 'extensions/log')!r}, 'a').write('x'); return [[1, 0]]"
    with pytest.raises(ValueError, match="changed during the runs"):
        Study(mine(RUN.format(body), entry=", data_files: [log]", log="")).compute(workers=1)


def test_an_extension_runs_in_the_encoding_that_it_declares(mine, here, tmp_path):
    params = mine("")
    code = "# coding: cp1252\ndef run(*_):\n    return [[len('Ýé'), 0]]"
    (tmp_path / "extensions/mine.py").write_bytes(
        code.replace("len(", "0.5 * len(").encode("cp1252")
    )
    assert Study(params).compute() == 4
    assert Study(params).runs()["hv"][0] == pytest.approx(1 - 1 / 1.1)
    (tmp_path / "extensions/mine.py").write_bytes(code.partition("\n")[2].encode("cp1252"))
    with pytest.raises(ValueError, match="mine.py is not in UTF-8, so save it as that"):
        Study(params).compute()


def test_two_studies_keep_their_namesakes_apart(mine, here, tmp_path, tmp_path_factory):
    code = RUN.format("from helper import value; " + USES)
    first = mine(code, **{"helper.py": "value = 1"})
    second = shutil.copytree(tmp_path, tmp_path_factory.mktemp("other") / "it") / "params.yaml"
    second.with_name("extensions").joinpath("helper.py").write_text("value = 1.05")
    studies = {1: Study(first), 1.05: Study(second)}
    assert [len(study.missing()) for study in studies.values()] == [4, 4]
    for value, study in studies.items():
        study.compute()
        assert study.runs()["hv"][0] == pytest.approx(1 - value / 1.1)


def test_other_files_leave_the_key_alone(mine, here):
    code = "import random, pymoo" + RUN.format("return [[1, random.random()]]")
    Study(mine(code)).compute(workers=1)
    others = {"random.py": "1 / 0", "pymoo.py": "1 / 0", "unused.py": ""}
    assert Study(mine(code, **others)).compute(workers=1) == 0


@pytest.mark.parametrize(
    "code, message",
    [
        ("import msdr.algorithms.nsga2 as m; m.falling = max", "it replaces falling in msdr"),
        ("def run(:", r"mine.py, line 2: invalid syntax"),
        ("\n1 / 0", "mine.py, line 3: ZeroDivisionError"),
    ],
)
def test_a_fault_in_an_extension_is_placed(mine, here, code, message):
    with pytest.raises(ValueError, match=message):
        Study(mine(code, w2="1")).compute(workers=1)


@pytest.mark.parametrize(
    "read",
    [
        "np.loadtxt('weights.csv')",
        "np.loadtxt('weig' + 'hts.csv')",
        "float(Path({far!r}).read_text())",
        "__import__('pandas').read_csv({far!r}, header=None).iat[0, 0]",
    ],
    ids=["beside the params file", "by a computed name", "anywhere", "through a library"],
)
@pytest.mark.parametrize("when", ["on import", "in the function"])
def test_a_file_that_a_problem_loads_counts_as_its_code(
    mine, here, tmp_path, tmp_path_factory, monkeypatch, read, when
):
    far = tmp_path_factory.mktemp("elsewhere") / "weights.csv"
    load = f"w = {read.format(far=str(far))}"
    code = f"""from pathlib import Path
{load if when == "on import" else ""}
def line(n_obj):
    {load if when != "on import" else ""}
    return msdr.Problem(lambda X: np.c_[X, w + 0 * X], [0], [1], 2, ideal=[0, 0], nadir=[1, 1])"""
    params = mine(code, ("dtlz2: {}", "dtlz2: {use: 'mine.py:line'}"), ("[mine, nsga2]", "nsga2"))
    monkeypatch.chdir(tmp_path)
    for value, made in ((0.1, 2), (0.6, 2), (0.1, 0)):
        for path in (far, tmp_path / "weights.csv"):
            path.write_text(str(value))
        assert Study(params).compute() == made
        assert Study(params).runs()["hv"][0] == pytest.approx(1 - value / 1.1, abs=0.05)


def test_a_listed_file_that_is_first_read_during_a_run_is_in_the_key(mine, here, tmp_path_factory):
    (far := tmp_path_factory.mktemp("elsewhere") / "w").write_text("1")
    code = RUN.format(f"return [[float(open({str(far)!r}).read()), 0]]")
    params = mine(code, entry=f", data_files: ['{far}']")
    assert Study(params).compute() == 4
    far.write_text("1.05")
    assert Study(params).compute() == 2


def test_a_module_from_anywhere_on_the_path_counts_too(mine, here, tmp_path_factory):
    folder = tmp_path_factory.mktemp("elsewhere")
    code = f"import sys; sys.path.append({str(folder)!r})\nfrom far_away import value"
    for text, made in (("value = 1", 4), ("value = 1.05", 2)):
        (folder / "far_away.py").write_text(text)
        assert (study := Study(mine(code + RUN.format(USES)))).compute() == made
    assert study.runs()["hv"][0] == pytest.approx(1 - 1.05 / 1.1)


@pytest.mark.parametrize(
    "read",
    [
        "sum(np.loadtxt(file) for file in Path(__file__).parent.glob('cases/*'))",
        "runpy.run_path(str(Path(__file__).parents[1] / ('mo' + 'del.py')))['w']",
        "loaded(Path(__file__).parents[1] / ('mo' + 'del.py')).w",
    ],
)
def test_an_extension_finds_the_files_around_it_and_they_count(mine, here, tmp_path, read):
    code = f"""import importlib.util as util, runpy
from pathlib import Path
def loaded(path):
    spec = util.spec_from_file_location("model", path)
    spec.loader.exec_module(module := util.module_from_spec(spec))
    return module
value = {read}""" + RUN.format(USES)
    for value, made in ((1, 4), (1.05, 2)):
        (tmp_path / "model.py").write_text(f"w = {value}")
        assert (study := Study(mine(code, **{"cases/a": str(value)}))).compute() == made
        assert study.runs()["hv"][0] == pytest.approx(1 - value / 1.1)


ELSEWHERE = [
    "ThreadPoolExecutor(1).submit(np.loadtxt, far).result()",
    "ThreadPool(1).apply(load)",
    "multiprocessing.Pool(1).apply(load)",
    "multiprocessing.get_context('spawn').Pool(1).apply(load)",
    "joblib.Parallel(2)([joblib.delayed(load)()])[0]",
]


@pytest.mark.parametrize("read", ELSEWHERE)
def test_a_file_that_another_thread_or_process_reads_counts_too(mine, tmp_path_factory, read):
    (far := tmp_path_factory.mktemp("elsewhere") / "w").write_text("1")
    code = f"""import joblib, multiprocessing
from concurrent.futures import ThreadPoolExecutor
from multiprocessing.pool import ThreadPool
far = {str(far)!r}
def load():
    return np.loadtxt(far)""" + RUN.format(f"return [[{read}, 0]]")
    once = ("[mine, nsga2]", "mine"), ("seeds: 2", "seeds: 1")
    assert Study(mine(code, *once)).compute(timeout=90) == 1
    far.write_text("1.05")
    with pytest.raises(ValueError, match=re.escape(f"the file {far} has changed")):
        Study(mine(code, *once)).compute(timeout=90)


def test_a_file_that_a_thread_reads_on_import_needs_no_listing(mine, here, tmp_path):
    code = f"""from concurrent.futures import ThreadPoolExecutor
value = ThreadPoolExecutor(1).submit(np.loadtxt, {str(tmp_path / "w")!r}).result()"""
    for value, made in ((1, 4), (1.05, 2)):
        (tmp_path / "w").write_text(str(value))
        assert Study(mine(code + RUN.format(USES))).compute() == made


def test_a_file_that_a_run_writes_for_its_thread_is_no_input(mine, here, tmp_path):
    body = f"""(path := Path({str(tmp_path / "input")!r})).write_text("1")
    return [[ThreadPoolExecutor(1).submit(np.loadtxt, path).result(), 0]]"""
    code = "from concurrent.futures import ThreadPoolExecutor" + RUN.format(body)
    assert Study(mine(code)).compute(workers=1) == 4


@pytest.mark.parametrize(
    "patch",
    [
        "msdr.algorithms.NSGA2.mate = msdr.Algorithm.mate",
        "msdr.algorithms.NSGA2.step = lambda self, run: run.population",  # which it inherits
        "msdr.NSGA3Star.pool = (1,)",
        "msdr.Run.__init__ = None",
    ],
)
@pytest.mark.parametrize("code", ["{}" + RUN.format("pass"), RUN.format("{}; return [[1, 0]]")])
def test_a_change_to_one_of_msdrs_classes_is_undone_and_refused(mine, here, patch, code):
    before = attrgetter(patch.partition(" =")[0][5:])(msdr)
    for _ in range(2):
        with pytest.raises(ValueError, match="it replaces .* in msdr, for every algorithm"):
            Study(mine(code.format(patch), ("[mine, nsga2]", "mine"))).compute(workers=1)
        assert attrgetter(patch.partition(" =")[0][5:])(msdr) is before


def test_a_problem_that_is_drawn_at_random_is_the_same_in_every_run(mine, here):
    code = """import random
def line(n_obj):
    w = np.random.random() * random.random()
    return msdr.Problem(lambda X: w + 0 * np.c_[X, X], [0], [1], 2, ideal=[0, 0], nadir=[1, 1])"""
    params = mine(code, ("dtlz2: {}", "dtlz2: {use: 'mine.py:line'}"), ("[mine, nsga2]", "nsga2"))
    state = random.getstate()
    assert Study(params).compute() == 2 and random.getstate() == state
    with pytest.warns(match="identical"):
        assert Study(params).runs()["hv"].nunique() == 1


def test_a_class_that_draws_from_the_global_generator_can_be_replayed(mine, here):
    code = """class run(msdr.algorithms.NSGA2):
    def mate(self, F, run):
        return np.random.randint(len(F), size=run.pop_size)"""
    (study := Study(mine(code))).compute(workers=1)
    replayed = study.replay("mine", "dtlz2", 2, seed=2)
    assert digest(replayed.F) == study.runs()["digest"][1]


def test_a_file_that_a_helper_reads_in_another_process_counts_too(mine, tmp_path):
    (tmp_path / "w").write_text("1")
    helper = f"def load():\n    return float(open({str(tmp_path / 'w')!r}).read())"
    body = "return [[joblib.Parallel(2)([joblib.delayed(helper.load)()])[0], 0]]"
    params = mine("import joblib, helper" + RUN.format(body), **{"helper.py": helper})
    assert Study(params).compute(workers=1, timeout=90) == 4
    (tmp_path / "w").write_text("1.05")
    assert len(Study(params).missing()) == 2


def test_a_spawned_process_may_load_another_extension(mine):
    line = "def f(X):\n    return X.repeat(2, 1) * [1, -1] + [0, 1]\n"
    line += "import msdr\ndef line():\n"
    line += "    return msdr.Problem(f, [0], [1], 2, ideal=[0, 0], nadir=[1, 1])"
    code = "import multiprocessing\ndef one(problem):\n    return problem.evaluate([[0.5]])"
    code += RUN.format("return multiprocessing.get_context('spawn').Pool(1).apply(one, [problem])")
    edits = ("dtlz2: {}", "dtlz2: {use: 'line.py:line'}"), ("seeds: 2", "seeds: 1")
    assert Study(mine(code, *edits, **{"line.py": line})).compute(timeout=90) == 2


@pytest.mark.parametrize("keep", ["", ", keep: seconds"])
def test_a_file_that_is_read_once_and_remembered_counts_for_every_run(mine, here, tmp_path, keep):
    (tmp_path / "w").write_text("1")
    code = f"import functools\nload = functools.cache(lambda: np.loadtxt({str(tmp_path / 'w')!r}))"
    params = mine(code + RUN.format("return [[load(), 0]]"), ("seeds: 2", f"seeds: 2{keep}"))
    assert Study(params).compute(workers=1) == 4
    (tmp_path / "w").write_text("1.05")
    assert len(Study(params).missing()) == 2


def test_a_problem_may_save_a_file_and_remember_it(mine, here, tmp_path):
    code = f"""import functools, pathlib
@functools.cache
def weight():
    return np.loadtxt({str(tmp_path / "w")!r})
def line(n_obj):
    if not (saved := pathlib.Path({str(tmp_path / "nadir.npy")!r})).exists():
        np.save(saved, [1, 1])
    w = weight()
    return msdr.Problem(lambda X: w * np.c_[X, 1 - X], [0], [1], 2,
        ideal=[0, 0], nadir=np.load(saved))"""
    params = mine(code, ("dtlz2: {}", "dtlz2: {use: 'mine.py:line'}"), ("[mine, nsga2]", "nsga2"))
    for value, made in ((1, 2), (1, 0), (1.05, 2)):
        (tmp_path / "w").write_text(str(value))
        assert Study(params).compute() == made


@pytest.mark.parametrize(
    "use",
    [
        "open(path, 'a+').write('x')",
        "path.write_text(path.read_text() + 'x')",
        "__import__('filelock').FileLock(f'{path}.lock').acquire()",
    ],
)
def test_a_log_a_tally_or_a_lock_is_no_input(mine, here, tmp_path, use):
    (tmp_path / "out").write_text("earlier")
    (tmp_path / "out.lock").touch()
    body = f"path = Path({str(tmp_path / 'out')!r}); {use}; return [[1, seed / 2**32]]"
    assert Study(mine(RUN.format(body))).compute(workers=1) == 4


def test_a_seed_that_the_file_sets_gives_the_problem_of_a_plain_script(mine, here):
    code = """np.random.seed(42)
def line(n_obj):
    return msdr.Problem(np.sin, [0], [np.random.random()], 2)"""
    params = mine(code, ("dtlz2: {}", "dtlz2: {use: 'mine.py:line'}"), ("[mine, nsga2]", "nsga2"))
    assert Study(params).problem("dtlz2", 2).xu == np.random.RandomState(42).random()


def test_an_indicator_that_draws_at_random_repeats(mine, here):
    code = "def r2(F, problem):\n    return (F @ np.random.random(2)).min()"
    own = "experiments:", "indicators: {r2: {use: 'mine.py:r2', better: less}}\nexperiments:"
    (study := Study(mine(code, own, ("[mine, nsga2]", "nsga2")))).compute()
    assert study.runs(metric="r2").equals(study.runs(metric="r2"))


def test_an_extension_may_cache_its_own_compiled_code(mine, here):
    code = "import numba\n@numba.njit(cache=True)\ndef one():\n    return 1.0"
    assert Study(mine(code + RUN.format("return [[one(), 0]]"))).compute(workers=1) == 4
