#import "results.typ": *
#import "helps.typ"

#heading(numbering: none)[Appendix]
#show figure: set figure(placement: none)
#counter(figure.where(kind: image)).update(0)
#counter(figure.where(kind: table)).update(0)
#set figure(numbering: n => "A" + str(n))
#set heading(numbering: none)
#set text(size: 9.3pt)

== The paper's claims, part by part

#let parts = rows(drawn("replication/parts"), decides: "True")
#show <claims>: set block(breakable: true)
#figure(caption: [
  The parts of the claims in @verdicts. † marks a later rule. "No" means that our rule is not met, which need not show the opposite. `docs/claims.md` in the repository has each rule.
], {
  show table: set text(size: 8pt)
  ruled(
    ([part], [holds], [we measure]),
    parts.map(part => (
      part.claim + part.part + if part.round != "1" { "†" },
      part.holds,
      // The records against each rival have a figure of their own.
      if part.part == "" { part.measured } else [#part.measured #part.detail],
    )),
    columns: (auto, auto, 1fr), align: left, inset: (x: 4pt, y: 2pt),
  )
}) <claims>

#let later-4a = rows(drawn("replication/parts"), claim: "4", part: "a", decides: "False").first()
*How the rules changed.* Nine rules were fixed before the study, after a pilot. After seeing its runs we added rules for three claims that we had left out, and for 3b. We also replaced rules that
misread the paper or could hold merely because nothing differs. So 6b now asks for a tie in the paper's test, where it had asked for a mean HV within #params.statistics.level_margin of the best. Part 4a fails its planned rule, which decides. A later test passed: #lower(later-4a.measured.first())#later-4a.measured.slice(1)
Both tests ask whether the shares move, and not which $k$ is best. Part 4b held by its planned rule, which chance alone passes, and failed a later one that asked more than the paper says.
Claim 12 denies that two things are both true, so one part would be enough. Its planned rule counted the inconclusive 12b against the paper, and a later rule had counted it in the paper's favour.

*Where our rules are strict.* The published tables themselves fail our rules for 5b and 7b. The repaired port meets claim 8 against #rep.meets of the eight rivals. Part 11c fails because of
the paper's scaling: if the range is taken only over the fronts from which the survivors come, the record there is #numbers("choices").against_crowding.

#helps.appendix

== Experiments that we took out

The repository no longer holds the runs of eight earlier experiments; its commit `f4d071f` does. This is what they asked and found.

- One judged claim 9 by its first rule, on twelve instances, with the verdict "partly". MSDR beat three other matings, but no gain was shown from the pool. In fact $k = 1$ alone beat the pool, by
  #fixed(-rep.over_one_k.gain) in HV (#interval(-rep.over_one_k.high, -rep.over_one_k.low), over seeds).
- One judged claim 12 by a first rule that varied $k$ in the mating of #star. The claim held, but only because nothing differed.
- One combined the parts that had done best. Nothing that we added to literal Alg. 3 helped.
- Two varied the budget on twelve instances. Plain NSGA-III fitted the published #star best, at four times the stated budget, except on WFG1, whose stated budget is 1,000 generations. A third found that our port at 1,000 generations also fits problems that had not suggested the idea.
- Two ran 240 other seeds of cells whose runs can collapse. NSGA-II/SDR on DTLZ3 with four objectives, which disagrees in @agreement, then agreed. MOEA/D on DTLZ3 with ten, which is one of the #head.rivals_agree that agree, then did not.

== Details

#figure(caption: [
  Population sizes, and numbers of variables. WFG has $M - 1$ position variables.
], ruled(([objectives, $M$], ..sizes.map(str)), (
  ([divisions of the reference lattice], [99], [8], [4 and 3], [3 and 3], [3 and 2]),
  ([population], sizes.map(m => cell("dtlz1", m).pop_size)),
  ([variables of DTLZ1; DTLZ2–6; DTLZ7], sizes.map(m => {
    ("dtlz1", "dtlz2", "dtlz7").map(p => cell(p, m).n_var).join("; ")
  })),
  ([variables of WFG2 and 3; other WFG], sizes.map(m => {
    ("wfg2", "wfg4").map(p => cell(p, m).n_var).join("; ")
  })),
))) <sizes>

