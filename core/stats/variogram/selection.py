"""The choice between forms of model: the simplest that the pairs do not contradict."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...arrays import Floats
from ..anisotropy import Ellipsoid
from .candidates import SMOOTH_SHAPES, Candidate, Fitter, Form
from .model import SHAPES
from .orientation import kinds_of_anisotropy

# How often luck alone may bring in each feature.
_CHANCE_OF_ANISOTROPY = 0.2
_CHANCE_OF_NESTING = 0.3
_CHANCE_OF_SMOOTHNESS = 0.02
_CHANCE_OF_STRUCTURE = 0.1
_CHANCE_OF_LAYERS = 0.02
ROUGH_SHAPES = tuple(shape for shape in SHAPES if shape not in SMOOTH_SHAPES)


def _starts(fitter: Fitter, count: int, main: Floats) -> Floats:
    """Ellipsoids shaped like `main`, in every combination of sizes from short to long."""
    sizes = np.linspace(fitter.bounds[0], fitter.bounds[1] - 1, 8 if count < 3 else 6)
    combinations = np.array(list(itertools.combinations(sizes, count)))
    return np.multiply.outer(combinations, np.eye(3)) + main - np.trace(main) / 3 * np.eye(3)


def fit_outlines(fitter: Fitter, kinds: list[Floats]) -> list[Candidate]:
    """A pliable model for each kind of anisotropy."""
    shapes = ("spherical", "spherical")
    fits = list[Candidate]()
    for distortions in kinds:
        mains = [fits[-1].main if fits else np.zeros((3, 3))]
        mains += [sign * distortion for distortion in distortions for sign in (-1, 1)]
        starts = [
            _starts(fitter, 2, main)[:: 3 if index else 1] for index, main in enumerate(mains)
        ]
        starts += [fit.ellipsoids[None] for fit in fits]
        fits.append(fitter.fit(Form.shared(shapes, distortions), np.concatenate(starts)))
    return fits


def best_of(
    fitter: Fitter, forms: list[tuple[str, ...]], distortions: Floats, main: Floats
) -> Candidate:
    """The best fit of these combinations of shapes; of equally good ones, the first."""
    fits = [
        fitter.fit(Form.shared(shapes, distortions), _starts(fitter, len(shapes), main))
        for shapes in forms
    ]
    least = min(fit.loss for fit in fits)
    return next(fit for fit in fits if fit.loss <= least * 1.001 + 0.01)


def choose_shapes(
    fitter: Fitter, shapes: tuple[str, ...], count: int | None, distortions: Floats, main: Floats
) -> Candidate:
    """One structure before two, and rough ones before smooth, unless the pairs say otherwise."""
    rough = [shape for shape in ROUGH_SHAPES if shape in shapes]
    smooth = [shape for shape in SMOOTH_SHAPES if shape in shapes]

    def nested(firsts: Sequence[str], count: int) -> Candidate:
        """The shortest structure takes any of these shapes, and the others the plainest one."""
        others = ((rough or smooth)[0],) * (count - 1)
        return best_of(fitter, [(shape, *others) for shape in firsts], distortions, main)

    best = nested(rough or smooth, 1)
    firsts = rough or smooth
    if (
        rough
        and smooth
        and fitter.supports(best, rival := nested(smooth, 1), _CHANCE_OF_SMOOTHNESS)
    ):
        best = rival
        firsts = smooth
    if count:
        return nested(firsts, count) if count > 1 else best
    for more in (2, 3):
        if not fitter.supports(best, rival := nested(firsts, more), _CHANCE_OF_NESTING):
            break
        best = rival
    return best


def separate_ratios(
    fitter: Fitter, best: Candidate, frame: Ellipsoid, kind: Floats, ndim: int
) -> Candidate:
    """Each structure with its own ranges along the common axes, if the pairs ask for that."""
    if len(best.form.shapes) < 2:
        return best
    along_axes = kind if len(kind) == 1 else kinds_of_anisotropy(ndim, frame.angles, False)[-1]
    rival = fitter.fit(Form.separate(best.form.shapes, along_axes), best.ellipsoids[None])
    simple = replace(best, form=Form.shared(best.form.shapes, along_axes))
    return rival if fitter.supports(simple, rival, _CHANCE_OF_ANISOTROPY) else best


def choose_anisotropy(fitter: Fitter, outlines: list[Candidate]) -> int:
    """The last of the outlines that does better than the one kept before it."""
    kept = 0
    for index in range(1, len(outlines)):
        if fitter.supports(outlines[kept], outlines[index], _CHANCE_OF_ANISOTROPY):
            kept = index
    return kept


def or_layered(fitter: Fitter, outline: Candidate, layer: Floats) -> Candidate:
    """An outline as flat as `layer`, if it does better on classes in which that looks round.

    Between holes, a round sector mixes pairs in one thin layer with many more that cross layers.
    The range along the layers then seems as short as that across them, and no fit moves from it.
    """
    starts = _starts(fitter, len(outline.form.shapes), layer)
    rival = fitter.fit(Form.shared(outline.form.shapes, layer[None]), starts)
    again = fitter.fit(outline.form, outline.ellipsoids[None])
    if fitter.supports(again, rival, _CHANCE_OF_LAYERS):
        return rival
    return outline


def or_pure_nugget(fitter: Fitter, best: Candidate) -> Candidate:
    plain = fitter.pure_nugget()
    return best if fitter.supports(plain, best, _CHANCE_OF_STRUCTURE) else plain
