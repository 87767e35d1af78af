"""The distribution of the values: means, overall and in swaths, histograms and correlations."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from itertools import combinations

import numpy as np
from scipy.special import ndtr, ndtri

from ..arrays import Floats, Integers
from ..grid import rotated
from ..stats.histogram import Histogram
from ..stats.sampling import Estimate, known_mean
from ..stats.support import SCORE_SHARES, SCORES, BlockHistogram
from ..stats.variogram.spread import ratio, variances
from . import findings as rules
from .findings import (
    IMAGE,
    MODEL,
    REALIZATIONS,
    SAMPLES,
    Chart,
    Diagram,
    Findings,
    Series,
    Spread,
    Topic,
    barred,
)
from .volume import FEWEST_SAMPLES, Field, Realization, Volume

_RANKS = np.arange(1, 100) / 100
_MEAN = 0  # The places of these among the figures of a histogram.
_DEVIATION = 1
_QUANTILES = slice(2, None)
_NOTABLE_BEYOND = 0.1  # The share of cells beyond the sampled volume.
_BINS = 20
_LEAST_TOLERANCE = 0.005
_SLICES = 12
_LEAST_SHARE = 0.01  # Of the cells, in a slice that counts.
_AXES = (("Vertical profile", "Elevation"), ("South to north", "Y"), ("West to east", "X"))
_CORRELATIONS = ("Pearson correlation", "Rank correlation")
_MOST_CELLS = 20_000  # For a correlation.
_MOST_DOTS = 2000


class Marginals:
    """The mean and histogram of each grade, or the proportion of each category."""

    def __init__(self, volume: Volume, image: Field | None) -> None:
        self._volume = volume
        self._image = image
        self._figures: list[Floats] = []
        self._overall: list[Floats] = []

    def observe(self, realization: Realization) -> None:
        field = realization.on(self._volume)
        self._figures.append(np.array([_figures(histogram) for histogram in field.histograms]))
        self._overall.append(known_mean(field.anywhere(self._volume.zone_probes).T.astype(float)))

    def conclude(self, findings: Findings) -> None:
        run = self._volume.run
        where = self._volume.where
        references = [self._reference(layer) for layer in range(len(run.names))]
        if run.categories:
            self._judge_proportions(references, findings)
            return
        for layer, (name, reference) in enumerate(zip(run.names, references, strict=True)):
            if reference is None:
                reason = "There are too few samples of it, or they do not vary."
                if not len(self._volume.samples):
                    reason = "It needs --samples or --training-image."
                findings.omit(Topic.MEANS, f"Mean of {name}{where}", reason)
                findings.omit(Topic.HISTOGRAMS, f"Histogram of {name}{where}", reason)
            else:
                self._judge_means(layer, *reference, findings)
                self._judge_histogram(layer, *reference, findings)

    def _reference(self, layer: int) -> tuple[str, Estimate] | None:
        volume = self._volume
        expected = volume.expected
        if len(volume.samples):
            usable = volume.run.categories or volume.is_sampled(layer)
            return (SAMPLES, self._sampled(layer)) if usable else None
        if self._image:
            return IMAGE, Estimate.exact(_figures(self._image.histograms[layer]))
        if expected.means is None or expected.deviations is None:
            return None
        mean = expected.means[layer]
        deviation = expected.deviations[layer] * np.sqrt(volume.kept[layer])
        return MODEL, Estimate.exact(np.r_[mean, deviation, mean + deviation * ndtri(_RANKS)])

    def _sampled(self, layer: int) -> Estimate:
        volume = self._volume
        samples = volume.samples
        order = np.argsort(samples.values[:, layer])
        order = order[~np.isnan(samples.values[order, layer])]
        values = samples.values[order, layer]
        weights = samples.weights[order]
        kept = float(volume.kept[layer])
        figures = _block_figures(kept) if volume.run.on_blocks else _figures
        found = volume.halves.estimate(lambda f: figures(Histogram.of(values, weights * f[order])))
        if not volume.run.on_blocks:
            return found
        more_kept = kept + rules.SUPPORT_ERROR * (1 - kept)
        other = _block_figures(more_kept)(Histogram.of(values, weights))
        return Estimate(found.value, np.hypot(found.error, other - found.value))

    def _judge_means(self, layer: int, source: str, wanted: Estimate, findings: Findings) -> None:
        volume = self._volume
        rule = rules.MEAN
        name = f"{volume.run.names[layer]}{volume.where}"
        mean, scale = wanted.value[[_MEAN, _DEVIATION]]
        if mean > 0 and wanted.value[_QUANTILES].min() >= 0:
            tolerance = rule.tolerance * min(scale / mean, 1)
            rule = rule._replace(tolerance=tolerance, unit=rules.RELATIVE)
            scale = mean
        found = {f"Mean of {name}": Spread(self._figures).at(layer, _MEAN)}
        if volume.share < 1 - _NOTABLE_BEYOND and volume.is_whole(layer) and not volume.run.drilled:
            found[f"Mean of {name}, with the unsampled volume"] = Spread(self._overall).at(layer)
        if not volume.zone.name:
            findings.headlines.append(_headline(name, list(found.values()), mean, source))
        for title, means in found.items():
            detail = _side_by_side(means, mean, source)
            findings.compare(rule, title, means, wanted.at(_MEAN), scale, detail)

    def _judge_histogram(
        self, layer: int, source: str, wanted: Estimate, findings: Findings
    ) -> None:
        volume = self._volume
        found = Spread(self._figures).at(layer)
        variable = volume.run.names[layer]
        scale = wanted.value[_DEVIATION]
        name = variable + volume.where
        whose = _named(source, volume)
        whose = f"declustered {whose}" if source == SAMPLES else whose
        spread = found.at(_DEVIATION)
        quantiles = found.at(_QUANTILES)
        title = f"Standard deviation of {name}"
        detail = _side_by_side(spread, scale, whose)
        checks = [
            findings.compare(rules.DEVIATION, title, spread, wanted.at(_DEVIATION), scale, detail)
        ]
        title = f"Quantiles of {name}"
        detail = f"P1 to P99, against the {whose}"
        wanted = wanted.at(_QUANTILES)
        checks.append(findings.compare(rules.QUANTILES, title, quantiles, wanted, scale, detail))
        panels = _charts(variable, source, quantiles, wanted.value)
        findings.show(Topic.HISTOGRAMS, Diagram(f"{name}, against the {whose}", panels), checks)

    def _judge_proportions(
        self, references: list[tuple[str, Estimate] | None], findings: Findings
    ) -> None:
        volume = self._volume
        found = Spread(self._figures).at(slice(None), _MEAN)
        checks = []
        shares = []
        source = ""
        for layer, (name, reference) in enumerate(zip(volume.run.names, references, strict=True)):
            title = f"Proportion of {name}{volume.where}"
            if reference is None:
                findings.omit(Topic.PROPORTIONS, title, "It needs --samples or --training-image.")
                continue
            source = reference[0]
            wanted = reference[1].at(_MEAN)
            share = found.at(layer)
            shares.append(wanted)
            if wanted.value > 0 or share.mean > 0:
                tolerance = np.clip(wanted.value / 4, _LEAST_TOLERANCE, rules.PROPORTION.tolerance)
                rule = rules.PROPORTION._replace(tolerance=float(tolerance))
                detail = f"Realizations {share.mean:.1%}, {source} {wanted.value:.1%}"
                checks.append(findings.compare(rule, title, share, wanted, detail=detail))
        if shares:
            places = np.arange(len(shares), dtype=float)
            band = found.series(np.empty(0))
            series = [
                Series(REALIZATIONS, places + 0.1, band.y, band.low, band.high, joined=False),
                barred(source, places - 0.1, Estimate(*np.array(shares).T)),
            ]
            chart = Chart("Proportions", "", "Share", series, False, True, volume.run.names)
            findings.show(Topic.PROPORTIONS, Diagram(f"Proportions{volume.where}", [chart]), checks)


class Swaths:
    """The mean in slices across the model, against that of the cells' nearest samples."""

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
            slices = along // (along.max() // _SLICES + 1)
            totals = np.bincount(slices, places[:, axis], _SLICES)
            self._slices.append(slices)
            self._middles.append(ratio(totals, np.bincount(slices, minlength=_SLICES), np.nan))
        self._figures: list[Floats] = []

    def observe(self, realization: Realization) -> None:
        found = []
        for values in realization.on(self._volume).probed[list(self._layers)]:
            sums = [
                [np.bincount(slices, part, _SLICES) for slices in self._slices]
                for part in (np.nan_to_num(values), ~np.isnan(values))
            ]
            found.append(_slice_means(*np.array(sums)))
        self._figures.append(np.array(found))

    def conclude(self, findings: Findings) -> None:
        volume = self._volume
        samples = volume.samples
        nearest = volume.nearest_samples(volume.probes)
        areas = np.zeros((len(self._axes), _SLICES, len(samples)))  # The cells of each sample.
        for area, slices in zip(areas, self._slices, strict=True):
            np.add.at(area, (slices, nearest), 1)

        def means(values: Floats, factors: Floats) -> Floats:
            totals = areas @ (factors * np.nan_to_num(values))
            return _slice_means(totals, areas @ (factors * ~np.isnan(values)))

        scales = np.sqrt(variances(samples))
        for index, layer in enumerate(self._layers):
            name = volume.run.names[layer]
            label = "Share" if volume.run.categories else name
            wanted = volume.halves.estimate(partial(means, samples.values[:, layer]))
            checks = []
            charts = []
            for place, axis in enumerate(self._axes):
                title, across = _AXES[axis]
                middles = self._middles[place]
                if axis and (azimuth := volume.run.grid.azimuth):
                    title = f"Towards azimuth {(azimuth + 90 * (axis - 1)) % 360:.0f}"
                found = Spread(self._figures).at(index, place)
                sampled = wanted.at(place)
                full = f"Swath of {name}{volume.where}, {title.lower()}"
                full = full if axis else f"{title} of {name}{volume.where}"
                checks.append(findings.compare(rules.SWATH, full, found, sampled, scales[layer]))
                series = [found.series(middles), barred(SAMPLES, middles, sampled)]
                charts.append(Chart(title, across, label, series))
            findings.show(rules.SWATH.topic, Diagram(name + volume.where, charts), checks)


