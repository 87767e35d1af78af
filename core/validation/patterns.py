"""Cumulants and connectivity, against the samples or the training image."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from ..arrays import Floats, Integers
from ..grid import step_vectors
from ..stats.cumulants import CumulantMap, fourth_order, third_order
from ..stats.patterns import (
    SAME_BODY,
    Connectivity,
    PatternTemplate,
    bodies,
    extremes,
    same_body,
    unbroken_run,
)
from ..stats.sampling import Estimate, compact_groups, error_units, jackknife
from ..stats.templates import Arm, Cells, Gathered, Points, pick_heads, usual_arm
from . import findings as rules
from .findings import (
    IMAGE,
    REALIZATIONS,
    SAMPLES,
    Chart,
    Diagram,
    Findings,
    Picture,
    Spread,
    Topic,
    barred,
)
from .volume import Field, Realization, Volume

MOST_REALIZATIONS = 20
_HEADS = 8000
_GROUPS = 16
_FEWEST_REPLICATES = 30
_LAGS = {SAMPLES: 4, IMAGE: 6}
_PERCENTILES = (25.0, 75.0)
_LEAST_SCALE = 0.3  # Sampling noise must not be stretched until it looks like a pattern.
_SIDES = {"high values of ": 1, "low values of ": -1}
_THIRD = "Third-order cumulants of "
_FOURTH = "Fourth-order cumulants of "
_CUMULANT_RULES = {_THIRD: rules.THIRD_ORDER, _FOURTH: rules.FOURTH_ORDER}

Figures = dict[str, Floats]  # By the start of the name of their check.
Measure = Callable[[Integers], Figures]  # From the heads to use.


class HighOrderPatterns:
    """One layer, against the image if one is given and else against the samples."""

    def __init__(
        self, volume: Volume, layer: int, image: Field | None, check: Callable[[], None]
    ) -> None:
        self._volume = volume
        self._layer = layer
        self._source = IMAGE if image else SAMPLES
        self._sides = {"": 1} if volume.run.categories else _SIDES
        self._figures: list[Figures] = []
        self._least_error = 0.0  # Of a probability, since a few runs may all end alike.
        measure, places = self._image_measure(image) if image else self._sample_measure()
        heads = np.arange(len(places))
        groups = compact_groups(places, _GROUPS)
        whole = measure(heads)
        others = []
        for group in range(groups.max() + 1):
            check()
            others.append(measure(heads[groups != group]))
        self._wanted = {
            key: jackknife(whole[key], np.array([part[key] for part in others])) for key in whole
        }

    def observe(self, realization: Realization) -> None:
        if len(self._figures) < MOST_REALIZATIONS:
            measure = self._cell_measure(realization.on(self._volume), self._stencil)
            self._figures.append(measure(np.arange(len(self._stencil.heads))))

    def conclude(self, findings: Findings) -> None:
        volume = self._volume
        subject = f"{volume.run.names[self._layer]}{volume.where}"
        for key, wanted in self._wanted.items():
            found = Spread([figures[key] for figures in self._figures])
            rule = _CUMULANT_RULES.get(key, rules.CONNECTIVITY)
            rule, detail = rule.against(self._source, volume.run.overruled)
            name = f"{key}{subject} against the {self._source}"
            scale = 1.0
            if key in _CUMULANT_RULES:  # Indicators and tied values have cumulants at lag zero.
                scale = float(np.fmax(1, np.abs(wanted.value.flat[0])))
            else:
                wanted = Estimate(wanted.value, np.maximum(wanted.error, self._least_error))
            check = findings.compare(rule, name, found, wanted, scale, detail)
            if np.isfinite(wanted.value).any():
                draw = self._maps if rule.topic is Topic.CUMULANTS else self._curves
                findings.show(rule.topic, Diagram(name, draw(key, found, wanted)), [check])

    def _choose_template(self, nodes: Cells | Points) -> None:
        """Whole cells along east, north, and north-east or down."""
        grid = self._volume.zone.grid
        count = _LAGS[self._source]
        cells = Cells(grid, np.empty(0))
        ndim = 3 if grid.shape[0] > 1 else 2
        diagonal = float(np.degrees(np.arctan2(grid.cell_size[0], grid.cell_size[1])))
        arms = []
        for azimuth, dip in ((90, 0), (0, 0), (0, -90) if ndim == 3 else (diagonal, 0)):
            arm = usual_arm([nodes], azimuth, dip)
            step = cells.cell_step(arm.axis)
            arms.append(Arm(azimuth, dip, step * max(round(arm.size / step), 1), count))
        self._template = PatternTemplate(tuple(arms), ndim, _PERCENTILES, scores=True)

    def _sample_measure(self) -> tuple[Measure, Floats]:
        samples = self._volume.scored_samples
        samples = samples.take(~np.isnan(samples.values[:, self._layer]))
        points = Points(samples.points, samples.values[:, self._layer], samples.weights)
        self._choose_template(points)
        heads = pick_heads(points, _HEADS)
        order = np.r_[heads, np.setdiff1d(np.arange(len(samples)), heads)]
        points = Points(samples.points[order], points.values[order], points.weights[order])
        tables = {arm: points.nodes(np.arange(len(heads)), arm) for arm in self._template.arms}
        nodes = Gathered(points.values, points.weights, tables)
        shares = samples.weights[heads]
        units = np.bincount(error_units(samples), samples.weights)
        self._least_error = float(np.linalg.norm(units) / units.sum())
        # Samples lie off the nodes. The realizations are measured with the same bent templates.
        drawn = np.random.default_rng(0).choice(len(heads), _HEADS, p=shares / shares.sum())
        places = samples.points[order]
        bent = {}
        cells = self._volume.near(places[drawn], self._template.arms[0].size)
        drawn = drawn[cells >= 0]
        cells = cells[cells >= 0]
        for arm, table in tables.items():
            lags = places[table[drawn]] - places[drawn, None]
            bent[arm] = np.where(table[drawn, :, None] >= 0, lags, np.nan)
        self._stencil = _Stencil(self._volume, bent, cells)
        return self._measure(nodes, self._limits(nodes)), samples.points[heads]

    def _image_measure(self, image: Field) -> tuple[Measure, Floats]:
        zone = image.volume.zone
        scores = image.scored(image.anywhere(slice(None)))[self._layer]
        self._choose_template(Cells(zone.grid, scores.reshape(zone.mask.shape)))
        straight = {arm: arm.lags[None] for arm in self._template.arms}
        self._stencil = _Stencil(self._volume, straight)
        stencil = _Stencil(image.volume, straight)
        return self._cell_measure(image, stencil), image.volume.places(stencil.heads)

    def _cell_measure(self, field: Field, stencil: _Stencil) -> Measure:
        values = field.values(stencil.cells)[self._layer]
        nodes = Gathered(field.scorers[self._layer](values), np.ones(len(values)), stencil.tables)
        first = slice(len(stencil.heads))
        limits = self._limits(Gathered(nodes.values[first], nodes.weights[first], {}))
        measure = self._measure(nodes, limits)
        if self._source == SAMPLES:
            return measure
        zone = field.volume.zone
        whole = field.anywhere(slice(None))[self._layer]
        cells = Cells(zone.grid, whole.reshape(zone.mask.shape))
        labels = {}
        for side, sign in self._sides.items():
            extreme = sign * values[sign * nodes.values >= sign * limits[side]]
            labels[side] = bodies(cells, sign * whole >= extreme.min(initial=np.inf))

        def with_bodies(heads: Integers) -> Figures:
            figures = measure(heads)
            arms = [self._template.arm(SAME_BODY, index) for index in range(3)]
            for side, body in labels.items():
                found = [same_body(cells, body, arm, stencil.heads[heads]) for arm in arms]
                figures[f"Connected bodies of {side}"] = _probabilities(found)
            return figures

        return with_bodies

    def _limits(self, nodes: Gathered) -> dict[str, float]:
        if np.isnan(nodes.values).all():
            return dict.fromkeys(self._sides, np.nan)
        return {
            side: extremes(nodes, _PERCENTILES[sign > 0], sign > 0)[1]
            for side, sign in self._sides.items()
        }

    def _measure(self, nodes: Gathered, limits: dict[str, float]) -> Measure:
        arms = self._template.arms
        planes = self._template.planes

        def measure(heads: Integers) -> Figures:
            heads = heads[~np.isnan(nodes.values[heads])]
            thirds = [third_order(nodes, (arms[a], arms[b]), heads) for a, b in planes]
            figures = {
                _THIRD: np.array([_trusted(third) for third in thirds]),
                _FOURTH: _trusted(fourth_order(nodes, arms, heads)),
            }
            for side, sign in self._sides.items():
                chosen = sign * nodes.values >= sign * limits[side]
                runs = [unbroken_run(nodes, chosen, arm, heads) for arm in arms]
                figures[f"Unbroken runs of {side}"] = _probabilities(runs)
            return figures

        return measure

    def _maps(self, key: str, found: Spread, wanted: Estimate) -> list[Chart | Picture]:
        first, second, third = self._template.arms
        cut = (0,) if key == _THIRD else (..., 1)
        section = "" if key == _THIRD else f", {third.size:.3g} {_rounded(third).heading}"
        judged = np.where(np.isfinite(wanted.error), wanted.value, np.nan)
        maps = {REALIZATIONS: found.mean[cut], self._source: judged[cut]}
        scale = float(np.nanmax(np.abs([*maps.values()]), initial=_LEAST_SCALE))
        x, y = (arm.size * np.array([-0.5, arm.count + 0.5]) for arm in (first, second))
        extent = (x[0], x[1], y[0], y[1])
        axes = ("Lag to the east", "Lag to the north")
        return [
            Picture(source.capitalize() + section, *axes, values.T, extent, (-scale, scale), True)
            for source, values in maps.items()
        ]

    def _curves(self, key: str, found: Spread, wanted: Estimate) -> list[Chart | Picture]:
        charts: list[Chart | Picture] = []
        for index, arm in enumerate(self._template.arms):
            distances = arm.size * np.arange(1.0, wanted.value.shape[1] + 1)
            series = [found.at(index).series(distances)]
            series.append(barred(self._source, distances, wanted.at(index)))
            title = _rounded(arm).heading.capitalize()
            charts.append(Chart(title, "Distance", "Probability", series, from_zero=True))
        return charts


class _Stencil:
    """The cells under a template at some heads on a volume. The heads come first.

    `lags` has each arm's (head, node, xyz), with NaN for a node to leave out.
    """

    def __init__(
        self, volume: Volume, lags: Mapping[Arm, Floats], heads: Integers | None = None
    ) -> None:
        self.heads = volume.some(_HEADS) if heads is None else heads
        inverse = np.linalg.inv(step_vectors(volume.run.grid))
        cells = [self.heads]
        self.tables = {}
        for arm, offsets in lags.items():
            columns = [np.arange(len(self.heads))]
            for steps in np.rint(offsets[:, 1:] @ inverse).swapaxes(0, 1):
                found = volume.moved(self.heads, np.nan_to_num(steps).astype(np.int64))
                kept = (found >= 0) & ~np.isnan(steps[:, 0])
                start = sum(map(len, cells))
                columns.append(np.where(kept, start + np.cumsum(kept) - 1, -1))
                cells.append(found[kept])
            self.tables[arm] = np.column_stack(columns)
        self.cells = np.concatenate(cells)


def _rounded(arm: Arm) -> Arm:
    return replace(arm, azimuth=round(arm.azimuth))


def _trusted(found: CumulantMap) -> Floats:
    return np.where(found.replicates >= _FEWEST_REPLICATES, found.cumulant, np.nan)


def _probabilities(found: Sequence[Connectivity]) -> Floats:
    """(arm, lag), without lag zero."""
    enough = np.array([arm.replicates for arm in found]) >= _FEWEST_REPLICATES
    return np.where(enough, [arm.probability for arm in found], np.nan)[:, 1:]
