"""What a reader must be told about a comparison: which runs may not be comparable, which
instances are left out, and whether there are enough runs for its test.

A note is empty or starts with a space, so that it can be appended to a caption.
"""

from math import comb

import pandas as pd

from msdr_study.analysis.terms import CELL, Labels, Rules, listed, metric_of, on_complete_instance
from msdr_study.labels import DOUBTS

EXCESS = "†"
UNCOUNTED = "‡"
DOUBTED = "§"
SHORTFALL = "¶"

# A run that spends less than this share of its budget is marked. To spend somewhat less is usual
# where the population is a lattice of directions: with ten objectives, 65 fit into N = 100.
LEAST_SHARE_OF_BUDGET = 0.5

_BUDGET_NOTES = {
    EXCESS: "Some runs made more evaluations than the budget, or returned more than N points.",
    UNCOUNTED: "The budget is unchecked: the evaluations could not be counted.",
    SHORTFALL: f"Some runs made fewer than {LEAST_SHARE_OF_BUDGET:.0%} of the evaluations that "
    "the budget allows, so their scores may understate the algorithm.",
}


def flags(runs: pd.DataFrame) -> pd.DataFrame:
    """Whether each mark applies to each run, with one column for each mark.

    The marks follow from the stored columns, so the runs of every release get them. A column that
    the runs lack gives no mark.
    """
    stored = runs.reindex(columns=["n_eval", "pop_size", "n_gen", "surplus", "doubt"])
    spent = stored["n_eval"]  # 0 stands for evaluations that could not be counted
    budget = stored["pop_size"] * stored["n_gen"]
    applies = {
        EXCESS: (spent > budget) | (stored["surplus"] > 0),
        UNCOUNTED: spent == 0,
        DOUBTED: stored["doubt"].isin(list(DOUBTS)),
        SHORTFALL: (spent > 0) & (spent < LEAST_SHARE_OF_BUDGET * budget),
    }
    return pd.DataFrame(applies)


def as_marks(flagged: pd.DataFrame) -> pd.Series:
    """Each row of `flags` as text, such as "†§"."""
    texts = pd.Series("", flagged.index)
    for mark, applies in flagged.items():
        texts = texts.mask(applies, texts + mark)
    return texts


def marks(runs: pd.DataFrame) -> pd.Series:
    """The marks of each run: † if it had more than its share, ‡ if its evaluations were not
    counted, § if something about it is in doubt, and ¶ if it spent far less than its budget."""
    return as_marks(flags(runs))


def marked(runs: pd.DataFrame, labels: Labels) -> tuple[dict[str, str], str]:
    """The labels, each followed by the `marks` of that algorithm's runs, and a note.

    The note explains those marks, and any scale that was taken from the runs themselves.
    """
    _refuse_equal_labels(runs, labels)
    flagged = flags(runs).groupby(runs["algorithm"].to_numpy()).any()
    suffixes = as_marks(flagged)
    marked_labels = {name: label + suffixes.get(name, "") for name, label in labels.items()}

    note = ""
    for mark, text in _BUDGET_NOTES.items():
        if flagged[mark].any():
            note += f" {mark} {text}"
    for doubt, text in DOUBTS.items():
        if flagged[DOUBTED].any() and (runs["doubt"] == doubt).any():
            note += f" {DOUBTED} {text}"
    return marked_labels, note + _unknown_fronts(runs)


def _refuse_equal_labels(runs: pd.DataFrame, labels: Labels) -> None:
    seen = set()
    for name in runs["algorithm"].unique():
        label = labels.get(name, name)
        if label in seen:
            raise ValueError(f"two algorithms have the label {label!r}: choose two that differ")
        seen.add(label)


def _unknown_fronts(runs: pd.DataFrame) -> str:
    """A note on the instances whose true front is unknown, if there are any."""
    if "front_known" not in runs or runs["front_known"].all():
        return ""
    return (
        f" The true front is unknown for {listed(runs[~runs['front_known']])}. Those scores are "
        "scaled by the non-dominated points of all these runs, and compare only among them."
    )


def scored(runs: pd.DataFrame, rules: Rules) -> tuple[pd.DataFrame, str]:
    """The runs on the instances where every run has the rules' indicator, and a note that names
    the other instances and says if the test is `powerless`.

    A run without a feasible point has no IGD+, and to drop it alone would flatter its algorithm.
    """
    metric = metric_of(rules)
    complete = on_complete_instance(runs, metric.column)
    if not complete.any():
        needs = "a feasible point in every run"
        if metric.column == "igd_plus":
            needs = f"a reference_front, and {needs}"
        raise ValueError(f"no instance has {metric.name} for all its runs: that takes {needs}")
    note = ""
    if not complete.all():
        note = f" Left out, as runs lack {metric.name}: {listed(runs[~complete], rules)}."
    kept = runs[complete]
    return kept, note + powerless(kept, rules)


def powerless(runs: pd.DataFrame, rules: Rules) -> str:
    """A note, if there are too few runs for the rules' test to find any difference."""
    test = rules.get("test", "t")
    n_runs = int(runs.groupby(CELL).size().max())
    if test == "t" and n_runs < 2:
        return " With one run each, the t-test cannot find a difference."
    if test == "rank-sum":
        n_rivals = runs["algorithm"].nunique() - 1
        least_p = 2 / comb(2 * n_runs, n_runs)  # when every run of one beats every run of the other
        if n_rivals * least_p >= rules["alpha"]:  # Holm's correction multiplies the least p so
            return (
                " With so few runs, the rank-sum test cannot reach its level, "
                "so it finds only ties."
            )
    return ""


def captioned(runs: pd.DataFrame, labels: Labels, rules: Rules) -> tuple[pd.DataFrame, Labels, str]:
    """The `scored` runs, their `marked` labels, and the notes on both."""
    runs, note_on_scores = scored(runs, rules)
    labels, note_on_marks = marked(runs, labels)
    return runs, labels, note_on_marks + note_on_scores


def without_test(rules: Rules) -> Rules:
    """The rules for a figure that tests no pair of algorithms, and so needs no note on power."""
    return {**rules, "test": "none"}


def runs_note(runs: pd.DataFrame) -> str:
    """How many runs stand behind each number, in words for a caption."""
    counts = runs.groupby(CELL)["seed"].nunique()
    least, most = counts.min(), counts.max()
    if most == 1:
        return "1 run each"
    if least == most:
        return f"{most} runs each"
    return f"{least}–{most} runs each"
