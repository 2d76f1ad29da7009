"""Read the values and paths in the first cell of a notebook, as typed or passed to papermill."""

import os
import re
from pathlib import Path
from typing import Any

from msdr_study.settings.params import at, parse_yaml

_LIST_MAP_OR_CONSTANT = re.compile(r"[\[{].*|null|none|true|false", re.IGNORECASE | re.DOTALL)
_INSTALLED_IN = Path(__file__).parents[2]  # this is the project's folder, if msdr runs from a clone


def value_of(parameter: Any) -> Any:
    """Return a parameter's value. `papermill -p` passes a list, a map, null, true or false as text.

    >>> value_of("[2, 0.5]"), value_of("None"), value_of("wfg4")
    ([2, 0.5], None, 'wfg4')
    """
    if not isinstance(parameter, str) or not _LIST_MAP_OR_CONSTANT.fullmatch(parameter.strip()):
        return parameter
    if parameter.strip().lower() == "none":  # YAML does not know Python's word for null
        return None
    with at(f"the parameter {parameter!r}"):
        return parse_yaml(parameter)


def given_values(parameters: dict[str, Any]) -> dict[str, Any]:
    """Return the parameters' values, without any None or empty map, at any depth.

    >>> given_values({"seeds": None, "n_obj": "[3, 5]", "entries": {"table2": {"n_gen": None}}})
    {'n_obj': [3, 5]}
    """
    values = {}
    for name, parameter in parameters.items():
        value = value_of(parameter)
        if type(value) is dict:
            value = given_values(value) or None
        if value is not None:
            values[name] = value
    return values


def located(path: str) -> Path:
    """Read a path that starts with .. as seen from notebooks/, wherever the notebook is run."""
    project = _project_folder()
    if project is None or not path.startswith(".."):
        return Path(path)
    target = os.path.normpath(project / "notebooks" / path)
    try:
        return Path(os.path.relpath(target))  # so that outputs name no folder of this machine
    except ValueError:  # Windows has no relative path to another drive
        return Path(target)


def _project_folder() -> Path | None:
    """Find the folder with params.yaml: the working folder, one above it, or else msdr's clone."""
    for folder in (Path.cwd(), *Path.cwd().parents, _INSTALLED_IN):
        if (folder / "params.yaml").is_file():
            return folder
    return None
