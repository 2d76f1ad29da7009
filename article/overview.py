"""Write figures/README.md, which shows the paper's eight figures and tables as we redraw them."""

from pathlib import Path
from typing import NamedTuple


class Item(NamedTuple):
    """A figure or table. `differs` is about the stored runs, and a test checks its numbers."""

    heading: str
    notebook: str
    caption: str
    differs: str
    claims: str


OPENING = """# The paper's figures and tables, redrawn

These are Figs 1–6 and Tables 1–2 of Dutta et al. (2021), from our runs of NSGA-III\\* as the paper
describes it. Under each, a remark set off as a quotation says how our results differ from
the paper's. [One table](table2-beside.md) sets the paper's Table 2 beside ours."""
ITEMS = {
    "fig1": Item(
        "Fig. 1: what k prefers",
        "01_convergence_degree",
        "The convergence degree Con against its exponent k, for a central point A, a point B near "
        "a corner, and a dominated point C. Less is better.",
        "Ours does not differ from the paper's, since it follows from the formula.",
        "claim 1",
    ),
    "fig2": Item(
        "Fig. 2: convex and concave fronts",
        "01_convergence_degree",
        "Con against k for the paper's two sets of points (a, b), and those points beside the "
        "fronts on which they are said to lie (c, d).",
        "The paper says that a lower k prefers inner points on a concave front. We find that it "
        "prefers outer points on both kinds of front.",
        "claim 2",
    ),
    "fig3": Item(
        "Fig. 3: CSDR on DTLZ1",
        "02_csdr_fronts",
        "Final populations on DTLZ1 with three objectives, under the paper's four schedules of k "
        "(a–d) and two controls (e, f).",
        "Our fronts are uneven, as the paper's are. But they are no more uneven than those of "
        "plain NSGA-II, which we add as a control.",
        "claim 3",
    ),
    "fig4": Item(
        "Fig. 4: CSDR on DTLZ3",
        "02_csdr_fronts",
        "Final populations of the same six algorithms on DTLZ3, with three objectives.",
        "Here too no schedule covers the front evenly, but we do not find the bias by k that the "
        "paper gives as the cause.",
        "claim 3",
    ),
    "fig5": Item(
        "Fig. 5: how the pool adapts",
        "03_pool_probabilities",
        "The share of the parents that each k picks, over a run. A row stands for one of the "
        "paper's panels.",
        "The shares move over a run, as in the paper. We draw the median of 30 runs, since single "
        "runs differ much from each other.",
        "claim 4",
    ),
    "fig6": Item(
        "Fig. 6: wins, ties and losses",
        "05_compare_rivals",
        "The number of instances on which the paper's algorithm beats each rival by hypervolume, "
        "ties with it, and loses to it.",
        "We find fewer wins against every rival. Against I<sub>SDE</sub>+, the paper's 38 wins, 18 "
        "ties and 24 losses have become 20, 6 and 54. The published runs look like "
        "[longer ones](../notebooks/06a_why_it_differs.ipynb).",
        "claims 8 and 10",
    ),
    "table1": Item(
        "Table 1: five pools of k",
        "04_compare_pools",
        "",
        "Most comparisons are ties, as in the paper. But its best pool, 2\\*, is our worst in wins "
        "and losses, though not in mean hypervolume.",
        "claim 5",
    ),
    "table2": Item(
        "Table 2: the eight rivals",
        "05_compare_rivals",
        "",
        "Of the rivals' 640 means, 635 agree with the paper's. Of the 80 of NSGA-III\\*, 28 do, "
        "and most of the others are lower: see [the two side by side](table2-beside.md).",
        "claims 6, 7 and 8",
    ),
}
CLOSING = """## The other folders

They hold our own analyses, and [the manual](../docs/study.md#from-each-figure-to-its-source) names
the notebook of each. Git has their tables as CSV; a redraw writes them as LaTeX and Markdown too.
"""


def section(stem: str, item: Item, folder: Path) -> list[str]:
    """An item's paragraphs."""
    if item.caption:
        shown = [item.caption, f"![{item.caption}]({stem}.png)"]
    else:
        shown = (folder / f"{stem}.md").read_text("utf-8").strip().split("\n\n")
    kinds = {"PDF": "pdf"} if item.caption else {"LaTeX": "tex", "CSV": "csv"}
    links = [
        f"[The verdict on {item.claims}](../notebooks/06_replication.ipynb#The-verdicts)",
        f"[notebook {item.notebook[:2]}](../notebooks/{item.notebook}.ipynb)",
        *(f"[{name}]({stem}.{ending})" for name, ending in kinds.items()),
    ]
    return [f"## {item.heading}", *shown, f"> {item.differs}", " · ".join(links)]


if __name__ == "__main__":
    figures = Path(__file__).resolve().parents[1] / "figures"
    parts = [part for stem, item in ITEMS.items() for part in section(stem, item, figures)]
    (figures / "README.md").write_bytes("\n\n".join([OPENING, *parts, CLOSING]).encode())
