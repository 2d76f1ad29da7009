"""A params file's own keys, laid over those of the file that it extends, and over the defaults."""

import re
from contextlib import suppress
from pathlib import Path
from typing import Any

from msdr.algorithms import ALGORITHMS
from msdr.checks import flag, known_keys, listed, one_of
from msdr.optimize import USUAL_N_GEN
from msdr.problems import PROBLEMS, RESHAPED
from msdr_study.labels import BUILT_IN_LABELS
from msdr_study.settings import validation
from msdr_study.settings.params import Faults, at, mapping
from msdr_study.settings.sweeps import variants
from msdr_study.settings.validation import BUDGETS, FOLDERS, KEYS, SECTIONS

Entries = dict[str, dict[str, Any]]
DEFAULTS: dict[str, Any] = {
    "n_gen": USUAL_N_GEN,
    "hv_samples": 1_000_000,
    "hv_estimate": "refined",
    "statistics": {"tails": 2, "alpha": 0.05, "level_margin": 0.005},
}
USUAL_SEEDS = 30
_BUILT_IN = {"algorithm": list(ALGORITHMS), "problem": PROBLEMS + RESHAPED}


def over(old: dict[str, Any], new: dict[str, Any]) -> dict[str, Any]:
    """`new` laid over `old`. A budget in either form replaces one in the other.

    >>> over({"n_gen": 250, "k": 2}, {"n_eval": 900})
    {'k': 2, 'n_eval': 900}
    """
    if any(new.get(key) is not None for key in BUDGETS):
        old = {key: value for key, value in old.items() if key not in BUDGETS}
    return old | new


def merge(base: dict[str, Any], own: dict[str, Any], path: Path) -> dict[str, Any]:
    """`own` over `base`, checked. The result has only the experiments that `own` names."""
    faults = Faults()
    with faults.gathered():
        known_keys("the file", own, ["extends", "only", *FOLDERS, *KEYS])
    if not base and "experiments" not in own:
        faults.messages.append("it has no `experiments`, each with its algorithms and problems")
    base = {key: value for key, value in (base or DEFAULTS).items() if key not in FOLDERS}
    folders = {"store": f"{path.stem}-runs", "figures": f"{path.stem}-figures"}
    params = over(base | folders, own)
    given: dict[str, Any] = {section: {} for section in SECTIONS}
    for section in SECTIONS:
        with faults.gathered():
            given[section] = mapping(section, own.get(section))
        params[section] = dict(base.get(section, {}))

    params["pop_size"] |= given["pop_size"]
    params["statistics"] |= given["statistics"]
    for section in ("problems", "algorithms", "indicators"):
        params[section] |= _entries(section, params[section], given[section], path, faults)
    params["experiments"] = _experiments(params["experiments"], given["experiments"], faults)
    with faults.gathered():
        params["experiments"] = _only(params["experiments"], own.get("only"))

    validation.check_experiments(params["experiments"], faults)
    for name, experiment in params["experiments"].items():
        _add_what_it_names(name, experiment, params, path, faults)
    validation.check(params, faults)
    faults.raise_any()
    return params


def _entries(
    section: str, olds: Entries, given: dict[Any, Any], path: Path, faults: Faults
) -> Entries:
    """A section's own entries, each merged with the one that it stands for."""
    entries = {}
    for name, entry in given.items():
        with faults.gathered():
            if not isinstance(name, str) or not re.fullmatch(r"\w[\w.-]{0,99}", name):
                raise ValueError(f"{name!r}: a name takes letters, digits, - and _; use label:")
            new = mapping(name, entry)
            old = olds.get(name, {})
            if section == "problems" and not old:  # as in big: {use: dtlz3}
                old = olds.get(str(new.get("use")).lower(), {}) | {"label": name}
            defaults = _bare_entry(name, path)
            if section == "algorithms" and "use" not in new and "files" not in new:
                defaults["label"] = _usual_label(name, olds | given)
            entries[name] = _entry(name, defaults, old, new)
    return entries


def _bare_entry(name: str, path: Path) -> dict[str, Any]:
    return {"use": name, "label": name, "folder": path.parent / "extensions"}


