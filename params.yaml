# The whole protocol. docs/study.md describes every key; docs/choices.md gives the evidence for
# what the paper leaves open. A map such as {2: 100, 4: 165} goes by the number of objectives.
# Write an entry whose `use:` names a file in block style: `dvc exp run` damages it inside {…}.
# No map is shared through an alias, so that `dvc exp run -S` changes only what it names.
store: data/runs
figures: figures
results: data/results
only: null  # or a list of experiments, to leave the others out of a quick trial

n_gen: 250
pop_size: {2: 100, 3: 105, 4: 165, 6: 182, 8: 240, 10: 275}
hv_samples: 1000000
hv_estimate: paper  # the plain count of samples. A file that extends this one does not inherit it,
statistics:
  tails: 1  # nor the paper's one-sided test
  test: t
  metric: hv
  alpha: 0.05
  level_margin: 0.005  # means this close in HV are "level"

problems:
  dtlz1: {n_gen: 700}
  dtlz2: {}
  dtlz3: {n_gen: 1000}
  dtlz4: {}
  dtlz5: {}
  dtlz6: {}
  dtlz7: {}
  wfg1: {n_var: {2: 14, 4: 16, 6: 20, 8: 17, 10: 19}, n_gen: 1000}
  wfg2: {n_var: {2: 15, 4: 17, 6: 21, 8: 17, 10: 19}, n_gen: 700}  # L must be even
  wfg3: {n_var: {2: 15, 4: 17, 6: 21, 8: 17, 10: 19}}
  wfg4: {n_var: {2: 14, 4: 16, 6: 20, 8: 17, 10: 19}}
  wfg5: {n_var: {2: 14, 4: 16, 6: 20, 8: 17, 10: 19}}
  wfg6: {n_var: {2: 14, 4: 16, 6: 20, 8: 17, 10: 19}}
  wfg7: {n_var: {2: 14, 4: 16, 6: 20, 8: 17, 10: 19}}
  wfg8: {n_var: {2: 14, 4: 16, 6: 20, 8: 17, 10: 19}}
  wfg9: {n_var: {2: 14, 4: 16, 6: 20, 8: 17, 10: 19}}

  # Variants of those
  wfg1-unrounded: {use: wfg1, rounded: false, n_var: {2: 14, 4: 16, 6: 20, 8: 17, 10: 19}, n_gen: 1000}
  inverted-dtlz1: {n_gen: 700}
  inverted-dtlz2: {}
  convex-dtlz2: {}
  minus-dtlz1: {n_gen: 700}
  minus-dtlz2: {}
  minus-wfg4: {n_var: {2: 14, 4: 16, 6: 20, 8: 17, 10: 19}}
  minus-wfg9: {n_var: {2: 14, 4: 16, 6: 20, 8: 17, 10: 19}}

  # Engineering problems, each with a fixed number of objectives
  re31:
    use: engineering.py:re31
    n_gen: 100
  re32:
    use: engineering.py:re32
    n_gen: 100
  re33:
    use: engineering.py:re33
    n_gen: 100
  re34:
    use: engineering.py:re34
    n_gen: 100
  re37:
    use: engineering.py:re37
    n_gen: 100
  re41:
    use: engineering.py:re41
    n_gen: 100
  re42:
    use: engineering.py:re42
    n_gen: 100
  re61:
    use: engineering.py:re61
    n_gen: 100

