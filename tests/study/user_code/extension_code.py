"""The code of an extension: a function `run` whose body a test fills in."""

RUN = "\nfrom pathlib import Path\ndef run(problem, pop_size, n_gen, seed, **options):\n    {}"
USES = "return [[value, 0]]"
