"""Tonnes, grade and metal at or above each cutoff."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Integers
from ..units import Unit


def tally(
    grades: Floats,
    variable: int,
    tonnes: Floats,
    labels: Integers,
    domains: int,
    cutoffs: Sequence[float],
) -> Floats:
    """Tonnes, then tonnes times each grade, as (sum, domain, cutoff).

    `grades` are (variable, cell). The `cutoffs` rise, and are rounded like the stored values,
    so that a stored 0.7 is not below 0.7.

    >>> tally(np.float32([[1, 2, 4]]), 0, np.full(3, 10.0), np.zeros(3, int), 1, [0, 2])[:, 0]
    array([[30., 20.],
           [70., 60.]])
    """
    with np.errstate(over="ignore"):
        edges = np.array(cutoffs, np.float32)
    classes = len(edges) + 1
    bins = np.searchsorted(edges, grades[variable], "right") + classes * labels.astype(np.int64)
    sums = [np.bincount(bins, tonnes * factor, domains * classes) for factor in (1, *grades)]
    from_richest = np.reshape(sums, (-1, domains, classes))[..., :0:-1]
    return from_richest.cumsum(axis=-1, dtype=float)[..., ::-1]


@dataclass(frozen=True, eq=False)
class Curves:
    """Every realization's curves. The first domain is all ground together."""

    domains: tuple[str, ...]
    cutoffs: tuple[float, ...]
    variables: tuple[str, ...]
    units: tuple[Unit, ...]
    variable: int  # The one that the cutoffs apply to.
    sums: Floats  # Those of `tally`, as (sum, realization, domain, cutoff).
    bodies: Floats | None = None  # (realization, domain): all their tonnes, if those vary.

    @property
    def tonnes(self) -> Floats:
        return self.sums[0]

    def grade(self, variable: int) -> Floats:
        """NaN where there is no ore."""
        return self.sums[1 + variable] / np.where(self.tonnes > 0, self.tonnes, np.nan)

    def metal(self, variable: int) -> Floats:
        return self.sums[1 + variable] * self.units[variable].metal_factor


def volume_shares(metal: Floats, tonnes: Floats) -> Floats:
    """How much of the variance of metal comes from the domains' volumes, by (domain, cutoff).

    `metal` is (realization, domain, cutoff), and `tonnes` are those of each whole domain. Metal is
    those tonnes times the metal in each, and one of the two varies while the other keeps its mean.
    All domains together come first. It is NaN where nothing varies.
    """
    tonnes = tonnes[..., None]
    yields = metal.sum(axis=0) / np.maximum(tonnes.sum(axis=0), 1e-300)
    by_volume = tonnes * yields
    by_grade = np.where(tonnes > 0, metal / np.maximum(tonnes, 1e-300), yields) * tonnes.mean(
        axis=0
    )
    first, second = (
        np.concatenate([own.sum(axis=1, keepdims=True), own], axis=1).var(axis=0)
        for own in (by_volume, by_grade)
    )
    return first / np.where(first + second > 0, first + second, np.nan)
