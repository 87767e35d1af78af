"""Give a training image the two-point statistics of the samples, as far as they can tell.

An image's amplitude spectrum holds its variogram, and its phases hold the rest of its
patterns. So the image is filtered: each octave and direction of its spectrum gets a gain, and
white noise may be added. The gains are the Bayesian estimate from the samples' pairs, with
the image as the prior. Where pairs are few they stay near 1, and if the image as it is
explains the pairs well enough, it is left alone.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import combinations

import numpy as np
import scipy
from scipy.linalg import block_diag
from scipy.special import ndtr

from ...arrays import Floats, Integers
from ...stats.histogram import Histogram
from .sample_pairs import SamplePairs
from .training import Training, rescored

# Prior deviations of the logarithm of power: of an octave, of its anisotropy, and of the noise.
_OCTAVE = 0.8
_ANISOTROPY = 0.5
_NOISE = 2.5
_OCTAVE_CORRELATION = 0.8  # An image that is too rough at two cells is likely so at one.
_FAINT_NOISE = 0.002  # The prior's white noise, as a share of the variance. It is never added.
_CLASS_ERROR = 0.06  # Even countless pairs give a class's variogram no better than this.
_EQUAL_PAIRS = 100  # So many tell as much as the image of how squared differences scatter.
_GRADES = 4096  # Steps of rank.
_CAPPED_SAMPLES = 15  # About so many at each end.
_FREQUENCIES = 8000
_PROBES = 4000
_ROUNDS = 3


@dataclass(frozen=True, eq=False)
class Evidence:
    """What the samples tell, for each length of lag."""

    lengths: Floats  # In the image's cells.
    pairs: Integers
    ratios: Floats  # The samples' variogram over the image's; NaN without pairs.
    shares: Floats  # How much of the prior's uncertainty the pairs removed, from 0 to 1.
    corrected: bool


def correct(
    training: Training,
    sample_pairs: SamplePairs,
    histogram: Histogram,
    ranks: Floats,
    weights: Floats,
    check: Callable[[], None],
) -> tuple[Floats, Evidence]:
    """The image's new scores. `ranks` are the samples' in `histogram`."""
    pairs = _Pairs(training, sample_pairs, histogram, ranks, weights)
    spectrum = _Spectrum(training, pairs.lags)
    scores = training.scores
    first = pairs.ratios(scores)
    gains, shares, support = _estimate(spectrum, first, pairs.precisions, 0 * spectrum.prior[0])
    if support > 0:
        for round_ in range(_ROUNDS):  # The ranks answer a filter only roughly as predicted.
            check()
            if round_:
                gains = _estimate(spectrum, pairs.ratios(scores), pairs.precisions, gains)[0]
            scores = spectrum.filtered(gains)
            check()
            scores = rescored(scores)
    lengths = sample_pairs.classes.lengths
    counts, precisions = (a.reshape(len(lengths), -1) for a in (pairs.counts, pairs.precisions))
    total = (first.reshape(counts.shape) * precisions).sum(axis=1)
    ratios = np.divide(total, precisions.sum(axis=1), np.full(len(total), np.nan), where=total > 0)
    shares = shares.reshape(counts.shape).mean(axis=1) if support > 0 else np.zeros(len(lengths))
    return scores, Evidence(lengths, counts.sum(axis=1) // 2, ratios, shares, bool(support > 0))


class _Pairs:
    """The samples' variogram in each class, and the image's at the very same lags.

    Both are of grades, capped so that a few outliers do not decide. A variogram of ranks would
    not do: it misses an image whose rough ground is richer or poorer than the samples'.
    """

    def __init__(
        self,
        training: Training,
        sample_pairs: SamplePairs,
        histogram: Histogram,
        ranks: Floats,
        weights: Floats,
    ) -> None:
        self._grades = _capped_grades(histogram)
        generator = np.random.default_rng(0)
        shape = np.array(training.scores.shape)
        values = self._graded(ranks)
        self.lags = sample_pairs.classes.middles
        spread = np.cov(values, aweights=weights, ddof=0)
        self._gammas, fourths, shares = np.zeros((3, len(self.lags)))
        self.counts = np.zeros(len(self.lags), int)
        self._probes = {}
        for index in range(len(self.lags)):
            a, b = sample_pairs.pairs(index)
            lags = np.rint(sample_pairs.places[b] - sample_pairs.places[a]).astype(int)
            weight = np.sqrt(weights[a] * weights[b]) * np.all(np.abs(lags) < shape / 2, axis=1)
            if not weight.any() or not spread > 0:
                continue
            squares = (values[a] - values[b]) ** 2 / (2 * spread)
            weight = weight / weight.sum()
            self.counts[index] = np.count_nonzero(weight)
            self._gammas[index] = weight @ squares
            fourths[index] = weight @ squares**2
            shares[index] = weight @ weight
            self.lags[index] = weight @ lags
            lags = generator.choice(lags, _PROBES, p=weight)
            starts = generator.integers(np.maximum(-lags, 0), shape - np.maximum(lags, 0))
            ends = np.array([starts, starts + lags]).transpose(2, 0, 1)
            self._probes[index] = np.ravel_multi_index(tuple(ends), tuple(shape))
        # The few pairs of one class mostly miss the rare large differences, so a ring is pooled.
        rings = np.arange(len(self.lags)) * len(sample_pairs.classes.lengths) // len(self.lags)
        pairs, second, fourth = (
            np.bincount(rings, self.counts * moment)[rings] for moment in (1, self._gammas, fourths)
        )
        scatter = np.maximum(pairs * fourth / np.maximum(second, 1e-9) ** 2 - 1, 2)
        # Nor can a few pairs show how rare those are, as across a thin body's edge. The image can.
        for index, imaged in self._squares(training.scores):
            own = pairs[index] / (pairs[index] + _EQUAL_PAIRS)
            scatter[index] = own * scatter[index] + (1 - own) * imaged.var() / imaged.mean() ** 2
        # Most pairs count in two opposite classes, hence the 2.
        self.precisions = (self.counts > 0) / (2 * scatter * shares + _CLASS_ERROR**2)

    def _graded(self, ranks: Floats) -> Floats:
        return self._grades[np.minimum((ranks * _GRADES).astype(int), _GRADES - 1)]

    def ratios(self, scores: Floats) -> Floats:
        """The samples' variogram over that of this image; 1 where either is unknown."""
        ratios = np.ones(len(self.lags))
        for index, squares in self._squares(scores):
            ratios[index] = self._gammas[index] * 2 * self._grades.var() / squares.mean()
        return ratios

    def _squares(self, scores: Floats) -> Iterator[tuple[int, Floats]]:
        """An image's squared differences, in each class where enough are above zero."""
        for index, probes in self._probes.items():
            ends = scores.ravel()[probes]
            a, b = self._graded(ndtr(ends[:, ~np.isnan(ends).any(axis=0)]))
            if np.count_nonzero(a != b) >= 20:
                yield index, (a - b) ** 2


