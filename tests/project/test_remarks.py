"""What the notebooks, the gallery and the article say in words is so in the stored results."""

import io
import json
import re
import subprocess
from itertools import pairwise

import nbformat
import numpy as np
import pandas as pd
import pytest

from msdr_study import Study
from msdr_study.analysis import statistics, views
from msdr_study.claims import registered
from msdr_study.claims.table import CLAIMS
from msdr_study.paper import measures, published


@pytest.fixture
def table(root):
    return lambda name, keys=0: pd.read_csv(root / f"figures/{name}.csv", index_col=keys)


@pytest.fixture
def numbers(root):
    return lambda name: json.loads((root / f"figures/{name}/numbers.json").read_bytes())


@pytest.fixture
def words(root):
    """A notebook's prose and printed text, on one line."""

    def of(number):
        [path] = root.glob(f"notebooks/{number}_*.ipynb")
        cells = nbformat.read(path, 4).cells
        texts = [cell.source for cell in cells if cell.cell_type == "markdown"]
        texts += [out.get("text", "") for cell in cells for out in cell.get("outputs", [])]
        return " ".join(" ".join(texts).replace("> ", "").split())

    return of


@pytest.fixture(scope="module")
def study(root):
    return Study(root / "params.yaml")


def counts(records):
    """Wins, ties and losses, from their text."""
    found = records.str.extract(r"(?P<win>\d+)/(?P<tie>\d+)/(?P<loss>\d+)")
    return found.dropna().astype(int)


def test_the_start_notebooks_headlines(root, numbers, words):
    head = json.loads((root / "figures/headline.json").read_bytes())
    rivals, star = head["rivals_agree"], head["star_agrees"]
    own = numbers("replication")["records"]["as described"]["nsga3"]
    assert f"{rivals} of their 640 means" in words("00") and f", {star} agree" in words("00")
    assert f"on {own['win']} instances and loses on {own['loss']}" in words("00")
    runs = pd.read_csv(root / "data/results/table2.csv")
    tests = statistics.t_tests(runs, published.RULES).query("algorithm == 'nsga3'")
    for behind in (tests["problem"].str.startswith("dtlz"), tests["n_obj"] == 2):
        assert statistics.tally(tests[behind]).eval("loss > win").item()


def test_the_headlines(root, table, numbers, words):
    head = json.loads((root / "figures/headline.json").read_bytes())
    rivals, star = head["rivals_agree"], head["star_agrees"]
    assert f"eight rivals, {rivals} agree" in words("06") and f"only {star} do" in words("06")
    assert f"among the {rivals} only because" in words("06")
    gallery = (root / "figures/README.md").read_text("utf-8")
    assert f"640 means, {rivals} agree" in gallery and f"only {star} do" in gallery

    versions = table("replication/versions")
    theirs, ours = counts(versions["published"]), counts(versions["as described"])
    assert (ours["win"] < theirs["win"]).all() and numbers("replication")["lower"] > 26
    said = "{} wins, {} ties and {} losses have become {}, {} and {}."
    assert said.format(*theirs.loc["ISDE+"], *ours.loc["ISDE+"]) in gallery
    for rival, name in (("NSGA-III", "NSGA-III"), ("ISDE+", "I<sub>SDE</sub>+")):
        wins, _, losses = ours.loc[rival]
        assert f"{wins} wins and {losses} losses against {name}" in words("06")
    assert "where the paper has {0} and {2}.".format(*theirs.loc["ISDE+"]) in words("06")


def test_the_gallery_defines_the_pools_and_links_each_verdict(root, study):
    gallery = (root / "figures/README.md").read_text("utf-8")
    for number, name in enumerate(study.params["experiments"]["table1"]["algorithms"], start=1):
        values = ", ".join(map(str, study.params["algorithms"][name]["pool"]))
        assert f"- {number}\\* is {values}\n" in gallery
    links = re.findall(r"(?i)claim (\d+)\]\(\S+06_replication.ipynb#Claim-(\d+)\)", gallery)
    assert len(links) == 11 and all(named == linked for named, linked in links)
    assert "](table2-beside.csv)" in (root / "figures/table2-beside.md").read_text("utf-8")