algorithms:
  # Table 2
  nsga3-star: {label: NSGA-III*, pool: [1.5, 1.2, 1, 0.5, 0.3]}
  nsga2: {label: NSGA-II}
  nsga2-sdr: {label: NSGA-II/SDR}
  nsga2-csdr: {label: NSGA-II/CSDR, k_max: 1.6, delta_k: 1.1, delta_a: 15}
  moead: {label: MOEA/D}
  moead-de: {label: MOEA/D-DE}
  nsga3: {label: NSGA-III}
  theta-dea: {label: TDEA}
  isde-plus: {label: ISDE+}
  nsga3-star-released: {label: NSGA-III* (our port)}
  nsga3-star-repaired: {label: NSGA-III* (repaired port)}

  # Table 1; pool 2* is nsga3-star
  pool-1: {use: nsga3-star, label: 1*, pool: [1.2, 0.7, 0.5, 0.3, 0.1]}
  pool-3: {use: nsga3-star, label: 3*, pool: [1.5, 1, 0.7, 0.5, 0.1]}
  pool-4: {use: nsga3-star, label: 4*, pool: [1.3, 1.1, 0.9, 0.5, 0.3]}
  pool-5: {use: nsga3-star, label: 5*, pool: [1.2, 1, 0.8, 0.4, 0.1]}

  # Figs 3 and 4, with the paper's settings
  csdr1: {use: nsga2-csdr, label: CSDR1, k_max: 1.6, delta_k: 0.6, delta_a: 20}
  csdr2: {use: nsga2-csdr, label: CSDR2, k_max: 1.6, delta_k: 0.5, delta_a: 20}
  csdr3: {use: nsga2-csdr, label: CSDR3, k_max: 1.6, delta_k: 0.4, delta_a: 20}
  csdr4: {use: nsga2-csdr, label: CSDR4, k_max: 1.6, delta_k: 0.2, delta_a: 20}

  # Controls for Figs 3 to 5: one k throughout, and a pool whose members cannot differ
  csdr-at-0.5: {use: nsga2-csdr, label: "CSDR, k = 0.5", k_max: 0.5, delta_k: 0, delta_a: 20}
  csdr-at-2: {use: nsga2-csdr, label: "CSDR, k = 2", k_max: 2, delta_k: 0, delta_a: 20}
  csdr-at-0.3: {use: nsga2-csdr, label: "CSDR, k = 0.3", k_max: 0.3, delta_k: 0, delta_a: 20}
  csdr-at-1.5: {use: nsga2-csdr, label: "CSDR, k = 1.5", k_max: 1.5, delta_k: 0, delta_a: 20}
  equal-pool: {use: nsga3-star, label: five times k = 1, pool: [1, 1, 1, 1, 1]}

  # More candidates for Table 2's CSDR
  csdr-k1.1-a20: {use: nsga2-csdr, k_max: 1.6, delta_k: 1.1, delta_a: 20}
  csdr-k0.4-a15: {use: nsga2-csdr, k_max: 1.6, delta_k: 0.4, delta_a: 15}
  csdr-k0.6-a15: {use: nsga2-csdr, k_max: 1.6, delta_k: 0.6, delta_a: 15}
  csdr-k0.9-a15: {use: nsga2-csdr, k_max: 1.6, delta_k: 0.9, delta_a: 15}
  csdr-k1.1-a15: {use: nsga2-csdr, k_max: 1.6, delta_k: 1.1, delta_a: 15}
  csdr-k1.3-a15: {use: nsga2-csdr, k_max: 1.6, delta_k: 1.3, delta_a: 15}
  csdr-k1.1-a15-min-max: {use: nsga2-csdr, k_max: 1.6, delta_k: 1.1, delta_a: 15, scaling: min-max}
  csdr-k1.1-a15-distinct: {use: nsga2-csdr, k_max: 1.6, delta_k: 1.1, delta_a: 15, angles: distinct}

  # Other matings under NSGA-III*'s survival
  uniform-mating: {use: nsga3, label: uniform, mating: uniform, normalization: min-max}
  pareto-mating: {use: nsga3, label: Pareto tournament, mating: pareto, normalization: min-max}
  k1: {use: nsga3-star, label: k = 1 alone, pool: [1]}
  fixed-pool: {use: nsga3-star, label: fixed pool, adaptive: false}

  # One difference of the authors' code at a time
  only-pool: {use: nsga3-star-released, label: pool, differences: [pool]}
  only-pareto: {use: nsga3-star-released, label: pareto, differences: [pareto]}
  only-niche: {use: nsga3-star-released, label: niche, differences: [niche]}
  only-scaling: {use: nsga3-star-released, label: scaling, differences: [scaling]}
  only-tournament: {use: nsga3-star-released, label: tournament, differences: [tournament]}
  only-shares: {use: nsga3-star-released, label: shares, differences: [shares]}
  only-credit: {use: nsga3-star-released, label: credit, differences: [credit]}
  only-normalization: {use: nsga3-star-released, label: normalization, differences: [normalization]}

  # Other survivals
  nsga3-safe: {use: nsga3, label: "NSGA-III, safe intercepts", normalization: safe}
  star-safe: {use: nsga3-star, label: "NSGA-III*, safe intercepts", normalization: safe}
  nsga3-star-literal: {label: "NSGA-III*, literal Alg. 3"}
  crowding-survival:
    use: crowding_survival.py:CrowdingSurvival
    label: survival by crowding
  msdr-survival:
    use: msdr_survival.py:MSDRSurvival
    label: survival by MSDR

  # Mating against scaling. uniform-mating and nsga3-star complete the nine.
  uniform-retained:
    use: mating_by_scaling.py:UniformRetained
    label: uniform, retained fronts
  uniform-intercepts: {use: nsga3, label: "uniform, intercepts", mating: uniform}
  star-retained:
    use: mating_by_scaling.py:MSDRRetained
    label: MSDR, retained fronts
  star-intercepts: {use: nsga3-star, label: "MSDR, intercepts", normalization: intercepts}
  isde-mating:
    use: mating_by_scaling.py:ISDEMating
    label: ISDE+ tournament
    normalization: min-max
  isde-retained:
    use: mating_by_scaling.py:ISDERetained
    label: ISDE+ tournament, retained fronts
  isde-intercepts:
    use: mating_by_scaling.py:ISDEMating
    label: ISDE+ tournament, intercepts

  # MSDR mating in other algorithms
  theta-msdr:
    use: theta_msdr.py:ThetaMSDR
    label: TDEA with MSDR
  isde-msdr:
    use: isde_msdr.py:ISDEMSDR
    label: ISDE+ with MSDR
  theta-isde:
    use: theta_isde.py:ThetaISDE
    label: TDEA with ISDE+'s tournament
  k1-intercepts: {use: nsga3-star, label: "k = 1, intercepts", pool: [1], normalization: intercepts}
  con-mating:
    use: con_mating.py:ConMating
    label: Con alone
  pymoo-nsga3:
    use: pymoo_nsga3.py:nsga3
    label: pymoo's NSGA-III
  pymoo-msdr:
    use: pymoo_nsga3.py:nsga3
    label: pymoo's NSGA-III with MSDR
    k: 1

