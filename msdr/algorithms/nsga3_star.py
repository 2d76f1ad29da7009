"""NSGA-III* (Dutta et al. 2021), as the paper describes it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from msdr._kernels.compiled import Floats, Ints
from msdr.algorithms.base import Algorithm
from msdr.checks import flag, one_of, positive_numbers
from msdr.operators.dominance import falling
from msdr.operators.mating import adapt, count_children, msdr_parents, split
from msdr.operators.survival import (
    NORMALIZATIONS,
    first_fronts,
    niching,
    normalize,
    one_for_each_direction,
)
from msdr.run import Population, Run


@dataclass
class NSGA3Star(Algorithm):
    """NSGA-III with parents chosen by the modified strengthened dominance relation (MSDR).

    Args:
        pool: the values of k. The default is the paper's pool 2*.
        adaptive: if False, the pool's probabilities stay equal.
        normalization: survival's scaling; "min-max" is the paper's. See `NSGA3` for the others.

    Attributes:
        pool_probabilities: during a run, the probability of each k.
    """

    pool: Sequence[float] = (1.5, 1.2, 1.0, 0.5, 0.3)
    adaptive: bool = True
    normalization: str = "min-max"

    def __post_init__(self) -> None:
        self.pool = positive_numbers("the pool's k", self.pool)
        self.adaptive = flag("adaptive", self.adaptive)
        self.normalization = one_of("normalization", self.normalization, NORMALIZATIONS)

    def check(self, run: Run) -> None:
        _ = run.directions

    def start(self, run: Run) -> None:
        self.pool_probabilities = np.full(len(self.pool), 1 / len(self.pool))

    def step(self, run: Run) -> Population:
        """Alg. 1, lines 4–10."""
        shares = self.pool_shares(run)
        parents = run.parents(self.mate)  # line 4
        merged = run.population.join(run.breed(parents, shares))  # lines 5 and 6
        survivors = run.survivors(merged, self.survive)  # lines 7 and 8
        if self.adaptive:
            self.pool_probabilities = self.adapt_pool(survivors, shares, run)  # line 10
        return merged.take(survivors)

    def pool_shares(self, run: Run) -> Ints:
        """How many parents each k picks: pr_i·N."""
        return split(self.pool_probabilities, run.pop_size)

    def mate(self, F: Floats, run: Run) -> Ints:
        """Alg. 2."""
        a, size = falling(60, 20, run.t, run.n_gen), len(run.population.X)  # Eq. 6
        return msdr_parents(F, self.pool, self.pool_shares(run), a, run.rng, size=size)

    def survive(self, F: Floats, n: int, run: Run) -> Ints:
        """Eq. 7 and Alg. 3."""
        kept, front = first_fronts(F, n)
        scaled = normalize(F, kept, self.normalization, run.ideal)
        return kept[niching(scaled, front, n, run.units, run.rng)]

    def adapt_pool(self, survivors: Ints, shares: Ints, run: Run) -> Floats:
        """Alg. 4: the next generation's probabilities."""
        entered = count_children(survivors, len(run.population.X), shares)
        return adapt(self.pool_probabilities, entered)

    def trace(self) -> Floats:
        return self.pool_probabilities


@dataclass
class NSGA3StarLiteral(NSGA3Star):
    """NSGA-III* with a more literal reading of Alg. 3: one survivor a direction.

    An empty direction draws the nearest point left. NSGA-III leaves it empty, and takes a random
    point elsewhere. Unlike line 5, the first association includes the last front.
    """

    def survive(self, F: Floats, n: int, run: Run) -> Ints:
        kept, front = first_fronts(F, n)
        scaled = normalize(F, kept, self.normalization, run.ideal)
        return kept[one_for_each_direction(scaled, front, n, run.units)]
