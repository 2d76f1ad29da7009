"""Execute notebooks with papermill, so that equal results give equal files.

The pipeline's stages run this: python -m msdr_study.notebook.papermill NOTEBOOK.
"""

import gc
import json
import sys
import tempfile
from pathlib import Path
from typing import Any

from msdr_study.notebook import skip_unused_parser
from msdr_study.notebook.kernel import kernel_in
from msdr_study.notebook.published_state import check_parameters, published_state, state_of
from msdr_study.results.files import write_whole

_KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}


def stage(path: Path, adopt: bool = False) -> None:
    """Execute a notebook of the pipeline in place. It stops if a reader has saved it with other
    parameters than the published ones, unless it is to `adopt` those."""
    notebook = _read(path)
    if not adopt:
        check_parameters(notebook, path)
    done = _executed(notebook, path, {})
    done.metadata["published"] = state_of(done) | {"name": path.name}
    _write(done, path)


def execute(path: Path, params: str | None = None) -> Path:
    """Execute a notebook in its own folder, and say where it went. `params` is a path from there.

    That is in place, and only on success. But a published notebook that is given other params
    goes to scratch/notebooks/.
    """
    notebook = _read(path)
    published = published_state(notebook, path)
    done = _executed(notebook, path, {"params": params} if params else {})
    if published and params and repr(params) != published["parameters"].get("params"):
        path = path.resolve().parents[1] / "scratch" / "notebooks" / path.name
    elif published:
        done.metadata["published"] = published
    _write(done, path)
    return path


def _read(path: Path) -> dict[str, Any]:
    try:
        notebook = json.loads(path.read_bytes())
    except ValueError as error:
        raise ValueError(f"{path} is not a notebook: {error}") from None
    if not isinstance(notebook, dict) or not {"cells", "metadata"} <= set(notebook):
        raise ValueError(f"{path} is not a notebook of format 4")
    return notebook


def _executed(notebook: dict[str, Any], path: Path, parameters: dict[str, Any]) -> Any:
    """No injected cell is left in it, as that would override a reader's edit."""
    skip_unused_parser()
    source = notebook | {"cells": _own_cells(notebook), "metadata": {"kernelspec": _KERNEL}}
    with kernel_in(path.parent) as kernel, tempfile.TemporaryDirectory() as folder:
        import papermill  # here, while the kernel starts on another core
        from nbclient.exceptions import DeadKernelError

        copy = Path(folder, path.name)
        copy.write_text(json.dumps(source))
        try:
            done = papermill.execute_notebook(copy, None, parameters, progress_bar=False, km=kernel)
        except DeadKernelError:
            cause = "a crash, an exit, or too little memory"
            raise ValueError(f"{path}: its kernel died ({cause}). The file is unchanged") from None
        except papermill.PapermillExecutionError as error:
            place = f"{path}, In [{error.exec_count}]"
            raise ValueError(f"{place}: {error.ename}: {error.evalue}") from None
    done.cells = _own_cells(done)
    for number, cell in enumerate(done.cells):
        cell.id = f"cell-{number}"
        tags = cell.metadata.get("tags", [])
        cell.metadata = {"tags": tags} if tags else {}
        if "hide-input" in tags:  # the book's tag, in JupyterLab's words
            cell.metadata["jupyter"] = {"source_hidden": True}
        if cell.cell_type == "code":
            cell.outputs = _without_warnings(cell.outputs, path)
    done.metadata = {"kernelspec": _KERNEL, "language_info": {"name": "python"}}
    return done


def _without_warnings(outputs: list[Any], path: Path) -> list[Any]:
    """Those go to the terminal: they name paths of this machine. Printed text is joined up."""
    kept: list[Any] = []
    for output in outputs:
        if output.get("name") == "stderr":
            print(f"{path}: {output.text.rstrip()}", file=sys.stderr)
        elif output.get("name") and kept and kept[-1].get("name"):
            kept[-1].text += output.text
        else:
            kept.append(output)
    return kept


def _write(notebook: Any, path: Path) -> None:
    import nbformat  # which papermill has loaded by now

    write_whole(path, nbformat.writes(nbformat.from_dict(notebook)) + "\n")


def _own_cells(notebook: Any) -> list[Any]:
    cells = notebook["cells"]
    return [one for one in cells if "injected-parameters" not in one["metadata"].get("tags", [])]


if __name__ == "__main__":
    gc.disable()  # it would only search papermill's imports,
    try:
        stage(Path(sys.argv[1]))
    except (ValueError, OSError) as error:
        sys.exit(f"error: {error}")
    gc.freeze()  # and do so again at the exit
