"""MOEA/D (Zhang and Li 2007) and MOEA/D-DE (Li and Zhang 2009), as PlatEMO 2.5 has them.

They share a file because they share their loop, which makes one child at a time and is compiled
whole for the compiled problems.
"""

import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from msdr._kernels.angles import squared_distances
from msdr._kernels.compiled import Floats, Ints, kernel
from msdr._kernels.ordering import stable_order
from msdr.algorithms.base import Algorithm
from msdr.checks import MAX_POPULATION
from msdr.operators.directions import lattice_size
from msdr.operators.variation import mutate, spreads
from msdr.problems.benchmark import Benchmark, Code, evaluate_benchmark
from msdr.run import Population, Run, record

THETA = 5  # PBI's penalty
DELTA = 0.9  # how often MOEA/D-DE keeps to the neighbourhood
MAX_REPLACED = 2  # by one child of MOEA/D-DE


@dataclass
class MOEAD(Algorithm):
    """PBI subproblems. An SBX child replaces every neighbour that it beats or ties.

    With constraints the less violating point wins, as in Jain and Deb's (2014) C-MOEA/D.
    """

    _de: ClassVar[bool] = False

    def check(self, run: Run) -> None:
        n_obj, n = run.problem.n_obj, run.pop_size
        if lattice_size(n_obj, n) != n:
            above = (m for m in range(n, MAX_POPULATION + 1) if lattice_size(n_obj, m) == m)
            sizes = [str(m) for m in (lattice_size(n_obj, n), next(above, 0)) if m]
            fault = f"MOEA/D has one member a direction, and no lattice in {n_obj} objectives"
            raise ValueError(f"{fault} has {n}; the nearest sizes that work: {' and '.join(sizes)}")

    def start(self, run: Run) -> None:
        n = run.pop_size
        columns, distances = run.directions.T.copy(), np.empty((n, n))
        for i in range(n):
            squared_distances(columns, i, n, distances[i])
        # Many directions are equally far, so rounding decides among them: take the source's root.
        self._neighbours = stable_order(np.sqrt(distances))[:, : max(math.ceil(n / 10), 2)].copy()
        self._weights = run.directions if self._de else run.units

    def step(self, run: Run) -> Population:
        if (type(self).mate, type(self).survive) != (Algorithm.mate, Algorithm.survive):
            raise ValueError("MOEA/D's step never calls mate or survive: rename or delete yours")
        problem, n = run.problem, run.pop_size
        members = Population(*(array.copy() for array in run.population))
        picks, u = run.rng.random((n, 5)), run.rng.random((n, 2, problem.n_var))
        beta = np.empty((0, 0)) if self._de else spreads(u[:, 0].copy())
        mating = (self._de, self._neighbours, picks, beta, u, problem.xl, problem.xu)
        if isinstance(problem, Benchmark) and not problem.has_own_evaluate:
            _sweep(problem.code, *mating, self._weights, run.ideal, *members)
            run.n_eval += n
            return members
        rivals = np.empty(n, np.int64)
        for i in range(n):
            x = np.empty((1, problem.n_var))
            count = _breed(i, *mating, members.X, rivals, x)
            child = run.evaluate(x)
            _replace(self._de, rivals, count, picks[i], self._weights, run.ideal, *child, *members)
        return members


@dataclass
class MOEADDE(MOEAD):
    """Tchebycheff subproblems. A differential-evolution child replaces at most two members."""

    _de: ClassVar[bool] = True


@kernel
def _breed(
    i: int, de: bool, neighbours: Ints, picks: Floats, beta: Floats, u: Floats, xl: Floats,
    xu: Floats, X: Floats, rivals: Ints, x: Floats,
) -> int:  # fmt: skip
    """Write subproblem i's child into x, and those whom it may replace into `rivals`, led by the
    two drawn as parents. Returns how many they are."""
    local = not de or picks[i, 2] < DELTA
    count = neighbours.shape[1] if local else len(X)
    for place in range(count):
        rivals[place] = neighbours[i, place] if local else place
    for place in range(2):
        drawn = place + int(picks[i, place] * (count - place))
        rivals[place], rivals[drawn] = rivals[drawn], rivals[place]
    for d in range(X.shape[1]):
        a, b = X[rivals[0], d], X[rivals[1], d]
        x[0, d] = X[i, d] + 0.5 * (a - b) if de else (a + b) / 2 + beta[i, d] * (a - b) / 2
    mutate(x, xl, xu, u[i, 1:])
    return count


@kernel
def _replace(
    de: bool, rivals: Ints, count: int, picks: Floats, weights: Floats, ideal: Floats,
    x: Floats, f: Floats, v: Floats, X: Floats, F: Floats, violation: Floats,
) -> None:  # fmt: skip
    """Put the child (x, f, v) in the place of rivals that it beats or ties."""
    beaten = beaten_parents = 0
    for place in range(count):
        j = rivals[place]
        old = new = old_dot = new_dot = 0.0
        for m in range(len(ideal)):
            a, b, w = F[j, m] - ideal[m], f[0, m] - ideal[m], weights[j, m]
            if de:  # Tchebycheff
                old, new = max(old, a * w), max(new, b * w)
            else:
                old, new = old + a * a, new + b * b
                old_dot, new_dot = old_dot + a * w, new_dot + b * w
        if not de:  # PBI: d1 + θ·d2
            old = old_dot + THETA * math.sqrt(max(old - old_dot * old_dot, 0.0))
            new = new_dot + THETA * math.sqrt(max(new - new_dot * new_dot, 0.0))
        if new <= old if v[0] == violation[j] == 0 else v[0] <= violation[j] and v[0] < np.inf:
            rivals[beaten] = j
            beaten += 1
            beaten_parents += place < 2
    for place in range(min(beaten, MAX_REPLACED) if de else beaten):
        if de and place >= beaten_parents:  # a shuffle's first two are the parents; draw the rest
            drawn = place + int(picks[3 + place] * (beaten - place))
            rivals[place], rivals[drawn] = rivals[drawn], rivals[place]
        j = rivals[place]
        for d in range(X.shape[1]):
            X[j, d] = x[0, d]
        for m in range(F.shape[1]):
            F[j, m] = f[0, m]
        violation[j] = v[0]


@kernel
def _sweep(
    code: Code, de: bool, neighbours: Ints, picks: Floats, beta: Floats, u: Floats,
    xl: Floats, xu: Floats, weights: Floats, ideal: Floats, X: Floats, F: Floats, violation: Floats,
) -> None:  # fmt: skip
    """The loop of `MOEAD.step`, for a compiled problem."""
    x, f, v = np.empty((1, X.shape[1])), np.empty((1, F.shape[1])), np.zeros(1)
    rivals = np.empty(len(X), np.int64)
    for i in range(len(X)):
        count = _breed(i, de, neighbours, picks, beta, u, xl, xu, X, rivals, x)
        evaluate_benchmark(code, x, f)
        record(f, v, ideal)
        _replace(de, rivals, count, picks[i], weights, ideal, x, f, v, X, F, violation)
