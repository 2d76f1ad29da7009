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

USUAL_N_GEN = 250  # the paper's budget for most problems
UNEVEN = 1000  # the ratio of ranges from which an algorithm that depends on units warns


class UnitsWarning(UserWarning):
    """The objectives' units put this algorithm at a disadvantage."""


def minimize(
    problem: Problem,
    algorithm: str | Algorithm = "nsga3-star",
    *,
    n_gen: int | None = None,
    n_eval: int | None = None,
    pop_size: int | None = None,
    seed: int | None = None,
    x0: ArrayLike | None = None,
    progress: bool = True,
) -> Result:
    """Optimise a problem, and return the final population.

    Args:
        problem: from `Problem`, from `get_problem`, or a problem of pymoo or jMetalPy.
        algorithm: a name, or an object such as `NSGA3Star(pool=(1.5, 0.5))`.
        n_gen: generations, the first included: a run makes `pop_size * n_gen` evaluations.
            By default there are 250.
        n_eval: the budget in evaluations, in place of `n_gen`. The run has as many whole
            generations as that allows.
        pop_size: by default the paper's for this number of objectives, or one like it.
        seed: fixes the run bit for bit. If None, one is drawn and kept in the result.
        x0: points to put in the first population; the rest are drawn uniformly.
        progress: show a bar once a run has taken two seconds.

    >>> import msdr
    >>> msdr.minimize(msdr.get_problem("dtlz2"), "nsga3-star", n_gen=20, seed=1).F.shape
    (105, 3)
    """
    problem = as_problem(problem)
    pop_size, n_gen = _sizes(problem, pop_size, n_gen, n_eval)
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
    n_gen: int | None = None,
    n_eval: int | None = None,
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
    seed = secrets.randbits(32) if seed is None else whole_number("seed", seed, 0)
    pop_size, n_gen = _sizes(problem, pop_size, n_gen, n_eval)
    run = Run(problem, pop_size, n_gen, seed)
    check_run(algorithm, run)
    return _generations(copy.deepcopy(algorithm), run, _first_points(run, x0), seed)


def _sizes(
    problem: Problem, pop_size: int | None, n_gen: int | None, n_eval: int | None
) -> tuple[int, int]:
    """The population size and the number of generations, checked."""
    if pop_size is None:
        pop_size = default_pop_size(problem.n_obj)
    pop_size = whole_number("pop_size", pop_size, 2, MAX_POPULATION)
    return pop_size, generations_in(pop_size, n_gen, n_eval)


def generations_in(pop_size: int, n_gen: object = None, n_eval: object = None) -> int:
    """The number of generations in a budget that is given in generations or in evaluations.

    >>> generations_in(100, n_eval=1050)
    10
    """
    if n_eval is None:
        return USUAL_N_GEN if n_gen is None else whole_number("n_gen", n_gen, 1)
    if n_gen is not None:
        raise ValueError("give the budget as n_gen or as n_eval, and not as both")
    evaluations = whole_number("n_eval", n_eval, 1)
    if evaluations < pop_size:
        raise ValueError(f"n_eval must cover a first population of {pop_size}, and is {n_eval}")
    return evaluations // pop_size


def check_run(algorithm: Algorithm, run: Run) -> None:
    """Refuse a run that the algorithm cannot make, or a subclass whose own step could not work."""
    algorithm.check(run)
    own = {step for step in ("mate", "survive", "step") if _is_users(getattr(algorithm, step))}
    name = type(algorithm).__name__
    for field in fields(algorithm):
        if getattr(type(algorithm), field.name, field.default) is not field.default:
            raise ValueError(f"{name}: to set {field.name}, annotate it in a @dataclass")
    if isinstance(algorithm, MOEAD) and own and "step" not in own:
        raise ValueError(f"{name}: MOEA/D never calls mate or survive, so define step")
    if isinstance(algorithm, NSGA2 | ISDEPlus) and own - {"step"} == {"survive"}:
        fault = "its tournaments use ranks from the survive that it replaces"
        raise ValueError(f"{name}: {fault}; define mate too")


def _is_users(method: object) -> bool:
    return not str(getattr(method, "__module__", "")).startswith("msdr.")


def hurt_by_units(algorithm: Algorithm, problem: Problem, F: Floats | None = None) -> bool:
    """Whether the objectives' ranges, on the front or else over F, put it at a disadvantage. The
    benchmarks are exempt: their scales are a part of the test."""
    front_known = problem.nadir is not None and problem.ideal_given
    extent = np.array([problem.ideal, problem.nadir]) if front_known else F
    if extent is None or not depends_on_units(algorithm) or plain_benchmark(problem):
        return False
    ranges = np.ptp(extent[np.isfinite(extent).all(axis=1)], axis=0)
    return bool(ranges.any() and ranges.max() >= UNEVEN * ranges[ranges > 0].min())


def _first_points(run: Run, x0: ArrayLike | None) -> Floats:
    """The first population's variables: those of `x0`, and then uniform ones."""
    xl, xu = run.problem.xl, run.problem.xu
    X = np.minimum(xl + (xu - xl) * run.rng.random((run.pop_size, len(xl))), xu)
    if x0 is not None:
        given = np.atleast_2d(real_array("x0", x0))
        if given.shape[1:] != xl.shape or len(given) > run.pop_size:
            shape = f"(n, {len(xl)}) with n ≤ pop_size = {run.pop_size}"
            raise ValueError(f"x0 must have shape {shape}, not {given.shape}")
        outside = np.argwhere(~((xl <= given) & (given <= xu)))
        if len(outside):
            i, d = outside[0]
            bounds = f"[{xl[d]}, {xu[d]}]"
            raise ValueError(f"x0[{i}] has variable {d} = {given[i, d]}, outside {bounds}")
        X[: len(given)] = given
    return X


def _generations(algorithm: Algorithm, run: Run, X: Floats, seed: int) -> Iterator[Result]:
    """Evaluate the first population X, and yield it and every later one."""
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
        trace = algorithm.trace()
        if trace is not None:
            history.append(trace)
        yield Result(run, name, seed, history)
        if run.t == run.n_gen:
            return
        run.population = algorithm.step(run)
        run.t += 1
