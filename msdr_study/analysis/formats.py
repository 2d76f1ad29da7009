"""A table as CSV, Markdown and LaTeX, with every label kept as text unless it is marked."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import pandas as pd

from msdr_study.analysis.latex import as_latex, floats, longtable
from msdr_study.keys import short_hash
from msdr_study.labels import inert, written

_SPECIAL_IN_MARKDOWN = re.compile(r"[\\`*_\[\]<>|&$~]")
_ALWAYS_DECIMALS = 0.01  # a column that reaches this size has decimals, however few are asked for
# In LaTeX a column's width goes by its longest text, taken as between these numbers of characters:
# a column of short numbers still needs room for its heading, and a long text can be wrapped.
_SHORTEST_COLUMN = 14
_LONGEST_COLUMN = 36


def as_text(text: str) -> str:
    """Markdown that shows this text as it is."""
    return written(text, _escape_markdown)


def _escape_markdown(text: str) -> str:
    return _SPECIAL_IN_MARKDOWN.sub(lambda special: "\\" + special[0], text)


def _printed(value: object, decimals: int = 0, small: bool = False) -> str:
    """A value as one line of text. A `small` number has three significant digits."""
    if pd.isna(value):
        return ""
    if isinstance(value, float):
        number = f"{value:z.3g}" if small else f"{value:z.{decimals}f}"
    elif isinstance(value, int):
        number = f"{value:.0f}"
    else:
        return " ".join(str(value).split())
    return number.replace("-", "−")


@dataclass
class Table:
    """What a reader sees, and the numbers behind it.

    Attributes:
        cells: the columns to print; the index is not printed.
        caption: plain text.
        bold: which cells are best, by the index and columns of `cells`.
        data: what goes into the CSV, if not `cells`.
        digits: decimals to print. A column that they would lose gets significant digits.
        keys: how many narrow columns lead; in LaTeX the others share the page's width.
        label: LaTeX refers to the table as tab:LABEL. By default, the name that it is saved under.
        headings: what to print above a column, if not its name.
    """

    cells: pd.DataFrame
    caption: str
    bold: pd.DataFrame | None = None
    data: pd.DataFrame | None = None
    digits: int = 3
    keys: int = 0
    label: str = ""
    headings: Mapping[str, str] = field(default_factory=dict)

    def csv(self) -> str:
        """The table's data as CSV, with numbers to six significant digits."""
        data = self.cells if self.data is None else self.data
        return as_csv(data)

    def markdown(self) -> str:
        """The caption, followed by a pipe table."""
        header, *body = self._rows(as_text, bold_form="**%s**")
        rule = ["---"] * len(header)
        lines = [f"| {' | '.join(row)} |" for row in [header, rule, *body]]
        return "\n".join([as_text(self.caption), "", *lines, ""])

    def latex(self, two_columns: bool = False) -> str:
        """The table in LaTeX, for a page of one column or of two."""
        rows = self._rows(as_latex, bold_form=r"\textbf{%s}")
        caption = as_latex(_printed(self.caption))
        label = self.label or short_hash(self.caption)
        label = re.sub(r"[^\w.-]", "-", label, flags=re.ASCII)
        layout = floats if two_columns else longtable
        return layout(rows, caption, label, self._shares_of_width())

    def _shares_of_width(self) -> list[float]:
        """The share of the page's remaining width that each column after the keys gets."""
        texts = self.cells.iloc[:, self.keys :].map(_printed, decimals=self.digits)
        longest = texts.map(len).max().fillna(0)
        widths = longest.clip(_SHORTEST_COLUMN, _LONGEST_COLUMN)
        return list(widths / widths.sum())

    def _rows(self, escape: Callable[[str], str], bold_form: str) -> list[list[str]]:
        """The texts of the header and of each row, in the format that `escape` writes."""
        headings = [self.headings.get(name, name) for name in self.cells.columns]
        rows = [[escape(_printed(heading)) for heading in headings]]

        bold = pd.DataFrame() if self.bold is None else self.bold
        bold = bold.reindex(index=self.cells.index, columns=self.cells.columns).eq(True)
        small_columns = [self._is_small(column) for _, column in self.cells.items()]
        all_values = self.cells.itertuples(index=False)
        for values, bold_cells in zip(all_values, bold.to_numpy(), strict=True):
            row = []
            for value, is_bold, small in zip(values, bold_cells, small_columns, strict=True):
                text = escape(_printed(value, self.digits, small))
                row.append(bold_form % text if is_bold and text else text)
            rows.append(row)
        return rows

    def _is_small(self, column: pd.Series) -> bool:
        """Whether the decimals would show at most one digit of the column's largest number."""
        sizes = [abs(value) for value in column.dropna() if isinstance(value, float)]
        two_digits_shown = 10.0 ** (1 - self.digits)
        return 0 < max(sizes, default=0) < min(two_digits_shown, _ALWAYS_DECIMALS)

    def _repr_markdown_(self) -> str:
        """JupyterLab pairs even escaped dollar signs, unless each has an element of its own."""

        def isolate_dollar(escaped: re.Match[str]) -> str:
            return r"<span>\$</span>" if escaped[0] == r"\$" else escaped[0]

        return re.sub(r"\\.", isolate_dollar, self.markdown())

    def __repr__(self) -> str:
        return f"<table of {len(self.cells)} rows>"


def as_csv(data: pd.DataFrame) -> str:
    """The data as CSV, with numbers to six significant digits and with text that is `inert`."""
    data = data.map(inert).rename(columns=inert)
    return str(data.to_csv(index=False, float_format="%.6g", lineterminator="\n"))
