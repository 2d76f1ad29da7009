"""Whether a study is the one that its project has published, and written about."""

import json

import numpy as np

from msdr_study.keys import KEY, short_hash
from msdr_study.reader import Reader
from msdr_study.running.job import Batch
from msdr_study.store.lookup import keys_of

PUBLISHED = "published.json"  # beside the params files: the `fingerprint` of each that is published


def fingerprint(study: Reader, experiments: tuple[str, ...]) -> dict[str, str]:
    """A hash of a study's `statistics`, and one of the stored runs of each of these experiments."""
    found = {"statistics": short_hash(repr(sorted(study.params["statistics"].items())))}
    if not experiments:
        return found
    plan = study.plan(experiments)
    stored = study.look_up([Batch(job.keeping(), seeds) for job, seeds in plan.batches]).rows
    sizes = [len(batches) for batches in plan.by_experiment.values()]
    keys = keys_of(plan.batches)
    keys["experiment"] = np.repeat(np.arange(len(sizes)), sizes)[keys.pop("batch")]
    runs = keys.merge(stored[[*KEY, "digest", "hv"]].reset_index(names="row"))
    runs = runs[["experiment", "row", "digest", "hv"]].drop_duplicates(["experiment", "row"])
    for place, name in enumerate(plan.by_experiment):
        own = runs[runs["experiment"] == place]
        digests = "".join(own["digest"].tolist())
        found[name] = short_hash(digests.encode() + own["hv"].to_numpy().tobytes())
    return found


def published(study: Reader) -> dict[str, str]:
    """The `fingerprint` with which a study was published. It is empty if it never was."""
    params = study.protocol.path.resolve()
    path = params.with_name(PUBLISHED)
    studies = json.loads(path.read_bytes()) if path.is_file() else {}
    return dict(studies.get(params.name, {}))
