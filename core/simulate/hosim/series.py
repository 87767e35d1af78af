r"""The papers' estimator: a conditional density as an orthogonal series over all replicates.

Equations are numbered G as in Machuca-Mory and Dimitrakopoulos (gold deposit), B as in de Carvalho
et al. (block support), and J as in Minniakhmetov and Dimitrakopoulos (joint simulation).

The joint density of a node z0 and its neighbours z1 ... zn is a series in orthonormal functions
(G7, B8). Its coefficients are weighted means over the template's replicates t (G3, G13, B10):

    f(z0 ... zn) = sum over k0 ... kn of L[k0 ... kn] phi_k0(z0) ... phi_kn(zn)
    L[k0 ... kn] = sum_t w_t phi_k0(zeta_t0) ... phi_kn(zeta_tn) / sum_t w_t

The sums over k1 ... kn part into a product of kernels K(a, b) = sum_k phi_k(a) phi_k(b), so the
conditional density (G5, B3, J8) is a series in z0 alone:

    f(z0 | z1 ... zn) = sum_k c_k phi_k(z0) / its integral
    c_k = sum_t phi_k(zeta_t0) w_t K(z1, zeta_t1) ... K(zn, zeta_tn)

The papers' K is often negative, so that products of many are noise. By default the neighbours take
a damped K instead, fine for the nearest and coarse for the others, and only z0's series is whole.

Every term up to the order is kept, as in B8. G14 leaves out those whose orders rise from the node
outwards, and such a sum does not part into kernels. No paper says what to do where the density is
negative: see `draw`. The papers' interval [-1, 1] is held as 0 to 1, in `LEVELS` equal steps.
Steps are numbered as in B's algorithm.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Integers
from ...jit import inlined, kernel, unsigned
from .basis import damped_kernel, orthonormal_functions

LEVELS = 255
NODATA = LEVELS
NEAR, FAR, OWN, ABSENT = range(4)  # The kernels: `OWN` is for another variable at the node itself.
_A_PASS = 3  # Neighbours.
_NEGLIGIBLE = 1e-5  # Of the highest weight so far. Under damped kernels, little comes back from it.
_NEAR_KNOTS = 12
_FAR_KNOTS = 3


class Series(NamedTuple):
    functions: Floats  # (level, k): the mean of phi_k over each level (G8, or B11 to B16).
    integrals: Floats  # (k, level): their integrals up to the top of each level.
    kernels: Floats  # (kind, level of a neighbour, level of a replicate or `NODATA`), at most 1.
    negligible: float

    @classmethod
    def of(cls, basis: str, order: int, knots: int, damped: bool) -> Series:
        middles = (np.arange(LEVELS) + 0.5) * 2 / LEVELS - 1
        within, weights = np.polynomial.legendre.leggauss(4)
        at_each = [orthonormal_functions(middles + z / LEVELS, basis, order, knots) for z in within]
        functions = np.average(at_each, axis=0, weights=weights)
        kernels = [functions @ functions.T] * 3
        if damped:
            far_order = order if basis == "splines" else order // 2
            kernels = [
                damped_kernel(middles, basis, order, min(knots, _NEAR_KNOTS)),
                damped_kernel(middles, basis, far_order, min(knots, _FAR_KNOTS)),
                damped_kernel(middles, basis, order, knots),
            ]
        tables = np.ones((ABSENT + 1, LEVELS, LEVELS + 1), np.float32)
        tables[:ABSENT, :, :NODATA] = kernels / np.max(kernels, axis=2, keepdims=True)
        tables[:ABSENT, :, NODATA] = 0
        integrals = np.ascontiguousarray(np.cumsum(functions, axis=0).T * (2 / LEVELS))
        return cls(np.ascontiguousarray(functions), integrals, tables, _NEGLIGIBLE * damped)


class Replicates(NamedTuple):
    """The training image at every support (step 1 of the block paper), flattened."""

    levels: Integers  # (variable and support, cell)
    log_weights: Floats  # Of declustering, for each entry of the first variable; or none.
    centres: Integers  # The entries of the first variable on which the node is laid.
    stride: int  # From one variable to the next.


class Templates(NamedTuple):
    """Of several nodes (steps 3a and 3b), with the nearest neighbours first."""

    offsets: Integers  # (node, neighbour), from the centre in `Replicates.levels`.
    slots: Integers  # Of their values.
    counts: Integers
    near: int  # So many take the finer kernel.


@kernel
def simulate_nodes(
    first_slot: int,
    templates: Templates,
    uniforms: Floats,
    image: Replicates,
    series: Series,
    field: Floats,
) -> int:
    """Draw consecutive slots of the (slot, variable) `field`, from 0 to 1 (steps 3c to 3g).

    Several variables of a node are drawn in turn, each given the earlier ones. That is our own way:
    J draws factors, one at a time. Returns how many templates had to be made smaller.
    """
    variables = field.shape[1]
    size = (templates.offsets.shape[1] + 1) * variables + _A_PASS
    offsets, kinds, levels = np.zeros((3, size), np.int64)
    places = np.empty(len(image.centres) + 1, np.uint32)
    weights = np.empty(len(places), np.float32)
    shares = np.empty(LEVELS)
    reduced = 0
    for node in range(len(uniforms)):
        smaller = False
        for v in range(variables):
            for u in range(v):
                offsets[u], kinds[u] = u * image.stride, OWN
                levels[u] = level_of(field[first_slot + node, u])
            factors = v + templates.counts[node] * variables
            for i in range(v, factors):
                n, u = divmod(i - v, variables)
                offsets[i] = templates.offsets[node, n] + u * image.stride
                kinds[i] = NEAR if n < templates.near else FAR
                levels[i] = level_of(field[templates.slots[node, n], u])
            while True:
                kinds[factors:] = ABSENT
                found = weigh(image, series, offsets, kinds, levels, factors, places, weights)
                if found or not factors:
                    break
                factors, smaller = factors * 2 // 3, True
            matched = templates.offsets[node, : max(factors - v, 0) // variables]
            decluster(image, matched, places[:found], weights)
            distribution(image.levels[v * image.stride :], series, places[:found], weights, shares)
            field[first_slot + node, v] = draw(shares, uniforms[node, v])
        reduced += smaller
    return reduced


@inlined
def level_of(value: float) -> int:
    return min(int(value * LEVELS), LEVELS - 1)


@inlined
def weigh(
    image: Replicates,
    series: Series,
    offsets: Integers,
    kinds: Integers,
    levels: Integers,
    factors: int,
    places: Integers,
    weights: Floats,
) -> int:
    """Each replicate's product of kernels. Returns how many count at all, which come first.

    A factor that all replicates share changes no density, so the highest is kept at 1.
    """
    found = len(image.centres)
    cells = image.levels
    source = image.centres
    least = np.float32(series.negligible)
    highest = np.float32(1)
    weights[:found] = 1
    for i in range(0, max(factors, 1), _A_PASS):
        a, b, c = offsets[i], offsets[i + 1], offsets[i + 2]
        first = series.kernels[kinds[i], levels[i]]
        second = series.kernels[kinds[i + 1], levels[i + 1]]
        third = series.kernels[kinds[i + 2], levels[i + 2]]
        scale = np.float32(1) / highest
        highest = np.float32(1e-30)
        kept = 0
        for t in range(found):
            at = source[unsigned(t)]
            weight = weights[unsigned(t)] * scale * first[cells[unsigned(at + a)]]
            weight *= second[cells[unsigned(at + b)]] * third[cells[unsigned(at + c)]]
            places[unsigned(kept)] = at
            weights[unsigned(kept)] = weight
            highest = max(highest, abs(weight))
            kept += abs(weight) > least
        found = kept
        source = places
    return found


@inlined
def decluster(image: Replicates, offsets: Integers, places: Integers, weights: Floats) -> None:
    """w_t is the geometric mean of the weights of a replicate's cells (G2)."""
    for t in range(len(places) if len(image.log_weights) else 0):
        total = image.log_weights[places[t]]
        for offset in offsets:
            total += image.log_weights[unsigned(places[t] + offset)]
        weights[t] *= np.exp(total / (len(offsets) + 1))


