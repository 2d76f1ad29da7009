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
_MOST: Any = sys.float_info.max
# By which a study learns whether a user's function "made" an MSDRSelection, and "called" it.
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
    if isinstance(value, bool) or not isinstance(value, Real) or not abs(value) <= _MOST:
        raise ValueError(f"{name} must be a finite number, not {value!r}")
    return float(value)


def real_array(name: str, values: ArrayLike) -> NDArray[np.float64]:
    """A copy of `values` as floats, if they are real numbers."""
    try:
        if hasattr(values, "X") and hasattr(values, "F") and not hasattr(values, "shape"):
            raise TypeError(f"got a {type(values).__name__}; pass its .X or its .F")
        if values is None or np.iscomplexobj(values):
            raise TypeError(f"got {'None' if values is None else 'complex numbers'}")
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
    if (number := real_number(name, value)) <= 0:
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


def flag(name: str, value: object) -> bool:
    """`value`, if it is True or False."""
    if not isinstance(value, bool):
        raise ValueError(f"{name} must be True or False, not {value!r}")
    return value


def _plain(name: object) -> str:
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
    matches = [v for v in valid if v == name] or [v for v in valid if _plain(v) == _plain(name)]
    if len(matches) == 1:
        return matches[0]
    choices = list(map(str, matches or valid))
    nearest = [] if matches else get_close_matches(str(name).lower(), choices, n=1)
    advice = [f"the nearest is {nearest[0]!r}"] if nearest else []
    if len(choices) <= 12 or not nearest:
        advice.append(f"choose from: {', '.join(choices)}")
    fault = "ambiguous" if matches else "unknown"
    raise ValueError(f"{fault} {kind} {name!r}; {'; '.join(advice)}")


def known_keys(where: str, keys: Iterable[object], valid: Iterable[str]) -> None:
    """Refuse any key that is not among the valid ones."""
    valid = list(valid)
    if unknown := [key for key in keys if key not in valid]:
        choices = ", ".join(valid) or "none"
        raise ValueError(f"unknown key {unknown[0]!r} in {where}; valid keys: {choices}")
