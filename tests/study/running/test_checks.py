"""Every algorithm in a study passes one accounting of evaluations, size, feasibility and sign."""

import numpy as np
import pandas as pd
import pytest

from msdr_study import Study
from msdr_study.analysis import plots, statistics, tables, views
from msdr_study.labels import DOUBTS

pytestmark = pytest.mark.usefixtures("here")
FUNCTION = "def run(problem, pop_size, n_gen, seed):\n    "
RANDOM = "np.random.default_rng(seed).random(({}, problem.n_var))"
PROBLEMS = """
def line(n_obj):  # the front is x1 + x2 = 1, whose HV is 0.587
    g = lambda X: 1 - X.sum(axis=1)
    return msdr.Problem(lambda X: X, [0, 0], [1, 1], 2, constraints=g, ideal=[0, 0], nadir=[1, 1])
def negated(n_obj):
    p = msdr.get_problem("dtlz2", 2)
    return msdr.Problem(lambda X: -p.evaluate(X), p.xl, p.xu, 2, maximize=True,
        ideal=[0, 0], nadir=[-1, -1])
def mixed(n_obj):
    f = lambda X: X[:, [0, 0]]
    return msdr.Problem(f, [0, 0], [1, 1], 2, maximize=[1], ideal=[0, 1], nadir=[1, 0])
def uneven(n_obj):
    p = msdr.get_problem("dtlz2", 2)
    return msdr.Problem(lambda X: p.evaluate(X) * [1e6, 1], p.xl, p.xu, 2,
        ideal=[0, 0], nadir=[1e6, 1])
def sampled(n_obj):
    extent = {"ideal": [0, 0], "nadir": [1, 1]}
    return msdr.Problem(lambda X: X, [0, 0], [1, 1], 2, **extent, reference_front=[[0.5, 0.5]])
def below(n_obj):
    return msdr.Problem(lambda X: X - 0.5, [0, 0], [1, 1], 2, ideal=[0, 0], nadir=[1, 1])
"""
LONGER = ("n_gen: 4", "n_gen: 80")


def on(problem):
    return ("dtlz2: {}", f"dtlz2: {{use: 'mine.py:{problem}'}}")


def rows(params):
    (study := Study(params)).compute(workers=1)
    return study.runs().query("algorithm == 'mine'")


@pytest.mark.parametrize("problem, least, most", [("line", 0.4, 0.587), ("negated", 0.25, 0.351)])
def test_the_pymoo_wrapper_sees_constraints_and_signs(mine, problem, least, most):
    found = rows(mine(PROBLEMS + "from pymoo_rvea import rvea as run", on(problem), LONGER))
    assert found["hv"].between(least, most).all() and (found["n_eval"] == 12 * 80).all()


@pytest.mark.filterwarnings("ignore:.*are identical")
def test_a_function_that_ignores_constraints_is_scored_on_its_feasible_points(mine):
    code = FUNCTION + "return problem.evaluate([[0, 0], [0.5, 0.5]])"
    assert rows(mine(PROBLEMS + code, on("line")))["hv"].tolist() == pytest.approx(
        [(6 / 11) ** 2] * 2
    )


@pytest.mark.parametrize(
    "code, n_eval",
    [
        (FUNCTION + f"return problem.evaluate({RANDOM.format(2000)})[:12]", 2000),
        (FUNCTION + f"return problem.evaluate({RANDOM.format(40)})", 40),
        (
            FUNCTION + "return msdr.minimize(problem, 'moead', n_gen=90, pop_size=12).F",
            1080,
        ),
        (
            "class run(msdr.NSGA3):\n    def start(self, run):\n"
            "        run.problem.evaluate(np.zeros((50, 11)))",
            98,
        ),
    ],
    ids=["evaluations", "points", "minimize", "subclass"],
)
def test_an_unequal_contest_is_marked_everywhere(mine, code, n_eval):
    assert (rows(params := mine(code))["n_eval"] == n_eval).all()
    study = Study(params)
    comparison = study.runs(), study.labels, study.rules
    row = tables.means(*comparison).markdown().splitlines()[4].split("|")
    assert "†" in row[3] and "**" not in row[3] and "†" not in row[4]
    for table in (tables.means, tables.other_tests, tables.gains, tables.round_robin):
        assert (
            "Mine†" in table(*comparison).markdown() and "† Some runs" in table(*comparison).caption
        )
    for plot in (plots.wins, plots.ranks, views.boxes):
        assert any("† Some runs" in text.get_text() for text in plot(*comparison).texts)