def test_each_claim_has_a_section_that_shows_its_own_parts(root):
    cells = nbformat.read(root / "notebooks/06_replication.ipynb", 4).cells
    sections = [
        (*heading.source.replace("\\*", "*").split("\n\n")[:2], code.source)
        for heading, code in pairwise(cells)
        if "### Claim" in heading.source
    ]
    assert sections == [
        (f"### Claim {claim}", f"*{words}*", f"parts_of({claim})")
        for claim, words in CLAIMS.items()
    ]


def test_the_remarks_on_the_shares(table, study):
    change = table("stages")["largest change"]
    assert change["DTLZ3"].isna().all() and change["WFG1"].abs().between(0.08, 0.12).all()
    traces = measures.traces(study)
    least_k = measures.fifths(traces["dtlz3", 8]).mean(axis=1)[:, -1]
    assert min(least_k[0], least_k[-1]) > least_k[2] + 0.03  # it falls, and comes back
    for trace in traces.values():
        assert np.ptp(trace[0], axis=0).max() > 2 * np.ptp(trace.mean(axis=0), axis=0).max()
        assert len(set(trace[0].argmax(axis=1))) > 2


def test_the_remarks_on_the_papers_figures(table, study):
    assert table("coverage").filter(like="CSDR").stack().between(0.55, 0.65).all()
    assert (table("coverage")["NSGA-II"] <= table("coverage").filter(like="CSDR").max(axis=1)).all()
    leading = table("stages")["leading k"].str.split(", ").explode().astype(float)
    assert leading.min() >= 1
    net = table("table1").eval("win - loss").groupby("algorithm").sum()
    assert (net.idxmin(), net.idxmax()) == ("2*", "1*")
    assert study.runs("table1").groupby("algorithm")["hv"].mean().idxmax() == "nsga3-star"
    tests = table("tests", "algorithm")
    for column in ("outcome", "other_tails", "rank_sum_outcome"):
        tally = pd.crosstab(tests.index, tests[column])
        assert list(tally.query("win <= loss").index) == ["isde-plus"]
    by_igd = tests.loc["theta-dea", "igd_plus_outcome"].value_counts()
    assert by_igd["loss"] > by_igd["win"]


def test_the_remarks_on_the_claims(root, table, numbers):
    rules = table("replication/parts", None).fillna({"part": ""})
    rules.index = rules["claim"].astype(str) + rules["part"]
    parts = rules[rules["decides"]]
    assert list(parts.index) == list(rules.index.unique())  # one rule decides each part
    held = parts["holds"].str[0].groupby(parts["claim"]).sum()
    assert " ".join(held) == "yy yn yn ny yn yn yn n ynn p ynnn ni"
    assert "k = 0.3 on 1 of 8 instances, and with k = 1.5 on 0" in parts["measured"]["12b"]
    history = rules["holds"].str[0].groupby(level=0).sum()
    changed = {"2a": "yy", "2b": "nn", "4a": "ny", "4b": "yny", "6b": "yn", "12b": "nyi"}
    assert dict(history[list(changed)]) == changed and parts["round"]["4a"] == 1

    verdicts = table("replication/verdicts").query("verdict != planned")
    assert verdicts[["planned", "verdict"]].T.to_dict("list") == {
        3: ["replicated", "partly"],
        6: ["replicated", "partly"],
        12: ["not replicated", "inconclusive"],
    }
    found = numbers("replication")
    assert found["lead"] <= 4 and found["level"] < 0.8 * 18  # the published tables fail 5 and 7
    page = (root / "docs/claims.md").read_text("utf-8")
    assert f"beat the pool, by {-found['over_one_k']['gain']:.4f} in HV" in page
    assert found["over_one_k"]["high"] < 0
    assert all(f"*{words}*" in page.replace("\\*", "*") for words in CLAIMS.values())


def test_the_remarks_on_the_runs_that_were_taken_out(root):
    paper = published.table2(root / "data/published")
    for name, n_obj, agrees in (("moead", 10, False), ("nsga2-sdr", 4, True)):
        try:
            stored = subprocess.check_output(
                ["git", "show", f"f4d071f:data/runs/{name}.csv"], cwd=root
            )
        except (OSError, subprocess.CalledProcessError):
            pytest.skip("this copy of the project lacks its history")
        runs = pd.read_csv(io.BytesIO(stored))
        runs = runs.query(f"problem == 'dtlz3' and n_obj == {n_obj} and 101 <= seed <= 340")
        assert len(runs) == 240 and published.agreement(runs, paper)["agrees"].item() == agrees


