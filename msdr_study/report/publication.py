"""Whether a study is the one that its project has published, and written about."""

import json

from msdr_study.keys import short_hash
from msdr_study.reader import Reader
from msdr_study.running.job import Batch

PUBLISHED = "published.json"  # beside the params files: the `fingerprint` of each that is published


def fingerprint(study: Reader, experiments: tuple[str, ...]) -> dict[str, str]:
    """A hash of a study's `statistics`, and one of the stored runs of each of these experiments."""
    found = {"statistics": short_hash(repr(sorted(study.params["statistics"].items())))}
    if not experiments:
        return found
    for name, batches in study.plan(experiments).by_experiment.items():
        rows = study.look_up([Batch(job.keeping(), seeds) for job, seeds in batches]).rows
        found[name] = short_hash("".join(rows["digest"]).encode() + rows["hv"].values.tobytes())
    return found


def published(study: Reader) -> dict[str, str]:
    """The `fingerprint` with which a study was published. It is empty if it never was."""
    params = study.protocol.path.resolve()
    path = params.with_name(PUBLISHED)
    studies = json.loads(path.read_bytes()) if path.is_file() else {}
    return dict(studies.get(params.name, {}))
