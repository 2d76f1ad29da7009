"""The views of an experiment can be read, and name the runs that they leave out."""

import pandas as pd
import pytest
from made_up_scores import made_up

from msdr_study import Study
from msdr_study.analysis import plots, views
from msdr_study.analysis.style import colours
from msdr_study.labels import read_label, wrapped

RULES = {"alpha": 0.05, "tails": 1, "metric": "igd_plus"}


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


@pytest.mark.filterwarnings("ignore:.*are identical")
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


def test_a_footnote_leaves_the_legend_clear_of_the_axes(small, here):
    (study := Study(small())).compute(workers=1)
    figure = views.boxes(study.runs().assign(n_eval=0), study.labels, study.rules)
    legend, note = (one.get_window_extent() for one in (figure.legends[0], figure.texts[-1]))
    assert note.y1 <= legend.y0 and all(legend.y1 <= ax.get_tightbbox().y0 for ax in figure.axes)


def test_no_colour_or_line_is_used_twice(small, here):
    assert len(set(colours(["nsga3-star-repaired", *map(str, range(40))]).values())) == 41
    (study := Study(small(("seeds: 3", "seeds: 2, keep: history")))).compute(workers=1)
    first, second = views.convergence(study).axes[0].lines
    assert first.get_linestyle() != second.get_linestyle()
    assert first.get_marker() != second.get_marker()
