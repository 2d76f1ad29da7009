// All that the article says on whether MSDR helps. No other file reads figures/help.
#import "results.typ": *

#let helps = numbers("help")
#let effects = by-name("help/effects")
#let parts = by-name("help/parts")
#let sooner(on, contest: "MSDR in NSGA-III", among: "factors") = {
  rows(drawn("help/" + among), on: on, contest: contest).first()
}
#let factor(r) = [#two(r.gain) (#two(r.low) to #two(r.high))]
#let slower = {
  let ratios = rows(table-at("/benchmarks/mating.csv"), algorithm: "k1").map(r => float(r.ratio))
  [#fixed(calc.min(..ratios), digits: 1) to #fixed(calc.max(..ratios), digits: 1)]
}
#let speed = fixed(sooner("all benchmarks").gain, digits: 1)

// The end of the abstract.
#let abstract-sentence = [Mating by the relation with one fixed parameter makes NSGA-III
  #speed times as fast as uniform random mating does, counted in evaluations, though in our code it takes #slower times as long where those cost nothing. No gain is shown from the
  adaptive pool of parameters, and by hypervolume an existing tournament does at least as well.]

// The last item in the introduction's list of findings.
#let finding = [The mating does save evaluations (@sooner). An existing tournament does at least as well, and no gain is shown from the
  adaptive pool (@causes).]

// In the limits, under "The scope is narrow".
#let limits-sentence = [The engineering problems are small.]

// In the conclusion: the result, and the advice that follows from it.
#let conclusion-sentence = [Counted in evaluations, MSDR mating with $k = 1$ makes NSGA-III #speed times as fast as uniform mating does.
But no gain is shown from the pool, and by hypervolume the tournament of #isde does at least as well.]

// In the appendix, before the experiments that were taken out.
#let appendix = []

// In the results.
#let section = [
== The mating saves evaluations <sooner>

On fresh seeds, we took as each instance's target the median HV that uniform mating has at half its budget (@curves).
The _factor_ is the median number of evaluations that uniform mating needs to get there, over the median that another mating needs. A run that never gets
there is charged twice the budget. MSDR has $k = 1$, and survival stays as it is. Factors are averaged geometrically, and each is a question of its own. They
use #(instances - helps.left_out) instances, since on DTLZ6 and WFG3 from six objectives on, the target is 0.

#figure(image("/figures/help/curves.pdf", width: 80%), caption: [
  HV against evaluations on four benchmarks and two engineering problems, which we chose later to show the range.
]) <curves>

#let targets = ("its HV at 25%", "its HV at 100%", "95% of its final HV").map(on => float(sooner(on).gain))
#let growth(on) = factor(sooner(on, among: "growth"))
#let all(contest) = factor(sooner("all benchmarks", contest: contest))
In NSGA-III, MSDR's factor is #factor(sooner("all benchmarks")). Three other targets give #two(calc.min(..targets)) to #two(calc.max(..targets)), and uniform mating against itself has
#all("control"). The tournament of #isde has #all("ISDE+'s tournament in NSGA-III"), and #isde itself #all("ISDE+ itself"). In TDEA, MSDR has #all("MSDR in TDEA"), but is not shown to reach uniform mating's
_final_ HV sooner. *MSDR also costs time:* in our compiled NSGA-III, on objectives that cost next to nothing, a run with it takes #slower times as long, which cancels the gain. In pymoo the cost is too small to measure.

The factor in NSGA-III is largest with eight objectives, at #factor(sooner("M = 8")). Two more objectives multiply it by #growth("its HV at 50%"), but two of the four targets
do not show such growth: at a quarter of the budget it is #growth("its HV at 25%"), and at its end #growth("its HV at 100%").

#let real(on, ..more) = factor(sooner(on, among: "engineering", ..more))
#let re32 = by-name("help/engineering-problems").RE32
On eight small engineering problems of the RE suite @re, with 100 generations and #seeds("engineering") runs, the result is *inconclusive*. By the planned rule a gain is not shown, as the factor is #real("its HV at 50%"). But that hangs on RE32,
where the median HV starts at #fixed(re32.at("HV at its start"), digits: 3), peaks at #fixed(re32.at("HV at its peak"), digits: 3) and falls back to a target of #fixed(re32.at("HV at its half"), digits: 3), so that its factor says nothing of speed. A later test without it gives
#real("the first target, without RE32"). On #helps.saturated of the eight, uniform mating gains under 1% in the second half of its budget, and on three the objectives' ranges differ so much that they hamper NSGA-III's scaling. The tournament of #isde has #real("its HV at 50%", contest: "ISDE+'s tournament in NSGA-III").

== The gain comes from the mating, but not from MSDR in particular <causes>

#let effect(name) = gain-in(effects.at(name))
#let crossed = by-name("help/combinations").MSDR
#let unshown(name) = [#parts.at(name).at("gain in HV"), where #fixed(parts.at(name).detectable) was detectable]
#star differs from NSGA-III in its mating and in its scaling, so we crossed three of each, as a family of six comparisons. The matings
are uniform, MSDR, and the tournament of #isde. The scalings are the range of all parents and children, as in
the paper; the range of the fronts that are retained; and NSGA-III's intercepts. Over uniform mating, MSDR gains #effect("HV: MSDR minus uniform") in HV, and the tournament of
#isde, which has no parameters, gains #effect("HV: ISDE+ minus uniform"). Both are shown, and no difference between them is. By IGD+ only MSDR's gain is shown, but that rests on one instance of DTLZ4: in a later test without it, the
tournament's is shown too ($p$ = #p-value(helps.without.p_holm)). The scaling accounts for most of the losses on single instances. Against
NSGA-III, MSDR has the record #crossed.at("all rows").split(";").first() with the paper's scaling, and #crossed.intercepts.split(";").first() with the intercepts.

In later tests no mean gain from the pool is shown, though they could have found a small one. Over a pool that does not adapt, #star gains #unshown("adapting the pool"). Over $k = 1$ alone it gains #unshown("the pool, over k = 1 alone").

*Does it carry over?* @carry has ten questions. The planned rule took each on its own, and by it MSDR helps in TDEA and in pymoo's NSGA-III. Later we added two questions, made the ten a family, and gave pymoo three more problems, with six
objectives in place of eight. Then neither gain is shown, but that test was too weak to find gains of their size. A tournament on Con alone, with no angles, beats MSDR on the smooth fronts of WFG4–9, and loses heavily
on DTLZ1, 4 and 7. On seven inverted, convex and negated fronts @nsga3 @part2 @shapes, whose shapes do not suit the reference directions, #isde is far ahead. We planned to judge those by HV, and later ran them again for IGD+, which gave the same answers.

#figure(caption: [
  The gain of each row's first algorithm, with MSDR at $k = 1$; where no other is named, it is over the algorithm's own mating, or uniform mating. It is in HV, and in the last two rows the log ratio of IGD+. The ten $p$ are one family. pymoo has 16 instances; its planned test had 10, with #seeds("beyond-pymoo-first") runs, and gave #helps.pymoo_at_first.
], ruled(
  ([], [mean gain (95% interval)], $p$, [record], $A_12$, [detectable], [planned], [later]),
  drawn("help/answers").map(r => (
    r.at(""), gain-in(r), p-value(r.at("corrected p")), r.at("wins/ties/losses"), r.A12, fixed(r.detectable),
    r.at("by the first rule"), r.at("by the family"),
  )),
  inset: (x: 3pt, y: 2.4pt),
)) <carry>
]
