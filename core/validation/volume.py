"""The volumes in which realizations and samples are compared: the whole model, and each domain."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Protocol

import numpy as np
from scipy.special import ndtr, ndtri

from ..arrays import Floats, Integers, Mask
from ..deposit.domains import MOST_DOMAINS, OUTSIDE, report_pairing
from ..deposit.problem import Problem
from ..deposit.sample_sets import SampleSet, declustered
from ..ensemble import Filled
from ..errors import InputError
from ..geometry.folds import Fold, fold_of_cells
from ..grid import bounding_window, centres, crop, locate, look_up, step_vectors
from ..methods.common.crowding import uncrowded
from ..methods.common.variograms import ModelSource
from ..progress import Log
from ..samples import Samples
from ..simulate.zones import Layouts, Zone
from ..stats.decluster import SampledVolume
from ..stats.histogram import Histogram, normal_scores
from ..stats.sampling import HalfSamples
from ..stats.support import block_covariance
from ..stats.variogram.model import VariogramModel
from ..stats.variogram.spread import variances
from ..wording import counted
from .findings import Findings
from .record import Expectation, Run

FEWEST_SAMPLES = 20
FEWEST_CELLS = 30
_MOST_PROBES = 100_000
_MOST_LOOKUPS = 200_000
_LEAST_JITTER = 3  # In cells. Any less, and the cells would mostly be the sampled ones.
_KNOTS = ndtr(np.linspace(-4, 4, 161))
_SLIGHT_GAPS = 0.1  # The share of the weight that may lack a variable.


@dataclass(eq=False)
class Realization:
    number: int  # From 1.
    filled: Filled
    values: Floats  # The same as (variable, level, row, column).
    labels: Integers  # Each cell's domain.
    _field: Field | None = None

    def on(self, volume: Volume) -> Field:
        """The latest is kept, so that the examiners of one volume share it."""
        if self._field is None or self._field.volume is not volume:
            self._field = Field(volume, self.values, self.labels)
        return self._field


class Examiner(Protocol):
    def observe(self, realization: Realization, /) -> None: ...

    def conclude(self, findings: Findings, /) -> None: ...


class Division:
    """An ensemble's filled cells and the samples, as one whole and by domain."""

    def __init__(self, run: Run, data: SampleSet, filled: Mask, log: Log) -> None:
        self._run = run
        self.data = data
        self._filled = filled
        self._log = log
        # Each cell's domain, or its likeliest. One in no domain still belongs to the whole.
        self.labels: Integers = np.where(filled, 0, OUTSIDE).astype(np.int16)
        self._rocks: Layouts | None = None
        self._sheets: dict[int, Fold] = {}
        zones = self._zones()
        whole = self._whole(zones)

        # The samples as the run divided them, as far as that is known.
        undivided = [self._trimmed(replace(whole, samples=data.samples))]
        held = zones if run.has_domains else undivided
        self.recorded = run.was_given({zone.name: zone.samples for zone in held})
        if run.has_domains and zones and not self.recorded:
            log.warning("--domains and --samples do not divide as in the run. Check both.")
        elif run.method and run.conditional and not (self.recorded or run.has_domains):
            log.warning("--samples are not those of the run, or are read in another way.")
        held = held if self.recorded else undivided
        self.conditioning = [uncrowded(zone, run.promise.crowding) for zone in held]

        # By name, if there are several. Like the whole, one is None if it is too small to judge.
        self.by_domain = {zone.name: self._volume(zone) for zone in zones if len(zones) > 1}
        self.domains = [volume for volume in self.by_domain.values() if volume]
        self.whole = self._volume(whole)

    def labels_in(self, number: int) -> Integers:
        """Each cell's domain in a realization."""
        if self._rocks is None:
            return self.labels
        return np.where(self._filled, self._rocks(number), OUTSIDE)

    def _zones(self) -> list[Zone]:
        run = self._run
        data = self.data
        domains = data.domains
        if domains is None:
            return []
        labels = np.where(self._filled, domains.paint(run.grid), OUTSIDE)
        if np.all(labels == OUTSIDE):
            raise InputError("No filled cell of --input lies in --domains. Check the CRS of both.")
        self.labels = np.where(self._filled & (labels == OUTSIDE), MOST_DOMAINS, labels)
        problem = Problem(
            data.samples, domains, data.crs, data.sample_labels, data.declustering, run.grid, labels
        )
        problem = replace(problem, shares=run.layout.shares)
        thin = [label for label, name in enumerate(domains.names) if name in run.thin_domains]
        folds = {label: fold_of_cells(run.grid, problem.shares_of(label), False) for label in thin}
        self._sheets = {label: fold for label, fold in folds.items() if fold}
        zones = replace(problem, sheets=self._sheets).zones(self._log, False)
        self._rocks = problem.layouts()
        numbers = [run.layout.number(member) for member in range(run.layout.members)]
        report_pairing(numbers, domains.realizations, "--domains", self._log)
        return [self._trimmed(zone) for zone in zones]

    def _whole(self, zones: list[Zone]) -> Zone:
        """All filled cells. In domains or a drilled volume, only the samples in them count."""
        run = self._run
        samples = self.data.samples
        window = bounding_window(self._filled)
        whole = Zone("", window, crop(run.grid, window), self._filled[window], samples, samples)
        inside = look_up(run.grid, self._filled, samples.points, False)
        if len(samples) and not inside.any():
            first, last = (
                ", ".join(f"{axis:.10g}" for axis in end(samples.points, 0)[: run.grid.ndim])
                for end in (np.min, np.max)
            )
            raise InputError(
                f"No sample lies in a filled cell of --input ({run.grid}): they lie from ({first}) "
                f"to ({last}). Give the samples of the run, and check --crs, --x and --y."
            )
        if len(zones) == 1 and self._sheets:  # A thin domain is declustered by layers.
            samples = zones[0].samples
        elif len(zones) > 1 or run.has_domains:  # Only these weights see the domains' volumes.
            samples = self._declustered(whole, samples.take(inside), "nearest")
        elif run.drilled:
            samples = self._declustered(whole, samples.take(inside), self.data.declustering)
        else:
            samples = declustered(samples, self.data.declustering, self._anywhere, self._log)
        return self._trimmed(replace(whole, samples=samples))

    def _anywhere(self, points: Floats) -> Mask:
        """A region that leaves nothing out, and lets a long declustering be cancelled."""
        self._log.check()
        return np.ones(len(points), bool)

    def _declustered(self, zone: Zone, samples: Samples, rule: str) -> Samples:
        def region(points: Floats) -> Mask:
            self._log.check()
            return look_up(zone.grid, zone.mask, points, False)

        return declustered(samples, rule, region, self._log.aside(), zone.name)

    def _trimmed(self, zone: Zone) -> Zone:
        samples = self._run.trimmed(zone.samples)
        return replace(zone, samples=samples, population=samples)

    def _volume(self, zone: Zone) -> Volume | None:
        self._log.check()
        run = self._run
        samples = zone.samples
        if len(samples):
            weights, covered = zone.cell_weights
            samples = samples.take((samples.weights if covered else weights) > 0)
            if not covered and len(samples) >= FEWEST_SAMPLES:
                self._log.info(
                    f"The cells{f' of {zone.name}' if zone.name else ''} are compared with the "
                    f"{counted(len(samples), 'sample')} in or next to them, declustered anew."
                )
                samples = self._declustered(zone, samples, self.data.declustering)
        if len(self.data.samples) and len(samples) < FEWEST_SAMPLES:
            return None
        expected = run.expectation(zone.name)
        if run.on_blocks and expected.model is None and not run.categories:
            expected = replace(expected, model=self._fitted(samples))
        volume = Volume(run, replace(zone, samples=samples, population=zone.samples), expected)
        return volume if len(volume.probes) >= FEWEST_CELLS else None

    def _fitted(self, samples: Samples) -> VariogramModel | None:
        if np.count_nonzero(~np.isnan(samples.values), axis=0).min() < FEWEST_SAMPLES:
            return None
        self._log.info("The change from points to blocks rests on a model fitted to the samples.")
        scored = replace(samples, values=normal_scores(samples))
        return ModelSource(None, "normal-scores", self._log.aside()).model("", scored, scored)


