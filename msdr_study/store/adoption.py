"""Declare that today's code and inputs give the runs that other code made, once that is checked."""

from msdr_study.code_hashes import CODE
from msdr_study.running.job import Batch
from msdr_study.running.machines import Machines
from msdr_study.store.formats import keys_in
from msdr_study.store.lookup import Lookup
from msdr_study.store.shelves import Shelf, Stores
from msdr_study.store.store import relative_to
from msdr_study.store.verify import Verified, verify
from msdr_study.user_code.inputs import Inputs


def adopt(batches: list[Batch], stores: Stores, machines: Machines) -> list[str]:
    """Adopt what each folder has of these runs, if a thorough sample of that matches.

    Returns a sentence on each folder that was tried.
    """
    said = []
    for shelf in stores.others():
        found = _wanted_from(shelf, batches, stores)
        if found.rows.empty:
            continue
        try:
            verified = verify(found, machines, thorough=True)
            _record_adoption(shelf, found, verified)
            said.append(f"{shelf.store.folder} is adopted: {verified.report}")
        except ValueError as error:
            said.append(f"{shelf.store.folder} is not adopted: {error}")
    return said


def _wanted_from(shelf: Shelf, batches: list[Batch], stores: Stores) -> Lookup:
    """The shelf's runs of those cells of which today's code lacks any."""
    lacking = {key.cell for key in keys_in(Lookup(batches, stores.counting()).unmade)}
    return Lookup([batch for batch in batches if batch.first.key.cell in lacking], [shelf])


def _record_adoption(shelf: Shelf, found: Lookup, verified: Verified) -> None:
    """Write into the store that today's code and inputs give the runs that were sampled from.

    The record names their cells, which are runs that differ only in their seed. It holds only while
    a user's files and libraries stay as they are today, so it also has their hashes and versions.
    """
    keys = keys_in(found.rows)
    inputs: dict[str, Inputs] = {}
    for settings in {key.settings for key in keys}:
        # The sample may miss a file that the stored runs read, or read one that they did not.
        changed_since_stored = shelf.store.changed_inputs(settings, shelf.root)
        used_by_the_sample = relative_to(shelf.root, verified.inputs[settings])
        if changed_since_stored or used_by_the_sample:
            inputs[settings] = changed_since_stored | used_by_the_sample
    cells = sorted({key.cell for key in keys})
    with shelf.store.writing(adopt=True):
        shelf.store.adopted.append({"code": CODE, "cells": cells, "inputs": inputs})
