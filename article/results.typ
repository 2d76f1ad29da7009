// Every result in the article comes from one of these files, or from a figure.
#import "style.typ": *

#let table-at(path) = csv(path, row-type: dictionary)
#let drawn(name) = table-at("/figures/" + name + ".csv")
#let numbers(folder) = json("/figures/" + folder + "/numbers.json")
#let by-name(name) = drawn(name).map(r => (r.values().first(), r)).to-dict()

#let params = yaml("/params.yaml")
#let citation = yaml("/CITATION.cff")
#let contact = citation.abstract.split(". ").last()  // see README.md beside this file
#let head = json("/figures/headline.json")
#let rep = numbers("replication")
#let differs = numbers("differences")
#let accounts = by-name("differences/accounts")
#let equal = by-name("differences/equal")
#let leads = by-name("differences/leads")
#let levels = by-name("choices/level")
#let choices = by-name("choices/verdicts")
#let table1 = drawn("table1")
#let table2 = drawn("table2")
#let over-nsga3 = by-name("replication/against-nsga3")
#let published1 = table-at("/data/published/table1.csv")
#let index = table-at("/data/results/index.csv")

#let seeds(experiment) = params.experiments.at(experiment).seeds
#let instances = rows(table2, algorithm: "nsga3-star").len()
#let rivals-means = table2.len() - instances
#let star = box[NSGA-III\*]
#let isde = box[I#sub(typographic: false)[SDE]+]
#let con = math.op("Con")
#let csdr = params.algorithms.nsga2-csdr
#let against(version, rival) = rep.records.at(version).at(rival)
#let agree(account) = accounts.at(account).at("means that agree")
// The rows of a table that a notebook wrote as Markdown, with the header first.
#let markdown-rows(name) = {
  let lines = read("/figures/" + name + ".md").split("\n")
  let of-the-table = lines.filter(line => line.starts-with("|") and not line.starts-with("| ---"))
  of-the-table.map(line => line.split("|").slice(1, -1).map(cell => cell.trim().replace("\\", "")))
}
#let percent(x) = [#calc.round(100 * float(x))%]
#let ties(t, ..names) = {
  let (win, tie, loss) = names.pos().map(name => t.map(r => int(r.at(name))).sum())
  percent(tie / (win + tie + loss))
}
#let gain(r) = [#fixed(r.gain) (#interval(r.low, r.high))]
#let gain-in(r) = gain((gain: r.at("mean gain"), low: r.at("95% from"), high: r.to))
#let cell(problem, n_obj) = index.find(r => {
  r.experiment == "table2" and r.problem == problem and r.n_obj == str(n_obj)
})
#let sizes = (2, 4, 6, 8, 10)
#let authors = citation.authors.map(one => {
  one.at("name", default: ("given-names", "family-names").map(k => one.at(k, default: "")).join(" "))
})
