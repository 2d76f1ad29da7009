"""A study reads only the runs that were asked for, and says how to get those that it lacks."""

import json
import shlex

import pytest

from msdr_study import Study
from msdr_study.__main__ import main


def test_a_name_never_shows_another_problems_runs(small, here):
    def study(name, use):
        return Study(small(("dtlz2: {}", f"{name}: {{use: {use}}}"), ("[dtlz2, wfg4]", name)))

    assert study("dtlz2", "dtlz2").compute(workers=1) == len(study("dtlz2", "dtlz3").missing()) > 0
    study("mine", "dtlz2").compute(workers=1)
    assert len(study("mine", "dtlz2").runs()) == 12
    with pytest.raises(ValueError, match="mine is dtlz2, and now it is dtlz3"):
        study("mine", "dtlz3").runs()
    assert set(Study(small(("[dtlz2, wfg4]", "[-dtlz2]"))).missing()["problem"]) == {"minus-dtlz2"}


def test_the_command_named_for_missing_runs_makes_them(small, tmp_path):
    params, store = small(), tmp_path / "other runs"
    with pytest.raises(ValueError, match="run table2 --params") as missing:
        Study(params, store=store).runs("table2")
    main([*shlex.split(str(missing.value).split("msdr_study ")[1]), "--workers", "1"])
    assert len(Study(params, store=store).runs("table2")) == 24


def test_an_older_store_learns_what_its_names_stand_for(small):
    def with_mine(use):
        return Study(small(("wfg4: {}", f"mine: {{use: {use}}}"), ("wfg4]", "mine]")))

    (study := with_mine("dtlz2")).compute(workers=1)
    index = json.loads((path := study.store / "store.json").read_text())
    path.write_text(json.dumps({key: index[key] for key in ("format", "settings")}))
    assert study.compute(workers=1) == 0
    with pytest.raises(ValueError, match="give it another name"):
        with_mine("dtlz4").runs()


def test_populations_of_another_experiments_runs_are_refused(small):
    late = "seeds: 3}\n  late: {algorithms: nsga2, problems: dtlz2, n_obj: 2, seeds: 2}"
    (study := Study(small(("seeds: 3}", late)))).compute(workers=1)
    with pytest.raises(KeyError, match="the experiment late has no run"):
        study.populations("late", study.runs("table2"))


def test_an_array_that_is_not_kept_names_the_setting(small):
    Study(small()).compute(workers=1)
    with pytest.raises(ValueError, match="lacks `keep: population`"):
        Study(small()).arrays("table2", "population")
