"""Bind the notebooks, the manual and the docstrings into one site; or a study's own results."""

import json
import re
import shutil
import sys
import tempfile
from pathlib import Path

import pandas as pd
from sphinx.application import Sphinx
from sphinx.util.docutils import docutils_namespace

from msdr_study.analysis import views
from msdr_study.analysis.formats import Table, as_text
from msdr_study.analysis.output import save, show
from msdr_study.analysis.statistics import title
from msdr_study.book.extension import RUNS_PAGE
from msdr_study.engine.experiments import Experiments
from msdr_study.notebook.published_state import check_outputs
from msdr_study.report.results import section
from msdr_study.results import folders

_LINKED = [
    *("docs/*.md", "notebooks/*.ipynb", "extensions/*.py", "figures/**/*.png", "article/*.pdf"),
    *("figures/README.md", "figures/table2-beside.md"),
    *("article/*.md", "data/*.md", "data/results/*.csv", "benchmarks/*.csv"),
    *("*.yaml", "*.cff", "LICENSE"),
]
_MANUAL = "usage study extending claims choices released-code data performance package public"
_MORE = ("*.md", "data/*.md", "article/*.md", "figures/README.md")
_START = "00_start_here"  # its last section sorts the other notebooks into groups


def build(root: Path, folder: Path) -> Path:
    """The book of the project at `root`, from its saved notebooks. Gives its first page."""
    notebooks = {path.stem: path for path in sorted(root.glob("notebooks/*.ipynb"))}
    if not notebooks:
        raise ValueError("no notebooks here: go to the project's folder, or give --params")
    for path in notebooks.values():
        check_outputs(json.loads(path.read_bytes()), path)
    contents = _groups(notebooks)
    manual = [*_MANUAL.split(), *sorted(path.stem for path in root.glob("docs/*.md")), "reference"]
    contents["Manual"] = [f"docs/{name}" for name in dict.fromkeys(manual)]
    with tempfile.TemporaryDirectory() as name:
        source = Path(name)
        for path in (path for pattern in _LINKED for path in root.glob(pattern)):
            _copy(path, source / path.relative_to(root))
        (source / "docs/reference.rst").write_text(_reference(root / "docs/public.md"))
        _write_runs_page(root, source)
        more = (path.relative_to(source) for pattern in _MORE for path in source.glob(pattern))
        contents["More"] = [path.with_suffix("").as_posix() for path in more]
        index = [(root / "README.md").read_text("utf-8")]
        for caption, pages in contents.items():
            index.append(
                "\n".join(["```{toctree}", ":hidden:", f":caption: {caption}", *pages, "```"])
            )
        return _render(source, index, folder, "book", root / "params.yaml")


def _copy(path: Path, copy: Path) -> None:
    """A notebook's figures keep their descriptions, and a table on its own gets a title."""
    copy.parent.mkdir(parents=True, exist_ok=True)
    if path.suffix == ".ipynb":
        notebook = json.loads(path.read_bytes())
        for cell in notebook["cells"]:
            for output in cell.get("outputs", []):
                if alt := output.get("metadata", {}).get("image/png", {}).get("alt"):
                    cell["metadata"]["mystnb"] = {"image": {"alt": alt}}
        copy.write_text(json.dumps(notebook))
    elif path.name == "table2-beside.md":
        heading = "---\norphan: true\n---\n# The published means beside ours\n\n"
        copy.write_text(heading + path.read_text("utf-8"), "utf-8")
    else:
        shutil.copyfile(path, copy)


def _markdown(path: Path) -> str:
    cells = json.loads(path.read_bytes())["cells"]
    return "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "markdown")


