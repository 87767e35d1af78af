"""Composites and hole traces as layers, with an account of where the metal went."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ...arrays import Floats
from ...deposit.composites import Composites, by_length, contacts, majority, whole_holes
from ...deposit.domains import DomainMap
from ...geometry.intervals import cut, intersect, resolve
from ...progress import Log
from ...samples import Categories
from ...units import DataUnits, unit_in_name
from ...wording import counted, free_name, listed
from .. import crs as systems
from ..layers import point_layer, write_layer
from ..tables.columns import fits
from .database import Database

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

_RESERVED_FIELDS = ("hole", "depth_from", "depth_to", "length", "bench", "rock", "geometry")
_ROLES_IN_SAMPLES = ("x", "y", "z", "longitude", "latitude", "hole")
_NOTABLE_LOSS = 0.01  # Of the metal.


def describe_composites(
    database: Database, composites: Composites, log: Log
) -> tuple[GeoDataFrame, dict[str, Any]]:
    """The layer and the figures. What was cut or left out is added to the findings."""
    fields = _grade_fields(list(database.grades), log)
    balances = [
        {"name": field} | _balance(database, composites, column, log)
        for column, field in fields.items()
    ]
    layer = _composite_layer(database, composites, fields)
    stated = {fields[column]: unit for column, unit in database.units.grades.items()}
    units = DataUnits(database.units.length, stated)
    state_units(layer, units)
    if composites.categories != database.categories:
        code, name = composites.categories[-1]
        if count := int(np.count_nonzero(composites.rocks == code)):
            log.info(
                f"Core that is neither logged nor assayed is the rock '{name}', in "
                f"{counted(count, 'composite')}."
            )
    figures = {
        "holes": int(layer["hole"].nunique()),
        "composites": len(layer),
        "crs": systems.describe(database.crs),
        "units": units.recorded(),
        "dip_convention": database.dip_convention,
        "depth_scale": database.paths.scale,
        "columns": [{"table": name, **chosen} for name, chosen in database.columns.items()],
        "grades": balances,
        "finding_counts": database.findings.counts(),
    }
    if database.solids:
        figures |= _flag_domains(layer, database.solids, log)
    figures["unassayed"] = _describe_unassayed(database, composites, log)
    return layer, figures


def write_composites(
    database: Database, layer: GeoDataFrame, paths: Mapping[str, Path], log: Log
) -> None:
    """Whichever of "output", "traces" and "findings" have a path."""
    if path := paths.get("output"):
        if path.suffix.lower() == ".csv":
            # Always under these names, even if a field such as the length equals a coordinate.
            places = layer.get_coordinates(include_z=True).rename(columns=str.upper)
            layer = places.join(pd.DataFrame(layer.drop(columns="geometry")))
        write_layer(layer, path, log=log)
    if path := paths.get("traces"):
        write_layer(_trace_layer(database), path, log=log)
    if path := paths.get("findings"):
        write_layer(database.findings.frame(), path)


def state_units(layer: GeoDataFrame, units: DataUnits) -> None:
    """Add a column for each unit that neither the CRS nor a field's name tells."""
    for name, unit in units.grades.items():
        if unit_in_name(name) is None:
            layer[f"{name}_unit"] = unit.name
    if units.length and layer.crs is None:
        layer["xy_unit"] = units.length.name


def with_rocks_of(database: Database, composites: Composites, layer: GeoDataFrame) -> GeoDataFrame:
    """The layer of composites that broke at another log, with the rock that fills most of each."""
    if database.rocks is None:
        return layer.drop(columns="rock", errors="ignore")
    codes = majority(composites.intervals.take(composites.kept), database.rocks)
    return layer.assign(rock=_rock_field(codes, database.categories))


def _grade_fields(columns: list[str], log: Log) -> dict[str, str]:
    """Each grade's field. One such as yttrium's Y must not pass for a coordinate later on."""
    fields: dict[str, str] = {}
    for column in columns:
        taken = fits(column, *_ROLES_IN_SAMPLES) or column.casefold() in _RESERVED_FIELDS
        fields[column] = free_name(f"{column}_grade", columns) if taken else column
        if taken:
            log.info(f"'{column}' is written as '{fields[column]}': its name has another meaning.")
    return fields


def _composite_layer(
    database: Database, composites: Composites, fields: Mapping[str, str]
) -> GeoDataFrame:
    kept = composites.kept
    intervals = composites.intervals.take(kept)
    points = database.paths.locate(intervals.hole, intervals.middle)
    columns = {
        "hole": database.names[intervals.hole],
        "depth_from": intervals.start.round(9),
        "depth_to": intervals.end.round(9),
        "length": intervals.length.round(9),
    }
    if composites.benches:
        columns["bench"] = composites.benches.floor_under(points[:, 2])
    if composites.rocks is not None:
        columns["rock"] = _rock_field(composites.rocks[kept], composites.categories)
    for name, averages in composites.grades.items():
        columns[fields[name]] = averages.grade[kept]
    for name, averages in composites.grades.items():
        assayed = np.where(averages.kept, averages.assayed, 0)[kept]
        columns[free_name(f"{fields[name]}_len", columns)] = assayed.round(9)
    return point_layer(pd.DataFrame(columns), points, database.crs)


def _rock_field(codes: Floats, categories: Categories) -> pd.Series:
    if all(name == str(code) for code, name in categories):
        return pd.Series(codes).astype("Int64")
    return pd.Series(codes).map(dict(categories))


