"""A results section: every table and figure of one experiment."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd
from matplotlib.figure import Figure

from msdr.checks import one_of
from msdr_study.analysis import plots, tables, views
from msdr_study.analysis.formats import Table
from msdr_study.analysis.output import save
from msdr_study.analysis.statistics import CELL, INSTANCE, METRICS
from msdr_study.files import portable, set_aside, write_whole
from msdr_study.keys import short_hash
from msdr_study.running.compute import say
from msdr_study.settings.params import at, listed, variants
from msdr_study.settings.plan import CURVES
from msdr_study.settings.recipes import Recipe
from msdr_study.store.store import COLUMNS

if TYPE_CHECKING:
    from msdr_study.study import Study

_DRAWN = re.compile(  # the names of what `section` gives
    r"(table2(?!-beside)|tests|fig6|ranks|boxes|sweep|convergence|front)(-.+)?\.(csv|md|tex|png|pdf)"
)
MOST_REPLAYS = 100  # runs that are made again, unasked, to draw their fronts
Instances = Iterable[str] | str | None
Pieces = Iterator[tuple[str, Table | Figure]]


def section(
    study: "Study",
    experiment: str,
    metric: str | None = None,
    *,
    rerun: bool = True,
    instances: Instances = None,
) -> Pieces:
    """Each table and figure with its file's name, which ends in the indicator's unless that is HV.
    Without `rerun`, what needs runs made again is left out. Curves and fronts are of the
    `instances`; by default, of all."""
    experiment, metric = study.experiment(experiment), study.metric(metric)
    runs = study.runs(experiment, metric=metric, rerun=rerun)
    if runs["algorithm"].nunique() < 2:
        raise ValueError(f"there is nothing to compare: {experiment} has one algorithm")
    if runs.duplicated([*CELL, "seed"]).any():
        remedy = "add one with a single n_gen, which shares its runs, and draw that"
        raise ValueError(f"the experiment {experiment} has several budgets: {remedy}")
    rules = study.rules | {"metric": metric}
    end, chosen = _ending(metric), _chosen(runs, instances)
    if instances is not None and chosen[metric].isna().all():
        raise ValueError(f"instances: none of those named has {metric}")
    comparison = runs, study.labels, rules
    for name, make in ((f"table2{end}", tables.means), ("tests", tables.other_tests)):
        table = make(*comparison)
        table.label = name if experiment == "table2" else f"{experiment}-{name}"
        yield name, table
    yield f"fig6{end}", plots.wins(*comparison)
    yield f"ranks{end}", plots.ranks(*comparison)
    yield from _pages("boxes", metric, runs, lambda own: views.boxes(own, study.labels, rules))
    entry, entries = study.params["experiments"][experiment], study.params["algorithms"]
    if swept := variants(entry.get("sweep"), listed(entry["algorithms"]), entries):
        draw_sweep = partial(views.sweep, variants=swept, labels=study.labels, rules=rules)
        yield from _pages("sweep", metric, runs, draw_sweep)

    runs, keeps = chosen, [batch.first.keep for batch in study.plan([experiment]).batches]
    if metric not in METRICS:
        say("No convergence curves: they have HV and IGD+ only.")
    elif any(keep & {*CURVES, *CURVES.values()} for keep in keeps):
        curves = views.curves_of(study, experiment)
        draw_curves = partial(views.convergence, study, experiment, rules, curves=curves)
        yield from _pages("convergence", metric, runs, draw_curves)
    else:
        say("No convergence curves: they need `keep: archive`, or for a class `keep: history`.")

    kept = [bool(keep & {"population", "objectives"}) for keep in keeps]
    if not all(kept) and rerun and runs.groupby(CELL).ngroups > MOST_REPLAYS:
        say(f"Fronts only where they are kept: over {MOST_REPLAYS} cells need `keep: population`.")
        rerun = False
    elif not all(kept) and not rerun:
        say("Fronts only where they are kept: the others need runs made again.")
    for name, figure in views.fronts(study, experiment, rules, runs, rerun=rerun):
        yield f"front-{name}{end}", figure


def _chosen(runs: pd.DataFrame, instances: Instances) -> pd.DataFrame:
    """The runs on instances that are named as PROBLEM or as PROBLEM:M."""
    wanted = pd.Series(instances is None, runs.index)
    for text in [instances] if isinstance(instances, str) else instances or []:
        with at("instances"):
            name, _, size = str(text).partition(":")
            own = runs["problem"] == one_of("problem", name, runs["problem"].unique())
            sizes = runs["n_obj"].astype(str)
            if size:
                own &= sizes == one_of("number of objectives", size, sizes[own].unique())
        wanted |= own
    if not wanted.any():
        raise ValueError("instances names none; leave it out to have all")
    return runs[wanted]


def _pages(
    name: str, metric: str, runs: pd.DataFrame, draw: Callable[[pd.DataFrame], Figure]
) -> Pieces:
    """A figure for each page of instances. The first has the numbers of them all."""
    end, has_it = _ending(metric), runs[metric].notna().groupby([runs[c] for c in INSTANCE])
    page = runs.groupby(INSTANCE, sort=False).ngroup() // views.PANELS_A_PAGE
    pages = [own for _, own in runs.groupby(page) if has_it.transform("all")[own.index].any()]
    first, *others = map(draw, pages or [runs])
    numbers = [vars(figure).pop("numbers") for figure in (first, *others)]
    vars(first)["numbers"] = pd.concat(numbers)
    yield name + end, first
    yield from ((f"{name}-{number}{end}", one) for number, one in enumerate(others, start=2))


def draw(study: "Study", experiment: str, folder: Path, **choices: Any) -> None:
    """Write the `section` into the folder. What an earlier call drew there stays only if it was of
    the same runs, labels and rules, of which a hidden file keeps a hash."""
    recipes = [Recipe.read(entry) for entry in study.params["indicators"].values()]
    rows = study.stored(study.plan([experiment]).batches, [experiment]).rows[COLUMNS]
    rules = study.rules | {"metric": None, "hv_estimate": study.params["hv_estimate"]}
    basis = rows.to_csv(), study.labels, rules, recipes, study.params["hv_samples"]
    state = short_hash(repr(basis))
    note, drawn = folder / ".msdr-drawn", set[str]()
    unchanged = note.exists() and note.read_text() == state
    try:
        for name, item in section(study, experiment, **choices):
            save(item, folder / name)
            drawn |= {portable(name), portable(f"{name}-twocolumn")}
    finally:
        if drawn and not unchanged:
            found = [path for path in folder.iterdir() if _DRAWN.fullmatch(path.name)]
            set_aside([path for path in found if path.stem not in drawn])
            write_whole(note, state)


def _ending(metric: str) -> str:
    return "" if metric == "hv" else f"-{metric}"
