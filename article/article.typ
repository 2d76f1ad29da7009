#import "results.typ": *
#import "helps.typ"

#let title = "[Re] A Mating Selection Based on Modified Strengthened Dominance Relation for NSGA-III"
#show: article.with(title, authors)

#align(center)[
  #text(size: 17pt, weight: "bold", hyphenate: false, par(justify: false, title))
  #v(0.2em)
  #authors.join(", ") · version #citation.version
]

#pad(x: 1.2cm, y: 0.3em)[
  #set text(size: 9.3pt)
  *Abstract.* Does choosing parents by a stronger dominance relation improve NSGA-III on problems with
  many objectives? Dutta et al. report that it does, and that the resulting algorithm, #star,
  outperforms eight rivals. We rewrote all the algorithms and reran the study. The rivals' results
  replicate: #head.rivals_agree of their #rivals-means published mean hypervolumes agree with ours, after we inferred three settings that the paper leaves
  open or states otherwise. Of the #instances means of #star, #head.star_agrees agree. The authors' code has a fault
  that makes its choice of parents effectively random, though it may not be the version that produced their tables.
  The published #star, unlike its rivals, looks like longer runs than the paper states. We do not know what was run.
  The idea itself works, modestly. As described, #star beats NSGA-III on #against("as described", "nsga3").win instances and loses on
  #against("as described", "nsga3").loss. #helps.abstract-sentence

  *Status.* Language models wrote the code and the text of this replication, which is independent and has not been
  peer reviewed. #contact
]

= Introduction

An evolutionary algorithm for several objectives selects twice in each generation: first parents to
mate, and then survivors. Pareto dominance serves both steps poorly when there are many objectives,
because hardly any member of a population then dominates another @manysurvey. NSGA-III @nsga3 answers
this in survival, by spreading the survivors over reference directions, and picks its parents without regard to their quality.
Dutta et al. @dutta, "the paper" below, answer it in mating too. Their algorithm, #star, picks parents
by a _modified strengthened dominance relation_ (MSDR), and is reported to match or beat each of
eight established algorithms on most of #instances test instances.

That would matter beyond one algorithm. A rule for mating costs no evaluations and can be added to almost
any method, so a large gain from one would be a gain for all. But #star differs from NSGA-III in
more than its mating, the paper does not separate those changes, and its results have not, to our knowledge, been reproduced. We rewrote
the nine algorithms, reran the whole study, ran the authors' own code, and added the missing controls. We
find the following; the appendix has a verdict on each of the paper's twelve claims.

+ The published results of the eight rivals replicate, and those of #star do not (@replicates).
+ In the authors' code, the winners of the mating tournaments do not become the parents. As it stands that code
  does not beat NSGA-III; repaired, it does (@fault).
+ The published results of #star, unlike the rivals', look like longer runs than the paper states, with that fault or without it. If so, the published comparison was at unequal budgets (@longer).
+ #helps.finding

*Related work.* Most work on many objectives changes survival, through the dominance relation, the
density estimate @sde or decomposition @moead, but mating has had attention too.
U-NSGA-III @unsga3 holds tournaments between members of one reference direction, and #isde @isde holds them on an indicator:
a member's shifted distance to the nearest of those with a lower sum of objectives, which rewards both convergence and spread. MSDR descends from the strengthened dominance relation, SDR @sdr, and its
controlled form, CSDR @csdr, which both drive survival as well as mating. Comparisons are known to depend on how NSGA-III scales
the objectives @normalization, on the algorithms' settings @largescale and on the shapes of the fronts @shapes.
López-Ibáñez et al. @repro distinguish rerunning the authors' artefacts from rebuilding them. We do both.

= The algorithm

Scale each of the $M$ objectives to $[0, 1]$ over the population, all to be minimised. A point's
_convergence degree_ is $con(x) = sum_(i=1)^M f_i (x)^k$. Under MSDR, $x$ beats $y$ if

$ con(x) dot max(1, theta_(x y) \/ overline(theta)) < con(y), $