class Volume:
    """The cells of a zone that its samples stand for. Without samples, all of them.

    Cells are numbered within the zone's window. A variable that some samples lack is compared
    only in the cells whose nearest sample has it.
    """

    def __init__(self, run: Run, zone: Zone, expected: Expectation) -> None:
        self.run = run
        self.zone = zone
        self.expected = expected
        self.where = zone.where
        layers = run.layers(zone.samples.values.T).astype(float)
        self.samples = replace(zone.samples, values=layers.T, names=run.names, categories=())
        self._measured = ~np.isnan(layers)
        self._stride = 1  # In a large zone, so many cells along each axis share a nearest sample.
        while math.prod(-(-size // self._stride) for size in zone.mask.shape) > _MOST_LOOKUPS:
            self._stride += 1
        cells = np.flatnonzero(zone.mask)
        generator = np.random.default_rng(0)
        cells = generator.choice(cells, min(len(cells), 10 * _MOST_PROBES), replace=False)
        on_volume = self.holds(cells)
        self.share = float(on_volume.mean())
        self.zone_probes: Integers = np.sort(cells[:_MOST_PROBES])
        self.probes: Integers = np.sort(cells[on_volume][:_MOST_PROBES])

    def indices(self, cells: Integers) -> Integers:
        """(cell, 3): each one's level, row and column."""
        return np.column_stack(np.unravel_index(cells, self.zone.mask.shape))

    def places(self, cells: Integers) -> Floats:
        return centres(self.zone.grid, self.indices(cells))

    def nearest_samples(self, cells: Integers) -> Integers:
        """The nearest sample to each cell, or -1 off the sampled volume."""
        return self._nearest[tuple((self.indices(cells) // self._stride).T)]

    def holds(self, cells: Integers) -> Mask:
        inside = self.zone.mask.ravel()[cells]
        return inside & (self.nearest_samples(cells) >= 0) if len(self.samples) else inside

    @property
    def mask(self) -> Mask:
        """All cells of the volume."""
        if not len(self.samples):
            return self.zone.mask
        coarse = (np.arange(count) // self._stride for count in self.zone.mask.shape)
        return self.zone.mask & (self._nearest >= 0)[np.ix_(*coarse)]

    def moved(self, cells: Integers, steps: Integers) -> Integers:
        """The cells so many (levels, rows, columns) further on, or -1 off the volume."""
        ends = self.indices(cells) + steps
        shape = self.zone.mask.shape
        found = np.ravel_multi_index(tuple(ends.T), shape, mode="clip")
        return np.where(np.all((ends >= 0) & (ends < shape), axis=1) & self.holds(found), found, -1)

    def some(self, count: int, seed: int = 0) -> Integers:
        """A fixed random choice of the probes."""
        count = min(count, len(self.probes))
        return np.random.default_rng(seed).choice(self.probes, count, replace=False)

    def near(self, places: Floats, distance: float, seed: int = 0) -> Integers:
        """A random cell within `distance` of each (x, y, z) along each axis, or -1 off the volume.

        Close samples are mostly in rich ground, so cells must be taken there too. In an
        unconditional run no volume is richer, and any cell will do.
        """
        generator = np.random.default_rng(seed)
        grid = self.zone.grid
        if not self.run.conditional:
            return generator.choice(self.probes, len(places))
        most = np.maximum(distance / np.abs(step_vectors(grid)).sum(axis=1), _LEAST_JITTER)
        most = np.minimum(most, np.subtract(grid.shape, 1)).astype(np.int64)
        steps = locate(grid, places) + generator.integers(-most, most + 1, (len(places), 3))
        return self.moved(np.zeros(len(places), np.int64), steps)

    def unmeasured(self, cells: Integers) -> Mask | None:
        """(layer, cell): where the nearest sample lacks a layer. None if no sample lacks any."""
        return None if self._measured.all() else ~self._measured[:, self.nearest_samples(cells)]

    def is_whole(self, layer: int) -> bool:
        """Whether nearly all of the volume has samples of a layer."""
        weights = self.samples.weights
        return bool(weights @ ~self._measured[layer] <= _SLIGHT_GAPS * weights.sum())

    def is_sampled(self, layer: int) -> bool:
        known = self.samples.values[self._measured[layer], layer]
        return len(known) >= FEWEST_SAMPLES and bool(np.ptp(known) > 0)

    @cached_property
    def halves(self) -> HalfSamples:
        return HalfSamples(self.samples)

    @cached_property
    def scored_samples(self) -> Samples:
        return self._scored_as(self.samples.values.T, self.samples.weights)

    @cached_property
    def score_variances(self) -> Floats:
        """The variance of the scores here, if it is 1 over all of the zone's samples."""
        population = self.zone.population
        return variances(self._scored_as(self.run.layers(population.values.T), population.weights))

    def covariance(self, lags: Floats) -> Floats:
        """(lag, layer, layer) of the model, between cells. NaN without a model."""
        if self.expected.model is None:
            return np.full((len(lags), *[len(self.run.names)] * 2), np.nan)
        return block_covariance(
            self.expected.model, lags, self.run.grid.cell_size, self.run.discretization
        )

    @cached_property
    def cell_covariance(self) -> Floats:
        """(layer, layer) of the model, at lag zero."""
        return self.covariance(np.zeros((1, 3)))[0]

    @cached_property
    def kept(self) -> Floats:
        """The share of each layer's variance, in scores, that remains between cells."""
        return np.diag(self.cell_covariance) if self.run.on_blocks else np.ones(len(self.run.names))

    @cached_property
    def _nearest(self) -> Integers:
        axes = []
        for size in self.zone.mask.shape:
            starts = np.arange(0, size, self._stride)
            axes.append((starts + np.minimum(starts + self._stride, size) - 1) / 2)
        lattice = np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1)
        places = centres(self.zone.grid, lattice.reshape(-1, 3))
        return SampledVolume(self.samples.points).owners(places).reshape(lattice.shape[:3])

    def _scored_as(self, layers: Floats, weights: Floats) -> Samples:
        """The samples as normal scores of the histograms of these (layer, sample)."""
        scores = []
        for reference, values in zip(layers, self.samples.values.T, strict=True):
            known = ~np.isnan(reference)
            histogram = Histogram.of(reference[known], weights[known]) if known.any() else None
            scores.append(_scorer(histogram)(values))
        return replace(self.samples, values=np.column_stack(scores))


class Field:
    """One realization, or a training image, on one volume."""

    def __init__(self, volume: Volume, values: Floats, labels: Integers) -> None:
        self.volume = volume
        zone = volume.zone
        values = values[(slice(None), *zone.window)]
        inside = labels[zone.window] == zone.label if zone.name else labels[zone.window] >= 0
        self._values = np.where(inside, values, np.float32(np.nan)).reshape(len(values), -1)

    def anywhere(self, cells: Integers | slice) -> Floats:
        """(layer, cell), NaN in another domain."""
        return self.volume.run.layers(self._values[:, cells])

    def values(self, cells: Integers) -> Floats:
        """As `anywhere`, for cells on the volume, and NaN where the samples lack a layer."""
        values = self.anywhere(cells)
        gaps = self.volume.unmeasured(cells)
        return values if gaps is None else np.where(gaps, np.nan, values)

    def scored(self, values: Floats) -> Floats:
        """(layer, ...) as normal scores of this field's histogram."""
        return np.array([score(layer) for score, layer in zip(self.scorers, values, strict=True)])

    @cached_property
    def probed(self) -> Floats:
        return self.values(self.volume.probes).astype(float)

    @cached_property
    def histograms(self) -> list[Histogram | None]:
        known = (layer[~np.isnan(layer)] for layer in self.probed)
        return [Histogram.of(layer) if len(layer) >= FEWEST_CELLS else None for layer in known]

    @cached_property
    def scorers(self) -> list[Callable[[Floats], Floats]]:
        return [_scorer(histogram) for histogram in self.histograms]


def _scorer(histogram: Histogram | None) -> Callable[[Floats], Floats]:
    """From values to normal scores with a mean of 0 and a variance of 1. Ties score alike."""
    if histogram is None:
        return lambda values: np.full(values.shape, np.nan)
    ordered = histogram.values
    edges = histogram.edges
    knots = np.unique(ordered[np.searchsorted(edges, _KNOTS).clip(1, len(ordered)) - 1])
    low, high = (edges[np.searchsorted(ordered, knots, side)] for side in ("left", "right"))
    tail = 0.1 / len(ordered)  # A sample of almost no weight must not score far out.
    table = ndtri(np.clip((low + high) / 2, tail, 1 - tail))
    scores = Histogram(np.interp(ordered, knots, table), edges)
    table = (table - scores.mean) / (scores.deviation if len(knots) > 1 else 1)
    return lambda values: np.where(np.isnan(values), np.nan, np.interp(values, knots, table))
