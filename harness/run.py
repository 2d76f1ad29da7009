"""Run the authors' own MATLAB files, unedited, under GNU Octave. See docs/released-code.md."""

import argparse
import hashlib
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor, as_completed
from io import BytesIO
from itertools import islice, product
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.io import loadmat, savemat
from scipy.spatial.distance import cdist
from scipy.stats import rankdata

import msdr
from msdr_study.files import write_whole

HERE = Path(__file__).resolve().parent
KEY = ["problem", "n_obj", "n_var", "pop_size", "n_gen", "seed"]
SEEDS = {  # of each cell, which has the study's sizes; a run takes several minutes
    ("wfg4", 2, 14, 100, 250): 6,
    ("wfg4", 2, 14, 100, 1000): 3,
    ("wfg4", 4, 16, 165, 250): 8,
    ("wfg5", 6, 20, 182, 250): 3,
}
POOL = [1.5, 1, 0.7, 0.5, 0.1]  # as in their NSGAIII_MSDR.m, line 22
DIGESTS = {  # SHA-256 of their files at commit aa8ef4b, without carriage returns
    "ADD.m": "627964f222a93345",
    "Dominates.m": "d6673b2d5ad8f479",
    "EnvironmentalSelection.m": "6847ee7ba5d2446e",
    "NDSort_MSDR.m": "6955ff0dee808fe4",
    "NSGAIII_MSDR.m": "6d98d75a569fafd9",
    "Selection.m": "caed8c8f3839ebb4",
    "compute.m": "69fe3a01490a5014",
}
PLATEMO = [  # the files of PlatEMO 2.5 that we have stand-ins for
    "Public/NDSort.m",
    "Public/TournamentSelection.m",
    "Public/UniformPoint.m",
    "Operators/GA.m",
    "Algorithms/NSGA-II/CrowdingDistance.m",
]


def check_copy(folder: Path) -> None:
    """Raise unless the folder holds the authors' commit, unedited."""
    for name, digest in DIGESTS.items():
        if not (folder / name).is_file():
            raise ValueError(f"{folder} has no {name}: name a copy of the authors' repository")
        content = (folder / name).read_bytes().replace(b"\r", b"")
        if not hashlib.sha256(content).hexdigest().startswith(digest):
            raise ValueError(f"{folder / name} is not as in commit aa8ef4b: check that out")


def octave(function: str, folder: Path, **values: Any) -> dict[str, Any]:
    """Call one of this folder's functions, with the stand-ins and `folder` on the path."""
    program = shutil.which("octave-cli")
    if program is None:
        raise ValueError("octave-cli is not on the PATH: install GNU Octave")
    values = {k: float(v) if isinstance(v, int) else v for k, v in values.items()}
    paths = [f"--path={one}" for one in (HERE, HERE / "standins", folder.resolve())]
    code = f"warning off; output = {function}(load('input.mat')); save -v7 output.mat output"
    with tempfile.TemporaryDirectory() as scratch:
        savemat(Path(scratch, "input.mat"), values)
        command = [program, "--norc", "--quiet", *paths, "--eval", code]
        done = subprocess.run(command, cwd=scratch, capture_output=True, text=True)
        if done.returncode:
            raise ValueError(f"Octave failed in {function}: {done.stderr}")
        return dict(loadmat(Path(scratch, "output.mat"), simplify_cells=True)["output"])


def write_arrays(path: Path, arrays: dict[str, Any]) -> None:
    data = BytesIO()
    np.savez_compressed(data, **dict(sorted(arrays.items())))
    write_whole(path, data.getvalue())


def store_run(out: Path, key: tuple[Any, ...], found: dict[str, Any]) -> None:
    """Score a finished run as the study scores its own, and add it to the folder."""
    name, n_obj, n_var, *_, seed = key
    problem, F = msdr.get_problem(name, n_obj, n_var=n_var), np.ascontiguousarray(found["F"])
    row = dict(zip(KEY, key, strict=True))
    row["hv"] = float(f"{msdr.normalized_hypervolume(F, problem, seed=seed):.8g}")
    row["igd_plus"] = float(f"{msdr.igd_plus(F, problem):.5g}")
    row["n_eval"] = int(found["n_eval"])
    path = out / "populations.npz"
    arrays = dict(np.load(path)) if path.exists() else {}
    write_arrays(path, arrays | {"_".join(map(str, key)): np.hstack([F, found["X"]])})
    rows = pd.DataFrame([*stored_runs(out).to_dict("records"), row]).sort_values(KEY)
    write_whole(out / "runs.csv", rows.to_csv(index=False, lineterminator="\n"))


def stored_runs(out: Path) -> pd.DataFrame:
    path = out / "runs.csv"
    return pd.read_csv(path) if path.exists() else pd.DataFrame(columns=KEY)


