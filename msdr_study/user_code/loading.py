"""Import an extension where it lies, and set the scene in which its code runs."""

import importlib.util
import os
import pkgutil
import random
import sys
import threading
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from importlib.machinery import ModuleSpec
from pathlib import Path
from types import ModuleType
from typing import Any

import numba
import numpy as np

from msdr_study.keys import short_hash
from msdr_study.user_code import usage
from msdr_study.user_code.inputs import OUTPUT, Inputs, changed, versions
from msdr_study.user_code.sources import SITES, Sources, is_installed

ALONE = threading.RLock()  # a process has one set of modules, and one of global generators
_IMPORTED: dict[str, str] = {}  # the hash that each of the users' files had when it was first used
_RAN_FOR: dict[str, set[str]] = {}  # for each module, the extensions that last had it in a run
_ADDED_TO_PATH: list[str] = []


@contextmanager
def running(extensions: list[Sources], seed: int = 0) -> Iterator[None]:
    """Run the code within as these extensions' code.

    The global random generators are seeded, and put back afterwards. The files that the code uses
    are noted. If it replaces a part of msdr, that is undone and refused.
    """
    with ALONE, ExitStack() as afterwards:
        afterwards.callback(_rewinder())
        random.seed(seed)
        np.random.seed(seed)  # noqa: NPY002
        if extensions:
            modules = [path for one in extensions for path in _modules(one)]
            named = [one.path(file) for one in extensions for file in one.mentioned + one.compiled]
            afterwards.callback(_refuse_patches, _parts_of_msdr())
            afterwards.enter_context(_numba_cache(extensions))
            afterwards.enter_context(usage.noting(modules, named))
        yield


def used_by(sources: Sources) -> Inputs:
    """The files outside its key that an extension has used since it was imported, by real path."""
    keyed = sources.hashes()
    return {path: state for path, state in _all_used_by(sources).items() if path not in keyed}


def _all_used_by(sources: Sources) -> Inputs:
    found: Inputs = {}
    for module in _modules(sources):
        for path, state in usage.USED[module].items():
            if state == OUTPUT or path not in found:
                found[path] = state
    return found


def inputs_of(sources: Sources) -> Inputs:
    """What a store notes of an extension: the files that it has used, and its libraries."""
    _refuse_edits(sources)
    return used_by(sources) | versions(sources.libraries)


def load(sources: Sources) -> ModuleType:
    """The extension's module. It is imported anew if anything that it has used has changed."""
    with ALONE:
        if _has_changed(sources):
            forget()
        _remove_namesakes(sources)
        _put_on_path(sources)
        name = _dotted(sources.files[0].name)
        if not hasattr(sys.modules.get(name), "_msdr_rewind"):
            _import(sources, name)
        return sys.modules[name]


def prepare_run(extensions: list[Sources]) -> None:
    """Before a run, `forget` if a file has changed, or if one of its modules last served other
    extensions. What they did to it would make this run depend on the order of the runs."""
    with ALONE:
        users = defaultdict[str, set[str]](set)
        for sources in extensions:
            for module in _modules(sources):
                users[module].add(sources.path(sources.files[0]))
        served_others = any(_RAN_FOR.get(module, own) != own for module, own in users.items())
        if served_others or any(map(_has_changed, extensions)):
            forget()
        _RAN_FOR.update(users)


def _has_changed(sources: Sources) -> bool:
    """Whether any file that this extension has used is no longer what it was then."""
    edited = any(_IMPORTED.get(path, now) != now for path, now in sources.hashes().items())
    return edited or bool(changed(_all_used_by(sources), sources.folder))


def forget() -> None:
    """Have all the users' modules imported anew, so that they read their inputs again."""
    with ALONE:
        paths = {*_IMPORTED, *usage.READ_BY_PYTHON}
        for name, module in list(sys.modules.items()):
            if _file_of(module) in paths:
                del sys.modules[name]
        _IMPORTED.clear()
        _RAN_FOR.clear()
        usage.USED.clear()
        usage.READ_BY_PYTHON.clear()


def _import(sources: Sources, name: str) -> None:
    _refuse_edits(sources)
    for path in _modules(sources):
        if path not in _IMPORTED:  # Python would miss an edit that was made within the same second
            with suppress(OSError):
                os.remove(importlib.util.cache_from_source(path))
    _IMPORTED.update(sources.hashes())
    importlib.invalidate_caches()
    with running([sources]):
        _start_package(sources)
        module = _run_file(name, sources.folder / sources.files[0].name)
        rewind = _rewinder()
    vars(module)["_msdr_rewind"] = rewind  # so that a seed which the file sets holds


def _start_package(sources: Sources) -> None:
    """Let `extensions` name this study's folder first, whichever others have that name."""
    folder = sources.folder / "extensions"
    others = list(getattr(sys.modules.get("extensions"), "__path__", []))
    if any(file.name == "extensions/__init__.py" for file in sources.files):
        package = _run_file("extensions", folder / "__init__.py")
    else:
        package = importlib.util.module_from_spec(ModuleSpec("extensions", None, is_package=True))
        sys.modules["extensions"] = package
    package.__path__ = list(dict.fromkeys([str(folder), *others]))
    for name, module in list(sys.modules.items()):  # those that were imported under an earlier one
        parent, _, child = name.rpartition(".")
        if parent == "extensions":
            setattr(package, child, module)


