r"""The papers' orthonormal functions phi, and their kernels K(a, b) = sum_k phi_k(a) phi_k(b).

K depends only on the space that the functions span, and so does any density that is expanded in
them. For the Legendre-like splines of de Carvalho et al. (2019, equations 11 to 16) that is the
space of the B-splines on the same knots, so their construction by determinants is not needed.
"""

from __future__ import annotations

import numpy as np
import scipy
from numpy.polynomial import legendre

from ...arrays import Floats

RANK_CLASSES = 256


def legendre_functions(z: Floats, order: int) -> Floats:
    """Normalized Legendre polynomials up to `order` on [-1, 1], one a column."""
    return np.asarray(legendre.legvander(z, order) * np.sqrt(np.arange(order + 1) + 0.5))


def spline_functions(z: Floats, order: int, knots: int) -> Floats:
    """An orthonormal basis of the splines of degree `order` with evenly spaced inner knots."""
    breaks = np.linspace(-1, 1, knots + 2)
    nodes, weights = legendre.leggauss(order + 1)  # Exact for the product of two pieces.
    half = 1 / (knots + 1)
    splines = _b_splines((breaks[:-1, None] + half * (nodes + 1)).ravel(), order, knots)
    gram = (splines.T * np.tile(weights * half, knots + 1)) @ splines
    return np.linalg.solve(np.linalg.cholesky(gram), _b_splines(z, order, knots).T).T


def orthonormal_functions(z: Floats, basis: str, order: int, knots: int) -> Floats:
    if basis == "legendre":
        return legendre_functions(z, order)
    return spline_functions(z, order, knots)


def damped_kernel(z: Floats, basis: str, order: int, knots: int) -> Floats:
    """A K that is never negative, and still integrates to 1.

    For splines it is sum_j B_j(a) B_j(b) / integral of B_j. For polynomials each order is damped in
    Jackson's way: by its coefficient in the square of the narrowest polynomial of half the order.
    """
    if basis == "splines":
        splines = _b_splines(z, order, knots)
        breaks = _breaks(order, knots)
        return splines * (order + 1) / (breaks[order + 1 :] - breaks[: -order - 1]) @ splines.T
    order = max(order, 2)  # A lower one is damped to a constant, which sees no neighbour.
    x, weights = legendre.leggauss(order + 2)
    narrowest = legendre.legfromroots(legendre.leggauss(order // 2 + 1)[0][:-1])
    bump = weights * legendre.legval(x, narrowest) ** 2
    functions = legendre_functions(z, order)
    return (functions * (bump @ legendre.legvander(x, order) / bump.sum()) @ functions.T).clip(0)


def kernel_table(basis: str, order: int, knots: int) -> Floats:
    """K between the middles of every two classes of rank, with ranks scaled to [-1, 1]."""
    z = (np.arange(RANK_CLASSES) + 0.5) * 2 / RANK_CLASSES - 1
    functions = orthonormal_functions(z, basis, order, knots)
    return (functions @ functions.T).astype(np.float32)


def _breaks(order: int, knots: int) -> Floats:
    return np.pad(np.linspace(-1, 1, knots + 2), order, mode="edge")


def _b_splines(z: Floats, order: int, knots: int) -> Floats:
    return scipy.interpolate.BSpline.design_matrix(z, _breaks(order, knots), order).toarray()
