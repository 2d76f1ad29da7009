"""The study's command line: python -m msdr_study --help."""

import argparse
import os
import sys
import warnings
from pathlib import Path
from typing import Any

import msdr_study


def parser() -> argparse.ArgumentParser:
    """The commands and their options."""
    top = argparse.ArgumentParser(prog="python -m msdr_study", description="Run and draw a study.")
    commands = top.add_subparsers(dest="command", required=True)

    def command(name: str, text: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=text, description=text)

    run = command("run", "make the runs that are not stored yet")
    verify = command("verify", "recompute a sample of the stored runs, and fail if it differs")
    draw = command("draw", "write the tables and figures that compare one experiment's algorithms")
    export = command("export", "write one experiment's final populations as CSV")
    notebook = command("notebook", "execute a notebook in place, with papermill")
    stage = command("stage", "the same for the pipeline: under DVC, it writes the study's files")
    report = command("report", "build the notebooks and the manual into report/index.html")
    for one in (run, verify, draw, export):
        one.add_argument("--params", default="params.yaml", help="default: params.yaml")
        one.add_argument("--store", help="use this folder of runs, and no other")
    for one in (run, verify):
        one.add_argument("experiments", nargs="*", help="default: all")
    for one in (draw, export):
        one.add_argument("experiment", nargs="?", help="default: table2, or else the only one")
    for one in (run, verify, export):
        one.add_argument("--workers", type=int, help="processes; default: one a core")
    for one in (run, export):
        one.add_argument("--scheduler", help="a Dask scheduler's address, such as tcp://host:8786")
    run.add_argument("--timeout", type=float, help="seconds after which a run fails")
    run.add_argument("--results", help="then write the tidy results to this folder")
    run.add_argument("--remake", action="store_true", help="after an edit, make its runs anew")
    verify.add_argument("--adopt", action="store_true", help="declare that an edit changes no run")
    run.add_argument("--dry-run", action="store_true", help="only say what is missing")
    draw.add_argument("--figures", help="write here, not to the folder that the params name")
    draw.add_argument("--metric", help="hv, igd_plus, seconds or your indicator; default: hv")
    draw.add_argument("--instances", nargs="+", help="of curves and fronts, such as: dtlz2 wfg4:8")
    draw.add_argument("--no-rerun", action="store_true", help="skip what needs runs made again")
    export.add_argument("--to", help="a folder; default: export/EXPERIMENT")
    for one in (notebook, stage):
        one.add_argument("path", type=Path)
    notebook.add_argument("--params", help="as seen from the notebook; default: its own")
    report.add_argument("--params", help="build one page of this study's own results instead")
    return top


def perform(args: argparse.Namespace) -> str:
    """Carry out a command, and say what was done."""
    # jsonschema, under every notebook, would spend seconds on a parser of a format that they lack.
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
    if args.command in ("notebook", "stage"):
        from msdr_study.pipeline import execute

        publish = args.command == "stage" and "DVC_STAGE" in os.environ
        return f"Executed {execute(args.path, getattr(args, 'params', None), publish)}"
    if args.command == "report":
        from msdr_study.book import site

        if args.params:
            return f"Open {site.page(msdr_study.Study(args.params), Path('report'))}"
        return f"Open {site.build(Path(), Path('report'))}"
    return _perform_on_study(msdr_study.Study(args.params, store=args.store), args)


def _perform_on_study(study: Any, args: argparse.Namespace) -> str:
    if args.command == "verify":
        return study.verify(*args.experiments, workers=args.workers, adopt=args.adopt)
    if args.command == "draw":
        choices = {"metric": args.metric, "rerun": not args.no_rerun, "instances": args.instances}
        return f"Wrote {study.draw(args.experiment, args.figures, **choices)}"
    machines = {"workers": args.workers, "scheduler": args.scheduler}
    if args.command == "export":
        return f"Wrote {study.export(args.experiment, args.to, **machines)}"
    if args.dry_run:
        return _what_is_missing(study, args.experiments)
    made = study.compute(*args.experiments, **machines, timeout=args.timeout, remake=args.remake)
    if args.results:
        study.write_results(args.results)
    return f"Made {made:,} runs; none is missing."


def _what_is_missing(study: Any, experiments: list[str]) -> str:
    missing = study.missing(*experiments)
    lines = [f"{len(missing):,} runs are missing."]
    for name, runs in missing.groupby("algorithm", sort=False):
        problems = ", ".join(runs["problem"].unique())
        sizes = ", ".join(map(str, runs["n_obj"].unique()))
        lines.append(f"  {name}: {len(runs):,} on {problems}; M = {sizes}")
    others = study.at_stake(missing)
    if others:
        lines.append(f"Other code than today's has made {others:,} of them; `run` says more.")
    return "\n".join(lines)


def main(argv: list[str] | None = None) -> None:
    """Errors that a user can fix are shown without a traceback."""
    args = parser().parse_args(argv)
    try:
        print(perform(args))
    except ModuleNotFoundError as error:
        extra = "pipeline" if args.command in ("notebook", "stage", "report") else "study"
        sys.exit(f'error: {error}. In a clone of msdr: pip install ".[{extra}]"')
    except (ValueError, OSError) as error:
        sys.exit(f"error: {error}")
    except KeyboardInterrupt:
        sys.exit("Interrupted. Finished runs are stored, and the same command goes on from there.")


if __name__ == "__main__":
    warnings.formatwarning = lambda message, *_, **__: f"warning: {message}\n"
    main()
