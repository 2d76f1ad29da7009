"""The files that an entry names by a pattern: another tool's results, and reference fronts."""

import re
import warnings
from itertools import pairwise
from pathlib import Path
from typing import Any

from msdr._kernels.compiled import Floats
from msdr.checks import flag, known_keys
from msdr.indicators import impossible
from msdr.problems import Problem
from msdr.reading import read_front, read_objectives, read_sets
from msdr.run import Run
from msdr_study.running.job import Unusable
from msdr_study.settings.params import at
from msdr_study.user_code.sources import inside


class ResultFiles:
    """The results that an entry with `files:` names. No file may stand for two different runs."""

    def __init__(self, name: str, entry: dict[str, Any]) -> None:
        implied = {"folder", "use"} if entry["use"] == name else {"folder"}
        known_keys(name, set(entry) - implied, ["files", "sets", "label"])
        self._pattern = entry["files"]
        self._folder = entry["folder"]
        self._has_sets = flag("sets", entry.get("sets", False))
        self._runs: dict[Path, tuple[Any, ...]] = {}  # what each file stands for

    def read(self, name: str, trial: Run, seeds: range) -> list[Floats | Unusable]:
        """Each seed's final objectives on the problem of this name, or why there are none."""
        problem = trial.problem
        fields: dict[str, Any] = {"problem": name, "PROBLEM": name.upper()}
        fields |= {"n_obj": problem.n_obj, "n_var": problem.n_var, "n_gen": trial.n_gen}
        sets: dict[Path, list[Floats | None]] = {}
        found: list[Floats | Unusable] = []
        for seed in seeds:
            path = self._path(fields, seed)
            if not path.exists():
                found.append(Unusable(f"there is no file {path}"))
            elif self._has_sets:
                if path not in sets:
                    sets[path] = _sets(path, problem, seeds)
                found.append(_usable(sets[path][seed - 1], path, problem))
            else:
                F = read_objectives(path, problem.n_obj, trial.pop_size, problem.objective_names)
                found.append(_usable(F, path, problem))
        return found

    def _path(self, fields: dict[str, Any], seed: int) -> Path:
        file = _fill(self._pattern, fields | {"seed": seed})
        path = inside(self._folder, file, absent=True)
        run = (*fields.values(), None if self._has_sets else seed)
        if self._runs.setdefault(path, run) != run:
            needs = "{seed} (or `sets: true`), and each {problem}, {n_obj}, {n_var} or {n_gen}"
            fault = f"{file} would stand for different runs"
            raise ValueError(f"{fault}. The pattern needs {needs} that varies")
        return path


def _usable(F: Floats | None, path: Path, problem: Problem) -> Floats | Unusable:
    """A result, or why it cannot be scored. To check that now keeps an old score from showing."""
    if F is None:
        return Unusable(f"{path} is cut short in its last set. If that is whole, end it with #")
    fault = impossible(F, problem)
    return Unusable(f"in {path}, {fault}") if fault else F


def reference_front(pattern: object, folder: Path, problem: Problem) -> Floats:
    """The points in the file that an entry names as a problem's reference front."""
    n_obj = problem.n_obj
    with at(f"reference_front, which for a size that has none is a map with `{n_obj}: null`"):
        path = inside(folder, _fill(pattern, {"n_obj": n_obj}))
    return read_front(path, n_obj, problem.objective_names)


def _sets(path: Path, problem: Problem, seeds: range) -> list[Floats | None]:
    """The sets of a file, if they fit the seeds."""
    sets = read_sets(path, problem.n_obj, problem.objective_names)
    for seed in (seeds[0], seeds[-1]):
        if not 1 <= seed <= len(sets):
            raise ValueError(f"{path} has sets 1 to {len(sets)}, none for seed {seed}")
    if len(sets) > seeds[-1]:
        text = f"{path} has {len(sets)} sets, and the last seed is {seeds[-1]}"
        sizes = [len(F) for F in sets if F is not None and len(F)]
        if any(a + b <= max(sizes) for a, b in pairwise(sizes[: seeds[-1] + 1])):
            remedy = "Delete any empty line or # that splits a run, or else the sets past that seed"
            raise ValueError(f"{text}. Their sizes are {sizes}. {remedy}")
        warnings.warn(f"{text}. Does an empty line or a # split a run?", stacklevel=2)
    return sets


def _fill(pattern: object, fields: dict[str, Any]) -> str:
    """A file's name from a pattern such as {problem}_{seed:02}.csv."""
    field = r"{(\w*)(?::[<>]?\d{0,2}[ds]?)?}"
    known_keys(f"the pattern {pattern}", re.findall(field, str(pattern)), fields)
    if re.search("[{}]", re.sub(field + "|{{|}}", "", str(pattern))):
        raise ValueError(f"in {pattern}, braces must hold one of: {', '.join(fields)}")
    return str(pattern).format(**fields)
