"""Run a search, to its end or a generation at a time."""

import copy
import secrets
import warnings
from collections.abc import Iterator
from dataclasses import fields
from itertools import islice

import numpy as np
from numpy.typing import ArrayLike
from tqdm import tqdm

from msdr._kernels.compiled import Floats
from msdr.algorithms import ALGORITHMS, MOEAD, NSGA2, ISDEPlus, depends_on_units, get_algorithm
from msdr.algorithms.base import Algorithm
from msdr.checks import MAX_POPULATION, real_array, whole_number
from msdr.operators.directions import default_pop_size
from msdr.problems.foreign import as_problem
from msdr.problems.fronts import plain_benchmark
from msdr.problems.problem import Problem
from msdr.result import Result
from msdr.run import Run

UNEVEN = 1000  # the ratio of ranges from which an algorithm that depends on units warns


class UnitsWarning(UserWarning):
    """The objectives' units put this algorithm at a disadvantage."""


def minimize(
    problem: Problem,
    algorithm: str | Algorithm = "nsga3-star",
    *,
    n_gen: int = 250,
    pop_size: int | None = None,
    seed: int | None = None,
    x0: ArrayLike | None = None,
    progress: bool = True,
) -> Result:
    """Optimise a problem, and return the final population.

    Args:
        problem: from `Problem`, from `get_problem`, or a pymoo problem.
        algorithm: a name, or an object such as `NSGA3Star(pool=(1.5, 0.5))`.
        n_gen: generations, the first included: a run makes `pop_size * n_gen` evaluations.
        pop_size: by default the paper's for this number of objectives, or one like it.
        seed: fixes the run bit for bit. If None, one is drawn and kept in the result.
        x0: points to put in the first population; the rest are drawn uniformly.
        progress: show a bar once a run has taken two seconds.

    >>> import msdr
    >>> msdr.minimize(msdr.get_problem("dtlz2"), "nsga3-star", n_gen=20, seed=1).F.shape
    (105, 3)
    """
    generations = search(problem, algorithm, n_gen=n_gen, pop_size=pop_size, seed=seed, x0=x0)
    *_, result = islice(generations, 2)  # these compile, so a bar would guess far too long
    if progress:
        generations = iter(tqdm(generations, total=n_gen, initial=2, delay=2, unit="gen"))
    for result in generations:  # noqa: B007
        pass
    return result


def search(
    problem: Problem,
    algorithm: str | Algorithm = "nsga3-star",
    *,
    n_gen: int = 250,
    pop_size: int | None = None,
    seed: int | None = None,
    x0: ArrayLike | None = None,
) -> Iterator[Result]:
    """`minimize`, as an iterator that gives a result for each generation.

    The arguments are checked at once. Results stay valid as the search goes on.
    """
    problem = as_problem(problem)
    if isinstance(algorithm, str):
        algorithm = get_algorithm(algorithm)
    elif not isinstance(algorithm, Algorithm):
        raise ValueError(f"algorithm must be a name or an msdr.Algorithm object, not {algorithm!r}")
    pop_size = default_pop_size(problem.n_obj) if pop_size is None else pop_size
    seed = secrets.randbits(32) if seed is None else whole_number("seed", seed, 0)
    pop_size = whole_number("pop_size", pop_size, 2, MAX_POPULATION)
    run = Run(problem, pop_size, whole_number("n_gen", n_gen, 1), seed)
    check_run(algorithm, run)
    return _generations(copy.deepcopy(algorithm), run, _first_points(run, x0), seed)


def check_run(algorithm: Algorithm, run: Run) -> None:
    """Refuse a run that the algorithm cannot make, or a subclass whose own step could not work."""
    algorithm.check(run)
    steps = {name: getattr(algorithm, name) for name in ("mate", "survive", "step")}
    homes = {name: str(getattr(step, "__module__", "")) for name, step in steps.items()}
    own = {name for name, home in homes.items() if not home.startswith("msdr.")}
    name = type(algorithm).__name__
    for field in fields(algorithm):
        if getattr(type(algorithm), field.name, field.default) is not field.default:
            raise ValueError(f"{name}: to set {field.name}, annotate it in a @dataclass")
    if isinstance(algorithm, MOEAD) and own and "step" not in own:
        raise ValueError(f"{name}: MOEA/D never calls mate or survive, so define step")
    if isinstance(algorithm, NSGA2 | ISDEPlus) and own - {"step"} == {"survive"}:
        fault = "its tournaments use ranks from the survive that it replaces"
        raise ValueError(f"{name}: {fault}; define mate too")


def hurt_by_units(algorithm: Algorithm, problem: Problem, F: Floats | None = None) -> bool:
    """Whether the objectives' ranges, on the front or else over F, put it at a disadvantage. The
    benchmarks are exempt: their scales are a part of the test."""
    extent = F if problem.nadir is None else np.array([problem.ideal, problem.nadir])
    if extent is None or not depends_on_units(algorithm) or plain_benchmark(problem):
        return False
    ranges = np.ptp(extent[np.isfinite(extent).all(axis=1)], axis=0)
    return bool(ranges.any() and ranges.max() >= UNEVEN * ranges[ranges > 0].min())


def _first_points(run: Run, x0: ArrayLike | None) -> Floats:
    xl, xu = run.problem.xl, run.problem.xu
    X = np.minimum(xl + (xu - xl) * run.rng.random((run.pop_size, len(xl))), xu)
    if x0 is not None:
        given = np.atleast_2d(real_array("x0", x0))
        if given.shape[1:] != xl.shape or len(given) > run.pop_size:
            shape = f"(n, {len(xl)}) with n ≤ pop_size = {run.pop_size}"
            raise ValueError(f"x0 must have shape {shape}, not {given.shape}")
        if len(outside := np.argwhere(~((xl <= given) & (given <= xu)))):
            i, d = outside[0]
            bounds = f"[{xl[d]}, {xu[d]}]"
            raise ValueError(f"x0[{i}] has variable {d} = {given[i, d]}, outside {bounds}")
        X[: len(given)] = given
    return X


def _generations(algorithm: Algorithm, run: Run, X: Floats, seed: int) -> Iterator[Result]:
    first = run.evaluate(X)
    if run.n_failed == len(X):
        raise ValueError(f"all {len(X)} evaluations of the first population gave NaN or ±inf")
    run.population = first.take(np.argsort(first.violation, kind="stable"))
    kind = type(algorithm)
    problem = getattr(run.problem, "plain", run.problem)  # a study wraps it, to count
    if hurt_by_units(algorithm, problem, run.population.F):
        text = f"{kind.__name__} depends on the objectives' units, and on {problem.name} their "
        text += f"ranges differ over {UNEVEN:,}-fold. Scale the objectives to like ranges"
        warnings.warn(f"{text}, or it may do much worse than it can", UnitsWarning, stacklevel=3)
    algorithm.start(run)
    name = next((name for name, known in ALGORITHMS.items() if known is kind), kind.__name__)
    history: list[Floats] = []
    while True:
        if (trace := algorithm.trace()) is not None:
            history.append(trace)
        yield Result(run, name, seed, history)
        if run.t == run.n_gen:
            return
        run.population = algorithm.step(run)
        run.t += 1
