"""A problem to optimise, from plain Python functions."""

import copy
from collections.abc import Callable, Sequence
from contextvars import ContextVar
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from msdr import checks
from msdr._kernels.compiled import Floats
from msdr.checks import MAX_OBJECTIVES, MAX_VARIABLES, as_points, flag, real_array, whole_number
from msdr.reading import check_order, read_front

# Set while `assess` calls a subclass's own `evaluate`, which may call `assess` in turn.
_IN_OWN_EVALUATE: ContextVar[object] = ContextVar("in_own_evaluate", default=None)


class Problem:
    """Objectives of real variables in a box.

    Args:
        f: maps points, shape (n, n_var), to objectives, shape (n, n_obj). A point for which it
            gives NaN, ±inf or a masked value has failed, and loses to every other.
        xl, xu: each variable's lower and upper bound.
        n_obj: the number of objectives.
        constraints: maps points to shape (n, n_constraints); values ≤ 0 are feasible. Or True,
            if `f` returns the pair (objectives, constraints): it is then called once a point.
        vectorized: if False, `f` and `constraints` take one point at a time.
        maximize: the objectives to maximise, as indices from 0 or as one bool for each.
        ideal, nadir: each objective's best and worst value on the true front. Only the indicators
            need them, and they need both.
        reference_front: points of the true front, as an array or a text file, for `igd_plus`.
        name, objective_names: what summaries and plots call the problem, and each objective.

    Attributes:
        signs: 1 for each objective to be minimised, and −1 for each to be maximised.
        constrained: whether it has constraints.

    >>> problem = Problem(lambda X: np.hstack([X, 1 - X]), [0], [1], n_obj=2)
    >>> problem.evaluate([[0.25]])
    array([[0.25, 0.75]])
    """

    # A problem that an earlier msdr pickled may lack these.
    ideal_given = True
    reference_front: Floats | None = None
    objective_names: list[str] | None = None

    def __init__(
        self,
        f: Callable[[Floats], Any],
        xl: ArrayLike,
        xu: ArrayLike,
        n_obj: int,
        *,
        constraints: Callable[[Floats], ArrayLike] | bool | None = None,
        vectorized: bool = True,
        maximize: ArrayLike = (),
        ideal: ArrayLike | None = None,
        nadir: ArrayLike | None = None,
        reference_front: ArrayLike | Path | None = None,
        name: str = "problem",
        objective_names: Sequence[str] | None = None,
    ) -> None:
        usable = constraints is None or constraints is True or callable(constraints)
        if not callable(f) or not usable:
            remedy = "if f gives both, say constraints=True"
            raise ValueError(f"f and constraints must each be one function; {remedy}")
        self._f = f
        self._g = constraints
        self._vectorized = flag("vectorized", vectorized)
        self.name = name
        self.constrained = constraints is not None
        self.n_obj = whole_number("n_obj", n_obj, 2, MAX_OBJECTIVES)
        self.xl, self.xu = _bounds(xl, xu)
        self.n_var = len(self.xl)
        self.signs = _signs(maximize, self.n_obj)
        self.set_extent(ideal, nadir)
        self.objective_names = None if objective_names is None else list(map(str, objective_names))
        if self.objective_names is not None and len(set(self.objective_names)) != self.n_obj:
            raise ValueError(f"objective_names must be a list of {self.n_obj} different names")
        self.reference_front = None if reference_front is None else self._front(reference_front)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if "constrained" not in state:  # msdr 1.0 did not record it
            in_pymoo = getattr(state.get("_problem"), "n_ieq_constr", 0)
            self.constrained = state.get("_g") is not None or in_pymoo > 0

    def set_extent(self, ideal: ArrayLike | None, nadir: ArrayLike | None) -> None:
        """State the ideal and the nadir point of the true front. One that is None is unknown."""
        self.ideal_given = ideal is not None
        self.ideal = np.zeros(self.n_obj) if ideal is None else self._point("ideal", ideal)
        self.nadir = None if nadir is None else self._point("nadir", nadir)
        if ideal is None or self.nadir is None:
            return
        if not (self.signs * (self.nadir - self.ideal) > 0).all():
            raise ValueError(f"nadir {self.nadir} must be worse than ideal {self.ideal} throughout")

    def __repr__(self) -> str:
        return f"<{self.name}: {self.n_obj} objectives, {self.n_var} variables>"

    def evaluate(self, X: ArrayLike) -> Floats:
        """The objectives of the points X, shape (n, n_var), in the user's own signs."""
        return self._objectives(self.as_points(X))

    def as_points(self, X: ArrayLike) -> Floats:
        """A copy of X as floats of shape (n, n_var), if it fits."""
        return as_points("X", X, self.n_var)

    def assess(self, X: Floats) -> tuple[Floats, Floats]:
        """What algorithms see: objectives that are all minimised (`evaluate(X) * signs`), and each
        point's summed constraint violation: 0 if it is feasible, and infinite if it failed."""
        X = self.as_points(X)
        # A subclass with its own `assess` applies its own changes there.
        ours = type(self).assess.__module__.startswith("msdr.")
        if ours and self.has_own_evaluate and _IN_OWN_EVALUATE.get() is not self:
            F = self._own_objectives(X)
            G = self._values(X)[1] if self.constrained else F[:, :0]
        else:
            F, G = self._values(X)
        violation = np.where(np.isfinite(G), np.maximum(G, 0), np.inf).sum(axis=1)
        violation[~np.isfinite(F).all(axis=1)] = np.inf
        return F * self.signs, violation

    @property
    def has_own_evaluate(self) -> bool:
        """Whether a subclass, or an assignment, has replaced `evaluate`."""
        return getattr(self.evaluate, "__func__", None) is not Problem.evaluate

    def _own_objectives(self, X: Floats) -> Floats:
        token = _IN_OWN_EVALUATE.set(self)
        try:
            values = self.evaluate(X.copy())
        finally:
            _IN_OWN_EVALUATE.reset(token)
        check_order(getattr(values, "columns", []), self.objective_names, "what evaluate returns")
        return _checked("evaluate", values, (len(X),), self.n_obj)

    def _objectives(self, X: Floats) -> Floats:
        if self._g is True:
            return self._values(X)[0]
        return self._table("f", self._call(self._f, X), len(X), self.n_obj)

    def _values(self, X: Floats) -> tuple[Floats, Floats]:
        """The objectives and the constraints."""
        if self._g is True:
            pairs = self._call(self._f, X)
            if not all(isinstance(pair, tuple | list) and len(pair) == 2 for pair in pairs):
                remedy = "Turn a list of one pair a point into that with tuple(zip(*pairs))"
                raise ValueError(
                    f"with constraints=True, f must return (objectives, constraints). {remedy}"
                )
            F = self._table("f", [pair[0] for pair in pairs], len(X), self.n_obj)
            return F, self._table("constraints", [pair[1] for pair in pairs], len(X), None)
        F = self._objectives(X)
        if not callable(self._g):
            return F, F[:, :0]
        return F, self._table("constraints", self._call(self._g, X), len(X), None)

    def _call(self, function: Callable[[Floats], Any], X: Floats) -> list[Any]:
        """What a user's function gives for a copy of X: from one call, or from one a point."""
        if self._vectorized:
            return [function(X.copy())]
        return [copy.deepcopy(function(x)) for x in X.copy()]  # it may fill one buffer each time

    def _table(self, name: str, returned: list[Any], n: int, width: int | None) -> Floats:
        """What `_call` gave, checked, with one point a row."""
        if width and self.objective_names and hasattr(returned[0], "axes"):  # pandas' labels
            check_order(returned[0].axes[-1], self.objective_names, f"what {name} returns")
        if self._vectorized:
            return _checked(name, returned[0], (n,), width)
        rows = [_checked(name, values, (), width) for values in returned]
        if len({row.shape for row in rows}) > 1:
            raise ValueError(f"{name} returned a different number of values for some points")
        return np.array(rows)

    def _point(self, name: str, values: ArrayLike) -> Floats:
        point = real_array(name, values)
        if point.shape != (self.n_obj,) or not np.isfinite(point).all():
            raise ValueError(f"{name} must be {self.n_obj} finite numbers, not {values!r}")
        return point

    def _front(self, given: Any) -> Floats:
        check_order(getattr(given, "columns", []), self.objective_names, "reference_front")
        if isinstance(given, str | Path):
            given = read_front(Path(given), self.n_obj, self.objective_names)
        F = checks.objectives(given, "reference_front")
        if F.shape[1] != self.n_obj:
            raise ValueError(f"reference_front must have {self.n_obj} columns, not {F.shape[1]}")
        return F


