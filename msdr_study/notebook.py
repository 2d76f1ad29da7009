"""What a notebook opens with: from its parameters to its study."""

import os
import re
import traceback
from pathlib import Path
from types import TracebackType
from typing import Any

from msdr.checks import flag, known_keys, one_of, positive_numbers, whole_number
from msdr.problems import PROBLEMS, RESHAPED
from msdr_study.analysis.formats import as_text
from msdr_study.files import IN_PIPELINE
from msdr_study.keys import CODE, code_on_disk
from msdr_study.settings.params import at, listed, parse_yaml
from msdr_study.study import Study

_REMARKS = "The remarks set off as quotations describe our stored runs, and may not hold."
_YAML = re.compile(r"\s*([\[{].*|null|none|true|false)\s*", re.IGNORECASE | re.DOTALL)
_PLACES, _RULES = ["store", "figures", "reuse"], ["metric", "test", "alpha", "tails"]
_CHANGES = ["seeds", "problems", "n_obj", "pool", "entries", "algorithms"]


def open_study(params: str, *experiments: str, varied: bool = False, **parameters: Any) -> Study:
    """The study of a params file, or a variation of it if a parameter differs from the file's.

    Only the pipeline writes to the folders of a published study. Outside it, that study and any
    variation write to scratch/, or to the `store` and `figures` that are named. The cell's output
    says if the study is not the published one. Nothing is made until `compute()` is called.

    If the cell fails, the variables from its last opening are dropped, so that no later cell can
    show their results as new ones.

    Args:
        experiments: those that the parameters change, and that `compute()` makes.
        varied: whether a parameter of the notebook's own differs.
        parameters: any of `seeds`, `problems`, `n_obj`, `pool`, `metric`, `test`, `alpha`, `tails`,
            `store`, `figures` and `reuse`; and `entries` and `algorithms`, which have changes to
            experiments and to algorithms by name. None is the file's value.
    """
    from IPython import get_ipython
    from IPython.display import Markdown, display

    if shell := get_ipython():
        _watch_for_errors(shell)
    if code_on_disk() != CODE:
        raise ValueError("msdr has been edited since this kernel imported it: restart the kernel")
    known_keys("the parameters", parameters, [*_CHANGES, *_RULES, *_PLACES])
    study, given = Study(located(params)), _given(parameters)
    places = {name: given.pop(name) for name in _PLACES if name in given}
    for name, own in (("store", study.store), ("figures", study.protocol.figures)):
        if isinstance(places.get(name), str | Path):
            places[name] = located(str(places[name]))
            places[name] = None if places[name].resolve() == own.resolve() else places[name]
    changes, differing = _changes(study, experiments, given)
    differing += ["reuse"] * (not flag("reuse", places.get("reuse", True)))
    differing += ["the notebook's own settings"] * bool(varied)
    elsewhere = differing or places.get("store") or places.get("figures")
    if elsewhere and os.environ.get(IN_PIPELINE):
        fault = f"this notebook is saved with other settings ({', '.join(differing or places)})"
        remedy = "Set them back, and keep your variation in a copy; to change the study"
        raise ValueError(f"{fault}. {remedy}, edit its file")
    if elsewhere or (study.published() and not os.environ.get(IN_PIPELINE)):
        study = study.vary(changes, **places)
    study.chosen = tuple(map(study.experiment, experiments))

    if differing:
        folders = " and ".join(folder.as_posix() for folder in (study.store, study.figures))
        missing = len(study.missing()) if experiments else 0
        note = f"({', '.join(differing)}). It writes to {folders}, and lacks {missing:,} runs."
        display(Markdown(f"**A variation** {as_text(note)} {_REMARKS}"))
    elif unlike := study.unlike_published(*experiments):
        names = as_text(", ".join(unlike[:5]) + ", …" * (len(unlike) > 5))
        display(Markdown(f"**Not the published study:** it differs in {names}. {_REMARKS}"))
    return study


