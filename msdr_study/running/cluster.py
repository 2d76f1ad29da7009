"""Make runs on a Dask cluster."""

import pickle
import queue
import time
from pathlib import Path
from typing import Any

from msdr_study.code_hashes import CODE
from msdr_study.keys import Key
from msdr_study.running.execution import Outcome, failed
from msdr_study.running.job import Job
from msdr_study.running.remote import pack
from msdr_study.running.schedule import PATIENCE, Outcomes, Schedule, say, within_a_second

_AHEAD = 8  # jobs that are sent for each of the cluster's threads, so that none waits for work
_FIRST_LOOK = 2  # seconds before the scheduler is first asked about its workers
_DAEMONS = (
    "Dask's workers are daemons, which may start no processes. "
    "Start them with DASK_DISTRIBUTED__WORKER__DAEMON=False"
)


def on_cluster(schedule: Schedule, address: str, jobs: list[Job], alone: bool) -> Outcomes:
    """Each job's outcome as it finishes. It waits for workers, which may still be queued.

    Args:
        jobs: all that the schedule may hand out.
        alone: whether to make one run at a time.
    """
    with _connect(address) as client:
        cluster = _Cluster(client, address, schedule, pack(jobs), alone)
        try:
            cluster.send()
            while cluster.sent:
                yield cluster.receive()
                cluster.look_around()
                cluster.send()
        except OSError:
            remedy = "Finished runs are stored: restart it, and go on"
            raise ValueError(f"the scheduler at {address} is gone. {remedy}") from None


def _connect(address: str) -> Any:
    try:
        from distributed import Client

        return Client(address, timeout=PATIENCE, set_as_default=False)
    except ImportError:
        raise ValueError('a scheduler needs Dask: pip install ".[cluster]"') from None
    except OSError:
        remedy = "start one, or check the address"
        raise ValueError(f"no Dask scheduler answers at {address}: {remedy}") from None


class _Cluster:
    """The jobs that have been sent to a scheduler, by the names of their tasks."""

    def __init__(
        self, client: Any, address: str, schedule: Schedule, packed: dict[Path, bytes], alone: bool
    ) -> None:
        self.client = client
        self.address = address
        self.schedule = schedule
        self.alone = alone
        self.packed = client.submit(lambda: packed, pure=False)  # each worker fetches this once
        self.sent: dict[str, tuple[Key, Any]] = {}
        self.finished = queue.SimpleQueue[Any]()
        self.threads = sum(client.nthreads().values())
        self.next_look = time.monotonic() + _FIRST_LOOK

    def send(self) -> None:
        """Send further jobs, until the workers have enough."""

        def run(payload: bytes, packed: dict[Path, bytes]) -> Any:
            """This is sent whole, so that a worker with another msdr, or none, can refuse."""
            try:
                from msdr_study.running.remote import execute_there

                job, code = pickle.loads(payload)
            except Exception:
                remedy = "install the same one everywhere"
                raise ValueError(f"its worker has another msdr, or none: {remedy}") from None
            return execute_there(job, code, packed)

        enough = 1 if self.alone else _AHEAD * max(self.threads, 1)
        while len(self.sent) < enough:
            job = self.schedule.take()
            if job is None:
                return
            future = self.client.submit(run, pickle.dumps((job, CODE)), self.packed, pure=False)
            future.add_done_callback(self.finished.put)
            self.sent[future.key] = job.key, future

    def receive(self) -> Outcome | None:
        """The outcome of a run that finishes within a second, if any does."""
        future = within_a_second(self.finished)
        if self.client.status != "running" or (future and future.status == "cancelled"):
            raise ConnectionError
        if future is None:
            return None
        key, _ = self.sent.pop(future.key)
        error = future.exception()
        outcome: Outcome = failed(key, str(error)) if error else future.result()
        if "daemonic processes" in outcome.error:
            return outcome._replace(error=f"{outcome.error}. {_DAEMONS}")
        return outcome

    def look_around(self) -> None:
        """Now and then, count the workers, and note which runs they have."""
        now = time.monotonic()
        if now < self.next_look:
            return
        self.next_look = now + PATIENCE
        self.threads = sum(self.client.nthreads().values())
        if not self.threads:
            say(f"The scheduler at {self.address} has no workers. Waiting for one.")
        tasks = [task for own in self.client.processing().values() for task in own]
        keys = [self.sent[task][0] for task in tasks if task in self.sent]
        self.schedule.running = {key: self.schedule.running.get(key, now) for key in keys}