@inlined
def distribution(
    cells: Integers, series: Series, places: Integers, weights: Floats, shares: Floats
) -> None:
    """The integral of the conditional density up to each level. It may fall, or leave 0 to 1."""
    by_level = np.zeros(LEVELS)
    for t in range(len(places)):
        by_level[cells[places[t]]] += weights[t]
    coefficients = np.zeros(len(series.integrals))
    for level in range(LEVELS):
        for k in range(len(coefficients) if by_level[level] else 0):
            coefficients[k] += by_level[level] * series.functions[level, k]
    shares[:] = 0
    for k in range(len(coefficients)):
        for level in range(LEVELS):
            shares[level] += coefficients[k] * series.integrals[k, level]
    whole = shares[-1]
    for level in range(LEVELS):
        shares[level] = shares[level] / whole if whole else (level + 1) / LEVELS


@inlined
def draw(shares: Floats, uniform: float) -> float:
    """From the mean of the nearest rising curves over and under the `shares`."""
    under = np.empty(LEVELS)
    least = 1.0
    for level in range(LEVELS - 1, -1, -1):
        under[level] = least = min(least, max(shares[level], 0.0))
    over = before = 0.0
    for level in range(LEVELS):
        over = max(over, min(shares[level], 1.0))
        share = (over + under[level]) / 2
        if share > uniform:
            return (level + (uniform - before) / (share - before)) / LEVELS
        before = share
    return 1.0
