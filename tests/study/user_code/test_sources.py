"""An extension's runs are made again when a file that it uses changes, and only then."""

import json

import pytest
from extension_code import RUN, USES

from msdr_study import Study

SEEDED = """def run(problem, n, n_gen, seed):
    return problem.evaluate(np.random.default_rng(seed).random((n, 11)))"""


@pytest.mark.usefixtures("here")
@pytest.mark.parametrize("older", [False, True], ids=["a new store", "a store of 1.2"])
def test_a_comment_in_an_extension_makes_no_run(mine, tmp_path, older):
    code = "from helper import one\n" + SEEDED
    Study(params := mine(code, **{"helper.py": "one = 1"})).compute()
    before = Study(params).runs()
    if older:
        index = json.loads((path := tmp_path / "runs/store.json").read_text())
        path.write_text(json.dumps({key: index[key] for key in ("format", "settings")}))
        assert Study(params).compute() == 0
    mine(f'"""Why."""\n{code}  # how', **{"helper.py": "# One.\none = 1"})
    assert Study(params).compute() == 0 and Study(params).runs().equals(before)
    assert Study(mine(code, **{"helper.py": "one = 2"})).compute() == 2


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
@pytest.mark.filterwarnings("ignore:.*are identical")
def test_an_edit_to_another_file_is_seen(mine, here, code, file, text, entry):
    for value, made in ((1.0, 4), (1.05, 2), (1.0, 0)):
        files = {file: text.format(value), "middle.py": "from lib.deep import value"}
        study = Study(mine(code, entry=entry, **files))
        assert study.compute(workers=1) == made
        assert study.runs()["hv"][0] == pytest.approx(1 - value / 1.1)


@pytest.mark.filterwarnings("ignore:.*are identical")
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


def test_other_files_leave_the_key_alone(mine, here):
    code = "import random, pymoo" + RUN.format("return [[1, random.random()]]")
    Study(mine(code)).compute(workers=1)
    others = {"random.py": "1 / 0", "pymoo.py": "1 / 0", "unused.py": ""}
    assert Study(mine(code, **others)).compute(workers=1) == 0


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


@pytest.mark.filterwarnings("ignore:.*are identical")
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
@pytest.mark.filterwarnings("ignore:.*are identical")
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