@pytest.mark.parametrize(
    "body, edits, message",
    [
        (f"return -problem.evaluate({RANDOM.format(9)})", [], "Check the sign"),
        ("return np.full((9, 2), np.nan)", [], "all 9 points have NaN"),
        ("return problem.evaluate([[0, 0]])", [on("below")], "its true ideal="),
        ("return [[0.1, 0.1]]", [on("line")], "feasibility is unknown"),
        (f"return problem.evaluate({RANDOM.format(9)}) / 3", [], "beyond the true front"),
        ("return problem.assess([[0.5] * 11])[0]", [on("negated")], "the minimised objectives"),
        ("return problem.evaluate([[0.5] + [2] * 10])", [], "outside the problem's bounds"),
        ("return np.ones((9, 3))", [], r"shape \(n, 2\)"),
        ("return np.ones((50_001, 2))", [], "at most 50,000 points"),
        ("pass", [], "got None"),
        ("raise SystemExit(0)", [], "SystemExit"),
    ],
)
def test_impossible_objectives_fail_by_name(mine, tmp_path, body, edits, message):
    with pytest.raises(ValueError, match=f"(?s)runs failed.*mine on dtlz2, M=2, seed 1.*{message}"):
        rows(mine(PROBLEMS + FUNCTION + body, *edits))
    assert not (tmp_path / "runs/mine.csv").exists()


@pytest.mark.parametrize(
    "code",
    [
        FUNCTION + f"F = problem.evaluate({RANDOM.format(9)})\n    return F * 1.5",
        FUNCTION + "import pickle; problem.evaluate([0] * 11)\n    "
        f"return pickle.loads(pickle.dumps(problem)).evaluate({RANDOM.format(9)})",
        "class run(msdr.NSGA3):\n    def step(self, run):\n"
        "        return (made := super().step(run))._replace(F=made.F * 1.01)",
    ],
    ids=["rescaled", "another process", "a class"],
)
def test_points_from_elsewhere_are_marked(mine, code):
    assert set(statistics.marks(rows(mine(code)))) == {"‡"}


@pytest.mark.parametrize(
    "problem, code, doubt",
    [
        ("negated", FUNCTION + "return problem.evaluate([[0.5] * 11, [1] * 11])[1:]", "sign"),
        (
            "mixed",
            FUNCTION + "F = problem.evaluate(np.random.default_rng(0).random((48, 2)))\n    "
            "return F[F.sum(axis=1).argsort()[:10]]",
            "sign",
        ),
        ("sampled", FUNCTION + "return problem.evaluate([[0.1, 0.1]])", "scale"),
        ("uneven", "class run(msdr.algorithms.MOEAD): pass", "units"),
    ],
)
@pytest.mark.filterwarnings("ignore:mine on dtlz2.*among")
def test_a_guess_warns_and_marks_but_loses_no_run(mine, problem, code, doubt):
    with pytest.warns(match=DOUBTS[doubt]):
        assert set(rows(params := mine(PROBLEMS + code, on(problem)))["doubt"]) == {doubt}
    study = Study(params)
    table = tables.means(study.runs(), study.labels, study.rules)
    cell = table.markdown().splitlines()[4].split("|")[3]
    assert "§" in cell and "**" not in cell and "§ " in table.caption


@pytest.mark.filterwarnings("ignore:.*objectives' units")
def test_uneven_units_are_marked_in_runs_that_were_stored_without_the_mark(mine):
    params = mine(PROBLEMS + "class run(msdr.algorithms.MOEAD): pass", on("uneven"))
    with pytest.warns(match="units"):
        rows(params)
    path = params.parent / "runs/mine.csv"
    pd.read_csv(path, dtype=str).drop(columns=["surplus", "doubt"]).to_csv(path, index=False)
    doubts = Study(params).runs().groupby("algorithm")["doubt"].agg(set)
    assert doubts.to_dict() == {"mine": {"units"}, "nsga2": {""}}


def test_a_step_may_change_its_argument(mine):
    code = """class run(msdr.NSGA3):
    def mate(self, F, run):
        F -= F.min(axis=0)
        return super().mate(F, run)
    def survive(self, F, n, run):
        F /= 10
        return super().survive(F, n, run)"""
    found = rows(mine(code, LONGER))
    assert found["hv"].between(0.25, 0.351).all() and (found["n_eval"] == 12 * 80).all()


@pytest.mark.filterwarnings("ignore:.*are identical")
def test_a_function_may_take_any_options(mine):
    code = "def run(problem, *sizes, **options):\n    return [options['point']]"
    assert np.allclose(rows(mine(code, entry=", point: [1, 0]"))["hv"], 1 - 1 / 1.1)


@pytest.mark.parametrize("returned", ["None", "[]", "np.empty((0, 2))"])
def test_a_run_that_finds_nothing_feasible_scores_zero(mine, returned):
    code = f"""def none(n_obj):
    return msdr.Problem(abs, [0, 0], [1, 1], 2, constraints=lambda X: X + 1,
        ideal=[0, 0], nadir=[1, 1])
def run(problem, n, n_gen, seed):
    problem.evaluate([[0.5, 0.5]])
    return {returned}"""
    (study := Study(mine(code, ("dtlz2: {}", "dtlz2: {use: 'mine.py:none'}")))).compute()
    assert study.runs()["hv"].tolist() == [0] * 4


def test_a_function_that_forgets_to_return_is_no_run_of_score_zero(mine):
    with pytest.raises(ValueError, match="what the function returns"):
        Study(mine("def run(problem, *_):\n    problem.evaluate([0.5] * 11)")).compute()
