"""Resolve a protocol's experiments into batches of jobs."""

import json
import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise, product
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from msdr._kernels.compiled import Floats
from msdr.algorithms import Algorithm
from msdr.checks import flag, known_keys, one_of, whole_number
from msdr.indicators import impossible
from msdr.operators.directions import default_pop_size
from msdr.optimize import check_run, hurt_by_units
from msdr.problems import PROBLEMS, RESHAPED, Problem
from msdr.problems.fronts import in_the_papers_table
from msdr.reading import read_front, read_objectives, read_sets
from msdr.run import Run
from msdr_study.keys import KEY, Key, code_hash, short_hash
from msdr_study.settings.params import MAX_GENERATIONS, Protocol, at, listed, mapping, variants
from msdr_study.settings.recipes import Recipe
from msdr_study.settings.sources import Sources, inside

# Raise it when a problem, a shared operator or a score changes: every stored run is then outdated.
REVISION = 1
KEPT = ["population", "probabilities", "history", "archive", "seconds", "objectives", "variables"]
# Each kind of curve, and the kind that holds its points where they are scored when they are read.
CURVES = {"history": "generations", "archive": "archives"}
ALL_KINDS = [*KEPT, *CURVES.values(), "refined"]


class Unusable(str):
    """Why another tool's result cannot be scored."""


@dataclass(frozen=True)
class Job:
    """All that a worker needs.

    Attributes:
        algorithm: a recipe; or another tool's final objectives; or why those cannot be used.
        keep: the kinds of arrays to keep.
        front_known: whether the problem has a nadir. If not, the run is scored when it is read.
        stepwise: whether the algorithm is an `Algorithm`, and not a function or a file.
        uneven: whether the known front's ranges put that `Algorithm` at a disadvantage.
        counted: whether its row has the paper's plain estimate of HV, however rough that is.
        refine: whether such a rough one gives way to a better, which is kept as an array.
    """

    key: Key
    algorithm: Recipe | Floats | Unusable
    problem: Recipe
    hv_samples: int
    keep: frozenset[str] = frozenset()
    front_known: bool = True
    stepwise: bool = False
    uneven: bool = False
    counted: bool = False
    refine: bool = False

    @property
    def sources(self) -> list[Sources]:
        """Those of its algorithm and its problem, where they are a user's."""
        both = getattr(self.algorithm, "sources", None), self.problem.sources
        return [one for one in both if one]


class Batch(NamedTuple):
    """Runs that differ only in their seed. `first` is the job of the first."""

    first: Job
    seeds: range

    def job(self, seed: int) -> Job:
        """The job of one seed."""
        return replace(self.first, key=self.first.key._replace(seed=seed))


def keys_of(batches: list[Batch]) -> pd.DataFrame:
    """One row a run: its key, and the place of its `batch`. A run may stand in several."""
    firsts = pd.DataFrame([batch.first.key for batch in batches], columns=KEY)
    places = np.repeat(np.arange(len(batches)), [len(batch.seeds) for batch in batches])
    seeds = np.array([seed for batch in batches for seed in batch.seeds], np.int64)
    return firsts.take(places).assign(seed=seeds, batch=places).reset_index(drop=True)


class _Instance(NamedTuple):
    name: str
    recipe: Recipe
    problem: Problem
    settings: dict[str, Any]
    trial: Run  # never made: each algorithm checks it


