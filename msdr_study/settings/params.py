"""A study's settings and folders: a params file or a variation, merged over its base, checked."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from math import prod
from pathlib import Path
from typing import Any, NamedTuple

from ruamel.yaml import YAML, CollectionNode, YAMLError

from msdr import checks
from msdr.checks import flag, known_keys, one_of, real_number, whole_number
from msdr_study import files
from msdr_study.files import Owner
from msdr_study.labels import read_label

MAX_BYTES = 500_000
MAX_DEPTH = 20  # of nesting, and of files that extend each other
MAX_VALUES = 200_000  # once aliases are written out
MAX_RUNS = 2_000_000
MAX_CELLS = 200_000  # combinations of algorithm, instance and budget
MAX_GENERATIONS = 10**7

METRICS = ["hv", "igd_plus"]
TESTS = ["t", "rank-sum"]
FOLDERS = ["store", "figures", "results"]
SECTIONS = ["pop_size", "statistics", "problems", "algorithms", "experiments", "indicators"]
KEYS = ["n_gen", "hv_samples", "hv_estimate", *SECTIONS]
_OPTIONAL = ["results", "hv_estimate", "indicators"]
_AXES = ["algorithms", "problems", "n_obj"]
_EXPERIMENT = [*_AXES, "seeds", "first_seed", "n_gen", "sizes", "keep", "sweep"]
_STATISTICS = ["alpha", "tails", "level_margin", "test", "metric"]


@contextmanager
def at(place: object) -> Iterator[None]:
    """Say where an error lies."""
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{place}: {error}") from None


def mapping(name: str, value: object) -> dict[Any, Any]:
    """A copy of `value`, if it is a map or empty."""
    if not isinstance(value, dict | None):
        form = "{2: 100, 4: 165}, by objectives" if name == "pop_size" else "{key: value}"
        raise ValueError(f"{name} must hold keys and values, as in {form}, not {value!r}")
    return dict(value or {})


def listed(value: Any) -> list[Any]:
    """A single value as a list of one; nested lists, which YAML aliases make, flattened."""
    if not isinstance(value, list | tuple | range):
        return [value]
    return [one for item in value for one in listed(item)]


def merge(base: dict[str, Any], own: dict[str, Any], path: Path) -> dict[str, Any]:
    """`own` over `base`, checked. The result has only the experiments that `own` names."""
    params = {key: value for key, value in base.items() if key not in FOLDERS} | own
    missing = [key for key in [*FOLDERS, *KEYS] if key not in params and key not in _OPTIONAL]
    if missing:
        raise ValueError(f"missing keys: {', '.join(missing)}")
    for section in SECTIONS:
        params[section] = base.get(section, {}) | mapping(section, own.get(section))
    for section in ("problems", "algorithms", "indicators"):
        for name, entry in mapping(section, own.get(section)).items():
            if not isinstance(name, str) or not re.fullmatch(r"\w[\w.-]{0,99}", name):
                raise ValueError(f"{name!r}: a name takes letters, digits, - and _; use label:")
            new, olds = mapping(name, entry), base.get(section, {})
            used = olds.get(str(new.get("use")).lower(), {}) if section == "problems" else {}
            params[section][name] = _entry(name, olds.get(name, used | {"label": name}), new, path)
    params["experiments"] = {
        str(name): base.get("experiments", {}).get(name, {}) | mapping(name, entry)
        for name, entry in mapping("experiments", own.get("experiments")).items()
    }
    if own.get("only") is not None:
        names = [one_of("experiment", name, params["experiments"]) for name in listed(own["only"])]
        params["experiments"] = {name: params["experiments"][name] for name in names}
    _check_experiments(params["experiments"])
    entries = params["algorithms"]
    for name, entry in params["experiments"].items():
        with at(f"experiment {name}"):
            swept = variants(entry.get("sweep"), listed(entry["algorithms"]), entries)
        entries |= {one.name: one.entry(entries) for one in swept}
    _check(params)
    return params


def _entry(name: str, old: dict[str, Any], new: dict[str, Any], path: Path) -> dict[str, Any]:
    """An entry replaces the one of its name, unless it says `inherit: true`."""
    defaults = {"use": name, "label": name}
    folder = {"folder": path.parent / "extensions"}
    inherit = flag("inherit", new.pop("inherit")) if "inherit" in new else None
    by_size = [key for key in new if isinstance(new[key], dict) and isinstance(old.get(key), dict)]
    maps = {key: old[key] | new[key] for key in by_size}  # values by number of objectives
    if inherit:
        entry = defaults | folder | old | new | maps
        built_in = ":" not in str(old.get("use"))
        names_a_file = "use" in new or "files" in new or ("reference_front" in new and built_in)
        return entry | folder if names_a_file else entry
    entry = defaults | new | folder
    dropped = [f"{key}: {value}" for key, value in old.items() if key not in entry]
    if "use" not in new and old.get("use", name) != name:
        dropped.append(f"use: {old['use']}")
    for key, both in maps.items():
        dropped += [f"{key} for {n_obj} objectives" for n_obj in both if n_obj not in new[key]]
    if dropped and inherit is None:
        fault = f"this {name} stands for an entry of the file that it extends, and drops its"
        remedy = "Add `inherit: true` to keep that, or `inherit: false`"
        raise ValueError(f"{fault} {', '.join(dropped)}. {remedy}")
    return entry


def _check(params: dict[str, Any]) -> None:
    for key in FOLDERS:
        if key in params and (not isinstance(params[key], str) or "\0" in params[key]):
            raise ValueError(f"{key} must name a folder, not {params[key]!r}")
    for name, entry in params["indicators"].items():
        with at(f"indicator {name}"):
            if ":" not in str(entry["use"]):
                raise ValueError("say which function it is, as in use: my_file.py:my_function")
            if "better" not in entry:
                raise ValueError("say which way is better: `better: more` or `better: less`")
            entry["better"] = one_of("value of better", entry["better"], ["more", "less"])
    _check_statistics(params["statistics"], [*METRICS, "seconds", *params["indicators"]])
    params["hv_samples"] = whole_number("hv_samples", params["hv_samples"], 1, checks.MAX_SAMPLES)
    estimate = params.get("hv_estimate", "refined")
    params["hv_estimate"] = one_of("hv_estimate", estimate, ["refined", "paper"])
    for n_obj, size in params["pop_size"].items():
        whole_number("a number of objectives in pop_size", n_obj, 2)
        params["pop_size"][n_obj] = whole_number("pop_size", size, 2, checks.MAX_POPULATION)
    labels = [read_label(name, entry["label"]) for name, entry in params["algorithms"].items()]
    _distinct("two algorithms have the label", labels)
    for section in ("algorithms", "problems", "experiments", "indicators"):
        names = map(str.casefold, params[section])  # on a Mac they would share a file
        _distinct(f"but for their case, two {section} have the name", names)


def _check_statistics(rules: dict[str, Any], metrics: list[str]) -> None:
    known_keys("statistics", rules, _STATISTICS)
    rules["tails"] = whole_number("tails", rules.get("tails", 2), 1, 2)
    for key in ("alpha", "level_margin"):
        if not 0 < real_number(key, rules.get(key)) < 1:
            raise ValueError(f"{key} must lie between 0 and 1")
    if "test" in rules:
        rules["test"] = one_of("test", "t" if rules["test"] == "t-test" else rules["test"], TESTS)
    if "metric" in rules:
        rules["metric"] = one_of("metric", rules["metric"], dict.fromkeys(metrics))


def _check_experiments(experiments: dict[str, Any]) -> None:
    cells = runs = 0
    for name, entry in experiments.items():
        known_keys(f"experiment {name}", entry, _EXPERIMENT)
        needed = ["algorithms", "problems", "seeds"]
        missing = [key for key in needed if listed(entry.get(key)) in ([None], [])]
        if missing:
            raise ValueError(f"experiment {name} lacks {', '.join(missing)}")
        with at(f"experiment {name}"):
            if not listed(entry.get("n_gen")):
                raise ValueError("its list of n_gen is empty")
            name_and_form = "seeds, which counts from first_seed as in `seeds: 30`,"
            entry["seeds"] = whole_number(name_and_form, entry["seeds"], 1, MAX_RUNS)
        size = prod(len(listed(entry.get(key))) for key in [*_AXES, "n_gen"])
        if isinstance(sweep := entry.get("sweep"), dict):
            size *= prod(len(listed(values)) for values in sweep.values())
        cells += size
        runs += size * entry["seeds"]
        if cells > MAX_CELLS or runs > MAX_RUNS:
            fault = f"with experiment {name} the study has {runs:,} runs in {cells:,} cells"
            limit = f"past the limit of {MAX_RUNS:,} in {MAX_CELLS:,}"
            raise ValueError(f"{fault}, {limit}; split it into several files")


def _distinct(fault: str, names: Iterable[str]) -> None:
    if twice := [name for name, count in Counter(names).items() if count > 1]:
        raise ValueError(f"{fault} {twice[0]!r}")


class Variant(NamedTuple):
    """An algorithm at one value of an option."""

    algorithm: str
    option: str
    value: Any

    @property
    def text(self) -> str:
        """The value, as labels and axes show it."""
        return f"{self.value:g}" if isinstance(self.value, float) else str(self.value)

    @property
    def name(self) -> str:
        """Its name in the store. No entry of a params file can have it, for its =."""
        return f"{self.algorithm}.{self.option}=" + "_".join(re.findall(r"[\w.+-]+", self.text))

    def entry(self, entries: dict[str, Any]) -> dict[str, Any]:
        """Its algorithm's entry, with the value and a label that shows it."""
        entry, ending = entries[self.algorithm], f", {self.option} = {self.text}"
        label = entry["label"]
        if isinstance(label, dict) and "math" in label:
            formula = str(label["math"])
            label = {"math": (formula if "$" in formula else f"${formula}$") + ending}
        else:
            label = f"{label}{ending}"
        return dict(entry, label=label) | {self.option: self.value}


