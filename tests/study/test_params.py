"""A researcher's own params file."""

import numpy as np
import pytest
from damage import damaged

from conftest import SMALL
from msdr_study import Study

BOMB = ", ".join(f"&a{i + 1} [{f'*a{i}, ' * 9}]" for i in range(12))


@pytest.mark.slow
def test_a_study_of_ones_own_leaves_the_first_untouched(small, tmp_path, here):
    Study(small()).compute(workers=1)
    before = {path: path.read_bytes() for path in tmp_path.glob("runs/*")}
    (own := tmp_path / "own.yaml").write_text(
        "extends: params.yaml\nstore: own/runs\nfigures: own\n"
        "algorithms:\n"
        "  mine: {use: 'sum_mating.py:SumMating', label: Mine}\n"
        "  rvea: {use: 'pymoo_rvea.py:rvea'}\n"
        "problems: {convex: {use: 'convex_dtlz2.py:convex_dtlz2'}}\n"
        "experiments: {table2: {algorithms: [mine, rvea, nsga2], problems: [dtlz2, convex]}}\n"
    )
    assert Study(own).compute(workers=1) == 36 - 6
    runs = Study(own).runs()
    assert (runs["n_eval"] == runs["pop_size"] * 4).all()
    table = (Study(own).draw() / "table2.md").read_text("utf-8")
    assert "| Mine | rvea | NSGA-II |" in table and "| convex | 4 |" in table

    for name, outdated in (("sum_mating.py", 12), ("convex_dtlz2.py", 18)):
        with (tmp_path / "extensions" / name).open("a") as file:
            file.write("EDITED = True\n")
        assert Study(own).compute(workers=1) == outdated
    assert before == {path: path.read_bytes() for path in tmp_path.glob("runs/*")}
    assert not (tmp_path / "figures").exists()


