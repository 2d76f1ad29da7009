"""What a search gives back."""

from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import cloudpickle
import numpy as np
from numpy.typing import NDArray

from msdr._kernels.compiled import Floats
from msdr.operators.survival import first_fronts
from msdr.problems import Problem
from msdr.run import Run

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame


class Front(NamedTuple):
    """The variables and objectives of the feasible members that no other dominates."""

    X: Floats
    F: Floats


def _not_saved(X: Floats) -> Floats:
    raise ValueError("this problem's function could not be saved or loaded with its result")


class Result:
    """One generation's population.

    Attributes:
        problem: the problem that was run.
        algorithm: the algorithm's name.
        seed: the run's seed.
        n_gen: the generations so far.
        n_eval: the evaluations so far.
        n_failed: those of them that have failed.
    """

    def __init__(self, run: Run, algorithm: str, seed: int, history: list[Floats]) -> None:
        self.problem, self.algorithm, self.seed = run.problem, algorithm, seed
        self.n_gen, self.n_eval, self.n_failed = run.t, run.n_eval, run.n_failed
        self._members = run.population
        self._history = history

    @cached_property
    def X(self) -> Floats:
        """The members' variables, one a row."""
        return self._members.X.copy()

    @cached_property
    def F(self) -> Floats:
        """Their objectives, in the problem's own signs."""
        return self._members.F * self.problem.signs

    @cached_property
    def violation(self) -> Floats:
        """Their summed constraint violations; infinite where the evaluation failed."""
        return self._members.violation.copy()

    @cached_property
    def feasible(self) -> NDArray[np.bool_]:
        """Which members meet every constraint."""
        return np.equal(self._members.violation, 0)

    @cached_property
    def front(self) -> Front:
        """The non-dominated feasible members; empty if none is feasible."""
        return Front(self.X[self._on_front], self.F[self._on_front])

    @cached_property
    def probabilities(self) -> Floats | None:
        """NSGA-III*'s probability of each k (columns) after each generation (rows)."""
        return np.array(self._history[: self.n_gen]) if self._history else None

    @cached_property
    def _on_front(self) -> NDArray[np.bool_]:
        on_front = np.zeros(len(self.X), bool)
        F = self._members.feasible_objectives
        if len(F):
            best, _ = first_fronts(F, 1)
            on_front[np.flatnonzero(self.feasible)[best]] = True
        return on_front

    @property
    def _names(self) -> list[str]:
        return self.problem.objective_names or [f"f{m + 1}" for m in range(self.problem.n_obj)]

    def to_frame(self) -> "DataFrame":
        """The members as a table: x1…, the objectives, violation, feasible, on_front."""
        import pandas as pd

        columns = {f"x{d + 1}": x for d, x in enumerate(self.X.T)}
        columns |= dict(zip(self._names, self.F.T, strict=True))
        marks = {"violation": self.violation, "feasible": self.feasible, "on_front": self._on_front}
        return pd.DataFrame(columns | marks)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the front: a scatter for two or three objectives, parallel coordinates above."""
        from msdr.plot import plot_front

        if not len(self.front.F):
            raise ValueError("there is no front to plot: no member is feasible")
        return plot_front(self.front.F, ax, names=self.problem.objective_names)

    def __getstate__(self) -> dict[str, Any]:
        """The arrays always pickle. The problem's functions go along where they can."""
        bare = Problem(_not_saved, self.problem.xl, self.problem.xu, self.problem.n_obj)
        public = [name for name in vars(bare) if not name.startswith("_")]
        vars(bare).update({name: getattr(self.problem, name) for name in public})
        whole = b""
        with suppress(Exception):
            whole = cloudpickle.dumps(self.problem)
        return vars(self) | {"problem": bare, "_whole": whole}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        with suppress(Exception):
            self.problem = cloudpickle.loads(vars(self).pop("_whole"))

    def __repr__(self) -> str:
        F = self.front.F
        failed = f", {self.n_failed:,} failed" if self.n_failed else ""
        lines = [
            f"{self.algorithm} on {self.problem.name}, seed {self.seed}: {self.n_gen} generations, "
            f"{self.n_eval:,} evaluations{failed}",
            f"{len(self.X)} members, {self.feasible.sum()} feasible, {len(F)} on the front",
        ]
        if not len(F):
            return "\n".join([*lines, f"  least violation: {self.violation.min():.4g}"])
        for name, f, sign in zip(self._names, F.T, self.problem.signs, strict=True):
            way = "min" if sign > 0 else "max"
            lines.append(f"  {name} ({way}): {f.min():.4g} to {f.max():.4g}")
        return "\n".join(lines)
