"""A user's code runs under watch, so that a run depends on nothing but what its key holds."""

import importlib.util
import os
import random
import site
import sys
import sysconfig
import tempfile
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from msdr_study.keys import code_hash

SCRATCH = "MSDR_WORKER_FOLDER"  # set for a worker, which is killed before it can clean up
ALONE = threading.RLock()  # a process has one set of modules, and of global generators
_LOG = "MSDR_FILE_LOG"  # where that code, its threads and its processes note the files they open
_OURS = "msdr-extensions-"  # in the name of every process's `scratch`
_INSTALLED = [sysconfig.get_path("stdlib"), *site.getsitepackages(), site.getusersitepackages()]
_LIBRARIES = (*_INSTALLED, f"{sys.base_prefix}/share", "/usr/share", "/etc", "/proc", "/sys")
_NOT_OWN = (  # how the paths of libraries, of the system's files and of their caches begin
    *(os.path.join(os.path.realpath(folder), "") for folder in _LIBRARIES),
    *(f"{Path(__file__).resolve().parents[2] / name}{os.sep}" for name in ("msdr", "msdr_study")),
    *(f"{Path.home() / name}{os.sep}" for name in (".cache", ".config")),
)


class Unlisted(ValueError):
    """An extension has read this file, which its key lacks."""


@contextmanager
def watched(hashes: dict[str, str], seed: int = 0) -> Iterator[None]:
    """Meanwhile the global generators are seeded. If there are `hashes`, by real path, only those
    of the user's files may serve as inputs, and msdr must stay as it is."""
    with ALONE, ExitStack() as afterwards:
        afterwards.callback(rewinder())
        random.seed(seed)
        np.random.seed(seed)  # noqa: NPY002
        if hashes:
            log = Path(scratch().name, "opened")
            log.write_bytes(b"")
            afterwards.callback(_refuse_patches, _parts_of_msdr())
            afterwards.callback(_check_files, log, hashes, time.time_ns())
            afterwards.callback(os.environ.update, {_LOG: os.environ.get(_LOG, "")})
            os.environ[_LOG] = str(log)
        yield


def rewinder() -> Callable[[], object]:
    """A function that puts Python's and NumPy's global generators back as they are now."""
    pythons, numpys = random.getstate(), np.random.get_state()  # noqa: NPY002
    return lambda: (random.setstate(pythons), np.random.set_state(numpys))  # noqa: NPY002


def _check_files(log: Path, hashes: dict[str, str], began: int) -> None:
    """A file that is empty, as a lock is, or that has been written meanwhile, is no input."""
    notes = set(os.fsdecode(log.read_bytes()).split("\0"))
    for path in sorted(filter(os.path.isfile, {note[1:] for note in notes})):
        if path in hashes and hashes[path] != code_hash(path, content_of(Path(path))):
            remedy = "If the extension writes it, keep it out of extensions/ and `data_files`"
            raise ValueError(f"{path} changed during the runs. {remedy}")
        written = f"w{path}" in notes or began <= os.stat(path).st_mtime_ns <= time.time_ns()
        if path not in hashes and not written and os.path.getsize(path):
            raise Unlisted(path)


def _parts_of_msdr() -> dict[tuple[Any, str], Any]:
    modules = {one for name, one in sys.modules.copy().items() if name.startswith("msdr.")}
    classes = {one for module in modules for one in vars(module).values() if isinstance(one, type)}
    return {
        (holder, name): value
        for holder in modules | {one for one in classes if one.__module__.startswith("msdr.")}
        for base in getattr(holder, "__mro__", [holder])[::-1]
        for name, value in vars(base).items()
        if callable(value) or not name.startswith("__")
    }


def _refuse_patches(before: dict[tuple[Any, str], Any]) -> None:
    now = _parts_of_msdr()
    if patched := [part for part in before if now.get(part) is not before[part]]:
        for holder, name in patched:
            setattr(holder, name, before[holder, name])
        raise ValueError(f"it replaces {name} in msdr, for every algorithm. Write a subclass")


def _on_open(event: str, arguments: tuple[Any, ...]) -> None:
    """Python calls this before it opens a file."""
    if event != "open" or not (log := os.environ.get(_LOG)) or isinstance(arguments[0], int):
        return
    path = os.path.realpath(os.fsdecode(arguments[0]))
    if path.endswith(".pyc") and "__pycache__" in path:
        path = importlib.util.source_from_cache(path)
    if is_own(path) and _by_their_code(path):
        way = "w" if arguments[2] & (os.O_WRONLY | os.O_TRUNC | os.O_APPEND | os.O_EXCL) else "r"
        with open(log, "ab") as file:
            file.write(os.fsencode(f"{way}{path}\0"))


sys.addaudithook(_on_open)


def is_own(path: str) -> bool:
    """Whether a real path is the user's, and not a library's, the system's or Numba's."""
    return not (path.startswith(_NOT_OWN) or _OURS in path or path.endswith((".nbi", ".nbc")))


def _by_their_code(path: str) -> bool:
    """Whether a user's code asks for the file, and not the study or the import of some library."""
    for frame, _ in traceback.walk_stack(sys._getframe()):
        name, module = frame.f_code.co_filename, str(frame.f_globals.get("__name__"))
        if name.startswith("<frozen importlib"):
            return path.endswith(".py")
        if module.startswith("msdr_study.") and module != __name__:
            return False
        if not name.startswith("<") and not os.path.realpath(name).startswith(_NOT_OWN):
            break
    return True


def content_of(path: Path) -> bytes:
    """What is hashed of a file. Code has the same content under any line endings."""
    return path.read_text("utf-8-sig").encode() if path.suffix == ".py" else path.read_bytes()


@cache
def scratch() -> tempfile.TemporaryDirectory[str]:
    """A folder from which modules can be imported. It is removed when the process ends."""
    folder = tempfile.TemporaryDirectory(prefix=_OURS, dir=os.environ.get(SCRATCH))
    sys.path.append(folder.name)
    return folder
