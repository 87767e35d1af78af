"""The spatial patterns of samples or realizations: cumulant maps and connectivity functions."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
import scipy

from ..arrays import Floats, Integers, Mask
from .cumulants import CumulantMap, fourth_order, standardized, third_order
from .templates import Arm, Cells, Field, Gathered, pick_heads
from .variogram.spread import ratio

_BATCH = 20_000
SAME_BODY = "same body"
UNBROKEN_RUN = "unbroken run"
_BODY_REACH = 3  # In arms. Bodies wind on far beyond the range.


@dataclass(frozen=True, eq=False)
class Connectivity:
    """A probability at each node of an arm, NaN where it has no replicate."""

    probability: Floats
    replicates: Integers


def extremes(field: Field | Gathered, percentile: float, high: bool) -> tuple[Mask, float]:
    """Which values are at or beyond a weighted percentile, and the value there.

    Where ties would bring in every value, as with a rare category, the next value is the limit.
    """
    sign = 1 if high else -1
    known = ~np.isnan(field.values)
    levels, rank = np.unique(sign * field.values[known], return_inverse=True)
    below = np.cumsum(np.bincount(rank, field.weights[known]))
    left_out = (percentile if high else 100 - percentile) / 100 * below[-1]
    first = max(int(np.searchsorted(below, left_out * (1 + 1e-12), "right")), 1)
    limit = levels[min(first, len(levels) - 1)]
    return sign * field.values >= limit, float(sign * limit)


def bodies(cells: Cells, chosen: Mask) -> Integers:
    """A number from 1 for each body of chosen cells that share faces; 0 for the other cells."""
    return scipy.ndimage.label(chosen.reshape(cells.image.shape))[0].ravel()


def same_body(
    cells: Cells, labels: Integers, arm: Arm, heads: Integers | None = None
) -> Connectivity:
    """The probability that two cells of any `bodies`, a lag apart, belong to the same one."""
    joined, pairs = np.zeros((2, arm.count + 1), np.int64)
    for batch, nodes in _batches(cells, labels > 0, arm, heads):
        reached = np.where(nodes >= 0, labels[nodes], 0)
        joined += np.count_nonzero(reached == labels[batch, None], axis=0)
        pairs += np.count_nonzero(reached, axis=0)
    return Connectivity(ratio(joined, pairs, np.nan), pairs)


def unbroken_run(
    field: Field | Gathered, chosen: Mask, arm: Arm, heads: Integers | None = None
) -> Connectivity:
    """The probability that, from a chosen value, every node up to a lag is a chosen one too.

    It is the product of each step's share of runs that go on. A run that meets a node without a
    value is not broken: it counts up to there and no further.
    """
    weights = field.weights
    runs = np.zeros(arm.count + 1, np.int64)
    arrived, passed = np.zeros((2, arm.count + 1))
    for batch, nodes in _batches(field, chosen, arm, heads):
        going = np.logical_and.accumulate((nodes >= 0) & chosen[nodes], axis=1)
        tested = (nodes >= 0) & np.column_stack([going[:, 0], going[:, :-1]])
        arrived += weights[batch].astype(float) @ tested
        passed += weights[batch].astype(float) @ going
        runs += np.count_nonzero(tested, axis=0)
    shares = np.divide(passed, arrived, out=np.full(len(runs), np.nan), where=runs > 0)
    ended = np.logical_or.accumulate(shares == 0)
    return Connectivity(np.where(ended, 0.0, np.cumprod(shares)), runs)


@dataclass(frozen=True)
class PatternTemplate:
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
    field: Field,
    template: PatternTemplate,
    heads: Integers,
    check: Callable[[], None] | None = None,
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


def summarized(
    source: str, domain: str, found: Sequence[Patterns], template: PatternTemplate
) -> Summary:
    bands = []
    for key in found[0].connectivity:
        curves = np.array([patterns.connectivity[key].probability for patterns in found])
        replicates = np.mean([patterns.connectivity[key].replicates for patterns in found], axis=0)
        known = ~np.isnan(curves).all(axis=0)
        mean, lowest, highest = (
            figure(curves[:, known], axis=0) for figure in (np.nanmean, np.nanmin, np.nanmax)
        )
        distance = template.arm(key[0], key[2]).distances[known]
        bands.append(Band(*key, distance, mean, lowest, highest, replicates[known]))
    thirds = tuple(
        map(CumulantMap.mean, zip(*(patterns.thirds for patterns in found), strict=True))
    )
    fourth = CumulantMap.mean([patterns.fourth for patterns in found])
    limits = {
        side: float(np.mean([patterns.limits[side] for patterns in found]))
        for side in found[0].limits
    }
    return Summary(source, domain, len(found), thirds, fourth, limits, tuple(bands))


def _batches(
    field: Field | Gathered, chosen: Mask, arm: Arm, heads: Integers | None
) -> Iterator[tuple[Integers, Integers]]:
    heads = pick_heads(field) if heads is None else heads
    heads = heads[chosen[heads]]
    for start in range(0, len(heads), _BATCH):
        batch = heads[start : start + _BATCH]
        yield batch, field.nodes(batch, arm)
