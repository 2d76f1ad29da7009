"""What a user of msdr.minimize relies on."""

import dataclasses
import pickle
import random
import subprocess
import sys
import threading
import tracemalloc
import warnings

import matplotlib.pyplot as plt
import numpy as np
import pymoo.problems
import pytest

import msdr
from msdr.algorithms import ALGORITHMS, depends_on_units
from msdr.operators.dominance import fronts, pareto

every_algorithm = pytest.mark.parametrize("name", ALGORITHMS)
DTLZ2 = msdr.get_problem("dtlz2", 3)


def line(f=lambda X: np.hstack([X, -X]), **options):
    return msdr.minimize(msdr.Problem(f, [0], [1], 2, **options), n_gen=1, seed=1)


@every_algorithm
@pytest.mark.parametrize("seed", range(6))
def test_properties_on_random_problems(name, seed):
    rng = np.random.default_rng(seed)
    n_obj, n_var = rng.integers(2, 8), rng.integers(1, 9)
    xl = rng.normal(size=n_var) * 10.0 ** rng.integers(-3, 4, n_var)
    xu = xl + rng.random(n_var) * 10.0 ** rng.integers(-3, 4, n_var)
    weights, x0 = rng.normal(size=(n_var, n_obj)), np.array([xl, xu])
    before = [a.copy() for a in (xl, xu, x0)]

    def objectives(X):
        return np.sin(((X - xl) / (xu - xl))[:, :, None] * weights * 3).sum(axis=1)

    def careless(X):
        F = objectives(X)
        X[:] = np.nan
        return F

    limit = (lambda X: (X[:, 0] - xl[0]) / (xu[0] - xl[0]) - 0.02 * seed) if seed % 2 else None
    problem = msdr.Problem(careless, xl, xu, n_obj, constraints=limit)
    size = len(msdr.lattice(n_obj, 30))
    for result in list(msdr.search(problem, name, n_gen=8, pop_size=size, seed=seed, x0=x0)):
        assert ((xl <= result.X) & (xu >= result.X)).all()
        assert np.allclose(result.F, objectives(result.X))
        assert result.n_eval == size * result.n_gen
        if limit:
            assert np.array_equal(result.feasible, limit(result.X) <= 0)
        if name.startswith("nsga3-star"):
            assert result.probabilities.sum(axis=1) == pytest.approx([1] * result.n_gen)
    assert all(map(np.array_equal, before, (xl, xu, x0)))


@pytest.mark.parametrize("seed", range(20))
def test_every_member_gets_exactly_one_front(seed):
    rng = np.random.default_rng(seed)
    F = rng.random((rng.integers(1, 150), rng.integers(2, 9))).round(rng.integers(1, 4))
    before = F.copy()
    for front in [fronts(pareto(F)), *(msdr.sort_by_msdr(F, k) for k in (0.3, 1.5))]:
        assert len(front) == len(F) and np.bincount(front[front < len(F)]).all()
        assert front.max() < len(F)
    assert np.array_equal(F, before)


@every_algorithm
def test_a_seed_fixes_a_run_and_global_state_is_left_alone(name):
    algorithm, states = msdr.get_algorithm(name), (random.getstate(), np.random.get_state())  # noqa: NPY002
    first, other, again = (msdr.minimize(DTLZ2, algorithm, n_gen=8, seed=s) for s in (1, None, 1))
    assert np.array_equal(first.X, again.X) and not np.array_equal(first.X, other.X)
    assert np.array_equal(other.X, msdr.minimize(DTLZ2, name, n_gen=8, seed=other.seed).X)
    np.testing.assert_equal(states, (random.getstate(), np.random.get_state()))  # noqa: NPY002


