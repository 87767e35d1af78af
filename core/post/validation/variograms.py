"""Direct and cross variograms of normal scores, against the samples, the model and the image."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import combinations

import numpy as np

from ...arrays import Floats
from ...grid import step_vectors
from ...stats.sampling import Estimate
from . import rules
from .exhibits import IMAGE, MODEL, SAMPLES, Chart, Exhibit, Series
from .findings import FEWEST_FOR_SPREAD, NO_SPREAD, Check, Findings, Spread, barred
from .ground import OVERRULED, Ground, Sheet
from .lags import CellPairs, LagClass, axis_classes, directions, heading, sample_variograms
from .marginals import SUPPORT_DOUBT

_LEAST_GAMMA = 0.02  # Keeps a relative gap finite where a variogram starts from zero.
_LAGS_A_CLASS, _DISPERSION_PAIRS = 20, 300
_TOPIC = rules.VARIOGRAM.topic


class Variograms:
    """For the samples, the realizations are measured again at the samples' own lags."""

    def __init__(
        self, ground: Ground, image: Sheet | None, layers: Sequence[int], check: Callable[[], None]
    ) -> None:
        self._ground, self._image, self._layers, grid = ground, image, layers, ground.zone.grid
        self._steps = directions(grid, ground.expected.azimuth)
        self._axial = axis_classes(ground, self._steps)
        self._sampled: list[LagClass] = []
        self._wanted = Estimate.exact(np.empty((0, *[len(ground.run.names)] * 2)))
        if len(ground.samples):
            reaches = np.zeros(len(self._steps))
            for lag in self._axial:
                reaches[lag.direction] = 1.2 * lag.distance
            scored = ground.scored_samples
            self._sampled, self._wanted = sample_variograms(
                scored, grid, self._steps, reaches, check
            )
        self._pairs = CellPairs(ground, self._axial + self._sampled)
        self._figures: list[Floats] = []

    def observe(self, sheet: Sheet) -> None:
        self._figures.append(self._pairs.variograms(sheet))

    def conclude(self, findings: Findings) -> None:
        ground, count, found = self._ground, len(self._axial), Spread(self._figures)
        axial, references = found.at(slice(count)), {}
        if len(ground.samples):
            references[SAMPLES] = found.at(slice(count, None)), self._regularized(), self._sampled
        references[MODEL] = axial, self._modelled(), self._axial
        if image := self._image:
            references[IMAGE] = (
                axial,
                CellPairs(image.ground, self._axial).estimated(image),
                self._axial,
            )
        pairs = [(layer, layer) for layer in self._layers]
        for a, b in pairs + list(combinations(() if ground.run.categories else self._layers, 2)):
            names = ground.run.names
            subject = (
                f"Variogram of {names[a]}"
                if a == b
                else f"Cross variogram of {names[a]} and {names[b]}"
            )
            subject, shown, checks = subject + ground.where, {}, []
            for source, (own, wanted, classes) in references.items():
                name = f"{subject} against the {source}"
                if source == MODEL and (lack := self._lack_of_model(a, b)):
                    findings.omit(_TOPIC, f"Variograms{ground.where} against the model", lack)
                    continue
                checks.append(self._judge(name, source, own, wanted, (a, b), findings))
                shown[source] = wanted.at(slice(None), a, b), classes
            panels = [
                self._chart(direction, axial.at(slice(None), a, b), shown, a == b)
                for direction in range(len(self._steps))
            ]
            findings.show(_TOPIC, Exhibit(subject, panels), checks)

    def _judge(
        self,
        name: str,
        source: str,
        found: Spread,
        wanted: Estimate,
        pair: tuple[int, int],
        findings: Findings,
    ) -> Check | None:
        def height(gamma: Floats) -> Floats:
            first, second = (gamma[:, layer, layer].clip(0) + _LEAST_GAMMA for layer in pair)
            return np.sqrt(first * second)

        run, scale = self._ground.run, height((found.mean + wanted.value) / 2)
        own, (value, error) = found.at(slice(None), *pair), wanted.at(slice(None), *pair)
        # An error grows with the height, so a point that is low by chance is no surer for it.
        reference = Estimate(value, error * np.maximum(scale / height(wanted.value), 1))
        detail = "Regularized to the blocks" if run.on_blocks else ""
        if not (binding := source not in run.overruled):
            detail = OVERRULED
        elif source == MODEL and run.categories:
            detail = "Indicator simulation tends to draw more ragged contacts than its model has"
        return findings.compare(rules.VARIOGRAM, name, own, reference, scale, detail, binding)

    def _lack_of_model(self, *layers: int) -> str:
        ground = self._ground
        if not set(layers) <= set(ground.expected.recorded):
            return ground.expected.lack
        if len(self._figures) < FEWEST_FOR_SPREAD:
            return NO_SPREAD
        if partial := [ground.run.names[v] for v in layers if not ground.is_whole(v)]:
            return (
                f"The model is of all the ground, and the samples have {partial[0]} in part of it."
            )
        return ""

    def _modelled(self) -> Estimate:
        """The model between cells, over their variance.

        Left alone, that is the one which the model expects within this much ground. Samples
        pull it towards the sill.
        """
        ground, vectors = self._ground, step_vectors(self._ground.zone.grid)
        sills = ground.covariance(np.zeros((1, 3)))[0]
        gamma = sills - ground.covariance(np.array([lag.steps[0] @ vectors for lag in self._axial]))
        first, second = (ground.places(ground.some(_DISPERSION_PAIRS, seed)) for seed in (1, 2))
        within = sills - ground.covariance(first - second).mean(axis=0)
        free, pulled = (gamma / np.sqrt(np.outer(np.diag(v), np.diag(v))) for v in (within, sills))
        if not ground.run.conditional:
            return Estimate.exact(free)
        return Estimate(pulled, np.abs(free - pulled) / 2)

    def _regularized(self) -> Estimate:
        """The samples' variogram, less what the model loses by averaging at the same lags."""
        ground, model = self._ground, self._ground.expected.model
        if not ground.run.on_blocks or not self._sampled:
            return self._wanted
        if model is None:
            return Estimate.exact(self._wanted.value * np.nan)
        vectors, sills = step_vectors(ground.zone.grid), ground.covariance(np.zeros((1, 3)))
        lags = [lag.steps[:_LAGS_A_CLASS] @ vectors for lag in self._sampled]
        lost = np.array([(model.variogram(h) - sills + ground.covariance(h)).mean(0) for h in lags])
        kept = np.sqrt(np.outer(ground.kept, ground.kept))
        value = (self._wanted.value - lost) / kept
        doubt = SUPPORT_DOUBT * (lost - value * (1 - kept))
        return Estimate(value, np.hypot(self._wanted.error, doubt) / kept)

    def _chart(
        self,
        direction: int,
        found: Spread,
        shown: dict[str, tuple[Estimate, list[LagClass]]],
        direct: bool,
    ) -> Chart:
        def along(classes: list[LagClass]) -> tuple[list[int], Floats]:
            own = [index for index, lag in enumerate(classes) if lag.direction == direction]
            return own, np.array([classes[index].distance for index in own])

        own, distances = along(self._axial)
        series = [found.at(own).series(distances)]
        for source, (wanted, classes) in shown.items():
            own, distances = along(classes)
            dots = barred(source, distances, wanted.at(own))
            series.append(dots if source == SAMPLES else Series(source, distances, dots.y))
        title = heading(self._ground.zone.grid, self._steps[direction])
        return Chart(title, "Distance", "Variogram / variance", series, from_zero=direct)
