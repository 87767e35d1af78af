"""The scan for the replicates that resemble a template, among an image's cells or the samples.

Both are cut into strips of `WIDTH` centres, whose neighbours at one lag lie side by side in
memory. A strip is scored in four packs, which stay in the CPU's vector registers.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from ...arrays import Floats, Integers
from ...jit import inlined, kernel_in_place
from ...simd import LANES, Pack, if_above, load, load_at, store
from ...stats.kriging import aligned_rows
from .sample_pairs import NO_PAIR, SamplePairs

WIDTH = 4 * LANES
Strip = tuple[Pack, Pack, Pack, Pack]
# Stands for nodata. A replicate that touches it misses by more than `_REJECTED`.
NO_RANK = 2**16 - 1
RANK_STEPS = 512  # The scan is bound by the cache, so it reads ranks in two bytes.
NO_BASELINE = -1
_REJECTED = np.float32(100)
_SCORE_STEPS = 1024  # In a unit of score, for looking its rank up.
_RANKS = ndtr((np.arange(8 * _SCORE_STEPS) + 0.5) / _SCORE_STEPS - 4).astype(np.float32)


class Strips(NamedTuple):
    """Layers of equal shape, laid out for scanning."""

    shape: tuple[int, int, int]
    scores: Floats  # Flattened, with `WIDTH` cells of padding at each end.
    ranks: Integers  # In steps. They are what is scanned: scores would overrate the tails.
    log_weights: Floats  # Like `scores`; empty if all declustering weights are 1.
    centre_layer: int
    table: Integers  # The level, row and first column of each strip, and its centres with data.


class Template(NamedTuple):
    """One node's neighbours, the most important first."""

    lags: Integers
    layers: Integers
    sampled: Integers  # 1 for a sample, 0 for a simulated node.
    scores: Floats
    weights: Floats  # Of simple kriging.
    offsets: Integers  # From the centre, in `Strips.scores`.
    places: Integers  # In the correlograms, while kriging.

    @classmethod
    def empty(cls, size: int) -> Template:
        layers, sampled, offsets, places = np.zeros((4, size), np.int64)
        scores, weights = np.zeros((2, size), np.float32)
        return cls(np.zeros((size, 3), np.int64), layers, sampled, scores, weights, offsets, places)


class Candidates(NamedTuple):
    """Room for one node's scan."""

    scales: Floats  # The square root of each neighbour's part in the miss.
    scaled_ranks: Floats
    records: Floats  # In packs: each lane's least miss, its strip, its number; and one to spare.
    lanes: Integers  # Best first.
    ties: Integers  # How many lanes have claimed each place.
    centres: Integers  # The result: the best replicates, best first.
    misses: Floats
    baseline: Integers  # Its one entry goes in as a place in the scan, and comes out as its centre.

    @classmethod
    def empty(cls, neighbours: int, kept: int) -> Candidates:
        records = aligned_rows(13, np.float32)
        records[8:12] = np.arange(WIDTH).reshape(4, LANES)
        scales, scaled = np.zeros((2, neighbours), np.float32)
        (lanes, ties), centres = np.zeros((2, WIDTH), np.uint32), np.zeros(kept, np.int64)
        misses, baseline = np.zeros(kept, np.float32), np.zeros(1, np.int64)
        return cls(scales, scaled, records, lanes, ties, centres, misses, baseline)


def cut_strips(layers: Floats, weights: Floats | None, centre_layer: int) -> Strips:
    """Lay out (layer, level, row, column) and, if they are not all 1, their weights."""
    _, levels, rows, columns = layers.shape
    firsts = np.arange(0, columns, WIDTH)
    known = np.add.reduceat(~np.isnan(layers[centre_layer]), firsts, axis=2, dtype=np.int32)
    level, row, strip = np.nonzero(known)
    table = np.column_stack([level, row, firsts[strip], known[level, row, strip]])
    logs = np.empty(0, np.float32) if weights is None else _flat(np.log(weights), 0)
    steps = np.minimum(ndtr(layers) * RANK_STEPS, RANK_STEPS - 1)
    scores, ranks = _flat(layers, 0), _flat(steps, NO_RANK).astype(np.uint16)
    return Strips(
        (levels, rows, columns), scores, ranks, logs, centre_layer, table.astype(np.int32, "C")
    )


