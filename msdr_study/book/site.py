"""Build a web site with Sphinx: the book of the whole project, or one page of a study's results."""

import shutil
import sys
import tempfile
from pathlib import Path

import pandas as pd
from sphinx.application import Sphinx
from sphinx.util.docutils import docutils_namespace

from msdr_study import files
from msdr_study.analysis.formats import Table, as_text
from msdr_study.analysis.output import save
from msdr_study.book.finish import RUNS_PAGE
from msdr_study.book.pages import lay_out
from msdr_study.report.results import section
from msdr_study.study import Study

_RESULTS = [
    "The paper's figures and tables <figures/README>",
    "Its Table 2 beside ours <figures/table2-beside>",
    f"The runs behind Table 2 <{RUNS_PAGE}>",
    "The article <article>",
]
_FIRST_IN_THE_MANUAL = [  # in reading order; any other page of docs/ follows these
    "extending",
    "usage",
    "study",
    "claims",
    "registration",
    "choices",
    "released-code",
    "data",
    "performance",
    "package",
    "public",
]


def build(root: Path, folder: Path) -> Path:
    """Build the book of the project at `root` from its saved notebooks. Return its first page."""
    notebooks = sorted(root.glob("notebooks/*.ipynb"))
    if not notebooks:
        raise ValueError("no notebooks here: go to the project's folder, or give --params")
    with tempfile.TemporaryDirectory() as name:
        source = Path(name)
        lay_out(root, source)
        readme = source / "README.md"
        first_page = [
            readme.read_text("utf-8"),
            _contents("Results", _RESULTS),
            _contents("Notebooks", [f"notebooks/{path.stem}" for path in notebooks]),
            _contents("Manual", _manual(root)),
        ]
        readme.unlink()  # or the book would have it twice
        folder = _claim(folder, "book", root / "params.yaml", other_name="book")
        return _render(source, first_page, folder)


def page(study: Study, folder: Path) -> Path:
    """Build one page with the tables and figures of each experiment that compares algorithms."""
    paragraphs = ["# Results"]
    with tempfile.TemporaryDirectory() as name:
        source = Path(name)
        for place, experiment in enumerate(study.params["experiments"]):
            paragraphs.append(f"## {as_text(experiment)}")
            if not _compares_algorithms(study, experiment):
                paragraphs.append("Left out: it has only one algorithm, or several budgets.")
                continue
            for stem, item in section(study, experiment):
                file = f"items/{place}-{stem}"
                shown = save(item, source / file)
                if isinstance(shown, Table):
                    paragraphs.append(shown.markdown())
                else:
                    paragraphs.append(f"![{as_text(shown.alt)}]({file}.png)")
        params = study.protocol.path
        folder = _claim(folder, "page of results", params, other_name=params.stem)
        return _render(source, paragraphs, folder)


def _manual(root: Path) -> list[str]:
    """List the pages of the manual, in the order of the sidebar."""
    present = sorted(path.stem for path in root.glob("docs/*.md"))
    first = [name for name in _FIRST_IN_THE_MANUAL if name in present]
    others = [name for name in present if name not in first]
    docs = [f"docs/{name}" for name in [*first, *others, "reference"]]
    return [*docs, "data/README", "CHANGELOG"]


def _contents(caption: str, pages: list[str]) -> str:
    """Write the directive that lists these pages in the sidebar, under a caption."""
    return "\n".join(["```{toctree}", ":hidden:", f":caption: {caption}", *pages, "```"])


def _compares_algorithms(study: Study, experiment: str) -> bool:
    """Tell whether an experiment has several algorithms, and only one budget on each instance."""
    keys = pd.DataFrame([batch.first.key for batch in study.plan([experiment]).batches])
    budgets = keys.groupby(["problem", "n_obj"])["n_gen"].nunique()
    return bool(keys["algorithm"].nunique() > 1 and budgets.max() == 1)


def _claim(folder: Path, purpose: str, params: Path, other_name: str) -> Path:
    """Mark the folder as this site's. If it holds another site, take FOLDER-`other_name`."""
    owner = files.Owner(params)
    try:
        return files.claim(folder, purpose, owner, "report")
    except ValueError:
        beside = folder.with_name(f"{folder.name}-{other_name}")
        return files.claim(beside, purpose, owner, "report")


def _render(source: Path, first_page: list[str], folder: Path) -> Path:
    """Build the pages in `source`, after a first one of these paragraphs, and return that page."""
    (source / "index.md").write_text("\n\n".join(first_page), encoding="utf-8")
    with tempfile.TemporaryDirectory() as work, docutils_namespace():
        site = Path(work, "site")  # not `folder`, since myst-nb leaves files beside the site
        sphinx = Sphinx(
            srcdir=source,
            confdir=Path(__file__).parent,
            outdir=site,
            doctreedir=Path(work, "trees"),
            buildername="html",
            status=None,
            warning=sys.stderr,
        )
        sphinx.build()
        shutil.copytree(site, folder, dirs_exist_ok=True)
    return folder / "index.html"
