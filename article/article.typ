#import "results.typ": *
#import "helps.typ"

#let title = "A Mating Selection for NSGA-III Replicates Only in Part"
#show: article.with(title, authors)
#let described-against(rival) = against("as described", rival)

#align(center)[
  #text(size: 17pt, weight: "bold", title)

  A study of Dutta et al. (2021), "A Mating Selection Based on \ Modified Strengthened Dominance Relation for NSGA-III"

  #authors.join(", ") · version #citation.version
]

#pad(x: 1.2cm, y: 0.3em)[
  #set text(size: 9.3pt)
  *Abstract.* Dutta et al. report that NSGA-III does better when its parents are chosen by a stronger dominance relation, and that the resulting algorithm, #star,
  outperforms eight rivals. We rewrote all nine algorithms and reran the study. The rivals' results
  replicate: #head.rivals_agree of their #rivals-means published mean hypervolumes agree with ours, after we inferred three settings that the paper leaves
  open or states otherwise. Those of #star do not, as only #head.star_agrees of its #instances means agree. Built as described, it has by the paper's test
  #described-against("nsga3").win wins and #described-against("nsga3").loss losses against NSGA-III, but #described-against("isde-plus").win wins and
  #described-against("isde-plus").loss losses against the rival #isde, where the paper reports #against("published", "isde-plus").win and #against("published", "isde-plus").loss.
  The authors' code has a fault that makes its choice of parents effectively random. When we give our port of that code 1,000 generations, where the paper states 250 for most
  problems, all #agree("our port at 1,000") means agree. Plain NSGA-III then agrees on #agree("NSGA-III at 1,000"), so the published values can nearly be had without the new mating.
  We do not know what was run: with the fault repaired, our port also comes near, at 600 to 700 generations. #helps.abstract-sentence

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

A rule for mating costs no evaluations and can be added to almost
any method, so a large gain from one would be a gain for all. But #star differs from NSGA-III in
more than its mating, the paper does not separate those changes, and its results have not, to our knowledge, been reproduced. We rewrote
the nine algorithms, reran the whole study, ran the authors' own code, and added the missing controls. @panels shows the main evidence, and
@verdicts our verdict on each of the paper's twelve claims. We find the following.

+ The published results of the eight rivals replicate, and those of #star do not (@replicates).
+ In the authors' code, the winners of the mating tournaments do not become the parents. Our Python port of that code
  does not beat NSGA-III; with the fault repaired, the port does (@fault).
+ We come near the published results of #star only with more generations than the paper states, with that fault or without it. If #star had more, the published comparison was at unequal budgets (@longer).
+ #helps.finding

#figure(image("/figures/replication/verdict.pdf", width: 76%), placement: auto, caption: [
  Wins, ties and losses of #star against each rival, on #instances instances. The published counts (top left) are not those of #star as the paper describes it (top right), nor of our port of
  the authors' code (bottom left). They are nearly those of the port with 1,000 generations (bottom right), a budget that we chose because it fits. The rivals always have the budgets that the paper states.
]) <panels>

*Related work.* Most work on many objectives changes survival, through the dominance relation, the
density estimate @sde or decomposition @moead, but mating has had attention too.
U-NSGA-III @unsga3 holds tournaments between members of one reference direction. #isde @isde holds them on an indicator that rewards both convergence and spread:
a member's shifted distance to the nearest of those with a lower sum of objectives. MSDR descends from the strengthened dominance relation, SDR @sdr, and its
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
to win. SDR is the case $k = 1$, $a = 50$, so MSDR with $k = 1$ is nearly SDR. CSDR adds Pareto dominance, and has a _schedule_ by which $k$ falls over the run.

#star keeps a _pool_ of five values of $k$, by default
#params.algorithms.nsga3-star.pool.map(str).join(", ", last: " and "), which the paper calls pool 2\* (@table1 has its other four). Each
value sorts the population into fronts, and picks its _share_ of the parents by binary tournaments on front
and then crowding distance. After survival, a share $p$ becomes $max(0.05, 0.7 p + 0.3 c)$, where $c$ is that
value's part of the children that survived, and the shares are scaled to add up to one. Survival is by
Pareto fronts and reference directions. The paper's pseudo-code for it, Alg. 3, leaves steps undefined. The paper calls it
similar to NSGA-III's survival, so we use that, with the one difference that the paper states: #star scales the objectives by
their range over parents and children, where NSGA-III uses the intercepts of a plane through its extreme
points. @names gives our names for the versions of #star.

