"""An ensemble as the input of a tool that works through it a realization at a time."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ...arrays import Floats, Integers
from ...deposit.control import Control, control_in
from ...deposit.domains import DomainMap, paired, report_pairing
from ...ensemble import Ensemble, Layout, layout_of, member_values
from ...errors import InputError
from ...grid import Window
from ...progress import Log
from ...resource.inventory import Regions
from ...units import DataUnits
from .ensembles import as_ensemble, storing
from .images import Raster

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


def without_codes(ensemble: Ensemble, log: Log) -> Ensemble:
    """In a raster from elsewhere, numbers such as -9999 are nodata."""
    return ensemble if ensemble.record else _WithoutCodes(ensemble, log)


class _WithoutCodes(Ensemble):
    def __init__(self, stack: Ensemble, log: Log) -> None:
        super().__init__(layout_of(stack), stack.record)
        self._raster = Raster("--input", stack, 0, [0], stack.grid, True, True, log)

    def _read(self, variable: int, members: Sequence[int], window: Window) -> Floats:
        rasters = (replace(self._raster, variable=variable, members=[member]) for member in members)
        return np.stack([raster.read(window).values for raster in rasters])


def store(ensemble: Ensemble, path: Path | None, log: Log) -> Ensemble:
    """Read it a realization at a time into a file, or else into memory."""
    with storing(layout_of(ensemble), ensemble.record, path, log.threads) as (write, reopen):
        for member in range(ensemble.realizations):
            log.progress("Writing", member / ensemble.realizations)
            write(member, member_values(ensemble, member))
    return reopen()


def lineage(record: Any) -> Iterator[Mapping[str, Any]]:
    """A record, then that of the ensemble it was made from, and so on."""
    while isinstance(record, Mapping) and record:
        yield record
        record = record.get("source")


def simulation_record(ensemble: Ensemble) -> Mapping[str, Any]:
    """The latest in its lineage that has a model."""
    return next((record for record in lineage(ensemble.record) if "model" in record), {})


def stored_control(ensemble: Ensemble) -> Control | None:
    """Where its samples lie. A level or a section of a 3D ensemble cannot tell."""
    records = list(lineage(ensemble.record))
    return control_in(records[-1]) if records and not any(map(cuts_levels, records)) else None


def units_of(ensemble: Ensemble) -> DataUnits:
    """Those of the samples from which it came."""
    stored = (record["units"] for record in lineage(ensemble.record) if "units" in record)
    return DataUnits.from_record(next(stored, None))


def match_members(layout: Layout, other: Layout, flag: str, log: Log) -> list[int]:
    """The member of `other` that goes with each of `layout`: as when simulating, by number."""
    _require_realizations(layout, flag)
    wanted, held = ([each.number(k) for k in range(each.members)] for each in (layout, other))
    report_pairing(wanted, held, flag, log)
    return [paired(number, held) for number in wanted]


def member_domains(
    domains: DomainMap, layout: Layout, log: Log
) -> tuple[Callable[[int], Integers], Floats | None]:
    """From a member, counted from 0, to each cell's domain; and the share of it in the domains."""
    if domains.has_levels and layout.grid.ndim == 2:
        raise InputError("--domains has levels and --input has none. Give both in 2D or in 3D.")
    if domains.realizations:
        _require_realizations(layout, "--domains")
    numbers = [layout.number(member) for member in range(layout.members)]
    report_pairing(numbers, domains.realizations, "--domains", log)
    if not (domains := domains.projected(layout.grid.crs)).realizations:
        labels, shares = domains.cover(layout.grid)
        return lambda _: labels, shares
    layouts = domains.layouts(layout.grid)
    return lambda member: layouts(numbers[member]), None


def regions_of(domains: DomainMap | None, layout: Layout, log: Log) -> Regions | None:
    return Regions.of(domains, member_domains(domains, layout, log)[0]) if domains else None


def _require_realizations(layout: Layout, flag: str) -> None:
    if layout.labels:
        raise InputError(
            f"--input is one estimate, which matches no realization of {flag}. "
            f"Give {flag} their summary."
        )


def cuts_levels(record: Mapping[str, Any]) -> bool:
    """Whether it is that of one level or section, taken from a 3D ensemble."""
    cuts = {"level", "elevation", "section"}
    return record.get("tool") == "extract" and bool(cuts & set(record.get("parameters", ())))
