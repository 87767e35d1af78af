"""Means, histograms and the proportions of categories.

The mean in slices across the model, against that of the nearest samples.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
from scipy.special import ndtri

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
    Check,
    Diagram,
    Findings,
    Series,
    Spread,
    Topic,
    barred,
)
from .volume import Sheet, Volume

RANKS = np.arange(1, 100) / 100
SUPPORT_DOUBT = 0.25  # The relative error in the variance that a model puts within blocks.
_MEAN = 0
_DEVIATION = 1
_QUANTILES = slice(2, None)
_NOTABLE_BEYOND = 0.1  # The share of cells beyond the sampled volume.
_BINS = 20
_LEAST_TOLERANCE = 0.005


class Marginals:
    def __init__(self, volume: Volume, image: Sheet | None) -> None:
        self._volume = volume
        self._image = image
        self._figures: list[Floats] = []
        self._overall: list[Floats] = []

    def observe(self, sheet: Sheet) -> None:
        self._figures.append(np.array([_figures(own) for own in sheet.histograms]))
        self._overall.append(known_mean(sheet.anywhere(self._volume.everywhere).T.astype(float)))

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
        expected = self._volume.expected
        if len(volume.samples):
            usable = volume.run.categories or volume.is_sampled(layer)
            return (SAMPLES, self._sampled(layer)) if usable else None
        if self._image:
            return IMAGE, Estimate.exact(_figures(self._image.histograms[layer]))
        if expected.means is None or expected.deviations is None:
            return None
        mean = expected.means[layer]
        deviation = expected.deviations[layer]
        deviation *= np.sqrt(volume.kept[layer])
        return MODEL, Estimate.exact(np.r_[mean, deviation, mean + deviation * ndtri(RANKS)])

    def _sampled(self, layer: int) -> Estimate:
        volume = self._volume
        samples = self._volume.samples
        order = np.argsort(samples.values[:, layer])
        order = order[~np.isnan(samples.values[order, layer])]
        values = samples.values[order, layer]
        weights = samples.weights[order]
        if not volume.run.on_blocks:
            return volume.halves.estimate(
                lambda f: _figures(Histogram.of(values, weights * f[order]))
            )
        kept = float(volume.kept[layer])
        figures = _block_figures(kept)
        found = volume.halves.estimate(lambda f: figures(Histogram.of(values, weights * f[order])))
        other = _block_figures(kept + SUPPORT_DOUBT * (1 - kept))(Histogram.of(values, weights))
        return Estimate(found.value, np.hypot(found.error, other - found.value))

    def _judge_means(self, layer: int, source: str, wanted: Estimate, findings: Findings) -> None:
        volume = self._volume
        rule = rules.MEAN
        name = f"{volume.run.names[layer]}{volume.where}"
        mean, scale = wanted.value[[_MEAN, _DEVIATION]]
        if mean > 0 and wanted.value[_QUANTILES].min() >= 0:
            rule = rule._replace(
                tolerance=rule.tolerance * min(scale / mean, 1), unit=rules.RELATIVE
            )
            scale = mean
        found = {f"Mean of {name}": Spread(self._figures).at(layer, _MEAN)}
        if volume.share < 1 - _NOTABLE_BEYOND and volume.is_whole(layer) and not volume.run.drilled:
            found[f"Mean of {name}, with the unsampled volume"] = Spread(self._overall).at(layer)
        if not volume.zone.name:
            findings.headlines.append(_headline(name, list(found.values()), mean, source))
        for title, own in found.items():
            detail = _side_by_side(own, mean, source)
            findings.compare(rule, title, own, wanted.at(_MEAN), scale, detail)

    def _judge_histogram(
        self, layer: int, source: str, wanted: Estimate, findings: Findings
    ) -> None:
        volume = self._volume
        found = Spread(self._figures).at(layer)
        variable = volume.run.names[layer]
        scale = wanted.value[_DEVIATION]
        name = variable + volume.where
        whose = source
        if source == SAMPLES:
            whose = "declustered samples" + " as blocks" * volume.run.on_blocks
        spread = found.at(_DEVIATION)
        quantiles = found.at(_QUANTILES)
        title = f"Standard deviation of {name}"
        detail = _side_by_side(spread, scale, whose)
        checks = [
            findings.compare(rules.DEVIATION, title, spread, wanted.at(_DEVIATION), scale, detail),
            findings.compare(
                rules.QUANTILES,
                f"Quantiles of {name}",
                quantiles,
                wanted.at(_QUANTILES),
                scale,
                f"P1 to P99, against the {whose}",
            ),
        ]
        panels = _charts(variable, source, quantiles, wanted.value[_QUANTILES])
        findings.show(Topic.HISTOGRAMS, Diagram(f"{name}, against the {whose}", panels), checks)

    def _judge_proportions(
        self, references: list[tuple[str, Estimate] | None], findings: Findings
    ) -> None:
        volume = self._volume
        found = Spread(self._figures).at(slice(None), _MEAN)
        checks = list[Check | None]()
        shares = []
        source = ""
        for layer, (name, reference) in enumerate(zip(volume.run.names, references, strict=True)):
            title = f"Proportion of {name}{volume.where}"
            if reference is None:
                findings.omit(Topic.PROPORTIONS, title, "It needs --samples or --training-image.")
                continue
            source = reference[0]
            wanted = reference[1].at(_MEAN)
            own = found.at(layer)
            shares.append(wanted)
            if wanted.value > 0 or own.mean > 0:
                tolerance = np.clip(wanted.value / 4, _LEAST_TOLERANCE, rules.PROPORTION.tolerance)
                rule = rules.PROPORTION._replace(tolerance=float(tolerance))
                detail = f"Realizations {own.mean:.1%}, {source} {wanted.value:.1%}"
                checks.append(findings.compare(rule, title, own, wanted, detail=detail))
        if shares:
            places = np.arange(len(shares), dtype=float)
            band = found.series(np.empty(0))
            series = [
                Series(REALIZATIONS, places + 0.1, band.y, band.low, band.high, joined=False),
                barred(source, places - 0.1, Estimate(*np.array(shares).T)),
            ]
            chart = Chart("Proportions", "", "Share", series, False, True, volume.run.names)
            findings.show(Topic.PROPORTIONS, Diagram(f"Proportions{volume.where}", [chart]), checks)


def _figures(histogram: Histogram | None) -> Floats:
    if histogram is None:
        return np.full(2 + len(RANKS), np.nan)
    quantiles = histogram.values[np.searchsorted(histogram.edges, RANKS) - 1]
    return np.r_[histogram.mean, histogram.deviation, quantiles]


def _block_figures(kept: float) -> Callable[[Histogram], Floats]:
    if np.isnan(kept):
        return lambda points: np.r_[points.mean, np.full(1 + len(RANKS), np.nan)]
    blocks = BlockHistogram(kept)

    def figures(points: Histogram) -> Floats:
        values = blocks.values(points)
        deviation = np.sqrt(SCORE_SHARES @ (values - SCORE_SHARES @ values) ** 2)
        return np.r_[points.mean, deviation, np.interp(ndtri(RANKS), SCORES, values)]

    return figures


def _headline(name: str, means: list[Spread], wanted: float, source: str) -> str:
    whose = f"declustered {source}" if source == SAMPLES else source
    volume = " on the sampled volume" * (source == SAMPLES)
    overall = "".join(f", and {own.mean:.4g} in the whole model" for own in means[1:])
    return (
        f"The mean of {name} is {wanted:.4g} in the {whose}. In the realizations it is "
        f"{means[0].mean:.4g}{volume}{overall}."
    )


def _side_by_side(found: Spread, wanted: float, source: str) -> str:
    return f"Realizations {found.mean:.4g}, {source} {wanted:.4g}"


def _charts(variable: str, source: str, found: Spread, wanted: Floats) -> list[Chart]:
    ends = np.r_[found.mean, wanted]
    low = np.fmin.reduce(ends)
    high = np.fmax.reduce(ends)
    edges = np.linspace(low, high if high > low else low + 1, _BINS + 1)

    def outline(quantiles: Floats) -> Floats:
        below = np.interp(edges[1:-1], quantiles, RANKS, 0, 1)
        return np.diff(below, prepend=0, append=1).repeat(2)

    steps = edges.repeat(2)[1:-1]
    band = found.series(RANKS)
    bars = [Spread([outline(own) for own in found.rows]).series(steps)]
    bars.append(Series(source, steps, outline(wanted)))
    rising = [Series(REALIZATIONS, band.y, RANKS), Series(source, wanted, RANKS)]
    return [
        Chart("Histogram; the tails are in the end bars", variable, "Share", bars, from_zero=True),
        Chart("Cumulative histogram", variable, "Share below", rising, from_zero=True),
        Chart("QQ plot", source.capitalize(), "Realizations", [found.series(wanted)], True),
    ]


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
