"""The steps of high-order simulation at each node of the path. All values are normal scores."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Integers
from ...jit import inlined, int64, kernel_in_place
from ..sequential.neighbours import Neighbours
from .basis import RANK_CLASSES
from .replicates import (
    Candidates,
    Strips,
    Template,
    find_replicates,
    first_strip_of,
    rank_at,
    rank_of,
)
from .sample_pairs import LagClasses, class_of_lag
from .spread import baseline_residual, first_spreads, note_spreads, widening
from .weights import krige, room_to_krige, sort_by_weight

COUNTS = ("no_neighbours", "template_reduced", "series_vanished", "sample_replicates")
_NO_NEIGHBOURS, _TEMPLATE_REDUCED, _SERIES_VANISHED, _SAMPLE_REPLICATES = range(4)
HISTOGRAM_CLASSES = 10
_PRIOR_COUNT = 20.0  # Cells in each class at the start, so that the first draws are not steered.
_LEAST_IMPORTANCE = 0.015  # Even a screened neighbour tells something about the pattern.
_LEADING_SHARE = 0.75  # Of the kriging weights, which a replicate among the samples must cover.
_EVEN_ODDS = 200  # With so many replicates, the samples serve as often as the image.


class Model(NamedTuple):
    """What every node of every realization shares."""

    correlograms: Floats
    longest_lag: Integers
    samples: int  # They fill the first slots.
    sample_shift: Floats  # From a block's first point to its centre.
    series: Floats  # The kernel K between classes of rank.
    series_neighbours: int
    replicates: int
    adjustment: float
    classes: LagClasses
    paired_shares: Floats  # The share of samples with a partner in each class; empty to use none.
    target_shares: Floats  # Of each class of rank.
    control: float


class Workspace(NamedTuple):
    """One realization's scratch arrays and running counts."""

    template: Template
    leading: Template  # Its part that replicates among the samples must have.
    candidates: Candidates
    matrix: Floats
    outcomes: Floats  # The score that each replicate would give the node.
    chances: Floats
    class_counts: Floats
    spreads: Floats
    counts: Integers

    @classmethod
    def start(cls, model: Model, neighbours: int, kept: int) -> Workspace:
        return cls(
            Template.empty(neighbours),
            Template.empty(neighbours),
            Candidates.empty(neighbours, kept),
            room_to_krige(neighbours),
            np.zeros(kept, np.float32),
            np.zeros(kept),
            model.target_shares * HISTOGRAM_CLASSES * _PRIOR_COUNT,
            first_spreads(),
            np.zeros(len(COUNTS), np.int64),
        )


@kernel_in_place
def simulate_nodes(
    field: Floats,
    first_slot: int,
    near: Neighbours,
    draws: Floats,
    image: Strips,
    samples: Strips,
    model: Model,
    work: Workspace,
) -> None:
    """Give consecutive slots of `field` a score each. `draws` holds 3 uniform numbers a node."""
    template, layer = work.template, image.centre_layer
    for node in range(len(draws)):
        # 1. The nearest samples and simulated nodes make the template.
        count = _load_template(field, near, node, layer, model, template)
        work.counts[_NO_NEIGHBOURS] += count == 0
        deviation = krige(model.correlograms, layer, template, count, work.matrix)
        sort_by_weight(template, count)

        # 2. Its replicates come from the samples if they have enough, or else from the image.
        # 3. The series gives each its part in the conditional distribution.
        slot, leading = (
            first_slot + node,
            _leading(template, count, draws[node, 0], samples, model, work),
        )
        kept = (
            _from_samples(samples, count, leading, deviation, slot, model, work) if leading else 0
        )
        work.counts[_SAMPLE_REPLICATES] += kept > 0
        usual = np.nan
        if kept == 0:
            work.candidates.baseline[0] = draws[node, 2] * model.replicates
            kept, whole = _from_image(image, count, slot, model, work)
            if whole:
                usual = baseline_residual(image, work.candidates, template, count)

        # 4. A draw from that distribution joins the conditioning data.
        drawn = work.outcomes[draw(work.chances, kept, draws[node, 1])]
        estimate = _estimate(template, count)
        field[slot] = estimate + widening(work.spreads) * (drawn - estimate)
        note_spreads(work.spreads, usual / deviation, (drawn - estimate) / deviation)
        work.class_counts[_class_of(rank_of(field[slot]), HISTOGRAM_CLASSES)] += 1


