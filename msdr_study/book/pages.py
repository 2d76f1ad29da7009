"""Lay out the book's sources: copies of the project's pages, and those that only the book has."""

import json
import re
import shutil
from pathlib import Path
from typing import Any

import pandas as pd

from msdr_study.analysis.formats import as_text
from msdr_study.analysis.output import show
from msdr_study.book.finish import RUNS_PAGE
from msdr_study.paper import plots, published

_PAGES = [
    "*.md",
    "docs/*.md",
    "data/*.md",
    "notebooks/*.ipynb",
    "figures/README.md",
    "figures/table2-beside.md",
]
_LINKED_FILES = [
    "*.yaml",
    "*.cff",
    "LICENSE",
    "article/*.pdf",
    "benchmarks/*.csv",
    "data/results/*.csv",
    "extensions/*.py",
    "msdr_study/claims/registered.py",
    "figures/**/*.png",
    "figures/fig?.pdf",
    "figures/table[12]*.csv",
    "figures/table[12].tex",
]
_LINK_TO_A_SECTION = re.compile(r"(?P<file>\]\([^)#:\s]*)(?P<anchor>#[\w-]+)(?=\))")
_ROW_OF_PUBLIC_NAMES = re.compile(r"^\| `(?P<module>[\w.]+)` \| (?P<names>.*) \|$", re.MULTILINE)


def lay_out(root: Path, source: Path) -> None:
    """Put into `source` every page of the project at `root`, and every file that one links to."""
    for pattern in [*_PAGES, *_LINKED_FILES]:
        for path in root.glob(pattern):
            _copy(path, source / path.relative_to(root))

    beside = source / "figures/table2-beside.md"
    title = "# The paper's Table 2 beside ours"
    beside.write_text(f"{title}\n\n{beside.read_text('utf-8')}", "utf-8")
    article = "# The article\n\n[Read it as a PDF](article/article.pdf)."
    (source / "article.md").write_text(article, "utf-8")
    (source / "docs/reference.rst").write_text(_reference(root / "docs/public.md"), "utf-8")
    _draw_the_runs(root, source)


def _copy(path: Path, copy: Path) -> None:
    """Copy a file. If it is a page, change what Sphinx would show otherwise than JupyterLab."""
    copy.parent.mkdir(parents=True, exist_ok=True)
    if path.suffix not in (".md", ".ipynb"):
        shutil.copyfile(path, copy)
        return
    text = _with_anchors_in_lower_case(path.read_text("utf-8"))
    if path.suffix == ".ipynb":
        notebook = json.loads(text)
        _number_the_title(notebook, number=path.stem.split("_")[0])
        _keep_descriptions_of_figures(notebook)
        text = json.dumps(notebook)
    copy.write_text(text, "utf-8")


def _with_anchors_in_lower_case(text: str) -> str:
    """Take the capitals out of links to sections. JupyterLab needs them, and Sphinx has none.

    >>> _with_anchors_in_lower_case("[Data](../data/README.md#The-store)")
    '[Data](../data/README.md#the-store)'
    """
    return _LINK_TO_A_SECTION.sub(lambda link: link["file"] + link["anchor"].lower(), text)


def _number_the_title(notebook: dict[str, Any], number: str) -> None:
    """Begin the title with the number by which other pages name the notebook, such as 06a."""
    first_cell = notebook["cells"][0]
    text = "".join(first_cell["source"])
    if number[0].isdigit() and first_cell["cell_type"] == "markdown" and text.startswith("# "):
        first_cell["source"] = f"# {number}. {text.removeprefix('# ')}"


def _keep_descriptions_of_figures(notebook: dict[str, Any]) -> None:
    """Turn each figure into a Markdown image, since myst-nb drops the alt text of an output."""
    for cell in notebook["cells"]:
        for output in cell.get("outputs", []):
            description = output.get("metadata", {}).get("image/png", {}).get("alt")
            if description:
                address = f"data:image/png;base64,{output['data']['image/png']}"
                image = f"![{as_text(description)}]({address})"
                output["data"] = {"text/markdown": image.replace("\n", "")}


def _reference(public: Path) -> str:
    """Write the page on which autodoc shows the docstring of each name in docs/public.md."""
    parts = ["Reference\n=========\n"]
    for module, names in _ROW_OF_PUBLIC_NAMES.findall(public.read_text("utf-8")):
        parts.append(f"{module}\n{'-' * len(module)}\n\n.. automodule:: {module}\n")
        for name in re.findall(r"`(\w+)`", names):
            if name == "Study":  # half of its methods are its base class's
                parts.append(f".. autoclass:: {name}\n   :members:\n   :inherited-members:\n")
            elif name[0].isupper():
                parts.append(f".. autoclass:: {name}\n   :members:\n")
            else:
                parts.append(f".. autofunction:: {name}\n")
    return "\n".join(parts)


def _draw_the_runs(root: Path, source: Path) -> None:
    """Write a page with a section for each problem of Table 2, and a picture of its runs."""
    runs = pd.read_csv(root / "data/results/table2.csv")
    cells = published.agreement(runs, published.table2(root / "data/published"))
    parts = ["# The runs behind Table 2", "[One file](data/README.md) has all these runs."]
    for problem in cells["problem"].unique():
        picture = show(plots.runs_beside(runs[runs["problem"] == problem], cells))
        file = f"figures/runs-{problem}.png"
        (source / file).write_bytes(picture.png)
        parts.append(f"## {problem.upper()}")
        parts.append(f"![{picture.alt}]({file})")
    (source / f"{RUNS_PAGE}.md").write_text("\n\n".join(parts), "utf-8")
