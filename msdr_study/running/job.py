"""A run as a worker gets it."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from msdr._kernels.compiled import Floats
from msdr_study.keys import Key
from msdr_study.running.recipes import Recipe
from msdr_study.user_code.sources import Sources

KEPT = ["population", "probabilities", "history", "archive", "seconds", "objectives", "variables"]
# Each kind of curve, and the kind that holds its points where they are scored when they are read.
CURVES = {"history": "generations", "archive": "archives"}
ALL_KINDS = [*KEPT, *CURVES.values(), "refined"]


class Unusable(str):
    """Why another tool's result cannot be scored."""


@dataclass(frozen=True)
class Job:
    """All that a worker needs to make one run.

    Attributes:
        algorithm: a recipe; or another tool's final objectives; or why those cannot be used.
        keep: the kinds of arrays to keep.
        front_known: whether the problem has a nadir. If not, the run is scored when it is read.
        stepwise: whether the algorithm is an `Algorithm`, and not a function or a file.
        uneven: whether the known front's ranges put that `Algorithm` at a disadvantage.
        counted: whether its row has the paper's plain estimate of HV, however rough that is.
        refine: whether a rough estimate gives way to a better one, which is kept as an array.
    """

    key: Key
    algorithm: Recipe | Floats | Unusable
    problem: Recipe
    hv_samples: int
    keep: frozenset[str] = frozenset()
    front_known: bool = True
    stepwise: bool = False
    uneven: bool = False
    counted: bool = False
    refine: bool = False

    @property
    def sources(self) -> list[Sources]:
        """The sources of its algorithm and of its problem, where those are a user's."""
        both = getattr(self.algorithm, "sources", None), self.problem.sources
        return [one for one in both if one]

    def keeping(self, *kinds: str) -> "Job":
        """The same run, asked to keep these kinds of arrays and no others."""
        return replace(self, keep=frozenset(kinds))


class Batch(NamedTuple):
    """Runs that differ only in their seed. `first` is the job of the first."""

    first: Job
    seeds: range

    def job(self, seed: int) -> Job:
        """The job of one seed."""
        return replace(self.first, key=self.first.key._replace(seed=seed))
