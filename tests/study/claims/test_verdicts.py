"""A claim's verdict follows from the rules that decide its parts, and the planned one is kept."""

import pandas as pd
import pytest

from msdr_study.claims import verdicts
from msdr_study.claims.finding import Finding
from msdr_study.claims.table import Rule


def rule(claim, part, round_, holds, decides=True):
    return Rule(claim, part, round_, Finding(holds, f"{part} in round {round_}"), decides)


def row_of(*rules, seeds=30):
    found = verdicts.findings(rules, pd.DataFrame({"seed": range(seeds)}))
    [(_, row)] = verdicts.at_a_glance(found).iterrows()
    return row


@pytest.mark.parametrize(
    "seeds, claim, verdict",
    [(29, 5, "too few runs"), (30, 5, "replicated"), (29, 9, "replicated")],
)
def test_a_rule_that_counts_ties_needs_thirty_runs(seeds, claim, verdict):
    assert row_of(rule(claim, "a", 1, "yes"), seeds=seeds)["verdict"] == verdict


def test_a_replaced_rule_leaves_its_verdict_beside_the_present_one():
    row = row_of(rule(6, "b", 1, "yes", decides=False), rule(6, "b", 2, "no"))
    assert (row["verdict"], row["planned"]) == ("not replicated", "replicated")
    assert row["has a later rule"] and row["we measure"] == "b in round 2"


def test_a_later_test_that_does_not_decide_changes_nothing():
    row = row_of(rule(4, "a", 1, "no"), rule(4, "a", 2, "yes", decides=False))
    assert row["verdict"] == row["planned"] == "not replicated" and not row["has a later rule"]


@pytest.mark.parametrize(
    "parts, verdict",
    [
        (["yes", "no"], "partly"),
        (["no", "no"], "not replicated"),
        (["yes", "too few runs"], "too few runs"),
    ],
)
def test_parts_of_different_rounds_all_count(parts, verdict):
    assert row_of(rule(3, "a", 1, parts[0]), rule(3, "b", 2, parts[1]))["verdict"] == verdict


@pytest.mark.parametrize(
    "a, b, measured, holding",
    [("yes", "yes", "a", "a, b"), ("yes", "no", "b", "a"), ("no", "inconclusive", "b", "")],
)
def test_the_one_measurement_is_from_the_part_that_keeps_a_claim_open(a, b, measured, holding):
    row = row_of(rule(12, "a", 1, a), rule(12, "b", 1, b))
    assert (row["part measured"], row["parts that hold"]) == (measured, holding)
