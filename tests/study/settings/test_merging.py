"""A params file needs nothing but its experiments, and gets all its faults in one message."""

import pytest

from msdr_study import Study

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
