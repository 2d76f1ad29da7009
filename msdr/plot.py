"""Draw a front."""

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from msdr._kernels.compiled import Floats

_INCHES_FOR_A_NUMBER = 0.55  # parallel axes that stand closer than this have their numbers turned
_LONGEST_LEVEL_NAME = 8  # characters; between such axes, longer names are turned too


def plot_front(
    F: Floats,
    ax: Axes | None = None,
    color: str = "#0072B2",
    names: list[str] | None = None,
    limits: Floats | None = None,
) -> Axes:
    """Draw the objectives `F`, which have one row for each point, and return the axes.

    Two or three objectives give a scatter plot, and more give parallel coordinates.

    Args:
        F: the objectives.
        ax: the axes to draw on; by default, those of a new figure.
        color: that of the points or lines.
        names: those of the objectives; by default f₁, f₂ and so on.
        limits: a row of least values and a row of greatest values, to give several plots one
            scale. By default each objective has its own range.
    """
    n_obj = F.shape[1]
    if names:
        names = [name.replace("$", r"\$") for name in names]  # or matplotlib reads them as maths
    else:
        names = [f"$f_{{{m + 1}}}$" for m in range(n_obj)]
    if ax is None:
        ax = plt.figure(layout="constrained").add_subplot(projection="3d" if n_obj == 3 else None)
    if (ax.name == "3d") != (n_obj == 3):
        raise ValueError("three objectives, and only three, need axes with projection='3d'")
    if n_obj <= 3:
        _scatter(ax, F, color, names, limits)
    else:
        _parallel_coordinates(ax, F, color, names, limits)
    return ax


def _scatter(ax: Axes, F: Floats, color: str, names: list[str], limits: Floats | None) -> None:
    ax.plot(*F.T, "o", color=color, markersize=2.5)
    axis_labels = dict(zip(["xlabel", "ylabel", "zlabel"], names, strict=False))
    ax.set(**axis_labels)
    if limits is not None:
        ax.plot(*limits.T, alpha=0)  # an invisible line stretches the axes to the limits
    if ax.name == "3d":
        ax.view_init(elev=25, azim=45)  # type: ignore[attr-defined]
        ax.set_box_aspect(None, zoom=0.85)  # type: ignore[call-arg]


def _parallel_coordinates(
    ax: Axes, F: Floats, color: str, names: list[str], limits: Floats | None
) -> None:
    """Draw each point as a line across one upright axis for each objective."""
    n_obj = F.shape[1]
    low, high = (F.min(axis=0), F.max(axis=0)) if limits is None else limits
    heights = (F - low) / np.where(high > low, high - low, 1)
    lines = [np.column_stack([range(n_obj), point]) for point in heights]
    ax.add_collection(LineCollection(lines, color=color, alpha=0.3, linewidth=0.7))

    inches_an_axis = ax.bbox.width / ax.figure.dpi / n_obj
    crowded = inches_an_axis < _INCHES_FOR_A_NUMBER
    _draw_upright_axes(ax, low, high, crowded)

    ax.set_xticks(range(n_obj), names)
    if crowded:
        names_are_long = max(map(len, names)) > _LONGEST_LEVEL_NAME
        ax.tick_params("x", labelsize="x-small", rotation=90 if names_are_long else 0)
    ax.set(xlim=(-0.4, n_obj - 0.6), yticks=[])
    ax.set(xlabel="objective", ylabel="least to greatest value")
    ax.grid(False)


def _draw_upright_axes(ax: Axes, low: Floats, high: Floats, crowded: bool) -> None:
    """Draw each objective's axis, with its least value below it and its greatest above."""
    below = [f"{value:.3g}" for value in low]
    above = [f"{value:.3g}" for value in high]
    size = "x-small" if crowded else "small"
    rotation = 90 if crowded else 0
    for m in range(len(low)):
        ax.plot([m, m], [0, 1], color="0.3", linewidth=0.6)
        ax.text(m, -0.02, below[m], ha="center", va="top", size=size, rotation=rotation)
        ax.text(m, 1.01, above[m], ha="center", va="bottom", size=size, rotation=rotation)

    margin = 0.15  # for the numbers, in heights of an axis
    if crowded:  # a turned number is as tall as it is long
        margin = max(0.4, 0.09 * max(map(len, below + above)))
    ax.set_ylim(-margin, 1 + margin)
