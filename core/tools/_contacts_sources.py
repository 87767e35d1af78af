"""What `contacts` reads: samples with their rocks, and realizations with theirs."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Integers
from ..ensemble import Ensemble, layout_of, pick_variable, read_window
from ..errors import InputError
from ..io.categories import read_categories
from ..io.ensembles import as_ensemble
from ..io.layers import free_name
from ..io.realizations import member_domains
from ..io.sample_sets import placed_in_z, read_domains, read_sample_set
from ..io.samples import grade_rules, read_sample_file
from ..problem.domains import OUTSIDE
from ..progress import Log
from ..run.limits import require_memory
from ..samples import Samples
from ..spec.contacts import Contacts
from ..stats.contacts import cells, points
from ..stats.contacts.evidence import Evidence, Lags
from ..wording import counted

_DRAWS, _FEWEST_DRAWS = 40_000, 500  # Of pairs in a lag class: in all, and in a realization.


@dataclass(frozen=True, eq=False)
class SampleSource:
    samples: Samples
    rocks: tuple[str, ...]
    labels: Integers
    name = "samples"

    @property
    def variables(self) -> tuple[str, ...]:
        return self.samples.names

    def touching(self) -> Integers:
        return points.touching(self.samples.points, self.labels, len(self.rocks))

    def evidence(self, first: int, second: int, options: Contacts, log: Log) -> Evidence:
        for label in (first, second):
            if not np.any(self.labels == label):
                raise InputError(f"No sample lies in {self.rocks[label]}. Change --between.")
        kept = np.isin(self.labels, (first, second))
        samples = self.samples.take(kept)
        side = self.labels[kept] == second
        places = samples.points - samples.points.min(axis=0)
        lags = options.lag_size, options.lags
        return points.sample_evidence(places, samples.values, side, *lags, log.check)


@dataclass(frozen=True, eq=False)
class GridSource:
    ensemble: Ensemble
    picked: list[int]
    rocks: tuple[str, ...]
    layouts: Callable[[int], Integers]
    name = "realizations"

    @property
    def variables(self) -> tuple[str, ...]:
        return tuple(self.ensemble.variables[index] for index in self.picked)

    def touching(self) -> Integers:
        filled = ~np.isnan(read_window(self.ensemble, self.picked[0], [0])[0])
        return cells.touching(np.where(filled, self.layouts(0), OUTSIDE), len(self.rocks))

    def evidence(self, first: int, second: int, options: Contacts, log: Log) -> Evidence:
        grid = self.ensemble.grid
        members = self.ensemble.realizations
        steps = np.array([*grid.cell_size, min(grid.cell_size)][2::-1])
        lags = Lags(options.lag_size or min(grid.cell_size), options.lags)
        sampler = cells.CellSampler(grid.shape, steps, lags, max(_DRAWS // members, _FEWEST_DRAWS))
        parts = []
        for member in range(members):
            log.progress("Measuring", member / members)
            values = np.concatenate([read_window(self.ensemble, v, [member]) for v in self.picked])
            labels = np.where(np.isnan(values).all(axis=0), OUTSIDE, self.layouts(member))
            one = labels == first
            other = labels == second
            if one.any() and other.any():
                parts.append(sampler.evidence(values, one, other, log.check))
        both = f"both {self.rocks[first]} and {self.rocks[second]}"
        if not parts:
            raise InputError(
                f"No realization of --input has cells of {both}. Check --domains and --between."
            )
        if len(parts) < members:
            log.warning(f"{counted(members - len(parts), 'realization')} without {both} left out.")
        return Evidence.pooled(parts)


def read_samples(options: Contacts, log: Log) -> SampleSource:
    if options.rock is None and options.domains is None:
        raise InputError("The samples have no rock types. Name their field with --rock.")
    file = read_sample_file(options, log)
    log.check()
    if options.rock is None:
        sampled = read_sample_set(options, file, log)
        rocks = sampled.domains.names if sampled.domains else ()
        labels = sampled.sample_labels
        if sampled.domains and sampled.domains.bulk:  # The host rock seldom has a solid.
            labels = np.where(labels == OUTSIDE, len(rocks), labels)
            rocks = (*rocks, free_name("outside", rocks))
    else:
        bare = replace(
            options, domains=None, domain_field=None, domain_top=None, domain_bottom=None
        )
        sampled = read_sample_set(bare, file, log)
        log.check()
        field = file.table.find(options.rock, "--rock")
        codes, categories = read_categories(file.table, field, grade_rules(options))
        every, rows = file.samples(sampled.crs, sampled.samples.ndim)
        indices = np.full(len(rows), float(OUTSIDE))
        for label, (code, _) in enumerate(categories):
            indices[codes[rows] == code] = label
        named = replace(every, values=indices[:, None], categories=categories).merged()
        rocks = tuple(name for _, name in categories)
        labels = named.values[:, 0].astype(int)
    log.check()
    if not (known := labels != OUTSIDE).any():
        raise InputError("No sample has a rock type. Check --rock, or the CRS of --domains.")
    if not known.all():
        log.warning(f"{counted(int((~known).sum()), 'sample')} without a rock type left out.")
    return SampleSource(sampled.samples.take(known), rocks, labels[known])


def read_realizations(options: Contacts, wanted: tuple[str, ...], log: Log) -> GridSource:
    ensemble = as_ensemble(options.input, "--input")
    if ensemble.categories:
        raise InputError("--input holds rock types. Give them as --domains, and grades as --input.")
    if (domains := read_domains(options, log, placed_in_z)) is None:
        raise InputError("--input needs --domains: the rock types that its grades lie in.")
    layout = layout_of(ensemble)
    grid = ensemble.grid
    picked = [pick_variable(layout, name) for name in wanted or layout.variables]
    require_memory(grid.cells * (8 * len(picked) + 40), "One realization", "Extract a part of it.")
    return GridSource(ensemble, picked, domains.names, member_domains(domains, layout, log)[0])
