"""Make runs, so that each ends either stored or reported by name: on a Dask cluster, or on this
machine, where each is made in a process that can be lost without the others."""

import multiprocessing
import os
import pickle
import queue
import signal
import sys
import tempfile
import threading
import time
import warnings
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import BrokenExecutor
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from typing import Any

from tqdm import tqdm

from msdr.checks import positive, whole_number
from msdr_study.keys import CODE, Key, short_hash
from msdr_study.running.jobs import Outcome, execute
from msdr_study.settings.plan import Job
from msdr_study.settings.watch import SCRATCH

SAVE_EVERY = 5  # seconds
PATIENCE = 10  # seconds before progress is shown, a run is named as slow, or a scheduler is asked
MAX_WORKERS = 1024
Running = dict[Key, float]  # when each run that is under way began
Outcomes = Generator[Outcome | None, None, None]  # None at least every second, while none finishes
_ONE_THREAD = ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"]


@dataclass
class Machines:
    """Where runs are made: by so many `workers` here, or by a Dask `scheduler`'s."""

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

    def outcomes(self, jobs: list[Job], running: Running) -> Iterator[Outcome | None]:
        """Each job's outcome as it finishes, and None now and then. Progress is shown."""
        if self.scheduler:
            outcomes = on_cluster(jobs, self.scheduler, running)
        else:
            outcomes = on_this_machine(jobs, self, running)
        pace = {"delay": PATIENCE, "mininterval": 2, "miniters": 0, "smoothing": 0.1}
        bar = tqdm(total=len(jobs), unit="run", file=sys.__stderr__, **pace)
        with closing(outcomes), bar:
            for outcome in outcomes:
                long_ago = time.monotonic() - PATIENCE
                slow = [str(key) for key, began in running.copy().items() if began < long_ago]
                bar.set_postfix_str("; ".join(slow[:2]), refresh=False)
                bar.update(outcome is not None)
                yield outcome

    def remake(self, jobs: list[Job]) -> Iterator[Outcome]:
        """The jobs' outcomes, stored nowhere."""
        if jobs:
            yield from filter(None, self.outcomes(jobs, {}))


def make(
    jobs: list[Job], add: Callable[[Outcome], Outcome], save: Callable[[], None], machines: Machines
) -> None:
    """Run the jobs, `add` each that succeeds, and `save` now and then. Raises if any fails, or if
    `add` gives it back as failed."""
    # Seed by seed and shuffled, so that the time left is a fair estimate from the start.
    jobs = sorted(jobs, key=lambda job: (job.key.seed, short_hash(repr(job.key))))
    running: Running = {}
    under_way: list[Key] = []
    failed: list[Outcome] = []
    said: dict[str, list[Key]] = {}  # the warnings of a user's code, and the runs that gave each
    saved = time.monotonic()
    outcomes: Any = machines.outcomes(jobs, running)
    try:
        with _stopping_on_sigterm(), closing(outcomes):
            for outcome in outcomes:
                under_way = list(running.copy())
                if outcome and outcome.score and (outcome := add(outcome)).score:
                    for text in outcome.warnings:
                        said.setdefault(text, []).append(outcome.key)
                elif outcome:
                    failed.append(outcome)
                    say(f"Failed: {outcome.key}: {outcome.error.splitlines()[-1]}")
                if time.monotonic() - saved > SAVE_EVERY:
                    save()
                    saved = time.monotonic()
    except (KeyboardInterrupt, SystemExit):
        names = "; ".join(map(str, under_way)) or "none"
        say(f"Stopped; finished runs are stored. Still running: {names}")
        raise
    for text, keys in list(said.items())[:20]:
        warnings.warn(f"{len(keys)} runs, such as {min(keys)}, warned: {text}", stacklevel=3)
    if failed:
        raise ValueError(failures(failed, len(jobs), "the others are stored"))


def failures(failed: list[Outcome], total: int, rest: str) -> str:
    """A message that names the failed runs, the first in full."""
    first, *others = sorted(failed, key=lambda outcome: outcome.key)
    head = f"{len(failed)} of {total} runs failed; {rest}. The first was {first.key}:"
    also = [f"Also {one.key}: {one.error.splitlines()[-1]}" for one in others[:19]]
    return "\n".join([head, first.error, *also])


