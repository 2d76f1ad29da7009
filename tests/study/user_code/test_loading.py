"""An extension is imported where it lies, draws repeatably at random, and cannot alter msdr."""

import random
import shutil
from operator import attrgetter
from pathlib import Path

import numpy as np
import pytest
from extension_code import RUN, USES

import msdr
from msdr_study import Study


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


@pytest.mark.filterwarnings("ignore:.*are identical")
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


def test_a_spawned_process_may_load_another_extension(mine):
    line = "def f(X):\n    return X.repeat(2, 1) * [1, -1] + [0, 1]\n"
    line += "import msdr\ndef line():\n"
    line += "    return msdr.Problem(f, [0], [1], 2, ideal=[0, 0], nadir=[1, 1])"
    code = "import multiprocessing\ndef one(problem):\n    return problem.evaluate([[0.5]])"
    code += RUN.format("return multiprocessing.get_context('spawn').Pool(1).apply(one, [problem])")
    edits = ("dtlz2: {}", "dtlz2: {use: 'line.py:line'}"), ("seeds: 2", "seeds: 1")
    assert Study(mine(code, *edits, **{"line.py": line})).compute(timeout=90) == 2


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
