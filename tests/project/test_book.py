"""The book is whole, and needs nothing outside its folder."""

from urllib.parse import unquote, urlsplit

import pytest
from bs4 import BeautifulSoup

import msdr

pytestmark = pytest.mark.slow


def pages_of(folder):
    """The pages, once every link and every file that they load has been found in the folder."""
    pages = {
        path: BeautifulSoup(path.read_bytes(), "html.parser") for path in folder.rglob("*.html")
    }
    ids = {path: {tag["id"] for tag in page.select("[id]")} for path, page in pages.items()}
    for path, page in pages.items():
        for tag in page.select("[href], [src]"):
            url = urlsplit(tag.get("href") or tag.get("src") or "")
            if url.scheme or url.netloc:
                assert tag.name == "a" or url.scheme == "data", path.name
                continue
            target = (path.parent / unquote(url.path)).resolve() if url.path else path
            assert target.is_file() and target.is_relative_to(folder), (path.name, tag)
            assert not url.fragment or unquote(url.fragment) in ids[target], (path.name, tag)
    return pages


def test_the_book_has_every_figure_and_no_broken_link(copy, python):
    assert python(copy, "-m", "msdr_study", "report") == "Open report/index.html\n"  # no warning
    book = (copy / "report").resolve()
    pages = pages_of(book)
    for path in copy.glob("notebooks/*.ipynb"):
        images = pages[book / f"notebooks/{path.stem}.html"].select(".cell_output img")
        title = pages[book / f"notebooks/{path.stem}.html"].select_one("article h1").text
        assert title.startswith(path.stem.split("_")[0] + ". ")
        assert len(images) == path.read_text("utf-8").count('"image/png": "')
    assert msdr.__version__ in pages[book / "index.html"].title.text
    assert pages[book / "index.html"].select('a[href$="article.pdf"]')
    assert pages[book / "notebooks/00a_method.html"].select("details")
    assert pages[book / "notebooks/00a_method.html"].select("math mfrac")
    reference = pages[book / "docs/reference.html"]
    assert all(reference.find(id=f"msdr.{n}") for n in msdr.__all__ if n != "operators")
    assert reference.find(id="msdr_study.Study.compute") and reference.find(
        id="msdr_study.Study.draw"
    )
    figures = [
        image for page in pages.values() for image in page.select("article img:not(.toggler)")
    ]
    assert all(len(image["alt"].split()) > 5 for image in figures)
    for name in ("figures/README", "notebooks/02_csdr_fronts"):
        texts = [image["alt"] for image in pages[book / f"{name}.html"].select("article img")]
        assert len(set(texts)) == len(texts) > 1
    groups = [one.text for one in pages[book / "index.html"].select(".sidebar-tree .caption-text")]
    assert groups == ["Results", "Notebooks", "Manual"]
    assert pages[book / "notebooks/06_replication.html"].select("#table-2-side-by-side .instances")
    for name in ("notebooks/05_compare_rivals", "figures/README", "figures/table2-beside"):
        assert len(pages[book / f"{name}.html"].select('td a[href*="table2-runs.html#"]')) == 80
        assert "opens a picture of its runs" in pages[book / f"{name}.html"].text
    assert len(pages[book / "table2-runs.html"].select("article img")) == 16
    front = {link["href"] for link in pages[book / "index.html"].select("article a")}
    assert {"figures/table2-beside.html", "figures/README.html", "data/README.html"} <= front
    assert "notebooks/06_replication.html#the-verdicts" in front
    assert "sort_by_msdr" in (book / "searchindex.js").read_text("utf-8")


def test_a_study_of_ones_own_gets_one_page(small, tmp_path, python):
    small(("label: NSGA-II}", "label: '<b>x</b> $5 _a_ $6'}"), ("[dtlz2, wfg4]", "dtlz2"))
    python(tmp_path, "-m", "msdr_study", "run", "--workers", "1")
    python(tmp_path, "-m", "msdr_study", "report", "--params", "params.yaml")
    page = pages_of((tmp_path / "report").resolve())[(tmp_path / "report/index.html").resolve()]
    assert len(page.select("article table")) == 4 and len(page.select("article img")) == 5
    assert "<b>x</b> $5 _a_ $6" in page.select_one("article table").text
    (tmp_path / "other.yaml").write_text((tmp_path / "params.yaml").read_text())
    said = python(tmp_path, "-m", "msdr_study", "report", "--params", "other.yaml")
    assert "Open report-other" in said
