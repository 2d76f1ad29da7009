"""Note the files that a user's code reads and writes. Nothing is refused for that.

Python announces each file that it opens and each program that it starts. While a user's code runs,
`_listen` writes those events to a log, as do the threads and the Python processes that it starts.
Afterwards `noting` sorts the files into inputs, and outputs in which two runs could meet.
"""

import importlib.util
import json
import multiprocessing
import os
import re
import shutil
import site
import sys
import sysconfig
import tempfile
import time
import traceback
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

from msdr_study.user_code.inputs import OUTPUT, Inputs, hash_of, matches

SCRATCH = "MSDR_WORKER_FOLDER"  # set for a worker, which is killed before it can clean up
_LOG = "MSDR_FILE_LOG"  # names the log while a user's code runs

# The ways in which a path is used.
_READ = "read"  # by Python itself
_HANDED = "handed"  # to a database, a loader of compiled code or a program, which may also write it
_SEARCHED = "searched"  # it is a pattern, such as cases/*.csv
_ADDED_TO = "added to"  # appended to, or created under a free name: no other run's file is spoilt
_WRITTEN = "written"
_WORKED_IN = "worked in"  # a program's working folder, where it may write any file unseen
_PRIVATE = "private"  # made by `tempfile`, so that no other run has it

# The places whose files are not the user's: the libraries, the system, and their caches.
_PYTHON = [sysconfig.get_path("stdlib"), *site.getsitepackages(), site.getusersitepackages()]
_SYSTEM = ["/etc", "/proc", "/sys", "/usr/share", "/usr/bin", "/usr/sbin", "/usr/lib"]
_PACKAGES = [str(Path(__file__).parents[2] / name) for name in ("msdr", "msdr_study")]
_NOT_OWN = tuple(
    os.path.realpath(place) + os.sep
    for place in (*_PYTHON, f"{sys.base_prefix}/share", sys.executable, *_SYSTEM, *_PACKAGES)
)
_DEVICES = re.compile(r"/dev/(?!shm/)")  # /dev/shm is a folder like any other
_CACHES = re.compile(
    r"(site|dist)-packages|__pycache__|\.nb[ic](\.tmp\.\w+)?$"  # libraries, and compiled code
    r"|joblib_memmapping|fontlist-v[\d.]+json"  # what joblib and Matplotlib keep for themselves
)
_NUMBERS = re.compile(r"[-+.,\deE]*")  # a program may get many, which name no file

# A module may remember what it has read, so its files count for every later run that uses it.
USED = defaultdict[str, Inputs](dict)  # by the path of the module
READ_BY_PYTHON: set[str] = set()  # those of the inputs that Python itself has opened
SHARED: set[str] = set()  # the files and folders in which another run could have met this one
_PRIVATE_PLACES: set[str] = set()


def is_own(path: str) -> bool:
    """Whether a real path is the user's, and not a library's, the system's or a cache of theirs."""
    elsewhere = (path + os.sep).startswith(_NOT_OWN)
    return not (elsewhere or _DEVICES.match(path) or _CACHES.search(path))


@cache
def scratch() -> tempfile.TemporaryDirectory[str]:
    """This process's temporary folder. It is removed when the process ends."""
    return tempfile.TemporaryDirectory(prefix="msdr-", dir=os.environ.get(SCRATCH))


@contextmanager
def noting(modules: list[str], mentioned: list[str]) -> Iterator[None]:
    """Add the files that the code within uses to `USED` and `SHARED`.

    Args:
        modules: the paths of the user's modules that may run.
        mentioned: files that this code names, which it may use with no event.
    """
    log = Path(scratch().name, "log")
    log.write_bytes(b"")
    began = log.stat().st_mtime_ns  # by the clock that stamps the files
    # A process that multiprocessing or joblib starts gets these settings, and so imports _listen.
    multiprocessing.current_process()._config["msdr"] = _listen  # type: ignore[attr-defined]
    os.environ[_LOG] = str(log)
    try:
        yield
    finally:
        del os.environ[_LOG]
        events = [json.loads(line) for line in set(log.read_text().splitlines())]
        _sort(events, modules, began)
        for path in mentioned:
            _charge(modules, path, hash_of(path))
        _drop_results(modules, began)


def _sort(events: list[list[str]], modules: list[str], began: int) -> None:
    """Take each path of the log as an input, an output or neither."""
    ways = defaultdict[str, set[str]](set)
    users = defaultdict[str, set[str]](set)
    for way, path, module in events:
        ways[path].add(way)
        users[path].update([module] if module in modules else modules)
    _PRIVATE_PLACES.update(path for path in ways if _PRIVATE in ways[path])
    for path in ways:
        if _PRIVATE_PLACES.isdisjoint([path, *map(str, Path(path).parents)]):
            _charge(list(users[path]), path, _judge(path, ways[path], began))
    gone = [path for path in _PRIVATE_PLACES if not os.path.exists(path)]
    _PRIVATE_PLACES.difference_update(gone)


def _judge(path: str, ways: set[str], began: int) -> str | None:
    """An input's hash, or OUTPUT, or None for neither. A path that is shared is noted as that."""
    if _SEARCHED in ways:
        return hash_of(path)
    if _WORKED_IN in ways:
        SHARED.add(path)
    if os.path.isdir(path):
        return None
    newer = _is_newer(path, began)
    if _WRITTEN in ways or (newer and _ADDED_TO not in ways):
        SHARED.add(path)
    if not os.path.isfile(path):
        return None
    if _WRITTEN in ways or _ADDED_TO in ways:
        return OUTPUT
    if newer or os.path.getsize(path) == 0:  # another program's result, or a lock
        return None
    if _READ in ways:
        READ_BY_PYTHON.add(path)
    return hash_of(path)


