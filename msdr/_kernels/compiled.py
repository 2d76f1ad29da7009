"""How kernels are compiled and cached, and the array types that they take.

Kernels use no fast-math and no BLAS, so the width of the CPU's vectors cannot change a result.
They draw no random numbers either: callers pass uniform numbers in [0, 1), always named `u`.
"""

import hashlib
import os
import pickle
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bits = NDArray[np.uint64]
Function = TypeVar("Function", bound=Callable[..., Any])


def _cache_folder() -> str:
    """The first folder that can be written, if any can. It is named after all the kernels'
    sources, since Numba misses an edit to a callee in another file."""
    package = Path(__file__).parents[1]
    sources = [path.read_bytes() for path in sorted(package.rglob("*.py"))]
    kernels = b"".join(text for text in sources if b"@kernel" in text)
    name = f"kernels-{hashlib.sha256(kernels).hexdigest()[:12]}"
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    roots = [os.environ.get("NUMBA_CACHE_DIR"), package / "__pycache__", Path(home, "msdr")]
    for folder in (Path(root, name) for root in roots if root):
        with suppress(OSError):
            if not folder.exists():
                folder.mkdir(parents=True)
                print("msdr compiles each kernel at its first use, once.", file=sys.__stderr__)
            tempfile.TemporaryFile(dir=folder).close()
            _remove_cut_files(folder)
            return str(folder)
    print("msdr has no cache folder that it can write: set NUMBA_CACHE_DIR.", file=sys.__stderr__)
    return ""


def _remove_cut_files(folder: Path) -> None:
    """Remove what a crash or a full disk has cut short, on which Numba would fail at every start.
    Its files are pickles, so a whole one ends with their stop sign."""
    for path in folder.glob("*.nb[ic]"):
        with path.open("rb") as file:
            file.seek(max(path.stat().st_size - 1, 0))
            whole = file.read() == pickle.STOP
        if not whole:
            path.unlink(missing_ok=True)


_CACHE = _cache_folder()


def kernel(function: Function) -> Function:
    """Compile on first use and cache on disk. Division by zero gives inf or NaN, as in NumPy."""
    config: Any = numba.config
    previous, config.CACHE_DIR = config.CACHE_DIR, _CACHE
    compiled = numba.njit(error_model="numpy", cache=bool(_CACHE))(function)
    config.CACHE_DIR = previous
    return cast(Function, compiled)


def inlined(function: Function) -> Function:
    """A part of each kernel that calls it. It may take, or be, a function passed as an argument."""
    return cast(Function, numba.njit(error_model="numpy", inline="always")(function))
