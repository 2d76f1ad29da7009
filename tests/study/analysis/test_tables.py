"""Tables follow the indicator's direction and the chosen test, and their captions say so."""

import pytest
from made_up_scores import made_up

from msdr_study import Study
from msdr_study.analysis import plots, tables

RULES = {"alpha": 0.05, "tails": 1, "metric": "igd_plus"}


def test_bold_signs_and_ranks_follow_the_indicators_direction():
    runs, labels = made_up(a=[1, 2, 3, 4], b=[11, 12, 13, 14]), {"a": "A", "b": "B"}
    table = tables.means(runs, labels, RULES)
    assert "| p | 2 | **2.5000 (1.3e+00)** | 12.5000+ (1.3e+00) |" in table.markdown()
    assert (
        "| q" not in table.markdown() and "Left out, as runs lack IGD+: q at M = 2" in table.caption
    )
    assert "| **12.5000− " in tables.means(runs, labels, RULES | {"metric": "hv"}).markdown()
    assert plots.ranks(runs, labels, RULES).axes[0].texts[0].get_text() == " A (1.00) "
    with pytest.raises(ValueError, match=r"no instance has IGD\+"):
        tables.means(runs.query("problem == 'q'"), labels, RULES)


def test_the_rank_sum_test_has_holms_correction():
    a, b, rules = [1, 2, 3, 4], [11, 12, 13, 14], RULES | {"test": "rank-sum"}  # p = 2/70
    for rivals, expected in (({"b": b}, "win"), ({"b": b, "c": b}, "tie")):
        table = tables.means(made_up(a=a, **rivals), {n: n for n in "abc"}, rules)
        assert set(table.data["outcome"].dropna()) == {expected} and "Holm" in table.caption


def test_captions_say_what_a_test_cannot_find_and_gains_follow_the_indicator(small, here):
    (study := Study(small())).compute(workers=1)
    runs = study.runs().assign(igd_plus=lambda r: r["seed"] + 10.0 * (r["algorithm"] == "nsga2"))
    table = tables.gains(runs, study.labels, study.rules | {"metric": "igd_plus"})
    assert table.cells["mean gain"][0] == 10 and "cannot" not in table.caption
    comparison = runs, study.labels, study.rules | {"test": "rank-sum"}
    for table in (tables.means, tables.other_tests, tables.round_robin):
        assert "the rank-sum test cannot reach its level" in table(*comparison).caption
    assert "cannot find" in tables.means(runs.query("seed == 1"), study.labels, study.rules).caption
