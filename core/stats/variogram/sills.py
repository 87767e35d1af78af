"""Sill matrices: fitting, repairing and rounding them, always positive semi-definite."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ...arrays import Floats
from ..anisotropy import Ellipsoid
from .classes import LagClasses
from .model import VariogramModel
from .spread import ratio

_ROUNDS = 1000
_DIGITS = 4


def coregionalize(classes: LagClasses, curves: Floats, direct: Floats, totals: Floats) -> Floats:
    """(part, variable, variable): the valid sills that fit all direct and cross variograms best.

    `direct` holds (part, variable) from the direct variograms alone, and sets the nuggets. The
    parts sum to about `totals`, the correlations at one place.

    The method of alternating directions takes turns at least squares for each two variables and
    at making each matrix positive semi-definite.
    """
    parts = curves.shape[1]
    identity = np.eye(len(totals))
    weights = ratio(classes.weights, classes.weights.sum(axis=0))
    weights *= 1 + 3 * identity  # A variable's own variogram matters most.
    normal = np.einsum("cab,cp,cq->abpq", weights, curves, curves)
    right = np.einsum("cab,cp->abp", weights * classes.gamma, curves)
    firmness = 10 + 990 * identity
    normal += firmness[..., None, None]
    right += (firmness * np.nan_to_num(totals))[..., None]
    normal[..., 0, 0] += 1000 * identity
    right[..., 0] += 1000 * np.diag(direct[0])
    step = 0.1
    inverse = np.linalg.inv(normal + step * np.eye(parts))
    valid: Floats = direct[:, :, None] * identity
    debt = np.zeros_like(valid)
    for _ in range(_ROUNDS):
        free = np.einsum("abpq,abq->pab", inverse, right + step * (valid - debt).transpose(1, 2, 0))
        previous = valid
        valid = _clipped(free + debt)
        debt += free - valid
        if max(np.abs(free - valid).max(), np.abs(valid - previous).max()) < 1e-7:
            break
    scale = 1 / np.sqrt(np.diag(valid.sum(axis=0)))
    return valid * np.outer(scale, scale)


def _clipped(matrices: Floats) -> Floats:
    values, vectors = np.linalg.eigh(matrices)
    return (vectors * np.maximum(values, 0)[..., None, :]) @ np.swapaxes(vectors, -1, -2)


def shortfall(sills: Floats, totals: Floats) -> float:
    """How far a matrix is from positive semi-definite, as a share of the total sills."""
    scale = np.sqrt(totals)
    return max(-float(np.linalg.eigvalsh(sills / np.outer(scale, scale))[0]), 0.0)


def repaired(sills: Floats) -> Floats:
    """A positive semi-definite matrix close by, with the same diagonal."""
    own = np.sqrt(np.diag(sills))
    clipped = _clipped(ratio(sills, np.outer(own, own)))
    scale = ratio(own, np.sqrt(np.abs(np.diag(clipped))))
    lower = np.tril(clipped * np.outer(scale, scale), -1)
    return lower + lower.T + np.diag(np.diag(sills))


def steadied(model: VariogramModel, shapes: tuple[str, ...], share: float) -> VariogramModel:
    """The model with a nugget of at least `share` of the sill in these shapes; itself if it has.

    Without a nugget, a structure that is flat at the origin makes kriging singular.
    """
    smooth = sum((s.sills for s in model.structures if s.shape in shapes), 0 * model.nugget)
    totals = np.diag(model.sills)
    if shortfall(model.nugget - share * smooth, totals) < 1e-9:
        return model
    if len(totals) == 1:
        share = float((share * smooth - model.nugget).item() / (smooth.item() * (1 + share)))
    structures = tuple(
        replace(s, sills=s.sills * (1 - share)) if s.shape in shapes else s
        for s in model.structures
    )
    return VariogramModel(model.variables, model.nugget + share * smooth, structures)


def rounded(model: VariogramModel) -> VariogramModel:
    """The model in figures that can be read and typed. Total sills of 1 stay 1."""
    parts = np.array([model.nugget, *(structure.sills for structure in model.structures)])
    totals = np.diag(model.sills)
    decimals = _DIGITS - np.ceil(np.log10(np.outer(totals, totals)) / 2 - 1e-6).astype(int)
    tidy = np.vectorize(lambda figure, places: round(float(figure), int(places)) + 0.0)
    own = np.diagonal(parts, axis1=1, axis2=2)
    places = np.diag(decimals)
    direct = tidy(np.maximum(own, 0), places)
    direct[own.argmax(axis=0), np.arange(len(totals))] += tidy(totals, places) - direct.sum(axis=0)
    direct = tidy(direct, places)
    matrices = []
    for exact, diagonal, scale in zip(parts, direct, np.sqrt(ratio(direct, own)), strict=True):
        cross = np.tril(exact * np.outer(scale, scale), -1)
        for shrink in (1, 0.9999, 0.999, 0.997, 0.99, 0.97, 0.9, 0.7, 0):
            matrix = tidy(shrink * (cross + cross.T), decimals) + np.diag(diagonal)
            if shortfall(matrix, totals) < 1e-13:
                break
        matrices.append(matrix)
    structures = tuple(
        replace(structure, sills=sills, ranges=_rounded_ranges(structure.ranges))
        for structure, sills in zip(model.structures, matrices[1:], strict=True)
        if sills.any()
    )
    return VariogramModel(model.variables, matrices[0], structures)


def _rounded_ranges(ranges: Ellipsoid) -> Ellipsoid:
    first, second, third = (round(r, _DIGITS - 1 - math.floor(math.log10(r))) for r in ranges.radii)
    azimuth, dip, rake = (round(angle, 2) + 0.0 for angle in ranges.angles)
    return Ellipsoid((first, second, third), (azimuth, dip, rake))