@every_algorithm
def test_constraints_are_met_and_one_point_functions_give_the_same_run(name):
    batch = msdr.Problem(
        DTLZ2.evaluate, DTLZ2.xl, DTLZ2.xu, 3, constraints=lambda X: X[:, :2] - 0.2
    )
    single = msdr.Problem(
        lambda x: DTLZ2.evaluate(x)[0], DTLZ2.xl, DTLZ2.xu, 3,
        constraints=lambda x: [x[0] - 0.2, x[1] - 0.2], vectorized=False,
    )  # fmt: skip
    a, b = (msdr.minimize(problem, name, n_gen=25, seed=1) for problem in (batch, single))
    assert np.array_equal(a.X, b.X) and (a.X[:, :2] <= 0.2).all()


@every_algorithm
@pytest.mark.parametrize("n_obj", range(2, 21))
def test_two_to_twenty_objectives(name, n_obj):
    result = msdr.minimize(msdr.get_problem("dtlz2", n_obj), name, n_gen=2, seed=1)
    assert result.F.shape[1] == n_obj and 100 <= len(result.F) <= 275


def test_a_pymoo_problem_is_taken_as_it_is():
    problem = pymoo.problems.get_problem("bnh")
    front = msdr.minimize(problem, n_gen=20, seed=1).front
    F, G = problem.evaluate(front.X)
    assert len(F) > 50 and np.allclose(F, front.F) and (G <= 0).all()


def test_starting_points_enter_the_first_population():
    x0 = np.full((2, 12), 0.5)
    assert np.array_equal(next(msdr.search(DTLZ2, x0=x0)).X[:2], x0)


@pytest.mark.parametrize("error", [RuntimeError, KeyboardInterrupt])
def test_what_was_found_outlives_an_error(error):
    calls = []

    def f(X):
        calls.append(len(X))
        if len(calls) == 4:
            raise error
        return DTLZ2.evaluate(X)

    results = []
    with pytest.raises(error):
        results.extend(msdr.search(msdr.Problem(f, DTLZ2.xl, DTLZ2.xu, 3), seed=1))
    *_, third = (result for result in msdr.search(DTLZ2, seed=1) if result.n_gen <= 3)
    assert np.array_equal(results[-1].F, third.F)


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: msdr.minimize(DTLZ2, "nsga4"), "choose from: nsga3-star, nsga2"),
        (lambda: msdr.get_problem("zdt1"), "the nearest is 'dtlz1'"),
        (lambda: msdr.get_algorithm("nsga3-star", pol=[1]), "valid keys: pool"),
        (lambda: msdr.NSGA3(mating="old"), "older, uniform, pareto"),
        (lambda: msdr.NSGA3Star(pool=[1, -1]), "positive"),
        (lambda: msdr.minimize("dtlz2"), "msdr.get_problem"),
        (lambda: msdr.minimize(DTLZ2, msdr.NSGA3Star), "name or an msdr.Algorithm object"),
        (lambda: msdr.search(DTLZ2, n_gen=0), "n_gen must be at least 1"),
        (lambda: msdr.search(DTLZ2, pop_size=2), "3 objectives need 3"),
        (lambda: msdr.search(DTLZ2, x0=[[2] * 12]), r"x0\[0\] has variable 0"),
        (lambda: msdr.search(DTLZ2, x0=[0.5]), r"shape \(n, 12\)"),
        (lambda: msdr.search(DTLZ2, pop_size=10**9), "between 2 and 4000"),
        (lambda: msdr.get_problem("dtlz2", 10**9), "between 2 and 50"),
        (lambda: msdr.get_problem("wfg4", n_var=10**9), "and 10000"),
        (lambda: msdr.lattice(1, 10), "n_obj must be between 2 and 50"),
        (lambda: msdr.lattice(3, 10**9), "between 1 and 4000"),
        (lambda: line(constraints=lambda X: X > 0.5), "not True or False"),
        (lambda: line(constraints=lambda x: [x[0] > 0.5], vectorized=False), "not True or False"),
        (lambda: line(lambda X: [X[:, 0], -X[:, 0]]), "np.column_stack"),
        (lambda: line(lambda X: X), "n_obj must be the number"),
        (lambda: line(lambda x: [x[0], -x[0]]), "vectorized=False"),
        (lambda: line(lambda x: [x, -x], vectorized=False), "one flat list"),
        (lambda: msdr.search(DTLZ2, x0=line()), r"x0 .*got a Result; pass its \.X"),
        (lambda: msdr.normalized_hypervolume(line().front, DTLZ2), "got a Front"),
        (lambda: msdr.Problem(np.sin, [0], [1], 2, maximize=[2]), "between 0 and 1"),
    ],
)
def test_bad_input_is_refused_by_its_cause_before_memory_is_taken(call, message):
    tracemalloc.start()
    try:
        with pytest.raises(ValueError, match=message):
            call()
        assert tracemalloc.get_traced_memory()[1] < 10**8
    finally:
        tracemalloc.stop()


