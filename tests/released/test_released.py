"""What users stored with a release still opens, and what its manual shows still works.
The folders 1.0 to 2.0 hold files that those releases wrote."""

import hashlib
import inspect
import pickle
import re
import shlex
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pickled
import pytest
import yaml

import msdr
from msdr.pymoo import Wrapped
from msdr_study import Study
from msdr_study.__main__ import parser
from msdr_study.keys import KEY, Key
from msdr_study.running import local
from msdr_study.store import migration
from msdr_study.store.verify import made_here

HERE, VERSIONS = Path(__file__).parent, ["1.0", "1.1", "1.2", "1.3"]
COLUMNS = [*KEY, "hv", "igd_plus", "n_eval", "digest", "arithmetic"]


@pytest.fixture(scope="module")
def releases(root, tmp_path_factory):
    """Each release's files, with the steps that the changelog asks for."""
    folders = {}
    for version in VERSIONS:
        folders[version] = shutil.copytree(HERE / version, tmp_path_factory.mktemp("old") / "it")
        if version != "1.3":
            shutil.copytree(root / "data/runs", folders[version] / "data/runs")
            with (folders[version] / "params.yaml").open("a") as params:
                params.write("hv_estimate: paper\n")
        for path in folders[version].rglob("*.yaml"):
            state_the_ideal(path)
    return folders


def state_the_ideal(path):
    """Add `ideal: 0` to each problem of the user's."""
    params = yaml.safe_load(path.read_bytes())
    own = [one for one in params.get("problems", {}).values() if ":" in one.get("use", "")]
    if own and "engineering" not in str(own):
        for entry in own:
            entry["ideal"] = 0
        path.write_text(yaml.safe_dump(params, sort_keys=False), encoding="utf-8")


@pytest.fixture
def as_stored(monkeypatch):
    """Let the upgrade find each run unchanged, without the minutes that pymoo would take."""

    def repair(batches, shelves, store, *_):
        store.checked |= {f"upgraded:{job.key.cell}" for job, _ in batches}
        return 0

    monkeypatch.setattr(migration, "repair", repair)


def digest_of(runs):
    return hashlib.sha256(runs[COLUMNS].to_csv(lineterminator="\n").encode()).hexdigest()[:12]


@pytest.mark.slow
@pytest.mark.parametrize("version", VERSIONS[:3])
def test_its_tables_1_and_2_keep_their_keys_and_values(releases, version):
    """The digest is the one that the release gives."""
    runs = Study(releases[version] / "params.yaml").runs("table1", "table2")
    assert digest_of(runs) == "16736e809aa5"


@pytest.mark.slow
@pytest.mark.parametrize(
    "version, digest", [("1.0", "dc4c82fe93b5"), ("1.1", "a7528c16558f"), ("1.2", "a7528c16558f")]
)
def test_its_example_keeps_its_keys_and_values(releases, as_stored, version, digest):
    study = Study(releases[version] / "example.yaml")
    assert study.compute() == 0 and digest_of(study.runs()) == digest


def test_a_store_of_1_3_opens_whole(releases, as_stored):
    study = Study(releases["1.3"] / "params.yaml")
    then = pickle.loads((HERE / "1.3/read.pickle").read_bytes())
    assert study.compute() == 0
    pd.testing.assert_frame_equal(study.runs(), pd.DataFrame(then.pop("runs")))
    assert set(then) == {"population", "history", "archive"}
    for kind, arrays in then.items():
        np.testing.assert_equal(study.arrays("table2", kind), arrays)


@pytest.mark.parametrize(
    "module",
    [
        "msdr.study.jobs",
        "msdr.study.engine.jobs",
        "msdr_study.engine.jobs",
        "msdr_study.results.keys",
    ],
)
def test_a_pickled_key_loads_from_wherever_its_class_stood(module):
    assert pickle.loads(f"c{module}\nKey\n.".encode()) is Key


@pytest.mark.slow
@pytest.mark.parametrize("version", ["1.1", "1.2"])
def test_its_arrays_open_and_their_pickled_keys_find_them(releases, as_stored, version):
    (study := Study(releases[version] / "example.yaml")).compute()
    for key, history in pickle.loads((HERE / "1.2/histories.pickle").read_bytes()).items():
        assert np.array_equal(study.arrays("table2", "history")[key], history)
    assert {array.shape for array in study.arrays("table2", "history").values()} == {(21, 3)}
    assert len(study.arrays("table2", "population")) == len(study.runs())


def test_a_store_whose_evaluations_were_counted_otherwise_verifies(releases, here):
    study = Study(releases["1.0"] / "rounding/params.yaml")
    stored = study.look_up(study.plan().batches).rows
    if not made_here(stored["arithmetic"][0]):
        pytest.skip("under another maths library these runs cannot be made again")
    assert study.compute() == 0 and study.runs()["n_eval"].tolist() == [48, 48, 0, 0]
    assert study.verify().startswith("2 of 2")


@pytest.fixture
def of_2_0(tmp_path):
    """A study whose extensions read files, in every way that 2.0 allowed."""
    return shutil.copytree(HERE / "2.0", tmp_path / "it") / "params.yaml"


