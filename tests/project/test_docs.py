"""The docs' examples run, their links lead somewhere, and their numbers are the stored runs'."""

import re
import shutil
import subprocess

import nbformat
import numpy as np
import pandas as pd
import pytest
import yaml

import msdr
from msdr import checks, indicators, reading
from msdr_study import Study
from msdr_study.analysis import statistics
from msdr_study.paper import published
from msdr_study.running.machines import MAX_WORKERS
from msdr_study.settings import params, plan, validation
from msdr_study.store import formats
from msdr_study.user_code import copies


@pytest.fixture(scope="module")
def texts(root):
    paths = [
        root / "README.md",
        root / "CHANGELOG.md",
        *root.glob("docs/*.md"),
        root / "data/README.md",
        root / "figures/README.md",
        root / "article/README.md",
    ]
    pages = {path: path.read_text("utf-8") for path in paths}
    for path in root.glob("notebooks/*.ipynb"):
        cells = nbformat.read(path, 4).cells
        pages[path] = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    return pages


@pytest.mark.parametrize("page", ["README.md", "docs/usage.md", "docs/extending.md"])
@pytest.mark.slow
def test_the_examples_run(root, texts, page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for code in re.findall(r"```python\n(.*?)```", texts[root / page], re.DOTALL):
        exec(code, names)
        assert len(names["result"].front.F) > 10
    if page == "docs/usage.md":  # the example in pymoo
        found, uninterrupted = names["found"], names["algorithm"].run()
        assert np.array_equal(found.X, uninterrupted.X) and np.array_equal(found.X, found.X.round())
        assert 5 < names["algorithm"].n_gen < 200


def test_links_lead_to_files_and_headings(texts):
    """An anchor is its heading's words, with their capitals, joined by hyphens. JupyterLab needs
    the capitals, GitHub ignores them, and the book takes them out. Only JupyterLab keeps a
    heading's punctuation, so such a heading needs <a id="ANCHOR"></a> above it."""
    pages = dict(texts)
    for path in [path for path in pages if path.suffix == ".ipynb"]:
        for cell in nbformat.read(path, 4).cells:
            for output in cell.get("outputs", []):
                pages[path] += "\n" + output.get("data", {}).get("text/markdown", "")

    def anchors_in(text):
        without_code = re.sub(r"^```.*?^```", "", text, flags=re.MULTILINE | re.DOTALL)
        for heading in re.findall(r"^#+ (.*)", without_code, re.MULTILINE):
            anchor = re.sub(r"<[^>]*>|[^\w -]", "", heading).replace(" ", "-")
            if anchor == heading.replace(" ", "-") or f'<a id="{anchor}"></a>' in text:
                yield anchor

    for path, text in pages.items():
        for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
            target = (path.parent / file).resolve() if file else path
            assert target.exists(), (path.name, file)
            if anchor:
                assert anchor in list(anchors_in(pages[target])), (path.name, file, anchor)


def test_the_calls_that_we_recommend_are_the_algorithms_that_we_tested(root, texts):
    text = texts[root / "notebooks/07_does_msdr_help.ipynb"]
    names = {}
    exec(re.search(r"```python\n(.*?)```", text, re.DOTALL)[1], names)
    problem = msdr.get_problem("dtlz2", 4)
    jobs = {
        job.key.algorithm: job for job, _ in Study(root / "params.yaml").plan(["speed-up"]).batches
    }
    advised = {
        "isde-intercepts": names["WithISDETournament"](),
        "k1-intercepts": names["algorithm"],
    }
    for name, algorithm in advised.items():
        tested = jobs[name].algorithm.algorithm()
        ours, theirs = (msdr.minimize(problem, one, n_gen=9, seed=1) for one in (algorithm, tested))
        assert np.array_equal(ours.F, theirs.F)


def test_the_datas_examples_run(root, texts, monkeypatch):
    monkeypatch.chdir(root)
    names = {}
    for code in re.findall(r"```python\n(.*?)```", texts[root / "data/README.md"], re.DOTALL):
        exec(code, names)
    assert len(names["means"]) == 720 and len(names["runs"]) == len(Study().runs("equal-budget"))


def test_the_size_of_table_2s_export(root, texts):
    runs = pd.read_csv(root / "data/results/table2.csv")
    numbers = (runs["pop_size"] * (runs["n_obj"] + runs["n_var"])).sum()
    size = f"{len(runs):,} files with {numbers / 1e6:.0f} million numbers, which is about"
    gigabytes = numbers * len(f"{np.pi / 10!r},") / 1e9
    assert f"{size} {gigabytes:.0f} GB" in " ".join(texts[root / "docs/data.md"].split())


def test_the_prose_keeps_to_one_vocabulary(root, texts):
    shown = {path: path.read_text("utf-8") for path in root.glob("figures/**/*.md")}
    for path, text in (texts | shown).items():
        assert not re.search(r"(?i)\bthe (text|print|printed|release|released)\b|@@", text), path
        assert "θ-DEA" not in text or "TDEA" in text, path


def test_every_column_is_described(root, texts):
    names = [
        "table1",
        "table2",
        "table1-means",
        "tests",
        "replication/cells",
    ]
    paths = [
        *root.glob("data/published/*.csv"),
        *root.glob("data/results/*.csv"),
        *root.glob("data/authors-code/*.csv"),
        *(root / f"figures/{name}.csv" for name in names),
    ]
    columns = {
        *formats.COLUMNS,
        *(column for path in paths for column in pd.read_csv(path, nrows=0)),
    }
    assert not columns - set(re.findall(r"`(\w+)`", texts[root / "docs/data.md"]))


def test_the_limits(root, texts):
    limits = f"{checks.MAX_OBJECTIVES} objectives, {checks.MAX_VARIABLES:,} variables and "
    assert f"{limits}{checks.MAX_POPULATION:,} members" in texts[root / "docs/usage.md"]
    assert f"thinned to {indicators.REFERENCE_POINTS:,}" in texts[root / "docs/extending.md"]
    stated = re.findall(r"\d[\d,]*", texts[root / "docs/study.md"].split("## Limits")[1])
    assert [int(number.replace(",", "")) for number in stated] == [
        params.MAX_BYTES // 1000, params.MAX_DEPTH, params.MAX_VALUES, validation.MAX_RUNS,
        validation.MAX_CELLS, MAX_WORKERS, plan.MAX_GENERATIONS, checks.MAX_SAMPLES,
        checks.MAX_POOL, checks.MAX_POINTS, reading.MAX_BYTES // 10**6, 2 * checks.MAX_POINTS,
        reading.MAX_LINES, copies.MAX_BYTES // 10**6, formats.MAX_BYTES // 10**6,
    ]  # fmt: skip


def test_the_map_names_what_exists(root, texts):
    places = re.findall(r"`(\S+\.py)`: (.*) \|", texts[root / "docs/package.md"])
    assert len(places) == 9
    for file, names in places:
        code = (root / "msdr" / file).read_text("utf-8")
        assert all(f"def {name}(" in code for name in re.findall(r"\w+", names))


def test_the_version_and_the_contact_with_the_authors(root, texts):
    citation = yaml.safe_load((root / "CITATION.cff").read_bytes())
    assert citation["version"] == msdr.__version__
    assert citation["abstract"].split(". ")[-1] in " ".join(texts[root / "README.md"].split())


def test_the_readmes_findings(root, texts):
    study, paper = Study(root / "params.yaml"), published.table2(root / "data/published")
    runs = published.our_runs(study, paper)
    cells = published.agreement(runs, paper)
    own = cells["algorithm"] == published.STAR
    rivals, star = cells["agrees"][~own], cells["agrees"][own]
    records = statistics.tally(statistics.t_tests(runs, published.RULES))
    counts, isde = records.loc["nsga3"], records.loc["isde-plus"]
    signs = pd.read_csv(root / "data/published/table2.csv").query("algorithm == 'isde-plus'")[
        "sign"
    ]
    long = study.runs("budget-full")
    port, plain = (
        published.agreement(long[long["algorithm"] == name], paper, published.STAR)["agrees"]
        for name in (published.RELEASED, "nsga3")
    )
    worded = published.agreement(study.runs("stated-delta-a"), paper, published.CSDR)["agrees"]
    fitted = cells["agrees"][cells["algorithm"] == published.CSDR]
    readme = " ".join(texts[root / "README.md"].split())
    for sentence in [
        f"of {len(star)} *instances*: {runs['problem'].nunique()} test problems, each with "
        f"{runs['n_obj'].min()} to {runs['n_obj'].max()} objectives",
        f"{rivals.sum()} of their {len(rivals)} published means agree with ours",
        f"it agrees on {star.sum()} of the {len(star)}.",
        f"For most problems the paper states {runs['n_gen'].mode()[0]} generations",
        f"wins on {isde.win} and loses on {isde.loss}, where the paper reports "
        f"{(signs == '+').sum()} and {(signs == '-').sum()}.",
        f"One of the {rivals.sum()} means that agree",
        f"At {long['n_gen'].max():,} generations",
        f"agrees on all {port.sum()} means, and plain NSGA-III also agrees on {plain.sum()}.",
        f"and without it {fitted.sum() - worded.sum()} fewer of the rivals' means agree",
        f"beats NSGA-III on {counts.win} instances and loses on {counts.loss}.",
    ]:
        assert sentence in readme
    assert port.all()


def test_the_readmes_map_has_every_entry(root, texts):
    if not (root / ".git").exists():
        pytest.skip("a source archive does not say which files are tracked")
    tracked = subprocess.check_output(
        ["git", "ls-tree", "--name-only", "HEAD"], cwd=root, text=True
    )
    entries = {name for name in tracked.split() if not name.startswith(".")}
    section = texts[root / "README.md"].split("## What is where")[1].split("## ")[0]
    mapped = {name.rstrip("/") for name in re.findall(r"`(\S+)`", section)}
    assert entries ^ mapped == {"README.md", "LICENSE", "CITATION.cff"}


def test_the_manuals_files_of_a_few_lines_work(root, texts, small, tmp_path, here):
    files = re.findall(
        r"```py\n# extensions/(\S+)\n(.*?)```", texts[root / "docs/extending.md"], re.S
    )
    for name, code in files:
        (tmp_path / "extensions" / name).write_text(code)
    [problems] = re.findall(r"```yaml\n(problems:.*?)```", texts[root / "docs/extending.md"], re.S)
    entry = yaml.safe_load(problems)["problems"]["zcat1"]
    params = small(
        ("wfg4: {}", f"zcat1: {entry | {'n_gen': 99}}"),
        ("[dtlz2, wfg4], n_obj: [2, 4]", "[dtlz2], n_obj: 2, keep: objectives"),
        (
            "seeds: 3}",
            "seeds: 3}\n  suite: {algorithms: nsga2, problems: zcat1, n_obj: 2, seeds: 2}",
        ),
        ("experiments:", "indicators: {igd: {use: 'igd.py:igd', better: less}}\nexperiments:"),
    )
    (study := Study(params)).compute()
    assert study.runs("suite")["hv"].between(0.1, 0.6).all()
    runs = study.runs("table2", metric="igd")
    assert len(files) == 2 and (runs["igd"] >= runs["igd_plus"] * 0.9999).all() and len(runs) == 6


@pytest.mark.slow
def test_the_manuals_first_example_runs_and_draws_from_a_wheel(root, texts, tmp_path, python):
    source, site, empty = (tmp_path / name for name in ("source", "site", "empty"))
    for package in ("msdr", "msdr_study"):
        shutil.copytree(root / package, source / package, ignore=lambda *_: ["__pycache__"])
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(root / name, source)
    python(source, "-m", "pip", "wheel", "--no-deps", "--no-build-isolation", ".")
    [wheel] = source.glob("*.whl")
    shutil.unpack_archive(wheel, site, "zip")

    example = re.search(r"```yaml\n(.*?)```", texts[root / "docs/extending.md"], re.S)[1]
    assert list(yaml.safe_load(example)) == ["experiments"] and example.count("\n") == 7
    empty.mkdir()
    (empty / "params.yaml").write_text(example)
    installed = {"PYTHONPATH": str(site)}
    assert str(site) in python(empty, "-c", "import msdr_study as m; print(m)", **installed)
    assert "Made 120 runs" in python(empty, "-m", "msdr_study", "run", **installed)
    python(empty, "-m", "msdr_study", "draw", **installed)
    drawn = empty / "params-figures/first"
    for name in ("table2", "sooner", "setup"):
        assert "NSGA-III\\*" in (drawn / f"{name}.md").read_text("utf-8")
        assert (drawn / f"{name}.tex").exists()
    assert (drawn / "convergence.pdf").exists() and (empty / "params-runs/store.json").exists()
