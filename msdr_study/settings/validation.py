"""The keys that a params file may have, and the checks of their values."""

from collections import Counter
from collections.abc import Iterable
from math import prod
from typing import Any

from msdr.checks import (
    MAX_POPULATION,
    MAX_SAMPLES,
    known_keys,
    listed,
    one_of,
    real_number,
    whole_number,
)
from msdr_study.labels import read_label
from msdr_study.settings.params import Faults, at

MAX_RUNS = 2_000_000
MAX_CELLS = 200_000  # combinations of algorithm, instance and budget

METRICS = ["hv", "igd_plus"]
TESTS = ["t", "rank-sum"]
BUDGETS = ["n_gen", "n_eval"]  # wherever one can stand, so can the other
FOLDERS = ["store", "figures", "results"]
SECTIONS = ["pop_size", "statistics", "problems", "algorithms", "experiments", "indicators"]
KEYS = [*BUDGETS, "hv_samples", "hv_estimate", *SECTIONS]
_AXES = ["algorithms", "problems", "n_obj"]
_EXPERIMENT = [*_AXES, "seeds", "first_seed", *BUDGETS, "sizes", "keep", "sweep"]
_STATISTICS = ["alpha", "tails", "level_margin", "test", "metric"]


def check(params: dict[str, Any], faults: Faults) -> None:
    """Check all but the experiments, and bring each value into its usual form."""
    for one in (_check_folders, _check_hypervolume, _check_pop_sizes, _check_labels, _check_names):
        with faults.gathered():
            one(params)
    for name, entry in params["indicators"].items():
        with faults.gathered(), at(f"indicator {name}"):
            _check_indicator(entry)
    _check_statistics(params["statistics"], [*METRICS, "seconds", *params["indicators"]], faults)


def _check_folders(params: dict[str, Any]) -> None:
    for key in FOLDERS:
        if key in params and (not isinstance(params[key], str) or "\0" in params[key]):
            raise ValueError(f"{key} must name a folder, not {params[key]!r}")


def _check_hypervolume(params: dict[str, Any]) -> None:
    params["hv_samples"] = whole_number("hv_samples", params["hv_samples"], 1, MAX_SAMPLES)
    params["hv_estimate"] = one_of("hv_estimate", params["hv_estimate"], ["refined", "paper"])


def _check_pop_sizes(params: dict[str, Any]) -> None:
    for n_obj, size in params["pop_size"].items():
        whole_number("a number of objectives in pop_size", n_obj, 2)
        params["pop_size"][n_obj] = whole_number("pop_size", size, 2, MAX_POPULATION)


def _check_labels(params: dict[str, Any]) -> None:
    labels = [read_label(name, entry["label"]) for name, entry in params["algorithms"].items()]
    _distinct("two algorithms have the label", labels)


def _check_names(params: dict[str, Any]) -> None:
    """Names that differ only in their case would share a file on a Mac."""
    for section in ("algorithms", "problems", "experiments", "indicators"):
        names = map(str.casefold, params[section])
        _distinct(f"but for their case, two {section} have the name", names)


def _distinct(fault: str, names: Iterable[str]) -> None:
    for name, count in Counter(names).items():
        if count > 1:
            raise ValueError(f"{fault} {name!r}")


def _check_indicator(entry: dict[str, Any]) -> None:
    if ":" not in str(entry["use"]):
        raise ValueError("say which function it is, as in use: my_file.py:my_function")
    if "better" not in entry:
        raise ValueError("say which way is better: `better: more` or `better: less`")
    entry["better"] = one_of("value of better", entry["better"], ["more", "less"])


def _check_statistics(rules: dict[str, Any], metrics: list[str], faults: Faults) -> None:
    with faults.gathered():
        known_keys("statistics", rules, _STATISTICS)
    with faults.gathered():
        rules["tails"] = whole_number("tails", rules["tails"], 1, 2)
    for key in ("alpha", "level_margin"):
        with faults.gathered():
            if not 0 < real_number(key, rules[key]) < 1:
                raise ValueError(f"{key} must lie between 0 and 1")
    with faults.gathered():
        if "test" in rules:
            spelled = "t" if rules["test"] == "t-test" else rules["test"]
            rules["test"] = one_of("test", spelled, TESTS)
    with faults.gathered():
        if "metric" in rules:
            rules["metric"] = one_of("metric", rules["metric"], dict.fromkeys(metrics))


def check_experiments(experiments: dict[str, Any], faults: Faults) -> None:
    """Check each experiment's keys and its number of seeds, and the size of them all."""
    cells = runs = 0
    for name, entry in experiments.items():
        with faults.gathered():
            known_keys(f"experiment {name}", entry, _EXPERIMENT)
        with faults.gathered():
            _check_lists(name, entry)
        with faults.gathered(), at(f"experiment {name}"):
            name_and_form = "seeds, which counts from first_seed as in `seeds: 30`,"
            entry["seeds"] = whole_number(name_and_form, entry["seeds"], 1, MAX_RUNS)
            runs += _cells(entry) * entry["seeds"]
        cells += _cells(entry)
        if cells > MAX_CELLS or runs > MAX_RUNS:
            fault = f"with experiment {name} the study has {runs:,} runs in {cells:,} cells"
            limit = f"past the limit of {MAX_RUNS:,} in {MAX_CELLS:,}"
            raise ValueError(f"{fault}, {limit}; split it into several files")


def _check_lists(name: str, entry: dict[str, Any]) -> None:
    missing = [key for key in ("algorithms", "problems") if listed(entry.get(key)) in ([None], [])]
    if missing:
        raise ValueError(f"experiment {name} lacks {', '.join(missing)}")
    for key in BUDGETS:
        if not listed(entry.get(key)):
            raise ValueError(f"experiment {name}: its list of {key} is empty")


def _cells(entry: dict[str, Any]) -> int:
    """How many combinations of algorithm, instance and budget an experiment has."""
    lists = [entry.get(key) for key in [*_AXES, *BUDGETS]]
    if isinstance(entry.get("sweep"), dict):
        lists += entry["sweep"].values()
    return prod(len(listed(values)) for values in lists)
