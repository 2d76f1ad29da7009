"""Make one stored run again in this process, to have it as a `Result` with its variables."""

import warnings
from collections import deque

from msdr.result import Result
from msdr_study.keys import digest
from msdr_study.running.execution import generations, scene_of
from msdr_study.running.recipes import Recipe
from msdr_study.store.lookup import Stored
from msdr_study.store.verify import made_here
from msdr_study.user_code import loading


def replay(run: Stored) -> Result:
    """The run's last generation. It raises, or under another maths library warns, if that is not
    the stored one."""
    job = run.job
    assert isinstance(job.algorithm, Recipe)
    loading.forget()  # planning has imported the study's other extensions here too
    search = generations(job, job.algorithm.algorithm(), job.problem.problem(job.key.n_obj))
    with scene_of(job):
        [result] = deque(search, maxlen=1)
    if digest(result.F[result.feasible]) != run.score.digest:
        if made_here(run.score.arithmetic):
            raise ValueError(f"{job.key} does not repeat: it draws on more than its seed")
        warnings.warn(f"{job.key} is another run under this maths library", stacklevel=3)
    return result
