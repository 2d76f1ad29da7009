"""Resolve a protocol's experiments into batches of jobs."""

import typing
from collections.abc import Iterable
from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple

from msdr.algorithms import Algorithm
from msdr.checks import listed, one_of, whole_number
from msdr.operators.directions import default_pop_size
from msdr.optimize import check_run, generations_in, hurt_by_units
from msdr.problems import PROBLEMS, RESHAPED, Problem
from msdr.problems.fronts import in_the_papers_table
from msdr.run import Run
from msdr_study.keys import Key, short_hash
from msdr_study.running.job import CURVES, KEPT, Batch, Job, Unusable
from msdr_study.running.recipes import Recipe
from msdr_study.settings import identity
from msdr_study.settings.identity import Settings
from msdr_study.settings.merging import over
from msdr_study.settings.params import Faults, at, mapping
from msdr_study.settings.protocol import Protocol
from msdr_study.settings.result_files import ResultFiles, reference_front
from msdr_study.settings.sweeps import variants
from msdr_study.settings.validation import BUDGETS
from msdr_study.user_code import loading
from msdr_study.user_code.sources import File, Sources

MAX_GENERATIONS = 10**7
MOST_VARIABLES_KEPT = 20_000  # of a run, unasked; more would fill the store


class Known(typing.Protocol):
    """What a plan asks of the stores, so that stored runs keep their keys."""

    def first_text(self, code: str, text: str) -> str:
        """The text under which an extension's code was first stored, or else this one."""

    def has_settings(self, hashed: str) -> bool:
        """Whether any run was stored under these settings."""


class _Instance(NamedTuple):
    """A problem at one size, with one budget."""

    name: str
    recipe: Recipe
    settings: Settings
    trial: Run  # it is never made, but holds the sizes, and each algorithm checks it
    counted: bool  # as in `Job`


class _Contender(NamedTuple):
    """An algorithm that is code, and not files of results."""

    recipe: Recipe
    made: Any
    settings: Settings


