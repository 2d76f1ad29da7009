"""Open a notebook's study, keep the notebook out of the published folders, and say which it is."""

import os
from pathlib import Path
from typing import Any

from msdr.checks import flag, known_keys
from msdr_study.analysis.formats import as_text
from msdr_study.files import IN_PIPELINE
from msdr_study.notebook.errors import watch_for_errors
from msdr_study.notebook.parameters import given_values, located
from msdr_study.notebook.variation import SETTINGS, variation_of
from msdr_study.study import Study

_FOLDERS = ["store", "figures"]
_REMARKS = "The remarks set off as quotations describe our stored runs, and may not hold."
_MOST_NAMES = 5  # so that the note on a study that differs in every experiment stays one line


def open_study(params: str, *experiments: str, varied: bool = False, **parameters: Any) -> Study:
    """Open the study of a params file, or a variation of it if a parameter differs from the file's.

    Only the pipeline writes to the folders of a published study. Outside it, that study and any
    variation write to scratch/, or to the `store` and `figures` that are named. The cell's output
    says if the study is not the published one. No run is made until `compute()` is called.

    If the cell fails, the variables from its last opening are dropped, so that no later cell can
    show their results as new ones.

    Args:
        params: the path of the params file.
        experiments: the experiments that the parameters change, and that `compute()` makes.
        varied: whether a setting that the notebook handles itself differs from its default.
        parameters: any of `seeds`, `problems`, `n_obj`, `pool`, `schedule`, `metric`, `test`,
            `alpha`, `tails`, `store`, `figures` and `reuse`; and `entries` and `algorithms`, which
            have changes to experiments and to algorithms by name. None is the file's value.
    """
    watch_for_errors()
    known_keys("the parameters", parameters, [*SETTINGS, *_FOLDERS, "reuse"])

    path = located(params)
    study = Study(path)
    given = given_values(parameters)
    folders = _other_folders(study, path, given)
    reuse = flag("reuse", given.get("reuse", True))
    changes, differing = variation_of(study, experiments, given)
    if not reuse:
        differing.append("reuse")
    if varied:
        differing.append("the notebook's own settings")

    if os.environ.get(IN_PIPELINE):
        _refuse_in_the_pipeline(differing or list(folders))
    elif differing or folders or study.published():
        study = study.vary(changes, reuse=reuse, **folders)
    study.chosen = tuple(study.experiment(name) for name in experiments)

    if differing:
        _note_the_variation(study, differing)
    else:
        _note_if_not_as_published(study)
    return study


def _other_folders(study: Study, path: Path, given: dict[str, Any]) -> dict[str, Any]:
    """Return the `store` and `figures` that were given, unless the params file names the same."""
    folders = {}
    for name in _FOLDERS:
        folder = given.get(name)
        if folder is None:
            continue
        if not isinstance(folder, str | Path):
            raise ValueError(f"{name} must name a folder, not {folder!r}")
        folder = located(str(folder))
        in_the_file = path.parent / study.params[name]
        if folder.resolve() != in_the_file.resolve():
            folders[name] = folder
    return folders


def _refuse_in_the_pipeline(settings: list[str]) -> None:
    """Raise if any settings differ, since the pipeline would publish the notebook with them."""
    if settings:
        raise ValueError(
            f"this notebook is saved with other settings ({', '.join(settings)}). Set them back, "
            "and keep your variation in a copy; to change the study, edit its file"
        )


def _note_the_variation(study: Study, differing: list[str]) -> None:
    """Say which settings differ, where the variation writes, and how many runs it must make."""
    folders = f"{study.store.as_posix()} and {study.figures.as_posix()}"
    missing = len(study.missing()) if study.chosen else 0
    note = f"({', '.join(differing)}). It writes to {folders}, and lacks {missing:,} runs."
    _display(f"**A variation** {as_text(note)} {_REMARKS}")


def _note_if_not_as_published(study: Study) -> None:
    """Say so if the params file or the stored runs have changed since the study was published."""
    parts = study.unlike_published(*study.chosen)
    if not parts:
        return
    names = ", ".join(parts[:_MOST_NAMES])
    if len(parts) > _MOST_NAMES:
        names += ", …"
    _display(f"**Not the published study:** it differs in {as_text(names)}. {_REMARKS}")


def _display(markdown: str) -> None:
    from IPython.display import Markdown, display  # here, since msdr[study] comes without IPython

    display(Markdown(markdown))
