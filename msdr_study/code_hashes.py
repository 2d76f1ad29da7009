"""Hashes of what code does, which leave out how it is laid out and explained."""

import ast
import importlib.util
import re
from functools import lru_cache
from pathlib import Path
from typing import Any

from msdr_study.keys import short_hash

# The modules and folders that cannot change a stored run. They turn files into the settings and
# points that stand in its key, or they keep, read and show it. All the others are hashed.
NOT_RUN_CODE = {
    "msdr": ["plot", "reading"],
    "msdr_study": [
        *("settings", "store", "reader", "study", "files", "labels", "__main__"),
        *("analysis", "report", "paper", "claims", "notebook", "pipeline", "book"),
    ],
}
_SENTENCE = re.compile(r"[A-Za-z]+ [a-z]+ [a-z]+")  # three words in a row are meant for people
_MAY_BE_WORDING = {ast.Constant, ast.JoinedStr, ast.Raise, ast.Assign}


def source_hash(source: str, *, words: bool = True) -> str:
    """A hash of Python code without its comments, docstrings and layout.

    Without `words`, it also leaves out what errors say, all other sentences, and the version.

    >>> source_hash("'Why.'\\nx = 1  # one") == source_hash("x=1")
    True
    """
    return short_hash(repr(_bare(ast.parse(source), words)), 16)


def _bare(node: ast.AST, words: bool) -> Any:
    """A syntax tree as plain values. Empty fields are left out, since later Pythons add some."""
    if not words and type(node) in _MAY_BE_WORDING and _is_wording(node):
        return "words"
    fields = {}
    for name in node._fields:
        value = getattr(node, name, None)
        if isinstance(value, ast.AST):
            fields[name] = _bare(value, words)
        elif isinstance(value, list):
            items = [_item(one, words) for one in value if not _is_docstring(one)]
            if items:
                fields[name] = items
        elif value is not None:
            fields[name] = value
    return type(node).__name__, fields


def _item(value: Any, words: bool) -> Any:
    return _bare(value, words) if isinstance(value, ast.AST) else value


def _is_docstring(node: Any) -> bool:
    return type(node) is ast.Expr and type(node.value) is ast.Constant


def _is_wording(node: ast.AST) -> bool:
    """Whether this is an error that is raised, a sentence, or the package's version."""
    match node:
        case ast.Constant(value=str(text)):
            return bool(_SENTENCE.search(text))
        case ast.JoinedStr(values=parts):
            return any(map(_is_wording, parts))
        case ast.Raise() | ast.Assign(targets=[ast.Name(id="__version__")]):
            return True
    return False


def run_code() -> list[Path]:
    """The files that can change a run, in the two packages as Python finds them."""
    found = []
    for package, left_out in NOT_RUN_CODE.items():
        spec = importlib.util.find_spec(package)
        assert spec and spec.origin
        folder = Path(spec.origin).parent
        for path in sorted(folder.rglob("*.py"), key=Path.as_posix):
            top = path.relative_to(folder).with_suffix("").parts[0]
            is_module = path.stem.isidentifier()  # and no editor's copy
            if is_module and top not in left_out:
                found.append(path)
    return found


@lru_cache(maxsize=256)
def _module_hash(content: bytes) -> str:
    return source_hash(importlib.util.decode_source(content), words=False)


def code_on_disk() -> str:
    """One hash of all the `run_code`, as it is on disk now."""
    return short_hash("".join(_module_hash(path.read_bytes()) for path in run_code()), 12)


CODE = code_on_disk()  # as it was when this process imported it


def refuse_if_edited() -> None:
    """Raise if the code on disk, which workers import, is no longer that of this process."""
    if code_on_disk() != CODE:
        raise ValueError("msdr has been edited since it was imported: restart the kernel or Python")
