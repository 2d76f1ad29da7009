"""A run is shown only under the code that made it, or under code that is declared equal to that."""

import json
import shlex
import shutil

import pytest
from test_layout import graph_of

import msdr
from msdr.algorithms import nsga2
from msdr_study import Study, code_hashes
from msdr_study.__main__ import main
from msdr_study.code_hashes import source_hash
from msdr_study.running import execution, local, scores
from msdr_study.store import adoption, shelves, store

pytestmark = pytest.mark.usefixtures("here")
SEEDED = """def run(problem, n, n_gen, seed):
    return problem.evaluate(np.random.default_rng(seed).random((n, 11)))"""
OWN = "extends: params.yaml\nstore: own\nfigures: f\nexperiments: {table2: {}}"
STOP = "(?s)24 of these runs were made by other code.*--remake.*verify --adopt"
OTHER_MATING = nsga2.NSGA2, "mate", msdr.Algorithm.mate


@pytest.fixture
def made(monkeypatch):
    """The keys of the runs that are made from here on."""
    found = []
    monkeypatch.setattr(
        local.Worker, "run", lambda _, j: found.append(j.key) or execution.execute(j)
    )
    return found


@pytest.fixture
def editor():
    with pytest.MonkeyPatch.context() as patch:
        yield patch


@pytest.fixture
def edit(editor):
    """Stand in for an edit to the package: its hash changes, and perhaps what it does."""

    def apply(*change):
        for module in (store, shelves, adoption):
            editor.setattr(module, "CODE", "edited")
        if change:
            editor.setattr(*change)

    return apply


def test_only_what_code_does_is_hashed():
    plain = "def f(x):\n    return x + 1\n"
    same = '"""Why."""\r\n\r\ndef f( x ):  # one\r\n    """How."""\r\n    return (x + 1)\r\n'
    assert source_hash(plain) == source_hash(same)
    others = [plain.replace("1", new) for new in ("1", "2", "0", "1.0", "True", "None", "''")]
    assert len({source_hash(text) for text in others}) == len(others)


@pytest.mark.parametrize(
    "old, new, counts",
    [
        ("raise ValueError(f'{k} must be 1')", "raise ValueError('k: ' + str(k))", False),
        ("why = f'{k} must be small'", "why = f'it has to be small, not {k} or {m}'", False),
        ("if k < 1: raise ValueError", "if k < 2: raise ValueError", True),
        ("if k: raise ValueError", "if k: pass", True),
        ("stream(key, 'search')", "stream(key, 'score')", True),
        ("np.einsum('ij, jk -> ik', a)", "np.einsum('ij, kj -> ik', a)", True),
        ("f'{hv:.8g}'", "f'{hv:.5g}'", True),
    ],
)
def test_our_own_hash_leaves_out_the_words_of_errors_alone(old, new, counts):
    assert (source_hash(old, words=False) != source_hash(new, words=False)) == counts


def test_the_hash_covers_every_module_that_a_run_imports(root):
    """Those left out only turn a file into points, which stand in a run's key, or draw a result."""
    paths = [path.relative_to(root) for path in code_hashes.run_code()]
    hashed = {".".join(path.with_suffix("").parts).removesuffix(".__init__") for path in paths}
    imported = set().union(*(graph_of(root)[name] for name in hashed))
    assert imported - hashed == {"msdr.reading", "msdr.plot"}


