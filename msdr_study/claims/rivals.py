"""Claims 6, 7, 8 and 10: how NSGA-III* fares against its rivals."""

import pandas as pd

from msdr_study.analysis import statistics
from msdr_study.analysis.statistics import INSTANCE, Labels, Rules, t_tests, tally, wide
from msdr_study.claims.finding import Finding, answer
from msdr_study.paper.published import CSDR, RULES, SDR, STAR

TWO_OBJECTIVE_DTLZ = "problem in ['dtlz1', 'dtlz2', 'dtlz3'] and n_obj == 2"
MANY_OBJECTIVE_WFG = "problem in ['wfg4', 'wfg5', 'wfg6', 'wfg7', 'wfg8', 'wfg9'] and n_obj > 4"
WITH_PARETO_SURVIVAL = ["nsga2", "nsga3", CSDR]
MARGIN = RULES["level_margin"]
NEARLY_ALL = 0.8  # The paper makes claim 7 of a group of instances, so we allow a few exceptions.
FEWER_ALLOWED = 4  # Claim 8 gives exact counts, which chance moves. This is 5% of the instances.


def sdr_is_worse(runs: pd.DataFrame, test: Rules = RULES) -> Finding:
    """Claim 6a: on two-objective DTLZ1–3, SDR loses to three rivals with Pareto survival."""
    tests = t_tests(runs.query(TWO_OBJECTIVE_DTLZ), test, SDR)
    record = tally(tests).loc[WITH_PARETO_SURVIVAL].sum()
    measured = f"NSGA-II/SDR loses {record['loss']} of those {record.sum()} comparisons."
    return Finding(answer(record["loss"] == record.sum()), measured)


def level_with_the_best(runs: pd.DataFrame) -> Finding:
    """Claim 6b by its planned rule: on those problems, NSGA-III* is level with the best of all."""
    means = wide(statistics.summarize(runs.query(TWO_OBJECTIVE_DTLZ)))
    behind = (means.max(axis=1) - means[STAR]).max()
    measured = f"NSGA-III* is at most {behind:.4f} in HV behind the best of all the algorithms."
    return Finding(answer(behind <= MARGIN), measured)


def ties_with_the_best(runs: pd.DataFrame, test: Rules = RULES) -> Finding:
    """Claim 6b: on those problems, NSGA-III* does not lose to the best of the four rivals named."""
    runs = runs.query(TWO_OBJECTIVE_DTLZ)
    tests = t_tests(runs[runs["algorithm"].isin([STAR, SDR, *WITH_PARETO_SURVIVAL])], test, STAR)
    against_the_best = tests.loc[tests.groupby(INSTANCE)["difference"].idxmin()]
    losses = (against_the_best["outcome"] == "loss").sum()
    behind = max(0, -against_the_best["difference"].min())
    measured = (
        f"NSGA-III* loses to the best of the four on {losses} of the {len(against_the_best)} "
        f"problems, and is at most {behind:.4f} behind in HV."
    )
    return Finding(answer(losses == 0), measured)


def sdr_beats_csdr(runs: pd.DataFrame, schedules: pd.DataFrame, test: Rules = RULES) -> Finding:
    """Claim 7a: on nearly all of WFG4–9 above four objectives, SDR beats CSDR. That must hold for
    Table 2's schedule of k, and for each of the paper's four, whose runs are `schedules`."""
    both = pd.concat([runs[runs["algorithm"].isin([SDR, CSDR])], schedules])
    records = tally(t_tests(both.query(MANY_OBJECTIVE_WFG), test, SDR))
    worst = records.loc[records["win"].idxmin()]
    measured = (
        f"Against the best of CSDR's {len(records)} schedules of k, SDR wins on {worst['win']} of "
        f"the {worst.sum()} instances."
    )
    return Finding(answer(worst["win"] >= NEARLY_ALL * worst.sum()), measured)


def level_with_both(cells: pd.DataFrame) -> pd.Series:
    """Say on which of those instances NSGA-III* is level with the better of SDR and CSDR."""
    means = wide(cells.query(MANY_OBJECTIVE_WFG))
    behind = means[[SDR, CSDR]].max(axis=1) - means[STAR]
    return behind.round(12) <= MARGIN  # Published means can differ by exactly the margin.


def matches_the_better(runs: pd.DataFrame) -> Finding:
    """Claim 7b: NSGA-III* is level with the better of SDR and CSDR on nearly all of them."""
    level = level_with_both(statistics.summarize(runs))
    measured = (
        f"NSGA-III* is ahead of the better one, or within {MARGIN} in HV, on {level.sum()} of the "
        f"{len(level)} instances."
    )
    return Finding(answer(level.mean() >= NEARLY_ALL), measured)


def counts_reached(records: pd.DataFrame, paper: pd.DataFrame) -> pd.DataFrame:
    """From NSGA-III*'s `tally`, count the instances on which it wins or ties against each rival,
    in `our` runs and as `published`, and say whether the published count is `reached`."""
    theirs = tally(paper.dropna(subset="outcome"))
    counts = pd.DataFrame({"published": theirs["win"] + theirs["tie"]})
    counts["our"] = records["win"] + records["tie"]
    counts["reached"] = counts["our"] >= counts["published"] - FEWER_ALLOWED
    return counts


def published_counts(records: pd.DataFrame, paper: pd.DataFrame, labels: Labels) -> Finding:
    """Claim 8: against each rival, NSGA-III* wins or ties about as often as published."""
    counts = counts_reached(records, paper)
    measured = (
        f"NSGA-III* reaches the published count, to within {FEWER_ALLOWED} instances, against "
        f"{counts['reached'].sum()} of the {len(counts)} rivals."
    )
    each = [f"{labels[one.Index]} {one.our} ({one.published})" for one in counts.itertuples()]
    detail = f"Our counts, with the published ones in brackets, are: {', '.join(each)}."
    return Finding(answer(*counts["reached"]), measured, detail)


def more_wins_than_losses(records: pd.DataFrame, labels: Labels) -> Finding:
    """Claim 10: by its `tally`, NSGA-III* wins more often than it loses against each rival."""
    leads = records["win"] - records["loss"]
    hardest = leads.idxmin()
    measured = (
        f"NSGA-III* has more wins than losses against {(leads > 0).sum()} of the {len(leads)} "
        f"rivals; against {labels[hardest]} it has {records['win'][hardest]} wins and "
        f"{records['loss'][hardest]} losses."
    )
    others = records.drop(hardest).itertuples()
    each = [f"{labels[one.Index]} {one.win} and {one.loss}" for one in others]
    return Finding(answer(*(leads > 0)), measured, f"Against the others: {', '.join(each)}.")
