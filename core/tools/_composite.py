"""Drillhole tables to composites, hole traces and findings.

What `composite` tells of domains and of unassayed core.
"""

from __future__ import annotations

import math
import re
from typing import Any

import numpy as np

from ..arrays import Floats
from ..deposit.composites import (
    Averages,
    Benches,
    average,
    by_bench,
    by_length,
    contacts,
    majority,
    whole_holes,
    with_unlogged,
)
from ..deposit.domains import DomainMap
from ..errors import InputError
from ..geometry.intervals import Intervals, Profile, cut, intersect, resolve
from ..io import crs as systems
from ..io.drillholes.database import Drillholes, read_drillholes
from ..io.drillholes.layers import (
    composite_layer,
    grade_fields,
    rock_field,
    state_units,
    trace_layer,
    write_composites,
)
from ..io.layers import free_name, write_layer
from ..io.sample_sets import placed_in_z, read_domains
from ..io.tables.columns import fits
from ..progress import Log
from ..result import Result
from ..spec.composite import Composite
from ..units import DataUnits
from ..wording import counted, listed
from ._job import Job, tool

_MOST_COMPOSITES = 5_000_000
_NOTABLE_LOSS = 0.01  # Of the metal.


@tool(Composite)
def composite(options: Composite, job: Job) -> Result:
    """The result's `data` is a GeoDataFrame of the composites.

    >>> collars = {"hole": ["A"], "X": [0], "Y": [0], "Z": [100]}
    >>> assays = {"hole": ["A", "A"], "from": [0, 1], "to": [1, 4], "Cu": [4.0, 0.0]}
    >>> tools.composite(collars=collars, intervals=assays, length=2).data["Cu"].tolist()
    [2.0, 0.0]
    """
    log = job.log
    holes = read_drillholes(options, log)
    top_cuts = _read_top_cuts(options.top_cut, holes)
    benches = None if options.bench_toe is None else Benches(options.bench_toe, options.length)
    length = options.length / (holes.paths.scale if benches else 1)
    composites = _lay_out(holes, length, benches, options)
    sampled = resolve(holes.assays.intervals, np.fmax.reduce(list(holes.grades.values())) * 0)
    needed = options.min_coverage * np.maximum(composites.length, length)

    grades: dict[str, Averages] = {}
    balances = []
    fields = grade_fields(list(holes.grades), log)
    for column, field in fields.items():
        log.progress("Compositing", len(grades) / len(holes.grades))
        assayed = resolve(holes.assays.intervals, holes.grades[column])
        capped = _capped(holes, column, assayed, top_cuts.get(column), log)
        barren = options.unassayed == "barren" and not fits(column, "density")
        grades[field] = average(composites, capped, needed, sampled.intervals if barren else None)
        _report_short(holes, column, composites, grades[field], options.min_coverage * length, log)
        balances.append(_balance(field, assayed, capped, grades[field]))
    if not any(averages.kept.any() for averages in grades.values()):
        raise InputError(
            f"No composite of {options.length:g} is assayed over {options.min_coverage:.0%} of "
            "its length. Lower --length or --min-coverage."
        )

    log.progress("Writing", 0)
    kept = np.any([averages.kept for averages in grades.values()], axis=0)
    rocks = None
    if holes.rocks:
        codes = majority(composites, holes.rocks)
        categories = holes.categories
        if options.unassayed == "logged":
            categories = with_unlogged(categories)
            blank = ~kept & np.isnan(codes) & (composites.length >= needed)
            codes[blank] = categories[-1][0]
            kept |= ~np.isnan(codes)
            if blank.any():
                log.info(
                    f"Core that is neither logged nor assayed is the rock '{categories[-1][1]}', "
                    f"in {counted(int(blank.sum()), 'composite')}."
                )
        rocks = rock_field(codes, categories)
    layer = composite_layer(holes, composites, grades, benches, rocks, kept)
    stated = {fields[column]: unit for column, unit in holes.units.grades.items()}
    state_units(layer, units := DataUnits(holes.units.length, stated))
    domains = (given := read_domains(options, log, placed_in_z)) and given.projected(holes.crs)
    flags = flag(layer, domains, log) if domains else {}
    lacking = holes.ends - np.bincount(
        sampled.intervals.hole, sampled.intervals.length, len(holes.ends)
    )
    flags["unassayed"] = describe_unassayed(
        holes, lacking, sampled.intervals, domains, options, log
    )
    if path := job.outputs.get("output"):
        write_composites(layer, path, log)
    if path := job.outputs.get("traces"):
        write_layer(trace_layer(holes, lacking), path, log=log)
    if path := job.outputs.get("findings"):
        write_layer(holes.findings.frame(), path)
    figures = {
        "holes": int(layer["hole"].nunique()),
        "composites": len(layer),
        "crs": systems.describe(holes.crs),
        "units": units.recorded(),
        "dip_convention": holes.dip_convention,
        "depth_scale": holes.paths.scale,
        "columns": [{"table": name, **chosen} for name, chosen in holes.columns.items()],
        "grades": balances,
        "finding_counts": holes.findings.counts(),
    }
    return Result(figures | flags, layer)


