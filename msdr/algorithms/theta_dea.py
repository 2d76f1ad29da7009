"""θ-DEA (Yuan, Xu, Wang and Yao 2016), the paper's "TDEA", as PlatEMO 2.5 has it."""

from dataclasses import dataclass

import numpy as np

from msdr._kernels.angles import associate
from msdr._kernels.compiled import Floats, Ints, kernel
from msdr._kernels.ordering import stable_order
from msdr.algorithms.base import Algorithm
from msdr.operators.normalization import extent, intercepts, rescale
from msdr.operators.survival import first_fronts
from msdr.run import Run


@dataclass
class ThetaDEA(Algorithm):
    """Uniform mating. Survivors are the best of each direction's cluster by d1 + θ·d2."""

    def check(self, run: Run) -> None:
        _ = run.directions

    def start(self, run: Run) -> None:
        on_axis = (run.directions > 1e-4).sum(axis=1) == 1
        self._theta = np.where(on_axis, 1e6, 5.0)
        F = run.population.feasible_objectives
        self._nadir = extent(F)[1] if len(F) else None

    def survive(self, F: Floats, n: int, run: Run) -> Ints:
        kept = first_fronts(F, n)[0]
        F = F.take(kept, 0)
        previous = (extent(F)[1] if self._nadir is None else self._nadir) - run.ideal
        self._nadir = run.ideal + intercepts(F, run.ideal, previous)
        if not (self._nadir > run.ideal).all():
            self._nadir = extent(F)[1]
        cluster, d1, d2 = associate(rescale(F, run.ideal, self._nadir - run.ideal), run.units)
        rank = _rank_in_cluster(cluster, stable_order(d1 + self._theta[cluster] * d2))
        order = stable_order(rank + run.rng.random(len(F)))  # the last rank is cut at random
        return kept[np.sort(order[:n])]


@kernel
def _rank_in_cluster(cluster: Ints, order: Ints) -> Ints:
    rank, seen = np.empty(len(order), np.int64), np.zeros(cluster.max() + 1, np.int64)
    for i in order:
        rank[i] = seen[cluster[i]]
        seen[cluster[i]] += 1
    return rank
