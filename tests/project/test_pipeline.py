"""The committed runs are what the code gives today, and the tools work as their manuals say."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import nbformat
import pytest
import yaml
from dvc.utils.hydra import apply_overrides
from nbclient import NotebookClient

from msdr.algorithms import ALGORITHMS
from msdr_study import Study
from msdr_study.book import site as book
from msdr_study.running.jobs import arithmetic
from msdr_study.store.lookup import Stored
from msdr_study.store.verify import covering_sample
from msdr_study.notebook import kernel
from msdr_study.notebook import papermill as notebooks
from msdr_study.notebook.published_state import check_outputs
from msdr_study.settings.protocol import read_yaml
from msdr_study.results.stored import fingerprint

pytestmark = pytest.mark.slow
FIG_1 = "notebooks/01_convergence_degree.ipynb"
FIG_5 = "notebooks/03_pool_probabilities.ipynb"
TABLE_2 = "notebooks/05_compare_rivals.ipynb"
PAPERMILL = "-m", "papermill", FIG_5, "out.ipynb"


def published(folder):
    paths = [*folder.glob("figures/**/*.*"), *folder.glob("data/**/[!.]*.*")]
    return {path: path.read_bytes() for path in paths}


def test_a_sample_of_the_stored_runs_is_recomputed(root):
    """All but pymoo's, whose runs take over ten seconds each and differ by CPU."""
    study = Study(root / "params.yaml")
    quick = [name for name in study.params["experiments"] if "pymoo" not in name]
    found = study.stored(study.plan(quick).batches, [])
    sample = [run.job for run in covering_sample([Stored(j, None) for j in found.jobs(found.rows)])]
    others = set(study.labels) - {job.key.algorithm for job in sample}
    assert others == {"pymoo-nsga3", "pymoo-msdr"} and set(study.labels) >= set(ALGORITHMS)
    assert len({(job.key.problem, job.key.n_obj) for job in sample}) >= 80
    stored = found.rows.set_index(list(sample[0].key._fields))["arithmetic"].sort_index()
    must = sum(stored[tuple(job.key)] == arithmetic(job.theirs) for job in sample)
    matched, of = map(int, re.match(r"(\d+) of (\d+) sampled", study.verify(*quick)).groups())
    assert matched >= must and of == len(sample)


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


def test_dvc_exp_run_sets_a_parameter(copy, python):
    git = ["git", "-c", "user.name=a", "-c", "user.email=a@b"]
    for command in ("init -q", "add .", "commit -qm a"):
        subprocess.run([*git, *command.split()], cwd=copy, check=True)
    keys, who = Study(copy / "params.yaml").runs(), {}
    for role in ("AUTHOR", "COMMITTER"):
        who |= {f"GIT_{role}_NAME": "a", f"GIT_{role}_EMAIL": "a@b"}
    python(copy, "-m", "dvc", "exp", "run", "-S", "statistics.alpha=0.01", "compare_rivals", **who)
    assert "t-test at 1%" in (copy / "figures/table2.md").read_text("utf-8")
    assert "Not the published study" in (copy / TABLE_2).read_text("utf-8")
    assert Study(copy / "params.yaml").runs().equals(keys)
    assert re.search(r"record.json +wins +45 +42", python(copy, "-m", "dvc", "metrics", "diff"))
    assert max(map(len, python(copy, "-m", "dvc", "metrics", "show").splitlines())) <= 80


@pytest.mark.parametrize(
    "override, changed",
    [
        ("problems.wfg4.n_var={2:24}", "problems.wfg4"),
        ("problems.wfg1.n_var={2:24}", "problems.wfg1"),
        ("algorithms.csdr1.k_max=2", "algorithms.csdr1"),
        ("experiments.released.seeds=3", "experiments.released"),
        ("experiments.released.problems=[dtlz2]", "experiments.released"),
        ("experiments.ablate-mating.n_obj=[4]", "experiments.ablate-mating"),
        ("only=[table2]", "only"),
    ],
)
def test_an_override_changes_what_it_names_and_no_more(root, tmp_path, override, changed):
    path = Path(shutil.copy(root / "params.yaml", tmp_path))
    before = fingerprint(read_yaml(path))
    apply_overrides(path, [override])
    after = fingerprint(read_yaml(path))
    assert [name for name in before | after if before.get(name) != after.get(name)] == [changed]


