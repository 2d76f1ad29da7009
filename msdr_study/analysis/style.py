"""One look for every figure. The colours are Paul Tol's, made for colour-blind readers."""

import colorsys
import textwrap
from collections.abc import Callable, Iterable
from functools import wraps
from itertools import chain, count
from pathlib import Path
from typing import Any, ParamSpec

import matplotlib.pyplot as plt
import pandas as pd
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.transforms import Bbox

from msdr_study.labels import written

WIDTH = 6.5  # inches: a journal page's text
_COLOURS = {
    "nsga3-star": "#CC6677",
    "nsga3-star-released": "#882255",
    "nsga3-star-repaired": "#EE7733",
    "nsga2": "#88CCEE",
    "nsga2-sdr": "#44AA99",
    "nsga2-csdr": "#117733",
    "moead": "#DDCC77",
    "moead-de": "#999933",
    "nsga3": "#332288",
    "theta-dea": "#AA4499",
    "isde-plus": "#6699CC",
}
SERIES = ["#0077BB", "#33BBEE", "#009988", "#EE7733", "#CC3311", "#EE3377"]  # not algorithms
OUTCOME_COLOURS = {"win": "#0077BB", "tie": "#DDDDDD", "loss": "#EE7733"}
_SPARE = ["#000000", "#EE7733", "#009988", "#999999", "#EE3377", "#33BBEE", "#CC3311"]
STYLE: Any = ["default", Path(__file__).with_name("matplotlibrc")]
# For a figure that is laid out already. With any engine, even "none", each file is drawn twice.
NO_LAYOUT: Any = {"figure.constrained_layout.use": False, "figure.autolayout": False}
P = ParamSpec("P")


def colour(algorithm: str) -> str:
    """An algorithm's colour; dark grey for those that the paper does not have."""
    return _COLOURS.get("nsga2-csdr" if algorithm.startswith("csdr") else algorithm, "#444444")


def colours(algorithms: Iterable[str]) -> dict[str, str]:
    """A colour for each: its own if it has one, and otherwise the next that is free."""
    own = {name: _COLOURS.get(name) for name in algorithms}
    hues = (((0.12 + 0.618034 * i) % 1, 0.3 + 0.15 * (i % 3)) for i in count())  # golden angles
    further = (to_hex(colorsys.hls_to_rgb(hue, lightness, 0.7)) for hue, lightness in hues)
    free = (ink for ink in chain(_SPARE, further) if ink not in own.values())
    return {name: ink or next(free) for name, ink in own.items()}


def literal(label: str) -> str:
    """A label in which matplotlib reads as mathematics only what is marked so."""
    return written(label, lambda text: text.replace("$", r"\$"))


def described(figure: Figure, alt: str, numbers: pd.DataFrame | None = None) -> Figure:
    """The figure, with its text for readers who cannot see it, and numbers to save beside it."""
    figure.set_label(written(" ".join(alt.split())))
    if numbers is not None:
        figure.numbers = numbers  # type: ignore[attr-defined]
    return figure


def footnote(figure: Figure, text: str) -> Figure:
    """The figure, made taller by a note at its foot if there is one."""
    lines = textwrap.wrap(text.strip(), 115)
    if lines:
        width, height = figure.get_size_inches()
        figure.set_size_inches(width, height + 0.14 * len(lines))
        share = 1 - height / figure.get_figheight()
        for legend in figure.legends:  # the layout makes room for one only at the very foot
            legend.set_bbox_to_anchor((0, share, 1, 1 - share))
            share = legend.get_window_extent().y1 / figure.bbox.height
        figure.set_layout_engine("constrained", rect=(0, share, 1, 1 - share))
        figure.text(0.01, 0.005, literal("\n".join(lines)), fontsize=7.5, va="bottom")
    return figure


def styled(draw: Callable[P, Figure]) -> Callable[P, Figure]:
    """Draw in the project's style, leaving matplotlib's settings as they were."""

    @wraps(draw)
    def in_style(*args: P.args, **kwargs: P.kwargs) -> Figure:
        with plt.style.context(STYLE):
            figure = draw(*args, **kwargs)
            layout = figure.get_layout_engine()  # ticks take their style when they are first made
            if isinstance(layout, ConstrainedLayoutEngine):
                layout.execute(figure)
            else:
                figure.draw_without_rendering()
        with plt.rc_context(NO_LAYOUT):
            figure.set_layout_engine(None)
        for ax in figure.axes:  # the layout's last digits vary from run to run, and a PDF has them
            ax.set_position(Bbox(ax.get_position(original=True).get_points().round(5)))
        return figure

    return in_style
