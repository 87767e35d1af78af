"""The steps of high-order simulation at each node of the path. All values are normal scores."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Integers
from ...jit import inlined, kernel_in_place, pasted, unsigned
from ...simd import prefetch
from ..sequential.neighbours import Neighbours
from .basis import RANK_CLASSES
from .replicates import (
    NO_REPLICATE,
    WIDTH,
    Candidates,
    Scan,
    Strips,
    add_proposals,
    find_replicates,
    first_strip_of,
    rank_of,
)
from .sample_pairs import LagSectors, class_of_lag
from .spread import first_spreads, note_spreads, widening
from .steering import RunningHistogram, count_in, lack, lift
from .templates import (
    RIDGE,
    Correlations,
    Scratch,
    Template,
    copy_neighbour,
    importance,
    krige,
    sort_by_weight,
)

COUNTS = ("no_neighbours", "template_reduced", "series_vanished", "sample_replicates")
_NO_NEIGHBOURS, _TEMPLATE_REDUCED, _SERIES_VANISHED, _SAMPLE_REPLICATES = range(4)
_LEADING_SHARE = 0.75  # Of the kriging weights, which a replicate among the samples must cover.
_EVEN_ODDS = 200  # With so many replicates, the samples serve as often as the image.
# All samples are scanned, and kriging makes up for the whole misfit of the best.
_SAMPLE_SCAN = Scan(
    replicates=2**31, kept=16, tries=0, contrast=0.0, least_importance=0.015, adjustment=1.0
)
_SERIES_FACTORS = 6  # Each further one makes it likelier that all products vanish.


class NodeModel(NamedTuple):
    """What every node of every realization shares."""

    correlations: Correlations
    longest_lag: Integers
    samples: int  # They fill the first slots.
    sample_shift: Floats  # From a block's first point to its centre.
    series: Floats  # The kernel K between classes of rank.
    classes: LagSectors
    paired_shares: Floats  # The share of samples with a partner in each class; empty to use none.


class Workspace(NamedTuple):
    """One realization's values, scratch arrays and running counts."""

    field: Floats  # (slot, variable), NaN until drawn.
    sources: Integers  # The cell of the image from which each slot was drawn.
    exact: Template  # All neighbours where they are.
    snapped: Template  # On the image's cells, with one in each.
    template: Template  # The same, the most important first.
    leading: Template  # The first of those, as they are sought among the samples.
    lag_classes: Integers  # Of the leading neighbours.
    scratch: Scratch
    candidates: Candidates
    residuals: Floats  # (replicate, variable): what each would give the node, in deviations.
    chances: Floats
    tally: RunningHistogram
    strata: Integers  # Of each slot, in the tally.
    spreads: Floats
    counts: Integers

    @classmethod
    def start(
        cls, scores: Floats, strata: Integers, neighbours: int, tally: RunningHistogram
    ) -> Workspace:
        """`scores` are the samples', and `strata` the nodes'."""
        nodes = len(strata)
        variables = scores.shape[1]
        return cls(
            field=np.vstack([scores, np.full((nodes, variables), np.nan, np.float32)]),
            sources=np.full((len(scores) + nodes, 3), NO_REPLICATE, np.int16),
            exact=Template.empty(neighbours, variables),
            snapped=Template.empty(neighbours, variables),
            template=Template.empty(neighbours, variables),
            leading=Template.empty(neighbours, variables),
            lag_classes=np.zeros(neighbours, np.int64),
            scratch=Scratch.empty(neighbours),
            candidates=Candidates.empty(neighbours * variables, WIDTH),
            residuals=np.zeros((WIDTH, variables), np.float32),
            chances=np.zeros(WIDTH),
            tally=tally,
            strata=np.append(np.zeros(len(scores), np.uint8), strata),
            spreads=first_spreads(variables),
            counts=np.zeros(len(COUNTS), np.int64),
        )


