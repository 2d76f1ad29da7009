"""The settings in the first cell of a notebook work, and what is shown is what its label says."""

import ast
import os
import re
import shutil
from pathlib import Path

import nbformat
import pandas as pd
import pytest
import yaml

from msdr_study import Study, located, open_study
from msdr_study.analysis.formats import Table

ROOT = Path(__file__).parents[2]
EXPERIMENTS = ["table2", "table1", "fresh-seeds", "fronts", "fronts-fixed-k", "probabilities"]
EXAMPLE = re.compile(r'\{.*\}|\[.*?\]|"[^"]*"|\bTrue\b|\bFalse\b|(?<=such as )[\d.]+')


def code_of(number):
    [path] = ROOT.glob(f"notebooks/{number}_*.ipynb")
    return [cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]


def suggestions(*numbers):
    """Each value that a comment in the first cell of one of these notebooks suggests."""
    for number in numbers:
        for line in code_of(number)[0].splitlines():
            assignment, comment = line.split("  # ")
            for example in EXAMPLE.findall(comment):
                yield number, assignment.split(" = ")[0], example


@pytest.fixture(scope="module")
def miniature(tmp_path_factory):
    """A project with the paper's experiments, on fewer instances and with runs of a moment."""
    folder = tmp_path_factory.mktemp("miniature")
    params = yaml.safe_load((ROOT / "params.yaml").read_bytes())
    params |= {"n_gen": 3, "pop_size": {2: 12, 3: 15, 4: 20, 5: 15}, "hv_samples": 50_000}
    for problem in params["problems"].values():
        problem.pop("n_gen", None)
    experiments = {name: params["experiments"][name] for name in EXPERIMENTS}
    for name in ("table2", "table1", "fresh-seeds", "probabilities"):
        experiments[name] |= {"problems": ["dtlz2", "wfg5"], "n_obj": [2, 4], "seeds": 4}
    for name in ("fronts", "fronts-fixed-k"):
        experiments[name]["seeds"] = 7
    experiments["sizes"] = {"algorithms": ["nsga3"], "problems": ["wfg4"], "n_obj": 4, "seeds": 2}
    experiments["sizes"]["sizes"] = {"n_var": {4: 7}}  # as some of ours, it fits no other M
    text = yaml.safe_dump(params | {"experiments": experiments}, sort_keys=False)
    (folder / "params.yaml").write_text(text, "utf-8")
    for name in ("extensions", "data/published"):
        shutil.copytree(ROOT / name, folder / name)
    (folder / "notebooks").mkdir()
    Study(folder / "params.yaml").compute(workers=1)
    return folder


@pytest.fixture
def run(miniature, tmp_path, monkeypatch, capsys):
    """Run a notebook's code on the miniature, with these settings. Give all that it shows."""
    shutil.copytree(miniature, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path / "notebooks")
    monkeypatch.setenv("LOKY_MAX_CPU_COUNT", "1")
    shown = []
    monkeypatch.setattr("IPython.display.display", shown.append)

    def as_words(item):
        if isinstance(item, Table):
            return item.markdown()
        return item._repr_markdown_() if hasattr(item, "_repr_markdown_") else ""

    def call(number, **settings):
        parameters, *cells = code_of(number)
        names = {}
        exec(parameters, names)
        names |= settings
        for cell in cells:
            *body, last = ast.parse(cell).body
            exec(ast.unparse(ast.Module(body, [])), names)
            shown.append((eval if type(last) is ast.Expr else exec)(ast.unparse(last), names))
        return "\n".join([*map(as_words, shown), capsys.readouterr().out]).replace("\\", "")

    return call


def drawn(folder):
    return {path.stem for path in folder.glob("scratch/figures/fig?.png")}


