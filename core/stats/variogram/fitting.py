"""Automatic fitting: the simplest model that the pairs do not contradict."""

from __future__ import annotations

import itertools
from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Floats
from ...samples import Samples
from ..anisotropy import Ellipsoid
from .candidates import LEAST_SMOOTH_NUGGET, SMOOTH_SHAPES, Candidate, Fitter, Form
from .classes import LagClasses, classify
from .model import SHAPES, Structure, VariogramModel
from .orientation import NONE, kinds_of_anisotropy, principal_axes, radii_along, stretching
from .pairs import OFF_GRID, Check, PairSearch, hole_steps, usual_reach
from .sills import coregionalize, rounded, steadied
from .spread import correlations, exposures, variances, weighed

FEWEST_SHARED = 10  # Samples with both variables, for a correlation.
_PAIRS_A_SHELL, _PAIRS_A_SAMPLE = 1_000_000, 5
_FEWEST_HOLE_STEPS, _HOLE_LAGS = 50, 8.5
# How often luck alone may bring in each feature.
_CHANCE_OF_ANISOTROPY, _CHANCE_OF_NESTING, _CHANCE_OF_SMOOTHNESS = 0.05, 0.3, 0.02
_CHANCE_OF_STRUCTURE = 0.2
_ROUGH_SHAPES = tuple(shape for shape in SHAPES if shape not in SMOOTH_SHAPES)


@dataclass(frozen=True)
class Settings:
    """What an expert may fix. The rest is found."""

    shapes: tuple[str, ...] = SHAPES  # To choose from.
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
    unrelated: tuple[tuple[str, str], ...]  # Variables with too few samples in common.
    outruns: bool  # Whether most of the sill lies beyond the longest lag.


def fit_model(
    samples: Samples,
    settings: Settings | None = None,
    sills: Floats | None = None,
    check: Check | None = None,
) -> Fit | None:
    """A model with these total sills, by default the weighted variances. None without pairs.

    Every variable must vary.
    """
    settings, samples = settings or Settings(), weighed(samples)
    sills = variances(samples) if sills is None else sills
    samples = replace(samples, values=samples.values / np.sqrt(sills))
    reach, exposure = (settings.reach or usual_reach(samples)), exposures(samples)
    search = PairSearch(samples, reach, _budget(samples), check=check)
    classes = classify(samples, exposure, search, reach, np.eye(3))
    if classes is None or not classes.direct_weights.any(axis=0).all():
        return None
    if settings.nugget is None:
        nuggets = _down_hole_nuggets(samples, exposure, settings, check)
    else:
        nuggets = np.full(len(sills), settings.nugget)

    fitter = Fitter(classes, nuggets)
    kinds = kinds_of_anisotropy(samples.ndim, settings.angles, settings.isotropic)
    outlines = _outlines(fitter, kinds)
    if np.ptp(np.linalg.eigvalsh(outlines[-1].main)) > np.log(2):
        # Sectors blur a strong anisotropy, so measure again where it looks round.
        stretched = classify(samples, exposure, search, reach, stretching(outlines[-1].main))
        fitter = Fitter(stretched or classes, nuggets)
        outlines = [fitter.fit(outline.form, outline.ellipsoids[None]) for outline in outlines]
    kept = 0
    for index in range(1, len(kinds)):
        if fitter.supports(outlines[kept], outlines[index], _CHANCE_OF_ANISOTROPY):
            kept = index
    best = _choose_shapes(fitter, settings, kinds[kept], outlines[kept].main)
    frame = principal_axes(best.main, samples.ndim, settings.angles)
    if len(kinds[kept]):
        best = _separate_ratios(fitter, best, frame, kinds[kept], samples.ndim)
    elif settings.structures is None and not (nuggets is not None and nuggets.min() < 1):
        plain = fitter.pure_nugget()
        best = best if fitter.supports(plain, best, _CHANCE_OF_STRUCTURE) else plain

    totals = correlations(samples, FEWEST_SHARED)
    model = _assemble(samples, fitter.classes, best, totals, frame, reach, nuggets is not None)
    outruns = bool(model.covariance(reach * frame.axes[: samples.ndim])[:, 0, 0].min() > 0.3)
    least = LEAST_SMOOTH_NUGGET if settings.nugget is None else 0
    model = rounded(steadied(model, SMOOTH_SHAPES, least).with_variances(sills))
    apart = np.argwhere(np.triu(np.isnan(totals)))
    unrelated = tuple((samples.names[a], samples.names[b]) for a, b in apart)
    down_hole = nuggets is not None and settings.nugget is None
    return Fit(model, down_hole, search.complete_to, unrelated, outruns)


