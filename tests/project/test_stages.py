"""Each stage gives its committed outputs from its declared inputs, and from nothing else."""

import ast
import json
import re
import shutil
import warnings
from pathlib import Path

import nbformat
import pandas as pd
import pytest
import yaml

from msdr_study.files import IN_PIPELINE
from msdr_study.running.execution import arithmetic

STAGES = yaml.safe_load((Path(__file__).parents[2] / "dvc.yaml").read_bytes())["stages"]
NOTEBOOKS = {name: s["cmd"].split()[-1] for name, s in STAGES.items() if ".ipynb" in s["cmd"]}
STORES = "data/runs", "data/registered", "data/example"
LIVE = ("start_here", "method", "own_problem", "own_algorithm")  # these make runs of their own


def outputs(stage):
    return [path for out in stage.get("outs", []) + stage.get("metrics", []) for path in out]


def files(folder, paths):
    found = (p for path in paths for p in [folder / path, *(folder / path).rglob("[!.]*")])
    return sorted({p.relative_to(folder).as_posix() for p in found if p.is_file()})


def sandbox(root, folder, stage):
    """Lay out the stage's declared inputs. Through data/results it has declared the extensions."""
    inputs = [dep for dep in stage["deps"] if not dep.startswith("msdr")]
    inputs += [path for path in outputs(stage) if path in STORES]
    for path in files(root, [*inputs, "extensions"]):
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(root / path, folder / path)


def in_git(path):
    """Whether git holds this output. It has the side tables as CSV only."""
    main = re.fullmatch(
        r"figures/(README.md|table([12](-twocolumn)?\..*|1-means.md|2-beside.md))", path
    )
    return bool(main) or not re.search(r"\.md$|\.tex$", path)


