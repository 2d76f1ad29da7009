"""One look for every figure. The colours are Paul Tol's, made for colour-blind readers."""

import colorsys
import textwrap
from collections.abc import Callable, Iterable, Iterator
from functools import wraps
from itertools import count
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
_GOLDEN_TURN = 0.618034  # hues this far apart on the colour wheel never repeat
_NOTE_CHARACTERS = 115  # that fit into a line of a footnote
_NOTE_LINE_HEIGHT = 0.14  # inches
P = ParamSpec("P")


def colour(algorithm: str) -> str:
    """An algorithm's colour; dark grey for those that the paper does not have."""
    if algorithm.startswith("csdr"):  # the variants in Figs 3 and 4
        return _COLOURS["nsga2-csdr"]
    return _COLOURS.get(algorithm, "#444444")


def colours(algorithms: Iterable[str]) -> dict[str, str]:
    """A colour for each algorithm: its own if it has one, and otherwise the next that is free."""
    names = list(dict.fromkeys(algorithms))
    taken = {_COLOURS[name] for name in names if name in _COLOURS}
    free = (spare for spare in _spare_colours() if spare not in taken)
    return {name: _COLOURS.get(name) or next(free) for name in names}


def _spare_colours() -> Iterator[str]:
    """An endless supply of colours: the spare ones, and then hues in three shades by turns."""
    yield from _SPARE
    for i in count():
        hue = (0.12 + _GOLDEN_TURN * i) % 1
        lightness = 0.3 + 0.15 * (i % 3)
        yield to_hex(colorsys.hls_to_rgb(hue, lightness, s=0.7))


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
    lines = textwrap.wrap(text.strip(), _NOTE_CHARACTERS)
    if not lines:
        return figure
    width, height = figure.get_size_inches()
    figure.set_size_inches(width, height + _NOTE_LINE_HEIGHT * len(lines))

    # From the foot up come the note, any legends, and the panels. The layout would make room for a
    # legend only at the very foot, so each is placed here. `floor` is a share of the height.
    floor = 1 - height / figure.get_figheight()
    for legend in figure.legends:
        legend.set_bbox_to_anchor((0, floor, 1, 1 - floor))
        floor = legend.get_window_extent().y1 / figure.bbox.height
    figure.set_layout_engine("constrained", rect=(0, floor, 1, 1 - floor))
    figure.text(0.01, 0.005, literal("\n".join(lines)), fontsize=7.5, va="bottom")
    return figure


def styled(draw: Callable[P, Figure]) -> Callable[P, Figure]:
    """Make a function draw in the project's style, and leave matplotlib's settings as they were."""

    @wraps(draw)
    def in_style(*args: P.args, **kwargs: P.kwargs) -> Figure:
        with plt.style.context(STYLE):
            figure = draw(*args, **kwargs)
            _lay_out(figure)  # this makes the ticks, which take the style that holds at the time
        _freeze_layout(figure)
        return figure

    return in_style


def _lay_out(figure: Figure) -> None:
    engine = figure.get_layout_engine()
    if isinstance(engine, ConstrainedLayoutEngine):
        engine.execute(figure)
    else:
        figure.draw_without_rendering()


def _freeze_layout(figure: Figure) -> None:
    """Keep the panels where they are, so that saving the figure does not lay it out again."""
    with plt.rc_context(NO_LAYOUT):
        figure.set_layout_engine(None)
    for ax in figure.axes:  # the layout's last digits vary from run to run, and a PDF has them
        corners = ax.get_position(original=True).get_points()
        ax.set_position(Bbox(corners.round(5)))