class CorrelationCheck:
    """How each two variables are related at one place."""

    def __init__(self, volume: Volume, image: Field | None) -> None:
        self._volume = volume
        self._image = image
        self._cells = volume.some(_MOST_CELLS)
        self._figures: list[Floats] = []
        self._dots: Floats = np.empty((0, 0))

    def observe(self, realization: Realization) -> None:
        field = realization.on(self._volume)
        values = field.values(self._cells)
        self._figures.append(_correlations(values, field.scored(values), np.ones(len(self._cells))))
        if not self._dots.size:
            self._dots = values[:, :_MOST_DOTS]

    def conclude(self, findings: Findings) -> None:
        volume = self._volume
        names = volume.run.names
        found = Spread(self._figures)
        source, wanted, dots = self._reference()
        whose = _named(source, volume)
        for a, b in combinations(range(len(names)), 2):
            pair = f"{names[a]} and {names[b]}{volume.where}"
            checks = []
            for index, kind in enumerate(_CORRELATIONS):
                drawn = found.at(index, a, b)
                target = wanted.at(index, a, b)
                detail = f"Realizations {drawn.mean:.2f}, {whose} {target.value:.2f}"
                title = f"{kind} of {pair}"
                checks.append(findings.compare(rules.CORRELATION, title, drawn, target, 1, detail))
            series = [Series(REALIZATIONS, self._dots[a], self._dots[b], joined=False)]
            if dots.size:
                series.append(Series(source, dots[a], dots[b], joined=False))
            chart = Chart(f"Scatter plot{volume.where}", names[a], names[b], series)
            findings.show(rules.CORRELATION.topic, Diagram(pair, [chart]), checks)

    def _reference(self) -> tuple[str, Estimate, Floats]:
        """Its name, its correlations, and (variable, dot) to plot."""
        volume = self._volume
        samples = volume.samples
        if len(samples):
            values = samples.values.T
            scores = volume.scored_samples.values.T
            weights = samples.weights
            found = volume.halves.estimate(lambda f: _correlations(values, scores, weights * f))
            shift = self._block_shift()
            found = Estimate((found.value + shift).clip(-1, 1), np.hypot(found.error, shift / 2))
            return SAMPLES, found, values[:, :: len(samples) // _MOST_DOTS + 1]
        if image := self._image:
            values = image.values(image.volume.some(_MOST_CELLS))
            exact = _correlations(values, image.scored(values), np.ones(values.shape[1]))
            return IMAGE, Estimate.exact(exact), values[:, :_MOST_DOTS]
        pearson = _standardized(volume.cell_covariance)
        if volume.expected.means is None:  # The variables are not Gaussian.
            pearson = pearson * np.nan
        both = np.array([pearson, 6 / np.pi * np.arcsin(pearson / 2)])
        return MODEL, Estimate.exact(both), np.empty(0)

    def _block_shift(self) -> Floats | float:
        """What averaging adds to each correlation, by the model."""
        volume = self._volume
        model = volume.expected.model
        if not volume.run.on_blocks:
            return 0.0
        if model is None:
            return np.nan
        return _standardized(volume.cell_covariance) - _standardized(model.sills)


def _figures(histogram: Histogram | None) -> Floats:
    if histogram is None:
        return np.full(2 + len(_RANKS), np.nan)
    quantiles = histogram.values[np.searchsorted(histogram.edges, _RANKS) - 1]
    return np.r_[histogram.mean, histogram.deviation, quantiles]


def _block_figures(kept: float) -> Callable[[Histogram], Floats]:
    if np.isnan(kept):
        return lambda points: np.r_[points.mean, np.full(1 + len(_RANKS), np.nan)]
    blocks = BlockHistogram(kept)

    def figures(points: Histogram) -> Floats:
        values = blocks.values(points)
        deviation = np.sqrt(SCORE_SHARES @ (values - SCORE_SHARES @ values) ** 2)
        return np.r_[points.mean, deviation, np.interp(ndtri(_RANKS), SCORES, values)]

    return figures


def _headline(name: str, means: list[Spread], wanted: float, source: str) -> str:
    whose = f"declustered {source}" if source == SAMPLES else source
    volume = " on the sampled volume" if source == SAMPLES else ""
    overall = "".join(f", and {other.mean:.4g} in the whole model" for other in means[1:])
    return (
        f"The mean of {name} is {wanted:.4g} in the {whose}. In the realizations it is "
        f"{means[0].mean:.4g}{volume}{overall}."
    )


def _named(source: str, volume: Volume) -> str:
    return f"{source} as blocks" if source == SAMPLES and volume.run.on_blocks else source


def _side_by_side(found: Spread, wanted: float, source: str) -> str:
    return f"Realizations {found.mean:.4g}, {source} {wanted:.4g}"


def _charts(variable: str, source: str, found: Spread, wanted: Floats) -> list[Chart]:
    ends = np.r_[found.mean, wanted]
    low = np.fmin.reduce(ends)
    high = np.fmax.reduce(ends)
    edges = np.linspace(low, high if high > low else low + 1, _BINS + 1)

    def outline(quantiles: Floats) -> Floats:
        below = np.interp(edges[1:-1], quantiles, _RANKS, 0, 1)
        return np.diff(below, prepend=0, append=1).repeat(2)

    steps = edges.repeat(2)[1:-1]
    band = found.series(_RANKS)
    bars = [Spread([outline(row) for row in found.rows]).series(steps)]
    bars.append(Series(source, steps, outline(wanted)))
    rising = [Series(REALIZATIONS, band.y, _RANKS), Series(source, wanted, _RANKS)]
    return [
        Chart("Histogram; the tails are in the end bars", variable, "Share", bars, from_zero=True),
        Chart("Cumulative histogram", variable, "Share below", rising, from_zero=True),
        Chart("QQ plot", source.capitalize(), "Realizations", [found.series(wanted)], True),
    ]


def _slice_means(totals: Floats, counts: Floats) -> Floats:
    """Of (axis, slice)."""
    ample = counts >= _LEAST_SHARE * counts.sum(axis=1, keepdims=True)
    return np.where(ample, ratio(totals, counts, np.nan), np.nan)


def _standardized(covariance: Floats) -> Floats:
    return covariance / np.sqrt(np.outer(np.diag(covariance), np.diag(covariance)))


def _correlations(values: Floats, scores: Floats, weights: Floats) -> Floats:
    """(Pearson or rank, variable, variable)"""
    return np.array([_pearson(values, weights), _pearson(ndtr(scores), weights)])


def _pearson(values: Floats, weights: Floats) -> Floats:
    """Of each two rows, over the columns that have both."""
    known = (~np.isnan(values)).astype(float)
    filled = np.nan_to_num(values.astype(float))
    filled -= known * ratio(filled.sum(axis=1), known.sum(axis=1))[:, None]
    weighted = filled * weights
    total = (known * weights) @ known.T
    means = ratio(weighted @ known.T, total)
    variances = (ratio((weighted * filled) @ known.T, total) - means**2).clip(0)
    covariances = ratio(weighted @ filled.T, total) - means * means.T
    found = ratio(covariances, np.sqrt(variances * variances.T), np.nan)
    return np.where(known @ known.T >= FEWEST_SAMPLES, found, np.nan)
