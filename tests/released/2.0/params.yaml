store: runs
figures: figures
n_gen: 4
pop_size: {2: 12}
hv_samples: 1000
statistics: {alpha: 0.05, level_margin: 0.005}
problems:
  dtlz2: {}
  weighted:
    use: weighted.py:weighted
  bare:
    use: weighted.py:without_ideal
algorithms:
  nsga2: {}
  sampler:
    use: sampler.py:sample
    data_files: [cases/2.txt]
experiments:
  table2: {algorithms: [sampler, nsga2], problems: [dtlz2, weighted, bare], n_obj: 2, seeds: 2}
