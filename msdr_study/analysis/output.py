"""Write figures and tables to files, and show them in a notebook."""

import io
import json
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from msdr_study.analysis.formats import Table, as_csv
from msdr_study.analysis.style import NO_LAYOUT, STYLE
from msdr_study.files import portable, write_whole
from msdr_study.keys import short_hash

_DPI = 200  # of the PNG files
_SCREEN_DPI = 120  # at which a notebook shows them
_WIDTH_IN_PNG = slice(16, 20)  # the bytes of a PNG file that hold its width in pixels
# What matplotlib would write about its version and the date, so that equal figures would differ.
_STAMPS = {"pdf": ["Creator", "Producer", "CreationDate"], "png": ["Software"]}
# A digest rounds at this fraction of the fifth decimal. Round numbers often lie just at 0 or at a
# half, where their last bit would decide.
_ROUNDING_OFFSET = 0.4321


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
        pixels = int.from_bytes(self.png[_WIDTH_IN_PNG])
        return self.png, {"width": pixels * _SCREEN_DPI // _DPI, "alt": self.alt}

    def __repr__(self) -> str:
        return f"<figure, data {self.digest}>"


def plotted(figure: Figure) -> str:
    """A digest of a figure's data to five decimals, which fonts and rasterisers cannot change."""
    values = [np.empty(0)]
    for ax in figure.axes:
        values += [np.asarray(array, float).ravel() for array in _arrays_in(ax)]
    rounded = np.floor(np.concatenate(values) * 1e5 + _ROUNDING_OFFSET)
    return short_hash(np.nan_to_num(rounded).astype(np.int64).tobytes())


def _arrays_in(ax: Axes) -> list[Any]:
    """The numbers behind a panel's lines, images, bars and collections of shapes."""
    arrays: list[Any] = []
    for line in ax.lines:
        arrays.append(line.get_data_3d() if hasattr(line, "get_data_3d") else line.get_xydata())
    for image in ax.images:
        arrays.append(image.get_array())
    for patch in ax.patches:
        if isinstance(patch, Rectangle):
            arrays.append(patch.get_bbox().bounds)
    for shapes in ax.collections:
        coloured_values = shapes.get_array()
        if coloured_values is not None:
            arrays.append(coloured_values)
        else:
            arrays.append(shapes.get_offsets())
            arrays += [path.vertices for path in shapes.get_paths()]
    return arrays


def _render(figure: Figure, kind: str) -> bytes:
    """The content of the figure's "png" or "pdf" file."""
    data = io.BytesIO()
    no_stamps = dict.fromkeys(_STAMPS[kind], None)
    with plt.style.context([*STYLE, NO_LAYOUT]):
        figure.savefig(data, format=kind, dpi=_DPI, metadata=no_stamps)
    return data.getvalue()


def show(figure: Figure, alt: str = "") -> Picture:
    """Close the figure, and give its picture. `alt` describes it, if it does not do so itself."""
    digest = plotted(figure)
    plt.close(figure)
    return Picture(_render(figure, "png"), digest, alt or str(figure.get_label()))


def save(item: Figure | Table, stem: Path) -> Picture | Table:
    """Write a figure or a table to files whose names start with `stem`, and return it to be shown.

    A figure is written as PDF and PNG, with its numbers as CSV if it has them. A table is written
    as CSV, Markdown, and LaTeX for pages of one and of two columns.
    """
    if isinstance(item, Table):
        return _save_table(item, stem)
    return _save_figure(item, stem)


def _save_table(table: Table, stem: Path) -> Table:
    table = replace(table, label=table.label or stem.name)
    contents = {
        ".csv": table.csv(),
        ".md": table.markdown(),
        ".tex": table.latex(),
        "-twocolumn.tex": table.latex(two_columns=True),
    }
    _write(stem, contents)
    return table


def _save_figure(figure: Figure, stem: Path) -> Picture:
    picture = show(figure)
    contents: dict[str, str | bytes] = {".png": picture.png, ".pdf": _render(figure, "pdf")}
    if hasattr(figure, "numbers"):  # which `style.described` attaches
        contents[".csv"] = as_csv(figure.numbers)
    _write(stem, contents)
    return picture


def _write(stem: Path, contents: Mapping[str, str | bytes]) -> None:
    """Write one file for each ending that `contents` has."""
    for ending, content in contents.items():
        write_whole(stem.with_name(portable(stem.name + ending)), content)


def save_numbers(stem: Path, **numbers: Any) -> None:
    """Write results as JSON, to six digits. They are DVC's metrics, and what the article quotes."""
    text = json.dumps(_for_json(numbers), indent=1, ensure_ascii=False)
    write_whole(stem.with_name(f"{stem.name}.json"), text + "\n")


def _for_json(value: Any) -> Any:
    """Maps, lists and numbers in Python's own types: six significant digits, and None for NaN."""
    if hasattr(value, "items"):  # a dict, or a Series or DataFrame of pandas
        return {str(key): _for_json(part) for key, part in value.items()}
    if isinstance(value, list):
        return [_for_json(part) for part in value]
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float):
        return float(f"{value:.6g}") if np.isfinite(value) else None
    return value
