"""Problems that were written for pymoo or for jMetalPy. Neither library is imported here."""

import copy
from functools import partial
from typing import Any

import numpy as np

from msdr._kernels.compiled import Floats
from msdr.checks import real_array
from msdr.problems.problem import Problem


def as_problem(problem: object) -> Problem:
    """Give a pymoo or jMetalPy problem the form of a `Problem`. A `Problem` is returned as it is.

    >>> from jmetal.problem import Srinivas
    >>> as_problem(Srinivas())
    <Srinivas: 2 objectives, 2 variables>
    """
    if isinstance(problem, Problem):
        return problem
    if isinstance(problem, type):
        raise ValueError(f"{problem.__name__} is a class, so call it: {problem.__name__}()")
    if hasattr(problem, "n_ieq_constr"):
        return FromPymoo(problem)
    if hasattr(problem, "create_solution"):
        return FromJMetal(problem)
    wanted = "a problem from msdr.Problem, msdr.get_problem, pymoo or jMetalPy"
    raise ValueError(f"expected {wanted}, not {problem!r}")


class FromPymoo(Problem):
    """A pymoo problem. One call gives its objectives and its constraints."""

    def __init__(self, problem: Any) -> None:
        if problem.n_eq_constr:
            raise ValueError("equality constraints are not supported: write h = 0 as |h| − ε ≤ 0")
        if getattr(problem, "vars", None) or problem.vtype not in (None, float, np.float64):
            raise ValueError("only pymoo problems with real variables are supported")
        f = partial(problem.evaluate, return_values_of=["F"])
        super().__init__(f, problem.xl, problem.xu, problem.n_obj, name=type(problem).__name__)
        self._problem = problem
        self.constrained = problem.n_ieq_constr > 0

    def _values(self, X: Floats) -> tuple[Floats, Floats]:
        F, G = self._problem.evaluate(X.copy(), return_values_of=["F", "G"])
        return real_array("F", F), real_array("G", G).reshape(len(X), self._problem.n_ieq_constr)


class FromJMetal(Problem):
    """A jMetalPy problem.

    jMetalPy minimises whatever `evaluate` gives, so an objective that is marked MAXIMIZE comes
    negated. Here it gets its own sign back, and is maximised. A constraint is met in jMetalPy where
    it is at least 0, and here where it is at most 0.
    """

    def __init__(self, problem: Any) -> None:
        if "FloatProblem" not in [kind.__name__ for kind in type(problem).mro()]:
            raise ValueError("only jMetalPy problems with real variables are supported")
        self._problem = problem
        marked = getattr(problem, "obj_directions", None) or getattr(problem, "directions", [])
        super().__init__(
            self._objectives,
            problem.lower_bound,
            problem.upper_bound,
            problem.number_of_objectives(),
            maximize=[m for m, direction in enumerate(marked) if direction == problem.MAXIMIZE],
            name=type(problem).__name__,
        )
        self.constrained = problem.number_of_constraints() > 0
        self._blank = problem.create_solution()

    def _objectives(self, X: Floats) -> Floats:
        return self._values(X)[0]

    def _values(self, X: Floats) -> tuple[Floats, Floats]:
        F = np.empty((len(X), self.n_obj))
        G = np.empty((len(X), self._problem.number_of_constraints()))
        for row, x in enumerate(X.tolist()):
            solution = copy.copy(self._blank)
            solution.variables = x
            self._problem.evaluate(solution)
            F[row] = solution.objectives
            G[row] = solution.constraints
        return F * self.signs, -G