@inlined
def _load_template(
    field: Floats, near: Neighbours, node: int, layer: int, model: Model, template: Template
) -> int:
    count = int64(0)
    for n in range(near.counts[node]):
        slot, fits = near.slots[node, n], True
        sampled = slot < model.samples
        for axis in range(3):
            lag = int(np.rint(near.lags[node, n, axis] + sampled * model.sample_shift[axis]))
            template.lags[count, axis] = lag
            fits &= abs(lag) <= model.longest_lag[axis]
        template.layers[count], template.scores[count] = 0 if sampled else layer, field[slot]
        template.sampled[count], lags = sampled, template.lags
        # Unfolding can bring a neighbour into the node's own cell of the image, or into another's.
        up, down, across = lags[count, 0], lags[count, 1], lags[count, 2]
        fits &= (up | down | across) != 0 or template.layers[count] != layer
        for other in range(count):
            apart = (lags[other, 0] ^ up) | (lags[other, 1] ^ down) | (lags[other, 2] ^ across)
            fits &= apart != 0 or template.layers[other] != template.layers[count]
        count += fits
    return count


@kernel_in_place
def _from_image(
    image: Strips, count: int, slot: int, model: Model, work: Workspace
) -> tuple[int, bool]:
    """The number kept, and whether the template stayed whole: it shrinks until it has some."""
    template, found, used = work.template, work.candidates, count
    while True:
        first = first_strip_of(image, slot - model.samples)
        kept = find_replicates(
            image, template, used, _LEAST_IMPORTANCE, model.replicates, first, found
        )
        if kept > 0 or used == 0:
            break
        used = used * 2 // 3
    if used == count:
        _replicate_outcomes(image, template, count, kept, model.adjustment, work)
    else:
        work.counts[_TEMPLATE_REDUCED] += 1
        estimate, layer = _estimate(template, count), image.centre_layer
        scale = krige(model.correlograms, layer, template, count, work.matrix)
        scale /= krige(model.correlograms, layer, template, used, work.matrix)
        _residual_outcomes(image, template, used, kept, estimate, scale, work)
    _weigh(image, template, used, kept, model, work)
    return kept, used == count


@inlined
def _leading(
    template: Template, count: int, uniform: float, samples: Strips, model: Model, work: Workspace
) -> int:
    """How many neighbours to look for among the samples; 0 to use the image instead.

    The samples' chance grows with the number of replicates that they can be expected to have.
    """
    if len(model.paired_shares) == 0:
        return 0
    lags, classes = template.lags, work.leading.offsets
    expected, left = float(samples.shape[2]), 0.0
    for i in range(count):
        left += _LEADING_SHARE * abs(template.weights[i])
    for i in range(count):
        classes[i] = class_of_lag(model.classes, lags[i, 0], lags[i, 1], lags[i, 2])
        for other in range(i):
            if classes[other] == classes[i]:
                return 0
        expected *= model.paired_shares[classes[i]] if classes[i] >= 0 else 0
        if uniform * (expected + _EVEN_ODDS) >= expected:
            return 0
        left -= abs(template.weights[i])
        if left <= 0:
            return i + 1
    return 0


@kernel_in_place
def _from_samples(
    samples: Strips,
    count: int,
    used: int,
    deviation: float,
    slot: int,
    model: Model,
    work: Workspace,
) -> int:
    """Returns the number of replicates kept, which is 0 if there are too few to choose from."""
    template, leading, found = work.template, work.leading, work.candidates
    for i in range(used):
        for axis in range(3):
            leading.lags[i, axis] = template.lags[i, axis]
        leading.layers[i], leading.scores[i] = 0, template.scores[i]
    scale = deviation / krige(model.correlograms, int64(0), leading, used, work.matrix)
    for i in range(used):
        leading.lags[i], leading.layers[i] = 0, 1 + leading.offsets[i]
    first = slot % len(samples.table)
    kept = find_replicates(
        samples, leading, used, _LEAST_IMPORTANCE, samples.shape[2], first, found
    )
    if kept < len(found.centres):
        return 0
    _residual_outcomes(samples, leading, used, kept, _estimate(template, count), scale, work)
    _weigh(samples, leading, used, kept, model, work)
    return kept


