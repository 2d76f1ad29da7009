"""NSGA-III* (Dutta et al. 2021), its eight rivals, and the problems that they were compared on."""

import importlib

from msdr import _compat, operators  # noqa: F401
from msdr.algorithms import NSGA3, Algorithm, NSGA3Star, get_algorithm
from msdr.indicators import igd_plus, normalized_hypervolume
from msdr.operators.directions import lattice
from msdr.operators.dominance import sort_by_msdr
from msdr.optimize import minimize, search
from msdr.problems import Problem, as_problem, get_problem
from msdr.result import Result
from msdr.run import Run

__version__ = "3.0.0"
__all__ = [
    "NSGA3",
    "Algorithm",
    "NSGA3Star",
    "Problem",
    "Result",
    "Run",
    "as_problem",
    "get_algorithm",
    "get_problem",
    "igd_plus",
    "lattice",
    "minimize",
    "normalized_hypervolume",
    "operators",
    "search",
    "sort_by_msdr",
]


def __getattr__(name: str) -> object:
    """`msdr.pymoo` is imported on first use, so that `import msdr` needs no pymoo."""
    if name == "pymoo":
        return importlib.import_module("msdr.pymoo")
    raise AttributeError(f"module 'msdr' has no attribute {name!r}")