def test_an_edit_to_alg_4_stops_the_pipeline(copy, python):
    """In a second clone, whose own code must be the one that runs."""
    params = (copy / "params.yaml").read_text("utf-8").replace("only: null", "only: probabilities")
    (copy / "params.yaml").write_text(params, "utf-8")
    python(copy, "-m", "dvc", "config", "--local", "core.no_scm", "true")
    repro, own = ("-m", "dvc", "repro", "pool_probabilities"), {"PYTHONSAFEPATH": ""}
    own["LOKY_MAX_CPU_COUNT"] = "1"  # or each worker compiles the edited kernels
    mating = copy / "msdr/operators/mating.py"
    before = {path: path.read_bytes() for path in copy.glob("data/runs/[!.]*")}
    mating.write_text(mating.read_text("utf-8").replace("0.7 * prob", "0.6 * prob"), "utf-8")
    said = python(copy, *repro, fails=True, **own)
    assert "of nsga3-star, are not what the code now gives" in said and "run --remake" in said
    assert before == {path: path.read_bytes() for path in copy.glob("data/runs/[!.]*")}


def test_going_on_past_a_typo_replaces_nothing(copy):
    """One kernel: a variation, a misspelt one, and the defaults with a variation's stale runs."""
    before, cells = published(copy), nbformat.read(copy / TABLE_2, 4).cells
    parameters, opening, *rest = [cell for cell in cells if cell.cell_type == "code"]
    first_part = nbformat.v4.new_code_cell(opening.source.split("study.compute()")[0])
    program = [parameters]
    for problems, opener in (
        ('["dtlz2", "wfg4"]', opening),
        ('["wgf4"]', opening),
        (None, first_part),
    ):
        program += [nbformat.v4.new_code_cell(f"problems = {problems}"), opener, *rest[-5:]]
    last = 'import pathlib; save(table, pathlib.Path("../figures/table2"))'
    program += [nbformat.v4.new_code_cell(last)]
    notebook = nbformat.v4.new_notebook(
        cells=[nbformat.v4.new_code_cell(c.source) for c in program]
    )
    NotebookClient(notebook, allow_errors=True).execute(cwd=str(copy / "notebooks"))
    assert "has opened a variation" in notebook.cells[-1].outputs[0].evalue
    assert published(copy) == before and (copy / "scratch/figures/table2.csv").exists()


def test_notebook_09_saved_with_ones_own_problem_is_not_published(copy):
    path = copy / "notebooks/09_own_problem.ipynb"
    path.write_text(path.read_text("utf-8").replace("3000 * storage", "storage"), "utf-8")
    with pytest.raises(ValueError, match="saved with other parameters.*the problem's cell"):
        book.build(copy, copy / "report")


def test_notebook_11_reads_the_projects_data_and_not_a_folder_beside_it(copy, python):
    (copy.parent / "data").mkdir()
    python(copy, "-m", "papermill", "notebooks/11_take_the_data.ipynb", "out.ipynb")
    assert "720 of 720 means" in (copy / "out.ipynb").read_text("utf-8")


def test_the_users_settings_for_matplotlib_change_no_figure(copy, python):
    (copy / "rc").write_text("savefig.bbox: tight\nsavefig.facecolor: red\nfont.size: 30\n")
    paths = [copy / FIG_1, copy / "figures/fig1.png"]
    python(copy, "-m", "msdr_study", "stage", FIG_1)
    before = [path.read_bytes() for path in paths]
    python(copy, "-m", "msdr_study", "stage", FIG_1, MATPLOTLIBRC=str(copy / "rc"))
    assert before == [path.read_bytes() for path in paths]


def one_cell(folder, code):
    cells = [nbformat.v4.new_code_cell(code)]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), folder / "own.ipynb")
    return folder / "own.ipynb"