@contextmanager
def _stopping_on_sigterm() -> Iterator[None]:
    """Turn a batch system's request to end into an exit that saves what is finished."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    previous = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, previous or signal.SIG_DFL)


def say(text: str) -> None:
    """Write a line to the terminal, also from within a notebook."""
    print(text, file=sys.__stderr__, flush=True)


def on_cluster(jobs: list[Job], scheduler: str, running: Running) -> Outcomes:
    """Each job's outcome as it finishes. It waits for workers, which may still be queued."""
    try:
        from distributed import Client

        client = Client(scheduler, timeout=PATIENCE, set_as_default=False)
    except ImportError:
        raise ValueError('a scheduler needs Dask: pip install ".[cluster]"') from None
    except OSError:
        remedy = "start one, or check the address"
        raise ValueError(f"no Dask scheduler answers at {scheduler}: {remedy}") from None

    def run(payload: bytes) -> Any:
        """It is sent whole, so that a worker with another msdr, or none, can refuse."""
        try:
            from msdr_study.running import jobs

            arguments = pickle.loads(payload)
        except Exception:
            remedy = "install the same one everywhere"
            raise ValueError(f"its worker has another msdr, or none: {remedy}") from None
        return jobs.execute(*arguments)

    with client:
        futures = client.map(run, [pickle.dumps((job, CODE)) for job in jobs], pure=False)
        waiting = {future.key: job.key for future, job in zip(futures, jobs, strict=True)}
        finished = queue.SimpleQueue[Any]()
        for future in futures:
            future.add_done_callback(finished.put)
        looked = time.monotonic() - PATIENCE + 2
        try:
            while waiting:
                if (future := _next(finished)) is None:
                    yield None
                elif future.status != "cancelled":
                    key, error = waiting.pop(future.key), future.exception()
                    yield Outcome(key, None, {}, str(error)) if error else future.result()
                if client.status != "running" or (future and future.status == "cancelled"):
                    raise ConnectionError
                if time.monotonic() - looked > PATIENCE:
                    looked, workers = time.monotonic(), client.processing()
                    if not workers:
                        say(f"The scheduler at {scheduler} has no workers. Waiting for one.")
                    tasks = [task for own in workers.values() for task in own if task in waiting]
                    began = {waiting[task]: running.get(waiting[task], looked) for task in tasks}
                    running.clear()
                    running.update(began)
        except OSError:
            remedy = "Finished runs are stored: restart it, and go on"
            raise ValueError(f"the scheduler at {scheduler} is gone. {remedy}") from None


def _next(finished: queue.SimpleQueue[Any]) -> Any:
    """What finishes within a second, or else None."""
    with suppress(queue.Empty):
        return finished.get(timeout=1)


def on_this_machine(jobs: list[Job], machines: Machines, running: Running) -> Outcomes:
    """Each job's outcome as it finishes. Closing the generator ends the workers."""
    from joblib import cpu_count  # here, as reading stored runs needs no workers

    waiting, finished = deque(jobs), queue.SimpleQueue[Outcome]()
    count = min(machines.workers or cpu_count(), len(jobs))
    slots = [_Slot(machines.timeout, alone=count == 1) for _ in range(count)]

    def work(slot: _Slot) -> None:
        with suppress(IndexError):  # none is waiting
            while job := waiting.popleft():
                running[job.key] = time.monotonic()
                outcome = slot.run(job)
                del running[job.key]
                finished.put(outcome)

    try:
        for slot in slots:
            threading.Thread(target=work, args=[slot], daemon=True).start()
        for _ in jobs:
            while (outcome := _next(finished)) is None:
                yield None
            yield outcome
    finally:
        waiting.clear()
        for slot in slots:
            slot.close()


class _Slot:
    """A worker process, replaced when it dies. Alone, it runs our own code in this process."""

    def __init__(self, timeout: float | None, alone: bool) -> None:
        self.timeout, self.alone, self.closed = timeout, alone, False
        self.process: Any = None
        self.lock = threading.Lock()
        self.folder = tempfile.TemporaryDirectory(prefix="msdr-", ignore_cleanup_errors=True)

    def run(self, job: Job) -> Outcome:
        if self.alone and not job.sources and self.timeout is None:
            return execute(job)
        try:
            with self.lock:
                if self.closed:
                    return Outcome(job.key, None, {}, "the study was stopped")
                if fresh := self.process is None:
                    self.process = self._start()
                process = self.process
            if fresh:
                process.submit(os.getpid).result()  # its start is not the run's time
            return process.submit(execute, job, CODE).result(self.timeout)
        except TimeoutError:
            error = f"it was stopped at its limit of {self.timeout:g} s"
        except BrokenExecutor:
            error = "its process died: a crash, an exit, or too little memory"
        except BaseException as other:
            error = f"it could not be run: {other!r}"
        self._end()
        return Outcome(job.key, None, {}, error)

    def _start(self) -> Any:
        from joblib.externals.loky import ProcessPoolExecutor

        env = {name: os.environ.get(name, "1") for name in _ONE_THREAD}
        env[SCRATCH] = self.folder.name
        return ProcessPoolExecutor(1, initializer=_guard, initargs=[os.getpid()], env=env)

    def _end(self) -> None:
        with self.lock:
            if self.process is not None:
                self.process.shutdown(kill_workers=True)
            self.process = None

    def close(self) -> None:
        self.closed = True
        self._end()
        self.folder.cleanup()


def _guard(parent: int) -> None:
    """In a worker: leave Ctrl-C to the study, and end with it, however it ends."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    multiprocessing.set_start_method(None, force=True)  # an extension's children do not know loky
    if os.name == "posix":
        threading.Thread(target=watch, daemon=True).start()
