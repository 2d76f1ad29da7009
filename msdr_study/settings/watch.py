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
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from msdr_study.keys import code_hash

SCRATCH = "MSDR_WORKER_FOLDER"  # set for a worker, which is killed before it can clean up
ALONE = threading.RLock()  # a process has one set of modules, and of global generators
_LOG = "MSDR_READ_LOG"  # the file in which that code's other threads and processes note their reads
_Watch = tuple[int, dict[str, str], int, set[str]]  # its process, hashes and start; the paths seen
_WATCH: ContextVar[_Watch | None] = ContextVar("watch", default=None)
_INSTALLED = [sysconfig.get_path("stdlib"), *site.getsitepackages(), site.getusersitepackages()]
_LIBRARIES = (*_INSTALLED, f"{sys.base_prefix}/share", "/usr/share", "/etc", "/proc", "/sys")
_NOT_OWN = (  # how the paths of libraries, of the system's files and of their caches begin
    *(os.path.join(os.path.realpath(folder), "") for folder in _LIBRARIES),
    *(f"{Path(__file__).resolve().parents[2] / name}{os.sep}" for name in ("msdr", "msdr_study")),
    *(f"{Path.home() / name}{os.sep}" for name in (".cache", ".config")),
)


class Unlisted(BaseException):
    """An extension reads this file, which its key lacks. Its own `except` lets this pass."""


@contextmanager
def watched(hashes: dict[str, str], seed: int = 0) -> Iterator[None]:
    """Meanwhile the global generators are seeded, and msdr must stay as it is. To read a file of
    the user's that these hashes lack raises `Unlisted`: at once, or at the end if another thread or
    process reads it, since the code might wait for that one for ever."""
    with ALONE, ExitStack() as afterwards:
        afterwards.callback(_refuse_patches, _parts_of_msdr())
        afterwards.callback(random.setstate, random.getstate())
        afterwards.callback(np.random.set_state, np.random.get_state())  # noqa: NPY002
        random.seed(seed)
        np.random.seed(seed)  # noqa: NPY002
        (log := Path(scratch().name, "read")).write_bytes(b"")
        afterwards.callback(os.environ.update, {_LOG: os.environ.get(_LOG, "")})
        os.environ[_LOG], watch = str(log), (os.getpid(), hashes, time.time_ns(), set[str]())
        afterwards.callback(_WATCH.reset, _WATCH.set(watch))
        yield
        for path in os.fsdecode(log.read_bytes()).split("\0"):
            _check(path, watch)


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
    watch, path = _WATCH.get(), os.path.realpath(os.fsdecode(arguments[0]))
    if path.endswith(".pyc") and "__pycache__" in path:
        path = importlib.util.source_from_cache(path)
    reads = not arguments[2] & (os.O_WRONLY | os.O_TRUNC) and is_own(path) and _by_their_code(path)
    if watch and watch[0] == os.getpid():
        _check(path, watch, reads)
    elif reads:
        with open(log, "ab") as file:
            file.write(os.fsencode(path) + b"\0")


sys.addaudithook(_on_open)


def _check(path: str, watch: _Watch, reads: bool = True) -> None:
    """Refuse a file that is not as it was hashed. One that the run has written is no input."""
    _, hashes, began, seen = watch
    first_time = path not in seen
    seen.add(path)
    if not (first_time and reads and os.path.isfile(path)):
        return
    if path in hashes and hashes[path] != code_hash(path, content_of(Path(path))):
        raise ValueError(f"{path} changed during the runs")
    if path not in hashes and not began <= os.stat(path).st_mtime_ns <= time.time_ns():
        raise Unlisted(path)


def is_own(path: str) -> bool:
    """Whether a real path is the user's, and not a library's or the system's."""
    ours = (*_NOT_OWN, os.path.realpath(scratch().name))
    return not path.startswith(ours) and not path.endswith((".nbi", ".nbc"))  # Numba's cache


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
    folder = tempfile.TemporaryDirectory(prefix="msdr-", dir=os.environ.get(SCRATCH))
    sys.path.append(folder.name)
    return folder
