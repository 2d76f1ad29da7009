"""An algorithm that reads files during a run: one by its name, and one that its entry lists."""

from pathlib import Path

import numpy as np


def sample(problem, pop_size, n_gen, seed):
    low = float(Path(__file__).with_name("low.txt").read_text())
    high = float((Path(__file__).parent / f"cases/{problem.n_obj}.txt").read_text())
    X = np.random.default_rng(seed).uniform(low, high, (pop_size * n_gen, problem.n_var))
    return problem.evaluate(X)[:pop_size]