@pytest.mark.slow
@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_notebook_gives_its_committed_outputs_under_nbval(root, tmp_path, python, name):
    stage = STAGES[name]
    stored = pd.read_csv(root / "data/runs/nsga3.csv", dtype=str)["arithmetic"]
    strict = name not in LIVE or arithmetic(False) in set(stored)
    if not strict:
        warnings.warn(f"{name}: outputs not compared, as this maths library differs", stacklevel=1)
    options = ["--nbval" if strict else "--nbval-lax", "--nbval-current-env", NOTEBOOKS[name]]
    sandbox(root, tmp_path, stage)
    environment = {IN_PIPELINE: "1", "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    python(tmp_path, "-m", "pytest", "-q", "-p", "nbval.plugin", *options, **environment)
    written = files(tmp_path, ["figures", "data/results"])
    written = set(written) - set(files(root, stage["deps"]))
    declared = [p for p in files(root, outputs(stage)) if not p.startswith(STORES)]
    assert sorted(filter(in_git, written)) == list(filter(in_git, declared))
    for path in filter(in_git, written):
        new, old = tmp_path / path, root / path
        if new.suffix in (".md", ".tex"):
            assert new.read_bytes() == old.read_bytes(), path
        elif new.suffix == ".csv":
            pd.testing.assert_frame_equal(pd.read_csv(new), pd.read_csv(old))
        elif new.suffix == ".json":
            tables = (pd.json_normalize(json.loads(p.read_bytes())) for p in (new, old))
            pd.testing.assert_frame_equal(*tables)


def run_cells(cells, names):
    """Execute a notebook's code cells in this process, and give what each one shows."""
    shown = []
    for cell in cells:
        *statements, last = ast.parse(cell.source).body
        exec(ast.unparse(statements), names)
        if isinstance(last, ast.Expr):
            value = eval(ast.unparse(last), names)
            shown.append(getattr(value, "_repr_markdown_", value.__repr__)())
        else:
            exec(ast.unparse(last), names)
    return shown


def opened(root, tmp_path, stage, **settings):
    """Give a notebook's variables after its settings, and the code cells that follow those."""
    cells = nbformat.read(root / NOTEBOOKS[stage], 4).cells
    first, *others = [cell for cell in cells if cell.cell_type == "code"]
    names = {}
    exec(first.source, names)
    names |= {"store": str(tmp_path / "runs"), "figures": str(tmp_path / "figures")}
    return names | settings, first.source, others


@pytest.mark.slow
@pytest.mark.parametrize(
    "stage, settings",
    [
        ("pool_probabilities", ["seeds", "pool", "problems", "n_obj"]),
        ("replication", ["seeds", "problems", "n_obj"]),
        ("why_it_differs", ["seeds", "n_gen"]),
        ("open_choices", ["seeds"]),
    ],
)
def test_suggested_settings_work_and_each_cell_can_be_run_again(root, tmp_path, stage, settings):
    names, source, (opening, *cells) = opened(root, tmp_path, stage)
    for name in settings:
        suggested = re.search(rf"(?m)^{name} = .* such as (\[.*?\]|\d+)", source)[1]
        names[name] = ast.literal_eval(suggested)
    run_cells([opening], names)
    first = run_cells(cells, names)
    assert run_cells(cells[::-1], names) == first[::-1] and len(first) >= 3


@pytest.mark.slow
def test_other_problems_in_notebook_07_take_only_the_place_of_zcat(root, tmp_path):
    names, source, (opening, *cells) = opened(root, tmp_path, "does_msdr_help")
    for name in ("seeds", "problems", "n_obj"):
        suggested = re.search(rf"(?m)^{name} = .* such as (\[.*?\]|\d+)", source)[1]
        names[name] = ast.literal_eval(suggested)
    run_cells([opening], names)
    first = run_cells(cells, names)
    assert run_cells(cells[::-1], names) == first[::-1]
    now, stored = (
        pd.read_csv(folder / "figures/help/answers.csv", index_col=[0, 1])
        for folder in (tmp_path, root)
    )
    assert set(now.loc["your problems", "problems"]) == {3} and "ZCAT" not in now.index
    assert now.loc["the paper's problems"].equals(stored.loc["the paper's problems"])
    earlier = "figures/help/earlier.csv"
    assert (tmp_path / earlier).read_bytes() == (root / earlier).read_bytes()


@pytest.mark.slow
@pytest.mark.parametrize("setting, value", [("problems", ["wfg4", "zdt1"]), ("n_obj", 5)])
def test_a_cell_that_the_paper_lacks_is_refused_by_its_settings_name(
    root, tmp_path, setting, value
):
    names, _, (opening, *_) = opened(root, tmp_path, "replication", **{setting: value})
    with pytest.raises(ValueError, match=f"unknown value of {setting} "):
        run_cells([opening], names)


@pytest.mark.slow
def test_the_example_needs_no_run(root, tmp_path, python):
    stage = STAGES["example_runs"]
    sandbox(root, tmp_path, stage)
    assert "Made 0 runs" in python(tmp_path, *stage["cmd"].split()[1:])


@pytest.mark.slow
def test_the_article_is_the_same_until_a_result_changes(root, tmp_path, python):
    sandbox(root, tmp_path, STAGES["article"])

    def typeset():
        python(tmp_path, "article/build.py")
        return (tmp_path / "article/article.pdf").read_bytes()

    seen = [typeset()]
    assert seen[0] == (root / "article/article.pdf").read_bytes()
    for path, old, new in [
        ("figures/replication/numbers.json", r'"win": \d+', '"win": 1'),
        ("figures/table2.md", r"0\.5\d+", "0.1"),
        ("figures/replication/verdicts.csv", ",partly,", ",replicated,"),
        ("figures/replication/parts.csv", ",no,", ",yes,"),
        ("CITATION.cff", "\nversion:", "\ndoi: 10.0000/test\nversion:"),
        ("CITATION.cff", "\nversion:", "\nrepository-code: https://example.org/x\nversion:"),
        ("CITATION.cff", "name: The msdr developers", "{given-names: A, family-names: B}"),
    ]:
        (tmp_path / path).write_text(re.sub(old, new, (root / path).read_text("utf-8")), "utf-8")
        seen.append(typeset())
    assert len(set(seen)) == len(seen)


@pytest.mark.slow
@pytest.mark.parametrize("old, new", [("alpha: 0.05", "alpha: 0.01"), ("seeds: 15", "seeds: 14")])
def test_an_article_from_another_study_is_not_the_published_one(root, tmp_path, python, old, new):
    sandbox(root, tmp_path, STAGES["article"])
    params = tmp_path / "params.yaml"
    params.write_text(params.read_text("utf-8").replace(old, new), "utf-8")
    python(tmp_path, "article/build.py")
    pdf = (tmp_path / "article/article.pdf").read_bytes()
    assert b"Not the published article" in pdf and b"Only in Part" not in pdf
    assert b"Only in Part" in (root / "article/article.pdf").read_bytes()


def test_the_article_has_at_most_13_pages(root):
    pdf = (root / "article/article.pdf").read_bytes()
    assert 1 < len(re.findall(rb"/Type ?/Page\b", pdf)) <= 13


def test_every_notebook_is_a_stage_that_depends_on_both_packages(root):
    paths = [f"notebooks/{path.name}" for path in root.glob("notebooks/*.ipynb")]
    assert sorted(NOTEBOOKS.values()) == sorted(paths)
    assert all({"msdr", "msdr_study"} <= set(STAGES[name]["deps"]) for name in NOTEBOOKS)
