"""Forms of model fitted by weighted least squares, of which the simplest adequate one is kept."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import scipy
from scipy.special import chdtri

from ...arrays import Floats
from ..anisotropy import Ellipsoid
from .classes import LagClasses
from .model import SHAPES, correlation
from .orientation import kinds_of_anisotropy
from .spread import ratio

SMOOTH_SHAPES = ("gaussian", "cubic")
LEAST_SMOOTH_NUGGET = 0.01  # As a share of the smooth structures' sill.
_PULL_TO_SPHERE = 1.0
_PULL_TO_BOUNDS = 30.0
# Without short lags the nugget is a guess, and one of zero would be a bold guess.
_USUAL_NUGGET = 0.15
_PULL_TO_NUGGET = 5.0
# The significance level at which each feature is admitted.
_CHANCE_OF_ANISOTROPY = 0.2
_CHANCE_OF_NESTING = 0.3
_CHANCE_OF_SMOOTHNESS = 0.02
_CHANCE_OF_STRUCTURE = 0.1
_CHANCE_OF_LAYERS = 0.02
ROUGH_SHAPES = tuple(shape for shape in SHAPES if shape not in SMOOTH_SHAPES)


@dataclass(frozen=True, eq=False)
class Form:
    """The shapes of a model, and the ways in which their ellipsoids may change.

    An ellipsoid is held as the logarithm of its matrix, whose eigenvalues are the logarithms of
    its radii. Every kind of anisotropy is then a linear space, and no angle wraps around.
    """

    shapes: tuple[str, ...]
    moves: Floats  # (parameter, structure, 3, 3)

    @classmethod
    def shared(cls, shapes: tuple[str, ...], distortions: Floats) -> Form:
        """Ellipsoids that differ in size and share one shape."""
        sizes = np.multiply.outer(np.eye(len(shapes)), np.eye(3))
        return cls(shapes, np.concatenate([sizes, distortions[:, None].repeat(len(shapes), 1)]))

    @classmethod
    def separate(cls, shapes: tuple[str, ...], distortions: Floats) -> Form:
        """Ellipsoids that differ in shape too."""
        changes = np.concatenate([np.eye(3)[None], distortions])
        moves = np.einsum("st,pij->sptij", np.eye(len(shapes)), changes)
        return cls(shapes, moves.reshape(-1, len(shapes), 3, 3))

    @property
    def freedom(self) -> int:
        return len(self.moves) + len(self.shapes)


@dataclass(frozen=True, eq=False)
class Candidate:
    form: Form
    ellipsoids: Floats  # (structure, 3, 3)
    sills: Floats  # (1 + structure, variable), the nugget first
    curves: Floats  # (class, 1 + structure): each part's variogram at a sill of 1
    loss: float

    @property
    def gamma(self) -> Floats:
        return self.curves @ self.sills

    @property
    def main(self) -> Floats:
        """The ellipsoids' mean by sill."""
        shares = self.sills[1:].sum(axis=1) + 1e-9
        return np.tensordot(shares / shares.sum(), self.ellipsoids, 1)