def sample_strips(sample_pairs: SamplePairs, scores: Floats, weights: Floats) -> Strips:
    """The samples as an image of one row: a layer of centres, then each class's other ends."""
    samples = np.vstack([sample_pairs.centres, sample_pairs.table])[:, None, None]
    layers = np.where(samples == NO_PAIR, np.nan, scores[samples])
    return cut_strips(layers, np.maximum(weights[samples], 1e-6), 0)


def _flat(layers: Floats, nodata: float) -> Floats:
    flat = np.pad(layers.astype(np.float32, copy=False).ravel(), WIDTH, constant_values=nodata)
    flat[np.isnan(flat)] = nodata
    return flat


@inlined
def rank_of(score: float) -> float:
    return _RANKS[np.uint32(min(max((score + 4) * _SCORE_STEPS, 0), len(_RANKS) - 1))]


@inlined
def rank_at(image: Strips, place: int) -> float:
    """Over 1 for nodata."""
    return (image.ranks[place] + 0.5) / RANK_STEPS


@inlined
def first_strip_of(image: Strips, node: int) -> int:
    """Where the scan starts for the path's nth node.

    Nodes that follow each other lie far apart, so they can share strips, which then stay in the
    cache. The first nodes set the large features, and move on faster.
    """
    return (min(node, 4096) + node // 16) % len(image.table)


@kernel_in_place
def find_replicates(
    image: Strips,
    template: Template,
    count: int,
    least_importance: float,
    budget: int,
    first_strip: int,
    found: Candidates,
) -> int:
    """Score about `budget` replicates of the first `count` neighbours; keep the best.

    A replicate's miss is its squared difference from the neighbours, weighted by the size of
    their kriging weights. Each lane keeps its best replicate, and the best of those go to
    `found.centres`. Returns their number, which is 0 if the image holds no replicate.
    """
    levels, rows, columns = image.shape
    lags, table, records = template.lags, image.table, found.records
    for i in range(count):
        level = (template.layers[i] - image.centre_layer) * levels + lags[i, 0]
        template.offsets[i] = (level * rows + lags[i, 1]) * columns + lags[i, 2]
        found.scales[i] = np.sqrt(abs(template.weights[i]) + least_importance) / RANK_STEPS
        found.scaled_ranks[i] = found.scales[i] * (RANK_STEPS * rank_of(template.scores[i]) - 0.5)
    low_level, high_level = _room(lags, count, 0, levels)
    low_row, high_row = _room(lags, count, 1, rows)
    low_column, high_column = _room(lags, count, 2, columns)
    # Each lane's least miss and its strip. In memory they would be updated by masked stores,
    # which on some CPUs take longer than the scoring.
    none = (0 * load(records, 8) + _REJECTED, load(records, 8))
    best = (none, none, none, none)
    strip, ahead, found.baseline[0] = first_strip, found.baseline[0], NO_BASELINE
    for _ in range(len(table)):
        strip = strip + 1 if strip + 1 < len(table) else 0
        level, row, column = table[strip, 0], table[strip, 1], table[strip, 2]
        low, high = max(low_column - column, 0), min(high_column - column, WIDTH)
        if low_level <= level < high_level and low_row <= row < high_row and low < high:
            start = _start(image.shape, image.centre_layer, table, strip)
            if min(high - low, table[strip, 3]) == WIDTH:
                zero = 0 * load(records, 8)
                bars = (zero, zero, zero, zero)
            else:
                bars = (
                    _barred(image.ranks, start, 0, low, high, records),
                    _barred(image.ranks, start, 1, low, high, records),
                    _barred(image.ranks, start, 2, low, high, records),
                    _barred(image.ranks, start, 3, low, high, records),
                )
            a, b, c, d = _misses(image.ranks, start, bars, template.offsets, count, found)
            best = (
                _better(best[0], a, strip),
                _better(best[1], b, strip),
                _better(best[2], c, strip),
                _better(best[3], d, strip),
            )
            if 0 <= ahead < high - low:
                found.baseline[0] = start + low + ahead
            ahead -= high - low
            budget -= min(high - low, table[strip, 3])
            if budget <= 0:
                break
    for pack in range(4):
        store(records, pack, best[pack][0])
        store(records, 4 + pack, best[pack][1])
    return _keep_best(image, found)


@inlined
def _start(shape: tuple[int, int, int], layer: int, table: Integers, strip: int) -> int:
    row = (layer * shape[0] + table[strip, 0]) * shape[1] + table[strip, 1]
    return WIDTH + row * shape[2] + table[strip, 2]


@inlined
def _room(lags: Integers, count: int, axis: int, size: int) -> tuple[int, int]:
    """The centres along one axis that keep the whole template inside the image."""
    low, high = 0, size
    for i in range(count):
        low, high = max(low, -lags[i, axis]), min(high, size - lags[i, axis])
    return low, high


@inlined
def _misses(
    ranks: Integers, start: int, bars: Strip, offsets: Integers, count: int, found: Candidates
) -> Strip:
    """Of the replicates centred on one strip, added to their `bars`."""
    a, b, c, d = bars
    for i in range(np.uint64(count)):
        at, scale, wanted = start + offsets[i], found.scales[i], found.scaled_ranks[i]
        a += _square(scale * load_at(ranks, at) - wanted)
        b += _square(scale * load_at(ranks, at + LANES) - wanted)
        c += _square(scale * load_at(ranks, at + 2 * LANES) - wanted)
        d += _square(scale * load_at(ranks, at + 3 * LANES) - wanted)
    return a, b, c, d


@inlined
def _square(pack: Pack) -> Pack:
    return pack * pack


@inlined
def _barred(ranks: Integers, start: int, pack: int, low: int, high: int, records: Floats) -> Pack:
    """Zero for the centres that have data and room for the template; else `_REJECTED`."""
    lanes = load(records, 8 + pack)
    missing = if_above(load_at(ranks, start + pack * LANES), RANK_STEPS, _REJECTED, 0)
    return if_above(low, lanes, _REJECTED, if_above(high, lanes, missing, _REJECTED))


@inlined
def _better(best: tuple[Pack, Pack], misses: Pack, strip: int) -> tuple[Pack, Pack]:
    least, strips = best
    return if_above(least, misses, misses, least), if_above(least, misses, strip, strips)


@inlined
def _keep_best(image: Strips, found: Candidates) -> int:
    """Sort the best lanes into `found.centres`; return their number."""
    records, kept = found.records, 0
    for place in range(WIDTH):
        found.ties[place] = 0
    for pack in range(4):
        misses = load(records, pack)
        places = 0 * misses
        for other in range(np.uint32(WIDTH)):
            places += if_above(misses, records[other // LANES, other % LANES], 1, 0)
        store(records, 12, places)
        for lane in range(LANES):
            first = np.uint32(records[12, lane])
            place = first + found.ties[first]
            found.lanes[place] = pack * LANES + lane
            found.ties[first] += 1
            kept += (place < len(found.centres)) & (records[pack, lane] < _REJECTED)
    for place in range(kept):
        pack, lane = found.lanes[place] // LANES, found.lanes[place] % LANES
        start = _start(image.shape, image.centre_layer, image.table, int(records[4 + pack, lane]))
        found.centres[place], found.misses[place] = start + found.lanes[place], records[pack, lane]
    return kept
