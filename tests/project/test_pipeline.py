"""The committed runs are what the code gives today, and the tools work as their manuals say."""

import ast
import os
import re
import shutil
import subprocess
from pathlib import Path

import nbformat
import pandas as pd
import pytest
import yaml
from dvc.utils.hydra import apply_overrides
from jupyter_server.services.contents.filemanager import FileContentsManager
from nbclient import NotebookClient
from traitlets.config.loader import JSONFileConfigLoader

from msdr.algorithms import ALGORITHMS
from msdr_study import Study
from msdr_study import pipeline as notebooks
from msdr_study.settings.params import parse_yaml
from msdr_study.store.verify import made_here

pytestmark = pytest.mark.slow
FIG_1 = "notebooks/01_convergence_degree.ipynb"
FIG_5 = "notebooks/03_pool_probabilities.ipynb"
TABLE_2 = "notebooks/05_compare_rivals.ipynb"
PAPERMILL = "-m", "papermill", FIG_5, "out.ipynb"


def published(folder):
    paths = [*folder.glob("figures/**/*.*"), *folder.glob("data/**/[!.]*.*")]
    return {path: path.read_bytes() for path in paths}


@pytest.mark.filterwarnings("ignore:.*objectives' units")
def test_a_sample_of_the_stored_runs_is_recomputed(root):
    """All but pymoo's, whose runs take over ten seconds each and differ by CPU."""
    study = Study(root / "params.yaml")
    quick = [name for name in study.params["experiments"] if "pymoo" not in name]
    runs = study.runs(*quick)
    assert set(ALGORITHMS) <= set(runs["algorithm"])
    matched, of = map(int, re.match(r"(\d+) of (\d+) sampled", study.verify(*quick)).groups())
    assert of >= runs.groupby(["problem", "n_obj"]).ngroups
    own = runs.query("algorithm == 'nsga3'")["arithmetic"]
    if not own.map(made_here).all():
        pytest.skip("this maths library differs, so only distributions were compared")
    assert matched >= 0.9 * of  # a few use NumPy's own routines, which differ by CPU


def test_dvc_repro_adds_a_tenth_column(copy, python):
    params = yaml.safe_load((copy / "params.yaml").read_bytes())
    params["algorithms"]["mine"] = {"use": "sum_mating.py:SumMating", "label": "Mine"}
    table2 = params["experiments"]["table2"]
    table2 |= {"algorithms": [*table2["algorithms"], "mine"], "problems": "dtlz2", "n_obj": 2}
    params["experiments"] = {"table2": table2}
    (copy / "params.yaml").write_text(yaml.safe_dump(params))
    before = {name: (copy / f"figures/{name}.png").read_bytes() for name in ("fig6", "ranks")}
    python(copy, "-m", "dvc", "config", "--local", "core.no_scm", "true")
    python(copy, "-m", "dvc", "repro", "compare_rivals")
    assert len((copy / "data/runs/mine.csv").read_text().splitlines()) == 1 + table2["seeds"]
    assert r"ISDE+ & Mine \\" in (copy / "figures/table2.tex").read_text("utf-8")
    assert "| Mine |" in (copy / "figures/tests.md").read_text("utf-8")
    assert all((copy / f"figures/{name}.png").read_bytes() != old for name, old in before.items())


def test_a_trial_by_dvc_exp_run_leaves_the_checkout_alone(copy, python):
    git = ["git", "-c", "user.name=a", "-c", "user.email=a@b"]
    for command in ("init -q", "add .", "commit -qm a"):
        subprocess.run([*git, *command.split()], cwd=copy, check=True)
    who = {}
    for role in ("AUTHOR", "COMMITTER"):
        who |= {f"GIT_{role}_NAME": "a", f"GIT_{role}_EMAIL": "a@b"}
    before, trial = published(copy), "exp run --temp --name strict -S statistics.alpha=0.01"
    assert trial in (copy / "docs/study.md").read_text("utf-8")
    python(copy, "-m", "dvc", *trial.split(), "compare_rivals", **who)
    assert published(copy) == before
    changes = python(copy, "-m", "dvc", "metrics", "diff", "HEAD", "strict")
    assert re.search(r"record.json +wins +45 +42", changes)
    assert max(map(len, python(copy, "-m", "dvc", "metrics", "show").splitlines())) <= 80


