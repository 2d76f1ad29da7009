"""A results section from one study: other indicators and tests, views, replays and variations."""

import numpy as np
import pandas as pd
import pytest

import msdr
from msdr_study import Study
from msdr_study.__main__ import main
from msdr_study.analysis import plots, statistics, tables, views
from msdr_study.analysis.output import save
from msdr_study.analysis.style import colours
from msdr_study.labels import read_label, wrapped
from msdr_study.running import local

RULES = {"alpha": 0.05, "tails": 1, "metric": "igd_plus"}


def made_up(**igd):
    rows = [("p", 2, a, i, x, x) for a, values in igd.items() for i, x in enumerate(values)]
    rows += [("q", 2, a, i, 0.5, np.nan) for a in igd for i in range(4)]
    return pd.DataFrame(rows, columns=[*statistics.CELL, "seed", "hv", "igd_plus"])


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


def test_long_labels_leave_titles_apart_and_on_the_page():
    runs = made_up(a=[1, 2, 3, 4], b=[11, 12, 13, 14])
    runs = pd.concat([runs, runs.assign(n_obj=3), runs.assign(n_obj=10)])
    long = read_label("p", {"math": "A long name for $a + b + c$ of my very own"})
    rules = RULES | {"metric": "hv", "problems": {"p": long, "q": long}}
    labels = {"a": "NSGA-III* with a rather long label", "b": "NSGA-II with strengthened dominance"}
    for draw in (views.boxes, plots.wins):
        figure = draw(runs, labels, rules)
        figure.draw_without_rendering()
        boxes = [ax.title.get_window_extent() for ax in figure.axes]
        assert all(box.x0 >= 0 and box.x1 <= figure.bbox.x1 for box in boxes)
        assert all(box.count_overlaps(boxes) == 1 for box in boxes)
    assert wrapped("two\nlines", 20) == "two\nlines"
    assert "$a + b + c$" in views.boxes(runs, labels, rules).axes[0].get_title()


def test_the_rank_sum_test_has_holms_correction():
    a, b, rules = [1, 2, 3, 4], [11, 12, 13, 14], RULES | {"test": "rank-sum"}  # p = 2/70
    for rivals, expected in (({"b": b}, "win"), ({"b": b, "c": b}, "tie")):
        table = tables.means(made_up(a=a, **rivals), {n: n for n in "abc"}, rules)
        assert set(table.data["outcome"].dropna()) == {expected} and "Holm" in table.caption


@pytest.mark.slow
def test_draw_writes_every_view_and_names_what_it_leaves_out(mine, here, tmp_path):
    code = "def run(problem, *_):\n    return problem.evaluate(np.full((3, 11), 0.5))"
    params = mine(code, ("seeds: 2", "seeds: 3, keep: history"), ("Mine", "'GA $5 _a_ $6 <b>'"))
    (study := Study(params)).compute(workers=1)
    main(["draw", "--params", str(params), "--metric", "igd_plus"])
    stems = ["fig6", "ranks", "boxes", "convergence", "front-dtlz2-2"]
    expected = {f"{stem}-igd_plus.{end}" for stem in stems for end in ("pdf", "png", "csv")}
    expected |= {
        stem + end
        for stem in ("table2-igd_plus", "tests")
        for end in (".csv", ".md", ".tex", "-twocolumn.tex")
    }
    assert {path.name for path in study.figures.glob("[!.]*")} == expected

    figure, runs = views.convergence(study), study.runs().query("algorithm == 'nsga2'")
    assert r"archives: GA \$5" in figure.texts[-1].get_text()
    assert figure.axes[0].lines[0].get_xydata()[-1] == pytest.approx([0.048, runs["hv"].median()])
    [(_, figure)] = views.fronts(study)
    median = study.replay("nsga2", "dtlz2", 2, runs.sort_values(["hv", "seed"])["seed"].iloc[1])
    assert np.allclose(figure.axes[1].lines[0].get_xydata(), median.F)
    save(figure, tmp_path / "front")
    with pytest.raises(ValueError, match="mine is a function or a file"):
        study.replay("mine", "dtlz2", 2)


def test_a_replay_is_the_stored_run_and_a_history_changes_no_score(small, tmp_path):
    longer = ("n_gen: 4", "n_gen: 40")
    (study := Study(small(longer))).compute(workers=1)
    result, row = study.replay("NSGA-II", "wfg4", 2, seed=2), "problem == 'wfg4' and n_obj == 2"
    hv = study.runs().query(f"{row} and algorithm == 'nsga2' and seed == 2")["hv"].item()
    assert msdr.normalized_hypervolume(
        result.problem.evaluate(result.X), result.problem
    ) == pytest.approx(hv)
    kept = Study(small(longer, ("seeds: 3", "seeds: 3, keep: history")), store=tmp_path / "other")
    kept.compute(workers=1)
    assert kept.runs().equals(study.runs())
    assert {history.shape for history in kept.arrays("table2", "history").values()} == {(21, 3)}


def test_a_reference_front_from_a_file_is_part_of_the_key(small, tmp_path):
    params = small(
        ("dtlz2: {}", "dtlz2: {use: dtlz7, reference_front: 'M{n_obj}.txt'}"), ("[2, 4]", "2")
    )
    for text, made in (("0 4\n", 12), ("0 3.99\n", 6), ("0 3.99\n1 5\n", 0)):
        (tmp_path / "extensions/M2.txt").write_text(text)
        assert (study := Study(params)).compute(workers=1) == made
    F = study.replay("nsga2", "dtlz2", 2).F
    igd = np.linalg.norm(np.maximum(F - [0, 3.99], 0) / [0.859401, 4], axis=1).min()
    assert study.runs()["igd_plus"][3] == pytest.approx(igd, rel=1e-4)


