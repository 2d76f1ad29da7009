"""The names that columns and keys have had in the written files since 1.0 or 1.1."""

from pathlib import Path
from typing import Any

_SHORT = {"as described": "the text", "our port": "the release"}
_SHORT["the repaired port"] = "the release, repaired"
_SUITES = ("all", "DTLZ", "WFG")
_AGAINST = {f"{new}, {on}": f"{old}, {on}" for new, old in _SHORT.items() for on in _SUITES}
_BUDGETS = {
    "published": "printed",
    "as described": "the text, as stated",
    "our port": "the release, as stated",
    "our port at 1,000": "the release at 1,000",
}
_PANELS = {
    "published": "as printed",
    "as described": "the text, rerun",
    "our port": "released code, ported",
    "our port, 1,000 generations (a fit)": "released code, 1,000 generations (a fit)",
}
HEADINGS = {  # today's name for each old one
    **{old: new for names in (_SHORT, _BUDGETS, _PANELS) for new, old in names.items()},
    "ours minus printed": "ours minus published",
    "printed signs that fit": "published signs that fit",
}
_FILES: dict[str, dict[str, Any]] = {  # a table's columns, or the keys in each part of a JSON file
    "budget/by-budget": _BUDGETS,
    "budget/records": _BUDGETS,
    "budget/numbers": {"fits": _BUDGETS, "split": _BUDGETS, "best": _SHORT, "gap_at_best": _SHORT},
    "choices/wfg1": {"published": "printed"},
    "choices/numbers": {"wfg1": {"published": "printed"}},
    "replication/readings": {"version": "reading"},
    "replication/numbers": {"against": _AGAINST, "tallies": _PANELS},
}


def as_written(stem: Path) -> dict[str, Any]:
    """From today's names to those in this file."""
    return _FILES.get(f"{stem.parent.name}/{stem.name}", {})


def old_panels(panels: dict[str, Any]) -> dict[str, Any]:
    """`tables.records` under the keys of `tables.tallies`."""
    return {_PANELS.get(name, name): counts for name, counts in panels.items()}
