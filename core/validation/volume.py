"""What is validated: the run, each domain's volume, and one realization on that volume."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np
from scipy.special import ndtr, ndtri

from ..arrays import Floats, Integers, Mask
from ..grid import Grid, centres, locate, step_vectors
from ..samples import Categories, Samples
from ..simulate.zones import Zone
from ..stats.decluster import SampledVolume
from ..stats.histogram import Histogram
from ..stats.sampling import HalfSamples
from ..stats.support import block_covariance
from ..stats.support_line import Line
from ..stats.variogram.model import VariogramModel
from ..stats.variogram.spread import variances
from .findings import Findings

FEWEST_SAMPLES = 20
FEWEST_CELLS = 30
MOST_PROBES = 100_000
_MOST_LOOKUPS = 200_000
_LEAST_REACH = 3  # In cells. Any less, and the cells would mostly be the sampled ones.
_KNOTS = ndtr(np.linspace(-4, 4, 161))
_SLIGHT_GAPS = 0.1  # The share of the weight that may lack a variable.


class Bound(NamedTuple):
    variable: int
    parent: int
    line: Line


@dataclass(frozen=True, eq=False)
class Run:
    """What an ensemble's record says of it. Categories count as one indicator each."""

    grid: Grid
    variables: tuple[str, ...]
    categories: Categories = ()
    discretization: tuple[int, int, int] = (1, 1, 1)  # The points in a cell along x, y and z.
    conditional: bool = True
    holds_off_centre: bool = True  # Whether a cell takes the value of a sample off its centre.
    bounds: Sequence[Bound] = ()
    total: tuple[Floats, float] | None = None  # The weights of a sum, and its limit.
    limits: tuple[float, float] = (-math.inf, math.inf)
    overruled: tuple[str, ...] = ()  # The sources that the run let the samples outrank.
    drilled: bool = False  # Whether it was limited to the drilled volume.
    in_rocks: bool = False  # Whether its domains were simulated, and so differ by realization.

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(name for _, name in self.categories) or self.variables

    @property
    def on_blocks(self) -> bool:
        return max(self.discretization) > 1

    def layers(self, values: Floats) -> Floats:
        """(variable, ...) as they are, or (1, ...) of codes as indicators. NaN stays NaN."""
        if not self.categories:
            return values
        found = np.array([values[0] == code for code, _ in self.categories], np.float32)
        return np.where(np.isnan(values), np.float32(np.nan), found)


@dataclass(frozen=True, eq=False)
class Expectation:
    """What the run was told of one domain."""

    model: VariogramModel | None = None  # Of all layers' scores, with sills of 1.
    recorded: Sequence[int] = ()  # The layers for which that is the run's own model.
    lack: str = ""  # Why the others have none.
    azimuth: float = 0.0  # Of the greatest continuity.
    means: Floats | None = None  # Of an unconditional Gaussian or indicator run.
    deviations: Floats | None = None


class Realization(NamedTuple):
    number: int  # From 1.
    values: Floats  # (variable, level, row, column)
    labels: Integers  # Each cell's domain.


class Examiner(Protocol):
    def observe(self, realization: Realization, /) -> None: ...

    def conclude(self, findings: Findings, /) -> None: ...


class VolumeExaminer(Protocol):
    def observe(self, sheet: Sheet, /) -> None: ...

    def conclude(self, findings: Findings, /) -> None: ...


