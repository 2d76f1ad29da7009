"""The hash of the run code changes with what the code does, and with nothing else."""

import shutil

import pytest
from test_layout import graph_of

import msdr
from msdr_study import Study, code_hashes
from msdr_study.code_hashes import source_hash

pytestmark = pytest.mark.usefixtures("here")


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