def variants(sweep: object, algorithms: list[Any], entries: dict[str, Any]) -> list[Variant]:
    """Each of an experiment's algorithms at each value of its sweep; none if it has no sweep."""
    if sweep is None:
        return []
    option, values = next(iter(sweep.items())) if isinstance(sweep, dict) and sweep else ("", None)
    if sweep != {option: values} or not isinstance(values, list) or not values:
        raise ValueError(f"sweep takes one option and its values, as {{k: [1, 2]}}, not {sweep!r}")
    if not str(option).isidentifier() or option in ("use", "label", "files", "folder", "sets"):
        raise ValueError(f"sweep: {option!r} is no option of an algorithm")
    names = [one_of("algorithm", name, entries) for name in algorithms]
    found = [Variant(name, option, value) for name in names for value in values]
    names = [one.name for one in found]
    if len(set(names)) < len(names) or max(map(len, names)) > 150:
        raise ValueError(f"sweep: the values of {option} must be short, and differ in six digits")
    return found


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
            if not path.is_file():
                raise ValueError("there is no such file")
            if path.stat().st_size > MAX_BYTES:
                raise ValueError(f"a params file may have at most {MAX_BYTES // 1000} kB")
            own, base, inherited = mapping("the file", parse_yaml(path.read_bytes())), None, {}
            known_keys("the file", own, ["extends", "only", *FOLDERS, *KEYS])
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
        store, figures = Path(store or scratch / "runs"), Path(figures or scratch / "figures")
        experiments: dict[str, Any] = {name: {} for name in self.params["experiments"]}
        experiments |= mapping("experiments", changes.get("experiments"))
        own = changes | {"store": str(store), "figures": str(figures), "experiments": experiments}
        with at("the parameters"):
            merged = merge(self.params, own, self.path)
        stores = [store, *self.stores] if flag("reuse", reuse) else [store]
        return Protocol(self.path, own, merged, self, stores, figures, figures / "results", True)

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
        target, base = folder.resolve(), self
        while base.base:
            base = base.base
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


def parse_yaml(text: str | bytes) -> Any:
    """The value that some YAML stands for. Its size is counted as if aliases were written out."""
    yaml = YAML(typ="safe", pure=True)
    try:
        nodes = [(yaml.compose(text), 0)]
        for node, depth in nodes:  # which grows on the way
            if depth > MAX_DEPTH or len(nodes) > MAX_VALUES:
                raise RecursionError
            if isinstance(node, CollectionNode):
                nodes += [(inner, depth + 1) for inner in listed(node.value)]
            elif node and not node.style and node.value.lower() in ("yes", "no", "on", "off"):
                node.tag = "tag:yaml.org,2002:bool"  # as in YAML 1.1
        return nodes[0][0] and yaml.constructor.construct_document(nodes[0][0])
    except RecursionError:
        limits = f"may nest {MAX_DEPTH} levels and hold {MAX_VALUES:,} values"
        raise ValueError(f"with its aliases written out, a file {limits}") from None
    except (YAMLError, KeyError, TypeError) as error:
        raise ValueError(str(error).partition("To suppress")[0].strip()) from None