class Plan:
    """The batches of some experiments, in the order of their lists.

    Attributes:
        by_experiment: the batches of each experiment.
        settings: what each `Key.settings` stands for.
        aliases: the built-in problem behind each other name.
        texts: for each extension's "name:code", the hash of the text that stands in its keys.
    """

    def __init__(
        self,
        protocol: Protocol,
        experiments: Iterable[str],
        known: Known,
        earlier: "Plan | None" = None,
    ) -> None:
        """What an `earlier` plan has resolved is taken over, unless it may have changed since."""
        self._protocol = protocol
        self._params = protocol.params
        self._known = known
        self._state = repr(protocol.params)
        self._algorithms: dict[str, _Contender | ResultFiles] = {}
        self._instances: dict[str, _Instance] = {}
        self._problems: dict[str, tuple[Recipe, Problem]] = {}
        self._jobs: dict[tuple[str, Run, int], Job] = {}
        self._fixed_n_obj: dict[str, int | None] = {}
        self._resolved: dict[str, list[Batch]] = {}
        self.settings: dict[str, Settings] = {}
        self.aliases: dict[str, str] = {}
        self.texts: dict[str, str] = {}
        if earlier and earlier._state == self._state:
            self._take_over(earlier)

        self.by_experiment: dict[str, list[Batch]] = {}
        faults = Faults()
        for name in experiments:
            name = one_of("experiment", name, self._params["experiments"])
            place = "the parameters" if protocol.varied else f"{protocol.path}, experiment {name}"
            with faults.gathered(), at(place):
                if name not in self._resolved or not _still_hold(self._resolved[name]):
                    self._resolved[name] = self._experiment(self._params["experiments"][name])
                self.by_experiment[name] = self._resolved[name]
        faults.raise_any()

    @property
    def batches(self) -> list[Batch]:
        """The batches of all its experiments."""
        return [batch for batches in self.by_experiment.values() for batch in batches]

    def _take_over(self, earlier: "Plan") -> None:
        self.settings = earlier.settings
        self.aliases = earlier.aliases
        self.texts = earlier.texts
        self._resolved = dict(earlier._resolved)
        self._instances = {
            which: instance
            for which, instance in earlier._instances.items()
            if instance.recipe.sources is None and instance.recipe.front is None
        }

    def _experiment(self, entry: dict[str, Any]) -> list[Batch]:
        first = whole_number("first_seed", entry.get("first_seed", 1), 0, 10**18)
        seeds = range(first, first + entry["seeds"])
        keep = frozenset(one_of("keep", kind, KEPT) for kind in listed(entry.get("keep", [])))
        faults = Faults()
        algorithms = self._algorithm_names(entry)
        for name in algorithms:
            with faults.gathered(), at(name):
                self._set_up_algorithm(name)
        instances = []
        for name in listed(entry["problems"]):
            with faults.gathered():
                instances += self._sizes_of(
                    one_of("problem", name, self._params["problems"]), entry
                )
        faults.raise_any()

        batches = []
        for budgets in instances:
            for name in algorithms:
                for instance in budgets:
                    batches += self._batches(name, instance, seeds, keep)
        return batches

    def _algorithm_names(self, experiment: dict[str, Any]) -> list[str]:
        entries = self._params["algorithms"]
        names = [one_of("algorithm", name, entries) for name in listed(experiment["algorithms"])]
        return [one.name for one in variants(experiment.get("sweep"), names, entries)] or names

    def _set_up_algorithm(self, name: str) -> None:
        if name in self._algorithms:
            return
        entry = self._params["algorithms"][name]
        if "files" in entry:
            self._algorithms[name] = ResultFiles(name, entry)
        else:
            recipe, made = Recipe.set_up(entry, Recipe.algorithm)
            settings = identity.of_algorithm(recipe, made, self._text)
            self._algorithms[name] = _Contender(recipe, made, settings)

    def _sizes_of(self, name: str, experiment: dict[str, Any]) -> list[list[_Instance]]:
        """A problem's instances: for each number of objectives, one for each budget."""
        sizes = mapping("sizes", experiment.get("sizes"))
        budgets = _budgets(experiment)
        found = []
        for n_obj in self._numbers_of_objectives(name, experiment.get("n_obj"), sizes):
            with at(f"{name} with {n_obj} objectives"):
                found.append([self._instance(name, n_obj, over(sizes, one)) for one in budgets])
        return found

    def _numbers_of_objectives(self, name: str, given: Any, sizes: dict[str, Any]) -> list[int]:
        """A problem's own number of objectives if that is fixed, and otherwise the experiment's."""
        entry = self._params["problems"][name] | sizes
        keys = [key for key in entry if key not in (*BUDGETS, "reference_front")]
        options = {key: None if isinstance(entry[key], dict) else entry[key] for key in keys}
        which = repr(options)
        if which not in self._fixed_n_obj:
            with at(name):
                self._fixed_n_obj[which] = Recipe.read(options).fixed_n_obj()
        fixed = self._fixed_n_obj[which]
        if fixed:
            return [fixed]
        if listed(given) in ([None], []):
            raise ValueError(f"it lacks n_obj, which {name} needs")
        return [whole_number("n_obj", n_obj, 2) for n_obj in listed(given)]

    def _instance(self, name: str, n_obj: int, overrides: dict[str, Any]) -> _Instance:
        which = repr((name, n_obj, overrides))
        if which not in self._instances:
            self._instances[which] = self._new_instance(name, n_obj, overrides)
        return self._instances[which]

    def _new_instance(self, name: str, n_obj: int, overrides: dict[str, Any]) -> _Instance:
        options = self._options(name, n_obj, overrides)
        pop_size = self._params["pop_size"].get(n_obj) or default_pop_size(n_obj)
        n_gen = _generations(pop_size, {key: options.pop(key) for key in BUDGETS if key in options})
        which = repr((options, n_obj))  # several budgets share one problem
        if which not in self._problems:
            self._problems[which] = _set_up_problem(options, n_obj)
        recipe, problem = self._problems[which]

        settings: Settings = {"problem": identity.of_problem(recipe, problem, self._text)}
        settings["revision"] = identity.REVISION
        if problem.nadir is not None:  # other runs are scored when they are read
            settings["hv_samples"] = self._params["hv_samples"]
        if recipe.sources is None and problem.name != name:
            if name in PROBLEMS + RESHAPED:
                settings["problem"]["use"] = problem.name
            else:  # format 1 leaves that out of the key, so the store keeps watch
                self.aliases[name] = problem.name
        trial = Run(problem, pop_size, n_gen, seed=0)
        return _Instance(name, recipe, settings, trial, in_the_papers_table(problem))

    def _options(self, name: str, n_obj: int, overrides: dict[str, Any]) -> dict[str, Any]:
        """A problem's entry, with each map by number of objectives replaced by its value."""
        budget = {key: self._params[key] for key in BUDGETS if key in self._params}
        options = over(over(budget, self._params["problems"][name]), overrides)
        inherited = name not in (self._protocol.own.get("problems") or {})
        maps = {
            key: one for key, one in options.items() if isinstance(one, dict) and key != "label"
        }
        for option, values in maps.items():
            has_usual = option in ("n_var", "k") and ":" not in str(options["use"])
            may_lack = has_usual and inherited and option not in overrides
            if n_obj not in values and not may_lack:
                raise ValueError(_lacking(option, values, n_obj, has_usual))
            options[option] = values.get(n_obj)
        return options

    def _text(self, file: File) -> str:
        """A file's part in a key. It stays what it was when only comments or docstrings change."""
        code = f"{file.name}:{file.code}"
        if code not in self.texts:
            self.texts[code] = self._known.first_text(code, file.text)
        return self.texts[code]

    def _batches(
        self, name: str, instance: _Instance, seeds: range, keep: frozenset[str]
    ) -> list[Batch]:
        """An algorithm's runs on an instance: one batch, or for files one for each seed."""
        algorithm = self._algorithms[name]
        with at(f"{name} on {instance.name} with {instance.trial.problem.n_obj} objectives"):
            if isinstance(algorithm, _Contender):
                job = self._job_of_code(name, algorithm, instance, seeds[0])
                return [Batch(_keeping(job, keep), seeds)]
            batches = []
            results = algorithm.read(instance.name, instance.trial, seeds)
            for seed, F in zip(seeds, results, strict=True):
                values = None if isinstance(F, Unusable) else short_hash(F.tobytes())
                job = self._job(name, instance, {"values": values}, F, seed)
                batches.append(Batch(_keeping(job, keep), range(seed, seed + 1)))
            return batches

    def _job_of_code(self, name: str, algorithm: _Contender, instance: _Instance, seed: int) -> Job:
        which = name, instance.trial, seed  # many experiments have the same runs
        if which not in self._jobs:
            job = self._job(
                name, instance, _settings_on(algorithm, instance), algorithm.recipe, seed
            )
            if isinstance(algorithm.made, Algorithm):
                uneven = hurt_by_units(algorithm.made, instance.trial.problem)
                job = replace(job, stepwise=True, uneven=uneven)
            self._jobs[which] = job
        return self._jobs[which]

    def _as_stored(self, settings: Settings, algorithm: Any, problem: Recipe) -> Settings:
        """These settings, or an older form of them under which a store has runs."""
        algorithms = identity.forms_in_2_0(settings["algorithm"], algorithm)
        problems = identity.forms_in_2_0(settings["problem"], problem)
        for of_algorithm, of_problem in product(algorithms, problems):
            older = settings | {"algorithm": of_algorithm, "problem": of_problem}
            if older != settings and self._known.has_settings(identity.hashed(older)):
                return older
        return settings

    def _job(
        self, name: str, instance: _Instance, of_algorithm: Settings, algorithm: Any, seed: int
    ) -> Job:
        settings = {"algorithm": of_algorithm} | instance.settings
        if instance.recipe.sources or getattr(algorithm, "sources", None):
            settings = self._as_stored(settings, algorithm, instance.recipe)
        hashed = identity.hashed(settings)
        self.settings[hashed] = settings
        trial = instance.trial
        sizes = trial.problem.n_obj, trial.problem.n_var, trial.pop_size, trial.n_gen
        return Job(
            Key(name, instance.name, *sizes, hashed, seed),
            algorithm,
            instance.recipe,
            self._params["hv_samples"],
            front_known=trial.problem.nadir is not None,
            counted=instance.counted,
            refine=instance.counted and self._params["hv_estimate"] != "paper",
        )