def _groups(notebooks: dict[str, Path]) -> dict[str, list[str]]:
    """The notebooks' lines in the contents, each with the number by which others name it."""
    guide = _markdown(notebooks[_START]) if _START in notebooks else ""
    _, *parts = re.split(r"^### (.*)", guide, flags=re.MULTILINE)
    names = {"Start": [_START]}
    for caption, text in zip(parts[::2], parts[1::2], strict=True):
        names[caption] = re.findall(r"^\| \[\w+\]\((\w+)\.ipynb\)", text, re.MULTILINE)
    names["Other notebooks"] = sorted(set(notebooks).difference(*names.values()))

    def entry(name: str) -> str:
        heading = "".join(re.findall(r"^# (.*)", _markdown(notebooks[name]), re.MULTILINE)[:1])
        return f"{name.split('_')[0]} {heading} <notebooks/{name}>".replace("\\", "")

    return {group: [entry(n) for n in own if n in notebooks] for group, own in names.items() if own}


def _reference(public: Path) -> str:
    """The docstrings of the public names."""
    parts = ["Reference\n=========\n"]
    for module, names in re.findall(r"^\| `([\w.]+)` \| (.*) \|$", public.read_text("utf-8"), re.M):
        members = ", ".join(re.findall(r"`(\w+)`", names))
        parts.append(f"{module}\n{'-' * len(module)}\n\n.. automodule:: {module}")
        parts.append(f"   :members: {members}\n   :inherited-members: tuple\n")
    return "\n".join(parts)


def _render(source: Path, index: list[str], folder: Path, purpose: str, params: Path) -> Path:
    """Build the pages in `source`, with these paragraphs as the first. Gives that page.

    If the folder holds another site, this one goes beside it, under its params file's name.
    """
    owner = folders.Owner(params)
    try:
        folders.claim(folder, purpose, owner, "report")
    except ValueError:
        name = "book" if purpose == "book" else params.stem
        folder = folders.claim(folder.with_name(f"{folder.name}-{name}"), purpose, owner, "report")
    (source / "index.md").write_text("\n\n".join(index), encoding="utf-8")
    with tempfile.TemporaryDirectory() as work, docutils_namespace():
        site, trees = Path(work, "site"), Path(work, "trees")  # myst-nb writes beside the site
        Sphinx(
            source, Path(__file__).parent, site, trees, "html", status=None, warning=sys.stderr
        ).build()
        shutil.copytree(site, folder, dirs_exist_ok=True)
    return folder / "index.html"


def _write_runs_page(root: Path, source: Path) -> None:
    """A picture of each problem's runs, from the tidy results."""
    paths = root / "data/results/table2.csv", root / "data/published/table2.csv"
    if not all(path.exists() for path in paths):
        return
    runs, published = map(pd.read_csv, paths)
    parts = [
        "# The runs behind Table 2",
        "Each point is one of our runs, and each black mark the published mean, with one published "
        "standard deviation to either side. [Table 2](notebooks/05_compare_rivals.ipynb#table-2) "
        "has our means, and [one file](data/README.md) has these runs.",
    ]
    for problem, own in runs.groupby("problem", sort=False):
        picture = show(views.beside_published(own, published[published["problem"] == problem]))
        (source / f"figures/runs-{problem}.png").write_bytes(picture.png)
        parts += [f"## {title(problem)}", f"![{as_text(picture.alt)}](figures/runs-{problem}.png)"]
    (source / f"{RUNS_PAGE}.md").write_text("\n\n".join(parts), encoding="utf-8")


def page(study: Experiments, folder: Path) -> Path:
    """One page with the tables and figures of each experiment that compares algorithms."""
    parts = ["# Results"]
    with tempfile.TemporaryDirectory() as name:
        source = Path(name)
        for place, experiment in enumerate(study.params["experiments"]):
            parts.append(f"## {as_text(experiment)}")
            keys = pd.DataFrame([batch.first.key for batch in study.plan([experiment]).batches])
            budgets = keys.groupby(["problem", "n_obj"])["n_gen"].nunique().max()
            if keys["algorithm"].nunique() < 2 or budgets > 1:
                parts.append("Left out: it has only one algorithm, or several budgets.")
                continue
            for stem, item in section(study, experiment):
                shown = save(item, source / "items" / f"{place}-{stem}")
                if isinstance(shown, Table):
                    parts.append(shown.markdown())
                else:
                    parts.append(f"![{as_text(shown.alt)}](items/{place}-{stem}.png)")
        return _render(source, parts, folder, "page of results", study.protocol.path)
