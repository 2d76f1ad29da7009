"""Typeset the article. It reads the pipeline's files, so the same study gives the same bytes.

Its words hold for the published study alone. From other settings or other runs it typesets the
paper's figures with no findings. With --adopt, today's studies become the published ones.
"""

import json
import sys
from pathlib import Path

import typst

from msdr_study.study import PUBLISHED, Study

if __name__ == "__main__":
    folder = Path(__file__).resolve().parent
    root = folder.parent
    if sys.argv[1:] == ["--adopt"]:
        studies = {name: Study(root / name) for name in ("params.yaml", "example.yaml")}
        hashes = {
            name: one.fingerprint(*one.params["experiments"]) for name, one in studies.items()
        }
        (root / PUBLISHED).write_bytes(json.dumps(hashes, indent=1).encode() + b"\n")
        print(f"Wrote {PUBLISHED}. Reread what the project says in words, then: dvc repro")
        sys.exit()
    study = Study(root / "params.yaml")
    lacking = set(study.published()) - {"statistics", *study.params["experiments"]}
    differing = ", ".join([*study.unlike_published(*study.params["experiments"]), *sorted(lacking)])
    source = folder / ("variation.typ" if differing else "article.typ")
    inputs = {"differing": differing}
    pdf = typst.compile(source, root=root, ignore_system_fonts=True, sys_inputs=inputs)
    (folder / "article.pdf").write_bytes(pdf)