def test_a_variation_reads_the_published_runs_and_writes_elsewhere(small, tmp_path):
    (study := Study(small())).compute(workers=1)
    before = {path: path.read_bytes() for path in tmp_path.glob("runs/*")}
    more = {"experiments": {"table2": {"seeds": 4}}}
    assert len(study.vary(more, reuse=False).missing()) == 32
    assert study.vary(more).compute(workers=1) == 8
    assert (tmp_path / "scratch/runs/nsga2.csv").exists()
    assert before == {path: path.read_bytes() for path in tmp_path.glob("runs/*")}
    with pytest.raises(ValueError, match="figures: a variation does not write to"):
        study.vary(more, figures=study.figures)


def test_a_run_that_cannot_be_made_again_is_left_out_by_name(mine, here, monkeypatch):
    code = (
        "import os\ndef run(problem, *_):\n    return problem.evaluate([int(os.environ['X'])] * 11)"
    )
    monkeypatch.setenv("X", "1")
    (study := Study(mine(code))).compute(workers=1)
    monkeypatch.delenv("X")
    [(_, figure)] = views.fronts(study)
    assert len(figure.axes) == 1 and "again: Mine§¶." in figure.texts[-1].get_text().replace(
        "\n", " "
    )


def test_captions_say_what_a_test_cannot_find_and_gains_follow_the_indicator(small, here):
    (study := Study(small())).compute(workers=1)
    runs = study.runs().assign(igd_plus=lambda r: r["seed"] + 10.0 * (r["algorithm"] == "nsga2"))
    table = tables.gains(runs, study.labels, study.rules | {"metric": "igd_plus"})
    assert table.cells["mean gain"][0] == 10 and "cannot" not in table.caption
    comparison = runs, study.labels, study.rules | {"test": "rank-sum"}
    for table in (tables.means, tables.other_tests, tables.round_robin):
        assert "the rank-sum test cannot reach its level" in table(*comparison).caption
    assert "cannot find" in tables.means(runs.query("seed == 1"), study.labels, study.rules).caption


def test_a_footnote_leaves_the_legend_clear_of_the_axes(small, here):
    (study := Study(small())).compute(workers=1)
    figure = views.boxes(study.runs().assign(n_eval=0), study.labels, study.rules)
    legend, note = (one.get_window_extent() for one in (figure.legends[0], figure.texts[-1]))
    assert note.y1 <= legend.y0 and all(legend.y1 <= ax.get_tightbbox().y0 for ax in figure.axes)


def test_draw_takes_the_only_experiment_and_can_leave_out_what_needs_runs(small, monkeypatch):
    params = small(("table2:", "main:"))
    Study(params).compute(workers=1)
    monkeypatch.setattr(local.Worker, "run", lambda *_: pytest.fail("a run was made"))
    main(["draw", "--params", str(params), "--no-rerun"])
    folder = params.with_name("figures") / "main"
    assert r"\label{tab:main-table2}" in (folder / "table2.tex").read_text()
    assert not list(folder.glob("front-*")) and len(pd.read_csv(folder / "boxes.csv")) == 24


def test_the_ranks_figure_names_its_tests():
    runs = made_up(a=[1, 2], b=[3, 4], c=[5, 6]).query("problem == 'p'")
    note = plots.ranks(runs, {name: name for name in "abc"}, RULES).texts[-1].get_text()
    for words in ("Friedman's test: p = 0.37", "Nemenyi's test at 5%", "cannot separate any"):
        assert words in " ".join(note.split())


@pytest.mark.slow
def test_a_label_marked_as_mathematics_is_set_so_and_no_other(small, here):
    marked = ("NSGA-III*}", r"{math: '$\theta_{1}$-A_b'}}"), ("NSGA-II}", r"'$\theta$'}")
    (study := Study(small(*marked, ("[dtlz2, wfg4], n_obj: [2, 4]", "dtlz2, n_obj: 2")))).compute()
    folder = study.draw()
    tex, text, csv = ((folder / f"table2.{end}").read_text("utf-8") for end in ("tex", "md", "csv"))
    assert r"& $\theta_{1}$-A\_\allowbreak{}b & \$\textbackslash{}theta\$ \\" in tex
    assert r"| $\theta_{1}$-A\_b | \$\\theta\$ |" in text and r",$\theta_{1}$-A_b," in csv
    legend = views.boxes(study.runs(), study.labels, study.rules).legends[0]
    assert [one.get_text() for one in legend.texts] == [r"$\theta_{1}$-A_b", r"\$\theta\$"]
    for formula, message in ((r"\input{x}", "cannot be set"), ("a$b", "without its partner")):
        with pytest.raises(ValueError, match=f"label of nsga2.*{message}"):
            Study(small(("NSGA-II}", f"{{math: '{formula}'}}}}")))


def test_no_colour_or_line_is_used_twice(small, here):
    assert len(set(colours(["nsga3-star-repaired", *map(str, range(40))]).values())) == 41
    (study := Study(small(("seeds: 3", "seeds: 2, keep: history")))).compute(workers=1)
    first, second = views.convergence(study).axes[0].lines
    assert first.get_linestyle() != second.get_linestyle()
    assert first.get_marker() != second.get_marker()


def test_a_front_for_some_sizes_only(small, tmp_path):
    (tmp_path / "extensions/M2.txt").write_text("0 1\n1 0\n")
    with pytest.raises(ValueError, match="reference_front.*`4: null`.*no file M4.txt"):
        Study(small(("dtlz2: {}", "dtlz2: {reference_front: 'M{n_obj}.txt'}"))).missing()
    params = small(("dtlz2: {}", "dtlz2: {reference_front: {2: M2.txt, 4: null}}"))
    assert len(Study(params).missing()) == 24
