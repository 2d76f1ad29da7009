"""Measure speed and memory, and write the tables into docs/performance.md, or as CSV beside this.

./run pip install -e ".[benchmark]"
./run python benchmarks/speed.py [PART ...]
"""

import os

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", RAYON_NUM_THREADS="1")

import cProfile
import json
import re
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

import pandas as pd
from scipy.stats import gmean

import msdr
from msdr_study import Study
from msdr_study.analysis.formats import Table
from msdr_study.report.export import as_csv
from msdr_study.running.execution import execute
from msdr_study.running.job import Job

ROOT = Path(__file__).parents[1]
N_GEN = 250


def instances() -> Iterator[tuple[str, Any, int]]:
    for name in ("dtlz2", "wfg4"):
        for n_obj, n in {2: 100, 4: 165, 10: 275}.items():
            yield f"{name.upper()}, M = {n_obj}", msdr.get_problem(name, n_obj), n


def side_by_side(*calls: Callable[[], Any], rounds: int = 5) -> list[tuple[float, Any]]:
    """Each call's least time and its value. They take turns; one that has used 10 s drops out."""
    times: list[list[float]] = [[] for _ in calls]
    values: list[Any] = [None] * len(calls)
    for _ in range(rounds):
        for i, call in enumerate(calls):
            if sum(times[i]) < 10:
                start, values[i] = time.perf_counter(), call()
                times[i].append(time.perf_counter() - start)
    return [(min(spent), value) for spent, value in zip(times, values, strict=True)]


def ours(name: str, problem: msdr.Problem, n: int, n_gen: int, seed: int) -> Any:
    return msdr.minimize(problem, name, n_gen=n_gen, pop_size=n, seed=seed, progress=False).F


def _jobs(*experiments: str) -> list[Job]:
    study = Study(ROOT / "params.yaml")
    found = study.stored(study.plan(experiments).batches, experiments)
    return found.jobs(found.rows)


def peers() -> list[Table]:
    from contenders import PEERS

    rows = []
    for peer, (theirs, algorithms) in PEERS.items():
        for name in algorithms:
            for label, problem, n in instances():
                runs = [partial(run, name, problem, n, N_GEN, 1) for run in (ours, theirs)]
                (a, F), (b, G) = side_by_side(*runs)
                hv = [msdr.normalized_hypervolume(points, problem) for points in (F, G)]
                rows.append((peer, name, label, a, b, f"{b / a:.1f}", *hv))
    columns = ["peer", "algorithm", "instance", "msdr, s", "peer, s", "ratio", "msdr HV", "peer HV"]
    cases, summary = pd.DataFrame(rows, columns=columns), []
    for (peer, name), ratios in cases.groupby(["peer", "algorithm"], sort=False)["ratio"]:
        summary.append((peer, name, gmean(ratios.astype(float)), ratios.astype(float).min()))
    names = ["peer", "algorithm", "geometric mean", "least"]
    (ROOT / "benchmarks/peers.csv").write_text(as_csv(cases.round(3)))
    return [
        Table(pd.DataFrame(summary, columns=names), "How many times as fast msdr is.", digits=1)
    ]


def star() -> list[Table]:
    rows = []
    for label, problem, n in instances():
        runs = [partial(ours, name, problem, n, N_GEN, 1) for name in ("nsga3-star", "nsga3")]
        score = partial(msdr.normalized_hypervolume, runs[0](), problem)
        (a, _), (b, G), (c, hv) = side_by_side(*runs, score, rounds=15)
        share = f"{c / a:.2f}"
        other = msdr.normalized_hypervolume(G, problem)
        rows.append((label, a, b, f"{a / b:.2f}", hv, other, share))
    names = [
        "instance",
        "NSGA-III*, s",
        "NSGA-III, s",
        "ratio",
        "HV",
        "NSGA-III's",
        "scoring / run",
    ]
    caption = "One run of each, and the time to score it as a share of NSGA-III*'s."
    return [Table(pd.DataFrame(rows, columns=names), caption)]