@pytest.mark.parametrize(
    "override, changed",
    [
        ("problems.wfg4.n_var={2:24}", "problems.wfg4"),
        ("problems.wfg1.n_var={2:24}", "problems.wfg1"),
        ("algorithms.csdr1.k_max=2", "algorithms.csdr1"),
        ("experiments.port.seeds=3", "experiments.port"),
        ("experiments.port.problems=[dtlz2]", "experiments.port"),
        ("experiments.each-difference.n_obj=[4]", "experiments.each-difference"),
        ("statistics.test=rank-sum", "statistics.test"),
        ("pop_size={4:120}", "pop_size.4"),
        ("only=[table2]", "only"),
    ],
)
def test_an_override_changes_what_it_names_and_no_more(root, tmp_path, override, changed):
    def entries():
        params = parse_yaml(path.read_bytes())
        maps = {name: params.pop(name) for name in list(params) if type(params[name]) is dict}
        return params | {f"{name}.{key}": own[key] for name, own in maps.items() for key in own}

    path = Path(shutil.copy(root / "params.yaml", tmp_path))
    before = entries()
    apply_overrides(path, [override])
    after = entries()
    assert [name for name in before | after if before.get(name) != after.get(name)] == [changed]


def test_an_edit_to_alg_4_stops_the_pipeline(copy, python):
    """In a second clone, whose own code must be the one that runs."""
    params = (copy / "params.yaml").read_text("utf-8").replace("only: null", "only: probabilities")
    (copy / "params.yaml").write_text(params, "utf-8")
    python(copy, "-m", "dvc", "config", "--local", "core.no_scm", "true")
    repro, own = ("-m", "dvc", "repro", "pool_probabilities"), {"PYTHONSAFEPATH": ""}
    mating = copy / "msdr/operators/mating.py"
    before = {path: path.read_bytes() for path in copy.glob("data/runs/[!.]*")}
    mating.write_text(mating.read_text("utf-8").replace("0.7 * prob", "0.6 * prob"), "utf-8")
    said = python(copy, *repro, fails=True, **own)
    assert "were made by other code" in said and "verify --adopt" in said
    assert before == {path: path.read_bytes() for path in copy.glob("data/runs/[!.]*")}


def executed(copy, *sources):
    """The cells of a notebook of this code, run as in JupyterLab."""
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, sources)))
    NotebookClient(notebook, allow_errors=True).execute(cwd=str(copy / "notebooks"))
    return notebook.cells


def errors(cells):
    return [out for cell in cells for out in cell.outputs if out.output_type == "error"]


def code_of(path):
    return [cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]


def test_a_copy_that_is_edited_below_its_first_cell_writes_to_scratch(copy):
    before, (parameters, opening, *rest) = published(copy), code_of(copy / TABLE_2)
    edit = "comparison = (runs.query('n_obj == 2'), study.labels, rules)"
    assert not errors(executed(copy, parameters, opening, edit, *rest))
    assert published(copy) == before
    assert len((copy / "scratch/figures/table2.csv").read_text().splitlines()) == 1 + 16 * 9


def test_after_a_mistyped_setting_no_cell_shows_the_earlier_results(copy):
    parameters, opening, figure, *_ = code_of(copy / TABLE_2)
    good, bad = (f"problems = ['dtlz2', {name!r}]" for name in ("wfg4", "wgf4"))
    cells = executed(copy, parameters, good, opening, figure, bad, opening, figure)
    [typo, later] = errors(cells)
    assert len(typo.traceback) == 1 and "the nearest is 'wfg4'" in typo.evalue
    assert later.ename == "NameError" and cells[-1].outputs == [later]


def test_the_words_of_notebook_05_follow_its_settings(copy):
    parameters, *rest = code_of(copy / TABLE_2)
    cells = executed(copy, parameters, "test, alpha, problems = 'rank-sum', 0.01, 'wfg4'", *rest)
    shown = str([cell.outputs for cell in cells])
    assert not errors(cells) and "each test is a two-sided rank-sum test at 1%" in shown


def test_one_problem_at_one_size_gives_sentences_in_notebook_07(copy):
    parameters, *rest = code_of(copy / "notebooks/07_does_msdr_help.ipynb")
    cells = executed(copy, parameters, "problems, n_obj = 'wfg4', 4", *rest)
    shown = [out.get("data", {}).get("text/markdown", "") for c in cells for out in c.outputs]
    assert not errors(cells) and not re.search(r"\bnan\b", str(shown))
    assert "one problem gives no interval" in str(shown)


