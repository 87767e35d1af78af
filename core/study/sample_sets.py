"""A study's composites as its steps take them. Each set is also a file, for the commands."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from ..arrays import Floats, Mask
from ..io.drillholes.composites import state_units
from ..io.layers import write_layer
from ..samples import Samples
from ..stats.multivariate.limits import Limit, Rooms, floors_of
from ..units import DataUnits
from ..wording import free_name
from .domains import WASTE, Flagged
from .steps import Step, Steps, checksum
from .valuation import Valuation


def finished(
    values: Floats, flagged: Flagged, valuation: Valuation, limits: Sequence[Limit]
) -> Floats:
    """The cut values within their limits, and with 0 in waste that has no assay."""
    count = len(valuation.names)
    values = values.copy()
    if limits:
        values[:count] = Rooms.of(limits, floors_of(values[:count])).settled(values[:count])
    bare = (flagged.names == WASTE) & np.isnan(values[:count]).all(axis=0)
    values[np.ix_(np.flatnonzero(~np.isin(valuation.names, valuation.in_waste)), bare)] = 0
    return values


@dataclass(frozen=True, eq=False)
class SampleSets:
    """The sets are "all" that are used, and the "mineralized" that have a value."""

    flagged: Flagged
    columns: dict[str, Floats]  # The `finished` values, and last any equivalent.
    step: Step
    shown: Step  # Its sets have the equivalent too, on whose prices no simulation may hang.

    @classmethod
    def written(
        cls,
        layer: Any,
        flagged: Flagged,
        values: Floats,
        valuation: Valuation,
        units: DataUnits,
        basis: list[Any],
        steps: Steps,
    ) -> SampleSets:
        composites = flagged.composites
        columns = dict(zip(composites.names, values, strict=True))
        masks = _masks(flagged, values)
        files = [f"{name}.gpkg" for name in masks]
        basis = [*basis, checksum(*composites.contents, flagged.names, values), units.recorded()]
        write = partial(_write, layer, flagged, units, list(masks.values()))
        step = shown = steps.make("samples", basis, files, partial(write, columns))
        if equivalent := valuation.equivalent:
            columns = columns | {equivalent.name: equivalent.of(values)}
            basis += [equivalent.name, equivalent.text]
            shown = steps.make("samples", basis, files[:1], partial(write, columns))
        return cls(flagged, columns, step, shown)

    def rows(self, name: str, fields: Sequence[str]) -> Mask:
        """Those of the set that have any of these fields."""
        values = np.array([self.columns[field] for field in fields])
        return _masks(self.flagged, values)[name] & ~np.isnan(values).all(axis=0)

    def samples(self, name: str, fields: Sequence[str]) -> Samples:
        values = {field: self.columns[field] for field in fields}
        return self.flagged.composites.as_read(values, self.rows(name, fields))

    def parameters(self, name: str, fields: Sequence[str] = ()) -> dict[str, Any]:
        """They are clean already, so a command must look for no codes or slips in them."""
        simulated = self.flagged.composites.names
        step = self.step if set(fields) <= set(simulated) else self.shown
        literal = (field.replace(",", " ") for field in dict.fromkeys([*simulated, *fields]))
        return {"samples": step / f"{name}.gpkg", "as_written": ",".join([*literal, "geometry"])}


def _masks(flagged: Flagged, values: Floats) -> dict[str, Mask]:
    return {
        "all": flagged.names != "",
        "mineralized": flagged.inside & ~np.isnan(values).all(axis=0),
    }


def _write(
    layer: Any,
    flagged: Flagged,
    units: DataUnits,
    masks: Sequence[Mask],
    columns: dict[str, Floats],
    *paths: Path,
) -> None:
    layer = layer.copy()
    for name, uncut in zip(flagged.composites.names, flagged.composites.values, strict=True):
        layer[free_name(f"{name}_uncut", layer)] = uncut
    for name, values in columns.items():
        layer[name] = values
    layer["domain"] = [domain.strip() for domain in flagged.names]
    state_units(layer, units)
    for rows, path in zip(masks, paths, strict=False):
        write_layer(layer[rows], path)
