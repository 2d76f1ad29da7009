"""NSGA-III*'s mating and directions, with MSDR's fronts (k = 1) in place of Pareto's."""

import numpy as np

from msdr import NSGA3Star, Run
from msdr.operators import falling, fronts, min_max, msdr, niche_size, niching


class MSDRSurvival(NSGA3Star):
    def survive(self, F: np.ndarray, n: int, run: Run) -> np.ndarray:
        scaled, a = min_max(F), falling(60, 20, run.t, run.n_gen)
        front = fronts(msdr(scaled, [1.0], niche_size(scaled, a))[0])
        kept = np.flatnonzero(front <= np.sort(front)[n - 1])
        return kept[niching(scaled[kept], front[kept], n, run.units, run.rng)]
