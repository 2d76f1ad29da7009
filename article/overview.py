"""Write figures/README.md, which shows the paper's eight figures and tables as we redraw them."""

from pathlib import Path
from typing import NamedTuple

FIGURES = Path(__file__).resolve().parents[1] / "figures"


class Item(NamedTuple):
    """One of the paper's figures or tables.

    Attributes:
        heading: its number and its subject.
        notebook: the name of the notebook that draws it.
        caption: what it shows. A table also has a caption of its own.
        remark: how our stored runs compare with what the paper says. A test checks its numbers.
        claims: the numbers of the paper's claims that rest on it.
    """

    heading: str
    notebook: str
    caption: str
    remark: str
    claims: list[int]


OPENING = """# The paper's figures and tables, redrawn

These are Figs 1–6 and Tables 1–2 of Dutta et al. (2021), from our runs of NSGA-III\\* as the paper
describes it. Under each, a remark set off as a quotation says how our results differ from
the paper's. We had the paper's text and tables but not its images, so we compare each figure with
what the paper says of it. [One table](table2-beside.md) sets the paper's Table 2 beside ours."""
ITEMS = {
    "fig1": Item(
        "Fig. 1: what k prefers",
        "01_convergence_degree",
        "A point's convergence degree, Con, is the sum of its objectives, each raised to the power "
        "k. This is Con against k for a central point A, a point B near a corner, and a dominated "
        "point C. Less is better.",
        "As the paper says, a k above 1 prefers the centre, and a k below 1 the corner.",
        [1],
    ),
    "fig2": Item(
        "Fig. 2: convex and concave fronts",
        "01_convergence_degree",
        "Con against k for the paper's two sets of points (a, b), and those points beside the "
        "fronts on which they are said to lie (c, d).",
        "The paper says that a lower k prefers inner points on a concave front. We find that a "
        "lower k prefers outer points on both kinds of front.",
        [2],
    ),
    "fig3": Item(
        "Fig. 3: CSDR on DTLZ1",
        "02_csdr_fronts",
        "Final populations on DTLZ1 with three objectives. Panels a–d have the rival NSGA-II/CSDR, "
        "whose k falls over a run by each of the paper's four schedules, and e and f are controls. "
        "Coverage is the share of the reference directions that are nearest to some member.",
        "Our fronts are uneven, as the paper says of its own. But they are no more uneven than "
        "those of plain NSGA-II, which has no k.",
        [3],
    ),
    "fig4": Item(
        "Fig. 4: CSDR on DTLZ3",
        "02_csdr_fronts",
        "Final populations of the same six algorithms on DTLZ3, with three objectives.",
        "Here too no schedule covers the front evenly. The paper says that this is because each k "
        "favours one region of the front, but we find no such bias.",
        [3],
    ),
    "fig5": Item(
        "Fig. 5: how the pool adapts",
        "03_pool_probabilities",
        "NSGA-III\\* has a pool of five values of k. This is the share of the parents that each "
        "picks, in a single run (left) and as the mean of all runs (right). A row stands for one "
        "of the paper's panels.",
        "In a single run the lead passes from one k to another, as the paper says. Much of that "
        "averages out: from a run's first fifth to its last, a share moves significantly on only "
        "2 of the 4 instances.",
        [4],
    ),
    "fig6": Item(
        "Fig. 6: wins, ties and losses",
        "05_compare_rivals",
        "The number of instances on which the paper's algorithm beats each rival by hypervolume, "
        "ties with it, and loses to it.",
        "We find fewer wins against every rival. Against I<sub>SDE</sub>+, the paper's 38 wins, 18 "
        "ties and 24 losses have become 20, 6 and 54. We come near the published counts only with "
        "[more generations than the paper states](../notebooks/06a_why_it_differs.ipynb).",
        [8, 10],
    ),
    "table1": Item(
        "Table 1: five pools of k",
        "04_compare_pools",
        "The paper runs NSGA-III\\* with five pools of k, and uses 2\\* elsewhere:\n\n"
        "- 1\\* is 1.2, 0.7, 0.5, 0.3, 0.1\n"
        "- 2\\* is 1.5, 1.2, 1, 0.5, 0.3\n"
        "- 3\\* is 1.5, 1, 0.7, 0.5, 0.1\n"
        "- 4\\* is 1.3, 1.1, 0.9, 0.5, 0.3\n"
        "- 5\\* is 1.2, 1, 0.8, 0.4, 0.1",
        "Most comparisons are ties, as in the paper. Its best pool, 2\\*, is our worst in wins and "
        "losses, but has our highest mean hypervolume.",
        [5],
    ),
    "table2": Item(
        "Table 2: the eight rivals",
        "05_compare_rivals",
        "M is the number of objectives.",
        "Of the rivals' 640 means, 635 agree with the paper's. Of the 80 means of NSGA-III\\*, "
        "only 28 do, and most of the others are lower: see "
        "[the two side by side](table2-beside.md).",
        [6, 7, 8],
    ),
}
CLOSING = """## The other folders

They hold our own analyses, and [the manual](../docs/study.md#From-each-figure-to-its-source) names
the notebook of each. Git has their tables as CSV; a redraw writes them as LaTeX and Markdown too.
"""


def links(stem: str, item: Item, files: dict[str, str]) -> str:
    """Link to an item's verdicts, to its notebook, and to its `files`, by name and ending."""
    found = [
        f"[verdict on claim {claim}](../notebooks/06_replication.ipynb#Claim-{claim})"
        for claim in item.claims
    ]
    found.append(f"[notebook {item.notebook[:2]}](../notebooks/{item.notebook}.ipynb)")
    found += [f"[{name}]({stem}.{ending})" for name, ending in files.items()]
    return " · ".join(found)


def section(stem: str, item: Item) -> str:
    """Write an item's part of the page."""
    if stem.startswith("fig"):
        shown = f"![{item.caption}]({stem}.png)"
        files = {"PDF": "pdf"}
    else:
        shown = (FIGURES / f"{stem}.md").read_text("utf-8").strip()
        files = {"LaTeX": "tex", "CSV": "csv"}
    paragraphs = [f"## {item.heading}", item.caption, shown, f"> {item.remark}"]
    return "\n\n".join([*paragraphs, links(stem, item, files)])


if __name__ == "__main__":
    sections = [section(stem, item) for stem, item in ITEMS.items()]
    (FIGURES / "README.md").write_bytes("\n\n".join([OPENING, *sections, CLOSING]).encode())