class Plan:
    """The batches of some experiments, in the order of their lists.

    Attributes:
        by_experiment: the batches of each experiment.
        settings: what each `Key.settings` stands for.
        aliases: the built-in problem behind each other name.
        texts: for each extension's "name:code_hash", the hash of a text that stands in its keys.
    """

    def __init__(
        self,
        protocol: Protocol,
        experiments: Iterable[str],
        first_text: Callable[[str, str], str],
        earlier: "Plan | None" = None,
    ) -> None:
        """`first_text(code, text)` gives the text under which a store has that code's runs. What an
        `earlier` plan resolved without a user's file is not resolved again."""
        self._protocol, self._params, self._first_text = protocol, protocol.params, first_text
        self._algorithms: dict[str, tuple[Recipe, Any, dict[str, Any]]] = {}
        self._instances: dict[str, _Instance] = {}
        self._owners: dict[tuple[str, Path], tuple[Any, ...]] = {}
        self.texts: dict[str, str] = {}
        self.by_experiment: dict[str, list[Batch]] = {}
        self.settings: dict[str, dict[str, Any]] = earlier.settings if earlier else {}
        self.aliases: dict[str, str] = earlier.aliases if earlier else {}
        self._built_in: dict[str, list[Batch]] = earlier._built_in if earlier else {}
        for name in experiments:
            name = one_of("experiment", name, self._params["experiments"])
            entry, which = self._params["experiments"][name], repr((name, self._params))
            with at("the parameters" if protocol.varied else f"{protocol.path}, experiment {name}"):
                batches = self._built_in.get(which) or list(self._experiment(entry))
            self.by_experiment[name] = batches
            jobs = (batch.first for batch in batches)
            if all(job.stepwise and not job.sources and job.problem.front is None for job in jobs):
                self._built_in[which] = batches

    @property
    def batches(self) -> list[Batch]:
        """All of them."""
        return [batch for batches in self.by_experiment.values() for batch in batches]

    def _hashed(self, name: str, content: bytes) -> str:
        """A file's part in a key. It stays what it was when only comments or docstrings change."""
        code = f"{name}:{code_hash(name, content)}"
        if code not in self.texts:
            self.texts[code] = self._first_text(code, short_hash(content, 16))
        return self.texts[code]

    def _experiment(self, entry: dict[str, Any]) -> Iterator[Batch]:
        first = whole_number("first_seed", entry.get("first_seed", 1), 0, 10**18)
        seeds = range(first, first + entry["seeds"])
        keep = frozenset(one_of("keep", kind, KEPT) for kind in listed(entry.get("keep", [])))
        entries, known = self._params["algorithms"], self._params["problems"]
        algorithms = [one_of("algorithm", name, entries) for name in listed(entry["algorithms"])]
        swept = variants(entry.get("sweep"), algorithms, entries)
        algorithms = [one.name for one in swept] or algorithms
        named = dict.fromkeys([*known, *PROBLEMS, *RESHAPED])
        problems = [one_of("problem", name, named) for name in listed(entry["problems"])]
        if unlisted := [name for name in problems if name not in known]:
            raise ValueError(f"add the line `{unlisted[0]}: {{}}` under `problems:`")
        overrides = mapping("sizes", entry.get("sizes"))
        sizes = {name: self._sizes(name, entry.get("n_obj"), overrides) for name in problems}
        budgets = [{} if n is None else {"n_gen": n} for n in listed(entry.get("n_gen"))]
        for problem, n_obj in [(name, n_obj) for name in problems for n_obj in sizes[name]]:
            with at(f"{problem} with {n_obj} objectives"):
                instances = [self._instance(problem, n_obj, overrides | one) for one in budgets]
            for name, instance in product(algorithms, instances):
                with at(f"{name} on {problem} with {n_obj} objectives"):
                    if "files" in entries[name]:
                        yield from self._from_files(name, instance, seeds, keep)
                    else:
                        yield self._from_code(name, instance, seeds, keep)

    def _sizes(self, name: str, given: Any, overrides: dict[str, Any]) -> list[int]:
        """A problem's own number of objectives if that is fixed, and otherwise the experiment's."""
        entry = self._params["problems"][name] | overrides
        keys = [key for key in entry if key not in ("n_gen", "reference_front")]
        options = {key: None if isinstance(entry[key], dict) else entry[key] for key in keys}
        with at(name):
            if fixed := Recipe.complete(options, Recipe.fixed_n_obj).fixed_n_obj():
                return [fixed]
        if listed(given) in ([None], []):
            raise ValueError(f"it lacks n_obj, which {name} needs")
        return [whole_number("n_obj", n_obj, 2) for n_obj in listed(given)]

    def _instance(self, name: str, n_obj: int, overrides: dict[str, Any]) -> _Instance:
        which = repr((name, n_obj, overrides))
        if which in self._instances:
            return self._instances[which]
        options = self._options(name, n_obj, overrides)
        n_gen = whole_number("n_gen", options.pop("n_gen"), 1, MAX_GENERATIONS)
        pattern = options.pop("reference_front", None)
        recipe = Recipe.complete(options, lambda one: one.problem(n_obj))
        if pattern is not None:
            front = _reference_front(pattern, options["folder"], recipe.problem(n_obj))
            recipe = replace(recipe, front=front)
        problem = recipe.problem(n_obj)
        settings: dict[str, Any] = {"problem": recipe.describe(problem, self._hashed)}
        if problem.nadir is not None:  # other runs are scored when they are read
            settings["hv_samples"] = self._params["hv_samples"]
        if recipe.sources is None and problem.name != name:
            if name in PROBLEMS + RESHAPED:
                settings["problem"]["use"] = problem.name
            else:  # format 1 leaves that out of the key, so the store keeps watch
                self.aliases[name] = problem.name
        pop_size = self._params["pop_size"].get(n_obj) or default_pop_size(n_obj)
        settings["revision"] = REVISION
        trial = Run(problem, pop_size, n_gen, seed=0)
        self._instances[which] = _Instance(name, recipe, problem, settings, trial)
        return self._instances[which]

    def _options(self, name: str, n_obj: int, overrides: dict[str, Any]) -> dict[str, Any]:
        """A problem's entry, with each map by number of objectives replaced by its value."""
        options = {"n_gen": self._params["n_gen"]} | self._params["problems"][name] | overrides
        inherited = name not in (self._protocol.own.get("problems") or {})
        for option, value in list(options.items()):
            if not isinstance(value, dict) or option == "label":
                continue
            options[option] = value.get(n_obj)
            has_usual = option in ("n_var", "k") and ":" not in str(options["use"])
            if n_obj in value or (has_usual and inherited and option not in overrides):
                continue
            null = "the usual size" if has_usual else "none" if option == "reference_front" else ""
            remedy = f"; add `{n_obj}: null` for {null}" if null else ""
            raise ValueError(f"{option} is given only for {list(value)} objectives{remedy}")
        return options

    def _from_code(
        self, name: str, instance: _Instance, seeds: range, keep: frozenset[str]
    ) -> Batch:
        if name not in self._algorithms:
            recipe = Recipe.complete(self._params["algorithms"][name], Recipe.algorithm)
            made = recipe.algorithm()
            self._algorithms[name] = recipe, made, recipe.describe(made, self._hashed)
        recipe, made, described = self._algorithms[name]
        problem, stepwise, uneven = instance.problem, isinstance(made, Algorithm), False
        if stepwise:
            check_run(made, instance.trial)
            uneven = hurt_by_units(made, problem)
        elif problem.constrained:  # msdr 1.0 scored a function's infeasible points too
            described = described | {"scored": "feasible points"}
        job = self._job(name, instance, described, recipe, seeds[0])
        job = replace(job, keep=_kept(keep, job, stepwise), stepwise=stepwise, uneven=uneven)
        return Batch(job, seeds)

    def _from_files(
        self, name: str, instance: _Instance, seeds: range, keep: frozenset[str]
    ) -> Iterator[Batch]:
        entry, problem, trial = self._params["algorithms"][name], instance.problem, instance.trial
        implied = {"folder", "use"} if entry["use"] == name else {"folder"}
        known_keys(name, set(entry) - implied, ["files", "sets", "label"])
        several = flag("sets", entry.get("sets", False))
        fields: dict[str, Any] = {"problem": instance.name, "PROBLEM": instance.name.upper()}
        fields |= {"n_obj": problem.n_obj, "n_var": problem.n_var, "n_gen": trial.n_gen}
        sets: dict[Path, list[Floats | None]] = {}
        for seed in seeds:
            file = _fill(entry["files"], fields | {"seed": seed})
            path = inside(entry["folder"], file, absent=True)
            run = (*fields.values(), None if several else seed)
            if self._owners.setdefault((name, path), run) != run:
                needs = "{seed} (or `sets: true`), and each {problem}, {n_obj}, {n_var} or {n_gen}"
                fault = f"{file} would stand for different runs"
                raise ValueError(f"{fault}. The pattern needs {needs} that varies")
            found: Floats | Unusable
            if not path.exists():
                found = Unusable(f"there is no file {path}")
            elif several:
                if path not in sets:
                    sets[path] = _sets(path, problem, seeds)
                found = _usable(sets[path][seed - 1], path, problem)
            else:
                F = read_objectives(path, problem.n_obj, trial.pop_size, problem.objective_names)
                found = _usable(F, path, problem)
            values = None if isinstance(found, Unusable) else short_hash(found.tobytes())
            job = self._job(name, instance, {"values": values}, found, seed)
            yield Batch(replace(job, keep=_kept(keep, job, False)), range(seed, seed + 1))

    def _job(
        self, name: str, instance: _Instance, described: dict[str, Any], algorithm: Any, seed: int
    ) -> Job:
        settings = {"algorithm": described} | instance.settings
        try:
            hashed = short_hash(json.dumps(settings, sort_keys=True))
        except TypeError as error:
            raise ValueError(f"options must be numbers, text, lists or maps: {error}") from None
        self.settings[hashed] = settings
        problem = instance.problem
        sizes = problem.n_obj, problem.n_var, instance.trial.pop_size, instance.trial.n_gen
        key = Key(name, instance.name, *sizes, hashed, seed)
        job = Job(key, algorithm, instance.recipe, self._params["hv_samples"])
        counted = in_the_papers_table(problem)
        refine = counted and self._params["hv_estimate"] != "paper"
        return replace(job, front_known=problem.nadir is not None, counted=counted, refine=refine)


