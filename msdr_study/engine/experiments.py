"""A protocol together with its stored runs. `Study` adds drawing to this."""

import shlex
import warnings
from collections import deque
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from msdr.checks import flag, one_of
from msdr.problems import Problem
from msdr.result import Result
from msdr_study._compat import upgrade
from msdr_study.engine import making, reading
from msdr_study.engine.running.compute import Machines
from msdr_study.engine.running.curves import CURVES
from msdr_study.engine.running.jobs import KEPT, generations
from msdr_study.engine.settings.params import METRICS, at
from msdr_study.engine.settings.plan import Batch, Plan
from msdr_study.engine.settings.protocol import Protocol
from msdr_study.engine.settings.recipes import Recipe
from msdr_study.engine.store import freshness
from msdr_study.engine.store.lookup import Lookup, Stored, find_array
from msdr_study.engine.store.ownership import permit
from msdr_study.engine.store.store import Store, first_text
from msdr_study.engine.store.verify import verify
from msdr_study.results.keys import KEY, Key, Score, digest
from msdr_study.results.labels import read_label
from msdr_study.results.rows import COLUMNS, keys_in
from msdr_study.results.stored import Results, fingerprint, unlike_published

_TAKEN = [*COLUMNS, "front_known", "label", "batch", "store", "experiment"]