@dataclass(eq=False)
class Volume:
    """The cells of a zone that its samples stand for. Without samples, all of them.

    Cells are numbered within the zone's window. A variable that some samples lack is compared
    only in the cells whose nearest sample has it.
    """

    run: Run
    zone: Zone
    expected: Expectation = field(default_factory=Expectation)

    def __post_init__(self) -> None:
        own = self.zone.samples
        shape = self.zone.mask.shape
        layers = self.run.layers(own.values.T).T.astype(float)
        self.samples: Samples = replace(own, values=layers, names=self.run.names, categories=())
        self._measured = ~np.isnan(layers.T)
        self._stride = 1
        self._owners: Integers = np.zeros((0, 0, 0), np.int64)
        if len(own):
            while math.prod(-(-n // self._stride) for n in shape) > _MOST_LOOKUPS:
                self._stride += 1
            axes = [np.arange(0, n, self._stride) for n in shape]
            axes = [
                (a + np.minimum(a + self._stride, n) - 1) / 2
                for a, n in zip(axes, shape, strict=True)
            ]
            lattice = np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1)
            places = centres(self.zone.grid, lattice.reshape(-1, 3))
            self._owners = SampledVolume(own.points).owners(places).reshape(lattice.shape[:3])
        cells = np.flatnonzero(self.zone.mask)
        generator = np.random.default_rng(0)
        cells = generator.choice(cells, min(len(cells), 10 * MOST_PROBES), replace=False)
        on_volume = self.holds(cells)
        self.share = float(on_volume.mean())
        self.everywhere: Integers = np.sort(cells[:MOST_PROBES])
        self.probes: Integers = np.sort(cells[on_volume][:MOST_PROBES])

    @property
    def where(self) -> str:
        return self.zone.where

    def indices(self, cells: Integers) -> Integers:
        """(cell, 3): each one's level, row and column."""
        return np.column_stack(np.unravel_index(cells, self.zone.mask.shape))

    def places(self, cells: Integers) -> Floats:
        return centres(self.zone.grid, self.indices(cells))

    def owners(self, cells: Integers) -> Integers:
        """The nearest sample to each cell, or -1 off the sampled volume."""
        return self._owners[tuple((self.indices(cells) // self._stride).T)]

    def holds(self, cells: Integers) -> Mask:
        own = self.zone.mask.ravel()[cells]
        return own & (self.owners(cells) >= 0) if len(self.samples) else own

    @property
    def mask(self) -> Mask:
        """All cells of the volume."""
        if not len(self.samples):
            return self.zone.mask
        coarse = (np.arange(count) // self._stride for count in self.zone.mask.shape)
        return self.zone.mask & (self._owners >= 0)[np.ix_(*coarse)]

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

    def near(self, places: Floats, reach: float, seed: int = 0) -> Integers:
        """A random cell within `reach` of each (x, y, z) along each axis, or -1 off the volume.

        Close samples are mostly in rich ground, so cells must be taken there too. In an
        unconditional run no volume is richer, and any cell will do.
        """
        generator = np.random.default_rng(seed)
        grid = self.zone.grid
        if not self.run.conditional:
            return generator.choice(self.probes, len(places))
        most = np.maximum(reach / np.abs(step_vectors(grid)).sum(axis=1), _LEAST_REACH)
        most = np.minimum(most, np.subtract(grid.shape, 1)).astype(np.int64)
        steps = locate(grid, places) + generator.integers(-most, most + 1, (len(places), 3))
        return self.moved(np.zeros(len(places), np.int64), steps)

    def unmeasured(self, cells: Integers) -> Mask | None:
        """(layer, cell): where the nearest sample lacks a layer. None if no sample lacks any."""
        return None if self._measured.all() else ~self._measured[:, self.owners(cells)]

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
        scores = [scorer(own, self.samples.weights)(own) for own in self.samples.values.T]
        return replace(self.samples, values=np.column_stack(scores))

    @cached_property
    def spread(self) -> Floats:
        """The variance of the scores here, if it is 1 over all of the zone's samples."""
        population = self.zone.population
        own = self.samples
        layers = zip(self.run.layers(population.values.T), own.values.T, strict=True)
        scores = [scorer(whole, population.weights)(part) for whole, part in layers]
        return variances(replace(own, values=np.column_stack(scores)))

    def covariance(self, lags: Floats) -> Floats:
        """(lag, layer, layer) of the model, between cells. NaN without a model."""
        if self.expected.model is None:
            return np.full((len(lags), *[len(self.run.names)] * 2), np.nan)
        return block_covariance(
            self.expected.model, lags, self.run.grid.cell_size, self.run.discretization
        )

    @cached_property
    def kept(self) -> Floats:
        """The share of each layer's variance, in scores, that remains between cells."""
        if not self.run.on_blocks:
            return np.ones(len(self.run.names))
        return np.diag(self.covariance(np.zeros((1, 3)))[0])


class Sheet:
    """One realization, or a training image, on one volume."""

    def __init__(self, volume: Volume, realization: Realization) -> None:
        self.volume = volume
        zone = volume.zone
        values = realization.values[(slice(None), *zone.window)]
        labels = realization.labels[zone.window]
        own = labels == zone.label if zone.name else labels >= 0
        self._values = np.where(own, values, np.float32(np.nan)).reshape(len(values), -1)

    def anywhere(self, cells: Integers | slice) -> Floats:
        """(layer, cell), NaN in another domain."""
        return self.volume.run.layers(self._values[:, cells])

    def values(self, cells: Integers) -> Floats:
        """As `anywhere`, for cells on the volume, and NaN where the samples lack a layer."""
        values = self.anywhere(cells)
        gaps = self.volume.unmeasured(cells)
        return values if gaps is None else np.where(gaps, np.nan, values)

    def scored(self, values: Floats) -> Floats:
        """(layer, ...) as normal scores of this sheet's own histogram."""
        return np.array([score(own) for score, own in zip(self._scorers, values, strict=True)])

    def layer_scores(self, layer: int, values: Floats) -> Floats:
        return self._scorers[layer](values)

    @cached_property
    def probed(self) -> Floats:
        return self.values(self.volume.probes).astype(float)

    @cached_property
    def histograms(self) -> list[Histogram | None]:
        known = (own[~np.isnan(own)] for own in self.probed)
        return [Histogram.of(own) if len(own) >= FEWEST_CELLS else None for own in known]

    @cached_property
    def _scorers(self) -> list[Callable[[Floats], Floats]]:
        return [_scorer(histogram) for histogram in self.histograms]


def scorer(values: Floats, weights: Floats) -> Callable[[Floats], Floats]:
    known = ~np.isnan(values)
    return _scorer(Histogram.of(values[known], weights[known]) if known.any() else None)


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