def _set_up_problem(options: dict[str, Any], n_obj: int) -> tuple[Recipe, Problem]:
    """A problem's recipe, with any reference front that its entry names, and the problem."""
    entry = {key: value for key, value in options.items() if key != "reference_front"}
    recipe, problem = Recipe.set_up(entry, lambda one: one.problem(n_obj))
    pattern = options.get("reference_front")
    if pattern is None:
        return recipe, problem
    recipe = replace(recipe, front=reference_front(pattern, options["folder"], problem))
    return recipe, recipe.problem(n_obj)


def _still_hold(batches: list[Batch]) -> bool:
    """Whether planning would give these batches again, as they rest on unchanged code alone."""
    jobs = [batch.first for batch in batches]
    if any(not isinstance(job.algorithm, Recipe) or job.problem.front is not None for job in jobs):
        return False
    extensions = {id(sources): sources for job in jobs for sources in job.sources}
    return all(map(_is_unchanged_code, extensions.values()))


def _is_unchanged_code(sources: Sources) -> bool:
    has_data = sources.mentioned or any(not file.name.endswith(".py") for file in sources.files)
    return not (has_data or sources.edited() or loading.used_by(sources))


def _budgets(experiment: dict[str, Any]) -> list[dict[str, Any]]:
    """Each of an experiment's budgets, as an override of its problems'. It may have none."""
    given = [key for key in BUDGETS if experiment.get(key) is not None]
    if len(given) > 1:
        raise ValueError("give the budget as n_gen or as n_eval, and not as both")
    if not given:
        return [{}]
    return [{} if one is None else {given[0]: one} for one in listed(experiment[given[0]])]


