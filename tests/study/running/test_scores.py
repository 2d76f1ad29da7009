"""A run's curve is of the same kind, whether a function or a class made the run."""

import moocore
import numpy as np
import pytest
from small_studies import computed

import msdr
from msdr_study.analysis import views
from msdr_study.running import execution

pytestmark = pytest.mark.usefixtures("here")


@pytest.mark.parametrize("problem", ["dtlz2: {}", "dtlz2: {use: 'mine.py:unknown'}"])
def test_a_function_has_the_same_kind_of_curve_as_a_class(mine, problem):
    code = """from pymoo_rvea import rvea
def unknown(n_obj):
    return msdr.Problem(msdr.get_problem("dtlz2", 2).evaluate, [0] * 11, [1] * 11, 2)
def points(seed):
    return 0.4 + 0.2 * np.random.default_rng(seed).random((48, 11))
def run(problem, pop_size, n_gen, seed):
    return np.vstack([problem.evaluate(x) for x in points(seed)])[:12]"""
    edits = ("dtlz2: {}", problem), ("[mine, nsga2]", "[mine, rvea, nsga2]")
    rvea = ("  nsga2:", "  rvea: {use: 'mine.py:rvea'}\n  nsga2:")
    plain = computed(mine(code, rvea, *edits)).runs()
    study = computed(mine(code, rvea, *edits, ("seeds: 2", "seeds: 2, keep: [archive, history]")))
    assert study.runs().equals(plain)
    curves = study.arrays("table2", "archive")
    assert len(curves) == 6 and all((np.diff(one[:, 1]) >= -1e-7).all() for one in curves.values())
    figure = views.convergence(study)
    assert len(figure.axes[0].lines) == 3 and "an archive" in figure.get_suptitle()
    if "unknown" not in problem:
        key, curve = next(iter(curves.items()))
        X = 0.4 + 0.2 * np.random.default_rng(execution.stream(key, "search") % 2**32).random(
            (48, 11)
        )
        F = msdr.get_problem("dtlz2", 2).evaluate(X) / 1.1
        expected = [[n, moocore.hypervolume(F[:n], ref=[1, 1])] for n in (12, 24, 36, 48)]
        assert np.allclose(curve[:, :2], expected)
