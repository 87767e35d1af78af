"""The scan for the replicates that resemble a template, among an image's cells or the samples.

Both are cut into strips of `WIDTH` centres, whose neighbours at one lag lie side by side in
memory. A strip is scored in four packs, which stay in the CPU's vector registers.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import cycle
from typing import Any, NamedTuple

import numpy as np
from scipy.special import ndtr

from ...arrays import Array, Floats, Integers
from ...jit import inlined, pasted, unsigned
from ...simd import LANES, Pack, if_above, if_equal, least, load, load_at, store
from ...stats.histogram import Histogram
from ...stats.kriging import aligned_rows
from .sample_pairs import NO_PAIR, SamplePairs
from .templates import Template

WIDTH = 4 * LANES
Strip = tuple[Pack, Pack, Pack, Pack]
# Stands for nodata. A replicate that touches it misses by more than `_REJECTED`.
NO_RANK = 2**16 - 1
RANK_STEPS = 512  # The scan is bound by the cache, so it reads ranks in two bytes.
NO_REPLICATE = -1
_REJECTED = np.float32(100)
_RANK_SHARE = 0.15
_TIE_WEIGHT = 2.5  # More gives thin channels fewer breaks, and pastes more of the image.
_ENTRIES_A_LOOK = 6  # After so many more, a strip is left if none of its replicates can be kept.
_SAMPLE_PART = 0.5  # In the miss. In full they would make the realizations too alike.
_SCORE_STEPS = 1024  # In a unit of score, for looking its rank up.
RANKS = ndtr((np.arange(8 * _SCORE_STEPS) + 0.5) / _SCORE_STEPS - 4).astype(np.float32)


class Strips(NamedTuple):
    """Layers of equal shape, laid out for scanning. Each variable has them all."""

    shape: tuple[int, int, int]
    margins: tuple[int, int, int]  # Mirrored cells, which serve as neighbours but not as centres.
    scores: Floats  # Flattened, with `WIDTH` cells of padding at each end.
    ranks: Integers  # `scales` in steps. These are what is scanned.
    scales: Floats  # (variable, step of score), from 0 to 1.
    variables: int  # `ranks` and `scales` may hold them again, for matching samples.
    stride: int  # From a variable to the next.
    log_weights: Floats  # Like `scores`; empty if all declustering weights are 1.
    centre_layer: int
    table: Integers  # The level, row and first column of each strip, and its centres with data.


class Scan(NamedTuple):
    """How the replicates of a node are looked for and used."""

    replicates: int  # About so many are scanned.
    kept: int
    tries: int  # Replicates that each simulated neighbour proposes.
    contrast: float  # Differences are sought so much larger, since the best matches are dull.
    least_importance: float  # Even a screened neighbour tells something about the pattern.
    adjustment: float  # How much of their misfit to simulated nodes is kriged away.
    samples: int = 0  # They fill the first slots.


class Candidates(NamedTuple):
    """Room for one node's scan."""

    offsets: Integers  # For each variable of each neighbour, like the next two.
    scales: Floats  # The square root of its part in the miss.
    scaled_ranks: Floats
    records: Floats  # In packs: the strip of each lane's least miss, the lane's number, and room.
    centres: Integers  # The result: the best replicates, best first.
    misses: Floats
    baseline: Integers  # Its one entry goes in as a place in the scan, and comes out as its centre.
    lifts: Floats  # How much higher each variable is sought than the neighbours are, on its scale.
    proposed: Integers  # Centres, with the next.
    proposed_misses: Floats
    gathered: Integers  # For each entry, the ranks of a pack of proposals.

    @classmethod
    def empty(cls, entries: int, kept: int) -> Candidates:
        records = aligned_rows(9, np.float32)
        records[4:8] = np.arange(WIDTH).reshape(4, LANES)
        return cls(
            offsets=np.zeros(entries, np.int64),
            scales=np.zeros(entries, np.float32),
            scaled_ranks=np.zeros(entries, np.float32),
            records=records,
            centres=np.zeros(kept, np.int64),
            misses=np.zeros(kept, np.float32),
            baseline=np.zeros(1, np.int64),
            lifts=np.zeros(entries),
            proposed=np.zeros(entries, np.int64),
            proposed_misses=np.zeros(entries, np.float32),
            gathered=np.zeros(entries * LANES, np.uint16),
        )


