"""A store's file is read despite harmless changes. A damaged one is named and left as it is."""

import re

import numpy as np
import pandas as pd
import pytest
from damage import damaged
from small_studies import files

from msdr_study import Study


@pytest.mark.parametrize("name", ["nsga2.csv", "store.json", "nsga2.population.npz"])
@pytest.mark.parametrize("length", [0, 30, -3, -20])
def test_a_truncated_file_is_named_and_left_as_it_is(small, tmp_path, name, length):
    params, path = small(("seeds: 3", "seeds: 1, keep: population")), tmp_path / "runs" / name
    Study(params).compute(workers=1)
    whole = files(path.parent)
    path.write_bytes(cut := path.read_bytes()[:length])
    with pytest.raises(ValueError, match=f"{name}.*restore it"):
        Study(params).compute(workers=1)
    assert path.read_bytes() == cut
    path.unlink()
    if name == "store.json":  # which said what code had made the runs
        Study(params).verify(workers=1, adopt=True)
        whole[name] = path.read_bytes()
    Study(params).compute(workers=1)
    assert files(path.parent) == whole


def test_a_later_format_is_refused(small, tmp_path):
    (tmp_path / "runs").mkdir()
    (tmp_path / "runs/store.json").write_text('{"format": 2}')
    with pytest.raises(ValueError, match="has format 2"):
        Study(small())


@pytest.fixture
def stored(small, tmp_path):
    (study := Study(small(("seeds: 3", "seeds: 1, keep: population")))).compute(workers=1)
    return study.protocol.path, tmp_path / "runs/nsga2.csv", study.runs()


@pytest.mark.parametrize(
    "hv, again, message",
    [("0.5", True, "two lines give nsga2 on .* different scores"), ("7.4", False, "impossible"),
     ("nan", False, "impossible"), ("-0.1", False, "impossible"), ("", False, "impossible")],
)  # fmt: skip
def test_a_damaged_row_is_reported_and_left(stored, hv, again, message):
    params, path, _ = stored
    *lines, last = path.read_text().splitlines()
    cells = last.split(",")
    text = "\n".join([*lines, *[last] * again, ",".join([*cells[:8], hv, *cells[9:]]), ""])
    path.write_text(text)
    for action in (Study.runs, Study.compute):
        with pytest.raises(ValueError, match=f"nsga2.csv.*{message}"):
            action(Study(params))
    assert path.read_text() == text


def test_harmless_changes_to_the_rows_give_the_clean_result(stored):
    params, path, clean = stored
    original, rng = path.read_text().splitlines(), np.random.default_rng(0)
    for _ in range(30):
        gap = rng.choice([",", ";", "\t"])
        header, *lines = [line.replace(",", gap) for line in original]
        for extra in rng.choice(["", " ", "# checked", lines[0]], 3):
            lines.insert(rng.integers(len(lines) + 1), extra)
        lines = ["My runs, March"] * rng.integers(2) + [header, *lines]
        text = rng.choice(["\n", "\r\n"]).join(lines)
        path.write_bytes(text.encode(rng.choice(["utf-8", "utf-8-sig"])))
        pd.testing.assert_frame_equal(Study(params).runs(), clean)


@pytest.mark.parametrize("name", ["nsga2.csv", "store.json", "nsga2.population.npz"])
@pytest.mark.slow
def test_random_damage_gives_a_message_or_possible_scores(stored, name):
    params, path, refused = stored[0], stored[1].with_name(name), 0
    for data in damaged(path.read_bytes(), 150):
        path.write_bytes(data)
        try:
            assert Study(params).runs()["hv"].between(0, 1).all()
        except ValueError as error:
            refused += 1
            assert name in str(error) or re.search("are not stored|other code", str(error))
    assert refused > 50


def test_no_file_is_written_that_could_not_be_read(small, monkeypatch):
    monkeypatch.setattr("msdr_study.store.formats.MAX_BYTES", 4000)
    study = Study(small(("seeds: 3", "seeds: 3, keep: variables")))
    with pytest.raises(ValueError, match="would hold over"):
        study.compute(workers=1)
    assert 0 < len(Study(small(("seeds: 3", "seeds: 3, keep: variables"))).missing()) < 24