def whole_runs(theirs: Path, out: Path, workers: int) -> None:
    """Make the runs of SEEDS that the folder lacks. Each is stored as it finishes."""
    done = set(stored_runs(out)[KEY].itertuples(index=False, name=None))
    keys = [(*cell, seed + 1) for cell, seeds in SEEDS.items() for seed in range(seeds)]
    keys = [key for key in keys if key not in done]
    print(f"{len(keys)} whole runs to make.", flush=True)
    pool = ThreadPoolExecutor(workers)
    try:
        futures = {
            pool.submit(octave, "whole_run", theirs, **dict(zip(KEY, key, strict=True))): key
            for key in keys
        }
        for count, future in enumerate(as_completed(futures), start=1):
            store_run(out, futures[future], future.result())
            print(f"Stored {count} of {len(keys)}: {futures[future]}", flush=True)
    finally:
        pool.shutdown(cancel_futures=True)


def single_generations(theirs: Path, out: Path) -> None:
    """One generation from each of twelve populations of our port. WFG5's get duplicates."""
    arrays: dict[str, Any] = {}
    rows = []
    for name, n_obj, age in product(["dtlz2", "wfg4", "wfg5"], [4, 6], [5, 125]):
        search = msdr.search(msdr.get_problem(name, n_obj), "nsga3-star-released", seed=1)
        *_, result = islice(search, age)
        X = np.vstack([result.X[:-3], result.X[:3]]) if name == "wfg5" else result.X
        seen = octave("one_generation", theirs, problem=name, n_obj=n_obj, X=X, draws=10)
        population = f"{name}_{n_obj}_{age}"
        kept = {key: seen[key] for key in ("F", "probabilities", "born_with", "survived")}
        kept |= {key: np.vstack(seen[key]) for key in ("children", "front", "crowding")}
        kept |= {"ranked": seen["ranked"][0], "shares": [len(F) for F in seen["children"]]}
        arrays |= {f"{population}/{key}": np.asarray(value) for key, value in kept.items()}
        rows += [{"population": population} | row for row in tournaments(seen)]
    write_arrays(out / "generations.npz", arrays)
    table = pd.DataFrame(rows).to_csv(index=False, float_format="%.6g", lineterminator="\n")
    write_whole(out / "tournaments.csv", table)


def tournaments(seen: dict[str, Any]) -> list[dict[str, Any]]:
    """For each k, how the winners, the parents used and the whole population rank by its sort."""
    # The ranked copy is shifted, and perhaps scaled. Min–max scaling undoes either.
    copy = msdr.operators.min_max(np.ascontiguousarray(seen["ranked"][0]))
    low, span = seen["F"].min(axis=0), np.ptp(seen["F"], axis=0)
    rows = []
    for place, k in enumerate(POOL):
        front, crowding = seen["front"][place], np.nan_to_num(seen["crowding"][place], nan=-1)
        rank = rankdata(front * len(front) - rankdata(crowding))
        rank = (rank - 1) / (len(rank) - 1)
        groups = {
            "winners": seen["winners"][place].astype(int) - 1,
            "parents": cdist((seen["parents"][place] - low) / span, copy).argmin(axis=1),
            "everyone": np.arange(len(rank)),
        }
        for group, places in groups.items():
            first = (front[places] == 1).mean()
            row = {"n": len(places), "mean_rank": rank[places].mean(), "first_front": first}
            rows.append({"k": k, "group": group} | row)
    return rows


def compare_standins(platemo: Path, out: Path) -> None:
    """Write the largest difference between each stand-in and PlatEMO's own function."""
    platemo = platemo / "PlatEMO" if (platemo / "PlatEMO").is_dir() else platemo
    with tempfile.TemporaryDirectory() as folder:
        for name in PLATEMO:
            if not (platemo / name).is_file():
                raise ValueError(f"{platemo} has no {name}: name a copy of PlatEMO 2.5")
            shutil.copy(platemo / name, folder)
        gaps = octave("check_standins", HERE, platemo_folder=folder)
    table = pd.Series(gaps, name="largest_difference").rename_axis("function")
    write_whole(out / "standins.csv", table.to_csv(float_format="%.2g", lineterminator="\n"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("theirs", type=Path, help="your copy of the authors' repository")
    parser.add_argument(
        "--platemo", type=Path, help="a copy of PlatEMO 2.5, to check the stand-ins"
    )
    parser.add_argument("--to", type=Path, default=Path("scratch/authors-code"), help="a folder")
    parser.add_argument("--workers", type=int, default=2, help="runs at a time; default: 2")
    parser.add_argument("--quick", action="store_true", help="leave out the whole runs")
    args = parser.parse_args()
    try:
        check_copy(args.theirs)
        if args.platemo:
            compare_standins(args.platemo, args.to)
        single_generations(args.theirs, args.to)
        if not args.quick:
            whole_runs(args.theirs, args.to, args.workers)
    except (ValueError, OSError) as error:
        sys.exit(f"error: {error}")
    print(f"Done. The results are in {args.to}")


if __name__ == "__main__":
    main()
