"""An extension's runs are made again when a file that it uses changes, and only then."""

from pathlib import Path

import pytest

from msdr_study import Study

pytestmark = pytest.mark.filterwarnings("ignore:.*did not give them")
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
        (RUN.format("return [[np.loadtxt(Path(__file__).with_name('w.txt')), 0]]"),
         "w.txt", "{}", ""),
        (RUN.format("return [[np.loadtxt(Path(__file__).with_name(f'w{problem.n_obj}')), 0]]"),
         "w2", "{}", ", data_files: [w2]"),
        (RUN.format("return [[np.loadtxt(Path(__file__).with_name(options['w'])), 0]]"),
         "w.txt", "{}", ", w: w.txt"),
        (RUN.format("return [[np.loadtxt(Path(__file__).parents[1] / 'w.txt'), 0]]"),
         "../w.txt", "{}", ", data_files: [../w.txt]"),
        ("import sys, os; sys.path.insert(0, os.path.dirname(__file__) + '/lib')\n"
         "from deep import value" + RUN.format(USES), "lib/deep.py", "value = {}", ""),
    ],
    ids=["import", "relative", "dotted", "indirect", "dynamic", "quoted", "listed", "option",
         "beside", "sys.path"],
)  # fmt: skip
def test_an_edit_to_another_file_is_seen(mine, here, code, file, text, entry):
    for value, made in ((1.0, 4), (1.05, 2), (1.0, 0)):
        files = {file: text.format(value), "middle.py": "from lib.deep import value"}
        study = Study(mine(code, entry=entry, **files))
        assert study.compute(workers=1) == made
        assert study.runs()["hv"][0] == pytest.approx(1 - value / 1.1)


def test_helpers_reach_the_workers_and_leave_nothing_behind(mine, tmp_path):
    body = f"open({str(tmp_path / 'where')!r}, 'w').write(__file__); {USES}"
    study = Study(mine("from helper import value" + RUN.format(body), **{"helper.py": "value = 1"}))
    assert study.compute(workers=1) == 4
    assert not Path((tmp_path / "where").read_text()).exists()


def test_an_extension_that_writes_what_it_names_is_told_so(mine, here, tmp_path):
    body = f"open({str(tmp_path / 'extensions/log')!r}, 'a').write('x'); return [[1, 0]]"
    with pytest.raises(ValueError, match="changed during the runs"):
        Study(mine(RUN.format(body), log="")).compute(workers=1)


def test_other_files_leave_the_key_alone(mine, here):
    code = "import random, pymoo" + RUN.format("return [[1, random.random()]]")
    Study(mine(code)).compute(workers=1)
    others = {"random.py": "1 / 0", "pymoo.py": "1 / 0", "unused.py": ""}
    assert Study(mine(code, **others)).compute(workers=1) == 0


@pytest.mark.parametrize(
    "code, message",
    [
        (RUN.format("open(Path(__file__).with_name(f'w{2}'))"), "(?s)FileNotFound.*data_files:"),
        ("def run(:", r"mine.py, line 2: invalid syntax"),
        ("\n1 / 0", "mine.py, line 3: ZeroDivisionError"),
    ],
)
def test_a_fault_in_an_extension_is_placed(mine, here, code, message):
    with pytest.raises(ValueError, match=message):
        Study(mine(code, w2="1")).compute(workers=1)