def test_the_remarks_on_the_lead_over_nsga3(table):
    leads = table("replication/against-nsga3")
    ahead = counts(leads["as described"]).eval("win > loss")
    assert list(ahead.index[~ahead]) == ["DTLZ", "two objectives"]
    shown = ~leads.filter(like="gain", axis=0).map(lambda text: "(−" in text)
    assert shown.to_dict("list") == {"as described": [True, False], "the repaired port": [True] * 2}


def test_the_remarks_on_the_versions(numbers):
    found = numbers("replication")
    records = {name: pd.DataFrame(own).T for name, own in found["records"].items()}
    assert max(found["agree"].values()) < 40
    beating = {name for name, own in records.items() if own["low"]["nsga3"] > 0}
    assert beating == set(records) - {"our port"}
    literal, published = (
        records[name]["gain"]["nsga3"] for name in ("literal Alg. 3", "published")
    )
    assert literal == pytest.approx(published, rel=0.1)
    for name in ("as described", "the repaired port", "literal Alg. 3"):
        assert list(records[name].query("win <= loss").index) == ["isde-plus"]
    assert "isde-plus" in records["our port"].query("win < loss").index
    assert records["published"]["low"]["theta-dea"] > 0 > records["published"]["low"]["isde-plus"]


def test_the_remarks_on_disagreeing_cells(table):
    cells = table("replication/cells", None)
    off = cells.query("not agrees and algorithm != 'nsga3-star'")
    small = off.query("0 < gap < 0.005")
    assert (len(off), len(small)) == (5, 3) and set(small["problem"]) == {"wfg1", "wfg2"}
    wide = cells.query("algorithm == 'moead' and problem == 'dtlz3' and n_obj == 10").iloc[0]
    assert wide["agrees"] and wide["gap"] < -0.1


def test_the_remarks_on_the_budget(table, numbers, words):
    pairs = re.findall(r"([\w -]+ at [\d,]+ and [\w -]+ at [\d,]+): p = (\S+)", words("06a"))
    assert len(pairs) == 6 and all((float(p) < 0.05) == ("described" in two) for two, p in pairs)
    assert (statistics.holm([float(p) for _, p in pairs]) < 0.05).sum() == 1
    accounts = table("differences/accounts")
    assert list(accounts["answer"]) == 3 * ["neither"] + ["fits"] + 3 * ["comes near"]
    assert (accounts.iloc[:, -1].dropna() < 0.05).sum() == 3
    port, plain = accounts["means that agree"].iloc[3:5]
    assert f"on all {port} published means." in words("06a")
    assert f"then agrees on {plain}," in words("06a")
    assert numbers("differences")["most"] < 60
    assert counts(table("differences/by-budget")["published"])["win"][1000] == 0
    wfg = table("differences/explanations")["WFG"]
    assert wfg.str[:6].astype(float).idxmin() == "NSGA-III*, literal Alg. 3"
    assert wfg.str[:6].astype(float).min() > 0.01


def test_the_remarks_on_equal_budgets(root, table, words):
    equal, leads = table("differences/equal"), table("differences/leads")
    assert list(equal["mean gain"].iloc[3:] < 0) == [False, True, True]
    assert set(equal["survives"]) == {"not shown"} and set(leads["mostly speed"]) == {"yes"}
    stated = equal["at the stated budgets"].str.replace("−", "-")
    stated = stated.str.extract(r"(?P<gain>\S+) \((?P<low>\S+) to (?P<high>\S+)\)").astype(float)
    assert list(stated.query("low > 0").index) == list(leads.index)
    assert list(stated.query("high < 0").index) == list(equal.filter(like="ISDE+", axis=0).index)
    existed = stated.query("low > 0 or high < 0")
    assert (equal["mean gain"][existed.index] / existed["gain"]).between(0.35, 0.45).all()
    records = equal["wins/ties/losses"]
    assert list(counts(records).eval("win > loss")) == [False] * 3 + [True] * 3
    assert "is now {}, and that of the repaired port {}.".format(*records[leads.index]) in words(
        "06a"
    )
    runs = pd.read_csv(root / "data/results/table2.csv").query("algorithm != 'nsga3-star'")
    strongest = runs.groupby("algorithm")["hv"].mean().nlargest(3)
    assert set(strongest.index) == {"nsga3", "theta-dea", "isde-plus"}