def _lay_out(
    holes: Drillholes, length: float, benches: Benches | None, options: Composite
) -> Intervals:
    if options.unassayed == "logged" and holes.rocks is None:
        raise InputError("--unassayed logged keeps the logged core. Give --lithology.")
    deepest_assays = holes.assays.intervals.deepest(len(holes.names))
    runs = whole_holes(deepest_assays if options.unassayed == "missing" else holes.ends)
    if (count := runs.length.sum() / length) > _MOST_COMPOSITES:
        deepest = np.argmax(runs.end)
        raise InputError(
            f"--length would give about {count:.2g} composites, and the most is "
            f"{_MOST_COMPOSITES:,}. Give a greater one, or check the depths: the greatest is "
            f"{runs.end[deepest]:g}, in {holes.names[runs.hole[deepest]]}."
        )
    if holes.rocks and options.rock_rule == "break":
        runs = cut(runs, contacts(holes.rocks))
    return by_bench(runs, holes.paths, benches) if benches else by_length(runs, length)


def _read_top_cuts(text: str | None, holes: Drillholes) -> dict[str, float]:
    """The cut of each grade that has one, from "Cu=2.5,Au=10" or a lone number."""
    columns = list(holes.grades)
    cuts = {}
    for item in filter(str.strip, re.split("[,;]", text or "")):
        name, _, number = (part.strip() for part in item.rpartition("="))
        column = holes.assays.source.table.find(name, "the name in --top-cut") if name else None
        column = column or (columns[0] if len(columns) == 1 else "")
        limit = float(number) if re.fullmatch(r"(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", number) else 0
        if column not in columns or column in cuts or not 0 < limit < math.inf:
            raise InputError(
                f"--top-cut cannot be '{text}'. Give each grade to cut once, with a number above "
                f"0 and a point for decimals, as in {columns[0]}=2.5. "
                f"The grades are: {listed(columns)}."
            )
        cuts[column] = limit
    return cuts


def _capped(
    holes: Drillholes, column: str, assayed: Profile, limit: float | None, log: Log
) -> Profile:
    if limit is None:
        return assayed
    source = holes.assays.source
    values = holes.grades[column]
    capped = resolve(holes.assays.intervals, np.minimum(values, limit))
    rows = holes.assays.rows[values > limit]
    details = source.quoted(rows, column)
    source.report(rows, "above the top cut", f"set to {limit:g}", details, "logged")
    removed = assayed.metal - capped.metal
    log.info(
        f"The top cut of {limit:g} on '{column}' lowered {counted(len(rows), 'assay')} and removed "
        f"{_share(removed, assayed.metal):.2%} of the metal ({removed:.6g} in grade times length)."
    )
    return capped


def _report_short(
    holes: Drillholes,
    column: str,
    composites: Intervals,
    averages: Averages,
    shortest: float,
    log: Log,
) -> None:
    """The composites that hold some of a grade, but too little to be given it."""
    short = np.flatnonzero(~averages.kept & (averages.assayed > 1e-9) & (averages.rows >= 0))
    if not len(short):
        return
    details = [
        f"{column} is assayed over {averages.assayed[index]:.6g} of the composite from "
        f"{composites.start[index]:.8g} to {composites.end[index]:.8g}"
        for index in short
    ]
    rows = holes.assays.rows[averages.rows[short]]
    action = "the composite lacks this grade"
    holes.assays.source.report(rows, "under the minimum coverage", action, details, "logged")
    lost = _share(averages.metal[short].sum(), averages.metal.sum())
    thin = np.count_nonzero(composites.length[short] < shortest)
    why = f" ({thin:,} of them shorter than {shortest:g}, as between two contacts)" if thin else ""
    (log.warning if lost > _NOTABLE_LOSS else log.info)(
        f"'{column}' is left out of {counted(len(short), 'composite')} with too little assayed "
        f"length{why}, and with it {lost:.2%} of the metal; see --min-coverage."
    )


