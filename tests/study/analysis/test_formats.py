"""Tables as CSV, Markdown and LaTeX."""

import pandas as pd
import pytest

from msdr_study.analysis.formats import Table


def test_the_best_is_bold_and_numbers_stay_numbers():
    cells = pd.DataFrame({"name": ["-a|b", "c"], "gain": [-0.5, 0.25]})
    table = Table(cells, "x", bold=cells[["gain"]] > 0)
    assert table.csv() == "name,gain\n'-a|b,-0.5\nc,0.25\n"
    assert table.markdown().endswith("| -a\\|b | −0.500 |\n| c | **0.250** |\n")
    assert r"c & \textbf{0.250} \\" in table.latex()


@pytest.mark.parametrize(
    "label, latex",
    [
        ("η-EA", r"$\eta$-EA"),
        ("Ωé₂", r"$\Omega$\'{e}2"),
        ("算", "(U+7B97)"),
        ("$5 <b>", r"\$5 \textless{}b"),
    ],
)
def test_a_label_reaches_latex_as_ascii_text(label, latex):
    text = Table(pd.DataFrame({label: [label]}), label).latex()
    assert text.isascii() and text.count(latex) == 4


def test_a_long_table_for_two_columns_has_every_row_and_one_label():
    table = Table(pd.DataFrame({"row": range(81)}), "x", label="a b")
    one, two = table.latex(), table.latex(two_columns=True)
    assert one.count(r"\label{tab:a-b}") == two.count(r"\label{tab:a-b}") == 1
    assert two.count(r"\begin{table*}") == 3 and "longtable" not in two
    assert all(f"\n{row} \\\\\n" in two for row in range(81))


def test_small_numbers_keep_their_digits():
    table = Table(pd.DataFrame({"small": [5.12e-5, -2e-6], "usual": [0.5, 1e-9]}), "")
    assert table.markdown().endswith("| 5.12e−05 | 0.500 |\n| −2e−06 | 0.000 |\n")
