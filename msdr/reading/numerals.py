"""Read one cell as a number, whichever decimal mark it was written with."""

import re


def _number_pattern(decimal_mark: str, other_mark: str) -> re.Pattern[str]:
    """Make the pattern of a number. The other mark may stand between its thousands."""
    in_thousands = rf"[1-9]\d?\d?([{other_mark}\s'’]\d\d\d)+"  # 1,234 or 1 234 or 1'234
    whole_part = rf"(\d+|{in_thousands})"
    fraction = rf"[{decimal_mark}]\d+"
    digits = rf"({whole_part}({fraction}|\.)?|{fraction})"  # 1 or 1.5 or 1. or .5
    exponent = r"(e[-+]?|d[-+])\d+"  # Fortran writes a D, and always a sign
    return re.compile(rf"[-+]?{digits}({exponent})?", re.IGNORECASE)


_NUMBER_BY_DECIMAL_MARK = {".": _number_pattern(".", ","), ",": _number_pattern(",", ".")}
_NAN_OR_INF = re.compile(r"[-+]?(nan|inf|infinity)", re.IGNORECASE | re.ASCII)

_MONTH = "(jan|feb|mar|apr|ma[iy]|ju[nl]|aug|sep|o[ck]t|nov|de[cz])"  # in English or German
_LOST_NUMBER = re.compile(
    rf"""
    \#N/?[AVD] | \#[^\s#]+[!?]                      # a spreadsheet's error: #N/A, #DIV/0!
    | \#\#\#+                                       # a number that was too wide for its column
    | n/?a | none | null | err(or)? | missing       # a word for a missing value
    | {_MONTH}[- ]\d\d | \d\d?[-. ]+{_MONTH}        # the date that a spreadsheet made of 1.50
    """,
    re.IGNORECASE | re.VERBOSE,
)


def readings(cell: str) -> dict[str, float]:
    """Give a cell's value under each decimal mark with which it is a number.

    >>> readings("2 400,5"), readings("12,345"), readings("1.5D-01"), readings("f1")
    ({',': 2400.5}, {'.': 12345.0, ',': 12.345}, {'.': 0.15}, {})
    """
    values = {}
    for mark, pattern in _NUMBER_BY_DECIMAL_MARK.items():
        if pattern.fullmatch(cell):
            with_e = cell.lower().replace("d", "e")
            ungrouped = re.sub(rf"[^-+\de{mark}]", "", with_e)
            values[mark] = float(ungrouped.replace(",", "."))
    return values


def is_number(cell: str) -> bool:
    """Tell whether a cell is a number in digits, with either decimal mark."""
    return any(pattern.fullmatch(cell) for pattern in _NUMBER_BY_DECIMAL_MARK.values())


def is_nan_or_inf(cell: str) -> bool:
    """Tell whether a cell is NaN or ±inf, which is the objective of a point that has failed."""
    return bool(_NAN_OR_INF.fullmatch(cell))


def is_lost_number(cell: str) -> bool:
    """Tell whether a cell is what programs write where they have lost a number, such as #N/A."""
    return bool(_LOST_NUMBER.fullmatch(cell))


def stands_for_a_number(cell: str) -> bool:
    """Tell whether a cell is a number, or anything that programs write in a number's place."""
    return is_number(cell) or is_nan_or_inf(cell) or is_lost_number(cell)
