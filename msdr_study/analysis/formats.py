"""A table as CSV, Markdown and LaTeX, with every label kept as text unless it is marked."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import pandas as pd

from msdr_study.keys import short_hash
from msdr_study.labels import inert, written

_SYMBOLS = {character: "\\" + character for character in "&%$#{}"} | {
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}",
    "<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "*": "{*}",
    "_": r"\_\allowbreak{}", "/": r"/\allowbreak{}", "–": "--", "−": "$-$", "≈": r"$\approx$",
    "±": r"$\pm$", "≤": r"$\le$", "≥": r"$\ge$", "×": r"$\times$", "§": r"\S{}",
    "†": r"\dag{}", "‡": r"\ddag{}", "—": "---", "‘": "`", "’": "'", "“": "``", "”": "''",
    "→": r"$\to$", "∞": r"$\infty$", "°": r"$^\circ$", "µ": r"$\mu$", "ß": r"\ss{}", "ø": r"\o{}",
    "λ": r"$\lambda$", "Λ": r"$\Lambda$", "ς": r"$\varsigma$", "ο": "$o$",
}  # fmt: skip
for _letter in "αβγδεζηθικμνξπρστυφχψωΓΔΘΞΠΣΥΦΨΩ":  # the others have other names in LaTeX
    _name = unicodedata.name(_letter).split()[-1].lower()
    _SYMBOLS[_letter] = f"$\\{_name.title() if _letter.isupper() else _name}$"
_COMBINING = "\u0300\u0301\u0302\u0303\u0304\u0308\u030a\u030c\u0327"
_ACCENTS = dict(zip(_COMBINING, "`'^~=\"rvc", strict=True))
_ROWS_A_FLOAT = 28  # which fit on a page even if each takes two lines


def as_text(text: str) -> str:
    """Markdown that shows this text as it is."""
    return written(text, lambda plain: re.sub(r"([\\`*_\[\]<>|&$~])", r"\\\1", plain))


def _shown(value: object, digits: int, small: bool = False) -> str:
    if pd.isna(value):
        return ""
    if small and isinstance(value, float):
        return f"{value:z.3g}".replace("-", "−")
    if isinstance(value, int | float):
        decimals = digits if isinstance(value, float) else 0
        return f"{value:z.{decimals}f}".replace("-", "−")
    return " ".join(str(value).split())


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
        """Numbers to six significant digits."""
        data = self.cells if self.data is None else self.data
        data = data.map(inert).rename(columns=inert)
        return str(data.to_csv(index=False, float_format="%.6g", lineterminator="\n"))

    def markdown(self) -> str:
        """The caption, then a pipe table."""
        header, *rows = self._texts(as_text, "**%s**")
        lines = [f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *rows]]
        return "\n".join([as_text(self.caption), "", *lines, ""])

    def latex(self, two_columns: bool = False) -> str:
        """For a page of one column, or of two."""
        header, *rows = self._texts(as_latex, r"\textbf{%s}")
        lengths = self.cells.map(_shown, digits=self.digits).map(len).max().fillna(0).clip(14, 36)
        shares = lengths.iloc[self.keys :] / lengths.iloc[self.keys :].sum()
        name = re.sub(r"[^\w.-]", "-", self.label or short_hash(self.caption), flags=re.ASCII)
        caption = rf"\caption{{{as_latex(_shown(self.caption, 0))}}}\label{{tab:{name}}}"
        font, columns = _font(len(shares)), _columns([header, *rows], self.keys, list(shares))
        head, body = rf"\toprule {_line(header)} \midrule", list(map(_line, rows))
        if two_columns:
            return _floats(caption, name, [*font, rf"\begin{{tabular}}{{{columns}}}", head], body)
        return _longtable(caption, font, columns, head, body)

    def _texts(self, escape: Callable[[str], str], strong: str) -> list[list[str]]:
        """The header, then the rows."""
        bold = pd.DataFrame() if self.bold is None else self.bold
        bold = bold.reindex(index=self.cells.index, columns=self.cells.columns).eq(True)
        rows = [[escape(_shown(self.headings.get(name, name), 0)) for name in self.cells.columns]]
        sizes = self.cells.map(lambda value: abs(value) if isinstance(value, float) else 0.0).max()
        small = [0 < size < min(10.0 ** (1 - self.digits), 0.01) for size in sizes]
        for values, best in zip(self.cells.itertuples(False), bold.to_numpy(), strict=True):
            pairs = zip(values, small, strict=True)
            texts = [escape(_shown(value, self.digits, lost)) for value, lost in pairs]
            rows.append([strong % t if b and t else t for t, b in zip(texts, best, strict=True)])
        return rows

    def _repr_markdown_(self) -> str:
        """JupyterLab pairs even escaped dollar signs, unless each has an element of its own."""
        text = self.markdown()
        return re.sub(r"\\(.)", lambda m: "<span>\\$</span>" if m[1] == "$" else m[0], text)

    def __repr__(self) -> str:
        return f"<table of {len(self.cells)} rows>"


def as_latex(text: str) -> str:
    """LaTeX that shows this text as it is."""
    return written(text, lambda plain: "".join(map(_character, plain)))


def _character(character: str) -> str:
    """A symbol, a letter with its accent, a plainer form, or else its code."""
    if character in _SYMBOLS or " " <= character <= "~":
        return _SYMBOLS.get(character, character)
    plain = unicodedata.normalize("NFKD", character)
    if len(plain) == 2 and plain[0].isalpha() and plain[0].isascii() and plain[1] in _ACCENTS:
        return f"\\{_ACCENTS[plain[1]]}{{{plain[0]}}}"
    return as_latex(plain) if plain != character else f"(U+{ord(character):04X})"


def _longtable(caption: str, font: list[str], columns: str, head: str, body: list[str]) -> str:
    """A table for one column, which runs over as many pages as it needs."""
    lines = [
        r"% \usepackage{array, booktabs, longtable}",
        r"\begingroup",
        *font,
        r"\setlength{\LTcapwidth}{\linewidth}",
        rf"\begin{{longtable}}{{{columns}}}",
        rf"{caption} \\",
        rf"{head} \endfirsthead",
        rf"{head} \endhead",
        r"\bottomrule \endfoot",
    ]
    return "\n".join([*lines, *body, r"\end{longtable}", r"\endgroup", ""])


def _floats(caption: str, name: str, opening: list[str], body: list[str]) -> str:
    """Floats across both columns, where longtable cannot stand; several if it is long."""
    parts = max(-(-len(body) // _ROWS_A_FLOAT), 1)
    size = max(-(-len(body) // parts), 1)
    lines = [r"% \usepackage{array, booktabs}"]
    for start in range(0, max(len(body), 1), size):
        lines += [r"\begin{table*}[tp]\centering", caption + r"\smallskip", *opening]
        lines += [*body[start : start + size], r"\bottomrule", r"\end{tabular}", r"\end{table*}"]
        caption = rf"{{\footnotesize\tablename~\ref{{tab:{name}}}, continued\par}}"
    return "\n".join(lines) + "\n"


def _font(n_columns: int) -> list[str]:
    points = 9 if n_columns < 6 else 7 if n_columns < 10 else 6
    return [
        rf"\fontsize{{{points}}}{{{points + 2}}}\selectfont\setlength{{\tabcolsep}}{{1pt}}",
        r"\renewcommand{\bfseries}{\fontseries{b}\selectfont}",  # bold, but no wider
    ]


def _columns(rows: list[list[str]], keys: int, shares: list[float]) -> str:
    """So many narrow columns lead, and the others have their `shares` of the remaining width."""
    ems = 0.0
    for column in range(keys):  # as wide as its longest text would be in capitals
        texts = [re.sub(r"\\[a-z]+|[{}$]", "", row[column]) for row in rows]
        ems += 0.75 * min(max(map(len, texts)), 20) + 0.3
    room = rf"\dimexpr\linewidth-{ems:.2f}em\relax"
    centred = r">{\centering\arraybackslash}"
    wide = [rf"{centred}p{{\dimexpr{share:.4f}{room}-2.1pt}}" for share in shares]
    return "@{}" + "l" * keys + "".join(wide) + "@{}"


def _line(row: list[str]) -> str:
    return " & ".join(row) + r" \\"