def _trace_layer(database: Database) -> GeoDataFrame:
    """A line for each hole with a known depth."""
    import geopandas
    import shapely

    whole = whole_holes(database.ends)
    hole, vertices = database.paths.traces(whole)
    lines = shapely.linestrings(vertices, indices=np.searchsorted(whole.hole, hole))
    columns = {"hole": database.names[whole.hole], "length": whole.end}
    columns["unassayed"] = database.unassayed[whole.hole].round(6)
    return geopandas.GeoDataFrame(columns, geometry=lines, crs=database.crs)


def _balance(database: Database, composites: Composites, column: str, log: Log) -> dict[str, Any]:
    """Where the metal of a grade's assays went, in grade times length."""
    averages = composites.grades[column]
    assays = resolve(database.assays, database.grades[column])
    removed = 0.0
    if column in composites.top_cuts:
        removed = _report_top_cut(database, column, composites.top_cuts[column], assays.metal, log)
    _report_short(database, composites, column, log)
    metal = float(averages.metal[averages.kept].sum())
    length = float(averages.assayed[averages.kept].sum())
    return {
        "composites": int(averages.kept.sum()),
        "mean": metal / length if length else None,
        "assay_mean": assays.metal / float(assays.intervals.length.sum()),
        "metal": metal,
        "assay_metal": assays.metal,
        "metal_cut": removed,
        "metal_left_out": float(averages.metal[~averages.kept].sum()),
    }


def _report_top_cut(database: Database, column: str, limit: float, metal: float, log: Log) -> float:
    """Returns the part of the `metal` that it removes."""
    source = database.assay_rows.source
    values = database.grades[column]
    rows = database.assay_rows.rows[values > limit]
    details = source.quoted(rows, column)
    source.report(rows, "above the top cut", f"set to {limit:g}", details, "logged")
    removed = metal - resolve(database.assays, np.minimum(values, limit)).metal
    log.info(
        f"The top cut of {limit:g} on '{column}' lowered {counted(len(rows), 'assay')} and removed "
        f"{removed / (metal or 1):.2%} of the metal ({removed:.6g} in grade times length)."
    )
    return removed


def _report_short(database: Database, composites: Composites, column: str, log: Log) -> None:
    """The composites that hold some of a grade, but too little to be given it."""
    averages = composites.grades[column]
    short = ~averages.kept & (averages.assayed > 1e-9) & (averages.rows >= 0)
    if not short.any():
        return
    spans = composites.intervals.take(short)
    details = [
        f"{column} is assayed over {assayed:.6g} of the composite from {start:.8g} to {end:.8g}"
        for assayed, start, end in zip(averages.assayed[short], spans.start, spans.end, strict=True)
    ]
    rows = database.assay_rows.rows[averages.rows[short]]
    action = "the composite lacks this grade"
    database.assay_rows.source.report(rows, "under the minimum coverage", action, details, "logged")
    lost = averages.metal[short].sum() / (averages.metal.sum() or 1)
    shortest = composites.min_coverage * composites.length
    thin = np.count_nonzero(spans.length < shortest)
    why = f" ({thin:,} of them shorter than {shortest:g}, as between two contacts)" if thin else ""
    (log.warning if lost > _NOTABLE_LOSS else log.info)(
        f"'{column}' is left out of {counted(len(spans), 'composite')} with too little assayed "
        f"length{why}, and with it {lost:.2%} of the metal; see --min-coverage."
    )


def _flag_domains(layer: GeoDataFrame, domains: DomainMap, log: Log) -> dict[str, Any]:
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


def _describe_unassayed(database: Database, composites: Composites, log: Log) -> dict[str, Any]:
    """The share of the core that has no assay at all: in all, and by hole, rock and domain."""
    whole = whole_holes(database.ends)
    pieces = cut(whole, contacts(database.rocks)) if database.rocks else whole
    pieces = by_length(pieces, max(composites.length / 2, whole.length.sum() / 1e6))
    piece, _, shared = intersect(pieces, database.sampled)
    bare = (pieces.length - np.bincount(piece, shared, len(pieces))).clip(0)

    def shares(labels: Any, names: Mapping[int, str]) -> dict[str, float]:
        members = {name: labels == label for label, name in names.items()}
        return {
            name: round(bare[inside].sum() / pieces.length[inside].sum(), 4)
            for name, inside in members.items()
            if inside.any()
        }

    by_hole = (database.unassayed[whole.hole] / whole.length).round(4).tolist()
    found: dict[str, Any] = {
        "share": round(float(bare.sum() / pieces.length.sum()), 4),
        "by_hole": dict(zip(database.names[whole.hole].tolist(), by_hole, strict=True)),
        "by_rock": {},
        "by_domain": {},
    }
    if database.rocks:
        found["by_rock"] = shares(majority(pieces, database.rocks), dict(database.categories))
    if database.solids:
        labels = database.solids.locate(database.paths.locate(pieces.hole, pieces.middle))
        found["by_domain"] = shares(labels, dict(enumerate(database.solids.names)))
    if found["share"]:
        parts = (found["by_domain"] or found["by_rock"]).items()
        shown = listed((f"{name} {share:.0%}" for name, share in parts), 12)
        within = f" ({shown})" if shown else ""
        fate = "counts as barren" if composites.barren else "has no grade; see --unassayed"
        log.info(f"{found['share']:.0%} of the core is unassayed{within}, and {fate}.")
    return found
