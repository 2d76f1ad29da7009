"""An extension's file together with the local files that it uses.

Those beside the params file travel with each job, so workers need no shared disk. Any other file of
the user's is read where it lies, and counts by its hash. So what runs is what was hashed.
"""

import ast
import importlib.util
import os
import pickle
import site
import sys
import sysconfig
import tempfile
import threading
import time
import traceback
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache, lru_cache
from importlib.machinery import PathFinder
from itertools import product
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

from msdr_study.keys import code_hash, short_hash

MAX_BYTES = 50 * 10**6  # of one extension's files
SCRATCH = "MSDR_WORKER_FOLDER"  # set for a worker, which is killed before it can clean up
_FOLDERS: list[tempfile.TemporaryDirectory[str]] = []  # removed when the process ends
_LOADING = threading.RLock()
_WATCH: ContextVar[tuple[dict[str, str], int, set[str]] | None] = ContextVar("watch", default=None)
_INSTALLED = [sysconfig.get_path("stdlib"), *site.getsitepackages(), site.getusersitepackages()]
_LIBRARIES = (*_INSTALLED, f"{sys.base_prefix}/share", "/usr/share", "/etc", "/proc", "/sys")
_NOT_OWN = (  # how the paths of libraries, of the system's files and of their caches begin
    *(os.path.join(os.path.realpath(folder), "") for folder in _LIBRARIES),
    *(f"{Path(__file__).resolve().parents[2] / name}{os.sep}" for name in ("msdr", "msdr_study")),
    *(f"{Path.home() / name}{os.sep}" for name in (".cache", ".config")),
)


class Unlisted(BaseException):
    """An extension reads this file, which its `Sources` lack. Its own `except` lets this pass."""


def inside(folder: Path, name: str, absent: bool = False) -> Path:
    """A file of the extensions folder. Others are refused: DVC would not see them change."""
    with suppress(OSError, ValueError):  # such as a name that is too long
        within = ".." not in Path(name).parts and not Path(name).is_absolute()
        path = folder / name
        if within and (path.is_file() or (absent and not path.exists())):
            return path
    form = ". Leave `extensions/` out of its name" if "extensions/" in name else ""
    raise ValueError(f"there is no file {name} inside {folder}{form}")


class Sources(NamedTuple):
    """Contents by path from the params file's folder, the extension's own file first; the names by
    which they are imported; and the hashes of the files that are read `in_place`, by full path."""

    files: tuple[tuple[str, bytes], ...]
    modules: tuple[str, ...]
    in_place: tuple[tuple[str, str], ...]
    folder: Path  # of the params file

    @classmethod
    def gather(
        cls, folder: Path, file: str, data: list[str], mentioned: Iterable[object]
    ) -> "Sources":
        """The file, the local modules that it imports, its listed `data`, and any file in `folder`
        whose name is `mentioned` or stands in quotes in its code. A full path does not travel."""
        main = inside(folder, file)
        roots = [main.parent, folder, folder.parent]  # where an import or a quoted name may lead
        listed = [Path(os.path.normpath(folder / name)) for name in data]
        if absent := [path for path in listed if not path.is_file()]:
            raise ValueError(f"data_files: there is no file {absent[0]}")
        waiting = [main, *listed, *_named(mentioned, roots, folder)]
        top, far = folder.parent.resolve(), {name for name in data if Path(name).is_absolute()}
        files: dict[str, bytes] = {}
        modules, in_place = set[str](), dict[str, str]()
        for path in waiting:  # which grows on the way
            whole = Path(os.path.normpath(top / os.path.relpath(path, folder.parent)))
            travels = whole.is_relative_to(top) and str(path) not in far
            name = whole.relative_to(top).as_posix() if travels else str(path.resolve())
            if name in files or name in in_place:
                continue
            if travels and path.stat().st_size + sum(map(len, files.values())) > MAX_BYTES:
                raise ValueError(f"with {path}, {file} uses over {MAX_BYTES // 10**6} MB of files")
            content = _content(path)
            if travels:
                files[name] = content
            else:
                in_place[name] = code_hash(name, content)
            if path.suffix != ".py":
                continue
            quoted, imports = _mentions(content, path)
            waiting += _named(quoted, [path.parent, *roots], folder)
            ends = {Path(text).name for text in quoted}
            roots += [one for one in sorted(folder.glob("*/")) if one.name in ends]  # for sys.path
            for dots, parts in imports:
                if dots:
                    waiting += _module_files(parts, [path.parents[dots - 1]])
                elif not _installed(parts[0]):
                    waiting += (found := _module_files(parts, roots + _on_the_path(parts[0])))
                    modules |= {parts[0]} if found else set()
        return cls(tuple(files.items()), tuple(sorted(modules)), tuple(in_place.items()), top)

    def load(self) -> ModuleType:
        """The extension's module. Helpers imported from elsewhere make way for its own."""
        with _LOADING:
            root = _unpack(self)
            if self.modules:
                main = root / self.files[0][0]
                paths = [str(main.parent), str(root / "extensions"), str(root)]
                sys.path[:] = paths + [path for path in sys.path if path not in paths]
                for name, module in list(sys.modules.items()):
                    ours = str(getattr(module, "__file__", "")).startswith(str(root))
                    if name.partition(".")[0] in self.modules and not ours:
                        del sys.modules[name]
            return _run(self)


