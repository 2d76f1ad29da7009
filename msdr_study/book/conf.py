"""Sphinx's settings for the book, and what it adds: equations, folded code and tables."""

import re
from pathlib import Path
from typing import Any

from docutils import nodes
from latex2mathml.converter import convert
from sphinx.application import Sphinx

import msdr

project, release = "msdr", msdr.__version__
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
exclude_patterns = ["items"]
nb_execution_mode, nb_render_markdown_format = "off", "myst"
myst_enable_extensions, myst_heading_anchors = ["dollarmath"], 3
smartquotes, default_role = False, "code"
autodoc_member_order, autodoc_typehints, autodoc_inherit_docstrings = "bysource", "none", False
napoleon_use_ivar = True

html_title, html_theme, html_math_renderer = f"msdr {release}", "furo", "mathml"
html_static_path, html_css_files = ["static"], ["book.css"]
html_search_scorer = str(Path(__file__).with_name("scorer.js"))
html_copy_source = html_show_copyright = False
html_show_search_summary = False  # that needs a server

_BAR = re.compile(r"<mover>(<mi>[^<]*</mi>)<mo[^>]*>&#x000AF;</mo></mover>")  # most fonts lose it
_NUMBER = re.compile(r"((?<!\S)[(+−]*\d\S*)")


def setup(app: Sphinx) -> None:
    """For Sphinx."""
    app.add_html_math_renderer("mathml", (_write_math, None), (_write_math, None))
    app.connect("doctree-read", _fold_code)
    app.connect("doctree-resolved", _finish_tables)


def _write_math(writer: Any, node: Any) -> None:
    """Equations become MathML, which browsers draw themselves."""
    block = isinstance(node, nodes.math_block)
    drawn = convert(node.astext(), display="block" if block else "inline")
    drawn = _BAR.sub(r'<mrow style="border-top: 1px solid; padding-top: 1px">\1</mrow>', drawn)
    writer.body.append(f'<div class="math">{drawn}</div>' if block else drawn)
    raise nodes.SkipNode


def _fold_code(app: Sphinx, tree: Any) -> None:
    for cell in tree.findall(nodes.container):
        if cell.get("nb_element") == "cell_code" and not cell.get("hide_mode"):
            opening = '<details class="code" open><summary>code</summary>'
            cell.insert(0, nodes.raw("", opening, format="html"))
            cell.insert(2, nodes.raw("", "</details>", format="html"))


def _finish_tables(app: Sphinx, tree: Any, page: str) -> None:
    """Keep each number on one line, and link Table 2's problems to their runs."""
    for table in tree.findall(nodes.table):
        header, *rows = table.findall(nodes.row)
        heads = [entry.astext() for entry in header]
        if "holds" in heads:
            table["classes"].append("claims")
        if heads[:2] == ["", "M"]:
            table["classes"].append("instances")
            for entry in (row[0] for row in rows if "table2-runs" in app.env.found_docs):
                if re.fullmatch(r"DTLZ\d|WFG\d", name := entry.astext()) and "MOEA/D" in heads:
                    address = f"{app.builder.get_relative_uri(page, 'table2-runs')}#{name.lower()}"
                    entry[0][:] = [nodes.reference("", name, refuri=address, internal=True)]
        for text in list(table.findall(nodes.Text)):
            parts = _NUMBER.split(text.astext())
            if len(parts) > 1 and not isinstance(text.parent, nodes.literal | nodes.math):
                pieces: list[Any] = [nodes.Text(part) for part in parts]
                pieces[1::2] = [nodes.inline("", part, classes=["number"]) for part in parts[1::2]]
                text.parent.replace(text, pieces)