def _python(*arguments: str, **environment: str) -> float:
    start = time.perf_counter()
    command = [sys.executable, *arguments]
    subprocess.run(command, env=os.environ | environment, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def study() -> list[Table]:
    """One seed of the paper's study on two workers. Start-up is counted thirty times over."""
    if sys.platform == "win32":
        raise OSError("Windows does not report a child's peak memory")
    import resource

    with tempfile.TemporaryDirectory() as folder:
        params = Path(folder, "one.yaml")
        params.write_text(
            f"extends: {ROOT / 'params.yaml'}\nstore: runs\nfigures: figures\n"
            "experiments: {table1: {seeds: 1}, table2: {seeds: 1}}"
        )
        options = ["--params", str(params), "--store", folder, "--workers", "2"]
        minutes = _python("-m", "msdr_study", "run", *options) * 30 / 60
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024  # kB on Linux
    cells = pd.DataFrame({"minutes": [minutes], "MB in the largest process": [peak]})
    (ROOT / "benchmarks/study.csv").write_text(as_csv(cells.round().astype(int)))  # for the article
    caption = "All the runs of Tables 1 and 2 from nothing on two cores, projected from one seed."
    return [Table(cells, caption, digits=0)]


def profile() -> list[Table]:
    """A kernel's time includes the kernels that it calls; a function's, its calls to NumPy."""
    jobs = _jobs("table1", "table2")[::103]
    for job in jobs:  # compile the kernels, or load them
        execute(replace(job, key=job.key._replace(n_gen=2), hv_samples=1))
    with cProfile.Profile(builtins=False) as profiler:
        for job in jobs:
            execute(job)
    entries: list[Any] = profiler.getstats()
    times = pd.Series([e.inlinetime for e in entries], [e.code.co_name for e in entries])
    top = (100 * times / times.sum()).nlargest(14)
    top["all others"] = 100 - top.sum()
    cells = top.rename_axis("function").reset_index(name="% of the time")
    (ROOT / "benchmarks/profile.csv").write_text(as_csv(cells.round()))
    return []


def startup() -> list[Table]:
    code = "import msdr; msdr.minimize(msdr.get_problem('dtlz2'), seed=1, progress=False)"
    with tempfile.TemporaryDirectory() as cache:
        cold, *warm = (_python("-c", code, NUMBA_CACHE_DIR=cache) for _ in range(4))
    rows = [("with kernels to compile", cold), ("with kernels on disk", min(warm))]
    cells = pd.DataFrame(rows, columns=["", "seconds"])
    return [Table(cells, "A first result, in a new process.", digits=1)]


def scoring() -> list[Table]:
    """Reading a study whose fronts are unknown, which scores its runs."""
    code = """import msdr
def unknown(n_obj):
    plain = msdr.get_problem("dtlz2", n_obj)
    return msdr.Problem(plain.evaluate, plain.xl, plain.xu, n_obj)
"""
    sizes, studies = [(2, 3), (20, 3), (2, 30)], []
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "extensions").mkdir()
        Path(folder, "extensions/unknown.py").write_text(code)
        for instances, seeds in sizes:
            problems = {f"p{i}": {"use": "unknown.py:unknown"} for i in range(instances)}
            algorithms = ["nsga3-star", "nsga3"]
            own = {"algorithms": algorithms, "problems": list(problems), "n_obj": 4, "seeds": seeds}
            params = {"extends": str(ROOT / "params.yaml"), "store": "runs", "figures": "figures"}
            entries = {"n_gen": 20, "problems": problems, "experiments": {"own": own}}
            path = Path(folder, f"{instances}-{seeds}.yaml")
            path.write_text(json.dumps(params | entries))
            studies.append(Study(path))
            studies[-1].compute()
        times = [seconds for seconds, _ in side_by_side(*(one.runs for one in studies), rounds=3)]
    cells = pd.DataFrame(sizes, columns=["instances", "seeds"]).assign(seconds=times)
    cells["ratio"] = (cells["seconds"] / times[0]).map("{:.1f}".format)
    return [Table(cells, "Scoring two algorithms' runs, with four objectives.", digits=2)]


def estimates() -> list[Table]:
    """Scoring a run, against the plain Monte Carlo count alone, with which it starts."""
    rows = []
    for name, n_obj in (("dtlz2", 5), ("wfg4", 10), ("inverted-dtlz1", 4), ("inverted-dtlz1", 10)):
        problem = msdr.get_problem(name, n_obj)
        F = msdr.minimize(problem, "isde-plus", seed=1, progress=False).F
        score = partial(msdr.normalized_hypervolume, F, problem)
        (now, hv), (plain, count) = side_by_side(score, partial(score, refine=False), rounds=25)
        rows.append((f"{name}, M = {n_obj}", f"{count:.3g}", f"{hv:.3g}", now / plain))
    names = ["instance", "HV by the count", "HV as scored", "time, over that of the count"]
    return [Table(pd.DataFrame(rows, columns=names), "Scoring one run of ISDE+.", digits=2)]


def growth() -> list[Table]:
    (_, problem, _), rows = next(instances()), []

    def peak(name: str, n_gen: int) -> int:
        tracemalloc.start()
        msdr.minimize(problem, name, n_gen=n_gen, seed=1, progress=False)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    for name in msdr.algorithms.ALGORITHMS:
        runs = [partial(ours, name, problem, n, 50, 1) for n in (100, 1000)]
        (small, _), (large, _) = side_by_side(*runs)
        extra = (peak(name, 2500) - peak(name, 250)) / 2250
        rows.append((name, round(large / small), round(extra)))
    names = ["algorithm", "time, N = 1000 over N = 100", "bytes a generation, 250 to 2500"]
    return [Table(pd.DataFrame(rows, columns=names), "Growth on two-objective DTLZ2.")]


def _first_seed(experiment: str) -> dict[tuple[str, str, int], Job]:
    jobs = _jobs(experiment)[::-1]
    return {(job.key.algorithm, job.key.problem, job.key.n_obj): job for job in jobs}


