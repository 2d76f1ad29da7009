"""Each stage gives its committed outputs from its declared inputs, and from nothing else."""

import json
import re
import shutil
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml

from msdr_study import Study
from msdr_study.running.jobs import arithmetic
from msdr_study.report.tidy import index
from msdr_study.study import Study

STAGES = yaml.safe_load((Path(__file__).parents[2] / "dvc.yaml").read_bytes())["stages"]
NOTEBOOKS = {name: s["cmd"].split()[-1] for name, s in STAGES.items() if ".ipynb" in s["cmd"]}
LIVE = ("start_here", "method", "own_problem", "own_algorithm")  # these make runs of their own
GUARD = """
import gc, sys
gc.set_threshold(100_000)  # these two only save time, as in the pipeline's kernel
sys.modules["rfc3987_syntax"] = None
class Guard:
    def find_spec(self, name, *_, declared={}):
        path = name.replace(".", "/")
        own = path + ".py", path + "/__init__.py"
        if name.split(".")[0] in ("msdr", "msdr_study") and not any(
            file == dep or file.startswith(dep + "/") for file in own for dep in declared
        ):
            raise ImportError(name + " is not among the stage's deps")
sys.meta_path.insert(0, Guard())
"""


def outputs(stage):
    return [path for out in stage.get("outs", []) + stage.get("metrics", []) for path in out]


def files(folder, paths):
    found = (p for path in paths for p in [folder / path, *(folder / path).rglob("[!.]*")])
    return sorted({p.relative_to(folder).as_posix() for p in found if p.is_file()})


def sandbox(root, folder, stage):
    """Lay out the stage's declared inputs. Gives an environment that refuses undeclared code.

    A stage that depends on data/results has declared all that those follow: the params file and the
    extensions.
    """
    inputs = [dep for dep in stage["deps"] if not dep.startswith("msdr")]
    inputs += [path for path in outputs(stage) if path in ("data/runs", "data/example")]
    if {"data/results", "data/runs"} & set(inputs):
        inputs += ["extensions", "params.yaml"]
    for path in files(root, inputs):
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(root / path, folder / path)
    (folder / "guard").mkdir()
    (folder / "guard/sitecustomize.py").write_text(GUARD.format(stage["deps"]))
    return {"PYTHONPATH": str(folder / "guard")}


def in_git(path):
    """Whether git holds this output. It has the side tables as CSV only, and the example's figures
    as PNG."""
    main = re.fullmatch(
        r"figures/(README.md|table([12](-twocolumn)?\..*|1-means.md|2-beside.md))", path
    )
    return bool(main) or not re.search(r"\.md$|\.tex$|^figures/example/.*\.pdf$", path)


@pytest.mark.slow
@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_notebook_gives_its_committed_outputs_under_nbval(root, tmp_path, python, name):
    stage = STAGES[name]
    stored = pd.read_csv(root / "data/runs/nsga3.csv", dtype=str)["arithmetic"]
    strict = name not in LIVE or arithmetic(False) in set(stored)
    if not strict:
        warnings.warn(f"{name}: outputs not compared, as this maths library differs", stacklevel=1)
    options = ["--nbval" if strict else "--nbval-lax", "--nbval-current-env", NOTEBOOKS[name]]
    guard = sandbox(root, tmp_path, stage) | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    python(tmp_path, "-m", "pytest", "-q", "-p", "nbval.plugin", *options, **guard)
    written = files(tmp_path, ["figures", "data/results"])
    written = set(written) - set(files(root, stage["deps"]))
    declared = [p for p in files(root, outputs(stage)) if not p.startswith("data/runs")]
    assert sorted(filter(in_git, written)) == list(filter(in_git, declared))
    for version in ("1.1", "1.2"):  # what those releases wrote is still written
        then = (root / f"tests/released/{version}/outputs.txt").read_text().split()
        stems = tuple(re.sub(r"\.\w+$", "", path) + end for path in outputs(stage) for end in "./")
        own = {path for path in then if path.replace("-twocolumn", "").startswith(stems)}
        assert {path for path in own if "beyond/con." not in path} <= written
    for path in filter(in_git, written):
        new, old = tmp_path / path, root / path
        if new.suffix in (".md", ".tex"):
            assert new.read_bytes() == old.read_bytes(), path
        elif new.suffix == ".csv":
            pd.testing.assert_frame_equal(pd.read_csv(new), pd.read_csv(old))
        elif new.suffix == ".json":
            tables = (pd.json_normalize(json.loads(p.read_bytes())) for p in (new, old))
            pd.testing.assert_frame_equal(*tables)


@pytest.mark.slow
def test_the_example_needs_no_run(root, tmp_path, python):
    stage = STAGES["example_runs"]
    guard = sandbox(root, tmp_path, stage)
    shutil.copy(root / "example.yaml", tmp_path)
    assert "Made 0 runs" in python(tmp_path, *stage["cmd"].split()[1:], **guard)
    refusal = python(tmp_path, "-c", "import msdr_study.paper", fails=True, **guard)
    assert "msdr_study.paper is not among" in refusal


