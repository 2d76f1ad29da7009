"""What this machine's workers and a cluster's have in common: the jobs that wait, and those that
are under way."""

import queue
import sys
import threading
import time
from collections import deque
from collections.abc import Generator, Iterable
from typing import Any

from msdr_study.keys import Key
from msdr_study.running.execution import Outcome
from msdr_study.running.job import Job

PATIENCE = 10  # seconds before progress is shown, a run is named as slow, or a scheduler is asked
Outcomes = Generator[Outcome | None, None, None]  # None at least every second, while none finishes


class Schedule:
    """Hands out jobs in their order, to any thread.

    Attributes:
        running: when each run that is under way began.
        in_turn: the algorithms and problems, in pairs, whose runs must not be made side by side.
        set_aside: the jobs of those pairs, which have not been handed out.
    """

    def __init__(self, jobs: Iterable[Job]) -> None:
        self._waiting = deque(jobs)
        self._lock = threading.Lock()
        self.running: dict[Key, float] = {}
        self.in_turn: set[tuple[str, str]] = set()
        self.set_aside: list[Job] = []

    def __len__(self) -> int:
        return len(self._waiting)

    def take(self) -> Job | None:
        """The next job, or None if no other waits."""
        with self._lock:
            while self._waiting:
                job = self._waiting.popleft()
                if (job.key.algorithm, job.key.problem) not in self.in_turn:
                    return job
                self.set_aside.append(job)
        return None

    def put_off(self, job: Job) -> None:
        """Set this job aside, with all others of its algorithm on its problem."""
        with self._lock:
            self.in_turn.add((job.key.algorithm, job.key.problem))
            self.set_aside.append(job)

    def take_up_again(self) -> None:
        """Let the jobs that were set aside wait again."""
        self._waiting.extend(self.set_aside)
        self.set_aside.clear()
        self.in_turn.clear()

    def stop(self) -> None:
        """Hand out no further job."""
        with self._lock:
            self._waiting.clear()

    def slow(self) -> list[Key]:
        """The runs that have been under way for long."""
        long_ago = time.monotonic() - PATIENCE
        return [key for key, began in self.running.copy().items() if began < long_ago]


def within_a_second(finished: queue.SimpleQueue[Any]) -> Any:
    """What finishes within a second, or else None."""
    try:
        return finished.get(timeout=1)
    except queue.Empty:
        return None


def say(text: str) -> None:
    """Write a line to the terminal, also from within a notebook."""
    print(text, file=sys.__stderr__, flush=True)
