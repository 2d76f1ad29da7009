"""Make runs, so that each ends either stored or reported by name."""

import signal
import sys
import threading
import time
import warnings
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager

from msdr_study.keys import Key, short_hash
from msdr_study.running.execution import Outcome
from msdr_study.running.job import Job
from msdr_study.running.machines import Machines
from msdr_study.running.schedule import Schedule, say

SAVE_EVERY = 5  # seconds
MOST_NAMED = 20  # failures or warnings; more would bury the first


def make(
    jobs: list[Job], add: Callable[[Outcome], Outcome], save: Callable[[], None], machines: Machines
) -> None:
    """Run the jobs, `add` each that succeeds, and `save` now and then.

    At the end it raises if any has failed, or if `add` gave any back as failed.
    """
    # Seed by seed and shuffled, so that the time left is a fair estimate from the start.
    jobs = sorted(jobs, key=lambda job: (job.key.seed, short_hash(repr(job.key))))
    schedule = Schedule(jobs)
    finished: list[Outcome] = []
    under_way: list[Key] = []
    last_saved = time.monotonic()
    try:
        with _stopping_on_sigterm(), closing(machines.outcomes(jobs, schedule)) as outcomes:
            for outcome in outcomes:
                under_way = list(schedule.running.copy())
                if outcome:
                    finished.append(_taken(outcome, add))
                if time.monotonic() - last_saved > SAVE_EVERY:
                    save()
                    last_saved = time.monotonic()
    except (KeyboardInterrupt, SystemExit):
        names = "; ".join(map(str, under_way)) or "none"
        say(f"Stopped; finished runs are stored. Still running: {names}")
        raise
    _repeat_warnings([outcome for outcome in finished if outcome.score])
    failed = [outcome for outcome in finished if not outcome.score]
    if failed:
        raise ValueError(failures(failed, len(jobs), "the others are stored"))


def _taken(outcome: Outcome, add: Callable[[Outcome], Outcome]) -> Outcome:
    """Add a run that has succeeded, or name one that has not. Its arrays are no longer needed."""
    if outcome.score:
        outcome = add(outcome)
    if not outcome.score:
        say(f"Failed: {outcome.key}: {outcome.error.splitlines()[-1]}")
    return outcome._replace(arrays={}, inputs={})


def _repeat_warnings(outcomes: list[Outcome]) -> None:
    """Give each warning of a user's code once, with the number of runs that gave it."""
    runs = defaultdict(list)
    for outcome in outcomes:
        for text in outcome.warnings:
            runs[text].append(outcome.key)
    for text, keys in list(runs.items())[:MOST_NAMED]:
        warnings.warn(f"{len(keys)} runs, such as {min(keys)}, warned: {text}", stacklevel=5)


def failures(failed: list[Outcome], total: int, rest: str) -> str:
    """A message that names the failed runs, the first in full, and says what became of the rest."""
    first, *others = sorted(failed, key=lambda outcome: outcome.key)[:MOST_NAMED]
    head = f"{len(failed)} of {total} runs failed; {rest}. The first was {first.key}:"
    also = [f"Also {one.key}: {one.error.splitlines()[-1]}" for one in others]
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