#figure(caption: [How the authors' code, and so our port, differs from the paper's description.], ruled(
  ([], [as described], [the authors' code]), (
    ([tournament], [its winners mate], [its winners are found in a sorted copy, and looked up in the unsorted population]),
    ([pool], params.algorithms.nsga3-star.pool.map(str).join(", "), params.algorithms.pool-3.pool.map(str).join(", ")),
    ([relation], [the test on Con and the angle], [that, or Pareto dominance]),
    ([niche size], [$a$ falls to 40], [$a$ falls to 45, and duplicates do not count]),
    ([scaling in MSDR], [to $[0, 1]$], [a shift by the ideal point, and a division only if the ranges are within 20-fold]),
    ([parents for each $k$], [$p N$, for a population of $N$], [rounded up, then down to even; the last $k$ takes the rest]),
    ([credit $c$], [the children that survived], [all survivors, by the $k$ that they were born with]),
    ([scaling in survival], [by the range], [by NSGA-III's intercepts]),
  ), align: left,
)) <differences>

#figure(caption: [
  The gain in HV when all have 1,000 generations, with #seeds("equal-budget") runs each, beside that at the stated budgets. The six $p$ have Holm's correction, and decide. The gain at the stated budgets is a later addition, and so are two more columns: $A_12$ @a12 is the
  chance that a run beats one of the rival's, and the test would find the _detectable_ gain four times in five.
], ruled(
  ([], [at the stated budgets], [at 1,000 generations], $p$, [record], $A_12$, [detectable]),
  equal.pairs().map(((name, r)) => (
    name, r.at("at the stated budgets"), gain-in(r), p-value(r.at("corrected p")), r.at("wins/ties/losses"), r.A12, fixed(r.detectable),
  )),
  inset: (x: 2.5pt, y: 2.4pt),
)) <equal>

== The paper's figures and tables, from our runs

@fig1 to @fig5 are the paper's Figs 1–5, and the top right panel of @panels is its Fig. 6. @table1 and @table2 are its Tables 1 and 2, for #star as described, and @beside sets its Table 2 beside ours.

#grid(columns: (1fr, 1.75fr), gutter: 1.5em, align: bottom,
  [#figure(image("/figures/fig1.pdf"), caption: [
    Con against $k$ for a central point A, a point B near a corner, and a dominated point C. Less is better.
  ]) <fig1>],
  [#figure(image("/figures/fig2.pdf"), caption: [
    Con against $k$ for the paper's two sets of points (a, b), and those points beside the fronts of ZDT1 and ZDT2 @zdt,
    on which they are said to lie (c, d).
  ]) <fig2>],
)
#let coverage = drawn("coverage").first()
#figure(image("/figures/fig3.pdf", width: 68%), caption: [
  Final populations on DTLZ1 with three objectives. CSDR1–4 are the paper's four schedules of $k$, from 1.6 to 1.0, 1.1, 1.2 and 1.4; (e) and (f) are
  controls. _Coverage_ is the share of the reference directions that are nearest to some member. Each panel shows one run; over all runs the median is
  #percent(coverage.CSDR1) for CSDR1, #percent(coverage.at("NSGA-II")) for NSGA-II and #percent(coverage.at("random points")) for random points.
]) <fig3>
#figure(image("/figures/fig4.pdf", width: 68%), caption: [The same on DTLZ3.]) <fig4>
#figure(image("/figures/fig5.pdf", width: 82%), caption: [
  The share of the parents, or probability, of each $k$ over a run: in the run with the first seed (left), and as the mean over all seeds (right). A row stands for one of the paper's panels.
]) <fig5>

#let pools = table1.map(r => r.algorithm).dedup()
#let values = ("pool-1", "nsga3-star", "pool-3", "pool-4", "pool-5").map(name => params.algorithms.at(name).pool)
#let pair(a, b) = {
  let theirs = rows(published1, pool: a.first(), against: b.first()).first()
  [#theirs.wins/#theirs.ties/#theirs.losses | #record(rows(table1, algorithm: a, against: b).first())]
}
#figure(caption: [
  Wins/ties/losses of each pool (row) against each other (column): the published record, then ours. Of the published comparisons #ties(published1, "wins", "ties", "losses") are ties, and of ours
  #ties(table1, "win", "tie", "loss"). The paper's best pool, 2\*, has the worst record in our runs, but the highest mean HV.
], {
  show table: set text(size: 8pt)
  ruled(([pool], [values of $k$], ..pools), inset: (x: 3.5pt, y: 2.4pt), pools.zip(values).map(((a, own)) => (
    a, own.map(str).join(", "), pools.map(b => if a == b [] else { pair(a, b) }),
  )))
}) <table1>

#set page(margin: (x: 1.1cm, top: 1.3cm, bottom: 1.6cm))
#let full-page(head, body) = {
  show table: set text(size: 6.8pt)
  ruled(head, body, inset: (x: 2pt, y: 2.15pt), columns: head.len())
}
// The notebook has rounded these numbers from the runs. Its CSV has six digits, and to round those again can change the last.
#let (head, ..ours) = markdown-rows("table2")
#figure(caption: [
  HV of #star as described and of its rivals: mean (standard deviation) of #seeds("table2") runs, with the best mean in
  bold. #star is better (+), worse (−) or neither (≈). The repository's book has a picture of each problem's runs.
], full-page(head, ours.flatten().map(cell => {
  if cell.starts-with("**") { strong(cell.trim("*")) } else { cell }
}))) <table2>

#let (head, ..beside) = csv("/figures/table2-beside.csv")
#figure(caption: [
  Mean HV: the paper's, then ours with #star as described, then ± the gap that is allowed, in units of 0.0001. Bold with ≠: the gap is larger.
], full-page(head, beside.flatten().map(own => {
  let shown = own.replace(regex("±0\.0*([0-9]+)"), found => "±" + found.captures.first()).replace(regex("\b0\."), ".")
  if "≠" in shown { strong(shown) } else { shown }
}))) <beside>
