"""From what the rules find about the parts of a claim, to one verdict on that claim."""

import pandas as pd

from msdr_study.claims.table import CLAIMS, Rule
from msdr_study.paper.published import RUNS

TOO_FEW = "too few runs"
WITHOUT_TIES = [1, 2, 9]  # The others need the paper's 30 runs, as tests on fewer tie too easily.
DENIALS = [12]  # These deny that two things are both so. One part that holds is then enough.


def findings(rules: list[Rule], runs: pd.DataFrame) -> pd.DataFrame:
    """Give a row for each rule, with the fields of its finding. `runs` are those of Table 2."""
    rows = [rule._asdict() | rule.finding._asdict() for rule in rules]
    found = pd.DataFrame(rows).drop(columns="finding")
    if runs["seed"].nunique() < RUNS:
        found.loc[~found["claim"].isin(WITHOUT_TIES), "holds"] = TOO_FEW
    return found.sort_values(["claim", "part", "round"], ignore_index=True)


def verdict(claim: int, parts: pd.Series) -> str:
    """Give the verdict on a claim, from whether each of its parts holds."""
    answers = set(parts)
    if TOO_FEW in answers:
        return TOO_FEW
    if answers == {"no"}:
        return "not replicated"
    if claim in DENIALS:
        return "replicated" if "yes" in answers else "inconclusive"
    return "replicated" if answers == {"yes"} else "partly"


def _most_telling(parts: pd.DataFrame) -> pd.Series:
    """Pick the part that keeps a claim from a clear yes: the first that is inconclusive, or else
    the first that fails. If all hold, pick the first."""
    for answer in ("inconclusive", "no"):
        matching = parts[parts["holds"] == answer]
        if len(matching):
            return matching.iloc[0]
    return parts.iloc[0]


def at_a_glance(found: pd.DataFrame) -> pd.DataFrame:
    """Give a row for each claim, from its `findings`.

    Its `verdict` is by the rules that decide, and the `planned` one by those of its first round.
    """
    rows = []
    for claim, every_rule in found.groupby("claim"):
        deciding = every_rule[every_rule["decides"]]
        planned = every_rule[every_rule["round"] == every_rule["round"].min()]
        telling = _most_telling(deciding)
        rows.append(
            {
                "claim": claim,
                "the paper says": CLAIMS[claim],
                "verdict": verdict(claim, deciding["holds"]),
                "planned": verdict(claim, planned["holds"]),
                "parts that hold": ", ".join(deciding["part"][deciding["holds"] == "yes"]),
                "has a later rule": (deciding["round"] > 1).any(),
                "part measured": telling["part"],
                "we measure": telling["measured"],
            }
        )
    return pd.DataFrame(rows)
