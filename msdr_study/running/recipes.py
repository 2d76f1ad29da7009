"""From an entry of a params file to the algorithm, problem or indicator that it names."""

import copy
import inspect
import os
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

from msdr._kernels.compiled import Floats
from msdr.algorithms import ALGORITHMS, Algorithm, get_algorithm
from msdr.checks import known_keys, listed, one_of, real_array
from msdr.indicators import reference_set
from msdr.problems import Problem, as_problem, get_problem
from msdr_study.user_code import loading, usage
from msdr_study.user_code.sources import Sources, gather

EXTENT = ["ideal", "nadir"]  # which an entry may state for a problem of the user's
_OURS = ["use", "label", "data_files"]  # keys of an entry that are no options
_BENCHMARKS = ["n_var", "k", "rounded", "n_gen", "n_eval", "reference_front", "use", "label"]
# Files here are noted with the runs, but stand in no key: libraries keep their own there too.
_SETTINGS = tuple(f"{Path.home() / name}{os.sep}" for name in (".cache", ".config"))


@dataclass(frozen=True)
class Recipe:
    """How to make an algorithm, a problem or an indicator.

    Attributes:
        use: a built-in name, or `file.py:name`.
        options: what to pass to it.
        sources: the files of an extension.
        front: a problem's reference front, if its entry names one.
    """

    use: str
    options: dict[str, Any]
    sources: Sources | None = None
    front: Floats | None = None

    @classmethod
    def read(cls, entry: dict[str, Any]) -> "Recipe":
        """The recipe for a merged entry, whose `folder` holds its file, if it names one."""
        use = str(entry["use"])
        options = {key: value for key, value in entry.items() if key not in [*_OURS, "folder"]}
        file, colon, _ = use.partition(":")
        if file.endswith(".py") and not colon:
            raise ValueError(f"say what to use from the file, as in {file}:Name")
        if not colon and "data_files" in entry:
            raise ValueError(f"data_files go with a file of your own, and {use} is built in")
        if not colon:
            return cls(use, options)
        data = [str(name) for name in listed(entry.get("data_files", []))]
        return cls(use, options, gather(entry["folder"], file, data, listed([*options.values()])))

    @classmethod
    def set_up(
        cls, entry: dict[str, Any], build: Callable[["Recipe"], Any]
    ) -> tuple["Recipe", Any]:
        """An entry's recipe, and what `build` makes of it. The files that an extension opens while
        it is imported and built are added to its sources, and so stand in its runs' keys."""
        recipe = cls.read(entry)
        made = build(recipe)
        if recipe.sources is None or not loading.used_by(recipe.sources):
            return recipe, made
        # Start afresh: without what other entries have read, and with what the first try has saved.
        loading.forget()
        made = build(recipe)
        opened = _opened_by(recipe.sources)
        recipe = cls.read(entry)  # anew, as the extension may have added to sys.path
        for path in opened:
            assert recipe.sources is not None
            if path not in [*recipe.sources.hashes(), *_mentioned(recipe.sources)]:
                entry = entry | {"data_files": [*listed(entry.get("data_files", [])), path]}
                recipe = cls.read(entry)
        assert recipe.sources is not None
        return replace(recipe, sources=_with_mentioned(recipe.sources, opened)), made

    def algorithm(self) -> Any:
        """An Algorithm, or a user's function that makes a whole run."""
        if self.sources is None:
            self._check_options(ALGORITHMS[one_of("algorithm", self.use, ALGORITHMS)])
            return get_algorithm(self.use, **self.options)
        target = self._target()
        self._check_options(target)
        if not isinstance(target, type):
            return target
        if not issubclass(target, Algorithm):
            raise ValueError(f"{self.use} must be a function or a subclass of msdr.Algorithm")
        with self._their_code():
            return target(**self.options)

    def fixed_n_obj(self) -> int | None:
        """The problem's number of objectives, if its function does not take one."""
        if self.sources is None:
            return None
        target = self._target()
        return None if self._takes_n_obj(target) else self._call(target).n_obj

    def problem(self, n_obj: int) -> Problem:
        """The problem at this number of objectives."""
        if self.sources is None:
            known_keys(f"the options of {self.use}", self.options, _BENCHMARKS)
            problem = get_problem(self.use, n_obj, **self.options)
        else:
            problem = self._their_problem(n_obj)
        if self.front is not None:
            problem = copy.copy(problem)
            problem.reference_front = self.front
        if problem.reference_front is not None and problem.nadir is not None:
            reference_set(problem)  # which checks it
        return problem

    def only_confirms_zero(self, n_obj: int) -> bool:
        """Whether the entry states an ideal of 0 for a problem that has no other of its own."""
        stated = self._stated_extent(self._target()) if "ideal" in self.options else {}
        if stated.get("ideal") is None or np.any(stated["ideal"]):
            return False
        return not self._as_written(self._target(), n_obj).ideal.any()

    def indicator(self) -> Callable[[Floats, Problem], float]:
        """A user's function that scores a run's final objectives."""
        target = self._target()
        self._check_options(target)

        def score(F: Floats, problem: Problem) -> float:
            with self._their_code(noted=False):  # its values are never stored
                returned = target(F.copy(), problem, **self.options)
            value = real_array(f"what {self.use} returns", returned)
            if value.size != 1 or not np.isfinite(value).all():
                raise ValueError(f"{self.use} must return one finite number, not {returned!r}")
            return float(value.item())

        return score

    def _their_problem(self, n_obj: int) -> Problem:
        """A user's problem, with what its entry says of its front."""
        target = self._target()
        problem = self._as_written(target, n_obj)
        stated = self._stated_extent(target)
        if stated:
            problem = _with_extent(problem, stated)
        if problem.nadir is not None and not problem.ideal_given:
            fault = f"{self.use} gives a nadir and no ideal, and scores need both"
            remedy = "Add each objective's best value to its entry, as `ideal: [1, 0]`"
            raise ValueError(f"{fault}. {remedy}. If all are 0, `ideal: 0` keeps its stored runs")
        return problem

    def _stated_extent(self, target: Any) -> dict[str, Any]:
        """The entry's `ideal` and `nadir`, unless its function takes those as options."""
        if _takes_any_option(target):
            return {}
        ours = [name for name in EXTENT if name not in inspect.signature(target).parameters]
        return {name: self.options[name] for name in ours if name in self.options}

    def _as_written(self, target: Any, n_obj: int) -> Problem:
        """The problem that a user's function gives, for this `n_obj` if it takes one."""
        if not self._takes_n_obj(target):
            return self._call(target)
        problem = self._call(target, n_obj)
        if problem.n_obj != n_obj:
            remedy = "If its number of objectives is fixed, let the function take no argument"
            raise ValueError(f"{self.use} must give a Problem with n_obj={n_obj}. {remedy}")
        return problem

    def _call(self, target: Any, *size: int) -> Problem:
        self._check_options(target, EXTENT)
        stated = self._stated_extent(target)
        options = {name: value for name, value in self.options.items() if name not in stated}
        with self._their_code():
            return as_problem(target(*size, **options))

    def _takes_n_obj(self, target: Any) -> bool:
        """Whether the first argument of a user's function is the number of objectives."""
        first = next(iter(inspect.signature(target).parameters.values()), None)
        if first is None or first.kind >= first.KEYWORD_ONLY or first.name in self.options:
            return False
        if first.name != "n_obj":  # then it is that only if the problem follows it
            tried = 4 if first.default is first.empty else first.default
            if self._call(target, tried).n_obj != tried:
                fault = f"{self.use} would get the number of objectives as {first.name}"
                remedy = f"name it n_obj; if it is an option, write (*, {first.name}=…)"
                raise ValueError(f"{fault}. If it is that, {remedy}")
        return True

    def _target(self) -> Any:
        """The function or class that `use` names in the user's file."""
        file, _, name = self.use.partition(":")
        with self._their_code(noted=False) as module:
            names = vars(module)
        if not callable(names.get(name)):
            own = [k for k, v in names.items() if getattr(v, "__module__", "") == module.__name__]
            name = one_of(f"function or class of {file}", name, own)
        return names[name]

    def _check_options(self, target: Any, also: list[str] | None = None) -> None:
        if not _takes_any_option(target):
            valid = dict.fromkeys([*inspect.signature(target).parameters, *(also or []), *_OURS])
            known_keys(f"the options of {self.use}", self.options, valid)

    @contextmanager
    def _their_code(self, noted: bool = True) -> Iterator[ModuleType]:
        """Give the user's module. If an error arises, say in which of its lines."""
        assert self.sources is not None
        try:
            module = loading.load(self.sources)
            with loading.running([self.sources] if noted else []):
                module._msdr_rewind()
                yield module
        except (Exception, SystemExit) as error:
            place = self.use.partition(":")[0]
            frames = traceback.extract_tb(error.__traceback__)
            lines = [frame.lineno for frame in frames if frame.filename.endswith(place)]
            if lines:
                place += f", line {lines[-1]}"
            raise ValueError(f"{place}: {type(error).__name__}: {error}") from error


