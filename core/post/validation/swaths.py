"""The mean in slices across the model, against that of the nearest samples."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...arrays import Floats, Integers
from ...grid import rotated
from ...stats.variogram.spread import ratio, variances
from . import rules
from .diagrams import SAMPLES, Chart, Diagram
from .findings import Findings, Spread, barred
from .volume import Sheet, Volume

_SLICES = 12
_LEAST_SHARE = 0.01  # Of the cells, in a slice that counts.
_AXES = (("Vertical profile", "Elevation"), ("South to north", "Y"), ("West to east", "X"))


class Swaths:
    """On blocks as on points, since averaging keeps a mean."""

    def __init__(self, volume: Volume, layers: Sequence[int]) -> None:
        self._volume = volume
        self._layers = layers
        cells = volume.indices(volume.probes)
        grid = volume.run.grid
        places = rotated(volume.places(volume.probes), -grid.azimuth, grid.origin)[:, ::-1]
        self._axes = [axis for axis in (2, 1, 0) if np.ptp(cells[:, axis]) > 0]
        self._slices: list[Integers] = []
        self._middles: list[Floats] = []
        for axis in self._axes:
            along = cells[:, axis] - cells[:, axis].min()
            self._slices.append(own := along // (along.max() // _SLICES + 1))
            counts = np.bincount(own, minlength=_SLICES)
            self._middles.append(ratio(np.bincount(own, places[:, axis], _SLICES), counts, np.nan))
        self._figures: list[Floats] = []

    def observe(self, sheet: Sheet) -> None:
        found = []
        for values in sheet.probed[list(self._layers)]:
            known = ~np.isnan(values)
            filled = np.nan_to_num(values)
            sums = [
                [np.bincount(own, part, _SLICES) for own in self._slices]
                for part in (filled, known)
            ]
            found.append(_means(*np.array(sums)))
        self._figures.append(np.array(found))

    def conclude(self, findings: Findings) -> None:
        volume = self._volume
        samples = self._volume.samples
        owners = volume.owners(volume.probes)
        size = len(samples)
        areas = np.array(
            [np.bincount(own * size + owners, minlength=_SLICES * size) for own in self._slices],
            float,
        ).reshape(-1, _SLICES, size)
        scales = np.sqrt(variances(samples))
        for index, layer in enumerate(self._layers):
            values = samples.values[:, layer]
            name = volume.run.names[layer]
            known = ~np.isnan(values)
            filled = np.nan_to_num(values)
            wanted = volume.halves.estimate(
                lambda f, k=known, v=filled: _means(areas @ (f * v), areas @ (f * k))  # type: ignore[misc]
            )
            checks = []
            charts = []
            for place, axis in enumerate(self._axes):
                title, across = _AXES[axis]
                middles = self._middles[place]
                if axis and (azimuth := volume.run.grid.azimuth):
                    title = f"Towards azimuth {(azimuth + 90 * (axis - 1)) % 360:.0f}"
                found = Spread(self._figures).at(index, place)
                own = wanted.at(place)
                full = f"Swath of {name}{volume.where}, {title.lower()}"
                full = full if axis else f"{title} of {name}{volume.where}"
                checks.append(findings.compare(rules.SWATH, full, found, own, scales[layer]))
                series = [found.series(middles), barred(SAMPLES, middles, own)]
                charts.append(
                    Chart(title, across, "Share" if volume.run.categories else name, series)
                )
            findings.show(rules.SWATH.topic, Diagram(name + volume.where, charts), checks)


def _means(totals: Floats, counts: Floats) -> Floats:
    """Of (axis, slice)."""
    ample = counts >= _LEAST_SHARE * counts.sum(axis=1, keepdims=True)
    return np.where(ample, ratio(totals, counts, np.nan), np.nan)
