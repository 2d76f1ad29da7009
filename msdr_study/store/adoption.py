"""Declare that today's code and inputs give the runs that other code made, once that is checked."""

from msdr_study.code_hashes import CODE
from msdr_study.running.job import Batch
from msdr_study.running.machines import Machines
from msdr_study.store.formats import keys_in
from msdr_study.store.lookup import Lookup
from msdr_study.store.shelves import Shelf, Stores
from msdr_study.store.store import from_root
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
            _note(shelf, found, verified)
            said.append(f"{shelf.store.folder} is adopted: {verified.report}")
        except ValueError as error:
            said.append(f"{shelf.store.folder} is not adopted: {error}")
    return said


def _wanted_from(shelf: Shelf, batches: list[Batch], stores: Stores) -> Lookup:
    """The shelf's runs of those cells of which today's code lacks any."""
    lacking = {key.cell for key in keys_in(Lookup(batches, stores.todays()).unmade)}
    return Lookup([batch for batch in batches if batch.first.key.cell in lacking], [shelf])


def _note(shelf: Shelf, found: Lookup, verified: Verified) -> None:
    """Vouch for the cells that the sample was drawn from, under today's code and inputs."""
    keys = keys_in(found.rows.drop_duplicates("batch"))
    inputs: dict[str, Inputs] = {}
    for settings in {key.settings for key in keys}:
        used = from_root(verified.inputs[settings], shelf.root)
        today = shelf.store.changed_inputs(settings, shelf.root) | used
        if today:
            inputs[settings] = today
    cells = sorted({key.cell for key in keys})
    with shelf.store.writing(adopt=True):
        shelf.store.adopted.append({"code": CODE, "cells": cells, "inputs": inputs})
