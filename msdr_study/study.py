"""`Study`: the one class through which a study is run, read and reported."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any, Self

from msdr.checks import flag
from msdr.optimize import generations_in
from msdr.result import Result
from msdr_study.files import portable
from msdr_study.reader import Reader
from msdr_study.report import export, publication
from msdr_study.running.job import Batch
from msdr_study.running.machines import Machines
from msdr_study.store import adoption, filling
from msdr_study.store.replay import replay
from msdr_study.store.verify import verify


class Study(Reader):
    """The experiments that a params file describes, with their stored runs.

    A study that extends another reads that one's runs too, but writes only to its own store.
    Given `store`, it reads and writes that folder alone. It shows only runs that today's code made
    from today's inputs, or that have been adopted.

    Attributes:
        params: the file's content.
        labels: what tables and figures call each algorithm.
        rules: the file's `statistics`, with the name and direction of each of its `indicators`.
    """

    @property
    def store(self) -> Path:
        """The folder that runs are written to."""
        return self.protocol.stores[0]

    @property
    def figures(self) -> Path:
        """The folder that figures and tables are written to. Another study's is refused."""
        return self.protocol.permit(self.protocol.figures, "figures")

    def folder(self, name: str = "") -> Path:
        """The folder of figures, or a notebook's folder in it, marked as this study's."""
        purpose = "notebook's figures" if name else "figures"
        return self.protocol.claim(self.figures / name, "figures", purpose)

    def vary(
        self,
        changes: dict[str, Any],
        *,
        store: str | Path | None = None,
        figures: str | Path | None = None,
        reuse: bool = True,
    ) -> Self:
        """This study with `changes`, written as in a file that extends it. All experiments stay.

        It reads this study's runs unless `reuse` is False, and writes only to `store` and
        `figures`: by default, to scratch/ beside the params file.
        """
        protocol = self.protocol.vary(changes, store, figures, reuse)
        protocol.permit(protocol.stores[0], "store")
        protocol.permit(protocol.figures, "figures")
        return type(self)(protocol)

    def compute(
        self,
        *experiments: str,
        workers: int | None = None,
        scheduler: str | None = None,
        timeout: float | None = None,
        remake: bool = False,
    ) -> int:
        """Make the runs that the experiments (by default, all) lack, and return how many.

        Uses all cores unless given `workers`, or the address of a Dask `scheduler`. A run fails
        after `timeout` seconds. If any fails, the others are stored before this raises.

        If other code has made some of them, it raises. With `remake` it makes them beside those.
        """
        machines = Machines(workers, scheduler, timeout)
        self._open_stores()
        plan = self.plan(experiments)
        found = self.look_up(plan.batches)
        if not flag("remake", remake):
            self._refuse_other_code(found, experiments)
        if not filling.has_work(plan, found, self.stores):
            return 0
        self.protocol.permit(self.store, "store")
        made = filling.fill(plan, found, self.stores, machines)
        if any(job.sources for job, _ in plan.batches) and len(self.missing(*experiments)):
            remedy = "If its code writes that file, let it write it anew in each run"
            raise ValueError(f"a file that an extension uses changed during the runs. {remedy}")
        return made

    def verify(self, *experiments: str, workers: int | None = None, adopt: bool = False) -> str:
        """Recompute a sample that covers every algorithm and problem. Raises if it differs.

        To `adopt` is to declare that a change to the code or its inputs changes no run. One run of
        every algorithm on every instance must match first, at its longest budget. That holds for a
        file's whole study, so it takes no experiments.
        """
        machines = Machines(workers)
        if not flag("adopt", adopt):
            found = self.stored(self.plan(experiments).batches, experiments)
            return verify(found, machines).report
        if experiments or self.protocol.varied or self.protocol.own.get("only"):
            raise ValueError("adopting takes a file's whole study: no experiments, and no `only`")
        return self._adopt(machines)

    def _adopt(self, machines: Machines) -> str:
        """Adopt this study's runs, also those that it borrows. Raises if none can be adopted."""
        self._open_stores()
        batches = self.plan(self.params["experiments"]).batches
        at_stake = self.at_stake(self.look_up(batches).unmade)
        if not at_stake:
            return "None of these runs is of other code."
        said = adoption.adopt(batches, self.stores, machines)
        if self.at_stake(self.look_up(batches).unmade) == at_stake:
            raise ValueError("\n".join(said))
        return "\n".join(said)

    def replay(
        self,
        algorithm: str,
        problem: str,
        n_obj: int,
        seed: int = 1,
        *,
        experiment: str | None = None,
        n_gen: int | None = None,
        n_eval: int | None = None,
    ) -> Result:
        """Make one of an experiment's runs again, as a `Result` with its variables. Give `n_gen`
        or `n_eval` if the experiment has several budgets. Under another maths library it may be
        another run, and then there is a warning."""
        experiment = self.experiment(experiment)
        fields = {"algorithm": algorithm, "problem": problem, "n_obj": n_obj, "seed": seed}
        batches = self._batches(experiment, **fields)
        if n_gen or n_eval:
            n_gen = generations_in(batches[0].first.key.pop_size, n_gen, n_eval)
            batches = self._batches(experiment, **fields, n_gen=n_gen)
        if len({batch.first.key for batch in batches}) > 1:
            raise ValueError(f"{experiment} has several budgets: choose one with n_gen= or n_eval=")
        job = batches[0].job(int(seed)).keeping()
        if not job.stepwise:
            raise ValueError(f"{algorithm} is a function or a file, which gives no variables")
        just_that = Batch(job, range(job.key.seed, job.key.seed + 1))
        [run] = self.stored([just_that], [experiment]).runs()
        return replay(run)

    def draw(
        self,
        experiment: str | None = None,
        folder: str | Path | None = None,
        *,
        metric: str | None = None,
        rerun: bool = True,
        instances: Iterable[str] | str | None = None,
    ) -> Path:
        """Write a results section that compares the experiment's first algorithm with its others,
        and return its folder. What was drawn there from other runs or rules moves to outdated/.

        Args:
            experiment: by default table2, or else the only one.
            folder: by default the study's figures; for an experiment other than table2, a folder
                of its name among them.
            metric: "hv", "igd_plus", "seconds", or one of the file's `indicators`.
            rerun: False leaves out what needs runs made again.
            instances: those to draw curves and fronts of, such as ["dtlz2", "wfg4:8"].
        """
        from msdr_study.report.results import draw  # here, as it loads Matplotlib

        experiment = self.experiment(experiment)
        usual = self.protocol.figures
        purpose = "figures"
        if experiment != "table2":
            usual /= portable(experiment)
            purpose = f"figures of {experiment}"
        folder = self.protocol.permit(Path(folder or usual), "figures", purpose)
        draw(self, experiment, folder, metric=metric, rerun=rerun, instances=instances)
        return self.protocol.claim(folder, "figures", purpose)

    def export(
        self,
        experiment: str | None = None,
        to: str | Path | None = None,
        *,
        workers: int | None = None,
        scheduler: str | None = None,
    ) -> Path:
        """Write each run's final population as CSV, with its variables where it has any, and
        return the folder: by default export/EXPERIMENT beside the params file.

        What the store does not keep is made again, and checked against its stored digest. Files
        that are there already are checked and kept, so an interrupted export goes on.
        """
        experiment = self.experiment(experiment)
        folder = Path(to or self.protocol.path.parent / "export" / portable(experiment))
        return export.write_populations(self, experiment, folder, Machines(workers, scheduler))

    def write_results(self, folder: str | Path | None = None) -> Path:
        """Write an index of the experiments' cells, and the runs of table1 and table2, as tidy
        CSV. Returns the folder: by default the file's `results`, or else one among its figures."""
        return export.write_results(self, Path(folder or self.protocol.results))

    def fingerprint(self, *experiments: str) -> dict[str, str]:
        """A hash of its `statistics`, and of the stored runs of each of these experiments."""
        return publication.fingerprint(self, experiments)

    def published(self) -> dict[str, str]:
        """The `fingerprint` with which its project has published it, if it has."""
        return publication.published(self)

    def unlike_published(self, *experiments: str) -> list[str]:
        """The parts of that `fingerprint` which are not those that were `published`."""
        theirs = self.published()
        ours = self.fingerprint(*experiments) if theirs else {}
        return [name for name in ours if ours[name] != theirs.get(name)]