def test_a_sceptic_sees_the_new_means_beside_the_stored_ones_until_the_edit_is_undone(copy, python):
    def last_cell(settings):
        own = {"PYTHONPATH": str(copy), "LOKY_MAX_CPU_COUNT": "1"}  # or each worker compiles
        command = ["-m", "papermill", TABLE_2, "out.ipynb", "--cwd", "notebooks", "-y", settings]
        python(copy, *command, **own)
        *_, last = (one for one in nbformat.read(copy / "out.ipynb", 4).cells if "outputs" in one)
        return "".join(out.data["text/markdown"] for out in last.outputs).replace("\\", "")

    mating, before = copy / "msdr/operators/mating.py", published(copy)
    original = mating.read_text("utf-8")
    mating.write_text(original.replace("0.7 * prob", "0.6 * prob"), "utf-8")
    settings = "problems: [dtlz2, wfg4, convex-dtlz2]\nn_obj: 2\nseeds: 2\n"  # the third is new
    shown = last_cell(settings + "remake: true")
    rows = re.findall(r"\| (\S+) \| 0\.\d+ \| 0\.\d+ \| (\d) \|", shown)
    assert len(rows) == 18 and published(copy) == before
    counts = [count for _, count in rows]
    assert counts == sorted(counts, reverse=True)
    differing = {name for name, count in rows if count != "0"}
    stored = pd.read_csv(copy / "data/runs/nsga3.csv", dtype=str)["arithmetic"][0]
    assert differing == {"NSGA-III*"} if made_here(stored) else "NSGA-III*" in differing

    mating.write_text(original, "utf-8")
    assert last_cell(settings + "remake: false") == ""
    assert "lacks 18 runs" in (copy / "out.ipynb").read_text("utf-8")
    assert last_cell(settings + "remake: true").startswith("There is nothing to compare.")
    assert published(copy) == before


def test_the_users_settings_for_matplotlib_change_no_figure(copy, python):
    (copy / "rc").write_text("savefig.bbox: tight\nsavefig.facecolor: red\nfont.size: 30\n")
    paths = [copy / FIG_1, copy / "figures/fig1.png"]
    python(copy, "-m", "msdr_study", "stage", FIG_1, DVC_STAGE="1")
    before = [path.read_bytes() for path in paths]
    python(copy, "-m", "msdr_study", "stage", FIG_1, DVC_STAGE="1", MATPLOTLIBRC=str(copy / "rc"))
    assert before == [path.read_bytes() for path in paths]


def one_cell(folder, code):
    cells = [nbformat.v4.new_code_cell(code)]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), folder / "own.ipynb")
    return folder / "own.ipynb"


def test_a_warning_reaches_the_terminal_and_printed_text_is_one_output(tmp_path, capsys):
    code = "import warnings; print(1, flush=True); warnings.warn('over' + 'spent'); print(2)"
    [output] = nbformat.read(notebooks.execute(one_cell(tmp_path, code)), 4).cells[0].outputs
    assert output.text == "1\n2\n" and "overspent" in capsys.readouterr().err


def test_jupyterlab_saves_a_notebook_that_it_has_only_opened_as_it_was(root, tmp_path):
    path = Path(shutil.copy(root / FIG_1, tmp_path))
    settings = JSONFileConfigLoader("jupyter_server_config.json", str(root / "notebooks/.jupyter"))
    server = FileContentsManager(root_dir=str(tmp_path), config=settings.load_config())
    server.notary.db_file, server.notary.secret = ":memory:", b"none"
    model = server.get(path.name)
    metadata = model["content"]["metadata"]  # JupyterLab changes these two when the kernel starts
    metadata["kernelspec"]["display_name"] = "Python 3 (ipykernel)"
    metadata["language_info"] |= {"version": "3.12.1", "mimetype": "text/x-python"}
    server.save(model, path.name)
    assert path.read_bytes().replace(b"\r\n", b"\n") == (root / FIG_1).read_bytes()

    model["content"]["metadata"]["kernelspec"] = {"name": "ir", "display_name": "R"}
    server.save(model, path.name)
    assert nbformat.read(path, 4).metadata.kernelspec.name == "ir"


def test_a_kernel_that_dies_gets_a_message(tmp_path):
    with pytest.raises(ValueError, match="own.ipynb: its kernel died"):
        notebooks.execute(one_cell(tmp_path, "import os; os._exit(1)"))


def test_the_pins_come_before_pythonpath(root, tmp_path):
    if os.name != "posix" or not (root / ".venv/stamp").exists():
        pytest.skip("./run has not made this environment")
    (tmp_path / "numpy.py").write_text("raise SystemExit('another NumPy')")
    (tmp_path / "mine.py").touch()
    command = [root / "run", "python", "-c", "import numpy, mine"]
    subprocess.run(command, cwd=root, env=os.environ | {"PYTHONPATH": str(tmp_path)}, check=True)


def test_pytest_runs_one_notebook_under_nbval(copy, python):
    assert " failed" not in python(copy, "-m", "pytest", "--nbval", FIG_1)


