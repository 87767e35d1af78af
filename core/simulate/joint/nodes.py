"""The steps at each node when all variables come from one replicate. Values are normal scores.

A template has an entry for each variable of each neighbour. Layer `support * variables + v` of
the image holds variable v, with the points as support 0 and the blocks, if any, as support 1.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Integers
from ...jit import kernel_in_place
from ..hosim.nodes import declustering_weight, draw, series_factor
from ..hosim.replicates import (
    Candidates,
    Strips,
    Template,
    find_replicates,
    first_strip_of,
    rank_at,
    rank_of,
)
from ..hosim.weights import krige, room_to_krige, sort_by_weight
from ..sequential.neighbours import Neighbours

COUNTS = ("no_neighbours", "template_reduced", "series_vanished")
_NO_NEIGHBOURS, _TEMPLATE_REDUCED, _SERIES_VANISHED = range(3)
_SERIES_ENTRIES = 6
_LEAST_IMPORTANCE = 0.015


class Model(NamedTuple):
    """What every node of every realization shares."""

    correlograms: Floats  # For each variable, those of its `Layers`.
    longest_lag: Integers
    samples: int  # They fill the first slots.
    sample_shift: Floats  # From a block's first point to its centre.
    series: Floats
    replicates: int


class Workspace(NamedTuple):
    """One realization's scratch arrays and running counts."""

    single: Template  # Of one variable.
    template: Template
    candidates: Candidates
    matrix: Floats
    outcomes: Floats  # (replicate, variable)
    chances: Floats
    counts: Integers

    @classmethod
    def start(cls, model: Model, neighbours: int, kept: int) -> Workspace:
        size = len(model.correlograms)
        return cls(
            Template.empty(neighbours),
            Template.empty(neighbours * size),
            Candidates.empty(neighbours * size, kept),
            room_to_krige(neighbours),
            np.zeros((kept, size), np.float32),
            np.zeros(kept),
            np.zeros(len(COUNTS), np.int64),
        )


@kernel_in_place
def simulate_nodes(
    field: Floats,
    first_slot: int,
    near: Neighbours,
    draws: Floats,
    image: Strips,
    model: Model,
    work: Workspace,
) -> None:
    """Fill consecutive rows of `field`, which is (slot, variable)."""
    template, found, size = work.template, work.candidates, field.shape[1]
    for node in range(len(draws)):
        slot, reach = first_slot + node, 1.0
        while True:  # Where nodata leaves no replicate, the farthest neighbours go.
            count = _load_template(
                field, near, node, reach, image.centre_layer // size, model, work
            )
            first = first_strip_of(image, slot - model.samples)
            kept = find_replicates(
                image, template, count, _LEAST_IMPORTANCE, model.replicates, first, found
            )
            if kept > 0 or count == 0:
                break
            reach = 0.6 * reach if reach > 0.001 else -1.0
        work.counts[_TEMPLATE_REDUCED] += reach < 1
        work.counts[_NO_NEIGHBOURS] += count == 0 and reach == 1
        _find_outcomes(image, count, kept, work)
        _weigh(image, count, kept, model, work)
        chosen = draw(work.chances, kept, draws[node])
        for v in range(size):
            field[slot, v] = work.outcomes[chosen, v]


@kernel_in_place
def _load_template(
    field: Floats,
    near: Neighbours,
    node: int,
    reach: float,
    support: int,
    model: Model,
    work: Workspace,
) -> int:
    """Each variable's entries get that variable's kriging weights. Returns the number of all."""
    single, template, size, count = work.single, work.template, field.shape[1], 0
    slots, lags = single.offsets, single.lags
    for n in range(near.counts[node]):
        slots[count], fits = near.slots[node, n], reach > 0
        sampled = slots[count] < model.samples
        for axis in range(3):
            lag = int(np.rint(near.lags[node, n, axis] + sampled * model.sample_shift[axis]))
            lags[count, axis] = lag
            fits &= abs(lag) <= reach * model.longest_lag[axis]
        single.layers[count] = 0 if sampled else support
        count += fits
    for v in range(size):
        krige(model.correlograms[v], support, single, count, work.matrix)
        for i in range(count):
            entry = i * size + v
            for axis in range(3):
                template.lags[entry, axis] = lags[i, axis]
            template.layers[entry] = single.layers[i] * size + v
            template.sampled[entry] = slots[i] < model.samples
            template.scores[entry], template.weights[entry] = field[slots[i], v], single.weights[i]
    sort_by_weight(template, count * size)
    return count * size


@kernel_in_place
def _find_outcomes(image: Strips, count: int, kept: int, work: Workspace) -> None:
    """Each replicate's centre, moved by kriging as far as the samples differ from the replicate.

    Doing the same for simulated neighbours would smooth the short lags.
    """
    template, centres, scores = work.template, work.candidates.centres, image.scores
    outcomes, size = work.outcomes, work.outcomes.shape[1]
    for v in range(size):
        for t in range(kept):
            outcomes[t, v] = scores[
                centres[t] + v * image.shape[0] * image.shape[1] * image.shape[2]
            ]
    for i in range(count):
        v, wanted, offset = template.layers[i] % size, template.scores[i], template.offsets[i]
        for t in range(kept * template.sampled[i]):
            outcomes[t, v] += template.weights[i] * (wanted - scores[centres[t] + offset])


@kernel_in_place
def _weigh(image: Strips, count: int, kept: int, model: Model, work: Workspace) -> None:
    """Each replicate's chance: its declustering weight times its series."""
    template, chances, total = work.template, work.chances, 0.0
    for t in range(kept):
        centre = work.candidates.centres[t]
        chances[t] = declustering_weight(image.log_weights, centre, template.offsets, count)
        for i in range(min(count, _SERIES_ENTRIES)):
            replicate = rank_at(image, centre + template.offsets[i])
            chances[t] *= max(
                series_factor(model.series, rank_of(template.scores[i]), replicate), 0
            )
        total += chances[t]
    if total == 0:
        work.counts[_SERIES_VANISHED] += 1
        for t in range(kept):
            chances[t] = 1 / (t + 1) ** 2
