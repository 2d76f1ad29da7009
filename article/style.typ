// The article's look, and how it shows the pipeline's numbers.

#let article(title, authors, body) = {
  set document(title: title, author: authors, date: none)
  set page(paper: "a4", margin: (x: 1.9cm, y: 1.8cm), numbering: "1")
  set text(font: "Libertinus Serif", size: 10pt, lang: "en", region: "gb")
  set par(justify: true, leading: 0.55em, spacing: 0.9em)
  set heading(numbering: "1.1")
  show heading: set text(size: 11.5pt)
  show heading: set block(above: 1.3em, below: 0.7em)
  show heading.where(level: 2): set text(size: 10.5pt)
  show link: set text(fill: rgb("#0055aa"))
  show figure.where(kind: table): set figure.caption(position: top)
  show figure.where(kind: image): set figure(supplement: "Fig.")
  set figure.caption(separator: ". ")
  show figure.caption: it => block(align(left, text(size: 9pt, it)))
  show figure: set block(spacing: 1.4em)
  set table(stroke: none, inset: (x: 4pt, y: 2.4pt))
  show table: set text(size: 8.8pt)
  show table: set par(justify: false)
  show "Alg. 3": [Alg.~3]
  body
}

// A number with so many decimals, zeros included.
#let fixed(x, digits: 4) = {
  let units = str(int(calc.round(calc.abs(float(x)) * calc.pow(10, digits))))
  let padded = "0" * calc.max(digits + 1 - units.len(), 0) + units
  let sign = if float(x) < 0 and units != "0" { "−" } else { "" }
  sign + padded.slice(0, -digits) + "." + padded.slice(-digits)
}

#let two(x) = fixed(x, digits: 2)
#let p-value(p) = if float(p) < 0.001 [< 0.001] else { fixed(p, digits: 3) }
#let thousands(n) = str(n).rev().clusters().chunks(3).map(c => c.join()).join(",").rev()

#let record(r) = [#r.win/#r.tie/#r.loss]
#let interval(low, high) = [#fixed(low) to #fixed(high)]
#let rows(data, ..where) = data.filter(r => where.named().pairs().all(((k, v)) => r.at(k) == v))

#let ruled(head, body, ..options) = table(
  columns: head.len(),
  align: (x, _) => if x == 0 { left } else { center },
  ..options,
  table.header(table.hline(), ..head, table.hline(stroke: 0.4pt)),
  ..body.flatten(),
  table.hline(),
)
