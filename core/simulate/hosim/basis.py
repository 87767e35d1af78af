r"""The orthogonal series of the papers, in kernel form.

The papers expand a joint density in orthonormal functions and estimate each coefficient
as a weighted mean over the replicates of a template. Summing over all coefficients gives

    f(z0, z1 ... zn) = sum_t w_t prod_i K(z_i, zeta_ti),    K(a, b) = sum_k phi_k(a) phi_k(b)

so the coefficients are never formed. K depends only on the space that the functions
span. For the Legendre-like splines of de Carvalho et al. (2019) that is the space of
the B-splines B on the same knots, and K(a, b) = B(a)' G^-1 B(b) with their Gram matrix G.
"""

from __future__ import annotations

import numpy as np
import scipy
from numpy.polynomial import legendre

from ...arrays import Floats

RANK_CLASSES = 256
DEFAULT_ORDER = {"legendre": 7, "splines": 3}


def legendre_functions(z: Floats, order: int) -> Floats:
    """Normalized Legendre polynomials up to `order` on [-1, 1], one a column."""
    return np.asarray(legendre.legvander(z, order) * np.sqrt(np.arange(order + 1) + 0.5))


def spline_functions(z: Floats, order: int, knots: int) -> Floats:
    """An orthonormal basis of the splines of degree `order` with evenly spaced inner knots."""
    breaks = np.linspace(-1, 1, knots + 2)
    padded = np.pad(breaks, order, mode="edge")
    nodes, weights = legendre.leggauss(order + 1)  # Exact for the product of two pieces.
    half = 1 / (knots + 1)
    points = (breaks[:-1, None] + half * (nodes + 1)).ravel()
    splines = scipy.interpolate.BSpline.design_matrix(points, padded, order).toarray()
    gram = (splines.T * np.tile(weights * half, knots + 1)) @ splines
    wanted = scipy.interpolate.BSpline.design_matrix(z, padded, order).toarray()
    return np.linalg.solve(np.linalg.cholesky(gram), wanted.T).T


def kernel_table(basis: str, order: int, knots: int) -> Floats:
    """K between the middles of every two classes of rank, with ranks scaled to [-1, 1]."""
    z = (np.arange(RANK_CLASSES) + 0.5) * 2 / RANK_CLASSES - 1
    if basis == "legendre":
        functions = legendre_functions(z, order)
    else:
        functions = spline_functions(z, order, knots)
    return (functions @ functions.T).astype(np.float32)