@pytest.mark.parametrize(
    "command", ["run", "verify", "draw", "export", "run --results out", "report"]
)
def test_after_an_edit_every_command_stops(small, edit, made, command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Study(small()).compute()
    edit()
    with pytest.raises(SystemExit, match=STOP):
        main([*command.split(), "--params", "params.yaml"])
    assert len(made) == 24


def test_after_an_edit_a_dry_run_says_why_runs_are_missing(small, edit, capsys):
    main(command := ["run", "--dry-run", "--params", str(small())])
    assert "Other code" not in capsys.readouterr().out
    Study(small()).compute()
    edit()
    main(command)
    assert "Other code than today's has made 24 of them" in capsys.readouterr().out


def test_after_an_edit_no_method_shows_a_run(small, edit):
    Study(params := small(("seeds: 3", "seeds: 3, keep: history"))).compute()
    edit()
    for read in (
        Study.runs,
        Study.write_results,
        lambda study: study.vary({}).runs(),
        lambda study: study.arrays("table2", "history"),
        lambda study: study.replay("nsga2", "dtlz2", 2),
    ):
        with pytest.raises(ValueError, match="made by other code"):
            read(Study(params))


def test_a_remake_makes_what_was_asked_for_beside_the_old_runs(
    small, tmp_path, edit, editor, capsys
):
    Study(small()).compute()
    before = Study(small()).runs()
    edit(*OTHER_MATING)
    with pytest.raises(ValueError, match="16 of these runs") as stop:
        Study(fewer := small(("seeds: 3", "seeds: 2"))).compute()
    main(shlex.split(str(stop.value).splitlines()[1].split("msdr_study ")[1]))
    assert "Made 16 runs" in capsys.readouterr().out and Study(fewer).compute() == 0
    (fresh := Study(fewer, store=tmp_path / "fresh")).compute()
    old = Study(fewer).of_other_code()
    assert Study(fewer).runs().equals(fresh.runs()) and not fresh.runs().equals(old)
    assert old.equals(before.query("seed < 3").reset_index(drop=True))
    editor.undo()
    assert Study(small()).compute() == 0 and Study(small()).runs().equals(before)


def test_undoing_an_edit_after_a_stopped_remake_finds_the_old_runs(small, edit, editor):
    Study(small()).compute()
    before = Study(small()).runs()
    edit(*OTHER_MATING)
    failed = lambda job: execution.Outcome(job.key, None, {}, "stopped")  # noqa: E731
    editor.setattr(local.Worker, "run", lambda _, j: (execution.execute, failed)[j.key.seed > 1](j))
    with pytest.raises(ValueError, match="16 of 24 runs failed"):
        Study(small()).compute(remake=True)
    with pytest.raises(ValueError, match="16 of these runs were made by other code"):
        Study(small()).runs()
    editor.undo()
    assert Study(small()).compute() == 0 and Study(small()).runs().equals(before)


def test_a_harmless_edit_is_adopted_after_one_run_of_each_cell(small, edit, editor, made):
    Study(small()).compute()
    before = Study(small()).runs()
    edit()
    assert "8 of 8 sampled runs match" in Study(small()).verify(adopt=True)
    assert len({key.cell for key in made[24:]}) == 8
    assert Study(small()).compute() == 0 and Study(small()).runs().equals(before)
    editor.undo()
    assert Study(small()).runs().equals(before)


@pytest.mark.parametrize(
    "change",
    [OTHER_MATING, (scores.indicators, "distance_to", lambda *_: 0.5), (scores, "CHECKPOINTS", 2)],
    ids=["an algorithm", "a score", "a curve"],
)
def test_an_edit_that_changes_a_run_is_not_adopted(small, edit, change):
    Study(params := small(("seeds: 3", "seeds: 3, keep: history"))).compute()
    edit(*change)
    with pytest.raises(ValueError, match="(?s)not adopted.*not what the code now gives.*nsga2 on"):
        Study(params).verify(adopt=True)
    with pytest.raises(ValueError, match=STOP):
        Study(params).runs()


def test_nothing_is_adopted_that_another_maths_library_keeps_from_being_checked(
    small, edit, monkeypatch
):
    Study(small()).compute()
    monkeypatch.setattr(execution, "arithmetic", lambda numpy: "0000")
    edit(execution, "stream", lambda key, purpose: key.seed)
    with pytest.raises(ValueError, match="not adopted"):
        Study(small()).verify(adopt=True)


def test_a_users_study_is_stopped_for_the_runs_that_it_borrows(small, tmp_path, edit, editor):
    Study(small()).compute()
    (own := tmp_path / "own.yaml").write_text(OWN)
    assert Study(own).compute() == 0 and not (tmp_path / "own").exists()
    edit(*OTHER_MATING)
    with pytest.raises(ValueError, match="--remake --params .*own.yaml"):
        Study(own).compute()
    assert Study(own).compute(remake=True) == 24
    editor.undo()
    assert Study(own).compute() == 0 and Study(own).runs().equals(Study(small()).runs())


def test_adopting_a_users_study_adopts_the_runs_that_it_borrows(small, tmp_path, edit):
    Study(small()).compute()
    (own := tmp_path / "own.yaml").write_text(OWN)
    edit()
    assert "runs is adopted" in Study(own).verify(adopt=True) and len(Study(own).runs()) == 24


@pytest.mark.slow
def test_an_edit_at_ten_objectives_alone_is_seen_and_a_comment_is_not(
    root, small, tmp_path, python
):
    small(("n_obj: [2, 4], seeds: 3", "n_obj: [2, 10], seeds: 2"), ("4: 20", "10: 55"))
    for package in ("msdr", "msdr_study"):
        shutil.copytree(root / package, tmp_path / "code" / package)

    def command(words, **options):
        words = f"-m msdr_study {words} --workers 1".split()
        return python(tmp_path, *words, PYTHONPATH=str(tmp_path / "code"), **options)

    def change(name, old, new):
        text = (path := tmp_path / "code" / name).read_text("utf-8")
        assert old in text
        path.write_text(text.replace(old, new), "utf-8")

    assert "Made 16 runs" in command("run")
    change("msdr/algorithms/nsga3_star.py", "\nclass ", "\n# A remark.\nclass ")
    change("msdr/__init__.py", msdr.__version__, "9.9.9")
    change("msdr/plot.py", "\ndef ", "\nCOLOUR = 1\ndef ")
    change("msdr/checks.py", "must be a whole number, not", "has to be whole, and is")
    change("msdr/indicators.py", "Give its own objectives, unscaled and in order", "Give them so")
    assert "Made 0 runs" in command("run")
    change(
        "msdr/algorithms/nsga3_star.py",
        "falling(60, 20,",
        "falling(60, 20 + F.shape[1] // 10 * 30,",
    )
    assert "16 of these runs were made by other code" in command("run", fails=True)
    said = command("verify --adopt", fails=True)
    assert "nsga3-star on dtlz2, M=10" in said and "M=2" not in said
    assert "Made 16 runs" in command("run --remake")
    (tmp_path / "code/msdr/utils.py").write_text("A = 60")
    assert "made by other code" in command("run", fails=True)


@pytest.mark.slow
def test_an_edited_copy_of_msdr_alone_is_the_one_that_is_hashed(root, small, tmp_path, python):
    Study(small()).compute()
    shutil.copytree(root / "msdr", tmp_path / "code/msdr")
    with (tmp_path / "code/msdr/operators/variation.py").open("a") as file:
        file.write("ETA = 5\n")
    command = ["-m", "msdr_study", "run"]
    assert "made by other code" in python(tmp_path, *command, PYTHONPATH="code", fails=True)


def test_a_process_whose_code_is_edited_makes_and_shows_no_run(small, monkeypatch):
    (study := Study(small())).compute()
    monkeypatch.setattr(code_hashes, "code_on_disk", lambda: "edited")
    for ask in (study.compute, study.runs):
        with pytest.raises(ValueError, match="edited since it was imported: restart"):
            ask()


def test_adopting_checks_the_longest_budget(small, edit):
    Study(params := small(("seeds: 3", "seeds: 3, n_gen: [5, 40]"))).compute()
    usual = nsga2.NSGA2.mate

    def late(self, F, run):
        return (msdr.Algorithm.mate if run.t > 10 else usual)(self, F, run)

    edit(nsga2.NSGA2, "mate", late)
    with pytest.raises(ValueError, match="(?s)not adopted.*nsga2 on"):
        Study(params).verify(adopt=True)


ONLY_STAR = "[nsga3-star, nsga2]", "[nsga3-star]"


def test_adopting_vouches_for_no_run_that_it_did_not_sample_from(small, edit):
    Study(small()).compute()
    edit(*OTHER_MATING)
    assert "4 of 4 sampled" in Study(small(ONLY_STAR)).verify(adopt=True)
    assert len(Study(small(ONLY_STAR)).runs()) == 12
    with pytest.raises(ValueError, match="12 of these runs were made by other code"):
        Study(small()).runs()


def test_the_old_code_never_shows_runs_that_adopted_code_made(small, tmp_path, edit, editor):
    Study(small(ONLY_STAR)).compute()
    edit(*OTHER_MATING)
    Study(small(ONLY_STAR)).verify(adopt=True)
    assert Study(small()).compute() == 12
    edited = Study(small()).runs()
    editor.undo()
    with pytest.raises(ValueError, match="12 of these runs were made by other code"):
        Study(small()).runs()
    assert Study(small()).compute(remake=True) == 12
    (fresh := Study(small(), store=tmp_path / "fresh")).compute()
    assert Study(small()).runs().equals(fresh.runs()) and not fresh.runs().equals(edited)


def test_a_users_run_that_differs_may_be_pythons_doing(mine, monkeypatch):
    Study(params := mine(SEEDED)).compute()
    monkeypatch.setattr(execution, "stream", lambda key, purpose: key.seed)
    with pytest.raises(ValueError, match=r"another Python.*sum\(\) rounds"):
        Study(params).verify()


@pytest.mark.parametrize("older", [False, True], ids=["a new store", "a store of 1.2"])
def test_a_comment_in_an_extension_makes_no_run(mine, tmp_path, older):
    code = "from helper import one\n" + SEEDED
    Study(params := mine(code, **{"helper.py": "one = 1"})).compute()
    before = Study(params).runs()
    if older:
        index = json.loads((path := tmp_path / "runs/store.json").read_text())
        path.write_text(json.dumps({key: index[key] for key in ("format", "settings")}))
        assert Study(params).compute() == 0
    mine(f'"""Why."""\n{code}  # how', **{"helper.py": "# One.\none = 1"})
    assert Study(params).compute() == 0 and Study(params).runs().equals(before)
    assert Study(mine(code, **{"helper.py": "one = 2"})).compute() == 2


def test_the_published_stores_are_of_todays_code(root, made):
    """If this fails, see "After an edit to the code" in docs/study.md."""
    for name in ("params.yaml", "example.yaml", "registered.yaml"):
        assert Study(root / name).compute() == 0 and not made


def test_a_run_that_differs_when_it_is_made_for_an_array_replaces_nothing(
    small, tmp_path, monkeypatch
):
    Study(small()).compute()
    before = (tmp_path / "runs/nsga2.csv").read_bytes()
    monkeypatch.setattr(execution, "stream", lambda key, purpose: key.seed)
    with pytest.raises(ValueError, match="made again for an array, it is not the stored run"):
        Study(small(("seeds: 3", "seeds: 3, keep: history"))).compute()
    assert (tmp_path / "runs/nsga2.csv").read_bytes() == before