@pytest.mark.parametrize(
    "edit, message",
    [
        (("n_gen:", "n_gens:"), "unknown key 'n_gens'.*valid keys: .*n_gen,"),
        (("seeds:", "seed:"), "unknown key 'seed' in experiment table2.*seeds"),
        (("alpha:", "alfa:"), "valid keys: alpha"),
        (("nsga2]", "nsga5]"), "choose from: nsga3-star, nsga2"),
        (("NSGA-III*}", "A, pol: [1]}"), "valid keys: pool"),
        (("NSGA-III*}", "A, lable: B}"), "unknown key 'lable'.*label"),
        (("wfg4: {}", "wfg4: {lable: B}"), "unknown key 'lable'.*label"),
        (("wfg4: {}", "wfg4: {nvar: 20}"), "valid keys: n_var.*n_gen"),
        (("wfg4: {}", "wfg4: {n_var: {2: 20}}"), r"n_var is given only for \[2\]"),
        (("n_gen: 4", "n_gen: 4\nn_gen: 5"), 'duplicate key "n_gen'),
        (("seeds: 3", "seeds: many"), "seeds.* must be a whole number"),
        (("seeds: 3", "seeds: 1:30"), "seeds.* must be a whole number, not '1:30'"),
        (("seeds: 3", "seeds: 1000000000"), "between 1 and 2000000"),
        (("seeds: 3", "seeds: 1000000"), "8,000,000 runs.*past the limit"),
        (("hv_samples: 1000", "hv_samples: 1e12"), "hv_samples must be between"),
        (("n_gen: 4", "n_gen: 1e9"), "n_gen must be between"),
        (("n_gen: 4", "n_gen: " + "[" * 30 + "]" * 30), "may nest 20 levels"),
        (("n_gen: 4", "n_gen: " + "[" * 50_000), "nest"),
        (("n_gen: 4", "n_gen: &a [*a]"), "may nest 20 levels"),
        (("n_gen: 4", "n_gen: [&a0 1, " + BOMB + "]"), "200,000 values"),
        (("n_gen: 4", "n_gen: 4 #" + "x" * 500_000), "at most 500 kB"),
        (("n_gen: 4", "n_gen: 4\nextends: params.yaml"), "extends itself"),
        (("  nsga2:", "  NSGA2: {use: nsga2}\n  nsga2:"), "but for their case, two algorithms"),
        (("tails: 1", "tails: 1, test: u"), "choose from: t, rank-sum"),
        (("store: runs", "store:"), "store must name a folder"),
        (("NSGA-II}", "}"), "label of nsga2 must be text"),
        (("NSGA-II}", "off}"), "label of nsga2 must be text in quotes, not False"),
        (("NSGA-II}", "NSGA-III*}"), "two algorithms have the label"),
        (("NSGA-II}", "B, use: 'sum_mating.py:Sum'}"), "choose from: SumMating"),
        (("NSGA-II}", "B, use: 'none.py:Sum'}"), "no file none.py"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_slip_in_the_params_gets_its_cause(small, edit, message):
    with pytest.raises(ValueError, match=message):
        Study(small(edit)).compute(workers=1)


def test_the_params_may_spell_names_as_the_paper_does(small):
    Study(small()).compute(workers=1)
    edit = ("[nsga3-star, nsga2], problems: [dtlz2", "[NSGA-III*, NSGA-II], problems: [DTLZ2")
    assert Study(small(edit)).compute(workers=1) == 0


def test_numbers_are_read_as_they_were_meant(small):
    plain = Study(small(("seeds: 3", "seeds: 30"))).missing()
    spelled = small(("seeds: 3", "seeds: 030"), ("1000", "1e3"), ("n_gen: 4", "n_gen: 4.0"))
    assert Study(spelled).missing().equals(plain)


def test_a_name_is_not_taken_for_one_with_other_digits(small):
    edits = ("  nsga2:", "  k12: {use: nsga2}\n  nsga2:"), ("nsga2]", "k1.2]")
    with pytest.raises(ValueError, match="unknown algorithm 'k1.2'"):
        Study(small(*edits)).missing()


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


def test_harmless_changes_give_the_same_runs(small):
    path, rng = small(), np.random.default_rng(0)
    clean = Study(path).missing()
    for _ in range(30):
        lines = [line + rng.choice(["", "  ", "  # é"]) for line in SMALL.splitlines()]
        for extra in rng.choice(["", "   ", "# seeds: 9"], 4):
            lines.insert(rng.integers(len(lines) + 1), extra)
        text = rng.choice(["\n", "\r\n"]).join(["# My study", "---"] * rng.integers(2) + lines)
        path.write_bytes(text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"])))
        assert Study(path).missing().equals(clean)


def test_random_damage_gives_a_message_or_a_study(small):
    path, refused = small(), 0
    for data in damaged(SMALL.encode(), 600):
        path.write_bytes(data)
        try:
            assert set(Study(path).missing()["algorithm"]) <= {"nsga3-star", "nsga2"}
        except ValueError as error:
            refused += 1
            assert "params.yaml" in str(error)
    assert 300 < refused < 600


def test_a_name_never_shows_another_problems_runs(small, here):
    def study(name, use):
        return Study(small(("dtlz2: {}", f"{name}: {{use: {use}}}"), ("[dtlz2, wfg4]", name)))

    assert study("dtlz2", "dtlz2").compute(workers=1) == len(study("dtlz2", "dtlz3").missing()) > 0
    study("mine", "dtlz2").compute(workers=1)
    assert len(study("mine", "dtlz2").runs()) == 12
    with pytest.raises(ValueError, match="mine is dtlz2, and now it is dtlz3"):
        study("mine", "dtlz3").runs()
    assert set(Study(small(("[dtlz2, wfg4]", "[-dtlz2]"))).missing()["problem"]) == {"minus-dtlz2"}


@pytest.mark.parametrize("folder", ["figures", "figures/inner", "runs", "own/figures"])
def test_a_variation_keeps_out_of_its_studys_folders_and_its_bases(small, tmp_path, folder):
    own = small().with_name("own.yaml")
    own.write_text("extends: params.yaml\nstore: own/runs\nfigures: own/figures")
    with pytest.raises(ValueError, match="a variation does not write to"):
        Study(own).vary({}, figures=tmp_path / folder)
