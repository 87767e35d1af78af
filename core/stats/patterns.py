"""Everything that `cumulants` measures of one set of values, or of its realizations."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from ..arrays import Floats, Integers
from .connectivity import Connectivity, bodies, extremes, same_body, unbroken_run
from .cumulants import CumulantMap, fourth_order, standardized, third_order
from .templates import Arm, Cells, Field

SAME_BODY = "same body"
UNBROKEN_RUN = "unbroken run"
_BODY_REACH = 3  # In arms. Bodies wind on far beyond the range.


@dataclass(frozen=True)
class Template:
    """What to measure: three arms, and the percentiles that bound low and high values."""

    arms: tuple[Arm, ...]
    ndim: int
    percentiles: tuple[float, ...]
    scores: bool = False

    @property
    def planes(self) -> list[tuple[int, int]]:
        """The arms of each third-order map. In 2D the last arm only serves the fourth order."""
        return list(combinations(range(self.ndim), 2))

    def arm(self, measure: str, index: int) -> Arm:
        arm = self.arms[index]
        return replace(arm, count=_BODY_REACH * arm.count) if measure == SAME_BODY else arm


@dataclass(frozen=True, eq=False)
class Patterns:
    """The figures of one set of samples or of one realization."""

    thirds: tuple[CumulantMap, ...]  # One for each of the template's planes.
    fourth: CumulantMap
    limits: dict[str, float]  # Of "low" and of "high" values.
    connectivity: dict[tuple[str, str, int], Connectivity]  # By measure, side and arm.


@dataclass(frozen=True, eq=False)
class Band:
    """A connectivity function over realizations, at the lags where any of them has it."""

    measure: str
    side: str
    arm: int
    distance: Floats
    mean: Floats
    lowest: Floats
    highest: Floats
    replicates: Floats


@dataclass(frozen=True, eq=False)
class Summary:
    """The mean figures of one source in one domain."""

    source: str
    domain: str
    realizations: int
    thirds: tuple[CumulantMap, ...]
    fourth: CumulantMap
    limits: dict[str, float]
    bands: tuple[Band, ...]

    @property
    def name(self) -> str:
        return self.source + (f" in {self.domain}" if self.domain else "")


def measure_patterns(
    field: Field, template: Template, heads: Integers, check: Callable[[], None] | None = None
) -> Patterns:
    arms = template.arms
    scaled = standardized(field, template.scores)
    thirds = [third_order(scaled, (arms[a], arms[b]), heads, check) for a, b in template.planes]
    limits = {}
    functions = {}
    for side, percentile in zip(("low", "high"), template.percentiles, strict=True):
        chosen, limits[side] = extremes(field, percentile, side == "high")
        for index, arm in enumerate(arms):
            functions[UNBROKEN_RUN, side, index] = unbroken_run(field, chosen, arm, heads)
        if isinstance(field, Cells):
            labels = bodies(field, chosen)
            for index in range(len(arms)):
                arm = template.arm(SAME_BODY, index)
                functions[SAME_BODY, side, index] = same_body(field, labels, arm, heads)
    return Patterns(tuple(thirds), fourth_order(scaled, arms, heads, check), limits, functions)


def summarized(source: str, domain: str, found: Sequence[Patterns], template: Template) -> Summary:
    bands = []
    for key in found[0].connectivity:
        curves = np.array([own.connectivity[key].probability for own in found])
        replicates = np.mean([own.connectivity[key].replicates for own in found], axis=0)
        known = ~np.isnan(curves).all(axis=0)
        spread = (figure(curves[:, known], axis=0) for figure in (np.nanmean, np.nanmin, np.nanmax))
        mean, lowest, highest = spread
        distance = template.arm(key[0], key[2]).distances[known]
        bands.append(Band(*key, distance, mean, lowest, highest, replicates[known]))
    thirds = tuple(map(CumulantMap.mean, zip(*(own.thirds for own in found), strict=True)))
    fourth = CumulantMap.mean([own.fourth for own in found])
    limits = {side: float(np.mean([own.limits[side] for own in found])) for side in found[0].limits}
    return Summary(source, domain, len(found), thirds, fourth, limits, tuple(bands))
