"""The figure of mean ranks names the tests behind it."""

from made_up_scores import made_up

from msdr_study.analysis import plots

RULES = {"alpha": 0.05, "tails": 1, "metric": "igd_plus"}


def test_the_ranks_figure_names_its_tests():
    runs = made_up(a=[1, 2], b=[3, 4], c=[5, 6]).query("problem == 'p'")
    note = plots.ranks(runs, {name: name for name in "abc"}, RULES).texts[-1].get_text()
    for words in ("Friedman's test: p = 0.37", "Nemenyi's test at 5%", "cannot separate any"):
        assert words in " ".join(note.split())