def _resized(job: Job, like: Job) -> Job:
    """The job's algorithm on the other's instance, with no time spent on scoring."""
    key = like.key._replace(algorithm=job.key.algorithm)
    return replace(job, key=key, problem=like.problem, hv_samples=1)


def mating() -> list[Table]:
    """Notebook 07 reads these ratios from mating.csv."""
    pairs = {
        "beyond-mating": [("k1", "uniform-mating")],
        "beyond-survival": [("theta-msdr", "theta-dea"), ("isde-msdr", "isde-plus")],
        "beyond-pymoo": [("pymoo-msdr", "pymoo-nsga3")],
    }
    rows = []
    jobs_at = {key[1:]: job for key, job in _first_seed("port").items()}
    for experiment, names in pairs.items():
        jobs = _first_seed(experiment)
        for pair, problem, n_obj in product(names, ("dtlz2", "wfg4"), (4, 8)):
            sized = jobs_at[problem, n_obj]
            both = [_resized(jobs[name, problem, 4], sized) for name in pair]
            (a, _), (b, _) = side_by_side(*(partial(execute, job) for job in both), rounds=7)
            rows.append((pair[0], f"{problem.upper()}, M = {n_obj}", round(a / b, 2)))
    ratios = pd.DataFrame(rows, columns=["algorithm", "instance", "ratio"])
    ratios.to_csv(ROOT / "benchmarks/mating.csv", index=False)
    cells = ratios.pivot_table("ratio", "algorithm", "instance", sort=False)
    cells = cells.set_axis(["NSGA-III*", "TDEA", "ISDE+", "pymoo"]).reset_index(names="algorithm")
    return [Table(cells, "A run's time with MSDR mating (k = 1), over that without.", digits=2)]


def history() -> list[Table]:
    jobs, rows = _first_seed("table2"), []
    for n_obj in (2, 4, 10):
        plain = jobs["nsga3-star", "wfg4", n_obj]
        kept = [replace(plain, keep=frozenset([kind])) for kind in ("history", "archive")]
        (a, _), (b, _), (c, _) = side_by_side(*(partial(execute, job) for job in [plain, *kept]))
        rows.append((n_obj, b / a, c / a))
    cells = pd.DataFrame(rows, columns=["M", "with a history", "with an archive"])
    caption = "The time of NSGA-III* on WFG4, scoring included, over that with nothing kept."
    return [Table(cells, caption, digits=1)]


def scaling() -> list[Table]:
    """A store of made-up rows, as many as the whole study has and ten times that."""
    size, found = len(pd.concat(map(pd.read_csv, ROOT.glob("data/runs/*.csv")))), []
    read = "import sys; from msdr_study import Study; Study(sys.argv[1]).runs()"
    for times in (1, 10):
        with tempfile.TemporaryDirectory() as folder:
            params = Path(folder, "large.yaml")
            params.write_text(
                f"extends: {ROOT / 'params.yaml'}\nstore: runs\nfigures: figures\n"
                f"experiments: {{table2: {{first_seed: 9999, seeds: {times * (size // 720)}}}}}"
            )
            rows = Study(params).missing().assign(hv=0.5, igd_plus=0.1, n_eval=1)
            with Study(params).stores.all[0].writing():  # which notes today's code
                pass
            rows = rows.assign(digest=rows["seed"].map("{:08x}".format), arithmetic="0a0a")
            for name, own in rows.groupby("algorithm"):
                own.to_csv(Path(folder, "runs", f"{name}.csv"), index=False)
            peak = "; print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
            command = [sys.executable, "-c", read + peak, str(params)]
            [(seconds, kB)] = side_by_side(partial(subprocess.check_output, command), rounds=2)
            found.append((len(rows), seconds, int(kB) // 1024))
    cells = pd.DataFrame(found, columns=["runs", "seconds", "MB"])
    return [Table(cells, "Planning and reading a study of our size, and ten times it.", digits=1)]


PARTS = [
    peers,
    star,
    study,
    profile,
    scaling,
    scoring,
    estimates,
    history,
    mating,
    startup,
    growth,
]
UNIX_ONLY = {"study": "posix", "scaling": "linux"}

if __name__ == "__main__":
    parts = {part.__name__: part for part in PARTS}
    page = ROOT / "docs" / "performance.md"
    for name in [msdr.checks.one_of("benchmark", word, parts) for word in sys.argv[1:] or parts]:
        if UNIX_ONLY.get(name, os.name) not in (os.name, sys.platform):
            print(f"Skipped {name}: it needs {UNIX_ONLY[name]}.")
            continue
        for table in parts[name]():
            print(text := table.markdown())
            start, end = f"<!-- {name} -->", f"<!-- /{name} -->"
            before, *after = re.split(f"(?s){start}.*{end}", page.read_text("utf-8"))
            if after:
                page.write_text(f"{before}{start}\n{text}\n{end}{after[0]}", "utf-8")
            else:
                (ROOT / f"benchmarks/{name}.csv").write_text(as_csv(table.cells.round(3)))
