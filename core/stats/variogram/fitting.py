"""Automatic fitting, from samples to a rounded model."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Floats
from ...samples import Samples
from ..anisotropy import Ellipsoid
from .candidates import LEAST_SMOOTH_NUGGET, SMOOTH_SHAPES, Candidate, Fitter
from .classes import LagClasses, classify
from .model import SHAPES, Structure, VariogramModel
from .orientation import (
    NONE,
    kinds_of_anisotropy,
    likely_layers,
    principal_axes,
    radii_along,
    stretching,
)
from .pairs import OFF_GRID, Check, PairSearch, hole_steps, usual_reach
from .selection import (
    ROUGH_SHAPES,
    best_of,
    choose_anisotropy,
    choose_shapes,
    fit_outlines,
    or_layered,
    or_pure_nugget,
    separate_ratios,
)
from .sills import coregionalize, rounded, steadied
from .spread import correlations, exposures, variances, weighed

FEWEST_SHARED = 10  # Samples with both variables, for a correlation.
_PAIRS_A_SHELL = 1_000_000
_PAIRS_A_SAMPLE = 5
_FEWEST_HOLE_STEPS = 50
_HOLE_LAGS = 8.5


@dataclass(frozen=True)
class Settings:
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
    settings: Settings | None = None,
    sills: Floats | None = None,
    check: Check | None = None,
) -> Fit | None:
    """A model with these total sills, by default the weighted variances. None without pairs.

    The values have been through `transform` already, and every variable must vary.
    """
    settings = settings or Settings()
    samples = weighed(samples)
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
        stretched = classify(samples, exposure, search, reach, stretching(ellipsoid))
        return Fitter(stretched or classes, nuggets)

    fitter = Fitter(classes, nuggets)
    kinds = kinds_of_anisotropy(samples.ndim, settings.angles, settings.isotropic)
    outlines = fit_outlines(fitter, kinds)
    kept = choose_anisotropy(fitter, outlines)
    guess = outlines[kept]
    if samples.ndim == 3 and not settings.isotropic:
        for layer in likely_layers(samples.points, settings.angles):
            guess = or_layered(seen_as_round(layer), guess, layer)
    if np.ptp(np.linalg.eigvalsh(guess.main)) > np.log(2):
        # Sectors blur a strong anisotropy, so measure again where it looks round.
        fitter = seen_as_round(guess.main)
        outlines = [
            fitter.fit(outline.form, np.array([outline.ellipsoids, guess.ellipsoids]))
            for outline in outlines
        ]
        kept = choose_anisotropy(fitter, outlines)
    if len(settings.shapes) > 1:
        best = best_of(fitter, [shapes], kinds[kept], outlines[kept].main)
    else:
        best = choose_shapes(fitter, shapes, settings.structures, kinds[kept], outlines[kept].main)
    frame = principal_axes(best.main, samples.ndim, settings.angles)
    if len(kinds[kept]):
        best = separate_ratios(fitter, best, frame, kinds[kept], samples.ndim)
    elif nuggets is None and not settings.structures and len(settings.shapes) < 2:
        best = or_pure_nugget(fitter, best)

    totals = correlations(samples, FEWEST_SHARED)
    model = _assemble(samples, fitter.classes, best, totals, frame, reach)
    outruns = bool(model.covariance(reach * frame.axes[: samples.ndim])[:, 0, 0].min() > 0.3)
    least = LEAST_SMOOTH_NUGGET if settings.nugget is None else 0
    model = rounded(steadied(model, SMOOTH_SHAPES, least).with_variances(sills))
    apart = np.argwhere(np.triu(np.isnan(totals)))
    unrelated = tuple(f"{samples.names[a]} and {samples.names[b]}" for a, b in apart)
    down_hole = nuggets is not None and settings.nugget is None
    return Fit(model, down_hole, search.complete_to, unrelated, outruns)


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
    best = choose_shapes(fitter, shapes, None, NONE, np.zeros((3, 3)))
    return best.sills[0] if or_pure_nugget(fitter, best) is best else None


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
        sills = coregionalize(classes, best.curves, best.sills, totals)
    structures = [
        Structure(shape, own, radii_along(frame, ellipsoid, reach, samples.ndim))
        for shape, own, ellipsoid in zip(best.form.shapes, sills[1:], best.ellipsoids, strict=True)
    ]
    structures.sort(key=lambda structure: float(np.prod(structure.ranges.radii)))
    return VariogramModel(samples.names, sills[0], tuple(structures))
