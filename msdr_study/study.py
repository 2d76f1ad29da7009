"""`Study`: a protocol together with its stored runs."""

import json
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
from msdr_study.files import portable
from msdr_study.keys import KEY, Key, digest, short_hash
from msdr_study.labels import read_label
from msdr_study.report import export
from msdr_study.running.compute import Machines, make
from msdr_study.running.jobs import generations, under_watch
from msdr_study.settings.params import METRICS, Protocol, at
from msdr_study.settings.plan import CURVES, KEPT, Batch, Plan
from msdr_study.settings.recipes import Recipe
from msdr_study.store import migration, scoring
from msdr_study.store.lookup import Lookup, find_array, stored_rows
from msdr_study.store.store import COLUMNS, first_text, folders_in, keys_in
from msdr_study.store.verify import made_here, verify

PUBLISHED = "published.json"  # beside the params files: the `fingerprint` of each that is published
_TAKEN = [*COLUMNS, "front_known", "label", "batch", "store", "experiment"]


class Study:
    """The experiments that a params file describes, with their stored runs.

    A study that extends another reads that one's runs too, but writes only to its own store.
    Given `store`, it reads and writes that folder alone. It shows only runs that today's code made,
    or code that is declared equal to it.

    Attributes:
        params: the file's content.
        labels: what tables and figures call each algorithm.
        rules: the file's `statistics`, with the name and direction of each of its `indicators`.
        chosen: the experiments that a method takes if it is given none; if this is empty, all.
    """

    chosen: tuple[str, ...] = ()
    _plan: Plan | None = None

    def __init__(
        self, params: str | Path | Protocol = "params.yaml", *, store: str | Path | None = None
    ) -> None:
        if isinstance(params, str | Path):
            params = Protocol.read(Path(params), None if store is None else Path(store))
        if not isinstance(params, Protocol):
            raise ValueError(f"params must name a file, not {params!r}")
        self.protocol = params
        self._open_stores()
        self.params = self.protocol.params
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

    def _open_stores(self) -> None:
        found = [store for home in self.protocol.stores for store in folders_in(home)]
        self.stores = [store for store in found if store.current]
        self._others = [store for store in found if not store.current]

    @property
    def store(self) -> Path:
        """The folder that runs are written to."""
        return self.protocol.stores[0]

    @property
    def figures(self) -> Path:
        """The folder that figures and tables are written to. Another study's is refused."""
        return self.protocol.permit(self.protocol.figures, "figures")

    def folder(self, name: str = "") -> Path:
        """The folder of figures, or a notebook's folder in it, marked as this study's."""
        purpose = "notebook's figures" if name else "figures"
        return self.protocol.claim(self.figures / name, "figures", purpose)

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
        protocol.permit(protocol.stores[0], "store")
        protocol.permit(protocol.figures, "figures")
        return type(self)(protocol)

    def experiment(self, name: str | None = None) -> str:
        """An experiment's name as the file spells it. By default table2, or else the only one."""
        names = self.params["experiments"]
        if name is None:
            name = next(iter(names)) if len(names) == 1 else "table2"
            if name not in names:
                raise ValueError(f"name one of the experiments: {', '.join(names)}")
        return one_of("experiment", name, names)

    def fingerprint(self, *experiments: str) -> dict[str, str]:
        """A hash of its `statistics`, and of the stored runs of each of these experiments."""
        found = {"statistics": short_hash(repr(sorted(self.params["statistics"].items())))}
        by_experiment = self.plan(experiments).by_experiment if experiments else {}
        for name, batches in by_experiment.items():
            bare = [Batch(replace(job, keep=frozenset()), seeds) for job, seeds in batches]
            rows = Lookup(bare, self.stores).rows
            found[name] = short_hash("".join(rows["digest"]).encode() + rows["hv"].values.tobytes())
        return found

    def published(self) -> dict[str, str]:
        """The `fingerprint` with which its project has published it, if it has."""
        path = self.protocol.path.resolve().with_name(PUBLISHED)
        studies = json.loads(path.read_bytes()) if path.is_file() else {}
        return dict(studies.get(self.protocol.path.resolve().name, {}))

    def unlike_published(self, *experiments: str) -> list[str]:
        """The parts of that `fingerprint` which are not those that were `published`."""
        ours = self.fingerprint(*experiments) if (theirs := self.published()) else {}
        return [name for name in ours if ours[name] != theirs.get(name)]

    def plan(self, experiments: Iterable[str] = ()) -> Plan:
        """The batches of jobs of the experiments; by default, of all."""
        experiments = experiments or self.chosen or self.params["experiments"]
        texts = partial(first_text, self.stores + self._others)
        plan = self._plan = Plan(self.protocol, experiments, texts, self._plan)
        for store in self.stores:
            for name, now in plan.aliases.items():
                if store.aliases.get(name, now) != now:
                    fault = f"the problem {name} is {store.aliases[name]}, and now it is {now}"
                    raise ValueError(f"in {store.folder} {fault}: give it another name")
        return plan

    def missing(self, *experiments: str) -> pd.DataFrame:
        """The keys of the runs that the experiments (by default, all) lack. Nothing is written."""
        self._open_stores()
        return Lookup(self.plan(experiments).batches, self.stores).absent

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

        If other code has made some of them, it raises. With `remake` it makes them beside those.
        """
        machines = Machines(workers, scheduler, timeout)
        self._open_stores()
        plan, stores, store = self.plan(experiments), self.stores, self.stores[0]
        found = Lookup(plan.batches, stores)
        if not flag("remake", remake):
            self._refuse_other_code(found, experiments)
        noted = {name for one in stores for name in [*one.texts, *one.aliases]}
        unnoted = {*plan.texts, *plan.aliases} - noted
        if found.absent.empty and not unnoted and not migration.pending(plan.batches, stores):
            return 0
        self.protocol.permit(self.store, "store")
        with store.writing():
            store.aliases |= plan.aliases
            store.texts |= plan.texts
            add = partial(store.add, settings=plan.settings)
            repaired = migration.repair(plan.batches, stores, machines, partial(add, repair=True))
            jobs = Lookup(plan.batches, stores).missing_jobs()
            make(jobs, add, store.save, machines)
        if any(job.sources for job in jobs) and len(self.missing(*experiments)):
            remedy = "If its code writes that file, let it write outside extensions/"
            raise ValueError(f"a file that an extension uses changed during the runs. {remedy}")
        return repaired + len(jobs)

    def of_other_code(self, *experiments: str) -> pd.DataFrame:
        """The stored rows that other code made for the experiments, to hold beside `runs`. Where
        there are several, they are those of the study that this one builds on."""
        others = sorted(self._others[::-1], key=lambda one: one.folder not in self.protocol.stores)
        return scoring.runs(Lookup(self.plan(experiments).batches, others))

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
        runs, metric = scoring.runs(found), self.metric(metric)
        if metric in self.params["indicators"]:
            entry = {k: v for k, v in self.params["indicators"][metric].items() if k != "better"}
            with at(f"indicator {metric}"):
                function = Recipe.complete(entry, Recipe.indicator).indicator()
                runs[metric] = scoring.indicator(found, function, rerun)
        elif metric == "seconds":
            times = [find_array(self.stores, key, "seconds") for key in keys_in(runs)]
            if lacking := keys_in(runs[[one is None for one in times]]):
                remedy = "that takes `keep: seconds`, and no `files`"
                raise ValueError(f"{lacking[0]} has no time: {remedy}")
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
            return scoring.curves_of(self.stored(batches, [experiment]), kind)
        if kind == "variables":
            batches = [batch for batch in batches if batch.first.stepwise]
        batches = [Batch(replace(job, keep=frozenset([kind])), seeds) for job, seeds in batches]
        if len(Lookup(batches, self.stores).absent) > len(self.missing(experiment)):
            raise ValueError(f"the experiment {experiment} lacks `keep: {kind}`: add that, and run")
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
        """Make one of an experiment's runs again, as a `Result` with its variables. Give `n_gen`
        if the experiment has several budgets. Under another maths library it may be another run,
        and then there is a warning."""
        experiment = self.experiment(experiment)
        fields = {"algorithm": algorithm, "problem": problem, "n_obj": n_obj, "seed": seed}
        batch, *others = self._batches(experiment, **fields | ({"n_gen": n_gen} if n_gen else {}))
        if any(other.first.key != batch.first.key for other in others):
            raise ValueError(f"{experiment} has several budgets: choose one with n_gen=")
        job = replace(batch.job(int(seed)), keep=frozenset())
        if not job.stepwise or not isinstance(job.algorithm, Recipe):
            raise ValueError(f"{algorithm} is a function or a file, which gives no variables")
        search = generations(job, job.algorithm.algorithm(), job.problem.problem(n_obj))
        with under_watch(job):
            [result] = deque(search, maxlen=1)
        rows = self.stored([Batch(job, range(job.key.seed, job.key.seed + 1))], [experiment]).rows
        if digest(result.F[result.feasible]) != rows["digest"].item():
            if made_here(rows["arithmetic"].item()):
                raise ValueError(f"{job.key} does not repeat: it draws on more than its seed")
            warnings.warn(f"{job.key} is another run under this maths library", stacklevel=2)
        return result

    def populations(
        self, experiment: str, runs: pd.DataFrame, *, rerun: bool = True
    ) -> list[NDArray[Any] | None]:
        """The final objectives of some rows of `runs(experiment)`: as kept, or else made again.
        One that does not come out as stored is None. Without `rerun`, none is made again."""
        found = self.stored(self.plan([experiment]).batches, [experiment])
        rows = runs[KEY].merge(found.rows, "left")
        if strangers := keys_in(rows[rows["batch"].isna()]):
            raise KeyError(f"the experiment {experiment} has no run {strangers[0]}")
        return scoring.populations(found, rows, rerun)

    def verify(self, *experiments: str, workers: int | None = None, adopt: bool = False) -> str:
        """Recompute a sample that covers every algorithm and problem. Raises if it differs.

        To `adopt` is to declare that an edit to the code changes no run. One run of every algorithm
        on every instance must match first. It holds for a whole store, so it takes no experiments.
        """
        machines = Machines(workers)
        if not flag("adopt", adopt):
            return verify(self.stored(self.plan(experiments).batches, experiments), machines)
        if experiments or self.protocol.varied or self.protocol.own.get("only"):
            raise ValueError("adopting takes a file's whole study: no experiments, and no `only`")
        self._open_stores()
        batches, said = self.plan(self.params["experiments"]).batches, []
        at_stake = self.at_stake(Lookup(batches, self.stores).unmade)
        for store in [one for one in self._others if self.store in (one.folder, one.folder.parent)]:
            if len(Lookup(batches, self.stores).unmade.merge(Lookup(batches, [store]).rows)):
                try:
                    report = verify(Lookup(batches, [store]), machines, thorough=True)
                    with store.writing(adopt=True):
                        self.stores.append(store)
                    said.append(f"{store.folder} is adopted: {report}")
                except ValueError as error:
                    said.append(f"{store.folder} is not adopted: {error}")
        if self.protocol.stores[1:] and self.at_stake(Lookup(batches, self.stores).unmade):
            assert self.protocol.base
            said.append(Study(self.protocol.base).verify(workers=workers, adopt=True))
        self._open_stores()
        if self.at_stake(Lookup(batches, self.stores).unmade) == at_stake > 0:
            raise ValueError("\n".join(said))
        return "\n".join(said) or "None of these runs is of other code."

    def draw(
        self,
        experiment: str | None = None,
        folder: str | Path | None = None,
        *,
        metric: str | None = None,
        rerun: bool = True,
        instances: Iterable[str] | str | None = None,
    ) -> Path:
        """Write a results section that compares the experiment's first algorithm with its others,
        and return its folder. What was drawn there from other runs or rules moves to outdated/.

        Args:
            experiment: by default table2, or else the only one.
            folder: by default the study's figures; for an experiment other than table2, a folder
                of its name among them.
            metric: "hv", "igd_plus", "seconds", or one of the file's `indicators`.
            rerun: False leaves out what needs runs made again.
            instances: those to draw curves and fronts of, such as ["dtlz2", "wfg4:8"].
        """
        from msdr_study.report.results import draw  # here, as it loads Matplotlib

        experiment, usual, purpose = self.experiment(experiment), self.protocol.figures, "figures"
        if experiment != "table2":
            usual, purpose = usual / portable(experiment), f"figures of {experiment}"
        folder = self.protocol.permit(Path(folder or usual), "figures", purpose)
        draw(self, experiment, folder, metric=metric, rerun=rerun, instances=instances)
        return self.protocol.claim(folder, "figures", purpose)

    def export(
        self,
        experiment: str | None = None,
        to: str | Path | None = None,
        *,
        workers: int | None = None,
        scheduler: str | None = None,
    ) -> Path:
        """Write each run's final population as CSV, with its variables where it has any, and
        return the folder: by default export/EXPERIMENT beside the params file.

        What the store does not keep is made again, and checked against its stored digest. Files
        that are there already are checked and kept, so an interrupted export goes on.
        """
        experiment = self.experiment(experiment)
        folder = Path(to or self.protocol.path.parent / "export" / portable(experiment))
        return export.write_populations(self, experiment, folder, Machines(workers, scheduler))

    def write_results(self, folder: str | Path | None = None) -> Path:
        """Write an index of the experiments' cells, and the runs of table1 and table2, as tidy
        CSV. Returns the folder: by default the file's `results`, or else one among its figures."""
        return export.write_results(self, Path(folder or self.protocol.results))

    def stored(self, batches: list[Batch], experiments: Iterable[str]) -> Lookup:
        """The batches' runs. If any is missing or may be wrong, the error says what to do."""
        found = Lookup(batches, self.stores)
        if len(found.absent):  # another process may have made them since
            self._open_stores()
            found = Lookup(batches, self.stores)
        self._refuse_other_code(found, experiments)
        command = self._command("run", *experiments)
        if len(found.absent):
            fault = f"{len(found.absent)} runs are not stored under today's settings"
            example = keys_in(found.absent.head(1))[0]
            raise ValueError(f"{fault}, such as {example}. Make them with: {command}")
        if doubtful := migration.pending(batches, self.stores):
            fault = f"{doubtful[0].job.key} was stored by an earlier msdr, which could get such"
            raise ValueError(f"{fault} runs wrong. Check and repair them with: {command}")
        return found

    def at_stake(self, keys: pd.DataFrame) -> int:
        """How many of these missing runs other code has made."""
        return len(keys.merge(stored_rows(self._others, list(keys["algorithm"].unique()))))

    def _refuse_other_code(self, found: Lookup, experiments: Iterable[str]) -> None:
        if at_stake := self.at_stake(found.unmade):
            remake = self._command("run", *experiments, "--remake")
            if self.protocol.varied:
                remake = "compute(remake=True), or in notebook 05 its setting `remake`"
            raise ValueError(
                f"{at_stake:,} of these runs were made by other code than today's. Undo the edit,\n"
                f"  or make them again, beside the old ones: {remake}\n"
                f"  or declare that it changes no run: {self._command('verify', '--adopt')}"
            )

    def _command(self, *words: str) -> str:
        """A command for this study, that works from any folder."""
        if self.protocol.varied and words[0] == "run":
            return "compute()"
        words += ("--params", str(self.protocol.path.resolve()))
        words += ("--store", str(self.store.resolve())) if self.protocol.owner.store else ()
        return f"python -m msdr_study {shlex.join(words)}"

    def _batches(self, experiment: str, **fields: Any) -> list[Batch]:
        """Those of an experiment that have a run with these fields of its key."""
        for field in {"algorithm", "problem"} & set(fields):
            fields[field] = one_of(field, fields[field], self.params[f"{field}s"])
        batches = [
            Batch(job, seeds)
            for job, seeds in self.plan([experiment]).batches
            if all(getattr(job.key, name) == fields[name] for name in fields.keys() - {"seed"})
            and fields.get("seed", seeds[0]) in seeds
        ]
        if not batches:
            raise ValueError(f"the experiment {experiment} has no run with {fields}")
        return batches
