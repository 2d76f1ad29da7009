"""Steps that the tests of several modules take with the studies of `small` and `mine`."""

import time

from msdr_study import Study


def computed(params):
    (study := Study(params)).compute(workers=1)
    return study


def files(folder):
    return {path.name: path.read_bytes() for path in folder.glob("[!.]*")}


def with_third(entry, name="third"):
    return ("  nsga2:", f"  {name}: {entry}\n  nsga2:"), ("nsga2]", f"nsga2, {name}]")


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.2)
