"""An experiment that runs its algorithms at each of several values of one option."""

import re
from typing import Any, NamedTuple

from msdr.checks import one_of

_NO_OPTIONS = ["use", "label", "files", "folder", "sets"]
_LONGEST_NAME = 150  # it names a file, and file systems allow 255 bytes with the endings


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
        entry = entries[self.algorithm]
        ending = f", {self.option} = {self.text}"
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
    option, values = _option_and_values(sweep)
    algorithms = [one_of("algorithm", name, entries) for name in algorithms]
    found = [Variant(name, option, value) for name in algorithms for value in values]
    names = [one.name for one in found]
    if len(set(names)) < len(names) or max(map(len, names)) > _LONGEST_NAME:
        raise ValueError(f"sweep: the values of {option} must be short, and differ in six digits")
    return found


def _option_and_values(sweep: object) -> tuple[str, list[Any]]:
    pairs = list(sweep.items()) if isinstance(sweep, dict) else []
    if len(pairs) != 1 or not isinstance(pairs[0][1], list) or not pairs[0][1]:
        raise ValueError(f"sweep takes one option and its values, as {{k: [1, 2]}}, not {sweep!r}")
    [(option, values)] = pairs
    if not str(option).isidentifier() or option in _NO_OPTIONS:
        raise ValueError(f"sweep: {option!r} is no option of an algorithm")
    return option, values