def _capped_grades(histogram: Histogram) -> Floats:
    """At even steps of rank. The caps lie within the samples that differ from a spike at an end."""
    grades = histogram.quantiles((np.arange(_GRADES) + 0.5) / _GRADES).astype(float)
    share = np.clip(_CAPPED_SAMPLES / len(histogram.values), 0.005, 0.05)
    low = int(share * np.count_nonzero(grades < grades[-1]))
    high = int(share * np.count_nonzero(grades > grades[0]))
    return np.clip(grades, grades[low], grades[-1 - high])


class _Spectrum:
    """An image's spectrum, and how gains on it change the variogram at some lags."""

    def __init__(self, training: Training, lags: Floats) -> None:
        scores = training.scores
        self._missing = np.isnan(scores)
        if self._missing.any():
            nearest = scipy.ndimage.distance_transform_edt(self._missing, None, False, True)
            scores = scores[tuple(nearest)]
        margins = np.minimum(training.longest_lag, 24)
        padded = np.pad(scores, [(m, m) for m in margins], "symmetric")
        for axis in np.flatnonzero(margins):  # A faded margin keeps the edges out of the spectrum.
            fade = np.sin(np.linspace(0, np.pi / 2, margins[axis] + 2)[1:-1], dtype=np.float32) ** 2
            along = np.moveaxis(padded, axis, -1)
            along[..., : len(fade)] *= fade
            along[..., -len(fade) :] *= fade[::-1]
        self._inner = tuple(slice(m, m + n) for m, n in zip(margins, scores.shape, strict=True))
        self._shape = [scipy.fft.next_fast_len(n, True) for n in padded.shape]
        self._transform = scipy.fft.rfftn(padded, self._shape, workers=-1)
        self._axes = [*map(scipy.fft.fftfreq, self._shape[:2]), scipy.fft.rfftfreq(self._shape[2])]
        self._varying = np.flatnonzero(margins)
        self._octaves = -np.arange(np.log2(3 * training.longest_lag.max()), 0, -1)

        power = np.abs(self._transform) ** 2
        power[..., 1:] *= 2  # They stand for their mirror images too.
        chance = np.cumsum(power / power.sum(dtype=float) + 1 / power.size, dtype=float)
        jitter = np.random.default_rng(0).random(_FREQUENCIES)
        spots = (np.arange(_FREQUENCIES) + jitter) / _FREQUENCIES
        picked = np.searchsorted(chance, spots * chance[-1])
        share = power.ravel()[picked] / power.sum(dtype=float)
        self._power = share / (share + 1 / power.size)
        self._power /= self._power.sum()
        cells = np.unravel_index(picked, power.shape)
        waves = [axis[indices] for axis, indices in zip(self._axes, cells, strict=True)]
        self._waves = 1 - np.cos(2 * np.pi * lags @ np.array(waves))
        size, terms = self._terms(waves)
        hats = [np.interp(size, self._octaves, peak) for peak in np.eye(len(self._octaves))]
        self._basis = np.array([term * hat for term in terms for hat in hats]).T
        spreads = [_OCTAVE] + [_ANISOTROPY] * (len(terms) - 1)
        correlation = _OCTAVE_CORRELATION ** np.abs(self._octaves[:, None] - self._octaves)
        covariance = block_diag(*(spread**2 * correlation for spread in spreads), _NOISE**2)
        self.prior = np.linalg.inv(covariance)

    def _terms(self, waves: list[Floats]) -> tuple[Floats, list[Floats | float]]:
        """The frequencies' octaves, and the harmonics of their directions up to the second."""
        size = np.maximum(np.sqrt(waves[0] ** 2 + waves[1] ** 2 + waves[2] ** 2), 1e-9)
        terms: list[Floats | float] = [1.0]
        for a, b in combinations(self._varying, 2):
            x = waves[a] / size
            y = waves[b] / size
            terms += [x * x - y * y, 2 * x * y]
        return np.log2(size), terms

    def variogram(self, gains: Floats) -> tuple[Floats, Floats]:
        """The logarithm of the variogram at the lags, and its derivatives by the gains."""
        power = self._power * np.exp(self._basis @ gains[:-1])
        noise = _FAINT_NOISE * np.exp(gains[-1])
        gammas = self._waves @ power + noise
        sill = power.sum() + noise
        slopes = np.column_stack([self._waves * power @ self._basis, np.full(len(gammas), noise)])
        sill_slopes = np.append(power @ self._basis, noise)
        return np.log(gammas / sill), slopes / gammas[:, None] - sill_slopes / sill

    def filtered(self, gains: Floats) -> Floats:
        by_term = gains[:-1].reshape(-1, len(self._octaves))
        transform = self._transform.copy()
        for level, up in zip(transform, self._axes[0], strict=True):
            size, terms = self._terms([np.asarray(up), self._axes[1][:, None], self._axes[2]])
            parts = zip(terms, by_term, strict=True)
            logs = (term * np.interp(size, self._octaves, by_octave) for term, by_octave in parts)
            level *= np.exp(sum(logs) / 2)
        image = scipy.fft.irfftn(transform, self._shape, overwrite_x=True, workers=-1)[self._inner]
        if gains[-1] > 0:
            noise = np.random.default_rng(0).standard_normal(image.shape, np.float32)
            image += np.sqrt(_FAINT_NOISE * np.expm1(gains[-1])) * noise
        return np.where(self._missing, np.float32(np.nan), image)


