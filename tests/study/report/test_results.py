"""`draw` writes every table and figure of an experiment, and names what it leaves out."""

import warnings

import numpy as np
import pandas as pd
import pytest
from small_studies import computed

from msdr_study import Study
from msdr_study.__main__ import main
from msdr_study.analysis import views
from msdr_study.analysis.output import save
from msdr_study.analysis.style import WIDTH
from msdr_study.report import results
from msdr_study.running import local

RE = ("wfg4: {}", "wfg4: {}, re37: {use: 'engineering.py:re37', label: My injector}")
ONE = ("[dtlz2, wfg4], n_obj: [2, 4]", "dtlz2, n_obj: 2")


@pytest.mark.usefixtures("here")
@pytest.mark.slow
def test_draw_goes_on_where_no_run_is_feasible(mine):
    code = """def none(n_obj):
    return msdr.Problem(abs, [0, 0], [1, 1], 2, constraints=lambda X: X + 1,
        ideal=[0, 0], nadir=[1, 1])"""
    edits = ("dtlz2: {}", "dtlz2: {use: 'mine.py:none'}"), ("[mine, nsga2]", "[nsga3-star, nsga2]")
    (study := Study(mine(code, *edits, ("seeds: 2", "seeds: 2, keep: history")))).compute()
    with warnings.catch_warnings(action="error", category=UserWarning):
        names = {path.stem for path in study.draw().glob("*.png")}
    assert names == {"fig6", "ranks", "boxes", "convergence", "front-dtlz2-2"}


@pytest.mark.usefixtures("here")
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


@pytest.mark.usefixtures("here")
def test_draw_names_what_it_cannot_do_before_it_writes(small):
    study = computed(small(ONE, ("seeds: 3", "seeds: 3, n_gen: [3, 4]")))
    with pytest.raises(ValueError, match="has several budgets: add one with a single budget"):
        study.draw()
    study = computed(small(RE, ("[dtlz2, wfg4], n_obj: [2, 4]", "[dtlz2, re37], n_obj: 2")))
    with pytest.raises(ValueError, match="none of those named has igd_plus"):
        study.draw(metric="igd_plus", instances="re37")
    assert not list(study.figures.glob("*.csv"))


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:.*are identical")
def test_draw_writes_every_view_and_names_what_it_leaves_out(mine, here, tmp_path):
    code = "def run(problem, *_):\n    return problem.evaluate(np.full((3, 11), 0.5))"
    params = mine(code, ("seeds: 2", "seeds: 3, keep: history"), ("Mine", "'GA $5 _a_ $6 <b>'"))
    (study := Study(params)).compute(workers=1)
    main(["draw", "--params", str(params), "--metric", "igd_plus"])
    stems = ["fig6", "ranks", "boxes", "convergence", "front-dtlz2-2"]
    expected = {f"{stem}-igd_plus.{end}" for stem in stems for end in ("pdf", "png", "csv")}
    expected |= {
        stem + end
        for stem in ("table2-igd_plus", "tests", "setup", "setup-instances")
        for end in (".csv", ".md", ".tex", "-twocolumn.tex")
    }
    assert {path.name for path in study.figures.glob("[!.]*")} == expected

    figure, runs = views.convergence(study), study.runs().query("algorithm == 'nsga2'")
    assert r"archives: GA \$5" in figure.texts[-1].get_text()
    assert figure.axes[0].lines[0].get_xydata()[-1] == pytest.approx([0.048, runs["hv"].median()])
    [(_, figure)] = views.fronts(study)
    median = study.replay("nsga2", "dtlz2", 2, runs.sort_values(["hv", "seed"])["seed"].iloc[1])
    assert np.allclose(figure.axes[1].lines[0].get_xydata(), median.F)
    save(figure, tmp_path / "front")
    with pytest.raises(ValueError, match="mine is a function or a file"):
        study.replay("mine", "dtlz2", 2)


def test_draw_takes_the_only_experiment_and_can_leave_out_what_needs_runs(small, monkeypatch):
    params = small(("table2:", "main:"))
    Study(params).compute(workers=1)
    monkeypatch.setattr(local.Worker, "run", lambda *_: pytest.fail("a run was made"))
    main(["draw", "--params", str(params), "--no-rerun"])
    folder = params.with_name("figures") / "main"
    assert r"\label{tab:main-table2}" in (folder / "table2.tex").read_text()
    assert not list(folder.glob("front-*")) and len(pd.read_csv(folder / "boxes.csv")) == 24
