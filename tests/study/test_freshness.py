"""An edit that changes a result is noticed, and no other edit makes a run again."""

import json
import shlex

import pytest

import msdr
from msdr.algorithms import nsga2
from msdr_study import Study
from msdr_study.__main__ import main
from msdr_study.running import jobs, workers
from msdr_study.store import store
from msdr_study.keys import code_hash

pytestmark = pytest.mark.usefixtures("here")
SEEDED = """def run(problem, n, n_gen, seed):
    return problem.evaluate(np.random.default_rng(seed).random((n, 11)))"""


@pytest.fixture
def made(monkeypatch):
    """The keys of the runs that are made from here on."""
    keys = []
    monkeypatch.setattr(workers._Slot, "run", lambda _, j: keys.append(j.key) or jobs.execute(j))
    return keys


@pytest.fixture
def edit(monkeypatch):
    """Stand in for an edit to the package: its hash changes, and perhaps what it does."""

    def apply(*change, name="edited"):
        monkeypatch.setattr(store, "code", lambda: name)
        if change:
            monkeypatch.setattr(*change)

    return apply


def test_only_what_code_does_is_hashed():
    plain = b"def f(x):\n    return x + 1\n"
    same = b'"""Why."""\r\n\r\ndef f( x ):  # one\r\n    """How."""\r\n    return (x + 1)\r\n'
    assert code_hash("a.py", plain) == code_hash("a.py", same)
    others = [
        plain.replace(b"1", new) for new in (b"1", b"2", b"0", b"1.0", b"True", b"None", b"''")
    ]
    assert len({code_hash("a.py", text) for text in others}) == len(others)
    assert code_hash("a.csv", b"1 # a") != code_hash("a.csv", b"1 # b")


def test_a_harmless_edit_costs_one_sample_once(small, edit, made):
    Study(small()).compute()
    assert len(made) == 24 and Study(small()).compute() == 0 and len(made) == 24
    edit()
    assert Study(small()).compute() == 0 and 4 <= (sample := len(made) - 24) <= 5
    assert Study(small()).compute() == 0 and len(made) == 24 + sample


@pytest.mark.parametrize(
    "change, cells",
    [
        ((nsga2.NSGA2, "mate", msdr.Algorithm.mate), 4),
        ((jobs, "igd_plus", lambda F, problem: 0.5), 8),
    ],
    ids=["an algorithm", "a score"],
)
def test_an_edit_that_changes_runs_stops_and_its_command_makes_them(
    small, tmp_path, edit, change, cells, capsys
):
    Study(small()).compute()
    before = Study(small()).runs()
    edit(*change)
    for _ in range(2):
        with pytest.raises(ValueError, match="(?s)not what the code now gives.*nsga2 on") as stop:
            Study(small(("seeds: 3", "seeds: 4"))).compute()
    assert Study(small()).runs().equals(before)
    main(shlex.split(str(stop.value).split("msdr_study ")[-1]))
    assert f"Made {3 * cells} runs" in capsys.readouterr().out and Study(small()).compute() == 0
    (fresh := Study(small(), store=tmp_path / "fresh")).compute()
    assert Study(small()).runs().equals(fresh.runs()) and not fresh.runs().equals(before)
    kept = (tmp_path / "runs/replaced/1/nsga2.csv").read_text()
    assert all(digest in kept for digest in before.query("algorithm == 'nsga2'")["digest"])


def test_cells_that_were_out_of_sight_during_an_edit_are_checked_on_their_return(small, edit):
    Study(small()).compute()
    edit(nsga2.NSGA2, "mate", msdr.Algorithm.mate)
    assert Study(small(("n_gen: 4", "n_gen: 5"))).compute() == 24
    with pytest.raises(ValueError, match="not what the code now gives"):
        Study(small()).compute()