@contextmanager
def watched(*sources: Sources) -> Iterator[None]:
    """Meanwhile, to read a file of the user's that these sources lack raises `Unlisted`."""
    hashes = {path: hashed for one in sources for path, hashed in one.in_place}
    for one in sources:
        hashes |= {os.path.realpath(one.folder / n): code_hash(n, text) for n, text in one.files}
    token = _WATCH.set((hashes, time.time_ns(), set()))
    try:
        yield
    finally:
        _WATCH.reset(token)


def _on_open(event: str, arguments: tuple[Any, ...]) -> None:
    """Python calls this before it opens a file. One that the run has itself written is no input."""
    if event != "open" or not (watch := _WATCH.get()) or isinstance(arguments[0], int):
        return
    (hashes, began, seen), path = watch, os.path.realpath(os.fsdecode(arguments[0]))
    if path.endswith(".pyc") and "__pycache__" in path:
        path = importlib.util.source_from_cache(path)
    first_time = path not in seen
    seen.add(path)
    if not first_time or arguments[2] & (os.O_WRONLY | os.O_TRUNC) or not _is_own(path):
        return
    theirs = path.endswith(".py") or (not path.endswith((".nbi", ".nbc")) and _by_their_code())
    if not theirs or not os.path.isfile(path):
        return
    if path in hashes and hashes[path] != code_hash(path, _content(Path(path))):
        raise ValueError(f"{path} changed during the runs")
    if path not in hashes and not began <= os.stat(path).st_mtime_ns <= time.time_ns():
        raise Unlisted(path)


sys.addaudithook(_on_open)


def _is_own(path: str) -> bool:
    return not path.startswith((*_NOT_OWN, *(os.path.realpath(one.name) for one in _FOLDERS)))


def _by_their_code() -> bool:
    """Whether a user's line asks for the file, and not the import of some library."""
    for frame, _ in traceback.walk_stack(None):
        name = frame.f_code.co_filename
        if name.startswith("<frozen importlib"):
            return False
        if not name.startswith("<") and not os.path.realpath(name).startswith(_NOT_OWN):
            return True
    return False


def _content(path: Path) -> bytes:
    return path.read_text("utf-8-sig").encode() if path.suffix == ".py" else path.read_bytes()


@cache
def _scratch() -> Path:
    _FOLDERS.append(tempfile.TemporaryDirectory(prefix="msdr-", dir=os.environ.get(SCRATCH)))
    sys.path.append(_FOLDERS[0].name)
    return Path(_FOLDERS[0].name)


