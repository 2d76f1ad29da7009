"""Where runs are made, and in what order, so that the number of workers changes no score."""

import sys
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass

from tqdm import tqdm

from msdr.checks import positive, whole_number
from msdr_study.running.cluster import on_cluster
from msdr_study.running.execution import Outcome
from msdr_study.running.job import Job
from msdr_study.running.local import on_this_machine
from msdr_study.running.schedule import PATIENCE, Outcomes, Schedule, say

MAX_WORKERS = 1024


@dataclass
class Machines:
    """So many `workers` on this machine, or those of a Dask `scheduler`."""

    workers: int | None = None
    scheduler: str | None = None
    timeout: float | None = None

    def __post_init__(self) -> None:
        if self.workers is not None:
            self.workers = whole_number("workers", self.workers, 1, MAX_WORKERS)
        if not isinstance(self.scheduler, str | None):
            form = "an address such as tcp://host:8786"
            raise ValueError(f"scheduler must be {form}, not {self.scheduler!r}")
        if self.timeout is not None:
            self.timeout = positive("timeout", self.timeout)
        if self.scheduler and (self.timeout or self.workers):
            raise ValueError("timeout and workers are for this machine only, not with a scheduler")

    def remake(self, jobs: list[Job]) -> Iterator[Outcome]:
        """The jobs' outcomes, which are stored nowhere."""
        yield from filter(None, self.outcomes(jobs, Schedule(jobs)))

    def outcomes(self, jobs: list[Job], schedule: Schedule) -> Outcomes:
        """Each job's outcome as it finishes, and None now and then. Progress is shown."""
        if not jobs:
            return
        pace = {"delay": PATIENCE, "mininterval": 2, "miniters": 0, "smoothing": 0.1}
        bar = tqdm(total=len(jobs), unit="run", file=sys.__stderr__, **pace)
        with closing(self._in_two_rounds(jobs, schedule)) as outcomes, bar:
            for outcome in outcomes:
                bar.set_postfix_str("; ".join(map(str, schedule.slow()[:2])), refresh=False)
                bar.update(outcome is not None)
                yield outcome

    def _in_two_rounds(self, jobs: list[Job], schedule: Schedule) -> Outcomes:
        """First the runs are made side by side. A run that has written where another might have
        does not count. It and its like are made in a second round, one at a time."""
        if self.scheduler or self._count(jobs) > 1:
            by_key = {job.key: job for job in jobs}
            with closing(self._round(jobs, schedule, alone=False)) as outcomes:
                for outcome in outcomes:
                    if outcome is None or not outcome.shared:
                        yield outcome
                        continue
                    if not schedule.set_aside:
                        _explain_turns(outcome)
                    schedule.put_off(by_key[outcome.key])
            schedule.take_up_again()
        if len(schedule):
            yield from self._round(jobs, schedule, alone=True)

    def _round(self, jobs: list[Job], schedule: Schedule, alone: bool) -> Outcomes:
        if self.scheduler:
            return on_cluster(schedule, self.scheduler, jobs, alone)
        return on_this_machine(schedule, 1 if alone else self._count(jobs), self.timeout)

    def _count(self, jobs: list[Job]) -> int:
        """How many of this machine's workers these jobs can keep busy."""
        from joblib import cpu_count  # here, as reading stored runs needs no workers

        return min(self.workers or cpu_count(), len(jobs))


def _explain_turns(outcome: Outcome) -> None:
    say(
        f"Runs such as {outcome.key} could meet in {outcome.shared}, so they are made one at a "
        "time. To make them side by side, let each work in a tempfile.TemporaryDirectory."
    )
