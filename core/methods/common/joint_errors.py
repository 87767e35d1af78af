"""How well realizations keep the joint cumulants: the relative errors of the paper's eq. 17."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...ensemble import Ensemble
from ...problem.problem import Problem
from ...progress import Log
from ...simulate.zones import Zone
from ...stats.multivariate.tensors import MomentSums, Tensors, distinct

_LEAST_SIZE = 0.1  # Of a standardized cumulant. The relative error of one near zero means nothing.


def simulated_cumulants(
    ensemble: Ensemble, problem: Problem, zones: Sequence[Zone], order: int, log: Log
) -> list[Tensors | None]:
    """Of each zone's cells in all realizations together; None for a rock that never occurs."""
    rocks = problem.layouts()
    sums: dict[int, MomentSums] = {}
    for number in range(ensemble.realizations):
        log.progress("Checking", number / ensemble.realizations)
        fields = [
            ensemble.read(variable=name, realization=number + 1) for name in ensemble.variables
        ]
        values = np.reshape(fields, (len(fields), *problem.grid.shape))
        labels = np.where(np.isnan(values[0]), -1, rocks(number + 1) if rocks else problem.labels)
        for zone in zones:
            if len(own := values[:, labels == zone.label].T):
                centre = own.mean(axis=0, dtype=float)
                sums.setdefault(zone.label, MomentSums(centre, order)).add(own, None, log.check)
    return [sums[zone.label].cumulants() if zone.label in sums else None for zone in zones]


def describe_errors(
    zone: Zone, reference: str, wanted: Tensors, found: Tensors, log: Log
) -> dict[str, Any]:
    names = zone.samples.names
    deviations = np.sqrt(np.diag(wanted[2]))
    rows: list[dict[str, Any]] = []
    for (variables, target), (_, own) in zip(distinct(wanted), distinct(found), strict=True):
        telling = abs(target) > _LEAST_SIZE * math.prod(deviations[list(variables)])
        rows.append(
            {
                "variables": [names[v] for v in variables],
                "reference": target,
                "simulated": own,
                "relative_error": abs(own / target - 1) if telling else None,
            }
        )
    rated = [row for row in rows if row["relative_error"] is not None]
    worst = max(rated, key=lambda row: row["relative_error"])
    log.info(
        f"The joint cumulants{zone.where} differ from those of the {reference.replace('-', ' ')} "
        f"by at most {worst['relative_error']:.1%}, for ({', '.join(worst['variables'])})."
    )
    return {
        "domain": zone.name,
        "reference": reference,
        "worst_relative_error": worst["relative_error"],
        "cumulants": rows,
    }
