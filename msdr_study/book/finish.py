"""The Sphinx extension that finishes the book's pages: their equations, code and tables."""

import re
from typing import Any

from docutils import nodes
from latex2mathml.converter import convert
from sphinx.application import Sphinx

RUNS_PAGE = "table2-runs"  # it has a picture of the runs on each problem of Table 2

# Most fonts lose the bar over a letter, so a border is drawn in its place.
_BARRED_LETTER = re.compile(r"<mover>(<mi>[^<]*</mi>)<mo[^>]*>&#x000AF;</mo></mover>")
_BORDERED_LETTER = r'<mrow style="border-top: 1px solid; padding-top: 1px">\1</mrow>'
_NUMBER = re.compile(r"((?<!\S)[(+−]*\d\S*)")  # a word that starts as a number does, like (4.6e-4)
_PROBLEM_OF_THE_PAPER = re.compile(r"DTLZ\d|WFG\d")


def setup(app: Sphinx) -> None:
    """Tell Sphinx when to call the functions of this module."""
    app.add_html_math_renderer("mathml", (_write_math, None), (_write_math, None))
    app.connect("doctree-read", _fold_code)
    app.connect("doctree-resolved", _finish_tables)


def _write_math(writer: Any, node: Any) -> None:
    """Write an equation as MathML, which browsers draw without a script."""
    is_block = isinstance(node, nodes.math_block)
    mathml = convert(node.astext(), display="block" if is_block else "inline")
    mathml = _BARRED_LETTER.sub(_BORDERED_LETTER, mathml)
    writer.body.append(f'<div class="math">{mathml}</div>' if is_block else mathml)
    raise nodes.SkipNode


def _fold_code(app: Sphinx, tree: Any) -> None:
    """Let the reader fold away the code of any cell that is not folded already."""
    for cell in tree.findall(nodes.container):
        if cell.get("nb_element") == "cell_code" and not cell.get("hide_mode"):
            opening = '<details class="code" open><summary>code</summary>'
            cell.insert(0, nodes.raw("", opening, format="html"))
            cell.insert(2, nodes.raw("", "</details>", format="html"))  # between code and output


def _finish_tables(app: Sphinx, tree: Any, page: str) -> None:
    """Give each table the class that book.css has for its kind, which its column heads tell."""
    for table in list(tree.findall(nodes.table)):
        header, *rows = table.findall(nodes.row)
        heads = [entry.astext() for entry in header]
        if "the paper says" in heads:
            table["classes"].append("claims")
        if heads[:2] == ["", "M"]:
            table["classes"].append("instances")
            is_table_2 = "MOEA/D" in heads
            if is_table_2 and RUNS_PAGE in app.env.found_docs:
                _link_to_the_runs(table, rows, app.builder.get_relative_uri(page, RUNS_PAGE))
        _keep_numbers_whole(table)


def _link_to_the_runs(table: Any, rows: list[Any], runs_page: str) -> None:
    """Link each problem's name to the picture of its runs, and say so above the table."""
    for row in rows:
        name = row[0].astext()
        if _PROBLEM_OF_THE_PAPER.fullmatch(name):
            paragraph = row[0][0]
            address = f"{runs_page}#{name.lower()}"
            paragraph[:] = [nodes.reference("", name, refuri=address, internal=True)]
    hint = nodes.paragraph("", "The name of a problem opens a picture of its runs.")
    table.parent.insert(table.parent.index(table), hint)


def _keep_numbers_whole(table: Any) -> None:
    """Mark the table's numbers, so that no line breaks at the minus sign or dash inside one."""
    for text in list(table.findall(nodes.Text)):
        parts = _NUMBER.split(text.astext())  # words and numbers in turn
        if len(parts) == 1 or isinstance(text.parent, nodes.literal | nodes.math):
            continue
        pieces: list[Any] = [nodes.Text(part) for part in parts]
        pieces[1::2] = [nodes.inline("", number, classes=["number"]) for number in parts[1::2]]
        text.parent.replace(text, pieces)