def _kept(asked: frozenset[str], job: Job, stepwise: bool) -> frozenset[str]:
    """The arrays that a run must keep. Only an Algorithm has generations and variables to show,
    and a file has no evaluations and no time."""
    keep = set(asked)
    if not stepwise:
        keep -= {"history", "variables"}
    if not isinstance(job.algorithm, Recipe):
        keep -= {"archive", "seconds"}
    if not job.front_known:
        keep.add("objectives")
        if stepwise and job.key.pop_size * job.key.n_var <= 20_000:  # more would fill the store
            keep.add("variables")
        keep = {CURVES.get(kind, kind) for kind in keep}
    return frozenset(keep)


def _usable(F: Floats | None, path: Path, problem: Problem) -> Floats | Unusable:
    """It is checked here, and not only when it is scored, so that no earlier score is shown."""
    if F is None:
        return Unusable(f"{path} is cut short in its last set. If that is whole, end it with #")
    fault = impossible(F, problem)
    return Unusable(f"in {path}, {fault}") if fault else F


def _reference_front(pattern: object, folder: Path, problem: Problem) -> Floats:
    n_obj = problem.n_obj
    with at(f"reference_front, which for a size that has none is a map with `{n_obj}: null`"):
        path = inside(folder, _fill(pattern, {"n_obj": n_obj}))
    return read_front(path, n_obj, problem.objective_names)


