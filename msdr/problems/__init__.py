"""Problems: the user's own, and the DTLZ and WFG suites."""

from msdr.checks import flag, one_of
from msdr.problems.benchmark import PROBLEMS, benchmark
from msdr.problems.foreign import as_problem
from msdr.problems.problem import Problem
from msdr.problems.reshaped import RESHAPED, Reshaped

__all__ = ["Problem", "as_problem", "get_problem"]


def get_problem(
    name: str,
    n_obj: int = 3,
    *,
    n_var: int | None = None,
    k: int | None = None,
    rounded: bool = True,
) -> Problem:
    """DTLZ1–7, WFG1–9, or a reshaped form such as "inverted-dtlz1", "convex-dtlz2" or "minus-wfg4".

    Args:
        n_var: by default DTLZ1 has 5 distance variables, DTLZ7 has 20 and all others have 10.
        k: WFG's position variables; by default `n_obj − 1`.
        rounded: WFG1 rounds its flat bias to six decimals, as PlatEMO 2.5 does, which makes it much
            easier. False gives the problem as Huband et al. define it.

    >>> get_problem("WFG4", n_obj=6)
    <wfg4: 6 objectives, 15 variables>
    """
    form, _, name = one_of("problem", name, PROBLEMS + RESHAPED).rpartition("-")
    if not flag("rounded", rounded) and name != "wfg1":
        raise ValueError(f"only wfg1 is rounded, so rounded=False does not apply to {name}")
    plain = benchmark(name, n_obj, n_var, k, rounded)
    return Reshaped(form, plain) if form else plain
