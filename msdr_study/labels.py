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
    "identical": (
        "Some runs of different seeds are identical. Tests count every seed, which is right for "
        "a deterministic method, and wrong if a seed was ignored or a file was copied."
    ),
}
BUILT_IN_LABELS = {  # what the paper calls each algorithm, and what we call our versions
    "nsga3-star": "NSGA-III*",
    "nsga2": "NSGA-II",
    "nsga2-sdr": "NSGA-II/SDR",
    "nsga2-csdr": "NSGA-II/CSDR",
    "moead": "MOEA/D",
    "moead-de": "MOEA/D-DE",
    "nsga3": "NSGA-III",
    "theta-dea": "TDEA",
    "isde-plus": "ISDE+",
    "nsga3-star-released": "NSGA-III* (our port)",
    "nsga3-star-repaired": "NSGA-III* (repaired port)",
    "nsga3-star-literal": "NSGA-III*, literal Alg. 3",
}
VERSIONS = {  # of NSGA-III*, by the algorithm that an entry uses
    "nsga3-star": "as described",
    "nsga3-star-released": "our port",
    "nsga3-star-repaired": "the repaired port",
}
_OPEN, _CLOSE = "\ue000", "\ue001"  # around a formula; from Unicode's private area
_LONGEST_LABEL = 200  # characters; more would fit into no heading or legend
_GLUE = "\0"  # stands for a space at which no line may be broken
_SPREADSHEET_FORMULA = ("=", "+", "-", "@")  # what one starts with


def read_label(name: str, value: object) -> str:
    """The label of the entry `name`, from its value in the params file.

    In `{math: ...}`, each $…$ is a formula. If that has no $, all of it is one.
    """
    if isinstance(value, dict) and list(value) == ["math"]:
        return _with_formulas(name, _checked_text(name, value["math"]))
    return _checked_text(name, value)


def _checked_text(name: str, value: object) -> str:
    text = str(value)
    if type(value) not in (str, int) or not 0 < len(text.strip()) <= _LONGEST_LABEL:
        raise ValueError(f"the label of {name} must be text in quotes, not {value!r}")
    return text.replace(_OPEN, "").replace(_CLOSE, "")


def _with_formulas(name: str, text: str) -> str:
    """The text with each formula checked, and put between the two characters that mark one."""
    if "$" not in text:
        text = f"${text}$"
    if text.count("$") % 2:
        raise ValueError(f"the label of {name} has a $ without its partner")
    parts = text.split("$")  # plain text and formulas take turns
    for place in range(1, len(parts), 2):
        _check_formula(name, parts[place])
        parts[place] = _OPEN + parts[place].strip() + _CLOSE
    return "".join(parts)


def _check_formula(name: str, formula: str) -> None:
    """Refuse a formula that LaTeX or Matplotlib could not set."""
    from matplotlib.mathtext import MathTextParser  # here, as Matplotlib is slow to load

    fault = f"the label of {name} has a formula that cannot be set"
    has_unescaped_special = re.search(r"(?<!\\)[%&#]", formula)
    if not formula.strip() or not formula.isascii() or has_unescaped_special:
        raise ValueError(f"{fault}: write it in LaTeX's commands, such as \\theta")
    try:
        MathTextParser("path").parse(f"${formula}$")
    except ValueError as error:
        cause = str(error).strip().splitlines()[-1]
        raise ValueError(f"{fault}: {cause}") from None


def written(text: str, escape: Callable[[str], str] = str) -> str:
    """The text with its plain parts escaped, and each formula between dollar signs."""
    parts = re.split(f"[{_OPEN}{_CLOSE}]", text)  # plain text and formulas take turns
    for place, part in enumerate(parts):
        is_formula = place % 2 == 1
        parts[place] = part.replace("\n", " ") if is_formula else escape(part)
    return "$".join(parts)


def wrapped(text: str, width: int) -> str:
    """The text in lines of about so many characters, with no word or formula broken."""
    glued = re.sub(f"{_OPEN}.*?{_CLOSE}", lambda formula: formula[0].replace(" ", _GLUE), text)
    wrapper = textwrap.TextWrapper(width, break_long_words=False, break_on_hyphens=False)
    lines = [wrapper.fill(line) for line in glued.split("\n")]
    return "\n".join(lines).replace(_GLUE, " ")


def inert(value: object) -> object:
    """A value that is safe in a CSV file. A spreadsheet would run text that starts like a formula,
    so such text gets an apostrophe in front."""
    if not isinstance(value, str):
        return value
    if value.lstrip().startswith(_SPREADSHEET_FORMULA):
        value = f"'{value}"
    return written(value)