def test_a_users_study_is_stopped_for_the_runs_that_it_borrows(small, tmp_path, edit, monkeypatch):
    Study(small()).compute()
    own = tmp_path / "own.yaml"
    own.write_text("extends: params.yaml\nstore: own\nfigures: f\nexperiments: {table2: {}}")
    assert Study(own).compute() == 0 and not (tmp_path / "own").exists()
    with monkeypatch.context() as patch:
        patch.setattr(store, "code", lambda: "edited")
        patch.setattr(nsga2.NSGA2, "mate", msdr.Algorithm.mate)
        with pytest.raises(ValueError, match="--remake --params .*own.yaml"):
            Study(own).compute()
        assert Study(own).compute(remake=True) == 12
    assert Study(small()).compute() == 0
    with pytest.raises(ValueError, match="of nsga2, are not"):  # its own runs are the edit's
        Study(own).compute()


def test_another_maths_library_warns_and_does_not_stop(small, edit, monkeypatch):
    Study(small()).compute()
    monkeypatch.setattr(jobs, "arithmetic", lambda numpy: "0000")
    edit(jobs, "stream", lambda key, purpose: key.seed)
    for _ in range(2):
        with pytest.warns(match="nsga2, nsga3-star could not be checked"):
            assert Study(small()).compute() == 0


def test_code_that_ignores_its_seed_is_named_and_its_runs_are_kept(mine, edit):
    (study := Study(mine(SEEDED.replace("np.random.default_rng(seed)", "np.random")))).compute()
    before = study.runs()
    with pytest.raises(ValueError, match="mine on dtlz2.*global generator"):
        study.verify()
    edit()
    with pytest.warns(UserWarning) as said:
        assert Study(study.protocol.path).compute(remake=False) == 0
        assert Study(study.protocol.path).compute(remake=True) == 0
    assert "global generator" in str(said[0].message)
    assert Study(study.protocol.path).runs().equals(before)


@pytest.mark.parametrize("older", [False, True], ids=["a new store", "a store of 1.2"])
def test_a_comment_in_an_extension_makes_no_run(mine, tmp_path, older):
    code = "from helper import one\n" + SEEDED
    Study(params := mine(code, **{"helper.py": "one = 1"})).compute()
    before = Study(params).runs()
    if older:
        index = json.loads((path := tmp_path / "runs/store.json").read_text())
        path.write_text(json.dumps({key: index[key] for key in ("format", "settings")}))
        (tmp_path / "runs/code.json").unlink()
        assert Study(params).compute() == 0
    mine(f'"""Why."""\n{code}  # how', **{"helper.py": "# One.\none = 1"})
    assert Study(params).compute() == 0 and Study(params).runs().equals(before)
    assert Study(mine(code, **{"helper.py": "one = 2"})).compute() == 2


def test_the_published_stores_fit_todays_code(root, made):
    """If this fails, run `dvc repro`, and commit what it writes."""
    for name in ("params.yaml", "example.yaml"):
        assert Study(root / name).compute() == 0 and not made


def test_a_run_that_differs_when_it_is_made_for_an_array_leaves_a_copy(
    small, tmp_path, monkeypatch
):
    Study(small(("seeds: 3", "seeds: 3, keep: objectives"))).compute()
    before = (tmp_path / "runs/nsga2.csv").read_bytes()
    monkeypatch.setattr(jobs, "stream", lambda key, purpose: key.seed)
    with pytest.warns(match="came out differently when it was made again for an array"):
        (study := Study(small(("seeds: 3", "seeds: 3, keep: history")))).compute()
    assert [path.read_bytes() for path in tmp_path.glob("runs/replaced/*/nsga2.csv")] == [before]
    digests = map(jobs.digest, study.arrays("table2", "objectives").values())
    assert list(digests) == study.runs()["digest"].tolist()


def test_commands_that_only_read_say_that_a_check_is_due(small, edit, monkeypatch, recwarn):
    monkeypatch.setattr("msdr_study.report.results.draw", lambda *_: None)
    Study(small()).compute()
    Study(small()).missing()
    assert not recwarn
    edit()
    for read in (Study.missing, Study.draw):
        with pytest.warns(UserWarning, match="the code has changed.*msdr_study run"):
            read(Study(small()))
