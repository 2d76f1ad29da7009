"""A label is text, unless the params file marks it as mathematics: `label: {math: ...}`.

Labels travel inside captions and titles. So a formula stands between two characters that no text
has, and each format decides how to write it.
"""

import re
import textwrap
from collections.abc import Callable

DOUBTS = {  # the values of a run's `doubt`, which tables mark with §
    "sign": "Some runs seem to have an objective the wrong way round. Check the sign.",
    "scale": "Some runs lie far beyond the reference front, as if on another scale.",
    "units": "The algorithm depends on the objectives' units, and their ranges differ greatly.",
    "front": "The reference front does not fit the runs, as if it had other signs or units.",
    "extent": "A few far points set the scale, which may hide differences. A nadir settles it.",
    "apart": "Unchecked runs alone set the scale, as if they were in other units.",
    "identical": "Some runs of different seeds are identical, and tests count those once.",
}
VERSIONS = {  # of NSGA-III*, by the algorithm that an entry uses
    "nsga3-star": "as described",
    "nsga3-star-released": "our port",
    "nsga3-star-repaired": "the repaired port",
}
_OPEN, _CLOSE = "\ue000", "\ue001"  # from Unicode's private area


def read_label(name: str, value: object) -> str:
    """An entry's label, checked. In a marked one, $…$ is a formula; with no $, all of it is."""
    marked = isinstance(value, dict) and list(value) == ["math"]
    text = value["math"] if isinstance(value, dict) and marked else value
    if type(text) not in (str, int) or not 0 < len(str(text).strip()) <= 200:
        raise ValueError(f"the label of {name} must be text in quotes, not {text!r}")
    text = str(text).replace(_OPEN, "").replace(_CLOSE, "")
    if not marked:
        return text
    parts = text.split("$") if "$" in text else ["", text, ""]
    if len(parts) % 2 == 0:
        raise ValueError(f"the label of {name} has a $ without its partner")
    for place in range(1, len(parts), 2):
        _check_formula(name, parts[place])
        parts[place] = f"{_OPEN}{parts[place].strip()}{_CLOSE}"
    return "".join(parts)


def _check_formula(name: str, formula: str) -> None:
    from matplotlib.mathtext import MathTextParser

    try:
        if not formula.strip() or not formula.isascii() or re.search(r"(?<!\\)[%&#]", formula):
            raise ValueError("write it in LaTeX's commands, such as \\theta")
        MathTextParser("path").parse(f"${formula}$")
    except ValueError as error:
        cause = str(error).strip().splitlines()[-1]
        raise ValueError(f"the label of {name} has a formula that cannot be set: {cause}") from None


def written(text: str, escape: Callable[[str], str] = str) -> str:
    """The text with its plain parts escaped, and each formula between dollar signs."""
    parts = re.split(f"[{_OPEN}{_CLOSE}]", text)
    parts[::2] = map(escape, parts[::2])
    parts[1::2] = (formula.replace("\n", " ") for formula in parts[1::2])
    return "$".join(parts)


def wrapped(text: str, width: int) -> str:
    """The text in lines of about so many characters, with no word or formula broken."""
    glued = re.sub(f"{_OPEN}.*?{_CLOSE}", lambda formula: formula[0].replace(" ", "\0"), text)
    wrapper = textwrap.TextWrapper(width, break_long_words=False, break_on_hyphens=False)
    return "\n".join(map(wrapper.fill, glued.split("\n"))).replace("\0", " ")


def inert(value: object) -> object:
    """A cell for a CSV. A spreadsheet would run text that starts like a formula, and an apostrophe
    stops it."""
    if not isinstance(value, str):
        return value
    return written(f"'{value}" if value.lstrip().startswith(tuple("=+-@")) else value)
