"""A study's settings and folders: those of a params file, or of a variation of one."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from msdr.checks import flag, known_keys
from msdr_study import files
from msdr_study.files import Owner
from msdr_study.settings.merging import merge
from msdr_study.settings.params import MAX_DEPTH, at, mapping, read_file
from msdr_study.settings.validation import KEYS


@dataclass(frozen=True)
class Protocol:
    """What a study is to run, and where it reads and writes.

    Attributes:
        path: its params file.
        own: what that file, or a variation's changes, hold.
        params: `own` merged over the base's.
        base: the study that it extends or varies.
        stores: the folders of runs that it reads. It writes to the first.
        varied: whether it is a variation, which exists only in memory.
    """

    path: Path
    own: dict[str, Any]
    params: dict[str, Any]
    base: "Protocol | None"
    stores: list[Path]
    figures: Path
    results: Path
    varied: bool = False

    @classmethod
    def read(
        cls, path: Path, store: Path | None = None, extending: tuple[Path, ...] = ()
    ) -> "Protocol":
        """A params file's study. Given `store`, it reads and writes that folder alone."""
        with at(path):
            if path.resolve() in extending or len(extending) > MAX_DEPTH:
                raise ValueError(f"it extends itself, or a chain of over {MAX_DEPTH} files")
            own = read_file(path)
            base = None
            inherited = {}
            if "extends" in own:
                other = path.parent / str(own["extends"])
                base = cls.read(other, extending=(*extending, path.resolve()))
                # The paper's one-sided test and its plain estimate of the hypervolume are not sound
                # in general, so each file has to ask for them itself.
                rules = base.params["statistics"] | {"tails": 2}
                inherited = base.params | {"hv_estimate": "refined", "statistics": rules}
            merged = merge(inherited, own, path)
        stores = [path.parent / merged["store"], *(base.stores if base else [])]
        figures = path.parent / merged["figures"]
        results = path.parent / merged["results"] if "results" in own else figures / "results"
        return cls(path, own, merged, base, [store] if store else stores, figures, results)

    def vary(self, changes: dict[str, Any], store: Any, figures: Any, reuse: bool) -> "Protocol":
        """See `Study.vary`."""
        known_keys("the changes", changes, KEYS)
        for name, given in (("store", store), ("figures", figures)):
            if not isinstance(given, str | Path | None):
                raise ValueError(f"{name} must name a folder, not {given!r}")
        scratch = self.path.parent / "scratch"
        store = Path(store or scratch / "runs")
        figures = Path(figures or scratch / "figures")
        experiments: dict[str, Any] = {name: {} for name in self.params["experiments"]}
        experiments |= mapping("experiments", changes.get("experiments"))
        own = changes | {"store": str(store), "figures": str(figures), "experiments": experiments}
        with at("the parameters"):
            merged = merge(self.params, own, self.path)
        stores = [store, *self.stores] if flag("reuse", reuse) else [store]
        return Protocol(self.path, own, merged, self, stores, figures, figures / "results", True)

    @property
    def bases(self) -> list["Protocol"]:
        """The studies that it builds on, the nearest first."""
        return [self.base, *self.base.bases] if self.base else []

    @property
    def homes(self) -> list[tuple[Path, Path]]:
        """Each of its `stores`, with the folder of the params file whose runs that holds."""
        folders = [one.path.parent.resolve() for one in (self, *self.bases)]
        return list(zip(self.stores, folders, strict=False))

    @property
    def owner(self) -> Owner:
        """What marks its folders: its file, and its store if that is not the one in the file."""
        if self.varied:
            return Owner()
        named = (self.path.parent / self.params["store"]).resolve()
        return Owner(self.path, None if self.stores[0].resolve() == named else self.stores[0])

    def permit(self, folder: Path, option: str, purpose: str = "") -> Path:
        """The folder, if this study may write there: never where one that it builds on does.

        Args:
            option: what names the folder: "store", "figures", "results" or "to".
            purpose: what it is to hold, if the option does not say that.
        """
        target = folder.resolve()
        for base in self.bases:
            theirs = {"figures": base.figures, "results": base.results, "store": base.stores[0]}
            for kind, own in theirs.items():
                if self.varied and target.is_relative_to(own.resolve()):
                    fault = f"a variation does not write to {folder}; name another"
                    raise ValueError(f"{option}: {fault}")
                if target == own.resolve() and (kind, option) != ("store", "store"):
                    raise ValueError(files.refusal(folder, kind, base.path, option))
        return files.check(folder, purpose or option, self.owner, option)

    def claim(self, folder: Path, option: str, purpose: str = "") -> Path:
        """`permit` the folder, and mark it as this study's. Stores are not marked, as the keys of
        their runs let studies share one."""
        self.permit(folder, option, purpose)
        return files.claim(folder, purpose or option, self.owner, option)
