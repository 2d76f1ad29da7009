"""From an entry of a params file to the algorithm, problem or indicator that it names."""

import copy
import inspect
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from msdr._kernels.compiled import Floats
from msdr.algorithms import ALGORITHMS, Algorithm, get_algorithm
from msdr.checks import known_keys, one_of, real_array
from msdr.indicators import non_dominated, reference_set
from msdr.problems import get_problem
from msdr.problems.foreign import as_problem
from msdr.problems.problem import Problem
from msdr_study.keys import short_hash
from msdr_study.settings.params import listed
from msdr_study.settings.sources import Sources, imported
from msdr_study.settings.watch import Unlisted, watched

_OURS = ["use", "label", "data_files"]  # keys of an entry that are no options
_BENCHMARKS = ["n_var", "k", "rounded", "n_gen", "reference_front", "use", "label"]


@dataclass(frozen=True)
class Recipe:
    """A built-in name, or `file.py:name` with its sources, and the options to pass it. A problem's
    may hold a reference front."""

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
        mentioned = listed(list(options.values()))
        return cls(use, options, Sources.gather(entry["folder"], file, data, mentioned))

    @classmethod
    def complete(cls, entry: dict[str, Any], build: Callable[["Recipe"], Any]) -> "Recipe":
        """`read`, with every file that the extension reads or imports while `build` uses it."""
        while (recipe := cls.read(entry)).sources:
            try:
                build(recipe)
                build(recipe)  # which may read a file that the first has saved
                return cls.read(entry)  # anew, as it may have added to sys.path
            except ValueError as error:
                if not isinstance(file := error.__cause__, Unlisted):
                    raise
                imported.cache_clear()  # or its module may remember the file, and not read it again
                entry = entry | {"data_files": [*listed(entry.get("data_files", [])), str(file)]}
        return recipe

    def algorithm(self) -> Any:
        """An Algorithm, or a user's function that makes a whole run."""
        if self.sources is None:
            self._check_options(ALGORITHMS[one_of("algorithm", self.use, ALGORITHMS)])
            return get_algorithm(self.use, **self.options)
        target = self._target()
        if not isinstance(target, type):
            return target
        if not issubclass(target, Algorithm):
            raise ValueError(f"{self.use} must be a function or a subclass of msdr.Algorithm")
        with self._their_code():
            return target(**self.options)

    def fixed_n_obj(self) -> int | None:
        """The problem's number of objectives, if its function does not take one."""
        return self.problem(0).n_obj if self.sources and not self._takes_n_obj() else None

    def _takes_n_obj(self) -> bool:
        target = self._target()
        first = next(iter(inspect.signature(target).parameters.values()), None)
        if first is None or first.kind >= first.KEYWORD_ONLY or first.name in self.options:
            return False
        if first.name != "n_obj":  # then it is that only if the problem follows it
            tried = 4 if first.default is first.empty else first.default
            with self._their_code():
                follows = as_problem(target(tried, **self.options)).n_obj == tried
            if not follows:
                fault = f"{self.use} would get the number of objectives as {first.name}"
                remedy = f"name it n_obj; if it is an option, write (*, {first.name}=…)"
                raise ValueError(f"{fault}. If it is that, {remedy}")
        return True

    def problem(self, n_obj: int) -> Problem:
        """The problem at this number of objectives."""
        if self.sources is None:
            known_keys(f"the options of {self.use}", self.options, _BENCHMARKS)
            problem = get_problem(self.use, n_obj, **self.options)
        else:
            target, size = self._target(), [n_obj] if self._takes_n_obj() else []
            with self._their_code():
                problem = as_problem(target(*size, **self.options))
            if size and problem.n_obj != n_obj:
                remedy = "If its number of objectives is fixed, let the function take no argument"
                raise ValueError(f"{self.use} must give a Problem with n_obj={n_obj}. {remedy}")
        if self.front is not None:
            problem = copy.copy(problem)
            problem.reference_front = self.front
        if problem.reference_front is not None and problem.nadir is not None:
            reference_set(problem)  # which checks it
        return problem

    def indicator(self) -> Callable[[Floats, Problem], float]:
        """A user's function that scores a run's final objectives."""
        target = self._target()

        def score(F: Floats, problem: Problem) -> float:
            with self._their_code(watch=False):  # its values are never stored
                returned = target(F.copy(), problem, **self.options)
            value = real_array(f"what {self.use} returns", returned)
            if value.size != 1 or not np.isfinite(value).all():
                raise ValueError(f"{self.use} must return one finite number, not {returned!r}")
            return float(value.item())

        return score

    def describe(self, made: Any, hashed: Callable[[str, bytes], str]) -> dict[str, Any]:
        """Every setting of what this recipe made, with its files `hashed`. A later option stands
        only if it is used."""
        if self.sources is not None:
            main, *others = self.sources.files
            settings = {"use": self.use, **self.options, "file": hashed(*main)}
            if others:
                settings["uses"] = {name: hashed(name, content) for name, content in others}
            if self.sources.in_place:
                settings["reads"] = sorted(dict(self.sources.in_place).values())
        elif isinstance(made, Algorithm):
            settings = {"use": type(made).__name__, **asdict(made)}
        else:
            settings = {} if made.name == self.use else {"use": made.name}
            if made.k:
                settings["k"] = made.k
            if not self.options.get("rounded", True):
                settings["rounded"] = False
        if isinstance(made, Algorithm):
            settings["revision"] = made.revision
        scaled = isinstance(made, Problem) and made.nadir is not None
        if scaled and made.reference_front is not None:
            front = non_dominated(made.reference_front, made)
            settings["reference_front"] = short_hash(front.astype(np.float32).tobytes())
        return settings

    def _target(self) -> Any:
        file, _, name = self.use.partition(":")
        with self._their_code(watch=False) as module:
            names = vars(module)
        if not callable(names.get(name)):
            own = [k for k, v in names.items() if getattr(v, "__module__", "") == module.__name__]
            name = one_of(f"function or class of {file}", name, own)
        self._check_options(names[name])
        return names[name]

    def _check_options(self, target: Any) -> None:
        takes = inspect.signature(target).parameters
        if not any(one.kind is one.VAR_KEYWORD for one in takes.values()):
            known_keys(f"the options of {self.use}", self.options, [*takes, *_OURS])

    @contextmanager
    def _their_code(self, watch: bool = True) -> Iterator[Any]:
        """Give the user's module, and say in which line of it an error arose."""
        assert self.sources is not None
        try:
            module = self.sources.load()
            with watched(self.sources.hashes if watch else {}):
                module._msdr_rewind()
                yield module
        except (Exception, SystemExit) as error:
            place = self.use.partition(":")[0]
            frames = traceback.extract_tb(error.__traceback__)
            lines = [frame.lineno for frame in frames if frame.filename.endswith(place)]
            place += f", line {lines[-1]}" if lines else ""
            raise ValueError(f"{place}: {type(error).__name__}: {error}{hint(error)}") from error


def hint(error: BaseException) -> str:
    """The remedy for a file that did not travel with its extension."""
    if isinstance(error, Unlisted):
        return ". It reads that file as an input, so list this path under its `data_files:`"
    if not isinstance(error, FileNotFoundError | ModuleNotFoundError):
        return ""
    where = "Open a file of yours from `Path(__file__).parent`, and not from the working folder"
    return f". {where}. If the name of a file or module is computed, list it under `data_files:`"
