"""A run on a cluster's worker, which may not see the user's disk."""

import pickle
from dataclasses import replace
from pathlib import Path
from typing import Any

from msdr_study.running.execution import Outcome, execute
from msdr_study.running.job import Job
from msdr_study.running.recipes import Recipe
from msdr_study.user_code import copies, loading


def pack(jobs: list[Job]) -> dict[Path, bytes]:
    """A pickled copy of each study's extensions, by its folder."""
    extensions = {sources for job in jobs for sources in job.sources}
    packed = {}
    for folder in {sources.folder for sources in extensions}:
        own = [sources for sources in extensions if sources.folder == folder]
        packed[folder] = pickle.dumps(copies.pack(folder, own))
    return packed


def execute_there(job: Job, planned_by: str, packed: dict[Path, bytes]) -> Outcome:
    """Make a run on a worker, from copies of its extensions if the worker does not see them."""
    origins: dict[Path, Path] = {}  # the user's folder that each folder here stands for

    def here(recipe: Any) -> Any:
        if not isinstance(recipe, Recipe) or recipe.sources is None or not recipe.sources.edited():
            return recipe
        with loading.ALONE:
            copy = pickle.loads(packed[recipe.sources.folder])
            sources = copies.in_copy(recipe.sources, copy)
        origins[sources.folder] = recipe.sources.folder
        return replace(recipe, sources=sources)

    def as_the_user_has_it(name: str) -> str:
        for folder, origin in origins.items():
            if Path(name).is_relative_to(folder):
                return str(origin / Path(name).relative_to(folder))
        return name

    job = replace(job, algorithm=here(job.algorithm), problem=here(job.problem))
    outcome = execute(job, planned_by)
    inputs = {as_the_user_has_it(name): state for name, state in outcome.inputs.items()}
    return outcome._replace(inputs=inputs)
