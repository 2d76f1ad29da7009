"""Recognise a line that names the columns, and check that they stand in the objectives' order."""

import re
import unicodedata
from collections.abc import Iterable

from msdr.reading.numerals import is_number

Names = list[str] | None  # the objectives' names, if the problem gives them

_NUMBERED_COLUMN = re.compile(
    r"""
    (?P<stem> [^\W\d] [^\d.=]* )    # a letter, and more text: f, obj_, F(
    (?P<number> \d\d? ) [)\]]?
    ( [\s_(\[:] \D* )?              # a unit or a remark: f1 (kg), f1_cost
    """,
    re.VERBOSE,
)
_HIGHEST_FIRST_COLUMN = 9  # columns count from a single digit, so P90 and P50 are only names
_ACCENTS = re.compile("[\u0300-\u036f]")


def is_header(cells: list[str], n_obj: int, names: Names, where: str) -> bool:
    """Tell whether the cells are a header, such as f1, f2 (kg) or the objectives' own names.

    A header whose columns stand in another order is an error.
    """
    if len(cells) == n_obj:
        _refuse_unreadable_names(cells, names, where)
        if check_order(cells, names, where) == n_obj:
            return not any(map(is_number, cells))
    return _numbers_the_columns(cells, n_obj, where) and len(cells) == n_obj


def _refuse_unreadable_names(cells: list[str], names: Names, where: str) -> None:
    """Refuse a line in an unknown encoding if its lost letters could hide the objectives' order."""
    has_lost_letters = "\N{REPLACEMENT CHARACTER}" in "".join(cells)
    if has_lost_letters and names and not "".join(names).isascii():
        raise ValueError(f"{where} may name the objectives, but cannot be read: save it as UTF-8")


def _numbers_the_columns(cells: list[str], n_obj: int, where: str) -> bool:
    """Tell whether `n_obj` of the cells are like f1 and f2. If they are out of order, refuse."""
    columns = list(filter(None, map(_NUMBERED_COLUMN.fullmatch, cells)))
    numbers = [int(column["number"]) for column in columns]
    if len(numbers) != n_obj or min(numbers) > _HIGHEST_FIRST_COLUMN:
        return False
    stems = {column["stem"] for column in columns}
    if len(stems) == 1 and numbers != sorted(numbers):
        raise ValueError(f"{where}: the objectives must stand in order, not as {cells}")
    return True


def check_listed_names(text: str, names: list[str], where: str) -> None:
    """Check the order of a line that only lists the names, such as "# columns: mass, cost".

    Such a line need not have the delimiter that the points have.
    """
    listing = text.split(":")[-1].strip("#/% ")
    delimiter = r"\s*[,;|\t]\s*"
    space_with_no_delimiter_after_it = r" (?!.*[,;|\t])"  # other spaces are inside a name
    listed = re.split(f"{delimiter}|{space_with_no_delimiter_after_it}", listing)
    if sorted(map(str.casefold, listed)) == sorted(map(str.casefold, names)):
        check_order(listed, names, where)


def check_order(columns: Iterable[object], names: Names, where: str) -> int:
    """Count the columns that are headed by their objective's name, and refuse one with another's.

    A heading that holds several names, as "waste cost" holds "waste", stands for the longest.

    >>> check_order(["values_waste", "Delai (s)"], ["waste", "délai"], "a file")
    2
    """
    if not names:
        return 0
    headings = list(columns)
    count = 0
    for own_name, heading in zip(names, headings, strict=False):
        held = [name for name in names if _words(name) in _words(heading)]
        if not held:
            continue
        longest = max(len(_words(name)) for name in held)
        if own_name not in held or len(_words(own_name)) < longest:
            raise ValueError(f"{where}: the objectives must stand as {names}, not as {headings}")
        count += 1
    return count


def _words(text: object) -> str:
    """Reduce a text to its words, with spaces around them so that only whole words match.

    >>> _words("Délai_max (s)")
    ' delai max s '
    """
    decomposed = unicodedata.normalize("NFKD", str(text).casefold())
    words = re.findall(r"[^\W_]+", _ACCENTS.sub("", decomposed))
    return " " + " ".join(words) + " "
