"""Take extensions to a cluster, whose workers may not see the user's disk."""

import shutil
from dataclasses import dataclass, replace
from pathlib import Path

from msdr_study.keys import short_hash
from msdr_study.user_code.sources import File, Sources
from msdr_study.user_code.usage import scratch

MAX_BYTES = 50 * 10**6  # of one study's copy


@dataclass(frozen=True)
class Copy:
    """The content and the permissions of a study's files, by their paths from its `folder`."""

    folder: Path
    files: dict[str, tuple[bytes, int]]
    digest: str

    def unpack(self) -> Path:
        """Write the files into this process's temporary folder, once, and return where."""
        target = Path(scratch().name, self.digest).resolve()
        if not target.exists():
            partial = target.with_suffix(".partial")
            for name, (content, mode) in self.files.items():
                (partial / name).parent.mkdir(parents=True, exist_ok=True)
                (partial / name).write_bytes(content)
                (partial / name).chmod(mode)
            shutil.move(partial, target)
        return target


def pack(folder: Path, extensions: list[Sources]) -> Copy | None:
    """A copy of a study's extensions folder, and of what its extensions use elsewhere in `folder`.
    If that is too large there is none, and the workers need a shared disk."""
    paths = {path for path in (folder / "extensions").rglob("*") if path.is_file()}
    paths |= {folder / file.name for sources in extensions for file in sources.files}
    paths |= {folder / file.name for sources in extensions for file in sources.compiled}
    paths = {one for one in paths if one.is_relative_to(folder) and "__pycache__" not in one.parts}
    if sum(path.stat().st_size for path in paths) > MAX_BYTES:
        return None
    files = {
        path.relative_to(folder).as_posix(): (path.read_bytes(), path.stat().st_mode)
        for path in sorted(paths)
    }
    hashes = {name: short_hash(content, 16) for name, (content, _) in files.items()}
    return Copy(folder, files, short_hash(repr((folder, hashes)), 16))


def in_copy(sources: Sources, copy: Copy | None) -> Sources:
    """An extension as it lies in the copy, for a worker that does not see the original."""
    if copy is None:
        fault = f"its worker does not see {sources.folder}"
        raise ValueError(f"{fault}, whose extensions are too large to send: give it a shared disk")
    folder = copy.unpack()

    def moved(file: File) -> File:
        path = Path(file.name)
        if not path.is_relative_to(sources.folder):
            return file
        return file._replace(name=str(folder / path.relative_to(sources.folder)))

    return replace(sources, folder=folder, files=tuple(map(moved, sources.files)))