def test_a_variation_by_papermill_or_by_editing_leaves_the_published_study_alone(copy, python):
    before = published(copy)
    changes = {"seeds": 3, "pool": [2, 1, 0.5], "problems": "dtlz2", "n_obj": 3}
    options = [word for name, value in changes.items() for word in ("-p", name, str(value))]
    python(copy, *PAPERMILL, *options, "-p", "figures", "null")  # with no --cwd
    assert "lacks 3 runs" in (copy / "out.ipynb").read_text("utf-8")
    passed = (copy / "scratch/figures/fig5.png").read_bytes()
    assert passed != before[copy / "figures/fig5.png"] and not list(copy.rglob("null"))

    notebook = nbformat.read(copy / FIG_5, 4)
    parameters = notebook.cells[1]
    for name, value in (changes | {"figures": "../mine"}).items():
        parameters.source = parameters.source.replace(f"{name} = None", f"{name} = {value!r}")
    notebook.metadata.kernelspec.name = "another-editors-kernel"
    nbformat.write(notebook, copy / FIG_5)
    notebooks.execute(copy / FIG_5)
    assert "lacks 0 runs" in (copy / FIG_5).read_text("utf-8")
    assert (copy / "mine/fig5.png").read_bytes() == passed and published(copy) == before

    with pytest.raises(ValueError, match=r"saved with other settings \(seeds"):
        notebooks.execute(copy / FIG_5, publish=True)
    assert published(copy) == before


def test_other_params_do_not_replace_a_published_notebook(copy):
    before = (copy / FIG_1).read_bytes(), (copy / "figures/fig1.png").stat().st_mtime_ns
    assert notebooks.execute(copy / FIG_1, "../example.yaml") == copy.resolve() / "scratch" / FIG_1
    shutil.copy(copy / "params.yaml", copy / "copy.yaml")
    with pytest.raises(ValueError, match="is for the figures of params.yaml"):
        notebooks.execute(copy / FIG_1, "../copy.yaml")
    assert before == ((copy / FIG_1).read_bytes(), (copy / "figures/fig1.png").stat().st_mtime_ns)


@pytest.mark.parametrize(
    "name, value, message",
    [("problems", "wgf4", "unknown problem 'wgf4'"), ("pool", "-1", "pool must be positive")],
)
def test_a_bad_parameter_shows_its_message_once(copy, python, name, value, message):
    said = python(copy, *PAPERMILL, "--cwd", "notebooks", "-y", f"{name}: {value}", fails=True)
    assert said.count(message) == 1 and message in said.strip().splitlines()[-1]
    outputs = [
        one
        for cell in nbformat.read(copy / "out.ipynb", 4).cells
        for one in cell.get("outputs", [])
    ]
    [line] = outputs[0].traceback
    assert message in line


def notebook_09(root, problem):
    """Its variables and what it shows, with this code in the cell that is marked for a problem."""
    names, shown = {}, []
    for cell in nbformat.read(root / "notebooks/09_own_problem.ipynb", 4).cells:
        if cell.cell_type == "code":
            own = "your-problem" in cell.metadata.get("tags", [])
            *body, last = ast.parse(f"n_gen, seeds = 5, 3\n{problem}" if own else cell.source).body
            exec(ast.unparse(ast.Module(body, [])), names)
            shown.append((eval if type(last) is ast.Expr else exec)(ast.unparse(last), names))
    return names, " ".join(getattr(one, "_repr_markdown_", str)() or "" for one in shown)


def test_notebook_09_takes_any_problem_in_its_marked_cell(root):
    code = """f = lambda X: np.column_stack([X[:, 0], {} * (1 - X[:, 0] + X[:, 1])])
problem = msdr.Problem(f, [0, 0], [1, 1], 2, {})"""
    plain, _ = notebook_09(root, code.format(1, ""))
    named = "maximize=[1], objective_names=['cost ($) in $1000', 'b']"
    negated, _ = notebook_09(root, code.format(-1, named))
    assert plain["runs"].equals(negated["runs"])
    _, shown = notebook_09(root, code.format(1, "constraints=lambda X: X + 1"))
    assert "feasible" in shown and "0.0000" not in shown


def test_each_notebook_opens_with_its_parameters_and_hides_no_result(root):
    for path in root.glob("notebooks/*.ipynb"):
        notebook = nbformat.read(path, 4)
        tags = [cell.metadata.get("tags", []) for cell in notebook.cells]
        assert tags[1] == ["parameters"] and ["injected-parameters"] not in tags
        assert all("  # " in line for line in notebook.cells[1].source.splitlines()), path
        assert "**The answer.**" in path.read_text("utf-8"), path
        for cell, own in zip(notebook.cells, tags, strict=True):
            writes = re.search(r"\b(save\w*|write\w*|compute)\(", cell.source)
            assert not (writes and "hide-input" in own), path