def test_a_warning_reaches_the_terminal_and_printed_text_is_one_output(tmp_path, capsys):
    code = "import warnings; print(1, flush=True); warnings.warn('over' + 'spent'); print(2)"
    [output] = nbformat.read(notebooks.execute(one_cell(tmp_path, code)), 4).cells[0].outputs
    assert output.text == "1\n2\n" and "overspent" in capsys.readouterr().err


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
    assert "will make 3 runs" in (copy / "out.ipynb").read_text("utf-8")
    passed = (copy / "scratch/figures/fig5.png").read_bytes()
    assert passed != before[copy / "figures/fig5.png"] and not list(copy.rglob("null"))

    notebook = nbformat.read(copy / FIG_5, 4)
    parameters = notebook.cells[1]
    original = parameters.source
    for name, value in (changes | {"figures": "../mine"}).items():
        parameters.source = parameters.source.replace(f"{name} = None", f"{name} = {value!r}")
    notebook.metadata.kernelspec.name = "another-editors-kernel"
    nbformat.write(notebook, copy / FIG_5)
    notebooks.execute(copy / FIG_5)
    assert "will make 0 runs" in (copy / FIG_5).read_text("utf-8")
    assert (copy / "mine/fig5.png").read_bytes() == passed and published(copy) == before

    for action in (
        lambda: notebooks.stage(copy / FIG_5),
        lambda: book.build(copy, copy / "report"),
    ):
        with pytest.raises(ValueError, match="saved with other parameters.*seeds = 3, not None"):
            action()
    mine = Path(shutil.copy(copy / FIG_5, copy / "notebooks/mine.ipynb"))
    check_outputs(nbformat.read(mine, 4), mine)  # as the message says, a copy may be varied
    mine.unlink()
    notebook = nbformat.read(copy / FIG_5, 4)
    notebook.cells[1].source = original
    nbformat.write(notebook, copy / FIG_5)
    with pytest.raises(ValueError, match="saved with a variation's outputs"):
        book.build(copy, copy / "report")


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
def test_a_bad_parameter_shows_its_message_first(copy, python, name, value, message):
    said = python(copy, *PAPERMILL, "--cwd", "notebooks", "-y", f"{name}: {value}", fails=True)
    assert said.index(message) < said.index("Traceback")
    outputs = [
        one
        for cell in nbformat.read(copy / "out.ipynb", 4).cells
        for one in cell.get("outputs", [])
    ]
    [line] = outputs[0].traceback
    assert message in line


def test_notebook_09_takes_any_problem_in_its_marked_cell(root, monkeypatch):
    monkeypatch.chdir(root / "notebooks")
    cells = [c for c in nbformat.read("09_own_problem.ipynb", 4).cells if c.cell_type == "code"]

    def compared(sign):
        names = {}
        for cell in cells:
            code = cell.source
            if "your-problem" in cell.metadata.get("tags", []):
                code = (
                    "n_gen, seeds = 5, 3\n"
                    f"f = lambda X: np.column_stack([X[:, 0], {sign} * (1 - X[:, 0] + X[:, 1])])\n"
                    f"problem = msdr.Problem(f, [0, 0], [1, 1], 2, maximize={[1] * (sign < 0)})"
                )
            exec(code, names)
        return names["runs"]

    assert compared(1).equals(compared(-1)) and set(compared(1)["problem"]) == {"problem"}


def test_each_notebook_opens_with_its_parameters_and_hides_no_result(root):
    for path in root.glob("notebooks/*.ipynb"):
        notebook = nbformat.read(path, 4)
        tags = [cell.metadata.get("tags", []) for cell in notebook.cells]
        assert tags[1] == ["parameters"] and ["injected-parameters"] not in tags
        assert all("  # " in line for line in notebook.cells[1].source.splitlines()), path
        assert "**The answer.**" in path.read_text("utf-8") and notebook.metadata.published, path
        for cell, own in zip(notebook.cells, tags, strict=True):
            writes = re.search(r"\b(save\w*|write\w*|compute)\(", cell.source)
            assert not (writes and "hide-input" in own), path


def test_a_failing_notebook_is_left_as_it_was(tmp_path, monkeypatch):
    monkeypatch.setattr(kernel.zmq, "has", lambda feature: False)  # a pyzmq without Curve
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

    def call(folder, *words, minor=11):
        (python := tmp_path / "python").write_text(STAND_IN.format(minor=minor))
        python.chmod(0o755)
        env = os.environ | {"PYTHON": str(python)}
        command = [tmp_path / "project/run", *words]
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


def test_run_says_which_pythons_have_wheels(run, tmp_path):
    assert "wheels for Python 3.11 to 3.14" in run(tmp_path, "true", minor=15).stderr


def test_from_another_folder_run_reads_the_users_file_or_says_where_it_is(run, tmp_path):
    (tmp_path / "params.yaml").write_text("mine")
    (tmp_path / "project/params.yaml").write_text("the project's")
    assert run(tmp_path, "cat", "params.yaml").stdout == "mine"
    assert f"Running in {(tmp_path / 'project').resolve()}:" in run(tmp_path, "true").stderr
