"""A sweep runs its algorithms at each value of one option."""

import pytest
from small_studies import computed

from msdr_study import Study
from msdr_study.analysis import tables
from msdr_study.report import results

pytestmark = pytest.mark.usefixtures("here")
ONE = ("[dtlz2, wfg4], n_obj: [2, 4]", "dtlz2, n_obj: 2")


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
