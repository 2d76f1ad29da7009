"""The paper's sixteen test problems."""

from typing import Any

import numpy as np

from msdr._kernels.compiled import Floats, kernel
from msdr.checks import MAX_OBJECTIVES, MAX_VARIABLES, whole_number
from msdr.problems.dtlz import DISTANCE_VARIABLES, dtlz, dtlz_nadir
from msdr.problems.problem import Problem
from msdr.problems.wfg import wfg, wfg_nadir

PROBLEMS = [f"dtlz{i}" for i in range(1, 8)] + [f"wfg{i}" for i in range(1, 10)]
Code = tuple[int, int, bool]


@kernel
def evaluate_benchmark(code: Code, X: Floats, F: Floats) -> None:
    """DTLZ if k = 0, otherwise WFG with k position variables."""
    number, k, rounded = code
    if k == 0:
        dtlz(number, X, F)
    else:
        wfg(number, k, rounded, X, F)


class Benchmark(Problem):
    """A compiled problem, which other compiled code can evaluate given its `code`."""

    def __init__(self, name: str, k: int, xu: Floats, nadir: Floats, rounded: bool = True) -> None:
        known: dict[str, Any] = {"ideal": 0 * nadir, "nadir": nadir, "name": name}
        super().__init__(self._objectives, np.zeros(len(xu)), xu, len(nadir), **known)
        self.number = int(name[-1])
        self.k = k
        self.code = self.number, k, rounded

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state)
        if "code" not in state:  # msdr 1.0 had only the rounded WFG1
            self.code = self.number, self.k, True

    def _objectives(self, X: Floats) -> Floats:
        F = np.empty((len(X), self.n_obj))
        evaluate_benchmark(self.code, X, F)
        return F

    def assess(self, X: Floats) -> tuple[Floats, Floats]:
        if self.has_own_evaluate:
            return super().assess(X)
        if getattr(X, "shape", ())[1:] != (self.n_var,):
            X = self.as_points(X)
        return self._objectives(X), np.zeros(len(X))


def benchmark(name: str, n_obj: int, n_var: int | None, k: int | None, rounded: bool) -> Benchmark:
    """One of PROBLEMS, with its sizes checked."""
    number = int(name[-1])
    n_obj = whole_number("n_obj", n_obj, 2, MAX_OBJECTIVES)
    if name.startswith("dtlz"):
        if k is not None:
            raise ValueError(f"k sets WFG's position variables; size {name} with n_var")
        n_var = n_obj - 1 + DISTANCE_VARIABLES[number] if n_var is None else n_var
        n_var = whole_number("n_var", n_var, n_obj, MAX_VARIABLES)
        return Benchmark(name, 0, np.ones(n_var), dtlz_nadir(number, n_obj))

    k = whole_number("k", n_obj - 1 if k is None else k, 1, MAX_VARIABLES - 1)
    n_var = whole_number("n_var", k + 10 if n_var is None else n_var, k + 1, MAX_VARIABLES)
    if k % (n_obj - 1):
        raise ValueError(f"k must be a multiple of n_obj − 1 = {n_obj - 1}, not {k}")
    if number in (2, 3) and (n_var - k) % 2:
        needs = "an even number of distance variables"
        raise ValueError(f"{name} needs {needs}, not n_var − k = {n_var - k}")
    return Benchmark(name, k, np.arange(1.0, n_var + 1) * 2, wfg_nadir(number, n_obj), rounded)