@cache
def _unpack(sources: Sources) -> Path:
    root = _scratch() / short_hash(repr(sources))
    for name, content in sources.files:
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_bytes(content)
    return root


@cache
def _run(sources: Sources) -> ModuleType:
    """A file of the module's name lets any process that the extension starts import it too."""
    (name, text), root = sources.files[0], _unpack(sources)
    module = ModuleType(f"msdr_extension_{root.name}")
    load = f"import pickle, sys; sys.modules[__name__] = pickle.loads({pickle.dumps(sources)!r})"
    (_scratch() / f"{module.__name__}.py").write_text(f"{load}.load()")
    home = sources.folder if (sources.folder / name).is_file() else root  # it may look around
    module.__file__, module.__path__ = str(home / name), [str((root / name).parent)]
    module.__package__ = module.__name__
    sys.modules[module.__name__] = module
    ours = [one for key, one in sys.modules.copy().items() if key.startswith("msdr.")]
    before = [(one, key, value) for one in ours for key, value in vars(one).items()]
    exec(compile(text, name, "exec"), vars(module))
    if patched := [(one, key, old) for one, key, old in before if vars(one).get(key) is not old]:
        for one, key, old in patched:
            setattr(one, key, old)
        raise ValueError(f"it replaces {key} in msdr, for every algorithm. Write a subclass")
    return module


@lru_cache(maxsize=256)
def _mentions(code: bytes, path: Path) -> tuple[list[str], list[tuple[int, list[str]]]]:
    """The texts that stand in quotes in a file, and its `_imports`."""
    try:
        nodes = list(ast.walk(ast.parse(code, str(path))))
    except SyntaxError as error:
        raise ValueError(f"{path}, line {error.lineno}: {error.msg}") from None
    constants = [node.value for node in nodes if isinstance(node, ast.Constant)]
    return [one for one in constants if isinstance(one, str)], list(_imports(nodes))


def _imports(nodes: list[ast.AST]) -> Iterator[tuple[int, list[str]]]:
    """Each import's number of leading dots, and its dotted name in parts."""
    for node in nodes:
        match node:
            case ast.Import(names=names):
                yield from ((0, alias.name.split(".")) for alias in names)
            case ast.ImportFrom(module=module, names=names, level=level):
                package = module.split(".") if module else []
                yield from ((level, [*package, alias.name]) for alias in names)
            case ast.Call(func=func, args=[ast.Constant(value=str(name)), *_]):
                if ast.unparse(func).endswith(("import_module", "__import__")):
                    yield 0, name.split(".")


def _module_files(parts: list[str], roots: list[Path]) -> list[Path]:
    for root in roots:
        stems = [root.joinpath(*parts[: n + 1]) for n in range(len(parts))]
        paths = [path for stem in stems for path in (stem / "__init__.py", Path(f"{stem}.py"))]
        if found := [path for path in paths if path.is_file()]:
            return found
    return []


def _on_the_path(name: str) -> list[Path]:
    """The folder from which Python would import a module, if that is one of the user's own."""
    with suppress(ImportError, ValueError):
        if spec := importlib.util.find_spec(name):
            places = spec.submodule_search_locations or [str(spec.origin)]
            return [Path(place).parent for place in places if _is_own(os.path.realpath(place))]
    return []


def _installed(name: str) -> bool:
    places = [path for path in sys.path if path.endswith(("site-packages", "dist-packages"))]
    ours = name in {"msdr", "msdr_study", *sys.stdlib_module_names}
    return ours or bool(PathFinder.find_spec(name, places))


def _named(values: Iterable[object], roots: list[Path], folder: Path) -> Iterator[Path]:
    texts = dict.fromkeys(value for value in values if isinstance(value, str))
    for text, root in product(texts, roots):
        if os.path.isfile(os.path.join(root, text)):
            with suppress(ValueError):
                path = (root.absolute() / text).relative_to(folder.absolute())
                yield inside(folder, str(path))
