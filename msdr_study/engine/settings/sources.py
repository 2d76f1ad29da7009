"""An extension's file together with the local files that it uses.

They travel with each job, so workers need no shared disk, and what runs is what was hashed.
"""

import ast
import os
import sys
import tempfile
import threading
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache, lru_cache
from importlib.machinery import PathFinder
from itertools import product
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from msdr_study.results.hashes import short_hash

MAX_BYTES = 50 * 10**6  # of one extension's files
SCRATCH = "MSDR_WORKER_FOLDER"  # set for a worker, which is killed before it can clean up
_FOLDERS: list[tempfile.TemporaryDirectory[str]] = []  # removed when the process ends
_LOADING = threading.RLock()


def inside(folder: Path, name: str, absent: bool = False) -> Path:
    """A file of the extensions folder. Others are refused: DVC would not see them change."""
    with suppress(OSError, ValueError):  # such as a name that is too long
        within = ".." not in Path(name).parts and not Path(name).is_absolute()
        path = folder / name
        if within and (path.is_file() or (absent and not path.exists())):
            return path
    raise ValueError(f"there is no file {name} inside {folder}")


class Sources(NamedTuple):
    """Contents by path from the params file's folder, the extension's own file first, and the
    names by which they are imported."""

    files: tuple[tuple[str, bytes], ...]
    modules: tuple[str, ...]

    @classmethod
    def gather(
        cls, folder: Path, file: str, data: Iterable[str], mentioned: Iterable[object]
    ) -> "Sources":
        """The file, the local modules that it imports, its listed `data`, and any file in `folder`
        whose name is `mentioned` or stands in quotes in its code."""
        main = inside(folder, file)
        roots = [main.parent, folder, folder.parent]  # where an import or a quoted name may lead
        waiting = [main, *(_listed(folder, name) for name in data)]
        waiting += _named(mentioned, roots, folder)
        files: dict[str, bytes] = {}
        modules: set[str] = set()
        for path in waiting:  # which grows on the way
            name = path.relative_to(folder.parent).as_posix()
            if name in files:
                continue
            if path.stat().st_size + sum(map(len, files.values())) > MAX_BYTES:
                raise ValueError(f"with {path}, {file} uses over {MAX_BYTES // 10**6} MB of files")
            if path.suffix != ".py":
                files[name] = path.read_bytes()
                continue
            files[name] = path.read_text(encoding="utf-8-sig").encode()
            quoted, imports = _mentions(files[name], path)
            waiting += _named(quoted, [path.parent, *roots], folder)
            ends = {Path(text).name for text in quoted}
            roots += [one for one in sorted(folder.glob("*/")) if one.name in ends]  # for sys.path
            for dots, parts in imports:
                found = _module_files(parts, [path.parents[dots - 1]] if dots else roots)
                if found and (dots or not _installed(parts[0])):
                    waiting += [one for one in found if one.is_relative_to(folder.parent)]
                    if not dots:
                        modules.add(parts[0])
        return cls(tuple(files.items()), tuple(sorted(modules)))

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


@cache
def _unpack(sources: Sources) -> Path:
    folder = tempfile.TemporaryDirectory(prefix="msdr-", dir=os.environ.get(SCRATCH))
    _FOLDERS.append(folder)
    for name, content in sources.files:
        Path(folder.name, name).parent.mkdir(parents=True, exist_ok=True)
        Path(folder.name, name).write_bytes(content)
    return Path(folder.name)


@cache
def _run(sources: Sources) -> ModuleType:
    (name, text), root = sources.files[0], _unpack(sources)
    module = ModuleType(f"msdr_extension_{short_hash(repr(sources))}")
    module.__file__, module.__path__ = str(root / name), [str((root / name).parent)]
    module.__package__ = module.__name__
    sys.modules[module.__name__] = module
    exec(compile(text, name, "exec"), vars(module))
    return module


def _listed(folder: Path, name: str) -> Path:
    """One of `data_files`: in the folder, or with ../ beside the params file."""
    beside = name.startswith("../")
    return inside(folder.parent if beside else folder, name.removeprefix("../"))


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
