"""What every run must pass: one accounting of its evaluations and of the points that it returns,
and a check of those against the problem. What is impossible fails; what is unlikely is a doubt."""

import threading
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from msdr._kernels.compiled import Floats
from msdr.checks import MAX_POINTS, as_points
from msdr.indicators import impossible, in_box, reference_set
from msdr.problems import Problem

Mask = NDArray[np.bool_]
_COUNTING = threading.Lock()
_FAR = 0.05  # of the front's range; a point that beats the front by this in all objectives is odd
_ROUNDING = 1e-6  # of a variable's range; a point in single precision may lie so far outside it
_MOST_BATCHES = 10_000  # then they are joined, since many small arrays take much room
_FIRST_POINTS = 100  # so many evaluations stand for where a run began
_A_WHOLE_SET = 10  # points; fewer could all be poor in one objective by design


class _Seen(NamedTuple):
    """Evaluated points, row by row."""

    F: Floats
    feasible: Mask
    bounded: Mask


class Counted(Problem):
    """A problem that notes every evaluation, by whatever way it comes."""

    def __init__(self, problem: Problem) -> None:
        vars(self).update(vars(problem))
        vars(self).pop("evaluate", None)  # one that was assigned must be counted too
        self.plain = problem
        self.n_eval = 0
        slack = _ROUNDING * (self.xu - self.xl)
        self._lowest, self._highest = self.xl - slack, self.xu + slack
        self._seen = [_Seen(np.empty((0, self.n_obj)), np.empty(0, bool), np.empty(0, bool))]

    def __getattr__(self, name: str) -> Any:  # what a subclass of Problem adds
        if name == "plain" or name.startswith("__"):
            raise AttributeError(name)
        return getattr(self.plain, name)

    def __deepcopy__(self, memo: object) -> "Counted":
        return self

    def evaluate(self, X: ArrayLike) -> Floats:
        X = self.as_points(X)
        if self.constrained:
            return self.assess(X)[0] * self.signs
        F = self.plain.evaluate(X)
        self._note(X, F, np.ones(len(X), bool))
        return F

    def assess(self, X: Floats) -> tuple[Floats, Floats]:
        X = self.as_points(X)
        F, violation = self.plain.assess(X)
        self._note(X, F * self.signs, violation == 0)
        return F, violation

    def _note(self, X: Floats, F: Floats, feasible: Mask) -> None:
        bounded = np.asarray(((self._lowest <= X) & (self._highest >= X)).all(axis=1))
        with _COUNTING:
            self.n_eval += len(F)
            self._seen.append(_Seen(np.array(F, float), feasible, bounded))
            if len(self._seen) > _MOST_BATCHES:
                self._seen = [_joined(self._seen)]

    def evaluated(self) -> Floats:
        """The objectives so far, in order. A point that is infeasible or out of bounds has NaN."""
        seen = _joined(self._seen)
        return np.where((seen.feasible & seen.bounded)[:, None], seen.F, np.nan)

    def settle(self, returned: Any, budget: int) -> tuple[Floats, int, str]:
        """The feasible ones of the points that a run returned, its evaluations, and any doubt.

        The evaluations are 0, for unknown, if it returned points from elsewhere and is not known
        to be over budget.
        """
        seen = _joined(self._seen)
        F = self._without_penalties(self._as_objectives(returned, seen), seen)
        known = _among(F, seen.F)
        self._refuse_strangers(F, known, seen)
        if self.constrained:
            F = F[_among(F, seen.F[seen.feasible])]
        n_eval = self.n_eval if known.all() or self.n_eval > budget else 0
        backwards = went_backwards(F, seen.F[seen.feasible & seen.bounded], self.plain)
        return F, n_eval, "sign" if backwards else ""

    def _as_objectives(self, returned: Any, seen: _Seen) -> Floats:
        if returned is None and self.n_eval and not seen.feasible.any():  # as pymoo's result.F
            returned = []
        F = as_points("what the function returns", returned, self.n_obj)
        if len(F) > MAX_POINTS:
            raise ValueError(f"a run may return at most {MAX_POINTS:,} points, not {len(F):,}")
        return F

    def _refuse_strangers(self, F: Floats, known: Mask, seen: _Seen) -> None:
        """Refuse points in the wrong signs, of unknown feasibility, or from outside the bounds.
        Those that are `known` are among the evaluated ones."""
        if self.signs.min() < 0 and _among(F * self.signs, seen.F).sum() > known.sum():
            remedy = "Check the sign: multiply them by `problem.signs`, to have the problem's own"
            raise ValueError(f"it returned the minimised objectives. {remedy}")
        if self.constrained and not known.all():
            fault = "which the problem never gave it, so its feasibility is unknown"
            remedy = "Return the objectives as `problem.evaluate` gives them"
            raise ValueError(f"it returned {F[~known][0]}, {fault}. {remedy}")
        if seen.bounded.all():
            return
        outside = known & ~_among(F, seen.F[seen.bounded])
        if outside.any():
            fault = f"it returned {F[outside][0]}, from variables outside the problem's bounds"
            raise ValueError(f"{fault}. Keep them between `problem.xl` and `problem.xu`")

    def _without_penalties(self, F: Floats, seen: _Seen) -> Floats:
        """Leave out what `Wrapped` gave for failed points: values worse than any that was seen."""
        finite = np.isfinite(seen.F).all(axis=1)
        if finite.all() or not finite.any():
            return F
        worst = (seen.F[finite] * self.signs).max(axis=0)
        return F[~(F * self.signs > worst).all(axis=1)]