def _checked(name: str, returned: Any, rows: tuple[int, ...], width: int | None) -> Floats:
    """A copy of what one call returned, if its shape is (*rows, width). None is any width."""
    try:
        values = real_array(f"what {name} returns", returned)
    except ValueError as error:
        if name == "f" and isinstance(returned, tuple) and len(returned) == 2:
            raise ValueError(f"{error}. If it includes constraints, say constraints=True") from None
        raise
    if name == "constraints" and _has_bools(returned):
        wanted = "numbers that are ≤ 0 where they are met, not True or False"
        raise ValueError(f"constraints must return {wanted}: write a >= b as b - a")
    shape = values.shape
    if shape == rows and width is None:  # a single constraint
        return values[..., None]
    if shape and shape[:-1] == rows and width in (None, shape[-1]):
        return values
    expected = str((*rows, width or "n_constraints")).replace("'", "")
    hint = _hint(shape, rows, width)
    raise ValueError(f"{name} must return shape {expected}, but returned {shape}; {hint}")


def _hint(shape: tuple[int, ...], rows: tuple[int, ...], width: int | None) -> str:
    """The likely remedy for a function that returns this shape in place of (*rows, width)."""
    if shape and shape[:-1] == rows:
        return "n_obj must be the number of objectives"
    if not rows:
        return "return one flat list of numbers"
    if width and shape == (rows[0] * width,) and rows[0] > 1:
        return f"give each point a row, as with .reshape(-1, {width})"
    if shape[1:] == rows:
        return "put the values in columns, with np.column_stack"
    return "for a function of one point, pass vectorized=False"