@pytest.mark.slow
def test_the_article_is_the_same_until_a_result_changes(root, tmp_path, python):
    guard = sandbox(root, tmp_path, STAGES["article"])

    def typeset():
        python(tmp_path, "article/build.py", **guard)
        return (tmp_path / "article/article.pdf").read_bytes()

    seen = [typeset()]
    assert seen[0] == (root / "article/article.pdf").read_bytes()
    for path, old, new in [
        ("figures/metrics.json", r'"win": \d+', '"win": 1'),
        ("figures/table2.csv", r",0\.5\d+", ",0.1"),
        ("figures/replication/summary.csv", "partly", "replicated"),
        ("CITATION.cff", "\nversion:", "\ndoi: 10.0000/test\nversion:"),
        ("CITATION.cff", "\nversion:", "\nrepository-code: https://example.org/x\nversion:"),
        ("CITATION.cff", "name: The msdr developers", "{given-names: A, family-names: B}"),
    ]:
        (tmp_path / path).write_text(re.sub(old, new, (root / path).read_text("utf-8")), "utf-8")
        seen.append(typeset())
    assert len(set(seen)) == len(seen)


@pytest.mark.slow
@pytest.mark.parametrize("old", ['"statistics.alpha": "', '"runs": "'])
def test_an_article_from_another_study_is_not_the_published_one(root, tmp_path, python, old):
    sandbox(root, tmp_path, STAGES["article"])
    summary = tmp_path / "data/results/study.json"
    summary.write_text(summary.read_text("utf-8").replace(old, old + "0"), "utf-8")
    python(tmp_path, "article/build.py")
    pdf = (tmp_path / "article/article.pdf").read_bytes()
    assert b"Not the published article" in pdf and b"[Re] A Mating" not in pdf
    assert b"[Re] A Mating" in (root / "article/article.pdf").read_bytes()


@pytest.mark.slow
def test_the_results_alone_give_what_the_engine_gives(root):
    light, study = Results.if_current(root / "params.yaml"), Study(root / "params.yaml")
    assert (light.labels, light.rules, light.unlike_published()) == (study.labels, study.rules, [])
    for names in (["table2", "released"], ["budget-scan"], ["engineering"], ["ablate-mating"], []):
        pd.testing.assert_frame_equal(light.runs(*names), study.runs(*names))
    for name, kind in [("fronts", "population"), ("engineering", "history")]:
        ours, theirs = light.arrays(name, kind), study.arrays(name, kind)
        assert list(ours) == list(theirs)
        assert all(np.array_equal(ours[key], theirs[key], equal_nan=True) for key in ours)
    assert np.array_equal(
        light.extent("wfg4", 8, "k-in-csdr"), study.extent("wfg4", 8, "k-in-csdr")
    )


def test_results_are_current_until_a_setting_or_an_extensions_code_changes(mine, here):
    code = "def run(p, n, g, seed):\n    return p.evaluate(np.random.default_rng(seed).random(11))"
    with_results = ("store: runs", "store: runs\nresults: results")
    (study := Study(mine(code, with_results))).compute()
    study.write_results()
    assert Results.if_current(
        mine(code + "  # a comment", with_results, ("n_gen: 4", "n_gen: 4 #"))
    )
    light = Results.if_current(mine(code, with_results), "table2")
    first = light.runs()
    first.loc[:, "hv"] = -1  # a notebook's change to its table reaches no later one
    assert light.runs().equals(study.runs())
    assert not Results.if_current(mine(code, with_results), "table1")
    assert not Results.if_current(mine(code + " + 0", with_results))
    assert not Results.if_current(mine(code, with_results, ("0.05", "0.01")))


def index_of(params):
    study = Study(params)
    return index(study, study.plan())


@pytest.mark.parametrize(
    "old, new",
    [
        ("n_gen: 4", "n_gen: 5"),
        ("2: 12", "2: 14"),
        ("1000", "2000"),
        ("wfg4: {}", "wfg4: {n_var: 20}"),
        ("label: NSGA-II}", "label: Other}"),
        ("label: Mine", "label: Mine, option: 1"),
        ("[mine, nsga2]", "[nsga2, mine]"),
        ("seeds: 2", "seeds: 3"),
        ("seeds: 2", "seeds: 2, first_seed: 7"),
        ("pass", "return"),
    ],
)
def test_the_index_follows_all_that_the_later_stages_leave_to_it(mine, old, new):
    code, both = "def run(*sizes, option=0): pass", ("[dtlz2]", "[dtlz2, wfg4]")
    before = index_of(mine(code, both))
    commented = mine(code, both, ("n_gen: 4", "n_gen: 4  # a comment"), new_file="")
    assert index_of(commented).equals(before)
    edits = [] if old in code else [(old, new)]
    assert not index_of(mine(code.replace(old, new), both, *edits)).equals(before)


def stale_after(edited):
    return {
        name
        for name, stage in STAGES.items()
        if any(Path(edited).is_relative_to(dep) for dep in stage["deps"])
    }


def test_every_notebook_is_a_stage_and_an_edit_reaches_only_the_stages_that_use_it(root):
    assert sorted(NOTEBOOKS.values()) == sorted(
        f"notebooks/{path.name}" for path in root.glob("notebooks/*.ipynb")
    )
    assert not stale_after("msdr_study/book/site.py")
    assert stale_after("msdr_study/engine/making.py") == {
        "runs", "example_runs", "from_nothing", "method", "own_problem", "own_algorithm",
    }  # fmt: skip
