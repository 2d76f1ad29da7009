"""MSDR mating for pymoo's algorithms, and msdr's problems for pymoo. It needs pymoo 0.6.2."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pymoo
from pymoo.core.problem import Problem as PymooProblem
from pymoo.core.selection import Selection
from pymoo.termination.max_eval import MaximumFunctionCallTermination
from pymoo.termination.max_gen import MaximumGenerationTermination
from pymoo.termination.max_time import TimeBasedTermination

from msdr._kernels.compiled import Floats, Ints
from msdr.checks import SELECTION, positive_numbers
from msdr.operators.dominance import falling
from msdr.operators.mating import binary_tournament, msdr_parents
from msdr.problems import Problem

if [int(part) for part in re.findall(r"\d+", pymoo.__version__)] < [0, 6, 2]:
    raise ImportError(f"msdr.pymoo needs pymoo>=0.6.2, not {pymoo.__version__}: upgrade it")
_PENALTY = 1e6  # a failed point is worse than the worst by so many times the objective's range
_HUGE = 1e24  # stands for that range while no point has been evaluated without failing
_BUDGETS = MaximumGenerationTermination, MaximumFunctionCallTermination, TimeBasedTermination


class MSDRSelection(Selection):
    """The paper's mating (Alg. 2), as the `selection=` of a genetic algorithm in pymoo.

    Feasible members beat the others, and those compare by their violation. The niche size follows
    Eq. 6 along the generations, evaluations or time that the termination allows, and stays at
    a = 60 if it limits none of them. An algorithm that picks its parents itself, such as pymoo's
    MOEAD, NSDE or GDE3, never calls it, and neither does one that is given `mating=`. In a
    study such a run fails.

    Args:
        k: Con's exponent, or a pool of them. A pool shares the matings equally, and does not adapt.

    >>> import msdr
    >>> from pymoo.algorithms.moo.nsga3 import NSGA3
    >>> algorithm = NSGA3(msdr.lattice(3, 91), selection=MSDRSelection(k=1))
    """

    _matings = 0  # so far; the next belongs to the k at this place in the pool

    def __new__(cls, *_: Any, **__: Any) -> "MSDRSelection":  # pymoo's copies pass here too
        SELECTION.set(SELECTION.get() or "made")
        return super().__new__(cls)

    def __init__(self, k: float | Sequence[float] = 1) -> None:
        super().__init__()
        self.pool = positive_numbers("k", k)

    def _do(
        self,
        problem: Any,
        pop: Any,
        n_select: int,
        n_parents: int,
        *_: Any,
        random_state: Any = None,
        algorithm: Any = None,
        **__: Any,
    ) -> Ints:
        SELECTION.set("called")
        F = np.array(pop.get("F"), float)
        violation = np.array(pop.get("CV"), float).ravel()
        if F.shape[1] < 2:
            raise ValueError("MSDR compares angles, so it needs two or more objectives")
        violation[pop.get("FEAS").ravel()] = 0
        violation[~np.isfinite(F).all(axis=1)] = np.inf
        order = np.argsort(violation, kind="stable")
        F = F[order[: np.count_nonzero(violation == 0)]]
        if len(F):
            progress = _spent(getattr(algorithm, "termination", None))
            a = falling(60, 20, min(progress, 1), 1)  # Eq. 6
            turns = (self._matings + np.arange(n_select)) % len(self.pool)
            self._matings += n_select
            shares = n_parents * np.bincount(turns, minlength=len(self.pool))
            winners = msdr_parents(F, self.pool, shares, a, random_state, size=len(pop))
        else:
            u = random_state.random((n_select * n_parents, 2))
            winners = binary_tournament(np.empty(0, np.int64), np.empty(0), len(pop), u, False)
        return order[winners].reshape(n_select, n_parents)


def _spent(termination: Any) -> float:
    """The share of its budget that a run has used. A tolerance's `perc` is no measure of time."""
    for name in ("criteria", "terminations"):
        if hasattr(termination, name):
            return max(map(_spent, getattr(termination, name)), default=0)
    if hasattr(termination, "termination"):
        return _spent(termination.termination)
    homes = [kind.__module__ for kind in type(termination).mro()]
    pymoos = any(home.startswith("pymoo.termination") for home in homes)
    if pymoos and not isinstance(termination, _BUDGETS):
        return 0
    return float(getattr(termination, "perc", 0))


class Wrapped(PymooProblem):
    """An `msdr.Problem` as pymoo wants it: all objectives minimised, and one constraint if it has
    any. Multiply pymoo's objectives by the problem's `signs` to have them back in its own.

    A failed point gets an infinite violation, and objectives far worse than any so far. So it
    also loses in an algorithm that takes no constraints.

    >>> import msdr
    >>> Wrapped(msdr.get_problem("dtlz2")).evaluate(np.full(12, 0.5)).round(2)
    array([0.5 , 0.5 , 0.71])
    """

    _extent: Floats | None = None  # each objective's least and greatest value so far

    def __init__(self, problem: Problem) -> None:
        more = {"xl": problem.xl, "xu": problem.xu, "requires_kwargs": True}
        super().__init__(problem.n_var, problem.n_obj, int(problem.constrained), **more)
        self.problem = problem

    def _evaluate(self, X: Floats, out: dict[str, Any], *_: Any, **given: Any) -> None:
        mating = getattr(given.get("algorithm"), "mating", None)
        if isinstance(getattr(mating, "selection", None), MSDRSelection):  # made before this run
            SELECTION.set(SELECTION.get() or "made")
        F, violation = self.problem.assess(self.problem.as_points(X))
        failed = ~np.isfinite(F).all(axis=1)
        seen = F[~failed] if self._extent is None else np.vstack([self._extent, F[~failed]])
        if len(seen):
            self._extent = np.array([seen.min(axis=0), seen.max(axis=0)])
        if failed.any():
            low, high = (-_HUGE, _HUGE) if self._extent is None else self._extent
            span = np.where(high > low, high - low, 1 + np.abs(high))
            F[failed] = high + _PENALTY * span
            violation[failed] = np.inf
        out["F"] = F
        if self.problem.constrained:
            out["G"] = violation
        elif failed.any():
            out["CV"] = violation[:, None]