def test_the_remarks_on_the_authors_code(table, numbers, study):
    cells = table("differences/authors-code")
    gaps = cells[["our port", "the repaired port", "NSGA-III"]].stack().str.replace("−", "-")
    gaps = gaps.str.extract(r"\((.*)\)")[0].astype(float).unstack()
    assert gaps[["our port", "NSGA-III"]].abs().max(axis=None) < 3
    assert gaps["the repaired port"][~gaps.index.str.contains("M = 2")].max() < -3
    reaches = (cells["the authors' code"] - cells["published"]).abs() < 0.0005
    assert list(reaches) == [False, True, False, False]
    ranks = numbers("differences")["ranks"]
    assert [ranks["winners"], ranks["parents"]] == pytest.approx([1 / 3, 1 / 2], abs=0.02)
    each = statistics.mean_gains(statistics.t_tests(study.runs("each-difference"), study.rules))
    assert each["gain"].filter(like="only-").idxmax() == "only-tournament"


@pytest.fixture(scope="module")
def fresh(root):
    return Study(root / "registered.yaml")


def effects_on(fresh, group, number):
    steps = views.curves_of(fresh, f"race-{group}")[1]
    return registered.effects(registered.QUESTIONS[number], fresh.runs(f"final-{group}"), steps)


def test_the_remarks_on_the_registered_answers(root, table, words):
    answers = table("help/answers", [0, 1])
    assert list(answers.loc["ZCAT", "outcome"]) == ["tie", "win", "tie", "loss", "win", "win"]
    assert list(answers.loc["engineering", "outcome"]) == [
        "tie",
        "win",
        "loss",
        "win",
        "tie",
        "win",
    ]
    assert answers.groupby(level=0)["problems"].max()[["ZCAT", "engineering"]].tolist() == [20, 13]

    def factor(group, number):
        return "{gain:.2f} ({low:.2f} to {high:.2f})".format(**answers.loc[group, number])

    readme = " ".join((root / "README.md").read_text("utf-8").split())
    for text in (readme, words("00"), words("07")):
        assert factor("ZCAT", 2) in text and factor("engineering", 2) in text
    for group, number in [("ZCAT", 5), ("ZCAT", 6), ("engineering", 6)]:
        assert factor(group, number) in words("07")
    saved = 1 - 1 / answers.xs(2, level=1)[["gain", "low", "high"]]
    assert "{gain:.0%} ({low:.0%} to {high:.0%})".format(**saved.loc["engineering"]) in words("07")
    assert saved["gain"].iloc[:2].tolist() == pytest.approx([0.2, 0.2], abs=0.025)

    final = answers.xs(1, level=1)
    assert final["low"].iloc[2] > 0 and (final["high"] > final["gain"].iloc[2]).all()
    assert (answers.xs(3, level=1)["low"] < 0).all()
    assert 1 < answers.loc[("engineering", 5), "low"] < 1.01


def test_the_remarks_that_describe_the_registered_runs(fresh, words):
    msdr, tournament = (effects_on(fresh, "zcat", n).groupby("n_obj").mean() for n in (2, 5))
    assert msdr[8] > 2 * msdr[4] and tournament[4] > 2 * tournament[8]
    steps = views.curves_of(fresh, "race-zcat")[1].query("algorithm == 'uniform-intercepts'")
    at_half = (
        steps.query("n_obj == 8 and evaluations == 50 * 240").groupby("problem")["hv"].median()
    )
    assert (at_half == 0).sum() == 40 - len(effects_on(fresh, "zcat", 2)) == 2
    angles = effects_on(fresh, "zcat", 4).groupby("problem").mean()
    assert f"higher on {(angles < 0).sum()} of the {len(angles)} ZCAT" in words("07")
    angles = effects_on(fresh, "engineering", 4).droplevel("n_obj")
    assert angles.nlargest(4).index.str.startswith("re").all()
    assert angles.nlargest(4).sum() > 0.75 * angles.sum()


