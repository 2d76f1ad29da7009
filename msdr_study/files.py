"""Writing files: whole or not at all, under names that every system can hold, and only into a
folder that belongs to the study. A small file in a folder names its study and its purpose."""

import json
import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

MARKER = ".msdr-folder"
IN_PIPELINE = "MSDR_STAGE"  # set for a notebook that the pipeline runs, which alone may publish
# Windows allows none of these characters in a name, and no dot or space at its end.
_FORBIDDEN = re.compile(r'[<>:"/\\|?*\x00-\x1f]|[. ]$')
# It keeps these names for devices, whatever their extension.
_RESERVED = re.compile(r"(con|prn|aux|nul|com[0-9¹²³]|lpt[0-9¹²³]) *(\..*)?", re.IGNORECASE)


def write_whole(path: Path, content: str | bytes) -> None:
    """Replace the file in one step, unless it already has this content."""
    data = content.encode() if isinstance(content, str) else content
    if path.exists() and path.read_bytes() == data:
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(path.name + ".partial")
    try:
        with partial.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    except OSError as error:  # that of a full disk names no file
        partial.unlink(missing_ok=True)
        raise OSError(error.errno, error.strerror, str(path)) from None


def portable(name: str) -> str:
    """The name of a file or folder, changed only if Windows cannot hold it.

    >>> portable("nsga3.csv"), portable("con.csv"), portable("a:b.")
    ('nsga3.csv', '+con.csv', 'a+b+')
    """
    name = _FORBIDDEN.sub("+", name)
    return f"+{name}" if _RESERVED.fullmatch(name) else name


def set_aside(paths: Iterable[Path]) -> None:
    """Move outputs of earlier settings into outdated/, where they cannot pass for current."""
    for path in paths:
        outdated = path.parent / "outdated"
        outdated.mkdir(exist_ok=True)
        path.replace(outdated / path.name)


class Owner(NamedTuple):
    """The study that writes to a folder: its params file, and its `--store` if it was given one.

    A study that `Study.vary` made has neither.
    """

    study: Path | None = None
    store: Path | None = None


def check(folder: Path, purpose: str, owner: Owner, option: str) -> Path:
    """Return the folder, or refuse it if it is marked for another purpose or another study.

    `option` is the setting that names the folder, for the error's message. A mark whose params
    file is gone, as after a renaming, holds only for its purpose.
    """
    if purpose != "store" and (folder / "store.json").exists():
        raise ValueError(refusal(folder, "store", None, option))
    if not (folder / MARKER).is_file():
        return folder
    marked_purpose, marked_owner = _read_mark(folder)
    owner_exists = marked_owner.study is not None and marked_owner.study.exists()
    is_anothers = owner_exists and marked_owner != _resolved(owner)
    if marked_purpose != purpose or is_anothers:
        raise ValueError(refusal(folder, marked_purpose, marked_owner.study, option))
    return folder


def _read_mark(folder: Path) -> tuple[str, Owner]:
    """The purpose and the owner that a folder is marked with."""
    try:
        mark = json.loads((folder / MARKER).read_bytes())
        purpose = mark["purpose"]
        paths = {field: folder / mark[field] for field in Owner._fields if mark.get(field)}
        return purpose, _resolved(Owner(**paths))
    except (ValueError, KeyError, TypeError):
        raise ValueError(f"{folder / MARKER} is damaged: restore it, or delete it") from None


def _resolved(owner: Owner) -> Owner:
    """The owner with absolute paths, which can be compared."""
    study = owner.study.resolve() if owner.study else None
    store = owner.store.resolve() if owner.store else None
    return Owner(study, store)


def claim(folder: Path, purpose: str, owner: Owner, option: str) -> Path:
    """`check` the folder, mark it as the owner's, and return it.

    The folder of a study that `Study.vary` made is scratch, and stays unmarked.
    """
    check(folder, purpose, owner, option)
    if owner.study:
        mark = {"purpose": purpose, "study": _path_from(folder, owner.study)}
        if owner.store:
            mark["store"] = _path_from(folder, owner.store)
        write_whole(folder / MARKER, json.dumps(mark) + "\n")
    return folder


def refusal(folder: Path, purpose: str, study: Path | None, option: str) -> str:
    """A message that says why a folder cannot be written to, and what to do."""
    whose = f" of {study.name}, with its own runs" if study else ""
    return f"{option}: {folder} is for the {purpose}{whose}. Name another folder as `{option}`"


def _path_from(folder: Path, path: Path) -> str:
    """The path as seen from the folder, so that a project can be moved as a whole."""
    try:
        return Path(os.path.relpath(path.resolve(), folder.resolve())).as_posix()
    except ValueError:  # Windows has no relative path to another drive
        return path.resolve().as_posix()
