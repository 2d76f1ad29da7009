"""Claims 4, 5, 9 and 11: how the pool adapts, and which of the algorithm's parts matter."""

import numpy as np
import pandas as pd
from scipy import stats

from msdr_study.analysis import statistics
from msdr_study.analysis.statistics import Rules, mean_gains, problem_gains, t_tests, tally
from msdr_study.claims.finding import Finding, answer, interval, signed
from msdr_study.paper import measures
from msdr_study.paper.measures import Traces
from msdr_study.paper.published import RULES, STAR
from msdr_study.study import Study

ALPHA = RULES["alpha"]
LEAST_SHIFT = 0.05  # A smaller change of a share is too slight: this is a quarter of an equal one.
MOST_INSTANCES = 3  # Fig. 5 has four instances.
MOSTLY_TIES = 0.8  # The paper says that over 80% of its comparisons of pools are ties.
DEALS = 9999  # With the observed one, a permutation test then has 10,000 ways to deal the seeds.


def shares_shift(stages: pd.DataFrame) -> Finding:
    """Claim 4a: on most instances of `measures.stages`, a share ends away from where it began."""
    shifting = (stages["largest change"].abs() > LEAST_SHIFT).sum()
    measured = (
        f"Some k's share moves by over {LEAST_SHIFT} from a run's first fifth to its last on "
        f"{shifting} of {len(stages)} instances, where our rule needs {MOST_INSTANCES}."
    )
    return Finding(answer(shifting >= MOST_INSTANCES), measured)


def shares_vary(traces: Traces, control: Traces) -> Finding:
    """Claim 4a by a later rule: on most instances, a share differs between the fifths of a run.

    `control` is from a pool of five equal k, whose shares move only by chance. It must not pass.
    """
    varying = sum(map(_some_share_varies, traces.values()))
    by_chance = sum(map(_some_share_varies, control.values()))
    measured = (
        f"Some k's share differs between the fifths of a run on {varying} of {len(traces)} "
        f"instances, and on {by_chance} with a pool of five equal k."
    )
    return Finding(answer(varying >= MOST_INSTANCES > by_chance), measured)


def _some_share_varies(trace: np.ndarray) -> bool:
    """Use Friedman's test over the seeds, with Holm's correction over the values of k."""
    by_k = np.moveaxis(measures.fifths(trace), -1, 0)
    p = [stats.friedmanchisquare(*by_fifth).pvalue for by_fifth in by_k]
    return bool(statistics.holm(p).min() < ALPHA)


def leaders_differ(stages: pd.DataFrame) -> Finding:
    """Claim 4b by its planned rule: the instances do not all have one sequence of leading k."""
    sequences = stages["leading k"].nunique()
    measured = f"The {len(stages)} instances have {sequences} different sequences of leading k."
    return Finding(answer(sequences > 1), measured)


def course_tests(traces: Traces) -> np.ndarray:
    """Test whether the shares take the same course on DTLZ3 as on WFG1, and give a p for four
    objectives and one for eight."""
    return np.array([_course_p(traces["dtlz3", n_obj], traces["wfg1", n_obj]) for n_obj in (4, 8)])


def _course_p(one: np.ndarray, other: np.ndarray) -> float:
    """Give the chance that two instances' mean courses would lie as far apart as they do, if their
    runs were dealt to them at random. A run's course is its share of each k in each fifth."""
    by_run = measures.fifths(one), measures.fifths(other)
    courses = np.concatenate(by_run, axis=1).swapaxes(0, 1).reshape(len(one) + len(other), -1)
    # With these weights, a sum over the runs is the one instance's mean minus the other's.
    weights = np.repeat([1 / len(one), -1 / len(other)], [len(one), len(other)])
    dealt = np.random.default_rng(0).permuted(np.tile(weights, (DEALS, 1)), axis=1)
    observed = np.linalg.norm(weights @ courses)
    as_far = np.linalg.norm(dealt @ courses, axis=1) >= observed
    return float((1 + as_far.sum()) / (1 + DEALS))


def courses_differ(p: np.ndarray, control_p: np.ndarray, at_both: bool) -> Finding:
    """Claim 4b: by `course_tests` the two problems differ, and with five equal k they do not.

    Unless they must differ `at_both` numbers of objectives, one is enough. Each test then has half
    the level, since there are two chances to pass.
    """
    needed = 2 if at_both else 1
    level = ALPHA if at_both else ALPHA / 2
    differing = (p < level).sum()
    by_chance = (control_p < level).sum()
    measured = (
        f"The shares take different courses on DTLZ3 and WFG1 at {differing} of the 2 numbers of "
        f"objectives, where our rule needs {needed}."
    )
    detail = (
        "In a control with five equal k, whose shares move only by chance, they take different "
        f"courses at {by_chance} of the 2."
    )
    return Finding(answer(differing >= needed > by_chance), measured, detail)