def _sets(path: Path, problem: Problem, seeds: range) -> list[Floats | None]:
    sets = read_sets(path, problem.n_obj, problem.objective_names)
    for seed in (seeds[0], seeds[-1]):
        if not 1 <= seed <= len(sets):
            raise ValueError(f"{path} has sets 1 to {len(sets)}, none for seed {seed}")
    if len(sets) > seeds[-1]:
        text = f"{path} has {len(sets)} sets, and the last seed is {seeds[-1]}"
        sizes = [len(F) for F in sets if F is not None and len(F)]
        if any(a + b <= max(sizes) for a, b in pairwise(sizes[: seeds[-1] + 1])):
            remedy = "Delete any empty line or # that splits a run, or else the sets past that seed"
            raise ValueError(f"{text}. Their sizes are {sizes}. {remedy}")
        warnings.warn(f"{text}. Does an empty line or a # split a run?", stacklevel=2)
    return sets


def _fill(pattern: object, fields: dict[str, Any]) -> str:
    """A file's name from a pattern such as {problem}_{seed:02}.csv."""
    field = r"{(\w*)(?::[<>]?\d{0,2}[ds]?)?}"
    known_keys(f"the pattern {pattern}", re.findall(field, str(pattern)), fields)
    if re.search("[{}]", re.sub(field + "|{{|}}", "", str(pattern))):
        raise ValueError(f"in {pattern}, braces must hold one of: {', '.join(fields)}")
    return str(pattern).format(**fields)
