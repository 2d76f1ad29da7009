"""A run fails if a part of its algorithm is never used, and is timed by its search alone."""

import time

import pytest
from small_studies import computed

from msdr_study import Study
from msdr_study.__main__ import main
from msdr_study.running import execution, scores

pytestmark = pytest.mark.usefixtures("here")


@pytest.mark.parametrize(
    "made", ["MOEAD(W, 5, selection=own)", "NSDE(n, selection=own)", "GDE3(n, selection=own)"]
)
def test_a_selection_that_pymoo_never_calls_fails_the_run(mine, made):
    code = f"""from pymoo.algorithms.moo.gde3 import GDE3
from pymoo.algorithms.moo.moead import MOEAD
from pymoo.algorithms.moo.nsde import NSDE
from pymoo.optimize import minimize
def run(problem, n, n_gen, seed):
    W, own = msdr.lattice(2, n), msdr.pymoo.MSDRSelection()
    return minimize(msdr.pymoo.Wrapped(problem), {made}, ("n_gen", n_gen), seed=seed).F"""
    with pytest.raises(ValueError, match="MSDRSelection that was never called"):
        Study(mine(code)).compute()


def test_a_selection_from_outside_the_run_must_be_called_too(mine):
    code = """from pymoo.algorithms.moo.moead import MOEAD
own = msdr.pymoo.MSDRSelection()
def run(problem, n, n_gen, seed):
    made = MOEAD(msdr.lattice(2, n), 5, selection=own)
    made.setup(msdr.pymoo.Wrapped(problem), termination=("n_gen", n_gen), seed=seed)
    return made.run().F"""
    with pytest.raises(ValueError, match="MSDRSelection that was never called"):
        Study(mine(code)).compute()


@pytest.mark.parametrize(
    "base, own", [("MOEAD", "mate"), ("MOEADDE", "survive"), ("ISDEPlus", "survive")]
)
def test_a_step_that_calls_ours_hides_no_useless_method(mine, base, own):
    code = f"""class run(msdr.algorithms.{base}):
    def {own}(self, F, *_):
        return np.arange(12)
    def step(self, run):
        return super().step(run)"""
    with pytest.raises(ValueError, match="never calls mate or survive|define mate too"):
        Study(mine(code)).compute()


def test_seconds_are_the_searchs_alone_and_change_no_key(mine, tmp_path, monkeypatch):
    """The clock is made up: a search takes 7 s, its compiling 100 s, its scoring 1,000 s, and
    loading its library 50 s the first time."""
    code = """import time, numba
def run(problem, pop_size, n_gen, seed):
    time.skip(7 + 50 * (not hasattr(time.skip, "loaded")))
    time.skip.loaded = True
    with numba.core.compiler_lock.global_compiler_lock:
        time.skip(100)
    return problem.evaluate(np.random.default_rng(seed).random((pop_size, 11)))"""
    now = [0.0]
    monkeypatch.setattr(time, "skip", lambda seconds: now.append(now[-1] + seconds), raising=False)
    monkeypatch.setattr(time, "perf_counter", lambda: now[-1])
    monkeypatch.setattr("numba.core.event.timer", time.perf_counter)
    monkeypatch.setattr(scores.indicators, "distance_to", lambda *_: time.skip(1000) or 0.5)
    plain = computed(mine(code))
    with pytest.raises(ValueError, match="has no time: that takes `keep: seconds`"):
        plain.runs(metric="seconds")
    rows = (tmp_path / "runs/mine.csv").read_bytes()
    del time.skip.loaded
    monkeypatch.setattr(execution, "_WARM", set())
    study = computed(params := mine(code, ("seeds: 2", "seeds: 2, keep: seconds")))
    assert study.runs(metric="seconds")["seconds"].tolist() == [7, 7, 0, 0]
    assert (tmp_path / "runs/mine.csv").read_bytes() == rows and Study(params).compute() == 0
    main(["draw", "--params", str(params), "--metric", "seconds", "--no-rerun"])
    assert "Seconds, where less is better" in (study.figures / "table2-seconds.md").read_text(
        "utf-8"
    )
