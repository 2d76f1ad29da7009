"""The study: it makes and stores runs, analyses them, and reports them. See docs/package.md."""

import sys
from importlib import import_module
from typing import Any

_HOMES = {
    "Key": "keys",
    "Study": "study",
    "listed": "settings.params",
    "located": "notebook",
    "on_one_scale": "store.scales",
    "open_study": "notebook",
    "value_of": "notebook",
}
__all__ = list(_HOMES)
for _old in ("engine", "engine.jobs", "results", "results.keys"):  # where pickles look for `Key`
    sys.modules[f"{__name__}.{_old}"] = sys.modules[__name__]


def __getattr__(name: str) -> Any:
    """A name is imported when it is used, since the process that starts a notebook needs none."""
    if name not in _HOMES:
        raise AttributeError(name)
    try:
        return getattr(import_module(f"msdr_study.{_HOMES[name]}"), name)
    except ModuleNotFoundError as error:
        error.add_note('The study needs more packages. In a clone of msdr: pip install ".[study]"')
        raise
