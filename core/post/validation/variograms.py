"""Direct and cross variograms of normal scores, against the samples, the model and the image."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from ...arrays import Floats
from ...grid import step_vectors
from ...stats.normal_scores import histogram_of
from ...stats.sampling import Estimate
from ...stats.support import SCORES, transformed_covariance
from . import rules
from .diagrams import IMAGE, MODEL, REALIZATIONS, SAMPLES, Chart, Diagram, Series
from .findings import FEWEST_FOR_SPREAD, NO_SPREAD, Check, Findings, Spread, barred
from .lags import CellPairs, LagClass, axis_classes, directions, heading, sample_variograms
from .marginals import SUPPORT_DOUBT
from .volume import Sheet, Volume

_LEAST_GAMMA = 0.02  # Keeps a relative gap finite where a variogram starts from zero.
_LAGS_A_CLASS = 20
_DISPERSION_PAIRS = 300
_FEW_TIES = 0.1
_MANY_TIES = 0.3
_MOST_TIES = 0.8
_SHORT_PART = 3  # The shortest lags are a third of all.
_SHARED_ERROR = 1.5  # Classes share samples, so their mean errs more than if they did not.
_TOPIC = rules.VARIOGRAM.topic


class _Reference(NamedTuple):
    source: str
    classes: list[LagClass]
    wanted: Estimate  # (class, layer, layer)
    found: Spread  # In the realizations, at the same lags.


class Variograms:
    """For the samples, the realizations are measured again at the samples' own lags."""

    def __init__(
        self, volume: Volume, image: Sheet | None, layers: Sequence[int], check: Callable[[], None]
    ) -> None:
        self._volume = volume
        self._image = image
        self._layers = layers
        grid = volume.zone.grid
        self._steps = directions(grid, volume.expected.azimuth)
        self._axial = axis_classes(volume, self._steps)
        self._sampled: list[LagClass] = []
        self._wanted = Estimate.exact(np.empty((0, *[len(volume.run.names)] * 2)))
        if len(volume.samples):
            reaches = np.zeros(len(self._steps))
            for lag in self._axial:
                reaches[lag.direction] = 1.2 * lag.distance
            scored = volume.scored_samples
            self._sampled, self._wanted = sample_variograms(
                scored, grid, self._steps, reaches, check
            )
        self._ties = np.zeros(len(volume.run.names))  # The share of each layer's commonest value.
        for layer in layers if len(volume.samples) and not volume.run.categories else ():
            histogram = histogram_of(volume.samples, layer)
            firsts = np.unique(histogram.values, return_index=True)[1]
            self._ties[layer] = np.diff(histogram.edges[firsts], append=1).max()
        self._pairs = CellPairs(volume, self._axial + self._sampled)
        self._figures: list[Floats] = []

    def observe(self, sheet: Sheet) -> None:
        self._figures.append(self._pairs.variograms(sheet))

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
            wanted = CellPairs(image.volume, self._axial).estimated(image)
            references.append(_Reference(IMAGE, self._axial, wanted, axial))
        names = volume.run.names
        pairs = [(layer, layer) for layer in self._layers]
        for a, b in pairs + list(combinations(() if volume.run.categories else self._layers, 2)):
            subject = (
                f"Variogram of {names[a]}"
                if a == b
                else f"Cross variogram of {names[a]} and {names[b]}"
            )
            if lack := self._lack_of_model(a, b):
                findings.omit(_TOPIC, f"Variograms{volume.where} against the model", lack)
            used = [own for own in references if own.source != MODEL or not lack]
            subject += volume.where
            checks = [check for own in used for check in self._judge(subject, own, a, b, findings)]
            panels = [
                self._chart(direction, axial, used, a, b) for direction in range(len(self._steps))
            ]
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
        own = found.at(slice(None), a, b)
        # An error grows with the height, so a point that is low by chance is no surer for it.
        errors = wanted.error[:, a, b] * np.maximum(scale / height(wanted.value), 1)
        wanted = Estimate(wanted.value[:, a, b], errors)
        rule, detail = rules.VARIOGRAM.against(source, run.overruled)
        if source == MODEL and run.categories:
            detail = "Indicator simulation draws more ragged contacts than its model has"
        checks = [
            findings.compare(rule, f"{subject} against the {source}", own, wanted, scale, detail)
        ]
        usable = np.flatnonzero(np.isfinite(own.mean + errors))
        if source == SAMPLES and a == b and len(usable) >= 2 * _SHORT_PART:
            short = sorted(usable, key=lambda lag: classes[lag].distance)[
                : len(usable) // _SHORT_PART
            ]
            name = f"{subject} at the samples' shortest lags"
            checks.append(
                _judge_pooled(name, own.at(short), wanted.at(short), scale[short], findings)
            )
        return checks

    def _lack_of_model(self, *layers: int) -> str:
        volume = self._volume
        if not set(layers) <= set(volume.expected.recorded):
            return volume.expected.lack
        if self._ties[list(layers)].max() > (_MANY_TIES if volume.run.on_blocks else _MOST_TIES):
            return "So many samples have one value that the model says little of the others."
        if len(self._figures) < FEWEST_FOR_SPREAD:
            return NO_SPREAD
        if partial := [volume.run.names[v] for v in layers if not volume.is_whole(v)]:
            return (
                f"The model is of all the volume, and the samples have {partial[0]} in part of it."
            )
        return ""

    def _modelled(self) -> Estimate:
        """The model between cells, over their variance.

        Left alone, that is the one which the model expects within this much volume. Samples
        pull it towards their own.
        """
        volume = self._volume
        vectors = step_vectors(self._volume.zone.grid)
        sills = self._covariance(np.zeros((1, 3)))[0]
        gamma = sills - self._covariance(np.array([lag.steps[0] @ vectors for lag in self._axial]))
        first, second = (volume.places(volume.some(_DISPERSION_PAIRS, seed)) for seed in (1, 2))
        within = np.diag(sills - self._covariance(first - second).mean(axis=0))
        free = gamma / np.sqrt(np.outer(within, within))
        if not volume.run.conditional:
            return Estimate.exact(free)
        within = (np.diag(sills) - 1 + volume.spread).clip(_LEAST_GAMMA)
        pulled = gamma / np.sqrt(np.outer(within, within))
        return Estimate(pulled, np.abs(free - pulled) / 2)

    def _covariance(self, lags: Floats) -> Floats:
        """The model tells tied values apart, and the realizations cannot."""
        volume = self._volume
        found = self._volume.covariance(lags)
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
        model = self._volume.expected.model
        if not volume.run.on_blocks or not self._sampled:
            return self._wanted
        if model is None:
            return Estimate.exact(self._wanted.value * np.nan)
        vectors = step_vectors(volume.zone.grid)
        sills = volume.covariance(np.zeros((1, 3)))
        lags = [lag.steps[:_LAGS_A_CLASS] @ vectors for lag in self._sampled]
        lost = np.array([(model.variogram(h) - sills + volume.covariance(h)).mean(0) for h in lags])
        kept = np.sqrt(np.outer(volume.kept, volume.kept))
        value = (self._wanted.value - lost) / kept
        doubt = SUPPORT_DOUBT * (lost - value * (1 - kept))
        return Estimate(value, np.hypot(self._wanted.error, doubt) / kept)

    def _chart(
        self, direction: int, found: Spread, references: Sequence[_Reference], a: int, b: int
    ) -> Chart:
        def along(classes: list[LagClass]) -> tuple[list[int], Floats]:
            own = [index for index, lag in enumerate(classes) if lag.direction == direction]
            return own, np.array([classes[index].distance for index in own])

        own, distances = along(self._axial)
        series = [found.at(own, a, b).series(distances)]
        for source, classes, wanted, alike in references:
            own, distances = along(classes)
            dots = barred(source, distances, wanted.at(own, a, b))
            if source == SAMPLES:
                judged = alike.at(own, a, b).mean + 0 * dots.y
                series += [dots, Series(REALIZATIONS, distances, judged, joined=False)]
            else:
                series.append(Series(source, distances, dots.y))
        title = heading(self._volume.zone.grid, self._steps[direction])
        return Chart(title, "Distance", "Variogram / variance", series, from_zero=a == b)


def _judge_pooled(
    name: str, found: Spread, wanted: Estimate, heights: Floats, findings: Findings
) -> Check | None:
    """Lags that are each too noisy to tell may together show a wrong nugget."""
    shares = (heights / wanted.error) ** 2
    shares /= shares.sum()
    own = Spread(np.where(np.isnan(found.rows), found.mean, found.rows) @ shares)
    error = _SHARED_ERROR * np.linalg.norm(shares * wanted.error)
    pooled = Estimate(np.asarray(shares @ wanted.value), np.asarray(error))
    detail = f"Realizations {own.mean:.2f}, samples {pooled.value:.2f} of the variance"
    return findings.compare(rules.VARIOGRAM, name, own, pooled, shares @ heights, detail)
