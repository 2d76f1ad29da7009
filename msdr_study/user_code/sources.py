"""The files of an extension that stand in its runs' keys, found by reading its code."""

import ast
import importlib.util
import os
import sys
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from importlib.machinery import EXTENSION_SUFFIXES, PathFinder
from pathlib import Path
from typing import NamedTuple

from msdr_study.keys import short_hash
from msdr_study.user_code.inputs import hash_of, source_of
from msdr_study.user_code.usage import is_own

SITES = "site-packages", "dist-packages"  # the names of the folders that hold installed libraries
# Built-in runs rest on these libraries too, and are kept through their upgrades.
_AS_OURS = {"msdr", "msdr_study", "numpy", "numba", "moocore", *sys.stdlib_module_names}


def inside(folder: Path, name: str, absent: bool = False) -> Path:
    """A file of the extensions folder, which may be `absent`. DVC would not see others change."""
    with suppress(OSError, ValueError):  # such as a name that is too long
        within = ".." not in Path(name).parts and not Path(name).is_absolute()
        path = folder / name
        if within and (path.is_file() or (absent and not path.exists())):
            return path
    form = ". Leave `extensions/` out of its name" if "extensions/" in name else ""
    raise ValueError(f"there is no file {name} inside {folder}{form}")


class File(NamedTuple):
    """A file of an extension.

    Attributes:
        name: its path from the params file's folder, or else its full path.
        code: a hash of its content. That of a module ignores comments and layout.
        text: a hash of its whole content.
    """

    name: str
    code: str
    text: str


@dataclass(frozen=True)
class Sources:
    """What an extension is made of.

    Attributes:
        folder: that of the params file.
        files: its own file, and then the modules that it imports and the data that it lists.
        mentioned: other files of the extensions folder whose names stand in its code or options.
        compiled: the compiled modules that it imports. They stand in no key, but are noted.
        modules: the top-level names by which it imports the user's modules.
        libraries: those by which it imports installed libraries.
    """

    folder: Path
    files: tuple[File, ...]
    mentioned: tuple[File, ...]
    compiled: tuple[File, ...]
    modules: tuple[str, ...]
    libraries: tuple[str, ...]

    def path(self, file: File) -> str:
        """A file's real path."""
        return os.path.realpath(self.folder / file.name)

    def hashes(self) -> dict[str, str]:
        """The hash of each of its `files`, by real path."""
        return {self.path(file): file.code for file in self.files}

    def edited(self) -> list[str]:
        """The paths of those `files` that are no longer what the key says."""
        return [path for path, hashed in self.hashes().items() if hash_of(path) != hashed]


def gather(extensions: Path, file: str, data: list[str], options: Iterable[object]) -> Sources:
    """Follow an extension's file to all that it imports or names.

    Args:
        extensions: the folder that holds the file.
        data: further files, from that folder or by their full paths.
        options: the values that it is given, which may name files too.
    """
    search = _Search(extensions, inside(extensions, file))
    for name in data:
        search.add_listed(name)
    search.add_named(options, search.roots)
    while search.waiting:
        search.follow(search.waiting.popleft())
    mentioned = [one for name, one in search.mentioned.items() if name not in search.files]
    return Sources(
        search.top,
        tuple(search.files.values()),
        tuple(mentioned),
        tuple(search.compiled.values()),
        tuple(sorted(search.modules)),
        tuple(sorted(search.libraries - _AS_OURS)),
    )


