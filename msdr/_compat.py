"""The modules by which the pickles of earlier releases name their classes."""

import importlib
import sys
from typing import Any

from msdr import run
from msdr.algorithms import nsga2, nsga3_star
from msdr.problems import foreign, problem


def __getattr__(name: str) -> Any:
    """A run's `Key` once stood in `msdr.study`. The study is imported only if a pickle has one."""
    if name != "Key":
        raise AttributeError(name)
    return importlib.import_module("msdr_study.keys").Key


vars(problem)["_FromPymoo"] = foreign.FromPymoo
sys.modules["msdr.population"] = run
sys.modules["msdr.algorithms.nsga2_sdr"] = nsga2
sys.modules["msdr.algorithms.nsga2_csdr"] = nsga2
sys.modules["msdr.algorithms.nsga3_star_literal"] = nsga3_star
for _name in ("msdr.study", "msdr.study.jobs", "msdr.study.engine", "msdr.study.engine.jobs"):
    sys.modules[_name] = sys.modules[__name__]
