"""A params file is read as it was meant, however it was saved, or is refused by name."""

import numpy as np
from damage import damaged

from conftest import SMALL
from msdr_study import Study


def test_numbers_are_read_as_they_were_meant(small):
    plain = Study(small(("seeds: 3", "seeds: 30"))).missing()
    spelled = small(("seeds: 3", "seeds: 030"), ("1000", "1e3"), ("n_gen: 4", "n_gen: 4.0"))
    assert Study(spelled).missing().equals(plain)


def test_harmless_changes_give_the_same_runs(small):
    path, rng = small(), np.random.default_rng(0)
    clean = Study(path).missing()
    for _ in range(30):
        lines = [line + rng.choice(["", "  ", "  # é"]) for line in SMALL.splitlines()]
        for extra in rng.choice(["", "   ", "# seeds: 9"], 4):
            lines.insert(rng.integers(len(lines) + 1), extra)
        text = rng.choice(["\n", "\r\n"]).join(["# My study", "---"] * rng.integers(2) + lines)
        path.write_bytes(text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"])))
        assert Study(path).missing().equals(clean)


def test_random_damage_gives_a_message_or_a_study(small):
    path, refused = small(), 0
    for data in damaged(SMALL.encode(), 600):
        path.write_bytes(data)
        try:
            assert set(Study(path).missing()["algorithm"]) <= {"nsga3-star", "nsga2"}
        except ValueError as error:
            refused += 1
            assert "params.yaml" in str(error)
    assert 300 < refused < 600
