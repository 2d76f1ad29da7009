"""The settings that a run's key is a hash of. Stores depend on every name in here."""

import json
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from msdr.algorithms import Algorithm
from msdr.indicators import EDGELESS_UP_TO, non_dominated, reference_set
from msdr.problems import Problem
from msdr_study.keys import short_hash
from msdr_study.running.recipes import Recipe
from msdr_study.user_code.sources import File

Settings = dict[str, Any]
Text = Callable[[File], str]  # gives the hash that stands for a file in a key
# Raise it when a problem, a shared operator or a score changes: every stored run is then outdated.
REVISION = 1


def hashed(settings: Settings) -> str:
    """The hash that stands for these settings in a key."""
    try:
        return short_hash(json.dumps(settings, sort_keys=True))
    except TypeError as error:
        raise ValueError(f"options must be numbers, text, lists or maps: {error}") from None


def of_algorithm(recipe: Recipe, made: Any, text: Text) -> Settings:
    """The settings of an algorithm, or of a user's function, that this recipe has made."""
    if recipe.sources:
        settings = _of_extension(recipe, text)
    else:
        settings = {"use": type(made).__name__, **asdict(made)}
    if isinstance(made, Algorithm):
        settings["revision"] = made.revision
    return settings


def of_problem(recipe: Recipe, problem: Problem, text: Text) -> Settings:
    """The settings of a problem. An option that came later stands only where it is used."""
    if recipe.sources:
        settings = _of_extension(recipe, text)
        if recipe.only_confirms_zero(problem.n_obj):
            del settings["ideal"]  # up to 2.0, a missing ideal was 0
    else:
        settings = _of_benchmark(recipe, problem)
    if problem.nadir is None:
        return settings
    if problem.reference_front is not None:
        front = non_dominated(problem.reference_front, problem)
        settings["reference_front"] = short_hash(front.astype(np.float32).tobytes())
    elif problem.n_obj > EDGELESS_UP_TO and reference_set(problem) is not None:
        settings["reference_set"] = "with edges"
    return settings


def _of_benchmark(recipe: Recipe, problem: Any) -> Settings:
    settings: Settings = {} if problem.name == recipe.use else {"use": problem.name}
    if problem.k:
        settings["k"] = problem.k
    if not recipe.options.get("rounded", True):
        settings["rounded"] = False
    return settings


def _of_extension(recipe: Recipe, text: Text) -> Settings:
    """Its options and its files. One that has a full path stands by its content alone."""
    assert recipe.sources is not None
    main, *others = recipe.sources.files
    settings = {"use": recipe.use, **recipe.options, "file": text(main)}
    near = [file for file in others if not Path(file.name).is_absolute()]
    far = [file for file in others if file not in near]
    if near:
        settings["uses"] = {file.name: text(file) for file in near}
    if far:
        settings["reads"] = sorted(file.code for file in far)
    return settings


def forms_in_2_0(settings: Settings, recipe: object) -> list[Settings]:
    """The forms that an extension's settings could take up to 2.0, whose keys stay valid.

    Each file that it mentions stood in the key. Such a file may be its own log, so today it is
    noted with the runs instead. And a module in a folder that the extension itself adds to
    sys.path stood by its content alone.
    """
    sources = getattr(recipe, "sources", None)
    if sources is None:
        return [settings]
    uses = settings.get("uses", {}) | {file.name: file.text for file in sources.mentioned}
    by_path = [file for file in sources.files if file.name in uses and _is_in_another_folder(file)]
    names = [file.name for file in by_path]
    others = {name: text for name, text in uses.items() if name not in names}
    reads = sorted([*settings.get("reads", []), *(file.code for file in by_path)])
    forms = [settings | {"uses": uses}, settings | {"uses": others, "reads": reads}]
    return [{key: value for key, value in form.items() if _is_stated(key, value)} for form in forms]


def _is_in_another_folder(file: File) -> bool:
    *folders, name = file.name.split("/")
    return name.endswith(".py") and folders[:1] not in ([], ["extensions"])


def _is_stated(key: str, value: object) -> bool:
    return bool(value) or key not in ("uses", "reads")
