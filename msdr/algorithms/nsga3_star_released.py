"""NSGA-III* as the authors' code (commit aa8ef4b) has it, difference by difference."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from msdr._kernels.compiled import Floats, Ints
from msdr._kernels.ordering import distinct_rows
from msdr.algorithms.nsga3_star import NSGA3Star
from msdr.checks import one_of
from msdr.operators.dominance import falling, msdr, niche_size, pareto
from msdr.operators.mating import adapt, crowded_tournaments
from msdr.operators.normalization import extent, min_max, scale_if_alike
from msdr.run import Run

DIFFERENCES = (
    "pool",  # 3* instead of 2*
    "pareto",  # Pareto dominance also wins
    "niche",  # a falls from 60 to 45, from t = 0, and θ̄ ignores duplicates
    "scaling",  # NSGA-II/SDR's conditional scaling before MSDR
    "tournament",  # winners are found in a sorted copy, and their indices used in the original
    "shares",  # rounded up and then down to even, the last taking the rest
    "credit",  # every survivor counts for the k that it was born with
    "normalization",  # NSGA-III's intercepts in survival
)


@dataclass
class NSGA3StarReleased(NSGA3Star):
    """NSGA-III* with the named differences of the authors' code; by default, all of them.

    >>> NSGA3StarReleased(differences=["pool"]).pool
    (1.5, 1.0, 0.7, 0.5, 0.1)
    """

    pool: Sequence[float] = field(init=False, default=NSGA3Star.pool)
    adaptive: bool = field(init=False, default=True)
    normalization: str = field(init=False, default=NSGA3Star.normalization)
    differences: Sequence[str] = DIFFERENCES

    def __post_init__(self) -> None:
        names = [self.differences] if isinstance(self.differences, str) else self.differences
        chosen = {one_of("difference", name, DIFFERENCES) for name in names}
        self.differences = tuple(name for name in DIFFERENCES if name in chosen)
        if "pool" in chosen:
            self.pool = (1.5, 1.0, 0.7, 0.5, 0.1)
        if "normalization" in chosen:
            self.normalization = "intercepts"

    def start(self, run: Run) -> None:
        super().start(run)
        self._born_with = np.full(len(run.population.X), -1)

    def mate(self, F: Floats, run: Run) -> Ints:
        places, _ = self.contest(F, run)
        return places  # the fault: places in the sorted copy are used as indices of the population

    def contest(self, F: Floats, run: Run) -> tuple[Ints, Ints]:
        """Hold the tournaments, on a copy of the population that the authors' code sorts.

        Returns `places` and `members`. The winners stand at those places in the copy, and
        `members[place]` is the index in the population of the one who stands there.
        """
        differs = self.differences
        if "scaling" in differs:
            _, worst = extent(F)
            scaled = scale_if_alike(F, run.ideal, worst)
        else:
            scaled = min_max(F)
        # To drop repeated rows, the authors' code sorts the rows by their objectives.
        sorted_distinct = distinct_rows(scaled)
        copied = sorted_distinct if "tournament" in differs else np.arange(len(F))
        if "niche" in differs:
            a = 60 - 15 * ((run.t - 1) / run.n_gen)  # from 60 to 45, with t counted from 0
            niche = niche_size(scaled[sorted_distinct], a)
        else:
            a = falling(60, 20, run.t, run.n_gen)  # Eq. 6: from 60, by 20
            niche = niche_size(scaled[copied], a)
        copy = scaled[copied]
        relations = msdr(copy, self.pool, niche)
        if "pareto" in differs:
            relations |= pareto(copy)
        infeasible = np.arange(len(F), len(run.population.X))  # F has the feasible, who stand first
        members = np.concatenate([copied, infeasible])
        places = crowded_tournaments(copy, relations, self.pool_shares(run), len(members), run.rng)
        return places, members

    def pool_shares(self, run: Run) -> Ints:
        if "shares" not in self.differences:
            return super().pool_shares(run)
        even = np.ceil(run.pop_size * self.pool_probabilities[:-1]).astype(np.int64) // 2 * 2
        shares = np.append(np.minimum(even.cumsum(), run.pop_size), run.pop_size)
        shares[1:] -= shares[:-1]
        return shares

    def adapt_pool(self, survivors: Ints, shares: Ints, run: Run) -> Floats:
        if "credit" not in self.differences:
            return super().adapt_pool(survivors, shares, run)
        size = len(self.pool)
        self._born_with = np.append(self._born_with, np.arange(size).repeat(shares))[survivors]
        credit = np.bincount(self._born_with + 1, minlength=size + 1)[1:]
        return adapt(self.pool_probabilities, credit) if credit.any() else np.full(size, 1 / size)


@dataclass
class NSGA3StarRepaired(NSGA3StarReleased):
    """Our port with one change: its tournaments' winners become the parents."""

    differences: Sequence[str] = field(init=False, default=DIFFERENCES)

    def mate(self, F: Floats, run: Run) -> Ints:
        places, members = self.contest(F, run)
        return members[places]