@kernel_in_place
def simulate_nodes(
    first_slot: int,
    near: Neighbours,
    draws: Floats,
    image: Strips,
    samples: Strips,
    model: NodeModel,
    scan: Scan,
    work: Workspace,
) -> None:
    """Draw consecutive slots of the field, or draw them again. `draws` has 3 uniforms a node."""
    field = work.field
    template = work.template
    found = work.candidates
    levels, rows, columns = image.shape
    for node in range(len(draws)):
        following = unsigned(min(node + 1, len(draws) - 1))
        for n in range(near.counts[following]):
            prefetch(field, near.slots[following, n])
            prefetch(work.sources, near.slots[following, n])

        # 1. The nearest samples and simulated nodes give the template, an estimate and its error.
        slot = first_slot + node
        first_time = np.isnan(field[slot, 0])
        stratum = work.strata[slot]
        count = _load_templates(near, node, slot, image.centre_layer, model, work)
        for v in range(field.shape[1]):
            found.lifts[v] = lift(work.tally, v, stratum)

        # 2. Its replicates come from the samples if they have enough, or else from the image.
        kept = 0
        used = _leading(count, draws[node, 0], samples, model, work)
        if used:
            kept = _from_samples(samples, used, slot, model, work)
        of_samples = kept > 0
        source = samples
        if not of_samples:
            source = image
            found.baseline[0] = draws[node, 2] * scan.replicates
            kept, used = _from_image(image, count, slot, draws[node, 2], model, scan, work)
        whole = used == count and not of_samples

        # 3. The series gives each its part in the conditional distribution.
        _find_residuals(source, used, kept, scan.adjustment if whole else 1.0, model, work)
        for v in range(0 if first_time else field.shape[1]):
            count_in(work.tally, v, stratum, field[slot, v], -1)
        vanished = _weigh(source, used, kept, stratum, model, work)

        # 4. A draw from that distribution joins the conditioning data.
        drawn = _draw(work.chances, kept, draws[node, 1])
        for v in range(field.shape[1]):
            field[slot, v] = _outcome(drawn, v, work)
            count_in(work.tally, v, stratum, field[slot, v], 1)
            if whole:
                residual = work.residuals[drawn, v]
                note_spreads(work.spreads, v, image, found.baseline[0], template, count, residual)
        cell = found.centres[drawn] - WIDTH
        work.sources[slot, 0] = NO_REPLICATE if of_samples else cell // (rows * columns) % levels
        work.sources[slot, 1] = cell // columns % rows
        work.sources[slot, 2] = cell % columns
        if first_time:
            work.counts[_NO_NEIGHBOURS] += count == 0
            work.counts[_TEMPLATE_REDUCED] += not (whole or of_samples)
            work.counts[_SERIES_VANISHED] += vanished
            work.counts[_SAMPLE_REPLICATES] += of_samples


@inlined
def series_factor(series: Floats, rank: float, replicate: float) -> float:
    """K(z, zeta): one node's factor in the sum over all coefficients."""
    last = RANK_CLASSES - 1
    row = unsigned(min(int(rank * RANK_CLASSES), last))
    return series[row, unsigned(min(int(replicate * RANK_CLASSES), last))]


@inlined
def declustering_weight(log_weights: Floats, centre: int, offsets: Integers, count: int) -> float:
    """The geometric mean of the weights of a replicate's nodes (the paper's equation 2)."""
    if len(log_weights) == 0:
        return 1.0
    total = float(log_weights[centre])
    for i in range(count):
        total += log_weights[unsigned(centre + offsets[i])]
    return np.exp(total / (count + 1))


@pasted
def _load_templates(
    near: Neighbours, node: int, node_slot: int, layer: int, model: NodeModel, work: Workspace
) -> int:
    """Fill and krige them. Returns the number of neighbours in `work.template`."""
    exact = work.exact
    snapped = work.snapped
    lags = snapped.lags
    every = 0
    count = 0
    moved = False
    for n in range(near.counts[node]):
        slot = near.slots[node, n]
        sampled = slot < model.samples
        fits = slot != node_slot
        off = False
        for axis in range(3):
            lag = near.lags[node, n, axis] + sampled * model.sample_shift[axis]
            whole = lags[count, axis] = np.rint(lag)
            exact.lags[every, axis] = lag if abs(lag - whole) > 1e-3 else whole
            off |= abs(lag - whole) > 1e-3
            fits &= abs(exact.lags[every, axis]) <= model.longest_lag[axis]
        exact.layers[every] = snapped.layers[count] = 0 if sampled else layer
        exact.slots[every] = snapped.slots[count] = slot
        every += fits
        alone = True
        if fits and (moved or off or sampled):
            up = lags[count, 0]
            down = lags[count, 1]
            across = lags[count, 2]
            alone = up != 0 or down != 0 or across != 0 or snapped.layers[count] != layer
            for other in range(count):
                apart = lags[other, 0] != up or lags[other, 1] != down or lags[other, 2] != across
                alone &= apart or snapped.layers[other] != snapped.layers[count]
            moved |= off
        count += fits and alone
    krige(model.correlations, layer, snapped, count, work.field, work.scratch)
    if moved:
        krige(model.correlations, layer, exact, every, work.field, work.scratch)
    sort_by_weight(snapped, count, work.template, work.scratch)
    for v in range(len(exact.estimates)):
        if not moved or exact.deviations[v] ** 2 < RIDGE:  # Then the system was not positive.
            exact.estimates[v] = snapped.estimates[v]
            exact.deviations[v] = snapped.deviations[v]
    return count


@pasted
def _from_image(
    image: Strips,
    count: int,
    slot: int,
    uniform: float,
    model: NodeModel,
    scan: Scan,
    work: Workspace,
) -> tuple[int, int]:
    """The numbers of replicates kept and of neighbours used: the template shrinks until it fits."""
    template = work.template
    found = work.candidates
    used = count
    while True:
        first = first_strip_of(image, slot - model.samples, scan.replicates)
        kept = find_replicates(image, template, used, work.field, scan, first, found)
        kept = add_proposals(image, template, used, work.sources, scan, uniform, kept, found)
        if kept > 0 or used == 0:
            return kept, used
        used = used * 2 // 3
        krige(model.correlations, image.centre_layer, template, used, work.field, work.scratch)


