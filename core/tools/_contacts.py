"""Contact analysis of samples and of realizations."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Integers
from ..deposit.domains import OUTSIDE
from ..ensemble import Ensemble, layout_of, pick_variable, read_window
from ..errors import InputError
from ..io.layers import write_layer
from ..io.rasters.ensembles import as_ensemble
from ..io.rasters.realizations import member_domains
from ..io.tables.categories import read_categories, require_few
from ..progress import Log
from ..result import Result
from ..run.limits import require_memory
from ..samples import Samples
from ..spec.analysis import Contacts
from ..stats.contact_evidence import (
    CellSampler,
    ContactEvidence,
    ContactLags,
    sample_evidence,
    touching_cells,
    touching_samples,
)
from ..stats.contacts import FEWEST_A_SIDE, ContactView
from ..stats.variogram.document import folded
from ..wording import counted, free_name, listed
from ._inputs import read_domains, read_sample_file, read_sample_set
from ._job import Job, tool

_DRAWS, _FEWEST_DRAWS = 40_000, 500  # Of pairs in a lag class: in all, and in a realization.


_COLUMNS = ("source", "variable", "measure", "rock", "distance", "value", "count", "deviation")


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
        return touching_samples(self.samples.points, self.labels, len(self.rocks))

    def evidence(self, first: int, second: int, options: Contacts, log: Log) -> ContactEvidence:
        for label in (first, second):
            if not np.any(self.labels == label):
                raise InputError(f"No sample lies in {self.rocks[label]}. Change --between.")
        kept = np.isin(self.labels, (first, second))
        samples = self.samples.take(kept)
        side = self.labels[kept] == second
        places = samples.points - samples.points.min(axis=0)
        lags = options.lag_size, options.lags
        return sample_evidence(places, samples.values, side, *lags, log.check)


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
        return touching_cells(np.where(filled, self.layouts(0), OUTSIDE), len(self.rocks))

    def evidence(self, first: int, second: int, options: Contacts, log: Log) -> ContactEvidence:
        grid = self.ensemble.grid
        members = self.ensemble.realizations
        steps = np.array([*grid.cell_size, min(grid.cell_size)][2::-1])
        lags = ContactLags(options.lag_size or min(grid.cell_size), options.lags)
        sampler = CellSampler(grid.shape, steps, lags, max(_DRAWS // members, _FEWEST_DRAWS))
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
        return ContactEvidence.pooled(parts)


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
        codes, categories = read_categories(file.table, field, file.rules.grades)
        require_few(file.table, field, categories)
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
    if (domains := read_domains(options, log)) is None:
        raise InputError("--input needs --domains: the rock types that its grades lie in.")
    layout = layout_of(ensemble)
    grid = ensemble.grid
    picked = [pick_variable(layout, name) for name in wanted or layout.variables]
    require_memory(grid.cells * (8 * len(picked) + 40), "One realization", "Extract a part of it.")
    return GridSource(ensemble, picked, domains.names, member_domains(domains, layout, log)[0])


Source = SampleSource | GridSource


@tool(Contacts)
def contacts(options: Contacts, job: Job) -> Result:
    """The result's `data` is a DataFrame with the points of the profiles and correlograms.

    >>> samples["rock"] = np.where(x < 0.5, "west", "east")
    >>> sorted(tools.contacts(samples=samples, value="Au", rock="rock")["between"])
    ['east', 'west']
    """
    log = job.log
    sources: list[Source] = [] if options.samples is None else [read_samples(options, log)]
    if options.input is not None:
        wanted = sources[0].variables if sources else options.value
        sources.append(read_realizations(options, wanted, log))
    if not sources:
        raise InputError("There is nothing to analyse. Give --samples, --input or both.")
    rocks = _choose_rocks(options.between, sources[0], log)
    views = []
    for source in sources:
        first, second = (_label(rock, source) for rock in rocks)
        evidence = source.evidence(first, second, options, log)
        for variable, name in enumerate(source.variables):
            log.check()
            views.append(ContactView.of(evidence, variable, source.name, name, rocks))
            (log.info if views[-1].reading.enough else log.warning)(_sentence(views[-1]))
            if distance := views[-1].soft_boundary:
                log.info(f"For '{name}', the {source.name} suggest --soft-boundary {distance:g}.")

    table = pd.DataFrame([row for view in views for row in _rows(view)], columns=_COLUMNS)
    if path := job.outputs.get("output"):
        write_layer(table, path, log=log)
    if path := job.outputs.get("plot"):
        from ..report.sample_plots import plot_contacts

        plot_contacts(views, path)
    return Result({"between": list(rocks), "contacts": [_figures(view) for view in views]}, table)


def _choose_rocks(given: str | None, source: Source, log: Log) -> tuple[str, str]:
    if given is not None:
        first, second = (source.rocks[_label(name, source)] for name in _two(given, source.rocks))
        if first == second:
            raise InputError(f"--between names {first} twice. Give two different rocks.")
        return first, second
    counts = np.triu(source.touching(), 1)
    order = np.argsort(-counts, axis=None, kind="stable")[: np.count_nonzero(counts)]
    pairs = [(source.rocks[a], source.rocks[b]) for a, b in (divmod(n, len(counts)) for n in order)]
    if not pairs:
        raise InputError(
            f"No two rocks touch in the {source.name}, whose rocks are {listed(source.rocks, 10)}. "
            "Check --rock or --domains, or name two with --between."
        )
    if others := [",".join(pair) for pair in pairs[1:]]:
        log.info(
            f"{' and '.join(pairs[0])} touch most. For another contact, set --between to one of: "
            f"{listed((f'({pair})' for pair in others), 10)}."
        )
    return pairs[0]


def _two(text: str, rocks: Sequence[str]) -> tuple[str, str]:
    """A name may hold a comma itself. Python may pass a list."""
    if listing := re.fullmatch(r"[(\[]'(.*)', '(.*)'[)\]]", text):
        return listing[1], listing[2]
    cuts = [(text[:n], text[n + 1 :]) for n, letter in enumerate(text) if letter == ","]
    known = [cut for cut in cuts if set(map(folded, cut)) <= set(map(folded, rocks))]
    if not known and len(cuts) != 1:
        raise InputError(f"--between takes two names with a comma, out of: {listed(rocks, 20)}.")
    return (known or cuts)[0]


def _label(name: str, source: Source) -> int:
    if name in source.rocks:
        return source.rocks.index(name)
    if folded(name) not in (loose := [folded(rock) for rock in source.rocks]):
        raise InputError(
            f"The {source.name} have no rock '{name.strip()}'. Set --between to two of: "
            f"{listed(source.rocks, 20)}."
        )
    return loose.index(folded(name))


def _sentence(view: ContactView) -> str:
    reading = view.reading
    first, second = view.rocks
    subject = f"In the {view.source}, the contact of {first} and {second} is {reading.verdict}"
    if not reading.enough:
        return (
            f"{subject} for '{view.variable}': a reading needs {FEWEST_A_SIDE} values on each side "
            "among the nearest pairs. Try a larger --lag-size."
        )
    mean = f"the mean jumps by {reading.step:+.3g}" if reading.jumps else "the mean does not jump"
    if math.isnan(reading.across + reading.within):
        return f"{subject} for '{view.variable}': {mean}."
    return (
        f"{subject} for '{view.variable}': {mean}, and values {reading.distance:.3g} apart "
        f"correlate at {reading.across:.2f} across it and {reading.within:.2f} within the rocks."
    )


def _figures(view: ContactView) -> dict[str, Any]:
    reading = view.reading
    measures = {
        "lag_size": view.lag_size,
        "distance": reading.distance,
        "difference": reading.difference,
        "step": reading.step,
        "correlation_across": reading.across,
        "correlation_within": reading.within,
    }
    named = {"source": view.source, "variable": view.variable, "reading": reading.verdict}
    known = {key: None if math.isnan(figure) else figure for key, figure in measures.items()}
    return {**named, "pairs": reading.pairs, **known, "soft_boundary": view.soft_boundary}


def _rows(view: ContactView) -> Iterator[tuple[Any, ...]]:
    curves = [
        *(("mean", rock, curve) for rock, curve in zip(view.rocks, view.profiles, strict=True)),
        ("cross-correlation", "", view.across),
        *(
            ("correlation", rock, curve)
            for rock, curve in zip(view.rocks, view.within, strict=True)
        ),
    ]
    for measure, rock, curve in curves:
        for point in zip(*curve, strict=True):
            yield (view.source, view.variable, measure, rock, *point)
