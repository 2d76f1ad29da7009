# The registered experiment: does MSDR help on problems that suggested none of our questions?
# docs/registration.md gives its rules, and notebook 07 its results.
extends: params.yaml
store: data/registered
figures: figures/registered
n_gen: 100  # of a race on ZCAT. Each engineering problem has its own, from the pilot.

problems:
  zcat1:
    use: fresh_problems.py:zcat
    label: ZCAT1
    number: 1
  zcat2:
    use: fresh_problems.py:zcat
    label: ZCAT2
    number: 2
  zcat3:
    use: fresh_problems.py:zcat
    label: ZCAT3
    number: 3
  zcat4:
    use: fresh_problems.py:zcat
    label: ZCAT4
    number: 4
  zcat5:
    use: fresh_problems.py:zcat
    label: ZCAT5
    number: 5
  zcat6:
    use: fresh_problems.py:zcat
    label: ZCAT6
    number: 6
  zcat7:
    use: fresh_problems.py:zcat
    label: ZCAT7
    number: 7
  zcat8:
    use: fresh_problems.py:zcat
    label: ZCAT8
    number: 8
  zcat9:
    use: fresh_problems.py:zcat
    label: ZCAT9
    number: 9
  zcat10:
    use: fresh_problems.py:zcat
    label: ZCAT10
    number: 10
  zcat11:
    use: fresh_problems.py:zcat
    label: ZCAT11
    number: 11
  zcat12:
    use: fresh_problems.py:zcat
    label: ZCAT12
    number: 12
  zcat13:
    use: fresh_problems.py:zcat
    label: ZCAT13
    number: 13
  zcat14:
    use: fresh_problems.py:zcat
    label: ZCAT14
    number: 14
  zcat15:
    use: fresh_problems.py:zcat
    label: ZCAT15
    number: 15
  zcat16:
    use: fresh_problems.py:zcat
    label: ZCAT16
    number: 16
  zcat17:
    use: fresh_problems.py:zcat
    label: ZCAT17
    number: 17
  zcat18:
    use: fresh_problems.py:zcat
    label: ZCAT18
    number: 18
  zcat19:
    use: fresh_problems.py:zcat
    label: ZCAT19
    number: 19
  zcat20:
    use: fresh_problems.py:zcat
    label: ZCAT20
    number: 20

  # `best` and `worst` are the extent of jMetalPy's reference front, to five digits. That of
  # Gao2020's third objective does not fit the problem, so it comes from runs of uniform mating.
  re21:
    use: fresh_problems.py:engineering
    label: RE21
    name: RE21
    best: [1237.8, 0.0027614]
    worst: [2886.4, 0.04]
    n_gen: 60
  re23:
    use: fresh_problems.py:engineering
    label: RE23
    name: RE23
    best: [15.902, 0]
    worst: [5852.1, 1288700]
    n_gen: 50
  re24:
    use: fresh_problems.py:engineering
    label: RE24
    name: RE24
    best: [60.5, 0]
    worst: [481.61, 44.282]
    n_gen: 10
  re25:
    use: fresh_problems.py:engineering
    label: RE25
    name: RE25
    best: [0.037591, 0]
    worst: [0.40397, 2224700]
    n_gen: 20
  re35:
    use: fresh_problems.py:engineering
    label: RE35
    name: RE35
    best: [2352.3, 694.23, 0]
    worst: [7098.5, 1696, 397.36]
    n_gen: 40
  re36:
    use: fresh_problems.py:engineering
    label: RE36
    name: RE36
    best: [0.000078947, 12, 0]
    worst: [5.931, 49, 0.35572]
    n_gen: 30
  ahmad2017:
    use: fresh_problems.py:engineering
    label: Ahmad2017
    name: Ahmad2017
    best: [-185.03, -122.02, 4.5868, -44.489, 3.6822, 6856.3, 168.67]
    worst: [-142.31, -73.03, 237.53, 24.088, 5.3344, 7602.3, 586.59]
    n_gen: 30
  chen2015:
    use: fresh_problems.py:engineering
    label: Chen2015
    name: Chen2015
    best: [38592, -1176800, -45605, 4.2017, 520430]
    worst: [144340, 792850, 126060, 683.14, 6767900]
    n_gen: 40
  ganesan2013:
    use: fresh_problems.py:engineering
    label: Ganesan2013
    name: Ganesan2013
    best: [-143.07, -47.412, 0.44572]
    worst: [-42.519, -45.884, 1.9672]
    n_gen: 40
  gao2020:
    use: fresh_problems.py:engineering
    label: Gao2020
    name: Gao2020
    best: [14391000, 7978200, -11420]
    worst: [25900000, 19955000, -4543]
    n_gen: 50
  padhi2016:
    use: fresh_problems.py:engineering
    label: Padhi2016
    name: Padhi2016
    best: [-6318.7, -2353.8, -687.13]
    worst: [-3204, -308.76, -360.9]
    n_gen: 20
  subasi2016:
    use: fresh_problems.py:engineering
    label: Subasi2016
    name: Subasi2016
    best: [-1896.5, -5.3408]
    worst: [-1147.1, 27.903]
    n_gen: 40
  xu2020:
    use: fresh_problems.py:engineering
    label: Xu2020
    name: Xu2020
    best: [59.101, 0.14702, -1919]
    worst: [455.32, 0.35211, -32.253]
    n_gen: 30

experiments:
  pilot-zcat:
    algorithms: [uniform-intercepts]
    problems: &zcat [zcat1, zcat2, zcat3, zcat4, zcat5, zcat6, zcat7, zcat8, zcat9, zcat10,
                     zcat11, zcat12, zcat13, zcat14, zcat15, zcat16, zcat17, zcat18, zcat19, zcat20]
    n_obj: [4, 8]
    n_gen: 200
    first_seed: 901
    seeds: 2
    keep: history
  pilot-engineering:
    algorithms: [uniform-intercepts]
    problems: &engineering [re21, re23, re24, re25, re35, re36, ahmad2017,
                            chen2015, ganesan2013, gao2020, padhi2016, subasi2016, xu2020]
    n_gen: 100
    first_seed: 901
    seeds: 5
    keep: history

  # Questions 1, 3 and 4: the HV at the end of a run
  final-zcat:
    algorithms: &final [nsga3-star, nsga3, k1, con-mating]
    problems: *zcat
    n_obj: [4, 8]
    n_gen: 250
    first_seed: 5001
    seeds: 3
  final-engineering:
    algorithms: *final
    problems: *engineering
    n_gen: 250
    first_seed: 5001
    seeds: 10

  # Questions 2, 5 and 6: how soon an HV is reached
  race-zcat:
    algorithms: &race [k1-intercepts, uniform-intercepts, isde-intercepts, theta-msdr, theta-dea]
    problems: *zcat
    n_obj: [4, 8]
    first_seed: 5001
    seeds: 9
    keep: history
  race-engineering:
    algorithms: *race
    problems: *engineering
    first_seed: 5001
    seeds: 30
    keep: history
