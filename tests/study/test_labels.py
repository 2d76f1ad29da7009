"""A label stays text in every output, unless it is marked as mathematics."""

import pandas as pd
import pytest

from msdr_study import Study
from msdr_study.analysis import views


@pytest.mark.usefixtures("here")
def test_a_label_stays_text_in_every_csv(small):
    (study := Study(small(("NSGA-II}", "+MSDR}"), ("[dtlz2, wfg4]", "dtlz2")))).compute()
    paths = [*study.write_results().glob("*.csv"), study.export() / "runs.csv"]
    assert len(paths) == 3
    for path in paths:
        assert set(pd.read_csv(path)["label"]) == {"NSGA-III*", "'+MSDR"}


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