class Fitter:
    """Fits forms to the direct variograms of standardized variables, with total sills of 1.

    `nuggets` fixes each variable's nugget. Ranges run from `shortest`, in shortest lags, to
    `longest`, in reaches.
    """

    def __init__(
        self,
        classes: LagClasses,
        nuggets: Floats | None = None,
        shortest: float = 2,
        longest: float = 10,
    ) -> None:
        self.classes = classes
        self._nuggets = nuggets
        self._roots = np.sqrt(classes.direct_weights)
        self._targets = self._roots * classes.direct
        self._firm = 100 * np.linalg.norm(self._roots) + 1
        self._moments = classes.moments.reshape(-1, 9)
        self.bounds = np.log([min(shortest * classes.shortest, 1), longest])

    def pure_nugget(self) -> Candidate:
        curves = np.ones((len(self._roots), 1))
        sills = np.ones((1, self._roots.shape[1]))
        loss = float(np.sum((self._roots - self._targets) ** 2))
        return Candidate(Form((), np.zeros((0, 0, 3, 3))), np.zeros((0, 3, 3)), sills, curves, loss)

    def fit(self, form: Form, starts: Floats) -> Candidate:
        """The best fit near the best of (start, structure, 3, 3)."""
        moves = form.moves.reshape(len(form.moves), -1)
        guesses = np.linalg.lstsq(moves.T, starts.reshape(len(starts), -1).T, rcond=None)[0].T

        def residuals(parameters: Floats) -> Floats:
            return self._solve(form, (parameters @ moves).reshape(-1, 3, 3))[0]

        first = min(guesses, key=lambda guess: round(float(np.sum(residuals(guess) ** 2)), 6))
        steps = scipy.optimize.least_squares(
            lambda step: residuals(first + step), 0 * first, ftol=1e-5, xtol=1e-5, max_nfev=30
        )
        ellipsoids = ((first + steps.x) @ moves).reshape(-1, 3, 3)
        misfit, sills, curves = self._solve(form, ellipsoids)
        return Candidate(form, ellipsoids, sills, curves, float(misfit @ misfit))

    def _solve(self, form: Form, ellipsoids: Floats) -> tuple[Floats, Floats, Floats]:
        """The residuals, sills and curves of the best model with these ellipsoids."""
        logs, axes = np.linalg.eigh(ellipsoids)
        metrics = (axes * np.exp(-2 * np.clip(logs, -30, 30))[:, None]) @ axes.transpose(0, 2, 1)
        distances = np.sqrt(np.abs(metrics.reshape(-1, 9) @ self._moments.T))
        curves = np.ones((len(self._moments), len(logs) + 1))
        for index, shape in enumerate(form.shapes):
            curves[:, index + 1] -= correlation(shape, distances[index])
        sills = np.column_stack([self._sills(curves, v) for v in range(self._roots.shape[1])])
        misfit = self._roots * (curves @ sills) - self._targets
        # Radii that the pairs leave open stay near the others, and within what pairs can show.
        oblong = _PULL_TO_SPHERE * (ellipsoids - logs.mean(axis=1)[:, None, None] * np.eye(3))
        beyond = _PULL_TO_BOUNDS * (logs - np.clip(logs, *self.bounds))
        pulls = [oblong.ravel() / np.sqrt(len(logs)), beyond.ravel()]
        pulls.append(_PULL_TO_NUGGET * (sills[0] - _USUAL_NUGGET))
        return np.concatenate([misfit.ravel(), *pulls]), sills, curves

    def _sills(self, curves: Floats, variable: int) -> Floats:
        """The sills of no less than 0 that fit best and sum to 1."""
        roots = self._roots[:, variable]
        targets = self._targets[:, variable]
        if self._nuggets is None:
            pull = _PULL_TO_NUGGET * np.eye(1, curves.shape[1])
            design = np.concatenate([curves * roots[:, None], pull])
            return self._shares(design, np.append(targets, _PULL_TO_NUGGET * _USUAL_NUGGET))
        nugget = self._nuggets[variable]
        design = (nugget + (1 - nugget) * curves[:, 1:]) * roots[:, None]
        return np.concatenate([[nugget], (1 - nugget) * self._shares(design, targets)])

    def _shares(self, design: Floats, targets: Floats) -> Floats:
        if design.shape[1] == 1:
            return np.ones(1)
        rows = np.concatenate([design, np.full((1, design.shape[1]), self._firm)])
        shares = scipy.optimize.nnls(rows, np.append(targets, self._firm), maxiter=100)[0]
        return shares / shares.sum()

    def evidence(self, simple: Candidate, rich: Candidate) -> float:
        """The square of the richer model's gain over its standard error: about a chi-square.

        Pairs share samples, so the error comes from leaving out one block of ground at a time.
        It is never taken as less than independent pairs would give.
        """
        misfits = [np.sum((self._roots * fit.gamma - self._targets) ** 2) for fit in (simple, rich)]
        # A smaller penalty is no evidence, so the gain is at most that in the misfit to the pairs.
        gain = min(simple.loss - rich.loss, misfits[0] - misfits[1])
        parts = self.classes.by_block
        change = self.classes.direct_weights * (rich.gamma - simple.gamma)
        surprise = parts[..., 0] - rich.gamma[..., None] * parts[..., 1]
        by_block = np.einsum("cv,cvb->b", change, surprise)
        independent = np.sum(ratio(2 * (change * simple.gamma) ** 2, self.classes.pairs))
        variance = max(np.var(by_block) * len(by_block), independent, 1e-12)
        return float(gain**2 / variance) if gain > 1e-3 else 0.0

    def supports(self, simple: Candidate, rich: Candidate, chance: float) -> bool:
        """Whether the richer model's gain is significant at the level `chance`."""
        freedom = max(rich.form.freedom - simple.form.freedom, 1)
        return bool(self.evidence(simple, rich) > chdtri(freedom, chance))