def _share(part: float, whole: float) -> float:
    return part / whole if whole else 0.0


def _balance(field: str, assayed: Profile, capped: Profile, averages: Averages) -> dict[str, Any]:
    """Where the metal of the assays went, in grade times length."""

    def mean(metal: float, lengths: Floats) -> float | None:
        return metal / float(lengths.sum()) if len(lengths) else None

    metal = float(averages.metal[averages.kept].sum())
    return {
        "name": field,
        "composites": int(averages.kept.sum()),
        "mean": mean(metal, averages.assayed[averages.kept]),
        "assay_mean": mean(assayed.metal, assayed.intervals.length),
        "metal": metal,
        "assay_metal": assayed.metal,
        "metal_cut": assayed.metal - capped.metal,
        "metal_left_out": float(averages.metal[~averages.kept].sum()),
    }


def flag(layer: Any, domains: DomainMap, log: Log) -> dict[str, Any]:
    """Add the column of domains, blank outside them. Returns the figures."""
    points = layer.get_coordinates(include_z=True).to_numpy()
    domains.require_near(points)
    labels = domains.locate(points)
    names = np.array([*domains.names, None], object)[labels]
    layer.insert(layer.columns.get_loc("length") + 1, free_name("domain", layer), names)
    counts = {name: int(np.sum(labels == label)) for label, name in enumerate(domains.names)}
    (log.info if any(counts.values()) else log.warning)(
        f"Composites by domain: {listed(f'{name} {n:,}' for name, n in counts.items())}; "
        f"{len(labels) - sum(counts.values()):,} outside."
    )
    return {"domains": counts, **domains.figures}


def describe_unassayed(
    holes: Drillholes,
    lacking: Floats,
    sampled: Intervals,
    domains: DomainMap | None,
    options: Composite,
    log: Log,
) -> dict[str, Any]:
    """The share of the core that has no assay at all: in all, and by hole, rock and domain."""
    whole = whole_holes(holes.ends)
    pieces = cut(whole, contacts(holes.rocks)) if holes.rocks else whole
    pieces = by_length(pieces, max(options.length / 2, whole.length.sum() / 1e6))
    piece, _, shared = intersect(pieces, sampled)
    bare = (pieces.length - np.bincount(piece, shared, len(pieces))).clip(0)

    def shares(labels: Any, names: dict[int, str]) -> dict[str, float]:
        members = {name: labels == label for label, name in names.items()}
        return {
            n: round(bare[m].sum() / pieces.length[m].sum(), 4)
            for n, m in members.items()
            if m.any()
        }

    by_hole = (lacking[whole.hole] / whole.length).clip(0).round(4).tolist()
    found: dict[str, Any] = {
        "share": round(float(bare.sum() / pieces.length.sum()), 4),
        "by_hole": dict(zip(holes.names[whole.hole].tolist(), by_hole, strict=True)),
        "by_rock": shares(majority(pieces, holes.rocks), dict(holes.categories))
        if holes.rocks
        else {},
        "by_domain": {},
    }
    if domains:
        labels = domains.locate(holes.paths.locate(pieces.hole, pieces.middle))
        found["by_domain"] = shares(labels, dict(enumerate(domains.names)))
    if found["share"]:
        parts = (f"{n} {own:.0%}" for n, own in (found["by_domain"] or found["by_rock"]).items())
        fate = (
            "counts as barren" if options.unassayed == "barren" else "has no grade; see --unassayed"
        )
        within = f" ({shown})" if (shown := listed(parts, 12)) else ""
        log.info(f"{found['share']:.0%} of the core is unassayed{within}, and {fate}.")
    return found