def _drop_results(modules: list[str], began: int) -> None:
    """Take back the inputs that have changed meanwhile, as the results of a program or a database.

    They are not marked as outputs, since the user may have saved one. Then a later run notes it
    again, and the store sees that it has changed. What Python has read into memory stays noted.
    """
    for module in modules:
        inputs = [path for path, state in USED[module].items() if state != OUTPUT]
        for path in set(inputs) - READ_BY_PYTHON:
            if any(_is_newer(file, began) for file in [path, *matches(path)]):
                del USED[module][path]


def _is_newer(path: str, began: int) -> bool:
    """Whether the file was written since then. One that is stamped in the future was not."""
    return os.path.isfile(path) and began <= os.stat(path).st_mtime_ns <= time.time_ns()


def _charge(modules: list[str], path: str, state: str | None) -> None:
    """Note a file for these modules. An input keeps its first hash, and an output stays one."""
    for module in modules:
        if state == OUTPUT:
            USED[module][path] = OUTPUT
        elif state is not None:
            USED[module].setdefault(path, state)


def _listen(event: str, arguments: tuple[Any, ...]) -> None:
    """Python calls this for each of its audit events, in every thread."""
    if event not in _USES or _LOG not in os.environ:
        return
    log = os.environ.get(_LOG, "")
    for way, given in _USES[event](*arguments):
        if not isinstance(given, str | bytes | os.PathLike) or given == log:
            continue
        path = os.fsdecode(given)
        path = _real(_source_of(path) if way == _READ else path)
        module = _asker(path, event) if is_own(path) else None
        if module is not None:
            with suppress(OSError), open(log, "a") as file:  # a child may outlive the log
                file.write(json.dumps([way, path, module]) + "\n")


def _real(path: str) -> str:
    try:
        return os.path.realpath(path)
    except ValueError:  # no file can have that name
        return os.devnull


def _source_of(path: str) -> str:
    """Python's compiled copy of a module stands for its source. Any other path stays."""
    if path.endswith(".pyc"):
        with suppress(ValueError):
            return importlib.util.source_from_cache(path)
    return path


def _asker(path: str, event: str) -> str | None:
    """The user's module that asks for this file, or "" if that cannot be told. It is None if the
    study asks, or a library does as it is imported."""
    for frame, _ in traceback.walk_stack(sys._getframe()):
        file = frame.f_code.co_filename
        module = str(frame.f_globals.get("__name__"))
        if file.startswith("<frozen importlib"):
            return "" if path.endswith(".py") or event == "import" else None
        if module.startswith("msdr_study.") and module != __name__:
            return "" if module.startswith("msdr_study.running.") else None
        if not file.startswith("<") and is_own(_real(file)):
            return _real(file)
    return ""


def _opened(path: Any, mode: str, flags: int) -> list[tuple[str, Any]]:
    if flags & (os.O_APPEND | os.O_EXCL):
        return [(_ADDED_TO, path)]
    return [(_WRITTEN if flags & (os.O_WRONLY | os.O_TRUNC) else _READ, path)]


def _started(command: Any, folder: Any = None) -> list[tuple[str, Any]]:
    """A program uses its working folder, its own file, and any file that its arguments name."""
    parts = [command] if isinstance(command, str | bytes | os.PathLike) else command
    words = [os.fsdecode(part) for part in parts]
    words += re.split(r"""[\s"'<>|;&=]+""", " ".join(words))  # those of a shell's line
    folder = os.fsdecode(folder or os.getcwd())
    names = [word for word in set(words) if not _NUMBERS.fullmatch(word)]
    paths = [shutil.which(words[0]), *(os.path.join(folder, name) for name in names)]
    return [(_WORKED_IN, folder), *((_HANDED, path) for path in paths)]


def _searched(pattern: Any, recursive: bool, folder: Any, _: Any) -> list[tuple[str, Any]]:
    return [(_SEARCHED, os.path.join(os.fsdecode(folder or ""), os.fsdecode(pattern)))]


_USES: dict[str, Any] = {  # for each audit event, the paths in its arguments and their ways
    "open": _opened,
    "os.rename": lambda old, new, *_: [(_WRITTEN, new)],
    "import": lambda name, compiled_file, *_: [(_HANDED, compiled_file)],
    "ctypes.dlopen": lambda name: [(_HANDED, name)],
    "sqlite3.connect": lambda name: [(_HANDED, re.sub(r"^file:|\?.*", "", os.fsdecode(name)))],
    "subprocess.Popen": lambda program, command, folder, _: _started(command, folder),
    "os.system": _started,
    "glob.glob/2": _searched,
    "pathlib.Path.glob": lambda folder, pattern: [(_SEARCHED, folder / pattern)],
    "pathlib.Path.rglob": lambda folder, pattern: [(_SEARCHED, folder / "**" / pattern)],
    "tempfile.mkstemp": lambda path: [(_PRIVATE, path)],
    "tempfile.mkdtemp": lambda path: [(_PRIVATE, path)],
}
sys.addaudithook(_listen)