def _estimate(
    spectrum: _Spectrum, ratios: Floats, precisions: Floats, start: Floats
) -> tuple[Floats, Floats, float]:
    """The likeliest gains, each class's share from the samples, and the log of the Bayes factor.

    `ratios` hold at the gains `start`. They are taken as gamma-distributed, and fitted by
    Fisher's scoring.
    """
    prior = spectrum.prior
    gains = start
    observed = np.log(np.maximum(ratios, 1e-3)) + spectrum.variogram(start)[0]

    def misfit(gains: Floats) -> float:
        misses = observed - spectrum.variogram(gains)[0]
        return float(precisions @ (np.expm1(misses) - misses) + gains @ prior @ gains / 2)

    first = least = misfit(gains)
    for _ in range(25):
        predicted, slopes = spectrum.variogram(gains)
        curvature = slopes.T * precisions @ slopes + prior
        pull = slopes.T @ (precisions * np.expm1(observed - predicted)) - prior @ gains
        step = np.linalg.solve(curvature, pull)
        step /= max(np.abs(step).max(), 1)
        trials = ((misfit(gains + size * step), size) for size in (1, 0.4, 0.1))
        better = next((trial for trial in trials if trial[0] < least - 0.01), None)
        if better is None:
            break
        least, size = better
        gains = gains + size * step
    before, after = (
        np.einsum("ij,ji->i", slopes, np.linalg.solve(information, slopes.T))
        for information in (prior, curvature)
    )
    price = (np.linalg.slogdet(curvature)[1] - np.linalg.slogdet(prior)[1]) / 2
    return gains, 1 - after / np.maximum(before, 1e-12), first - least - price
