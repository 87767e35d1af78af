"""The kernel form against the papers' own functions and their sum over all coefficients."""

from itertools import product
from math import factorial

import numpy as np
import pytest
from numpy.polynomial import Polynomial
from scipy.interpolate import BSpline

from orecast.simulate.hosim.basis import RANK_CLASSES, kernel_table, spline_functions
from orecast.simulate.hosim.nodes import declustering_weight, series_factor

MIDDLES = (np.arange(RANK_CLASSES) + 0.5) / RANK_CLASSES


def rodrigues(degree):
    return (Polynomial([-1, 0, 1]) ** degree).deriv(degree) / (2**degree * factorial(degree))


def determinant_spline(order, inner):
    """de Carvalho et al. (2019), equations 13 to 17, for the last of the `inner` knots."""
    knots = np.r_[[-1] * (order + 1), inner, [1] * (order + 1)]
    splines = [
        BSpline.basis_element(knots[i : i + 2 * order + 3], extrapolate=False)
        for i in range(len(inner))
    ]
    lower = np.nan_to_num([[b(knot) for b in splines] for knot in inner[:-1]])
    lower = lower.reshape(-1, len(inner))
    cofactors = [(-1) ** i * np.linalg.det(np.delete(lower, i, 1)) for i in range(len(inner))]
    return lambda z: cofactors @ np.nan_to_num([b(z, order + 1) for b in splines])


def quadrature(knots):
    nodes, weights = np.polynomial.legendre.leggauss(12)
    half = 1 / (knots + 1)
    starts = np.linspace(-1, 1, knots + 2)[:-1]
    return (starts[:, None] + half * (nodes + 1)).ravel(), np.tile(weights * half, knots + 1)


def papers_functions(z, order, knots):
    """(function, *z.shape), each with norm 1."""
    inner = np.linspace(-1, 1, knots + 2)[1:-1]
    functions = [rodrigues(degree) for degree in range(order + 1)]
    functions += [determinant_spline(order, inner[: m + 1]) for m in range(knots)]
    points, weights = quadrature(knots)
    values = [f(z.ravel()) / np.sqrt(weights @ f(points) ** 2) for f in functions]
    return np.reshape(values, (-1, *z.shape))


@pytest.mark.parametrize(("order", "knots"), [(1, 3), (3, 6), (2, 0)])
def test_the_papers_splines_and_ours_are_both_orthonormal(order, knots):
    points, weights = quadrature(knots)
    for functions in (
        papers_functions(points, order, knots),
        spline_functions(points, order, knots).T,
    ):
        gram = functions * weights @ functions.T
        np.testing.assert_allclose(gram, np.eye(order + knots + 1), atol=1e-8)


@pytest.mark.parametrize(("basis", "order", "knots"), [("legendre", 7, 0), ("splines", 3, 6)])
def test_the_kernel_form_equals_the_sum_over_all_coefficients(basis, order, knots):
    random = np.random.default_rng(1)
    replicates = random.choice(MIDDLES, (40, 3))  # A centre and two neighbours.
    node_weights = random.uniform(0.3, 3, replicates.shape)
    neighbours = random.choice(MIDDLES, 2)
    candidates = MIDDLES[::16]

    weights = node_weights.prod(axis=1) ** (1 / 3)
    at_replicates = papers_functions(2 * replicates - 1, order, knots)
    at_neighbours = papers_functions(2 * neighbours - 1, order, knots)
    at_candidates = papers_functions(2 * candidates - 1, order, knots)
    explicit = np.zeros(len(candidates))
    for i, j, k in product(range(len(at_replicates)), repeat=3):
        terms = at_replicates[i, :, 0] * at_replicates[j, :, 1] * at_replicates[k, :, 2]
        coefficient = np.average(terms, weights=weights)
        explicit += coefficient * at_candidates[i] * at_neighbours[j, 0] * at_neighbours[k, 1]

    table = kernel_table(basis, order, knots)
    log_weights = np.log(node_weights).ravel()
    ours = [declustering_weight(log_weights, 3 * t, np.array([1, 2]), 2) for t in range(40)]
    collapsed = [
        np.average(
            [
                np.prod(
                    [
                        series_factor(table, *pair)
                        for pair in zip((z, *neighbours), row, strict=True)
                    ]
                )
                for row in replicates
            ],
            weights=ours,
        )
        for z in candidates
    ]
    assert np.ptp(explicit) > 0.05
    np.testing.assert_allclose(collapsed, explicit, atol=1e-5)  # The table is float32.
