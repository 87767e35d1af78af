"""Direct and cross variograms of normal scores, against the samples, the model and the image."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from ..arrays import Floats, Integers
from ..grid import Grid, step_vectors
from ..stats.histogram import histogram_of
from ..stats.sampling import Estimate, compact_groups, jackknife
from ..stats.support import SCORES, transformed_covariance
from ..stats.variogram.pairs import PairSearch
from ..stats.variogram.spread import ratio
from . import findings as rules
from .findings import (
    FEWEST_FOR_SPREAD,
    IMAGE,
    MODEL,
    NO_SPREAD,
    REALIZATIONS,
    SAMPLES,
    Chart,
    Check,
    Diagram,
    Findings,
    Series,
    Spread,
    barred,
)
from .volume import Field, Realization, Volume

_FEWEST_PAIRS = 30
_CELL_PAIRS = 2500
_MOST_SAMPLE_PAIRS = 20_000
_PAIRS_A_SHELL = 300_000
_GROUPS = 32
_PLACE_VARIANCE = 0.25  # The least relative variance of a variogram between those groups.
_MULTIPLES = np.array([1, 2, 3, 4, 6, 8, 11, 16, 23, 32, 45, 64, 90, 128])
_SHORTEST = 0.75  # In cells. Cells cannot show a shorter lag.
_COMPASS = np.array([[0, -1, 0], [0, -1, 1], [0, 0, 1], [0, 1, 1]])
_LEAST_GAMMA = 0.02  # Keeps a relative gap finite where a variogram starts from zero.
_LAGS_A_CLASS = 20
_DISPERSION_PAIRS = 300
_FEW_TIES = 0.1
_MANY_TIES = 0.3
_MOST_TIES = 0.8
_SHORT_PART = 3  # The shortest lags are a third of all.
_SHARED_ERROR = 1.5  # Classes share samples, so their mean errs more than if they did not.
_TOPIC = rules.VARIOGRAM.topic


class _LagClass(NamedTuple):
    direction: int
    distance: float
    steps: Integers  # (lag, 3): levels, rows and columns, in the proportions in which they occur.
    starts: Floats | None = None  # (lag, xyz): where the pairs of samples with those lags begin.


class _Reference(NamedTuple):
    source: str
    classes: list[_LagClass]
    wanted: Estimate  # (class, layer, layer)
    found: Spread  # In the realizations, at the same lags.


class Variograms:
    """For the samples, the realizations are measured again at the lags of the samples' pairs."""

    def __init__(
        self, volume: Volume, image: Field | None, layers: Sequence[int], check: Callable[[], None]
    ) -> None:
        self._volume = volume
        self._image = image
        self._layers = layers
        self._steps = _directions(volume.zone.grid, volume.expected.azimuth)
        self._axial = _axis_classes(volume, self._steps)
        self._sampled: list[_LagClass] = []
        self._wanted = Estimate.exact(np.empty((0, *[len(volume.run.names)] * 2)))
        if len(volume.samples):
            self._sampled, self._wanted = _sample_variograms(
                volume, self._steps, self._axial, check
            )
        self._ties = np.zeros(len(volume.run.names))  # The share of each layer's commonest value.
        if len(volume.samples) and not volume.run.categories:
            for layer in layers:
                histogram = histogram_of(volume.samples, layer)
                firsts = np.unique(histogram.values, return_index=True)[1]
                self._ties[layer] = np.diff(histogram.edges[firsts], append=1).max()
        self._pairs = _CellPairs(volume, self._axial + self._sampled)
        self._figures: list[Floats] = []

    def observe(self, realization: Realization) -> None:
        self._figures.append(self._pairs.variograms(realization.on(self._volume)))

    def conclude(self, findings: Findings) -> None:
        volume = self._volume
        count = len(self._axial)
        found = Spread(self._figures)
        axial = found.at(slice(count))
        references = []
        if len(volume.samples):
            at_samples = found.at(slice(count, None))
            references.append(_Reference(SAMPLES, self._sampled, self._regularized(), at_samples))
        references.append(_Reference(MODEL, self._axial, self._modelled(), axial))
        if image := self._image:
            wanted = _CellPairs(image.volume, self._axial).estimated(image)
            references.append(_Reference(IMAGE, self._axial, wanted, axial))
        names = volume.run.names
        pairs = [(layer, layer) for layer in self._layers]
        if not volume.run.categories:
            pairs += combinations(self._layers, 2)
        for a, b in pairs:
            subject = f"Variogram of {names[a]}{volume.where}"
            if a != b:
                subject = f"Cross variogram of {names[a]} and {names[b]}{volume.where}"
            if lack := self._lack_of_model(a, b):
                findings.omit(_TOPIC, f"Variograms{volume.where} against the model", lack)
            used = [reference for reference in references if reference.source != MODEL or not lack]
            checks = []
            for reference in used:
                checks += self._judge(subject, reference, a, b, findings)
            panels = [self._chart(step, axial, used, a, b) for step in range(len(self._steps))]
            findings.show(_TOPIC, Diagram(subject, panels), checks)

    def _judge(
        self, subject: str, reference: _Reference, a: int, b: int, findings: Findings
    ) -> list[Check | None]:
        def height(gamma: Floats) -> Floats:
            first, second = (gamma[:, layer, layer].clip(0) + _LEAST_GAMMA for layer in (a, b))
            return np.sqrt(first * second)

        run = self._volume.run
        source, classes, wanted, found = reference
        scale = height((found.mean + wanted.value) / 2)
        found = found.at(slice(None), a, b)
        # An error grows with the height, so a point that is low by chance is no surer for it.
        errors = wanted.error[:, a, b] * np.maximum(scale / height(wanted.value), 1)
        wanted = Estimate(wanted.value[:, a, b], errors)
        rule, detail = rules.VARIOGRAM.against(source, run.overruled)
        if source == MODEL and run.categories:
            detail = "Indicator simulation draws more ragged contacts than its model has"
        name = f"{subject} against the {source}"
        checks = [findings.compare(rule, name, found, wanted, scale, detail)]
        usable = np.flatnonzero(np.isfinite(found.mean + errors))
        if source == SAMPLES and a == b and len(usable) >= 2 * _SHORT_PART:
            by_distance = sorted(usable, key=lambda lag: classes[lag].distance)
            short = by_distance[: len(usable) // _SHORT_PART]
            name = f"{subject} at the samples' shortest lags"
            check = _judge_pooled(name, found.at(short), wanted.at(short), scale[short], findings)
            checks.append(check)
        return checks

    def _lack_of_model(self, *layers: int) -> str:
        volume = self._volume
        if not set(layers) <= set(volume.expected.modelled):
            return volume.expected.lack
        if self._ties[list(layers)].max() > (_MANY_TIES if volume.run.on_blocks else _MOST_TIES):
            return "So many samples have one value that the model says little of the others."
        if len(self._figures) < FEWEST_FOR_SPREAD:
            return NO_SPREAD
        for layer in layers:
            if not volume.is_whole(layer):
                name = volume.run.names[layer]
                return f"The model is of all the volume, and the samples have {name} in part of it."
        return ""

    def _modelled(self) -> Estimate:
        """The model's variogram between cells, divided by the variance of the cells.

        Without samples that is the model's dispersion variance in this volume. Conditioning
        pulls it towards the variance of the samples.
        """
        volume = self._volume
        vectors = step_vectors(volume.zone.grid)
        sills = self._covariance(np.zeros((1, 3)))[0]
        gamma = sills - self._covariance(np.array([lag.steps[0] @ vectors for lag in self._axial]))
        first, second = (volume.places(volume.some(_DISPERSION_PAIRS, seed)) for seed in (1, 2))
        within = np.diag(sills - self._covariance(first - second).mean(axis=0))
        free = gamma / np.sqrt(np.outer(within, within))
        if not volume.run.conditional:
            return Estimate.exact(free)
        within = (np.diag(sills) - 1 + volume.score_variances).clip(_LEAST_GAMMA)
        pulled = gamma / np.sqrt(np.outer(within, within))
        return Estimate(pulled, np.abs(free - pulled) / 2)

    def _covariance(self, lags: Floats) -> Floats:
        """That of the model, corrected for tied values, which share one score in a realization."""
        volume = self._volume
        found = volume.covariance(lags)
        if self._ties.max() < _FEW_TIES or volume.run.on_blocks:
            return found
        tables = np.tile(SCORES, (len(self._ties), 1))
        for layer in self._layers:
            scores = histogram_of(volume.scored_samples, layer)
            tables[layer] = scores.quantiles(ndtr(SCORES))
        return transformed_covariance(tables, found)

    def _regularized(self) -> Estimate:
        """The samples' variogram, less what the model loses by averaging at the same lags."""
        volume = self._volume
        model = volume.expected.model
        if not volume.run.on_blocks or not self._sampled:
            return self._wanted
        if model is None:
            return Estimate.exact(self._wanted.value * np.nan)
        vectors = step_vectors(volume.zone.grid)
        sills = volume.cell_covariance
        lags = [lag.steps[:_LAGS_A_CLASS] @ vectors for lag in self._sampled]
        lost = np.array([(model.variogram(h) - sills + volume.covariance(h)).mean(0) for h in lags])
        kept = np.sqrt(np.outer(volume.kept, volume.kept))
        value = (self._wanted.value - lost) / kept
        support_error = rules.SUPPORT_ERROR * (lost - value * (1 - kept))
        return Estimate(value, np.hypot(self._wanted.error, support_error) / kept)

    def _chart(
        self, direction: int, found: Spread, references: Sequence[_Reference], a: int, b: int
    ) -> Chart:
        def along(classes: list[_LagClass]) -> tuple[list[int], Floats]:
            rows = [row for row, lag in enumerate(classes) if lag.direction == direction]
            return rows, np.array([classes[row].distance for row in rows])

        rows, distances = along(self._axial)
        series = [found.at(rows, a, b).series(distances)]
        for source, classes, wanted, alike in references:
            rows, distances = along(classes)
            dots = barred(source, distances, wanted.at(rows, a, b))
            if source == SAMPLES:
                judged = np.where(np.isnan(dots.y), np.nan, alike.at(rows, a, b).mean)
                series += [dots, Series(REALIZATIONS, distances, judged, joined=False)]
            else:
                series.append(Series(source, distances, dots.y))
        title = _heading(self._volume.zone.grid, self._steps[direction])
        return Chart(title, "Distance", "Variogram / variance", series, from_zero=a == b)


class _CellPairs:
    """Fixed random pairs of cells on a volume, with the lags of each class."""

    def __init__(self, volume: Volume, classes: Sequence[_LagClass]) -> None:
        self._volume = volume
        ends: list[Integers] = [np.empty((2, 0), np.int64)]
        for seed, lag in enumerate(classes):
            heads = volume.some(4 * _CELL_PAIRS, seed)
            if lag.starts is not None:
                heads = volume.near(lag.starts, lag.distance, seed)
            tails = volume.moved(heads.clip(0), np.resize(lag.steps, (len(heads), 3)))
            ends.append(np.array([heads, tails])[:, (heads >= 0) & (tails >= 0)][:, :_CELL_PAIRS])
        edges = np.cumsum([part.shape[1] for part in ends])
        self._parts = list(map(slice, edges[:-1], edges[1:]))
        self._cells, index = np.unique(np.hstack(ends), return_inverse=True)
        self._heads, self._tails = index.reshape(2, -1)

    def variograms(self, field: Field) -> Floats:
        """(class, layer, layer) of a field's scores."""
        differences = self._differences(field)
        size = len(self._volume.run.names)
        sums = (_sums(differences[:, part], 1.0) for part in self._parts)
        found = [np.where(n >= _FEWEST_PAIRS, ratio(total, n), np.nan) for total, n in sums]
        return np.reshape(found, (-1, size, size))

    def estimated(self, field: Field) -> Estimate:
        """The same, with the errors that come of seeing only this much volume."""
        differences = self._differences(field)
        places = self._volume.places(self._cells)
        groups = compact_groups(places, min(_GROUPS, len(places)))[self._heads]
        found = [
            _estimated(differences[:, part], np.ones(part.stop - part.start), groups[part])
            for part in self._parts
        ]
        return _stacked(found, len(differences))

    def _differences(self, field: Field) -> Floats:
        scores = field.scored(field.values(self._cells))
        return scores[:, self._heads] - scores[:, self._tails]


def _directions(grid: Grid, azimuth: float) -> Integers:
    """One-cell steps nearest to an azimuth, across it, and upward, where the grid has room."""
    lags = _COMPASS @ step_vectors(grid)
    along = np.abs(lags[:, :2] @ [np.sin(np.radians(azimuth)), np.cos(np.radians(azimuth))])
    fitting = np.all(np.abs(_COMPASS) < grid.shape, axis=1)
    first = int(np.argmax(np.where(fitting, along / np.linalg.norm(lags, axis=1), -1)))
    steps = np.array([_COMPASS[first], _COMPASS[(first + 2) % 4], [1, 0, 0]])
    return steps[np.all(np.abs(steps) < grid.shape, axis=1)]


def _heading(grid: Grid, step: Integers) -> str:
    x, y, z = step @ step_vectors(grid)
    return "Vertical" if z else f"Azimuth {np.degrees(np.arctan2(x, y)):.0f}"


def _axis_classes(volume: Volume, steps: Integers) -> list[_LagClass]:
    """Ever longer lags along each direction, up to a third of the volume's width."""
    vectors = step_vectors(volume.zone.grid)
    cells = volume.indices(volume.probes)
    classes = []
    for direction, step in enumerate(steps):
        longest = max(np.ptp(cells @ step) / (step @ step) / 3, 1)
        length = float(np.linalg.norm(step @ vectors))
        classes += [
            _LagClass(direction, n * length, n * step[None]) for n in _MULTIPLES if n <= longest
        ]
    return classes


def _sample_variograms(
    volume: Volume, steps: Integers, axial: list[_LagClass], check: Callable[[], None]
) -> tuple[list[_LagClass], Estimate]:
    """Each pair goes to the nearest direction, and weighs the product of its samples' weights."""
    samples = volume.scored_samples
    longest = np.zeros(len(steps))
    for lag in axial:
        longest[lag.direction] = 1.2 * lag.distance
    vectors = step_vectors(volume.zone.grid)
    generator = np.random.default_rng(0)
    axes = steps @ vectors / np.linalg.norm(steps @ vectors, axis=1, keepdims=True)
    batches: list[tuple[Integers, Floats]] = [(np.empty((0, 2), np.int64), np.empty(0))]
    for found, factor in PairSearch(samples, float(longest.max()), _PAIRS_A_SHELL, check=check):
        batches.append((found.copy(), (samples.weights[found] * factor).prod(axis=1)))
    pairs, weights = map(np.concatenate, zip(*batches, strict=True))
    lags = samples.points[pairs[:, 1]] - samples.points[pairs[:, 0]]
    cells = lags @ np.linalg.inv(vectors)
    distances = np.linalg.norm(lags, axis=1)
    nearest = np.abs(lags @ axes.T).argmax(axis=1)
    kept = (np.abs(cells).max(axis=1) >= _SHORTEST) & (distances <= longest[nearest])
    rings = np.floor(2 * np.log2(longest[nearest] / distances)).astype(int)
    keys = np.where(kept, 1000 * nearest + 999 - rings, -1)
    groups = compact_groups(samples.points, min(_GROUPS, len(samples) / 2))
    classes = []
    figures = []
    for key in np.unique(keys[kept]):
        check()
        rows = generator.permutation(np.flatnonzero(keys == key))[:_MOST_SAMPLE_PAIRS]
        if len(rows) < _FEWEST_PAIRS:
            continue
        shares = weights[rows] / weights[rows].sum()
        drawn = generator.choice(rows, 4 * _CELL_PAIRS, p=shares)
        rounded = cells[drawn].round().astype(np.int64)
        starts = samples.points[pairs[drawn, 0]]
        distance = float(shares @ distances[rows])
        classes.append(_LagClass(int(key) // 1000, distance, rounded, starts))
        heads, tails = pairs[rows].T
        differences = (samples.values[heads] - samples.values[tails]).T
        figures.append(_estimated(differences, shares, groups[heads]))
    return classes, _stacked(figures, len(samples.names))


def _sums(differences: Floats, weights: Floats | float) -> Floats:
    """Of (layer, pair): half the weighted products of each two layers, and their weight."""
    known = ~np.isnan(differences)
    filled = np.where(known, differences, 0)
    present = known.astype(float)
    return np.array([(filled * weights) @ filled.T / 2, (present * weights) @ present.T])


def _estimated(differences: Floats, weights: Floats, groups: Integers) -> Estimate:
    total, weight = _sums(differences, weights)
    varies = np.diag(total) > 0  # Pairs that are all alike tell nothing of their error.
    usable = (_sums(differences, 1.0)[1] >= _FEWEST_PAIRS) & np.outer(varies, varies)
    gamma = np.where(usable, ratio(total, weight), np.nan)
    parts = np.array(
        [_sums(differences[:, groups == g], weights[groups == g]) for g in set(groups)]
    )
    if len(parts) < 2:
        return Estimate(gamma * np.nan, gamma * np.nan)
    # Few pairs, or pairs from few places, may happen to agree.
    few_pairs = ratio(_sums(differences, weights**2)[1], weight**2)
    few_places = _PLACE_VARIANCE * ratio(np.sum(parts[:, 1] ** 2, axis=0), weight**2)
    square = np.outer(np.diag(gamma), np.diag(gamma)) + gamma**2
    least = np.sqrt(square * np.maximum(few_pairs, few_places / 2))
    found = jackknife(gamma, ratio(total - parts[:, 0], weight - parts[:, 1], np.nan))
    return Estimate(gamma, np.maximum(found.error, least))


def _stacked(figures: Sequence[Estimate], size: int) -> Estimate:
    return Estimate(*np.reshape(figures, (-1, 2, size, size)).swapaxes(0, 1))


def _judge_pooled(
    name: str, found: Spread, wanted: Estimate, heights: Floats, findings: Findings
) -> Check | None:
    """Lags that are each too noisy to tell may together show a wrong nugget."""
    shares = (heights / wanted.error) ** 2
    shares /= shares.sum()
    drawn = Spread(np.where(np.isnan(found.rows), found.mean, found.rows) @ shares)
    error = _SHARED_ERROR * np.linalg.norm(shares * wanted.error)
    pooled = Estimate(np.asarray(shares @ wanted.value), np.asarray(error))
    detail = f"Realizations {drawn.mean:.2f}, samples {pooled.value:.2f} of the variance"
    return findings.compare(rules.VARIOGRAM, name, drawn, pooled, shares @ heights, detail)
