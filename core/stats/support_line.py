"""The line that bounds one variable by another: a Huber regression, shifted past all samples."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Mask

_TUNING = 1.345  # Huber's threshold in deviations: 95 % as efficient as least squares.
_MEDIAN_DEVIATE = 0.6745
_ROUNDS = 500
_ROUNDING = 1e-12


@dataclass(frozen=True)
class Line:
    """y <= slope * x + intercept if `below`, and else y >= slope * x + intercept.

    >>> Line(-1, 100).margin(np.array([60.0, 90.0]), np.array([30.0, 15.0])).tolist()
    [10.0, -5.0]
    """

    slope: float
    intercept: float
    below: bool = True

    @property
    def sign(self) -> int:
        return 1 if self.below else -1

    def limit(self, x: Floats) -> Floats:
        return self.slope * x.astype(float) + self.intercept

    def margin(self, x: Floats, y: Floats) -> Floats:
        """How far y is from the line: negative on the wrong side."""
        return self.sign * (self.limit(x) - y)

    def broken(self, x: Floats, y: Floats) -> Mask:
        """A pair that is on the line in decimals is not beyond it by its binary rounding."""
        return self.margin(x, y) < -_ROUNDING * (np.abs(y) + abs(self.intercept))


def equation(line: Line, x: str, y: str) -> str:
    """
    >>> equation(Line(-1.465, 70.316), "Fe", "SiO2")
    'SiO2 <= -1.465 * Fe + 70.316'
    """
    constant = f"{'-' if line.intercept < 0 else '+'} {abs(line.intercept):.6g}"
    return f"{y} {'<=' if line.below else '>='} {line.slope:.6g} * {x} {constant}"


@dataclass(frozen=True)
class SupportFit:
    """A line through the samples, and the parallel one that just bounds them."""

    line: Line
    centre: float  # The intercept before the shift.
    outermost: int  # The sample that sets the shift.
    without_it: float  # The shift that all other samples would need.
    scale: float  # A robust deviation of the samples about the line.

    @property
    def shift(self) -> float:
        return self.line.intercept - self.centre

    @property
    def rests_on_outlier(self) -> bool:
        """Whether one sample adds over a third of the shift, and over two deviations."""
        return abs(self.shift - self.without_it) > max(abs(self.shift) / 3, 2 * self.scale)


def huber_regression(x: Floats, y: Floats) -> tuple[float, float]:
    """The slope and intercept with the least Huber loss, by reweighted least squares.

    The loss is quadratic up to 1.345 robust deviations of the residuals and linear beyond.
    """
    weights = np.ones(len(x))
    previous = y
    least = _ROUNDING * (np.ptp(y) or 1)
    for _ in range(_ROUNDS):
        middle = np.average(x, weights=weights)
        level = np.average(y, weights=weights)
        lever = weights * (x - middle)
        slope = lever @ (y - level) / (lever @ (x - middle))
        residuals = y - level - slope * (x - middle)
        if np.abs(residuals - previous).max() <= 10 * least:
            break
        threshold = max(_TUNING * robust_deviation(residuals), least)
        weights = threshold / np.maximum(np.abs(residuals), threshold)
        previous = residuals
    return float(slope), float(level - slope * middle)


def robust_deviation(residuals: Floats) -> float:
    return float(np.median(np.abs(residuals)) / _MEDIAN_DEVIATE)


def fit_support(x: Floats, y: Floats, below: bool, slope: float | None = None) -> SupportFit:
    """A given `slope` takes the place of the regression.

    The line also bounds the samples as a raster stores them, in 32 bits.
    """
    if slope is None:
        slope, centre = huber_regression(x, y)
    else:
        centre = float(np.median(y - slope * x))
    through = Line(slope, 0.0, below)
    stored = through.margin(x.astype(np.float32), y.astype(np.float32))
    reach = -np.minimum(through.margin(x, y), stored)
    top = int(reach.argmax())
    others = reach[(x != x[top]) | (y != y[top])]
    second = through.sign * float(others.max() if len(others) else reach[top])
    beyond = reach[top] + 4 * np.spacing(np.abs(slope * x[top]) + abs(y[top])) * (reach[top] != 0)
    line = Line(slope, through.sign * float(beyond) + 0.0, below)
    return SupportFit(line, centre, top, second - centre, robust_deviation(y - slope * x - centre))