def test_names_as_the_paper_spells_them():
    spelled = ["NSGA-III*", "NSGA-II", "NSGA-II/SDR", "NSGA-II/CSDR", "MOEA/D", "MOEA/D-DE",
               "NSGA-III", "TDEA", "ISDE+"]  # fmt: skip
    assert [type(msdr.get_algorithm(name)) for name in spelled] == list(ALGORITHMS.values())[:9]
    assert msdr.get_problem("DTLZ2").name == "dtlz2"


@pytest.mark.parametrize("n_obj, axes", [(2, "rectilinear"), (3, "3d"), (5, "rectilinear")])
def test_the_result_as_frame_summary_and_plot(n_obj, axes):
    result = msdr.minimize(msdr.get_problem("dtlz2", n_obj), n_gen=3, seed=1)
    F, frame, ax = result.F, result.to_frame(), result.plot()
    best = [not any((g <= f).all() and (g < f).any() for g in F) for f in F]
    assert np.array_equal(result.front.F, F[best]) and frame["on_front"].tolist() == best
    assert np.array_equal(frame.filter(regex=r"f\d"), F)
    assert f"{sum(best)} on the front" in repr(result)
    assert ax.name == axes and len(ax.lines) == (n_obj if n_obj > 3 else 1)
    assert [len(one.get_paths()) for one in ax.collections] == ([sum(best)] if n_obj > 3 else [])
    plt.close(ax.figure)


@pytest.mark.slow
def test_optimising_needs_none_of_the_studys_tools():
    code = (
        "import msdr, sys; msdr.minimize(msdr.get_problem('dtlz2'), n_gen=2); print(*sys.modules)"
    )
    loaded = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    assert "numba" in loaded
    assert not loaded & {
        "dvc",
        "IPython",
        "papermill",
        "pandas",
        "matplotlib",
        "msdr_study",
        "pymoo",
    }


def test_a_result_pickles_whatever_its_problem_holds():
    lock = threading.Lock()
    locked = line(lambda X: np.hstack([X, -X]) if lock else X, maximize=[1])
    from_pymoo = msdr.minimize(pymoo.problems.get_problem("bnh"), n_gen=2, seed=1)
    for result in (line(), from_pymoo, locked):
        loaded = pickle.loads(pickle.dumps(result))
        assert loaded.to_frame().equals(result.to_frame()) and repr(loaded) == repr(result)
        if result is not locked:
            assert np.allclose(loaded.problem.evaluate(loaded.X), loaded.F)
    with pytest.raises(ValueError, match="could not be saved"):
        loaded.problem.evaluate(loaded.X)


@pytest.mark.parametrize(
    "base, step, message",
    [
        ("moead", "mate", "never calls"),
        ("moead", "survive", "never calls"),
        ("moead-de", "mate", "never calls"),
        ("nsga2", "survive", "mate too"),
        ("nsga2-csdr", "survive", "mate too"),
        ("isde-plus", "survive", "mate too"),
    ],
)
def test_a_step_that_its_base_cannot_take_is_refused(base, step, message):
    Mine = type("Mine", (msdr.algorithms.ALGORITHMS[base],), {step: lambda *_: np.arange(5)})
    with pytest.raises(ValueError, match=message):
        msdr.search(msdr.get_problem("dtlz2"), Mine())