def _run_file(name: str, path: Path) -> ModuleType:
    spec = importlib.util.spec_from_file_location(name, path)
    if spec is None or spec.loader is None:
        raise ValueError(f"{path} is no Python module: its name must end in .py")
    module = importlib.util.module_from_spec(spec)
    sys.modules[name] = module
    spec.loader.exec_module(module)
    return module


@contextmanager
def _numba_cache(extensions: list[Sources]) -> Iterator[None]:
    """Numba would miss an edit to a helper, so each state of the files has a cache of its own."""
    state = short_hash(repr([sources.files for sources in extensions]))
    folder = extensions[0].folder / "extensions" / "__pycache__" / state
    config: Any = numba.config
    usual = config.CACHE_DIR
    config.CACHE_DIR = str(folder)
    try:
        yield
    finally:
        config.CACHE_DIR = usual


def _put_on_path(sources: Sources) -> None:
    """Let Python find the extension's helpers before any namesakes, without hiding a library."""
    main = sources.folder / sources.files[0].name
    beside = list(dict.fromkeys([main.parent, sources.folder / "extensions"]))
    usual = [path for path in sys.path if path not in _ADDED_TO_PATH]
    added = dict.fromkeys([*map(str, [*beside, sources.folder]), *_ADDED_TO_PATH])
    _ADDED_TO_PATH[:] = [path for path in added if path not in usual]
    first = []
    if sources.modules:
        first = [str(one) for one in beside if str(one) not in usual and _hides_no_library(one)]
    others = [path for path in _ADDED_TO_PATH if path not in first]
    sites = [place for place, path in enumerate(usual) if path.endswith(SITES)]
    behind = sites[-1] + 1 if sites else len(usual)
    sys.path[:] = first + usual[:behind] + others + usual[behind:]


def _hides_no_library(folder: Path) -> bool:
    return not any(is_installed(module.name) for module in pkgutil.iter_modules([str(folder)]))


def _remove_namesakes(sources: Sources) -> None:
    """Remove modules that have the name of one of the extension's, and were not imported for it."""
    names = {_dotted(file.name) for file in sources.files}
    packages = set(sources.modules) - {"extensions"}
    imported_for_it = (sources.hashes().keys() & _IMPORTED.keys()) | _all_used_by(sources).keys()
    for name in list(sys.modules):
        if name in names or name.partition(".")[0] in packages:
            file = _file_of(sys.modules[name])
            if file.endswith(".py") and file not in imported_for_it:
                del sys.modules[name]


def _refuse_edits(sources: Sources) -> None:
    for path in sources.edited():
        remedy = "If the extension writes it, keep it out of `data_files`"
        raise ValueError(f"{path} is gone, or has changed during the runs. {remedy}")


def _modules(sources: Sources) -> list[str]:
    return [path for path in sources.hashes() if path.endswith(".py")]


def _dotted(file: str) -> str:
    """The name of the module in a file, such as extensions.mine for extensions/mine.py."""
    return file.removesuffix(".py").replace(".", "_").replace("/", ".")


def _file_of(module: object) -> str:
    """The real path of a module of the user's, or "" for any other."""
    file = getattr(module, "__dict__", {}).get("__file__")
    if not isinstance(file, str) or any(site in file for site in SITES):
        return ""
    return os.path.realpath(file)


def _rewinder() -> Callable[[], None]:
    """A function that puts Python's and NumPy's global generators back as they are now."""
    pythons = random.getstate()
    numpys = np.random.get_state()  # noqa: NPY002

    def rewind() -> None:
        random.setstate(pythons)
        np.random.set_state(numpys)  # noqa: NPY002

    return rewind


def _parts_of_msdr() -> dict[tuple[Any, str], Any]:
    """Each value that msdr's modules and classes hold or inherit, by its holder and its name."""
    modules = [one for name, one in sys.modules.copy().items() if name.startswith("msdr.")]
    values = [value for module in modules for value in vars(module).values()]
    classes = [one for one in values if isinstance(one, type) and one.__module__[:5] == "msdr."]
    parts = {}
    for holder in {*modules, *classes}:
        for base in reversed(getattr(holder, "__mro__", [holder])):
            for name, value in vars(base).items():
                if callable(value) or not name.startswith("__"):
                    parts[holder, name] = value
    return parts


def _refuse_patches(before: dict[tuple[Any, str], Any]) -> None:
    """A patch would also change the built-in runs that this process makes later."""
    now = _parts_of_msdr()
    patched = [part for part in before if now.get(part) is not before[part]]
    for holder, name in patched:
        setattr(holder, name, before[holder, name])
    if patched:
        _, name = patched[0]
        raise ValueError(f"it replaces {name} in msdr, for every algorithm. Write a subclass")
