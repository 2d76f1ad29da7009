"""The parts of a figure that has a panel for each instance: its grid, its curves and its legend."""

import math
from collections.abc import Iterable
from itertools import cycle
from typing import Any, NamedTuple

import matplotlib.pyplot as plt
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from msdr_study.analysis.style import WIDTH, colours, literal
from msdr_study.analysis.terms import INSTANCE, Labels, Rules, title
from msdr_study.labels import wrapped

Looks = dict[str, dict[str, Any]]  # how each algorithm's line is drawn
MOST_ACROSS = 3  # panels that are still legible side by side on a page
_DASHES = ["-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1))]
_MARKERS = "os^DvPX*<>hp"
_LEGEND_CHARACTERS = 72  # that fit across a page
_KEY_CHARACTERS = 8  # the room that a legend's sample of a line takes
_MOST_LEGEND_COLUMNS = 4
_LEGEND_ROW_HEIGHT = 0.19  # inches


class Panel(NamedTuple):
    """A panel of a figure, and the rows that are to be drawn in it."""

    ax: Axes
    rows: pd.DataFrame


def heading(problem: str, n_obj: int, rules: Rules, width: int = 22) -> str:
    """An instance's title, in lines of about so many characters."""
    name = title(problem, rules)
    fits_one_line = len(name) + len(" M = 2") <= width
    gap = " " if fits_one_line else "\n"
    return f"{literal(wrapped(name, width))},{gap}$M$ = {n_obj}"


def page_size(n_rows: int) -> tuple[float, float]:
    """The width and height in inches of a figure with so many rows of panels."""
    return WIDTH, 1 + 1.5 * n_rows


def grid(rows: pd.DataFrame, rules: Rules) -> tuple[Figure, list[Panel]]:
    """A figure as wide as a page, with a titled panel for each instance's rows."""
    instances = rows.groupby(INSTANCE, sort=False)
    across = 2 if len(instances) == 4 else min(len(instances), MOST_ACROSS)
    down = math.ceil(len(instances) / across)
    figure = plt.figure(figsize=page_size(down))
    panels = []
    for place, ((problem, n_obj), own_rows) in enumerate(instances, start=1):
        ax = figure.add_subplot(down, across, place, title=heading(problem, n_obj, rules))
        panels.append(Panel(ax, own_rows))
    return figure, panels


def line_looks(algorithms: Iterable[str]) -> Looks:
    """A colour, a dash pattern and a marker for each algorithm's line."""
    dashes = cycle(_DASHES)
    markers = cycle(_MARKERS)
    looks = {}
    for name, colour in colours(algorithms).items():
        looks[name] = {
            "color": colour,
            "linestyle": next(dashes),
            "marker": next(markers),
            "markersize": 4,
            "markerfacecolor": "white",
            "markeredgecolor": colour,
        }
    return looks


def add_legend(figure: Figure, looks: Looks, labels: Labels) -> None:
    """Put a legend below the panels, and make the figure taller if it takes several rows."""
    keys = [Line2D([], [], **look) for look in looks.values()]
    names = [literal(labels[name]) for name in looks]
    widest_entry = _KEY_CHARACTERS + max(map(len, names))
    columns_that_fit = max(_LEGEND_CHARACTERS // widest_entry, 1)
    n_columns = min(len(names), columns_that_fit, _MOST_LEGEND_COLUMNS)
    figure.legend(keys, names, loc="outside lower center", ncols=n_columns, handlelength=3.5)
    further_rows = math.ceil(len(names) / n_columns) - 1
    figure.set_figheight(figure.get_figheight() + _LEGEND_ROW_HEIGHT * further_rows)
