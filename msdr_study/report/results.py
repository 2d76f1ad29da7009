"""A results section: every table and figure of one experiment."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from msdr.checks import listed, one_of
from msdr_study.analysis import plots, speed, tables, views
from msdr_study.analysis.formats import Table
from msdr_study.analysis.output import save
from msdr_study.analysis.terms import CELL, INSTANCE, METRICS, Rules, on_complete_instance
from msdr_study.files import portable, set_aside, write_whole
from msdr_study.keys import short_hash
from msdr_study.reader import Reader
from msdr_study.report import setup
from msdr_study.running.job import CURVES
from msdr_study.running.recipes import Recipe
from msdr_study.running.schedule import say
from msdr_study.settings.params import at
from msdr_study.settings.sweeps import variants
from msdr_study.store.formats import COLUMNS

_NAMES = "setup|table2(?!-beside)|tests|fig6|ranks|boxes|sweep|convergence|sooner|front"
_DRAWN = re.compile(rf"({_NAMES})(-.+)?\.(csv|md|tex|png|pdf)")  # the files of what `section` gives
MOST_REPLAYS = 100  # runs that are made again, unasked, to draw their fronts
Instances = Iterable[str] | str | None
Pieces = Iterator[tuple[str, Table | Figure]]


def section(
    study: Reader,
    experiment: str,
    metric: str | None = None,
    *,
    rerun: bool = True,
    instances: Instances = None,
) -> Pieces:
    """Each table and figure with its file's name, which ends in the indicator's unless that is HV.
    Without `rerun`, what needs runs made again is left out. Curves and fronts are of the
    `instances`; by default, of all."""
    experiment = study.experiment(experiment)
    metric = study.metric(metric)
    runs = study.runs(experiment, metric=metric, rerun=rerun)
    if runs["algorithm"].nunique() < 2:
        raise ValueError(f"there is nothing to compare: {experiment} has one algorithm")
    if runs.duplicated([*CELL, "seed"]).any():
        remedy = "add one with a single budget, which shares its runs, and draw that"
        raise ValueError(f"the experiment {experiment} has several budgets: {remedy}")
    chosen = _chosen(runs, instances)
    if instances is not None and chosen[metric].isna().all():
        raise ValueError(f"instances: none of those named has {metric}")

    rules = study.rules | {"metric": metric}
    pieces = chain(
        _comparisons(study, experiment, runs, rules),
        _courses(study, experiment, runs, chosen, rules),
        _fronts(study, experiment, chosen, rules, rerun),
        setup.tables(study, experiment, runs),
    )
    for name, piece in pieces:
        if isinstance(piece, Table):
            piece.label = name if experiment == "table2" else f"{experiment}-{name}"
        yield name, piece


def _comparisons(study: Reader, experiment: str, runs: pd.DataFrame, rules: Rules) -> Pieces:
    """The tables and figures of the final scores."""
    metric = rules["metric"]
    end = _ending(metric)
    yield f"table2{end}", tables.means(runs, study.labels, rules)
    yield "tests", tables.other_tests(runs, study.labels, rules)
    yield f"fig6{end}", plots.wins(runs, study.labels, rules)
    yield f"ranks{end}", plots.ranks(runs, study.labels, rules)
    yield from _pages("boxes", metric, runs, lambda own: views.boxes(own, study.labels, rules))
    entry = study.params["experiments"][experiment]
    swept = variants(entry.get("sweep"), listed(entry["algorithms"]), study.params["algorithms"])
    if swept:
        draw_sweep = partial(views.sweep, variants=swept, labels=study.labels, rules=rules)
        yield from _pages("sweep", metric, runs, draw_sweep)


def _courses(
    study: Reader, experiment: str, runs: pd.DataFrame, chosen: pd.DataFrame, rules: Rules
) -> Pieces:
    """The curves of the `chosen` runs, and how much sooner the first algorithm is over all."""
    metric = rules["metric"]
    keeps = [job.keep for job, _ in study.plan([experiment]).batches]
    if metric not in METRICS:
        say("No convergence curves: they have HV and IGD+ only.")
    elif not any(keep & {*CURVES, *CURVES.values()} for keep in keeps):
        say("No convergence curves: they need `keep: archive`, or for a class `keep: history`.")
    else:
        curves = views.curves_of(study, experiment)
        draw_curves = partial(views.convergence, study, experiment, rules, curves=curves)
        yield from _pages("convergence", metric, chosen, draw_curves)
        table = speed.sooner(runs, curves[1], study.labels, rules)
        if table is None:
            say("No table of how much sooner: the first algorithm and another need curves.")
        else:
            yield f"sooner{_ending(metric)}", table


def _fronts(
    study: Reader, experiment: str, runs: pd.DataFrame, rules: Rules, rerun: bool
) -> Pieces:
    """The final population of each algorithm's median run, for each instance."""
    keeps = [job.keep for job, _ in study.plan([experiment]).batches]
    all_kept = all(keep & {"population", "objectives"} for keep in keeps)
    if not all_kept and not rerun:
        say("Fronts only where they are kept: the others need runs made again.")
    elif not all_kept and runs.groupby(CELL).ngroups > MOST_REPLAYS:
        say(f"Fronts only where they are kept: over {MOST_REPLAYS} cells need `keep: population`.")
        rerun = False
    for name, figure in views.fronts(study, experiment, rules, runs, rerun=rerun):
        yield f"front-{name}{_ending(rules['metric'])}", figure


def _chosen(runs: pd.DataFrame, instances: Instances) -> pd.DataFrame:
    """The runs on instances that are named as PROBLEM or as PROBLEM:M."""
    if instances is None:
        return runs
    if isinstance(instances, str):
        instances = [instances]
    wanted = pd.Series(False, runs.index)
    for text in instances:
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
    end = _ending(metric)
    scored = on_complete_instance(runs, metric)
    page = runs.groupby(INSTANCE, sort=False).ngroup() // views.PANELS_A_PAGE
    pages = [own for _, own in runs.groupby(page) if scored[own.index].any()]
    first, *others = map(draw, pages or [runs])
    numbers = [vars(figure).pop("numbers") for figure in (first, *others)]
    vars(first)["numbers"] = pd.concat(numbers)
    yield name + end, first
    yield from ((f"{name}-{number}{end}", one) for number, one in enumerate(others, start=2))


def draw(study: Reader, experiment: str, folder: Path, **choices: Any) -> None:
    """Write the `section` into the folder. What an earlier call drew there stays only if it was of
    the same runs, labels and rules, of which a hidden file keeps a hash."""
    recipes = [Recipe.read(entry) for entry in study.params["indicators"].values()]
    rows = study.stored(study.plan([experiment]).batches, [experiment]).rows[COLUMNS]
    rules = study.rules | {"metric": None, "hv_estimate": study.params["hv_estimate"]}
    basis = rows.to_csv(), study.labels, rules, recipes, study.params["hv_samples"]
    state = short_hash(repr(basis))
    note = folder / ".msdr-drawn"
    drawn: set[str] = set()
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
