"""Tell a title, which may be skipped, from a line that could be data.

Titles often hold numbers, as "Run 1 seed 2" does, and a damaged point often holds letters, as
"5kg 6min" does. In doubt a line is data, so that the user gets an error and loses no point.
"""

import re

from msdr.reading.numerals import is_number, stands_for_a_number

# A power of ten by which all the points are to be multiplied, such as MATLAB's "1.0e+03 *".
_COMMON_FACTOR = re.compile(
    r"""
    \W* ( x | .*scale(\ factor)?(\ is)? )? \W*
    ( 10+ | 10[\^²³]\S* | 1[.0]*e\S+ )              # 1000, 10^3 or 1.0e+03
    """,
    re.IGNORECASE | re.VERBOSE,
)
_DATE_TIME_OR_SETTING = re.compile(
    r"""
    \d{1,4} ([-./]) \d\d? \1 \d{1,4}                # 2021-03-14
    | \d\d? : \d\d ( :\d\d (\.\d+)? )?              # 15:09:26
    | [=:] \s* [-+]? \d [-+\d.eE]*                  # the value in pc=0.9
    """,
    re.VERBOSE,
)
_FIGURE = re.compile(r"(?<![\w.])\.?\d")  # a digit that is no part of a name such as DTLZ2
_DECIMAL_FIGURE = re.compile(r"\d[.,]\d|\de")
_LETTER_OF_AN_EXPONENT = re.compile(r"(?<=[\d.])[ed](?=[-+]?\d)", re.IGNORECASE)
_LONGEST_UNIT = 3  # letters, as in kg, min and EUR; anything longer is a word


def could_be_data(cells: list[str], n_obj: int, delimiter: str) -> bool:
    """Tell whether a line above the points could be a point, or a factor that applies to them.

    >>> [could_be_data(line.split(), 2, " ") for line in ("Run 1 seed 2", "5kg 6min", "1e+03 *")]
    [False, True, True]
    """
    if all(map(stands_for_a_number, cells)):
        return True
    if _COMMON_FACTOR.fullmatch(" ".join(cells)):
        return True
    # Spaces split any title into several cells, so there the number of cells says little.
    if delimiter != " " and len(cells) == n_obj and _is_like_a_row(cells):
        return True
    return _has_the_figures_of_a_point(cells, n_obj)


def _is_like_a_row(cells: list[str]) -> bool:
    """Tell whether a line begins with a number, or has one unit in all cells: EUR 24;EUR 31."""
    if is_number(cells[0]):
        return True
    units = {re.sub(r"[-+\d.,\s]", "", cell) for cell in cells}
    return len(units) == 1 and bool(_figures(_without_settings(cells)))


def _has_the_figures_of_a_point(cells: list[str], n_obj: int) -> bool:
    """Tell whether the figures in a line are more likely objectives than part of a phrase."""
    text = _without_settings(cells)
    figures = _figures(text)
    if not figures:
        return False
    if not _words(text):
        return True
    if len(figures) >= n_obj:
        is_a_label_and_numbers = all(map(stands_for_a_number, cells[1:]))
        return is_a_label_and_numbers or not _is_a_phrase(text)
    is_partly_numbers = len(cells) == n_obj and any(map(stands_for_a_number, cells))
    return is_partly_numbers and not _is_a_phrase(text)


def _is_a_phrase(text: str) -> bool:
    """Tell whether a text is words with whole numbers, such as "30 runs" or "Run 1"."""
    if any(map(_DECIMAL_FIGURE.search, _figures(text))):
        return False
    longest_word = max(map(len, _words(text)))
    return text[0].isalpha() or longest_word > _LONGEST_UNIT


def _without_settings(cells: list[str]) -> str:
    """Join the cells by tabs, and delete dates, times and settings, which are no objectives."""
    return _DATE_TIME_OR_SETTING.sub("", "\t".join(cells))


def _figures(text: str) -> list[str]:
    """List the cells of such a text that hold a figure."""
    return [cell for cell in text.split("\t") if _FIGURE.search(cell)]


def _words(text: str) -> list[str]:
    """List a text's words and units. The e in 1e-3 is neither."""
    return re.findall(r"[^\W\d_]+", _LETTER_OF_AN_EXPONENT.sub("", text))
