"""Execute notebooks with papermill, so that equal results give equal files."""

import json
import os
import sys
import tempfile
from pathlib import Path
from typing import Any
from unittest.mock import patch

import nbformat
import papermill
from nbclient.exceptions import DeadKernelError

from msdr_study.files import IN_PIPELINE, write_whole

_KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}
_OPTIONS = [
    "--HistoryManager.enabled=False",
    "--IPKernelApp.log_level=CRITICAL",  # it may log the interrupt before its shutdown
    "--IPKernelApp.capture_fd_output=False",  # progress goes to the terminal alone
    # Or the collector spends seconds on searching the libraries, above all as the kernel ends.
    "--IPKernelApp.exec_lines=import gc; gc.set_threshold(100_000)",
    "--IPKernelApp.exec_lines=import atexit; atexit.register(gc.freeze)",
    # If its channels close under its last flush, ipykernel 7 hangs until it is killed.
    "--IPKernelApp.exec_lines=atexit.register(get_ipython().kernel.control_thread.join, 1)",
]


def execute(path: Path, params: str | None = None, publish: bool = False) -> Path:
    """Execute a notebook in its own folder, and say where it went. `params` is a path from there.

    That is in place, and only on success. Given other `params`, it goes to scratch/notebooks/.
    """
    done = _executed(path, {"params": params} if params else {}, publish)
    done.cells = _own_cells(done)  # an injected cell would override a reader's edit
    for number, cell in enumerate(done.cells):
        cell.id = f"cell-{number}"
        tags = cell.metadata.get("tags", [])
        cell.metadata = {"tags": tags} if tags else {}
        if "hide-input" in tags:  # the book's tag, in JupyterLab's words
            cell.metadata["jupyter"] = {"source_hidden": True}
        if cell.cell_type == "code":
            said = [output for output in cell.outputs if output.get("name") == "stderr"]
            sys.stderr.writelines(f"{path}: {output.text}" for output in said)
            cell.outputs = [one for one in cell.outputs if one not in said]  # they name local paths
    done.metadata = {"kernelspec": _KERNEL, "language_info": {"name": "python"}}
    if params:
        path = path.resolve().parents[1] / "scratch" / "notebooks" / path.name
    write_whole(path, nbformat.writes(nbformat.from_dict(done)) + "\n")
    return path


def _executed(path: Path, parameters: dict[str, Any], publish: bool) -> Any:
    """The kernel has this msdr, and none of the user's settings for IPython and Matplotlib."""
    try:
        notebook = json.loads(path.read_bytes())
        notebook |= {"cells": _own_cells(notebook), "metadata": {"kernelspec": _KERNEL}}
    except (ValueError, KeyError, TypeError):
        raise ValueError(f"{path} is not a notebook of format 4") from None
    package = Path(__file__).resolve().parent
    paths = [str(package.parent), *filter(None, [os.environ.get("PYTHONPATH")])]
    own = {"PYTHONPATH": os.pathsep.join(paths), "MATPLOTLIBRC": str(package / "analysis")}
    own |= {"MPLBACKEND": "", "JUPYTER_PREFER_ENV_PATH": "1", IN_PIPELINE: "1" * publish}
    options = {"cwd": path.parent, "progress_bar": False, "extra_arguments": _OPTIONS}
    options |= {"coalesce_streams": True}  # or printed text comes in pieces, by chance
    with tempfile.TemporaryDirectory() as folder, patch.dict(os.environ, own, IPYTHONDIR=folder):
        (copy := Path(folder, path.name)).write_text(json.dumps(notebook))
        try:
            return papermill.execute_notebook(copy, None, parameters, **options)
        except DeadKernelError:
            cause = "a crash, an exit, or too little memory"
            raise ValueError(f"{path}: its kernel died ({cause}). The file is unchanged") from None
        except papermill.PapermillExecutionError as error:
            place = f"{path}, In [{error.exec_count}]"
            raise ValueError(f"{place}: {error.ename}: {error.evalue}") from None


def _own_cells(notebook: Any) -> list[Any]:
    cells = notebook["cells"]
    return [one for one in cells if "injected-parameters" not in one["metadata"].get("tags", [])]
