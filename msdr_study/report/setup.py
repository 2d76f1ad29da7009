"""The set-up of an experiment, as a reviewer asks for it, read from its plan and its store."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import pandas as pd

from msdr.algorithms import MOEADDE, Algorithm
from msdr.indicators import EDGELESS_UP_TO, REFERENCE_POINTS, reference_set
from msdr.operators.variation import ETA
from msdr_study.analysis.formats import Table
from msdr_study.analysis.terms import Rules, title
from msdr_study.reader import Reader
from msdr_study.running.job import Job
from msdr_study.running.recipes import Recipe
from msdr_study.store.lookup import Lookup
from msdr_study.user_code.inputs import LIBRARY

_MUTATION = f"polynomial mutation (index {ETA:g}, probability 1/D)"
_SBX = f"simulated binary crossover (index {ETA:g}, probability 1) and {_MUTATION}"
_DE = f"differential evolution (F = 0.5, CR = 1) and {_MUTATION}"
_NO_OPTIONS = ["use", "revision", "file", "uses", "reads", "scored", "values"]


def tables(study: Reader, experiment: str, runs: pd.DataFrame) -> Iterator[tuple[str, Table]]:
    """Two tables, with their names: the method, and the sizes of each instance."""
    plan = study.plan([experiment])
    jobs = [batch.first for batch in plan.batches]
    rows = []
    for name, job in {job.key.algorithm: job for job in jobs}.items():
        settings = plan.settings[job.key.settings]["algorithm"]
        rows.append((study.labels[name], _algorithm(job, settings)))
    rows.append(("Runs", _seeds(runs)))
    rows.append(("Test", _test(study.rules)))
    rows.append(("HV", _hypervolume(study.params)))
    rows.append(("IGD+", _IGD_PLUS))
    rows.append(("Versions", _versions(study.look_up(plan.batches), study.labels)))
    caption = "The set-up. D is the number of variables, and M the number of objectives."
    yield "setup", Table(pd.DataFrame(rows, columns=["item", "setting"]), caption, keys=1)
    yield "setup-instances", _instances(jobs, study.rules)


def _algorithm(job: Job, settings: dict[str, Any]) -> str:
    """An algorithm's code, its options and its operators."""
    if not isinstance(job.algorithm, Recipe):
        return "Results from files. How they were made is not recorded."
    made = job.algorithm.algorithm()
    options = {name: value for name, value in settings.items() if name not in _NO_OPTIONS}
    stated = ", ".join(f"{name} = {value}" for name, value in options.items())
    code = f"{job.algorithm.use}, with {stated}" if stated else job.algorithm.use
    if not isinstance(made, Algorithm) or not type(made).step.__module__.startswith("msdr."):
        return f"{code}. Its operators are its own."
    return f"{code}. It varies by {_DE if isinstance(made, MOEADDE) else _SBX}."


def _seeds(runs: pd.DataFrame) -> str:
    seeds = runs["seed"]
    return (
        f"{seeds.nunique()} for each algorithm on each instance, with seeds {seeds.min()} to "
        f"{seeds.max()}. Each run has a random stream of its own, so runs are not paired."
    )


def _test(rules: Rules) -> str:
    level = f"at the level {rules['alpha']:g}"
    if rules.get("test") == "rank-sum":
        correction = "with Holm's correction over the rivals on each instance"
        return f"The two-sided Wilcoxon rank-sum test {level}, {correction}."
    sides = "two-sided" if rules["tails"] == 2 else "one-sided in the direction of the difference"
    return f"Welch's t-test on each instance, {sides}, {level}, with no correction."


def _hypervolume(params: dict[str, Any]) -> str:
    text = (
        "The hypervolume of the final feasible points. Each objective is scaled to 0 at the ideal "
        "point and 1 at the nadir, the reference point is 1.1 in each, and the volume is divided "
        "by that of the box. It is exact up to three objectives, and above that estimated from "
        f"{params['hv_samples']:,} random points."
    )
    if params["hv_estimate"] == "paper":
        return f"{text} On DTLZ and WFG that estimate is kept even where few points are dominated."
    return f"{text} Where few of them are dominated, the dominated region itself is sampled."


_IGD_PLUS = (
    "On the same scale, to the reference set that the table of instances names. A built-in one has "
    f"{REFERENCE_POINTS:,} fixed random points of the true front: drawn evenly up to "
    f"{EDGELESS_UP_TO} objectives, and above that from its faces of every dimension."
)


def _versions(found: Lookup, labels: dict[str, str]) -> str:
    """The versions that the stores noted as the runs were made, and whose runs each made."""
    algorithms = defaultdict[str, dict[str, None]](dict)
    cells = found.rows[["algorithm", "settings", "shelf"]].drop_duplicates()
    for algorithm, settings, place in cells.itertuples(index=False):
        store = found.shelves[place].store
        noted = store.inputs.get(settings, {})
        libraries = [
            f"{name.removeprefix(LIBRARY)} {version}"
            for name, version in sorted(noted.items())
            if name.startswith(LIBRARY)
        ]
        recorded = [text for text, made in store.versions.items() if settings in made]
        for text in recorded or ["Not recorded, as msdr 2.0 or earlier made the runs"]:
            algorithms[", ".join([text, *libraries])][labels[algorithm]] = None
    if len(algorithms) == 1:
        return f"{next(iter(algorithms))}."
    return " ".join(f"{text}: {', '.join(names)}." for text, names in algorithms.items())


def _instances(jobs: list[Job], rules: Rules) -> Table:
    rows = []
    for job in {(job.key.problem, job.key.n_obj): job for job in jobs}.values():
        key = job.key
        sizes = key.n_obj, key.n_var, key.pop_size, key.n_gen, key.pop_size * key.n_gen
        rows.append((title(key.problem, rules), *sizes, *_scale_and_reference(job)))
    columns = ["problem", "M", "D", "N", "generations", "evaluations", "scale", "reference set"]
    caption = (
        "The instances, with their numbers of objectives M and of variables D, the population size "
        "N, the budget, and the source of the scale and of the reference set for IGD+."
    )
    return Table(pd.DataFrame(rows, columns=columns), caption)


def _scale_and_reference(job: Job) -> tuple[str, str]:
    if not job.front_known:
        return "from the runs", "from the runs"
    problem = job.problem.problem(job.key.n_obj)
    scale = "given" if job.problem.sources else "true front"
    if problem.reference_front is not None:
        return scale, "given"
    return scale, "none" if reference_set(problem) is None else "built in"