def _generations(pop_size: int, budget: dict[str, Any]) -> int:
    for key, value in budget.items():
        whole_number(key, value, 1)  # so that null is refused
    return whole_number("n_gen", generations_in(pop_size, **budget), 1, MAX_GENERATIONS)


def _lacking(option: str, values: dict[Any, Any], n_obj: int, has_usual: bool) -> str:
    """The message for a map by number of objectives that lacks this number."""
    fault = f"{option} is given only for {list(values)} objectives"
    if has_usual:
        return f"{fault}; add `{n_obj}: null` for the usual size"
    if option == "reference_front":
        return f"{fault}; add `{n_obj}: null` for none"
    return fault


def _settings_on(algorithm: _Contender, instance: _Instance) -> Settings:
    """An algorithm's settings on this instance, if it can run there."""
    if isinstance(algorithm.made, Algorithm):
        check_run(algorithm.made, instance.trial)
    elif instance.trial.problem.constrained:  # msdr 1.0 scored a function's infeasible points too
        return algorithm.settings | {"scored": "feasible points"}
    return algorithm.settings


def _keeping(job: Job, asked: frozenset[str]) -> Job:
    """The job, keeping those of the asked arrays that it has, and those that it needs."""
    keep = set(asked)
    if not job.stepwise:  # only an Algorithm shows its generations and its variables
        keep -= {"history", "variables"}
    if not isinstance(job.algorithm, Recipe):  # a file has no evaluations and no time
        keep -= {"archive", "seconds"}
    if not job.front_known:  # it is scored when it is read
        keep.add("objectives")
        if job.stepwise and job.key.pop_size * job.key.n_var <= MOST_VARIABLES_KEPT:
            keep.add("variables")
        keep = {CURVES.get(kind, kind) for kind in keep}
    return job.keeping(*keep) if keep else job