def test_an_option_that_a_subclass_sets_counts_or_is_refused():
    @dataclasses.dataclass
    class Annotated(msdr.NSGA3Star):
        pool: tuple = (2, 0.1)

    class Plain(msdr.NSGA3Star):
        pool = (2, 0.1)

    problem = msdr.get_problem("dtlz2")
    assert msdr.minimize(problem, Annotated(), n_gen=2).probabilities.shape == (2, 2)
    with pytest.raises(ValueError, match="to set pool, annotate it in a @dataclass"):
        msdr.minimize(problem, Plain(), n_gen=2)


def masked_line(X):
    """A line whose left half is masked."""
    F = np.stack([X[..., 0], 1 - X[..., 0]], axis=-1)
    return np.ma.array(F, mask=F[..., :1].repeat(2, axis=-1) < 0.5)


@pytest.mark.parametrize(
    "f, options",
    [
        (masked_line, {}),
        (masked_line, {"vectorized": False}),
        (lambda X: [masked_line(x) for x in X], {}),
        (lambda X: masked_line(X).data, {"constraints": lambda X: -masked_line(X)}),
        (lambda X: (masked_line(X).data, -masked_line(X)), {"constraints": True}),
    ],
    ids=["batch", "one point", "list of rows", "constraints", "pair"],
)
def test_a_masked_point_has_failed(f, options):
    result = msdr.minimize(msdr.Problem(f, [0], [1], 2, **options), n_gen=5, pop_size=20, seed=1)
    assert result.n_failed > 0 and len(result.front.X) == 20 and result.front.X.min() >= 0.5


@pytest.mark.parametrize("n_eval", [100, 119])
def test_a_budget_in_evaluations_gives_the_whole_generations_that_fit(n_eval):
    problem, sizes = msdr.get_problem("dtlz2"), {"pop_size": 20, "seed": 1}
    result = msdr.minimize(problem, n_eval=n_eval, **sizes)
    assert result.n_eval == 100
    assert np.array_equal(result.F, msdr.minimize(problem, n_gen=5, **sizes).F)


@pytest.mark.parametrize(
    "budget, message",
    [({"n_eval": 500, "n_gen": 5}, "not as both"), ({"n_eval": 104}, "first population of 105")],
)
def test_a_budget_that_cannot_be_kept_is_refused(budget, message):
    with pytest.raises(ValueError, match=message):
        msdr.search(msdr.get_problem("dtlz2"), **budget)


def test_neighbouring_parents_pair():
    """Two equal parents have themselves as children, but for a few mutated variables."""

    class Twins(msdr.NSGA3):
        def mate(self, F, run):
            return np.arange(run.pop_size) // 2

    run = msdr.Run(msdr.get_problem("dtlz2", 2, n_var=100), 10, 2, seed=1)
    run.population = run.evaluate(run.rng.random((10, 100)))
    parents = run.parents(Twins().mate)
    assert (run.population.X[parents] == run.breed(parents).X).mean() > 0.95


@pytest.mark.parametrize("name", ALGORITHMS)
def test_an_algorithm_that_depends_on_units_warns_and_no_other(name):
    plain = msdr.get_problem("dtlz2", 3)

    def run(scales):
        problem = msdr.Problem(lambda X: plain.evaluate(X) * scales, plain.xl, plain.xu, 3)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            result = msdr.minimize(problem, name, n_gen=12, pop_size=28, seed=1, progress=False)
        return result.X, [str(one.message) for one in caught]

    (X, silent), (other, said) = run(np.ones(3)), run(2.0 ** np.array([20, 0, -10]))  # exact
    depends = depends_on_units(msdr.get_algorithm(name))
    assert not silent and ["ranges differ" in text for text in said] == [True] * depends
    assert depends == (not np.array_equal(X, other))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["dtlz4", "wfg3"])
def test_no_benchmark_warns_of_units(name):
    msdr.minimize(msdr.get_problem(name, 10), "moead", n_gen=2, seed=1, progress=False)