@pytest.mark.slow
@pytest.mark.parametrize("number, name, example", list(suggestions("00b", "01", "02", "04", "05")))
def test_a_suggested_setting_works(run, number, name, example):
    value = ast.literal_eval(example)
    shown = run(number, **{name: value})
    as_in_the_file = name == "experiments" or value in ("t", "hv")
    assert shown.startswith("**A variation**") != as_in_the_file
    assert not re.search(r"\bnan\b", shown)


@pytest.mark.slow
def test_from_nothing_leaves_out_the_figures_that_need_three_objectives(run, tmp_path):
    shown = run("00b", reuse=False, n_obj=[3, 5], seeds=2)
    assert "Figs 3 and 4 are left out" in shown
    assert drawn(tmp_path) == {"fig1", "fig2", "fig5", "fig6"}


@pytest.mark.slow
def test_from_nothing_compares_only_the_runs_that_have_a_stored_counterpart(run, tmp_path):
    shown = run("00b", reuse=False, problems="dtlz2", seeds=2)
    in_tables = 2 * 2 * (9 + 4)  # seeds, sizes, and the algorithms of Tables 2 and 1
    assert f"{in_tables} of the {in_tables} new runs with a stored counterpart" in shown
    assert "12 new runs have no stored counterpart" in shown  # those of Fig. 3
    assert drawn(tmp_path) == {"fig1", "fig2", "fig3", "fig5", "fig6"}


@pytest.mark.slow
def test_a_pool_of_ones_own_has_its_own_label(run, tmp_path):
    shown = run("04", pool=[2, 1, 0.5])
    assert "| your pool | 2, 1, 0.5 |" in shown and "Against itself, your pool has" in shown
    table = pd.read_csv(tmp_path / "scratch/figures/table1.csv")
    assert list(table["algorithm"].unique()) == ["1*", "your pool", "3*", "4*", "5*"]


@pytest.mark.slow
def test_a_schedule_of_ones_own_has_its_own_label(run):
    shown = run("02", schedule="[2, 0.1]")
    assert "k from 2 to 0.1" in shown and "CSDR4" not in shown


@pytest.mark.parametrize(
    "schedule, message",
    [
        (1, r"schedule must be the first and the last k, such as \[2, 0.1\], not 1"),
        ([2, 1, 0.5], "schedule must be the first and the last k"),
        ([0.5, 2], r"schedule must not rise.* as in \[2, 0.5\]"),
        ([2, 0], "schedule must be positive"),
    ],
)
def test_a_bad_schedule_is_refused_by_its_own_name(root, schedule, message):
    with pytest.raises(ValueError, match=message):
        open_study(str(root / "params.yaml"), "fronts", schedule=schedule)


def test_a_path_on_another_drive_stays_absolute(root, monkeypatch):
    def across_drives(path):
        raise ValueError("path is on mount 'D:', start on mount 'C:'")

    monkeypatch.chdir(root)
    assert located("../params.yaml") == Path("params.yaml")
    with monkeypatch.context() as windows:
        windows.setattr(os.path, "relpath", across_drives)
        assert located("../params.yaml") == root.resolve() / "params.yaml"


def test_the_remark_of_notebook_02_on_the_schedules(root):
    entries = Study(root / "params.yaml").params["algorithms"]
    schedules = [entries[f"csdr{number}"] for number in (1, 2, 3, 4)]
    [first] = {one["k_max"] for one in schedules}
    said = "all start at k = {}, and end at {:.1f}, {:.1f}, {:.1f} and {:.1f}."
    opening = nbformat.read(root / "notebooks/02_csdr_fronts.ipynb", 4).cells[0].source
    lasts = [first - one["delta_k"] for one in schedules]
    assert said.format(first, *lasts) in " ".join(opening.split())


def test_the_remark_of_notebook_05_on_where_nsga3_is_ahead(root):
    cells = pd.read_csv(root / "figures/table2.csv").query("algorithm == 'nsga3'")
    for part in (cells["problem"].str.startswith("dtlz"), cells["n_obj"] == 2):
        counts = cells[part]["outcome"].value_counts()
        assert counts["loss"] > counts["win"]