experiments:
  # What do the paper's figures and tables look like? (notebooks 02 to 05)
  table2:  # add your own algorithms and problems here
    algorithms: [nsga3-star, nsga2, nsga2-sdr, nsga2-csdr, moead, moead-de, nsga3, theta-dea, isde-plus]
    problems: [&all [dtlz1, dtlz2, dtlz3, dtlz4, dtlz5, dtlz6, dtlz7,
                     wfg1, wfg2, wfg3, wfg4, wfg5, wfg6, wfg7, wfg8, wfg9]]
    n_obj: [&five [2, 4, 6, 8, 10]]
    seeds: 30
  table1: {algorithms: [pool-1, nsga3-star, pool-3, pool-4, pool-5], problems: *all, n_obj: *five, seeds: 30}
  fresh-seeds:  # pool 2* against itself; keep first_seed above the number of seeds of table1
    {algorithms: [nsga3-star], problems: *all, n_obj: *five, first_seed: 101, seeds: 30}
  fronts:  # Figs 3 and 4, with two controls
    algorithms: [csdr1, csdr2, csdr3, csdr4, nsga3, nsga2]
    problems: [dtlz1, dtlz3]
    n_obj: 3
    seeds: 30
    keep: population
  fronts-fixed-k:
    {algorithms: [csdr-at-0.5, csdr-at-2], problems: [dtlz1, dtlz3], n_obj: 3, seeds: 30, keep: population}
  probabilities:  # Fig. 5
    {algorithms: [nsga3-star], problems: [dtlz3, wfg1], n_obj: [4, 8], seeds: 30, keep: probabilities}

  # What replicates? (06)
  port: {algorithms: [nsga3-star-released], problems: *all, n_obj: *five, seeds: 30}
  repaired: {algorithms: [nsga3-star-repaired], problems: *all, n_obj: *five, seeds: 30}
  probabilities-control:  # claim 4
    {algorithms: [equal-pool], problems: [dtlz3, wfg1], n_obj: [4, 8], seeds: 30, keep: probabilities}
  every-delta-k:  # claim 7
    algorithms: [csdr1, csdr2, csdr3, csdr4]
    problems: [wfg4, wfg5, wfg6, wfg7, wfg8, wfg9]
    n_obj: [6, 8, 10]
    seeds: 30
  survival-cause:  # claim 11
    algorithms: [nsga3-star, crowding-survival, msdr-survival]
    problems: &subset [dtlz2, dtlz3, dtlz7, wfg4, wfg5, wfg8]
    n_obj: [4, 8]
    seeds: 15
  survival-two-objectives:
    algorithms: [nsga3-star, crowding-survival, msdr-survival]
    problems: [dtlz1, dtlz2, dtlz3]
    n_obj: 2
    first_seed: 3001
    seeds: 30
  k-in-csdr:  # claim 12
    algorithms: [csdr-at-1.5, csdr-at-0.3]
    problems: [dtlz1, dtlz2, wfg4, wfg8]
    n_obj: [4, 8]
    first_seed: 3001
    seeds: 15
    keep: population

  # Why does the published NSGA-III* differ from ours? (06a)
  each-difference:
    algorithms: [nsga3-star, only-pool, only-pareto, only-niche, only-scaling, only-tournament, only-shares,
                 only-credit, only-normalization, nsga3-star-released]
    problems: *subset
    n_obj: [4, 8]
    seeds: 15
  ablate-survival:
    algorithms: [nsga3-star, nsga3, only-normalization, nsga3-safe, star-safe, nsga3-star-literal]
    problems: *subset
    n_obj: [4, 8]
    seeds: 15
  fewer-variables:  # four distance variables
    {algorithms: [nsga3-star], problems: [wfg4, wfg5, wfg8], n_obj: [4, 8], sizes: {n_var: {4: 7, 8: 11}}, seeds: 15}
  more-variables:  # twenty
    {algorithms: [nsga3-star], problems: [wfg4, wfg5, wfg8], n_obj: [4, 8], sizes: {n_var: {4: 23, 8: 27}}, seeds: 15}
  confirm: {algorithms: [nsga3-star-literal, nsga3-star, nsga3], problems: *all, n_obj: *five, seeds: 15}
  budget-scan:
    algorithms: [nsga3-star-released, nsga3-star, nsga3, nsga3-star-repaired]
    problems: *all
    n_obj: *five
    n_gen: [250, 500, 700, 1000, 1500, 2000]
    seeds: 3
  budget-full: {algorithms: [nsga3-star-released, nsga3], problems: *all, n_obj: *five, n_gen: 1000, seeds: 30}
  budget-repaired: {algorithms: [nsga3-star-repaired], problems: *all, n_obj: *five, n_gen: [600, 700], seeds: 30}
  equal-budget:
    algorithms: [nsga3-star, nsga3-star-repaired, nsga3, theta-dea, isde-plus]
    problems: *all
    n_obj: *five
    n_gen: 1000
    seeds: 15

  # Does MSDR help? (07) How much sooner,
  speed-up:
    algorithms: &seven [k1-intercepts, uniform-intercepts, isde-intercepts, theta-msdr, theta-dea, theta-isde,
                        isde-plus]
    problems: *all
    n_obj: *five
    first_seed: 4001
    seeds: 15
    keep: history
  engineering:
    algorithms: *seven
    problems: [re31, re32, re33, re34, re37, re41, re42, re61]
    first_seed: 4001
    seeds: 30
    keep: history
  # which part does it,
  mating-by-scaling:
    algorithms: [uniform-mating, uniform-retained, uniform-intercepts, nsga3-star, star-retained,
                 star-intercepts, isde-mating, isde-retained, isde-intercepts]
    problems: *all
    n_obj: *five
    first_seed: 3001
    seeds: 15
  ablate-everywhere:  # also for claims 5 and 9
    {algorithms: [nsga3-star, uniform-mating, k1, fixed-pool], problems: *all, n_obj: *five, seeds: 15}
  # and where does it fail?
  beyond-survival:
    algorithms: [theta-msdr, theta-dea, isde-msdr, isde-plus]
    problems: *all
    n_obj: *five
    first_seed: 2001
    seeds: 15
  beyond-mating:
    {algorithms: [k1, con-mating, uniform-mating], problems: *all, n_obj: *five, first_seed: 2001, seeds: 15}
  beyond-pareto:
    {algorithms: [pareto-mating, uniform-mating], problems: *all, n_obj: *five, first_seed: 3001, seeds: 15}
  beyond-con:
    algorithms: [con-mating, k1]
    problems: [wfg4, wfg5, wfg6, wfg7, wfg8, wfg9]
    n_obj: *five
    first_seed: 3001
    seeds: 15
  beyond-pymoo:
    algorithms: [pymoo-msdr, pymoo-nsga3]
    problems: [dtlz1, dtlz2, dtlz3, dtlz7, wfg2, wfg4, wfg5, wfg8]
    n_obj: [4, 6]
    first_seed: 3001
    seeds: 15
  beyond-pymoo-first:  # as that question was first asked
    algorithms: [pymoo-msdr, pymoo-nsga3]
    problems: [dtlz2, dtlz7, wfg4, wfg5, wfg8]
    n_obj: [4, 8]
    first_seed: 2001
    seeds: 8
  beyond-fronts:
    algorithms: [k1, uniform-mating, isde-plus]
    problems: [inverted-dtlz1, inverted-dtlz2, convex-dtlz2, minus-dtlz1, minus-dtlz2, minus-wfg4, minus-wfg9]
    n_obj: [4, 8]
    first_seed: 3001
    seeds: 15

  # What does the paper leave open? (08)
  stated-delta-a: {algorithms: [csdr-k1.1-a20], problems: *all, n_obj: *five, seeds: 30}
  retained-range: {algorithms: [star-retained], problems: *all, n_obj: *five, first_seed: 3001, seeds: 30}
  wfg1-rounding: {algorithms: [nsga3-star, nsga3], problems: [wfg1, wfg1-unrounded], n_obj: *five, seeds: 10}
  # Settings are chosen on rivals only, and on seeds that no other experiment uses.
  choose-csdr:
    algorithms: [csdr1, csdr2, csdr3, csdr4, csdr-k1.1-a20, csdr-k0.4-a15, csdr-k0.6-a15, csdr-k0.9-a15,
                 csdr-k1.1-a15, csdr-k1.3-a15, csdr-k1.1-a15-min-max, csdr-k1.1-a15-distinct]
    problems: [dtlz2, dtlz7, wfg4, wfg8]
    n_obj: [4, 8]
    first_seed: 1001
    seeds: 5
  choose-sizes-ours:
    algorithms: [nsga2, nsga3, theta-dea, isde-plus]
    problems: [wfg4, wfg7, wfg8]
    n_obj: *five
    first_seed: 1001
    seeds: 5
  choose-sizes-l10:
    algorithms: [nsga2, nsga3, theta-dea, isde-plus]
    problems: [wfg4, wfg7, wfg8]
    n_obj: *five
    sizes: {n_var: {2: 11, 4: 13, 6: 15, 8: 17, 10: 19}}
    first_seed: 1001
    seeds: 5
  choose-sizes-l20:
    algorithms: [nsga2, nsga3, theta-dea, isde-plus]
    problems: [wfg4, wfg7, wfg8]
    n_obj: *five
    sizes: {n_var: {2: 21, 4: 23, 6: 25, 8: 27, 10: 29}}
    first_seed: 1001
    seeds: 5
  choose-sizes-k:
    algorithms: [nsga2, nsga3, theta-dea, isde-plus]
    problems: [wfg4, wfg7, wfg8]
    n_obj: *five
    sizes: {k: {2: 4, 4: 6, 6: 10, 8: 7, 10: 9}}
    first_seed: 1001
    seeds: 5