def _joined(batches: list[_Seen]) -> _Seen:
    return _Seen(*map(np.concatenate, zip(*batches, strict=True)))


def _among(F: Floats, others: Floats) -> Mask:
    """Which rows of F are also rows of `others`."""
    keys, other_keys = _keys(F), _keys(others)
    return np.isin(keys, other_keys[np.isin(other_keys, keys)])  # this sorts few of the others


def _keys(F: Floats) -> NDArray[np.uint64]:
    """A hash of each row in single precision, which a function may have used, with −0 as 0."""
    with np.errstate(over="ignore"):
        single = np.where(np.isnan(F), np.inf, F).astype(np.float32) + np.float32(0)
    weights = np.random.default_rng(0).integers(2**64, size=F.shape[1], dtype=np.uint64)
    return np.asarray(single.view(np.uint32) @ (weights | np.uint64(1)))


def doubt_about(F: Floats, problem: Problem, from_file: bool) -> str:
    """The key of what looks wrong with objectives that are possible; empty if nothing does."""
    if problem.nadir is None:
        return ""
    if from_file and not in_box(F, problem):
        for negated in (-F, F * problem.signs):
            if in_box(negated, problem) and not impossible(negated, problem):
                return "sign"
    front = None if problem.reference_front is None else reference_set(problem)
    if front is not None:
        scaled = (F - problem.ideal) / (problem.nadir - problem.ideal)
        if any((point + _FAR < front).all(axis=1).any() for point in scaled):
            return "scale"
    return ""


def seems_negated(F: Floats, others: Floats, problem: Problem) -> bool:
    """Whether a maximised objective lies outside the range of other runs, and its negative not."""
    if not len(F) or not len(others):
        return False
    low, high = np.nanmin(others, axis=0), np.nanmax(others, axis=0)
    outside = ((low > F) | (high < F)).all(axis=0)
    negative_inside = ((low <= -F) & (high >= -F)).any(axis=0)
    return bool((outside & negative_inside)[problem.signs < 0].any())


def went_backwards(F: Floats, seen: Floats, problem: Problem) -> bool:
    """Whether a run with objectives to maximise seems to have minimised them: it left the
    reference box, or a whole set is worse in one of them than most of its first points."""
    if problem.signs.min() > 0 or not len(F):
        return False
    if problem.nadir is not None and in_box(seen, problem) and not in_box(F, problem):
        return True
    first = seen[:_FIRST_POINTS]
    worse = (F.max(axis=0) < first).sum(axis=0) > len(first) / 2
    return len(F) >= _A_WHOLE_SET and bool(worse[problem.signs < 0].any())
