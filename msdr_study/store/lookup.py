"""Find a plan's runs in the stores that a study reads."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from msdr_study.keys import KEY, Key, Score
from msdr_study.running.jobs import may_be_rough
from msdr_study.settings.plan import ALL_KINDS, Batch, Job, keys_of
from msdr_study.store.store import COLUMNS, NO_ROWS, TYPES, Store, keys_in, remedy


class Stored(NamedTuple):
    """A run's job, and what the store has of it."""

    job: Job
    score: Score


def find_array(stores: list[Store], key: Key, kind: str) -> NDArray[Any] | None:
    """A run's array, from the first store that has it."""
    arrays = (store.array(key, kind) for store in stores)
    return next((array for array in arrays if array is not None), None)


def stored_rows(stores: list[Store], algorithms: list[str]) -> pd.DataFrame:
    """All the rows of these algorithms, each from the first store that has it."""
    tables = [(place, one.rows(name)) for place, one in enumerate(stores) for name in algorithms]
    rows = pd.concat([NO_ROWS, *(table for _, table in tables if len(table))], ignore_index=True)
    rows["store"] = np.repeat([place for place, _ in tables], [len(table) for _, table in tables])
    return rows.drop_duplicates(KEY, ignore_index=True) if len(stores) > 1 else rows


def with_its_arrays(job: Job, stores: list[Store]) -> Job:
    """The job, asked to keep every kind of array that is stored of its run."""
    kept = {kind for kind in ALL_KINDS if find_array(stores, job.key, kind) is not None}
    return replace(job, keep=job.keep | kept)


class Lookup:
    """Some batches, divided into the runs that are stored and those that are missing.

    Attributes:
        rows: the stored runs, each once, in the plan's order, with the place of their `batch` and
            of their `store`.
        absent: the keys of the runs that lack their row, or an array that they should keep.
        unmade: the keys of those that lack their row.
    """

    def __init__(self, batches: list[Batch], stores: list[Store]) -> None:
        self.batches, self.stores = batches, stores
        keys = keys_of(batches).astype({column: TYPES[column] for column in KEY})
        rows = stored_rows(stores, list(keys["algorithm"].unique()))
        places = keys.merge(rows[KEY].assign(row=np.arange(len(rows))), "left", KEY)["row"]
        whole = places.notna().to_numpy(copy=True)
        self.unmade = keys.loc[~whole, KEY].drop_duplicates()
        hv, start = rows["hv"].reindex(places).to_numpy(), 0
        for job, seeds in batches:
            for place, seed in enumerate(seeds if job.keep or job.refine else [], start):
                rough = job.refine and may_be_rough(hv[place], job.key.n_obj, job.hv_samples)
                key = job.key._replace(seed=seed)
                for kind in job.keep | {"refined"} if rough else job.keep:
                    whole[place] &= find_array(stores, key, kind) is not None
            start += len(seeds)
        self._lacking = keys[~whole]
        self.absent = self._lacking[KEY].drop_duplicates().reset_index(drop=True)
        first = places[whole].drop_duplicates().astype(int)
        self.rows = rows.take(first).assign(batch=keys["batch"].take(first.index).to_numpy())
        self.rows = self.rows.reset_index(drop=True)
        self._check_scores()

    def missing_jobs(self) -> list[Job]:
        """The jobs of the absent runs. One that several batches share keeps what each asks for."""
        jobs: dict[Key, Job] = {}
        for job in self.jobs(self._lacking):
            earlier = jobs.get(job.key, job)
            jobs[job.key] = replace(job, keep=job.keep | earlier.keep)
        for key in jobs.keys() - set(keys_in(self.unmade)):
            jobs[key] = with_its_arrays(jobs[key], self.stores)
        return list(jobs.values())

    def jobs(self, rows: pd.DataFrame) -> list[Job]:
        """The jobs of some of its rows."""
        pairs = zip(rows["batch"].tolist(), rows["seed"].tolist(), strict=True)
        return [self.batches[place].job(seed) for place, seed in pairs]

    def front_known(self) -> NDArray[np.bool_]:
        """For each row, whether it was scored when it was made."""
        known = np.array([batch.first.front_known for batch in self.batches], bool)
        return np.asarray(known[self.rows["batch"]])

    def _check_scores(self) -> None:
        """An impossible score is an error only once it is asked for."""
        rows = self.rows
        wrong = ~rows["hv"].between(0, 1) & self.front_known()
        wrong |= (rows["igd_plus"] < 0) | (rows["igd_plus"] == np.inf)
        wrong |= (rows["n_eval"] < 0) | (rows["surplus"] < 0)
        if wrong.any():
            row, [key] = rows[wrong].iloc[0], keys_in(rows[wrong][COLUMNS].head(1))
            path = self.stores[row["store"]].path(key.algorithm)
            fault = f"an impossible score, with HV {row['hv']:g} and IGD+ {row['igd_plus']:g}"
            raise ValueError(f"{path} gives {key} {fault}: {remedy('that line')}")
