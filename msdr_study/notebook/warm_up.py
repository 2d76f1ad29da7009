"""After an install, write the bytecode and compile the kernels that the notebooks will need.

`./run` starts this in the background. The pipeline runs one stage at a time, so a core is free, and
the stages that make runs come last.
"""

import importlib

from msdr_study.notebook import skip_unused_parser

MODULES = [  # as the stages first need them, but for pandas, which the first compiles meanwhile
    "ipykernel.kernelapp",
    "papermill",
    "msdr",
    "pymoo.algorithms.moo.nsga3",
    "matplotlib.pyplot",
    "matplotlib_inline.backend_inline",
    "matplotlib.backends.backend_pdf",
    "seaborn",
]


def warm_up() -> None:
    """Import the modules, and make the shortest runs that reach the kernels."""
    skip_unused_parser()
    for name in MODULES:
        importlib.import_module(name)
    import msdr

    problem = msdr.get_problem("dtlz2", 4)
    for algorithm in ("nsga3-star", "nsga3"):
        front = msdr.minimize(problem, algorithm, n_gen=3, progress=False).front.F
    msdr.normalized_hypervolume(front / 2 + 0.5, problem, n_samples=1)
    msdr.operators.fronts(msdr.operators.pareto(front))
    msdr.sort_by_msdr(front)


if __name__ == "__main__":
    warm_up()
