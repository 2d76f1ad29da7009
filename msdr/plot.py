"""Draw a front."""

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from msdr._kernels.compiled import Floats


def plot_front(
    F: Floats,
    ax: Axes | None = None,
    color: str = "#0072B2",
    names: list[str] | None = None,
    limits: Floats | None = None,
) -> Axes:
    """A scatter for two or three objectives; above, parallel coordinates, each on its own range
    or between `limits`: the least values, then the greatest."""
    n_obj = F.shape[1]
    names = [name.replace("$", r"\$") for name in names or []]  # or matplotlib reads them as maths
    names = names or [f"$f_{{{m + 1}}}$" for m in range(n_obj)]
    if ax is None:
        ax = plt.figure(layout="constrained").add_subplot(projection="3d" if n_obj == 3 else None)
    if (ax.name == "3d") != (n_obj == 3):
        raise ValueError("three objectives, and only three, need axes with projection='3d'")
    if n_obj <= 3:
        ax.plot(*F.T, "o", color=color, markersize=2.5)
        ax.set(**dict(zip(["xlabel", "ylabel", "zlabel"], names, strict=False)))
        if limits is not None:
            ax.plot(*limits.T, alpha=0)
        if n_obj == 3:
            ax.view_init(25, 45)  # type: ignore[attr-defined]
            ax.set_box_aspect(None, zoom=0.85)  # type: ignore[call-arg]
        return ax
    low, high = (F.min(axis=0), F.max(axis=0)) if limits is None else limits
    heights = (F - low) / np.where(high > low, high - low, 1)
    paths = [np.column_stack([range(n_obj), row]) for row in heights]
    ax.add_collection(LineCollection(paths, color=color, alpha=0.3, linewidth=0.7))
    crowded = ax.bbox.width / ax.figure.dpi / n_obj < 0.55  # inches for each axis's numbers
    size, turn = ("x-small", 90) if crowded else ("small", 0)
    longest = max(len(f"{value:.3g}") for value in (*low, *high))
    for m in range(n_obj):
        ax.plot([m, m], [0, 1], color="0.3", linewidth=0.6)
        for height, side, value in ((-0.02, "top", low[m]), (1.01, "bottom", high[m])):
            ax.text(m, height, f"{value:.3g}", ha="center", va=side, size=size, rotation=turn)
    ax.set_xticks(range(n_obj), names)
    if crowded:
        ax.tick_params("x", labelsize=size, rotation=turn * (max(map(len, names)) > 8))
    room = max(0.4, 0.09 * longest) if turn else 0.15
    ax.set(xlim=(-0.4, n_obj - 0.6), ylim=(-room, 1 + room), yticks=[])
    ax.set(xlabel="objective", ylabel="least to greatest value")
    ax.grid(False)
    return ax