#figure(caption: [The names used in this article.], ruled(([name], [meaning]), (
  ([#star as described], [our implementation of the paper's description]),
  ([literal Alg. 3], [the same, with a closer reading of Alg. 3 that keeps one survivor for each reference direction]),
  ([the authors' code], [the MATLAB files that the authors released @release]),
  ([our port], [our Python rewriting of the authors' code]),
  ([the repaired port], [our port, with the fault of @fault fixed and nothing else changed]),
  ([NSGA-III], [the version in the framework PlatEMO @platemo, which mates the older of two random members]),
  ([uniform mating], [parents drawn uniformly at random, as in the original NSGA-III]),
), align: left)) <names>

= Protocol

*Problems and budgets.* The paper runs DTLZ1–7 @dtlz and WFG1–9 @wfg, each with 2, 4, 6, 8 and 10
objectives, which makes #instances _instances_, and runs each algorithm #seeds("table2") times on each. The
_stated budget_ is #params.problems.dtlz1.n_gen generations on DTLZ1 and WFG2,
#thousands(params.problems.dtlz3.n_gen) on DTLZ3 and WFG1, and #params.n_gen on the other twelve problems,
the first population included. @sizes in the appendix gives the sizes.

*Algorithms.* The rivals are NSGA-II @nsga2, NSGA-II with SDR and with CSDR, MOEA/D @moead, MOEA/D-DE
@moeadde, NSGA-III, θ-DEA @tdea, which we call TDEA as the paper does, and #isde. All use simulated
binary crossover @sbx with probability 1 and polynomial mutation with probability one over the number of
variables, both with index 20; MOEA/D-DE replaces the crossover by differential evolution, with $F = 0.5$ and
a crossover rate of 1. Both forms of MOEA/D take a tenth of the population as neighbours. MOEA/D and TDEA have the
penalty 5; MOEA/D-DE has Tchebycheff's function, keeps to the neighbours with probability 0.9, and replaces at most two. Reference
directions are Das–Dennis lattices @dasdennis, in two layers from six objectives on. The paper used PlatEMO,
and the authors' code is for its version 2.x, so where the paper is silent we follow PlatEMO 2.5.
We wrote everything anew in Python. Tests hold each fast routine against a plain version, and the problems
against pymoo @pymoo.

*Scores.* A run's score is the hypervolume (HV) @hv of its final population; more is better. As in PlatEMO,
objectives are divided by 1.1 times the true front's maxima, and the reference point is $(1, ..., 1)$. From four objectives
on, HV is estimated from #thousands(params.hv_samples) random points, drawn afresh for each run. Where the
front is a plane or a sphere we also compute IGD+ @igdplus, a distance to the front, from 2,000 random points of it.

*Statistics.* A _cell_ is one algorithm on one instance. Its mean _agrees_ with the published one if they differ by
at most $3 sqrt(s_1^2 \/ n_1 + s_2^2 \/ n_2)$ plus the published rounding, where $s$ and $n$ are each side's standard
deviation and number of runs. On each instance the paper's t-test gives a win, a tie or a loss, and a _record_ counts
them as wins/ties/losses. We take that test to be Welch's, one-sided at 5% in the direction of the difference, which
reproduces #drawn("choices/t-test").first().at("signs that fit") of the paper's #rivals-means outcomes. Its real level is therefore 10%, and chance alone gives #star the
record #levels.at("as described against itself").at("the paper's test") against itself on fresh seeds. So records only describe, and our own conclusions rest on mean gains. For those we average over each problem's instances, which
are not independent, and apply a two-sided t-test to the averages. Intervals are at 95%, over the problems unless we say otherwise, and never corrected. A gain is _shown_ if its interval lies
wholly on one side of zero. Where several tests answer one question, their $p$ with Holm's correction @holm decide instead.

*Planned and later tests.* We fixed the question and the rule of each experiment of our own before its runs, often after a small probe. That planned test decides, and we call a test _later_ if we chose it after seeing the runs.
Where a planned rule for one of the paper's claims misread the paper, or could hold by chance alone, we replaced it, and we give both verdicts.

#let csdr-agree = choices.at("means of NSGA-II/CSDR that agree")
*What the paper leaves open.* We settled three things from sources and from the _rivals'_ published values,
and fitted nothing to those of #star. First, the WFG problems take their numbers of variables from the code of #isde, to
whose paper the authors refer; of four candidates, that fitted best. Second, WFG1 rounds one intermediate value, as in PlatEMO (@beyond).
Third, the paper leaves the settings of the rival CSDR to a source that we could not obtain,
so we fitted them on separate seeds: $k$ falls from #csdr.k_max to #fixed(csdr.k_max - csdr.delta_k, digits: 1), further
than in the paper's Figs 3 and 4, and $a$ from 60 to #(60 - csdr.delta_a). The paper says that $a$ falls to 40. With 40, only #csdr-agree.at("Δa = 20") of CSDR's means agree in place of
#csdr-agree.at("our choices"), but none of the verdicts that rest on the paper's Table 2 changes.

= Results
#show figure.where(kind: image): set figure(placement: auto)

== The rivals replicate, and #star does not <replicates>

Of the #rivals-means means published for the rivals, #head.rivals_agree agree with ours (@agreement; @beside in the appendix has
every pair). A cell whose runs vary much agrees easily, and one such cell, MOEA/D on DTLZ3 with ten objectives, did not agree when we ran 240 other seeds. But in #rep.power.narrow cells the rule allows a gap of at most 0.01,
and #rep.power.agree of those agree too. So our problems, operators, budgets and scores are very likely the paper's, and its results for the rivals are sound.

#figure(image("/figures/replication/agreement.pdf", width: 76%), caption: [
  Each of our means against the published one, by algorithm, problem and number of objectives. Dots mark
  the cells that had a say in our settings, or that led us to a bug in our code.
]) <agreement>

