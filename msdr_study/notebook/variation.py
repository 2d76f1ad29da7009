"""Turn a notebook's settings into the changes that `Study.vary` takes."""

from typing import Any, NamedTuple

from msdr.checks import MAX_OBJECTIVES, one_of, positive_numbers, whole_number
from msdr.problems import PROBLEMS, RESHAPED
from msdr_study.settings.params import at, listed
from msdr_study.study import Study

_RULES = ["metric", "test", "alpha", "tails"]
SETTINGS = ["seeds", "problems", "n_obj", "pool", "schedule", "entries", "algorithms", *_RULES]

_LEAST_SEEDS = 2  # a t-test needs a standard deviation
_MOST_SEEDS = 100_000  # more is a slip of the keyboard
_WITH_THE_POOL = "nsga3-star"  # the algorithm that `pool` changes
_WITH_THE_SCHEDULE = "csdr4"  # the algorithm that `schedule` changes


class Variation(NamedTuple):
    """The changes to a study, and the names of the settings that differ from its params file."""

    changes: dict[str, Any]
    differing: list[str]


def variation_of(study: Study, experiments: tuple[str, ...], given: dict[str, Any]) -> Variation:
    """Check the given settings, and keep those that differ from the study's params file."""
    common = _for_every_experiment(study, given)
    differing: list[str] = []

    entries = {}
    for spelling in experiments:
        name = study.experiment(spelling)
        wanted = common | given.get("entries", {}).get(name, {})
        entries[name] = _unlike(wanted, study.params["experiments"][name])
        differing.extend(entries[name])

    wanted_rules = {name: given[name] for name in _RULES if name in given}
    rules = _unlike(wanted_rules, study.rules)
    differing.extend(rules)

    algorithms = dict(given.get("algorithms", {}))
    differing.extend(algorithms)
    if "pool" in given:
        pool = list(positive_numbers("pool", given["pool"]))
        if pool != study.params["algorithms"].get(_WITH_THE_POOL, {}).get("pool"):
            algorithms[_WITH_THE_POOL] = {"inherit": True, "pool": pool}
            differing.append("pool")
    if "schedule" in given:
        algorithms[_WITH_THE_SCHEDULE] = _csdr_with(given["schedule"])
        differing.append("schedule")

    new_problems = set(common.get("problems", [])) - set(study.params["problems"])
    changes = {
        "experiments": entries,
        "statistics": rules,
        "algorithms": algorithms,
        "problems": dict.fromkeys(sorted(new_problems)),  # None gives a problem its usual sizes
    }
    return Variation(changes, list(dict.fromkeys(differing)))


def _for_every_experiment(study: Study, given: dict[str, Any]) -> dict[str, Any]:
    """Check the given `seeds`, `n_obj` and `problems`, and write them as an experiment has them."""
    entry: dict[str, Any] = {}
    if "seeds" in given:
        entry["seeds"] = whole_number("seeds", given["seeds"], _LEAST_SEEDS, _MOST_SEEDS)
    if "n_obj" in given:
        sizes = listed(given["n_obj"])
        entry["n_obj"] = [whole_number("n_obj", size, 2, MAX_OBJECTIVES) for size in sizes]
    if "problems" in given:
        known = dict.fromkeys([*study.params["problems"], *PROBLEMS, *RESHAPED])
        names = listed(given["problems"])
        with at("problems"):
            entry["problems"] = [one_of("problem", name, known) for name in names]
    return entry


def _unlike(wanted: dict[str, Any], present: dict[str, Any]) -> dict[str, Any]:
    """Return the wanted values that are not the present ones. A value equals a list of it alone."""
    return {key: new for key, new in wanted.items() if listed(new) != listed(present.get(key))}


def _csdr_with(schedule: Any) -> dict[str, Any]:
    """Return the options and the label of an NSGA-II/CSDR whose k follows this schedule.

    >>> _csdr_with([2, 0.5])
    {'inherit': True, 'label': 'k from 2 to 0.5', 'k_max': 2.0, 'delta_k': 1.5}
    """
    values = positive_numbers("schedule", schedule)
    if len(values) != 2:
        raise ValueError(
            f"schedule must be the first and the last k, such as [2, 0.1], not {schedule!r}"
        )
    first, last = values
    if last > first:
        raise ValueError(
            f"schedule must not rise, since CSDR lets k fall: give the larger k first, "
            f"as in [{last:g}, {first:g}]"
        )
    label = f"k from {first:g} to {last:g}"
    return {"inherit": True, "label": label, "k_max": first, "delta_k": first - last}
