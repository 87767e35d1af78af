"""The least-squares fit, from samples to a rounded model whose sill matrices are all valid."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Floats
from ...samples import Samples
from ..anisotropy import Ellipsoid
from . import candidates, orientation
from .candidates import LEAST_SMOOTH_NUGGET, ROUGH_SHAPES, SMOOTH_SHAPES, Candidate, Fitter
from .classes import LagClasses, classify
from .model import SHAPES, Structure, VariogramModel
from .pairs import OFF_GRID, Check, PairSearch, hole_steps, usual_reach
from .spread import correlations, exposures, ratio, variances, with_positive_weights

_ROUNDS = 1000
_DIGITS = 4
FEWEST_SHARED = 10  # Samples with both variables, for a correlation.
_PAIRS_A_SHELL = 1_000_000
_PAIRS_A_SAMPLE = 5
_FEWEST_HOLE_STEPS = 50
_HOLE_LAGS = 8.5


@dataclass(frozen=True)
class FitSettings:
    """What an expert may fix. The rest is found."""

    shapes: tuple[str, ...] = ()  # One for all structures, or one for each.
    structures: int | None = None
    nugget: float | None = None  # As a share of the sill.
    angles: tuple[float, float, float] | None = None
    isotropic: bool = False
    reach: float | None = None  # The longest lag.


@dataclass(frozen=True, eq=False)
class Fit:
    model: VariogramModel
    down_hole: bool  # Whether pairs within drillholes gave the nugget.
    complete_to: float  # Pairs were thinned beyond this distance.
    unrelated: tuple[str, ...]  # Variables with too few samples in common.
    outruns: bool  # Whether most of the sill lies beyond the longest lag.


def fit_model(
    samples: Samples,
    transform: str = "raw",
    settings: FitSettings | None = None,
    sills: Floats | None = None,
    check: Check | None = None,
) -> Fit | None:
    """A model with these total sills, by default the weighted variances. None without pairs.

    The values have been through `transform` already, and every variable must vary.
    """
    settings = settings or FitSettings()
    samples = with_positive_weights(samples)
    sills = variances(samples) if sills is None else sills
    samples = replace(samples, values=samples.values / np.sqrt(sills))
    reach = settings.reach or usual_reach(samples)
    exposure = exposures(samples, transform)
    # No indicator has a variogram that is flat at the origin.
    shapes = settings.shapes or (ROUGH_SHAPES if transform == "indicator" else SHAPES)
    search = PairSearch(samples, reach, _budget(samples), check=check)
    classes = classify(samples, exposure, search, reach, np.eye(3))
    if classes is None or not classes.direct_weights.any(axis=0).all():
        return None
    if settings.nugget is None:
        nuggets = _down_hole_nuggets(samples, exposure, shapes, check)
    else:
        nuggets = np.full(len(sills), settings.nugget)

    def seen_as_round(ellipsoid: Floats) -> Fitter:
        stretched = classify(samples, exposure, search, reach, orientation.stretching(ellipsoid))
        return Fitter(stretched or classes, nuggets)

    fitter = Fitter(classes, nuggets)
    kinds = orientation.kinds_of_anisotropy(samples.ndim, settings.angles, settings.isotropic)
    layered = samples.ndim == 3 and not settings.isotropic
    layers = orientation.likely_layers(samples.points, settings.angles) if layered else []
    fitter, kind, main = candidates.choose_anisotropy(fitter, kinds, layers, seen_as_round)
    if len(settings.shapes) > 1:
        best = candidates.best_of(fitter, [shapes], kind, main)
    else:
        best = candidates.choose_shapes(fitter, shapes, settings.structures, kind, main)
    frame = orientation.principal_axes(best.main, samples.ndim, settings.angles)
    if len(kind):
        best = candidates.separate_ratios(fitter, best, frame, kind, samples.ndim)
    elif nuggets is None and not settings.structures and len(settings.shapes) < 2:
        best = candidates.or_pure_nugget(fitter, best)

    totals = correlations(samples, FEWEST_SHARED)
    model = _assemble(samples, fitter.classes, best, totals, frame, reach)
    outruns = bool(model.covariance(reach * frame.axes[: samples.ndim])[:, 0, 0].min() > 0.3)
    least = LEAST_SMOOTH_NUGGET if settings.nugget is None else 0
    model = rounded(steadied(model, SMOOTH_SHAPES, least).with_variances(sills))
    apart = np.argwhere(np.triu(np.isnan(totals)))
    unrelated = tuple(f"{samples.names[a]} and {samples.names[b]}" for a, b in apart)
    down_hole = nuggets is not None and settings.nugget is None
    return Fit(model, down_hole, search.complete_to, unrelated, outruns)


def shortfall(sills: Floats, totals: Floats) -> float:
    """How far a matrix is from positive semi-definite, as a share of the total sills."""
    scale = np.sqrt(totals)
    return max(-float(np.linalg.eigvalsh(sills / np.outer(scale, scale))[0]), 0.0)


def repaired(sills: Floats) -> Floats:
    """A positive semi-definite matrix close by, with the same diagonal."""
    deviations = np.sqrt(np.diag(sills))
    clipped = _clipped(ratio(sills, np.outer(deviations, deviations)))
    scale = ratio(deviations, np.sqrt(np.abs(np.diag(clipped))))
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
    diagonals = np.diagonal(parts, axis1=1, axis2=2)
    places = np.diag(decimals)
    direct = tidy(np.maximum(diagonals, 0), places)
    direct[diagonals.argmax(axis=0), np.arange(len(totals))] += tidy(totals, places) - direct.sum(
        axis=0
    )
    direct = tidy(direct, places)
    matrices = []
    for exact, diagonal, scale in zip(
        parts, direct, np.sqrt(ratio(direct, diagonals)), strict=True
    ):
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


def _coregionalize(classes: LagClasses, curves: Floats, direct: Floats, totals: Floats) -> Floats:
    """(part, variable, variable): the valid sills that fit all direct and cross variograms best.

    `direct` holds (part, variable) from the direct variograms alone, and sets the nuggets. The
    parts sum to about `totals`, the correlations at one place.

    The method of alternating directions takes turns at least squares for each two variables and
    at making each matrix positive semi-definite.
    """
    parts = curves.shape[1]
    identity = np.eye(len(totals))
    weights = ratio(classes.weights, classes.weights.sum(axis=0))
    weights *= 1 + 3 * identity  # The direct variograms matter most.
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
    dual = np.zeros_like(valid)
    for _ in range(_ROUNDS):
        free = np.einsum("abpq,abq->pab", inverse, right + step * (valid - dual).transpose(1, 2, 0))
        previous = valid
        valid = _clipped(free + dual)
        dual += free - valid
        if max(np.abs(free - valid).max(), np.abs(valid - previous).max()) < 1e-7:
            break
    scale = 1 / np.sqrt(np.diag(valid.sum(axis=0)))
    return valid * np.outer(scale, scale)


def _clipped(matrices: Floats) -> Floats:
    values, vectors = np.linalg.eigh(matrices)
    return (vectors * np.maximum(values, 0)[..., None, :]) @ np.swapaxes(vectors, -1, -2)


def _rounded_ranges(ranges: Ellipsoid) -> Ellipsoid:
    first, second, third = (round(r, _DIGITS - 1 - math.floor(math.log10(r))) for r in ranges.radii)
    azimuth, dip, rake = (round(angle, 2) + 0.0 for angle in ranges.angles)
    return Ellipsoid((first, second, third), (azimuth, dip, rake))


def _budget(samples: Samples) -> int:
    return max(_PAIRS_A_SHELL, _PAIRS_A_SAMPLE * len(samples))


def _down_hole_nuggets(
    samples: Samples, exposure: Floats, shapes: tuple[str, ...], check: Check | None
) -> Floats | None:
    """The nuggets of a model of the first lags within drillholes, if there are enough."""
    steps = np.linalg.norm(hole_steps(samples), axis=1)
    if len(steps) < max(_FEWEST_HOLE_STEPS, len(samples) / 4):
        return None
    reach = _HOLE_LAGS * float(np.median(steps)) * OFF_GRID
    search = PairSearch(samples, reach, 2 * _budget(samples), True, check)
    classes = classify(samples, exposure, search, reach, np.eye(3))
    if classes is None or not classes.direct_weights.any(axis=0).all():
        return None
    # A structure that is over within the first lags cannot be told from the nugget.
    fitter = Fitter(classes, shortest=4, longest=1000)
    best = candidates.choose_shapes(fitter, shapes, None, orientation.NONE, np.zeros((3, 3)))
    return best.sills[0] if candidates.or_pure_nugget(fitter, best) is best else None


def _assemble(
    samples: Samples,
    classes: LagClasses,
    best: Candidate,
    totals: Floats,
    frame: Ellipsoid,
    reach: float,
) -> VariogramModel:
    """The candidate as a model with total sills of 1, its shortest structure first."""
    sills = best.sills[:, :, None]
    if len(samples.names) > 1:
        sills = _coregionalize(classes, best.curves, best.sills, totals)
    ranges = [orientation.radii_along(frame, logs, reach, samples.ndim) for logs in best.ellipsoids]
    structures = list(map(Structure, best.form.shapes, sills[1:], ranges))
    structures.sort(key=lambda structure: float(np.prod(structure.ranges.radii)))
    return VariogramModel(samples.names, sills[0], tuple(structures))