Of the #instances means of #star as described, #head.star_agrees agree, and ours is the lower in #rep.lower of the other
#(instances - head.star_agrees). Its record against #isde is #record(described-against("isde-plus")), where #record(against("published", "isde-plus")) is published. Against each of the other seven rivals it
still wins more often than it loses (@panels). Literal Alg. 3 does better, and its mean gain in HV over NSGA-III, #fixed(against("literal Alg. 3", "nsga3").gain) from #seeds("confirm") runs a cell, is near the published
#fixed(against("published", "nsga3").gain). Yet only #rep.agree.at("literal Alg. 3") of its means agree.

#let lead(on, version: "as described") = over-nsga3.at(on).at(version)
As described, #star has the record #lead("all instances") against NSGA-III, and a mean gain in HV of #lead("gain in HV"). Later splits show the bounds of that lead.
The record is #lead("WFG") on WFG but #lead("DTLZ") on DTLZ, and #lead("two objectives") with two objectives. By IGD+ no gain is shown: the logarithm of NSGA-III's distance over that of #star is #lead("gain in IGD+").

== The authors' code does not mate its winners <fault>

The authors' code differs from the paper's description in eight ways (@differences in the appendix), of which one matters most. It holds its tournaments in a sorted copy of the population, and then looks
the winners' places up in the unsorted population (@slip). That is an easy slip to make, and it raises no error.

#let choosing(last-step) = (
  [_ranked_ ← _population_, sorted and without duplicates],
  [_fronts_ ← the fronts of _ranked_ by MSDR],
  [_places_ ← the tournaments' winners, as places in _ranked_],
  last-step,
).join(linebreak())
#figure(kind: image, placement: none, caption: [
  How one $k$ picks its parents, in our words. The first two steps are in `Selection.m` (lines 10–12), and the last two in `NSGAIII_MSDR.m` (lines 29–30), which discards the sorted copy on line 28.
], ruled(([the authors' code], [the repair]), align: left, inset: (x: 8pt, y: 3pt), (
  choosing[_parents_ ← the members of *_population_* at _places_],
  choosing[_parents_ ← the members of *_ranked_* at _places_],
))) <slip>

We ran the authors' files, unedited, under GNU Octave. They call some classes and five functions of PlatEMO, for which we wrote stand-ins; from the same
seeds, our five give the output of PlatEMO's. Over #table-at("/data/authors-code/tournaments.csv").map(r => r.population).dedup().len() populations, the tournaments'
winners have a mean rank of #two(differs.ranks.winners), where 0 is the best and 1 the worst. The parents that are actually mated have
#two(differs.ranks.parents), as a random draw would. In #table-at("/data/authors-code/runs.csv").len() whole
runs on WFG4 and WFG5, the authors' code is within three standard errors of our port, and with four and six objectives it is far from the repaired port.

Against NSGA-III our port has the record #record(against("our port", "nsga3")). The repaired port has #lead("all instances", version: "the repaired port"), and gains #lead("gain in HV", version: "the repaired port") in HV and
#lead("gain in IGD+", version: "the repaired port") by IGD+. The paper's tables may come from another version of the code than the one that was released. The released version
sets a property that is private in PlatEMO 2.5’s class of solutions, so it needs a changed class, which it does not include. Our stand-in lets it set the property.

