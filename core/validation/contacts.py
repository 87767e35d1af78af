"""The mean grade against the distance to a contact between two domains."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..arrays import Floats, Integers, Mask
from ..samples import Samples
from ..stats.contact_evidence import CellSampler, ContactEvidence, ContactLags, sample_evidence
from ..stats.sampling import HalfSamples
from ..stats.variogram.spread import ratio, variances
from . import findings as rules
from .findings import SAMPLES, Chart, Diagram, Findings, Spread, barred
from .volume import Realization, Volume

MOST_REALIZATIONS = 5
_CLASSES = 4
_DRAWS = 5000
_FEWEST_A_CLASS = 5


class ContactProfile:
    def __init__(self, sides: tuple[Volume, Volume], check: Callable[[], None]) -> None:
        self._sides = sides
        self._check = check
        grid = sides[0].run.grid
        samples = Samples.joined([side.samples for side in sides])
        second = np.arange(len(samples)) >= len(sides[0].samples)
        seen = sample_evidence(samples.points, samples.values, second, None, 1, check)
        size = max(seen.lags.size, min(grid.cell_size[:2]))
        self._samples = samples
        self._seen = replace(seen, lags=ContactLags(size, _CLASSES))
        steps = np.array([*grid.cell_size, size][2::-1])
        self._sampler = CellSampler(grid.shape, steps, self._seen.lags, _DRAWS)
        self._figures: list[Floats] = []

    def observe(self, realization: Realization) -> None:
        if len(self._figures) >= MOST_REALIZATIONS:
            return
        first, second = (self._cells(side, realization.labels) for side in self._sides)
        if first.any() and second.any():
            seen = self._sampler.evidence(realization.values, first, second, self._check)
            self._figures.append(_profiles(seen, np.ones(len(seen.depths))))

    def _cells(self, side: Volume, labels: Integers) -> Mask:
        cells = np.zeros(labels.shape, bool)
        zone = side.zone
        cells[zone.window] = side.mask & (labels[zone.window] == zone.label)
        return cells

    def conclude(self, findings: Findings) -> None:
        samples = self._samples
        first, second = (side.zone.name for side in self._sides)
        wanted = HalfSamples(samples).estimate(lambda f: _profiles(self._seen, samples.weights * f))
        found = Spread(self._figures or [wanted.value * np.nan])
        distances = (np.arange(-_CLASSES, _CLASSES) + 0.5) * self._seen.lags.size
        within = np.mean([variances(side.samples) for side in self._sides], axis=0)
        for layer, scale in enumerate(np.sqrt(within)):
            variable = samples.names[layer]
            name = f"Contact profile of {variable} from {first} to {second}"
            check = findings.compare(rules.CONTACT, name, found.at(layer), wanted.at(layer), scale)
            series = [barred(SAMPLES, distances, wanted.at(layer))]
            for side in (distances < 0, distances > 0):
                series.append(found.at(layer, side).series(distances[side]))
            chart = Chart(f"{first} | {second}", "Distance to the contact", variable, series)
            findings.show(rules.CONTACT.topic, Diagram(name, [chart]), [check])


def _profiles(seen: ContactEvidence, weights: Floats) -> Floats:
    """(variable, class), from deep in the first domain to deep in the second."""
    near = seen.depths < _CLASSES * seen.lags.size
    depths = (seen.depths[near] / seen.lags.size).astype(int).clip(0, _CLASSES - 1)
    classes = np.where(seen.second[near], _CLASSES + depths, _CLASSES - 1 - depths)
    found = []
    for values in seen.values[near].T:
        known = ~np.isnan(values)
        parts = (weights[near] * np.nan_to_num(values), weights[near] * known, known)
        total, weight, count = (np.bincount(classes, part, 2 * _CLASSES) for part in parts)
        found.append(np.where(count >= _FEWEST_A_CLASS, ratio(total, weight, np.nan), np.nan))
    return np.array(found)
