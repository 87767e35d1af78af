"""An ensemble as the input of a tool that works through it a realization at a time."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ...arrays import Floats
from ...ensemble import Ensemble, Layout, layout_of
from ...errors import InputError
from ...io.ensembles import as_ensemble
from ...io.images import Raster
from ...progress import Log
from ...wording import counted

ESTIMATES = (("E-type",), ("estimate",))  # The labels of summaries that hold grades.


def open_realizations(given: Any, log: Log, estimates: bool = False) -> Ensemble:
    """With `estimates`, an E-type or a kriged map passes for one realization."""
    ensemble = as_ensemble(given, "--input")
    labels = layout_of(ensemble).labels
    if labels and not (estimates and labels in ESTIMATES):
        raise InputError(
            f"--input holds a summary ({labels[0]}), not realizations. "
            "Give the ensemble that a simulator wrote."
        )
    if not ensemble.record:
        log.warning("--input was not written by Orecast, so each band counts as a realization.")
    return ensemble


def read_member(ensemble: Ensemble, member: int, log: Log) -> Floats:
    """One realization as (variable, level, row, column), without codes such as -9999."""
    rasters = (
        Raster("--input", ensemble, variable, [member], ensemble.grid, True, True, log)
        for variable in range(len(ensemble.variables))
    )
    return np.stack([raster.read().values for raster in rasters])


def lineage(record: Any) -> Iterator[Mapping[str, Any]]:
    """A record, then that of the ensemble it was made from, and so on."""
    while isinstance(record, Mapping) and record:
        yield record
        record = record.get("source")


def match_members(own: Layout, other: Layout, flag: str, log: Log) -> list[int]:
    """The member of `other` that goes with each of `own`: as when simulating, by number."""
    if own.labels:
        raise InputError(
            f"--input is one estimate, which matches no realization of {flag}. "
            f"Give {flag} their summary."
        )
    log.info(f"Each realization takes the realization of {flag} with the same number.")
    if own.numbers and set(own.numbers) <= set(other.numbers):
        return [other.numbers.index(number) for number in own.numbers]
    numbers = [own.number(member) for member in range(own.members)]
    if max(numbers) > other.members:
        log.warning(
            f"{flag} has {counted(other.members, 'realization')}, so realization "
            f"{other.members + 1} of --input starts over with the first."
        )
    return [(number - 1) % other.members for number in numbers]
