"""What identifies a run and its code, and what is stored of it."""

import ast
import hashlib
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from numpy.typing import NDArray

# The files that can change a run or its scores, from the folder that holds the two packages.
RUN_CODE = [
    *(f"msdr/{part}/*.py" for part in ("_kernels", "algorithms", "operators", "problems")),
    *(f"msdr/{name}.py" for name in ("checks", "indicators", "optimize", "pymoo", "result", "run")),
    *(f"msdr_study/{name}.py" for name in ("keys", "running/checks", "running/jobs")),
    *(f"msdr_study/settings/{name}.py" for name in ("recipes", "watch")),
]


class Key(NamedTuple):
    """What identifies a run. `settings` is a hash of everything that the other fields leave out."""

    algorithm: str
    problem: str
    n_obj: int
    n_var: int
    pop_size: int
    n_gen: int
    settings: str
    seed: int

    def __str__(self) -> str:
        return f"{self.algorithm} on {self.problem}, M={self.n_obj}, seed {self.seed}"

    @property
    def cell(self) -> str:
        """The name of all the runs that differ from this one only in their seed."""
        return "_".join(map(str, self[:-1]))

    @property
    def array(self) -> str:
        """The name of its arrays in its algorithm's files."""
        return "_".join(map(str, self[1:]))


KEY = list(Key._fields)


class Score(NamedTuple):
    """What is stored of a run; docs/data.md describes each field."""

    hv: float
    igd_plus: float
    n_eval: int
    digest: str
    arithmetic: str
    surplus: int = 0
    doubt: str = ""


def stream(key: Key, purpose: str) -> int:
    """The seed of a run's own "search" or "score" stream."""
    name = f"{purpose}/{key.algorithm}/{key.problem}/{key.n_obj}/{key.seed}"
    return int(short_hash(name, 16), 16)


def digest(F: NDArray[Any]) -> str:
    """What the store keeps of a run's final objectives, to know them again."""
    return short_hash(F.tobytes())


def short_hash(content: str | bytes, length: int = 8) -> str:
    """The first hexadecimal digits of the content's SHA-256."""
    data = content.encode() if isinstance(content, str) else content
    return hashlib.sha256(data).hexdigest()[:length]


@lru_cache(maxsize=256)
def code_hash(name: str, content: bytes) -> str:
    """A file's hash. That of a Python file ignores its comments, docstrings and layout.

    >>> code_hash("a.py", b"'Why.'\\nx = 1  # one") == code_hash("a.py", b"x=1")
    True
    """
    return short_hash(repr(_bare(ast.parse(content))) if name.endswith(".py") else content, 16)


def _bare(node: Any) -> Any:
    """A syntax tree without docstrings, and without the empty fields that later Pythons add."""
    if isinstance(node, list):
        texts = [one for one in node if type(one) is ast.Expr and type(one.value) is ast.Constant]
        return [_bare(one) for one in node if one not in texts]
    if not isinstance(node, ast.AST):
        return node
    fields = {name: _bare(value) for name, value in ast.iter_fields(node)}
    return type(node).__name__, {name: one for name, one in fields.items() if one not in (None, [])}


def code_on_disk() -> str:
    """A hash of the `RUN_CODE`, without its comments and docstrings."""
    root = Path(__file__).parents[1]
    paths = sorted((path for own in RUN_CODE for path in root.glob(own)), key=Path.as_posix)
    modules = [path for path in paths if path.stem.isidentifier()]  # and no editor's copies
    return short_hash("".join(code_hash(path.name, path.read_bytes()) for path in modules), 12)


CODE = code_on_disk()  # as this process has imported it
NO_POINT = short_hash(b"")  # the digest of a run that found no feasible point
