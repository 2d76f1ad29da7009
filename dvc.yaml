# params.yaml → stored runs → notebooks → figures → article. Git holds the outputs, so there is no remote.
# `runs` makes only the runs that are missing, and stops if other code made the stored ones. The other stages
# learn of the extensions through data/results. Those that compile come last.
stages:
  runs:
    cmd: python -m msdr_study stage notebooks/00b_experiments.ipynb
    deps: [notebooks/00b_experiments.ipynb, msdr, msdr_study, params.yaml, published.json, extensions]
    outs:
      - data/runs: &kept {cache: false, persist: true}
      - data/results: *kept

  example_runs:
    cmd: python -m msdr_study run --params example.yaml --results data/example/results
    deps: [example.yaml, msdr, msdr_study, params.yaml, data/runs, extensions]
    outs: [data/example: *kept]

  convergence_degree:
    cmd: python -m msdr_study stage notebooks/01_convergence_degree.ipynb
    deps: [notebooks/01_convergence_degree.ipynb, msdr, msdr_study, params.yaml, published.json, data/runs,
      data/results]
    outs: [figures/fig1.pdf: *kept, figures/fig1.png: *kept, figures/fig2.pdf: *kept, figures/fig2.png: *kept]

  csdr_fronts:
    cmd: python -m msdr_study stage notebooks/02_csdr_fronts.ipynb
    deps: [notebooks/02_csdr_fronts.ipynb, msdr, msdr_study, params.yaml, published.json, data/runs, data/results]
    outs: [figures/fig3.pdf: *kept, figures/fig3.png: *kept, figures/fig4.pdf: *kept, figures/fig4.png: *kept,
      figures/coverage.csv: *kept, figures/bias.csv: *kept]

  pool_probabilities:
    cmd: python -m msdr_study stage notebooks/03_pool_probabilities.ipynb
    deps: [notebooks/03_pool_probabilities.ipynb, msdr, msdr_study, params.yaml, published.json, data/runs,
      data/results]
    outs: [figures/fig5.pdf: *kept, figures/fig5.png: *kept, figures/stages.csv: *kept]

  compare_pools:
    cmd: python -m msdr_study stage notebooks/04_compare_pools.ipynb
    deps: [notebooks/04_compare_pools.ipynb, msdr, msdr_study, params.yaml, published.json, data/runs, data/results,
      data/published]
    outs: [figures/table1.csv: *kept, figures/table1.md: *kept, figures/table1.tex: *kept,
      figures/table1-twocolumn.tex: *kept, figures/table1-means.csv: *kept, figures/table1-means.md: *kept]

  compare_rivals:
    cmd: python -m msdr_study stage notebooks/05_compare_rivals.ipynb
    deps: [notebooks/05_compare_rivals.ipynb, msdr, msdr_study, params.yaml, published.json, data/runs, data/results]
    params: [statistics]
    outs: [figures/fig6.pdf: *kept, figures/fig6.png: *kept, figures/fig6.csv: *kept, figures/ranks.pdf: *kept,
      figures/ranks.png: *kept, figures/ranks.csv: *kept, figures/tests.csv: *kept, figures/table2.csv: *kept,
      figures/table2.md: *kept, figures/table2.tex: *kept, figures/table2-twocolumn.tex: *kept]
    metrics: [figures/record.json: *kept]

  replication:
    cmd: python -m msdr_study stage notebooks/06_replication.ipynb
    deps: [notebooks/06_replication.ipynb, msdr, msdr_study, params.yaml, published.json, data/runs, data/results,
      data/published]
    outs: [figures/replication: *kept, figures/table2-beside.csv: *kept, figures/table2-beside.md: *kept]
    metrics: [figures/headline.json: *kept]

  why_it_differs:
    cmd: python -m msdr_study stage notebooks/06a_why_it_differs.ipynb
    deps: [notebooks/06a_why_it_differs.ipynb, msdr, msdr_study, params.yaml, published.json, data/runs, data/results,
      data/published, data/authors-code]
    outs: [figures/differences: *kept]

  does_msdr_help:
    cmd: python -m msdr_study stage notebooks/07_does_msdr_help.ipynb
    deps: [notebooks/07_does_msdr_help.ipynb, msdr, msdr_study, params.yaml, published.json, data/runs, data/results,
      registered.yaml, extensions/fresh_problems.py, docs/registration.md, benchmarks/mating.csv]
    outs: [data/registered: *kept, figures/help: *kept]

  open_choices:
    cmd: python -m msdr_study stage notebooks/08_open_choices.ipynb
    deps: [notebooks/08_open_choices.ipynb, msdr, msdr_study, params.yaml, published.json, data/runs, data/results,
      data/published]
    outs: [figures/choices: *kept]

  start_here:
    cmd: python -m msdr_study stage notebooks/00_start_here.ipynb
    deps: [notebooks/00_start_here.ipynb, msdr, msdr_study, params.yaml, published.json, data/runs, data/results,
      data/published]

  method:
    cmd: python -m msdr_study stage notebooks/00a_method.ipynb
    deps: [notebooks/00a_method.ipynb, msdr, msdr_study, params.yaml, published.json, data/runs, data/results]

  own_problem:
    cmd: python -m msdr_study stage notebooks/09_own_problem.ipynb
    deps: [notebooks/09_own_problem.ipynb, msdr, msdr_study, params.yaml, published.json, data/runs, data/results]

  own_algorithm:
    cmd: python -m msdr_study stage notebooks/10_own_algorithm.ipynb
    deps: [notebooks/10_own_algorithm.ipynb, msdr, msdr_study, params.yaml, published.json, data/runs, data/results,
      example.yaml, data/example, extensions]

  overview:
    cmd: python article/overview.py
    deps: [article/overview.py, figures/table1.md, figures/table2.md]
    outs: [figures/README.md: *kept]

  article:
    cmd: python article/build.py
    deps: [article/build.py, article/article.typ, article/appendix.typ, article/results.typ, article/variation.typ,
      article/helps.typ,
      article/style.typ, article/references.bib, registered.yaml, CITATION.cff, msdr, msdr_study, params.yaml, published.json,
      data/runs, data/results, data/published, data/authors-code, benchmarks/study.csv, benchmarks/mating.csv,
      figures/replication, figures/differences, figures/help, figures/choices, figures/headline.json,
      figures/table1.csv, figures/table2.csv, figures/table2-beside.csv, figures/coverage.csv, figures/tests.csv,
      figures/table2.md,
      figures/fig1.pdf, figures/fig2.pdf, figures/fig3.pdf, figures/fig4.pdf, figures/fig5.pdf, figures/fig6.pdf]
    outs: [article/article.pdf: *kept]

plots:
  - wins:
      title: Instances on which NSGA-III* beats each rival
      template: bar_horizontal
      x: win
      y: {figures/fig6.csv: rival}
  - figures/fig5.png
  - figures/fig6.png
