"""What identifies a run, and what is stored of it."""

import hashlib
from typing import Any, NamedTuple

from numpy.typing import NDArray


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


NO_POINT = short_hash(b"")  # the digest of a run that found no feasible point
