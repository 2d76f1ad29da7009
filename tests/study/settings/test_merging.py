"""A params file's keys are laid over inherited ones and the defaults, and its faults are named."""

import moocore
import numpy as np
import pandas as pd
import pytest

from msdr_study import Study
from msdr_study.analysis import statistics

BARE = (
    "experiments:\n  first: {algorithms: [TDEA, nsga3], problems: [dtlz2, minus-wfg4], n_obj: 3}\n"
)


@pytest.fixture
def study_of(tmp_path):
    def read(text, name="mine.yaml"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return Study(tmp_path / name)

    return read


def sizes(study):
    keys = study.missing()
    return sorted(set(zip(keys["problem"], keys["pop_size"], keys["n_gen"], strict=True)))


def test_every_key_but_the_experiments_has_a_default(study_of, tmp_path):
    study = study_of(BARE)
    assert study.labels == {"theta-dea": "TDEA", "nsga3": "NSGA-III"}
    assert study.rules["tails"] == 2 and study.rules["alpha"] == 0.05
    assert (study.store, study.figures) == (tmp_path / "mine-runs", tmp_path / "mine-figures")
    assert sizes(study) == [("dtlz2", 105, 250), ("minus-wfg4", 105, 250)]
    assert len(study.missing()) == 2 * 2 * 30


@pytest.mark.parametrize(
    "entries, label",
    [
        ("nsga3: {mating: uniform}", "NSGA-III"),
        ("nsga3: {label: nsga3}", "nsga3"),
        ("other: {use: nsga3, label: NSGA-III}", "nsga3"),
    ],
)
def test_a_built_in_label_gives_way_to_the_users(study_of, entries, label):
    assert study_of(f"{BARE}algorithms: {{{entries}}}").labels["nsga3"] == label


def test_the_built_in_labels_are_those_of_the_replication(root, study_of):
    ours = Study(root / "params.yaml")
    names = [name for name, entry in ours.params["algorithms"].items() if entry["use"] == name]
    study = study_of(BARE.replace("[TDEA, nsga3]", str(names)))
    assert len(names) == 12 and study.labels == {name: ours.labels[name] for name in names}


def test_several_faults_come_in_one_message(study_of):
    text = BARE.replace("TDEA", "TDAE").replace("dtlz2", "dtzl2").replace("n_obj", "seed: 3, n_obj")
    with pytest.raises(ValueError, match="there are 6 faults") as caught:
        study_of(text + "statistics: {alpha: 5}\nn_gens: 9\npop_size: 100")
    for cause in ("'TDAE'", "'dtzl2'", "'seed'", "alpha must", "'n_gens'", "pop_size must"):
        assert cause in str(caught.value)


def test_several_faults_of_entries_come_in_one_message(study_of):
    entries = "algorithms: {nsga3: {matin: 1}}\nproblems: {dtlz2: {k: 3}, minus-wfg4: {n_var: 1}}"
    with pytest.raises(ValueError, match="(?s)there are 3 faults.*'matin'.*k sets.*n_var must"):
        study_of(BARE + entries).missing()


def test_a_letter_in_another_encoding_is_placed(tmp_path):
    (tmp_path / "p.yaml").write_bytes(f"{BARE}# Größe\n".encode("cp1252"))
    with pytest.raises(ValueError, match="line 3 .* save the file as UTF-8"):
        Study(tmp_path / "p.yaml")


@pytest.mark.parametrize(
    "text, n_gen",
    [
        (BARE + "n_eval: 1100", (10, 10)),
        (BARE + "n_eval: 1100\nproblems: {dtlz2: {n_gen: 7}}", (7, 10)),
        (BARE + "n_gen: 9\nproblems: {dtlz2: {n_eval: {3: 2100}}}", (20, 9)),
        (BARE.replace("}", ", n_eval: 525}") + "problems: {dtlz2: {n_gen: 7}}", (5, 5)),
        (BARE.replace("}", ", sizes: {n_eval: 525}}"), (5, 5)),
    ],
)
def test_the_nearest_budget_counts_in_either_form(study_of, text, n_gen):
    assert sizes(study_of(text)) == [("dtlz2", 105, n_gen[0]), ("minus-wfg4", 105, n_gen[1])]


def test_a_budget_in_evaluations_replaces_an_inherited_one(study_of):
    study_of(BARE.replace("}", ", n_gen: 8}") + "problems: {dtlz2: {n_gen: 7}}", "base.yaml")
    own = "extends: base.yaml\nexperiments: {first: {n_eval: [210, 315]}}\n"
    found = sizes(study_of(own + "problems: {dtlz2: {n_eval: 999}}"))
    assert [n_gen for _, _, n_gen in found] == [2, 3, 2, 3]


@pytest.mark.parametrize(
    "text", [BARE + "n_gen: 5\nn_eval: 900", BARE.replace("}", ", n_gen: 5, n_eval: 900}")]
)
def test_a_budget_in_both_forms_is_refused(study_of, text):
    with pytest.raises(ValueError, match="not as both"):
        study_of(text).missing()


SHIFTED = """def line(n_obj):
    return msdr.Problem(lambda X: 1 + np.c_[X, 1 - X], [0], [1], 2{})"""


@pytest.mark.parametrize(
    "in_code, in_entry",
    [
        (", ideal=[1, 1], nadir=[2, 2]", ""),
        (", nadir=[2, 2]", ", ideal: [1, 1]"),
        ("", ", ideal: 1, nadir: 2"),
        (", ideal=[0, 0], nadir=[2, 2]", ", ideal: 1"),
    ],
)
def test_an_entry_may_state_the_extent_of_a_front(mine, here, in_code, in_entry):
    entry = "dtlz2: {}", f"dtlz2: {{use: 'mine.py:line'{in_entry}}}"
    (study := Study(mine(SHIFTED.format(in_code), entry, ("[mine, nsga2]", "nsga2")))).compute()
    assert study.runs()["hv"].tolist() == pytest.approx([0.545, 0.545], abs=0.015)


def test_an_ideal_of_zero_changes_the_key_where_it_changes_the_score(mine):
    def key(in_entry):
        entry = "dtlz2: {}", f"dtlz2: {{use: 'mine.py:line'{in_entry}}}"
        code = SHIFTED.format(", ideal=[1, 1], nadir=[2, 2]")
        return Study(mine(code, entry, ("[mine, nsga2]", "nsga2"))).missing()["settings"][0]

    assert key("") != key(", ideal: 0")


def test_runs_above_ten_objectives_are_not_those_that_the_old_reference_set_scored(study_of):
    plan = study_of(
        BARE.replace("n_obj: 3", "n_obj: [10, 11]").replace("minus-wfg4", "wfg1")
    ).plan()
    renewed = {
        job.key[1:3]
        for job, _ in plan.batches
        if "reference_set" in plan.settings[job.key[6]]["problem"]
    }
    assert renewed == {("dtlz2", 11)}


@pytest.fixture
def extending(root, tmp_path):
    def sizes(problems, problem="wfg1", n_obj="3"):
        (path := tmp_path / "own.yaml").write_text(
            f"extends: {root / 'params.yaml'}\nstore: runs\nfigures: f\nproblems: {problems}\n"
            f"experiments: {{own: {{algorithms: nsga2, problems: {problem}, n_obj: {n_obj}, "
            "first_seed: 9999, seeds: 1}}"
        )
        return Study(path).missing()[["n_var", "n_gen"]].to_numpy().tolist()

    return sizes


@pytest.mark.filterwarnings("error")
def test_an_override_says_what_it_drops_and_can_keep_it(extending):
    with pytest.raises(ValueError, match="drops its n_gen: 1000, n_var for 2 obj.*inherit: true"):
        extending("{wfg1: {n_var: {3: 12}}}")
    assert extending("{wfg1: {n_var: {3: 12}, inherit: false}}") == [[12, 250]]
    kept = extending("{wfg1: {n_var: {3: 12}, inherit: true}}", n_obj="[3, 4]")
    assert kept == [[12, 1000], [16, 1000]]


def test_wfg_at_other_sizes_has_the_usual_ones(extending):
    assert extending("{}", "wfg4", "[3, 4, 5]") == [[12, 250], [16, 250], [14, 250]]


@pytest.mark.usefixtures("here")
def test_a_study_gets_the_papers_rough_estimate_only_if_its_own_file_asks(small):
    edits = ("[dtlz2, wfg4], n_obj: [2, 4]", "dtlz2, n_obj: 10"), ("4: 20", "10: 55")
    base = small(*edits, ("n_gen: 4", "n_gen: 4\nhv_estimate: paper"))
    own = base.with_name("own.yaml")
    own.write_text("extends: params.yaml\nstore: own\nfigures: f\nexperiments: {table2: {}}")
    Study(base).compute(), Study(own).compute()
    plain, refined = Study(base).runs(), Study(own).runs()
    exact = [
        moocore.hypervolume(F / 1.1, ref=np.ones(10))
        for F in Study(own).populations("table2", refined)
    ]
    assert refined["hv"].tolist() == pytest.approx(exact, rel=0.1, abs=0)
    assert plain["hv"].tolist() != pytest.approx(exact, rel=0.1, abs=0)
    assert (Study(base).rules["tails"], Study(own).rules["tails"]) == (1, 2)


OWN = "extends: {}\nstore: own\nfigures: f\nexperiments: {{table2: {{}}}}\n"


@pytest.mark.usefixtures("here")
@pytest.mark.parametrize("rules", ["", "statistics: {alpha: 0.05}", "statistics: {test: rank-sum}"])
def test_a_study_that_extends_the_papers_holds_its_level(root, tmp_path, rules):
    (own := tmp_path / "own.yaml").write_text(OWN.format(root / "params.yaml") + rules)
    rows = pd.MultiIndex.from_product(
        [map(str, range(600)), [2], ["a", "b"], range(12)], names=[*statistics.CELL, "seed"]
    )
    runs = rows.to_frame(index=False).assign(hv=np.random.default_rng(0).random(len(rows)))
    separated = (statistics.compare(runs, Study(own).rules)["outcome"] != "tie").mean()
    assert 0.03 < separated < 0.07


@pytest.mark.usefixtures("here")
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


@pytest.mark.usefixtures("here")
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
