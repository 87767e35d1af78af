"""A node's neighbours, and their simple kriging weights in the training image."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Integers
from ...jit import inlined, pasted, unsigned
from ...simd import LANES, if_above, load, store
from ...stats.kriging import aligned_rows

RIDGE = 0.002  # Keeps the matrix well conditioned in float32.


class Template(NamedTuple):
    """One node's neighbours. Lags are (level, row, column) in the image's cells."""

    lags: Floats  # Whole numbers, unless the template is only kriged.
    layers: Integers
    slots: Integers
    offsets: Integers  # From the centre, in `Strips.scores`.
    weights: Floats  # (variable, neighbour), of simple kriging.
    estimates: Floats  # For each variable, like the next.
    deviations: Floats

    @classmethod
    def empty(cls, size: int, variables: int = 1) -> Template:
        layers, offsets = np.zeros((2, size), np.int64)
        slots = np.zeros(size, np.uint32)
        lags = np.zeros((size, 3), np.float32)
        weights = np.zeros((variables, size), np.float32)
        return cls(lags, layers, slots, offsets, weights, np.zeros(variables), np.ones(variables))


class Correlations(NamedTuple):
    tables: Floats  # (variable, layer, layer, level, row, column), with lag zero in the middle.
    nuggets: Floats  # Of each variable's points.

    @classmethod
    def of(cls, tables: Floats) -> Correlations:
        """The nugget is what exponentials through the first two lags leave, on the best axis."""
        middle = np.array(tables.shape[3:]) // 2
        nuggets = np.ones(len(tables))
        for step in np.eye(3, dtype=int)[middle > 1]:
            first, second = (tables[:, 0, 0].T[tuple(middle + n * step)[::-1]] for n in (1, 2))
            nuggets = np.minimum(nuggets, 1 - first**2 / np.maximum(second, 0.02))
        return cls(tables, 0.9 * nuggets.clip(0))  # Too large a one is no valid covariance.


class Scratch(NamedTuple):
    """Room to krige a template and to sort it."""

    matrix: Floats  # A system's columns and its right-hand side, each in whole packs.
    places: Integers  # Of each neighbour in the table of correlations, from lag zero.
    sizes: Floats  # In packs: each neighbour's importance, then how many are more important.
    order: Integers

    @classmethod
    def empty(cls, neighbours: int) -> Scratch:
        packs = -(-neighbours // LANES)
        places, order = np.zeros((2, neighbours), np.int64)
        matrix = aligned_rows((neighbours + 1) * packs, np.float32)
        return cls(matrix, places, aligned_rows(2 * packs, np.float32), order)


@inlined
def krige(
    model: Correlations, layer: int, template: Template, count: int, field: Floats, scratch: Scratch
) -> None:
    """Estimate a node in `layer` from its first `count` neighbours. `field` is (slot, variable)."""
    variables, layer_count, _, levels, rows, columns = model.tables.shape
    table = model.tables.flat
    cells = levels * rows * columns
    lags = template.lags
    layers = template.layers
    places = scratch.places
    middle = (levels // 2 * rows + rows // 2) * columns + columns // 2
    packs = (count + LANES - 1) // LANES
    whole = 0
    entries = scratch.matrix.flat
    height = packs * LANES
    for v in range(variables):
        for entry in range(unsigned((count + 1) * height)):
            entries[entry] = 0
        for a in range(count):
            up = int(lags[a, 0])
            down = int(lags[a, 1])
            across = int(lags[a, 2])
            on_cell = up == lags[a, 0] and down == lags[a, 1] and across == lags[a, 2]
            whole += on_cell and whole == a  # So many come first that need no interpolation.
            entries[a * height + a] = 1 + RIDGE
            if a < whole:
                lag = (up * rows + down) * columns + across
                places[a] = layers[a] * layer_count * cells - lag
                head = (v * layer_count**2 + layers[a]) * cells + middle + lag
                for b in range(a):
                    found = table[unsigned(head + places[b])]
                    entries[unsigned(a * height + b)] = entries[unsigned(b * height + a)] = found
                entries[count * height + a] = table[head + layer * layer_count * cells]
                continue
            for b in range(a):
                lag3 = (lags[a, 0] - lags[b, 0], lags[a, 1] - lags[b, 1], lags[a, 2] - lags[b, 2])
                between = _between_cells(model, v, layers[b], layers[a], lag3)
                entries[a * height + b] = entries[b * height + a] = between
            lag3 = (lags[a, 0], lags[a, 1], lags[a, 2])
            entries[count * height + a] = _between_cells(model, v, layer, layers[a], lag3)
        explained = _solve(scratch.matrix, count, packs)
        estimate = 0.0
        for a in range(count):
            template.weights[v, a] = entries[count * height + a]
            estimate += template.weights[v, a] * field[template.slots[a], v]
        template.estimates[v] = estimate
        template.deviations[v] = np.sqrt(max(1 + RIDGE - explained, RIDGE / 2))


@inlined
def importance(template: Template, neighbour: int) -> float:
    total = np.float32(0)
    for v in range(len(template.weights)):
        total += abs(template.weights[v, neighbour])
    return float(total)


@pasted
def sort_by_weight(template: Template, count: int, ordered: Template, scratch: Scratch) -> None:
    """Copy a kriged template to `ordered`, with its most important neighbours first."""
    sizes = scratch.sizes
    order = scratch.order
    flat = sizes.flat
    half = len(sizes) // 2
    for a in range(count):
        flat[a] = importance(template, a)
        order[a] = -1
    for pack in range((count + LANES - 1) // LANES):  # Counting those ahead takes no branch.
        importances = load(sizes, pack)
        ahead = if_above(importances, importances, 1, 0)  # Zero.
        for b in range(count):
            ahead += if_above(flat[b], importances, 1, 0)
        store(sizes, half + pack, ahead)
    for a in range(count):
        place = int(flat[half * LANES + a])
        while order[unsigned(place)] >= 0:
            place += 1
        order[unsigned(place)] = a
    for i in range(count):
        copy_neighbour(template, unsigned(order[i]), ordered, i)
    for v in range(len(template.estimates)):
        for i in range(count):
            ordered.weights[v, i] = template.weights[v, unsigned(order[i])]
        ordered.estimates[v] = template.estimates[v]
        ordered.deviations[v] = template.deviations[v]


@inlined
def copy_neighbour(source: Template, a: int, target: Template, b: int) -> None:
    for axis in range(3):
        target.lags[b, axis] = source.lags[a, axis]
    target.layers[b] = source.layers[a]
    target.slots[b] = source.slots[a]


@inlined
def _between_cells(
    model: Correlations, v: int, first: int, second: int, lag: tuple[float, float, float]
) -> float:
    """The correlation at any lag, interpolated without the nugget."""
    tables = model.tables
    total = 0.0
    up = np.floor(lag[0])
    down = np.floor(lag[1])
    across = np.floor(lag[2])
    _, _, _, levels, rows, columns = tables.shape
    level = int(up) + levels // 2
    row = int(down) + rows // 2
    column = int(across) + columns // 2
    for k in range(1 + (lag[0] > up)):
        for j in range(1 + (lag[1] > down)):
            share = (1 - abs(lag[0] - up - k)) * (1 - abs(lag[1] - down - j))
            for i in range(1 + (lag[2] > across)):
                cell = (unsigned(level + k), unsigned(row + j), unsigned(column + i))
                found = tables[v, unsigned(first), unsigned(second), cell[0], cell[1], cell[2]]
                if found > 0.9999 and first == 0:
                    found -= model.nuggets[v]
                total += share * (1 - abs(lag[2] - across - i)) * found
    return float(total)


@pasted
def _solve(matrix: Floats, size: int, packs: int) -> float:
    """Gauss-Jordan elimination, which leaves the solution last. Returns the variance explained."""
    entries = matrix.flat
    height = packs * LANES
    explained = 0.0
    for b in range(size):
        pivot = max(entries[b * height + b], np.float32(RIDGE))
        entries[b * height + b] = pivot - 1
        inverse = np.float32(1) / pivot
        explained += float(entries[size * height + b] ** 2 * inverse)
        for turn in range(packs):  # The pivot's pack holds the factors, so it changes last.
            pack = turn + (turn >= b // LANES) if turn < packs - 1 else b // LANES
            scaled = load(matrix, b * packs + pack) * inverse
            for column in range(b + 1, size + 1):
                at = column * packs + pack
                factor = entries[unsigned(column * height + b)]
                store(matrix, at, load(matrix, at) - factor * scaled)
    return explained