where $theta_(x y)$ is the angle between their objective vectors. The _niche size_ $overline(theta)$
is the $a$-th percentile of the members' angles to their nearest neighbours, and $a$ falls linearly from
60 to 40 over the run. So among neighbours the lower Con wins, and a distant point must be much better
to win. SDR is the case $k = 1$, $a = 50$, so MSDR with $k = 1$ is nearly SDR. CSDR adds Pareto dominance, and lets $k$ fall over the run.

#star keeps a _pool_ of five values of $k$, by default
#params.algorithms.nsga3-star.pool.map(str).join(", ", last: " and "), which the paper calls pool 2\* (@table1 has its other four). Each
value sorts the population into fronts, and picks its share of the parents by binary tournaments on front
and then crowding distance. After survival, a share $p$ becomes $max(0.05, 0.7 p + 0.3 c)$, where $c$ is that
value's part of the children that survived, and the shares are scaled to add up to one. Survival is by
Pareto fronts and reference directions. The paper's pseudo-code leaves steps of the niching undefined; it calls it
similar to NSGA-III's, and so we use NSGA-III's, with one stated difference. #star scales the objectives by
their range over parents and children, where NSGA-III uses the intercepts of a plane through its extreme
points. @names gives the names that we use for the versions of #star.

#figure(caption: [The names used in this article.], ruled(([name], [meaning]), (
  ([the published values], [the numbers in the paper's tables]),
  ([#star as described], [our implementation of the paper's description, with NSGA-III's niching]),
  ([the authors' code], [the MATLAB files that the authors released @release]),
  ([our port], [our Python rewriting of the authors' code]),
  ([the repaired port], [our port, with the fault of @fault fixed and nothing else changed]),
  ([NSGA-III], [PlatEMO's version, which mates the older of two random members]),
  ([uniform mating], [parents drawn uniformly at random, as in the original NSGA-III]),
), align: left)) <names>

= Protocol

*Problems and budgets.* The paper runs DTLZ1–7 @dtlz and WFG1–9 @wfg, each with 2, 4, 6, 8 and 10
objectives, which makes #instances _instances_, and runs each algorithm #seeds("table2") times on each. The
budget is #params.problems.dtlz1.n_gen generations on DTLZ1 and WFG2,
#thousands(params.problems.dtlz3.n_gen) on DTLZ3 and WFG1, and #params.n_gen on the other twelve problems,
the first population included. @sizes in the appendix gives the sizes.

*Algorithms.* The rivals are NSGA-II @nsga2, NSGA-II with SDR and with CSDR, MOEA/D @moead, MOEA/D-DE
@moeadde, NSGA-III, θ-DEA @tdea, which we call TDEA as the paper does, and #isde. All use simulated
binary crossover @sbx with probability 1 and polynomial mutation with probability one over the number of
variables, both with index 20; MOEA/D-DE replaces the crossover by differential evolution, with $F = 0.5$ and
a crossover rate of 1. Both forms of MOEA/D take a tenth of the population as neighbours. MOEA/D and TDEA have the
penalty 5; MOEA/D-DE has Tchebycheff's function, keeps to the neighbours with probability 0.9, and replaces at most two. Reference
directions are Das–Dennis lattices @dasdennis, in two layers from six objectives on. The paper used PlatEMO
@platemo, and the authors' code is for its version 2.x, so where the paper is silent we follow PlatEMO 2.5.
Its NSGA-III, and so ours, differs from the original in its mating (@names).
We wrote everything anew in Python. Tests hold each fast routine against a plain version, and the problems
against pymoo @pymoo.

*Scores.* A run's score is the hypervolume (HV) @hv of its final population; more is better. As in PlatEMO,
objectives are divided by 1.1 times the true front's maxima, and the reference point is $(1, ..., 1)$. From four objectives
on, HV is estimated from #thousands(params.hv_samples) random points, drawn afresh for each run. Where the
front is a plane or a sphere we also compute IGD+ @igdplus, a distance to the front, from 2,000 random points of it.

*Statistics.* A _cell_ is one algorithm on one instance. Its mean *agrees* with the published one if they differ by
at most $3 sqrt(s_1^2 \/ n_1 + s_2^2 \/ n_2)$ plus the published rounding, where $s$ and $n$ are each side's standard
deviation and number of runs. On each instance the paper's t-test gives a win, a tie or a loss, and a _record_ counts
them as wins/ties/losses. We take that to be Welch's test, one-sided at 5% in the direction of the difference, which
reproduces #drawn("choices/t-test").first().at("signs that fit") of the paper's #rivals-means signs. Its real level is therefore 10%: against itself on fresh seeds, #star has the
record #levels.at("as described against itself").at("the paper's test"). So records describe, and our own conclusions rest on mean gains. For those we average over each problem's instances, which
are not independent, and apply a two-sided t-test to the averages.

We have one policy for multiple tests. Intervals are at 95% and are never corrected. A comparison that is a question of its own is _shown_ if its interval lies
wholly on one side of no effect. Comparisons that answer one question together are a family, whose $p$ have Holm's correction @holm and decide, and we say where that is so. A test that we chose after seeing the runs is called
_later_, and stands beside the planned one, never in its place. Where a gain is not shown, the _detectable_ gain is the one that the test would
find four times in five, and $A_12$ @a12 is the chance that a run beats one of the other algorithm's. Both are later additions.

#let wfg1 = rows(drawn("choices/wfg1"), algorithm: "NSGA-III", M: "4").first()
#let csdr-agree = choices.at("means of NSGA-II/CSDR that agree")
*What the paper leaves open.* We settled three things from sources and from the _rivals'_ published values,
and fitted nothing to those of #star. The WFG sizes take the number of variables from the code of #isde, to
whose paper the authors refer; of four candidates, that fitted best. WFG1 rounds one intermediate value to
six decimals, as PlatEMO 2.x does. That lifts the HV of NSGA-III at four objectives from
#two(wfg1.unrounded) to #two(wfg1.rounded), where #wfg1.published is published. And the settings of CSDR as a rival are left to its source, which we could not obtain,
so we fitted them on separate seeds: $k$ falls from #csdr.k_max to #fixed(csdr.k_max - csdr.delta_k, digits: 1), further
than in the paper's Figs 3 and 4, and $a$ from 60 to #(60 - csdr.delta_a). The paper says that $a$ falls to 40. With that value #csdr-agree.at("Δa = 20") of CSDR's means agree, in place of
#csdr-agree.at("our choices"), and our verdicts on claims 6, 7, 8 and 10 stay as they are.

*Our own experiments.* Each has at least #seeds("mating-by-scaling") runs a cell and all the instances, unless we say
otherwise. We fixed each one's question and rule before its runs, often after a small probe. The runs of the paper's two tables take about
#table-at("/benchmarks/study.csv").first().minutes minutes on two cores.

= Results
#show figure.where(kind: image): set figure(placement: auto)

== The rivals replicate, and #star does not <replicates>

Of the #rivals-means means published for the rivals, #head.rivals_agree agree with ours (@agreement; @beside in the appendix has
every pair). The rule has limited power: its median tolerance is #fixed(rep.power.median), and #(rivals-means - rep.power.narrow) tolerances exceed
0.01. But #rep.power.agree of the #rep.power.narrow cells with a smaller tolerance agree too. So our problems, operators,
budgets and scores are very likely the paper's, and its results for the rivals are sound.

#figure(image("/figures/replication/agreement.pdf", width: 76%), caption: [
  Each of our means against the published one, by algorithm, problem and number of objectives. Dots mark
  the cells that had a say in our settings, or that led us to a bug in our code.
]) <agreement>

#let literal = against("literal Alg. 3", "nsga3")
Of the #instances means of #star, #head.star_agrees agree, and ours is the lower in #rep.lower of the other
#(instances - head.star_agrees). Against #isde, which the paper has it leading in wins, it loses on most instances (@versions). But much is in the paper's favour. As described, it
wins more often than it loses against the other seven rivals, and its record against NSGA-III is #record(against("as described", "nsga3")). With a more literal reading of the
paper's survival step, Alg. 3, that record is #record(literal), and the mean gain of #fixed(literal.gain) is near the published
#fixed(against("published", "nsga3").gain). Yet only #rep.agree.at("literal Alg. 3") of that version's means agree.

#figure(caption: [
  Wins/ties/losses of each version of #star against each rival, at the stated budgets, with the mean gain in HV. The literal reading has #seeds("confirm") runs a cell.
], ruled(
  ([rival], ..rep.records.keys()),
  rep.records.published.keys().map(rival => (
    params.algorithms.at(rival).label,
    rep.records.values().map(own => [#record(own.at(rival)) (#fixed(own.at(rival).gain, digits: 3))]),
  )),
)) <versions>

== The authors' code does not mate its winners <fault>

The authors' code differs from the paper's description in eight ways (@differences in the appendix).
One matters most. `Selection.m` (lines 10–12) sorts a copy of the population
and ranks that copy. `NSGAIII_MSDR.m` discards the copy (line 28), and then applies the winners' places in it
to the unsorted population (lines 29–30). It is an easy slip to make, and it raises no error.

We ran their files, unedited, under GNU Octave. They call some classes and five functions of PlatEMO, for which we wrote stand-ins; from the same
seeds, our functions give the output of PlatEMO's. Over #table-at("/data/authors-code/tournaments.csv").map(r => r.population).dedup().len() populations, the tournaments'
winners have a mean rank of #two(differs.ranks.winners), where 0 is the best and 1 the worst. The parents that are actually mated have
#two(differs.ranks.parents), as a random draw would. In #table-at("/data/authors-code/runs.csv").len() whole
runs on WFG4 and WFG5, their code is within three standard errors of our port, and with four and six objectives it is far from the repaired port.

Against NSGA-III our port has the record #record(against("our port", "nsga3")), much as NSGA-III itself has with uniform mating
(#levels.at("uniform mating against NSGA-III").at("the paper's test")). The repaired port has #record(against("the repaired port", "nsga3")) (@versions). The released commit may not be the version that produced the paper's tables: it
sets a property that is private in PlatEMO 2.5’s class of solutions, so it needs a changed class, which it does not include. Our stand-in allows that.

== The published values look like longer runs <longer>

What would give the published values? On a subset of the instances, other problem sizes, other scalings and
the literal Alg. 3 did not close the gap. A larger budget did, so this idea came from
the data. We then scanned budgets from 250 to 2,000 generations (@scan). As described, #star agrees on at most
#differs.most means, so the budget alone does not explain its gap. @accounts has the
full runs. By rules fixed before the repaired port's runs, a program _comes near_ if over three quarters of its means agree,
and _fits_ if #differs.least do, as for the rival that agrees least.

#figure(image("/figures/differences/scan.pdf", width: 80%), caption: [
  How near each program comes to the published values of #star, by its budget.
]) <scan>

#figure(caption: [
  How near each program comes to the published #star, with #seeds("budget-full") runs. The signs are the wins, ties and losses against the rivals at their stated budgets.
], ruled(
  ([program and generations], [means that agree, \ of #instances], [median gap \ in HV], [standard deviations within \ a factor of 2, of #instances],
    [signs as published, \ of #rivals-means], [by our rule]),
  accounts.pairs().map(((name, r)) => (
    name, agree(name), fixed(r.at("median |gap|")), r.at("deviations within twofold"), r.at("signs that match"), r.answer,
  )),
)) <accounts>

#let by-budget = by-name("differences/by-budget")
Only our port at 1,000 generations fits. But plain NSGA-III at that budget agrees on #agree("NSGA-III at 1,000") means, a working MSDR comes near at 600 to 700, and one that differed a little
from ours might fit. So *"longer than 250" holds for every program that comes near, while "1,000" holds only for those whose mating is
nearly random.* The fit does not show that the tables came from faulty code, nor what was run, and we suggest no intent. The authors' repository
holds no driver, budget or result. One later observation needs no program at all: the published record against NSGA-III is
#by-budget.at("250").published where the stated budget is 250 generations, but #by-budget.at("1000").published where it is 1,000. That is what 1,000 generations everywhere would give, though MSDR may simply not help on those two problems.

#let (ours, mended) = leads.values()
#let long(rival) = equal.at("the repaired port minus " + rival).at("wins/ties/losses")
*Equal long budgets.* We gave 1,000 generations to #star and to the three rivals with the highest mean HV. By the planned family of six tests, no lead survives (@equal in the appendix).
That is a harsh judge, since only the two leads over NSGA-III existed in our runs at the stated budgets. In a later family of those two, both are still shown
($p$ = #p-value(ours.at("corrected p, of two")) as described, and #p-value(mended.at("corrected p, of two")) for the repaired port). They fall by #ours.at("the lead falls by") and
#mended.at("the lead falls by"), to about two fifths, so most of the lead at 250 generations is speed. The repaired port's records are then #long("NSGA-III") against NSGA-III,
#long("TDEA") against TDEA and #long("ISDE+") against #isde. In the published table, the mean lead over TDEA is shown, at #gain(against("published", "theta-dea")), and against #isde there is none, as the difference is #gain(against("published", "isde-plus")).

#helps.section

= Limits

*Our #star may be wrong.* It is the one algorithm that disagrees, so we suspected our code first. It shares its
problems, operators and niching with our NSGA-III, which agrees throughout, and our port behaves like the authors'
files. But its survival step is our reading, and the range for
scaling can also be read in two ways. With the range of the retained fronts, #choices.at("means of NSGA-III* that agree").at("the retained fronts") of its means agree in place of #head.star_agrees, and
parts of claims 6, 8 and 11 turn in the paper's favour, but it then loses heavily on DTLZ3, and gains less over NSGA-III on average. No MATLAB was run, and the runs under Octave are few.

*Some agreement is fitted.* The rivals' values chose our open settings and showed us bugs, which we corrected only
towards each rival's source. Most cells had no part in that (@agreement).

*Some tests followed the data,* as the budget and the later rules did, and they have less weight than the others. At a true 5%, the record against NSGA-III is #levels.at("as described against NSGA-III").at("a true 5%") as described, and
#levels.at("the repaired port against NSGA-III").at("a true 5%") for the repaired port. Of claims 6, 7, 8 and 10, only claim 8 then changes: a part of it holds, because there are more ties.

#let by-igd = rows(drawn("tests"), algorithm: "theta-dea")
*The scope is narrow.* With sixteen problems as the units, a small gain is hard to show. The two suites are synthetic and share parts. #helps.limits-sentence
Another indicator can differ: by IGD+ and a rank-sum test, the record of #star as described against TDEA is
#("win", "tie", "loss").map(one => str(rows(by-igd, igd_plus_outcome: one).len())).join("/"). We could not
obtain the paper's supplement, and its authors may know of details that would change our reading.

= Conclusion

The paper's results on eight rivals can be reproduced almost cell for cell, once three settings are inferred. Its results for #star cannot. The authors' code does not apply the mating that it computes, though it may not be the version
that produced the tables. The published #star, unlike its rivals, looks like longer runs than the paper states. We do not know what was run.

The idea itself works. As described, and in the authors' code once that is repaired, #star beats NSGA-III. #helps.conclusion-sentence For comparisons in general, we draw two lessons: give
each result its count of evaluations, and test a new part against the simplest thing that could replace it. Little of this study would have been possible
had the authors not released their code.

#heading(numbering: none)[Code and data]

This article belongs to version #citation.version of the msdr repository#if "repository-code" in citation [,
  #link(citation.repository-code)]#if "doi" in citation [, archived as doi:#citation.doi]. That holds the algorithms,
a row for every run, and the notebooks that give the detail. The results above are read from the notebooks' outputs
when the article is typeset. In the repository's folder, `./run dvc repro --force` redraws everything from the stored
runs, and `./run python -m msdr_study verify` recomputes a sample of those runs.

#{
  set text(size: 8.5pt)
  bibliography("references.bib", title: "References", style: "ieee")
}

#include "appendix.typ"
