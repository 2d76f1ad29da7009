"""The rules for the verdicts on the paper's claims. docs/claims.md states them in words."""

from collections.abc import Iterator

Parts = Iterator[tuple[bool, str]]  # whether each part of a rule holds, and what was measured
