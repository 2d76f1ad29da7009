// All that the article says on whether MSDR helps. No other file reads figures/help.
#import "results.typ": *

#let registered = yaml("/registered.yaml").experiments
#let answer(group, question) = rows(drawn("help/answers"), group: group, question: str(question)).first()
#let zcat(question) = answer("ZCAT", question)
#let real(question) = answer("engineering", question)
#let before(question) = answer("the paper's problems", question)
#let planned(comparison, measure) = rows(drawn("help/earlier"), comparison: comparison, measure: measure).first()
#let factor(r) = [#two(r.gain) (#two(r.low) to #two(r.high))]
#let on-re = planned("MSDR over uniform mating, on eight RE problems", "factor")
#let slower = {
  let ratios = rows(table-at("/benchmarks/mating.csv"), algorithm: "k1").map(r => float(r.ratio))
  [#fixed(calc.min(..ratios), digits: 1) to #fixed(calc.max(..ratios), digits: 1)]
}
#let fresh = int(zcat(1).problems) + int(real(1).problems)

// The end of the abstract.
#let abstract-sentence = [In a registered experiment on #fresh other problems, #star is not shown to end with a higher hypervolume than NSGA-III, and no gain is shown from its adaptive pool of
  parameters. But with one fixed parameter, its mating makes NSGA-III #two(zcat(2).gain) times as fast as random mating does on the ZCAT benchmarks, counted in evaluations, and #two(real(2).gain) times on engineering
  problems, where an earlier experiment had not shown a gain. On ZCAT, an existing tournament is faster still.]

// The last item in the introduction's list of findings.
#let finding = [On fresh problems the mating saves evaluations, but #star is not shown to end higher than NSGA-III, and on one of two groups of problems simpler matings do better (@sooner).]

// In the limits, under "The scope is narrow".
#let limits-sentence = [The engineering problems have few variables.]

// In the conclusion: the result, and the advice that follows from it.
#let conclusion-sentence = [On fresh problems, #star is not shown to end higher than NSGA-III, but MSDR mating with $k = 1$ saves about a fifth of the evaluations. We recommend it for small engineering problems, and the
tournament of #isde for problems like ZCAT. No gain is shown from the pool.]

// In the appendix, before the experiments that were taken out.
#let appendix = []

// In the results.
#let section = [
== On fresh problems, the mating saves evaluations <sooner>

The paper does not test MSDR apart from its other changes. Our own first experiments on that used the problems which had suggested their questions, so we then registered six questions, with their tests, before running them on problems that
had suggested none. Those are the #zcat(1).problems problems of ZCAT @zcat with four and eight objectives, and #real(1).problems small engineering problems of the RE @re and RWA @rwa suites, all as jMetalPy has them. We had seen a small probe of MSDR's speed on some of them.

Questions 1, 3 and 4 compare the HV after #registered.final-zcat.n_gen generations, with #registered.final-zcat.seeds runs on ZCAT and #registered.final-engineering.seeds on the engineering problems. The others are races, with #registered.race-zcat.seeds and #registered.race-engineering.seeds runs. The target of a race
is the median HV that uniform mating has at half of the budget. One mating is _twice as fast_ as another if its median run needs half as many evaluations to get there. MSDR has $k = 1$, except in #star. Each problem gives one mean effect, and
each question has one t-test over the problems of a group, with Holm's correction over the six. @effects has the results, and brackets below give 95% intervals.

#figure(image("/figures/help/effects.pdf", width: 88%), caption: [
  The six registered effects with 95% intervals, beside our earlier estimates from the paper's problems. Question 3 is tested against a margin of 0.005, so that "no" can be an answer.
]) <effects>

+ *#star is not shown to end higher than NSGA-III.* It gains #gain(zcat(1)) on ZCAT and #gain(real(1)) on the engineering problems. Both intervals include the gain of #fixed(before(1).gain) that it has on the paper's problems.
+ *MSDR mating is faster than uniform mating,* by a factor of #factor(zcat(2)) on ZCAT and #factor(real(2)) on the engineering problems.
+ *No gain is shown from the adaptive pool.* Over $k = 1$ it adds #gain(real(3)) on the engineering problems, which is less than the margin. On ZCAT it adds #gain(zcat(3)), which leaves the question open.
+ *The angles help in one group, and harm in the other.* Against a tournament on $con$ alone, MSDR gains #gain(real(4)) on the engineering problems, but #gain(zcat(4)) on ZCAT. We did not test why.
+ *On ZCAT, the tournament of #isde is faster than MSDR's,* by #factor(zcat(5)), though it has no parameters. On the engineering problems its factor is #factor(real(5)), which is not significant after the correction.
+ *The gain in speed carries over to TDEA,* with #factor(zcat(6)) on ZCAT and #factor(real(6)) on the engineering problems.

#figure(image("/figures/help/curves.pdf", width: 80%), caption: [
  The races. On each instance the five median curves are scaled from 0 at the first population to 1 at their highest point, and then averaged. Two ZCAT instances with eight objectives have no factor, as uniform mating's HV was still 0 at half of the budget.
]) <curves>

On ZCAT, most of MSDR's gain comes with eight objectives, and most of the other tournament's lead over it comes with four (@curves); we did not plan that split. MSDR also costs time. Where the objectives cost next to nothing, a run of our compiled #star with $k = 1$
takes #slower times as long as one with uniform mating, which cancels the gain in evaluations.

Some of our earlier experiments were less favourable. On eight other engineering problems, most of which were solved long before their budget ended, the planned test did not show a gain in speed: the factor was #factor(on-re). On the paper's problems,
#isde itself was #factor(planned("ISDE+ over NSGA-III", "factor")) times as fast as NSGA-III, and was not shown to gain from MSDR. Gains in final HV in TDEA and in pymoo's NSGA-III were shown by their planned tests, but not in a later family of ten tests. The notebook
on this question lists all the planned tests.
]