def _usual_label(name: str, entries: dict[Any, Any]) -> str:
    """A built-in algorithm's label, unless another entry has it. Otherwise, its name."""
    label = BUILT_IN_LABELS.get(name, name)
    others = [one for other, one in entries.items() if other != name and isinstance(one, dict)]
    return name if any(one.get("label") == label for one in others) else label


def _entry(
    name: str, defaults: dict[str, Any], old: dict[str, Any], new: dict[str, Any]
) -> dict[str, Any]:
    """An entry replaces the `old` one of its name, unless it says `inherit: true`."""
    folder = {"folder": defaults["folder"]}
    if "inherit" not in new:
        _refuse_drops(name, old, defaults | new)
    elif flag("inherit", new.pop("inherit")):
        maps = {key: old[key] | new[key] for key in _maps_in_both(old, new)}
        entry = defaults | over(old, new) | maps
        return entry | folder if _names_a_file(old, new) else entry
    return defaults | new | folder


def _maps_in_both(old: dict[str, Any], new: dict[str, Any]) -> list[str]:
    """The keys whose values go by the number of objectives in both entries."""
    return [key for key in new if isinstance(new[key], dict) and isinstance(old.get(key), dict)]


def _names_a_file(old: dict[str, Any], new: dict[str, Any]) -> bool:
    """Whether an inheriting entry's files lie in its own extensions folder, and not its base's."""
    built_in = ":" not in str(old.get("use"))
    return "use" in new or "files" in new or ("reference_front" in new and built_in)


def _refuse_drops(name: str, old: dict[str, Any], entry: dict[str, Any]) -> None:
    """Refuse an entry that would lose some of the old one's settings in silence."""
    inheriting = over(old, entry)  # what it would be with `inherit: true`
    dropped = [f"{key}: {value}" for key, value in inheriting.items() if key not in entry]
    uses_its_own_name = entry["use"] == name  # as by default, so `use` never looks missing
    if uses_its_own_name and old.get("use", name) != name:
        dropped.append(f"use: {old['use']}")
    for key in _maps_in_both(old, entry):
        dropped += [f"{key} for {n} objectives" for n in old[key] if n not in entry[key]]
    if dropped:
        fault = f"this {name} stands for an entry of the file that it extends, and drops its"
        remedy = "Add `inherit: true` to keep that, or `inherit: false` to drop it"
        raise ValueError(f"{fault} {', '.join(dropped)}. {remedy}")


def _experiments(olds: Entries, given: dict[Any, Any], faults: Faults) -> Entries:
    """The given experiments, each laid over the one of its name."""
    experiments = {}
    for name, entry in given.items():
        with faults.gathered():
            old = olds.get(name, {"seeds": USUAL_SEEDS})
            experiments[str(name)] = over(old, mapping(name, entry))
    return experiments


def _only(experiments: Entries, only: object) -> Entries:
    if only is None:
        return experiments
    names = [one_of("experiment", name, experiments) for name in listed(only)]
    return {name: experiments[name] for name in names}


def _add_what_it_names(
    name: str, experiment: dict[str, Any], params: dict[str, Any], path: Path, faults: Faults
) -> None:
    """Give an entry to each built-in algorithm or problem, and each variant, of an experiment."""
    for kind in _BUILT_IN:
        for named in listed(experiment.get(f"{kind}s") or []):
            with faults.gathered(), at(f"experiment {name}"):
                _add_if_built_in(kind, named, params[f"{kind}s"], path)
    with faults.gathered(), at(f"experiment {name}"):
        entries = params["algorithms"]
        algorithms = listed(experiment.get("algorithms") or [])
        if algorithms:
            swept = variants(experiment.get("sweep"), algorithms, entries)
            entries |= {one.name: one.entry(entries) for one in swept}


def _add_if_built_in(kind: str, named: object, entries: Entries, path: Path) -> None:
    with suppress(ValueError):
        one_of(kind, named, entries)
        return
    name = one_of(kind, named, dict.fromkeys([*entries, *_BUILT_IN[kind]]))
    entries[name] = _bare_entry(name, path) | {"label": _usual_label(name, entries)}