class _Search:
    """What `gather` has found so far, and the modules that it has yet to read."""

    def __init__(self, extensions: Path, main: Path) -> None:
        self.extensions = extensions
        self.main = main
        self.top = extensions.parent.resolve()
        self.roots = [main.parent, extensions, extensions.parent]  # where an import may lead
        self.files: dict[str, File] = {}
        self.mentioned: dict[str, File] = {}
        self.compiled: dict[str, File] = {}
        self.modules: set[str] = set()
        self.libraries: set[str] = set()
        self.waiting: deque[Path] = deque()
        self.add(main)

    def name_of(self, path: Path) -> str:
        """The path from the params file's folder if the file lies in that, or else the full one."""
        for top in (os.path.abspath(self.extensions.parent), self.top):
            with suppress(ValueError):
                return Path(os.path.abspath(path)).relative_to(top).as_posix()
        return str(path.resolve())

    def add(self, path: Path, name: str = "") -> None:
        """Take a file into the key."""
        name = name or self.name_of(path)
        if name not in self.files:
            self.files[name] = _file(name, path)
            if path.suffix == ".py":
                self.waiting.append(path)

    def add_listed(self, name: str) -> None:
        """Take one of the entry's `data_files`. One that is given by its full path keeps that."""
        path = Path(os.path.normpath(self.extensions / name))
        if not path.is_file():
            fault = f"data_files: there is no file {path}"
            raise ValueError(f"{fault}. Name each from {self.extensions}")
        self.add(path, str(path.resolve()) if Path(name).is_absolute() else "")

    def add_named(self, values: Iterable[object], roots: list[Path]) -> None:
        """Take the files of the extensions folder that these values name, from any of the roots."""
        for text in dict.fromkeys(value for value in values if isinstance(value, str)):
            for path in _named_files(text, roots, self.extensions):
                if path.suffix == ".py":
                    self.add(path)
                else:
                    self.mentioned[self.name_of(path)] = _file(self.name_of(path), path)

    def follow(self, module: Path) -> None:
        """Take what a module names and imports."""
        try:
            quoted, imports = _mentions(source_of(module))
        except SyntaxError as error:
            if module != self.main:  # it may be data; if not, importing it will raise
                return
            raise ValueError(f"{module}, line {error.lineno}: {error.msg}") from None
        self.add_named(quoted, list(dict.fromkeys([module.parent, *self.roots])))
        # A folder whose name stands in quotes may be one that the module puts on sys.path.
        ends = {Path(text).name for text in quoted}
        self.roots += [one for one in sorted(self.extensions.glob("*/")) if one.name in ends]
        for dots, parts in imports:
            if dots:
                paths = _module_files(parts, [module.parents[dots - 1]])
            elif is_installed(parts[0]):
                self.libraries.add("pymoo" if parts[:2] == ["msdr", "pymoo"] else parts[0])
                paths = []
            else:
                paths = _module_files(parts, self.roots + _on_the_path(parts[0]))
                if paths:
                    self.modules.add(parts[0])
            for path in paths:
                if path.suffix == ".py":
                    self.add(path)
                else:
                    self.compiled[self.name_of(path)] = _file(self.name_of(path), path)


def _file(name: str, path: Path) -> File:
    code = hash_of(os.path.realpath(path))
    if code is None:
        raise ValueError(f"{path} cannot be read")
    if path.suffix != ".py":
        return File(name, code, code)
    try:
        return File(name, code, short_hash(source_of(path), 16))
    except (SyntaxError, UnicodeError) as error:
        raise ValueError(f"{path} is not in UTF-8, so save it as that: {error}") from None


def _named_files(text: str, roots: list[Path], extensions: Path) -> Iterator[Path]:
    """The files of the extensions folder that this text names, from any of the roots."""
    for root in roots:
        if os.path.isfile(os.path.join(root, text)):
            with suppress(ValueError):  # it lies outside that folder
                name = (root.absolute() / text).relative_to(extensions.absolute())
                yield inside(extensions, str(name))


@lru_cache(maxsize=256)
def _mentions(source: str) -> tuple[list[str], list[tuple[int, list[str]]]]:
    """The texts that stand in quotes in a module, and its `_imports`."""
    nodes = list(ast.walk(ast.parse(source)))
    constants = [node.value for node in nodes if isinstance(node, ast.Constant)]
    quoted = [one for one in constants if isinstance(one, str)]
    return quoted, list(_imports(nodes))


def _imports(nodes: list[ast.AST]) -> Iterator[tuple[int, list[str]]]:
    """Each import's number of leading dots, and its dotted name in parts."""
    for node in nodes:
        match node:
            case ast.Import(names=names):
                yield from ((0, alias.name.split(".")) for alias in names)
            case ast.ImportFrom(module=module, names=names, level=level):
                package = module.split(".") if module else []
                yield from ((level, [*package, alias.name]) for alias in names)
            case ast.Call(
                func=func, args=[ast.Constant(value=str(name)), *_]
            ):  # import_module("a")
                if ast.unparse(func).endswith(("import_module", "__import__")):
                    yield 0, name.split(".")


def _module_files(parts: list[str], roots: list[Path]) -> list[Path]:
    """The files that importing a dotted name would run, under the first root that has any."""
    for root in roots:
        found: list[Path] = []
        for depth in range(1, len(parts) + 1):
            stem = root.joinpath(*parts[:depth])
            found += filter(Path.is_file, [stem / "__init__.py", *_with_endings(stem)])
        if found:
            return found
    return []


def _with_endings(stem: Path) -> list[Path]:
    return [Path(f"{stem}{ending}") for ending in (".py", *EXTENSION_SUFFIXES)]


def _on_the_path(name: str) -> list[Path]:
    """The folders from which Python would import a module, if those are the user's own."""
    try:
        spec = importlib.util.find_spec(name)
    except (ImportError, ValueError):
        return []
    if spec is None:
        return []
    places = spec.submodule_search_locations or [str(spec.origin)]
    return [Path(place).parent for place in places if is_own(os.path.realpath(place))]


def is_installed(name: str) -> bool:
    """Whether Python or an installed library has a top-level module of this name."""
    if name in _AS_OURS:
        return True
    return bool(PathFinder.find_spec(name, [path for path in sys.path if path.endswith(SITES)]))