def test_a_store_of_2_0_keeps_its_keys_once_the_ideal_is_stated(of_2_0, monkeypatch):
    monkeypatch.setattr(local.Worker, "run", lambda *_: pytest.fail("a run was made"))
    with pytest.raises(ValueError, match="without_ideal gives a nadir and no ideal.*`ideal: 0`"):
        Study(of_2_0).runs()
    state_the_ideal(of_2_0)
    assert Study(of_2_0).compute() == 0
    assert Study(of_2_0).runs().to_csv(index=False) == (HERE / "2.0/read.csv").read_text()


@pytest.mark.parametrize(
    "file, lost",
    [("shift.txt", 8), ("extensions/weight.txt", 8), ("extensions/low.txt", 6),
     ("extensions/cases/2.txt", 6)],
)  # fmt: skip
def test_the_runs_of_2_0_still_answer_for_the_files_that_they_read(of_2_0, file, lost):
    state_the_ideal(of_2_0)
    before = (of_2_0.parent / file).read_bytes()
    (of_2_0.parent / file).write_text("0.5")
    assert len(Study(of_2_0).missing()) == lost
    (of_2_0.parent / file).write_bytes(before)
    assert Study(of_2_0).missing().empty


@pytest.mark.parametrize("version", VERSIONS)
def test_its_pickles_load_whole_and_work(version):
    then, now = pickle.loads((HERE / version / "objects.pickle").read_bytes()), pickled.objects()
    then["problems"]["pymoo"] = pickle.loads(then["problems"]["pymoo"])
    sizes = {"n_gen": 3, "pop_size": 6, "seed": 2, "progress": False}
    for name, old in then["problems"].items():
        new = now["problems"][name]
        assert old.constrained == new.constrained == bool(Wrapped(old).n_ieq_constr), name
        for algorithm in ("nsga3-star", "moead"):
            a, b = (msdr.minimize(problem, algorithm, **sizes) for problem in (old, new))
            assert np.array_equal(a.F, b.F) and np.array_equal(a.violation, b.violation), name
    assert then["problems"]["line"].constrained and then["problems"]["pymoo"].constrained
    for name, old in then["algorithms"].items():
        assert old == now["algorithms"][name]
        assert msdr.minimize(now["problems"]["dtlz2"], old, **sizes).n_eval == 18
    for name, old in then["results"].items():
        again = pickle.loads(pickle.dumps(old))
        for result in (old, again):
            assert np.array_equal(np.hstack([result.X, result.F]), then["arrays"][name])
            assert np.allclose(result.problem.evaluate(result.X), result.F)
            assert result.problem.constrained == (name == "line") and "on the front" in repr(result)
            assert result.probabilities.shape == (3, 5) and len(result.to_frame()) == 6


@pytest.mark.parametrize("path", ["1.0/objects.pickle", "1.2/histories.pickle", "1.3/read.pickle"])
def test_its_pickles_load_in_a_process_that_has_not_imported_msdr(python, path):
    code = f"import pickle; print(type(pickle.load(open('{path}', 'rb'))))"
    assert "dict" in python(HERE, "-c", code, PYTHONPATH=str(HERE))


def test_its_names_and_signatures():
    names = """NSGA3 Algorithm NSGA3Star Problem Result Run get_algorithm get_problem
        lattice minimize normalized_hypervolume search igd_plus operators sort_by_msdr"""
    assert set(names.split()) <= set(msdr.__all__)
    for kind in msdr.algorithms.ALGORITHMS.values():
        assert list(inspect.signature(kind.mate).parameters) == ["self", "F", "run"]
        assert list(inspect.signature(kind.survive).parameters) == ["self", "F", "n", "run"]


@pytest.mark.parametrize(
    "command",
    [
        "run table1 table2 --params p --store s --workers 2 --scheduler tcp://host:8786",
        "run --timeout 1.5 --results r --remake --dry-run",
        "export table2 --params p --to t --workers 2",
        "verify table2 --params p --store s --workers 2",
        "draw table1 --params p --store s --figures f --metric igd_plus",
        "notebook n.ipynb --params p",
        "report --params p",
    ],
)
def test_its_commands(command):
    given = vars(parser().parse_args(shlex.split(command)))
    assert all(str(given[flag]) == value for flag, value in re.findall(r"--(\w+) (\w\S*)", command))


def test_the_papers_outputs_and_their_stages_keep_their_names(root):
    stages = """runs example_runs start_here method convergence_degree csdr_fronts
        pool_probabilities compare_pools compare_rivals replication open_choices own_problem
        own_algorithm article"""
    assert set(stages.split()) <= set(yaml.safe_load((root / "dvc.yaml").read_bytes())["stages"])
    outputs = [f"fig{n}.{kind}" for n in range(1, 7) for kind in ("png", "pdf")]
    outputs += [f"table{n}.{kind}" for n in (1, 2) for kind in ("md", "tex", "csv")]
    assert [name for name in outputs if not (root / "figures" / name).exists()] == []
