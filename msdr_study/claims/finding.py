"""What a rule finds about one part of a claim."""

from typing import NamedTuple

import pandas as pd


class Finding(NamedTuple):
    """Whether a part of a claim holds, and why we say so.

    Attributes:
        holds: "yes", "no", "partly" or "inconclusive".
        measured: the main measurement, as a sentence that can be read alone.
        detail: further sentences, on a control or on each of several cases.
    """

    holds: str
    measured: str
    detail: str = ""


def answer(*met: bool) -> str:
    """Say whether a rule holds, from whether each of its cases meets it.

    >>> answer(True), answer(True, False), answer(False, False)
    ('yes', 'partly', 'no')
    """
    if all(met):
        return "yes"
    return "partly" if any(met) else "no"


def signed(number: float, digits: int = 4) -> str:
    """Write a number that may be negative, with a true minus sign."""
    return f"{number:z.{digits}f}".replace("-", "−")


def interval(gain: pd.Series) -> str:
    """Write the interval of a mean gain, from its `low` and `high`."""
    return f"{signed(gain['low'])} to {signed(gain['high'])}"
