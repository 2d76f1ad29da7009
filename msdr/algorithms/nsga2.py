"""NSGA-II (Deb et al. 2002), and its two descendants, which change its dominance relation."""

from dataclasses import dataclass

import numpy as np

from msdr._kernels.compiled import Bits, Floats, Ints
from msdr._kernels.ordering import distinct_rows, stable_order
from msdr.algorithms.base import Algorithm
from msdr.checks import one_of, real_number
from msdr.operators.dominance import distinct_niche_size, falling, msdr, niche_size, pareto
from msdr.operators.normalization import extent, min_max, scale_if_alike
from msdr.operators.survival import least_crowded
from msdr.run import Run


@dataclass
class NSGA2(Algorithm):
    """Fronts, then crowding.

    By its definition, tournaments use the values that survival found among parents and children
    together. So each member's front and crowding are carried along with the population.
    """

    def start(self, run: Run) -> None:
        self._front, self._crowding = np.empty(0, np.int64), np.empty(0)
        run.survivors(run.population, self.survive)  # everyone survives; this ranks them

    def mate(self, F: Floats, run: Run) -> Ints:
        return run.tournament(run.pop_size, self._front, self._crowding)

    def survive(self, F: Floats, n: int, run: Run) -> Ints:
        order = stable_order(F.T)
        relation = self._relation(F, order, run)
        survivors, self._front, self._crowding = least_crowded(F, relation, n, order)
        return survivors

    def _relation(self, F: Floats, order: Ints, run: Run) -> Bits:
        return pareto(F, order)


@dataclass
class NSGA2SDR(NSGA2):
    """NSGA-II under the strengthened dominance relation (Tian et al. 2019), as in PlatEMO 2.5.

    Duplicates are dropped, so the population can fall below `pop_size`. The worst values of the
    first front are carried along, to scale the next generation.
    """

    def start(self, run: Run) -> None:
        self._worst: Floats | None = None
        super().start(run)
        # PlatEMO ranks a sorted copy of the first population, and uses those ranks on the original.
        F = run.population.feasible_objectives
        if len(F):
            self._worst = extent(F[np.flatnonzero(self._front == 0)])[1]

    def survive(self, F: Floats, n: int, run: Run) -> Ints:
        scaled = self._scale(F, run)
        distinct = distinct_rows(scaled)
        survivors = distinct[super().survive(scaled[distinct], min(n, len(distinct)), run)]
        self._worst = extent(F[survivors[self._front == 0]])[1]
        return survivors

    def _scale(self, F: Floats, run: Run) -> Floats:
        return scale_if_alike(F, run.ideal, extent(F)[1] if self._worst is None else self._worst)

    def _relation(self, F: Floats, order: Ints, run: Run) -> Bits:
        return msdr(F, [1], distinct_niche_size(F, 50))[0]


@dataclass
class NSGA2CSDR(NSGA2SDR):
    """NSGA-II/SDR's frame under the controlled relation (Shen et al. 2020), whose k and a fall
    over the run. It is written from Eqs 3–6 of Dutta et al.

    Args:
        k_max, delta_k: k falls from `k_max` by `delta_k`.
        delta_a: a falls from 60 by this much.
        scaling: "conditional", as NSGA-II/SDR scales, or "min-max".
        angles: θ̄'s rank is counted among "all" nearest angles, as in Eq. 4, or among the
            "distinct" ones, as NSGA-II/SDR counts it.
    """

    k_max: float = 1.6
    delta_k: float = 1.1
    delta_a: float = 15
    scaling: str = "conditional"
    angles: str = "all"

    def __post_init__(self) -> None:
        self.k_max = real_number("k_max", self.k_max)
        self.delta_k = real_number("delta_k", self.delta_k)
        self.delta_a = real_number("delta_a", self.delta_a)
        self.scaling = one_of("scaling", self.scaling, ["conditional", "min-max"])
        self.angles = one_of("angles", self.angles, ["all", "distinct"])
        if not 0 <= self.delta_a < 60:
            raise ValueError(f"a must stay positive: need 0 ≤ delta_a < 60, got {self.delta_a}")
        if not 0 <= self.delta_k < self.k_max:
            raise ValueError(f"k must stay positive: need 0 ≤ delta_k < k_max, got {self}")

    def _scale(self, F: Floats, run: Run) -> Floats:
        return min_max(F) if self.scaling == "min-max" else super()._scale(F, run)

    def _relation(self, F: Floats, order: Ints, run: Run) -> Bits:
        k = falling(self.k_max, self.delta_k, run.t, run.n_gen)  # Eq. 5
        a = falling(60, self.delta_a, run.t, run.n_gen)  # Eq. 6
        niche = niche_size(F, a) if self.angles == "all" else distinct_niche_size(F, a)  # Eq. 4
        return pareto(F, order) | msdr(F, [k], niche)[0]  # Eq. 3
