"""What a study does by default is right, and what a user asks of it happens or is refused."""

import numpy as np
import pandas as pd
import pytest

from msdr_study import Study
from msdr_study.analysis import statistics

pytestmark = pytest.mark.usefixtures("here")
OWN = "extends: {}\nstore: own\nfigures: f\nexperiments: {{table2: {{}}}}\n"
ONLY_NSGA2 = "[mine, nsga2]", "nsga2"


@pytest.mark.parametrize("rules", ["", "statistics: {alpha: 0.05}", "statistics: {test: rank-sum}"])
def test_a_study_that_extends_the_papers_holds_its_level(root, tmp_path, rules):
    (own := tmp_path / "own.yaml").write_text(OWN.format(root / "params.yaml") + rules)
    rows = pd.MultiIndex.from_product(
        [map(str, range(600)), [2], ["a", "b"], range(12)], names=[*statistics.CELL, "seed"]
    )
    runs = rows.to_frame(index=False).assign(hv=np.random.default_rng(0).random(len(rows)))
    separated = (statistics.compare(runs, Study(own).rules)["outcome"] != "tie").mean()
    assert 0.03 < separated < 0.07


@pytest.mark.parametrize(
    "entry",
    [
        "problems: {dtlz3: {label: DTLZ-3}}",
        "problems: {wfg4: {n_var: {2: 16}}}",
        "algorithms: {pool-1: {label: First}}",
        "problems: {re37: {n_gen: 5}}",
    ],
)
def test_an_entry_drops_no_inherited_setting_unasked(root, tmp_path, entry):
    (own := tmp_path / "own.yaml").write_text(OWN.format(root / "params.yaml") + entry)
    with pytest.raises(ValueError, match="drops its.*inherit: true"):
        Study(own)
    own.write_text(own.read_text()[:-2] + ", inherit: true}}")
    assert Study(own).params["problems"]["dtlz3"]["n_gen"] == 1000


@pytest.mark.parametrize(
    "signature, fits",
    [
        ("speed=1", False),
        ("speed=1.0, size=3", False),
        ("speed", False),
        ("*, speed=1", True),
        ("speed=2", None),
    ],
)
def test_an_option_of_a_problem_never_gets_the_number_of_objectives(mine, signature, fits):
    code = f"""def pump({signature}):
    return msdr.Problem(lambda X: speed * np.c_[X, 1 - X], [0], [1], 2,
        ideal=[0, 0], nadir=[2, 2])"""
    params = mine(code, ("dtlz2: {}", "dtlz2: {use: 'mine.py:pump'}"), ONLY_NSGA2)
    if fits is False:
        with pytest.raises(ValueError, match="would get the number of objectives as speed"):
            Study(params).compute()
    else:
        Study(params).compute()
        ends = Study(params).problem("dtlz2", 2).evaluate([[1]])
        assert ends.tolist() == [[1 if fits else 2, 0]]


@pytest.mark.parametrize("gain", [0.25, -0.25, 0])
def test_equal_gains_on_every_problem_are_significant_unless_they_are_zero(gain):
    gains = pd.Series(
        gain, pd.MultiIndex.from_product([list("abcd"), [2]], names=statistics.INSTANCE)
    )
    assert statistics.family({"x": gains})["p"].item() == (0 if gain else 1)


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


@pytest.mark.parametrize(
    "draw, repeats",
    [
        ("np.random.random((n, 11))", True),
        ("[[__import__('random').random()] * 11]", True),
        ("np.random.default_rng().random((n, 11))", False),
    ],
)
def test_an_indicator_scores_the_stored_run_or_none(mine, draw, repeats):
    code = f"""def run(problem, n, n_gen, seed):
    return problem.evaluate({draw})
def hv(F, problem):
    return msdr.normalized_hypervolume(F, problem)"""
    own = "experiments:", "indicators: {again: {use: 'mine.py:hv', better: more}}\nexperiments:"
    (study := Study(mine(code, own))).compute()
    if repeats:
        runs = study.runs(metric="again")
        assert runs["again"].tolist() == pytest.approx(runs["hv"].tolist())
    else:
        with pytest.raises(ValueError, match="does not come out as stored"):
            study.runs(metric="again")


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


@pytest.mark.parametrize(
    "old, new, form",
    [
        ("seeds: 2", "seeds: [1, 2]", "`seeds: 30`"),
        ("{2: 12, 4: 20}", "50", "{2: 100, 4: 165}"),
        ("'mine.py:run'", "'extensions/mine.py:run'", "Leave `extensions/` out"),
        ("'mine.py:run'", "mine.py", "mine.py:Name"),
        ("'mine.py:run'", "'mine.py:rn'", "'run'"),
        ("[dtlz2]", "[dtzl2]", "the nearest is 'dtlz2'"),
    ],
)
def test_a_mistake_gets_the_form_that_works(mine, old, new, form):
    with pytest.raises(ValueError) as error:
        Study(mine("def run(*_): pass", (old, new))).compute()
    assert form in str(error.value)


@pytest.mark.parametrize("use, n_var", [("dtlz3", 13), ("WFG1", 16)])
def test_a_problem_under_another_name_does_not_lose_its_budget(root, tmp_path, use, n_var):
    def study(more):
        entries = f"problems: {{other: {{use: {use}{more}}}}}\n"
        entries += "experiments: {one: {algorithms: nsga3, problems: other, n_obj: 4, seeds: 1}}"
        (own := tmp_path / "own.yaml").write_text(OWN.split("exp")[0].format(params) + entries)
        return Study(own)

    params = root / "params.yaml"
    with pytest.raises(ValueError, match="drops its .*n_gen: 1000.*inherit: true"):
        study("")
    assert study(", inherit: true").missing()[["n_gen", "n_var"]].values.tolist() == [[1000, n_var]]
    assert study(", inherit: true").params["problems"]["other"]["label"] == "other"
    assert study(", inherit: false").missing()["n_gen"].item() == 250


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
