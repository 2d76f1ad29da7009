"""A compile cache that is stale or unusable costs time, never a result."""

import os
import pickle
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import msdr
from msdr._kernels import compiled

CODE = "from msdr._kernels.lanes import blank_rows; print(blank_rows(1, 3).shape[1])"


@pytest.fixture
def python(tmp_path):
    """Run CODE on a copy of the package that cannot hold a cache, with this home."""
    skip = shutil.ignore_patterns("__pycache__")
    shutil.copytree(Path(msdr.__file__).parent, tmp_path / "msdr", ignore=skip)
    for folder in ("msdr", "msdr/_kernels"):
        (tmp_path / folder / "__pycache__").touch()  # a file in its place stops even root

    def run(home):
        env = os.environ | {"HOME": str(home), "XDG_CACHE_HOME": "", "NUMBA_CACHE_DIR": ""}
        command = [sys.executable, "-c", CODE]
        done = subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return int(done.stdout), done.stderr

    return run


@pytest.mark.skipif(os.name != "posix", reason="it sets the home folder as Unix does")
@pytest.mark.slow
def test_with_no_place_for_a_cache_it_runs_and_says_why_it_is_slow(python, tmp_path):
    width, said = python(tmp_path / "msdr/__pycache__")
    assert width == 32 and "no cache folder that it can write" in said


@pytest.mark.skipif(os.name != "posix", reason="it sets the home folder as Unix does")
@pytest.mark.slow
def test_an_edit_to_a_kernel_compiles_it_again(python, tmp_path):
    compiling = "msdr compiles each kernel at its first use, once.\n"
    assert [python(tmp_path), python(tmp_path)] == [(32, compiling), (32, "")]
    lanes = tmp_path / "msdr/_kernels/lanes.py"
    lanes.write_text(lanes.read_text("utf-8").replace("// 32 * 32", "// 32 * 64"), "utf-8")
    assert python(tmp_path) == (64, compiling)


def test_files_of_the_cache_that_are_cut_short_are_removed(tmp_path):
    whole = pickle.dumps(list(range(99)))
    for name, content in {"a.nbi": whole, "b.nbi": b"", "c.nbc": whole[:50]}.items():
        (tmp_path / name).write_bytes(content)
    compiled._remove_cut_files(tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["a.nbi"]
