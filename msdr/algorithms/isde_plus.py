"""I_SDE+ (Pamulapati, Mallipeddi and Suganthan 2019), as its authors' code has it."""

from dataclasses import dataclass

import numpy as np

from msdr._kernels.compiled import Floats, Ints, kernel
from msdr._kernels.lanes import as_columns, blank_rows, padded
from msdr._kernels.ordering import stable_order
from msdr.algorithms.base import Algorithm
from msdr.operators.normalization import min_max
from msdr.run import Run


@dataclass
class ISDEPlus(Algorithm):
    """One indicator decides both mating and survival.

    Tournaments use the values that survival found, so they are carried along with the population.
    """

    def start(self, run: Run) -> None:
        F = run.population.feasible_objectives
        self._indicator = indicator(F) if len(F) else np.empty(0)

    def mate(self, F: Floats, run: Run) -> Ints:
        return run.tournament(run.pop_size, merit=self._indicator, coin=True)

    def survive(self, F: Floats, n: int, run: Run) -> Ints:
        values = indicator(F)
        # Best first. All dominated points tie, and this order lets the longest dominated leave.
        survivors = stable_order(-values)[:n]
        self._indicator = values[survivors]
        return survivors


def indicator(F: Floats) -> Floats:
    """−exp(−I/M), where I(p) is the least ‖max(q − p, 0)‖ over the points q with a smaller sum of
    scaled objectives. Their code ranks by that exponential, in which an I below 1e-16 is 0."""
    scaled = min_max(F)
    order, values = stable_order(sum(scaled.T[1:], scaled.T[0])), np.empty(len(F))
    values[order] = _shifted_distances(scaled[order[::-1]])[::-1]
    return values


@kernel
def _shifted_distances(F: Floats) -> Floats:
    """`indicator` for each row, from its least shifted distance to a later one."""
    n, n_obj = F.shape
    columns, least, total = as_columns(F), blank_rows(1, n)[0], blank_rows(1, n)[0]
    least[:] = np.inf
    for q in range(n):
        for m in range(n_obj):
            value = F[q, m]
            for p in range(padded(q)):
                total[p] += max(0.0, value - columns[m, p]) ** 2
        for p in range(padded(q)):
            least[p], total[p] = min(least[p], total[p] + (0.0 if p < q else np.inf)), 0.0
    return -np.exp(-np.sqrt(least[:n]) / n_obj)
