"""What a notebook opens with: from its parameters to its study."""

import os
import re
import sys
from pathlib import Path
from types import TracebackType
from typing import Any

from IPython import get_ipython
from IPython.display import Markdown, display
from yaml import YAMLError

from msdr_study.analysis.formats import as_text
from msdr_study.results import folders
from msdr_study.results.reader import parse_yaml
from msdr_study.results.stored import Results

REMARKS = (
    "The remarks that are set off as quotations describe the published runs, and may not hold."
)
_YAML = re.compile(r"\s*([\[{].*|null|none|true|false)\s*", re.IGNORECASE | re.DOTALL)


def open_study(
    params: str, *experiments: str, engine: bool = False, varied: bool = False, **parameters: Any
) -> Any:
    """The study of a params file, or a variation of it if a parameter differs from the file's.

    A variation reads the stored runs and writes elsewhere. The cell's output says so, as it does
    for any study but the published one. Nothing is made until `compute()` is called.

    Args:
        experiments: those that the parameters change, and that `compute()` makes.
        engine: give a `Study`, even where the stored `Results` would do.
        varied: whether a parameter of the notebook's own differs.
        parameters: any of `seeds`, `problems`, `n_obj`, `pool`, `metric`, `test`, `store`,
            `figures` and `reuse`, and `entries`, which has changes by experiment. None is the
            file's value.
    """
    show_errors_briefly()
    path, given = located(params), _given(parameters)
    study, note = None if engine or varied or given else Results.if_current(path, *experiments), ""
    if study is None or folders.CLOSED:
        study, note = _from_the_engine(path, experiments, varied, given)
    study.chosen = experiments
    if not note and (differing := study.unlike_published()):
        names = ", ".join(differing[:5]) + ", …" * (len(differing) > 5)
        note = f"**Not the published study:** {as_text(path.name)} differs in {as_text(names)}."
    if note:
        display(Markdown(f"{note} {REMARKS}"))
    return study


def _given(parameters: dict[str, Any]) -> dict[str, Any]:
    """Those that are not None, at any depth."""
    values = {name: value_of(one) for name, one in parameters.items()}
    values = {
        name: _given(one) or None if type(one) is dict else one for name, one in values.items()
    }
    return {name: one for name, one in values.items() if one is not None}


def _from_the_engine(
    path: Path, experiments: tuple[str, ...], varied: bool, given: dict[str, Any]
) -> tuple[Results, str]:
    from msdr_study.report import variation
    from msdr_study.report.study import Study

    study = Study(path)
    places = {name: given.pop(name) for name in ("store", "figures", "reuse") if name in given}
    places |= {name: located(one) for name, one in places.items() if isinstance(one, str)}
    rules = {name: given.pop(name) for name in ("metric", "test") if name in given}
    changes = variation.changes_to(study, experiments, **given) | {"statistics": rules}
    study = variation.varied(study, changes, **places, always=varied)
    return study, variation.described(study, experiments) if study.protocol.varied else ""


def value_of(parameter: Any) -> Any:
    """`papermill -p` gives a list, a map, null, true or false as text. This gives the value.

    >>> value_of("[2, 0.5]"), value_of("None"), value_of("wfg4")
    ([2, 0.5], None, 'wfg4')
    """
    if not isinstance(parameter, str) or not _YAML.fullmatch(parameter):
        return parameter
    try:
        return None if parameter.strip().lower() == "none" else parse_yaml(parameter)
    except YAMLError as error:
        raise ValueError(f"the parameter {parameter!r} cannot be read: {error}") from None


def located(path: str) -> Path:
    """A path that starts with .. is as seen from notebooks/, wherever the notebook is run."""
    if Path(path).parts[:1] != ("..",):
        return Path(path)
    at_the_top = Path("notebooks").is_dir() and Path("params.yaml").is_file()
    if not at_the_top and (Path("../params.yaml").is_file() or Path(path).exists()):
        return Path(path)
    for root in (Path.cwd(), *Path.cwd().parents, Path(__file__).parents[2]):
        if (root / "notebooks").is_dir() and (root / "params.yaml").is_file():
            return Path(os.path.normpath(root / "notebooks" / path))
    return Path(path)


def show_errors_briefly() -> None:
    """From here on, an error in what a user gave shows its message alone."""
    if shell := get_ipython():
        shell.set_custom_exc((ValueError,), _show_briefly)


def _show_briefly(
    shell: Any, kind: type, error: BaseException, trace: TracebackType, tb_offset: Any = None
) -> None:
    last = trace
    while last.tb_next:
        last = last.tb_next
    if str(last.tb_frame.f_globals.get("__name__")).startswith(("msdr.", "msdr_study.")):
        print(f"error: {error}", file=sys.__stderr__, flush=True)  # before papermill's traceback
        error._render_traceback_ = lambda: [f"ValueError: {error}"]  # type: ignore[attr-defined]
    shell.showtraceback((kind, error, trace), tb_offset=tb_offset)
