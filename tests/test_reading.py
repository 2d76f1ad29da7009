"""Objective vectors as people and their tools save them."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from damage import damaged

import msdr
from msdr import reading
from msdr.reading import read_front, read_objectives, read_sets

POINTS = [[0.25, 1.5, 3.0], [1e-3, -2.0, 0.5]]


@pytest.mark.parametrize(
    "content",
    [
        b"0.25,1.5,3\n1e-3,-2,0.5",
        b"0,25;1,5;3\r\n1E-03;-2;0,5\r\n",
        b"0.25\t1.5\t3\n0.001\t-2\t.5\n",
        b"   2.5000000e-01   1.5   3\n   1.0e-03  -2   0.5\n",
        b"\xef\xbb\xbff1,f2,f3\n0.25,1.5,3\n0.001,-2,0.5\n",
        b"Run 1 of DTLZ2, 3 objectives\n\nf1,f2,f3\n0.25,1.5,3,\n,,\n\n0.001,-2,0.5,\n",
        b'"0,25","1,5","3"\n"0,001","-2","0,5"\n',
        b"# f1,,f2,f3\n-,,-,-\n0.25,,1.5,3\n0.001,,-2,0.5\n",
        b"# Problem = DTLZ2\n// NFE=100\n0.25 1.5\t3\n# a remark\n0.001 -2 0.5\n#\n",
        b"####\r\r\n0.25,1.5,3\r\r\n\r\r\n#0,0,0\r\r\n0.001,-2,0.5",
        b"% 2 points, HV 0.494\n%0.1 0.2 0.3\n0.25 1.5 3\n % 1 of 2\n0.001 -2 0.5\n% 12.5 s",
        b"  2.5D-01  0.15D+01  3.0d+00\n  1.0D-03 -0.2D+001  5.0D-01\n",
        "f₁\tf₂\tf₃\n0.25\t1.5\t3\n0.001\t−2\t0.5\n".encode("utf-16"),
    ],
)
def test_files_as_people_save_them(tmp_path, content):
    (path := tmp_path / "f.csv").write_bytes(content)
    assert read_objectives(path, 3).tolist() == POINTS


@pytest.mark.parametrize(
    "content, message",
    [
        (b"0,1,2\n0.25,1.5,3.0\n", "line 1 may be a point, or the columns' numbers"),
        (b"", "no line of 3 numbers"),
        (b"1,2,3,4\n", "line 1: expected 3 objectives, found 4"),
        (b"1.5,2,3\n1,2\n", "line 2: expected 3 objectives, found 2"),
        (b"1.5,x,3\n1,2,3\n", "line 1: 'x' is not a number"),
        (b"1.5,2,3\n1,,3\n", "line 2: expected 3 objectives, found 2"),
        (b"#DIV/0!,2,3\n1,2,3\n", "line 1: '#DIV/0!' is not a number"),
        (b"1,2,3\n#N/A,#N/A,#N/A\n", "line 2: '#N/A' is not a number"),
        (b"f3,f2,f1\n1,2,3\n", "must stand in order"),
        (b"1.5,2,3,ok\n1,2,3,ok\n", "line 1: 'ok' is not a number"),
        (b"1.5,2,3\n1,NA,3\n", "line 2: 'NA' is not a number"),
        (b"1.5,2,3\nnan,nan\n", "line 2: expected 3 objectives, found 2"),
        (b"f1;f2;f3\n%50;%25;%10\n", "line 2: '%50;%25;%10' is no point"),
        (b"% f3,f2,f1\n1.5,2,3\n", "line 1: the objectives must stand in order"),
        (b"1.5,2,3\n1,1e999,3\n", "line 2: '1e999' is not a number"),
        (b"NA,NA,NA\n1,2,3\n", "line 1: 'NA' is not a number"),
        (b"# f3 f2 f1\n1 2 3\n", "must stand in order"),
        (b"nothing was found\n", "write the header f1,f2,f3 alone"),
        (b"1,2,3\n" * 50_001, "at most 50,000 points"),
        (b"\n" * 200_000, "over 100,000 lines"),
        (b"1," * 9000, "one point a line"),
        (b"PK\x03\x04\x00\x00", "not a text file"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_bad_file_gets_its_cause(tmp_path, content, message):
    (path := tmp_path / "f.csv").write_bytes(content)
    with pytest.raises(ValueError, match=message):
        read_objectives(path, 3)


@pytest.mark.parametrize("title", ["Run 1", "run: 12", "Run 1 seed 2"])
def test_a_title_that_ends_in_a_number(tmp_path, title):
    (path := tmp_path / "f.txt").write_text(f"{title}\n0.5 0.25\n")
    assert read_objectives(path, 2).tolist() == [[0.5, 0.25]]


@pytest.mark.parametrize("header", ["f1,f2", "obj1 obj2", "f1;f2"])
def test_a_header_alone_is_a_run_with_no_point(tmp_path, header):
    (path := tmp_path / "f.txt").write_text(header)
    assert read_objectives(path, 2).shape == (0, 2)


@pytest.mark.parametrize(
    "text, sizes",
    [("1 2\n3 4\n\n\n5 6\n", [2, 1]), ("#\n//a\n1 2\n#\n//\n#\n//b\n3 4\n#\n", [1, 0, 1]),
     ("Run 1\n1 2\n\nRun 2\n3 4\n", [1, 1])],
)  # fmt: skip
def test_sets(tmp_path, text, sizes):
    (path := tmp_path / "f.txt").write_text(text)
    assert [len(F) for F in read_sets(path, 2)] == sizes


def test_a_huge_file_is_refused_unread(tmp_path):
    with (path := tmp_path / "f.csv").open("wb") as file:
        file.truncate(reading.MAX_BYTES + 1)
    with pytest.raises(ValueError, match="over 50 MB"):
        read_objectives(path, 2)


@pytest.mark.parametrize("seed", range(60))
def test_harmless_changes_give_the_clean_result(tmp_path, seed):
    rng = np.random.default_rng(seed)
    F = rng.normal(size=(rng.integers(1, 9), rng.integers(2, 6))) * 10.0 ** rng.integers(-6, 6)
    gap = rng.choice([",", ", ", ";", "\t", " ", "   ", "|"])
    lines = [gap.join(map(repr, row)) for row in F.tolist()]
    for _ in range(rng.integers(4)):
        lines.insert(rng.integers(len(lines) + 1), rng.choice(["", "  ", "# 3 of 4", "// x", "#"]))
    titles = ["Run 7", "Final population", gap.join(f"f{m + 1}" for m in range(F.shape[1]))]
    text = rng.choice(["\n", "\r\n", "\r"]).join([t for t in titles if rng.random() < 0.5] + lines)
    (path := tmp_path / "f").write_bytes(text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"])))
    assert np.array_equal(read_objectives(path, F.shape[1]), F)


def test_random_damage_gives_a_message_or_finite_points(tmp_path):
    clean, path, refused = b"Run 1\nf1,f2,f3\n" + b"0.25,1.5e-1,3\n" * 4, tmp_path / "f", 0
    for data in damaged(clean, 400):
        path.write_bytes(data)
        try:
            F = read_objectives(path, 3)
        except ValueError as error:
            refused += str(path) in str(error) or pytest.fail(str(error))
        else:
            assert F.shape[1] == 3 and np.isfinite(F).all()
    assert 100 < refused < 400


@pytest.mark.parametrize(
    "text, first",
    [
        ('"12,345",0.5', [12345, 0.5]),
        ("1,234.5\t2", [1234.5, 2]),
        ("1.234,5;2", [1234.5, 2]),
        ("12.345;0,5", [12345, 0.5]),
        ('"1,234,567",2', [1234567, 2]),
        ("12,345;0,5", [12.345, 0.5]),
        ("12,345;1,500", [12.345, 1.5]),
        ("12.345,1.500", [12.345, 1.5]),
        ("0,345\t7", [0.345, 7]),
        ("72.489, 110.785", [72.489, 110.785]),
    ],
)
def test_thousands_are_told_from_decimals(tmp_path, text, first):
    (path := tmp_path / "f").write_text(text + "\n")
    assert read_objectives(path, 2).tolist() == [first]


@pytest.mark.parametrize("text", ['"12,345",7', "12,345\t1,500", "12,345;1.500"])
def test_a_number_that_could_be_either_is_refused(tmp_path, text):
    (path := tmp_path / "f").write_text(text + "\n")
    with pytest.raises(
        ValueError, match="line 1: '12,345' is ambiguous: it may be 12345 or 12.345"
    ):
        read_objectives(path, 2)


@pytest.mark.parametrize(
    "title",
    ["DTLZ2 run 1", "NSGA-III run 12", "DTLZ2 M3 R1", "M = 3", "HV = 0.53", "3 objectives 1"],
)
def test_a_title_with_as_many_words_as_objectives(tmp_path, title):
    (path := tmp_path / "f").write_text(f"{title}\n0.5 0.25 1\n")
    assert read_objectives(path, 3).tolist() == [[0.5, 0.25, 1]]


WHOLE = "0.123456 0.992350\n0.070737 0.997495\n#\n"


@pytest.mark.parametrize(
    "text, sizes",
    [
        (WHOLE + "0.123456 0.992350\n0.070737 0.", [2, None]),
        (WHOLE + "0.123456 0.992350\n0.0707", [2, None]),
        ("//a\n" + WHOLE + "//b\n0.1 0.9\n0.2 0.8\n", [2, None]),
        ("//a\n" + WHOLE + "//b\n", [2, None]),
        (WHOLE + WHOLE[:-3], [2, 2]),  # a mark between the sets, and none after
        (WHOLE + "#\n" + WHOLE, [2, 0, 2]),
        (("#\n" + WHOLE) * 3, [2, 2, 2]),  # a mark above and below each
        (WHOLE + "# run 2\n#\n" + WHOLE, [2, 2]),
    ],
)
def test_a_set_that_is_cut_short_or_empty_keeps_its_place(tmp_path, text, sizes):
    (path := tmp_path / "f").write_text(text)
    assert [None if F is None else len(F) for F in read_sets(path, 2)] == sizes


@pytest.mark.parametrize("end", ["", "\n", "\n0.070737 0.9"])
def test_a_last_set_that_is_smaller_and_lacks_its_mark_is_cut_short(tmp_path, end):
    (path := tmp_path / "f").write_text(WHOLE[:-2] + WHOLE + "0.123456 0.992350" + end)
    assert read_sets(path, 2)[-1] is None


@pytest.mark.parametrize("last", ["0.070737 0.", "0.070737 0.9", "0.070737"])
def test_a_file_that_stops_in_a_number_is_refused(tmp_path, last):
    (path := tmp_path / "f").write_text(WHOLE[:-2] * 2 + last)
    with pytest.raises(ValueError, match="stops in the middle of a number|expected 2 objectives"):
        read_objectives(path, 2)


@pytest.mark.parametrize("space", ["\xa0", "\u202f", " ", "'"])
def test_large_rows_above_small_ones_are_no_titles(tmp_path, space):
    text = f"cost;profit\n2{space}400,5;3{space}100,25\n900,5;800,25\n"
    (path := tmp_path / "f").write_text(text, "utf-8")
    assert read_objectives(path, 2).tolist() == [[2400.5, 3100.25], [900.5, 800.25]]


@pytest.mark.parametrize(
    "first",
    [
        "1.0e+03 *",
        "x 10^3",
        "5kg 6min",
        "$0.5 $0.25",
        "50% 25%",
        "(0.5 0.25)",
        "1.5Q+00 2.5Q-01",
        "0.5* 0.25",
    ],
)
def test_a_line_that_could_be_data_is_never_skipped(tmp_path, first):
    (path := tmp_path / "f").write_text(f"F =\n\n{first}\n0.1 0.9\n0.9 0.1\n")
    with pytest.raises(ValueError, match="line 3"):
        read_objectives(path, 2)


def test_a_row_with_a_word_in_it_is_no_title(tmp_path):
    (path := tmp_path / "f").write_text("400;timeout\n500;3\n600;2\n")
    with pytest.raises(ValueError, match="line 1: 'timeout' is not a number"):
        read_objectives(path, 2)


def test_a_header_in_another_encoding_cannot_swap_the_objectives(tmp_path):
    (path := tmp_path / "f").write_bytes("durée,coût\n0.5,0.25\n".encode("cp1252"))
    with pytest.raises(ValueError, match="line 1 .*save it as UTF-8"):
        read_objectives(path, 2, names=["coût", "durée"])
    assert read_objectives(path, 2).tolist() == [[0.5, 0.25]]


NAMES = ["waste", "waste cost"]


@pytest.mark.parametrize(
    "header",
    ["waste cost,waste", "values_waste_cost,values_waste", "# Waste-Cost (€),Waste", "f1,WASTE"],
)
@pytest.mark.parametrize("read", [read_objectives, read_sets])
def test_a_header_with_the_names_in_another_order_is_refused(tmp_path, header, read):
    (path := tmp_path / "f").write_text(f"{header}\n0.5,0.25\n", "utf-8")
    with pytest.raises(ValueError, match=r"line 1: .* must stand as \['waste', 'waste cost'\]"):
        read(path, 2, names=NAMES)
    with pytest.raises(ValueError, match="must stand as"):
        msdr.Problem(np.sin, [0], [1], 2, objective_names=NAMES, reference_front=path)
    path.write_text("values_waste,Waste cost\n0.5,0.25\n")
    assert np.ravel(read(path, 2, names=NAMES)).tolist() == [0.5, 0.25]


def test_a_data_frame_with_the_names_in_another_order_is_refused():
    frame = pd.DataFrame([[0.5, 0.25]], columns=NAMES[::-1])
    with pytest.raises(ValueError, match="reference_front: the objectives must stand as"):
        msdr.Problem(np.sin, [0], [1], 2, objective_names=NAMES, reference_front=frame)
    for f, vectorized in ((lambda X: frame, True), (lambda x: frame.iloc[0], False)):
        problem = msdr.Problem(f, [0], [1], 2, objective_names=NAMES, vectorized=vectorized)
        with pytest.raises(ValueError, match="what f returns: the objectives must stand as"):
            problem.evaluate([[0]])


@pytest.mark.parametrize("gap", ", ;\t")
def test_a_first_line_that_counts_the_columns_is_a_point_only_beside_a_front(tmp_path, gap):
    f1 = np.linspace(0, 1, 50)[1:]
    for F, belongs in (
        (np.c_[f1, 1 - np.sqrt(f1)], True),
        (np.c_[f1, 1 - f1] + 5, False),
        (np.c_[f1, 1.1 - f1] * 90, False),
    ):
        np.savetxt(path := tmp_path / "f", F, delimiter=gap, header=f"0{gap}1", comments="")
        if belongs:
            assert read_front(path, 2).tolist() == [[0, 1], *F.tolist()]
        for read in (read_objectives, read_sets, *[read_front] * (not belongs)):
            with pytest.raises(ValueError, match="line 1 may be a point, or the columns' numbers"):
                read(path, 2)
    for text in ("0.0,1\n0.5,0.25\n", "f1,f2\n0,1\n0.5,0.25\n"):
        path.write_text(text)
        assert read_objectives(path, 2).tolist() == [[0, 1], [0.5, 0.25]]


@pytest.mark.parametrize(
    "text, sizes",
    [
        ("f1,f2\n1,2\n\nf1,f2\n\nf1,f2\n3,4\n", [1, 0, 1]),
        ("1,2\n\nf1,f2\n\n3,4\n", [1, 0, 1]),
        ("f1,f2\n\nf1,f2\n1,2\n\nf1,f2\n", [0, 1, 0]),
        ("1,2\n#\nf1,f2\n#\n3,4\n#\n", [1, 0, 1]),
        ("f1,f2\n1,2\nf1,f2\n", None),
        ("f1,f2\n1,2\n\nf1,f2\nf1,f2\n3,4\n", [1, 0, 1]),
        ("f1,f2\n\n1,2\n\n3,4\n", [1, 1]),  # one header for the file
        ("f1,f2\n\n1,2\n\nf1,f2\n\n3,4\n", [1, 1]),  # an empty line below each header
    ],
)
def test_a_run_that_is_a_header_alone_keeps_its_place(tmp_path, text, sizes):
    (path := tmp_path / "f").write_text(text)
    if sizes is None:
        with pytest.raises(ValueError, match="line 3: 'f1' is not a number"):
            read_sets(path, 2)
    else:
        assert [len(F) for F in read_sets(path, 2)] == sizes


@pytest.mark.parametrize(
    "first",
    ["EUR 2400;EUR 310", "Jan-50;Feb-75", "01. Mai;02. Jun", "Scale: 1e3", "×10³",
     "Common scale factor is 1000"],
)  # fmt: skip
def test_a_currency_a_date_for_a_number_or_a_factor_is_no_title(tmp_path, first):
    (path := tmp_path / "f").write_text(f"{first}\n500;700\n600;650\n", "utf-8")
    with pytest.raises(ValueError, match="line 1: .* is not a number"):
        read_objectives(path, 2)


@pytest.mark.parametrize(
    "title",
    [
        "Run 12;seed 7",
        "Scaled DTLZ2, 100 members",
        "scale factor 0.5",
        "Scale-up study, 100 members",
        "MaxFE = 10^5",
        "P90 cost;P50 cost",
        "Objective 1;Objective 2",
    ],
)
def test_titles_that_are_like_those_are_skipped(tmp_path, title):
    (path := tmp_path / "f").write_text(f"{title}\n500;700\n")
    assert read_objectives(path, 2).tolist() == [[500, 700]]


def test_a_first_line_that_counts_from_one_is_a_point_only_among_its_like(tmp_path):
    (path := tmp_path / "f").write_text("1,2,3\n10.5,20.5,30.5\n11.9,20.1,30.3\n")
    with pytest.raises(ValueError, match="line 1 may be a point.*write its 1 as 1.0"):
        read_objectives(path, 3)
    for text in ("1,2\n1.1,1.9\n1.5,1.5\n2,1\n", "1,2\n30,40\n"):
        path.write_text(text)
        assert read_objectives(path, 2)[0].tolist() == [1, 2]


@pytest.mark.parametrize("n", [3, 11, 1000])
def test_zdt1s_front_is_read_however_few_its_points(tmp_path, n):
    F = np.c_[f1 := np.linspace(0, 1, n), 1 - np.sqrt(f1)]
    np.savetxt(path := tmp_path / "f", F, "%g", ",")
    assert np.allclose(read_front(path, 2), F, atol=1e-6)


@pytest.mark.parametrize("mark", ".,")
def test_whole_numbers_with_a_mark_between_their_thousands_are_no_decimals(tmp_path, mark):
    (path := tmp_path / "f").write_text("1.200;3.400\n950;4.100\n".replace(".", mark))
    with pytest.raises(ValueError, match="line 1: '1.200' is ambiguous: it may be 1200 or 1.2"):
        read_objectives(path, 2)


@pytest.mark.parametrize(
    "text", ["1,200;34\n9,500;41", "1.200\t34\n9.500\t41", "1.200,34\n9.500,41"]
)
def test_three_decimals_beside_a_count(tmp_path, text):
    (path := tmp_path / "f").write_text(text + "\n")
    assert read_objectives(path, 2).tolist() == [[1.2, 34], [9.5, 41]]
    path.write_text("250.125,1.125\n950,1.625\n")
    assert read_objectives(path, 2).tolist() == [[250.125, 1.125], [950, 1.625]]
    path.write_text("Kosten;Zahl\n1.234;12\n2.500;9\n")
    with pytest.raises(ValueError, match="line 2: '1.234' is ambiguous"):
        read_objectives(path, 2)


@pytest.mark.parametrize("gap", ", ;")
@pytest.mark.parametrize(
    "title",
    ["MOEA/D (F = 0.5, CR = 1.0)", "NSGA-II pc=0.9 pm=0.1", "HV: 0.56, IGD: 0.012", "cost,error",
     "100 generations, 30 runs", "# run 1 gen 100\n# run 1 gen 200"],
)  # fmt: skip
def test_a_title_may_give_settings(tmp_path, title, gap):
    (path := tmp_path / "f").write_text(f"{title}\n0.5{gap}0.25\n")
    assert np.ravel(read_sets(path, 2)).tolist() == [0.5, 0.25]


@pytest.mark.parametrize(
    "header",
    ["f2 (kg),f1 (s)", "f2_a,f1_b", "# mass cost", "// mass;cost", "# columns: Mass, Cost"],
)
def test_columns_in_another_order_are_refused_however_they_are_headed(tmp_path, header):
    (path := tmp_path / "f").write_text(f"{header}\n1.5,2.5\n")
    with pytest.raises(ValueError, match="line 1: the objectives must stand"):
        read_objectives(path, 2, names=["cost", "mass"])
    path.write_text("mass against cost\n1.5,2.5\n")
    assert read_objectives(path, 2, names=["cost", "mass"]).tolist() == [[1.5, 2.5]]


@pytest.mark.parametrize("label", ["# run {}\n", "\nRun {}\n", "# seed = {}, 250 generations\n"])
def test_a_run_that_has_only_its_number_does_not_move_the_later_seeds(tmp_path, label):
    text = "".join(label.format(n) + body for n, body in enumerate(["5 6\n", "{}", "7 8\n"]))
    (path := tmp_path / "f").write_text(text.format(""))
    with pytest.raises(ValueError, match="names 3 runs, and has 2 sets.*header f1,f2"):
        read_sets(path, 2)
    path.write_text(text.format("f1 f2\n"))
    assert [len(F) for F in read_sets(path, 2)] == [1, 0, 1]


@pytest.mark.parametrize("form", ["{:g}", "{:.3f}", "{:.4g}", "{:.6e}", "{:12.5f}", "{:,.2f}"])
@pytest.mark.parametrize("gap", [",", ", ", ";", "; ", "\t", " ", " | "])
def test_every_usual_form_of_a_number_is_read_right_or_called_ambiguous(tmp_path, form, gap):
    rng, path = np.random.default_rng(0), tmp_path / "f"
    for size, marks in product([1e-3, 9, 300, 1e6], [".,"] if "," in gap else [".,", ",."]):
        rows = [list(map(form.format, row)) for row in rng.uniform(-size, size, (3, 3))]
        if "," in gap:
            rows = [[cell.replace(",", "") for cell in row] for row in rows]
        F = [[float(cell.replace(",", "")) for cell in row] for row in rows]
        text = "".join(gap.join(row) + "\n" for row in rows)
        path.write_text(text.translate(str.maketrans(".,", marks)))
        try:
            assert read_objectives(path, 3).tolist() == F
        except ValueError as error:
            assert marks == ",." and ";" not in gap and "is ambiguous" in str(error)


THREE = "0.1 0.9\n0.5 0.5\n0.9 0.1\n"
THREE_POINTS = [[0.1, 0.9], [0.5, 0.5], [0.9, 0.1]]
OCTAVE_MATRIX = f"# name: F\n# type: matrix\n# rows: 3\n# columns: 2\n{THREE}\n\n"
READERS = [read_objectives, read_front, read_sets]


@pytest.fixture
def saved(tmp_path):
    """Write a text to a file, and give its path."""

    def write(text):
        path = tmp_path / "f.txt"
        path.write_text(text, "utf-8")
        return path

    return write


@pytest.mark.parametrize("read", READERS)
def test_octaves_matrix_is_read_and_its_struct_is_refused(saved, read):
    assert np.squeeze(read(saved(OCTAVE_MATRIX), 2)).tolist() == THREE_POINTS
    struct = "# name: result\n# type: scalar struct\n# ndims: 2\n 1 1\n# length: 1\n"
    with pytest.raises(ValueError, match="line 3: Octave saved a struct.*csvwrite"):
        read(saved(struct + OCTAVE_MATRIX), 2)


def test_octaves_cell_array_is_a_file_of_sets(saved):
    cell_array = "# name: runs\n# type: cell\n# rows: 1\n# columns: 2\n" + OCTAVE_MATRIX * 2
    assert [F.tolist() for F in read_sets(saved(cell_array), 2)] == [THREE_POINTS] * 2


@pytest.mark.parametrize(
    "text",
    ["3 2\n" + THREE, "2 3\n" + THREE, "3 2\n\n" + THREE, "3 2\n10 90\n50 50\n90 10\n",
     "3 2\n0.1 0.9\nnan nan\n0.9 0.1\n"],
)  # fmt: skip
@pytest.mark.parametrize("read", READERS)
def test_a_line_that_counts_the_points_is_refused(saved, read, text):
    with pytest.raises(ValueError, match="line 1 may be a point, or a count of the rows"):
        read(saved(text), 2)


def test_a_line_that_counts_the_points_of_a_later_set_is_refused(saved):
    with pytest.raises(ValueError, match="line 5 may be a point, or a count of the rows"):
        read_sets(saved(f"{THREE}\n3 2\n{THREE}"), 2)


@pytest.mark.parametrize("text", ["3.0 2\n" + THREE, "3 2\n1 5\n2 3\n4 1\n", "3 2\n" + THREE * 2])
def test_a_point_that_is_like_a_count_is_read(saved, text):
    assert read_objectives(saved(text), 2)[0].tolist() == [3, 2]


@pytest.mark.parametrize("stray", ["", "# the knee", "% the knee"])
@pytest.mark.parametrize("above", ["", "//NFE=100\n", "f1 f2\n"])
@pytest.mark.parametrize("damaged_set", range(3))
def test_a_stray_line_among_sets_that_end_with_a_mark_is_refused(saved, stray, above, damaged_set):
    sets = [f"{above}{THREE}#\n"] * 3
    sets[damaged_set] = sets[damaged_set].replace("0.9\n", f"0.9\n{stray}\n")
    text = "".join(sets)
    number = text.splitlines().index(stray) + 1
    with pytest.raises(ValueError, match=f"line {number} may end a set or stand inside one"):
        read_sets(saved(text), 2)


@pytest.mark.parametrize(
    "text",
    [
        f"{THREE}\n#\n\n{THREE}#\n\n{THREE}#\n",  # empty lines beside the marks
        f"{THREE}\n{THREE}\n{THREE}#\n",  # a mark that shows the last set to be whole
        f"% run 1, HV 0.49\n{THREE}% run 2, HV 0.49\n{THREE}% run 3, HV 0.49\n{THREE}",
    ],
)
def test_sets_whose_ends_are_in_no_doubt(saved, text):
    assert [F.tolist() for F in read_sets(saved(text), 2)] == [THREE_POINTS] * 3


@pytest.mark.parametrize("failed", ["nan nan", "NaN -nan", "0.5 NaN", "Inf -Infinity"])
@pytest.mark.parametrize("place", range(4))
def test_a_failed_point_stays_in_a_run_and_is_left_out_of_a_front(saved, failed, place):
    rows = [f"{f1:.6f} {f2:.6f}" for f1, f2 in THREE_POINTS]
    rows.insert(place, failed)
    path = saved("\n".join(rows))  # with no ending, so that the last line might seem cut short
    np.testing.assert_array_equal(read_objectives(path, 2), np.loadtxt(path))
    np.testing.assert_array_equal(read_sets(path, 2), [np.loadtxt(path)])
    assert read_front(path, 2).tolist() == THREE_POINTS


def test_a_failed_point_hides_no_other_fault(saved):
    with pytest.raises(ValueError, match="stops in the middle of a number"):
        read_objectives(saved("nan nan\n" + WHOLE[:-2] * 2 + "0.070737 0.9"), 2)
    with pytest.raises(ValueError, match="line 1 may be a point, or the columns' numbers"):
        read_front(saved("0 1\nnan nan\n5 6\n6 5\n7 4\n"), 2)
    assert len(read_front(saved("0 1\nnan nan\n" + THREE), 2)) == 4


@pytest.mark.parametrize(
    "text",
    [
        '"","V1","V2"\n"1",0.1,0.9\n"2",0.9,0.1\n',  # R's write.csv
        '"";"f1";"f2"\n"1";0,1;0,9\n"2";0,9;0,1\n',  # write.csv2
        '"f1" "f2"\n"1" 0.1 0.9\n"2" 0.9 0.1\n',  # write.table
        '"","cost","mass"\n"knee",0.1,0.9\n"edge",0.9,0.1\n',
        ",0,1\n0,0.1,0.9\n1,0.9,0.1\n",  # pandas' to_csv
    ],
)
def test_row_names_are_named_as_the_cause(saved, text):
    with pytest.raises(ValueError, match="line 2: .* row names, save with row.names=FALSE"):
        read_objectives(saved(text), 2)


def test_a_comment_after_a_percent_sign_may_mention_an_objective(saved):
    path = saved("% minimise cost\n" + THREE)
    assert read_objectives(path, 2, names=["cost", "mass"]).tolist() == THREE_POINTS
    with pytest.raises(ValueError, match="line 1: the objectives must stand as"):
        read_objectives(saved("% mass cost\n" + THREE), 2, names=["cost", "mass"])
