"""The files that a user's code reads are noted, in any thread or process. Its outputs are not."""

import re

import pytest
from extension_code import RUN, USES

from msdr_study import Study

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


def test_a_file_that_a_helper_reads_in_another_process_counts_too(mine, tmp_path):
    (tmp_path / "w").write_text("1")
    helper = f"def load():\n    return float(open({str(tmp_path / 'w')!r}).read())"
    body = "return [[joblib.Parallel(2)([joblib.delayed(helper.load)()])[0], 0]]"
    params = mine("import joblib, helper" + RUN.format(body), **{"helper.py": helper})
    assert Study(params).compute(workers=1, timeout=90) == 4
    (tmp_path / "w").write_text("1.05")
    assert len(Study(params).missing()) == 2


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
