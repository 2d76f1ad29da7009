"""Typeset the article. It reads the pipeline's files, so the same study gives the same bytes.

The article's words hold only for the published study. From other settings or other runs, this
typesets the paper's figures with no findings. With --adopt, it typesets nothing, and records
today's studies as the published ones.
"""

import json
import sys
from pathlib import Path

import typst

from msdr_study.report.publication import PUBLISHED
from msdr_study.study import Study

FOLDER = Path(__file__).resolve().parent
ROOT = FOLDER.parent


def adopt() -> None:
    """Record the three studies, as they are now, as the published ones."""
    fingerprints = {}
    for name in ("params.yaml", "registered.yaml", "example.yaml"):
        study = Study(ROOT / name)
        fingerprints[name] = study.fingerprint(*study.params["experiments"])
    (ROOT / PUBLISHED).write_bytes(json.dumps(fingerprints, indent=1).encode() + b"\n")
    print(f"Wrote {PUBLISHED}. Reread what the project says in words, then: dvc repro")


def differences(study: Study) -> list[str]:
    """Name the parts of a study that are not as published, and the experiments that it lacks."""
    experiments = study.params["experiments"]
    lacking = set(study.published()) - {"statistics", *experiments}
    return [*study.unlike_published(*experiments), *sorted(lacking)]


def typeset() -> None:
    """Write article.pdf."""
    differing = differences(Study(ROOT / "params.yaml"))
    source = FOLDER / ("variation.typ" if differing else "article.typ")
    inputs = {"differing": ", ".join(differing)}
    pdf = typst.compile(source, root=ROOT, ignore_system_fonts=True, sys_inputs=inputs)
    (FOLDER / "article.pdf").write_bytes(pdf)


if __name__ == "__main__":
    if sys.argv[1:] == ["--adopt"]:
        adopt()
    else:
        typeset()
