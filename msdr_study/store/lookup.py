"""Find a plan's runs on the shelves that a study reads."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from msdr_study.keys import KEY, Key, Score
from msdr_study.running.job import ALL_KINDS, Batch, Job
from msdr_study.running.scores import may_be_rough
from msdr_study.store.formats import COLUMNS, NO_ROWS, TYPES, keys_in, remedy
from msdr_study.store.shelves import Shelf


class Stored(NamedTuple):
    """A run's job, and what the store has of it."""

    job: Job
    score: Score


def keys_of(batches: list[Batch]) -> pd.DataFrame:
    """A row for each run, with its key and the place of its `batch`. A run may stand in several."""
    firsts = pd.DataFrame([batch.first.key for batch in batches], columns=KEY)
    firsts = firsts.astype({column: TYPES[column] for column in KEY})
    places = np.repeat(np.arange(len(batches)), [len(batch.seeds) for batch in batches])
    seeds = np.array([seed for batch in batches for seed in batch.seeds], np.int64)
    return firsts.take(places).assign(seed=seeds, batch=places).reset_index(drop=True)


def find_array(shelves: list[Shelf], key: Key, kind: str) -> NDArray[Any] | None:
    """A run's array, from the first shelf that has it."""
    for shelf in shelves:
        array = shelf.array(key, kind)
        if array is not None:
            return array
    return None


def has_array(shelves: list[Shelf], key: Key, kind: str) -> bool:
    """Whether any shelf has a run's array of this kind."""
    return any(shelf.has_array(key, kind) for shelf in shelves)


def stored_rows(shelves: list[Shelf], algorithms: list[str]) -> pd.DataFrame:
    """All the rows of these algorithms, each from the first shelf that has it, and with the place
    of that `shelf`."""
    tables = []
    places = []
    for place, shelf in enumerate(shelves):
        for table in filter(len, map(shelf.rows, algorithms)):
            tables.append(table)
            places.append(place)
    rows = pd.concat([NO_ROWS, *tables], ignore_index=True)
    rows["shelf"] = np.repeat(np.array(places, int), [len(table) for table in tables])
    return rows.drop_duplicates(KEY, ignore_index=True) if len(set(places)) > 1 else rows


def with_its_arrays(job: Job, shelves: list[Shelf]) -> Job:
    """The job, asked to keep every kind of array that is stored of its run."""
    kept = [kind for kind in ALL_KINDS if has_array(shelves, job.key, kind)]
    return job.keeping(*job.keep, *kept)


class Lookup:
    """Some batches, divided into the runs that are stored and those that are missing.

    Attributes:
        rows: the stored runs, each once, in the plan's order, with the place of their `batch` and
            of their `shelf`.
        absent: the keys of the runs that lack their row, or an array that they should keep.
        unmade: the keys of those that lack their row.
    """

    def __init__(self, batches: list[Batch], shelves: list[Shelf]) -> None:
        self.batches = batches
        self.shelves = shelves
        keys = keys_of(batches)
        rows = stored_rows(shelves, list(keys["algorithm"].unique()))
        numbered = rows[KEY].assign(row=np.arange(len(rows)))
        row_numbers = keys.merge(numbered, "left", KEY)["row"]
        has_row = row_numbers.notna().to_numpy()
        whole = has_row & self._has_arrays(rows["hv"].reindex(row_numbers).to_numpy())

        self.unmade = keys.loc[~has_row, KEY].drop_duplicates()
        self._lacking = keys[~whole]
        self.absent = self._lacking[KEY].drop_duplicates().reset_index(drop=True)
        each_once = row_numbers[whole].drop_duplicates().astype(int)
        batch = keys["batch"].take(each_once.index).to_numpy()
        self.rows = rows.take(each_once).assign(batch=batch).reset_index(drop=True)
        self._check_scores()

    def _has_arrays(self, hv: NDArray[np.float64]) -> NDArray[np.bool_]:
        """For each run of each batch, given its stored HV, whether it has the arrays it needs."""
        found = np.ones(len(hv), bool)
        start = 0
        for job, seeds in self.batches:
            if job.keep or job.refine:
                for place, seed in enumerate(seeds, start):
                    key = job.key._replace(seed=seed)
                    kinds = _needed(job, hv[place])
                    found[place] = all(has_array(self.shelves, key, kind) for kind in kinds)
            start += len(seeds)
        return found

    def array(self, key: Key, kind: str) -> NDArray[Any] | None:
        """A run's array of this kind, if it is stored."""
        return find_array(self.shelves, key, kind)

    def missing_jobs(self) -> list[Job]:
        """The jobs of the absent runs. One that several batches share keeps what each asks for."""
        jobs: dict[Key, Job] = {}
        for job in self.jobs(self._lacking):
            earlier = jobs.get(job.key, job)
            jobs[job.key] = job.keeping(*job.keep, *earlier.keep)
        for key in jobs.keys() - set(keys_in(self.unmade)):
            jobs[key] = with_its_arrays(jobs[key], self.shelves)
        return list(jobs.values())

    def jobs(self, rows: pd.DataFrame) -> list[Job]:
        """The jobs of some of its rows."""
        pairs = zip(rows["batch"].tolist(), rows["seed"].tolist(), strict=True)
        return [self.batches[place].job(seed) for place, seed in pairs]

    def runs(self) -> list[Stored]:
        """The job and the score of each of its rows."""
        scores = map(Score._make, self.rows[list(Score._fields)].itertuples(index=False))
        return list(map(Stored, self.jobs(self.rows), scores))

    def front_known(self) -> NDArray[np.bool_]:
        """For each row, whether it was scored when it was made."""
        known = np.array([batch.first.front_known for batch in self.batches], bool)
        return np.asarray(known[self.rows["batch"]])

    def _check_scores(self) -> None:
        """Refuse an impossible score. That is an error only once the run is asked for."""
        rows = self.rows
        wrong = ~rows["hv"].between(0, 1) & self.front_known()
        wrong |= (rows["igd_plus"] < 0) | (rows["igd_plus"] == np.inf)
        wrong |= (rows["n_eval"] < 0) | (rows["surplus"] < 0)
        if wrong.any():
            row = rows[wrong].iloc[0]
            [key] = keys_in(rows[wrong][COLUMNS].head(1))
            path = self.shelves[row["shelf"]].store.path(key.algorithm)
            fault = f"an impossible score, with HV {row['hv']:g} and IGD+ {row['igd_plus']:g}"
            raise ValueError(f"{path} gives {key} {fault}: {remedy('that line')}")


def _needed(job: Job, hv: float) -> frozenset[str]:
    """The kinds of arrays that a run with this stored HV must have."""
    if job.refine and may_be_rough(hv, job.key.n_obj, job.hv_samples):
        return job.keep | {"refined"}
    return job.keep
