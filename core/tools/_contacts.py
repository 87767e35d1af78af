"""Contact analysis."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..errors import InputError
from ..io.layers import write_layer
from ..progress import Log
from ..result import Result
from ..spec.contacts import Contacts
from ..stats.contacts.reading import FEWEST_A_SIDE
from ..stats.contacts.view import View
from ..stats.variogram.entries import folded
from ..wording import listed
from ._contacts_sources import GridSource, SampleSource, read_realizations, read_samples
from ._job import Job, tool

Source = SampleSource | GridSource
_COLUMNS = ("source", "variable", "measure", "rock", "distance", "value", "count", "deviation")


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
            views.append(View.of(evidence, variable, source.name, name, rocks))
            (log.info if views[-1].reading.enough else log.warning)(_sentence(views[-1]))
            if distance := views[-1].soft_boundary:
                log.info(f"For '{name}', the {source.name} suggest --soft-boundary {distance:g}.")

    table = pd.DataFrame([row for view in views for row in _rows(view)], columns=_COLUMNS)
    if path := job.outputs.get("output"):
        write_layer(table, path, log=log)
    if path := job.outputs.get("plot"):
        from ..report.contacts import plot_contacts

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


def _sentence(view: View) -> str:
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


def _figures(view: View) -> dict[str, Any]:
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


def _rows(view: View) -> Iterator[tuple[Any, ...]]:
    curves = [
        *(("mean", rock, curve) for rock, curve in zip(view.rocks, view.profiles, strict=True)),
        ("cross-correlation", "", view.across),
        *(("correlation", rock, own) for rock, own in zip(view.rocks, view.within, strict=True)),
    ]
    for measure, rock, curve in curves:
        for point in zip(*curve, strict=True):
            yield (view.source, view.variable, measure, rock, *point)
