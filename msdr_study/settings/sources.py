"""An extension's file together with the local files that it uses.

Those beside the params file travel with each job, so workers need no shared disk. Any other file of
the user's is read where it lies, and counts by its hash. So what runs is what was hashed.
"""

import ast
import importlib.util
import os
import pickle
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache, lru_cache
from importlib.machinery import PathFinder
from itertools import product
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from msdr_study.keys import code_hash, short_hash
from msdr_study.settings.watch import ALONE, content_of, is_own, rewinder, scratch, watched

MAX_BYTES = 50 * 10**6  # of one extension's files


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
            raise ValueError(f"data_files: there is no file {absent[0]}. Name each from {folder}")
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
            content = content_of(path)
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

    @property
    def hashes(self) -> dict[str, str]:
        """Those of all its files, by real path."""
        own = {os.path.realpath(self.folder / n): code_hash(n, text) for n, text in self.files}
        return own | dict(self.in_place)

    def load(self) -> ModuleType:
        """The extension's module. Helpers imported from elsewhere make way for its own."""
        with ALONE:
            root = _unpack(self)
            if self.modules:
                main = root / self.files[0][0]
                paths = [str(main.parent), str(root / "extensions"), str(root)]
                sys.path[:] = paths + [path for path in sys.path if path not in paths]
                for name, module in list(sys.modules.items()):
                    ours = str(getattr(module, "__file__", "")).startswith(str(root))
                    if name.partition(".")[0] in self.modules and not ours:
                        del sys.modules[name]
            return imported(self)


@cache
def _unpack(sources: Sources) -> Path:
    root = Path(scratch().name, short_hash(repr(sources)))
    for name, content in sources.files:
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        watch = b"\nimport msdr_study.settings.watch as _msdr_watch"  # in any process that uses it
        (root / name).write_bytes(content + watch if name.endswith(".py") else content)
    return root


@cache
def imported(sources: Sources) -> ModuleType:
    """A file of the module's name lets any process that the extension starts import it too."""
    (name, text), root = sources.files[0], _unpack(sources)
    module = ModuleType(f"msdr_extension_{root.name}")
    load = f"import pickle, sys; sys.modules[__name__] = pickle.loads({pickle.dumps(sources)!r})"
    (root.parent / f"{module.__name__}.py").write_text(f"{load}.load()")
    home = sources.folder if (sources.folder / name).is_file() else root  # it may look around
    module.__file__, module.__path__ = str(home / name), [str((root / name).parent)]
    module.__package__ = module.__name__
    sys.modules[module.__name__] = module
    with watched(sources.hashes):
        exec(compile(text, str(home / name), "exec"), vars(module))
        vars(module)["_msdr_rewind"] = rewinder()  # so that a seed which the file sets holds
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
            return [Path(place).parent for place in places if is_own(os.path.realpath(place))]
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
