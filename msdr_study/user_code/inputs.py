"""The state of the files and libraries that a user's code has used, and whether it has changed."""

import glob
import hashlib
import importlib.util
import os
from collections.abc import Iterable
from functools import cache, lru_cache
from importlib import metadata
from pathlib import Path

from msdr_study.code_hashes import source_hash
from msdr_study.keys import short_hash

Inputs = dict[str, str]  # a file's hash by its path, or a library's version by "library:NAME"
OUTPUT = ""  # stands for the hash of a file that the code writes, which is no input
LIBRARY = "library:"


def source_of(path: str | Path) -> str:
    """A module's text as Python reads it: in the encoding that it declares, with any line ends."""
    return importlib.util.decode_source(Path(path).read_bytes())


def hash_of(path: str) -> str | None:
    """A file's hash, or None if it cannot be read. That of a module ignores comments and layout.
    A pattern, such as cases/*.csv, has the hash of the names that match it."""
    names = [os.path.basename(match) for match in matches(path)]
    if names:
        return short_hash(repr(sorted(names)), 16)
    try:
        status = os.stat(path)
        return _hash(path, status.st_ctime_ns, status.st_mtime_ns, status.st_size)
    except OSError:
        return None


def matches(path: str) -> list[str]:
    """The files that a path with a * in it stands for. Any other path has none."""
    if "*" not in path or os.path.exists(path):
        return []
    found = filter(os.path.isfile, glob.glob(path, recursive=True))
    return [match for match in found if "__pycache__" not in match]


@lru_cache(maxsize=100_000)
def _hash(path: str, *stamps: int) -> str:
    """A file is read again only when its `stamps` change, since it may be large."""
    if path.endswith(".py"):
        try:
            return source_hash(source_of(path))
        except (SyntaxError, ValueError):
            pass  # it counts by its bytes, as any other file does
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:16]


def versions(modules: Iterable[str]) -> Inputs:
    """The versions of the installed libraries that hold these top-level modules."""
    found: Inputs = {}
    for module in modules:
        found |= _versions(module)
    return found


@cache  # a process keeps the version that it has imported, even after an upgrade
def _versions(module: str) -> Inputs:
    if any(metadata.distributions(name=module)):
        libraries = [module]
    else:  # this way takes a second
        libraries = metadata.packages_distributions().get(module, [])
    return {LIBRARY + name: metadata.version(name) for name in libraries}


def state_of(name: str, folder: Path) -> str | None:
    """Today's hash or version of an input, or None if it is absent. A path starts from `folder`."""
    if not name.startswith(LIBRARY):
        return hash_of(str(folder / name))
    try:
        return metadata.version(name.removeprefix(LIBRARY))
    except metadata.PackageNotFoundError:
        return None


def changed(inputs: Inputs, folder: Path) -> Inputs:
    """Today's state of those inputs that are no longer as they were noted.

    One that is absent has not changed, so that stored runs can be read without it.
    """
    found = {}
    for name, noted in inputs.items():
        now = None if noted == OUTPUT else state_of(name, folder)
        if now is not None and now != noted:
            found[name] = now
    return found


def in_words(name: str) -> str:
    """What a message calls an input.

    >>> in_words("library:pymoo"), in_words("sim/model.awk")
    ('the library pymoo', 'the file sim/model.awk')
    """
    if name.startswith(LIBRARY):
        return f"the library {name.removeprefix(LIBRARY)}"
    return f"the file {name}"
