"""The scan of a training image for the replicates that resemble a template.

The image is cut into strips of `LANES` cells along its rows. Every loop over a strip
has a fixed length, unsigned indices and no branch, so that it compiles to vector code.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Integers
from ...jit import inlined, kernel
from ..search import Template

LANES = 64
# Stands for nodata among ranks. A replicate that touches it scores above `_REJECTED`.
NO_RANK = np.float32(1e9)
_REJECTED = np.float32(1e6)


class Strips(NamedTuple):
    """A training image laid out for scanning."""

    shape: tuple[int, int, int]
    ranks: Floats  # Flattened, with `LANES` cells of padding at each end.
    log_weights: Floats  # Like `ranks`; empty if all weights are 1.
    table: Integers  # The level, row and first column of each strip, and its cells with data.


class Candidates(NamedTuple):
    """Room for one node's scan."""

    offsets: Integers  # Of each neighbour from the centre, in the flattened image.
    scales: Floats  # The square root of each neighbour's part in the score.
    scaled_values: Floats
    strip_scores: Floats
    lane_scores: Floats
    lane_centres: Integers
    centres: Integers  # The result: the best replicates, best first.
    scores: Floats

    @classmethod
    def empty(cls, neighbours: int, kept: int) -> Candidates:
        room = neighbours + 4
        return cls(
            np.zeros(room, np.int64),
            np.zeros(room, np.float32),
            np.zeros(room, np.float32),
            np.zeros(LANES, np.float32),
            np.zeros(LANES, np.float32),
            np.zeros(LANES, np.int32),
            np.zeros(kept, np.int32),
            np.zeros(kept, np.float32),
        )


def flatten(image: Floats, nodata: float) -> Floats:
    """An image in the layout of `Strips.ranks`."""
    flat = np.nan_to_num(image.ravel(), nan=nodata).astype(np.float32)
    return np.pad(flat, LANES, constant_values=nodata)


def cut_strips(ranks: Floats, weights: Floats | None) -> Strips:
    """Lay out an image of ranks and, if they are not all 1, its declustering weights."""
    firsts = np.arange(0, ranks.shape[2], LANES)
    known = np.add.reduceat(~np.isnan(ranks), firsts, axis=2, dtype=np.int32)
    level, row, strip = np.nonzero(known)
    table = np.column_stack([level, row, firsts[strip], known[level, row, strip]])
    log_weights = np.empty(0, np.float32) if weights is None else flatten(np.log(weights), 0)
    levels, rows, columns = ranks.shape
    flat = flatten(ranks, float(NO_RANK))
    return Strips((levels, rows, columns), flat, log_weights, table.astype(np.int32, order="C"))


@kernel
def find_replicates(
    image: Strips,
    template: Template,
    count: int,
    importance: Floats,
    budget: int,
    first_strip: int,
    found: Candidates,
) -> int:
    """Score about `budget` replicates of the first `count` neighbours; keep the best.

    A replicate's score is its squared difference from the neighbours, weighted by
    `importance`. Each lane keeps its best replicate, and the best of those go to
    `found.centres`. Returns their number, which is 0 if the image holds no replicate.
    """
    levels, rows, columns = image.shape
    passes = _load_template(image, template, count, importance, found)
    low_level, high_level = _room(template.lags, count, 0, levels)
    low_row, high_row = _room(template.lags, count, 1, rows)
    low_column, high_column = _room(template.lags, count, 2, columns)
    for lane in range(LANES):
        found.lane_scores[lane] = _REJECTED
    strip, table = first_strip, image.table
    for _ in range(len(table)):
        strip = strip + 1 if strip + 1 < len(table) else 0
        level, row, column = table[strip, 0], table[strip, 1], table[strip, 2]
        low, high = max(low_column - column, 0), min(high_column - column, LANES)
        if low_level <= level < high_level and low_row <= row < high_row and low < high:
            start = LANES + (level * rows + row) * columns + column
            scan_strip(image.ranks, start, low, high, passes, found)
            budget -= min(high - low, table[strip, 3])
            if budget <= 0:
                break
    return _keep_best(found)


@inlined
def _load_template(
    image: Strips, template: Template, count: int, importance: Floats, found: Candidates
) -> int:
    """Put the neighbours in `found`, padded to whole passes of four; return the passes."""
    _, rows, columns = image.shape
    lags, passes = template.lags, (count + 3) // 4
    for i in range(count):
        found.offsets[i] = (lags[i, 0] * rows + lags[i, 1]) * columns + lags[i, 2]
        found.scales[i] = np.sqrt(importance[i])
        found.scaled_values[i] = found.scales[i] * template.values[i]
    for i in range(count, 4 * passes):
        found.offsets[i], found.scales[i], found.scaled_values[i] = 0, 0, 0
    return passes


@inlined
def _room(lags: Integers, count: int, axis: int, size: int) -> tuple[int, int]:
    """The centres along one axis that keep the whole template inside the image."""
    low, high = 0, size
    for i in range(count):
        low, high = max(low, -lags[i, axis]), min(high, size - lags[i, axis])
    return low, high


@inlined
def scan_strip(
    ranks: Floats, start: int, low: int, high: int, passes: int, found: Candidates
) -> None:
    """Score the replicates centred on one strip, and keep each lane's best so far."""
    scores, offsets = found.strip_scores, found.offsets
    scales, values = found.scales, found.scaled_values
    centre, first, last = np.uint64(start), np.int32(low), np.int32(high)
    for lane in range(np.uint64(LANES)):
        usable = (np.int32(lane) >= first) & (np.int32(lane) < last) & (ranks[centre + lane] <= 1)
        scores[lane] = np.float32(0) if usable else _REJECTED
    for i in range(0, 4 * passes, 4):
        a, b = np.uint64(start + offsets[i]), np.uint64(start + offsets[i + 1])
        c, d = np.uint64(start + offsets[i + 2]), np.uint64(start + offsets[i + 3])
        scale_a, scale_b, scale_c, scale_d = scales[i], scales[i + 1], scales[i + 2], scales[i + 3]
        value_a, value_b, value_c, value_d = values[i], values[i + 1], values[i + 2], values[i + 3]
        for lane in range(np.uint64(LANES)):
            miss_a = scale_a * ranks[a + lane] - value_a
            miss_b = scale_b * ranks[b + lane] - value_b
            miss_c = scale_c * ranks[c + lane] - value_c
            miss_d = scale_d * ranks[d + lane] - value_d
            scores[lane] += miss_a * miss_a + miss_b * miss_b + miss_c * miss_c + miss_d * miss_d
    best, centres = found.lane_scores, found.lane_centres
    for lane in range(np.uint64(LANES)):
        score, record, holder = scores[lane], best[lane], centres[lane]
        centres[lane] = np.int32(start) if score < record else holder
        best[lane] = min(score, record)


@inlined
def _keep_best(found: Candidates) -> int:
    """Sort the best lanes into `found.centres`; return their number."""
    best, kept = found.lane_scores, 0
    for lane in range(LANES):
        score, place = best[lane], np.int32(0)
        for other in range(np.uint64(LANES)):
            earlier = np.int32(other) < np.int32(lane)
            place = np.int32(place + ((best[other] < score) | ((best[other] == score) & earlier)))
        if place < len(found.centres) and score < _REJECTED:
            found.centres[place], found.scores[place] = found.lane_centres[lane] + lane, score
            kept += 1
    return kept
