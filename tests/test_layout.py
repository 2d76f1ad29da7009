"""The packages keep the shape that docs/package.md describes."""

import ast
import importlib
import re
import subprocess
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path

import nbformat
import pytest

import msdr
import msdr_study
from msdr.algorithms import ALGORITHMS

ROOT = Path(msdr.__file__).parents[1]
LAYERS = [  # a module imports from its own layer and those after it
    "msdr_study.__main__", "msdr_study.book msdr_study.pipeline", "msdr_study.claims",
    "msdr_study.notebook msdr_study.paper", "msdr_study.study", "msdr_study.report",
    "msdr_study.analysis", "msdr_study.reader", "msdr_study.store", "msdr_study.settings",
    "msdr_study.running", "msdr_study.user_code", "msdr_study.code_hashes",
    "msdr_study.keys msdr_study.files msdr_study.labels", "msdr.pymoo msdr._compat",
    "msdr.optimize", "msdr.result msdr.indicators", "msdr.plot", "msdr.algorithms", "msdr.run",
    "msdr.problems", "msdr.operators", "msdr.reading msdr.checks", "msdr._kernels",
]  # fmt: skip
DEPTH = {name: depth for depth, layer in enumerate(LAYERS) for name in layer.split()}


@cache
def graph_of(root):
    """What each module imports from the two packages, if only for its types."""
    paths = [path for package in ("msdr", "msdr_study") for path in root.glob(f"{package}/**/*.py")]
    names = [".".join(path.relative_to(root).with_suffix("").parts) for path in paths]
    graph = {name.removesuffix(".__init__"): set() for name in names}
    for imported, path in zip(graph.values(), paths, strict=True):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                imported |= {alias.name for alias in node.names} & set(graph)
            elif isinstance(node, ast.ImportFrom):
                assert not node.level
                for name in (f"{node.module}.{alias.name}" for alias in node.names):
                    imported |= {name if name in graph else node.module} & set(graph)
    return graph


def test_imports_run_one_way():
    graph = graph_of(ROOT)
    TopologicalSorter(graph).prepare()
    for name, imported in graph.items():
        for other in imported - {"msdr", "msdr_study"} if "." in name else []:
            own, theirs = (".".join(module.split(".")[:2]) for module in (name, other))
            assert own == theirs or DEPTH[theirs] >= DEPTH[own], (name, other)


def names_used(code):
    """The (module, name) pairs of the two packages that some code imports or looks up."""
    nodes, modules, used = list(ast.walk(ast.parse(code))), {"msdr": "msdr"}, set()
    for node in nodes:
        if isinstance(node, ast.ImportFrom) and node.module.startswith("msdr"):
            for alias in node.names:
                try:
                    importlib.import_module(f"{node.module}.{alias.name}")
                    modules[alias.asname or alias.name] = f"{node.module}.{alias.name}"
                except ImportError:
                    used.add((node.module, alias.name))
    for node in nodes:
        if isinstance(node, ast.Attribute) and getattr(node.value, "id", None) in modules:
            used.add((modules[node.value.id], node.attr))
    return used


def test_extensions_and_a_users_notebooks_use_only_the_public_names(root):
    rows = re.findall(
        r"^\| `(.*?)` \| (.*) \|$", (root / "docs/public.md").read_text("utf-8"), re.M
    )
    public = {(module, name) for module, names in rows for name in re.findall(r"\w+", names)}
    assert all(hasattr(importlib.import_module(module), name) for module, name in public)
    for module in (msdr, msdr.operators, msdr_study):
        assert {(module.__name__, name) for name in module.__all__} - public <= {
            ("msdr", "operators")
        }
    programs = {path: path.read_text("utf-8") for path in root.glob("extensions/*.py")}
    for path in root.glob("notebooks/*_own_*.ipynb"):
        cells = nbformat.read(path, 4).cells
        programs[path] = "\n".join(cell.source for cell in cells if cell.cell_type == "code")
        assert "globals()" not in programs[path] and programs[path].count("\nstudy = ") <= 1, path
    used = {path.name: names_used(code) for path, code in programs.items()}
    assert ("msdr_study.analysis.tables", "means") in used["09_own_problem.ipynb"]
    assert {name: own - public for name, own in used.items() if own - public} == {}


def test_no_algorithm_takes_a_part_from_a_rival():
    for name, imported in graph_of(ROOT).items():
        if name.startswith("msdr.algorithms."):
            others = {n.split(".")[2] for n in imported if n.startswith("msdr.algorithms.")}
            assert others - {"base"} == ({"nsga3_star"} if name.endswith("released") else set())


@pytest.mark.parametrize("name", ALGORITHMS)
def test_mating_needs_no_step_before_it(name):
    run, algorithm = msdr.Run(msdr.get_problem("dtlz2"), 21, 5, 1), msdr.get_algorithm(name)
    run.population = run.evaluate(run.rng.random((21, 12)))
    algorithm.start(run)
    assert len(algorithm.mate(run.population.F, run)) == 21


@pytest.fixture(scope="module")
def tracked(root):
    if not (root / ".git").exists():
        pytest.skip("a source archive does not say which files are tracked")
    return subprocess.check_output(["git", "ls-files", "-z"], cwd=root, text=True).split("\0")[:-1]


def test_windows_and_macos_can_hold_every_path(tracked):
    reserved = re.compile(r'(?i)^(con|prn|aux|nul|com\d|lpt\d)(\.|$)|[<>:"|?*\\]|[. ]$')
    assert reserved.search("con.csv") and not reserved.search("con-alone.csv")
    assert [path for path in tracked if any(map(reserved.search, path.split("/")))] == []
    assert len({path.casefold() for path in tracked}) == len(tracked)
    assert max(map(len, tracked)) < 120


def test_figures_opens_on_the_paper_and_stays_small(root, tracked):
    assert len([path for path in tracked if path.startswith("figures/")]) <= 115
    page = (root / "figures/README.md").read_text("utf-8")
    assert all(f"](fig{number}.png)" in page for number in range(1, 7))
    table1 = (root / "figures/table1.md").read_text("utf-8").split("\n\n")[1]
    assert table1 in page
    table2 = (root / "figures/table2.md").read_text("utf-8").split("\n\n")[1]
    assert table2 in page


@pytest.mark.parametrize("autocrlf", ["true", "input", "false"])
def test_a_clone_has_the_bytes_that_dvc_hashed(root, tmp_path, autocrlf):
    files = {"extensions/run.csv": b"0,1\r\n1,0\r\n", "params.yaml": b"a: 1\n"}
    files[".gitattributes"] = (root / ".gitattributes").read_bytes()
    for name, content in files.items():
        (tmp_path / "a" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "a" / name).write_bytes(content)
    git = ["git", "-c", f"core.autocrlf={autocrlf}", "-c", "user.name=a", "-c", "user.email=a@b"]
    for command in ("init -q", "add .", "commit -qm a", "clone -q . ../b"):
        subprocess.run([*git, *command.split()], cwd=tmp_path / "a", check=True)
    assert {name: (tmp_path / "b" / name).read_bytes() for name in files} == files