def _has_bools(values: Any) -> bool:
    """Whether any part is True or False, which one array of them all would make 1 or 0."""
    if hasattr(values, "dtypes") and values.ndim == 2:  # a data frame
        return any(_has_bools(column) for _, column in values.items())
    if isinstance(values, list | tuple):
        return any(map(_has_bools, values))
    array = np.asarray(values)
    mixed = array.dtype == object and any(isinstance(one, bool | np.bool_) for one in array.flat)
    return bool(mixed or array.dtype == bool)


def _bounds(xl: ArrayLike, xu: ArrayLike) -> tuple[Floats, Floats]:
    """The lower and the upper bounds, checked."""
    lower = real_array("xl", xl)
    upper = real_array("xu", xu)
    if lower.ndim != 1 or upper.ndim != 1:
        raise ValueError("xl and xu must each be a list with one bound for every variable")
    if len(lower) != len(upper):
        fault = f"variable {min(len(lower), len(upper))} lacks one"
        raise ValueError(f"xl has {len(lower)} bounds and xu has {len(upper)}: {fault}")
    whole_number("the number of variables", len(lower), 1, MAX_VARIABLES)
    for i, (low, high) in enumerate(zip(lower.tolist(), upper.tolist(), strict=True)):
        if not 0 <= high - low < np.inf:
            raise ValueError(f"variable {i} needs finite bounds with xl ≤ xu, not {low}, {high}")
    return lower, upper


def _signs(maximize: ArrayLike, n_obj: int) -> Floats:
    """1 for each objective to be minimised, and −1 for each that `maximize` names."""
    chosen = np.atleast_1d(maximize)
    signs = np.ones(n_obj)
    if chosen.dtype != bool:
        indices = [whole_number("an index in maximize", i, 0, n_obj - 1) for i in chosen.tolist()]
        signs[indices] = -1
        if len(set(indices)) < len(indices):
            remedy = "use True and False for a mask"
            raise ValueError(f"maximize={maximize!r} repeats an index; {remedy}")
    elif np.ndim(maximize) == 0 or chosen.shape == (n_obj,):
        signs[np.broadcast_to(chosen, n_obj)] = -1
    else:
        raise ValueError(f"maximize must have {n_obj} bools, one an objective, not {len(chosen)}")
    return signs
