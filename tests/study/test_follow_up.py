"""What a follow-up study needs: problems of a fixed size, curves, times, sweeps and pages."""

import time

import moocore
import numpy as np
import pandas as pd
import pytest

import msdr
from msdr_study import Study
from msdr_study.__main__ import main
from msdr_study.analysis import tables, views
from msdr_study.analysis.style import WIDTH
from msdr_study.report import results
from msdr_study.running import execution, scores

pytestmark = pytest.mark.usefixtures("here")
RE = ("wfg4: {}", "wfg4: {}, re37: {use: 'engineering.py:re37', label: My injector}")
ONE = ("[dtlz2, wfg4], n_obj: [2, 4]", "dtlz2, n_obj: 2")


def computed(params):
    (study := Study(params)).compute(workers=1)
    return study


def test_a_problem_of_a_fixed_size_needs_no_n_obj_and_shares_a_table(small):
    alone = computed(small(RE, ("[dtlz2, wfg4], n_obj: [2, 4]", "re37")))
    assert set(alone.runs()["n_obj"]) == {3}
    study = Study(small(RE, ("[dtlz2, wfg4]", "[dtlz2, re37]")))
    assert study.compute() == 12
    pieces = dict(results.section(study, "table2", instances="re37"))
    assert pieces["table2"].cells.iloc[:3, :2].to_numpy().tolist() == [
        ["DTLZ2", 2], ["DTLZ2", 4], ["My injector", 3],
    ]  # fmt: skip
    assert "on 3 instances" in pieces["ranks"].get_suptitle()
    assert [name for name in pieces if name.startswith("front")] == ["front-re37-3"]
    with pytest.raises(ValueError, match="lacks n_obj, which dtlz2 needs"):
        Study(small(RE, ("[dtlz2, wfg4], n_obj: [2, 4]", "[re37, dtlz2]"))).missing()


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


@pytest.mark.parametrize(
    "values, places", [("[2, 0.5, 1]", [0.5, 1, 2]), ("[[1, 2], [1]]", [0, 1])]
)
def test_a_sweep_runs_each_value_and_draws_the_score_against_it(small, values, places):
    edit = ("[nsga3-star, nsga2]", f"nsga3-star, sweep: {{pool: {values}}}")
    study = computed(small(ONE, edit, ("n_gen: 4", "n_gen: 30")))
    runs = study.runs()
    pools = {
        tuple(study.stores.all[0].settings[one]["algorithm"]["pool"]) for one in runs["settings"]
    }
    assert len(pools) == len(places) and (1.0,) in pools
    figure = dict(results.section(study, "table2", rerun=False))["sweep"]
    x, y = figure.axes[0].lines[0].get_xydata().T
    assert x.tolist() == places and set(y) == set(runs.groupby("algorithm")["hv"].median())
    assert "NSGA-III*, pool = " in tables.means(runs, study.labels, study.rules).caption
    assert study.vary({"experiments": {"table2": {"seeds": 4}}}).compute() == len(places)


@pytest.mark.parametrize(
    "sweep, message",
    [
        ("{pool: 1}", "one option and its values"),
        ("{pool: []}", "one option and its values"),
        ("[1, 2]", "sweep takes one option"),
        ("{pool: [1], adaptive: [true]}", "one option and its values"),
        ("{pol: [1, 2]}", "unknown key 'pol'"),
        ("{pool: [1, -1]}", "must be positive"),
        ("{pool: [1, 1.0]}", "differ"),
        ("{label: [a, b]}", "no option"),
    ],
)
def test_a_slip_in_a_sweep_gets_its_cause(small, sweep, message):
    with pytest.raises(ValueError, match=message):
        Study(small(("[nsga3-star, nsga2]", f"nsga3-star, sweep: {sweep}"))).missing()


@pytest.mark.slow
def test_what_is_drawn_fits_a_page_and_takes_a_choice_of_instances(small):
    sizes = ("n_obj: [2, 4], seeds: 3", "n_obj: [2, 3, 4, 5, 6, 7, 8, 9], seeds: 2, keep: history")
    study = computed(small(sizes, ("{2: 12, 4: 20}", str(dict.fromkeys(range(2, 10), 12)))))
    pieces = dict(results.section(study, "table2", rerun=False))
    assert {"boxes", "boxes-2", "convergence", "convergence-2"} <= set(pieces)
    for name in ("boxes", "convergence"):
        assert pieces[name].get_figwidth() <= WIDTH and pieces[name].get_figheight() <= 9.5
        assert pieces[name].numbers.groupby(["problem", "n_obj"]).ngroups == 16
    main(["draw", "--params", str(study.protocol.path), "--instances", "WFG4:9", "dtlz2:2"])
    drawn = pd.read_csv(study.figures / "convergence.csv")[["problem", "n_obj"]].drop_duplicates()
    assert drawn.to_numpy().tolist() == [["dtlz2", 2], ["wfg4", 9]]
    assert len(list(study.figures.glob("front-*.png"))) == 2
    with pytest.raises(ValueError, match="instances: unknown number of objectives '12'"):
        study.draw(instances=["wfg4:12"])


def test_draw_names_what_it_cannot_do_before_it_writes(small):
    study = computed(small(ONE, ("seeds: 3", "seeds: 3, n_gen: [3, 4]")))
    with pytest.raises(ValueError, match="has several budgets: add one with a single budget"):
        study.draw()
    study = computed(small(RE, ("[dtlz2, wfg4], n_obj: [2, 4]", "[dtlz2, re37], n_obj: 2")))
    with pytest.raises(ValueError, match="none of those named has igd_plus"):
        study.draw(metric="igd_plus", instances="re37")
    assert not list(study.figures.glob("*.csv"))