def _given(parameters: dict[str, Any]) -> dict[str, Any]:
    """Those that are not None, at any depth."""
    values = {name: value_of(one) for name, one in parameters.items()}
    values |= {name: _given(one) or None for name, one in values.items() if type(one) is dict}
    return {name: one for name, one in values.items() if one is not None}


def _changes(
    study: Study, experiments: tuple[str, ...], given: dict[str, Any]
) -> tuple[dict[str, Any], list[str]]:
    """What the parameters change, as `Study.vary` takes it, and the names of what differs."""
    params, entry = study.params, dict[str, Any]()
    if "seeds" in given:
        entry["seeds"] = whole_number("seeds", given["seeds"], 2, 100_000)
    if "n_obj" in given:
        entry["n_obj"] = [whole_number("n_obj", m, 2, 50) for m in listed(given["n_obj"])]
    if "problems" in given:
        with at("problems"):
            known = dict.fromkeys([*params["problems"], *PROBLEMS, *RESHAPED])
            entry["problems"] = [one_of("problem", one, known) for one in listed(given["problems"])]
    entries = {}
    for name in map(study.experiment, experiments):
        own, wanted = params["experiments"][name], entry | given.get("entries", {}).get(name, {})
        entries[name] = {k: v for k, v in wanted.items() if listed(v) != listed(own.get(k))}
    rules = {name: given[name] for name in _RULES if name in given}
    rules = {name: one for name, one in rules.items() if one != study.rules.get(name)}
    algorithms = given.get("algorithms", {})
    differing = [key for own in (*entries.values(), rules, algorithms) for key in own]
    if "pool" in given:
        pool = list(positive_numbers("pool", given["pool"]))
        if pool != params["algorithms"].get("nsga3-star", {}).get("pool"):
            algorithms["nsga3-star"] = {"inherit": True, "pool": pool}
            differing.append("pool")
    added = dict.fromkeys(sorted({*entry.get("problems", [])} - {*params["problems"]}))
    changes = {"experiments": entries, "statistics": rules, "algorithms": algorithms}
    return changes | {"problems": added}, list(dict.fromkeys(differing))


def value_of(parameter: Any) -> Any:
    """`papermill -p` gives a list, a map, null, true or false as text. This gives the value.

    >>> value_of("[2, 0.5]"), value_of("None"), value_of("wfg4")
    ([2, 0.5], None, 'wfg4')
    """
    if not isinstance(parameter, str) or not _YAML.fullmatch(parameter):
        return parameter
    with at(f"the parameter {parameter!r}"):
        return None if parameter.strip().lower() == "none" else parse_yaml(parameter)


def located(path: str) -> Path:
    """A path that starts with .. is as seen from notebooks/, wherever the notebook is run."""
    for root in (Path.cwd(), *Path.cwd().parents, Path(__file__).parents[1]):
        if path.startswith("..") and (root / "params.yaml").is_file():
            return Path(os.path.relpath(root / "notebooks" / path))
    return Path(path)


def _watch_for_errors(shell: Any) -> None:
    """From here on, an error in what a user gave shows its message alone, and an opening that
    fails takes with it the variables that came after the first."""
    if shell.custom_exceptions == (ValueError,):
        return
    shell.set_custom_exc((ValueError,), _show_briefly)
    before = set(shell.user_ns)

    def forget(result: Any) -> None:
        if not result.success and "open_study(" in result.info.raw_cell:
            for name in set(shell.user_ns) - before:
                if not name.startswith("_"):
                    del shell.user_ns[name]

    shell.events.register("post_run_cell", forget)


def _show_briefly(
    shell: Any, kind: type, error: BaseException, trace: TracebackType, tb_offset: Any = None
) -> None:
    *_, (last, _) = traceback.walk_tb(trace)
    if str(last.f_globals.get("__name__")).startswith(("msdr.", "msdr_study.")):
        error._render_traceback_ = lambda: [f"ValueError: {error}"]  # type: ignore[attr-defined]
    shell.showtraceback((kind, error, trace), tb_offset=tb_offset)