@inlined
def _estimate(template: Template, count: int) -> float:
    total = 0.0
    for i in range(count):
        total += template.weights[i] * template.scores[i]
    return total


@inlined
def _replicate_outcomes(
    image: Strips, template: Template, count: int, kept: int, adjustment: float, work: Workspace
) -> None:
    """Each replicate's centre, moved by kriging as far as the neighbours differ from its own.

    Samples count in full. Simulated nodes count by `adjustment`: it takes out the roughness
    that poor matches leave, but it blurs thin bodies.
    """
    centres, scores = work.candidates.centres, image.scores
    for t in range(kept):
        work.outcomes[t] = scores[centres[t]]
    for i in range(count):
        weight = template.weights[i] * (1 if template.sampled[i] else adjustment)
        for t in range(kept):
            miss = template.scores[i] - scores[centres[t] + template.offsets[i]]
            work.outcomes[t] += weight * miss


@kernel_in_place
def _residual_outcomes(
    source: Strips,
    template: Template,
    count: int,
    kept: int,
    estimate: float,
    scale: float,
    work: Workspace,
) -> None:
    """Replicates of part of a template give only their kriging residuals, rescaled to the whole."""
    for t in range(kept):
        centre = work.candidates.centres[t]
        residual = source.scores[centre]
        for i in range(count):
            residual -= template.weights[i] * source.scores[centre + template.offsets[i]]
        work.outcomes[t] = estimate + scale * residual


@kernel_in_place
def _weigh(
    source: Strips, template: Template, count: int, kept: int, model: Model, work: Workspace
) -> None:
    """Each replicate's chance: its declustering weight, its series, and the histogram's pull."""
    offsets, total = template.offsets, 0.0
    for t in range(kept):
        centre = work.candidates.centres[t]
        chance = declustering_weight(source.log_weights, centre, offsets, count)
        for i in range(min(count, model.series_neighbours)):
            replicate = rank_at(source, centre + offsets[i])
            chance *= max(series_factor(model.series, rank_of(template.scores[i]), replicate), 0)
        work.chances[t] = chance
        total += chance
    work.counts[_SERIES_VANISHED] += total == 0
    for t in range(kept):
        if total == 0:
            work.chances[t] = 1 / (t + 1) ** 2
        if work.chances[t] > 0:
            work.chances[t] *= _histogram_pull(model, work.class_counts, work.outcomes[t])


@inlined
def _class_of(rank: float, classes: int) -> int:
    return min(int(rank * classes), classes - 1)


@inlined
def series_factor(series: Floats, rank: float, replicate: float) -> float:
    """K(z, zeta): one node's factor in the sum over all coefficients."""
    return series[_class_of(rank, RANK_CLASSES), _class_of(replicate, RANK_CLASSES)]


@inlined
def declustering_weight(log_weights: Floats, centre: int, offsets: Integers, count: int) -> float:
    """The geometric mean of the weights of a replicate's nodes (the paper's equation 2)."""
    if len(log_weights) == 0:
        return 1.0
    total = float(log_weights[centre])
    for i in range(count):
        total += log_weights[centre + offsets[i]]
    return np.exp(total / (count + 1))


@inlined
def _histogram_pull(model: Model, class_counts: Floats, score: float) -> float:
    """Favours the classes of which the realization has too few so far, up to a common factor."""
    mine = _class_of(rank_of(score), HISTOGRAM_CLASSES)
    return (model.target_shares[mine] * class_counts.sum() / class_counts[mine]) ** model.control


@inlined
def draw(chances: Floats, count: int, uniform: float) -> int:
    chosen, rest = 0, uniform * chances[:count].sum()
    for t in range(count):
        if chances[t] > 0:
            chosen = t
            rest -= chances[t]
            if rest < 0:
                break
    return chosen
