"""Writing files: whole or not at all, under names that every system can hold, and only into a
folder that belongs to the study. A small file in a folder names its study and its purpose."""

import json
import os
import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

MARKER = ".msdr-folder"
IN_PIPELINE = "MSDR_STAGE"  # set for a notebook that the pipeline runs, which alone may publish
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
    name = re.sub(r'[<>:"/\\|?*\x00-\x1f]|[. ]$', "+", name)
    return f"+{name}" if _RESERVED.fullmatch(name) else name


def set_aside(paths: Iterable[Path]) -> None:
    """Move outputs of earlier settings into outdated/, where they cannot pass for current."""
    for path in paths:
        (path.parent / "outdated").mkdir(exist_ok=True)
        path.replace(path.parent / "outdated" / path.name)


class Owner(NamedTuple):
    """Who writes: a params file, with `--store` if it was given one. A variation has neither."""

    study: Path | None = None
    store: Path | None = None


def check(folder: Path, purpose: str, owner: Owner, option: str) -> Path:
    """The folder, unless it is marked as another's. `option` is the one that names it.

    A mark whose params file is gone, as after a renaming, holds only for its purpose.
    """
    if purpose != "store" and (folder / "store.json").exists():
        raise ValueError(refusal(folder, "store", None, option))
    if not (folder / MARKER).is_file():
        return folder
    try:
        mark = json.loads((folder / MARKER).read_bytes())
        held, paths = mark["purpose"], (mark.get(name) for name in Owner._fields)
        theirs = Owner(*(path and (folder / path).resolve() for path in paths))
    except (ValueError, KeyError, TypeError):
        raise ValueError(f"{folder / MARKER} is damaged: restore it, or delete it") from None
    ours = Owner(*(path and path.resolve() for path in owner))
    if held != purpose or (theirs != ours and theirs.study and theirs.study.exists()):
        raise ValueError(refusal(folder, held, theirs.study, option))
    return folder


def claim(folder: Path, purpose: str, owner: Owner, option: str) -> Path:
    """`check` the folder, and mark it. A variation's folder is scratch, and stays free."""
    check(folder, purpose, owner, option)
    if owner.study:
        paths = {name: _from(folder, path) for name, path in owner._asdict().items() if path}
        write_whole(folder / MARKER, json.dumps({"purpose": purpose} | paths) + "\n")
    return folder


def refusal(folder: Path, purpose: str, study: Path | None, option: str) -> str:
    """Why a folder cannot be written to, and what to do."""
    whose = f" of {study.name}, with its own runs" if study else ""
    return f"{option}: {folder} is for the {purpose}{whose}. Name another folder as `{option}`"


def _from(folder: Path, path: Path) -> str:
    with suppress(ValueError):  # Windows has no relative path to another drive
        return Path(os.path.relpath(path.resolve(), folder.resolve())).as_posix()
    return path.resolve().as_posix()
