"""Checks on what users pass in, with errors that name the cause."""

import re
import sys
from collections.abc import Iterable
from contextvars import ContextVar
from difflib import get_close_matches
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

MAX_OBJECTIVES = 50
MAX_VARIABLES = 10_000
MAX_POPULATION = 4_000
MAX_POOL = 100  # values of k
MAX_POINTS = 50_000  # in a set to sort, or that a run returns
MAX_SAMPLES = 10**9  # for one hypervolume
_SHORT_LIST = 12  # so many choices still fit into a message
_LARGEST_FLOAT: Any = sys.float_info.max
# This tells a study whether a user's function has "made" an MSDRSelection, or has "called" one.
SELECTION = ContextVar("selection", default="")


def whole_number(name: str, value: object, least: int, most: int | None = None) -> int:
    """`value` as an int, if it is one within the limits."""
    if isinstance(value, float) and value.is_integer():  # such as 1e6
        value = int(value)
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise ValueError(f"{name} must be a whole number, not {value!r}")
    if int(value) < least or (most is not None and int(value) > most):
        span = f"at least {least}" if most is None else f"between {least} and {most}"
        raise ValueError(f"{name} must be {span}, not {value}")
    return int(value)


def real_number(name: str, value: object) -> float:
    """`value` as a float, if it is a finite number."""
    if isinstance(value, bool) or not isinstance(value, Real) or not abs(value) <= _LARGEST_FLOAT:
        raise ValueError(f"{name} must be a finite number, not {value!r}")
    return float(value)


def real_array(name: str, values: ArrayLike) -> NDArray[np.float64]:
    """A copy of `values` as floats, if they are real numbers. A masked value becomes NaN."""
    try:
        if hasattr(values, "X") and hasattr(values, "F") and not hasattr(values, "shape"):
            raise TypeError(f"got a {type(values).__name__}; pass its .X or its .F")
        if values is None:
            raise TypeError("got None")
        if np.iscomplexobj(values):
            raise TypeError("got complex numbers")
        if isinstance(values, np.ma.MaskedArray | list | tuple):  # a list may hold masked rows
            values = np.ma.array(values, dtype=float).filled(np.nan)
        return np.array(values, dtype=float, order="C")
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{name} must be an array of real numbers: {error}") from None


def as_points(name: str, values: ArrayLike, width: int) -> NDArray[np.float64]:
    """A copy of `values` with one point a row, if they fit. There may be one point, or none."""
    rows = real_array(name, values)
    rows = np.atleast_2d(rows) if rows.size else rows.reshape(0, width)
    if rows.ndim != 2 or rows.shape[1] != width:
        raise ValueError(f"{name} must have shape (n, {width}), not {rows.shape}")
    return rows


def positive(name: str, value: object) -> float:
    """`value` as a float, if it is a finite number above 0."""
    number = real_number(name, value)
    if number <= 0:
        raise ValueError(f"{name} must be positive, not {value!r}")
    return number


def positive_numbers(name: str, values: object) -> tuple[float, ...]:
    """One or more positive numbers, as a tuple."""
    numbers = np.atleast_1d(np.array(values, dtype=object)).tolist()
    if not 0 < len(numbers) <= MAX_POOL:
        raise ValueError(f"{name} must hold 1 to {MAX_POOL} positive values, not {len(numbers)}")
    return tuple(positive(name, number) for number in numbers)


def objectives(values: ArrayLike, name: str = "F") -> NDArray[np.float64]:
    """A copy of `values`, if they are finite, with one point a row and two or more objectives."""
    F = real_array(name, values)
    if F.ndim != 2 or F.shape[1] < 2 or not 0 < len(F) <= MAX_POINTS:
        raise ValueError(f"{name} must have shape (1 to {MAX_POINTS:,}, 2 or more), not {F.shape}")
    if not np.isfinite(F).all():
        row, column = np.argwhere(~np.isfinite(F))[0]
        raise ValueError(f"{name}[{row}, {column}] is {F[row, column]}: drop rows with NaN or ±inf")
    return F


def listed(value: Any) -> list[Any]:
    """A single value as a list of one, and nested lists, which YAML aliases make, as a flat one."""
    if not isinstance(value, list | tuple | range):
        return [value]
    return [one for item in value for one in listed(item)]


def flag(name: str, value: object) -> bool:
    """`value`, if it is True or False."""
    if not isinstance(value, bool):
        raise ValueError(f"{name} must be True or False, not {value!r}")
    return value


def _plain(name: object) -> str:
    """A name in the one spelling that is compared: NSGA-III* becomes nsga3star."""
    text = re.sub(r"^[-−]", "minus", str(name).lower())
    spelled = {"*": "star", "+": "plus", "θ": "theta", "iii": "3", "ii": "2", "tdea": "thetadea"}
    for symbol, word in spelled.items():
        text = text.replace(symbol, word)
    return re.sub(r"(?<!\d)[\W_]|[\W_](?!\d)", "", text)  # k1.2 is not k12


def one_of(kind: str, name: object, valid: Iterable[str]) -> str:
    """The valid name that `name` spells, whatever its case, punctuation or numerals.

    >>> one_of("algorithm", "NSGA-III*", ["nsga3", "nsga3-star"])
    'nsga3-star'
    """
    valid = list(valid)
    if isinstance(name, str) and name in valid:
        return name
    matches = [one for one in valid if _plain(one) == _plain(name)]
    if len(matches) == 1:
        return matches[0]
    if matches:
        raise ValueError(f"ambiguous {kind} {name!r}; choose from: {', '.join(matches)}")
    choices = list(map(str, valid))
    nearest = get_close_matches(str(name).lower(), choices, n=1)
    advice = [f"the nearest is {nearest[0]!r}"] if nearest else []
    if len(choices) <= _SHORT_LIST or not nearest:
        advice.append(f"choose from: {', '.join(choices)}")
    raise ValueError(f"unknown {kind} {name!r}; {'; '.join(advice)}")


def known_keys(where: str, keys: Iterable[object], valid: Iterable[str]) -> None:
    """Refuse any key that is not among the valid ones."""
    valid = list(valid)
    unknown = [repr(key) for key in keys if key not in valid]
    if unknown:
        choices = ", ".join(valid) or "none"
        raise ValueError(f"unknown key {' and '.join(unknown)} in {where}; valid keys: {choices}")