def _takes_any_option(target: Any) -> bool:
    parameters = inspect.signature(target).parameters.values()
    return any(one.kind is one.VAR_KEYWORD for one in parameters)


def _with_extent(problem: Problem, stated: dict[str, Any]) -> Problem:
    """A copy of the problem with an entry's `ideal` or `nadir`. One number stands for all."""
    extent: dict[str, Any] = {"nadir": problem.nadir}
    extent["ideal"] = problem.ideal if problem.ideal_given else None
    for name, value in stated.items():
        extent[name] = value if isinstance(value, list | None) else [value] * problem.n_obj
    problem = copy.copy(problem)
    problem.set_extent(**extent)
    return problem


def _opened_by(sources: Sources) -> list[str]:
    """The inputs that Python itself has opened for an extension, where those may stand in a key."""
    inputs = [path for path, state in loading.used_by(sources).items() if state]
    opened = [path for path in inputs if path in usage.READ_BY_PYTHON]
    return sorted(path for path in opened if not path.startswith(_SETTINGS))


def _mentioned(sources: Sources) -> list[str]:
    return [sources.path(file) for file in sources.mentioned]


def _with_mentioned(sources: Sources, opened: list[str]) -> Sources:
    """The sources, with the mentioned files that were `opened` among those of the key."""
    keyed = [file for file in sources.mentioned if sources.path(file) in opened]
    others = [file for file in sources.mentioned if file not in keyed]
    return replace(sources, files=(*sources.files, *keyed), mentioned=tuple(others))
