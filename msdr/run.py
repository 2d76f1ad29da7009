"""A run in progress: its population, and the steps that are the same for every algorithm."""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from msdr._kernels.angles import unit_rows
from msdr._kernels.compiled import Floats, Ints, kernel
from msdr.operators.directions import lattice
from msdr.operators.mating import binary_tournament
from msdr.operators.variation import vary
from msdr.problems import Problem


class Population(NamedTuple):
    """Variables, objectives (all to be minimised) and constraint violations, row by row.

    A feasible point's violation is 0, and a failed evaluation's is infinite. Between generations
    the feasible members stand first, and the rest follow in order of violation.
    """

    X: Floats
    F: Floats
    violation: Floats

    def take(self, indices: Ints) -> "Population":
        """The members at these indices."""
        X, F, violation = self
        return Population(X.take(indices, 0), F.take(indices, 0), violation.take(indices))

    def join(self, other: "Population") -> "Population":
        """These members, then the other's."""
        return Population(*map(np.concatenate, zip(self, other, strict=True)))

    @property
    def feasible_objectives(self) -> Floats:
        """The rows of F that are feasible."""
        return self.F[self.violation == 0] if np.count_nonzero(self.violation) else self.F

    def feasible_first(self, n: int, select: Callable[[Floats, int], Ints]) -> Ints:
        """Indices of n survivors: `select(F, count)` among the feasible, then the least violating.

        This is the constraint-domination of Deb et al. (2002), for any rule of survival.
        """
        if not np.count_nonzero(self.violation):
            return select(self.F, min(n, len(self.F)))
        order = np.argsort(self.violation, kind="stable")
        feasible, infeasible = np.split(order, [np.count_nonzero(self.violation == 0)])
        room = max(n - len(feasible), 0)
        if len(feasible):
            feasible = feasible[select(self.F[feasible], n - room)]
        return np.concatenate([feasible, infeasible[:room]])


class Run:
    """What an algorithm knows of the run that it is in.

    Attributes:
        problem: the problem that is run.
        pop_size: the population size.
        n_gen: the budget in generations.
        rng: the run's only source of randomness.
        t: how many generations exist so far; 1 at the first mating.
        population: the current members.
        n_eval: the evaluations so far.
        n_failed: those of them that gave NaN or ±inf.
        ideal: the best feasible value so far of each objective.
    """

    population: Population

    def __init__(self, problem: Problem, pop_size: int, n_gen: int, seed: int) -> None:
        self.problem, self.pop_size, self.n_gen = problem, pop_size, n_gen
        self.rng = np.random.Generator(np.random.SFC64(seed))
        self.ideal = np.full(problem.n_obj, np.inf)
        self.t = 1
        self.n_eval = 0
        self.n_failed = 0

    @cached_property
    def directions(self) -> Floats:
        """The largest lattice of at most `pop_size` reference directions, one a row."""
        return lattice(self.problem.n_obj, self.pop_size)

    @cached_property
    def units(self) -> Floats:
        """The directions at length 1."""
        return unit_rows(self.directions)

    def evaluate(self, X: Floats) -> Population:
        """Evaluate points, count them, and update the ideal point."""
        F, violation = self.problem.assess(X)
        self.n_eval += len(X)
        self.n_failed += record(F, violation, self.ideal)
        return Population(X, F, violation)

    def breed(self, parents: Ints, shares: Ints | None = None) -> Population:
        """One evaluated child for each parent. Consecutive parents pair, within their share."""
        shares = np.array([len(parents)]) if shares is None else shares
        X = self.population.X.take(parents, 0)
        return self.evaluate(vary(X, shares, self.problem.xl, self.problem.xu, self.rng))

    def tournament(
        self, n: int, front: Ints | None = None, merit: Floats | None = None, coin: bool = False
    ) -> Ints:
        """Winners of n binary tournaments: the less violating, then the lower `front`, then the
        higher `merit`, then the older or, with `coin`, either. One value a feasible member."""
        if front is None:
            front = np.zeros(0 if merit is None else len(merit), np.int64)
        merit = np.zeros(len(front)) if merit is None else merit
        if len(front) != len(merit):
            raise ValueError(f"got {len(front)} fronts but {len(merit)} merits")
        u = self.rng.random((n, 2))
        return binary_tournament(front, merit, len(self.population.X), u, coin)

    def parents(self, mate: Callable[[Floats, "Run"], Ints]) -> Ints:
        """What `mate` picks, checked. While no member is feasible, the less violating mate."""
        F = self.population.feasible_objectives
        if not len(F):
            return self.tournament(self.pop_size)
        parents = np.asarray(mate(F.copy(), self))
        if parents.shape != (self.pop_size,) or _distinct(parents, len(self.population.X)) < 1:
            raise ValueError(f"{_name(mate)} must return the indices of {self.pop_size} members")
        return parents

    def survivors(self, merged: Population, survive: Callable[[Floats, int, "Run"], Ints]) -> Ints:
        """What `survive` keeps of the feasible points, checked; then the least violating."""

        def checked(F: Floats, n: int) -> Ints:
            kept = np.asarray(survive(F.copy(), n, self))
            if not 0 < _distinct(kept, len(F)) == len(kept) <= n:
                raise ValueError(f"{_name(survive)} must return up to {n} distinct indices of F")
            return kept

        return merged.feasible_first(self.pop_size, checked)


def _name(step: Callable[..., Ints]) -> str:
    return f"{type(getattr(step, '__self__', step)).__name__}.{step.__name__}"


@kernel
def record(F: Floats, violation: Floats, ideal: Floats) -> int:
    """Mark and count the failed evaluations, and lower the ideal point to the feasible ones."""
    failed = 0
    for i in range(len(F)):
        for m in range(F.shape[1]):
            if not np.isfinite(F[i, m]):
                violation[i] = np.inf
        failed += violation[i] == np.inf
        if violation[i] == 0:
            for m in range(F.shape[1]):
                ideal[m] = min(ideal[m], F[i, m])
    return failed


def _distinct(indices: Ints, size: int) -> int:
    """How many different indices there are; 0 if any is not a whole number in [0, size)."""
    return _count_distinct(indices, size) if indices.ndim == 1 and indices.dtype.kind in "iu" else 0


@kernel
def _count_distinct(indices: Ints, size: int) -> int:
    seen, count = np.zeros(size, np.bool_), 0
    for i in indices:
        if not 0 <= i < size:
            return 0
        count += not seen[i]
        seen[i] = True
    return count