== The published values fit longer runs <longer>

What would give the published values? On a subset of the instances, other problem sizes, other scalings and
literal Alg. 3 did not close the gap. A larger budget did, which means that the idea came from
the data. We then scanned budgets from 250 to 2,000 generations (@scan). As described, #star agrees on at most
#differs.most means, so the budget alone does not explain its gap. @accounts has the
best candidates with the full number of runs. By rules fixed before the repaired port's runs, a program _comes near_ if over three quarters of its means agree.
It _fits_ if #differs.least do, which is as many as for the rival that agrees least.

#figure(image("/figures/differences/scan.pdf", width: 76%), caption: [
  How near each program comes to the published means of #star, by its budget. Our port (solid, with circles) and plain NSGA-III (dashed, with open triangles) nearly coincide.
]) <scan>

#figure(placement: auto, caption: [
  How near each program comes to the published #star, with #seeds("budget-full") runs. The deviations are standard deviations, against the published ones. The outcomes are wins, ties and losses against the rivals, which have their stated budgets.
], ruled(
  ([program and generations], [means that agree, \ of #instances], [median gap \ in HV], [deviations within \ twofold, of #instances],
    [outcomes as \ published, of #rivals-means], [by our rule]),
  accounts.pairs().map(((name, r)) => (
    name, agree(name), fixed(r.at("median |gap|")), r.at("deviations within twofold"), r.at("signs that match"), r.answer,
  )),
)) <accounts>

#let by-budget = by-name("differences/by-budget")
Only our port at 1,000 generations fits. But plain NSGA-III comes near at that budget, and so does the repaired port at 600 to 700; a working MSDR that differed a little
from ours might even fit. So *every program that comes near needs more than 250 generations, but only those whose mating is
nearly random need 1,000.* The fit does not show that the tables came from faulty code, nor what was run, and we suggest no intent. The authors' repository
holds no script that runs the study, and no budget or result. One later observation rests on the published table alone. There, the record against NSGA-III is
#by-budget.at("250").published where the stated budget is 250 generations, but #by-budget.at("1000").published where that is 1,000. This is what we would see if #star had 1,000 everywhere, though MSDR may simply not help on those two problems.

#let (ours, mended) = leads.values()
#let long(version) = equal.at(version + " minus NSGA-III").at("wins/ties/losses")
*Equal long budgets.* We gave 1,000 generations to #star as described, to the repaired port, and to the three rivals with the highest mean HV. None of the six planned tests then shows a difference (@equal in the appendix):
neither the leads over NSGA-III nor the deficits to #isde, which existed at the stated budgets. Against NSGA-III the record is #long("as described") as described, and #long("the repaired port") for the repaired port.
On the twelve problems of 250 generations, the two leads were #fixed(ours.at("the lead at 250")) and #fixed(mended.at("the lead at 250")) in HV, and they fall by #ours.at("it falls by") and
#mended.at("it falls by"). So most of the lead at 250 generations is speed, which NSGA-III makes up in a longer run.

== The paper's twelve claims <twelve>

#let verdicts = drawn("replication/verdicts")
#let with-verdict(verdict) = rows(verdicts, verdict: verdict).len()
@verdicts judges each claim on #star as described. Of the twelve, #with-verdict("replicated") is replicated, #with-verdict("partly") are partly replicated, #with-verdict("not replicated") is not, and #with-verdict("inconclusive") is inconclusive.
The appendix has every part, and says how our rules changed.

#let verdict-of(claim) = {
  strong(claim.verdict)
  if claim.verdict == "partly" and claim.at("parts that hold") != "" [: (#claim.at("parts that hold")) holds]
  if claim.planned != claim.verdict [ \ planned: #claim.planned]
}
#let with-letter(part, words) = if part == "" { words } else [(#part) #words]
#figure(placement: auto, caption: [
  The paper's claims, in our words. The measurement is from a part that does not hold, if there is one. † marks a claim with a later rule; where the planned rule gave another verdict, that stands below.
], {
  show table: set text(size: 8.3pt)
  ruled(
    ([], [the paper says], [our verdict], [we measure]),
    verdicts.map(claim => (
      claim.claim + if claim.at("has a later rule") == "True" { "†" },
      claim.at("the paper says"),
      verdict-of(claim),
      with-letter(claim.at("part measured"), claim.at("we measure")),
    )),
    columns: (auto, 1fr, auto, 1.25fr), align: left,
  )
}) <verdicts>

#helps.section

== What reaches beyond this paper <beyond>

#let wfg1 = rows(drawn("choices/wfg1"), algorithm: "NSGA-III", M: "4").first()
Two details of PlatEMO 2.5 concern any study that used it. First, its WFG1 rounds one intermediate value to six decimals, which the problem's definition @wfg and pymoo do not. The next step raises that value to the power 0.02, so the
rounding makes the problem much easier: at four objectives it lifts the HV of NSGA-III from #two(wfg1.unrounded) to #two(wfg1.rounded), where #wfg1.published is published. Results on WFG1 therefore cannot be compared between frameworks that differ in this.
Second, PlatEMO's NSGA-III holds tournaments in which all members tie, so the older of two always mates, where the original draws parents uniformly. That matters far less: uniform mating has the record
#levels.at("uniform mating against NSGA-III").at("the paper's test") against it. But a study of mating should say which of the two is its baseline.

= Limits

*Our #star may be wrong.* It is the one algorithm that disagrees, so we suspected our code first. It shares its
problems, operators and niching with our NSGA-III, which agrees throughout, and our port behaves like the authors'
files. But its survival step is our reading. The range by which it scales the objectives could also be taken over only those fronts from which the survivors come. Then #choices.at("means of NSGA-III* that agree").at("the retained fronts") of its means agree in place of #head.star_agrees, and
parts of claims 6, 8 and 11 turn in the paper's favour, but #star loses heavily on DTLZ3, and gains less over NSGA-III on average. We ran no MATLAB, and the runs under Octave are few.

*Some agreement is fitted.* The rivals' values chose our open settings and showed us bugs, which we corrected only
towards each rival's source. Most cells had no part in that (@agreement).

*Some tests followed the data,* as the budget and the later rules did, and they have less weight than the others.

*The paper's t-test is lenient.* With a two-sided test at 5%, the record against NSGA-III is #levels.at("as described against NSGA-III").at("a true 5%") as described, and
#levels.at("the repaired port against NSGA-III").at("a true 5%") for the repaired port. Of the claims that rest on the paper's Table 2, only claim 8 then changes: it holds in part, because it counts ties and there are more of them.

#let with-igd = rows(drawn("tests"), algorithm: "theta-dea").filter(r => r.igd_plus_outcome != "")
#let tally(column) = ("win", "tie", "loss").map(one => str(with-igd.filter(r => r.at(column) == one).len())).join("/")
*The scope is narrow.* With sixteen problems as the units, a small gain is hard to show. The two suites are synthetic and share parts. #helps.limits-sentence
Another indicator can give another answer. On the #with-igd.len() instances that have IGD+, rank-sum tests give #star as described the record #tally("rank_sum_outcome") against TDEA by HV, but
#tally("igd_plus_outcome") by IGD+. We had the paper's text and tables, but not its images or its supplement, so we compare our figures only with what it
says of its own. Its authors may know of details that would change our reading.

= Conclusion

The paper replicates in part. Its results for eight rivals can be reproduced almost cell for cell, once three settings are inferred, but its results for #star cannot. The authors' code does not apply the mating that it computes, and
we reach the published values only with more generations than the paper states. We do not know which code or budget produced the tables.

At the stated budgets, #star as described and our repaired port both have a higher mean HV than NSGA-III, and a lower one than #isde. With 1,000 generations for all, both differences shrink by over half, and neither is shown. #helps.conclusion-sentence For comparisons in general, we draw two lessons: give
each result its count of evaluations, and test a new part against the simplest thing that could replace it. Little of this study would have been possible
had the authors not released their code.

#heading(numbering: none)[Code and data]

This article belongs to version #citation.version of the msdr repository#if "repository-code" in citation [,
  #link(citation.repository-code)]#if "doi" in citation [, archived as doi:#citation.doi]. That holds the algorithms,
the notebooks that give the detail, and a row for every run but those of eight experiments that we took out, which the appendix lists. The results above are read from the notebooks' outputs
when the article is typeset. In the repository's folder, `./run dvc repro --force` redraws everything from the stored
runs, and `./run python -m msdr_study verify` recomputes a sample of those runs. The runs of the paper's two tables take about
#table-at("/benchmarks/study.csv").first().minutes minutes on two cores.

#heading(numbering: none)[References]
#{
  set text(size: 7.8pt)
  set par(spacing: 0.65em, leading: 0.45em)
  bibliography("references.bib", title: none, style: "ieee")
}

#include "appendix.typ"