def scale_of(histogram: Histogram) -> Floats:
    """On which replicates are compared, at `RANKS`: mostly the capped value, and partly the rank.

    Scores would overrate the tails, and ranks alone the noise within a plateau.
    """
    values = histogram.quantiles(RANKS.clip(0.01, 0.99)).astype(float)
    if values[0] == values[-1]:
        return RANKS
    capped = (values - values[0]) / (values[-1] - values[0])
    return np.asarray(_RANK_SHARE * RANKS + (1 - _RANK_SHARE) * capped)


def with_surroundings(scale: Floats, histogram: Histogram) -> Floats:
    """The scale for simulated nodes, on which the ranks of a large tie count too.

    An image's equal values are ranked by their surroundings. A node takes that rank along, and so
    tells a coarse lattice of the thin bodies between its nodes. A sample has no such rank to give.
    """
    masses = np.gradient(RANKS.astype(float))
    ties = np.unique(histogram.quantiles(RANKS), return_inverse=True)[1]
    within = _TIE_WEIGHT * np.cumsum(masses * np.bincount(ties, masses)[ties])
    if within[-1] < _RANK_SHARE / 2:  # Too little for a second copy of the image.
        return scale
    return (scale + within) / (1 + within[-1])


def cut_strips(
    layers: Floats,
    weights: Floats | None,
    centre_layer: int,
    scales: Floats,
    margins: Iterable[int] = (0, 0, 0),
    sample_scales: Floats | None = None,
) -> Strips:
    """Lay out (variable, layer, level, row, column) and, unless all 1, one variable's weights.

    Without `margins`, cells near an edge would be in few replicates, and the mean would drift.
    """
    up, down, across = map(int, margins)
    firsts = np.arange(0, layers.shape[-1], WIDTH)
    sides = [(n, n) for n in (0, up, down, across)]
    known = np.add.reduceat(~np.isnan(layers[0, centre_layer]), firsts, axis=2, dtype=np.int32)
    level, row, strip = np.nonzero(known)
    table = [level + up, row + down, firsts[strip] + across, known[level, row, strip]]
    both = scales
    if sample_scales is not None and not np.array_equal(sample_scales, scales):
        both = np.vstack([scales, sample_scales])
    steps = np.full((len(both), *layers.shape[1:]), NO_RANK, np.uint16)
    for ranks, scores, scale in zip(steps, cycle(layers), both):
        held = ~np.isnan(scores)
        index = np.clip((scores[held] + 4) * _SCORE_STEPS, 0, len(scale) - 1)
        ranks[held] = np.minimum(scale * RANK_STEPS, RANK_STEPS - 1)[index.astype(np.int16)]

    def flat(values: Array, nodata: int = 0) -> Array:
        mirrored = np.pad(values.reshape(-1, *layers.shape[2:]), sides, "symmetric")
        return np.pad(mirrored.ravel(), WIDTH, constant_values=nodata)

    levels, rows, columns = (layers.shape[2:] + 2 * np.array([up, down, across])).tolist()
    logs = np.empty(0, np.float32) if weights is None else flat(np.log(weights, dtype=np.float32))
    return Strips(
        shape=(levels, rows, columns),
        margins=(up, down, across),
        scores=flat(np.nan_to_num(layers).astype(np.float32, copy=False)),
        ranks=flat(steps, NO_RANK),
        scales=np.ascontiguousarray(both, np.float32),
        variables=len(layers),
        stride=layers.shape[1] * levels * rows * columns,
        log_weights=logs,
        centre_layer=centre_layer,
        table=np.column_stack(table).astype(np.int32, "C"),
    )


def sample_strips(sample_pairs: SamplePairs, scores: Floats, weights: Floats) -> Strips:
    """The samples as an image of one row: a layer of centres, then each class's other ends."""
    samples = np.vstack([sample_pairs.centres, sample_pairs.table])[:, None, None]
    layers = np.where(samples == NO_PAIR, np.nan, scores[samples])
    return cut_strips(layers[None], np.maximum(weights[samples], 1e-6), 0, RANKS[None])


