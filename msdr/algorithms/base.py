"""The generation step that most of the algorithms share."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from msdr._kernels.compiled import Floats, Ints
from msdr.run import Population, Run


@dataclass
class Algorithm:
    """Mate, vary, merge, select. Subclasses give `mate` and `survive`, or a whole `step`.

    Settings are dataclass fields. Each run works on its own copy, so a subclass may keep the
    run's state on `self`. `mate` and `survive` see feasible points only, and never none.
    """

    # Raise it with any change that alters a seeded run: it is part of a stored run's key.
    revision: ClassVar[int] = 1

    def check(self, run: Run) -> None:
        """Raise a ValueError, before anything is evaluated, if this run cannot be made."""

    def start(self, run: Run) -> None:
        """Set up, once the first population is evaluated."""

    def mate(self, F: Floats, run: Run) -> Ints:
        """The indices of `run.pop_size` parents. By default, they are drawn uniformly.

        Neighbours pair: the first with the second, the third with the fourth, and so on. PlatEMO
        pairs the first half of the list with the second half instead.
        """
        return (run.rng.random(run.pop_size) * len(run.population.X)).astype(np.int64)

    def survive(self, F: Floats, n: int, run: Run) -> Ints:
        """The indices of the n rows of F (parents, then children) that survive."""
        raise NotImplementedError(f"{type(self).__name__} must define survive or step")

    def step(self, run: Run) -> Population:
        """The next generation."""
        merged = run.population.join(run.breed(run.parents(self.mate)))
        return merged.take(run.survivors(merged, self.survive))

    def trace(self) -> Floats | None:
        """Numbers to record for this generation in the result."""
        return None
