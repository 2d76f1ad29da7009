"""`Reader`: the half of a study that reads its stored runs. It makes none, and writes nothing."""

import shlex
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from msdr.checks import one_of
from msdr.problems import Problem
from msdr_study.code_hashes import refuse_if_edited
from msdr_study.keys import KEY, Key
from msdr_study.labels import read_label
from msdr_study.running.job import CURVES, KEPT, Batch
from msdr_study.running.recipes import Recipe
from msdr_study.settings.params import at
from msdr_study.settings.plan import Plan
from msdr_study.settings.protocol import Protocol
from msdr_study.settings.validation import METRICS
from msdr_study.store import migration, scoring
from msdr_study.store.formats import COLUMNS, keys_in
from msdr_study.store.lookup import Lookup, stored_rows
from msdr_study.store.shelves import Stores
from msdr_study.user_code.inputs import in_words

_TAKEN = [*COLUMNS, "front_known", "label", "batch", "shelf", "store", "experiment"]
_MOST_NAMED = 3  # of the inputs that have changed


class Reader:
    """The experiments that a params file describes, with their stored runs.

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
        self.params = params.params
        self.labels = _labels(self.params["algorithms"])
        self.rules = _rules(self.params)
        self._open_stores()

    def _open_stores(self) -> None:
        """Read the stores anew, as another process may have written to them."""
        refuse_if_edited()
        self.stores = Stores(self.protocol.homes)

    def experiment(self, name: str | None = None) -> str:
        """An experiment's name as the file spells it. By default table2, or else the only one."""
        names = self.params["experiments"]
        if name is None:
            name = next(iter(names)) if len(names) == 1 else "table2"
            if name not in names:
                raise ValueError(f"name one of the experiments: {', '.join(names)}")
        return one_of("experiment", name, names)

    def metric(self, name: str | None = None) -> str:
        """An indicator's name as the file spells it. By default the file's own, or else hv."""
        names = dict.fromkeys([*METRICS, *self.params["indicators"], "seconds"])
        return one_of("metric", name or self.rules.get("metric", "hv"), names)

    def plan(self, experiments: Iterable[str] = ()) -> Plan:
        """The batches of jobs of the experiments; by default, of all."""
        experiments = experiments or self.chosen or self.params["experiments"]
        self._plan = Plan(self.protocol, experiments, self.stores, self._plan)
        for store in self.stores.all:
            for name, now in self._plan.aliases.items():
                if store.aliases.get(name, now) != now:
                    fault = f"the problem {name} is {store.aliases[name]}, and now it is {now}"
                    raise ValueError(f"in {store.folder} {fault}: give it another name")
        return self._plan

    def missing(self, *experiments: str) -> pd.DataFrame:
        """The keys of the runs that the experiments (by default, all) lack. Nothing is written."""
        self._open_stores()
        return self.look_up(self.plan(experiments).batches).absent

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
        runs = scoring.runs(found)
        metric = self.metric(metric)
        if metric in self.params["indicators"]:
            entry = {k: v for k, v in self.params["indicators"][metric].items() if k != "better"}
            with at(f"indicator {metric}"):
                _, function = Recipe.set_up(entry, Recipe.indicator)
                runs[metric] = scoring.indicator(found, function, rerun)
        elif metric == "seconds":
            runs[metric] = [_seconds(found, key) for key in keys_in(runs)]
        return runs

    def of_other_code(self, *experiments: str) -> pd.DataFrame:
        """The stored rows that other code made for the experiments, to hold beside `runs`. Where
        there are several, they are those of the study that this one builds on."""
        bases_first = self.stores.others()[::-1]
        bases_first.sort(key=lambda shelf: shelf.store.folder not in self.protocol.stores)
        return scoring.runs(Lookup(self.plan(experiments).batches, bases_first))

    def arrays(self, experiment: str, kind: str) -> dict[Key, NDArray[Any]]:
        """Each run's array of a kind that the experiment keeps, such as "population" or "history".
        Functions and files have no history and no variables, and are left out of those."""
        kind = one_of("kind of array", kind, KEPT)
        batches = self.plan([experiment]).batches
        found = self.stored(batches, [experiment])
        if kind in CURVES:
            return scoring.curves_of(found, kind)
        arrays = {}
        for job in found.jobs(found.rows):
            if kind == "variables" and not job.stepwise:
                continue
            array = found.array(job.key, kind)
            if array is None:
                fault = f"the experiment {experiment} lacks `keep: {kind}`"
                raise ValueError(f"{fault}: add that, and run")
            arrays[job.key] = np.array(array, float)
        return arrays

    def populations(
        self, experiment: str, runs: pd.DataFrame, *, rerun: bool = True
    ) -> list[NDArray[Any] | None]:
        """The final objectives of some rows of `runs(experiment)`: as kept, or else made again.
        One that does not come out as stored is None. Without `rerun`, none is made again."""
        found = self.stored(self.plan([experiment]).batches, [experiment])
        rows = runs[KEY].merge(found.rows, "left")
        strangers = keys_in(rows[rows["batch"].isna()])
        if strangers:
            raise KeyError(f"the experiment {experiment} has no run {strangers[0]}")
        return scoring.populations(found, rows, rerun)

    def problem(self, name: str, n_obj: int, experiment: str | None = None) -> Problem:
        """A problem with the sizes that the experiment gives it."""
        batch, *_ = self._batches(self.experiment(experiment), problem=name, n_obj=n_obj)
        return batch.first.problem.problem(n_obj)

    def extent(self, problem: str, n_obj: int, experiment: str) -> NDArray[np.float64]:
        """The ideal and the nadir point of one of an experiment's problems."""
        made = self.problem(problem, n_obj, experiment)
        if made.nadir is None:
            raise ValueError(f"the front of {problem} is unknown: give it a nadir")
        return np.array([made.ideal, made.nadir])

    def look_up(self, batches: list[Batch]) -> Lookup:
        """Which of the batches' runs count today, and which are missing."""
        return Lookup(batches, self.stores.counting())

    def stored(self, batches: list[Batch], experiments: Iterable[str]) -> Lookup:
        """The batches' runs. If any is missing or may be wrong, the error says what to do."""
        refuse_if_edited()
        found = self.look_up(batches)
        if len(found.absent):  # another process may have made them since
            self._open_stores()
            found = self.look_up(batches)
        self._refuse_other_code(found, experiments)
        command = self._command("run", *experiments)
        if len(found.absent):
            fault = f"{len(found.absent)} runs are not stored under today's settings"
            example = keys_in(found.absent.head(1))[0]
            raise ValueError(f"{fault}, such as {example}. Make them with: {command}")
        doubtful = migration.pending(batches, found.shelves)
        if doubtful:
            fault = f"{doubtful[0].job.key} was stored by an earlier msdr, which could get such"
            raise ValueError(f"{fault} runs wrong. Check and repair them with: {command}")
        return found

    def at_stake(self, keys: pd.DataFrame) -> int:
        """How many of these missing runs other code has made."""
        return len(self._made_by_other_code(keys))

    def _made_by_other_code(self, keys: pd.DataFrame) -> pd.DataFrame:
        algorithms = list(keys["algorithm"].unique())
        return keys.merge(stored_rows(self.stores.others(), algorithms))

    def _refuse_other_code(self, found: Lookup, experiments: Iterable[str]) -> None:
        """Raise if other code has made any of the missing runs, and name the ways on."""
        if found.unmade.empty:
            return
        rows = self._made_by_other_code(found.unmade)
        if rows.empty:
            return
        remake = self._command("run", *experiments, "--remake")
        if self.protocol.varied:
            remake = "compute(remake=True), or in notebook 05 its setting `remake`"
        raise ValueError(
            f"{len(rows):,} of these runs were made by other code than today's, as "
            f"{self._what_changed(rows)}. Undo that, or go back to that code,\n"
            f"  or make them again, beside the old ones: {remake}\n"
            f"  or declare that it changes no run: {self._command('verify', '--adopt')}"
        )

    def _what_changed(self, rows: pd.DataFrame) -> str:
        """Why these rows of other code do not count, in words."""
        shelves = self.stores.others()
        causes = []
        for place, settings in rows[["shelf", "settings"]].drop_duplicates().to_numpy().tolist():
            if not shelves[place].store.current:
                causes.append("the code of msdr")
            causes += map(in_words, shelves[place].changed(settings))
        named = list(dict.fromkeys(causes))[:_MOST_NAMED]
        return f"{' and '.join(named)} {'has' if len(named) == 1 else 'have'} changed"

    def _command(self, *words: str) -> str:
        """A command for this study, that works from any folder."""
        if self.protocol.varied and words[0] == "run":
            return "compute()"
        words += ("--params", str(self.protocol.path.resolve()))
        if self.protocol.owner.store:
            words += ("--store", str(self.protocol.owner.store.resolve()))
        return f"python -m msdr_study {shlex.join(words)}"

    def _batches(self, experiment: str, **fields: Any) -> list[Batch]:
        """Those of an experiment's batches that have a run with these fields of its key."""
        for field in {"algorithm", "problem"} & set(fields):
            fields[field] = one_of(field, fields[field], self.params[f"{field}s"])
        batches = []
        for batch in self.plan([experiment]).batches:
            seed = fields.get("seed", batch.seeds[0])
            key = batch.first.key._replace(seed=seed)
            if seed in batch.seeds and all(getattr(key, name) == fields[name] for name in fields):
                batches.append(batch)
        if not batches:
            raise ValueError(f"the experiment {experiment} has no run with {fields}")
        return batches


def _labels(entries: dict[str, Any]) -> dict[str, str]:
    return {name: read_label(name, entry["label"]) for name, entry in entries.items()}


def _rules(params: dict[str, Any]) -> dict[str, Any]:
    """The `statistics`, with the labels of problems, and each indicator's label and direction."""
    rules = dict(params["statistics"])
    labelled = {name: one for name, one in params["problems"].items() if one["label"] != name}
    if labelled:
        rules["problems"] = _labels(labelled)
    for name, entry in params["indicators"].items():
        if name in _TAKEN:
            raise ValueError(f"indicator {name}: a column has that name, so choose another")
        direction = 1 if entry["better"] == "more" else -1
        rules.setdefault("indicators", {})[name] = read_label(name, entry["label"]), direction
    return rules


def _seconds(found: Lookup, key: Key) -> float:
    time = found.array(key, "seconds")
    if time is None:
        raise ValueError(f"{key} has no time: that takes `keep: seconds`, and no `files`")
    return float(time.item())