@pasted
def _leading(count: int, uniform: float, samples: Strips, model: NodeModel, work: Workspace) -> int:
    """How many neighbours to look for among the samples; 0 to use the image instead.

    The samples' chance grows with the number of replicates that they can be expected to have.
    """
    if len(model.paired_shares) == 0:
        return 0
    lags = work.template.lags
    classes = work.lag_classes
    expected = float(samples.shape[2])
    left = 0.0
    for i in range(count):
        left += _LEADING_SHARE * importance(work.template, i)
    for i in range(count):
        classes[i] = class_of_lag(model.classes, lags[i, 0], lags[i, 1], lags[i, 2])
        for other in range(i):
            if classes[other] == classes[i]:
                return 0
        expected *= model.paired_shares[classes[i]] if classes[i] >= 0 else 0
        if uniform * (expected + _EVEN_ODDS) >= expected:
            return 0
        left -= importance(work.template, i)
        if left <= 0:
            return i + 1
    return 0


@pasted
def _from_samples(samples: Strips, used: int, slot: int, model: NodeModel, work: Workspace) -> int:
    """Returns the number of replicates kept, which is 0 if there are too few to choose from."""
    template = work.template
    leading = work.leading
    for i in range(used):
        copy_neighbour(template, i, leading, i)
    krige(model.correlations, 0, leading, used, work.field, work.scratch)
    for i in range(used):
        leading.lags[i].fill(0)  # Each class of lag is a layer of the samples' strips.
        leading.layers[i] = 1 + work.lag_classes[i]
    first = slot % len(samples.table)
    kept = find_replicates(samples, leading, used, work.field, _SAMPLE_SCAN, first, work.candidates)
    if kept < _SAMPLE_SCAN.kept:
        return 0
    for i in range(used):
        template.offsets[i] = leading.offsets[i]
        for v in range(len(template.estimates)):
            template.weights[v, i] = leading.weights[v, i]
    for v in range(len(template.estimates)):
        template.estimates[v] = leading.estimates[v]
        template.deviations[v] = leading.deviations[v]
    return kept


@pasted
def _find_residuals(
    source: Strips, count: int, kept: int, adjustment: float, model: NodeModel, work: Workspace
) -> None:
    """Each replicate's centre is moved by kriging as far as the neighbours differ from its nodes.

    Samples count in full. Simulated nodes count by `adjustment`: it takes out the roughness
    that poor matches leave, but it blurs thin bodies.
    """
    template = work.template
    centres = work.candidates.centres
    residuals = work.residuals
    for v in range(residuals.shape[1]):
        first = v * source.stride
        for t in range(kept):
            residuals[t, v] = source.scores[unsigned(first + centres[t])] - template.estimates[v]
        for i in range(count):
            slot = template.slots[i]
            offset = first + template.offsets[i]
            weight = template.weights[v, i] * (1 if slot < model.samples else adjustment)
            for t in range(kept if weight else 0):
                replicate = source.scores[unsigned(centres[t] + offset)]
                residuals[t, v] += weight * (work.field[slot, v] - replicate)
        for t in range(kept):
            residuals[t, v] /= template.deviations[v]


@inlined
def _outcome(t: int, v: int, work: Workspace) -> float:
    """A replicate gives the residual, and the neighbours in their true places all the rest."""
    residual = widening(work.spreads, v) * work.residuals[t, v]
    return work.exact.estimates[v] + work.exact.deviations[v] * residual


@pasted
def _weigh(
    source: Strips, count: int, kept: int, stratum: int, model: NodeModel, work: Workspace
) -> bool:
    """Each replicate's chance: its declustering weight, its series, and the histogram's pull.

    Returns whether the series was zero for all.
    """
    template = work.template
    chances = work.chances
    centres = work.candidates.centres
    variables = work.field.shape[1]
    total = 0.0
    for t in range(kept):
        chances[t] = declustering_weight(source.log_weights, centres[t], template.offsets, count)
    for entry in range(min(count * variables, _SERIES_FACTORS)):
        i = unsigned(entry) // unsigned(variables)
        v = unsigned(entry) % unsigned(variables)
        rank = rank_of(work.field[template.slots[i], v])
        offset = template.offsets[i] + v * source.stride
        for t in range(kept):
            replicate = rank_of(source.scores[unsigned(centres[t] + offset)])
            chances[t] *= max(series_factor(model.series, rank, replicate), 0)
    for t in range(kept):
        total += chances[t]
    for t in range(kept):
        if total == 0:
            chances[t] = 1 / (t + 1) ** 2
        if chances[t] > 0:
            lacks = 1.0
            for v in range(variables):
                lacks *= lack(work.tally, v, stratum, _outcome(t, v, work))
            chances[t] *= lacks ** (work.tally.control / variables)
    return total == 0


@pasted
def _draw(chances: Floats, count: int, uniform: float) -> int:
    """One of the first `count` replicates, by their chances."""
    chosen = 0
    rest = uniform * chances[:count].sum()
    for t in range(count):
        if chances[t] > 0:
            chosen = t
            rest -= chances[t]
            if rest < 0:
                break
    return chosen
