"""The rules for the verdicts on the paper's claims. docs/claims.md states them in words."""