def choose_anisotropy(
    fitter: Fitter,
    kinds: list[Floats],
    layers: list[Floats],
    seen_as_round: Callable[[Floats], Fitter],
) -> tuple[Fitter, Floats, Floats]:
    """The fitter to go on with, the simplest adequate one of the `kinds`, and its ellipsoid.

    `seen_as_round` measures the pairs again, in classes in which an ellipsoid looks round.
    """
    outlines = _fit_outlines(fitter, kinds)
    kept = _simplest_adequate(fitter, outlines)
    guess = outlines[kept]
    for layer in layers:
        guess = _or_layered(seen_as_round(layer), guess, layer)
    if np.ptp(np.linalg.eigvalsh(guess.main)) > np.log(2):  # Sectors blur a strong anisotropy.
        fitter = seen_as_round(guess.main)
        outlines = [
            fitter.fit(outline.form, np.array([outline.ellipsoids, guess.ellipsoids]))
            for outline in outlines
        ]
        kept = _simplest_adequate(fitter, outlines)
    return fitter, kinds[kept], outlines[kept].main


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

    firsts = rough or smooth
    best = nested(firsts, 1)
    if rough and smooth:
        rival = nested(smooth, 1)
        if fitter.supports(best, rival, _CHANCE_OF_SMOOTHNESS):
            best = rival
            firsts = smooth
    if count:
        return nested(firsts, count) if count > 1 else best
    for more in (2, 3):
        rival = nested(firsts, more)
        if not fitter.supports(best, rival, _CHANCE_OF_NESTING):
            break
        best = rival
    return best


def separate_ratios(
    fitter: Fitter, best: Candidate, frame: Ellipsoid, kind: Floats, ndim: int
) -> Candidate:
    """Separate ranges for each structure along the common axes, if the pairs ask for that."""
    if len(best.form.shapes) < 2:
        return best
    along_axes = kind if len(kind) == 1 else kinds_of_anisotropy(ndim, frame.angles, False)[-1]
    rival = fitter.fit(Form.separate(best.form.shapes, along_axes), best.ellipsoids[None])
    simple = replace(best, form=Form.shared(best.form.shapes, along_axes))
    return rival if fitter.supports(simple, rival, _CHANCE_OF_ANISOTROPY) else best


def or_pure_nugget(fitter: Fitter, best: Candidate) -> Candidate:
    plain = fitter.pure_nugget()
    return best if fitter.supports(plain, best, _CHANCE_OF_STRUCTURE) else plain


def _fit_outlines(fitter: Fitter, kinds: list[Floats]) -> list[Candidate]:
    """A flexible model of two spherical structures for each kind of anisotropy."""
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


def _simplest_adequate(fitter: Fitter, outlines: list[Candidate]) -> int:
    """The last of the outlines that does better than the one kept before it."""
    kept = 0
    for index in range(1, len(outlines)):
        if fitter.supports(outlines[kept], outlines[index], _CHANCE_OF_ANISOTROPY):
            kept = index
    return kept


def _or_layered(fitter: Fitter, outline: Candidate, layer: Floats) -> Candidate:
    """An outline as flat as `layer`, if it does better on classes in which that looks round.

    Between holes, a round sector mixes pairs in one thin layer with many more that cross layers.
    The range along the layers then seems as short as that across them, and no fit moves from it.
    """
    starts = _starts(fitter, len(outline.form.shapes), layer)
    rival = fitter.fit(Form.shared(outline.form.shapes, layer[None]), starts)
    again = fitter.fit(outline.form, outline.ellipsoids[None])
    return rival if fitter.supports(again, rival, _CHANCE_OF_LAYERS) else outline


def _starts(fitter: Fitter, count: int, main: Floats) -> Floats:
    """Ellipsoids shaped like `main`, in every combination of sizes from short to long."""
    sizes = np.linspace(fitter.bounds[0], fitter.bounds[1] - 1, 8 if count < 3 else 6)
    combinations = np.array(list(itertools.combinations(sizes, count)))
    return np.multiply.outer(combinations, np.eye(3)) + main - np.trace(main) / 3 * np.eye(3)
