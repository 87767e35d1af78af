"""Samples with their domains, and their declustering weights."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ..arrays import Floats, Integers
from ..errors import InputError
from ..progress import Log
from ..samples import Samples
from ..stats.decluster import Region, default_sizes, nearest_weights, scan_cells, weights_in_cells
from ..wording import counted
from .domains import OUTSIDE, DomainMap

FEWEST_SAMPLES = 10  # For a histogram.
_HEAVY_SHARE = 0.1


@dataclass(frozen=True, eq=False)
class SampleSet:
    samples: Samples  # One a place; none in an unconditional run.
    domains: DomainMap | None  # None if there are none, or if they only clip.
    crs: str | None
    sample_labels: Integers  # Each sample's domain, or `OUTSIDE`.
    declustering: str  # "auto", "cell", "nearest", "none", or "given" to keep their own weights.
    memo: dict[str, Any] = field(default_factory=dict, init=False)  # What need not be found twice.

    def by_domain(self, log: Log) -> list[Samples]:
        """Each domain's samples with their weights, in the order of its names; or all as one."""
        if "groups" not in self.memo:
            self.memo["groups"] = self._groups(log)
        return self.memo["groups"]

    def _declustered(self, label: int, name: str, samples: Samples, log: Log) -> Samples:
        region = self.domains.region(label) if self.domains else None
        return declustered(samples, self.declustering, region, log, name)

    def _groups(self, log: Log) -> list[Samples]:
        samples = self.samples
        domains = self.domains
        labels = self.sample_labels
        if domains is None:
            return [self._declustered(0, "", samples, log)]
        if outside := int(np.count_nonzero(labels == OUTSIDE)):
            if outside == len(samples):
                raise InputError(
                    "No sample lies in a domain. Check the CRS of both and the domains' "
                    "elevations, or set --clip-only to use samples from outside."
                )
            log.warning(
                f"{counted(outside, 'sample')} outside all domains left out. "
                "With --clip-only they would be used."
            )
        groups = []
        for label, name in enumerate(domains.names):
            log.progress("Declustering", label / len(domains.names))
            inside = samples.take(labels == label)
            groups.append(self._declustered(label, name, inside, log))
        return groups


def require_histogram(samples: Samples, where: str = "") -> None:
    for name, values in zip(samples.names, samples.values.T, strict=True):
        known = values[~np.isnan(values) & (samples.weights > 0)]
        if len(known) < FEWEST_SAMPLES:
            raise InputError(
                f"'{name}' has {counted(len(known), 'sample')}{where}, and a histogram needs at "
                f"least {FEWEST_SAMPLES}. Add samples, or check the filter and the domains."
            )
        if known.min() == known.max():
            only = dict(samples.categories).get(int(known[0]), f"{known[0]:g}")
            raise InputError(
                f"'{name}' is {only} in every sample{where}, so nothing varies. "
                "Choose another field."
            )


def declustered(
    samples: Samples,
    rule: str,
    region: Region | tuple[Any, ...] | None,
    log: Log,
    domain: str = "",
) -> Samples:
    """The samples with weights whose mean is 1. A tuple is passed to `weights_in_cells`."""
    if not len(samples):
        return samples
    points = samples.points
    values = samples.values[:, np.isnan(samples.values).all(0).argmin()]
    if samples.categories:  # Cells are sized by the share of the commonest one.
        values = samples.indicators()[:, samples.indicators().sum(axis=0).argmax()]
    weights: Floats = np.ones(len(samples))
    if rule == "given":
        weights = samples.weights / (samples.weights.mean() or 1)
    elif rule == "cell":
        filled = np.where(np.isnan(values), np.nanmean(values), values)
        weights = scan_cells(points, filled, default_sizes(points, 25)).weights
    elif rule != "none" and isinstance(region, tuple):
        weights = weights_in_cells(points, *region)
    elif rule != "none" and not isinstance(region, tuple):
        weights = nearest_weights(points, region)
    if rule not in ("given", "none"):
        weights = samples.by_support(weights)
    share = weights.max() / len(weights)
    if len(samples) >= 3 * FEWEST_SAMPLES and share > _HEAVY_SHARE:
        place = ", ".join(f"{v:.10g}" for v in points[weights.argmax(), : samples.ndim])
        log.warning(
            f"The sample at ({place}) carries {share:.0%} of the weight"
            f"{f' in {domain}' if domain else ''}. Check its place, or change --decluster."
        )
    return replace(samples, weights=weights)
