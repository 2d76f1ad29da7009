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

from msdr_study import files
from msdr_study.analysis.formats import Table, as_text
from msdr_study.analysis.output import save, show
from msdr_study.paper import plots, published
from msdr_study.report.results import section
from msdr_study.study import Study

_LINKED = "*.md *.yaml *.cff LICENSE docs/*.md notebooks/*.ipynb extensions/*.py figures/**/*.png"
_LINKED += " figures/README.md figures/table2-beside.md figures/fig?.pdf figures/table[12]*.csv"
_LINKED += " figures/table[12].tex article/*.pdf data/*.md data/results/*.csv benchmarks/*.csv"
_MANUAL = "usage study extending claims choices released-code data performance package public"
_RESULTS = [
    "The paper's figures and tables <figures/README>",
    "Its Table 2 beside ours <figures/table2-beside>",
    "The runs behind Table 2 <table2-runs>",
    "The article <article>",
]
_PAGES = {  # those that only the book has
    "article.md": "# The article\n\n[Read it as a PDF](article/article.pdf).",
    "table2-runs.md": "# The runs behind Table 2\n\n[One file](data/README.md) has all these runs.",
}


def build(root: Path, folder: Path) -> Path:
    """The book of the project at `root`, from its saved notebooks. Gives its first page."""
    notebooks = sorted(root.glob("notebooks/*.ipynb"))
    if not notebooks:
        raise ValueError("no notebooks here: go to the project's folder, or give --params")
    contents = {"Results": _RESULTS, "Notebooks": [f"notebooks/{one.stem}" for one in notebooks]}
    contents["Manual"] = [f"docs/{name}" for name in [*_MANUAL.split(), "reference"]]
    contents["Manual"] += ["data/README", "CHANGELOG"]
    with tempfile.TemporaryDirectory() as name:
        source = Path(name)
        for path in {path for pattern in _LINKED.split() for path in root.glob(pattern)}:
            _copy(path, source / path.relative_to(root))
        for name, text in _PAGES.items():
            (source / name).write_text(text, "utf-8")
        (source / "docs/reference.rst").write_text(_reference(root / "docs/public.md"))
        _draw_the_runs(root, source)
        index = [(source / "README.md").read_text("utf-8")]
        (source / "README.md").unlink()
        for caption, pages in contents.items():
            lines = ["```{toctree}", ":hidden:", f":caption: {caption}", *pages, "```"]
            index.append("\n".join(lines))
        return _render(source, index, folder, "book", root / "params.yaml")


def _copy(path: Path, copy: Path) -> None:
    """A link to a notebook's section loses the capitals that JupyterLab needs, a notebook's figures
    keep their descriptions, and a table on its own gets a title."""
    copy.parent.mkdir(parents=True, exist_ok=True)
    if path.suffix not in (".md", ".ipynb"):
        shutil.copyfile(path, copy)
        return
    text = re.sub(r"#[\w-]+\)", lambda anchor: anchor[0].lower(), path.read_text("utf-8"))
    if path.suffix == ".ipynb":
        notebook = json.loads(text)
        for cell in notebook["cells"]:
            for output in cell.get("outputs", []):
                if alt := output.get("metadata", {}).get("image/png", {}).get("alt"):
                    address = f"data:image/png;base64,{output['data']['image/png']}"
                    image = f"![{as_text(alt)}]({address})"
                    output["data"] = {"text/markdown": image.replace("\n", "")}
        text = json.dumps(notebook)
    elif path.name == "table2-beside.md":
        text = f"# The paper's Table 2 beside ours\n\n{text}"
    copy.write_text(text, "utf-8")


def _reference(public: Path) -> str:
    """The docstrings of the public names."""
    parts = ["Reference\n=========\n"]
    for module, names in re.findall(r"^\| `([\w.]+)` \| (.*) \|$", public.read_text("utf-8"), re.M):
        parts.append(f"{module}\n{'-' * len(module)}\n\n.. automodule:: {module}\n")
        for name in re.findall(r"`(\w+)`", names):
            kind = f"class:: {name}\n   :members:" if name[0].isupper() else f"function:: {name}"
            parts.append(f".. auto{kind}\n")
    return "\n".join(parts)


def _render(source: Path, index: list[str], folder: Path, purpose: str, params: Path) -> Path:
    """Build the pages in `source`, with these paragraphs as the first. Gives that page.

    If the folder holds another site, this one goes beside it, under its params file's name.
    """
    owner = files.Owner(params)
    try:
        files.claim(folder, purpose, owner, "report")
    except ValueError:
        name = "book" if purpose == "book" else params.stem
        folder = files.claim(folder.with_name(f"{folder.name}-{name}"), purpose, owner, "report")
    (source / "index.md").write_text("\n\n".join(index), encoding="utf-8")
    with tempfile.TemporaryDirectory() as work, docutils_namespace():
        site, trees = Path(work, "site"), Path(work, "trees")  # myst-nb writes beside the site
        settings = Path(__file__).parent
        Sphinx(source, settings, site, trees, "html", status=None, warning=sys.stderr).build()
        shutil.copytree(site, folder, dirs_exist_ok=True)
    return folder / "index.html"


def _draw_the_runs(root: Path, source: Path) -> None:
    """A section for each problem of the paper, with a picture of its runs."""
    runs = pd.read_csv(root / "data/results/table2.csv")
    cells = published.agreement(runs, published.table2(root / "data/published"))
    with (source / "table2-runs.md").open("a", encoding="utf-8") as page:
        for problem in cells["problem"].unique():
            picture = show(plots.runs_beside(runs[runs["problem"] == problem], cells))
            (source / f"figures/runs-{problem}.png").write_bytes(picture.png)
            page.write(f"\n\n## {problem.upper()}\n\n![{picture.alt}](figures/runs-{problem}.png)")


def page(study: Study, folder: Path) -> Path:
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