def against_itself(study: Study, test: Rules = RULES) -> pd.Series:
    """Count the wins, ties and losses of pool 2* against itself on fresh seeds."""
    usual = study.runs("table1").query("algorithm == @STAR")
    fresh = study.runs("fresh-seeds").assign(algorithm="fresh")
    return tally(t_tests(pd.concat([usual, fresh]), test, STAR)).loc["fresh"]


def mostly_ties(records: pd.DataFrame) -> Finding:
    """Claim 5a by its planned rule: most comparisons in the pools' round robin are ties."""
    ties = records["tie"].sum() / records.to_numpy().sum()
    return Finding(answer(ties > MOSTLY_TIES), f"Between pools, {ties:.0%} of the tests are ties.")


def pools_alike(pools: pd.DataFrame, ablation: pd.DataFrame) -> Finding:
    """Claim 5a: every pool is shown to be level with 2*, and as a control uniform mating is not.

    Both arguments are `t_tests` of NSGA-III*: against the other pools, and against other matings.
    """
    ends = ["low", "high"]
    bound = problem_gains(pools)[ends].abs().max(axis=None)
    control = problem_gains(ablation).loc["uniform-mating", ends].abs().max()
    measured = f"With 95% confidence, each pool's mean HV is within {bound:.4f} of that of 2*."
    detail = f"As a control, the same bound for uniform mating is {control:.4f}."
    return Finding(answer(bound <= RULES["level_margin"] < control), measured, detail)


def best_pool(runs: pd.DataFrame, records: pd.DataFrame, by_chance: pd.Series) -> Finding:
    """Claim 5b: pool 2* has the most wins minus losses in the pools' round robin, and more per
    opponent than it has `against_itself`."""
    leads = (records["win"] - records["loss"]).groupby("algorithm").mean()
    best_other = leads.drop(STAR).max()
    noise = abs(by_chance["win"] - by_chance["loss"])
    means = runs.groupby("algorithm")["hv"].mean()
    measured = (
        f"Of the {len(leads)} pools, 2* takes place {_place(leads)} by wins minus losses, and "
        f"place {_place(means)} by mean HV."
    )
    detail = (
        f"Its wins minus losses per opponent are {signed(leads[STAR], 2)}, and those of the best "
        f"other pool {signed(best_other, 2)}. Chance alone gave 2* a score of size {noise} "
        "against other runs of itself."
    )
    return Finding(answer(leads[STAR] > max(best_other, noise)), measured, detail)


def _place(scores: pd.Series) -> int:
    """Give the place of pool 2*, where the highest score takes place 1."""
    return int(1 + (scores > scores[STAR]).sum())


def gain_over_problems(tests: pd.DataFrame, other: str, in_words: str) -> Finding:
    """Claim 9: by its `t_tests`, NSGA-III* gains over another mating, with problems as units."""
    gain = problem_gains(tests).loc[other]
    measured = (
        f"The mean gain in HV over {in_words} is {signed(gain['gain'])} "
        f"(95% interval over the problems, {interval(gain)})."
    )
    return Finding(answer(gain["low"] > 0), measured)


def gain_over_seeds(tests: pd.DataFrame, other: str, in_words: str) -> Finding:
    """Claims 11a and b: by its `t_tests`, NSGA-III* gains over another survival on these instances.

    The rule's interval is over seeds, and says nothing of other problems. So both are reported.
    """
    gain = mean_gains(tests).loc[other]
    measured = (
        f"The mean gain in HV over {in_words} is {signed(gain['gain'])} "
        f"(95% interval over seeds, {interval(gain)})."
    )
    detail = f"The interval over the problems is {interval(problem_gains(tests).loc[other])}."
    return Finding(answer(gain["low"] > 0), measured, detail)


def wins_everywhere(tests: pd.DataFrame, other: str, in_words: str) -> Finding:
    """Claims 11c and d: by its `t_tests`, NSGA-III* beats another survival on every problem."""
    record = tally(tests).loc[other]
    measured = (
        f"Against {in_words}, NSGA-III* wins on {record['win']} of {record.sum()} problems and "
        f"loses on {record['loss']}, where our rule needs a win on each."
    )
    return Finding(answer(record["win"] == record.sum()), measured)