def test_the_registered_budgets_follow_from_the_pilot(fresh):
    steps = views.curves_of(fresh, "pilot-engineering")[1]
    for problem, own in steps.groupby("problem"):
        median = own.groupby("evaluations")["hv"].median()
        there = median >= median.iloc[0] + 0.9 * (median.max() - median.iloc[0])
        generations = there.idxmax() / median.index[0]
        assert fresh.params["problems"][problem]["n_gen"] == 2 * generations
    assert set(fresh.runs("pilot-zcat", "pilot-engineering")["algorithm"]) == {"uniform-intercepts"}


def test_the_registered_power_comes_from_the_earlier_runs(root, study):
    page = (root / "docs/registration.md").read_text("utf-8")
    steps = views.curves_of(study, "speed-up")[1]

    def first(rows, n):
        return rows[rows["n_obj"].isin([4, 8]) & (rows["seed"] < rows["seed"].min() + n)]

    for number, question in registered.QUESTIONS.items():
        runs = study.runs(question.earlier)
        values = [registered.effects(question, runs, steps).groupby("problem").mean().mean()]
        for n in (3, 9, 15):
            effects = registered.effects(question, first(runs, n), first(steps, n))
            values.append(registered.detectable(effects, 20))
        cells = [f"{np.exp(one):.2f}" if question.pacer else f"{one:.4f}" for one in values]
        assert f"| {number} | {' | '.join(cells)} |" in page


@pytest.mark.filterwarnings("ignore:.*objectives' units")
def test_the_remarks_on_the_earlier_experiments(table, study, words):
    tests = table("help/earlier", [0, 1])
    outcome = tests["outcome"]
    on_re = tests.loc["MSDR over uniform mating, on eight RE problems", "factor"]
    assert on_re["outcome"] == "tie" and on_re["later"].split(": ")[1] in words("07")
    assert "at {gain:.2f} ({low:.2f} to {high:.2f})".format(**on_re) in words("07")
    assert outcome["MSDR over ISDE+'s own mating, in ISDE+", "HV"] == "tie"
    for where in ("TDEA", "pymoo"):
        planned = tests.loc[f"MSDR over uniform mating, in {where}", "HV"]
        p = float(re.search(r"p = (\d\.\d+)", planned["later"])[1])
        assert planned["outcome"] == "win" and p > 0.05
    assert tests["later"].str.contains("it gains too: 0.* \\(0").sum() == 1
    steps = views.curves_of(study, "engineering")[1].query("algorithm == 'uniform-intercepts'")
    medians = steps.groupby(["problem", "evaluations"])["hv"].median().groupby("problem")
    solved_by_half = medians.agg(lambda hv: hv.iloc[len(hv) // 2] > 0.99 * hv.iloc[-1])
    assert solved_by_half.sum() == 6 and len(solved_by_half) == 8


def test_the_remarks_on_the_open_choices(table, numbers, words, study):
    gaps = table("choices/candidates", [0, 1])["distance"]
    assert {name for _, name in gaps.groupby("on").idxmin()} == {"ours", "Δk 1.1, Δa 15"}
    wfg1 = table("choices/wfg1")
    assert (wfg1.eval("abs(rounded - published) < abs(unrounded - published) / 4")).all()
    records = counts(table("choices/level").stack())
    lead = np.sign(records.eval("win - loss")).unstack()
    assert (lead.nunique(axis=1) == 1).all()
    assert (
        lead.loc[["our port against NSGA-III", "uniform mating against NSGA-III"]].max(axis=None)
        == -1
    )
    assert records["tie"]["our port against uniform mating"].min() > 65
    verdicts = table("choices/verdicts").filter(like="claim", axis=0)
    changed = verdicts.ne(verdicts["our choices"], axis=0).apply(lambda own: [*own.index[own]])
    assert changed.tolist() == [[], [], ["claim 8"], ["claim 6", "claim 8"]]
    assert numbers("choices")["against_crowding"] == "3/0/0" and "; 0 are not ties" in words("08")
    hv = study.runs("mating-by-scaling").pivot_table("hv", "problem", "algorithm")
    retained = hv["star-retained"] - hv["nsga3-star"]
    assert retained.idxmin() == "dtlz3" and retained.min() < -0.1 and retained.mean() < 0