def test_a_failing_notebook_is_left_as_it_was(tmp_path):
    path, notebook = tmp_path / "bad.ipynb", nbformat.v4.new_notebook()
    notebook.cells = [nbformat.v4.new_code_cell("1 / 0")]
    nbformat.write(notebook, path)
    before = path.read_bytes()
    with pytest.raises(ValueError, match="bad.ipynb.*division by zero"):
        notebooks.execute(path, "params.yaml")
    assert path.read_bytes() == before


@pytest.mark.parametrize("text", ["", "print(1)", "[]", '{"worksheets": []}'])
def test_a_file_that_is_no_notebook_is_named(tmp_path, text):
    (tmp_path / "bad.ipynb").write_text(text)
    with pytest.raises(ValueError, match="bad.ipynb is not a notebook"):
        notebooks.execute(tmp_path / "bad.ipynb")


def test_a_notebook_runs_in_its_folder_and_its_kernel_ends_in_order(tmp_path):
    (tmp_path / "beside.py").write_text("import atexit; atexit.register(open, 'ended', 'w')")
    cells = [nbformat.v4.new_code_cell("import beside")]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), tmp_path / "own.ipynb")
    notebooks.execute(tmp_path / "own.ipynb")
    assert (tmp_path / "ended").exists()


STAND_IN = """#!/bin/sh
# Python {minor}, as far as ./run can tell. Its packages install at once.
case "$*" in
    *"version_info >= (3, 15)"*) [ {minor} -lt 15 ] ;;
    "-m venv"*)
        case "$*" in *--clear*) rm -rf .venv ;; esac
        mkdir -p .venv/bin && cp "$0" .venv/bin/python && cp "$0" .venv/bin/uv ;;
esac
"""


@pytest.fixture
def run(root, tmp_path):
    """Call a copy of ./run from some folder."""
    if os.name != "posix":
        pytest.skip("./run is a shell script")
    (tmp_path / "project/.git").mkdir(parents=True)
    for name in ("run", "requirements.txt", "pyproject.toml"):
        shutil.copy(root / name, tmp_path / "project")

    def call(folder, *words, minor=11, script=tmp_path / "project/run"):
        (python := tmp_path / "python").write_text(STAND_IN.format(minor=minor))
        python.chmod(0o755)
        env = os.environ | {"PYTHON": str(python)}
        command = [script, *words]
        return subprocess.run(
            command, cwd=folder, env=env, capture_output=True, text=True, check=True
        )

    return call


def test_after_an_interrupted_install_run_starts_clean(run, tmp_path):
    (tmp_path / "project/.venv/half-linked").mkdir(parents=True)
    (tmp_path / "project/.venv/stamp").write_text("installing\n")
    assert "wheels" not in run(tmp_path / "project", "true").stderr
    assert sorted(path.name for path in tmp_path.glob("project/.venv/*")) == ["bin", "stamp"]
    assert run(tmp_path / "project", "true").stderr == ""


def test_run_keeps_an_environment_that_it_did_not_make(run, tmp_path):
    (tmp_path / "project/.venv/mine").mkdir(parents=True)
    run(tmp_path / "project", "true")
    assert (tmp_path / "project/.venv/mine").exists()


def test_run_gives_jupyter_the_projects_settings(run, tmp_path):
    first, *_ = run(tmp_path, "printenv", "JUPYTER_CONFIG_PATH").stdout.strip().split(":")
    assert Path(first) == (tmp_path / "project/notebooks/.jupyter").resolve()


def test_run_says_which_pythons_have_wheels(run, tmp_path):
    assert "wheels for Python 3.11 to 3.14" in run(tmp_path, "true", minor=15).stderr


def test_from_another_folder_run_reads_the_users_file_or_says_where_it_is(run, tmp_path):
    (tmp_path / "params.yaml").write_text("mine")
    (tmp_path / "project/params.yaml").write_text("the project's")
    assert run(tmp_path, "cat", "params.yaml").stdout == "mine"
    assert f"Running in {(tmp_path / 'project').resolve()}:" in run(tmp_path, "true").stderr


def test_run_works_through_a_symbolic_link(run, tmp_path):
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin/msdr").symlink_to("../project/run")
    assert run(tmp_path / "bin", "true", script=tmp_path / "bin/msdr").returncode == 0
    assert [path.parent.name for path in tmp_path.glob("*/.venv")] == ["project"]
