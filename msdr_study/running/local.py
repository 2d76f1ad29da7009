"""Make runs on this machine.

Each is made in a worker process. That imports the code from disk, so a run is made by the code that
is hashed, whatever has been patched or reloaded here. It can also be lost without the others.
"""

import multiprocessing
import os
import queue
import signal
import tempfile
import threading
import time
from concurrent.futures import BrokenExecutor
from typing import Any

from msdr_study.code_hashes import CODE
from msdr_study.running.execution import Outcome, execute, failed
from msdr_study.running.job import Job
from msdr_study.running.schedule import Outcomes, Schedule, within_a_second
from msdr_study.user_code.usage import SCRATCH

_ONE_THREAD = ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"]
_DONE = "done"  # what a worker's thread reports when no job is left for it


def on_this_machine(schedule: Schedule, count: int, timeout: float | None) -> Outcomes:
    """Each job's outcome as it finishes, from so many workers. Closing this ends them."""
    finished = queue.SimpleQueue[Outcome | str]()
    workers = [Worker(timeout) for _ in range(count)]

    def keep_busy(worker: Worker) -> None:
        try:
            for job in iter(schedule.take, None):
                schedule.running[job.key] = time.monotonic()
                outcome = worker.run(job)
                del schedule.running[job.key]
                finished.put(outcome)
        finally:
            finished.put(_DONE)

    try:
        for worker in workers:
            threading.Thread(target=keep_busy, args=[worker], daemon=True).start()
        busy = count
        while busy:
            report = within_a_second(finished)
            if report is _DONE:
                busy -= 1
            else:
                yield report
    finally:
        schedule.stop()
        for worker in workers:
            worker.close()


class Worker:
    """A process that makes one run at a time. It starts when needed, and is replaced if it dies."""

    def __init__(self, timeout: float | None) -> None:
        self.timeout = timeout
        self._closed = False
        self._process: Any = None
        self._lock = threading.Lock()
        self._folder = tempfile.TemporaryDirectory(prefix="msdr-", ignore_cleanup_errors=True)

    def run(self, job: Job) -> Outcome:
        """The job's outcome, whatever happens to the process."""
        try:
            process = self._started()
            process.submit(os.getpid).result()  # its start is not the run's time
            return process.submit(execute, job, CODE).result(self.timeout)
        except TimeoutError:
            error = f"it was stopped at its limit of {self.timeout:g} s"
        except BrokenExecutor:
            error = "its process died: a crash, an exit, or too little memory"
        except BaseException as other:
            error = f"it could not be run: {other!r}"
        self._end()
        return failed(job.key, error)

    def close(self) -> None:
        """End the process for good."""
        self._closed = True
        self._end()
        self._folder.cleanup()

    def _started(self) -> Any:
        from joblib.externals.loky import ProcessPoolExecutor  # here, as reading runs needs none

        with self._lock:
            if self._closed:
                raise InterruptedError("the study was stopped")
            if self._process is None:
                env = {name: os.environ.get(name, "1") for name in _ONE_THREAD}
                env[SCRATCH] = self._folder.name
                self._process = ProcessPoolExecutor(
                    1, initializer=_prepare, initargs=[os.getpid()], env=env
                )
            return self._process

    def _end(self) -> None:
        with self._lock:
            if self._process is not None:
                self._process.shutdown(kill_workers=True)
            self._process = None


def _prepare(parent: int) -> None:
    """Let a worker leave Ctrl-C to the study, and end when the study does, however that ends."""

    def end_with_parent() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    multiprocessing.set_start_method(None, force=True)  # an extension's children do not know loky
    if os.name == "posix":
        threading.Thread(target=end_with_parent, daemon=True).start()
