"""A mistake in a params file gets a message with its cause, or with the form that works."""

import pytest

from msdr_study import Study

BOMB = ", ".join(f"&a{i + 1} [{f'*a{i}, ' * 9}]" for i in range(12))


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


@pytest.mark.usefixtures("here")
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
