"""Write figures and tables to files, and show them in a notebook."""

import io
import json
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from msdr_study.analysis.formats import Table
from msdr_study.analysis.style import NO_LAYOUT, STYLE
from msdr_study.files import portable, write_whole
from msdr_study.keys import short_hash

_DPI = 200


@dataclass(repr=False)
class Prose:
    """Markdown whose numbers are computed."""

    text: str

    def _repr_markdown_(self) -> str:
        return " ".join(self.text.split())

    def __repr__(self) -> str:
        return "<prose>"


@dataclass(repr=False)
class Picture:
    """A figure's image. Its text form is a digest of what is plotted, which nbval compares."""

    png: bytes
    digest: str
    alt: str = ""

    def _repr_png_(self) -> tuple[bytes, dict[str, Any]]:
        pixels = int.from_bytes(self.png[16:20])
        return self.png, {"width": pixels * 120 // _DPI, "alt": self.alt}

    def __repr__(self) -> str:
        return f"<figure, data {self.digest}>"


def plotted(figure: Figure) -> str:
    """A digest of a figure's data to five decimals, which fonts and rasterisers cannot change."""
    arrays: list[Any] = [[]]
    for ax in figure.axes:
        arrays += [getattr(line, "get_data_3d", line.get_xydata)() for line in ax.lines]
        arrays += [image.get_array() for image in ax.images]
        arrays += [bar.get_bbox().bounds for bar in ax.patches if isinstance(bar, Rectangle)]
        for shapes in ax.collections:
            if (values := shapes.get_array()) is not None:
                arrays.append(values)
            else:
                arrays += [shapes.get_offsets(), *(path.vertices for path in shapes.get_paths())]
    values = np.concatenate([np.ravel(np.asarray(array, float)) for array in arrays])
    return short_hash(np.nan_to_num(np.floor(values * 1e5 + 0.4321)).astype(np.int64).tobytes())


def _render(figure: Figure, kind: str) -> bytes:
    stamps = ["Creator", "Producer", "CreationDate"] if kind == "pdf" else ["Software"]
    data = io.BytesIO()
    with plt.style.context([*STYLE, NO_LAYOUT]):
        figure.savefig(data, format=kind, dpi=_DPI, metadata=dict.fromkeys(stamps))
    return data.getvalue()


def show(figure: Figure, alt: str = "") -> Picture:
    """Close the figure, and give its picture. `alt` describes it, if it does not do so itself."""
    digest = plotted(figure)
    plt.close(figure)
    return Picture(_render(figure, "png"), digest, alt or str(figure.get_label()))


def save(item: Figure | Table, stem: Path) -> Picture | Table:
    """Write a figure as PDF and PNG, with its numbers as CSV if it has them; or a table as CSV,
    Markdown, and LaTeX for pages of one and of two columns. Return it, to show."""
    files: dict[str, str | bytes]
    shown: Picture | Table
    if isinstance(item, Table):
        shown = replace(item, label=item.label or stem.name)
        files = {".csv": shown.csv(), ".md": shown.markdown(), ".tex": shown.latex()}
        files["-twocolumn.tex"] = shown.latex(two_columns=True)
    else:
        shown = show(item)
        files = {".png": shown.png, ".pdf": _render(item, "pdf")}
        if hasattr(item, "numbers"):
            files[".csv"] = Table(item.numbers, "").csv()
    for ending, content in files.items():
        write_whole(stem.with_name(portable(stem.name + ending)), content)
    return shown


def save_numbers(stem: Path, **numbers: Any) -> None:
    """Write results as JSON, to six digits: DVC's metrics, and what the article quotes."""

    def plain(value: Any) -> Any:
        if hasattr(value, "items"):
            return {str(key): plain(one) for key, one in value.items()}
        if isinstance(value, list):
            return list(map(plain, value))
        if isinstance(value, np.generic):
            value = value.item()
        if isinstance(value, float):
            return float(f"{value:.6g}") if np.isfinite(value) else None
        return value

    text = json.dumps(plain(numbers), indent=1, ensure_ascii=False)
    write_whole(stem.with_name(f"{stem.name}.json"), text + "\n")