class Experiments(Results):
    """The experiments that a params file describes.

    `Study` documents its arguments. For the rest of the package it also has `protocol`, `stores`,
    `plan` and `stored`, which are not public.
    """

    def __init__(
        self, params: str | Path | Protocol = "params.yaml", *, store: str | Path | None = None
    ) -> None:
        if isinstance(params, Protocol):
            self.protocol = params
        elif isinstance(params, str | Path):
            self.protocol = Protocol.read(Path(params), None if store is None else Path(store))
        else:
            raise ValueError(f"params must name a file, not {params!r}")
        self.stores = [Store(folder) for folder in self.protocol.stores]
        self.params, self._owner = self.protocol.params, self.protocol.owner
        algorithms = self.params["algorithms"].items()
        self.labels = {name: read_label(name, entry["label"]) for name, entry in algorithms}
        self.rules = dict(self.params["statistics"])
        for name, entry in self.params["problems"].items():
            if entry["label"] != name:
                self.rules.setdefault("problems", {})[name] = read_label(name, entry["label"])
        for name, entry in self.params["indicators"].items():
            if name in _TAKEN:
                raise ValueError(f"indicator {name}: a column has that name, so choose another")
            direction = 1 if entry["better"] == "more" else -1
            own = self.rules.setdefault("indicators", {})
            own[name] = read_label(name, entry["label"]), direction

    @property
    def store(self) -> Path:
        """The folder that runs are written to."""
        return self.protocol.stores[0]

    @property
    def figures(self) -> Path:
        """The folder that figures and tables are written to. Another study's is refused."""
        return permit(self.protocol.figures, self.protocol, "figures")

    @figures.setter
    def figures(self, folder: str | Path) -> None:
        self.protocol = replace(self.protocol, figures=Path(folder))

    def vary(
        self,
        changes: dict[str, Any],
        *,
        store: str | Path | None = None,
        figures: str | Path | None = None,
        reuse: bool = True,
    ) -> Self:
        """This study with `changes`, written as in a file that extends it. All experiments stay.

        It reads this study's runs unless `reuse` is False, and writes only to `store` and
        `figures`: by default, to scratch/ beside the params file.
        """
        protocol = self.protocol.vary(changes, store, figures, reuse)
        permit(protocol.stores[0], protocol, "store")
        permit(protocol.figures, protocol, "figures")
        return type(self)(protocol)

    def experiment(self, name: str | None = None) -> str:
        """An experiment's name as the file spells it. By default table2, or else the only one."""
        names = self.params["experiments"]
        if name is None:
            name = next(iter(names)) if len(names) == 1 else "table2"
            if name not in names:
                raise ValueError(f"name one of the experiments: {', '.join(names)}")
        return one_of("experiment", name, names)

    def unlike_published(self) -> list[str]:
        """The settings in which it differs from the study that its project has published."""
        root = [self.protocol, *self.protocol.bases][-1].path.parent
        return unlike_published(root, {"settings": fingerprint(self.protocol.own)})

    def plan(self, experiments: Iterable[str] = ()) -> Plan:
        """The batches of jobs of the experiments; by default, of all."""
        experiments = experiments or self.chosen or self.params["experiments"]
        plan = Plan(self.protocol, experiments, partial(first_text, self.stores))
        for store in self.stores:
            for name, now in plan.aliases.items():
                if store.aliases.get(name, now) != now:
                    raise ValueError(
                        f"in {store.folder} the problem {name} is {store.aliases[name]}, and now "
                        f"it is {now}: give it another name"
                    )
        return plan

    def missing(self, *experiments: str) -> pd.DataFrame:
        """The keys of the runs that the experiments (by default, all) lack. Nothing is written."""
        batches = self.plan(experiments).batches
        freshness.warn_of_unknown(batches, self.stores, self._command(experiments))
        return Lookup(batches, self.stores).absent

    def compute(
        self,
        *experiments: str,
        workers: int | None = None,
        scheduler: str | None = None,
        timeout: float | None = None,
        remake: bool = False,
    ) -> int:
        """Make the runs that the experiments (by default, all) lack, and return how many.

        Uses all cores unless given `workers`, or the address of a Dask `scheduler`. A run fails
        after `timeout` seconds. If any fails, the others are stored before this raises.

        After a change to the code it makes a sample of the stored runs again, and raises if they
        differ. With `remake` it tries one run of every cell, and replaces the cells that differ.
        """
        machines, made = Machines(workers, scheduler, timeout), []
        self.stores[0].reload()
        plan = self.plan(experiments)
        if flag("remake", remake) or not making.is_complete(plan, self.stores):
            permit(self.store, self.protocol, "store")
            made = making.complete(plan, self.stores, machines, remake, self._command([], True))
        freshness.warn_of_unchecked(plan.batches, self.stores)
        if any(job.theirs for job in made):
            for key in keys_in(self.missing(*experiments)):
                raise ValueError(
                    f"a file that {key.algorithm} on {key.problem} uses changed during the runs. "
                    "If its code writes that file, let it write outside extensions/"
                )
        return len(made)

    def runs(
        self, *experiments: str, metric: str | None = None, rerun: bool = True
    ) -> pd.DataFrame:
        """The rows of the experiments' runs under today's settings. Raises if any is missing.

        Where a front is unknown, the scores are on the scale of all the runs that are read here.
        "seconds" or one of the file's `indicators` gets a column if it is the `metric`, or the
        file's own. An indicator needs the final objectives: those that are not kept are made
        again, if `rerun` allows.
        """
        found = self.stored(self.plan(experiments).batches, experiments)
        runs, metric = reading.runs(found), self.metric(metric)
        if metric in self.params["indicators"]:
            if not rerun and any(F is None for F in reading.populations(found, found.rows, rerun)):
                remedy = "allow that, or use `keep: objectives`"
                raise ValueError(f"{metric} needs runs made again: {remedy}")
            entry = {k: v for k, v in self.params["indicators"][metric].items() if k != "better"}
            with at(f"indicator {metric}"):
                runs[metric] = reading.indicator(found, Recipe.read(entry).indicator())
        elif metric == "seconds":
            times = [find_array(self.stores, key, "seconds") for key in keys_in(runs)]
            for key in keys_in(runs[[one is None for one in times]]):
                raise ValueError(f"{key} has no time: that takes `keep: seconds`, and no `files`")
            runs[metric] = np.array(times).ravel()
        return runs

    def metric(self, name: str | None = None) -> str:
        """An indicator's name as the file spells it. By default the file's own, or else hv."""
        names = dict.fromkeys([*METRICS, *self.params["indicators"], "seconds"])
        return one_of("metric", name or self.rules.get("metric", "hv"), names)

    def arrays(self, experiment: str, kind: str) -> dict[Key, NDArray[Any]]:
        """Each run's array of a kind that the experiment keeps, such as "population" or "history".
        Functions and files have no history and no variables, and are left out of those."""
        kind, batches = one_of("kind of array", kind, KEPT), self.plan([experiment]).batches
        if kind in CURVES:
            return reading.curves_of(self.stored(batches, [experiment]), kind)
        if kind == "variables":
            batches = [batch for batch in batches if batch.first.stepwise]
        batches = [Batch(replace(job, keep=frozenset([kind])), seeds) for job, seeds in batches]
        keys = keys_in(self.stored(batches, [experiment]).rows)
        return {key: np.array(find_array(self.stores, key, kind), float) for key in keys}

    def extent(self, problem: str, n_obj: int, experiment: str) -> NDArray[np.float64]:
        """The ideal and the nadir point of one of an experiment's problems."""
        made = self.problem(problem, n_obj, experiment)
        if made.nadir is None:
            raise ValueError(f"the front of {problem} is unknown: give it a nadir")
        return np.array([made.ideal, made.nadir])

    def problem(self, name: str, n_obj: int, experiment: str | None = None) -> Problem:
        """A problem with the sizes that the experiment gives it."""
        first, *_ = self._batches(self.experiment(experiment), problem=name, n_obj=n_obj)
        return first.first.problem.problem(n_obj)

    def replay(
        self,
        algorithm: str,
        problem: str,
        n_obj: int,
        seed: int = 1,
        *,
        experiment: str | None = None,
        n_gen: int | None = None,
    ) -> Result:
        """Make one of an experiment's runs again, as a `Result` with its variables. It warns if
        that is not the stored run. Give `n_gen` if the experiment has several budgets."""
        experiment = self.experiment(experiment)
        fields = {"algorithm": algorithm, "problem": problem, "n_obj": n_obj, "seed": seed}
        if n_gen:
            fields["n_gen"] = n_gen
        batch, *others = self._batches(experiment, **fields)
        if any(other.first.key != batch.first.key for other in others):
            raise ValueError(f"{experiment} has several budgets: choose one with n_gen=")
        job = replace(batch.job(int(seed)), keep=frozenset())
        if not job.stepwise or not isinstance(job.algorithm, Recipe):
            raise ValueError(f"{algorithm} is a function or a file, which gives no variables")
        search = generations(job, job.algorithm.algorithm(), job.problem.problem(n_obj))
        [result] = deque(search, maxlen=1)
        rows = self.stored([Batch(job, range(job.key.seed, job.key.seed + 1))], [experiment]).rows
        if digest(result.F[result.feasible]) != rows["digest"].item():
            text = f"{job.key} is not the stored run: the code or the maths library differs"
            warnings.warn(text, stacklevel=2)
        return result

    def populations(
        self, experiment: str, runs: pd.DataFrame, *, rerun: bool = True
    ) -> list[NDArray[Any] | None]:
        """The final objectives of some rows of `runs(experiment)`: as kept, or else made again.
        Where that fails there is a warning, and None. Without `rerun`, none is made again."""
        found = self.stored(self.plan([experiment]).batches, [experiment])
        rows = runs[KEY].merge(found.rows, "left")
        strangers = keys_in(rows[rows["batch"].isna()])
        if strangers:
            raise KeyError(f"the experiment {experiment} has no run {strangers[0]}")
        return reading.populations(found, rows, rerun)

    def verify(self, *experiments: str, workers: int | None = None) -> str:
        """Recompute a sample that covers every algorithm and problem. Raises if it differs."""
        machines = Machines(workers)
        found = self.stored(self.plan(experiments).batches, experiments)
        jobs = [replace(job, keep=frozenset()) for job in found.jobs(found.rows)]
        scores = map(Score._make, found.rows[list(Score._fields)].itertuples(index=False))
        return verify(list(map(Stored, jobs, scores)), machines, self._command(experiments, True))

    def stored(self, batches: list[Batch], experiments: Iterable[str]) -> Lookup:
        """The batches' runs. If any is missing, the error says how to make it."""
        found = Lookup(batches, self.stores)
        if len(found.absent):
            raise ValueError(
                f"{len(found.absent)} runs are not stored under today's settings, such as "
                f"{keys_in(found.absent.head(1))[0]}. Make them with: {self._command(experiments)}"
            )
        for key in [job.key for job in upgrade.pending(batches, self.stores)[:1]]:
            warnings.warn(
                f"{key.algorithm} on {key.problem} was stored by an earlier msdr, which could get "
                f"such runs wrong. Check it with: {self._command(experiments)}",
                stacklevel=3,
            )
        return found

    def _command(self, experiments: Iterable[str], remake: bool = False) -> str:
        """The one that makes the experiments' runs, from any folder."""
        if self.protocol.varied:
            return "compute(remake=True)" if remake else "compute()"
        words = [
            *experiments,
            *["--remake"] * remake,
            "--params",
            str(self.protocol.path.resolve()),
        ]
        if self._owner.store:
            words += ["--store", str(self.store.resolve())]
        return f"python -m msdr_study run {shlex.join(words)}"

    def _batches(self, experiment: str, **fields: Any) -> list[Batch]:
        """Those of an experiment that have a run with these fields of its key."""
        for field in {"algorithm", "problem"} & set(fields):
            fields[field] = one_of(field, fields[field], self.params[f"{field}s"])
        batches = []
        for batch in self.plan([experiment]).batches:
            key = batch.first.key
            if fields.get("seed") in batch.seeds:
                key = key._replace(seed=fields["seed"])
            if all(getattr(key, field) == value for field, value in fields.items()):
                batches.append(batch)
        if not batches:
            raise ValueError(f"the experiment {experiment} has no run with {fields}")
        return batches
