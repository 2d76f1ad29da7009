"""MSDR as a selection in pymoo."""

import numpy as np
import pytest
from pymoo.algorithms.moo.gde3 import GDE3
from pymoo.algorithms.moo.moead import MOEAD
from pymoo.algorithms.moo.nsde import NSDE
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.algorithms.moo.rvea import RVEA
from pymoo.algorithms.moo.sms import SMSEMOA
from pymoo.core.population import Population
from pymoo.optimize import minimize
from pymoo.problems import get_problem
from pymoo.termination import get_termination
from pymoo.termination.collection import TerminationCollection
from pymoo.termination.default import DefaultMultiObjectiveTermination
from pymoo.termination.ftol import MultiObjectiveSpaceTermination

import msdr
from msdr.operators import msdr_parents


def nsga3(**options):
    return NSGA3(msdr.lattice(2, 20), selection=msdr.pymoo.MSDRSelection(**options))


def picks(F, G, k=1, **context):
    selection, pop = msdr.pymoo.MSDRSelection(k), Population.new(F=F, G=G)
    return selection.do(
        None, pop, 2000, 2, to_pop=False, random_state=np.random.default_rng(1), **context
    )


@pytest.mark.parametrize("progress, a", [(0, 60), (0.5, 50), (7, 40)])
def test_it_is_alg_2_with_eq_6_along_the_termination(progress, a):
    F, algorithm = np.random.default_rng(0).random((40, 5)), nsga3()
    algorithm.termination = DefaultMultiObjectiveTermination()
    algorithm.termination.max_gen.perc = progress
    expected = msdr_parents(F, [2, 0.5], [2000, 2000], a, np.random.default_rng(1))
    assert np.array_equal(
        picks(F, np.zeros((40, 1)), [2, 0.5], algorithm=algorithm).ravel(), expected
    )


@pytest.mark.parametrize("least", [0, 0.1])
def test_the_feasible_win_and_then_the_less_violating(least):
    F, G = np.array([[0, 0], [9, 9], [1, 1], [np.nan, 0]]), np.array([[2], [least], [1], [0]])
    shares = np.bincount(picks(F, G).ravel()) / 4000
    assert shares == pytest.approx(np.array([3, 7, 5, 1]) / 16, abs=0.025)


@pytest.mark.parametrize(
    "termination",
    [("n_gen", 15), ("n_eval", 300), DefaultMultiObjectiveTermination(n_max_gen=15, period=3)],
)
def test_a_seed_fixes_a_constrained_run_under_any_termination(termination):
    a, b, c = (minimize(get_problem("tnk"), nsga3(), termination, seed=s) for s in (1, 1, 2))
    assert np.array_equal(a.X, b.X) and not np.array_equal(a.X, c.X) and (a.G <= 0).all()


def test_a_bad_k_is_named():
    with pytest.raises(ValueError, match="k must be positive"):
        nsga3(k=0)


def recorded(monkeypatch, algorithm, termination):
    """The shares and the niche's percentile of every call in a run."""
    calls = []

    def spy(F, pool, shares, a, *others, **options):
        calls.append((shares, a))
        return msdr_parents(F, pool, shares, a, *others, **options)

    monkeypatch.setattr(msdr.pymoo, "msdr_parents", spy)
    minimize(get_problem("zdt1", n_var=4), algorithm, termination, seed=1)
    return calls


@pytest.mark.parametrize("n_offsprings", [1, 4])
def test_a_pool_has_equal_shares_however_few_the_offspring(monkeypatch, n_offsprings):
    selection = msdr.pymoo.MSDRSelection([1.5, 1.2, 1, 0.5, 0.3])
    algorithm = NSGA3(msdr.lattice(2, 20), selection=selection, n_offsprings=n_offsprings)
    total = sum(shares for shares, _ in recorded(monkeypatch, algorithm, ("n_gen", 22)))
    assert total.min() >= 8 and np.ptp(total) <= 2


@pytest.mark.parametrize(
    "termination",
    [
        DefaultMultiObjectiveTermination(ftol=0.3, period=3, n_max_gen=200),
        TerminationCollection(
            MultiObjectiveSpaceTermination(tol=0.01), get_termination("n_gen", 200)
        ),
    ],
)
def test_a_tolerance_does_not_hurry_the_schedule(monkeypatch, termination):
    a = np.unique([a for _, a in recorded(monkeypatch, nsga3(), termination)])[::-1]
    assert len(a) > 2 and a == pytest.approx(60 - 20 * np.arange(1, len(a) + 1) / 200)


@pytest.mark.parametrize(
    "make, called",
    [
        (lambda selection: NSGA2(20, selection=selection), True),
        (lambda selection: RVEA(msdr.lattice(2, 20), selection=selection), True),
        (lambda selection: SMSEMOA(20, selection=selection), True),
        (lambda selection: MOEAD(msdr.lattice(2, 20), 5, selection=selection), False),
        (lambda selection: NSDE(20, selection=selection), False),
        (lambda selection: GDE3(20, selection=selection), False),
        (lambda selection: NSGA2(20, selection=selection, mating=NSGA2().mating), False),
    ],
)
def test_the_manual_says_truly_where_the_selection_works(monkeypatch, make, called):
    assert bool(recorded(monkeypatch, make(msdr.pymoo.MSDRSelection()), ("n_gen", 3))) == called


def failing_dtlz2(as_constraint):
    plain = msdr.get_problem("dtlz2", 3)
    if as_constraint:
        return msdr.Problem(
            plain.evaluate, plain.xl, plain.xu, 3, constraints=lambda X: X[:, 5] - 0.95
        )
    return msdr.Problem(
        lambda X: np.where(X[:, 5:6] > 0.95, np.nan, plain.evaluate(X)), plain.xl, plain.xu, 3
    )


@pytest.mark.parametrize("kind, n_gen", [(RVEA, 60), (NSGA3, 60), (MOEAD, 30)])
def test_a_failed_point_loses_in_pymoo_too(kind, n_gen):
    def hv(problem):
        found = minimize(
            msdr.pymoo.Wrapped(problem), kind(msdr.lattice(3, 28)), ("n_gen", n_gen), seed=1
        )
        assert problem.name == "dtlz2" or found.X[:, 5].max() <= 0.95
        return msdr.normalized_hypervolume(found.F, msdr.get_problem("dtlz2", 3))

    like = msdr.get_problem("dtlz2", 3) if kind is MOEAD else failing_dtlz2(as_constraint=True)
    assert hv(failing_dtlz2(as_constraint=False)) == pytest.approx(hv(like), abs=0.1)


def test_an_old_pymoo_gets_a_clear_error(tmp_path, python):
    code = "import pymoo; pymoo.__version__ = '0.6.1.5'; import msdr.pymoo"
    assert "needs pymoo>=0.6.2, not 0.6.1.5" in python(tmp_path, "-c", code, fails=True)
