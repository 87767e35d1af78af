"""How each two variables are related at one place."""

from __future__ import annotations

from itertools import combinations

import numpy as np
from scipy.special import ndtr

from ..arrays import Floats
from ..stats.sampling import Estimate
from ..stats.variogram.spread import ratio
from . import findings as rules
from .findings import IMAGE, MODEL, REALIZATIONS, SAMPLES, Chart, Diagram, Findings, Series, Spread
from .volume import FEWEST_SAMPLES, Sheet, Volume

_KINDS = ("Pearson correlation", "Rank correlation")
_MOST_CELLS = 20_000
_MOST_DOTS = 2000


class Relations:
    def __init__(self, volume: Volume, image: Sheet | None) -> None:
        self._volume = volume
        self._image = image
        self._cells = volume.some(_MOST_CELLS)
        self._figures: list[Floats] = []
        self._dots: Floats = np.empty((0, 0))

    def observe(self, sheet: Sheet) -> None:
        values = sheet.values(self._cells)
        self._figures.append(_both(values, sheet.scored(values), np.ones(len(self._cells))))
        if not self._dots.size:
            self._dots = values[:, :_MOST_DOTS]

    def conclude(self, findings: Findings) -> None:
        volume = self._volume
        names = self._volume.run.names
        found = Spread(self._figures)
        source, wanted, dots = self._reference()
        whose = source + " as blocks" * (source == SAMPLES and volume.run.on_blocks)
        for a, b in combinations(range(len(names)), 2):
            pair = f"{names[a]} and {names[b]}{volume.where}"
            checks = []
            for index, kind in enumerate(_KINDS):
                own = found.at(index, a, b)
                reference = wanted.at(index, a, b)
                detail = f"Realizations {own.mean:.2f}, {whose} {reference.value:.2f}"
                title = f"{kind} of {pair}"
                checks.append(findings.compare(rules.CORRELATION, title, own, reference, 1, detail))
            series = [Series(REALIZATIONS, self._dots[a], self._dots[b], joined=False)]
            series += [Series(source, dots[a], dots[b], joined=False)] if dots.size else []
            chart = Chart(f"Scatter plot{volume.where}", names[a], names[b], series)
            findings.show(rules.CORRELATION.topic, Diagram(pair, [chart]), checks)

    def _reference(self) -> tuple[str, Estimate, Floats]:
        """Its name, its correlations, and (variable, dot) to plot."""
        volume = self._volume
        samples = self._volume.samples
        if len(samples):
            values = samples.values.T
            scores = volume.scored_samples.values.T
            found = volume.halves.estimate(lambda f: _both(values, scores, samples.weights * f))
            shift = self._block_shift()
            found = Estimate((found.value + shift).clip(-1, 1), np.hypot(found.error, shift / 2))
            return SAMPLES, found, values[:, :: len(samples) // _MOST_DOTS + 1]
        if image := self._image:
            values = image.values(image.volume.some(_MOST_CELLS))
            exact = _both(values, image.scored(values), np.ones(values.shape[1]))
            return IMAGE, Estimate.exact(exact), values[:, :_MOST_DOTS]
        pearson = _standard(volume.covariance(np.zeros((1, 3)))[0])
        if volume.expected.means is None:  # The variables are not Gaussian.
            pearson = pearson * np.nan
        both = np.array([pearson, 6 / np.pi * np.arcsin(pearson / 2)])
        return MODEL, Estimate.exact(both), np.empty(0)

    def _block_shift(self) -> Floats | float:
        """What averaging adds to each correlation, by the model."""
        volume = self._volume
        model = self._volume.expected.model
        if not volume.run.on_blocks:
            return 0.0
        if model is None:
            return np.nan
        return _standard(volume.covariance(np.zeros((1, 3)))[0]) - _standard(model.sills)


def _standard(covariance: Floats) -> Floats:
    return covariance / np.sqrt(np.outer(np.diag(covariance), np.diag(covariance)))


def _both(values: Floats, scores: Floats, weights: Floats) -> Floats:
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
