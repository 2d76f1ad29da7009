store: runs
figures: figures
n_gen: 6
pop_size: {2: 12}
hv_samples: 1000
statistics: {alpha: 0.05, tails: 1, level_margin: 0.005}
problems:
  dtlz2: {}
  unknown:
    use: mine.py:unknown
algorithms:
  nsga3-star: {label: NSGA-III*}
  mine:
    use: mine.py:Mine
experiments:
  table2:
    algorithms: [mine, nsga3-star]
    problems: [dtlz2, unknown]
    n_obj: 2
    seeds: 2
    keep: [population, history, archive, seconds]
