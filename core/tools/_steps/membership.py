"""Which domain each sample belongs to."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...arrays import Integers
from ...errors import InputError
from ...io.categories import read_categories
from ...io.domains import OUTSIDE, Domains
from ...io.rock_models import RockModel
from ...io.samples import SampleFile, grade_rules
from ...progress import Log
from ...samples import Samples
from ...spec.common import DomainOptions
from ...stats.variogram.entries import folded
from ...wording import counted, listed


def label_samples(
    options: DomainOptions,
    file: SampleFile | None,
    samples: Samples,
    domains: Domains | None,
    log: Log,
) -> Integers:
    """The domain that a sample's field names, or else the one at its place.

    With simulated rock types, the field that they were simulated from is found by itself.
    """
    if options.sample_domain and (domains is None or file is None):
        raise InputError("--sample-domain needs --samples, and --domains that do more than clip.")
    if domains is None or file is None:
        return np.zeros(len(samples), np.int16)
    placed, table = domains.locate(samples.points), file.table
    field = options.sample_domain and table.find(options.sample_domain, "--sample-domain")
    if not field and isinstance(domains, RockModel):
        wanted = folded(domains.ensemble.variables[0])
        field = next((name for name in table.columns if folded(name) == wanted), None)
        if not field:
            log.info("Each sample takes the likeliest rock at its place. See --sample-domain.")
    if not field:
        return placed

    codes, categories = read_categories(table, field, grade_rules(options))
    known = {folded(name): label for label, name in enumerate(domains.names)}
    if not any(folded(name) in known for _, name in categories):
        raise InputError(
            f"'{field}' in '{table.name}' names none of the domains ({listed(domains.names, 10)}). "
            "Give --sample-domain a field that does."
        )
    if unknown := [f"'{name}'" for _, name in categories if folded(name) not in known]:
        log.warning(
            f"'{field}' has names that no domain has, so their samples lie outside all domains: "
            f"{listed(unknown, 10)}."
        )
    every, rows = file.samples(domains.crs, samples.ndim)
    labels = domains.locate(every.points).astype(float)
    for code, name in categories:
        labels[codes[rows] == code] = known.get(folded(name), OUTSIDE)
    named = replace(every, values=labels[:, None], categories=categories).merged()
    found = named.values[:, 0].astype(np.int16)
    log.info(
        f"Each sample's domain is read from '{field}'. That differs from the domain at its place "
        f"for {counted(int(np.count_nonzero(found != placed)), 'sample')}."
    )
    return found
