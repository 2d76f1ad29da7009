"""The kernel that executes a notebook: this environment's Python, whichever the user has installed.

The pipeline starts one for every notebook, so the time to start and to end one counts many times.
"""

import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import zmq
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import KernelManager
from jupyter_core.utils import ensure_event_loop

_PACKAGE = Path(__file__).resolve().parents[1]
_PROGRAM = """
import gc, runpy, sys
sys.path.insert(1, sys.argv.pop(1))  # the msdr that started it, not another clone's
gc.set_threshold(100_000)  # or seconds go into searching imports and rows for garbage
sys.modules["debugpy"] = None  # nobody can attach a debugger here
runpy.run_module("ipykernel_launcher", run_name="__main__")
gc.freeze()  # or IPython searches them several times more as it exits

# If its channels close under its last flush, ipykernel 7 hangs until it is killed.
sys.modules["ipykernel.kernelapp"].IPKernelApp.instance().control_thread.join(1)
"""
_OPTIONS = [
    "--HistoryManager.enabled=False",
    "--IPKernelApp.log_level=CRITICAL",  # it may log the interrupt before its shutdown
    "--IPKernelApp.capture_fd_output=False",  # progress goes to the terminal alone
]


@contextmanager
def kernel_in(folder: Path) -> Iterator[KernelManager]:
    """Start a kernel without waiting for it, and end it afterwards. It reads none of the user's
    settings for IPython and matplotlib."""
    ensure_event_loop(prefer_selector_loop=True)  # the kind that pyzmq needs on Windows
    manager = KernelManager(
        kernel_spec_manager=KernelSpecManager(kernel_dirs=[]),
        client_class="jupyter_client.asynchronous.AsyncKernelClient",  # as papermill needs
    )
    if zmq.has("curve"):
        manager.transport_encryption = "auto"
    assert manager.kernel_spec is not None
    program = [sys.executable, "-c", _PROGRAM, str(_PACKAGE.parent)]
    manager.kernel_spec.argv = [*program, "-f", "{connection_file}"]
    with tempfile.TemporaryDirectory() as profile:
        own = {"IPYTHONDIR": profile, "MATPLOTLIBRC": str(_PACKAGE / "analysis"), "MPLBACKEND": ""}
        manager.start_kernel(cwd=str(folder), extra_arguments=_OPTIONS, env=os.environ | own)
        try:
            yield manager
        except BaseException:
            manager.shutdown_kernel()  # this interrupts it first, so that finished runs are stored
            raise
        manager.request_shutdown()
        manager.finish_shutdown(pollinterval=0.01)
        manager.cleanup_resources()
