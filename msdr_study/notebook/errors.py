"""What a notebook does after an error: it shows the message alone, and forgets earlier results."""

import traceback
from functools import partial
from types import TracebackType
from typing import Any


def watch_for_errors() -> None:
    """From now on, let the notebook show msdr's errors briefly, and delete its variables when
    `open_study` fails, so that no later cell shows old results. Outside IPython, do nothing."""
    from IPython import get_ipython  # here, since msdr[study] comes without IPython

    shell = get_ipython()
    if shell is None:
        return
    already_watching = shell.custom_exceptions == (ValueError,)
    if already_watching:
        return
    shell.set_custom_exc((ValueError,), _show_briefly)
    older_names = set(shell.user_ns)
    shell.events.register("post_run_cell", partial(_forget_results, shell, older_names))


def _show_briefly(
    shell: Any, kind: type, error: BaseException, trace: TracebackType, tb_offset: Any = None
) -> None:
    """Show a ValueError. If msdr raised it, its message names the cause and needs no traceback."""
    frames = [frame for frame, _ in traceback.walk_tb(trace)]
    raised_in = str(frames[-1].f_globals.get("__name__"))
    if raised_in.startswith(("msdr.", "msdr_study.")):
        error._render_traceback_ = lambda: [f"ValueError: {error}"]  # type: ignore[attr-defined]
    shell.showtraceback((kind, error, trace), tb_offset=tb_offset)


def _forget_results(shell: Any, older_names: set[str], cell: Any) -> None:
    """If the cell failed to open a study, delete the variables made since the first opening.

    Later cells would otherwise show the results of the old settings as those of the new ones.
    """
    if cell.success or "open_study(" not in cell.info.raw_cell:
        return
    for name in set(shell.user_ns) - older_names:
        if not name.startswith("_"):  # IPython's own names begin so
            del shell.user_ns[name]