@inlined
def step_of(score: float) -> int:
    return unsigned(np.uint32(min(max((score + 4) * _SCORE_STEPS, 0), len(RANKS) - 1)))


@inlined
def on_scale(image: Strips, v: int, score: float) -> float:
    return image.scales[v, step_of(score)]


@inlined
def rank_of(score: float) -> float:
    return RANKS[step_of(score)]


@inlined
def first_strip_of(image: Strips, node: int, replicates: int) -> int:
    """Where the scan starts for the path's nth node.

    Nodes that follow each other lie far apart, so they can share strips, which then stay in the
    cache. The first nodes set the large features, and move on faster.
    """
    return (min(node, 4096) * (1 + replicates // 1024) + node // 16) % len(image.table)


@inlined
def find_replicates(
    image: Strips,
    template: Template,
    count: int,
    field: Floats,
    scan: Scan,
    first_strip: int,
    found: Candidates,
) -> int:
    """Score replicates of the first `count` neighbours, whose values are in `field`.

    A replicate's miss is its squared difference from the neighbours, weighted by the size of
    their kriging weights. Each lane keeps its best replicate, and the best of those go to
    `found.centres`. Returns their number, which is 0 if the image holds no replicate.
    """
    levels, rows, columns = image.shape
    lags = template.lags
    table = image.table
    records = found.records
    budget = scan.replicates
    variables = field.shape[1]
    for i in range(count):
        level = (template.layers[i] - image.centre_layer) * levels + int(lags[i, 0])
        template.offsets[i] = (level * rows + int(lags[i, 1])) * columns + int(lags[i, 2])
    _aim(image, template, count, field, scan, found)
    # Each lane's least miss and its strip. In memory they would be updated by masked stores,
    # which on some CPUs take longer than the scoring.
    none = (0 * load(records, 4) + _REJECTED, load(records, 4))
    best = (none, none, none, none)
    bound = _REJECTED
    strip = unsigned(first_strip)
    ahead = found.baseline[0]
    found.baseline[0] = NO_REPLICATE
    for _ in range(len(table)):
        strip = unsigned(strip + 1 if strip + 1 < len(table) else 0)
        start = _start(image.shape, image.centre_layer, table, strip)
        width = min(columns - image.margins[2] - table[strip, 2], WIDTH)
        if table[strip, 3] == WIDTH:
            zero = 0 * load(records, 4)
            bars = (zero, zero, zero, zero)
        else:
            bars = (
                _barred(image.ranks, start, 0, width, records),
                _barred(image.ranks, start, 1, width, records),
                _barred(image.ranks, start, 2, width, records),
                _barred(image.ranks, start, 3, width, records),
            )
        (a, b, c, d), whole = _misses(image.ranks, start, bars, count * variables, bound, found)
        if whole:
            best = (
                _better(best[0], a, strip),
                _better(best[1], b, strip),
                _better(best[2], c, strip),
                _better(best[3], d, strip),
            )
            if scan.kept <= len(best) and budget > WIDTH:  # Each pack has one within the bound.
                bound = max(least(best[0][0]), least(best[1][0]))
                bound = max(bound, max(least(best[2][0]), least(best[3][0])))
        if 0 <= ahead < width:
            found.baseline[0] = start + ahead
        ahead -= width
        budget -= table[strip, 3]
        if budget <= 0:
            break
    for pack in range(4):
        store(records, pack, best[pack][1])
    return _keep_best(image, (best[0][0], best[1][0], best[2][0], best[3][0]), scan.kept, found)


@pasted
def add_proposals(
    image: Strips,
    template: Template,
    count: int,
    sources: Integers,
    scan: Scan,
    uniform: float,
    kept: int,
    found: Candidates,
) -> int:
    """Let each neighbour propose the replicate that continues its source, and some near that.

    `sources` has the (level, row, column) in the image from which each slot was drawn. This follows
    `find_replicates`, which kept so many. Returns how many are kept now.
    """
    for trial in range(scan.tries):
        proposed = _propose(image, template, count, sources, trial, uniform, found)
        worst: Any = found.misses[kept - 1] if kept == scan.kept else _REJECTED
        for n in range(_keep_closer(image, count * image.variables, proposed, worst, found)):
            kept = _insert(found.proposed[n], found.proposed_misses[n], kept, scan.kept, found)
    return kept


@pasted
def _propose(
    image: Strips,
    template: Template,
    count: int,
    sources: Integers,
    reach: int,
    uniform: float,
    found: Candidates,
) -> int:
    """Centres within `reach` of those that continue the neighbours' sources; returns how many.

    Here and in the next step, a rejected entry is written over. A branch would be mispredicted.
    """
    levels, rows, columns = image.shape
    up, down, across = image.margins
    lags = template.lags
    state = int(uniform * 2**31) + reach
    proposed = 0
    for i in range(count):
        slot = template.slots[i]
        state = (state * 1103515245 + 12345) & (2**31 - 1)
        level = sources[slot, 0] - int(lags[i, 0]) + (levels > 1) * _jitter(state >> 7, reach)
        row = sources[slot, 1] - int(lags[i, 1]) + _jitter(state >> 15, reach)
        column = sources[slot, 2] - int(lags[i, 2]) + _jitter(state >> 23, reach)
        fits = (sources[slot, 0] != NO_REPLICATE) & (up <= level) & (level < levels - up)
        fits &= (down <= row) & (row < rows - down) & (across <= column)
        fits &= column < columns - across
        centre = WIDTH + ((image.centre_layer * levels + level) * rows + row) * columns + column
        found.proposed[unsigned(proposed)] = centre
        proposed += fits
    return proposed


@pasted
def _keep_closer(image: Strips, entries: int, count: int, worst: float, found: Candidates) -> int:
    """Move the proposals that miss by less than `worst` to the front; return their number."""
    ranks = image.ranks
    proposed = found.proposed
    gathered = found.gathered
    closer = 0
    for first in range(0, count, LANES):
        lanes = min(LANES, count - first)
        for lane in range(unsigned(lanes)):
            centre = proposed[unsigned(first) + lane]
            for n in range(unsigned(entries)):
                gathered[n * unsigned(LANES) + lane] = ranks[unsigned(centre + found.offsets[n])]
        misses = 0 * load(found.records, 4)
        for n in range(entries):
            scaled = found.scales[n] * load_at(gathered, n * LANES)
            misses += _square(scaled - found.scaled_ranks[n])
        store(found.records, 8, misses)
        for lane in range(unsigned(lanes)):
            centre = proposed[unsigned(first) + lane]
            miss = found.records[8, lane]
            proposed[unsigned(closer)] = centre
            found.proposed_misses[unsigned(closer)] = miss
            closer += (miss < worst) & (ranks[unsigned(centre)] != NO_RANK)
    return closer


@pasted
def _insert(centre: int, miss: float, kept: int, most: int, found: Candidates) -> int:
    """Into its place among those kept, unless it is there or has none. Returns their number."""
    place = 0
    known = False
    for t in range(kept):
        place += found.misses[t] <= miss
        known |= found.centres[t] == centre
    if known | (place == most):
        return kept
    for t in range(min(kept, most - 1), place, -1):
        found.centres[unsigned(t)] = found.centres[unsigned(t - 1)]
        found.misses[unsigned(t)] = found.misses[unsigned(t - 1)]
    found.centres[unsigned(place)] = centre
    found.misses[unsigned(place)] = miss
    return min(kept + 1, most)


@pasted
def _aim(
    image: Strips, template: Template, count: int, field: Floats, scan: Scan, found: Candidates
) -> None:
    """Where each neighbour lies in the image, how much it counts, and what is sought there."""
    variables = field.shape[1]
    for v in range(variables):
        total = 0.0
        weight = 1e-30
        for i in range(count):
            entry = unsigned(i * variables + v)
            slot = template.slots[i]
            part = abs(template.weights[v, i]) + scan.least_importance
            part *= _SAMPLE_PART if slot < scan.samples else 1.0
            own = v + (len(image.scales) - variables if slot < scan.samples else 0)
            found.offsets[entry] = template.offsets[i] + own * image.stride
            found.scales[entry] = np.sqrt(part) / RANK_STEPS
            found.scaled_ranks[entry] = on_scale(image, own, field[slot, v])
            total = total + part * found.scaled_ranks[entry]
            weight = weight + part
        for i in range(count):
            entry = unsigned(i * variables + v)
            wanted = found.scaled_ranks[entry]
            wanted += scan.contrast * (wanted - total / weight) + found.lifts[v]
            found.scaled_ranks[entry] = found.scales[entry] * (RANK_STEPS * wanted - 0.5)


@inlined
def _jitter(bits: int, reach: int) -> int:
    return ((bits & 255) * (2 * reach + 1) >> 8) - reach


@inlined
def _start(shape: tuple[int, int, int], layer: int, table: Integers, strip: int) -> int:
    row = (layer * shape[0] + table[strip, 0]) * shape[1] + table[strip, 1]
    return WIDTH + row * shape[2] + table[strip, 2]


@inlined
def _misses(
    ranks: Integers, start: int, bars: Strip, count: int, bound: Any, found: Candidates
) -> tuple[Strip, bool]:
    """Of the replicates centred on one strip, added to their `bars`; and whether they are whole.

    They are not once all exceed the `bound`.
    """
    a, b, c, d = bars
    look = _ENTRIES_A_LOOK
    for i in range(count):
        if i == look:
            if _least((a, b, c, d)) > bound:
                return (a, b, c, d), False
            look += _ENTRIES_A_LOOK
        at = start + found.offsets[i]
        scale = found.scales[i]
        wanted = found.scaled_ranks[i]
        a += _square(scale * load_at(ranks, at) - wanted)
        b += _square(scale * load_at(ranks, at + LANES) - wanted)
        c += _square(scale * load_at(ranks, at + 2 * LANES) - wanted)
        d += _square(scale * load_at(ranks, at + 3 * LANES) - wanted)
    return (a, b, c, d), True


@inlined
def _least(strip: Strip) -> float:
    a, b, c, d = strip
    a = if_above(a, b, b, a)
    c = if_above(c, d, d, c)
    return least(if_above(a, c, c, a))


@inlined
def _where_equal(strip: Strip, number: float, then: Strip, otherwise: Strip) -> Strip:
    return (
        if_equal(strip[0], number, then[0], otherwise[0]),
        if_equal(strip[1], number, then[1], otherwise[1]),
        if_equal(strip[2], number, then[2], otherwise[2]),
        if_equal(strip[3], number, then[3], otherwise[3]),
    )


@inlined
def _square(pack: Pack) -> Pack:
    return pack * pack


@inlined
def _barred(ranks: Integers, start: int, pack: int, width: int, records: Floats) -> Pack:
    """Zero for the centres that have data and lie within the `width`; else `_REJECTED`."""
    lanes = load(records, 4 + pack)
    missing = if_above(load_at(ranks, start + pack * LANES), RANK_STEPS, _REJECTED, 0)
    return if_above(width, lanes, missing, _REJECTED)


@inlined
def _better(best: tuple[Pack, Pack], misses: Pack, strip: int) -> tuple[Pack, Pack]:
    before, strips = best
    return if_above(before, misses, misses, before), if_above(before, misses, strip, strips)


@pasted
def _keep_best(image: Strips, misses: Strip, wanted: int, found: Candidates) -> int:
    """Sort the best lanes into `found.centres`; return their number."""
    records = found.records
    lanes = (load(records, 4), load(records, 5), load(records, 6), load(records, 7))
    none = 0 * lanes[0] + _REJECTED
    nones = (none, none, none, none)
    for place in range(wanted):
        miss = _least(misses)
        if miss >= _REJECTED:
            return place
        lane = _least(_where_equal(misses, miss, lanes, nones))
        misses = _where_equal(lanes, lane, nones, misses)
        strip = unsigned(int(records.flat[int(lane)]))
        start = _start(image.shape, image.centre_layer, image.table, strip)
        found.centres[place] = start + int(lane)
        found.misses[place] = miss
    return wanted
