#import "results.typ": *
#import "helps.typ"

#heading(numbering: none)[Appendix]
#show figure: set figure(placement: none)
#counter(figure.where(kind: image)).update(0)
#counter(figure.where(kind: table)).update(0)
#set figure(numbering: n => "A" + str(n))
#set heading(numbering: none)

== The paper's claims, one by one

@claims splits each of the paper's twelve claims into its parts, and says which hold for #star as described. `docs/claims.md` in the repository has each part's rule.

#figure(caption: [
  The paper's claims, in our words. † marks a later rule. "No" means that our rule is not met. To be _level_ is to have a mean HV at most #params.statistics.level_margin lower.
], {
  show table: set text(size: 8pt)
  ruled(
    ([], [the paper says], [holds], [we measure]),
    drawn("replication/verdicts").map(r => (
      r.claim, r.at("the paper says"), if r.holds == "no" { strong(r.holds) } else { r.holds }, r.at("we measure"),
    )),
    columns: (auto, 1fr, auto, 1.2fr), align: left,
  )
}) <claims>

*How the rules changed.* Nine rules were fixed before the study, after a pilot. After seeing its runs we added rules for three claims that we had left out, and new rules where the first
used other problems or algorithms than the paper's statement, or could hold merely because nothing differs. By their first rules, claims 3, 6 and 12 held in full. Two of our rules then proved to
ask more than the paper says. By those, the second parts of claims 4 and 12 failed: we had asked that the problems differ at both numbers of objectives, and that the other $k$ be ahead somewhere.

*Where our rules are strict.* The published tables themselves fail our rules for claims 5 and 7. The repaired port meets claim 8 against #rep.meets of the eight rivals. And the failure of the reference directions with two objectives, in claim 11,
comes from the paper's scaling: with the range of the retained fronts, that record is #numbers("choices").against_crowding.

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
    ([tournament], [its winners mate], [the members at the winners' places in a sorted copy mate]),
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
  The gain in HV when all have 1,000 generations, with #seeds("equal-budget") runs each, beside that at the stated budgets. The six $p$ are one family.
], ruled(
  ([], [at the stated budgets], [at 1,000 generations], $p$, [record], $A_12$, [detectable]),
  equal.pairs().map(((name, r)) => (
    name, r.at("at the stated budgets"), gain-in(r), p-value(r.at("corrected p")), r.at("wins/ties/losses"), r.A12, fixed(r.detectable),
  )),
  inset: (x: 2.5pt, y: 2.4pt),
)) <equal>

#helps.appendix

== The paper's figures and tables, from our runs

@fig1 to @fig6 are the paper's Figs 1–6, and @table1 and @table2 its Tables 1 and 2, for #star as described. @beside sets its Table 2 beside ours.

#let pools = table1.map(r => r.algorithm).dedup()
#let values = ("pool-1", "nsga3-star", "pool-3", "pool-4", "pool-5").map(name => params.algorithms.at(name).pool)
#let pair(a, b) = {
  let theirs = rows(published1, pool: a.first(), against: b.first()).first()
  [#theirs.wins/#theirs.ties/#theirs.losses | #record(rows(table1, algorithm: a, against: b).first())]
}
#figure(caption: [
  Wins/ties/losses of each pool (row) against each other (column): the published record, then ours. Of the published comparisons #ties(published1, "wins", "ties", "losses") are ties, and of ours
  #ties(table1, "win", "tie", "loss"). The paper's best pool, 2\*, has the worst record in our runs.
], {
  show table: set text(size: 8pt)
  ruled(([pool], [values of $k$], ..pools), inset: (x: 3.5pt, y: 2.4pt), pools.zip(values).map(((a, own)) => (
    a, own.map(str).join(", "), pools.map(b => if a == b [] else { pair(a, b) }),
  )))
}) <table1>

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
#figure(image("/figures/fig3.pdf", width: 86%), caption: [
  Final populations on DTLZ1 with three objectives. CSDR1–4 are the paper's four schedules of $k$, from 1.6 to 1.0, 1.1, 1.2 and 1.4; (e) and (f) are
  controls. _Coverage_ is the share of the reference directions that are nearest to some member. Its median is
  #percent(coverage.CSDR1) for CSDR1, #percent(coverage.at("NSGA-II")) for NSGA-II and #percent(coverage.at("random points")) for random points.
]) <fig3>
#figure(image("/figures/fig4.pdf", width: 86%), caption: [The same on DTLZ3.]) <fig4>
#figure(image("/figures/fig5.pdf", width: 90%), caption: [
  The share of the parents, or probability, of each $k$ over a run. A row stands for one of the paper's panels.
]) <fig5>
#figure(image("/figures/fig6.pdf", width: 80%), caption: [#star against each rival.]) <fig6>

#set page(margin: (x: 1.1cm, top: 1.3cm, bottom: 1.6cm))
#let names = table2.map(r => r.label).dedup()
#let signs = (win: "+", tie: "≈", loss: "−")
#let full-page(head, body) = {
  show table: set text(size: 6.8pt)
  ruled(head, body, inset: (x: 2pt, y: 2.15pt), columns: head.len())
}
#figure(caption: [
  HV of #star as described and of its rivals: mean (standard deviation) of #seeds("table2") runs, with the best mean in
  bold. #star is better (+), worse (−) or neither (≈). The repository's book has a picture of each problem's runs.
], full-page(([], $M$, ..names), {
  for cells in table2.chunks(names.len()) {
    let best = calc.max(..cells.map(r => float(r.mean)))
    (upper(cells.first().problem), cells.first().n_obj) + cells.map(r => {
      let shown = [#fixed(r.mean)#signs.at(r.outcome, default: "") (#short(r.std))]
      if float(r.mean) == best and best > 0 { strong(shown) } else { shown }
    })
  }
  ([+/≈/−], [], []) + names.slice(1).map(name => {
    signs.keys().map(o => str(rows(table2, label: name, outcome: o).len())).join("/")
  })
})) <table2>

#let (head, ..beside) = csv("/figures/table2-beside.csv")
#figure(caption: [
  Mean HV: the paper's, then ours with #star as described, then ± the gap that is allowed, in units of 0.0001. Bold with ≠: the gap is larger.
], full-page(head, beside.flatten().map(own => {
  let shown = own.replace(regex("±0\.0*([0-9]+)"), found => "±" + found.captures.first()).replace(regex("\b0\."), ".")
  if "≠" in shown { strong(shown) } else { shown }
}))) <beside>