def _budget(samples: Samples) -> int:
    return max(_PAIRS_A_SHELL, _PAIRS_A_SAMPLE * len(samples))


def _down_hole_nuggets(
    samples: Samples, exposure: Floats, settings: Settings, check: Check | None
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
    fitter = Fitter(classes, longest=1000)
    best = _choose_shapes(fitter, Settings(settings.shapes, 2), NONE, np.zeros((3, 3)))
    return best.sills[0] if fitter.supports(fitter.pure_nugget(), best, 0.01) else None


def _starts(fitter: Fitter, count: int, main: Floats) -> Floats:
    """Ellipsoids shaped like `main`, in every combination of sizes from short to long."""
    sizes = np.linspace(fitter.bounds[0], fitter.bounds[1] - 1, 8 if count < 3 else 6)
    combinations = np.array(list(itertools.combinations(sizes, count)))
    return np.multiply.outer(combinations, np.eye(3)) + main - np.trace(main) / 3 * np.eye(3)


def _outlines(fitter: Fitter, kinds: list[Floats]) -> list[Candidate]:
    """A pliable model for each kind of anisotropy."""
    shapes, fits = ("spherical", "spherical"), list[Candidate]()
    for distortions in kinds:
        mains = [fits[-1].main if fits else np.zeros((3, 3))]
        mains += [sign * distortion for distortion in distortions for sign in (-1, 1)]
        starts = [
            _starts(fitter, 2, main)[:: 3 if index else 1] for index, main in enumerate(mains)
        ]
        starts += [fit.ellipsoids[None] for fit in fits]
        fits.append(fitter.fit(Form.shared(shapes, distortions), np.concatenate(starts)))
    return fits


def _choose_shapes(
    fitter: Fitter, settings: Settings, distortions: Floats, main: Floats
) -> Candidate:
    """One structure before two, and rough ones before smooth, unless the pairs say otherwise."""
    rough = [shape for shape in _ROUGH_SHAPES if shape in settings.shapes]
    smooth = [shape for shape in SMOOTH_SHAPES if shape in settings.shapes]

    def best_of(forms: list[tuple[str, ...]]) -> Candidate:
        fits = [
            fitter.fit(Form.shared(shapes, distortions), _starts(fitter, len(shapes), main))
            for shapes in forms
        ]
        least = min(fit.loss for fit in fits)
        return next(fit for fit in fits if fit.loss <= least * 1.001 + 0.01)

    def nested(count: int) -> Candidate:
        """The shortest structure takes any shape, and the others the plainest one allowed."""
        others = ((rough or smooth)[0],) * (count - 1)
        best = best_of([(shape, *others) for shape in rough or smooth])
        if not (rough and smooth):
            return best
        rival = best_of([(shape, *others) for shape in smooth])
        return rival if fitter.supports(best, rival, _CHANCE_OF_SMOOTHNESS) else best

    best = nested(settings.structures or 1)
    for count in () if settings.structures else (2, 3):
        rival = nested(count)
        if not fitter.supports(best, rival, _CHANCE_OF_NESTING):
            break
        best = rival
    return best


def _separate_ratios(
    fitter: Fitter, best: Candidate, frame: Ellipsoid, kind: Floats, ndim: int
) -> Candidate:
    """Each structure with its own ranges along the common axes, if the pairs ask for that."""
    if len(best.form.shapes) < 2:
        return best
    along_axes = kind if len(kind) == 1 else kinds_of_anisotropy(ndim, frame.angles, False)[-1]
    rival = fitter.fit(Form.separate(best.form.shapes, along_axes), best.ellipsoids[None])
    simple = replace(best, form=Form.shared(best.form.shapes, along_axes))
    return rival if fitter.supports(simple, rival, _CHANCE_OF_ANISOTROPY) else best


def _assemble(
    samples: Samples,
    classes: LagClasses,
    best: Candidate,
    totals: Floats,
    frame: Ellipsoid,
    reach: float,
    fixed_nugget: bool,
) -> VariogramModel:
    """The candidate as a model with total sills of 1, its shortest structure first."""
    sills = best.sills[:, :, None]
    if len(samples.names) > 1:
        sills = coregionalize(classes, best.curves, best.sills, totals, fixed_nugget)
    structures = [
        Structure(shape, own, radii_along(frame, ellipsoid, reach, samples.ndim))
        for shape, own, ellipsoid in zip(best.form.shapes, sills[1:], best.ellipsoids, strict=True)
    ]
    structures.sort(key=lambda structure: float(np.prod(structure.ranges.radii)))
    return VariogramModel(samples.names, sills[0], tuple(structures))
