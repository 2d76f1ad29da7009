# params.yaml → stored runs → tidy results │ → figures → article. Git holds the outputs, so there is no remote.
# Each notebook is executed by papermill. `runs` makes only the runs that are missing, and stops if an edit to the
# code has changed the stored ones. The stages that only draw learn of settings and extensions through data/results,
# and do not depend on the engine. The stages that compile come last.
stages:
  runs:
    cmd: python -m msdr_study.notebook.papermill notebooks/00b_experiments.ipynb
    # params.yaml is a file here: as `params`, DVC would write it all into dvc.lock after every stage.
    deps: [notebooks/00b_experiments.ipynb, params.yaml, extensions, published.json, msdr_study/__init__.py,
      msdr_study/_compat/__init__.py, msdr_study/_compat/keys.py, msdr_study/notebook, msdr_study/results,
      msdr_study/analysis, msdr, msdr_study/engine, msdr_study/report, msdr_study/_compat/upgrade.py]
    outs:
      - data/runs: &kept {cache: false, persist: true}
      - data/results: *kept

  example_runs:
    cmd: python -m msdr_study run --params example.yaml --results data/example/results
    deps: [data/runs, data/results, extensions, msdr_study/__init__.py, msdr_study/__main__.py,
      msdr_study/_compat/__init__.py, msdr_study/results, msdr, msdr_study/engine, msdr_study/report,
      msdr_study/_compat/upgrade.py]
    params: [example.yaml: null]
    outs: [data/example: *kept]

  convergence_degree:
    cmd: python -m msdr_study.notebook.papermill notebooks/01_convergence_degree.ipynb
    deps: [notebooks/01_convergence_degree.ipynb, msdr_study/paper, msdr, data/runs, data/results, published.json,
      msdr_study/__init__.py, msdr_study/_compat/__init__.py, msdr_study/_compat/keys.py, msdr_study/notebook,
      msdr_study/results, msdr_study/analysis]
    params: [figures]
    outs: [figures/fig1.pdf: *kept, figures/fig1.png: *kept, figures/fig2.pdf: *kept, figures/fig2.png: *kept,
      figures/fig2-points.csv: *kept]

  csdr_fronts:
    cmd: python -m msdr_study.notebook.papermill notebooks/02_csdr_fronts.ipynb
    deps: [notebooks/02_csdr_fronts.ipynb, msdr_study/paper, msdr, data/runs, data/results, published.json,
      msdr_study/__init__.py, msdr_study/_compat/__init__.py, msdr_study/_compat/keys.py, msdr_study/notebook,
      msdr_study/results, msdr_study/analysis]
    params: [store, figures]
    outs: [figures/fig3.pdf: *kept, figures/fig3.png: *kept, figures/fig4.pdf: *kept, figures/fig4.png: *kept,
      figures/coverage.csv: *kept, figures/bias.csv: *kept]

  pool_probabilities:
    cmd: python -m msdr_study.notebook.papermill notebooks/03_pool_probabilities.ipynb
    deps: [notebooks/03_pool_probabilities.ipynb, msdr_study/paper, msdr, data/runs, data/results, published.json,
      msdr_study/__init__.py, msdr_study/_compat/__init__.py, msdr_study/_compat/keys.py, msdr_study/notebook,
      msdr_study/results, msdr_study/analysis]
    params: [store, figures]
    outs: [figures/fig5.pdf: *kept, figures/fig5.png: *kept, figures/stages.csv: *kept]

  compare_pools:
    cmd: python -m msdr_study.notebook.papermill notebooks/04_compare_pools.ipynb
    deps: [notebooks/04_compare_pools.ipynb, data/published, msdr_study/paper, data/runs, data/results,
      published.json, msdr_study/__init__.py, msdr_study/_compat/__init__.py, msdr_study/_compat/keys.py,
      msdr_study/notebook, msdr_study/results, msdr_study/analysis]
    params: [store, figures, statistics]
    outs: [figures/table1.csv: *kept, figures/table1.md: *kept, figures/table1.tex: *kept,
      figures/table1-twocolumn.tex: *kept, figures/table1-means.csv: *kept, figures/table1-means.md: *kept]

  compare_rivals:
    cmd: python -m msdr_study.notebook.papermill notebooks/05_compare_rivals.ipynb
    deps: [notebooks/05_compare_rivals.ipynb, data/runs, data/results, published.json, msdr_study/__init__.py,
      msdr_study/_compat/__init__.py, msdr_study/_compat/keys.py, msdr_study/notebook, msdr_study/results,
      msdr_study/analysis]
    params: [store, figures, statistics]
    outs: [figures/fig6.pdf: *kept, figures/fig6.png: *kept, figures/ranks.pdf: *kept, figures/ranks.png: *kept,
      figures/fig6.csv: *kept, figures/ranks.csv: *kept, figures/tests.csv: *kept, figures/table2.csv: *kept,
      figures/table2.md: *kept, figures/table2.tex: *kept, figures/table2-twocolumn.tex: *kept]
    metrics: [figures/record.json: *kept]

  replication:
    cmd: python -m msdr_study.notebook.papermill notebooks/06_replication.ipynb
    deps: [notebooks/06_replication.ipynb, data/published, msdr_study/paper, msdr_study/claims, msdr, data/runs,
      data/results, published.json, msdr_study/__init__.py, msdr_study/_compat/__init__.py,
      msdr_study/_compat/keys.py, msdr_study/notebook, msdr_study/results, msdr_study/analysis]
    params: [store, figures]
    outs: [figures/replication: *kept, figures/metrics.json: *kept, figures/table2-beside.csv: *kept,
      figures/table2-beside.md: *kept]
    metrics: [figures/headline.json: *kept]

  budget:
    cmd: python -m msdr_study.notebook.papermill notebooks/06a_budget.ipynb
    deps: [notebooks/06a_budget.ipynb, data/published, msdr_study/paper, data/runs, data/results, published.json,
      msdr_study/__init__.py, msdr_study/_compat/__init__.py, msdr_study/_compat/keys.py, msdr_study/notebook,
      msdr_study/results, msdr_study/analysis]
    params: [store, figures]
    outs: [figures/budget: *kept]

  authors_code:
    cmd: python -m msdr_study.notebook.papermill notebooks/06b_authors_code.ipynb
    deps: [notebooks/06b_authors_code.ipynb, data/published, msdr_study/paper, data/authors-code, data/runs,
      data/results, published.json, msdr_study/__init__.py, msdr_study/_compat/__init__.py,
      msdr_study/_compat/keys.py, msdr_study/notebook, msdr_study/results, msdr_study/analysis]
    params: [store, figures]
    outs: [figures/authors-code: *kept]

  mating_or_scaling:
    cmd: python -m msdr_study.notebook.papermill notebooks/06c_mating_or_scaling.ipynb
    deps: [notebooks/06c_mating_or_scaling.ipynb, msdr_study/paper, data/runs, data/results, published.json,
      msdr_study/__init__.py, msdr_study/_compat/__init__.py, msdr_study/_compat/keys.py, msdr_study/notebook,
      msdr_study/results, msdr_study/analysis]
    params: [store, figures]
    outs: [figures/factors: *kept]

  ablation:
    cmd: python -m msdr_study.notebook.papermill notebooks/07_ablation.ipynb
    deps: [notebooks/07_ablation.ipynb, data/published, msdr_study/paper, data/runs, data/results, published.json,
      msdr_study/__init__.py, msdr_study/_compat/__init__.py, msdr_study/_compat/keys.py, msdr_study/notebook,
      msdr_study/results, msdr_study/analysis]
    params: [store, figures]
    outs: [figures/ablation: *kept]

  speed_up:
    cmd: python -m msdr_study.notebook.papermill notebooks/07b_speed_up.ipynb
    deps: [notebooks/07b_speed_up.ipynb, data/runs, data/results, published.json, msdr_study/__init__.py,
      msdr_study/_compat/__init__.py, msdr_study/_compat/keys.py, msdr_study/notebook, msdr_study/results,
      msdr_study/analysis]
    params: [store, figures]
    outs: [figures/speed: *kept]

  beyond:
    cmd: python -m msdr_study.notebook.papermill notebooks/07a_beyond.ipynb
    deps: [notebooks/07a_beyond.ipynb, msdr_study/paper, extensions/theta_msdr.py, benchmarks/mating.csv,
      figures/speed/factors.csv, data/runs, data/results, published.json, msdr_study/__init__.py,
      msdr_study/_compat/__init__.py, msdr_study/_compat/keys.py, msdr_study/notebook, msdr_study/results,
      msdr_study/analysis]
    params: [store, figures]
    outs: [figures/beyond: *kept]

  open_choices:
    cmd: python -m msdr_study.notebook.papermill notebooks/08_open_choices.ipynb
    deps: [notebooks/08_open_choices.ipynb, data/published, msdr_study/paper, msdr_study/claims, msdr, data/runs,
      data/results, published.json, msdr_study/__init__.py, msdr_study/_compat/__init__.py,
      msdr_study/_compat/keys.py, msdr_study/notebook, msdr_study/results, msdr_study/analysis]
    params: [store, figures]
    outs: [figures/choices: *kept]

  take_the_data:
    cmd: python -m msdr_study.notebook.papermill notebooks/11_take_the_data.ipynb
    deps: [notebooks/11_take_the_data.ipynb, data/runs, data/results, figures/table2.csv, msdr_study/__init__.py,
      msdr_study/_compat/__init__.py, msdr_study/notebook, msdr_study/results]

  from_nothing:
    cmd: python -m msdr_study.notebook.papermill notebooks/00c_from_nothing.ipynb
    deps: [notebooks/00c_from_nothing.ipynb, figures/table2.csv, msdr_study/paper, msdr, msdr_study/engine,
      msdr_study/report, msdr_study/_compat/upgrade.py, data/runs, data/results, published.json,
      msdr_study/__init__.py, msdr_study/_compat/__init__.py, msdr_study/_compat/keys.py, msdr_study/notebook,
      msdr_study/results, msdr_study/analysis]
    params: [store, statistics]

  start_here:
    cmd: python -m msdr_study.notebook.papermill notebooks/00_start_here.ipynb
    deps: [notebooks/00_start_here.ipynb, data/published, msdr_study/paper, msdr, data/runs, data/results,
      published.json, msdr_study/__init__.py, msdr_study/_compat/__init__.py, msdr_study/_compat/keys.py,
      msdr_study/notebook, msdr_study/results, msdr_study/analysis]
    params: [store]

  method:
    cmd: python -m msdr_study.notebook.papermill notebooks/00a_method.ipynb
    deps: [notebooks/00a_method.ipynb, msdr, msdr_study/engine, msdr_study/report, msdr_study/_compat/upgrade.py,
      data/runs, data/results, published.json, msdr_study/__init__.py, msdr_study/_compat/__init__.py,
      msdr_study/_compat/keys.py, msdr_study/notebook, msdr_study/results, msdr_study/analysis]
    params: [store]

  own_problem:
    cmd: python -m msdr_study.notebook.papermill notebooks/09_own_problem.ipynb
    deps: [notebooks/09_own_problem.ipynb, msdr, msdr_study/engine, msdr_study/report, msdr_study/_compat/upgrade.py,
      data/runs, data/results, published.json, msdr_study/__init__.py, msdr_study/_compat/__init__.py,
      msdr_study/_compat/keys.py, msdr_study/notebook, msdr_study/results, msdr_study/analysis]
    params: [statistics]

  own_algorithm:
    cmd: python -m msdr_study.notebook.papermill notebooks/10_own_algorithm.ipynb
    deps: [notebooks/10_own_algorithm.ipynb, example.yaml, data/example, extensions/sum_mating.py,
      extensions/pymoo_rvea.py, extensions/corners.py, extensions/convex_dtlz2.py, extensions/spacing.py, msdr,
      msdr_study/engine, msdr_study/report, msdr_study/_compat/upgrade.py, data/runs, data/results, published.json,
      msdr_study/__init__.py, msdr_study/_compat/__init__.py, msdr_study/_compat/keys.py, msdr_study/notebook,
      msdr_study/results, msdr_study/analysis]
    params: [store, statistics]
    outs: [figures/example: *kept]

  overview:
    cmd: python article/overview.py
    deps: [article/overview.py, figures/table1.md, figures/table2.md]
    outs: [figures/README.md: *kept]

  article:
    cmd: python article/build.py
    deps: [article/build.py, article/article.typ, article/appendix.typ, article/results.typ, article/variation.typ,
      article/style.typ, article/references.bib, CITATION.cff, published.json, data/published, data/results,
      benchmarks/study.csv, figures/replication, figures/budget, figures/authors-code, figures/factors,
      figures/ablation, figures/speed, figures/beyond, figures/choices, figures/metrics.json, figures/table1.csv,
      figures/table2.csv, figures/table2-beside.csv, figures/coverage.csv, figures/fig1.pdf, figures/fig2.pdf,
      figures/fig3.pdf, figures/fig4.pdf, figures/fig5.pdf, figures/fig6.pdf, msdr_study/__init__.py,
      msdr_study/_compat/__init__.py, msdr_study/results, params.yaml]
    outs: [article/article.pdf: *kept]

plots:
  - wins:
      title: Instances on which NSGA-III* beats each rival
      template: bar_horizontal
      x: win
      y: {figures/fig6.csv: rival}
  - figures/fig5.png
  - figures/fig6.png
