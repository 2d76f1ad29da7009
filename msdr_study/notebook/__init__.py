"""How a notebook opens, and how the pipeline executes it."""

import sys


def skip_unused_parser() -> None:
    """jsonschema, under every notebook, would spend seconds on a parser of a format they lack."""
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
