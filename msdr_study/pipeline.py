"""Execute notebooks with papermill, and save them so that equal results give equal files."""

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
# This leaves out Python's version, which differs between readers. An export needs the other two.
_LANGUAGE = {"name": "python", "file_extension": ".py", "nbconvert_exporter": "python"}
_METADATA = {"kernelspec": _KERNEL, "language_info": _LANGUAGE}
_KERNEL_OPTIONS = [
    "--HistoryManager.enabled=False",
    # The kernel may log the interrupt that comes before its shutdown.
    "--IPKernelApp.log_level=CRITICAL",
    # Progress bars go to the terminal, and stay out of the notebook.
    "--IPKernelApp.capture_fd_output=False",
    # The garbage collector would spend seconds on searching the libraries, above all at the end.
    "--IPKernelApp.exec_lines=import gc; gc.set_threshold(100_000)",
    "--IPKernelApp.exec_lines=import atexit; atexit.register(gc.freeze)",
    # If its channels close during its last flush, ipykernel 7 hangs until it is killed.
    "--IPKernelApp.exec_lines=atexit.register(get_ipython().kernel.control_thread.join, 1)",
]


def execute(path: Path, params: str | None = None, publish: bool = False) -> Path:
    """Execute a notebook in its own folder, and return the path under which it was saved.

    It is saved in place, and only if every cell succeeds.

    Args:
        path: the notebook.
        params: another params file, as seen from the notebook. The notebook is then saved in
            scratch/notebooks/.
        publish: whether the notebook may write to the folders of a published study.
    """
    parameters = {"params": params} if params else {}
    notebook = _run_in_a_kernel(path, parameters, publish)
    notebook.metadata = _METADATA
    notebook.cells = _without_injected_parameters(notebook.cells)
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"
        cell.metadata = _lasting_metadata(cell)
        if cell.cell_type == "code":
            _move_warnings_to_the_terminal(cell, path)

    if params:
        project = path.resolve().parents[1]
        path = project / "scratch" / "notebooks" / path.name
    write_whole(path, nbformat.writes(nbformat.from_dict(notebook)) + "\n")
    return path


def before_jupyter_saves(model: dict[str, Any], **_: Any) -> None:
    """Make JupyterLab save a notebook's kernel as `execute` does. notebooks/.jupyter names this.

    JupyterLab notes the kernel's title and Python's version as soon as it opens a notebook. Its
    autosave would then change a file that nobody has edited, and DVC would find the stage stale.
    """
    if model.get("type") != "notebook":
        return
    metadata = model["content"].get("metadata", {})
    if metadata.get("kernelspec", {}).get("name") == _KERNEL["name"]:
        metadata.update(_METADATA)


def _run_in_a_kernel(path: Path, parameters: dict[str, Any], publish: bool) -> Any:
    """Return the executed notebook. Papermill works on a copy, so the file stays as it is."""
    notebook = _read(path)
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, path.name)
        copy.write_text(json.dumps(notebook))
        try:
            with patch.dict(os.environ, _kernel_environment(folder, publish)):
                return papermill.execute_notebook(
                    copy,
                    output_path=None,
                    parameters=parameters,
                    cwd=path.parent,
                    progress_bar=False,
                    extra_arguments=_KERNEL_OPTIONS,
                    coalesce_streams=True,  # or chance would cut printed text into pieces
                )
        except DeadKernelError:
            cause = "a crash, an exit, or too little memory"
            raise ValueError(f"{path}: its kernel died ({cause}). The file is unchanged") from None
        except papermill.PapermillExecutionError as error:
            place = f"{path}, In [{error.exec_count}]"
            raise ValueError(f"{place}: {error.ename}: {error.evalue}") from None


def _read(path: Path) -> dict[str, Any]:
    """Read a notebook, and set it to our kernel, whichever editor has saved it last."""
    try:
        notebook: dict[str, Any] = json.loads(path.read_bytes())
        notebook["cells"] = _without_injected_parameters(notebook["cells"])
    except (ValueError, KeyError, TypeError):
        raise ValueError(f"{path} is not a notebook of format 4") from None
    notebook["metadata"] = _METADATA
    return notebook


def _kernel_environment(empty_folder: str, publish: bool) -> dict[str, str]:
    """Give the kernel this copy of msdr, and none of the user's IPython or Matplotlib settings."""
    package = Path(__file__).resolve().parent
    search_path = [str(package.parent)]
    if os.environ.get("PYTHONPATH"):
        search_path.append(os.environ["PYTHONPATH"])
    return {
        "PYTHONPATH": os.pathsep.join(search_path),
        "JUPYTER_PREFER_ENV_PATH": "1",  # this environment's kernel comes before the user's
        "IPYTHONDIR": empty_folder,
        "MATPLOTLIBRC": str(package / "analysis"),
        "MPLBACKEND": "",
        IN_PIPELINE: "1" if publish else "",
    }


def _without_injected_parameters(cells: list[Any]) -> list[Any]:
    """Drop the cell that papermill adds, which would override a reader's edit to the first cell."""
    return [cell for cell in cells if "injected-parameters" not in cell["metadata"].get("tags", [])]


def _lasting_metadata(cell: Any) -> dict[str, Any]:
    """Return a cell's metadata without papermill's times and an editor's notes."""
    tags = cell.metadata.get("tags", [])
    metadata: dict[str, Any] = {}
    if tags:
        metadata["tags"] = tags
    if "hide-input" in tags:  # the book folds such a cell's code, and this makes JupyterLab do so
        metadata["jupyter"] = {"source_hidden": True}
    return metadata


def _move_warnings_to_the_terminal(cell: Any, path: Path) -> None:
    """Take what a cell wrote to stderr out of the notebook, since warnings name local paths."""
    kept = []
    for output in cell.outputs:
        if output.get("name") == "stderr":
            sys.stderr.write(f"{path}: {output.text}")
        else:
            kept.append(output)
    cell.outputs = kept
