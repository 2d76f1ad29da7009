"""Text and tables in LaTeX, written in ASCII alone so that any engine can set them."""

import math
import re
import unicodedata

from msdr_study.labels import written

Row = list[str]  # the LaTeX of each of a row's cells

_PUNCTUATION = {
    "&": r"\&", "%": r"\%", "$": r"\$", "#": r"\#", "{": r"\{", "}": r"\}", "[": "{[}", "*": "{*}",
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}",
    "<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}",
    "_": r"\_\allowbreak{}", "/": r"/\allowbreak{}",
    "–": "--", "—": "---", "‘": "`", "’": "'", "“": "``", "”": "''",
    "†": r"\dag{}", "‡": r"\ddag{}", "§": r"\S{}", "¶": r"\P{}",
}  # fmt: skip
_MATHEMATICS = {
    "−": "$-$", "≈": r"$\approx$", "±": r"$\pm$", "≤": r"$\le$", "≥": r"$\ge$", "×": r"$\times$",
    "→": r"$\to$", "∞": r"$\infty$", "°": r"$^\circ$",
}  # fmt: skip
_OTHER_LETTERS = {
    "ß": r"\ss{}", "ø": r"\o{}", "µ": r"$\mu$",
    "λ": r"$\lambda$", "Λ": r"$\Lambda$", "ς": r"$\varsigma$", "ο": "$o$",
}  # fmt: skip
_GREEK = "αβγδεζηθικμνξπρστυφχψωΓΔΘΞΠΣΥΦΨΩ"  # those that LaTeX names as Unicode does
_ACCENTS = {  # Unicode's combining accents, and the command for each
    "\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0304": "=",
    "\u0308": '"', "\u030a": "r", "\u030c": "v", "\u0327": "c",
}  # fmt: skip

_ROWS_A_FLOAT = 28  # which fit on a page even if each takes two lines
_EMS_A_CAPITAL = 0.75
_EMS_BETWEEN_KEYS = 0.3
_LONGEST_KEY = 20  # characters, beyond which a key takes no more room from the other columns


def as_latex(text: str) -> str:
    """LaTeX that shows this text as it is."""
    return written(text, lambda plain: "".join(map(_character, plain)))


def _character(character: str) -> str:
    """LaTeX for one character. One that LaTeX cannot show is written as its code point."""
    for commands in (_PUNCTUATION, _MATHEMATICS, _OTHER_LETTERS):
        if character in commands:
            return commands[character]
    if character.isascii() and character.isprintable():
        return character
    if character in _GREEK:
        name = unicodedata.name(character).split()[-1]  # as in GREEK SMALL LETTER ALPHA
        command = name.title() if character.isupper() else name.lower()
        return f"$\\{command}$"

    parts = unicodedata.normalize("NFKD", character)  # é becomes e and an accent, and ₂ becomes 2
    letter, accent = parts[0], parts[1:]
    if letter.isascii() and letter.isalpha() and accent in _ACCENTS:
        return f"\\{_ACCENTS[accent]}{{{letter}}}"
    if parts != character:
        return as_latex(parts)
    return f"(U+{ord(character):04X})"


def longtable(rows: list[Row], caption: str, label: str, shares: list[float]) -> str:
    """A table for a page of one column, which runs over as many pages as it needs.

    Args:
        rows: the header, and then the body.
        caption: LaTeX.
        label: the table is referred to as tab:LABEL.
        shares: how the last columns divide the width that the narrow ones before them leave.
    """
    header, *body = rows
    lines = [
        r"% \usepackage{array, booktabs, longtable}",
        r"\begingroup",
        *_font(len(shares)),
        r"\setlength{\LTcapwidth}{\linewidth}",
        rf"\begin{{longtable}}{{{_columns(rows, shares)}}}",
        rf"{_caption(caption, label)} \\",
        rf"{_head(header)} \endfirsthead",
        rf"{_head(header)} \endhead",
        r"\bottomrule \endfoot",
        *map(_line, body),
        r"\end{longtable}",
        r"\endgroup",
    ]
    return "\n".join(lines) + "\n"


def floats(rows: list[Row], caption: str, label: str, shares: list[float]) -> str:
    """A table across both columns of a page, where a longtable cannot stand. A long one becomes
    several floats. The arguments are those of `longtable`."""
    header, *body = rows
    columns = _columns(rows, shares)
    heading = _caption(caption, label)
    lines = [r"% \usepackage{array, booktabs}"]
    for part in _even_parts(body):
        lines += [
            r"\begin{table*}[tp]\centering",
            rf"{heading}\smallskip",
            *_font(len(shares)),
            rf"\begin{{tabular}}{{{columns}}}",
            _head(header),
            *map(_line, part),
            r"\bottomrule",
            r"\end{tabular}",
            r"\end{table*}",
        ]
        heading = rf"{{\footnotesize\tablename~\ref{{tab:{label}}}, continued\par}}"
    return "\n".join(lines) + "\n"


def _even_parts(body: list[Row]) -> list[list[Row]]:
    """The rows in as few parts as fit on a page each, and of about equal length."""
    if not body:
        return [[]]
    n_parts = math.ceil(len(body) / _ROWS_A_FLOAT)
    length = math.ceil(len(body) / n_parts)
    return [body[start : start + length] for start in range(0, len(body), length)]


def _font(n_columns: int) -> list[str]:
    """The commands that set a font small enough for so many columns to fit across a page."""
    if n_columns < 6:
        points = 9
    elif n_columns < 10:
        points = 7
    else:
        points = 6
    return [
        rf"\fontsize{{{points}}}{{{points + 2}}}\selectfont\setlength{{\tabcolsep}}{{1pt}}",
        r"\renewcommand{\bfseries}{\fontseries{b}\selectfont}",  # bold, but no wider
    ]


def _columns(rows: list[Row], shares: list[float]) -> str:
    """The specification of the columns: narrow ones for the keys, then one for each share."""
    n_keys = len(rows[0]) - len(shares)
    ems_of_keys = 0.0
    for column in range(n_keys):
        longest = max(_printed_length(row[column]) for row in rows)
        ems_of_keys += _EMS_A_CAPITAL * min(longest, _LONGEST_KEY) + _EMS_BETWEEN_KEYS
    width_left = rf"\dimexpr\linewidth-{ems_of_keys:.2f}em\relax"

    columns = "l" * n_keys
    for share in shares:
        width = rf"\dimexpr{share:.4f}{width_left}-2.1pt"  # \tabcolsep takes 1pt on either side
        columns += rf">{{\centering\arraybackslash}}p{{{width}}}"
    return "@{}" + columns + "@{}"


def _printed_length(latex: str) -> int:
    """About how many characters some LaTeX prints: its length without commands and braces."""
    return len(re.sub(r"\\[a-z]+|[{}$]", "", latex))


def _caption(caption: str, label: str) -> str:
    return rf"\caption{{{caption}}}\label{{tab:{label}}}"


def _head(header: Row) -> str:
    return rf"\toprule {_line(header)} \midrule"


def _line(row: Row) -> str:
    return " & ".join(row) + r" \\"
